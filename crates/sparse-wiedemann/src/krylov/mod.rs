//! Krylov sequences Uᵀ·M^i·V. This module makes terms, and knows nothing of their use.

mod strands;

use ff::parallel::join;
use ff::{Cancelled, Field, Sampler};

use crate::kernel::{SparseRows, Vectors, column_dots};
use crate::product::multiply;
use crate::{BlackBox, tuning};
pub(crate) use strands::{Layout, Strands, horner};

/// The left side of a sequence: linear forms with coefficients in F_p.
pub(crate) enum Projection<F: Field> {
    /// Blocks of dense vectors, of which vector j meets only vector j of V.
    Paired(Vec<Vectors<F>>),
    /// A number of sparse rows, which meet all vectors of V.
    Crossed(usize, Box<SparseRows<F>>),
}

impl<F: Field> Projection<F> {
    /// `count` uniformly random forms for each of `width` vectors.
    pub(crate) fn paired(
        matrix: &dyn BlackBox<F>,
        width: usize,
        count: usize,
        sampler: &mut Sampler,
    ) -> Self {
        let mut draw = || matrix.ring().field().random_vec(matrix.size() * width, sampler);
        Self::Paired((0..count).map(|_| Vectors::padded(&draw(), width, width)).collect())
    }

    /// `count` forms, with about `density` nonzero coefficients in all for each of `size` entries.
    /// If that is all of them, the forms are uniform.
    pub(crate) fn crossed(
        field: F,
        size: usize,
        count: usize,
        density: usize,
        sampler: &mut Sampler,
    ) -> Self {
        let mut forms = vec![Vec::new(); count];
        for index in 0..size {
            if density >= count {
                forms.iter_mut().for_each(|form| form.push((index, field.random(sampler))));
            } else {
                // With a fixed count, the forms over F_2 would add up to 0 or to (1, …, 1), which
                // every permutation fixes.
                let extra = if field.characteristic() == 2 { sampler.index(2) } else { 0 };
                for _ in 0..density + extra {
                    forms[sampler.index(count)].push((index, field.random_nonzero(sampler)));
                }
            }
        }
        Self::Crossed(count, Box::new(SparseRows::constant(field, forms)))
    }

    /// The number of forms that a vector meets.
    fn count(&self) -> usize {
        match self {
            Self::Paired(blocks) => blocks.len(),
            Self::Crossed(count, _) => *count,
        }
    }

    /// Writes, for each form, one row of the layout of `block`.
    fn apply(&self, field: F, out: &mut [F::Elem], block: &[F::Elem], width: usize) {
        let span = out.len() / self.count();
        match self {
            Self::Crossed(_, rows) => multiply(rows, out, block, span),
            Self::Paired(blocks) => {
                for (forms, out) in blocks.iter().zip(out.chunks_mut(span)) {
                    match (width, span) {
                        (_, 1) => out[0] = field.dot(forms, block),
                        (1, _) => field.add_combination(out, forms, block, span),
                        _ => out.chunks_mut(width).enumerate().for_each(|(power, out)| {
                            column_dots(&field, out, forms, &block[power * width..], span);
                        }),
                    }
                }
            }
        }
    }
}

/// A sequence that can be extended at any time. Its state is the last block M^i·V and the terms.
pub(crate) struct Krylov<'a, F: Field> {
    matrix: &'a dyn BlackBox<F>,
    projection: &'a Projection<F>,
    width: usize,
    block: Vectors<F>,
    /// Room for the next block.
    next: Vectors<F>,
    /// By term, then form, then power of x, then vector.
    terms: Vectors<F>,
    len: usize,
}

impl<'a, F: Field> Krylov<'a, F> {
    /// The sequence for V = `start`, a block of `width` vectors, with no terms yet.
    pub(crate) fn new(
        matrix: &'a dyn BlackBox<F>,
        projection: &'a Projection<F>,
        start: Vectors<F>,
        width: usize,
    ) -> Self {
        let next = Vectors::zeros(start.len());
        Self { matrix, projection, width, block: start, next, terms: Vectors::zeros(0), len: 0 }
    }

    /// Makes terms until there are `len`. Before each, `report` hears how many there are.
    pub(crate) fn extend(
        &mut self,
        len: usize,
        report: impl Fn(usize) -> Result<(), Cancelled> + Sync,
    ) -> Result<(), Cancelled> {
        self.reserve(len);
        let large = tuning::enters_pool(self.block.len(), len);
        let run = || (self.len..len).try_for_each(|term| report(term).map(|()| self.advance()));
        join(large, run, || ()).0
    }

    /// Makes room for `len` terms.
    fn reserve(&mut self, len: usize) {
        let mut terms = Vectors::zeros(len.max(self.len) * self.term_size());
        terms[..self.terms().len()].copy_from_slice(self.terms());
        self.terms = terms;
    }

    /// Makes one term, for which there is room.
    fn advance(&mut self) {
        if self.len > 0 {
            self.matrix.apply_block(&mut self.next, &self.block, self.width);
            std::mem::swap(&mut self.block, &mut self.next);
        }
        let (field, size) = (self.matrix.ring().field(), self.term_size());
        let term = &mut self.terms[self.len * size..][..size];
        self.projection.apply(field, term, &self.block, self.width);
        self.len += 1;
    }

    fn term_size(&self) -> usize {
        self.projection.count() * self.matrix.ring().precision() * self.width
    }

    fn terms(&self) -> &[F::Elem] {
        &self.terms[..self.len * self.term_size()]
    }

    /// The terms of one form and one vector, each as its d coefficients.
    pub(crate) fn component(
        &self,
        form: usize,
        vector: usize,
    ) -> impl Iterator<Item: Iterator<Item = F::Elem>> {
        let span = self.matrix.ring().precision() * self.width;
        let rows =
            self.terms().chunks(self.term_size()).map(move |term| &term[form * span..][..span]);
        rows.map(move |row| row[vector..].iter().step_by(self.width).copied())
    }

    /// The terms as vectors over A, with a component for each form and vector.
    pub(crate) fn sequence(&self) -> recur::Sequence<F> {
        let ring = self.matrix.ring();
        let mut flat = Vec::with_capacity(self.terms.len());
        for row in self.terms().chunks(ring.precision() * self.width) {
            (0..self.width).for_each(|j| flat.extend(row[j..].iter().step_by(self.width)));
        }
        recur::Sequence::new(ring, self.projection.count() * self.width, flat).expect("whole terms")
    }
}

/// A block of `width` uniformly random vectors over F_p.
pub(crate) fn random_block<F: Field>(
    matrix: &dyn BlackBox<F>,
    width: usize,
    sampler: &mut Sampler,
) -> Vectors<F> {
    let constants = matrix.ring().field().random_vec(matrix.size() * width, sampler);
    Vectors::padded(&constants, width, width * matrix.ring().precision())
}
