//! The way back from the remainder to the given sequence.
//!
//! A polynomial a that cancels the remainder G' stands for a·c + Σ_j \[a·G'_j\]₊·c_j, at the full
//! precision.

use ff::Field;
use truncpoly::{Block, Corner, PolyRing, Update};

use super::stage::Stage;

pub(super) struct Cofactors<'a, F: Field> {
    ring: &'a PolyRing<F>,
    /// c, which is monic, then c_j for each component. A zero one has no rows.
    column: Vec<Block<F>>,
}

impl<'a, F: Field> Cofactors<'a, F> {
    pub(super) fn new(ring: &'a PolyRing<F>, components: usize, precision: usize) -> Self {
        let mut column = vec![Block::zeros(0, precision); 1 + components];
        column[0] = Block::constant(ring.field().one(), precision);
        Self { ring, column }
    }

    /// Whether the polynomial parts of this component matter.
    pub(super) fn uses(&self, component: usize) -> bool {
        !self.column[1 + component].is_empty()
    }

    /// The monic element, once the remainder is zero.
    pub(super) fn into_first(mut self) -> Block<F> {
        self.column.swap_remove(0)
    }

    /// Follows a division of the remainder by x^`exponent`, and returns c modulo x^`width`.
    pub(super) fn emit(&mut self, exponent: usize, width: usize) -> Block<F> {
        for cofactor in &mut self.column[1..] {
            *cofactor = Block::placed(cofactor.grid(), exponent, cofactor.width());
        }
        Block::copy(self.column[0].grid().cols(..width))
    }

    /// Follows the addition of the other components, with these weights, to the pivot.
    pub(super) fn mix(&mut self, weights: &[F::Elem]) {
        let (field, (front, others)) = (self.ring.field(), self.column.split_at_mut(2));
        for (other, &weight) in others.iter_mut().zip(weights) {
            other.resize(front[1].len());
            field.axpy(other.as_flat_mut(), field.neg(weight), front[1].as_flat());
        }
    }

    /// Multiplies the column by the stage, which gives the new c and c_0.
    pub(super) fn advance(&mut self, stage: &Stage<F>) {
        let (degree, precision) =
            (self.column[0].len() - 1 + stage.order(), self.column[0].width());
        let mut new: Vec<_> =
            (0..stage.rows.len()).map(|i| Block::zeros(degree + 1 - i, precision)).collect();
        if degree == stage.order() {
            for (out, row) in new.iter_mut().zip(&stage.rows) {
                out.grid_mut().apply(self.ring.field(), Update::Set, row[0].grid().reversed());
            }
        } else {
            let left: Vec<_> =
                stage.rows.iter().flatten().map(|entry| entry.grid().reversed()).collect();
            let right: Vec<_> = self.column.iter().map(Block::grid).collect();
            let outs = new.iter_mut().map(Block::grid_mut);
            self.ring.mul_matrix_window(
                outs,
                Update::Set,
                Corner::ORIGIN,
                &left,
                &right,
                right.len(),
            );
        }
        self.column.iter_mut().zip(new).for_each(|(old, new)| *old = new);
    }
}
