//! The blocks U and V.

use std::sync::atomic::{AtomicUsize, Ordering};

use ff::parallel::{for_each, join};
use ff::{Cancelled, Field, Monitor, Sampler};

use super::series::Series;
use crate::kernel::{Vectors, copy_heads};
use crate::krylov::{Krylov, Projection};
use crate::{BlackBox, SparseMatrix, tuning};

/// The two sides of a block sequence, and the number L of its terms.
pub(crate) struct Blocks<F: Field> {
    width: usize,
    forms: usize,
    len: usize,
    projection: Projection<F>,
    /// V over F_p.
    constants: Vec<F::Elem>,
    /// A vector over A that takes the place of the first one in V.
    first: Option<Vec<F::Elem>>,
}

impl<F: Field> Blocks<F> {
    /// A uniform V over F_p and a sparse U, of b and m columns. More `effort` gives U more entries, and more terms.
    pub(crate) fn random(
        field: F,
        size: usize,
        [width, forms]: [usize; 2],
        effort: usize,
        sampler: &mut Sampler,
    ) -> Self {
        let effort = effort.min(forms) + usize::from(field.characteristic() < tuning::SMALL_FIELD);
        Self {
            width,
            forms,
            len: size.div_ceil(width) + size.div_ceil(forms) + 2 + 2 * effort,
            projection: Projection::crossed(field, size, forms, 1 + 2 * effort, sampler),
            constants: field.random_vec(size * width, sampler),
            first: None,
        }
    }

    /// Makes `first`, if there is one, the first vector of V.
    pub(crate) fn with_first(self, first: Option<Vec<F::Elem>>) -> Self {
        Self { first, ..self }
    }

    /// The block size b.
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// V at the precision of `matrix`.
    fn start(&self, matrix: &dyn BlackBox<F>) -> Vectors<F> {
        let span = self.width * matrix.ring().precision();
        let mut start = Vectors::padded(&self.constants, self.width, span);
        if let Some(first) = &self.first {
            for (row, entry) in
                start.chunks_mut(span).zip(first.chunks(first.len() / matrix.size()))
            {
                row.iter_mut().step_by(self.width).zip(entry).for_each(|(to, &c)| *to = c);
            }
        }
        start
    }

    /// G, for the matrix or for its constant part.
    ///
    /// Where it pays, each thread takes some vectors of V through all steps, and shares no data.
    pub(super) fn series(
        &self,
        matrix: &dyn BlackBox<F>,
        monitor: &Monitor,
    ) -> Result<Series<F>, Cancelled> {
        let (start, share) = (self.start(matrix), tuning::vectors_per_thread(matrix, self.width));
        let part = |first: usize| {
            let width = share.min(self.width - first);
            let mut block = Vectors::zeros(start.len() / self.width * width);
            copy_heads(&mut block, width, &start[first..], self.width);
            (Krylov::new(matrix, &self.projection, block, width), Ok(()))
        };
        let mut parts: Vec<_> = (0..self.width).step_by(share).map(part).collect();
        let lead = AtomicUsize::new(0);
        for_each(share < self.width, parts.iter_mut(), |(krylov, outcome)| {
            *outcome = krylov.extend(self.len, |term| {
                let furthest = lead.fetch_max(term, Ordering::Relaxed).max(term);
                monitor.report("block Krylov sequence", furthest, self.len)
            });
        });
        parts.iter().try_for_each(|part| part.1)?;
        let precision = matrix.ring().precision();
        Ok(Series::from_fn(
            [self.width, self.forms],
            [self.len, precision],
            |vector, form, mut entry| {
                let terms = parts[vector / share].0.component(form, vector % share);
                for (power, term) in (0..self.len).rev().zip(terms) {
                    entry.row_mut(power).iter_mut().zip(term).for_each(|(to, coeff)| *to = coeff);
                }
            },
        ))
    }

    /// Σ M^i·V·C_i by Horner's rule. The C_i, highest first, are blocks of `width` vectors of size b.
    pub(crate) fn evaluate(
        &self,
        matrix: &dyn BlackBox<F>,
        coeffs: impl ExactSizeIterator<Item = Vec<F::Elem>> + Send,
        width: usize,
        monitor: &Monitor,
    ) -> Result<Vectors<F>, Cancelled> {
        let (ring, span, total) = (matrix.ring(), matrix.ring().precision() * width, coeffs.len());
        // V as the first columns of a square matrix.
        let (start, size) = (self.start(matrix), matrix.size().max(self.width));
        let entries =
            start.chunks(ring.precision() * self.width).enumerate().flat_map(|(i, row)| {
                let entry =
                    |j: usize| row[j..].iter().step_by(self.width).copied().collect::<Vec<_>>();
                (0..self.width).map(move |j| (i, j, entry(j)))
            });
        let start = SparseMatrix::trusted(ring, size, entries);
        let [mut padded, mut term] = [(); 2].map(|()| Vectors::<F>::zeros(size * span));
        let [mut sum, mut next] = [(); 2].map(|()| Vectors::<F>::zeros(matrix.size() * span));
        let large = tuning::enters_pool(sum.len(), total);
        let run = || {
            for (done, coeff) in coeffs.enumerate() {
                monitor.report("evaluation", done, total)?;
                matrix.apply_block(&mut next, &sum, width);
                padded[..coeff.len()].copy_from_slice(&coeff);
                start.apply_block(&mut term, &padded, width);
                ring.field().add_assign(&mut next, &term[..sum.len()]);
                std::mem::swap(&mut sum, &mut next);
            }
            Ok(sum)
        };
        join(large, run, || ()).0
    }
}
