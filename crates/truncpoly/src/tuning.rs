//! Every threshold of this crate. The `crossovers` bench straddles the main ones.

use ff::{Field, MatrixRing, SimdLevel};

use crate::kernel::Engine;

/// The length from which two operands are multiplied by a transform.
pub(crate) fn transform_start<F: Field>(field: &F) -> usize {
    let (narrow, complex) = (size_of::<F::Elem>() == 4, field.characteristic() < 1 << 20);
    // Without a fused multiply-add, a modular product of doubles goes through integers.
    let unfused = field.simd_level() == SimdLevel::Portable && !cfg!(target_arch = "aarch64");
    match (narrow, complex) {
        (true, true) => 60,
        (true, false)
            if field.simd_level() != SimdLevel::Portable && field.characteristic() % 128 == 1 =>
        {
            56
        }
        (false, true) => 24,
        (true, false) if unfused => 800,
        (false, false) if unfused => 1800,
        (false, false) if field.simd_level() == SimdLevel::Avx512 => 40,
        _ => 76,
    }
}

/// Up to this length, 16-bit lanes beat a transform wherever the prime fits them.
pub(crate) const SURELY_DIRECT: usize = 96;

/// Whether a short, balanced product of this length is best taken by the one transform that holds it.
pub(crate) fn fills_a_transform(len: usize, longer_factor: usize) -> bool {
    len < BALANCED_PIECES && 8 * len > 7 * len.next_power_of_two() && 3 * longer_factor <= 2 * len
}

/// The length from which Karatsuba's method beats the schoolbook product.
pub(crate) const KARATSUBA_START: usize = 80;

/// Long division is used while the quotient or the divisor is at most this long.
pub(crate) const LONG_DIVISION: usize = 24;

/// A series inverse starts with this many coefficients from the recurrence.
pub(crate) const SERIES_BASE: usize = 16;

/// Half-gcd takes Euclidean steps one by one while the degree has to fall by at most this.
pub(crate) fn euclid_limit<F: Field>(field: &F) -> usize {
    match (size_of::<F::Elem>(), field.simd_level()) {
        (4, SimdLevel::Avx512) => 192,
        (4, _) | (_, SimdLevel::Avx512) => 96,
        _ => 48,
    }
}

/// A gcd without cofactors halves the degree while the operands are longer than this.
pub(crate) fn gcd_by_halves<F: Field>(field: &F) -> usize {
    euclid_limit(field) * if field.simd_level() == SimdLevel::Portable { 4 } else { 10 }
}

/// Whether a polynomial is evaluated by a dense product, which is quadratic, and not on a tree. `len`
/// is its length or the number of points, whichever is less.
pub(crate) fn evaluates_densely<F: Field>(field: F, len: usize) -> bool {
    // The cycles for each point.
    let (side, tree) =
        (len.isqrt() + 1, if field.characteristic() < 1 << 20 { 450.0 } else { 1100.0 });
    let pass = if size_of::<F::Elem>() == 4 { 0.8 } else { 3.0 };
    MatrixRing::new(field).mul_cost([side, side, 256]) / 256.0 + pass * (side as f64) < tree
}

/// Berlekamp–Massey iterates on up to this many terms, and uses half-gcd on more.
pub(crate) const ITERATION_LIMIT: usize = 900;

/// Work on at least this many coefficients is shared among threads.
pub(crate) const PARALLEL_LEN: usize = 1 << 15;

/// A matrix product is shared out by rows or columns if it has at least this many.
pub(crate) const PARALLEL_LINES: usize = 4;

/// Factors of about one length are cut into pieces only from this transform length on.
pub(crate) const BALANCED_PIECES: usize = 4096;

/// A transform may be too short by this share of its length; a small product mends the result. The
/// second is for a caller that mends by a method of its own, whose cost is not known.
pub(crate) const OVERHANG: usize = 8;
pub(crate) const MATRIX_OVERHANG: usize = 32;

/// How many rows of the left factor and columns of the right one are multiplied at a time, when a
/// spectrum has `cells` cells.
///
/// The rows are transformed again for each share of the columns. That costs less than fresh memory.
pub(crate) fn matrix_blocks([rows, inner, cols]: [usize; 3], cells: usize) -> [usize; 2] {
    let even = |count: usize, most: usize, unit: usize| {
        count.div_ceil(count.div_ceil(most)).next_multiple_of(unit)
    };
    let fitting = |lines: usize| (1 << 17) / (lines * cells);
    let share = even(cols, fitting(inner).max(inner).max(8), 4).min(cols);
    [even(rows, fitting(inner + share).max(share.min(inner) / 2).clamp(8, 16), 2), share]
}

