use crate::shape::Shape;

/// Where two surfaces meet.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Contact {
    /// One curve in space for each branch, the longest first, and closed where the branch is.
    pub curves: Vec<Shape>,
    /// Touches that lie on no curve.
    pub points: Vec<[f64; 3]>,
    /// Whether the two also share an area.
    pub coincident: bool,
}
