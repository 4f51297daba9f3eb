//! The sizes that are refused before memory is allocated for them.

use crate::{Error, ErrorKind};

/// The highest precision, and the most coefficients of a polynomial that has none.
pub const PRECISION: usize = 1 << 24;
/// The most terms of a sequence.
pub const TERMS: usize = 1 << 30;
/// The most rows, and the most columns, of a matrix.
pub const MATRIX_SIZE: usize = 1 << 28;
/// The deepest nesting of brackets.
pub const NESTING: usize = 500;
/// Over Q, the most bits that a formula may compute for one number, beyond those that it spells out.
pub const NUMBER_BITS: usize = 1 << 20;
/// Over Q, the same for all coefficients of a polynomial together.
pub const POLYNOMIAL_BITS: usize = 1 << 26;

/// A coefficient is held as it was read, in a growing list, and then in the field's own storage.
const BYTES_PER_COEFFICIENT: u64 = 24;
/// For a small rational number in a growing list.
pub(crate) const BYTES_PER_RATIONAL: u64 = 128;
/// For each row of a matrix and each power of x, in the vectors that the solvers hold.
pub(crate) const BYTES_PER_MATRIX_ROW: u64 = 128;
/// For each character of a formula while it is parsed.
pub(crate) const BYTES_PER_STEP: u64 = 64;
/// For each power of x, in the transforms that multiply the factors of a formula.
pub(crate) const BYTES_PER_PRODUCT: u64 = 256;
/// For each cell or line of an input file.
pub(crate) const BYTES_PER_CELL: u64 = 96;

/// Refuses `what`, which takes the product of `sizes` times `unit` bytes, if `free` is less.
pub(crate) fn check_memory(what: &str, sizes: &[usize], unit: u64, free: u64) -> Result<(), Error> {
    let needed = sizes.iter().fold(unit, |bytes, &size| bytes.saturating_mul(size as u64));
    if needed <= free {
        return Ok(());
    }
    let (needed, free) = (needed.div_ceil(1 << 20), free >> 20);
    let text = format!("{what} would take about {needed} MiB of memory, and {free} MiB are free");
    Err(Error::invalid(text).of_kind(ErrorKind::Memory))
}

/// Refuses `what`, whose number of coefficients modulo a prime is the product of `sizes`.
///
/// # Errors
/// [`ErrorKind::Memory`] if `free` bytes are too few to build it.
pub fn check_coefficients(what: &str, sizes: &[usize], free: u64) -> Result<(), Error> {
    check_memory(what, sizes, BYTES_PER_COEFFICIENT, free)
}

/// Refuses a sequence modulo a prime that is too large to hold in `free` bytes.
///
/// ```
/// assert!(formats::limits::check_sequence(1 << 20, 1, 1 << 20, 1 << 30).is_err());
/// ```
///
/// # Errors
/// [`ErrorKind::Limit`] or [`ErrorKind::Memory`].
pub fn check_sequence(
    terms: usize,
    components: usize,
    precision: usize,
    free: u64,
) -> Result<(), Error> {
    if terms > TERMS {
        let text = format!("{terms} terms are more than the limit of {TERMS}");
        return Err(Error::invalid(text).of_kind(ErrorKind::Limit));
    }
    let what = format!("{terms} terms of {components} components at precision {precision}");
    check_coefficients(&what, &[terms.max(1), components, precision], free)
}