/// Spectra of this many cells are worth interleaving in a matrix product whose dimensions are all at
/// least this. Long ones come from memory, and each is then read only once.
pub(crate) fn interleaved_start(cells: usize) -> usize {
    if cells >= 1 << 16 { 4 } else { 5 }
}

/// Whether a transform for each line is worth weighing, for a factor with so few lines of this length.
pub(crate) fn takes_lines(count: usize, len: usize) -> bool {
    (2..=256).contains(&count) && len > 40
}

/// How many of `all` rows pass at a time by a factor with `short` rows, if each has its own transform.
pub(crate) fn row_piece(short: usize, all: usize) -> usize {
    let piece = (8 * short).max(64);
    if all > 2 * piece { piece } else { all }
}

/// What `pairs` pairs of lines count for, with so many lines in the factors and in the result. Tiles
/// of the result reach past the ends of a factor.
pub(crate) fn line_pairs(pairs: f64, [left, right, result]: [usize; 3]) -> f64 {
    0.9 * (pairs + 2.0 * (left.min(right) + result) as f64)
}

/// Products by columns cost this much more, as their operands are transposed.
pub(crate) const TRANSPOSING: f64 = 1.1;

/// A pass takes this many columns at a time, which keeps them in cache after they are packed.
pub(crate) const STRIP: usize = 1 << 10;

/// The roots of this many groups of leaves are kept; a group has 512 cells on AVX-512.
pub(crate) const KEPT_ROOTS: usize = 32;

/// What the steps of a product cost, in cycles of a core with two 512-bit multipliers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Costs {
    /// One transform with its packing.
    transform: f64,
    /// One pointwise product.
    term: f64,
    /// The cells of a spectrum.
    cells: f64,
    direct: f64,
}

impl Costs {
    pub(crate) fn new(engine: Engine, len: usize, level: SimdLevel) -> Self {
        // The transforms, and for each point the cells and the cycles of a level and of a term.
        let (parts, cells, step, term) = match engine {
            Engine::Direct | Engine::Complex => (1, 1.0, 0.09, 0.16),
            Engine::Narrow => (1, 0.5, 0.13, 0.16),
            Engine::Native => (1, 1.0, 0.25, 0.4),
            Engine::Float(primes) => (primes, 1.0, 0.25, 0.4),
            Engine::Fused(primes) => (primes, 1.0, 0.17, 0.18),
        };
        let (slowdown, direct) = match level {
            SimdLevel::Avx512 => (1.0, 0.55),
            SimdLevel::Avx2 => (1.5, 1.5),
            _ if engine == Engine::Complex => (3.3, f64::INFINITY),
            _ => (7.0, f64::INFINITY),
        };
        let levels = len.ilog2() + if len.is_power_of_two() { 0 } else { 2 };
        // A transform slows down past the first-level cache.
        let misses = 0.15 * f64::from(len.ilog2().saturating_sub(12)) * cells;
        let (parts, len) = (parts as f64, len as f64);
        let transform =
            150.0 + parts * (100.0 + len * (slowdown * (step * f64::from(levels) + 0.8) + misses));
        Self { transform, term: slowdown * parts * len * term, cells: parts * len * cells, direct }
    }

    /// So many transforms and pointwise products, while `live` spectra are in use together, and
    /// an operand has `lines` of them.
    pub(crate) fn total(&self, transforms: usize, terms: usize, live: usize, lines: usize) -> f64 {
        // All of them together slow down past the second-level cache.
        let together = ((self.cells * live as f64) as u64 | 1).ilog2().saturating_sub(16).min(3);
        let time = transforms as f64 * (self.transform + 0.3 * f64::from(together) * self.cells)
            + terms as f64 * self.term;
        // Past a quarter of a gigabyte, memory counts as much as time.
        time * (self.cells * live.min(8 * lines) as f64 / f64::from(1 << 25)).max(1.0)
    }

    /// One product without a transform: its `rows` pairs of rows, each with `pairs` pairs of
    /// coefficients, of which up to `taps` meet in one, in a window of this extent.
    pub(crate) fn direct_product(
        &self,
        rows: f64,
        pairs: f64,
        taps: usize,
        [height, width]: [usize; 2],
    ) -> f64 {
        let padding = |size: usize, unit: usize| size.next_multiple_of(unit) as f64 / size as f64;
        // A single row shares no loads.
        let sharing = if height == 1 { 2.2 } else { padding(height, 4) };
        let instructions = (pairs * padding(width, 16) + 16.0 * taps as f64) / 32.0;
        40.0 + rows * sharing * (self.direct * instructions + 2.0 * width.div_ceil(32) as f64)
    }

    /// Packing an operand of this extent for it, or writing a result.
    pub(crate) fn direct_operand(&self, [rows, cols]: [usize; 2]) -> f64 {
        100.0 + rows as f64 * (15.0 + self.direct * 0.6 * cols as f64)
    }
}
