//! Every method of multiplication at every SIMD level, and normal forms, against their definitions.

use anyhow::{Result, ensure};
use recur::ff::{SimdLevel, is_prime};
use recur::truncpoly::{MulAlgorithm, Poly, PolyRing};
use recur::{BiRing, Ideal, PrimeField, Sampler};
use tests::{cases, oracle, with_field};

/// A prime of any size, often next to a power of two or with many roots of unity.
fn prime(sampler: &mut Sampler) -> u64 {
    let top = u64::MAX >> sampler.index(63);
    let (start, step) = match sampler.index(3) {
        0 => (top, 1),
        1 if top > 1 << 16 => ((sampler.below(top) | top >> 1) >> 10 << 10 | 1, 1 << 10),
        _ => (sampler.below(top), 1),
    };
    (2..=start).rev().step_by(step).find(|&n| is_prime(n)).unwrap_or(2)
}

pub(super) fn products(sampler: &mut Sampler, size: usize) -> Result<()> {
    let prime = prime(sampler);
    SimdLevel::supported()
        .try_for_each(|level| with_field!(prime, level, multiply(&mut sampler.clone(), size)))
}

fn multiply<F: PrimeField>(field: F, sampler: &mut Sampler, size: usize) -> Result<()> {
    let place = format!("{field:?} at {}", field.simd_level());
    let ring = PolyRing::new(field);
    let [a, b] = [(); 2].map(|()| cases::coeffs(field, sampler.index(4 * size * size), sampler));
    let show = |coeffs: &[F::Elem]| coeffs.iter().map(|&c| field.to_u64(c)).collect::<Vec<_>>();
    let len = a.len() + b.len();
    let full = oracle::product(field, 1, &a, &b, len);
    let [start, cut] = [(); 2].map(|()| sampler.index(len / 2 + 1) * sampler.index(2));
    let want = Poly::new(full[start..len - cut].to_vec());
    use MulAlgorithm::{Auto, Karatsuba, Schoolbook, Transform};
    let found = [Auto, Schoolbook, Karatsuba, Transform]
        .map(|how| ring.mul_with(&a, &b, start..len - cut, how));
    let prepared = ring.prepare(&a, b.len()).mul_middle(&b, start..len - cut);
    let right = found.iter().chain([&prepared]).all(|product| *product == want);
    ensure!(
        right,
        "{place}: wrong coefficients {start}..{} of {:?} times {:?}",
        len - cut,
        show(&a),
        show(&b)
    );

    let ring = BiRing::new(field, 1 + sampler.index(size))?;
    let [a, b] = [size, 6 * size].map(|bound| cases::poly(&ring, sampler.index(bound), sampler));
    let [start, end] = [0, 1].map(|upper| upper * 3 * size + sampler.index(3 * size));
    let want = oracle::product(field, ring.precision(), a.as_flat(), b.as_flat(), end)
        .split_off(start * ring.precision());
    let right = ring.mul_middle(&a, &b, start..end) == ring.poly_from_flat(want)?;
    ensure!(
        right,
        "{place}: wrong rows {start}..{end} of ({})*({}) mod x^{}",
        ring.display(&a),
        ring.display(&b),
        ring.precision()
    );
    Ok(())
}

pub(super) fn ideals(sampler: &mut Sampler, size: usize) -> Result<()> {
    let prime = cases::PRIMES[sampler.index(cases::PRIMES.len())];
    with_field!(prime, SimdLevel::Avx512, combine(sampler, size.min(8)))
}

fn combine<F: PrimeField>(field: F, sampler: &mut Sampler, size: usize) -> Result<()> {
    let ring = &BiRing::new(field, 1 + sampler.index(size))?;
    let first = Ideal::random(ring, &cases::staircase(ring.precision(), size, sampler), sampler);
    let generators: Vec<_> =
        (0..sampler.index(3)).map(|_| cases::poly(ring, size, sampler)).collect();
    let second = Ideal::from_generators(ring, &generators);
    let case = format!("{first} and {second} over {field:?} mod x^{}", ring.precision());
    for ideal in [&first, &second] {
        ensure!(
            Ideal::from_generators(ring, &cases::scrambled(ideal, sampler)) == *ideal,
            "wrong basis for {case}"
        );
    }
    ensure!(generators.iter().all(|poly| second.contains(poly)), "wrong normal form for {case}");
    let common = oracle::intersection(ring, [&first, &second]);
    ensure!(
        oracle::flatten(&first.intersection(&second)) == common,
        "wrong intersection of {case}"
    );
    Ok(())
}
