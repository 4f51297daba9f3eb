//! Every algorithm against dense linear algebra, and on sequences with a known answer.

use proptest::prelude::*;
use recur::ff::SimdLevel;
use recur::{Algorithm, BiRing, Error, Field, Fp32, Ideal, Options, Sampler, Sequence, Staircase};
use recur::{
    annihilator, annihilator_with, any_monic_recurrence, kurakin_polynomials, monic_recurrence,
};
use tests::cases::{self, PRIMES};
use tests::{oracle, with_field};

fn level() -> impl Strategy<Value = SimdLevel> {
    prop::sample::select(SimdLevel::supported().collect::<Vec<_>>())
}

fn agree_with_the_oracle<F: Field>(field: F, size: usize, seed: u64) {
    let sequence = cases::sequence(field, size, &mut Sampler::new(seed));
    let want = oracle::annihilator(&sequence);
    for algorithm in Algorithm::all() {
        let found = annihilator_with(
            &sequence,
            &Options::default().with_algorithm(algorithm).with_seed(seed),
        );
        match &found {
            Ok(found) => assert_eq!(found.surplus() + 2 * found.order(), sequence.len()),
            Err(error) => assert!(
                matches!(error, Error::NotEnoughTerms { terms, .. } if *terms == sequence.len())
            ),
        }
        assert_eq!(found.ok().map(|found| oracle::flatten(found.ideal())), want, "{algorithm}");
    }
    let first = monic_recurrence(&sequence, &Options::default()).ok();
    assert_eq!(
        first.as_ref().map(|found| found.poly().as_flat()),
        want.as_ref().map(|basis| &basis[0][..])
    );
    let any = any_monic_recurrence(&sequence, &Options::default()).ok();
    assert!(any.iter().all(|found| oracle::cancels(&sequence, found.poly().as_flat())));
    let sizes = any.map(|found| (found.poly().as_flat().len(), found.corner_count()));
    assert_eq!(sizes, want.as_ref().map(|basis| (basis[0].len(), basis.len())));
    let Ok(found) =
        annihilator_with(&sequence, &Options::default().with_algorithm(Algorithm::LazyKurakin))
    else {
        return assert!(kurakin_polynomials(&sequence, &Options::default()).is_err());
    };
    let (corners, precision) = (found.ideal().staircase().corners(), sequence.ring().precision());
    assert!((corners.len()..=precision).contains(&found.tracked().unwrap()));
    let polys = kurakin_polynomials(&sequence, &Options::default()).unwrap();
    assert_eq!(polys.len(), precision);
    for (power, poly) in polys.iter().enumerate() {
        let degree = corners.iter().rfind(|corner| corner.x <= power).unwrap().y;
        assert_eq!(poly.degree(), Some(degree));
        assert_eq!(poly.coeff(degree), field.elems((0..precision).map(|i| i == power)));
        assert!(oracle::cancels(&sequence, poly.as_flat()));
    }
}

/// One wrong coefficient, anywhere in many components, is seen exactly when the oracle sees it.
fn check_many_components<F: Field>(field: F, [components, precision, len]: [usize; 3]) {
    let (ring, sampler) = (BiRing::new(field, precision).unwrap(), &mut Sampler::new(len as u64));
    let staircase = Staircase::random(precision, 9, precision.min(4), None, sampler).unwrap();
    let ideal = Ideal::random(&ring, &staircase, sampler);
    let sequence = Sequence::random(&ideal, components, len, sampler).unwrap();
    assert!(ideal.basis().iter().all(|poly| sequence.is_cancelled_by(poly)));
    let all = sequence.as_flat().len();
    for at in [0, all - 1, all - precision, sampler.index(all), sampler.index(all)] {
        let mut flat = sequence.as_flat().to_vec();
        flat[at] = field.add(flat[at], field.one());
        let wrong = Sequence::new(ring.trunc_ring(), components, flat).unwrap();
        for poly in ideal.basis() {
            assert_eq!(wrong.is_cancelled_by(poly), oracle::cancels(&wrong, poly.as_flat()));
        }
    }
}

#[test]
fn a_check_reads_every_component() {
    let shapes = [[3, 5, 20], [4, 1, 18], [17, 6, 49], [17, 6, 50], [35, 32, 19], [5, 33, 19]];
    for (p, shape) in [2, 9001, u64::MAX - 58].into_iter().flat_map(|p| shapes.map(|s| (p, s))) {
        for level in SimdLevel::supported() {
            with_field!(p, level, check_many_components(shape));
        }
    }
}

