//! The matrix of one stage, or of a run of them.

use ff::{Field, Update};
use truncpoly::{Block, Corner, Grid, PolyRing};

/// The polynomials of a stage of order m, each from its leading coefficient down.
///
/// The first row is f, then \[f·G_j\]₊ for each component, pivot first. The second is the same for
/// −h, and is missing from a stage that uses up the terms. The leading term y^m of f is left out, so
/// all have m rows or, where they are not needed, none.
pub(super) struct Stage<F: Field> {
    pub(super) rows: Vec<Vec<Block<F>>>,
}

impl<F: Field> Stage<F> {
    /// Adds the polynomial parts, if they are `needed`, to f and −h, which have m + 1 rows, from the first terms of each
    /// component.
    pub(super) fn new(
        ring: &PolyRing<F>,
        denominators: &[Block<F>],
        heads: &[Block<F>],
        needed: bool,
    ) -> Self {
        let (order, precision) = (denominators[0].len() - 1, denominators[0].width());
        let heads: Vec<_> =
            heads.iter().map(|head| head.grid().rows(..if needed { order } else { 0 })).collect();
        let mut rows: Vec<Vec<_>> = vec![heads.iter().map(|&head| Block::copy(head)).collect()];
        rows.resize_with(denominators.len(), || {
            heads.iter().map(|head| Block::zeros(head.len(), precision)).collect()
        });
        let left: Vec<_> =
            denominators.iter().map(|denominator| denominator.grid().rows(1..)).collect();
        let outs = rows.iter_mut().flatten().map(|part| part.grid_mut().rows(1..));
        ring.mul_matrix_window(outs, Update::Add, Corner::ORIGIN, &left, &heads, 1);
        rows.iter_mut()
            .zip(left)
            .for_each(|(row, denominator)| row.insert(0, Block::copy(denominator)));
        Self { rows }
    }

    pub(super) fn order(&self) -> usize {
        self.rows[0][0].len()
    }

    /// The entries of the first `count` columns, row by row.
    pub(super) fn entries(&self, count: usize) -> impl Iterator<Item = Grid<'_, F>> {
        self.rows.iter().flat_map(move |row| &row[..count]).map(Block::grid)
    }
}
