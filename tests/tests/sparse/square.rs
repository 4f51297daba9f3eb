//! Sparse matrices against naive products, dense linear algebra and answers by construction.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};

use proptest::prelude::*;
use sparse_wiedemann::ff::{Elem32, SimdLevel};
use sparse_wiedemann::{
    BlackBox, Error, Field, Fp32, Fp64, LinearMap, Monitor, Options, Poly, Sampler, SparseMatrix,
    TruncRing, determinant, determinant_with, minimal_polynomial, minimal_polynomial_with, solve,
    solve_with,
};
use tests::cases::PRIMES;
use tests::matrices::{self, KINDS, Opaque};
use tests::with_field;

fn ring(prime: u64, precision: usize) -> TruncRing<Fp32> {
    TruncRing::new(Fp32::new(prime).unwrap(), precision).unwrap()
}

/// Entries of `len` coefficients that are random or, to strain the sums, have the largest word.
fn check_product<F: Field>(field: F, [n, d, len, per_row]: [usize; 4], widths: &[usize]) {
    let (ring, sampler) = (TruncRing::new(field, d).unwrap(), &mut Sampler::new(n as u64));
    let radix = field.pow(field.elem(2), 8 * size_of::<F::Elem>() as u64);
    let largest = field.neg(field.inv(radix).unwrap_or(field.one()));
    for extreme in [false, true] {
        let draw = |len, sampler: &mut Sampler| match extreme {
            true => vec![largest; len],
            false => field.random_vec(len, sampler),
        };
        let mut entries = Vec::new();
        for row in 0..n {
            let (first, count) =
                (sampler.index(n), if row == 1 { n } else { sampler.index(2 * per_row + 1) });
            entries.extend((0..count.min(n)).map(|k| (row, (first + k) % n, draw(len, sampler))));
        }
        let matrix = SparseMatrix::from_entries(&ring, n, entries).unwrap();
        for &width in widths {
            let block = draw(n * d * width, sampler);
            let mut out = vec![field.one(); block.len()];
            matrix.apply_block(&mut out, &block, width);
            for j in 0..width {
                let column = |block: &[F::Elem]| {
                    block[j..].iter().step_by(width).copied().collect::<Vec<_>>()
                };
                let right = column(&out) == matrices::product(&matrix, &column(&block));
                assert!(right, "{field:?} at {}: {n} {d} {len} {width}", field.simd_level());
            }
        }
    }
}

/// Blocks over F_p with `cols` rows, and matrices of more than a band whose rows have any values, or one
/// value up to sign. Sums are strained by the largest word, and in one case by a very long row.
fn check_constant<F: Field>(field: F, cols: usize, widths: &[usize]) {
    let (ring, sampler) = (TruncRing::new(field, 1).unwrap(), &mut Sampler::new(cols as u64));
    let radix = field.pow(field.elem(2), 8 * size_of::<F::Elem>() as u64);
    let largest = field.neg(field.inv(radix).unwrap_or(field.one()));
    for (signs, longest) in [(false, 2100), (true, 2100), (true, 2), (true, 6)] {
        let mut entries = Vec::new();
        for row in 0..1030 {
            let (scale, first) = (field.random_nonzero(sampler), sampler.index(cols));
            for k in 0..if row < 2 { longest.min(cols) } else { longest.min(2 + row % 5) } {
                let value = match (row < 2, signs) {
                    (true, _) => largest,
                    (_, true) => field.mul(scale, field.elem([1, -1][sampler.index(2)])),
                    _ => field.random(sampler),
                };
                entries.push((row, (cols - 1 + row.min(1) * first + k) % cols, [value]));
            }
        }
        let matrix = SparseMatrix::with_shape(&ring, 1030, cols, entries).unwrap();
        for &width in widths {
            let (random, mut out) =
                (field.random_vec(97, sampler), vec![field.one(); 1030 * width]);
            let entry =
                |at: usize| if at.is_multiple_of(width) { largest } else { random[at % 97] };
            matrix.multiply(&mut out, &(0..cols * width).map(entry).collect::<Vec<_>>(), width);
            let mut want = vec![field.zero(); out.len()];
            for ((row, col, value), j) in
                matrix.entries().flat_map(|term| (0..width).map(move |j| (term, j)))
            {
                want[row * width + j] =
                    field.add(want[row * width + j], field.mul(value[0], entry(col * width + j)));
            }
            assert!(
                out == want,
                "{field:?} at {}: {cols} {signs} {longest} {width}",
                field.simd_level()
            );
        }
    }
}

