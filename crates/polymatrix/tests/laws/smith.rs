use ff::{Field, Sampler};
use polymatrix::{Form, PolyMatrix, PolyMatrixRing};
use proptest::prelude::*;

use crate::oracle;

fn check_smith<F: Field>(ring: &PolyMatrixRing<F>, sampler: &mut Sampler, shape: [usize; 3]) {
    let (field, polys, a) =
        (ring.field(), ring.poly_ring(), oracle::factored(ring, sampler, shape));
    let (factors, mut product) = (ring.invariant_factors(&a).unwrap(), polys.one());
    assert_eq!(factors.len(), a.rows().min(a.cols()));
    for (size, factor) in (1..).zip(&factors) {
        product = polys.mul(&product, factor);
        assert_eq!(product, oracle::minor_gcd(ring, &a, size));
    }
    let entry = |i: usize, j| if i == j { factors[i].coeffs() } else { &[] };
    let (smith, left, right) = ring.smith_form_with_transforms(&a).unwrap();
    assert_eq!(smith, PolyMatrix::from_fn(a.rows(), a.cols(), entry).unwrap());
    assert_eq!(oracle::product(field, &oracle::product(field, &left, &a), &right), smith);
    assert!(oracle::is_unimodular(ring, &left) && oracle::is_unimodular(ring, &right));
    assert_eq!(ring.smith_form(&a), Ok(smith));
}

fn check_row_space<F: Field>(ring: &PolyMatrixRing<F>, sampler: &mut Sampler, shape: [usize; 3]) {
    let (a, shift) = (oracle::factored(ring, sampler, shape), oracle::shift(sampler, shape[1]));
    let (rank, basis) = (oracle::rank(ring, &a), ring.row_basis(&a).unwrap());
    assert!(basis.rows() == rank && basis.degree() <= a.degree());
    assert_eq!(ring.form(&basis, Form::Popov(None)), ring.form(&a, Form::Popov(None)));

    let saturation = ring.saturation(&a, Some(&shift)).unwrap();
    assert_eq!(ring.is_form(&saturation, Form::Popov(Some(&shift))), Ok(true));
    assert_eq!((saturation.rows(), oracle::rank(ring, &saturation.stack(&a))), (rank, rank));
    // Only a saturated module has a completion.
    assert!(oracle::is_unimodular(ring, &saturation.stack(&ring.basis_completion(&a).unwrap())));

    for a in [oracle::unimodular(ring, sampler, shape[0]), a] {
        assert_eq!(ring.is_unimodular(&a), Ok(oracle::is_unimodular(ring, &a)));
    }
}

fn check_profiles<F: Field>(ring: &PolyMatrixRing<F>, sampler: &mut Sampler, shape: [usize; 3]) {
    let a = oracle::factored(ring, sampler, shape);
    let rows: Vec<_> = (0..a.rows()).map(|row| row - sampler.index(row + 1) / 2).collect();
    let a = a.select(&rows, &Vec::from_iter(0..a.cols()));
    let profile = |a: &PolyMatrix<F>| -> Vec<_> {
        let ranks: Vec<_> =
            (0..=a.rows()).map(|end| oracle::rank(ring, &a.block(..end, ..))).collect();
        (0..a.rows()).filter(|&row| ranks[row + 1] > ranks[row]).collect()
    };
    assert_eq!(ring.row_rank_profile(&a), Ok(profile(&a)));
    assert_eq!(ring.col_rank_profile(&a), Ok(profile(&a.transpose())));
}

proptest! {
    #[test]
    fn smith_forms(shape in [0..6usize, 0..6, 0..5], seed: u64) {
        in_some_field!(seed, check_smith(shape));
    }

    #[test]
    fn row_spaces(shape in [0..7usize, 0..7, 0..7], seed: u64) {
        in_some_field!(seed, check_row_space(shape));
    }

    #[test]
    fn rank_profiles(shape in [0..9usize, 0..9, 0..4], seed: u64) {
        in_some_field!(seed, check_profiles(shape));
    }
}
