//! Bounds on the integers in a product, and the transforms that get them right.

use super::tables::{FLOAT_LIMIT, Prime};

/// How large the integers in a sum of products can be, for factors with coefficients of size 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    /// The most terms in one coefficient.
    terms: f64,
    /// The square of the sum of ‖a‖·‖b‖.
    norms: f64,
    summands: f64,
}

impl Load {
    /// A sum of at most `summands` products, whose factors have at most `left` and `right` nonzero
    /// coefficients.
    pub(crate) fn new(left: usize, right: usize, summands: usize) -> Self {
        let (terms, norms) = (left.min(right) as f64, left as f64 * right as f64);
        Self { terms, norms, summands: 1.0 }.times(summands)
    }

    /// The load of `count` such sums together.
    pub(crate) fn times(self, count: usize) -> Self {
        let count = count as f64;
        Self {
            terms: self.terms * count,
            norms: self.norms * count * count,
            summands: self.summands * count,
        }
    }

    /// A load that covers both.
    pub(crate) fn max(self, other: Self) -> Self {
        let (terms, norms) = (self.terms.max(other.terms), self.norms.max(other.norms));
        Self { terms, norms, summands: self.summands.max(other.summands) }
    }

    pub(crate) fn is_within(self, limit: Self) -> bool {
        self.terms <= limit.terms && self.norms <= limit.norms && self.summands <= limit.summands
    }

    /// Whether the complex FFT of length `len` rounds every coefficient correctly.
    ///
    /// The error is at most ε·‖a‖·‖b‖ times the relative errors of three transforms and the
    /// pointwise sum, with ε = 2^−53 (Percival's bound). A level adds at most 7.5ε: 2.6ε from its
    /// root, and the rest from rounding without fused operations. Computed roots, the radix-3 pass
    /// and scaling add less than 40ε to a transform.
    pub(super) fn fits_complex(self, p: u64, len: usize) -> bool {
        let growth = 3.0 * (7.5 * f64::from(len.ilog2()) + 40.0) + 3.0 * self.summands;
        let error = ((p / 2) as f64).powi(2) * growth / 2f64.powi(53);
        error * error * self.norms <= 0.24
    }

    /// How many fixed primes determine every coefficient. A signed residue is known to size 0.65q
    /// only, so the true size has to stay below 0.35 times the modulus.
    pub(super) fn primes_needed(self, p: u64, primes: &[Prime]) -> usize {
        let largest = (if p < FLOAT_LIMIT { p / 2 } else { p }) as f64;
        let mut size = largest * largest * self.terms / 0.34;
        let short = primes.iter().take_while(|q| {
            size *= q.reciprocal;
            size > 1.0
        });
        (short.count() + 1).min(primes.len())
    }
}
