//! Counts the spanning trees of a grid modulo a prime, by how many marked edges they use.
//!
//! By Kirchhoff's theorem, the sum over all trees of the product of their edge weights is a minor of
//! the Laplacian. With the weight x on the marked edges, the coefficient of x^k counts the trees that
//! use k of them.

use sparse_wiedemann::{Field, Fp32, PrimeField, SparseMatrix, TruncRing, determinant};

const SIDE: usize = 30;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let field = Fp32::new(998_244_353)?;
    let ring = TruncRing::new(field, 4)?;

    let vertices = SIDE * SIDE;
    let across = (0..vertices).filter(|v| v % SIDE + 1 < SIDE).map(|v| (v, v + 1));
    let down = (0..vertices - SIDE).map(|v| (v, v + SIDE));
    let mut entries = Vec::new();
    for (u, v) in across.chain(down) {
        // The edges between the first two rows are marked.
        let weight = if u < SIDE && v >= SIDE { [0, 1] } else { [1, 0] };
        let opposite = weight.map(|c: i32| -c);
        entries.extend([(u, u, weight), (v, v, weight), (u, v, opposite), (v, u, opposite)]);
    }
    entries.retain(|&(row, column, _)| row.max(column) < vertices - 1);

    let counts = determinant(&SparseMatrix::from_integers(&ring, vertices - 1, entries)?)?;
    for marked in 0..ring.precision() {
        println!("{marked} marked edges: {} trees", field.to_u64(counts.coeff(marked)));
    }
    println!("SIMD level: {}", field.simd_level());
    Ok(())
}