fn extend_and_cancel<F: Field>(field: F, seed: u64) {
    let sampler = &mut Sampler::new(seed);
    let ring = BiRing::new(field, 1 + sampler.index(9)).unwrap();
    let ideal = Ideal::random(&ring, &cases::staircase(ring.precision(), 9, sampler), sampler);
    let (components, known) = (1 + sampler.index(3), 18 + sampler.index(3));
    let long =
        Sequence::random(&ideal, components, known + [0, 1, 30, 2500][sampler.index(4)], sampler)
            .unwrap();
    let (head, tail) = long.as_flat().split_at(known * components * ring.precision());
    let short = Sequence::new(ring.trunc_ring(), components, head.to_vec()).unwrap();
    for poly in ideal.basis().iter().chain([&cases::poly(&ring, sampler.index(25), sampler)]) {
        assert_eq!(short.is_cancelled_by(poly), oracle::cancels(&short, poly.as_flat()));
    }
    assert!(ideal.basis().iter().all(|poly| long.is_cancelled_by(poly)));

    let found = annihilator(&short).unwrap();
    assert_eq!(found.next_terms(long.len() - known).unwrap().as_flat(), tail);
    for index in [0, 1, sampler.index(long.len()), long.len() - 1] {
        assert_eq!(found.term(index as u128), long.terms().nth(index).unwrap());
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(1500))]

    #[test]
    fn all_algorithms_agree_with_the_oracle(p in prop::sample::select(&PRIMES), level in level(), size in 1..10usize, seed: u64) {
        with_field!(p, level, agree_with_the_oracle(size, seed));
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(100))]

    #[test]
    fn new_terms_follow_the_recurrence(p in prop::sample::select(&PRIMES), level in level(), seed: u64) {
        with_field!(p, level, extend_and_cancel(seed));
    }
}

fn recover<F: Field>(
    field: F,
    [components, precision, order, corners]: [usize; 4],
    algorithms: &[Algorithm],
) {
    let (ring, sampler) = (BiRing::new(field, precision).unwrap(), &mut Sampler::new(3));
    let ideal = Ideal::random(
        &ring,
        &Staircase::random(precision, order, corners, None, sampler).unwrap(),
        sampler,
    );
    let sequence = Sequence::random(&ideal, components, 2 * order + 1, sampler).unwrap();
    for &algorithm in algorithms {
        let found =
            annihilator_with(&sequence, &Options::default().with_algorithm(algorithm)).unwrap();
        assert!(
            found.ideal() == &ideal,
            "{algorithm} at {components}, {precision}, {order}, {corners}"
        );
    }
}

#[test]
fn larger_ideals_are_recovered() {
    let all: Vec<_> = Algorithm::all().collect();
    for p in [9001, 998_244_353, u64::MAX - 58] {
        for shape in
            [[1, 33, 40, 7], [1, 3, 150, 2], [3, 12, 50, 4], [17, 5, 30, 3], [1, 20, 20, 20]]
        {
            with_field!(p, SimdLevel::Avx512, recover(shape, &all));
        }
    }
}

/// Many corners, where stages go in runs. A change to a late term, or gaps between the terms, make the
/// first terms promise more than the others keep.
fn runs_agree_with_kurakin<F: Field>(field: F, seed: u64) {
    let sampler = &mut Sampler::new(seed);
    let (precision, order) = (30 + sampler.index(40), 24 + sampler.index(50));
    let ring = BiRing::new(field, precision).unwrap();
    let staircase =
        Staircase::random(precision, order, 12 + sampler.index(13), None, sampler).unwrap();
    let ideal = Ideal::random(&ring, &staircase, sampler);
    let len = 2 * order + sampler.index(2) * sampler.index(order);
    let mut flat = Sequence::random(&ideal, 1, len, sampler).unwrap().as_flat().to_vec();
    match sampler.index(4) {
        0 => flat.chunks_mut(2 * precision).for_each(|pair| pair[..precision].fill(field.zero())),
        1 | 2 => flat[sampler.index(len * precision)] = field.random(sampler),
        _ => {}
    }
    let sequence = Sequence::new(ring.trunc_ring(), 1, flat).unwrap();
    let options = |algorithm| Options::default().with_algorithm(algorithm);
    let [found, want] = [Algorithm::ContinuedFraction, Algorithm::LazyKurakin].map(|algorithm| {
        annihilator_with(&sequence, &options(algorithm)).ok().map(|found| found.into_ideal())
    });
    assert!(found == want, "{field:?}, seed {seed}");
    let any = any_monic_recurrence(&sequence, &options(Algorithm::ContinuedFraction)).ok();
    assert_eq!(
        any.as_ref().map(|any| any.corner_count()),
        want.as_ref().map(|ideal| ideal.basis().len())
    );
    let Some((any, ideal)) = any.zip(want) else { return };
    assert!(ideal.contains(any.poly()));
    // Both algorithms share the reduction, so its result is checked on its own.
    let corners = ideal.staircase().corners();
    for poly in ideal.basis() {
        assert!(sequence.is_cancelled_by(poly));
        let support = poly.as_flat().iter().enumerate().filter(|(_, c)| !field.is_zero(**c));
        let divisible =
            |at: usize| corners.iter().any(|c| c.x <= at % precision && c.y <= at / precision);
        assert_eq!(support.filter(|&(at, _)| divisible(at)).count(), 1);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 120, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn runs_of_stages_change_nothing(p in prop::sample::select(&PRIMES), level in level(), seed: u64) {
        with_field!(p, level, runs_agree_with_kurakin(seed));
    }
}

#[test]
fn results_do_not_depend_on_the_threads() {
    for threads in [1, 3] {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            for p in [9001, u64::MAX - 58] {
                for shape in [[1, 128, 300, 9], [1, 200, 90, 80], [2, 5, 6000, 3]] {
                    with_field!(p, SimdLevel::Avx512, recover(shape, &[Algorithm::Auto]));
                }
            }
        });
    }
}

