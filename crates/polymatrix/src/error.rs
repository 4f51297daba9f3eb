//! What can go wrong with a caller's data.

use std::collections::HashMap;

use ff::{Cancelled, Field, ShapeError};

use crate::PolyMatrix;

/// Shifts are this small so that their differences, plus any degree, fit an `i64`.
const SHIFT_LIMIT: i64 = 1 << 61;
const ORDER_LIMIT: usize = 1 << 30;

/// Why an operation on polynomial matrices has no result.
///
/// ```
/// # use polymatrix::*;
/// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
/// let error = ring.determinant(&ring.parse("[[1, x]]")?).unwrap_err();
/// assert!(matches!(error, Error::NotSquare { rows: 1, cols: 2, .. }));
/// assert_eq!(error.to_string(), "the matrix is 1×2; it must be square");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The data do not fit the shape, or the shape is too large.
    #[error(transparent)]
    Shape(#[from] ShapeError),
    /// The shift has too few or too many entries.
    #[error("the shift has {len} entries; it needs {expected}")]
    #[non_exhaustive]
    ShiftLength {
        /// The length that was given.
        len: usize,
        /// The length that the matrix asks for.
        expected: usize,
    },
    /// An entry of the shift is too far from zero.
    #[error("entry {index} of the shift is {value}; its size must be at most {limit}")]
    #[non_exhaustive]
    ShiftRange {
        /// Its place, from 0.
        index: usize,
        /// Its value.
        value: i64,
        /// The largest size allowed.
        limit: i64,
    },
    /// There is neither one order nor one for each column.
    #[error("there are {len} orders for {cols} columns; give one, or one for each column")]
    #[non_exhaustive]
    OrderCount {
        /// The number of orders.
        len: usize,
        /// The number of columns.
        cols: usize,
    },
    /// An order, or the length of a series, is too large.
    #[error("the order is {order}; it must be at most {limit}")]
    #[non_exhaustive]
    OrderRange {
        /// The order that was given.
        order: usize,
        /// The largest one allowed.
        limit: usize,
    },
    /// The operation needs a square matrix.
    #[error("the matrix is {rows}×{cols}; it must be square")]
    #[non_exhaustive]
    NotSquare {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        cols: usize,
    },
    /// A dividend or a right-hand side does not fit the square matrix.
    #[error("a matrix with {cols} columns cannot be divided by one of size {size}")]
    #[non_exhaustive]
    ColumnCount {
        /// The number of its columns.
        cols: usize,
        /// The size of the square matrix.
        size: usize,
    },
    /// There are too few blocks for a block-Hankel matrix.
    #[error("{blocks} blocks make no block-Hankel matrix with {rows} rows")]
    #[non_exhaustive]
    BlockCount {
        /// The number of blocks.
        blocks: usize,
        /// The number of rows that was asked for.
        rows: usize,
    },
    /// The divisor has determinant zero.
    #[error("the matrix is singular")]
    Singular,
    /// A matrix with a singular constant term has no inverse as a series.
    #[error("the matrix has no inverse as a series, as its constant term is singular")]
    NotInvertible,
    /// The ring's monitor asked to stop.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
    /// A text is no matrix.
    #[error("line {line}, column {column}: {cause}")]
    #[non_exhaustive]
    Parse {
        /// The line of the fault, from 1.
        line: usize,
        /// Its place in that line, in characters from 1.
        column: usize,
        /// What is wrong there. The wording may change between releases.
        cause: &'static str,
    },
    /// Two matrices whose rows are compared or combined have different widths.
    #[error("a matrix with {cols} columns does not fit one with {expected}")]
    #[non_exhaustive]
    ColumnMismatch {
        /// The number of columns of the dividend or the right-hand side.
        cols: usize,
        /// The number of columns of the other matrix.
        expected: usize,
    },
    /// A dividend does not fit the square matrix on its left.
    #[error("a matrix with {rows} rows cannot be divided on the left by one of size {size}")]
    #[non_exhaustive]
    RowCount {
        /// The number of its rows.
        rows: usize,
        /// The size of the square matrix.
        size: usize,
    },
    /// There is neither one exponent nor one for each row.
    #[error("there are {len} exponents for {rows} rows; give one, or one for each row")]
    #[non_exhaustive]
    ExponentCount {
        /// The number of exponents.
        len: usize,
        /// The number of rows.
        rows: usize,
    },
    /// There is neither one list of points nor one for each column.
    #[error("there are {len} lists of points for {cols} columns; give one, or one for each column")]
    #[non_exhaustive]
    PointListCount {
        /// The number of lists.
        len: usize,
        /// The number of columns.
        cols: usize,
    },
    /// A power, a shift or a reversal would be too long.
    #[error("the result may have a degree above {limit}")]
    #[non_exhaustive]
    DegreeRange {
        /// The largest degree allowed.
        limit: usize,
    },
    /// No matrix satisfies the equation.
    #[error("the system has no solution")]
    NoSolution,
    /// No quotient leaves a remainder of lower column degrees than the divisor.
    #[error("the division leaves no remainder of lower degree than the divisor")]
    NoRemainder,
}

