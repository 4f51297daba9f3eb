//! The product of a sparse matrix with a block of vectors.

mod spectra;

use std::cell::Cell;

use ff::Field;
use ff::parallel::{for_each, threads};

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
    tuning::transform_pays(
        &field,
        work,
        matrix.rows().midpoint(matrix.cols()),
        matrix.entry_count(),
        precision,
    )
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
        parts => parts.min(own_threads()),
    };
    rows.multiply(out, block, width, parts);
}

thread_local! {
    /// How many tasks share the pool with the one that this thread runs. It affects only the time.
    static SHARERS: Cell<usize> = const { Cell::new(1) };
}

/// The threads that a product of the current task may keep busy.
fn own_threads() -> usize {
    threads().div_ceil(SHARERS.get())
}

/// Runs tasks that each make many products, side by side if the work is `large`. Their products are
/// then shared out only among the threads that have no task.
pub(crate) fn side_by_side<T: Send>(
    large: bool,
    items: impl Iterator<Item = T>,
    task: impl Fn(T) + Sync,
) {
    /// Restores the count, even after a panic.
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            SHARERS.set(self.0);
        }
    }
    let items: Vec<_> = items.collect();
    let sharers = if large { items.len() } else { 1 };
    for_each(sharers > 1, items.into_iter(), |item| {
        let _restore = Restore(SHARERS.replace(sharers));
        task(item);
    });
}
