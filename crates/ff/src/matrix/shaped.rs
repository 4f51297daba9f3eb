//! Constructors for shapes that are right by construction. They panic on a wrong count of entries.

use super::{Layout, Matrix, MatrixMut, MatrixRef};
use crate::Field;

/// The twin of [`Matrix::new`].
pub(super) fn matrix<F: Field>(rows: usize, cols: usize, entries: Vec<F::Elem>) -> Matrix<F> {
    let Layout { rows, cols, .. } = Layout::new(rows, cols, entries.len());
    Matrix { rows, cols, entries }
}

/// The twin of [`Matrix::zero`].
pub(super) fn zero<F: Field>(rows: usize, cols: usize) -> Matrix<F> {
    Matrix { rows, cols, entries: crate::zeros::<F>(rows.saturating_mul(cols)) }
}

/// The twin of [`Matrix::from_fn`].
pub(super) fn from_fn<F: Field>(
    rows: usize,
    cols: usize,
    mut entry: impl FnMut(usize, usize) -> F::Elem,
) -> Matrix<F> {
    let mut entries = Vec::with_capacity(rows.saturating_mul(cols));
    if cols > 0 {
        (0..rows).for_each(|row| entries.extend((0..cols).map(|col| entry(row, col))));
    }
    Matrix { rows, cols, entries }
}

/// The twin of [`MatrixRing::identity`](super::MatrixRing::identity).
pub(super) fn identity<F: Field>(field: F, size: usize) -> Matrix<F> {
    let mut identity = zero(size, size);
    (0..size).for_each(|i| identity[(i, i)] = field.one());
    identity
}

/// The twin of [`MatrixRef::new`].
pub(super) fn view<F: Field>(rows: usize, cols: usize, entries: &[F::Elem]) -> MatrixRef<'_, F> {
    MatrixRef { layout: Layout::new(rows, cols, entries.len()), data: entries }
}

/// The twin of [`MatrixMut::new`].
pub(super) fn view_mut<F: Field>(
    rows: usize,
    cols: usize,
    entries: &mut [F::Elem],
) -> MatrixMut<'_, F> {
    MatrixMut { layout: Layout::new(rows, cols, entries.len()), data: entries }
}
