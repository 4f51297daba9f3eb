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

/// It takes this many entries at a time.
pub(crate) const CHUNK: usize = 256;

/// The cost, for each byte of values, of the sums and differences that let it use half the products.
pub(crate) const BUTTERFLY_COST: f64 = 0.07;

/// A ring keeps this many work buffers of this size in all, and the maps for this many shapes.
pub(crate) const KEPT_BUFFERS: usize = 16;
pub(crate) const KEPT_BYTES: usize = 64 << 20;
pub(crate) const KEPT_MAPS: usize = 32;

/// The threads that share a product through dense matrices of this cost.
pub(crate) fn product_tasks(cost: f64) -> usize {
    if cost >= 150_000.0 { ff::parallel::threads() } else { 1 }
}

/// From these costs on, threads share the base case of PM-Basis, and one step of it.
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
        5..=16 if !steep => 64,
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
pub(crate) const FRACTION_FREE_ROWS: usize = 3;

/// Row reduction cancels leading terms until it has touched this many coefficients. If that may well
/// finish, it gets twice the cost of the quasi-linear methods, and else a small share of it. It also
/// gets little if it may have to track a `kernel`, which it finds with needlessly high degrees.
pub(crate) fn reduction_budget([rows, cols, len]: [usize; 3], kernel: bool) -> usize {
    let (size, len) = ((rows + cols) as f64, len as f64);
    let others = size * size * len * if size <= 16.0 { 500.0 } else { 1300.0 };
    let worst = rows as f64 * rows.min(cols) as f64 * cols as f64 * len * len / 2.0;
    50_000 + (if worst <= 2.0 * others && !kernel { 2.0 * others } else { others / 64.0 }) as usize
}

/// Reduction at infinity gives way to lifting if fewer than one in this many rows fall in degree.
pub(crate) const PATIENCE: usize = 8;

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

/// PM-Basis on this many coefficients runs within the thread pool, as it has many parallel steps.
pub(crate) const PARALLEL_BASIS: usize = 1 << 15;

/// The two halves of a system with this many coefficients are shared among threads.
pub(crate) const PARALLEL_SYSTEM: usize = 1 << 12;

/// Lifting tries this many points for one at which the matrix is invertible.
pub(crate) const LIFTING_POINTS: u64 = 8;
