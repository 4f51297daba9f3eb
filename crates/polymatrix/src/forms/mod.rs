//! Reduced, weak Popov, Popov and Hermite forms.
//!
//! The Popov form follows from its pivots: a basis that is reduced for the shift −(pivot degrees) on
//! the pivot columns differs from it by a constant factor. The Hermite form is the Popov form for a
//! steep shift.

mod cancelling;
mod cyclic;
mod infinity;
mod lifting;
pub(crate) mod reduction;

use ff::Field;

use crate::error::checked_shift;
use crate::{Error, Pivot, PolyMatrix, PolyMatrixRing, dense};
use reduction::Reduction;

/// A form of a matrix under row operations. A shift has one entry for each column, and `None` is the
/// zero shift.
///
/// ```
/// # use polymatrix::*;
/// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
/// let a = ring.parse("[[x, 1], [1, x]]")?;
/// assert_eq!(ring.form(&a, Form::Popov(None))?, ring.parse("[[x, 1], [1, x]]")?);
/// assert_eq!(ring.form(&a, Form::Popov(Some(&[0, 9])))?, ring.parse("[[x^2 - 1, 0], [x, 1]]")?);
/// assert_eq!(ring.form(&a, Form::Hermite)?, ring.parse("[[1, x], [0, x^2 - 1]]")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form<'a> {
    /// The nonzero rows of the [leading matrix](PolyMatrix::leading_matrix) are independent.
    Reduced(Option<&'a [i64]>),
    /// The [pivots](Pivot) are in different columns.
    WeakPopov(Option<&'a [i64]>),
    /// The pivot columns increase, and zero rows come last.
    OrderedWeakPopov(Option<&'a [i64]>),
    /// Ordered weak Popov, with each pivot monic and of higher degree than the rest of its column.
    /// This form is unique.
    Popov(Option<&'a [i64]>),
    /// The same, with the first nonzero entry of each row as its pivot: an upper echelon form. It is
    /// unique.
    Hermite,
    /// The same, with the last nonzero entry of each row as its pivot: a lower echelon form. It is
    /// unique.
    LowerHermite,
    /// The rows of the Popov form, and zero rows, in any order.
    UnorderedPopov(Option<&'a [i64]>),
}

impl Form<'_> {
    /// The shift. For a Hermite form it is steep enough for entries up to `degree`.
    fn shift(self, cols: usize, degree: usize) -> Result<Vec<i64>, Error> {
        match self {
            Self::Reduced(shift)
            | Self::WeakPopov(shift)
            | Self::OrderedWeakPopov(shift)
            | Self::UnorderedPopov(shift)
            | Self::Popov(shift) => checked_shift(shift, cols),
            Self::Hermite => Ok((0..cols).rev().map(|col| (col * (degree + 1)) as i64).collect()),
            Self::LowerHermite => Ok((0..cols).map(|col| (col * (degree + 1)) as i64).collect()),
        }
    }

    /// Whether each pivot is monic, and of higher degree than the rest of its column.
    fn is_normal(self) -> bool {
        !matches!(self, Self::Reduced(_) | Self::WeakPopov(_) | Self::OrderedWeakPopov(_))
    }
}

impl<F: Field> PolyMatrixRing<F> {
    /// Whether a is in this form. Takes O(mn), or one dense elimination for [`Form::Reduced`].
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[1, x], [x, 1]]")?;
    /// assert!(ring.is_form(&a, Form::WeakPopov(None))?);
    /// assert!(!ring.is_form(&a, Form::Popov(None))?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shift does not fit.
    pub fn is_form(&self, a: &PolyMatrix<F>, form: Form<'_>) -> Result<bool, Error> {
        let shift = form.shift(a.cols(), a.len())?;
        let all: Vec<_> = a.row_pivots(&shift).collect();
        let pivots: Vec<_> = all.iter().flatten().copied().collect();
        let ordered = all[..pivots.len()].iter().all(Option::is_some)
            && pivots.is_sorted_by(|a, b| a.col < b.col);
        let is_normal = |row: usize| {
            let Some(Pivot { col, degree }) = all[row] else { return true };
            a.entry(row, col)[degree] == self.field().one()
                && (0..a.rows()).all(|other| other == row || a.entry(other, col).len() <= degree)
        };
        Ok(match form {
            Form::Reduced(shift) => self.dense().rank(&a.leading_matrix(shift)?) == pivots.len(),
            Form::WeakPopov(_) => reduction::has_distinct_pivots(a, &shift),
            Form::OrderedWeakPopov(_) => ordered,
            Form::UnorderedPopov(_) => (0..a.rows()).all(is_normal),
            Form::Popov(_) | Form::Hermite | Form::LowerHermite => {
                ordered && (0..a.rows()).all(is_normal)
            }
        })
    }

    /// A basis in this form of the row space of a: as many rows as the rank, none of them zero.
    ///
    /// This takes O((m + n)³·(d + u + t)), where u is the degree of the transform and t the spread of
    /// the shift. A gap in the shift that exceeds the degree of every minor splits the problem in two
    /// and does not count, so a generic Hermite form takes O(n³d). For the zero shift, u does not
    /// count if a is invertible at one of the points 0 to 7.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x^2 - 1], [x^2 + x]]")?;
    /// assert_eq!(ring.form(&a, Form::Hermite)?, ring.parse("[[x + 1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shift does not fit, or the monitor cancels.
    pub fn form(&self, a: &PolyMatrix<F>, form: Form<'_>) -> Result<PolyMatrix<F>, Error> {
        Ok(self.reduce_to(a, form, false)?.basis)
    }

    /// The [`form`](Self::form) B, and a unimodular m×m matrix U such that U·a is B above zero rows.
    ///
    /// The last rows of U are a basis of the kernel of a.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x^2 - 1], [x^2 + x]]")?;
    /// let (_, transform) = ring.form_with_transform(&a, Form::Hermite)?;
    /// assert_eq!(ring.mul(&transform, &a), ring.parse("[[x + 1], [0]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shift does not fit, or the monitor cancels.
    pub fn form_with_transform(
        &self,
        a: &PolyMatrix<F>,
        form: Form<'_>,
    ) -> Result<(PolyMatrix<F>, PolyMatrix<F>), Error> {
        let Reduction { basis, image, kernel } = self.reduce_to(a, form, true)?;
        Ok((basis, image.stack(&kernel)))
    }

    pub(crate) fn reduce_to(
        &self,
        a: &PolyMatrix<F>,
        form: Form<'_>,
        track: bool,
    ) -> Result<Reduction<F>, Error> {
        let bound = minor_degree(a);
        let shift = form.shift(a.cols(), bound)?;
        if self.is_form(a, Form::UnorderedPopov(Some(&shift)))? {
            return Ok(Reduction::new(a, &self.untransformed(a.rows(), track), &shift));
        }
        if !form.is_normal() && split_at_gap(&shift, bound).is_none() {
            return self.weak_popov(a, &shift, track);
        }
        self.popov(a, &shift, bound, track)
    }

    /// The Popov form, whose degree is known to be at most `bound`.
    fn popov(
        &self,
        a: &PolyMatrix<F>,
        shift: &[i64],
        bound: usize,
        track: bool,
    ) -> Result<Reduction<F>, Error> {
        if let Some((low, high)) = split_at_gap(shift, bound).filter(|_| !a.is_zero()) {
            if !track && a.rows() > a.cols() {
                let fewer = self.weak_popov(a, &vec![0; a.cols()], false)?.basis;
                return self.popov(&fewer, shift, bound, false);
            }
            if let Some(col) = sunken_column(shift, bound)
                && let Some(reduction) = self.cyclic_form(a, col, track)?
            {
                return Ok(reduction);
            }
            return self.popov_by_blocks(a, shift, [low, high], bound, track);
        }
        let mut reduction = self.weak_popov(a, shift, track)?;
        let pivots: Vec<_> = reduction.basis.row_pivots(shift).flatten().collect();
        if !reduction.basis.is_bounded_by(&pivots) {
            let square = reduction.basis.select_cols(&Pivot::cols(&pivots));
            let step = self.weak_popov(&square, &Pivot::opposite_degrees(&pivots), true)?;
            reduction.apply(self, &step.image);
        }
        if let Some(normaliser) = self.normaliser(&reduction.basis, &pivots) {
            reduction.apply(self, &normaliser);
        }
        Ok(reduction)
    }

    /// Across a gap in the shift that exceeds the degree of the form, a row has its pivot in the low
    /// columns only if it is zero in the high ones. So the form is a block triangle with two Popov
    /// forms on its diagonal, and the corner is a remainder modulo the lower one.
    fn popov_by_blocks(
        &self,
        a: &PolyMatrix<F>,
        shift: &[i64],
        [low, high]: [Vec<usize>; 2],
        bound: usize,
        track: bool,
    ) -> Result<Reduction<F>, Error> {
        let [low_shift, high_shift] =
            [&low, &high].map(|cols| cols.iter().map(|&col| shift[col]).collect::<Vec<_>>());
        let (split, rest) = (
            self.weak_popov(&a.select_cols(&high), &vec![0; high.len()], true)?,
            a.select_cols(&low),
        );
        let upper = self.popov(&split.basis, &high_shift, bound, true)?;
        let lower = self.popov(&self.mul(&split.kernel, &rest), &low_shift, bound, track)?;

        let top = self.mul(&upper.image, &split.image);
        let corner = self.mul(&top, &rest);
        let (quotient, corner) = self.divide_by_popov(&corner, &lower.basis, Some(&low_shift))?;

        let left = upper.basis.stack(&PolyMatrix::shaped_zero(lower.basis.rows(), high.len()));
        let mut places = vec![0; a.cols()];
        high.iter().chain(&low).enumerate().for_each(|(place, &col)| places[col] = place);
        let basis = left.augment(&corner.stack(&lower.basis)).select_cols(&places);
        let transform = if track {
            let bottom = self.mul(&lower.image, &split.kernel);
            let image = self.sub(&top, &self.mul(&quotient, &bottom)).stack(&bottom);
            image.stack(&self.mul(&lower.kernel, &split.kernel))
        } else {
            PolyMatrix::shaped_zero(a.rows(), 0)
        };
        Ok(Reduction::new(
            &basis.stack(&PolyMatrix::shaped_zero(a.rows() - basis.rows(), a.cols())),
            &transform,
            shift,
        ))
    }

    /// The constant factor that takes a basis that is bounded by the pivots of its Popov form to that
    /// form, unless it is the identity.
    pub(crate) fn normaliser(
        &self,
        basis: &PolyMatrix<F>,
        pivots: &[Pivot],
    ) -> Option<PolyMatrix<F>> {
        let square = basis.rearranged(pivots.len(), pivots.len(), |row, at| (row, pivots[at].col));
        let (dense, leading) = (self.dense(), square.coeffs_at(|_, at| pivots[at].degree));
        (leading != dense::identity(self.field(), pivots.len()))
            .then(|| dense.inv(&leading).expect("a basis has the determinant of its form").into())
    }
}

/// A bound on the degree of every minor, and so of every Popov form.
fn minor_degree<F: Field>(a: &PolyMatrix<F>) -> usize {
    let sum = |mut lens: Vec<usize>| -> usize {
        lens.sort_unstable();
        lens.iter().rev().take(a.rows().min(a.cols())).map(|len| len.saturating_sub(1)).sum()
    };
    sum(a.row_lens()).min(sum(a.col_lens()))
}

/// The columns below and above the most central gap of more than `bound` in the shift, each in order.
fn split_at_gap(shift: &[i64], bound: usize) -> Option<(Vec<usize>, Vec<usize>)> {
    let mut sorted = shift.to_vec();
    sorted.sort_unstable();
    let gaps = (1..sorted.len()).filter(|&at| sorted[at] - sorted[at - 1] > bound as i64);
    let at = gaps.min_by_key(|at| at.abs_diff(sorted.len() / 2))?;
    Some((0..shift.len()).partition(|&col| shift[col] < sorted[at]))
}

/// The column whose shift is more than `bound` below all others.
fn sunken_column(shift: &[i64], bound: usize) -> Option<usize> {
    let lowest = (0..shift.len()).min_by_key(|&col| shift[col])?;
    let near = shift.iter().filter(|&&entry| entry - shift[lowest] <= bound as i64);
    (near.count() == 1).then_some(lowest)
}
