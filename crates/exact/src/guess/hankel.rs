//! A recurrence over F_p\[x\] from the first dependent row of a Hankel matrix, for any p.

use ff::{Field, Fp32};
use polymatrix::{PolyMatrix, PolyMatrixRing};

use super::{Found, Residues};
use crate::Options;
use crate::error::{Error, Result};

/// The least recurrence of order at most N/2. Both it and the lack of one are certain.
///
/// The matrix has the rows 0 to `size`, and at least as many shifts of each component. If the order
/// is at most `size`, it is the number of the first row that depends on those before it.
pub(super) fn recurrence(terms: &Residues<Fp32>, options: &Options) -> Result<Found<Fp32>> {
    let ring =
        PolyMatrixRing::from_poly_ring(terms.ring.clone()).with_monitor(options.monitor.clone());
    let components: Vec<_> = terms.components().collect();
    let (half, count) = (terms.len / 2, components.len());
    let mut size = half.min(2);
    loop {
        let columns = (terms.len - size).min(size + 1) * count;
        options
            .check_memory(64.0 * ((size + 1) * columns) as f64 * components[0].width() as f64)?;
        let entry =
            |row: usize, column: usize| components[column % count].row(row + column / count);
        let hankel = PolyMatrix::from_fn(size + 1, columns, entry).map_err(failure)?;
        let profile = ring.row_rank_profile(&hankel).map_err(failure)?;
        if let Some(order) = (0..=size).find(|&row| profile.get(row) != Some(&row)) {
            // The kernel has rank 1, and a basis of it has no common factor.
            let kernel = ring.kernel_basis(&hankel.block(..=order, ..), None).map_err(failure)?;
            let top = kernel.entry(0, order).iter().rfind(|&&coeff| !ring.field().is_zero(coeff));
            let scale = top.and_then(|&top| ring.field().inv(top));
            let scale = scale.expect("the earlier rows are independent");
            let found: Vec<_> =
                kernel.entries().map(|entry| terms.ring.scale(entry, scale)).collect();
            if terms.is_cancelled_by(&found) {
                return Ok(Some(found));
            }
        }
        if size == half {
            return Ok(None);
        }
        size = half.min(2 * size);
    }
}

fn failure(error: polymatrix::Error) -> Error {
    match error {
        polymatrix::Error::Cancelled(cancelled) => cancelled.into(),
        _ => Error::TooLarge,
    }
}