#[test]
fn bad_shapes_and_huge_requests_are_errors() {
    let ring = recur::TruncRing::new(Fp32::new(7).unwrap(), 2).unwrap();
    assert_eq!(Sequence::from_integers(&ring, 0, [1]), Err(Error::NoComponents));
    assert!(matches!(Sequence::from_integers(&ring, 2, [1, 2, 3]), Err(Error::Ragged { .. })));
    assert!(matches!(Sequence::from_integers(&ring, usize::MAX, [1]), Err(Error::TooLarge { .. })));
    let found = annihilator(&Sequence::from_integers(&ring, 1, [1, 0, 1, 0]).unwrap()).unwrap();
    for count in [usize::MAX, 1 << 50] {
        assert!(matches!(found.next_terms(count), Err(Error::TooLarge { .. })));
    }
    let empty = Sequence::new(&ring, 1 << 40, Vec::new()).unwrap();
    for algorithm in Algorithm::all() {
        assert_eq!(
            annihilator_with(&empty, &Options::default().with_algorithm(algorithm))
                .unwrap()
                .order(),
            0
        );
    }
    assert!(ring.poly_ring().inv_series(&ring.one(), usize::MAX).is_err());
    assert_eq!(found.term(u128::MAX), ring.field().elems([1, 0]));
}

#[test]
fn an_algorithm_past_the_memory_limit_refuses_and_names_one_that_fits() {
    let ring = recur::TruncRing::new(Fp32::new(9001).unwrap(), 4).unwrap();
    let sequence = Sequence::from_integers(&ring, 1, vec![1; 80_000]).unwrap();
    let solve = |algorithm, bytes| {
        annihilator_with(
            &sequence,
            &Options::default().with_algorithm(algorithm).with_max_memory(bytes),
        )
    };
    let Err(Error::MemoryLimit { alternative: Some(other), .. }) =
        solve(Algorithm::PmBasis, 1 << 26)
    else {
        panic!("PM-Basis did not refuse");
    };
    assert_eq!(solve(other, 1 << 26).unwrap().order(), 1);
    assert!(matches!(
        solve(Algorithm::Auto, 1000),
        Err(Error::MemoryLimit { alternative: None, .. })
    ));
}

#[test]
fn every_algorithm_can_be_cancelled() {
    let ring = recur::TruncRing::new(Fp32::new(9001).unwrap(), 4).unwrap();
    let sequence = Sequence::from_integers(&ring, 2, 0..80).unwrap();
    let monitor = recur::Monitor::new(|_| std::ops::ControlFlow::Break(()));
    for algorithm in Algorithm::all() {
        let options = Options::default().with_algorithm(algorithm).with_monitor(monitor.clone());
        assert!(
            matches!(annihilator_with(&sequence, &options), Err(Error::Cancelled(_))),
            "{algorithm}"
        );
    }
}

#[test]
fn auto_says_which_algorithm_ran() {
    let ring = recur::TruncRing::new(Fp32::new(9001).unwrap(), 8).unwrap();
    let found = annihilator(&Sequence::from_integers(&ring, 1, [1; 32]).unwrap()).unwrap();
    assert_eq!(found.algorithm(), Algorithm::ContinuedFraction);
}
