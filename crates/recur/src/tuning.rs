//! Every threshold of this crate, and the choice of `auto`. `cargo xtask bench auto` checks that choice.

use ff::Field;

use crate::{Algorithm, Sequence};

/// The choice of `auto`. The continued fraction wins, except in two small regions: lazy Kurakin on a
/// handful of long terms, and Hankel-PM-Basis on tiny inputs with many corners.
pub(crate) fn fastest<F: Field>(sequence: &Sequence<F>) -> Algorithm {
    let (terms, precision) = (sequence.len(), sequence.ring().precision());
    match (terms, sequence.components(), precision) {
        (4..=16, 1, 256..) => Algorithm::LazyKurakin,
        (4..=64, ..=16, 2..=16) if terms * precision <= 576 && has_many_corners(sequence) => {
            Algorithm::HankelPmBasis
        }
        _ => Algorithm::ContinuedFraction,
    }
}

/// A guess from two sequences over the field. The order of the constant terms is about the height of
/// one step of the staircase, and that of the highest coefficients shows whether the terms are used up.
fn has_many_corners<F: Field>(sequence: &Sequence<F>) -> bool {
    let (half, precision) = (sequence.len() / 2, sequence.ring().precision());
    let order = |power: usize| {
        let terms: Vec<_> = sequence.terms().map(|term| term[power]).collect();
        sequence.polys().berlekamp_massey(&terms).len() - 1
    };
    order(0) * (2 + half * precision / 64) <= half && order(precision - 1) >= half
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
