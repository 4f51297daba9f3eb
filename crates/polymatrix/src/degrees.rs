//! Shifted degrees, pivots and leading matrices.

use ff::{Field, Matrix};

use crate::error::checked_shift;
use crate::{Error, PolyMatrix};

/// The rightmost entry of a nonzero row among those of largest shifted degree.
///
/// ```
/// # use polymatrix::*;
/// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
/// let pivot = ring.parse("[[x^2, x^2 + 1, x]]")?.pivots(None)?[0].unwrap();
/// assert_eq!((pivot.col, pivot.degree), (1, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Pivot {
    /// Its column.
    pub col: usize,
    /// Its degree, without the shift.
    pub degree: usize,
}

impl Pivot {
    /// The pivot of a row whose entries have these lengths.
    pub(crate) fn find(lens: impl Iterator<Item = usize>, shift: &[i64]) -> Option<Self> {
        let entries = lens.enumerate().filter(|&(_, len)| len > 0);
        entries.map(|(col, len)| Self { col, degree: len - 1 }).max_by_key(|p| p.shifted(shift))
    }

    pub(crate) fn shifted(self, shift: &[i64]) -> i64 {
        self.degree as i64 + shift[self.col]
    }

    pub(crate) fn cols(pivots: &[Self]) -> Vec<usize> {
        pivots.iter().map(|pivot| pivot.col).collect()
    }

    /// The shift on the pivot columns for which the Popov form has all row degrees zero.
    pub(crate) fn opposite_degrees(pivots: &[Self]) -> Vec<i64> {
        pivots.iter().map(|pivot| -(pivot.degree as i64)).collect()
    }
}

/// A shift has one entry for each column, which is added to the degrees in that column. `None` is the
/// zero shift. Each method takes O(mn).
impl<F: Field> PolyMatrix<F> {
    /// The shifted degree of each entry, row by row; `None` for a zero entry.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let degrees = ring.parse("[[x^2, 0], [3, x]]")?.degree_matrix(Some(&[0, -5]))?;
    /// assert_eq!(degrees, [[Some(2), None], [Some(0), Some(-4)]]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shift does not fit.
    pub fn degree_matrix(&self, shift: Option<&[i64]>) -> Result<Vec<Vec<Option<i64>>>, Error> {
        let shift = checked_shift(shift, self.cols())?;
        let degree = |(len, shift): (usize, &i64)| Some(len.checked_sub(1)? as i64 + shift);
        Ok((0..self.rows()).map(|row| self.lens(row).zip(&shift).map(degree).collect()).collect())
    }

    /// The largest shifted degree in each row; `None` for a zero row.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x^2, 1], [0, 0]]")?;
    /// assert_eq!(a.row_degrees(None)?, [Some(2), None]);
    /// assert_eq!(a.row_degrees(Some(&[0, 5]))?, [Some(5), None]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shift does not fit.
    pub fn row_degrees(&self, shift: Option<&[i64]>) -> Result<Vec<Option<i64>>, Error> {
        let shift = checked_shift(shift, self.cols())?;
        Ok(self.row_pivots(&shift).map(|pivot| Some(pivot?.shifted(&shift))).collect())
    }

    /// The pivot of each row; `None` for a zero row.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let pivot = ring.parse("[[x^2, x]]")?.pivots(Some(&[0, 5]))?[0].unwrap();
    /// assert_eq!((pivot.col, pivot.degree), (1, 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shift does not fit.
    pub fn pivots(&self, shift: Option<&[i64]>) -> Result<Vec<Option<Pivot>>, Error> {
        Ok(self.row_pivots(&checked_shift(shift, self.cols())?).collect())
    }

    /// The leading coefficients of the entries that reach the shifted degree of their row, and zero
    /// for all others.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[3x^2, x], [4x, 5x + 1]]")?;
    /// assert_eq!(a.leading_matrix(None)?.as_flat(), ring.field().elems([3, 0, 4, 5]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shift does not fit.
    pub fn leading_matrix(&self, shift: Option<&[i64]>) -> Result<Matrix<F>, Error> {
        let (degrees, shift) = (self.row_degrees(shift)?, checked_shift(shift, self.cols())?);
        Ok(self.coeffs_at(|row, col| {
            usize::try_from(degrees[row].unwrap_or(0) - shift[col]).unwrap_or(usize::MAX)
        }))
    }

    pub(crate) fn row_pivots(&self, shift: &[i64]) -> impl Iterator<Item = Option<Pivot>> {
        (0..self.rows()).map(|row| Pivot::find(self.lens(row), shift))
    }

    /// The rows by rising pivot column, and then the zero rows.
    pub(crate) fn pivot_order(&self, shift: &[i64]) -> Vec<usize> {
        let cols: Vec<_> =
            self.row_pivots(shift).map(|p| p.map_or(usize::MAX, |p| p.col)).collect();
        let mut rows: Vec<_> = (0..self.rows()).collect();
        rows.sort_by_key(|&row| cols[row]);
        rows
    }

    /// Whether no entry in the column of a pivot has a higher degree than that.
    pub(crate) fn is_bounded_by(&self, pivots: &[Pivot]) -> bool {
        let lens = self.col_lens();
        pivots.iter().all(|pivot| lens[pivot.col] <= pivot.degree + 1)
    }

    /// The length of the longest entry in each row.
    pub(crate) fn row_lens(&self) -> Vec<usize> {
        (0..self.rows()).map(|row| self.lens(row).max().unwrap_or(0)).collect()
    }

    /// The length of the longest entry in each column.
    pub(crate) fn col_lens(&self) -> Vec<usize> {
        let mut longest = vec![0; self.cols()];
        for row in 0..self.rows() {
            longest.iter_mut().zip(self.lens(row)).for_each(|(most, len)| *most = len.max(*most));
        }
        longest
    }
}

/// The indices of the lengths that are at most `limit`, and of the others.
pub(crate) fn partition(lens: &[usize], limit: usize) -> (Vec<usize>, Vec<usize>) {
    (0..lens.len()).partition(|&i| lens[i] <= limit)
}

/// The difference between the largest and the least entry of a shift.
pub(crate) fn spread(shift: &[i64]) -> u64 {
    shift.iter().max().zip(shift.iter().min()).map_or(0, |(high, &low)| high.abs_diff(low))
}
