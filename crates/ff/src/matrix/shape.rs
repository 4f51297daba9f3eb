//! The checks that the constructors of matrices make before they allocate.

use super::Matrix;
use crate::Field;

/// Even a matrix without entries is walked row by row, and has a pivot or a degree for each row.
const DIMENSION_LIMIT: usize = 1 << 30;
/// Fewer items than this are allocated without asking first.
const SURELY_FITS: usize = 1 << 24;

/// Why there is no matrix of the shape that was asked for.
///
/// ```
/// # use ff::*;
/// let field = Fp32::new(97)?;
/// let short = Matrix::<Fp32>::new(2, 2, field.elems([1]));
/// assert!(matches!(short, Err(ShapeError::EntryCount { expected: 4, .. })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShapeError {
    /// There are more than 2^30 rows or columns.
    #[error("the matrix is {rows}×{cols}; each dimension must be at most {limit}")]
    #[non_exhaustive]
    Dimension {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        cols: usize,
        /// The largest dimension allowed.
        limit: usize,
    },
    /// The size overflows, or the system refuses that much memory.
    #[error("a {rows}×{cols} matrix does not fit in memory")]
    #[non_exhaustive]
    TooLarge {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        cols: usize,
    },
    /// The same, for the coefficients of a polynomial matrix.
    #[error("a {rows}×{cols} matrix with {len} coefficients an entry does not fit in memory")]
    #[non_exhaustive]
    TooLong {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        cols: usize,
        /// The number of coefficients of each entry.
        len: usize,
    },
    /// There are not `rows`·`cols` entries.
    #[error("there are {count} entries; a {rows}×{cols} matrix needs {expected}")]
    #[non_exhaustive]
    EntryCount {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        cols: usize,
        /// The number of entries that were given.
        count: usize,
        /// The number that the shape asks for.
        expected: usize,
    },
    /// An iterator goes on after the last entry. The rest of it is not read.
    #[error("there are more than the {expected} entries that a {rows}×{cols} matrix needs")]
    #[non_exhaustive]
    ExtraEntries {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        cols: usize,
        /// The number of entries that the shape asks for.
        expected: usize,
    },
    /// There are not `rows`·`cols`·`len` coefficients for a polynomial matrix.
    #[error("there are {count} coefficients; a {rows}×{cols} matrix needs {len} for each entry")]
    #[non_exhaustive]
    CoeffCount {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        cols: usize,
        /// The number of coefficients of each entry.
        len: usize,
        /// The number of coefficients that were given.
        count: usize,
    },
    /// A coefficient of a polynomial matrix has another shape than the matrix.
    #[error("coefficient {index} is {coeff_rows}×{coeff_cols}; it must be {rows}×{cols}")]
    #[non_exhaustive]
    CoeffShape {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        cols: usize,
        /// The place of the coefficient, from 0.
        index: usize,
        /// Its number of rows.
        coeff_rows: usize,
        /// Its number of columns.
        coeff_cols: usize,
    },
}

/// Dimensions within the limit, whose product does not overflow: the checks that the constructor of a
/// matrix type makes before it allocates.
///
/// ```
/// let shape = ff::plumbing::Shape::new(2, 3)?;
/// assert!(shape.check_count(6).is_ok() && shape.check_count(5).is_err());
/// assert!(ff::plumbing::Shape::new(1 << 31, 1).is_err());
/// # Ok::<(), ff::ShapeError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    rows: usize,
    cols: usize,
}

#[allow(clippy::missing_errors_doc, reason = "each method fails if its check does")]
impl Shape {
    /// Checks the dimensions.
    #[inline]
    pub fn new(rows: usize, cols: usize) -> Result<Self, ShapeError> {
        if rows.max(cols) > DIMENSION_LIMIT {
            return Err(ShapeError::Dimension { rows, cols, limit: DIMENSION_LIMIT });
        }
        rows.checked_mul(cols)
            .map(|_| Self { rows, cols })
            .ok_or(ShapeError::TooLarge { rows, cols })
    }

    /// The number of entries.
    #[inline]
    pub fn count(self) -> usize {
        self.rows * self.cols
    }

    /// Checks that there is memory for one `T` an entry.
    pub fn check_room<T>(self) -> Result<(), ShapeError> {
        let Self { rows, cols } = self;
        fits::<T>(self.count()).then_some(()).ok_or(ShapeError::TooLarge { rows, cols })
    }

    /// Checks that there is memory for `len` coefficients an entry.
    pub fn check_coeff_room<F: Field>(self, len: usize) -> Result<(), ShapeError> {
        let Self { rows, cols } = self;
        let fits = self.count().checked_mul(len).is_some_and(fits::<F::Elem>);
        fits.then_some(()).ok_or(ShapeError::TooLong { rows, cols, len })
    }

    /// Checks the number of entries.
    #[inline]
    pub fn check_count(self, count: usize) -> Result<(), ShapeError> {
        let (Self { rows, cols }, expected) = (self, self.count());
        let error = ShapeError::EntryCount { rows, cols, count, expected };
        (count == expected).then_some(()).ok_or(error)
    }

    /// Hands each entry to `take`, and checks their number. An endless iterator is an error too.
    pub fn read<T>(
        self,
        entries: impl IntoIterator<Item = T>,
        mut take: impl FnMut(T),
    ) -> Result<(), ShapeError> {
        let (Self { rows, cols }, expected) = (self, self.count());
        let (mut entries, mut count) = (entries.into_iter(), 0);
        for entry in entries.by_ref().take(expected) {
            take(entry);
            count += 1;
        }
        self.check_count(count)?;
        entries.next().map_or(Ok(()), |_| Err(ShapeError::ExtraEntries { rows, cols, expected }))
    }

    /// Checks that `count` coefficients are `len` for each entry.
    pub fn check_coeff_count(self, len: usize, count: usize) -> Result<(), ShapeError> {
        let Self { rows, cols } = self;
        let right = self.count().checked_mul(len) == Some(count);
        right.then_some(()).ok_or(ShapeError::CoeffCount { rows, cols, len, count })
    }

    /// Checks that each matrix has this shape.
    pub fn check_coeffs<F: Field>(self, coeffs: &[Matrix<F>]) -> Result<(), ShapeError> {
        let Self { rows, cols } = self;
        let mut shapes = coeffs.iter().map(|coeff| (coeff.rows(), coeff.cols())).enumerate();
        match shapes.find(|&(_, shape)| shape != (rows, cols)) {
            Some((index, (coeff_rows, coeff_cols))) => {
                Err(ShapeError::CoeffShape { rows, cols, index, coeff_rows, coeff_cols })
            }
            None => Ok(()),
        }
    }
}

/// Whether the system grants room for `count` items. The trial touches no page.
fn fits<T>(count: usize) -> bool {
    let mut trial = Vec::<T>::new();
    let granted = count < SURELY_FITS || trial.try_reserve_exact(count).is_ok();
    // The compiler may take an unused allocation for granted.
    std::hint::black_box(trial);
    granted
}
