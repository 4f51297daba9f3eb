//! Matrices that are known only by their products.

use ff::Field;
use truncpoly::TruncRing;

use crate::kernel::{Vectors, copy_heads};
use crate::{Error, SparseMatrix};

/// A square matrix M over A that can multiply vectors.
///
/// A vector is n·d coefficients: entry after entry, each constant first. The map must be linear over
/// A, and the same at every call, which may come from several threads at once; otherwise results are unspecified.
///
/// ```
/// use sparse_wiedemann::{BlackBox, Fp32, TruncRing, determinant, ff::Elem32};
///
/// /// Moves each entry of a vector of size 100 up by one place, and the first to the end.
/// struct Rotation(TruncRing<Fp32>);
///
/// impl BlackBox<Fp32> for Rotation {
///     fn ring(&self) -> &TruncRing<Fp32> {
///         &self.0
///     }
///
///     fn size(&self) -> usize {
///         100
///     }
///
///     fn apply(&self, out: &mut [Elem32], vector: &[Elem32]) {
///         out.copy_from_slice(vector);
///         out.rotate_left(self.0.precision());
///     }
/// }
///
/// let ring = TruncRing::new(Fp32::new(3)?, 2)?;
/// assert_eq!(determinant(&Rotation(ring.clone()))?, ring.elem([-1]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait BlackBox<F: Field>: Sync {
    /// The ring A.
    fn ring(&self) -> &TruncRing<F>;

    /// The number n of rows, and of columns.
    fn size(&self) -> usize;

    /// Overwrites `out` with M·`vector`.
    ///
    /// # Panics
    /// May panic unless both have n·d coefficients.
    fn apply(&self, out: &mut [F::Elem], vector: &[F::Elem]);

    /// Overwrites `out` with the products of M and `width` interleaved vectors: coefficient k of
    /// vector j is at k·`width` + j.
    ///
    /// By default this takes `width` calls of [`apply`](Self::apply).
    ///
    /// # Panics
    /// May panic unless both have n·d·`width` coefficients.
    fn apply_block(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize) {
        if width == 1 {
            return self.apply(out, block);
        }
        let mut image = vec![F::Elem::default(); self.size() * self.ring().precision()];
        for j in 0..width {
            let vector: Vec<_> = block.iter().skip(j).step_by(width).copied().collect();
            self.apply(&mut image, &vector);
            out.iter_mut().skip(j).step_by(width).zip(&image).for_each(|(out, &c)| *out = c);
        }
    }

    /// The same matrix by its entries, if they are at hand. That saves time.
    fn as_sparse(&self) -> Option<&SparseMatrix<F>> {
        None
    }
}

/// Checks that the kernels can index a vector of this shape.
pub(crate) fn check_size(size: usize, precision: usize) -> Result<(), Error> {
    const LIMIT: usize = 1 << 29;
    match size.saturating_mul(precision) {
        ..LIMIT => Ok(()),
        _ => Err(Error::TooLarge { size, precision, limit: LIMIT }),
    }
}

/// Checks that a matrix is square, and not too large.
pub(crate) fn check_square<F: Field>(matrix: &dyn BlackBox<F>) -> Result<(), Error> {
    match matrix.as_sparse().map(|sparse| (sparse.rows(), sparse.cols())) {
        Some((rows, cols)) if rows != cols => Err(Error::NotSquare { rows, cols }),
        _ => check_size(matrix.size(), matrix.ring().precision()),
    }
}

/// The ring of `ring` modulo x^`precision`, for a precision from 1 to d.
pub(crate) fn truncated<F: Field>(ring: &TruncRing<F>, precision: usize) -> TruncRing<F> {
    TruncRing::from_poly_ring(ring.poly_ring().clone(), precision).expect("a lower precision")
}

/// Runs `task` on the matrix modulo x.
pub(crate) fn with_constant_part<F: Field, T>(
    matrix: &dyn BlackBox<F>,
    task: impl FnOnce(&dyn BlackBox<F>) -> T,
) -> T {
    let ring = truncated(matrix.ring(), 1);
    match matrix.as_sparse() {
        _ if matrix.ring().precision() == 1 => task(matrix),
        Some(sparse) => task(&SparseMatrix::trusted(&ring, [sparse.size(); 2], sparse.entries())),
        None => task(&ConstantPart { matrix, ring }),
    }
}

struct ConstantPart<'a, F: Field> {
    matrix: &'a dyn BlackBox<F>,
    ring: TruncRing<F>,
}

impl<F: Field> BlackBox<F> for ConstantPart<'_, F> {
    fn ring(&self) -> &TruncRing<F> {
        &self.ring
    }

    fn size(&self) -> usize {
        self.matrix.size()
    }

    fn apply(&self, out: &mut [F::Elem], vector: &[F::Elem]) {
        self.apply_block(out, vector, 1);
    }

    fn apply_block(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize) {
        let span = width * self.matrix.ring().precision();
        let block = Vectors::<F>::padded(block, width, span);
        let mut image = Vectors::<F>::zeros(block.len());
        self.matrix.apply_block(&mut image, &block, width);
        copy_heads(out, width, &image, span);
    }
}
