//! Linear systems.

use bivariate::BiPoly;
use ff::{Cancelled, Field, Monitor, Sampler};
use truncpoly::plumbing::{Corner, Grid, GridMut, Mode, product};

use crate::black_box::{check_size, constant_part};
use crate::krylov::{Krylov, Projection};
use crate::search::{self, MAX_ROUNDS, constant_order};
use crate::vectors::Vectors;
use crate::{BlackBox, Error, Options, determinant_with, tuning};

/// The z with M·z = b, for an invertible matrix.
///
/// Both vectors are n·d coefficients: entry after entry, each constant first. The result is checked,
/// so chance affects only the time. Costs 3n products for most matrices. If the sequence M^i·b does
/// not prove M invertible, a determinant modulo x is added.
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
/// [`Error::NotInvertible`], even if some z exists, or [`Error::VectorLength`]. For a black box also
/// [`Error::TooLarge`] or [`Error::NotLinear`].
pub fn solve<F: Field>(matrix: &dyn BlackBox<F>, b: &[F::Elem]) -> Result<Vec<F::Elem>, Error> {
    solve_with(matrix, b, &Options::default())
}

/// [`solve`], with a chosen seed and monitor.
///
/// # Errors
/// As for [`solve`], or [`Error::Cancelled`].
pub fn solve_with<F: Field>(
    matrix: &dyn BlackBox<F>,
    b: &[F::Elem],
    options: &Options,
) -> Result<Vec<F::Elem>, Error> {
    let (ring, size, precision) = (matrix.ring(), matrix.size(), matrix.ring().precision());
    check_size(size, precision)?;
    if b.len() != size * precision {
        return Err(Error::VectorLength { len: b.len(), size, precision });
    }
    if size == 0 {
        return Ok(Vec::new());
    }
    let (sampler, monitor) = (&mut Sampler::new(options.seed), &options.monitor);
    let mut forms = tuning::first_forms(ring.field().characteristic());
    let mut invertible = false;
    for round in 1..=MAX_ROUNDS {
        let projection = Projection::paired(matrix, 1, forms, sampler);
        let mut krylov = Krylov::new(matrix, &projection, Vectors::padded(b, 1, 1), 1);
        let ideal = search::annihilator(matrix, &mut krylov, round, sampler, monitor)?;
        let monic = &ideal.basis()[0];
        let inverse = ring.inv(monic.coeff(0));
        invertible = invertible
            || match constant_order(&ideal) == size {
                true => inverse.is_ok(),
                false => !determinant_with(&*constant_part(matrix), options)?.is_zero(),
            };
        if !invertible {
            return Err(Error::NotInvertible);
        }
        if let Ok(inverse) = inverse {
            let z = quotient_at(matrix, monic, &ring.neg(&inverse), b, monitor)?;
            let mut image = vec![ring.field().zero(); b.len()];
            matrix.apply(&mut image, &z);
            if image == b {
                return Ok(z);
            }
        }
        forms = (2 * forms).min(size.min(precision) + 64);
    }
    Err(Error::NotLinear)
}

/// `factor`·q(M)·b by Horner's rule, where q is the quotient of `poly` by y.
fn quotient_at<F: Field>(
    matrix: &dyn BlackBox<F>,
    poly: &BiPoly<F>,
    factor: &[F::Elem],
    b: &[F::Elem],
    monitor: &Monitor,
) -> Result<Vec<F::Elem>, Cancelled> {
    let (ring, precision) = (matrix.ring(), matrix.ring().precision());
    let (mut sum, mut next) = (Vectors::<F>::zeros(b.len()), Vectors::zeros(b.len()));
    for (done, coeff) in poly.coeffs().skip(1).rev().enumerate() {
        monitor.report("evaluation", done, poly.coeffs().len() - 1)?;
        matrix.apply(&mut next, &sum);
        std::mem::swap(&mut sum, &mut next);
        let coeff = ring.mul(coeff, factor);
        if precision == 1 {
            ring.field().axpy(&mut sum, coeff.coeff(0), b);
        } else {
            let (out, coeff) = (GridMut::new(&mut sum, precision), Grid::new(&coeff, coeff.len()));
            product(
                ring.poly_ring(),
                out,
                Mode::Add,
                Corner::ORIGIN,
                coeff,
                Grid::new(b, precision),
            );
        }
    }
    Ok(sum.to_vec())
}
