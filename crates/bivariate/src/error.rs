//! What can go wrong with a caller's data.

/// Why an operation on polynomials or ideals has no result.
///
/// ```
/// # use bivariate::{ff::*, *};
/// let ring = BiRing::new(Fp32::new(97)?, 2)?;
/// let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
/// assert_eq!(ring.div_rem(&y, &x), Err(Error::NotInvertible));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The ring of coefficients could not be made.
    #[error(transparent)]
    Ring(#[from] truncpoly::Error),
    /// A flat list does not split into whole coefficients.
    #[error("{len} values do not split into coefficients of {precision} each")]
    #[non_exhaustive]
    Ragged {
        /// The length of the list.
        len: usize,
        /// The precision d.
        precision: usize,
    },
    /// The divisor is the zero polynomial.
    #[error("division by zero")]
    DivisionByZero,
    /// The leading coefficient of the divisor is divisible by x.
    #[error("the leading coefficient of the divisor is not a unit")]
    NotInvertible,
    /// The shift has too few or too many entries.
    #[error("the shift has {len} entries; it needs {expected}")]
    #[non_exhaustive]
    ShiftLength {
        /// The length that was given.
        len: usize,
        /// The number of rows of the matrix.
        expected: usize,
    },
    /// The rows of a matrix differ in length.
    #[error("row {row} has {len} entries, and the first row has {expected}")]
    #[non_exhaustive]
    RowLength {
        /// The position of the row, from 0.
        row: usize,
        /// Its length.
        len: usize,
        /// The length of the first row.
        expected: usize,
    },
    /// A list of monomials is no staircase.
    #[error(
        "corner {index} is out of place: exponents of x must rise and stay below the precision \
         {precision}, and exponents of y must fall"
    )]
    #[non_exhaustive]
    Corner {
        /// The position of the first bad corner, from 0.
        index: usize,
        /// The precision d.
        precision: usize,
    },
    /// No staircase has this many corners.
    #[error(
        "{corners} corners are impossible; the order and the precision allow from 1 to {limit}"
    )]
    #[non_exhaustive]
    CornerCount {
        /// The number that was asked for.
        corners: usize,
        /// The smaller of the order and the precision.
        limit: usize,
    },
    /// No staircase with this order and this many corners has this fill.
    #[error("the fill is out of reach; this shape allows from {least:.3} to {most:.3}")]
    #[non_exhaustive]
    Fill {
        /// The smallest possible fill.
        least: f64,
        /// The largest possible fill.
        most: f64,
    },
    /// A result would have more coefficients than memory can address.
    #[error("degree {degree} at precision {precision} is too large")]
    #[non_exhaustive]
    TooLarge {
        /// The degree in y.
        degree: usize,
        /// The precision d.
        precision: usize,
    },
    /// A basis element is not a power of x times a monic polynomial.
    #[error("basis element {index} is not a power of x times a monic polynomial")]
    #[non_exhaustive]
    NotFactored {
        /// The position of the element, from 0.
        index: usize,
    },
    /// Lazard's condition fails, so the list is no Gröbner basis.
    #[error("the monic factor of basis element {index} is not in the ideal of the later ones")]
    #[non_exhaustive]
    NotGroebner {
        /// The position of the element, from 0.
        index: usize,
    },
    /// A monitor stopped the computation.
    #[error(transparent)]
    Cancelled(#[from] ff::Cancelled),
}

// The bounds of a fill are never NaN.
impl Eq for Error {}

/// Refuses a degree whose products could not be addressed.
pub(crate) fn check_size(degree: usize, precision: usize) -> Result<(), Error> {
    match degree.saturating_add(1).checked_mul(precision) {
        Some(size) if size <= 1 << (usize::BITS * 5 / 8).max(26) => Ok(()),
        _ => Err(Error::TooLarge { degree, precision }),
    }
}
