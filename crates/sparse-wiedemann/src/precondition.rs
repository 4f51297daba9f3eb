//! The preconditioner, which leaves a matrix with few invariant factors.

use ff::{Field, Sampler};
use truncpoly::TruncRing;

use crate::kernel::{SparseRows, Vectors};
use crate::product::multiply;
use crate::{BlackBox, SparseMatrix};

/// A matrix P over F_p with one nonzero entry in each row and column.
///
/// Whatever M is, a nonzero eigenvalue of P·M in F_p has at most n + 1 eigenvectors on average, and
/// so an eigenspace of dimension about log_p n at worst.
pub(crate) struct Preconditioner<F: Field> {
    /// The column of the entry in each row.
    columns: Vec<usize>,
    values: Vec<F::Elem>,
}

impl<F: Field> Preconditioner<F> {
    pub(crate) fn random(field: F, size: usize, sampler: &mut Sampler) -> Self {
        let mut columns: Vec<_> = (0..size).collect();
        sampler.shuffle(&mut columns);
        Self { columns, values: (0..size).map(|_| field.random_nonzero(sampler)).collect() }
    }

    pub(crate) fn determinant(&self, field: F) -> F::Elem {
        let product =
            self.values.iter().fold(field.one(), |product, &value| field.mul(product, value));
        if is_odd(&self.columns.iter().map(|&col| col as u32).collect::<Vec<_>>()) {
            field.neg(product)
        } else {
            product
        }
    }

    /// The column and the value of the entry in each row.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, F::Elem)> {
        self.columns.iter().copied().zip(self.values.iter().copied())
    }

    /// P·`vector`.
    pub(crate) fn apply(&self, field: F, vector: &[F::Elem]) -> Vec<F::Elem> {
        let precision = vector.len() / self.columns.len();
        let entry = |(&column, &value): (&usize, _)| {
            vector[column * precision..][..precision].iter().map(move |&c| field.mul(c, value))
        };
        self.columns.iter().zip(&self.values).flat_map(entry).collect()
    }

    /// P·M.
    pub(crate) fn times<'a>(&self, matrix: &'a dyn BlackBox<F>) -> Box<dyn BlackBox<F> + 'a> {
        let (ring, entries) = (matrix.ring(), self.columns.iter().zip(&self.values));
        if let Some(sparse) = matrix.as_sparse() {
            let entries = entries.enumerate().flat_map(|(row, (&source, &value))| {
                let scale = move |entry| ring.poly_ring().scale(entry, value);
                sparse.row(source).map(move |(column, entry)| (row, column, scale(entry)))
            });
            return Box::new(SparseMatrix::trusted(ring, [sparse.size(); 2], entries));
        }
        let rows =
            SparseRows::constant(ring.field(), entries.map(|(&column, &value)| [(column, value)]));
        Box::new(Preconditioned { rows, matrix })
    }
}

struct Preconditioned<'a, F: Field> {
    rows: SparseRows<F>,
    matrix: &'a dyn BlackBox<F>,
}

impl<F: Field> BlackBox<F> for Preconditioned<'_, F> {
    fn ring(&self) -> &TruncRing<F> {
        self.matrix.ring()
    }

    fn size(&self) -> usize {
        self.matrix.size()
    }

    fn apply(&self, out: &mut [F::Elem], vector: &[F::Elem]) {
        self.apply_block(out, vector, 1);
    }

    fn apply_block(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize) {
        let (mut image, span) = (Vectors::<F>::zeros(block.len()), width * self.ring().precision());
        self.matrix.apply_block(&mut image, block, width);
        multiply(&self.rows, out, &image, span);
    }
}

/// Whether a permutation of `0..len` has the sign −1.
pub(crate) fn is_odd(permutation: &[u32]) -> bool {
    let (mut images, mut odd) = (permutation.to_vec(), false);
    for place in 0..images.len() {
        while images[place] as usize != place {
            let image = images[place] as usize;
            images.swap(place, image);
            odd = !odd;
        }
    }
    odd
}
