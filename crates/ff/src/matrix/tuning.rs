//! Every threshold of the dense matrices. The `polymatrix` bench has sizes on both sides.

use crate::{Field, SimdLevel};

/// Primes below this use 16-bit lanes. Above it, the sums must be folded too often.
pub const SHORT_PRIME: u32 = 24_000;

/// These primes use 52-bit multiply-adds where there are some. Above them, the sums are too short.
#[cfg(target_arch = "x86_64")]
pub(crate) const RESIDUE_PRIMES: std::ops::Range<u64> = 1 << 46..1 << 61;

/// The longest sums of one tile: by 52-bit multiply-adds, in 16-bit lanes and in doubles.
#[cfg(target_arch = "x86_64")]
pub(crate) const RESIDUE_DEPTH: usize = 128;
#[cfg(target_arch = "x86_64")]
pub(crate) const SHORT_DEPTH: usize = 1024;
pub(crate) const LIMB_DEPTH: usize = 256;

/// The size of a packed block of the right factor.
pub(crate) const PACKED_BYTES: usize = 600 << 10;

/// With at most this many rows, or terms in each sum, a product is not worth packing.
pub(crate) const THIN: usize = 2;

/// A thin product reads this many rows side by side, which the prefetcher can follow.
pub(crate) const STREAMS: usize = 16;

/// Elimination works row by row on at most this many rows.
pub(crate) const ELIMINATION_BASE: usize = 6;

/// Whether the product of an m×k and a k×n matrix is worth sharing among threads.
pub(crate) fn is_large<F: Field>(field: &F, [m, k, n]: [usize; 3]) -> bool {
    (m * k).saturating_mul(n) >= 1 << 20 && product_cost(field, [m, k, n]) >= 1.5e6
}

/// About how many cycles the product of an m×k and a k×n matrix takes.
pub(crate) fn product_cost<F: Field>(field: &F, [m, k, n]: [usize; 3]) -> f64 {
    let (p, narrow, level) =
        (field.characteristic(), size_of::<F::Elem>() == 4, field.simd_level());
    let (lanes, planes) = match level {
        SimdLevel::Avx512 => (8, planes(p) as f64),
        SimdLevel::Avx2 => (4, planes(p) as f64 * 2.0),
        _ => (4, planes(p) as f64 * 7.0),
    };
    // The lanes of a vector, and the cycles for a term, a packed entry and an entry of the result.
    let (width, term, packed, written) = match p < SHORT_PRIME.into() && narrow {
        true if level == SimdLevel::Avx512 => (16, 0.02, 0.25, 0.5),
        true if level == SimdLevel::Avx2 => (8, 0.05, 0.4, 1.0),
        #[cfg(target_arch = "x86_64")]
        _ if RESIDUE_PRIMES.contains(&p) && crate::plumbing::isa(field).ifma().is_some() => {
            (8, 0.2, 1.2, 2.0)
        }
        _ if p >> 46 == 0 => (lanes, planes / 14.0, 0.6 * planes, planes),
        _ if p >> 63 == 0 && level == SimdLevel::Avx512 => {
            (lanes, planes / 14.0, 0.6 * planes, 5.0)
        }
        _ => (lanes, planes / 14.0, 0.6 * planes, 15.0),
    };
    if m.min(k) <= THIN {
        return (m * k) as f64 * (25.0 + n as f64 * if narrow { 0.4 } else { 2.5 });
    }
    let (m, k, n) = (m.next_multiple_of(lanes) as f64, k as f64, n.next_multiple_of(width) as f64);
    200.0 + term * m * k * n + packed * (m * (k + 16.0) + k * n) + written * m * n
}

/// The products of doubles that make one product modulo p.
pub(crate) fn planes(p: u64) -> usize {
    match p.ilog2() {
        ..24 => 1,
        24..32 => 2,
        32..46 => 3,
        _ => 5,
    }
}
