use ff::{Field, Sampler};
use polymatrix::{Error, Poly, PolyMatrix, PolyMatrixRing};
use proptest::prelude::*;

use crate::oracle;

/// Checks that a fraction in lowest terms solves X·a = b.
fn assert_solves<F: Field>(
    ring: &PolyMatrixRing<F>,
    (numerator, denominator): &(PolyMatrix<F>, Poly<F>),
    a: &PolyMatrix<F>,
    b: &PolyMatrix<F>,
) {
    let polys = ring.poly_ring();
    assert_eq!(oracle::product(ring.field(), numerator, a), oracle::scaled(ring, b, denominator));
    assert_eq!(denominator.last(), Some(&ring.field().one()));
    let common = numerator.entries().fold(denominator.clone(), |gcd, entry| polys.gcd(&gcd, entry));
    assert_eq!(common, polys.one());
}

/// Any rows, or combinations of the rows of a.
fn right_side<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    a: &PolyMatrix<F>,
    count: usize,
) -> PolyMatrix<F> {
    match sampler.below(2) {
        0 => oracle::matrix(ring, sampler, [count, a.cols(), 7]),
        _ => ring.mul(&oracle::matrix(ring, sampler, [count, a.rows(), 4]), a),
    }
}

fn check_system<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    shape: [usize; 3],
    count: usize,
) {
    let a = oracle::factored(ring, sampler, shape);
    let b = right_side(ring, sampler, &a, count);
    let a = ring.mul(&oracle::diagonal(ring, sampler, a.rows()), &a);
    if oracle::rank(ring, &a.stack(&b)) > oracle::rank(ring, &a) {
        return assert_eq!(ring.solve(&a, &b), Err(Error::NoSolution));
    }
    let (solution, profile) = (ring.solve(&a, &b).unwrap(), ring.row_rank_profile(&a).unwrap());
    assert_solves(ring, &solution, &a, &b);
    let mut unused = (0..a.rows()).filter(|row| !profile.contains(row));
    assert!(unused.all(|row| solution.0.block(.., row..=row).is_zero()));
}

fn check_inverse<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    size: usize,
    len: usize,
) {
    let a = oracle::factored(ring, sampler, [size, size, len]);
    let identity = ring.identity(size).unwrap();
    for a in [ring.add(&a, &identity), a] {
        match ring.inv(&a) {
            Ok(inverse) => assert_solves(ring, &inverse, &a, &identity),
            Err(error) => assert!(error == Error::Singular && oracle::rank(ring, &a) < size),
        }
    }
}

fn check_series<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    shape: [usize; 3],
    [count, len]: [usize; 2],
) {
    let a = oracle::factored(ring, sampler, shape);
    let b = right_side(ring, sampler, &a, count);
    // The dimension of the span of the rows modulo x^len.
    let dimension = |a: &PolyMatrix<F>| {
        let toeplitz = ff::Matrix::from_fn(a.rows() * len, a.cols() * len, |i, j| {
            let exponent = (j % len).checked_sub(i % len);
            exponent.and_then(|k| a.entry(i / len, j / len).get(k).copied()).unwrap_or_default()
        });
        ff::MatrixRing::new(ring.field()).rank(&toeplitz.unwrap())
    };
    let result = ring.solve_series_general(&a, &b, len);
    if dimension(&a.stack(&b)) > dimension(&a) {
        return assert_eq!(result, Err(Error::NoSolution));
    }
    let solution = result.unwrap();
    assert!(solution.degree() < Some(len));
    assert_eq!(oracle::product(ring.field(), &solution, &a).slice(0..len), b.slice(0..len));
}

fn check_division<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    shape @ [rows, cols, len]: [usize; 3],
    count: usize,
) {
    let (field, b) = (ring.field(), oracle::factored(ring, sampler, shape));
    let degrees: Vec<_> = (0..cols).map(|j| b.block(.., j..=j).degree().unwrap_or(0)).collect();
    let low = |a: &PolyMatrix<F>| a.transpose().truncate_rows(&degrees).unwrap().transpose();
    let multiple = ring.mul(&oracle::matrix(ring, sampler, [count, rows, 5]), &b);
    let a = ring.add(&multiple, &low(&oracle::matrix(ring, sampler, [count, cols, len])));
    let (quotient, remainder) = ring.div_rem_general(&a, &b).unwrap();
    assert_eq!(ring.add(&oracle::product(field, &quotient, &b), &remainder), a);
    assert_eq!(low(&remainder), remainder);
    if rows == cols && oracle::rank(ring, &b) == rows {
        let mirrored = ring.left_div_rem(&a.transpose(), &b.transpose());
        assert_eq!(mirrored, Ok((quotient.transpose(), remainder.transpose())));
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(160))]

    #[test]
    fn systems(shape in [0..11usize, 0..11, 0..5], count in 0..6usize, seed: u64) {
        in_some_field!(seed, check_system(shape, count));
    }

    #[test]
    fn inverses(size in 0..12usize, len in 0..5usize, seed: u64) {
        in_some_field!(seed, check_inverse(size, len));
    }

    #[test]
    fn general_series(shape in [0..5usize, 0..5, 0..6], sizes in [0..7usize, 0..12], seed: u64) {
        in_some_field!(seed, check_series(shape, sizes));
    }

    #[test]
    fn general_division(shape in [0..5usize, 0..5, 0..6], count in 0..4usize, seed: u64) {
        in_some_field!(seed, check_division(shape, count));
    }
}

#[test]
fn the_halves_of_a_large_inverse_run_side_by_side() {
    let ring = PolyMatrixRing::new(ff::Fp32::new(9001).unwrap());
    let a = ring.random(6, 6, 120, &mut Sampler::new(1)).unwrap();
    assert_solves(&ring, &ring.inv(&a).unwrap(), &a, &ring.identity(6).unwrap());
}
