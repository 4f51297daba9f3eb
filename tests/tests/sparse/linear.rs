//! Ranks, kernels, systems and characteristic polynomials against dense oracles and known answers.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use sparse_wiedemann::ff::{Matrix, MatrixRing, SimdLevel};
use sparse_wiedemann::polymatrix::PolyMatrixRing;
use sparse_wiedemann::{
    BiRing, Error, Field, Fp32, Fp64, KernelForm, Monitor, Options, Sampler, Side, SparseMatrix,
    TruncRing, charpoly, charpoly_with, determinant, determinant_with, kernel_with,
    minimal_polynomial_with, rank, rank_with, solve_system,
};
use tests::counting;
use tests::linear::{self, KINDS};
use tests::{matrices, with_field};

fn ring(prime: u64, precision: usize) -> TruncRing<Fp32> {
    TruncRing::new(Fp32::new(prime).unwrap(), precision).unwrap()
}

fn both_methods() -> [Options; 2] {
    [true, false].map(|shortcuts| Options::default().with_seed(1).with_shortcuts(shortcuts))
}

fn check<F: Field>(field: F, kind: &str, shape: [usize; 2], seed: u64) {
    let sampler = &mut Sampler::new(seed);
    let matrix = linear::structured(field, kind, shape, sampler);
    assert_eq!(linear::compare(&matrix, sampler), Ok(()), "{field:?} {kind} {shape:?} {seed}");
}

fn sweep(primes: &[u64], seeds: u64) {
    let levels: Vec<_> = SimdLevel::supported().collect();
    for (&prime, kind) in primes.iter().flat_map(|p| KINDS.map(|kind| (p, kind))) {
        for seed in 0..seeds {
            let sampler = &mut Sampler::new(!seed ^ prime);
            let shape = [(); 2].map(|()| sampler.index(70));
            with_field!(prime, levels[sampler.index(levels.len())], check(kind, shape, seed));
        }
    }
}

#[test]
fn small_matrices_over_a_few_seeds() {
    sweep(&[2, 3, 42013, (1 << 31) - 1, u64::MAX - 58], 4);
    check(Fp64::new(2).unwrap(), "random", [90, 100], 1);
    for (prime, shape) in
        [2, 3].into_iter().flat_map(|p| [[0, 0], [0, 3], [3, 0], [1, 1]].map(|s| (p, s)))
    {
        check(Fp32::new(prime).unwrap(), "dense", shape, 1);
    }
}

#[test]
#[ignore = "takes several minutes"]
fn small_matrices_over_a_thousand_seeds() {
    sweep(&[2, 3], 1000);
}

#[test]
fn matrices_past_a_panel_and_a_word() {
    for (prime, kind) in [2, 42013]
        .into_iter()
        .flat_map(|p| ["high corank", "dense", "random"].map(|kind| (p, kind)))
    {
        for shape in [[300, 270], [257, 330]] {
            check(Fp32::new(prime).unwrap(), kind, shape, 5);
        }
    }
}

#[test]
fn the_matching_complex_has_torsion() {
    for (prime, want) in [(42013, 875), (3, 867), (2, 875)] {
        let matrix = counting::boundary(&ring(prime, 1), &counting::complete_graph(9), 4);
        for options in both_methods() {
            assert_eq!(rank_with(&matrix, &options), Ok(want), "{prime}");
        }
    }
}

#[test]
fn a_kernel_depends_on_neither_threads_nor_level() {
    for (prime, size) in [(2, 3000), (42013, 1200)] {
        for options in both_methods() {
            let [one, other] =
                [(1, SimdLevel::Portable), (3, SimdLevel::Avx512)].map(|(threads, level)| {
                    let field = Fp32::new(prime).unwrap().with_simd_level(level);
                    let matrix = linear::structured(
                        field,
                        "random",
                        [size + 30, size],
                        &mut Sampler::new(2),
                    );
                    let pool =
                        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
                    pool.install(|| {
                        kernel_with(&matrix, Side::Left, KernelForm::Count(20), &options).unwrap()
                    })
                });
            assert!(one == other && one.rows() == 20);
        }
    }
}

