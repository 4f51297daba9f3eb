//! Every threshold of this crate, and the choice of `auto`. `cargo xtask bench` shows the crossovers.

use crate::Algorithm;

/// The choice of `auto`. The continued fraction wins everywhere, except on a handful of long terms,
/// where lazy Kurakin takes up to a third less time.
pub(crate) fn fastest(terms: usize, components: usize, precision: usize) -> Algorithm {
    match (terms, components, precision) {
        (4..=12, 1, 256..) => Algorithm::LazyKurakin,
        _ => Algorithm::ContinuedFraction,
    }
}

/// A check transforms its polynomial once for residuals of about this many coefficients.
pub(crate) const CHECK_BATCH: usize = 1 << 22;

/// New terms of a short recurrence are made about this many coefficients at a time.
pub(crate) const EXTENSION_STEP: usize = 1 << 11;

/// The continued fraction tries k random combinations first when there are at least this many times k
/// components.
pub(crate) const PROJECTION_RATIO: usize = 4;

/// Kurakin's discrepancies are summed over blocks of about this many coefficients.
pub(crate) const DOT_PRODUCT_BLOCK: usize = 512;
