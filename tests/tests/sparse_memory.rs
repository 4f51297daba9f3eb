//! The memory estimates of the sparse methods against measured peaks. The allocator counts for the
//! whole process, so this file has one test.

use peak_alloc::PeakAlloc;
use sparse_wiedemann::ff::SimdLevel;
use sparse_wiedemann::{
    Error, Field, KernelForm, Options, Sampler, Side, SparseMatrix, TruncRing, charpoly_with,
    determinant_with, kernel_with, minimal_polynomial_with, rank_with, solve_with,
};
use tests::with_field;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// An estimate may be this many times the peak, plus a few megabytes.
const SLACK: u64 = 10;

/// Raises the limit to each estimate that is refused, and measures the run that is let through. With
/// shortcuts, a higher limit lets in the dense methods, which must keep to it too.
fn check(case: &str, options: Options, run: impl Fn(&Options) -> Result<(), Error>) {
    let measure = |limit| {
        let before = HEAP.current_usage();
        HEAP.reset_peak_usage();
        let outcome = run(&options.clone().with_max_memory(limit));
        (outcome, (HEAP.peak_usage() - before) as u64)
    };
    let (mut limit, (mut outcome, mut peak)) = (0, measure(0));
    while let Err(Error::MemoryLimit { needed, .. }) = outcome {
        (limit, (outcome, peak)) = (needed, measure(needed));
    }
    assert_eq!(outcome, Ok(()), "{case}");
    let fits = peak <= limit && limit <= SLACK * peak + (8 << 20);
    assert!(fits, "{case}: the peak is {peak} and the estimate {limit}");
    if options.shortcuts {
        let (outcome, peak) = measure(2 * limit);
        assert!(outcome.is_ok() && peak <= 2 * limit, "{case}: {peak} is past twice {limit}");
    }
}

fn check_square<F: Field>(field: F, [n, d, len, per_row]: [usize; 4]) {
    let build = |seed| {
        let (ring, sampler) = (TruncRing::new(field, d).unwrap(), &mut Sampler::new(seed));
        let entry = |k: usize| {
            let (row, place) = (k / per_row, k % per_row);
            let mut coeffs = field.random_vec(len, sampler);
            coeffs[0] = field.random_nonzero(sampler);
            let reach = n / per_row;
            (row, (row + place * reach + place.min(1) * sampler.index(reach)) % n, coeffs)
        };
        SparseMatrix::from_entries(&ring, n, (0..n * per_row).map(entry)).unwrap()
    };
    let b = field.random_vec(n * d, &mut Sampler::new(2));
    // A singular matrix ends `solve` before the steps that take the memory. Over F_2, rows of an even
    // weight leave no choice.
    let invertible = |&seed: &u64| solve_with(&build(seed), &b, &Options::default()).is_ok();
    let seed = (1..16).find(invertible).unwrap_or(1);
    let build = || build(seed);
    for shortcuts in [true, false].into_iter().take(if n <= 64 || d == 1 { 2 } else { 1 }) {
        let options = || Options::default().with_seed(1).with_shortcuts(shortcuts);
        let case = |name| format!("{name} {field:?} n={n} d={d} len={len} shortcuts={shortcuts}");
        let matrix = build();
        check(&case("det"), options(), |options| determinant_with(&matrix, options).map(drop));
        let matrix = build();
        check(&case("minpoly"), options(), |options| {
            minimal_polynomial_with(&matrix, options).map(drop)
        });
        let matrix = build();
        check(&case("charpoly"), options(), |options| charpoly_with(&matrix, options).map(drop));
        if d == 1 {
            let rows = matrix.entries().filter(|entry| entry.0 < n - 30);
            let wide = SparseMatrix::with_shape(matrix.ring(), n - 30, n, rows).unwrap();
            check(&case("rank"), options(), |options| rank_with(&wide, options).map(drop));
            check(&case("kernel"), options(), |options| {
                kernel_with(&wide, Side::Right, KernelForm::Echelon, options).map(drop)
            });
        }
        let matrix = build();
        check(&case("solve"), options(), |options| match solve_with(&matrix, &b, options) {
            Err(Error::NotInvertible) => Ok(()),
            outcome => outcome.map(drop),
        });
    }
}

#[test]
fn estimates_bound_the_peaks() {
    for prime in [2, 9001, u64::MAX - 58] {
        for shape in [[1500, 1, 1, 10], [200, 16, 2, 5], [12, 1024, 1024, 12]] {
            with_field!(prime, SimdLevel::Avx512, check_square(shape));
        }
    }
}
