//! Every threshold of this crate. The `crossovers` bench straddles the main ones.

use ff::{Field, SimdLevel};

/// The length from which two operands are multiplied by a transform.
pub(crate) fn transform_start<F: Field>(field: &F) -> usize {
    let (narrow, complex) = (size_of::<F::Elem>() == 4, field.characteristic() < 1 << 20);
    // Without a fused multiply-add, a modular product of doubles goes through integers.
    let unfused = field.simd_level() == SimdLevel::Portable && !cfg!(target_arch = "aarch64");
    match (narrow, complex) {
        (true, true) => 60,
        (false, true) => 24,
        (true, false) if unfused => 800,
        (false, false) if unfused => 1800,
        (false, false) if field.simd_level() == SimdLevel::Avx512 => 40,
        _ => 76,
    }
}

/// The length from which Karatsuba's method beats the schoolbook product.
pub(crate) const KARATSUBA_START: usize = 80;

/// Long division is used while the quotient or the divisor is at most this long.
pub(crate) const LONG_DIVISION: usize = 24;

/// A series inverse starts with this many coefficients from the recurrence.
pub(crate) const SERIES_BASE: usize = 16;

/// Half-gcd takes Euclidean steps one by one while the degree has to fall by at most this.
pub(crate) fn euclid_limit<F: Field>() -> usize {
    if size_of::<F::Elem>() == 4 { 96 } else { 48 }
}

/// Berlekamp–Massey iterates on up to this many terms, and uses half-gcd on more.
pub(crate) const ITERATION_LIMIT: usize = 900;

/// Work on at least this many coefficients is shared among threads.
pub(crate) const PARALLEL_LEN: usize = 1 << 15;

/// A matrix product is shared out by rows or columns if it has at least this many.
pub(crate) const PARALLEL_LINES: usize = 4;

/// A transform may be too short by this share of its length; a small product mends the result. The
/// second is for a caller that mends by a method of its own, whose cost is not known.
pub(crate) const OVERHANG: usize = 8;
pub(crate) const MATRIX_OVERHANG: usize = 32;

/// In a matrix product, this many rows of the left factor are transformed together.
pub(crate) const MATRIX_BAND: usize = 16;

/// In a matrix product with a dimension of at most this, spectra are not worth interleaving.
pub(crate) const PLAIN_MATRIX: usize = 4;

/// A pass takes this many columns at a time, which keeps them in cache after they are packed.
pub(crate) const STRIP: usize = 1 << 10;

/// The relative time of one transform with its packing, for choosing how to cut a long operand.
/// The complex one has no `primes`.
pub(crate) fn transform_cost(len: usize, primes: usize, live: usize) -> u64 {
    let [len, primes, live] = [len, primes, live].map(|size| size as u64);
    let levels = u64::from(len.ilog2());
    let radix_three = if len.is_power_of_two() { 0 } else { 2 };
    // A transform slows down past the first-level cache, and all of them together past the second.
    let together = u64::from((len * live * primes.max(1)).ilog2());
    let misses = 2 * levels.saturating_sub(12) + 4 * together.saturating_sub(16).min(3);
    let work = (levels + radix_three) * (5 * primes).max(2) / 2;
    (len * (misses + 6) + 1000) * primes.max(1) + len * work
}
