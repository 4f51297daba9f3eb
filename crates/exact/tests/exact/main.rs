//! Inputs whose answers are known by construction, and are too large for the fuzzer's oracle.

mod arithmetic;
mod matrices;
mod sequences;

use exact::RBig;
use exact::recur::Sampler;

/// A positive integer of about so many words.
fn long(words: usize, sampler: &mut Sampler) -> RBig {
    (0..words).fold(RBig::ONE, |sum, _| sum * RBig::from(u64::MAX) + RBig::from(sampler.next_u64()))
}

/// A multiple of the first fifty or so primes that the driver takes.
fn unlucky() -> RBig {
    let primes = (512..1024u64).map(|c| (c << 20) + 1).filter(|&p| exact::recur::ff::is_prime(p));
    primes.fold(RBig::ONE, |product, prime| product * RBig::from(prime))
}
