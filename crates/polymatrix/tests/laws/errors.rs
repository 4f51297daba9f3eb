use std::ops::ControlFlow;

use ff::{Cancelled, Fp32, Monitor, Sampler};
use polymatrix::{Error, Form, PolyMatrixRing};

#[test]
fn bad_arguments_are_named() {
    let (ring, sampler) = (PolyMatrixRing::new(Fp32::new(97).unwrap()), &mut Sampler::new(1));
    let a = ring.random(2, 3, 2, sampler);
    let errors = [
        (ring.pm_basis(&a, &[1], Some(&[0; 3])).err(), "the shift has 3 entries; it needs 2"),
        (ring.form(&a, Form::Popov(Some(&[0; 2]))).err(), "the shift has 2 entries; it needs 3"),
        (ring.kernel_basis(&a, Some(&[0, i64::MIN])).err(), "entry 1 of the shift is -92"),
        (ring.m_basis(&a, &[1, 2], None).err(), "there are 2 orders for 3 columns"),
        (ring.popov_approximant_basis(&a, &[usize::MAX], None).err(), "it must be at most"),
        (ring.inv_series(&ring.identity(2), usize::MAX).err(), "it must be at most"),
        (ring.determinant(&a).err(), "the matrix is 2×3; it must be square"),
        (ring.div_rem(&a, &ring.identity(2)).err(), "3 columns cannot be divided by one of size 2"),
        (ring.hankel_pm_basis(&a, 4, 1, None, sampler).err(), "2 blocks make no block-Hankel"),
    ];
    for (error, expected) in errors {
        let message = error.expect(expected).to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_monitor_cancels_long_work() {
    let (ring, sampler) = (PolyMatrixRing::new(Fp32::new(97).unwrap()), &mut Sampler::new(1));
    let ring = ring.with_monitor(Monitor::new(|progress| match progress.done {
        0 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    }));
    let a = ring.random(6, 6, 40, sampler);
    let errors = [
        ring.m_basis(&a, &[200], None).err(),
        ring.pm_basis(&a, &[200], None).err(),
        ring.hankel_pm_basis(&a, 3, 200, None, sampler).err(),
        ring.kernel_basis(&a.block(.., ..3), None).err(),
        ring.form(&a, Form::Hermite).err(),
        ring.determinant(&a).err(),
        ring.inv_series(&a, 200).err(),
    ];
    assert_eq!(errors, [const { Some(Error::Cancelled(Cancelled)) }; 7]);
}
