//! The determinant, by block triangularisation with kernel bases.
//!
//! Split A = [L | R], and let N be a kernel basis of L with pivot columns π. With the unit rows
//! outside π above it, N takes A to a block triangle. So ±det N_π·det A = det L_(outside π)·det(N·R).

use ff::Field;
use truncpoly::Poly;

use crate::error::check_square;
use crate::{Error, Pivot, PolyMatrix, PolyMatrixRing, tuning};

impl<F: Field> PolyMatrixRing<F> {
    /// The determinant, in O(n³d) for balanced degrees. It is deterministic in every field.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1], [2, x^2]]")?;
    /// assert_eq!(ring.determinant(&a)?, ring.poly_ring().parse("x^3 - 2")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square, or the monitor cancels.
    pub fn determinant(&self, a: &PolyMatrix<F>) -> Result<Poly<F>, Error> {
        check_square(a)?;
        let (field, polys, size) = (self.field(), self.poly_ring(), a.rows());
        if a.len() <= 1 {
            return Ok(Poly::new(vec![self.dense().determinant(&a.coeff(0))]));
        }
        if size <= tuning::EXPANSION_SIZE {
            return Ok(self.expand(a));
        }
        let (half, shift) = (size / 2, vec![0; size]);
        let left = a.block(.., ..half);
        let kernel = self.weak_kernel(&left, &shift, 0)?;
        if kernel.rows() > size - half {
            return Ok(Poly::zero());
        }
        let pivots: Vec<_> = kernel.row_pivots(&shift).flatten().collect();
        let cols = Pivot::cols(&pivots);
        let outside: Vec<_> = (0..size).filter(|row| cols.binary_search(row).is_err()).collect();
        let (minor, square) = (left.select_rows(&outside), kernel.select_cols(&cols));

        // det N_π divides the minor of L. If their degrees agree, leading terms give the ratio.
        let lens = minor.col_lens();
        let ratio = if lens.iter().map(|len| len.saturating_sub(1)).sum::<usize>()
            == pivots.iter().map(|p| p.degree).sum()
        {
            let above =
                self.dense().determinant(&minor.coeffs_at(|_, col| lens[col].saturating_sub(1)));
            let below = (0..cols.len())
                .fold(field.one(), |c, i| field.mul(c, square.entry(i, i)[pivots[i].degree]));
            Poly::new(vec![
                field.mul(above, field.inv(below).expect("leading coefficients are nonzero")),
            ])
        } else {
            let division = polys.div_rem(&self.determinant(&minor)?, &self.determinant(&square)?);
            division.expect("a weak Popov matrix is nonsingular on its pivot columns").0
        };
        let product =
            polys.mul(&ratio, &self.determinant(&self.mul(&kernel, &a.block(.., half..)))?);
        let swaps: usize = outside.iter().enumerate().map(|(at, row)| row - at).sum();
        Ok(if swaps.is_multiple_of(2) { product } else { polys.neg(&product) })
    }
}
