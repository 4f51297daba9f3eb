//! All annihilator algorithms against dense linear algebra.

use anyhow::{Result, ensure};
use recur::ff::SimdLevel;
use recur::{Algorithm, Options, PrimeField, Sampler, Sequence, annihilator_with};
use serde_json::json;
use tests::cases::{self, PRIMES};
use tests::{oracle, with_field};

pub(super) fn check(sampler: &mut Sampler, size: usize) -> Result<()> {
    let levels: Vec<_> = SimdLevel::supported().collect();
    let (prime, level) = (PRIMES[sampler.index(PRIMES.len())], levels[sampler.index(levels.len())]);
    with_field!(prime, level, compare(sampler, size))
}

fn compare<F: PrimeField>(field: F, sampler: &mut Sampler, size: usize) -> Result<()> {
    let sequence = cases::sequence(field, size, sampler);
    let want = oracle::annihilator(&sequence);
    for algorithm in Algorithm::all() {
        let options = Options::default().with_algorithm(algorithm).with_seed(sampler.next_u64());
        let found =
            annihilator_with(&sequence, &options).ok().map(|found| oracle::flatten(found.ideal()));
        ensure!(
            found == want,
            "{algorithm} is wrong at {} on\n{}",
            field.simd_level(),
            to_json(&sequence)
        );
    }
    Ok(())
}

/// The sequence as the program reads it.
fn to_json<F: PrimeField>(sequence: &Sequence<F>) -> serde_json::Value {
    let (field, precision) = (sequence.ring().field(), sequence.ring().precision());
    let element = |coeffs: &[F::Elem]| coeffs.iter().map(|&c| field.to_u64(c)).collect::<Vec<_>>();
    let terms: Vec<Vec<_>> =
        sequence.terms().map(|term| term.chunks(precision).map(element).collect()).collect();
    json!({"prime": field.characteristic(), "precision": precision, "terms": terms})
}
