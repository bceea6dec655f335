use super::Axis;
use crate::collect::Collect;

/// Parameters of one axis, each with its piece and its basis.
pub(crate) struct Places<'a> {
    pub axis: &'a Axis,
    pieces: Vec<usize>,
    bases: Vec<f64>,
}

impl<'a> Places<'a> {
    /// The parameters are in range.
    pub fn new(axis: &'a Axis, at: &[f64]) -> Self {
        let mut bases = vec![0.0; at.len() * (axis.degree() + 1)];
        let each = at.iter().zip(bases.chunks_exact_mut(axis.degree() + 1));
        Self { axis, pieces: each.map(|(&at, basis)| axis.fill_basis(at, basis)).collect_vec(), bases }
    }

    pub fn len(&self) -> usize {
        self.pieces.len()
    }

    /// The piece and the basis.
    #[inline(always)]
    pub fn at(&self, number: usize) -> (usize, &[f64]) {
        let terms = self.axis.degree() + 1;
        (self.pieces[number], &self.bases[number * terms..][..terms])
    }
}
