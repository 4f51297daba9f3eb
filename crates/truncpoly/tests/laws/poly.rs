//! Products, division, gcds and minimal polynomials against their definitions.

use proptest::prelude::*;
use truncpoly::ff::{Field, Fp32, Fp64, PrimeField, Sampler, SimdLevel};
use truncpoly::{Error, MulAlgorithm, Poly, PolyRing, TruncRing};

use crate::common::prime;

fn length() -> impl Strategy<Value = usize> {
    prop_oneof![
        0..6usize,
        0..70usize,
        0..600usize,
        (5..10u32, 0..4usize).prop_map(|(k, e)| (1 << k) + e - 1)
    ]
}

fn naive<F: Field>(field: F, a: &[F::Elem], b: &[F::Elem]) -> Poly<F> {
    let mut out = vec![field.zero(); a.len() + b.len()];
    for (i, &a) in a.iter().enumerate() {
        for (j, &b) in b.iter().enumerate() {
            out[i + j] = field.add(out[i + j], field.mul(a, b));
        }
    }
    Poly::new(out)
}

/// Random coefficients, dense or mostly zero.
fn draw<F: Field>(field: F, len: usize, sampler: &mut Sampler) -> Vec<F::Elem> {
    let sparsity = [1, 1, 40][sampler.index(3)];
    (0..len)
        .map(|_| if sampler.below(sparsity) == 0 { field.random(sampler) } else { field.zero() })
        .collect()
}

fn products<F: Field>(ring: &PolyRing<F>, lens: [usize; 2], seed: u64) {
    let (field, sampler) = (ring.field(), &mut Sampler::new(seed));
    let [a, b] = lens.map(|len| draw(field, len, sampler));
    let full = naive(field, &a, &b);
    let [start, end] = [(); 2].map(|()| sampler.index(lens[0] + lens[1] + 3));
    let prepared = ring.prepare(&a, lens[1] + sampler.index(3).saturating_sub(1));
    for range in [0..usize::MAX, 0..end, start..end, start..usize::MAX] {
        let want = Poly::new(full.iter().take(range.end).skip(range.start).copied().collect());
        use MulAlgorithm::{Auto, Karatsuba, Schoolbook, Transform};
        for algorithm in [Auto, Schoolbook, Karatsuba, Transform] {
            assert_eq!(
                ring.mul_with(&a, &b, range.clone(), algorithm),
                want,
                "{algorithm:?} {range:?}"
            );
        }
        assert_eq!(prepared.mul_middle(&b, range), want);
    }
}

fn division<F: Field>(ring: &PolyRing<F>, lens: [usize; 2], seed: u64) {
    let (field, sampler) = (ring.field(), &mut Sampler::new(seed));
    let [a, b] = lens.map(|len| Poly::<F>::new(draw(field, len, sampler)));
    match ring.div_rem(&a, &b) {
        Ok((quotient, rest)) => {
            assert!(rest.len() < b.len());
            assert_eq!(ring.add(&naive(field, &quotient, &b), &rest), a);
        }
        Err(error) => assert!(b.is_zero() && error == Error::DivisionByZero),
    }
    let series = TruncRing::from_poly_ring(ring.clone(), lens[0] + 1).unwrap();
    match series.inv(&b) {
        Ok(inverse) => assert_eq!(series.reduce(&naive(field, &inverse, &b)), series.one()),
        Err(error) => assert!(field.is_zero(b.coeff(0)) && error == Error::NotInvertible),
    }
    for dividend in [series.mul(&a, &b), a] {
        match series.div_exact(&dividend, &b) {
            Ok(quotient) => {
                assert!(quotient.len() + series.valuation(&b) <= series.precision());
                assert_eq!(series.mul(&quotient, &b), dividend);
            }
            Err(_) => assert!(series.valuation(&dividend) < series.valuation(&b)),
        }
    }
    assert_eq!(series.pow(&b, 3), series.mul(&b, &series.mul(&b, &b)));
}

fn euclid<F: Field>(ring: &PolyRing<F>, lens: [usize; 3], seed: u64) {
    let (field, sampler) = (ring.field(), &mut Sampler::new(seed));
    let common = draw(field, lens[2] / 4 + 1, sampler);
    let [a, b] = [lens[0], lens[1]].map(|len| ring.mul(&draw(field, len, sampler), &common));
    let combine = |s: &Poly<F>, t: &Poly<F>| ring.add(&ring.mul(s, &a), &ring.mul(t, &b));
    let mut pair = [a.clone(), b.clone()];
    for bound in [sampler.index(a.len() + 2), 0] {
        while pair[1].len() > bound {
            pair = [pair[1].clone(), ring.div_rem(&pair[0], &pair[1]).unwrap().1];
        }
        let half = ring.half_gcd(&a, &b, bound);
        assert_eq!(half.remainders, pair);
        assert_eq!(half.matrix.map(|[s, t]| combine(&s, &t)), pair);
    }
    let bezout = ring.xgcd(&a, &b);
    assert_eq!(bezout.gcd, ring.monic(&pair[0]));
    assert_eq!(combine(&bezout.s, &bezout.t), bezout.gcd);
}

