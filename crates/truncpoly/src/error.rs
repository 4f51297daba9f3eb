//! What can go wrong with a caller's data.

/// Why an operation on polynomials has no result.
///
/// ```
/// # use truncpoly::{ff::*, *};
/// let ring = PolyRing::new(Fp32::new(97)?);
/// assert_eq!(ring.div_rem(&ring.one(), &[]), Err(Error::DivisionByZero));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The precision d is zero or too large.
    #[error("the precision is {precision}; it must be from 1 to {limit}")]
    #[non_exhaustive]
    Precision {
        /// The precision that was given.
        precision: usize,
        /// The largest one allowed.
        limit: usize,
    },
    /// The divisor is the zero polynomial.
    #[error("division by zero")]
    DivisionByZero,
    /// A series without a constant term has no inverse.
    #[error("the series has no inverse, as its constant term is zero")]
    NotInvertible,
    /// The divisor has a higher power of x as a factor than the dividend has.
    #[error("a series of valuation {dividend} is no multiple of one of valuation {divisor}")]
    #[non_exhaustive]
    NotDivisible {
        /// The valuation of the dividend.
        dividend: usize,
        /// The valuation of the divisor.
        divisor: usize,
    },
    /// A text is no polynomial.
    #[error("after {offset} bytes of the formula: {cause}")]
    #[non_exhaustive]
    Parse {
        /// How many bytes of the text come before the fault.
        offset: usize,
        /// What is wrong there. The wording may change between releases.
        cause: &'static str,
    },
    /// Two points of an interpolation are equal.
    #[error("points {first} and {second} are equal")]
    #[non_exhaustive]
    RepeatedPoint {
        /// The place of the first, from 0.
        first: usize,
        /// The place of the second.
        second: usize,
    },
    /// An interpolation has too few or too many values.
    #[error("there are {values} values for {points} points")]
    #[non_exhaustive]
    ValueCount {
        /// The number of values.
        values: usize,
        /// The number of points.
        points: usize,
    },
}
