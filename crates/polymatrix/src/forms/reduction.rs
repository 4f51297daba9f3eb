//! Weak Popov forms of any shape and rank.
//!
//! [Cancelling](super::cancelling) leading terms is best for small or nearly reduced matrices, but
//! quadratic in the degree. When it runs out of its budget, the same steps are taken in bulk
//! [at infinity](super::infinity). If only a few of many rows fall in degree there,
//! [lifting](super::lifting) takes over, unless the transform is wanted or the matrix does not allow it.

use ff::Field;

use crate::{Error, PolyMatrix, PolyMatrixRing, tuning};

/// A form U·A, and U.
pub(super) type Transformed<F> = (PolyMatrix<F>, PolyMatrix<F>);

/// A basis of the row space of a matrix A. The rows of `image` and `kernel` make a unimodular matrix,
/// with `image`·A = `basis` and `kernel`·A = 0. If they are not tracked, they have no columns.
pub(crate) struct Reduction<F: Field> {
    pub(crate) basis: PolyMatrix<F>,
    pub(crate) image: PolyMatrix<F>,
    pub(crate) kernel: PolyMatrix<F>,
}

impl<F: Field> Reduction<F> {
    /// Sorts the rows of a weak Popov form and of its transform.
    pub(super) fn new(form: &PolyMatrix<F>, transform: &PolyMatrix<F>, shift: &[i64]) -> Self {
        let order = form.pivot_order(shift);
        let (nonzero, zero) = order.split_at(form.row_pivots(shift).flatten().count());
        let (image, kernel) = (transform.select_rows(nonzero), transform.select_rows(zero));
        Self { basis: form.select_rows(nonzero), image, kernel }
    }

    /// Changes the basis by a unimodular factor.
    pub(super) fn apply(&mut self, ring: &PolyMatrixRing<F>, factor: &PolyMatrix<F>) {
        (self.basis, self.image) = (ring.mul(factor, &self.basis), ring.mul(factor, &self.image));
    }
}

pub(super) fn has_distinct_pivots<F: Field>(a: &PolyMatrix<F>, shift: &[i64]) -> bool {
    let mut taken = vec![false; a.cols()];
    a.row_pivots(shift).flatten().all(|pivot| !std::mem::replace(&mut taken[pivot.col], true))
}

/// An ordered weak Popov form and its transform, when cancelling may touch `budget` coefficients.
///
/// # Errors
/// If the monitor cancels.
pub fn weak_popov_with_budget<F: Field>(
    ring: &PolyMatrixRing<F>,
    a: &PolyMatrix<F>,
    shift: &[i64],
    budget: usize,
) -> Result<Transformed<F>, Error> {
    let Reduction { basis, image, kernel } = ring.reduce_within(a, shift, true, budget, 0)?;
    Ok((basis, image.stack(&kernel)))
}

/// The same form, without the transform, and by lifting wherever that applies.
///
/// # Errors
/// If the monitor cancels.
pub fn untracked_with_budget<F: Field>(
    ring: &PolyMatrixRing<F>,
    a: &PolyMatrix<F>,
    shift: &[i64],
    budget: usize,
) -> Result<PolyMatrix<F>, Error> {
    Ok(ring.reduce_within(a, shift, false, budget, 0)?.basis)
}

impl<F: Field> PolyMatrixRing<F> {
    /// A basis in ordered weak Popov form, with the transform if it is to be tracked.
    pub(crate) fn weak_popov(
        &self,
        a: &PolyMatrix<F>,
        shift: &[i64],
        track: bool,
    ) -> Result<Reduction<F>, Error> {
        let kernel = track && !self.has_visibly_independent_rows(a);
        let budget = tuning::reduction_budget([a.rows(), a.cols(), a.len()], kernel);
        self.reduce_within(a, shift, track, budget, tuning::PATIENCE)
    }

    /// The identity, or a matrix without columns if a transform is not tracked.
    pub(crate) fn untransformed(&self, size: usize, track: bool) -> PolyMatrix<F> {
        if track { self.shaped_identity(size) } else { PolyMatrix::shaped_zero(size, 0) }
    }

    fn reduce_within(
        &self,
        a: &PolyMatrix<F>,
        shift: &[i64],
        track: bool,
        budget: usize,
        patience: usize,
    ) -> Result<Reduction<F>, Error> {
        let mut state = (a.clone(), self.untransformed(a.rows(), track));
        if !self.cancel_leading_terms(&mut state, shift, budget)? {
            let may_lift = !track && !has_distinct_pivots(a, &vec![0; a.cols()]);
            if may_lift
                && !self.reduce_at_infinity(&mut state, shift, patience)?
                && let Some(reduced) = self.reduce_by_lifting(&self.row_basis(a)?)?
            {
                return self.reduce_within(&reduced, shift, false, budget, patience);
            }
            self.reduce_at_infinity(&mut state, shift, usize::MAX)?;
            // No row of a reduced matrix can fall in degree, so each takes at most n more steps.
            self.cancel_leading_terms(&mut state, shift, usize::MAX)?;
        }
        Ok(Reduction::new(&state.0, &state.1, shift))
    }
}
