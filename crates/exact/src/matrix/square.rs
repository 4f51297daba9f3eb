//! Determinants, and characteristic and minimal polynomials.

use dashu_int::UBig;
use ff::Field;

use super::{Cleared, Matrix, settings};
use crate::error::Result;
use crate::lift::{Candidate, Driver, Image, Job, Reduce};
use crate::{Ideal, Options, Polynomial, integer};

/// The determinant modulo x^d; 1 for the empty matrix.
///
/// It is certain if the primes reach Hadamard's bound. A result that is much smaller is taken earlier,
/// and is wrong with a chance of at most 2^−64.
///
/// ```
/// use exact::{Matrix, Options, Polynomial, determinant};
///
/// let entries = [(0, 1, Polynomial::new([0, 3])), (1, 0, Polynomial::new([10i64.pow(18)]))];
/// let value = determinant(&Matrix::new(2, 2, 2, entries)?, &Options::default())?;
/// assert_eq!(value.to_string(), "-3000000000000000000*x");
/// # Ok::<(), exact::Error>(())
/// ```
///
/// # Errors
/// [`NotSquare`](crate::Error::NotSquare), [`MemoryLimit`](crate::Error::MemoryLimit),
/// [`TooLarge`](crate::Error::TooLarge) or [`Cancelled`](crate::Error::Cancelled).
pub fn determinant(matrix: &Matrix, options: &Options) -> Result<Polynomial> {
    matrix.check_square()?;
    matrix.drive("det", &[], options, |driver| lift_determinant(matrix, driver))
}

fn lift_determinant(matrix: &Matrix, driver: &mut Driver<'_>) -> Result<Polynomial> {
    let options = driver.options;
    let cleared = matrix.cleared(options)?;
    let image = |job: Job| {
        let reduced = cleared.reduce(job.field, None)?;
        let value = sparse_wiedemann::determinant_with(&reduced, &settings(&job, options))?;
        Ok(Some(Image::from_rows(job.field, Vec::new(), [value.coeffs()])))
    };
    Ok(over_scales(&cleared, &image, cleared.minor_bits(matrix.rows), 1, driver)?.remove(0))
}

/// The coefficients of y^0 to y^n in det(y·I − M), as certain as a [`determinant`].
///
/// ```
/// use exact::{Matrix, Options, Polynomial, charpoly};
///
/// let entries = [(0, 1), (1, 0), (1, 1)].map(|(i, j)| (i, j, Polynomial::new([1])));
/// let poly = charpoly(&Matrix::new(2, 2, 1, entries)?, &Options::default())?;
/// assert_eq!(poly, [[-1], [-1], [1]].map(Polynomial::new));
/// # Ok::<(), exact::Error>(())
/// ```
///
/// # Errors
/// As for [`determinant`].
pub fn charpoly(matrix: &Matrix, options: &Options) -> Result<Vec<Polynomial>> {
    matrix.check_square()?;
    matrix.drive("charpoly", &[], options, |driver| lift_charpoly(matrix, driver))
}

fn lift_charpoly(matrix: &Matrix, driver: &mut Driver<'_>) -> Result<Vec<Polynomial>> {
    let options = driver.options;
    let cleared = matrix.cleared(options)?;
    let image = |job: Job| {
        let Some((reduced, scale)) = cleared.reduce_unscaled(job.field)? else { return Ok(None) };
        let poly = sparse_wiedemann::charpoly_with(&reduced, &settings(&job, options))?;
        let mut flat = poly.as_flat().to_vec();
        job.field.scale(&mut flat, scale);
        Ok(Some(Image::from_rows(job.field, Vec::new(), flat.chunks(matrix.precision))))
    };
    // A row of y·D − D·M is at most twice as long as the longer of its two parts.
    let rows = cleared.norms.iter().zip(&cleared.scales);
    let bits: f64 = rows.map(|(norm, scale)| norm.max(integer::log2(scale)) + 1.0).sum();
    over_scales(&cleared, &image, bits + 1.0, matrix.rows + 1, driver)
}

/// Lifts `count` polynomials over Z whose coefficients have at most so many `bits`, and divides them by
/// the determinant of D.
fn over_scales(
    cleared: &Cleared,
    image: &Reduce<'_>,
    bits: f64,
    count: usize,
    driver: &mut Driver<'_>,
) -> Result<Vec<Polynomial>> {
    // Under a small bound, the primes that reach it are fewer than those of a random check.
    const SMALL_BITS: f64 = 150.0;
    let verify = |candidate: &Candidate, driver: &mut Driver<'_>| {
        Ok(bits > SMALL_BITS
            && candidate.values.iter().all(|(_, value)| value.is_int())
            && driver.agrees(image, candidate, bits)?)
    };
    let found = driver.lift(image, Some(bits.ceil() as usize), Some(&verify))?;
    let scale: UBig = cleared.scales.iter().product();
    let (rows, _) = integer::clear(&found.polynomials(count));
    Ok(rows.into_iter().map(|row| integer::over(row, &scale)).collect())
}

/// The ideal of the polynomials in y that vanish on the matrix. At precision 1 its basis is the minimal
/// polynomial. It is wrong with a chance of at most 2^−64. [`Ideal`] has an example.
///
/// # Errors
/// As for [`determinant`].
pub fn minimal_polynomial(matrix: &Matrix, options: &Options) -> Result<Ideal> {
    matrix.check_square()?;
    matrix.drive("minpoly", &[], options, |driver| lift_minimal(matrix, driver))
}

fn lift_minimal(matrix: &Matrix, driver: &mut Driver<'_>) -> Result<Ideal> {
    let options = driver.options;
    let cleared = matrix.cleared(options)?;
    let image = |job: Job| {
        let Some((reduced, _)) = cleared.reduce_unscaled(job.field)? else { return Ok(None) };
        let ideal = sparse_wiedemann::minimal_polynomial_with(&reduced, &settings(&job, options))?;
        Ok(Some(Ideal::image(&ideal)))
    };
    // With a common denominator L, the coefficients in (L·M)^j have at most j·step bits.
    let common = integer::log2(&cleared.scales.iter().fold(UBig::ONE, integer::lcm));
    let longest = matrix.entries.chunk_by(|a, b| a.0 == b.0).map(<[_]>::len).max().unwrap_or(1);
    let step = common + cleared.minor_bits(1) + (longest as f64).log2() / 2.0;
    let verify = |candidate: &Candidate, driver: &mut Driver<'_>| {
        // The basis solves linear equations between the x^i·M^j with j up to its order.
        let order = candidate.shape[0] as f64;
        let unknowns = (order + 1.0) * matrix.precision as f64;
        let minor = unknowns * (order * (step / 2.0 + common) + unknowns.log2() / 2.0);
        driver.agrees(&image, candidate, minor + common)
    };
    Ok(Ideal::lifted(&driver.lift(&image, None, Some(&verify))?, matrix.precision))
}
