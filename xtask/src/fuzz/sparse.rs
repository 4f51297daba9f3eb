//! Minimal and characteristic polynomials, determinants, ranks, kernels and systems against dense linear algebra.

use anyhow::{Result, anyhow};
use recur::ff::SimdLevel;
use recur::{PrimeField, Sampler, TruncRing};
use serde_json::json;
use tests::cases::PRIMES;
use tests::matrices::{self, KINDS};
use tests::{linear, with_field};

pub(super) fn check(sampler: &mut Sampler, size: usize) -> Result<()> {
    let levels: Vec<_> = SimdLevel::supported().collect();
    let (prime, level) = (PRIMES[sampler.index(PRIMES.len())], levels[sampler.index(levels.len())]);
    with_field!(prime, level, compare(sampler, size))
}

fn compare<F: PrimeField>(field: F, sampler: &mut Sampler, size: usize) -> Result<()> {
    let (matrix, outcome);
    if sampler.below(2) == 0 {
        let ring = TruncRing::new(field, 1 + sampler.index(size.div_ceil(2)))?;
        let (kind, size) = (KINDS[sampler.index(KINDS.len())], sampler.index(2 * size + 1));
        matrix = matrices::structured(&ring, kind, size, sampler);
        outcome = matrices::compare(&matrix, sampler);
    } else {
        let kind = linear::KINDS[sampler.index(linear::KINDS.len())];
        let shape = [(); 2].map(|()| sampler.index(10 * size + 1));
        matrix = linear::structured(field, kind, shape, sampler);
        outcome = linear::compare(&matrix, sampler);
    }
    outcome.map_err(|function| {
        let integers =
            |entry: &[F::Elem]| entry.iter().map(|&c| field.to_u64(c)).collect::<Vec<_>>();
        let entries: Vec<_> =
            matrix.entries().map(|(i, j, entry)| (i, j, integers(entry))).collect();
        let (prime, precision) = (field.characteristic(), matrix.ring().precision());
        let (rows, columns) = (matrix.rows(), matrix.cols());
        let case = json!({
            "prime": prime, "precision": precision, "rows": rows, "columns": columns, "entries": entries
        });
        anyhow!("{function} is wrong at {} on\n{case}", field.simd_level())
    })
}
