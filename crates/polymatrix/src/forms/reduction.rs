//! Weak Popov forms of any shape and rank.
//!
//! Cancelling leading terms (Mulders and Storjohann) is best for small or nearly reduced matrices,
//! but quadratic in the degree. When it runs out of its budget, lifting takes over, or a kernel
//! basis if the transform is wanted or the matrix does not allow that.

use ff::{Field, MatrixRing, zeros};

use crate::matrix::Builder;
use crate::{Error, Pivot, PolyMatrix, PolyMatrixRing, dense, tuning};

/// A form U·A, and U.
type Transformed<F> = (PolyMatrix<F>, PolyMatrix<F>);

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
    let Reduction { basis, image, kernel } = ring.reduce_within(a, shift, true, budget)?;
    Ok((basis, image.stack(&kernel)))
}

/// The same form, by the methods that track no transform.
///
/// # Errors
/// If the monitor cancels.
pub fn untracked_with_budget<F: Field>(
    ring: &PolyMatrixRing<F>,
    a: &PolyMatrix<F>,
    shift: &[i64],
    budget: usize,
) -> Result<PolyMatrix<F>, Error> {
    Ok(ring.reduce_within(a, shift, false, budget)?.basis)
}

impl<F: Field> PolyMatrixRing<F> {
    /// A basis in ordered weak Popov form, with the transform if it is to be tracked.
    pub(crate) fn weak_popov(
        &self,
        a: &PolyMatrix<F>,
        shift: &[i64],
        track: bool,
    ) -> Result<Reduction<F>, Error> {
        self.reduce_within(a, shift, track, tuning::reduction_budget(a.rows(), a.cols(), a.len()))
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
    ) -> Result<Reduction<F>, Error> {
        let start = self.untransformed(a.rows(), track);
        if has_distinct_pivots(a, shift) {
            return Ok(Reduction::new(a, &start, shift));
        }
        if let Some((form, transform)) = self.cancel_leading_terms(a, &start, shift, budget)? {
            return Ok(Reduction::new(&form, &transform, shift));
        }
        if !track
            && !has_distinct_pivots(a, &vec![0; a.cols()])
            && let Some(reduced) = self.reduce_by_lifting(&self.row_basis(a)?)?
        {
            return self.reduce_within(&reduced, shift, false, budget);
        }
        let (form, transform) = self.reduce_by_kernel(a, shift)?;
        Ok(Reduction::new(&form, &transform.block(.., ..start.cols()), shift))
    }

    /// The form and the transform, unless they take more than the budget.
    fn cancel_leading_terms(
        &self,
        a: &PolyMatrix<F>,
        transform: &PolyMatrix<F>,
        shift: &[i64],
        budget: usize,
    ) -> Result<Option<Transformed<F>>, Error> {
        let field = self.field();
        let mut rows: Vec<_> =
            (0..a.rows()).map(|i| [a, transform].map(|of| Row::new(field, of, i))).collect();
        let mut owners: Vec<Option<usize>> = vec![None; a.cols()];
        let mut spent = 0;
        for next in 0..rows.len() {
            self.monitor.report("row reduction", next, rows.len())?;
            let mut active = next;
            while let Some(Pivot { col, degree }) =
                Pivot::find(rows[active][0].lens.iter().copied(), shift)
            {
                let Some(owner) = &mut owners[col] else {
                    owners[col] = Some(active);
                    break;
                };
                if rows[*owner][0].lens[col] > degree + 1 {
                    std::mem::swap(owner, &mut active);
                }
                let [target, source] =
                    rows.get_disjoint_mut([active, *owner]).expect("the rows differ");
                let exponent = target[0].lens[col] - source[0].lens[col];
                let inverse = field.inv(source[0].leading(col)).expect("a pivot is nonzero");
                let weight = field.neg(field.mul(target[0].leading(col), inverse));
                for (target, source) in target.iter_mut().zip(source) {
                    target.add_multiple(field, weight, exponent, source);
                    spent += source.coeffs.len() + 8 * source.lens.len() + 100;
                }
                if spent > budget {
                    return Ok(None);
                }
            }
        }
        let collect = |part: usize, cols| {
            let mut out = Builder::with_capacity(rows.len() * cols, 0);
            rows.iter().for_each(|row| row[part].write(&mut out));
            out.finish(rows.len(), cols)
        };
        Ok(Some((collect(0, a.cols()), collect(1, transform.cols()))))
    }

    /// Every basis of the kernel of A above −I is [U | U·A] with U unimodular. Once the shift of U is
    /// low enough, the pivots are those of U·A.
    fn reduce_by_kernel(&self, a: &PolyMatrix<F>, shift: &[i64]) -> Result<Transformed<F>, Error> {
        let stacked = a.stack(&self.neg(&self.shaped_identity(a.cols())));
        let (lowest, mut gap) = (shift.iter().copied().min().unwrap_or(0), a.len() as i64);
        loop {
            let both = std::iter::repeat_n(-gap, a.rows()).chain(shift.iter().map(|s| s - lowest));
            let kernel = self.weak_kernel(&stacked, &both.collect::<Vec<_>>(), 0)?;
            let form = kernel.block(.., a.rows()..);
            if has_distinct_pivots(&form, shift) {
                return Ok((form, kernel.block(.., ..a.rows())));
            }
            gap *= 4;
        }
    }
}

/// A row as its constant terms, then its next coefficients, and so on.
struct Row<F: Field> {
    coeffs: Vec<F::Elem>,
    lens: Vec<usize>,
}

impl<F: Field> Row<F> {
    fn new(field: F, a: &PolyMatrix<F>, row: usize) -> Self {
        let len = a.lens(row).max().unwrap_or(0);
        let mut coeffs = zeros::<F>(len * a.cols());
        MatrixRing::new(field)
            .set_columns(dense::view_mut(len, a.cols(), &mut coeffs), |col| a.entry(row, col));
        Self { coeffs, lens: a.lens(row).collect() }
    }

    fn leading(&self, col: usize) -> F::Elem {
        self.coeffs[(self.lens[col] - 1) * self.lens.len() + col]
    }

    /// Adds `weight`·x^`exponent`·`source`.
    fn add_multiple(&mut self, field: F, weight: F::Elem, exponent: usize, source: &Self) {
        let cols = self.lens.len();
        let reach = exponent * cols..exponent * cols + source.coeffs.len();
        self.coeffs.resize(self.coeffs.len().max(reach.end), field.zero());
        field.axpy(&mut self.coeffs[reach], weight, &source.coeffs);
        for (col, (len, &added)) in self.lens.iter_mut().zip(&source.lens).enumerate() {
            *len = if added == 0 { *len } else { (*len).max(added + exponent) };
            while *len > 0 && field.is_zero(self.coeffs[(*len - 1) * cols + col]) {
                *len -= 1;
            }
        }
        self.coeffs.truncate(self.lens.iter().max().map_or(0, |len| len * cols));
    }

    fn write(&self, out: &mut Builder<F>) {
        for (col, &len) in self.lens.iter().enumerate() {
            let coeffs = self.coeffs.iter().skip(col).step_by(self.lens.len());
            out.push_with(&[], len, |entry| {
                entry.iter_mut().zip(coeffs).for_each(|(to, &c)| *to = c)
            });
        }
    }
}
