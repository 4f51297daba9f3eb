//! Rank, kernel and linear systems.

use dashu_int::IBig;
use ff::Field;
use sparse_wiedemann::{KernelForm, Side};

use super::{Cleared, Matrix, settings};
use crate::error::{Error, Result};
use crate::lift::{Candidate, Driver, Image, Job, share_of_divisors};
use crate::{Options, Polynomial, integer};

/// The rank of a matrix of precision 1. It is never too large, and too small with a chance of at most
/// 2^−64.
///
/// ```
/// use exact::{Matrix, Options, Polynomial, rank};
///
/// let entries = [(0, 0, 1), (0, 1, 2), (1, 0, 3), (1, 1, 6)];
/// let matrix = Matrix::new(2, 3, 1, entries.map(|(i, j, c)| (i, j, Polynomial::new([c]))))?;
/// assert_eq!(rank(&matrix, &Options::default())?, 1);
/// # Ok::<(), exact::Error>(())
/// ```
///
/// # Errors
/// [`Error::Matrix`] at a higher precision; [`Error::MemoryLimit`], [`Error::TooLarge`] or
/// [`Error::Cancelled`].
pub fn rank(matrix: &Matrix, options: &Options) -> Result<usize> {
    matrix.drive("rank", &[], options, |driver| lift_rank(matrix, driver))
}

fn lift_rank(matrix: &Matrix, driver: &mut Driver<'_>) -> Result<usize> {
    let options = driver.options;
    let cleared = matrix.cleared(options)?;
    let image = |job: Job| {
        let rank = sparse_wiedemann::rank_with(
            &cleared.reduce(job.field, None)?,
            &settings(&job, options),
        )?;
        Ok(Some(Image::bare(job.field, vec![rank])))
    };
    let verify = |candidate: &Candidate, driver: &mut Driver<'_>| {
        let rank = candidate.shape[0];
        Ok(rank == matrix.rows.min(matrix.cols)
            || driver.agrees(&image, candidate, cleared.minor_bits(rank + 1))?)
    };
    Ok(driver.lift(&image, None, Some(&verify))?.shape[0])
}

/// Independent vectors of the kernel of a matrix of precision 1, as the rows of a matrix.
///
/// They are in reduced row echelon form, whatever the `form`. They are checked by an exact product, and a
/// basis is complete for certain.
///
/// ```
/// use exact::{KernelForm, Matrix, Options, Polynomial, Side, kernel};
///
/// let row = Matrix::new(1, 2, 1, [(0, 0, Polynomial::new([2])), (0, 1, Polynomial::new([3]))])?;
/// let basis = kernel(&row, Side::Right, KernelForm::Basis, &Options::default())?;
/// assert!(basis.entries().map(|entry| entry.2.to_string()).eq(["1", "-2/3"]));
/// # Ok::<(), exact::Error>(())
/// ```
///
/// # Errors
/// As for [`rank`].
pub fn kernel(matrix: &Matrix, side: Side, form: KernelForm, options: &Options) -> Result<Matrix> {
    let count = if let KernelForm::Count(count) = form { count } else { usize::MAX };
    let limit = if count < usize::MAX { format!(", count {count}") } else { String::new() };
    let task = format!("{}kernel{limit}", if side == Side::Left { "left " } else { "" });
    matrix.drive(&task, &[], options, |driver| {
        let cleared = match side {
            Side::Left => matrix.transpose().cleared(options)?,
            Side::Right => matrix.cleared(options)?,
        };
        echelon_kernel(&cleared, count, driver)
    })
}

/// The first `count` rows of the echelon basis of the right kernel. The shape is all its pivots.
fn echelon_kernel(matrix: &Cleared, count: usize, driver: &mut Driver<'_>) -> Result<Matrix> {
    let options = driver.options;
    let image = |job: Job| {
        let (reduced, settings) = (matrix.reduce(job.field, None)?, settings(&job, options));
        let basis =
            sparse_wiedemann::kernel_with(&reduced, Side::Right, KernelForm::Echelon, &settings)?;
        let mut pivots = vec![usize::MAX; basis.rows()];
        basis.entries().for_each(|(row, column, _)| pivots[row] = pivots[row].min(column));
        let wanted = basis.entries().filter(|entry| entry.0 < count);
        Ok(Some(Image::new(
            job.field,
            pivots,
            wanted.map(|(row, column, value)| (row, column, value[0])),
        )))
    };
    let vectors = |candidate: &Candidate| {
        let values = candidate.values.iter();
        let entries = values
            .map(|((i, j), value)| (*i as usize, *j as usize, Polynomial::new([value.clone()])));
        Matrix::new(candidate.shape.len().min(count), matrix.cols, 1, entries)
    };
    let verify =
        |candidate: &Candidate, _: &mut Driver<'_>| cancels(matrix, &vectors(candidate)?, options);
    vectors(&driver.lift(&image, None, Some(&verify))?)
}

