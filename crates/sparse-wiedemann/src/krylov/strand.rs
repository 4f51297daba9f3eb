//! One step of a long loop, for a few vectors of its block.

use ff::Field;

use super::Projection;
use super::layout::{Layout, Place};
use crate::kernel::Vectors;
use crate::{BlackBox, packed};

/// Overwrites its first argument with V times the second, whose rows have the given width.
pub(crate) type Spread<'a, E> = dyn Fn(&mut [E], &[E], usize) + Sync + 'a;

/// What step i does to a block X, besides multiplying it by M if i > 0.
#[derive(Clone, Copy)]
pub(super) enum Work<'a, F: Field> {
    /// Makes the term Uᵀ·X.
    Sequence(&'a Projection<F>),
    /// Adds V·C_i.
    Horner(&'a [&'a [F::Elem]], &'a Spread<'a, F::Elem>),
}

/// What the strands of a loop have in common.
#[derive(Clone, Copy)]
pub(super) struct Rule<'a, F: Field> {
    pub(super) matrix: &'a dyn BlackBox<F>,
    pub(super) work: Work<'a, F>,
    pub(super) layout: Layout,
}

impl<F: Field> Rule<'_, F> {
    pub(super) fn field(&self) -> F {
        self.matrix.ring().field()
    }

    /// The rows of a block, one for each entry and power of x.
    pub(super) fn block_rows(&self) -> usize {
        self.matrix.size() * self.matrix.ring().precision()
    }

    /// The same for a term.
    pub(super) fn term_rows(&self) -> usize {
        match self.work {
            Work::Sequence(projection) => projection.count() * self.matrix.ring().precision(),
            Work::Horner(..) => 0,
        }
    }

    pub(super) fn add(&self, to: &mut [F::Elem], from: &[F::Elem]) {
        match self.layout.in_bits {
            true => packed::add(self.field(), to, from),
            false => self.field().add_assign(to, from),
        }
    }

    pub(super) fn sub(&self, to: &mut [F::Elem], from: &[F::Elem]) {
        match self.layout.in_bits {
            true => packed::add(self.field(), to, from),
            false => self.field().sub_assign(to, from),
        }
    }
}

/// A few vectors of a block. With the number of steps, this is their whole state.
pub(super) struct Strand<F: Field> {
    pub(super) place: Place,
    pub(super) block: Vectors<F>,
    /// Room for the next block.
    pub(super) next: Vectors<F>,
    /// By term, then form, then power of x, then vector; and room for more.
    pub(super) terms: Vectors<F>,
}

impl<F: Field> Strand<F> {
    pub(super) fn new(place: Place, block: Vectors<F>, terms: Vectors<F>) -> Self {
        Self { place, next: Vectors::zeros(block.len()), block, terms }
    }

    /// The terms of the first `steps` steps.
    pub(super) fn terms(&self, rule: &Rule<'_, F>, steps: usize) -> &[F::Elem] {
        &self.terms[..steps * rule.term_rows() * self.place.width]
    }

    /// Makes room for the terms of so many steps.
    pub(super) fn reserve(&mut self, rule: &Rule<'_, F>, steps: usize) {
        let len = steps * rule.term_rows() * self.place.width;
        if len > self.terms.len() {
            let mut terms = Vectors::zeros(len);
            terms[..self.terms.len()].copy_from_slice(&self.terms);
            self.terms = terms;
        }
    }

    pub(super) fn advance(&mut self, rule: &Rule<'_, F>, step: usize) {
        let Self { place, block, next, terms } = self;
        if step > 0 {
            rule.matrix.apply_block(next, block, place.width);
        }
        match rule.work {
            Work::Sequence(projection) => {
                if step > 0 {
                    std::mem::swap(block, next);
                }
                let size = rule.term_rows() * place.width;
                projection.apply(
                    rule.field(),
                    &mut terms[step * size..][..size],
                    block,
                    place.width,
                );
            }
            Work::Horner(coeffs, spread) => {
                spread(block, &rule.layout.part::<F>(coeffs[step], *place), place.width);
                rule.add(block, next);
            }
        }
    }
}
