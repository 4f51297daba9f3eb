//! Dense matrices whose shapes are right by construction, and so can fail only for lack of memory.

use ff::{Field, Matrix, MatrixMut, MatrixRef, MatrixRing};

const FITS: &str = "a work matrix has the shape of its entries, and fits in memory";

pub(crate) fn matrix<F: Field>(rows: usize, cols: usize, entries: Vec<F::Elem>) -> Matrix<F> {
    Matrix::new(rows, cols, entries).expect(FITS)
}

pub(crate) fn zero<F: Field>(rows: usize, cols: usize) -> Matrix<F> {
    Matrix::zero(rows, cols).expect(FITS)
}

pub(crate) fn from_fn<F: Field>(
    rows: usize,
    cols: usize,
    entry: impl FnMut(usize, usize) -> F::Elem,
) -> Matrix<F> {
    Matrix::from_fn(rows, cols, entry).expect(FITS)
}

pub(crate) fn identity<F: Field>(field: F, size: usize) -> Matrix<F> {
    MatrixRing::new(field).identity(size).expect(FITS)
}

pub(crate) fn view<F: Field>(rows: usize, cols: usize, entries: &[F::Elem]) -> MatrixRef<'_, F> {
    MatrixRef::new(rows, cols, entries).expect(FITS)
}

pub(crate) fn view_mut<F: Field>(
    rows: usize,
    cols: usize,
    entries: &mut [F::Elem],
) -> MatrixMut<'_, F> {
    MatrixMut::new(rows, cols, entries).expect(FITS)
}

/// A distance for rows of this length: an odd number of cache lines, which spreads a column over the
/// cache sets.
pub(crate) fn stride<F: Field>(len: usize) -> usize {
    let line = 64 / size_of::<F::Elem>();
    (len.div_ceil(line) | 1) * line
}
