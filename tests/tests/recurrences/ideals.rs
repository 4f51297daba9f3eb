//! Arithmetic in A[y] and operations on ideals, against their definitions.

use proptest::prelude::*;
use recur::bivariate::Error;
use recur::ff::SimdLevel;
use recur::{BiRing, Field, Fp32, Ideal, Monitor, Monomial, Sampler, Staircase};
use tests::cases::{self, PRIMES};
use tests::{oracle, with_field};

fn arithmetic<F: Field>(field: F, seed: u64) {
    let sampler = &mut Sampler::new(seed);
    let ring = BiRing::new(field, 1 + sampler.index(12)).unwrap();
    let d = ring.precision();
    let [a, b] = [90, 20].map(|most| cases::poly(&ring, sampler.index(most), sampler));
    let full = oracle::product(field, d, a.as_flat(), b.as_flat(), 110);
    let [start, end] = [(); 2].map(|()| sampler.index(111));
    let part = |start: usize, end: usize| {
        ring.poly_from_flat(full[start.min(end) * d..end * d].to_vec()).unwrap()
    };
    assert_eq!(ring.mul(&a, &b), part(0, 110));
    assert_eq!(ring.mul_trunc(&b, &a, end), part(0, end));
    assert_eq!(ring.mul_middle(&a, &b, start..end), part(start, end));
    assert_eq!(ring.add(&ring.neg(&a), &ring.add(&a, &b)), b);
    match ring.div_rem(&a, &b) {
        Ok((quotient, rest)) => {
            assert!(rest.degree() < b.degree());
            assert_eq!(ring.add(&ring.mul(&quotient, &b), &rest), a);
        }
        Err(error) => match b.coeffs().next_back() {
            Some(lead) => assert!(error == Error::NotInvertible && field.is_zero(lead[0])),
            None => assert_eq!(error, Error::DivisionByZero),
        },
    }
}

fn operations<F: Field>(field: F, seed: u64) {
    let sampler = &mut Sampler::new(seed);
    let ring = &BiRing::new(field, 1 + sampler.index(7)).unwrap();
    let shape = cases::staircase(ring.precision(), 6, sampler);
    let first = Ideal::random(ring, &shape, sampler);
    assert_eq!(first.staircase(), &shape);
    assert_eq!(Ideal::from_basis(ring, first.basis()).as_ref(), Ok(&first));
    assert_eq!(Ideal::from_generators(ring, &cases::scrambled(&first, sampler)), first);
    for (factor, poly) in first.lazard_factors().iter().zip(first.basis()) {
        let power = ring.trunc_ring().elem((0..=factor.valuation).map(|i| i == factor.valuation));
        assert_eq!(&ring.scale(&factor.monic, &power), poly);
    }

    let poly = cases::poly(ring, 50, sampler);
    let rest = first.normal_form(&poly);
    let member = ring.mul(&cases::poly(ring, 5, sampler), first.basis().last().unwrap());
    assert_eq!(first.normal_form(&ring.add(&poly, &member)), rest);
    assert!(first.contains(&ring.sub(&poly, &rest)));
    let under = |index: usize| {
        shape
            .corners()
            .iter()
            .all(|c| index % ring.precision() < c.x || index / ring.precision() < c.y)
    };
    assert!(rest.as_flat().iter().enumerate().all(|(index, &c)| field.is_zero(c) || under(index)));
    assert_eq!(
        shape.dimension(),
        Some((0..7 * ring.precision()).filter(|&index| under(index)).count())
    );

    // A second ideal that shares a factor with the first, and may hold no monic polynomial.
    let shared = first.lazard_factors().pop().unwrap().monic;
    let generators: Vec<_> =
        (0..sampler.index(3)).map(|_| ring.mul(&shared, &cases::poly(ring, 4, sampler))).collect();
    let second = Ideal::from_generators(ring, &generators);
    assert!(generators.iter().all(|poly| second.contains(poly)));
    assert_eq!(Ideal::from_basis(ring, second.basis()).as_ref(), Ok(&second));
    let (sum, common) = (first.sum(&second), first.intersection(&second));
    assert_eq!(oracle::flatten(&common), oracle::intersection(ring, [&first, &second]));
    assert_eq!((second.intersection(&first), second.sum(&first)), (common.clone(), sum.clone()));
    let dimensions = [&first, &second, &sum, &common].map(|ideal| ideal.staircase().dimension());
    if let [Some(first), Some(second), Some(sum), Some(common)] = dimensions {
        assert_eq!(first + second, sum + common);
    }
}

