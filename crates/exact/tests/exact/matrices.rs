use exact::recur::Sampler;
use exact::{Error, KernelForm, Matrix, Options, Polynomial, RBig, Side};

use crate::{long, unlucky};

fn dense<const N: usize>(rows: &[[RBig; N]]) -> Matrix {
    let entries = rows.iter().flatten().enumerate();
    Matrix::new(
        rows.len(),
        N,
        1,
        entries.map(|(k, c)| (k / N, k % N, Polynomial::new([c.clone()]))),
    )
    .unwrap()
}

#[test]
fn fixed_primes_fool_nothing() {
    let (m, options, one) = (unlucky(), &Options::default(), || RBig::ONE);
    let nearly_singular = dense(&[[one(), one()], [one(), &m + one()]]);
    assert_eq!(exact::rank(&nearly_singular, options), Ok(2));
    assert_eq!(exact::determinant(&nearly_singular, options), Ok(Polynomial::new([m.clone()])));
    assert_eq!(
        exact::kernel(&nearly_singular, Side::Left, KernelForm::Basis, options).unwrap().rows(),
        0
    );
    let solution =
        exact::solve(&nearly_singular, &[[0], [1]].map(Polynomial::new), options).unwrap();
    assert_eq!(solution, [-one() / &m, one() / &m].map(|c| Polynomial::new([c])));

    let nearly_scalar = dense(&[[one(), m.clone()], [RBig::ZERO, one()]]);
    let ideal = exact::minimal_polynomial(&nearly_scalar, options).unwrap();
    assert_eq!(ideal.basis(), [[[1], [-2], [1]].map(Polynomial::new)]);
    let vector = exact::kernel(
        &dense(&[[one(), m.clone(), one()]]),
        Side::Right,
        KernelForm::Count(1),
        options,
    );
    assert_eq!(vector, Ok(dense(&[[one(), RBig::ZERO, -one()]])));
}

#[test]
fn a_small_determinant_of_large_entries_and_one_at_the_bound() {
    let (a, options) = (long(300, &mut Sampler::new(3)), &Options::default());
    let unimodular = dense(&[[a.clone(), &a + RBig::ONE], [&a - RBig::ONE, a.clone()]]);
    assert_eq!(exact::determinant(&unimodular, options), Ok(Polynomial::new([1])));
    for bits in 0..130 {
        let a = RBig::from(u128::MAX >> bits.min(127));
        let orthogonal = dense(&[[a.clone(), a.clone()], [a.clone(), -&a]]);
        let value = Polynomial::new([&a * &a * RBig::from(-2)]);
        assert_eq!(exact::determinant(&orthogonal, options), Ok(value));
    }
}

#[test]
fn bad_shapes_are_refused() {
    let (wide, options) = (Matrix::new(1, 2, 1, []).unwrap(), &Options::default());
    assert!(matches!(exact::charpoly(&wide, options), Err(Error::NotSquare { .. })));
    assert!(matches!(exact::solve(&wide, &[], options), Err(Error::RightSide { .. })));
    assert!(matches!(
        Matrix::new(1, 2, 1, [(1, 0, Polynomial::new([1]))]),
        Err(Error::OutOfShape { .. })
    ));
    assert!(matches!(
        exact::rank(&Matrix::new(1, 2, 3, []).unwrap(), options),
        Err(Error::Matrix(_))
    ));
}
