//! What a search has found so far.

use super::ball::Ball;
use super::span::Span;
use crate::construct::point::Point;

/// A small region in which the two surfaces cannot be told apart.
pub(super) struct Speck {
    pub ball: Ball,
    pub pieces: [usize; 2],
}

#[derive(Default)]
pub(super) struct Finds {
    pub spans: Vec<Span>,
    pub specks: Vec<Speck>,
    /// Points in or by those at which the surfaces are tangent.
    pub tangencies: Vec<Point>,
}