/// The linear complexity, from the degrees of Euclid's remainders by plain division.
fn complexity<F: Field>(ring: &PolyRing<F>, terms: &[F::Elem]) -> usize {
    let mut upper = ring.poly((0..=terms.len()).map(|k| k == terms.len()));
    let mut lower = Poly::new(terms.iter().rev().copied().collect());
    while lower.len() + upper.len() > terms.len() + 1 {
        (lower, upper) = (ring.div_rem(&upper, &lower).unwrap().1, lower);
    }
    terms.len() + 1 - upper.len()
}

fn minimal<F: Field>(ring: &PolyRing<F>, count: usize, order: usize, seed: u64) {
    let (field, sampler) = (ring.field(), &mut Sampler::new(seed));
    let (mut terms, rule) = (draw(field, order, sampler), draw(field, order, sampler));
    (0..count).for_each(|k| terms.push(field.dot(&rule, &terms[k..])));
    terms.truncate(count);
    if let Some(last) = terms.last_mut().filter(|_| seed.is_multiple_of(3)) {
        *last = field.random(sampler);
    }
    let found = ring.convergent(&terms);
    let degree = found.last.degree().unwrap();
    assert_eq!((degree, found.last[degree]), (complexity(ring, &terms), field.one()));
    assert!(terms.windows(degree + 1).all(|window| field.is_zero(field.dot(window, &found.last))));
    for k in 0..degree {
        let value = field.dot(&found.previous, &terms[k..][..found.previous.len()]);
        assert_eq!(value, field.elem(k + 1 == degree));
    }
}

/// Constant operands at the largest stored size, whose product is known in closed form.
fn extreme<F: PrimeField>(ring: &PolyRing<F>, len: usize) {
    let (field, p) = (ring.field(), ring.field().characteristic());
    let radix = field.inv(field.pow(field.elem(2), 8 * size_of::<F::Elem>() as u64));
    let stored = if p < 1 << 49 { p / 2 } else { p - 1 };
    let c = field.mul(field.elem(stored), radix.unwrap_or(field.one()));
    let want = (0..2 * len - 1)
        .map(|k| field.mul(field.mul(c, c), field.elem((k + 1).min(2 * len - 1 - k) as u64)));
    assert!(
        ring.mul(&vec![c; len], &vec![c; len]) == Poly::new(want.collect()),
        "p = {p}, length {len}"
    );
}

/// A long random product, checked at random points of a field large enough to tell.
fn long<F: Field>(ring: &PolyRing<F>, lens: [usize; 2]) {
    let (field, sampler) = (ring.field(), &mut Sampler::new(5));
    let [a, b] = lens.map(|len| ring.random(len, sampler));
    let product = ring.mul(&a, &b);
    for point in field.random_vec(2, sampler) {
        assert_eq!(
            ring.eval(&product, point),
            field.mul(ring.eval(&a, point), ring.eval(&b, point))
        );
    }
}

#[test]
fn products_that_nearly_fill_a_transform() {
    let lens = [
        [56, 57],
        [57, 57],
        [64, 65],
        [65, 65],
        [44, 85],
        [43, 86],
        [1024, 1025],
        [2048, 2048],
        [2048, 2049],
    ];
    for p in [2, 65537, 998_244_353, 1_073_479_681, u64::MAX - 58] {
        for (lens, seed) in lens.into_iter().zip(0..) {
            on_all_fields!(p, products(lens, seed));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(160))]

    #[test]
    fn every_product_matches_the_definition(p in prime(), a in length(), b in length(), seed: u64) {
        on_all_fields!(p, products([a, b], seed));
    }

    #[test]
    fn divisions_invert_products(p in prime(), a in length(), b in length(), seed: u64) {
        on_all_fields!(p, division([a, b], seed));
    }

    #[test]
    fn half_gcd_matches_euclid(p in prime(), a in length(), b in length(), c in length(), seed: u64) {
        on_all_fields!(p, euclid([a, b, c], seed));
    }

    #[test]
    fn berlekamp_massey_is_minimal(
        p in prime(),
        count in prop_oneof![length(), 895..905usize, 1200..1700usize],
        order in prop_oneof![length(), 700..900usize],
        seed: u64,
    ) {
        on_all_fields!(p, minimal(count, order, seed));
    }
}

#[test]
fn the_largest_coefficients_are_exact_where_the_engine_changes() {
    for len in (6..15).flat_map(|k| [1 << k, 3 << (k - 1)]) {
        for p in
            [32749, 65521, 131_071, 262_139, 524_287, 1_048_573, (1 << 43) - 57, (1 << 49) + 69]
        {
            on_all_fields!(p, extreme(len));
        }
    }
    for p in [998_244_353, 1_073_479_681, (1 << 48) - 59, (1 << 49) - 81] {
        for len in [100, 1000, 20_000] {
            on_all_fields!(p, extreme(len));
        }
    }
    on_all_fields!(9001, extreme(390_000));
    on_all_fields!(u64::MAX - 58, extreme(1 << 17));
    on_all_fields!(u64::MAX - 58, extreme(3 << 16));
}

#[test]
fn long_products_agree_with_evaluation() {
    for p in [9001, 998_244_353, 0x1_fffe_0000_0001, u64::MAX - 58] {
        for lens in [[20_000, 25_000], [32_769, 32_770], [300, 90_000]] {
            on_all_fields!(p, long(lens));
        }
    }
}

#[test]
fn bad_precisions_are_refused() {
    for precision in [0, usize::MAX] {
        let result = TruncRing::new(Fp32::new(2).unwrap(), precision);
        assert!(matches!(result, Err(Error::Precision { .. })));
    }
}
