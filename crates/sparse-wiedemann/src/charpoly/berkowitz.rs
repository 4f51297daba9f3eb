//! Berkowitz's method, which never divides and so works for every matrix over A.
//!
//! Let M_k be the leading block of size k, bordered in M_(k+1) by the row R, the column C and the
//! corner a. Then det(I − z·M_(k+1)) is det(I − z·M_k) times 1 − a·z − Σ R·M_k^i·C·z^(i+2).

use bivariate::{BiPoly, BiRing};
use ff::{Cancelled, Field, Monitor};

use crate::kernel::Vectors;
use crate::{BlackBox, Options, tuning};

/// Costs n²/2 products, of which a block does those for several k at once.
pub(super) fn charpoly<F: Field>(
    ring: &BiRing<F>,
    matrix: &dyn BlackBox<F>,
    options: &Options,
) -> Result<BiPoly<F>, Cancelled> {
    let size = matrix.size();
    let poly = |flat| ring.poly_from_flat(flat).expect("whole coefficients");
    let flat =
        options.accumulate(matrix, "berkowitz", ring.one().as_flat().to_vec(), |first, flat| {
            let width = tuning::VALIDATION_WIDTH.min(size - first);
            let borders = (first..).zip(borders(matrix, first, width, &options.monitor)?);
            let reversed = borders.fold(poly(std::mem::take(flat)), |reversed, (k, series)| {
                ring.mul_trunc(&reversed, &poly(series), k + 2)
            });
            *flat = reversed.as_flat().to_vec();
            Ok([width, (first + width) * width])
        })?;
    let reversed = poly(flat);
    let coeffs: Vec<_> = reversed.coeffs().collect();
    Ok(ring
        .poly_from_coeffs((0..=size).rev().map(|power| coeffs.get(power).copied().unwrap_or(&[]))))
}

/// The series for `width` values of k from `first` on, each up to z^(k+1) at least.
fn borders<F: Field>(
    matrix: &dyn BlackBox<F>,
    first: usize,
    width: usize,
    monitor: &Monitor,
) -> Result<Vec<Vec<F::Elem>>, Cancelled> {
    let (field, size, precision) =
        (matrix.ring().field(), matrix.size(), matrix.ring().precision());
    let span = precision * width;
    let [mut block, mut next] = [(); 2].map(|()| Vectors::<F>::zeros(size * span));
    (0..width).for_each(|j| block[(first + j) * span + j] = field.one());
    let mut series = vec![field.elems((0..precision).map(|power| power == 0)); width];
    for step in 0..first + width {
        monitor.report(
            "Berkowitz's method",
            first * first / 2 + step * width,
            size * (size + 2 * width) / 2,
        )?;
        matrix.apply_block(&mut next, &block, width);
        std::mem::swap(&mut block, &mut next);
        block[(first + width) * span..].fill(field.zero());
        for (j, series) in series.iter_mut().enumerate() {
            // Vector j gives up its entry k, and keeps only those before it.
            let tail =
                block[(first + j) * span + j..(first + width) * span].iter_mut().step_by(width);
            let tail: Vec<_> = tail.map(std::mem::take).collect();
            series.extend(tail[..precision].iter().map(|&c| field.neg(c)));
        }
    }
    Ok(series)
}
