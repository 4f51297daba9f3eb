//! Evaluation, interpolation, Taylor shifts and resultants against their definitions.

use proptest::prelude::*;
use truncpoly::ff::{Field, Fp32, Fp64, Matrix, MatrixRing, Sampler};
use truncpoly::{Poly, PolyRing};

const PRIMES: [u64; 8] = [2, 3, 17, 97, 9001, 998_244_353, (1 << 60) - 93, u64::MAX - 58];

/// Calls a generic function in a field that the seed picks.
macro_rules! in_some_field {
    ($seed:expr, $check:ident($($arg:expr),*)) => {{
        let sampler = &mut Sampler::new($seed);
        let p = PRIMES[sampler.index(PRIMES.len())];
        match Fp32::new(p).ok().filter(|_| sampler.below(4) > 0) {
            Some(field) => $check(&PolyRing::new(field), sampler, $($arg),*),
            None => $check(&PolyRing::new(Fp64::new(p).unwrap()), sampler, $($arg),*),
        }
    }};
}

fn length() -> impl Strategy<Value = usize> {
    prop_oneof![0..4usize, 15..19usize, 62..68usize, 0..400usize, 510..516usize]
}

fn check_values<F: Field>(ring: &PolyRing<F>, sampler: &mut Sampler, len: usize, count: usize) {
    let (field, a) = (ring.field(), ring.field().random_vec(len, sampler));
    let points = field.random_vec(count, sampler);
    let expected: Vec<_> = points.iter().map(|&point| ring.eval(&a, point)).collect();
    assert_eq!(ring.eval_many(&a, &points), expected);
    let tree = ring.product_tree(&points);
    assert_eq!(tree.eval(&a), expected);
    let times = |product: Poly<F>, &point| ring.mul(&product, &[field.neg(point), field.one()]);
    assert_eq!(*tree.poly(), points.iter().fold(ring.one(), times));
}

fn check_interpolation<F: Field>(ring: &PolyRing<F>, sampler: &mut Sampler, count: usize) {
    let field = ring.field();
    let mut points = field.elems(0..field.characteristic().min(count as u64));
    field.scale(&mut points, field.random_nonzero(sampler));
    sampler.shuffle(&mut points);
    let a = ring.random(points.len(), sampler);
    let values: Vec<_> = points.iter().map(|&point| ring.eval(&a, point)).collect();
    assert_eq!(ring.interpolate(&points, &values), Ok(a));
}

fn check_shift<F: Field>(ring: &PolyRing<F>, sampler: &mut Sampler, len: usize) {
    let (field, a) = (ring.field(), ring.field().random_vec(len, sampler));
    let line = [field.random(sampler), field.one()];
    let horner = |sum: Poly<F>, &c| ring.add(&ring.mul(&sum, &line), &[c]);
    assert_eq!(ring.taylor_shift(&a, line[0]), a.iter().rev().fold(Poly::zero(), horner));
}

fn check_sylvester<F: Field>(ring: &PolyRing<F>, sampler: &mut Sampler, lens: [usize; 2]) {
    let (field, [a, b]) = (ring.field(), lens.map(|len| ring.random(len, sampler)));
    let expected = a.degree().zip(b.degree()).map_or(field.zero(), |(m, n)| {
        let sylvester = Matrix::from_fn(m + n, m + n, |row, col| {
            let (of, top) = if row < n { (&a, m + row) } else { (&b, row) };
            top.checked_sub(col).map_or(field.zero(), |k| of.coeff(k))
        });
        MatrixRing::new(field).determinant(&sylvester.unwrap())
    });
    assert_eq!(ring.resultant(&a, &b), expected);
}

/// Remainders with large gaps come from a sparse second operand, and from small fields.
fn check_roots<F: Field>(ring: &PolyRing<F>, sampler: &mut Sampler, count: usize, len: usize) {
    let (field, step) = (ring.field(), [1, 1, 300][sampler.index(3)]);
    let mut b = field.random_vec(len, sampler);
    (0..len).filter(|k| k % step > 0).for_each(|k| b[k] = field.zero());
    let mut roots = field.random_vec(count, sampler);
    if sampler.below(4) > 0 {
        roots.retain(|&root| !field.is_zero(ring.eval(&b, root)));
    }
    let expected = roots.iter().fold(field.one(), |c, &root| field.mul(c, ring.eval(&b, root)));
    if !Poly::<F>::new(b.clone()).is_zero() {
        assert_eq!(ring.resultant(ring.product_tree(&roots).poly(), &b), expected);
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(128))]

    #[test]
    fn values(len in length(), count in length(), seed: u64) {
        in_some_field!(seed, check_values(len, count));
    }

    #[test]
    fn interpolation(count in length(), seed: u64) {
        in_some_field!(seed, check_interpolation(count));
    }

    #[test]
    fn shifts(len in length(), seed: u64) {
        in_some_field!(seed, check_shift(len));
    }

    #[test]
    fn resultants_are_determinants(lens in [0..14usize, 0..14], seed: u64) {
        in_some_field!(seed, check_sylvester(lens));
    }

    #[test]
    fn resultants_are_products_over_roots(count in 0..2000usize, len in 1..2000usize, seed: u64) {
        in_some_field!(seed, check_roots(count, len));
    }
}

#[test]
fn many_points_are_shared_among_threads() {
    let ring = PolyRing::new(Fp32::new(9001).unwrap());
    check_interpolation(&ring, &mut Sampler::new(1), 4099);
}

#[test]
fn long_polynomials_are_evaluated_on_a_tree() {
    let (ring, sampler) = (PolyRing::new(Fp64::new(u64::MAX - 58).unwrap()), &mut Sampler::new(1));
    for (len, count) in [(3000, 3001), (20_000, 700)] {
        check_values(&ring, sampler, len, count);
    }
}

/// The gcd takes other steps than the one with cofactors, by halves and then one by one.
fn check_gcd<F: Field>(ring: &PolyRing<F>, sampler: &mut Sampler, lens: [usize; 3]) {
    let [a, b, common] = lens.map(|len| ring.random(len, sampler));
    let (a, b) = (ring.mul(&a, &common), ring.mul(&b, &common));
    let (gcd, bezout) = (ring.gcd(&a, &b), ring.xgcd(&a, &b));
    assert_eq!(gcd, ring.add(&ring.mul(&bezout.s, &a), &ring.mul(&bezout.t, &b)));
    assert!([a, b].iter().all(|of| of.is_zero() || ring.div_rem(of, &gcd).unwrap().1.is_zero()));
}

#[test]
fn long_gcds_divide_and_are_combinations() {
    let shapes = [[0, 0, 1], [0, 9, 5], [3000, 2990, 3], [40, 50, 2500], [4000, 3, 1700], [900; 3]];
    for (seed, lens) in (0..30).zip(shapes.into_iter().cycle()) {
        in_some_field!(seed, check_gcd(lens));
    }
}

#[test]
fn bad_points_are_named() {
    let ring = PolyRing::new(Fp32::new(97).unwrap());
    let points = ring.field().elems([5, 1, 2, 98, 1]);
    let message = |count| ring.interpolate(&points, &points[..count]).unwrap_err().to_string();
    assert_eq!(message(5), "points 1 and 3 are equal");
    assert_eq!(message(4), "there are 4 values for 5 points");
}
