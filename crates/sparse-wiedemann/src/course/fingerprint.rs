//! Hashes that tell one matrix from another.

use ff::Field;
use truncpoly::TruncRing;
use xxhash_rust::xxh3::Xxh3;

use crate::bytes::{Coding, Digest, Writer};
use crate::checkpoint::Problem;
use crate::kernel::{Vectors, as_bits_mut};
use crate::{BlackBox, Error, LinearMap, SparseMatrix, tuning};

/// A task for a square matrix, with a right-hand side that may be empty.
pub(crate) fn of_square<F: Field>(
    task: &str,
    matrix: &dyn BlackBox<F>,
    right: &[F::Elem],
) -> Result<Problem, Error> {
    let product = |out: &mut _, block: &_, width| matrix.apply_block(out, block, width);
    problem(task, matrix.ring(), [matrix.size(); 2], (matrix.as_sparse(), &product), right)
}

/// The same for any shape.
pub(crate) fn of_map<F: Field>(
    task: &str,
    map: &dyn LinearMap<F>,
    right: &[F::Elem],
) -> Result<Problem, Error> {
    let product = |out: &mut _, block: &_, width| map.multiply(out, block, width);
    problem(task, map.ring(), [map.rows(), map.cols()], (map.stored(), &product), right)
}

type Product<'a, E> = dyn Fn(&mut [E], &[E], usize) + 'a;

/// A matrix without entries is known by its product with vectors that hold 128 bits in a row.
fn problem<F: Field>(
    task: &str,
    ring: &TruncRing<F>,
    [rows, cols]: [usize; 2],
    (entries, product): (Option<&SparseMatrix<F>>, &Product<'_, F::Elem>),
    right: &[F::Elem],
) -> Result<Problem, Error> {
    let (field, precision) = (ring.field(), ring.precision());
    let (coding, p) = (Coding::Residues(field), field.characteristic());
    let matrix = match entries {
        Some(sparse) => of_entries(sparse),
        None if rows == 0 || cols == 0 => 0,
        None => {
            let width = 128usize.div_ceil(p.ilog2() as usize);
            let block = probe_block(field, [cols * precision, width], false);
            let mut image = Vectors::<F>::zeros(rows * precision * width);
            steady(|| {
                product(&mut image, &block, width);
                Writer::hash(|to| to.elems(coding, &image))
            })?
        }
    };
    let input = Writer::hash(|to| to.size(rows).size(cols).digest(matrix).elems(coding, right));
    Ok(Problem { task: task.into(), ring: [p, precision as u64], input })
}

fn of_entries<F: Field>(matrix: &SparseMatrix<F>) -> Digest {
    let (coding, mut hasher) = (Coding::Residues(matrix.ring().field()), Xxh3::new());
    let mut bytes = Writer::default();
    for (row, column, entry) in matrix.entries() {
        if bytes.size(row).size(column).elems(coding, entry).0.len() >= 1 << 14 {
            hasher.update(&bytes.0);
            bytes.0.clear();
        }
    }
    hasher.update(&bytes.0);
    hasher.digest128()
}

/// A fixed block that looks random, with rows of so many words, perhaps of bits. Its first vectors do
/// not depend on how many there are.
pub(crate) fn probe_block<F: Field>(
    field: F,
    [rows, words]: [usize; 2],
    in_bits: bool,
) -> Vectors<F> {
    // The output function of SplitMix64.
    let mixed = |row: usize, col: usize| {
        let z = (((col as u64) << 32) + row as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let z = (z ^ z >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ z >> 31
    };
    let mut block = Vectors::<F>::zeros(rows * words);
    for (row, slots) in block.chunks_mut(words).enumerate() {
        if in_bits {
            as_bits_mut::<F>(slots).iter_mut().zip(0..).for_each(|(to, col)| *to = mixed(row, col));
        } else {
            slots.iter_mut().zip(0..).for_each(|(to, col)| *to = field.elem(mixed(row, col)));
        }
    }
    block
}

/// The value that a computation gives twice running, as one product may be wrong.
pub(crate) fn steady<T: PartialEq>(mut compute: impl FnMut() -> T) -> Result<T, Error> {
    let mut last = compute();
    for _ in 0..tuning::RETRIES {
        let next = compute();
        if next == last {
            return Ok(next);
        }
        last = next;
    }
    Err(Error::Faulty)
}
