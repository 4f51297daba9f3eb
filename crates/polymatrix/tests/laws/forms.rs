use ff::{Field, Fp32, Matrix, Sampler};
use polymatrix::plumbing::{untracked_with_budget, weak_popov_with_budget};
use polymatrix::{Form, PolyMatrix, PolyMatrixRing};
use proptest::prelude::*;

use crate::oracle;

fn assert_equivalent<F: Field>(
    ring: &PolyMatrixRing<F>,
    a: &PolyMatrix<F>,
    (basis, transform): &(PolyMatrix<F>, PolyMatrix<F>),
) {
    let rank = oracle::eliminate(ring, a).0;
    let padded = basis.stack(&PolyMatrix::zero(a.rows() - rank, a.cols()).unwrap());
    assert_eq!(oracle::product(ring.field(), transform, a), padded);
    assert_eq!(oracle::eliminate(ring, transform).1.degree(), Some(0));
}

fn check_forms<F: Field>(ring: &PolyMatrixRing<F>, sampler: &mut Sampler, shape: [usize; 3]) {
    let (a, shift) = (oracle::matrix(ring, sampler, shape), oracle::shift(sampler, shape[1]));
    let (mixed, s) = (ring.mul(&oracle::unimodular(ring, sampler, a.rows()), &a), Some(&shift[..]));
    for form in [
        Form::Reduced(s),
        Form::WeakPopov(s),
        Form::OrderedWeakPopov(s),
        Form::Popov(s),
        Form::Hermite,
    ] {
        let result = ring.form_with_transform(&mixed, form).unwrap();
        assert_equivalent(ring, &mixed, &result);
        assert_eq!(ring.is_form(&result.0, form), Ok(true));
        if matches!(form, Form::Popov(_) | Form::Hermite) {
            assert_eq!(ring.form(&a, form), Ok(result.0));
        }
    }
}

fn check_reduction_at_infinity<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    shape: [usize; 3],
) {
    let a = ring
        .mul(&oracle::unimodular(ring, sampler, shape[0]), &oracle::matrix(ring, sampler, shape));
    let shift: Vec<_> = oracle::shift(sampler, a.cols()).iter().map(|s| s % 40).collect();
    let result = weak_popov_with_budget(ring, &a, &shift, 0).unwrap();
    assert_equivalent(ring, &a, &result);
    assert_eq!(ring.is_form(&result.0, Form::OrderedWeakPopov(Some(&shift))), Ok(true));
}

fn check_reduction_by_lifting<F: Field>(
    ring: &PolyMatrixRing<F>,
    sampler: &mut Sampler,
    [extra, size, len]: [usize; 3],
) {
    let reduced = oracle::factored(ring, sampler, [size + extra, size, len]);
    let a = ring.mul(&oracle::unimodular(ring, sampler, size + extra), &reduced);
    let shift: Vec<_> = (0..size).map(|_| sampler.below(4) as i64).collect();
    let form = untracked_with_budget(ring, &a, &shift, 0).unwrap();
    assert_eq!(ring.is_form(&form, Form::OrderedWeakPopov(Some(&shift))), Ok(true));
    assert_eq!(ring.form(&form, Form::Popov(None)), ring.form(&reduced, Form::Popov(None)));
}

fn check_kernel<F: Field>(ring: &PolyMatrixRing<F>, sampler: &mut Sampler, shape: [usize; 3]) {
    let (a, shift) = (oracle::matrix(ring, sampler, shape), oracle::shift(sampler, shape[0]));
    let (kernel, rank) =
        (ring.kernel_basis(&a, Some(&shift)).unwrap(), oracle::eliminate(ring, &a).0);
    assert_eq!(ring.rank(&a), Ok(rank));
    assert_eq!(
        oracle::product(ring.field(), &kernel, &a),
        PolyMatrix::zero(a.rows() - rank, a.cols()).unwrap()
    );
    assert_eq!(ring.is_form(&kernel, Form::Popov(Some(&shift))), Ok(true));
    // A basis of the whole kernel has columns that generate everything.
    assert_eq!(
        ring.form(&kernel.transpose(), Form::Popov(None)),
        Ok(ring.identity(kernel.rows()).unwrap())
    );
}

#[test]
fn a_shift_at_the_limit_survives_the_recursion() {
    let ring = PolyMatrixRing::new(Fp32::new(97).unwrap());
    let a = ring.random(5, 4, 3, &mut Sampler::new(1)).unwrap();
    assert_eq!(ring.kernel_basis(&a, Some(&[1 << 61; 5])), ring.kernel_basis(&a, None));
}