/// The shift as a vector of `expected` entries; zeros if there is none.
pub(crate) fn checked_shift(shift: Option<&[i64]>, expected: usize) -> Result<Vec<i64>, Error> {
    let Some(shift) = shift else { return Ok(vec![0; expected]) };
    if shift.len() != expected {
        return Err(Error::ShiftLength { len: shift.len(), expected });
    }
    match shift.iter().position(|value| !(-SHIFT_LIMIT..=SHIFT_LIMIT).contains(value)) {
        Some(index) => Err(Error::ShiftRange { index, value: shift[index], limit: SHIFT_LIMIT }),
        None => Ok(shift.to_vec()),
    }
}

pub(crate) fn check_order(order: usize) -> Result<(), Error> {
    if order > ORDER_LIMIT { Err(Error::OrderRange { order, limit: ORDER_LIMIT }) } else { Ok(()) }
}

/// One order for each of `cols` columns.
pub(crate) fn checked_orders(orders: &[usize], cols: usize) -> Result<Vec<usize>, Error> {
    orders.iter().try_for_each(|&order| check_order(order))?;
    match orders {
        [order] => Ok(vec![*order; cols]),
        _ if orders.len() == cols => Ok(orders.to_vec()),
        _ => Err(Error::OrderCount { len: orders.len(), cols }),
    }
}

pub(crate) fn check_square<F: Field>(a: &PolyMatrix<F>) -> Result<(), Error> {
    let (rows, cols) = (a.rows(), a.cols());
    if rows == cols { Ok(()) } else { Err(Error::NotSquare { rows, cols }) }
}

pub(crate) fn check_divisor<F: Field>(
    dividend: &PolyMatrix<F>,
    divisor: &PolyMatrix<F>,
) -> Result<(), Error> {
    check_square(divisor)?;
    let (cols, size) = (dividend.cols(), divisor.rows());
    if cols == size { Ok(()) } else { Err(Error::ColumnCount { cols, size }) }
}

pub(crate) fn check_same_cols<F: Field>(a: &PolyMatrix<F>, b: &PolyMatrix<F>) -> Result<(), Error> {
    let (cols, expected) = (a.cols(), b.cols());
    if cols == expected { Ok(()) } else { Err(Error::ColumnMismatch { cols, expected }) }
}

pub(crate) fn check_degree(degree: usize) -> Result<(), Error> {
    if degree > ORDER_LIMIT { Err(Error::DegreeRange { limit: ORDER_LIMIT }) } else { Ok(()) }
}

/// The exponent of each of `rows` rows.
pub(crate) fn checked_exponents<T: Copy>(
    exponents: &[T],
    rows: usize,
) -> Result<impl Fn(usize) -> T, Error> {
    let len = exponents.len();
    let exponent = move |row: usize| exponents[row.min(len - 1)];
    if len == 1 || len == rows { Ok(exponent) } else { Err(Error::ExponentCount { len, rows }) }
}

/// A list of points, and the columns that have it.
type Columns<'a, E> = (&'a [E], Vec<usize>);

/// The different lists of points that are not empty, by their first column.
pub(crate) fn checked_points<E: Eq + std::hash::Hash>(
    points: &[impl AsRef<[E]>],
    cols: usize,
) -> Result<Vec<Columns<'_, E>>, Error> {
    let mut groups = HashMap::<_, Vec<_>>::new();
    match points {
        [list] => groups.entry(list.as_ref()).or_default().extend(0..cols),
        _ if points.len() != cols => return Err(Error::PointListCount { len: points.len(), cols }),
        _ => (0..cols).for_each(|col| groups.entry(points[col].as_ref()).or_default().push(col)),
    }
    let mut groups = Vec::from_iter(groups);
    groups.retain(|(list, cols)| !list.is_empty() && !cols.is_empty());
    groups.sort_by_key(|(_, cols)| cols[0]);
    Ok(groups)
}
