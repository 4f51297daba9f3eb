//! The Hermite form of a generic square matrix, from one linear system.
//!
//! Let y/D be a column of A⁻¹, with D the monic determinant. Every row p of the module has p·y ≡ 0
//! modulo D. If y_c is a unit modulo D, these relations have the index of the module, and so are the
//! module. Their basis is D at c, and a unit row with −y_i/y_c at c for each other i.

use ff::Field;
use truncpoly::Bezout;

use super::reduction::Reduction;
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
        let (inverse, denominator) = match small {
            true => self.solve_columns(a, &identity)?,
            false => self.solve(&a.transpose(), &identity.select_rows(&[col]))?,
        };
        let y = if small { inverse.select_cols(&[col]) } else { inverse.transpose() };
        let Bezout { gcd, s, .. } = polys.xgcd(y.entry(col, 0), &denominator);
        if gcd != polys.one() || (!small && self.determinant(a)?.len() != denominator.len()) {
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