#[test]
fn products_agree_with_the_naive_one_at_every_level() {
    for level in SimdLevel::supported() {
        for prime in [
            2,
            9001,
            32749,
            32771,
            67_108_859,
            (1 << 31) - 1,
            (1 << 52) - 47,
            (1 << 52) + 21,
            u64::MAX - 58,
        ] {
            for shape in [[1, 1, 1, 1], [70, 1, 1, 1], [19, 3, 1, 3], [17, 5, 2, 9], [9, 19, 18, 2]]
            {
                with_field!(prime, level, check_product(shape, &[1, 2, 3, 8, 16, 17, 32]));
            }
            with_field!(prime, level, check_constant(70, &[2, 3, 8, 16, 25]));
            with_field!(prime, level, check_constant(65537, &[8]));
            with_field!(prime, level, check_product([1100, 1, 1, 70], &[1]));
            with_field!(prime, level, check_product([600, 2, 2, 4], &[16]));
            with_field!(prime, level, check_product([5, 280, 270, 20], &[2]));
        }
    }
}

fn check_small<F: Field>(field: F, kind: &str, n: usize, d: usize, seed: u64) {
    let (ring, sampler) = (TruncRing::new(field, d).unwrap(), &mut Sampler::new(seed));
    let matrix = matrices::structured(&ring, kind, n, sampler);
    assert_eq!(matrices::compare(&matrix, sampler), Ok(()), "{field:?} {kind} {n} {d} {seed}");
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(300))]

    #[test]
    fn small_matrices_agree_with_the_oracles(
        prime in prop::sample::select(&PRIMES[..]),
        level in prop::sample::select(SimdLevel::supported().collect::<Vec<_>>()),
        kind in prop::sample::select(&KINDS[..]),
        n in 0..14usize,
        d in 1..7usize,
        seed: u64,
    ) {
        with_field!(prime, level, check_small(kind, n, d, seed));
    }
}

fn sweep(seeds: u64) {
    for (prime, kind) in [2, 3, 9001].into_iter().flat_map(|p| KINDS.map(|kind| (p, kind))) {
        for seed in 0..seeds {
            let sampler = &mut Sampler::new(!seed);
            let (n, d) = (1 + sampler.index(24), 1 + sampler.index(4));
            check_small(Fp32::new(prime).unwrap(), kind, n, d, seed);
        }
    }
}

#[test]
fn structured_matrices_over_a_few_seeds() {
    sweep(10);
}

#[test]
#[ignore = "takes a few minutes"]
fn structured_matrices_over_a_thousand_seeds() {
    sweep(1000);
}

/// L·D·R with unit bidiagonal L and R, where x divides `corank` entries of the diagonal D.
fn factored<F: Field>(ring: &TruncRing<F>, n: usize, corank: usize) -> (SparseMatrix<F>, Poly<F>) {
    let (field, sampler) = (ring.field(), &mut Sampler::new(n as u64));
    let (mut entries, mut product) = (Vec::new(), ring.one());
    for k in 0..n {
        let mut middle = field.random_vec(ring.precision() + 1, sampler);
        let valuation = usize::from(k * corank % n < corank);
        middle[0] = field.zero();
        middle[valuation] = field.random_nonzero(sampler);
        product = ring.mul(&product, &middle);
        let mut line = || {
            let unit = ring.add(&ring.one(), &ring.mul(&ring.elem([0, 1]), &ring.random(sampler)));
            let later = (k + 1 < n).then(|| (k + 1 + sampler.index(n - k - 1), unit));
            [(k, ring.one())].into_iter().chain(later).collect::<Vec<_>>()
        };
        let (column, row) = (line(), line());
        for (i, left) in &column {
            entries.extend(
                row.iter().map(|(j, right)| (*i, *j, ring.mul(&ring.mul(left, &middle), right))),
            );
        }
    }
    (SparseMatrix::from_entries(ring, n, entries).unwrap(), product)
}

