//! The owned polynomial matrix: how it is stored, made and read.

mod parts;

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use ff::plumbing::Shape;
use ff::{Field, Matrix};

use crate::{Error, dense};

/// Where the coefficients of an entry lie. The last of them is not zero.
#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: usize,
    len: usize,
}

impl Span {
    /// The coefficients whose exponents are in `range`.
    #[inline]
    fn part<E: Default + PartialEq>(self, data: &[E], range: Range<usize>) -> Self {
        let (first, mut end) = (self.start + range.start.min(self.len), self.start + self.len);
        if range.end < self.len {
            end = first.max(self.start + range.end);
            while end > first && data[end - 1] == E::default() {
                end -= 1;
            }
        }
        Self { start: first, len: end - first }
    }

    fn trimmed<E: Default + PartialEq>(data: &[E], range: Range<usize>) -> Self {
        let last = data[range.clone()].iter().rposition(|c| *c != E::default());
        Self { start: range.start, len: last.map_or(0, |last| last + 1) }
    }
}

/// A matrix over F_p\[x\]. A [`PolyMatrixRing`](crate::PolyMatrixRing) does the arithmetic.
///
/// An entry is a slice of coefficients, constant first, without trailing zeros, and takes only the
/// room of its own degree. Clones, transposes, blocks and slices share one buffer with the original
/// and keep it alive; they take a constant time for each entry.
///
/// ```
/// # use polymatrix::*;
/// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
/// let polys = ring.poly_ring();
/// let a = PolyMatrix::<Fp32>::new(1, 2, [polys.poly([1, 0, 3]), polys.one()])?;
/// assert_eq!((a.rows(), a.cols(), a.degree()), (1, 2, Some(2)));
/// assert_eq!(a.entry(0, 0), ring.field().elems([1, 0, 3]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct PolyMatrix<F: Field> {
    rows: usize,
    cols: usize,
    /// The length of the longest entry.
    len: usize,
    spans: Arc<Vec<Span>>,
    data: Arc<Vec<F::Elem>>,
}

impl<F: Field> PolyMatrix<F> {
    /// Copies entries that are listed row by row.
    ///
    /// # Errors
    /// If there are not `rows`·`cols` of them, or the shape is too large.
    pub fn new(
        rows: usize,
        cols: usize,
        entries: impl IntoIterator<Item: AsRef<[F::Elem]>>,
    ) -> Result<Self, Error> {
        let mut builder = Builder::with_capacity(0, 0);
        checked_shape(rows, cols)?.read(entries, |entry| builder.push(entry.as_ref()))?;
        Ok(builder.finish(rows, cols))
    }

    /// The zero matrix.
    ///
    /// # Errors
    /// If the shape is too large.
    pub fn zero(rows: usize, cols: usize) -> Result<Self, Error> {
        checked_shape(rows, cols)?;
        Ok(Self::shaped_zero(rows, cols))
    }

    /// The matrix with a copy of `entry(row, column)` at each place, asked for row by row.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = PolyMatrix::from_fn(2, 2, |row, col| ring.field().elems([row as u32, col as u32]))?;
    /// assert_eq!(a, ring.parse("[[0, x], [1, x + 1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the shape is too large.
    pub fn from_fn<E: AsRef<[F::Elem]>>(
        rows: usize,
        cols: usize,
        mut entry: impl FnMut(usize, usize) -> E,
    ) -> Result<Self, Error> {
        let mut builder = Builder::with_capacity(checked_shape(rows, cols)?.count(), 0);
        places(rows, cols).for_each(|(row, col)| builder.push(entry(row, col).as_ref()));
        Ok(builder.finish(rows, cols))
    }

