//! Reduced, weak Popov, Popov and Hermite forms.
//!
//! The Popov form follows from its pivots: a basis that is reduced for the shift −(pivot degrees) on
//! the pivot columns differs from it by a constant factor. The Hermite form is the Popov form for a
//! steep shift.

pub(crate) mod reduction;

use ff::Field;

use crate::error::checked_shift;
use crate::{Error, Pivot, PolyMatrix, PolyMatrixRing};
use reduction::Reduction;

/// A form of a matrix under row operations. A shift has one entry for each column, and `None` is the
/// zero shift.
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
}

impl Form<'_> {
    /// The shift. For the Hermite form it is steep enough for entries up to `degree`.
    fn shift(self, cols: usize, degree: usize) -> Result<Vec<i64>, Error> {
        match self {
            Self::Reduced(shift)
            | Self::WeakPopov(shift)
            | Self::OrderedWeakPopov(shift)
            | Self::Popov(shift) => checked_shift(shift, cols),
            Self::Hermite => Ok((0..cols).rev().map(|col| (col * (degree + 1)) as i64).collect()),
        }
    }
}

impl<F: Field> PolyMatrixRing<F> {
    /// Whether a is in this form. Takes O(mn), or one dense elimination for [`Form::Reduced`].
    ///
    /// # Errors
    /// If the shift does not fit.
    pub fn is_form(&self, a: &PolyMatrix<F>, form: Form<'_>) -> Result<bool, Error> {
        let shift = form.shift(a.cols(), a.len())?;
        let all: Vec<_> = a.row_pivots(&shift).collect();
        let pivots: Vec<_> = all.iter().flatten().copied().collect();
        let ordered = all[..pivots.len()].iter().all(Option::is_some)
            && pivots.is_sorted_by(|a, b| a.col < b.col);
        let is_normal = |(row, &Pivot { col, degree }): (usize, &Pivot)| {
            a.entry(row, col)[degree] == self.field().one()
                && (0..a.rows()).all(|other| other == row || a.entry(other, col).len() <= degree)
        };
        Ok(match form {
            Form::Reduced(shift) => self.dense().rank(&a.leading_matrix(shift)?) == pivots.len(),
            Form::WeakPopov(_) => reduction::has_distinct_pivots(a, &shift),
            Form::OrderedWeakPopov(_) => ordered,
            Form::Popov(_) | Form::Hermite => ordered && pivots.iter().enumerate().all(is_normal),
        })
    }

    /// A basis in this form of the row space of a: as many rows as the rank, none of them zero.
    ///
    /// With s = m + n, this takes O(s³·(d + u + t)), where u is the degree of the transform and t the
    /// spread of the shift. For the Popov form t counts only up to the degree of a minor between
    /// neighbours; for the Hermite form it is that degree.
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

    fn reduce_to(
        &self,
        a: &PolyMatrix<F>,
        form: Form<'_>,
        track: bool,
    ) -> Result<Reduction<F>, Error> {
        let bound = minor_degree(a);
        let shift = form.shift(a.cols(), bound)?;
        let steep = split_at_gap(&shift, bound).is_some();
        let zeros = vec![0; a.cols()];
        let mut reduction = self.weak_popov(a, if steep { &zeros } else { &shift }, track)?;
        if !steep && !matches!(form, Form::Popov(_) | Form::Hermite) {
            return Ok(reduction);
        }
        let pivots = self.popov_pivots(&reduction.basis, &shift, bound)?;
        if !reduction.basis.is_bounded_by(&pivots) {
            let cols: Vec<_> = pivots.iter().map(|pivot| pivot.col).collect();
            let square = reduction.basis.select_cols(&cols);
            let step = self.weak_popov(&square, &Pivot::opposite_degrees(&pivots), true)?;
            reduction.apply(self, &step.image);
        }
        if let Some(normaliser) = self.normaliser(&reduction.basis, &pivots) {
            reduction.apply(self, &normaliser);
        }
        Ok(reduction)
    }

    /// The pivots of the Popov form, by rising column, if its degree is at most `bound`.
    ///
    /// Across a larger gap in the shift, a row has its pivot in the low columns only if it is zero in
    /// the high ones.
    fn popov_pivots(
        &self,
        a: &PolyMatrix<F>,
        shift: &[i64],
        bound: usize,
    ) -> Result<Vec<Pivot>, Error> {
        if a.is_zero() {
            return Ok(Vec::new());
        }
        let Some((low, high)) = split_at_gap(shift, bound) else {
            return Ok(self
                .weak_popov(a, shift, false)?
                .basis
                .row_pivots(shift)
                .flatten()
                .collect());
        };
        let Reduction { basis, kernel, .. } =
            self.weak_popov(&a.select_cols(&high), &vec![0; high.len()], true)?;
        let rest = self.mul(&kernel, &a.select_cols(&low));
        let mut pivots = Vec::new();
        for (part, cols) in [(basis, high), (rest, low)] {
            let shift: Vec<_> = cols.iter().map(|&col| shift[col]).collect();
            let found = self.popov_pivots(&part, &shift, bound)?;
            pivots.extend(found.into_iter().map(|pivot| Pivot { col: cols[pivot.col], ..pivot }));
        }
        pivots.sort_unstable();
        Ok(pivots)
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
        (leading != dense.identity(pivots.len()))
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
