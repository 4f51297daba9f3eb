//! The Rust side of `bench.py`: the same calls, from the same integers, without Python.
//!
//! Each line of input is a task, a prime, three sizes and a file of little-endian 64-bit integers. The
//! answer is the seconds of one run on one thread, and a digest of the result.

use std::error::Error;
use std::time::Instant;

use ff::{Field, Fp32, PrimeField};
use polymatrix::{Form, PolyMatrix, PolyMatrixRing};
use sparse_wiedemann::SparseMatrix;
use truncpoly::TruncRing;

type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// The seconds, and the coefficients of the result.
fn timed(
    task: &str,
    ring: &PolyMatrixRing<Fp32>,
    sizes: [usize; 3],
    words: &[i64],
) -> Outcome<(f64, Vec<ff::Elem32>)> {
    let (start, field, [m, n, len]) = (Instant::now(), ring.field(), sizes);
    let matrix = |words: &[i64]| PolyMatrix::from_flat(m, n, len, field.elems(words));
    let entries = |a: PolyMatrix<Fp32>| {
        (start.elapsed().as_secs_f64(), a.entries().flatten().copied().collect())
    };
    let listed = |coeffs: &[_]| (start.elapsed().as_secs_f64(), coeffs.to_vec());
    Ok(match task {
        "product" => {
            let (a, b) = words.split_at(words.len() / 2);
            entries(ring.mul(&matrix(a)?, &matrix(b)?))
        }
        "popov-form" => entries(ring.form(&matrix(words)?, Form::Popov(None))?),
        "approximant-basis" => {
            entries(ring.popov_approximant_basis(&matrix(words)?, &[len], None)?)
        }
        "determinant" => listed(&ring.determinant(&matrix(words)?)?),
        "berlekamp-massey" => listed(&ring.poly_ring().berlekamp_massey(&field.elems(words))),
        "annihilator" => {
            let series = TruncRing::from_poly_ring(ring.poly_ring().clone(), len)?;
            let found = recur::annihilator(&recur::Sequence::from_integers(&series, n, words)?)?;
            listed(found.ideal().basis()[0].as_flat())
        }
        "sparse-rank" => {
            let [rows, columns, values] = [0, 1, 2].map(|k| &words[k * len..][..len]);
            let entry = |k: usize| (rows[k] as usize, columns[k] as usize, [field.elem(values[k])]);
            let matrix =
                SparseMatrix::with_shape(&TruncRing::new(field, 1)?, m, n, (0..len).map(entry))?;
            let options = sparse_wiedemann::Options::default().with_seed(1);
            listed(&[field.elem(sparse_wiedemann::rank_with(&matrix, &options)?)])
        }
        _ => return Err(format!("there is no task {task}").into()),
    })
}

fn main() -> Outcome<()> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let mut ring = PolyMatrixRing::new(Fp32::new(2)?);
    for line in std::io::stdin().lines() {
        let line = line?;
        let [task, prime, m, n, len, path] = line.splitn(6, ' ').collect::<Vec<_>>()[..] else {
            return Err("expected a task, a prime, three sizes and a file".into());
        };
        // The package keeps the tables of a prime between calls too.
        if ring.field().characteristic() != prime.parse()? {
            ring = PolyMatrixRing::new(Fp32::new(prime.parse()?)?);
        }
        let bytes = std::fs::read(path)?;
        let words =
            Vec::from_iter(bytes.as_chunks().0.iter().map(|&word| i64::from_le_bytes(word)));
        let (seconds, result) = timed(task, &ring, [m.parse()?, n.parse()?, len.parse()?], &words)?;
        let residues = result.iter().map(|&coeff| ring.field().to_u64(coeff)).filter(|&c| c != 0);
        println!(
            "{seconds} {}",
            residues.fold(0u64, |sum, c| sum.wrapping_mul(1_000_003).wrapping_add(c))
        );
    }
    Ok(())
}
