//! Sparse matrices in use: where randomness comes from, sharing among threads, and printing.

use std::sync::mpsc;
use std::time::Duration;

use sparse_wiedemann::ff::{Matrix, MatrixRing};
use sparse_wiedemann::{
    BlackBox, Field, Fp32, Fp64, Options, Sampler, SparseMatrix, TruncRing, minimal_polynomial,
    minimal_polynomial_with,
};
use tests::{matrices, oracle};

/// The matrix 1 + c·wᵀ, where w is orthogonal to the first three vectors that a seed draws as V.
fn built_against(seed: u64) -> SparseMatrix<Fp64> {
    let (field, sampler) = (Fp64::new((1 << 61) - 1).unwrap(), &mut Sampler::new(seed));
    // A pair (u, v), a seed for its annihilator, and two pairs that validate it, interleaved.
    let first = field.random_vec(8, sampler);
    sampler.next_u64();
    let others = field.random_vec(16, sampler);
    let entry = |i: usize, j: usize| if j == 0 { first[4 + i] } else { others[7 + 2 * i + j] };
    let kernel = MatrixRing::new(field).kernel_basis(&Matrix::from_fn(4, 3, entry).unwrap());
    let entries = (0..4).flat_map(|i| [(i, i, [field.one()]), (0, i, [kernel[(0, i)]])]);
    SparseMatrix::from_entries(&TruncRing::new(field, 1).unwrap(), 4, entries).unwrap()
}

#[test]
fn no_matrix_can_be_built_against_the_default_options() {
    let order = |matrix: &SparseMatrix<Fp64>, options: &Options| {
        minimal_polynomial_with(matrix, options).unwrap().staircase().order()
    };
    let matrix = built_against(0);
    let found = minimal_polynomial(&matrix).unwrap();
    assert_eq!(oracle::flatten(&found), matrices::minimal_polynomial(&matrix));
    assert_eq!(order(&matrix, &Options::default()), Some(2));

    // A seed that is given is the one that is used, as the matrix made for it shows.
    assert_eq!(order(&matrix, &Options::default().with_seed(0)), Some(1));
    let mut options = Options::default();
    options.seed = 5;
    assert_eq!(order(&built_against(5), &options), Some(1));
}

/// The first product prepares the matrix by parallel transforms. A worker that waits for those takes
/// up its next job, which here is a product with the same matrix.
#[test]
fn a_product_may_start_while_its_thread_prepares_the_matrix() {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let (field, sampler, d) = (Fp32::new(998_244_353).unwrap(), &mut Sampler::new(1), 1 << 16);
        let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
        let (ring, entry) = (TruncRing::new(field, d).unwrap(), field.random_vec(d, sampler));
        let vector = field.random_vec(4 * d, sampler);
        for _ in 0..8 {
            let entries = (0..16).map(|k| (k / 4, k % 4, &entry));
            let matrix = SparseMatrix::from_entries(&ring, 4, entries).unwrap();
            let [mut first, mut second] = [(); 2].map(|()| vector.clone());
            let slot = std::sync::Mutex::new(Some(&mut second));
            pool.scope(|scope| {
                let (worker, matrix, vector) = (rayon::current_thread_index(), &matrix, &vector);
                scope.spawn_broadcast(move |_, context| {
                    if Some(context.index()) == worker {
                        let out = slot.lock().unwrap().take().unwrap();
                        matrix.apply(out, vector);
                    }
                });
                matrix.apply(&mut first, vector);
            });
            assert!(first == second && first[..d] == ring.mul(&entry, &sum(&ring, &vector))[..]);
        }
        sender.send(()).unwrap();
    });
    assert_eq!(receiver.recv_timeout(Duration::from_secs(120)), Ok(()));
}

fn sum<F: Field>(ring: &TruncRing<F>, vector: &[F::Elem]) -> Vec<F::Elem> {
    let entries = vector.chunks(ring.precision());
    entries.fold(Vec::new(), |sum, entry| ring.add(&sum, entry).into_coeffs())
}

#[test]
fn matrices_print_their_values() {
    let ring = TruncRing::new(Fp32::new(97).unwrap(), 3).unwrap();
    let entries = [(0, 0, [1, 0, 96]), (1, 0, [95, 0, 0])];
    let matrix = |size| SparseMatrix::from_integers(&ring, size, entries).unwrap();
    assert_eq!(matrix(2).to_string(), "[[1 - x^2, 0],\n [     -2, 0]]");
    assert_eq!(matrix(16).to_string().lines().count(), 16);
    let list = "17 x 17 matrix, nonzero entries: 2\n(0, 0): 1 - x^2\n(1, 0): -2";
    assert_eq!(matrix(17).to_string(), list);
    assert_eq!(format!("{:?}", matrix(17)), format!("SparseMatrix over F_97[x]/(x^3)\n{list}"));
}
