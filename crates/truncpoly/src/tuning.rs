//! Every threshold of this crate. The `crossovers` bench shows both sides of each.

use ff::{Field, SimdLevel};

/// The schoolbook product is used while its count of coefficient products is at most this many for
/// each coefficient that a transform would have to hold.
pub(crate) fn schoolbook_work<F: Field>(field: &F) -> usize {
    match (field.characteristic(), size_of::<F::Elem>(), field.simd_level()) {
        (_, 4, SimdLevel::Portable) => 12,
        (..0x4000, 4, _) => 20,
        (..0x10_0000, 4, _) => 12,
        (_, 4, _) => 32,
        (..0x10_0000, _, _) => 3,
        (_, _, SimdLevel::Portable) => 48,
        _ => 12,
    }
}

/// Below this length Karatsuba's recursion ends in the schoolbook product.
pub(crate) const KARATSUBA_BASE: usize = 48;

/// Karatsuba is used while the shorter operand is below this length. It only wins where the
/// transform needs modular products and the target has no fused multiply-add.
pub(crate) fn karatsuba_limit<F: Field>(field: &F) -> usize {
    let unfused = field.simd_level() == SimdLevel::Portable && !cfg!(target_arch = "aarch64");
    if unfused && field.characteristic() >= 0x10_0000 { 512 } else { 0 }
}

/// Long division is used while the quotient or the divisor is at most this long.
pub(crate) const LONG_DIVISION: usize = 24;

/// A series inverse starts with this many coefficients from the recurrence.
pub(crate) const SERIES_BASE: usize = 16;

/// Half-gcd takes Euclidean steps one by one while the degree has to fall by at most this.
pub(crate) fn euclid_limit<F: Field>() -> usize {
    if size_of::<F::Elem>() == 4 { 96 } else { 48 }
}

/// Berlekamp–Massey iterates on up to this many terms, and uses half-gcd on more.
pub(crate) fn iteration_limit<F: Field>() -> usize {
    if size_of::<F::Elem>() == 4 { 1500 } else { 1000 }
}

/// Work on at least this many coefficients is shared among threads.
pub(crate) const PARALLEL_LEN: usize = 1 << 15;

/// A pass takes this many columns at a time, which keeps them in cache after they are packed.
pub(crate) const STRIP: usize = 1 << 10;

/// The relative time of one transform with its packing, for choosing how to cut a long operand.
/// The complex one has no `primes`.
pub(crate) fn transform_cost(len: usize, primes: usize) -> usize {
    let levels = len.ilog2() as usize;
    let radix_three = if len.is_power_of_two() { 0 } else { 2 };
    // Each doubling past the first-level cache, and past the second, costs more than its level.
    let misses = levels.saturating_sub(12) + 2 * levels.saturating_sub(16);
    let work = (levels + radix_three) * (5 * primes).max(2) / 2;
    (len * (misses + 6) + 2000) * primes.max(1) + len * work
}
