//! Krylov sequences Uᵀ·M^i·V. This module makes terms, and knows nothing of their use.

mod guard;
mod layout;
mod saving;
mod strand;
mod strands;

use ff::{Cancelled, Field, Sampler};

use crate::kernel::{SparseRows, Vectors, column_dots};
use crate::product::multiply;
use crate::{BlackBox, Options};
pub(crate) use layout::Layout;
use strands::Stage;
pub(crate) use strands::{Strands, horner};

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

/// Sequences uᵀ·M^i·v for uniformly random v over F_p, which can be extended at any time.
pub(crate) struct Krylov<'a, F: Field> {
    strands: Strands<'a, F>,
    /// By term, then form, then power of x, then vector.
    terms: Vectors<F>,
}

impl<'a, F: Field> Krylov<'a, F> {
    /// The sequences of `width` vectors, with no terms yet.
    pub(crate) fn random(
        matrix: &'a dyn BlackBox<F>,
        projection: &'a Projection<F>,
        width: usize,
        sampler: &mut Sampler,
        options: &'a Options,
    ) -> Result<Self, Cancelled> {
        let constants = matrix.ring().field().random_vec(matrix.size() * width, sampler);
        let start = Vectors::<F>::padded(&constants, width, width * matrix.ring().precision());
        let strands =
            Strands::new(matrix, projection, &start, Layout::whole(matrix, width), options)?;
        Ok(Self { strands, terms: Vectors::zeros(0) })
    }

    /// Makes terms until there are `len`.
    pub(crate) fn extend(&mut self, len: usize, stage: Stage) -> Result<(), Cancelled> {
        self.terms = self.strands.terms_in(len, stage)?;
        Ok(())
    }

    /// The terms of the first form and the first vector, modulo x.
    pub(crate) fn first_constants(&self) -> Vec<F::Elem> {
        let rule = &self.strands.rule;
        self.terms.iter().step_by(rule.term_rows() * rule.layout.width).copied().collect()
    }

    /// The terms as vectors over A, with a component for each form and vector.
    pub(crate) fn sequence(&self) -> recur::Sequence<F> {
        let rule = &self.strands.rule;
        let (ring, width) = (rule.matrix.ring(), rule.layout.width);
        let mut flat = Vec::with_capacity(self.terms.len());
        for row in self.terms.chunks(ring.precision() * width) {
            (0..width).for_each(|j| flat.extend(row[j..].iter().step_by(width)));
        }
        let components = rule.term_rows() / ring.precision() * width;
        recur::Sequence::new(ring, components, flat).expect("whole terms")
    }
}