fn check_factored<F: Field>(field: F, n: usize, d: usize, corank: usize) {
    let (matrix, want) = factored(&TruncRing::new(field, d).unwrap(), n, corank);
    assert_eq!(want.is_zero(), corank >= d);
    let case = format!("{field:?} {n} {d} {corank}");
    assert_eq!(determinant(&matrix).unwrap(), want, "{case}");
    let options = Options::default().with_shortcuts(false);
    assert_eq!(determinant_with(&Opaque(&matrix), &options).unwrap(), want, "{case}");
}

#[test]
fn determinants_of_any_corank() {
    for prime in [2, 3, 9001, 67_108_859, u64::MAX - 58] {
        for (n, d, corank) in
            [(200, 1, 0), (200, 1, 1), (130, 5, 3), (150, 3, 70), (90, 21, 19), (90, 20, 50)]
        {
            with_field!(prime, SimdLevel::Avx512, check_factored(n, d, corank));
        }
    }
    check_factored(Fp32::new(2).unwrap(), 20, 300, 2);
    check_factored(Fp64::new(2).unwrap(), 100, 3, 1);
}

#[test]
fn large_multiples_of_the_identity() {
    let options = Options::default().with_shortcuts(false);
    let scalar = |ring: &TruncRing<Fp32>, n, entry: [i32; 2]| {
        SparseMatrix::from_integers(ring, n, (0..n).map(|i| (i, i, entry))).unwrap()
    };
    for prime in [2, 3, 9001] {
        let (short, long) = (ring(prime, 2), ring(prime, 700));
        let matrix = scalar(&short, 701, [1, 1]);
        assert_eq!(determinant_with(&matrix, &options).unwrap(), short.elem([1, 701]));
        assert_eq!(minimal_polynomial(&matrix).unwrap().staircase().dimension(), Some(2));
        assert!(determinant(&Opaque(&scalar(&short, 500, [0, 1]))).unwrap().is_zero());
        let power = long.pow(&long.elem([0, 1]), 600);
        assert_eq!(determinant_with(&scalar(&long, 600, [0, 1]), &options).unwrap(), power);
    }
}

#[test]
fn answers_depend_on_neither_seed_nor_threads() {
    for (prime, n, d) in [(2, 700, 1), (67_108_859, 2500, 1), (9001, 300, 3), (9001, 500, 16)] {
        let (matrix, want) = factored(&ring(prime, d), n, 0);
        let z = matrix.ring().field().random_vec(n * d, &mut Sampler::new(1));
        let [one, other] = [1, 3].map(|threads| {
            let options = Options::default().with_seed(threads as u64);
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
                assert_eq!(determinant_with(&matrix, &options).unwrap(), want);
                assert!(
                    solve_with(&matrix, &matrices::product(&matrix, &z), &options).unwrap() == z
                );
                minimal_polynomial_with(&matrix, &options).unwrap()
            })
        });
        assert!(one == other);
    }
}

#[test]
fn minimal_polynomials_of_large_derogatory_matrices() {
    // Copies of a matrix have its ideal: two fit a block generator, and twenty do not.
    for (prime, d) in [(2, 1), (2, 2), (9001, 1), (9001, 3)] {
        let (ring, sampler) = (ring(prime, d), &mut Sampler::new(prime));
        for (kind, copies) in KINDS.into_iter().flat_map(|kind| [(kind, 2), (kind, 20)]) {
            let (n, options) = (20, Options::default().with_shortcuts(false));
            let part = matrices::structured(&ring, kind, n, sampler);
            let copy = |k| part.entries().map(move |(i, j, entry)| (i + k * n, j + k * n, entry));
            let whole = SparseMatrix::from_entries(&ring, copies * n, (0..copies).flat_map(copy));
            let found = minimal_polynomial_with(&whole.unwrap(), &options).unwrap();
            let right = tests::oracle::flatten(&found) == matrices::minimal_polynomial(&part);
            assert!(right, "{prime} {d} {kind} {copies}");
        }
    }
}

