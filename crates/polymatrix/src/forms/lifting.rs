//! Row reduction of a nonsingular matrix at a cost that does not depend on the transform (Giorgi,
//! Jeannerod and Villard, ISSAC 2003).
//!
//! Write A⁻¹ = (A⁻¹ mod x^h) + x^h·A⁻¹·B, with the *residue* B. Once h is past the degree of the
//! polynomial part of A⁻¹, the tail A⁻¹·B is strictly proper. Its left denominators are the row space
//! of A, and an approximant basis finds a reduced one from 2d terms.

use ff::Field;

use crate::division::concatenate;
use crate::{Error, PolyMatrix, PolyMatrixRing, tuning};

impl<F: Field> PolyMatrixRing<F> {
    /// An ordered weak Popov form for the zero shift, if a is invertible at one of a few points.
    pub(super) fn reduce_by_lifting(
        &self,
        a: &PolyMatrix<F>,
    ) -> Result<Option<PolyMatrix<F>>, Error> {
        let (field, size) = (self.field(), a.rows());
        let points = field.elems(0..field.characteristic().min(tuning::LIFTING_POINTS));
        let is_regular = |&point: &_| self.dense().rank(&self.eval(a, point)) == size;
        let Some(point) = points.into_iter().filter(|_| size == a.cols()).find(is_regular) else {
            return Ok(None);
        };
        let tail = self.far_terms(&self.taylor_shift(a, point))?;
        let equation = tail.stack(&self.neg(&self.shaped_identity(size)));
        let basis = self.pm_basis(&equation, &[2 * a.len()], None)?;
        Ok(Some(self.taylor_shift(&basis.block(..size, ..size), field.neg(point))))
    }

    /// 2d consecutive terms of the series a⁻¹ that lie past its polynomial part, for the length d of a.
    fn far_terms(&self, a: &PolyMatrix<F>) -> Result<PolyMatrix<F>, Error> {
        let (size, len) = (a.rows(), a.len());
        let residue = |last: &PolyMatrix<F>| self.neg(&self.mul_middle(a, last, len..2 * len));
        // The window ends at h. Multiplying by the residue there moves terms on by h.
        let (mut window, mut end) = (self.inv_series(a, 2 * len)?, 2 * len);
        let (start, goal) = (window.slice(0..len), (size - 1) * (len - 1) + 1 + 2 * len);
        while end < goal {
            self.monitor.report("lifting", end, goal)?;
            let low = self.mul_middle(&window, &residue(&window.slice(len..2 * len)), len..2 * len);
            let high = self.mul_trunc(&start, &residue(&low), len);
            (window, end) = (concatenate(&[low, high], len, size, size), 2 * end + len);
        }
        Ok(window)
    }

    fn taylor_shift(&self, a: &PolyMatrix<F>, point: F::Elem) -> PolyMatrix<F> {
        let entries = a.entries().map(|entry| self.poly_ring().taylor_shift(entry, point));
        PolyMatrix::shaped(a.rows(), a.cols(), entries)
    }
}
