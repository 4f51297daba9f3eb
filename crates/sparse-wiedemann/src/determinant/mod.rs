//! The determinant; `docs/sparse.md` has the proof of its certificates.

mod field;
mod structure;

use ff::Field;
use truncpoly::Poly;

use crate::black_box::check_square;
use crate::certificate::{self, Certificate};
use crate::rows::Rows;
use crate::run::Run;
use crate::{BlackBox, Error, Options, SparseMatrix, course, dense, memory, tuning};
use structure::Split;

/// The determinant of any matrix; 1 for the empty one.
///
/// The result is proved, so chance affects only the time. Sparse elimination comes first. Block Wiedemann
/// then takes up to 2n products, and holds a few blocks of b vectors. The block size b is 16 or less for most matrices, and about
/// min(k, d) if the matrix modulo x has a larger corank k. The work besides products is Õ(b²·n·d).
///
/// ```
/// use sparse_wiedemann::{Fp32, SparseMatrix, TruncRing, determinant};
///
/// // The rows are (0, x) and (1, 0).
/// let ring = TruncRing::new(Fp32::new(97)?, 2)?;
/// let matrix = SparseMatrix::from_integers(&ring, 2, [(0, 1, [0, 1]), (1, 0, [1, 0])])?;
/// assert_eq!(determinant(&matrix)?, ring.elem([0, -1]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NotSquare`]. For a black box, [`Error::TooLarge`] or [`Error::NotLinear`].
pub fn determinant<F: Field>(matrix: &dyn BlackBox<F>) -> Result<Poly<F>, Error> {
    determinant_with(matrix, &Options::default())
}

/// [`determinant`], with chosen options.
///
/// ```
/// use sparse_wiedemann::{Fp32, Options, SparseMatrix, TruncRing, determinant_with};
///
/// let ring = TruncRing::new(Fp32::new(97)?, 2)?;
/// let matrix = SparseMatrix::from_integers(&ring, 2, [(0, 1, [0, 1]), (1, 0, [1, 0])])?;
/// let options = Options::default().with_shortcuts(false);
/// assert_eq!(determinant_with(&matrix, &options)?, ring.elem([0, -1]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`determinant`], [`Error::MemoryLimit`] or [`Error::Cancelled`].
#[inline(never)]
pub fn determinant_with<F: Field>(
    matrix: &dyn BlackBox<F>,
    options: &Options,
) -> Result<Poly<F>, Error> {
    check_square(matrix)?;
    options.conduct(|| course::of_square("det", matrix, &[]), |options| find(matrix, options))
}

fn find<F: Field>(matrix: &dyn BlackBox<F>, options: &Options) -> Result<Poly<F>, Error> {
    let Some(sparse) = matrix.as_sparse() else { return unsplit(matrix, options) };
    if sparse.ring().precision() == 1 {
        return unsplit(sparse, options);
    }
    let divided = |matrix: &SparseMatrix<F>| {
        finish(matrix, structure::divide_by_x(matrix), |rest| unsplit(rest, options))
    };
    if options.shortcuts {
        finish(sparse, structure::expand(sparse), divided)
    } else {
        divided(sparse)
    }
}

/// The factor of a split times the determinant of its rest.
fn finish<F: Field>(
    matrix: &SparseMatrix<F>,
    (factor, rest): Split<'_, F>,
    determinant: impl Fn(&SparseMatrix<F>) -> Result<Poly<F>, Error>,
) -> Result<Poly<F>, Error> {
    match rest {
        Some(rest) => Ok(matrix.ring().mul(&factor, &determinant(&rest)?)),
        None => Ok(factor),
    }
}

fn unsplit<F: Field>(matrix: &dyn BlackBox<F>, options: &Options) -> Result<Poly<F>, Error> {
    let (ring, size) = (matrix.ring(), matrix.size());
    if size == 0 || options.shortcuts && size <= tuning::DENSE_SIZE {
        return by_elimination(matrix, options);
    }
    if let (1, Some(sparse)) = (ring.precision(), matrix.as_sparse()) {
        options.check_memory(memory::elimination_round::<F>([size; 2], sparse.entry_count()))?;
        let value = field::determinant(ring, Rows::of(sparse), &mut Run::new(options))?;
        return Ok(Poly::new(vec![value]));
    }
    // A block of n/2 vectors takes as much room as the dense matrix.
    let max_width = if options.shortcuts { size / 2 } else { usize::MAX };
    match certificate::find(matrix, ring.precision(), None, max_width, options)? {
        Certificate::Kernel => Ok(Poly::zero()),
        Certificate::None => by_elimination(matrix, options),
        Certificate::Complete(found) => {
            // det F(0) = det(−P·M).
            let (field, shape) = (ring.field(), [found.blocks.width(); 2]);
            let value =
                dense::eliminate(ring, &mut found.generator.coeff(0), shape, &options.monitor)?;
            let scale = field
                .inv(found.preconditioner.determinant(field))
                .expect("a preconditioner is invertible");
            Ok(ring.mul(&value, &[if size % 2 == 0 { scale } else { field.neg(scale) }]))
        }
    }
}

fn by_elimination<F: Field>(matrix: &dyn BlackBox<F>, options: &Options) -> Result<Poly<F>, Error> {
    let (ring, size) = (matrix.ring(), matrix.size());
    options.check_memory(memory::elimination(matrix))?;
    Ok(dense::eliminate(ring, &mut dense::entries(matrix), [size; 2], &options.monitor)?)
}
