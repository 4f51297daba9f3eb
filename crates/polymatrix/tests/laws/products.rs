use ff::{Field, Fp32, Fp64, Sampler};
use polymatrix::plumbing::{Method, mul_with};
use polymatrix::{PolyMatrix, PolyMatrixRing};
use proptest::prelude::*;

use crate::oracle;

fn check_methods<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    [m, k, n]: [usize; 3],
    lens: [usize; 2],
) {
    let (a, b) = (
        oracle::matrix(ring, sampler, [m, k, lens[0]]),
        oracle::matrix(ring, sampler, [k, n, lens[1]]),
    );
    let full = oracle::product(ring.field(), &a, &b);
    let [start, end] = [(); 2].map(|()| sampler.index(lens[0] + lens[1] + 2));
    for range in [0..usize::MAX, 0..end, start..usize::MAX, start..end] {
        let window = |i, j| {
            full.entry(i, j).iter().take(range.end).skip(range.start).copied().collect::<Vec<_>>()
        };
        let expected = PolyMatrix::from_fn(m, n, window).unwrap();
        assert_eq!(full.slice(range.clone()), expected);
        assert_eq!(ring.mul_middle(&a, &b, range.clone()), expected);
        let pieces = Method::Pieces(1 + sampler.index(20));
        for method in
            [Method::Entries, Method::Coefficients, Method::Vandermonde, Method::Transform, pieces]
        {
            match mul_with(ring, &a, &b, range.clone(), method) {
                Some(product) => assert_eq!(product, expected, "{method:?}"),
                None => assert!(
                    method == Method::Vandermonde
                        && lens[0] + lens[1] > ring.field().characteristic().min(512) as usize
                ),
            }
        }
    }
}

fn check_dispatch<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    size: usize,
    lens: [usize; 2],
) {
    let [a, b] = lens.map(|len| oracle::matrix(ring, sampler, [size, size, len]));
    let (full, start) = (oracle::product(ring.field(), &a, &b), sampler.index(lens[0] + 1));
    assert_eq!(ring.mul(&a, &b), full);
    assert_eq!(ring.mul_middle(&a, &b, start..start + lens[1]), full.slice(start..start + lens[1]));
}

fn check_linear<F: Field>(ring: &PolyMatrixRing<F>, sampler: &mut Sampler, shape: [usize; 3]) {
    let (field, polys, [m, n, len]) = (ring.field(), ring.poly_ring(), shape);
    let [a, b] = [(); 2].map(|()| oracle::matrix(ring, sampler, shape));
    let (factor, point) = (polys.random(3, sampler), field.random(sampler));
    assert_eq!(
        ring.add(&a, &b),
        PolyMatrix::from_fn(m, n, |i, j| polys.add(a.entry(i, j), b.entry(i, j))).unwrap()
    );
    assert_eq!(ring.sub(&a, &b), ring.add(&ring.neg(&b), &a));
    assert_eq!(
        ring.scale(&a, &factor),
        PolyMatrix::from_fn(m, n, |i, j| polys.mul(a.entry(i, j), &factor)).unwrap()
    );
    assert_eq!(
        ring.eval(&a, point),
        ff::Matrix::from_fn(m, n, |i, j| polys.eval(a.entry(i, j), point)).unwrap()
    );
    assert_eq!(
        PolyMatrix::from_coeffs(m, n, &(0..len + 2).map(|k| a.coeff(k)).collect::<Vec<_>>())
            .unwrap(),
        a
    );
    assert_eq!((a.stack(&b).block(m.., ..), a.augment(&b).block(.., n..)), (b.clone(), b));
}

/// Dense factors, so that the product is a little longer than a transform.
fn check_overhang<F: Field>(field: F, size: usize, lens: [usize; 2]) {
    let (ring, sampler) = (PolyMatrixRing::new(field), &mut Sampler::new(1));
    let [a, b] = lens.map(|len| ring.random(size, size, len, sampler).unwrap());
    let full = oracle::product(field, &a, &b);
    for end in [lens[1], lens[0] + lens[1] - 2, usize::MAX] {
        assert_eq!(mul_with(&ring, &a, &b, 0..end, Method::Transform), Some(full.slice(0..end)));
    }
}

#[test]
fn products_that_wrap_around_a_transform() {
    for (size, lens) in [(2, [65, 65]), (5, [129, 131]), (2, [3, 256]), (18, [257, 257])] {
        check_overhang(Fp32::new(9001).unwrap(), size, lens);
        check_overhang(Fp64::new(u64::MAX - 58).unwrap(), size.min(7), lens);
    }
}

#[test]
fn products_in_several_bands() {
    let (ring, sampler) = (PolyMatrixRing::new(Fp32::new(9001).unwrap()), &mut Sampler::new(2));
    let (a, b) =
        (ring.random(270, 12, 5, sampler).unwrap(), ring.random(12, 190, 6, sampler).unwrap());
    let full = oracle::product(ring.field(), &a, &b);
    for method in [Method::Coefficients, Method::Vandermonde, Method::Transform] {
        assert_eq!(mul_with(&ring, &a, &b, 0..usize::MAX, method).as_ref(), Some(&full));
    }
}

/// Several chunks of entries, odd and even numbers of points, and maps and buffers that are used again.
fn check_points<F: Field>(field: F) {
    let (ring, sampler) = (PolyMatrixRing::new(field), &mut Sampler::new(3));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    for lens in [[40, 57], [3, 2], [41, 40], [40, 57]] {
        let a = ring.random(17, 18, lens[0], sampler).unwrap();
        let b = ring.random(18, 35, lens[1], sampler).unwrap();
        let full = oracle::product(field, &a, &b);
        for range in [0..usize::MAX, 1..60, 39..57, 38..56] {
            let product = || mul_with(&ring, &a, &b, range.clone(), Method::Vandermonde);
            assert_eq!(pool.install(product), Some(full.slice(range)));
        }
    }
}

#[test]
fn products_at_many_points() {
    check_points(Fp32::new(97).unwrap());
    check_points(Fp64::new((1 << 60) - 93).unwrap());
}

proptest! {
    #[test]
    fn every_method(dims in [0..9usize, 0..20, 0..9], lens in [0..40usize, 0..90], swap: bool, seed: u64) {
        in_some_field!(seed, check_methods(dims, if swap { [lens[1], lens[0]] } else { lens }));
    }

    #[test]
    fn structured_factors(size in 8..24usize, lens in [1..50usize, 1..200], seed: u64) {
        in_some_field!(seed, check_dispatch(size, lens));
    }

    #[test]
    fn linear_operations(shape in [0..5usize, 0..5, 0..9], seed: u64) {
        in_some_field!(seed, check_linear(shape));
    }
}
