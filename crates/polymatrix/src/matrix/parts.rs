//! Transposes, blocks and slices, which share the coefficients, and matrices made of others.

use std::ops::{Range, RangeBounds};
use std::sync::Arc;

use ff::{Field, zeros};

use super::{Builder, PolyMatrix, Span};

impl<F: Field> PolyMatrix<F> {
    /// The transpose.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1], [2, x^2]]")?;
    /// assert_eq!(a.transpose(), ring.parse("[[x, 2], [1, x^2]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn transpose(&self) -> Self {
        self.rearranged(self.cols, self.rows, |row, col| (col, row))
    }

    /// A block of consecutive rows and columns.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1], [2, x^2]]")?;
    /// assert_eq!(a.block(1.., ..), ring.parse("[[2, x^2]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If a range reaches outside.
    pub fn block(&self, rows: impl RangeBounds<usize>, cols: impl RangeBounds<usize>) -> Self {
        fn resolve(range: impl RangeBounds<usize>, len: usize) -> Vec<usize> {
            let bounds = (range.start_bound().cloned(), range.end_bound().cloned());
            (0..len).collect::<Vec<_>>()[bounds].to_vec()
        }
        self.select(&resolve(rows, self.rows), &resolve(cols, self.cols))
    }

    /// The entries in the listed rows and columns, which may come in any order and repeat.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1], [2, x^2]]")?;
    /// assert_eq!(a.select(&[0], &[1, 0, 1]), ring.parse("[[1, x, 1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If one of these entries does not exist.
    pub fn select(&self, rows: &[usize], cols: &[usize]) -> Self {
        self.rearranged(rows.len(), cols.len(), |row, col| (rows[row], cols[col]))
    }

    pub(crate) fn select_rows(&self, rows: &[usize]) -> Self {
        self.rearranged(rows.len(), self.cols, |row, col| (rows[row], col))
    }

    pub(crate) fn select_cols(&self, cols: &[usize]) -> Self {
        self.rearranged(self.rows, cols.len(), |row, col| (row, cols[col]))
    }

    /// All entries in one row.
    pub(crate) fn as_row(&self) -> Self {
        Self { rows: 1, cols: self.spans.len(), ..self.clone() }
    }

    /// The entries, of which there are as many as in `model`, in its shape.
    pub(crate) fn in_shape_of(self, model: &Self) -> Self {
        assert_eq!(self.spans.len(), model.spans.len(), "matrix shapes differ");
        Self { rows: model.rows, cols: model.cols, ..self }
    }

    /// The matrix whose entry at each place is that of this one at `source(row, column)`.
    pub(crate) fn rearranged(
        &self,
        rows: usize,
        cols: usize,
        source: impl Fn(usize, usize) -> (usize, usize),
    ) -> Self {
        self.patchwork(rows, cols, |row, col| Some(source(row, col)))
    }

    /// The same, with zero where there is no source.
    pub(crate) fn patchwork(
        &self,
        rows: usize,
        cols: usize,
        source: impl Fn(usize, usize) -> Option<(usize, usize)>,
    ) -> Self {
        self.respan(rows, cols, |row, col| {
            source(row, col).map_or(Span::default(), |(i, j)| self.span(i, j))
        })
    }

    fn respan(&self, rows: usize, cols: usize, span: impl Fn(usize, usize) -> Span) -> Self {
        let mut spans = Vec::with_capacity(rows * cols);
        (0..rows).for_each(|row| spans.extend((0..cols).map(|col| span(row, col))));
        Self::from_spans(rows, cols, spans, self.data.clone())
    }

    /// The coefficients whose exponents are in `range`, shifted down to start at x^0.
    ///
    /// `0..d` reduces modulo x^d, and `d..usize::MAX` is the quotient by x^d.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// assert_eq!(ring.parse("[[1 + 2x + 3x^2 + 4x^3]]")?.slice(1..3), ring.parse("[[2 + 3x]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn slice(&self, range: Range<usize>) -> Self {
        if range.start == 0 && range.end >= self.len {
            return self.clone();
        }
        self.slice_rows(|_| range.clone())
    }

    /// A [`slice`](Self::slice) with its own range for each row.
    pub(crate) fn slice_rows(&self, range: impl Fn(usize) -> Range<usize>) -> Self {
        let (mut spans, data) = (self.spans.to_vec(), &self.data[..]);
        for (row, spans) in spans.chunks_mut(self.cols.max(1)).enumerate() {
            let range = range(row);
            spans.iter_mut().for_each(|span| *span = span.part(data, range.clone()));
        }
        Self::from_spans(self.rows, self.cols, spans, self.data.clone())
    }

    /// The same with a range for each entry.
    pub(crate) fn slice_entries(&self, range: impl Fn(usize, usize) -> Range<usize>) -> Self {
        self.respan(self.rows, self.cols, |row, col| self.part(row, col, range(row, col)))
    }

    /// Each column as `count` columns, which hold `len` coefficients of it each.
    pub(crate) fn cut_columns(&self, len: usize, count: usize) -> Self {
        self.respan(self.rows, self.cols * count, |row, col| {
            self.part(row, col / count, col % count * len..(col % count + 1) * len)
        })
    }

    #[inline]
    fn part(&self, row: usize, col: usize, range: Range<usize>) -> Span {
        self.span(row, col).part(&self.data, range)
    }

    /// Multiplies each nonzero entry, or its reversal, by x^`exponent(row, column, its length)`. The
    /// result has `total` coefficients.
    pub(crate) fn raised<const REVERSED: bool>(
        &self,
        total: usize,
        exponent: impl Fn(usize, usize, usize) -> usize,
    ) -> Self {
        // Short entries are cleared all at once, and long ones only where they stay zero.
        let cleared = if total < 64 * self.spans.len() { total } else { 0 };
        let (mut data, mut spans, mut start) = (zeros::<F>(cleared), self.spans.to_vec(), 0);
        data.reserve_exact(total - cleared);
        for (row, spans) in spans.chunks_mut(self.cols.max(1)).enumerate() {
            for (col, span) in spans.iter_mut().enumerate() {
                let entry = self.coeffs_of(*span);
                if entry.is_empty() {
                    *span = Span::default();
                    continue;
                }
                let first = start + exponent(row, col, entry.len());
                let end = first + entry.len();
                if cleared == 0 {
                    data.resize(first, F::Elem::default());
                }
                match (cleared, REVERSED) {
                    (0, false) => data.extend_from_slice(entry),
                    (0, true) => data.extend(entry.iter().rev()),
                    (_, false) => data[first..end].copy_from_slice(entry),
                    (_, true) => data[first..end]
                        .iter_mut()
                        .zip(entry.iter().rev())
                        .for_each(|(to, &c)| *to = c),
                }
                *span = match REVERSED {
                    true => Span::trimmed(&data, start..end),
                    false => Span { start, len: end - start },
                };
                start = end;
            }
        }
        Self::from_spans(self.rows, self.cols, spans, Arc::new(data))
    }

    /// This matrix above `below`. Copies the coefficients.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1]]")?;
    /// assert_eq!(a.stack(&a), ring.parse("[[x, 1], [x, 1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the numbers of columns differ.
    pub fn stack(&self, below: &Self) -> Self {
        assert_eq!(self.cols, below.cols, "matrix shapes differ");
        Self::stack_all(&[self.clone(), below.clone()], self.cols)
    }

    /// Matrices with `cols` columns, each above the next.
    pub(crate) fn stack_all(parts: &[Self], cols: usize) -> Self {
        if let [whole] = parts {
            return whole.clone();
        }
        let entries = || parts.iter().flat_map(Self::entries);
        let rows = parts.iter().map(Self::rows).sum();
        let mut out = Builder::with_capacity(rows * cols, entries().map(<[_]>::len).sum());
        entries().for_each(|entry| out.push(entry));
        out.finish(rows, cols)
    }

    /// The matrix whose diagonal starts with `entries`, and that is zero elsewhere.
    pub(crate) fn diagonal(rows: usize, cols: usize, entries: &[impl AsRef<[F::Elem]>]) -> Self {
        let (line, len) = (Self::shaped(1, entries.len(), entries), entries.len());
        line.patchwork(rows, cols, |row, col| (row == col && col < len).then_some((0, col)))
    }

    /// This matrix to the left of `right`. Copies the coefficients.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1]]")?;
    /// assert_eq!(a.augment(&a), ring.parse("[[x, 1, x, 1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the numbers of rows differ.
    pub fn augment(&self, right: &Self) -> Self {
        self.transpose().stack(&right.transpose()).transpose()
    }
}
