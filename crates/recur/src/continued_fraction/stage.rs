//! The matrix of one stage.

use ff::Field;
use truncpoly::{Block, Corner, PolyRing, Update};

/// The polynomials of one stage of order m, each from its leading coefficient down.
///
/// The first row is f, then \[f·G_j\]₊ for each component, pivot first. The second is the same for
/// −h, and is missing from a stage that uses up the terms. f and −h have m + 1 rows, and the others m
/// or, where they are not needed, none.
pub(super) struct Stage<F: Field> {
    pub(super) rows: Vec<Vec<Block<F>>>,
}

impl<F: Field> Stage<F> {
    /// Adds the polynomial parts to f and −h, from the first terms of each component.
    pub(super) fn new(
        ring: &PolyRing<F>,
        denominators: Vec<Block<F>>,
        heads: &[Block<F>],
        needed: impl Fn(usize) -> bool,
    ) -> Self {
        let (order, precision) = (denominators[0].len() - 1, denominators[0].width());
        let len = |j| if needed(j) { order } else { 0 };
        let parts =
            || (0..heads.len()).map(|j| Block::zeros(len(j), precision)).collect::<Vec<_>>();
        let mut rows: Vec<_> = denominators.iter().map(|_| parts()).collect();
        let left: Vec<_> = denominators.iter().map(Block::grid).collect();
        let right: Vec<_> =
            heads.iter().enumerate().map(|(j, head)| head.grid().rows(..len(j))).collect();
        let outs = rows.iter_mut().flatten().map(Block::grid_mut);
        ring.mul_matrix_window(outs, Update::Set, Corner::ORIGIN, &left, &right, 1);
        rows.iter_mut().zip(denominators).for_each(|(row, denominator)| row.insert(0, denominator));
        Self { rows }
    }

    pub(super) fn order(&self) -> usize {
        self.rows[0][0].len() - 1
    }
}