#[test]
fn determinants_after_elimination_agree_with_dense_ones() {
    for (prime, kind) in [2, 3, 67_108_859].into_iter().flat_map(|p| KINDS.map(|kind| (p, kind))) {
        let (field, sampler, n) = (Fp32::new(prime).unwrap(), &mut Sampler::new(prime), 280);
        let part = linear::structured(field, kind, [n; 2], sampler);
        let mut order: Vec<_> = (0..n).collect();
        sampler.shuffle(&mut order);
        let diagonal: Vec<_> = (0..n).map(|_| [field.random_nonzero(sampler)]).collect();
        let entries = part.entries().chain((0..n).map(|i| (i, i, &diagonal[i][..])));
        let matrix =
            SparseMatrix::from_entries(part.ring(), n, entries.map(|(i, j, c)| (order[i], j, c)))
                .unwrap();
        let dense = Matrix::new(n, n, linear::dense(&matrix).concat()).unwrap();
        let want = MatrixRing::new(field).determinant(&dense);
        for options in both_methods() {
            assert_eq!(
                determinant_with(&matrix, &options).unwrap().coeff(0),
                want,
                "{prime} {kind}"
            );
        }
    }
}

fn hypercube(ring: &TruncRing<Fp32>, dimension: usize) -> SparseMatrix<Fp32> {
    let edges =
        (0..1 << dimension).flat_map(|v: usize| (0..dimension).map(move |k| (v, v ^ 1 << k, [1])));
    SparseMatrix::from_integers(ring, 1 << dimension, edges).unwrap()
}

#[test]
fn the_hypercube_has_binomial_multiplicities() {
    for (prime, dimension) in [(2, 6), (3, 6), (131, 7), (42013, 9), (998_244_353, 9)] {
        let (matrix, polys) =
            (hypercube(&ring(prime, 1), dimension), BiRing::from_trunc_ring(ring(prime, 1)));
        let factor = |v: usize| polys.poly([[2 * v.count_ones() as i64 - dimension as i64], [1]]);
        let want =
            (0..1 << dimension).fold(polys.one(), |product, v| polys.mul(&product, &factor(v)));
        for options in both_methods() {
            assert!(charpoly_with(&matrix, &options).unwrap() == want, "{prime}");
        }
    }
}

/// Copies of a small matrix beside a larger one: most eigenvalues are simple, and a few are not.
#[test]
fn repeated_blocks_multiply_their_polynomials() {
    for (prime, d, copies) in
        [(2, 1, 3), (2, 1, 80), (3, 1, 20), (42013, 1, 60), (2, 3, 6), (9001, 2, 2)]
    {
        for (kind, seed) in ["nilpotent", "random"].into_iter().zip(0..) {
            let (ring, sampler) = (ring(prime, d), &mut Sampler::new(seed + prime));
            let (small, large) = (
                matrices::structured(&ring, kind, 4, sampler),
                matrices::structured(&ring, "random", 40, sampler),
            );
            let copy = |k: usize| {
                small.entries().map(move |(i, j, c)| (40 + 4 * k + i, 40 + 4 * k + j, c))
            };
            let build = |copies: usize| {
                SparseMatrix::from_entries(
                    &ring,
                    40 + 4 * copies,
                    (0..copies).flat_map(copy).chain(large.entries()),
                )
                .unwrap()
            };
            let polys = BiRing::from_trunc_ring(ring.clone());
            let naive =
                |matrix| polys.poly_from_flat(matrices::characteristic_polynomial(matrix)).unwrap();
            let want =
                (0..copies).fold(naive(&large), |product, _| polys.mul(&product, &naive(&small)));
            for options in both_methods() {
                assert!(
                    charpoly_with(&build(copies), &options).unwrap() == want,
                    "{prime} {d} {kind}"
                );
                if prime == 2 && d == 1 {
                    let found = minimal_polynomial_with(&build(copies), &options).unwrap();
                    assert!(
                        tests::oracle::flatten(&found) == matrices::minimal_polynomial(&build(1))
                    );
                }
            }
        }
    }
}

