//! The sizes that the program refuses before it allocates. `docs/program.md` states them.

use crate::failure::{Failure, Result};

pub(crate) const PRECISION: usize = 1 << 24;
pub(crate) const TERMS: usize = 1 << 30;
pub(crate) const MATRIX_SIZE: usize = 1 << 28;
pub(crate) const NESTING: usize = 500;
pub(crate) const THREADS: usize = 1024;

/// A coefficient is held as it was read, in a growing list, and then in the field's own storage.
pub(crate) const BYTES_PER_COEFFICIENT: u64 = 24;
/// For each row of a matrix and each power of x, in the vectors that the solvers hold.
pub(crate) const BYTES_PER_MATRIX_ROW: u64 = 128;
/// For each character of a formula while it is parsed.
pub(crate) const BYTES_PER_STEP: u64 = 64;
/// For each power of x, in the transforms that multiply the factors of a formula.
pub(crate) const BYTES_PER_PRODUCT: u64 = 256;
/// For each cell or line of an input file.
pub(crate) const BYTES_PER_CELL: u64 = 96;

/// Refuses `what`, which takes the product of `sizes` times `unit` bytes, if `free` is less.
pub(crate) fn check_memory(what: &str, sizes: &[usize], unit: u64, free: u64) -> Result<()> {
    let needed = sizes.iter().fold(unit, |bytes, &size| bytes.saturating_mul(size as u64));
    if needed <= free {
        return Ok(());
    }
    Err(Failure::input(format!(
        "{what} would take about {} MiB of memory, and {} MiB are free",
        needed.div_ceil(1 << 20),
        free >> 20
    )))
}

/// Refuses a sequence that is too large to hold.
pub(crate) fn check_sequence(
    terms: usize,
    components: usize,
    precision: usize,
    free: u64,
) -> Result<()> {
    if terms > TERMS {
        return Err(Failure::input(format!("{terms} terms are more than the limit of {TERMS}")));
    }
    let what = format!("{terms} terms of {components} components at precision {precision}");
    check_memory(&what, &[terms.max(1), components, precision], BYTES_PER_COEFFICIENT, free)
}

pub(crate) fn too_deep() -> String {
    format!("brackets are nested deeper than the limit of {NESTING}")
}
