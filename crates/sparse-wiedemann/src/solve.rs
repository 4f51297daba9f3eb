//! Linear systems.

use ff::Field;
use truncpoly::Poly;

use crate::black_box::check_square;
use crate::certificate::{self, Certificate};
use crate::{BlackBox, Error, Options, course, dense};

/// The z with M·z = b, for an invertible matrix. [`solve_system`](crate::solve_system) takes others too.
///
/// Both vectors are n·d coefficients: entry after entry, each constant first. The result and the refusal
/// are both proved, so chance affects only the time. Costs a little more than a
/// [`determinant`](crate::determinant).
///
/// ```
/// use sparse_wiedemann::{Field, Fp32, SparseMatrix, TruncRing, solve};
///
/// // (1 − x)·z = 1 modulo x^3
/// let ring = TruncRing::new(Fp32::new(7)?, 3)?;
/// let matrix = SparseMatrix::from_integers(&ring, 1, [(0, 0, [1, -1])])?;
/// assert_eq!(solve(&matrix, &ring.field().elems([1, 0, 0]))?, ring.field().elems([1, 1, 1]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NotInvertible`], even if some z exists, [`Error::NotSquare`] or [`Error::VectorLength`].
/// For a black box also
/// [`Error::TooLarge`] or [`Error::NotLinear`].
pub fn solve<F: Field>(matrix: &dyn BlackBox<F>, b: &[F::Elem]) -> Result<Vec<F::Elem>, Error> {
    solve_with(matrix, b, &Options::default())
}

/// [`solve`], with chosen options.
///
/// ```
/// use sparse_wiedemann::{Field, Fp32, Options, SparseMatrix, TruncRing, solve_with};
///
/// let ring = TruncRing::new(Fp32::new(7)?, 1)?;
/// let matrix = SparseMatrix::from_integers(&ring, 2, [(0, 1, [2]), (1, 0, [1])])?;
/// let z = solve_with(&matrix, &ring.field().elems([6, 5]), &Options::default().with_seed(1))?;
/// assert_eq!(z, ring.field().elems([5, 3]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`solve`], [`Error::MemoryLimit`] or [`Error::Cancelled`].
#[inline(never)]
pub fn solve_with<F: Field>(
    matrix: &dyn BlackBox<F>,
    b: &[F::Elem],
    options: &Options,
) -> Result<Vec<F::Elem>, Error> {
    let (size, precision) = (matrix.size(), matrix.ring().precision());
    check_square(matrix)?;
    if b.len() != size * precision {
        return Err(Error::VectorLength { len: b.len(), size, precision });
    }
    options.conduct(|| course::of_square("solve", matrix, b), |options| find(matrix, b, options))
}

fn find<F: Field>(
    matrix: &dyn BlackBox<F>,
    b: &[F::Elem],
    options: &Options,
) -> Result<Vec<F::Elem>, Error> {
    let (ring, precision) = (matrix.ring(), matrix.ring().precision());
    if matrix.size() == 0 {
        return Ok(Vec::new());
    }
    let Certificate::Complete(found) = certificate::find(matrix, 1, Some(b), usize::MAX, options)?
    else {
        return Err(Error::NotInvertible);
    };
    // The relation cᵀ·F with the constant term (1, 0, …, 0) reads P·b + P·M·(−z) = 0.
    let (width, monitor) = (found.blocks.width(), &options.monitor);
    let weights = dense::solve_first(ring, &found.generator.coeff(0), width, monitor)?;
    let combine = |coeff: Vec<F::Elem>| {
        let sums = coeff.chunks(precision * width).map(|row| {
            let terms =
                (0..width).map(|j| ring.mul(&dense::entry::<F>(row, j, width), &weights[j]));
            terms.fold(Poly::zero(), |sum, term| ring.sub(&sum, &term))
        });
        sums.flat_map(|sum| (0..precision).map(move |power| sum.coeff(power))).collect()
    };
    let coeffs = found.generator.coeffs_down_to(1).map(combine);
    let z = found.blocks.evaluate(&*found.matrix, coeffs, 1, options)?.to_vec();
    let mut image = vec![ring.field().zero(); b.len()];
    matrix.apply(&mut image, &z);
    if image == b { Ok(z) } else { Err(Error::NotLinear) }
}
