//! Thresholds. None of them changes a result.

/// A round of the driver adds this part of the primes that it has: fewer rounds against fewer primes
/// past the last one that was needed.
pub(crate) const ROUND_DIVISOR: usize = 4;

/// A reconstructed number is worth verifying if it is this many bits shorter than the modulus.
pub(crate) const SPARE_BITS: usize = 12;

/// Euclid's algorithm takes single steps when it has fewer bits than this to remove.
pub(crate) const EUCLID_BITS: usize = 48;

/// The first number of points at which `guess` evaluates polynomials.
pub(crate) const FIRST_POINTS: usize = 8;

/// Polynomials are evaluated by a matrix product with this many points at a time.
pub(crate) const POINTS_PER_PRODUCT: usize = 256;

/// Their table of powers holds this many elements, or as many as the terms.
pub(crate) const POWERS: usize = 1 << 22;

/// With more points and coefficients than this, a product tree evaluates faster. Few entries do not
/// repay a table of powers.
pub(crate) fn tree_points(entries: usize) -> usize {
    (64 * entries).min(4096)
}

/// The costs of a product over Z, in products of two words: for a pair of coefficients, for setting up
/// a prime, and for a coefficient in the transforms modulo a prime.
pub(crate) const PAIR_COST: f64 = 40.0;
pub(crate) const PRIME_COST: f64 = 50_000.0;
pub(crate) const CELL_COST: f64 = 25.0;

/// The most root squarings that estimate how fast terms grow.
pub(crate) const GROWTH_STEPS: i32 = 14;
