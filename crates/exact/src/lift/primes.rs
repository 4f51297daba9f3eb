//! The fixed primes that find an answer, and the random ones that test it.

use ff::{Sampler, is_prime};

/// Every lifting prime has more bits than this, and at most one more.
pub(crate) const PRIME_BITS: usize = 29;

/// There are 50,697,537 primes between 2^30 and 2^31.
const RANDOM_PRIMES: f64 = 5e7;

/// The primes between 2^29 and 2^30, those first that are 1 modulo the highest power of two, as they
/// have the longest transforms.
pub(crate) fn lifting_primes() -> impl Iterator<Item = u64> {
    let with_twos = |twos: usize| {
        let least = 1u64 << (PRIME_BITS - twos);
        (least..2 * least).rev().step_by(2).map(move |odd| (odd << twos) + 1)
    };
    (1..PRIME_BITS).rev().flat_map(with_twos).filter(|&candidate| is_prime(candidate))
}

/// A uniformly random prime between 2^30 and 2^31.
pub(super) fn random_prime(sampler: &mut Sampler) -> u64 {
    loop {
        let candidate = (1 << 30) + sampler.below(1 << 30);
        if is_prime(candidate) {
            return candidate;
        }
    }
}

/// A bound on the chance that a random prime divides a nonzero integer of so many bits. It leaves
/// room for an image that is itself wrong, with a chance of 2^−64.
pub(crate) fn share_of_divisors(bits: f64) -> f64 {
    (bits / 30.0 + 1.0) / RANDOM_PRIMES
}