    /// Takes entries that are listed row by row, each as `len` coefficients, without a copy.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = PolyMatrix::from_flat(1, 2, 2, ring.field().elems([1, 2, 3, 0]))?;
    /// assert_eq!(a, ring.parse("[[1 + 2x, 3]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there are not `rows`·`cols`·`len` coefficients, or the shape is too large.
    pub fn from_flat(
        rows: usize,
        cols: usize,
        len: usize,
        coeffs: Vec<F::Elem>,
    ) -> Result<Self, Error> {
        checked_shape(rows, cols)?.check_coeff_count(len, coeffs.len())?;
        Ok(Self::shaped_flat(rows, cols, len, coeffs))
    }

    /// The sum of `coeffs[k]`·x^k.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1], [2, x^2]]")?;
    /// assert_eq!(PolyMatrix::from_coeffs(2, 2, &[a.coeff(1), a.coeff(0)])?, ring.parse("[[1, x], [2x, 0]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a coefficient is not `rows`×`cols`, or the shape is too large.
    pub fn from_coeffs(rows: usize, cols: usize, coeffs: &[Matrix<F>]) -> Result<Self, Error> {
        checked_shape(rows, cols)?.check_coeffs(coeffs)?;
        let mut flat = Vec::with_capacity(rows * cols * coeffs.len());
        (0..rows * cols).for_each(|at| flat.extend(coeffs.iter().map(|c| c.as_flat()[at])));
        Ok(Self::shaped_flat(rows, cols, coeffs.len(), flat))
    }

    /// [`Self::new`] for a shape that is right by construction, as in each `shaped` method.
    pub(crate) fn shaped(
        rows: usize,
        cols: usize,
        entries: impl IntoIterator<Item: AsRef<[F::Elem]>>,
    ) -> Self {
        let mut builder = Builder::with_capacity(0, 0);
        entries.into_iter().for_each(|entry| builder.push(entry.as_ref()));
        builder.finish(rows, cols)
    }

    pub(crate) fn shaped_zero(rows: usize, cols: usize) -> Self {
        let spans = vec![Span::default(); rows.saturating_mul(cols)];
        Self::from_spans(rows, cols, spans, Arc::default())
    }

    pub(crate) fn shaped_flat(rows: usize, cols: usize, len: usize, coeffs: Vec<F::Elem>) -> Self {
        let count = rows.saturating_mul(cols);
        assert_eq!(coeffs.len(), count.saturating_mul(len), "the coefficients do not fit");
        let spans = (0..count).map(|at| Span::trimmed(&coeffs, at * len..(at + 1) * len));
        Self::from_spans(rows, cols, spans.collect(), Arc::new(coeffs))
    }

    fn from_spans(rows: usize, cols: usize, spans: Vec<Span>, data: Arc<Vec<F::Elem>>) -> Self {
        let count = spans.len();
        assert!(
            rows.checked_mul(cols) == Some(count),
            "{count} entries are no {rows}×{cols} matrix"
        );
        let len = spans.iter().map(|span| span.len).max().unwrap_or(0);
        Self { rows, cols, len, spans: Arc::new(spans), data }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The largest degree of an entry, or `None` for a zero matrix.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1], [2, x^2]]")?;
    /// assert_eq!(a.degree(), Some(2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn degree(&self) -> Option<usize> {
        self.len.checked_sub(1)
    }

    /// Whether every entry is zero.
    pub fn is_zero(&self) -> bool {
        self.len == 0
    }

    /// The length of the longest entry.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The coefficients of an entry, constant first, without trailing zeros.
    ///
    /// # Panics
    /// If there is no such entry.
    #[inline]
    pub fn entry(&self, row: usize, col: usize) -> &[F::Elem] {
        self.coeffs_of(self.span(row, col))
    }

    /// All entries, row by row.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = &[F::Elem]> {
        self.spans.iter().map(|&span| self.coeffs_of(span))
    }

    /// The lengths of the entries of a row.
    pub(crate) fn lens(
        &self,
        row: usize,
    ) -> impl DoubleEndedIterator<Item = usize> + ExactSizeIterator {
        self.spans[row * self.cols..][..self.cols].iter().map(|span| span.len)
    }

    #[inline]
    fn span(&self, row: usize, col: usize) -> Span {
        assert!(row < self.rows && col < self.cols, "the entry is outside the matrix");
        self.spans[row * self.cols + col]
    }

    #[inline]
    fn coeffs_of(&self, span: Span) -> &[F::Elem] {
        &self.data[span.start..span.start + span.len]
    }

    /// The matrix of the coefficients of x^`exponent`.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1], [2, x^2]]")?;
    /// assert_eq!(a.coeff(0).as_flat(), ring.field().elems([0, 1, 2, 0]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn coeff(&self, exponent: usize) -> Matrix<F> {
        self.coeffs_at(|_, _| exponent)
    }

    /// The matrix that takes from each entry the coefficient of x^`exponent(row, column)`.
    pub(crate) fn coeffs_at(&self, exponent: impl Fn(usize, usize) -> usize) -> Matrix<F> {
        let coeff = |i, j| self.entry(i, j).get(exponent(i, j)).copied().unwrap_or_default();
        dense::from_fn(self.rows, self.cols, coeff)
    }
}

