//! Every threshold of this crate.

use ff::Field;
use truncpoly::{PolyRing, ProductShape};

/// A check transforms its polynomial once for residuals of about this many coefficients.
pub(crate) const CHECK_BATCH: usize = 1 << 22;

/// How many components a check transposes at a time, if it pays: they are many and narrow, and their
/// polynomial reads most of each.
pub(crate) fn transposed_batch(
    [components, precision]: [usize; 2],
    [taps, width]: [usize; 2],
    shifts: usize,
) -> Option<usize> {
    let fits = precision * (taps + shifts) <= CHECK_BATCH / 16;
    (components >= 4 && precision <= 32 && 2 * width > precision && shifts <= 4 * taps && fits)
        .then(|| components.div_ceil(components.div_ceil(16)))
}

/// New terms of a short recurrence are made about this many coefficients at a time.
pub(crate) const EXTENSION_STEP: usize = 1 << 11;

/// The continued fraction tries k random combinations first when there are at least this many times k
/// components.
pub(crate) const PROJECTION_RATIO: usize = 4;

/// Kurakin's discrepancies are summed over blocks of about this many coefficients.
pub(crate) const DOT_PRODUCT_BLOCK: usize = 512;

/// The sizes on which the gain of a run depends.
pub(crate) struct Outlook {
    /// The terms that the work started with, and those that are left.
    pub(crate) terms: [usize; 2],
    /// The rows of all cofactors that a stage updates, in one column.
    pub(crate) cofactor_rows: usize,
    /// The order of the next stage, which stands for those after it.
    pub(crate) order: usize,
    pub(crate) precision: usize,
}

/// How many terms a run should take, if its stages cost less that way than one by one.
pub(crate) fn run_window<F: Field>(ring: &PolyRing<F>, outlook: Outlook) -> Option<usize> {
    let Outlook { terms: [all, left], cofactor_rows, order, precision } = outlook;
    let share = (all / 6).next_multiple_of(2).max(8 * order);
    // The last run takes what would be too little for another.
    let len = if 2 * left <= 3 * share { left } else { share };
    if len < 8 * order || 2 * len > all {
        return None;
    }
    let cost = |order: usize, rows: usize| {
        let shape = ProductShape::new([order, precision], [rows + order, precision]);
        ring.window_cost([2, 2, 1], &shape.with_rows(order..order + rows).with_cols(0..precision))
    };
    // Within a run, a stage updates the terms and the matrix of a shortest run. Applying the run
    // includes its basis elements.
    let (rows, count) = (left + cofactor_rows, (len / (2 * order)) as f64);
    let within = count * cost(order, len.min(8 * order));
    (cost(len / 2, rows) * 1.5 + within < count * cost(order, rows)).then_some(len)
}

/// How many terms are searched first for the order of a stage, after one of the order `previous`.
pub(crate) fn expected_terms(previous: Option<usize>) -> usize {
    previous.map_or(usize::MAX, |order| 6 * order + 48)
}

/// A run trusts a power of x that divides this many terms. By chance it is too high one time in 4,000.
pub(crate) fn run_evidence(p: u64) -> usize {
    12usize.div_ceil(p.ilog2() as usize).max(2)
}

/// Whether work on this many coefficients is shared among threads.
pub(crate) fn is_large(coeffs: usize) -> bool {
    coeffs >= 1 << 12
}

/// Whether the cofactors follow on another thread. Longer products keep all threads busy by themselves,
/// and two at once would take memory that the estimates leave out.
pub(crate) fn overlaps_steps(coeffs: usize) -> bool {
    is_large(coeffs) && coeffs < 1 << 22
}
