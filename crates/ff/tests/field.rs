//! Field operations and vector kernels against 128-bit integer arithmetic.

use ff::{Field, FieldError, Fp32, Fp64, PrimeField, Sampler, SimdLevel, is_prime};
use proptest::prelude::*;

const PRIMES: [u64; 13] = [
    2,
    3,
    9001,
    16381,
    16411,
    65537,
    998_244_353,
    (1 << 31) - 1,
    (1 << 32) - 5,
    (1 << 60) - 93,
    (1 << 63) - 25,
    0xffff_ffff_0000_0001,
    u64::MAX - 58,
];

fn times(a: u64, b: u64, p: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(p)) as u64
}

fn plus(a: u64, b: u64, p: u64) -> u64 {
    ((u128::from(a) + u128::from(b)) % u128::from(p)) as u64
}

/// Random values, the edge values, or the one whose stored word is largest.
fn values<F: PrimeField>(field: F, len: usize, kind: u64, sampler: &mut Sampler) -> Vec<u64> {
    let p = field.characteristic();
    let radix = field.pow(field.elem(2), 8 * size_of::<F::Elem>() as u64);
    let largest = field.inv(radix).map_or(1, |inverse| field.to_u64(field.neg(inverse)));
    let draw = |_| match kind {
        0 => largest,
        1 => [0, 1, p - 1, p / 2][sampler.index(4)],
        _ => sampler.below(p),
    };
    (0..len).map(draw).collect()
}

fn check<F: PrimeField>(field: F, len: usize, seed: u64) {
    let (p, sampler) = (field.characteristic(), &mut Sampler::new(seed));
    let (a, b) = (values(field, len, seed % 4, sampler), values(field, len, seed % 4, sampler));
    let c = values(field, 1, seed % 4, sampler)[0];
    let (x, y) = (field.elems(a.clone()), field.elems(b.clone()));
    let ints = |elems: &[F::Elem]| elems.iter().map(|&e| field.to_u64(e)).collect::<Vec<_>>();
    let same = |kernel: &dyn Fn(&mut [F::Elem]), oracle: &dyn Fn(u64, u64) -> u64| {
        let mut out = x.clone();
        kernel(&mut out);
        assert_eq!(out, field.elems(a.iter().zip(&b).map(|(&a, &b)| oracle(a, b))));
    };
    assert_eq!(ints(&x), a);
    same(&|out| field.add_assign(out, &y), &|a, b| plus(a, b, p));
    same(&|out| field.sub_assign(out, &y), &|a, b| plus(a, p - b, p));
    same(&|out| field.mul_assign(out, &y), &|a, b| times(a, b, p));
    same(&|out| field.negate(out), &|a, _| (p - a) % p);
    same(&|out| field.scale(out, field.elem(c)), &|a, _| times(a, c, p));
    same(&|out| field.axpy(out, field.elem(c), &y), &|a, b| plus(a, times(b, c, p), p));
    let dot = a.iter().zip(&b).fold(0, |sum, (&a, &b)| plus(sum, times(a, b, p), p));
    assert_eq!(field.dot(&x, &y), field.elem(dot));

    let mut inverses = x.clone();
    field.batch_inv(&mut inverses);
    for ((&a, &x), inverse) in a.iter().zip(&x).zip(inverses) {
        assert_eq!(times(a, field.to_u64(inverse), p), u64::from(a != 0));
        assert_eq!(field.inv(x), (a != 0).then_some(inverse));
        assert_eq!(field.to_u64(field.pow(x, 3)), times(a, times(a, a, p), p));
        assert_eq!(field.elem(field.to_i64(x)), x);
        assert!(field.to_i64(x).unsigned_abs() <= p / 2);
    }

    for (stride, width) in [(1, 19), (3, 3), (70, 67), (0, 5)] {
        let source = values(field, len * stride + width, seed % 4, sampler);
        let mut out = field.elems(vec![c; width]);
        field.add_combination(&mut out, &x, &field.elems(source.clone()), stride);
        let entry =
            |k| (0..len).fold(c, |sum, i| plus(sum, times(a[i], source[i * stride + k], p), p));
        assert_eq!(out, field.elems((0..width).map(entry)));
    }
}

proptest! {
    #[test]
    fn kernels_match_integer_arithmetic(p in prop::sample::select(&PRIMES), len in 0..200usize, seed: u64) {
        for level in SimdLevel::supported() {
            let wide = Fp64::new(p).unwrap().with_simd_level(level);
            assert_eq!(wide.simd_level(), level);
            check(wide, len, seed);
            if let Ok(narrow) = Fp32::new(p) {
                check(narrow.with_simd_level(level), len, seed);
            }
        }
    }

    #[test]
    fn integers_of_any_size_reduce(p in prop::sample::select(&PRIMES), value: i128) {
        let field = Fp64::new(p).unwrap();
        prop_assert_eq!(i128::from(field.to_u64(field.elem(value))), value.rem_euclid(p.into()));
        let sizes: &[u128] = &[value as u128, u128::MAX];
        prop_assert_eq!(field.elems(sizes), field.elems(sizes.iter().map(|size| size % u128::from(p))));
    }
}

#[test]
fn primality_matches_trial_division_and_known_pseudoprimes() {
    for n in 0..20_000u64 {
        assert_eq!(is_prime(n), n > 1 && (2..=n.isqrt()).all(|k| n % k != 0), "{n}");
    }
    for n in [3_215_031_751, 341_550_071_728_321, 3_825_123_056_546_413_051, u64::MAX] {
        assert!(matches!(Fp64::new(n), Err(FieldError::NotPrime { modulus, .. }) if modulus == n));
    }
    assert!(matches!(Fp32::new((1 << 32) - 5), Err(FieldError::TooLarge { .. })));
}

#[test]
fn roots_of_unity_have_exactly_their_order() {
    let field = Fp32::new(9001).unwrap();
    for order in 0..=9001 {
        let found = field
            .root_of_unity(order)
            .map(|root| (1..).find(|&k| field.pow(root, k) == field.one()).unwrap());
        assert_eq!(found, (order > 0 && 9000 % order == 0).then_some(order));
    }
    let field = Fp64::new(u64::MAX - 58).unwrap();
    let generator = field.root_of_unity(u64::MAX - 59).unwrap();
    for factor in [2, 11, 137, 547, 5_594_472_617_641] {
        assert_eq!((u64::MAX - 59) % factor, 0);
        assert_ne!(field.pow(generator, (u64::MAX - 59) / factor), field.one());
    }
    let two = Fp32::new(2).unwrap();
    assert_eq!(two.root_of_unity(1), Some(two.one()));
}

#[test]
fn sampling_is_seeded_and_reaches_every_element() {
    let field = Fp32::new(7).unwrap();
    let draws = field.random_vec(700, &mut Sampler::new(1));
    assert_eq!(draws, field.random_vec(700, &mut Sampler::new(1)));
    assert_ne!(draws, field.random_vec(700, &mut Sampler::new(2)));
    for value in 0..7 {
        assert!((60..140).contains(&draws.iter().filter(|&&e| e == field.elem(value)).count()));
    }
}
