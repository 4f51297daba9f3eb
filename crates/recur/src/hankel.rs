//! The annihilator from the left kernel of a block-Hankel matrix (§5 of the paper).
//!
//! Row i of the matrix is S_i, S_(i+1), …, for i up to e = N/2. Its approximants at order d are the
//! polynomials of degree at most e that cancel the sequence. The shift (0, d, 2d, …) is the lex order,
//! so their Popov basis is triangular, with the least leading coefficient of each degree on the diagonal.

use ff::{Cancelled, Field, Sampler};
use polymatrix::{PolyMatrix, PolyMatrixRing};
use truncpoly::Block;

use crate::factors::{Factors, confirmed};
use crate::{Error, Options, Sequence};

/// PM-Basis on the matrix itself or, if `compress`, Hankel-PM-Basis.
pub(crate) fn solve<F: Field>(
    sequence: &Sequence<F>,
    compress: bool,
    options: &Options,
) -> Result<Factors<F>, Error> {
    let ring = PolyMatrixRing::from_poly_ring(sequence.polys().clone())
        .with_monitor(options.monitor.clone());
    let (terms, n, precision) =
        (sequence.len(), sequence.components(), sequence.ring().precision());
    let rows = terms / 2 + 1;
    let shift: Vec<_> = (0..rows).map(|row| (row * precision) as i64).collect();
    let basis = if compress {
        let blocks = PolyMatrix::from_flat(terms, n, precision, sequence.as_flat().to_vec());
        let sampler = &mut Sampler::new(options.seed);
        blocks.and_then(|blocks| {
            ring.hankel_pm_basis(&blocks, rows, precision, Some(&shift), sampler)
        })
    } else {
        let entry = |row, col| sequence.entry(row + col / n, col % n);
        let hankel = PolyMatrix::from_fn(rows, (terms + 1 - rows) * n, entry);
        hankel.and_then(|hankel| ring.popov_approximant_basis(&hankel, &[precision], Some(&shift)))
    };
    let basis = basis.map_err(|error| match error {
        polymatrix::Error::Cancelled(_) => Error::Cancelled(Cancelled),
        _ => sequence.too_large(),
    })?;
    confirmed(sequence, corners(&basis, precision))
}

/// The rows at which the degree of the diagonal drops.
fn corners<F: Field>(basis: &PolyMatrix<F>, precision: usize) -> Factors<F> {
    let (mut factors, mut height) = (Vec::new(), precision);
    for row in 0..basis.rows() {
        let valuation = basis.entry(row, row).len() - 1;
        if valuation < height {
            height = valuation;
            let mut factor = Block::<F>::zeros(row + 1, precision - valuation);
            for (col, out) in factor.as_flat_mut().chunks_mut(precision - valuation).enumerate() {
                out.iter_mut()
                    .zip(basis.entry(row, col).iter().skip(valuation))
                    .for_each(|(to, &from)| *to = from);
            }
            factors.push(factor);
        }
    }
    factors
}
