//! Arithmetic in A[y] and operations on ideals, against their definitions.

use proptest::prelude::*;
use recur::bivariate::Error;
use recur::ff::SimdLevel;
use recur::{BiPoly, BiRing, Field, Fp32, Ideal, Monomial, Sampler, Staircase};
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
        Err(error) => {
            assert!(error == Error::NotMonic && b.leading_monomial().is_none_or(|lead| lead.x > 0))
        }
    }
}

/// The basis of the intersection, as the kernel of both normal forms.
fn common_kernel<F: Field>(ring: &BiRing<F>, ideals: [&Ideal<F>; 2]) -> oracle::Basis<F> {
    let (field, d) = (ring.field(), ring.precision());
    let top: usize = ideals.iter().filter_map(|ideal| ideal.basis().first()?.degree()).sum();
    oracle::relations(field, d, top, |i, j| {
        let monomial = ring.poly((0..=j).map(|y| (0..=i).map(move |x| (x, y) == (i, j))));
        let image = |ideal: &Ideal<F>| {
            let mut flat = ideal.normal_form(&monomial).as_flat().to_vec();
            flat.resize((top + 1) * d, field.zero());
            flat
        };
        ideals.into_iter().flat_map(image).collect()
    })
}

/// Random combinations that generate the same ideal: a unit triangular change, and some more.
fn scrambled<F: Field>(ideal: &Ideal<F>, sampler: &mut Sampler) -> Vec<BiPoly<F>> {
    let ring = ideal.ring();
    let mut generators = [ideal.basis(), &[ring.zero()]].concat();
    for _ in 0..6 {
        let (to, from) = (sampler.index(generators.len()), sampler.index(generators.len()));
        if to != from {
            generators[to] = ring
                .add(&generators[to], &ring.mul(&generators[from], &cases::poly(ring, 3, sampler)));
        }
    }
    generators
}

fn operations<F: Field>(field: F, seed: u64) {
    let sampler = &mut Sampler::new(seed);
    let ring = &BiRing::new(field, 1 + sampler.index(7)).unwrap();
    let shape = cases::staircase(ring.precision(), 6, sampler);
    let first = Ideal::random(ring, &shape, sampler);
    assert_eq!(first.staircase(), &shape);
    assert_eq!(Ideal::from_basis(ring, first.basis()).as_ref(), Ok(&first));
    assert_eq!(Ideal::from_generators(ring, &scrambled(&first, sampler)), first);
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
    assert_eq!(oracle::flatten(&common), common_kernel(ring, [&first, &second]));
    assert_eq!((second.intersection(&first), second.sum(&first)), (common.clone(), sum.clone()));
    let dimensions = [&first, &second, &sum, &common].map(|ideal| ideal.staircase().dimension());
    if let [Some(first), Some(second), Some(sum), Some(common)] = dimensions {
        assert_eq!(first + second, sum + common);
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
    assert!(matches!(Staircase::random(4, 9, 5, None, sampler), Err(Error::CornerCount { .. })));
    for fill in [0.01, 1.0, f64::NAN] {
        assert!(matches!(Staircase::random(4, 9, 3, Some(fill), sampler), Err(Error::Fill { .. })));
    }
    assert!(matches!(
        Staircase::new(4, [Monomial { x: 0, y: usize::MAX }]),
        Err(Error::TooLarge { .. })
    ));
}
