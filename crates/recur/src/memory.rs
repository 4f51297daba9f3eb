//! How much memory each algorithm expects to need.

use ff::Field;

use crate::factors::Factors;
use crate::{Algorithm, Error, Sequence};

/// Refuses an algorithm whose need is past the limit, and names one that fits.
pub(crate) fn check<F: Field>(
    sequence: &Sequence<F>,
    algorithm: Algorithm,
    limit: Option<u64>,
) -> Result<(), Error> {
    let needed = need(sequence, algorithm);
    match limit {
        Some(limit) if needed > limit => {
            let alternative =
                Algorithm::all().skip(1).find(|&other| need(sequence, other) <= limit);
            Err(Error::MemoryLimit { algorithm, needed, limit, alternative })
        }
        _ => Ok(()),
    }
}

/// Refuses to reduce a basis if that would pass the limit. Its size is not known before it is found.
pub(crate) fn check_reduction<F: Field>(
    sequence: &Sequence<F>,
    factors: &Factors<F>,
    algorithm: Algorithm,
    limit: Option<u64>,
) -> Result<(), Error> {
    // The factors, their copies and the quotients; then the elements at the full precision.
    let earlier = factors.iter().rev().skip(1);
    let coeffs: usize = earlier
        .map(|factor| factor.len() * (3 * factor.width() + sequence.ring().precision()))
        .sum();
    let needed =
        need(sequence, Algorithm::ContinuedFraction) + (coeffs * size_of::<F::Elem>()) as u64;
    match limit {
        Some(limit) if needed > limit => {
            Err(Error::MemoryLimit { algorithm, needed, limit, alternative: None })
        }
        _ => Ok(()),
    }
}

/// The peak in bytes, for an order of half the number of terms and a basis of a few elements.
///
/// The factors are rounded up from measured peaks, and `tests/tests/memory.rs` holds them to those.
fn need<F: Field>(sequence: &Sequence<F>, algorithm: Algorithm) -> u64 {
    let [terms, n, d] = [sequence.len().max(1), sequence.components(), sequence.ring().precision()]
        .map(|size| size as f64);
    let (order, word) = (terms / 2.0 + 1.0, size_of::<F::Elem>() as f64);
    // A transform holds two doubles for each coefficient and each prime that it needs.
    let bits = 2.0 * (sequence.ring().field().characteristic() as f64).log2()
        + (terms * d).max(1.0).log2();
    let transformed = 16.0 * ((bits + 2.0) / 48.0).ceil().max(1.0);
    // Tables of roots and kept buffers grow with the transforms, up to a few megabytes.
    let tables = (terms * d * transformed * 16.0).min(1e5 * transformed);
    let linear = tables + (terms + 4.0) * d * (4.0 * transformed + (4.0 + 4.0 * n) * word);
    let square = order * order * d * word;
    // Each entry of a polynomial matrix has a place of two words, whatever its length.
    let places = order * order * 16.0;
    let extra = match algorithm {
        Algorithm::Auto | Algorithm::ContinuedFraction => 0.0,
        Algorithm::Kurakin => square / 2.0 + 2.0 * order * d * d * word,
        Algorithm::LazyKurakin => square / 2.0,
        Algorithm::PmBasis => square * (3.0 + 3.0 * n) + places * (3.0 + 2.0 * n),
        Algorithm::HankelPmBasis => square * 6.0 + places * 5.0,
        // Its bases have about n + 2t rows, and t is not known yet.
        Algorithm::Pade => {
            ((n + 1.0).powi(2) + 12.0 + 3.0 * d.min(order).min(24.0) * n.min(4.0))
                * terms
                * d
                * (transformed + 3.0 * word)
        }
    };
    (linear + extra) as u64
}