/// Approximants that are independent by their leading terms are a basis exactly when the monomials
/// that they leave over are as many as the rank of the conditions.
fn approximants<F: Field>(field: F, seed: u64) {
    let sampler = &mut Sampler::new(seed);
    let ring = BiRing::new(field, [1, 2, 5, 45][sampler.index(4)]).unwrap();
    let (d, [rows, columns, order]) =
        (ring.precision(), [4, 4, 6].map(|bound| sampler.index(bound)));
    let matrix: Vec<Vec<_>> =
        (0..rows).map(|_| (0..columns).map(|_| cases::poly(&ring, 7, sampler)).collect()).collect();
    let shift: Vec<_> = (0..rows).map(|_| [0, -2, 3, i64::MAX][sampler.index(4)]).collect();
    let basis = ring.approximant_basis(&matrix, order, Some(&shift), &Monitor::default()).unwrap();
    for element in &basis {
        for column in 0..columns {
            let products = element
                .entries
                .iter()
                .zip(&matrix)
                .map(|(p, row)| ring.mul_trunc(p, &row[column], order));
            assert!(products.fold(ring.zero(), |sum, term| ring.add(&sum, &term)).is_zero());
        }
        let top = |position: usize| {
            let index =
                element.entries[position].as_flat().iter().rposition(|&c| !field.is_zero(c))?;
            Some(((index / d) as i128 + i128::from(shift[position]), position, index))
        };
        let (_, position, index) = (0..rows).filter_map(top).max().unwrap();
        assert_eq!(
            (element.position, element.leading),
            (position, Monomial { x: index % d, y: index / d })
        );
        assert_eq!(element.entries[position].as_flat()[index], field.one());
    }
    let left_over = |position| {
        let corners = basis
            .iter()
            .rev()
            .filter(|element| element.position == position)
            .map(|element| element.leading);
        Staircase::new(d, corners).unwrap().dimension().unwrap()
    };
    let images = matrix.iter().flat_map(|row| {
        (0..order * d).map(move |index| {
            let monomial = field.elems((0..=index).map(|k| k == index));
            row.iter()
                .flat_map(|entry| oracle::product(field, d, &monomial, entry.as_flat(), order))
                .collect()
        })
    });
    assert_eq!((0..rows).map(left_over).sum::<usize>(), oracle::rank(field, images.collect()));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(60))]

    #[test]
    fn pade_approximants_are_a_minimal_basis(p in prop::sample::select(&PRIMES), seed: u64) {
        with_field!(p, SimdLevel::Avx512, approximants(seed));
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(400))]

    #[test]
    fn products_and_division_match_the_definition(p in prop::sample::select(&PRIMES), seed: u64) {
        for level in SimdLevel::supported() {
            with_field!(p, level, arithmetic(seed));
        }
    }

    #[test]
    fn ideal_operations_match_their_definitions(p in prop::sample::select(&PRIMES), seed: u64) {
        with_field!(p, SimdLevel::Avx512, operations(seed));
    }

    #[test]
    fn random_staircases_have_the_shape_asked_for(corners in 2..12usize, fill in 0.3..0.9f64, seed: u64) {
        let shape = Staircase::random(40, 200, corners, Some(fill), &mut Sampler::new(seed)).unwrap();
        prop_assert_eq!((shape.order(), shape.corners().len()), (Some(200), corners));
        prop_assert!((shape.fill().unwrap() - fill).abs() <= 0.5 / 40.0);
        prop_assert_eq!(Staircase::new(40, shape.corners().to_vec()), Ok(shape));
    }
}

#[test]
fn lists_that_are_no_basis_are_refused_with_the_reason() {
    let ring = BiRing::new(Fp32::new(7).unwrap(), 2).unwrap();
    let monic = ring.poly([[-1, 0], [0, 0], [1, 0]]);
    let check =
        |second: [[i32; 2]; 2]| Ideal::from_basis(&ring, &[monic.clone(), ring.poly(second)]);
    assert_eq!(check([[0, -1], [0, 1]]).unwrap().to_string(), "<y^2 - 1, x*y - x>");
    assert!(matches!(check([[0, 2], [0, 1]]), Err(Error::NotGroebner { index: 0, .. })));
    assert!(matches!(check([[1, 0], [0, 1]]), Err(Error::NotFactored { index: 1, .. })));
    assert!(matches!(check([[1, 0], [1, 0]]), Err(Error::Corner { index: 1, .. })));

    let sampler = &mut Sampler::new(0);
    assert_eq!(ring.poly([[1, 0], [1, 1]]).leading_monomial(), Some(Monomial { x: 1, y: 1 }));
    let solve =
        |rows: &[Vec<_>], shift| ring.approximant_basis(rows, 1, shift, &Monitor::default());
    assert!(matches!(
        solve(&[vec![], vec![ring.one()]], None),
        Err(Error::RowLength { row: 1, .. })
    ));
    assert!(matches!(solve(&[], Some(&[0])), Err(Error::ShiftLength { .. })));
    assert!(matches!(Staircase::random(4, 9, 5, None, sampler), Err(Error::CornerCount { .. })));
    for fill in [0.01, 1.0, f64::NAN] {
        assert!(matches!(Staircase::random(4, 9, 3, Some(fill), sampler), Err(Error::Fill { .. })));
    }
    assert!(matches!(
        Staircase::new(4, [Monomial { x: 0, y: usize::MAX }]),
        Err(Error::TooLarge { .. })
    ));
}