#[test]
fn large_forms_are_unique() {
    for p in [2, 9001] {
        let (ring, sampler) = (PolyMatrixRing::new(Fp32::new(p).unwrap()), &mut Sampler::new(p));
        let a = ring.mul(
            &ring.random(12, 10, 20, sampler).unwrap(),
            &ring.random(10, 13, 20, sampler).unwrap(),
        );
        let mixed = ring.mul(&oracle::unimodular(&ring, sampler, 12), &a);
        for form in [Form::Popov(None), Form::Hermite] {
            let (basis, transform) = ring.form_with_transform(&mixed, form).unwrap();
            assert_eq!(ring.is_form(&basis, form), Ok(true));
            assert_eq!(
                ring.mul(&transform, &mixed),
                basis.stack(&PolyMatrix::zero(2, 13).unwrap())
            );
            assert_eq!(ring.determinant(&transform).unwrap().degree(), Some(0));
            assert_eq!(ring.form(&a, form), Ok(basis));
        }
    }
}

#[test]
fn forms_of_high_degree_undo_a_long_transform() {
    for p in [2, 9001] {
        let (ring, sampler) = (PolyMatrixRing::new(Fp32::new(p).unwrap()), &mut Sampler::new(p));
        let mut triangle = || {
            let (a, one) = (ring.random(3, 3, 1200, sampler).unwrap(), ring.identity(3).unwrap());
            PolyMatrix::from_fn(3, 3, |i, j| if i < j { a.entry(i, j) } else { one.entry(i, j) })
        };
        let unimodular = ring.mul(&triangle().unwrap().transpose(), &triangle().unwrap());
        for cols in [2, 3, 4] {
            let (a, shift) = (ring.random(3, cols, 400, sampler).unwrap(), [0, 70, -5, 9]);
            let (mixed, form) = (ring.mul(&unimodular, &a), Form::Popov(Some(&shift[..cols])));
            let (basis, transform) = ring.form_with_transform(&mixed, form).unwrap();
            assert_eq!(ring.is_form(&basis, form), Ok(true));
            let zero = PolyMatrix::zero(3 - basis.rows(), cols).unwrap();
            assert_eq!(ring.mul(&transform, &mixed), basis.stack(&zero));
            assert_eq!(oracle::eliminate(&ring, &transform).1.degree(), Some(0));
            assert_eq!(ring.form(&mixed, form).as_ref(), Ok(&basis));
            assert_eq!(ring.form(&a, form), Ok(basis));
        }
    }
}

#[test]
fn degrees_and_predicates_follow_the_conventions() {
    let ring = PolyMatrixRing::new(Fp32::new(7).unwrap());
    let a = ring
        .matrix(3, 2, [vec![1, 2], vec![0, 3], vec![], vec![], vec![0, 0, 4], vec![5]])
        .unwrap();
    let pivots = |shift| -> Vec<_> {
        a.pivots(shift).unwrap().iter().map(|p| p.map(|p| (p.col, p.degree))).collect()
    };
    assert_eq!(pivots(None), [Some((1, 1)), None, Some((0, 2))]);
    assert_eq!(pivots(Some(&[-3, -1])), [Some((1, 1)), None, Some((1, 0))]);
    assert_eq!(a.row_degrees(Some(&[-3, -1])), Ok(vec![Some(0), None, Some(-1)]));
    assert_eq!(
        a.leading_matrix(None),
        Ok(Matrix::new(3, 2, ring.field().elems([2, 3, 0, 0, 4, 0])).unwrap())
    );

    let forms = [
        Form::Reduced(None),
        Form::WeakPopov(None),
        Form::OrderedWeakPopov(None),
        Form::Popov(None),
        Form::Hermite,
    ];
    let ladder: [([&[i32]; 4], _); 8] = [
        ([&[1], &[1], &[2], &[2]], [0, 0, 0, 0, 0]),
        ([&[1], &[1], &[2], &[1]], [1, 0, 0, 0, 0]),
        ([&[], &[], &[1], &[]], [1, 1, 0, 0, 0]),
        ([&[2], &[], &[], &[1]], [1, 1, 1, 0, 0]),
        ([&[1], &[], &[1], &[1]], [1, 1, 1, 0, 0]),
        ([&[0, 1], &[], &[1], &[1]], [1, 1, 1, 1, 0]),
        ([&[1], &[0, 1], &[], &[0, 0, 1]], [0, 0, 0, 0, 1]),
        ([&[1], &[], &[], &[]], [1, 1, 1, 1, 1]),
    ];
    for (entries, expected) in ladder {
        let a = ring.matrix(2, 2, entries.map(<[i32]>::to_vec)).unwrap();
        assert_eq!(
            forms.map(|form| u8::from(ring.is_form(&a, form).unwrap())),
            expected,
            "{entries:?}"
        );
    }
}

proptest! {
    #[test]
    fn forms(shape in [0..6usize, 0..6, 0..7], seed: u64) {
        in_some_field!(seed, check_forms(shape));
    }

    #[test]
    fn reduction_at_infinity(shape in [0..7usize, 0..7, 0..7], seed: u64) {
        in_some_field!(seed, check_reduction_at_infinity(shape));
    }

    #[test]
    fn reduction_by_lifting(shape in [0..2usize, 0..9, 0..7], seed: u64) {
        in_some_field!(seed, check_reduction_by_lifting(shape));
    }

    #[test]
    fn kernels(shape in [0..10usize, 0..7, 0..7], seed: u64) {
        in_some_field!(seed, check_kernel(shape));
    }
}