/// Whether M·v = 0 for each row v of `vectors`.
fn cancels(matrix: &Cleared, vectors: &Matrix, options: &Options) -> Result<bool> {
    let mut columns = vec![Vec::new(); matrix.cols];
    for (&(row, column), value) in matrix.places.iter().zip(&matrix.values) {
        columns[column].push((row, &value[0]));
    }
    // The sums are zero again after each vector that passes.
    let mut sums = vec![IBig::ZERO; matrix.rows];
    for vector in vectors.entries.chunk_by(|a, b| a.0 == b.0) {
        options.monitor.report("verifying", vector[0].0, vectors.rows)?;
        let (integers, _) = integer::clear(vector.iter().map(|entry| &entry.2));
        for (entry, factor) in vector.iter().zip(integers) {
            columns[entry.1].iter().for_each(|&(row, value)| sums[row] += value * &factor[0]);
        }
        if vector.iter().flat_map(|entry| &columns[entry.1]).any(|&(row, _)| !sums[row].is_zero()) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A v with M·v = b: for any matrix at precision 1, and for an invertible one at a higher precision.
///
/// At precision 1 the solution is checked by an exact product, and if there are several it depends on the
/// random choices. Any other result or refusal is wrong with a chance of at most 2^−64.
///
/// ```
/// use exact::{Matrix, Options, Polynomial, solve};
///
/// // (2 − x)·v = 1 modulo x²
/// let matrix = Matrix::new(1, 1, 2, [(0, 0, Polynomial::new([2, -1]))])?;
/// let solution = solve(&matrix, &[Polynomial::new([1])], &Options::default())?;
/// assert_eq!(solution[0].to_string(), "1/2 + 1/4*x");
/// # Ok::<(), exact::Error>(())
/// ```
///
/// # Errors
/// [`Error::RightSide`], or [`Error::Matrix`] with `NoSolution`. At a higher precision
/// [`Error::NotSquare`], or [`Error::Matrix`] with `NotInvertible`, even if some v exists. Otherwise as
/// for [`rank`].
pub fn solve(matrix: &Matrix, right: &[Polynomial], options: &Options) -> Result<Vec<Polynomial>> {
    if right.len() != matrix.rows {
        return Err(Error::RightSide { len: right.len(), rows: matrix.rows });
    }
    let method = if matrix.precision > 1 { solve_series } else { solve_numbers };
    matrix.drive("solve", right, options, |driver| method(matrix, right, driver))
}

fn solve_numbers(
    matrix: &Matrix,
    right: &[Polynomial],
    driver: &mut Driver<'_>,
) -> Result<Vec<Polynomial>> {
    // A solution on a basis of the columns is unique, and so can be lifted. If there is none, either
    // the system has none, or the prime has hidden a column.
    let (cleared, options) = (matrix.cleared(driver.options)?, driver.options);
    let chance = share_of_divisors(cleared.minor_bits(matrix.cols));
    for _ in 0..driver.trials(chance).ok_or(Error::TooLarge)? {
        let basis = driver.at_random_prime(|job| {
            let reduced = cleared.reduce(job.field, None)?;
            Ok(sparse_wiedemann::independent_columns_with(&reduced, &settings(&job, options))?)
        })?;
        driver.subject.clone_from(&basis);
        let chosen = matrix.entries().filter_map(|(row, column, value)| {
            Some((row, basis.binary_search(&column).ok()? + 1, value.clone()))
        });
        let first = right.iter().enumerate().map(|(row, value)| (row, 0, -value));
        let system = Matrix::new(matrix.rows, basis.len() + 1, 1, first.chain(chosen))?;
        let vector = echelon_kernel(&system.cleared(options)?, 1, driver)?;
        if vector.rows > 0 {
            let mut solution = vec![Polynomial::default(); matrix.cols];
            vector
                .entries
                .into_iter()
                .skip(1)
                .for_each(|(_, j, value)| solution[basis[j - 1]] = value);
            return Ok(solution);
        }
    }
    Err(sparse_wiedemann::Error::NoSolution.into())
}

/// The shape of an image is 1 if the matrix is invertible, and 0 if not.
fn solve_series(
    matrix: &Matrix,
    right: &[Polynomial],
    driver: &mut Driver<'_>,
) -> Result<Vec<Polynomial>> {
    matrix.check_square()?;
    let (size, precision, options) = (matrix.rows, matrix.precision, driver.options);
    let cleared = matrix.cleared(options)?;
    let (mut right, below) = integer::clear(right);
    for (row, scale) in right.iter_mut().zip(&cleared.scales) {
        row.iter_mut().for_each(|coeff| *coeff *= scale);
    }
    let image = |job: Job| {
        let Some(factor) = job.field.inv(job.field.elem(&below % job.field.characteristic()))
        else {
            return Ok(None);
        };
        let mut right = integer::residues(job.field, &right, precision);
        job.field.scale(&mut right, factor);
        match sparse_wiedemann::solve_with(
            &cleared.reduce(job.field, None)?,
            &right,
            &settings(&job, options),
        ) {
            Ok(solution) => {
                Ok(Some(Image::from_rows(job.field, vec![1], solution.chunks(precision))))
            }
            Err(sparse_wiedemann::Error::NotInvertible) => {
                Ok(Some(Image::bare(job.field, vec![0])))
            }
            Err(error) => Err(error.into()),
        }
    };
    // Cramer's rule for the n·d equations between coefficients, expanded along the right-hand side.
    let extra = (integer::bits(&right) + (size * precision + 1).ilog2() as usize + 1) as f64;
    let height = precision as f64 * cleared.minor_bits(size) + extra + integer::log2(&below);
    let verify =
        |candidate: &Candidate, driver: &mut Driver<'_>| driver.agrees(&image, candidate, height);
    match driver.lift(&image, None, Some(&verify))? {
        found if found.shape == [1] => Ok(found.polynomials(size)),
        _ => Err(sparse_wiedemann::Error::NotInvertible.into()),
    }
}
