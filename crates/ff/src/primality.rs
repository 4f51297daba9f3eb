//! An exact primality test for 64-bit integers.

use crate::montgomery::Mont64;

/// No composite below 3·10^23 is a strong pseudoprime to all of these bases.
const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];

/// Whether `n` is prime, with certainty (Miller–Rabin with a proven set of bases).
///
/// ```
/// assert!(ff::is_prime(u64::MAX - 58) && !ff::is_prime(561));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn is_prime(n: u64) -> bool {
    if let Some(&factor) = BASES.iter().find(|&&base| n.is_multiple_of(base)) {
        return n == factor;
    }
    if n < 41 * 41 {
        return n > 1;
    }
    let modulus = Mont64::new(n);
    let twos = (n - 1).trailing_zeros();
    let minus_one = modulus.sub(0, modulus.one);
    BASES.iter().all(|&base| {
        let first = modulus.pow(modulus.encode(base), (n - 1) >> twos);
        let squares = std::iter::successors(Some(first), |&x| Some(modulus.mul(x, x)));
        first == modulus.one || squares.take(twos as usize).any(|x| x == minus_one)
    })
}

/// The distinct prime factors of `n ≥ 1`, in no particular order.
pub(crate) fn prime_factors(mut n: u64) -> Vec<u64> {
    let mut factors = Vec::new();
    while n > 1 {
        let mut factor = n;
        while !is_prime(factor) {
            factor = proper_factor(factor);
        }
        while n.is_multiple_of(factor) {
            n /= factor;
        }
        factors.push(factor);
    }
    factors
}

/// A proper factor of a composite: trial division, then Pollard's rho.
fn proper_factor(n: u64) -> u64 {
    if let Some(small) = (2..1000).find(|&k| n.is_multiple_of(k)) {
        return small;
    }
    let modulus = Mont64::new(n);
    let mut offset = 0;
    loop {
        offset += 1;
        let step = |x| modulus.add(modulus.mul(x, x), offset);
        let (mut slow, mut fast, mut common) = (2, 2, 1);
        while common == 1 {
            (slow, fast) = (step(slow), step(step(fast)));
            common = num_integer::gcd(modulus.sub(slow, fast), n);
        }
        if common != n {
            return common;
        }
    }
}
