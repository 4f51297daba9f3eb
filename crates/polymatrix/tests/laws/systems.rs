use ff::{Field, Sampler};
use polymatrix::{Error, PolyMatrix, PolyMatrixRing};
use proptest::prelude::*;

use crate::oracle;

fn check_determinant<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    size: usize,
    len: usize,
) {
    let [a, b] = [(); 2].map(|()| oracle::matrix(ring, sampler, [size, size, len]));
    for a in [ring.add(&a, &b), ring.add(&b, &ring.identity(size).unwrap()), a] {
        assert_eq!(ring.determinant(&a), Ok(oracle::eliminate(ring, &a).1));
    }
}

fn check_series<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    [rows, size, len]: [usize; 3],
    order: usize,
) {
    let a =
        ring.add(&oracle::matrix(ring, sampler, [size, size, len]), &ring.identity(size).unwrap());
    let b = oracle::matrix(ring, sampler, [rows, size, order + 3]);
    let (inverse, solution) = (ring.inv_series(&a, order), ring.solve_series(&a, &b, order));
    if oracle::eliminate(ring, &a.slice(0..1)).0 < size {
        return assert_eq!(
            (inverse, solution),
            (Err(Error::NotInvertible), Err(Error::NotInvertible))
        );
    }
    for (x, expected) in [(inverse.unwrap(), ring.identity(size).unwrap()), (solution.unwrap(), b)]
    {
        assert!(x.degree() < Some(order));
        assert_eq!(oracle::product(ring.field(), &x, &a).slice(0..order), expected.slice(0..order));
    }
}

fn check_division<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    [rows, size, len]: [usize; 3],
    long: usize,
) {
    let (a, b) = (
        oracle::matrix(ring, sampler, [rows, size, long]),
        oracle::matrix(ring, sampler, [size, size, len]),
    );
    let b = if sampler.below(2) == 0 {
        b
    } else {
        ring.mul(&b, &oracle::unimodular(ring, sampler, size))
    };
    let Some(degree) = oracle::eliminate(ring, &b).1.degree() else {
        return assert_eq!(ring.div_rem(&a, &b), Err(Error::Singular));
    };
    let (quotient, remainder) = ring.div_rem(&a, &b).unwrap();
    assert_eq!(ring.add(&oracle::product(ring.field(), &quotient, &b), &remainder), a);
    // By Cramer's rule, these determinants are the numerators of remainder·b⁻¹.
    for (row, replaced) in (0..rows).flat_map(|row| (0..size).map(move |i| (row, i))) {
        let entry = |i, j| if i == replaced { remainder.entry(row, j) } else { b.entry(i, j) };
        assert!(
            oracle::eliminate(ring, &PolyMatrix::from_fn(size, size, entry).unwrap()).1.degree()
                < Some(degree)
        );
    }
}

proptest! {
    #[test]
    fn determinants(size in 0..12usize, len in 0..6usize, seed: u64) {
        in_some_field!(seed, check_determinant(size, len));
    }

    #[test]
    fn series(shape in [0..4usize, 0..7, 0..60], order in 0..150usize, seed: u64) {
        in_some_field!(seed, check_series(shape, order));
    }

    #[test]
    fn division(shape in [0..4usize, 0..5, 1..7], long in 0..80usize, seed: u64) {
        in_some_field!(seed, check_division(shape, long));
    }
}
