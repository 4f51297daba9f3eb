//! The Hermite form of a generic square matrix, from one linear system.
//!
//! Let y/D be a column of A⁻¹, with D the monic determinant. Every row p of the module has p·y ≡ 0
//! modulo D. If y_c is a unit modulo D, these relations have the index of the module, and so are the
//! module. Their basis is D at c, and a unit row with −y_i/y_c at c for each other i.

use ff::Field;
use truncpoly::Bezout;

use super::minor_degree;
use super::reduction::Reduction;
use crate::minors::others;
use crate::{Error, PolyMatrix, PolyMatrixRing, tuning};

impl<F: Field> PolyMatrixRing<F> {
    /// The basis that is the identity outside the column `col`, if this method finds one.
    pub(super) fn cyclic_form(
        &self,
        a: &PolyMatrix<F>,
        col: usize,
        track: bool,
    ) -> Result<Option<Reduction<F>>, Error> {
        let (polys, size) = (self.poly_ring(), a.rows());
        let small = size <= tuning::EXPANSION_SIZE;
        // The transform takes the whole inverse, which is no saving on a large matrix.
        if size != a.cols() || (track && !small) || !self.has_visibly_independent_rows(a) {
            return Ok(None);
        }
        let identity = self.shaped_identity(size);
        // The column `col` of the inverse, or all of it for the transform.
        let (inverse, denominator) = match (track, small) {
            (true, _) => self.solve_columns(a, &identity)?,
            (false, true) => {
                let column = self.cross(&a.select_rows(&others(size, col))).transpose();
                let determinant = self.mul(&a.select_rows(&[col]), &column);
                (column, polys.monic(determinant.entry(0, 0)))
            }
            (false, false) => {
                let (row, denominator) =
                    self.solve(&a.transpose(), &identity.select_rows(&[col]))?;
                (row.transpose(), denominator)
            }
        };
        let y = if track { inverse.select_cols(&[col]) } else { inverse.clone() };
        let Bezout { gcd, s, .. } = polys.xgcd(y.entry(col, 0), &denominator);
        // The denominator divides the determinant, and is all of it if no minor can be longer.
        let whole = small || denominator.len() > minor_degree(a);
        if gcd != polys.one() || (!whole && self.determinant(a)?.len() != denominator.len()) {
            return Ok(None);
        }
        let ratios = self.entry_remainders(&self.scale(&y, &polys.neg(&s)), &denominator)?;
        let column = (0..size)
            .map(|row| if row == col { denominator.coeffs() } else { ratios.entry(row, 0) });
        let entries = PolyMatrix::shaped(size, 1, column).augment(&identity);
        let basis = entries.rearranged(size, size, |i, j| (i, if j == col { 0 } else { j + 1 }));
        let image = match track {
            true => self.entry_quotients(&self.mul(&basis, &inverse), &denominator)?,
            false => PolyMatrix::shaped_zero(size, 0),
        };
        Ok(Some(Reduction { basis, kernel: image.block(..0, ..), image }))
    }
}
