//! Every threshold of this crate. The `crossover` groups of the `polymatrix` bench show both sides.
//!
//! Costs are rough counts of cycles.

use ff::Field;

/// Below this cost a product is not searched for zero, short or monomial parts.
pub(crate) const STRUCTURE_COST: f64 = 100_000.0;

/// The cost of handling one entry apart from its coefficients, and of copying a coefficient.
pub(crate) const ENTRY_COST: f64 = 12.0;
pub(crate) const COPY_COST: f64 = 1.0;

/// A product is split or cut if that brings its cost below this share.
pub(crate) const SPLIT_GAIN: f64 = 0.8;

/// Dense products take the left factor in bands of about this many rows.
pub(crate) const BAND: usize = 128;

/// Evaluation by Vandermonde matrices takes at most this many points.
pub(crate) const MAX_POINTS: usize = 512;

/// From these costs on, threads share a product through dense matrices, the base case of PM-Basis,
/// and one step of it.
pub(crate) const PARALLEL_PRODUCT: f64 = 150_000.0;
pub(crate) const PARALLEL_BASE: f64 = 600_000.0;
pub(crate) const PARALLEL_STEP: f64 = 60_000.0;

/// The cost of one schoolbook product of entries, with its addition.
pub(crate) fn schoolbook_cost<F: Field>(terms: usize) -> f64 {
    250.0 + terms as f64 * if size_of::<F::Elem>() == 4 { 0.25 } else { 2.0 }
}

/// PM-Basis works order by order up to this order. A `steep` shift spreads wider than the order.
pub(crate) fn base_order<F: Field>(field: F, rows: usize, cols: usize, steep: bool) -> usize {
    let square = match rows {
        ..=4 => 128,
        5..=40 => 32,
        // Residues of 16 bits make the dense products of the base case cheap.
        41..=128 if field.characteristic() < 24_000 && !steep => 32,
        _ if steep && rows > 128 => 8,
        _ => 16,
    };
    // With few columns the degree of the basis grows slowly, unless a few rows take all of it.
    square * if steep { 1 } else { (rows / (4 * cols).max(1)).clamp(1, 8) }
}

/// Whether the base case eliminates column by column.
pub(crate) fn by_columns(rows: usize, cols: usize) -> bool {
    rows <= 12 || cols <= 2
}

/// With at most this many rows, scaling them is cheaper than inverting a pivot.
pub(crate) const FRACTION_FREE_ROWS: usize = 4;

/// Row reduction cancels leading terms until it has touched this many coefficients, which is about
/// the cost of the kernel basis that it then turns to.
pub(crate) fn reduction_budget(rows: usize, cols: usize, len: usize) -> usize {
    let size = rows + cols;
    (size * size).saturating_mul(len).saturating_mul(128 + size / 2)
}

/// A series solution is lifted by at least this many coefficients at a time.
pub(crate) fn lifting_step(size: usize) -> usize {
    (256 / size.max(1)).max(1)
}

/// The rows of a basis that are checked against a block-Hankel matrix at a time.
pub(crate) const CHECKED_ROWS: usize = 16;

/// An interpolant basis is found point by point for up to this many.
pub(crate) fn base_points<F: Field>(field: F, rows: usize, cols: usize, steep: bool) -> usize {
    base_order(field, rows, cols, steep).min(64)
}

/// Determinants and inverses up to this size are expanded into minors.
pub(crate) const EXPANSION_SIZE: usize = 4;

/// The two halves of a system with this many coefficients are shared among threads.
pub(crate) const PARALLEL_SYSTEM: usize = 1 << 12;

/// Lifting tries this many points for one at which the matrix is invertible.
pub(crate) const LIFTING_POINTS: u64 = 8;
