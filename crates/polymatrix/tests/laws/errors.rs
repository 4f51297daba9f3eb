use std::ops::ControlFlow;

use ff::{Cancelled, Field, Fp32, Matrix, Monitor, Sampler};
use polymatrix::{Error, Form, PolyMatrix, PolyMatrixRing};

#[test]
fn bad_arguments_are_named() {
    let (ring, sampler) = (PolyMatrixRing::new(Fp32::new(97).unwrap()), &mut Sampler::new(1));
    let a = ring.random(2, 3, 2, sampler).unwrap();
    let square = a.block(.., ..2);
    let errors = [
        (ring.pm_basis(&a, &[1], Some(&[0; 3])).err(), "the shift has 3 entries; it needs 2"),
        (ring.form(&a, Form::Popov(Some(&[0; 2]))).err(), "the shift has 2 entries; it needs 3"),
        (ring.kernel_basis(&a, Some(&[0, i64::MIN])).err(), "entry 1 of the shift is -92"),
        (ring.m_basis(&a, &[1, 2], None).err(), "there are 2 orders for 3 columns"),
        (ring.popov_approximant_basis(&a, &[usize::MAX], None).err(), "it must be at most"),
        (ring.inv_series(&ring.identity(2).unwrap(), usize::MAX).err(), "it must be at most"),
        (ring.determinant(&a).err(), "the matrix is 2×3; it must be square"),
        (
            ring.div_rem(&a, &ring.identity(2).unwrap()).err(),
            "3 columns cannot be divided by one of size 2",
        ),
        (ring.hankel_pm_basis(&a, 4, 1, None, sampler).err(), "2 blocks make no block-Hankel"),
        (ring.solve(&a, &square).err(), "a matrix with 2 columns does not fit one with 3"),
        (ring.reduce(&a, &square, None).err(), "a matrix with 3 columns does not fit one with 2"),
        (ring.reduce_with_quotient(&a, &square, None).err(), "3 columns does not fit"),
        (ring.div_rem_general(&a, &square).err(), "3 columns does not fit"),
        (ring.solve_series_general(&square, &a, 1).err(), "3 columns does not fit"),
        (ring.solve_series_general(&a, &a, usize::MAX).err(), "it must be at most"),
        (ring.left_div_rem(&a.transpose(), &square).err(), "3 rows cannot be divided on the left"),
        (ring.relation_basis(&a, &square, None).err(), "3 columns cannot be divided"),
        (ring.relation_basis(&square, &square, Some(&[0])).err(), "the shift has 1 entries"),
        (ring.is_relation_basis(&square, &a, &a).err(), "it must be square"),
        (ring.interpolant_basis(&a, &[[], []], None).err(), "2 lists of points for 3 columns"),
        (ring.saturation(&a, Some(&[0; 2])).err(), "the shift has 2 entries; it needs 3"),
        (ring.inv(&a).err(), "it must be square"),
        (ring.pow(&a, 1).err(), "it must be square"),
        (ring.pow(&square, u64::MAX).err(), "a degree above 1073741824"),
        (a.shift_rows(&[0, i64::MAX]).err(), "a degree above 1073741824"),
        (a.reverse_rows(&[usize::MAX]).err(), "a degree above 1073741824"),
        (a.truncate_rows(&[]).err(), "there are 0 exponents for 2 rows"),
        (a.row_coeffs(&[0; 3]).err(), "there are 3 exponents for 2 rows"),
    ];
    for (error, expected) in errors {
        let message = error.expect(expected).to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn wrong_counts_are_named() {
    let ring = PolyMatrixRing::new(Fp32::new(97).unwrap());
    let coeffs = [Matrix::zero(2, 3).unwrap(), Matrix::zero(3, 2).unwrap()];
    let errors = [
        (ring.matrix(2, 3, [[1]; 5]), "there are 5 entries; a 2×3 matrix needs 6"),
        (ring.matrix(2, 3, [[1]; 7]), "more than the 6 entries that a 2×3 matrix needs"),
        (PolyMatrix::new(0, 3, std::iter::repeat([])), "more than the 0 entries"),
        (
            PolyMatrix::from_flat(2, 3, 2, vec![Default::default(); 11]),
            "11 coefficients; a 2×3 matrix needs 2 for each",
        ),
        (PolyMatrix::from_flat(1, 2, usize::MAX / 2 + 1, vec![]), "there are 0 coefficients"),
        (PolyMatrix::from_coeffs(2, 3, &coeffs), "coefficient 1 is 3×2; it must be 2×3"),
    ];
    errors.into_iter().for_each(|(result, expected)| assert_shape_error(result, expected));
}

#[test]
fn huge_shapes_are_named() {
    let (ring, sampler) = (PolyMatrixRing::new(Fp32::new(97).unwrap()), &mut Sampler::new(1));
    let (max, limit) = (usize::MAX, 1 << 30);
    for (rows, cols) in [(max, 0), (0, max), (max, max), (limit + 1, 0), (limit, limit)] {
        let results = [
            PolyMatrix::new(rows, cols, std::iter::repeat([])),
            PolyMatrix::zero(rows, cols),
            PolyMatrix::from_fn(rows, cols, |_, _| []),
            PolyMatrix::from_flat(rows, cols, 0, vec![]),
            PolyMatrix::from_coeffs(rows, cols, &[]),
            ring.matrix(rows, cols, [[1]]),
            ring.random(rows, cols, 1, sampler),
        ];
        results
            .into_iter()
            .for_each(|result| assert_shape_error(result, &format!("{rows}×{cols}")));
    }
    assert_shape_error(ring.identity(max), "each dimension must be at most 1073741824");
    assert_shape_error(ring.identity(limit), "does not fit in memory");
    for size in [1, 2] {
        assert_shape_error(ring.random(size, size, max, sampler), &format!("{max} coefficients"));
    }
    assert_eq!(PolyMatrix::<Fp32>::from_fn(limit, 0, |_, _| []).unwrap().rows(), limit);
}

fn assert_shape_error(result: Result<PolyMatrix<Fp32>, Error>, expected: &str) {
    let error = result.expect_err(expected);
    assert!(matches!(error, Error::Shape(_)) && error.to_string().contains(expected), "{error}");
}

#[test]
fn a_monitor_cancels_long_work() {
    let (ring, sampler) = (PolyMatrixRing::new(Fp32::new(97).unwrap()), &mut Sampler::new(1));
    let ring = ring.with_monitor(Monitor::new(|progress| match progress.done {
        0 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    }));
    let a = ring.random(6, 6, 40, sampler).unwrap();
    let errors = [
        ring.m_basis(&a, &[200], None).err(),
        ring.pm_basis(&a.block(.., ..3), &[200], None).err(),
        ring.hankel_pm_basis(&a.shift_rows(&[1]).unwrap(), 3, 200, None, sampler).err(),
        ring.kernel_basis(&a.block(.., ..3), None).err(),
        ring.form(&a, Form::Hermite).err(),
        ring.determinant(&a).err(),
        ring.inv_series(&a, 200).err(),
        ring.interpolant_basis(&a, &[ring.field().elems(0..200)], None).err(),
        ring.relation_basis(&a, &a.transpose(), None).err(),
        ring.reduce(&a.shift_rows(&[99]).unwrap(), &a, None).err(),
        ring.solve(&a, &a.block(..1, ..)).err(),
        ring.inv(&a).err(),
        ring.invariant_factors(&a).err(),
        ring.smith_form_with_transforms(&a).err(),
        ring.row_basis(&a.block(.., ..3)).err(),
        ring.saturation(&a.block(..3, ..), None).err(),
        ring.basis_completion(&a.block(..3, ..)).err(),
        ring.row_rank_profile(&a.select(&[0, 1, 2, 0, 1, 2], &[0, 1, 2, 3, 4, 5])).err(),
        ring.pow(&a, 9).err(),
    ];
    assert_eq!(errors, [const { Some(Error::Cancelled(Cancelled)) }; 19]);
}
