use ff::{Field, Sampler};
use polymatrix::{Form, PolyMatrix, PolyMatrixRing};
use proptest::prelude::*;

use crate::oracle;

fn check_rows<F: Field>(ring: &PolyMatrixRing<F>, sampler: &mut Sampler, shape: [usize; 3]) {
    let (a, count) = (oracle::matrix(ring, sampler, shape), [1, shape[0]][sampler.index(2)]);
    let sizes: Vec<_> = (0..count).map(|_| sampler.index(12)).collect();
    let signed: Vec<_> = sizes.iter().map(|&size| size as i64 - 6).collect();
    // The matrix with the coefficient `source(its size, its degree, k)` of each entry at x^k.
    let moved = |source: fn(i64, i64, i64) -> i64| {
        PolyMatrix::from_fn(a.rows(), a.cols(), |i, j| {
            let (entry, size) = (a.entry(i, j), sizes[i % count] as i64);
            let at = |k| usize::try_from(source(size, entry.len() as i64 - 1, k)).ok();
            (0..20)
                .map(|k| at(k).and_then(|k| entry.get(k).copied()).unwrap_or_default())
                .collect::<Vec<_>>()
        })
    };
    assert_eq!(a.truncate_rows(&sizes), moved(|size, _, k| if k < size { k } else { -1 }));
    assert_eq!(a.shift_rows(&signed), moved(|size, _, k| k - size + 6));
    assert_eq!(a.reverse_rows(&sizes), moved(|size, _, k| size - k));
    assert_eq!(Ok(a.reverse_entries()), moved(|_, degree, k| degree - k));
    assert_eq!(a.row_coeffs(&sizes), moved(|size, _, _| size).map(|a| a.coeff(0)));
    assert!(a.shift_rows(&[i64::MIN]).unwrap().is_zero());

    let shift = oracle::shift(sampler, a.cols());
    let degrees = a.degree_matrix(Some(&shift)).unwrap();
    let largest = degrees.iter().map(|row| row.iter().copied().max().flatten());
    assert_eq!(a.row_degrees(Some(&shift)), Ok(largest.collect()));
}

fn check_power<F: Field>(ring: &PolyMatrixRing<F>, sampler: &mut Sampler, [size, len]: [usize; 2]) {
    let (a, mut power) = (oracle::matrix(ring, sampler, [size, size, len]), ring.identity(size));
    for exponent in 0..8 {
        assert_eq!(ring.pow(&a, exponent), power);
        power = power.map(|power| oracle::product(ring.field(), &power, &a));
    }
}

fn check_mirrored_forms<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    shape: [usize; 3],
) {
    let a = oracle::matrix(ring, sampler, shape);
    let turned = |a: &PolyMatrix<F>| {
        a.select(&Vec::from_iter((0..a.rows()).rev()), &Vec::from_iter((0..a.cols()).rev()))
    };
    let lower = ring.form(&a, Form::LowerHermite).unwrap();
    assert_eq!(Ok(turned(&lower)), ring.form(&turned(&a), Form::Hermite));
    assert_eq!(ring.is_form(&lower, Form::LowerHermite), Ok(true));

    let (form, cols) = (Form::UnorderedPopov(None), Vec::from_iter(0..a.cols()));
    let popov = ring.form(&a, form).unwrap();
    let padded = popov.stack(&PolyMatrix::zero(1, a.cols()).unwrap());
    let mut rows = Vec::from_iter(0..padded.rows());
    sampler.shuffle(&mut rows);
    assert_eq!(ring.is_form(&padded.select(&rows, &cols), form), Ok(true));
    assert_eq!(ring.is_form(&popov.stack(&popov), form), Ok(popov.rows() == 0));
}

proptest! {
    #[test]
    fn row_by_row(shape in [0..4usize, 0..4, 0..10], seed: u64) {
        in_some_field!(seed, check_rows(shape));
    }

    #[test]
    fn powers(shape in [0..4usize, 0..5], seed: u64) {
        in_some_field!(seed, check_power(shape));
    }

    #[test]
    fn mirrored_forms(shape in [0..5usize, 0..5, 0..5], seed: u64) {
        in_some_field!(seed, check_mirrored_forms(shape));
    }
}
