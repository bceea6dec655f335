use super::bezier_piece::BezierPiece;
use super::seam::Topology;
use crate::error::Result;
use std::sync::OnceLock;

/// What is worked out from the net when first needed.
#[derive(Debug, Default)]
pub(super) struct Cache {
    pub size: OnceLock<f64>,
    pub topology: OnceLock<Topology>,
    pub bezier_pieces: OnceLock<Result<Vec<BezierPiece>>>,
    pub plain_content: OnceLock<Option<SignedContent>>,
    pub rough_content: OnceLock<Option<SignedContent>>,
    pub is_inside_out: OnceLock<bool>,
}

/// The area or the volume that a shape encloses, with the shape's size as the unit of length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SignedContent {
    /// Negative where the parameters' own orientation faces inward.
    pub value: f64,
    /// The sum of the sizes of the parts that make the value.
    pub bulk: f64,
    /// The area of a patch, and else 0.
    pub area: f64,
    /// An estimate of how far the value is off, and no bound.
    pub error: f64,
}
