//! The product of a sparse matrix with a block of vectors.

mod spectra;

use ff::Field;
use ff::parallel::threads;

use crate::kernel::SparseRows;
use crate::{SparseMatrix, tuning};
use spectra::Spectra;

/// The entries of a matrix, in the form that multiplies fastest.
#[derive(Clone, Debug)]
pub(crate) enum Product<F: Field> {
    Terms(Box<SparseRows<F>>),
    Spectra(Spectra<F>),
}

impl<F: Field> Product<F> {
    pub(crate) fn new(matrix: &SparseMatrix<F>) -> Self {
        let (field, precision) = (matrix.ring().field(), matrix.ring().precision());
        match is_transformed(matrix) {
            true => Self::Spectra(Spectra::new(matrix)),
            false => {
                let degree =
                    matrix.entries().map(|(_, _, entry)| entry.len() - 1).max().unwrap_or(0);
                let rows = (0..matrix.size()).map(|row| matrix.row(row));
                Self::Terms(Box::new(SparseRows::new(field, precision, degree, rows)))
            }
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
            Self::Terms(rows) => multiply(rows, out, block, width),
            Self::Spectra(spectra) => spectra.apply(matrix, out, block, width),
        }
    }
}

/// Whether the products of a matrix go through transforms.
pub(crate) fn is_transformed<F: Field>(matrix: &SparseMatrix<F>) -> bool {
    let (field, precision) = (matrix.ring().field(), matrix.ring().precision());
    // A term c·x^t takes d − t multiplications.
    let terms = matrix.entries().flat_map(|(_, _, entry)| entry.iter().enumerate());
    let work = terms.filter(|term| !field.is_zero(*term.1)).map(|term| precision - term.0).sum();
    tuning::transform_pays(&field, work, matrix.size(), matrix.entry_count(), precision)
}

/// The product with a block of `width` vectors, shared among threads if the work is large.
pub(crate) fn multiply<F: Field>(
    rows: &SparseRows<F>,
    out: &mut [F::Elem],
    block: &[F::Elem],
    width: usize,
) {
    let parts = match rows.work().saturating_mul(width) / tuning::PARALLEL_WORK {
        0 | 1 => 1,
        parts => parts.min(threads()),
    };
    rows.multiply(out, block, width, parts);
}
