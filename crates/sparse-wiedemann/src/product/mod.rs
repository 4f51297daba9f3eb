//! The product of a sparse matrix with a block of vectors.

mod spectra;
mod terms;

use ff::Field;
use ff::plumbing::{SparseRows, for_each, threads};

use crate::{SparseMatrix, tuning};
use spectra::Spectra;
use terms::Terms;

/// The entries of a matrix, in the form that multiplies fastest.
#[derive(Clone, Debug)]
pub(crate) enum Product<F: Field> {
    Terms(Terms<F>),
    Spectra(Spectra),
}

impl<F: Field> Product<F> {
    pub(crate) fn new(matrix: &SparseMatrix<F>) -> Self {
        let (field, precision) = (matrix.ring().field(), matrix.ring().precision());
        // A term c·x^t takes d − t multiplications.
        let terms = matrix.entries().flat_map(|(_, _, entry)| entry.iter().enumerate());
        let work =
            terms.filter(|term| !field.is_zero(*term.1)).map(|term| precision - term.0).sum();
        match tuning::transform_pays(&field, work, matrix.size(), matrix.entry_count(), precision) {
            true => Self::Spectra(Spectra::new(matrix)),
            false => Self::Terms(Terms::new(matrix)),
        }
    }

    pub(crate) fn apply(
        &self,
        matrix: &SparseMatrix<F>,
        out: &mut [F::Elem],
        block: &[F::Elem],
        width: usize,
    ) {
        match self {
            Self::Terms(terms) => terms.apply(out, block, width),
            Self::Spectra(spectra) => spectra.apply(matrix, out, block, width),
        }
    }
}

/// [`SparseRows::multiply`] for all rows, which are shared among threads if the work is large.
pub(crate) fn multiply<F: Field>(
    rows: &SparseRows<F>,
    out: &mut [F::Elem],
    source: &[F::Elem],
    width: usize,
    span: usize,
) {
    let (work, count) = (rows.terms().saturating_mul(span), out.len() / span);
    let parts = match work / tuning::PARALLEL_WORK {
        0 | 1 => return rows.multiply(out, 0, source, width, span),
        parts => parts.min(threads()),
    };
    let step = count.div_ceil(parts).next_multiple_of(SparseRows::<F>::BAND);
    for_each(true, out.chunks_mut(step * span).enumerate(), |(part, out)| {
        rows.multiply(out, part * step, source, width, span);
    });
}
