//! Entries of low degree, or with few terms: c·x^t adds a multiple of a shifted row of the block.

use ff::Field;
use ff::plumbing::SparseRows;

use super::multiply;
use crate::SparseMatrix;
use crate::vectors::{Vectors, copy_heads};

#[derive(Clone, Debug)]
pub(crate) struct Terms<F: Field> {
    rows: SparseRows<F>,
    precision: usize,
    /// The highest power of x, and so the number of zeros before the first entry of a vector.
    degree: usize,
    /// The distance between entries of a vector. Zeros part them, for the kernel's overreach.
    stride: usize,
}

impl<F: Field> Terms<F> {
    pub(super) fn new(matrix: &SparseMatrix<F>) -> Self {
        let (field, precision) = (matrix.ring().field(), matrix.ring().precision());
        let degree = matrix.entries().map(|(_, _, entry)| entry.len() - 1).max().unwrap_or(0);
        let stride = precision + degree.min(SparseRows::<F>::OVERREACH);
        let (mut rows, mut terms) = (SparseRows::new(field, degree + 1), Vec::new());
        for row in 0..matrix.size() {
            for (column, entry) in matrix.row(row) {
                let nonzero = entry.iter().enumerate().filter(|term| !field.is_zero(*term.1));
                terms.extend(
                    nonzero.map(|(power, &c)| (power, column * stride + degree - power, c)),
                );
            }
            terms.sort_by_key(|term| term.0);
            rows.push(terms.drain(..));
        }
        Self { rows, precision, degree, stride }
    }

    pub(super) fn apply(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize) {
        let span = self.precision * width;
        if self.degree == 0 {
            return multiply(&self.rows, out, block, width, span);
        }
        let mut source =
            Vectors::<F>::zeros((self.degree + block.len() / span * self.stride) * width);
        copy_heads(&mut source[self.degree * width..], self.stride * width, block, span);
        multiply(&self.rows, out, &source, width, span);
    }
}
