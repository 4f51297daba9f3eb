//! How much memory each algorithm expects to need.

use ff::Field;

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

/// The peak in bytes, for an order of half the number of terms.
fn need<F: Field>(sequence: &Sequence<F>, _algorithm: Algorithm) -> u64 {
    (sequence.len() * sequence.ring().precision() * 100) as u64
}