/// A caller's shape, if there is room for its spans.
pub(crate) fn checked_shape(rows: usize, cols: usize) -> Result<Shape, Error> {
    let shape = Shape::new(rows, cols)?;
    shape.check_room::<Span>()?;
    Ok(shape)
}

/// Every (row, column), row by row.
pub(crate) fn places(rows: usize, cols: usize) -> impl Iterator<Item = (usize, usize)> {
    let rows = if cols == 0 { 0 } else { rows };
    (0..rows).flat_map(move |row| (0..cols).map(move |col| (row, col)))
}

/// Collects the entries of a matrix, row by row.
pub(crate) struct Builder<F: Field> {
    spans: Vec<Span>,
    data: Vec<F::Elem>,
}

impl<F: Field> Builder<F> {
    pub(crate) fn with_capacity(entries: usize, coeffs: usize) -> Self {
        Self { spans: Vec::with_capacity(entries), data: Vec::with_capacity(coeffs) }
    }

    #[inline]
    pub(crate) fn push(&mut self, entry: &[F::Elem]) {
        let len = Span::trimmed(entry, 0..entry.len()).len;
        self.spans.push(Span { start: self.data.len(), len });
        if len > 0 {
            self.data.extend_from_slice(&entry[..len]);
        }
    }

    /// Adds an entry that is `start`, padded to at least `len` and then changed by `edit`.
    #[inline]
    pub(crate) fn push_with(
        &mut self,
        start: &[F::Elem],
        len: usize,
        edit: impl FnOnce(&mut [F::Elem]),
    ) {
        let first = self.data.len();
        self.data.extend_from_slice(start);
        self.data.resize(first + len.max(start.len()), F::Elem::default());
        edit(&mut self.data[first..]);
        let span = Span::trimmed(&self.data, first..self.data.len());
        self.data.truncate(first + span.len);
        self.spans.push(span);
    }

    pub(crate) fn finish(self, rows: usize, cols: usize) -> PolyMatrix<F> {
        PolyMatrix::from_spans(rows, cols, self.spans, Arc::new(self.data))
    }
}

/// A matrix of constants.
impl<F: Field> From<Matrix<F>> for PolyMatrix<F> {
    fn from(constants: Matrix<F>) -> Self {
        Self::shaped_flat(constants.rows(), constants.cols(), 1, constants.into_flat())
    }
}

impl<F: Field> PartialEq for PolyMatrix<F> {
    fn eq(&self, other: &Self) -> bool {
        (self.rows, self.cols) == (other.rows, other.cols) && self.entries().eq(other.entries())
    }
}

impl<F: Field> Eq for PolyMatrix<F> {}

impl<F: Field> fmt::Debug for PolyMatrix<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "PolyMatrix {}×{} ", self.rows, self.cols)?;
        f.debug_list().entries(self.entries()).finish()
    }
}