/// A matrix that counts its products, and that changes with each one if it `drifts`.
struct Counted {
    matrix: SparseMatrix<Fp32>,
    calls: AtomicUsize,
    drifts: bool,
}

impl BlackBox<Fp32> for Counted {
    fn ring(&self) -> &TruncRing<Fp32> {
        self.matrix.ring()
    }

    fn size(&self) -> usize {
        self.matrix.size()
    }

    fn apply(&self, out: &mut [Elem32], vector: &[Elem32]) {
        let call = self.calls.fetch_add(1, Ordering::Relaxed);
        self.matrix.apply(out, vector);
        if self.drifts {
            out[0] = self.ring().field().random(&mut Sampler::new(call as u64));
        }
    }
}

#[test]
fn a_small_order_takes_few_products() {
    let matrix =
        matrices::structured(&ring(9001, 2), "repeated blocks", 3000, &mut Sampler::new(1));
    let counted = Counted { matrix, calls: 0.into(), drifts: false };
    assert!(minimal_polynomial(&counted).unwrap().staircase().order() <= Some(4));
    assert!(counted.calls.into_inner() < 300);
}

#[test]
fn the_identity_over_f2_mostly_takes_one_attempt() {
    let (n, sampler) = (1500, &mut Sampler::new(1));
    let matrix = matrices::structured(&ring(2, 1), "identity", n, sampler);
    let counted = Counted { matrix, calls: 0.into(), drifts: false };
    for seed in 0..3 {
        let found = determinant_with(&counted, &Options::default().with_seed(seed));
        assert_eq!(found.unwrap(), counted.ring().one());
    }
    assert!(counted.calls.into_inner() < 9 * n);
}

#[test]
fn a_black_box_that_is_no_matrix_ends_in_an_error() {
    let matrix = matrices::structured(&ring(9001, 1), "identity", 5, &mut Sampler::new(1));
    let counted = Counted { matrix, calls: 0.into(), drifts: true };
    assert_eq!(solve(&counted, &counted.ring().field().elems(1..6)), Err(Error::NotLinear));
}

#[test]
fn entries_are_summed_cut_and_checked() {
    let ring = ring(7, 2);
    let entries = [(1, 0, [1, 2, 3]), (0, 1, [3, 0, 1]), (1, 0, [1, 5, 0]), (0, 1, [4, 0, 0])];
    let matrix = SparseMatrix::from_integers(&ring, 2, entries).unwrap();
    assert_eq!(matrix, SparseMatrix::from_integers(&ring, 2, [(1, 0, [2])]).unwrap());
    assert_eq!(matrix.entry_count(), 1);

    let error = SparseMatrix::from_integers(&ring, 2, [(0, 2, [1])]).unwrap_err();
    assert!(matches!(error, Error::OutOfRange { row: 0, column: 2, size: 2, .. }));
    let error = SparseMatrix::from_integers(&ring, usize::MAX, [(0, 2, [1])]).unwrap_err();
    assert!(matches!(error, Error::TooLarge { .. }));
    assert!(matches!(solve(&matrix, &[]), Err(Error::VectorLength { len: 0, .. })));
}

#[test]
fn a_monitor_cancels() {
    let (matrix, _) = factored(&ring(9001, 2), 200, 0);
    let options = Options::default().with_monitor(Monitor::new(|progress| match progress.done {
        0..5 => ControlFlow::Continue(()),
        _ => ControlFlow::Break(()),
    }));
    let b = matrix.ring().field().elems(0..400);
    assert!(matches!(determinant_with(&matrix, &options), Err(Error::Cancelled(_))));
    assert!(matches!(minimal_polynomial_with(&matrix, &options), Err(Error::Cancelled(_))));
    assert!(matches!(solve_with(&matrix, &b, &options), Err(Error::Cancelled(_))));
}