/// Both sides of each block width, against determinants at some points.
#[test]
fn dense_characteristic_polynomials_agree_with_determinants() {
    let field = Fp32::new(998_244_353).unwrap();
    let (ring, sampler) = (PolyMatrixRing::new(field), &mut Sampler::new(1));
    for (n, kind) in [0, 1, 32, 33, 130]
        .into_iter()
        .flat_map(|n| KINDS.map(|kind| (n, kind)))
        .chain([(601, "high corank")])
    {
        let rows = linear::dense(&linear::structured(field, kind, [n; 2], sampler));
        let found = ring.charpoly(&Matrix::new(n, n, rows.concat()).unwrap()).unwrap();
        let point = field.random(sampler);
        let shifted = Matrix::from_fn(n, n, |i, j| {
            field.sub(field.mul(point, field.elem(i == j)), rows[i][j])
        });
        let want = MatrixRing::new(field).determinant(&shifted.unwrap());
        assert_eq!(
            (found.degree(), ring.poly_ring().eval(&found, point)),
            (Some(n), want),
            "{n} {kind}"
        );
    }
    assert!(ring.charpoly(&Matrix::zero(2, 3).unwrap()).is_err());
}

#[test]
fn wrong_shapes_and_precisions_are_named() {
    let (ring, field) = (ring(7, 2), Fp32::new(7).unwrap());
    let wide = SparseMatrix::with_shape(&ring, 1, 2, [(0, 1, ring.one())]).unwrap();
    assert!(matches!(determinant(&wide), Err(Error::NotSquare { rows: 1, cols: 2, .. })));
    assert!(matches!(charpoly(&wide), Err(Error::NotSquare { .. })));
    assert!(matches!(rank(&wide), Err(Error::Precision { precision: 2, .. })));
    assert!(matches!(solve_system(&wide, &field.elems([1, 0])), Err(Error::NotSquare { .. })));
    assert!(matches!(solve_system(&wide, &[]), Err(Error::VectorLength { .. })));
    let outside = SparseMatrix::with_shape(&ring, 1, 2, [(1, 1, ring.one())]);
    assert!(matches!(outside, Err(Error::OutOfShape { row: 1, rows: 1, .. })));
    let x = SparseMatrix::from_integers(&ring, 1, [(0, 0, [0, 1])]).unwrap();
    assert_eq!(solve_system(&x, &field.elems([0, 1])), Err(Error::NotInvertible));
}

#[test]
fn every_stage_can_be_cancelled() {
    let mut all = BTreeSet::new();
    for (prime, options) in
        [2, 42013].into_iter().flat_map(|p| both_methods().map(|options| (p, options)))
    {
        let (matrix, cube) = (
            counting::boundary(&ring(prime, 1), &counting::complete_graph(8), 3),
            hypercube(&ring(prime, 1), 7),
        );
        let run = |monitor| {
            let options = options.clone().with_monitor(monitor);
            kernel_with(&matrix, Side::Right, KernelForm::Echelon, &options)?;
            charpoly_with(&cube, &options).map(drop)
        };
        let stages = Arc::new(Mutex::new(BTreeSet::new()));
        let heard = stages.clone();
        let listener = Monitor::new(move |progress| {
            assert!(progress.done <= progress.total, "{progress:?}");
            heard.lock().unwrap().insert(progress.stage);
            ControlFlow::Continue(())
        });
        assert_eq!(run(listener), Ok(()));
        for &stage in stages.lock().unwrap().iter() {
            let stop = move |progress: sparse_wiedemann::Progress| match progress.stage == stage {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            };
            assert!(matches!(run(Monitor::new(stop)), Err(Error::Cancelled(_))), "{stage}");
            all.insert(stage);
        }
    }
    assert!(all.len() >= 9, "{all:?}");
}
