//! The sizes of a product, without its values.

use std::ops::Range;

use crate::kernel::{Lines, Load};
use crate::tuning::Costs;

/// The sizes of a product of two polynomials in x and y, and the window of it that is wanted.
///
/// ```
/// // The middle third of a product of lengths 100 and 199, at precision 8.
/// let shape = truncpoly::ProductShape::new([100, 8], [199, 8]).with_rows(99..199).with_cols(0..8);
/// assert_ne!(shape, shape.clone().with_summands(2));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProductShape {
    pub(super) left: [usize; 2],
    pub(super) right: [usize; 2],
    pub(super) rows: Range<usize>,
    pub(super) cols: Range<usize>,
    pub(super) summands: usize,
}

impl ProductShape {
    /// The whole product of factors with at most these numbers of rows and of columns.
    pub fn new(left: [usize; 2], right: [usize; 2]) -> Self {
        Self { left, right, rows: 0..usize::MAX, cols: 0..usize::MAX, summands: 1 }
    }

    /// Keeps these exponents of y.
    #[must_use]
    pub fn with_rows(self, rows: Range<usize>) -> Self {
        Self { rows, ..self }
    }

    /// Keeps these exponents of x.
    #[must_use]
    pub fn with_cols(self, cols: Range<usize>) -> Self {
        Self { cols, ..self }
    }

    /// Allows a sum of this many such products.
    #[must_use]
    pub fn with_summands(self, summands: usize) -> Self {
        Self { summands, ..self }
    }

    /// The extent of the whole product.
    pub(super) fn full(&self) -> [usize; 2] {
        let is_zero = self.left.contains(&0) || self.right.contains(&0);
        [0, 1].map(|i| if is_zero { 0 } else { self.left[i] + self.right[i] - 1 })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.is_empty() || self.cols.is_empty()
    }

    /// Ends the window where the product does.
    pub(super) fn clipped(self) -> Self {
        let [rows, cols] = self.full();
        let clip = |range: &Range<usize>, end: usize| range.start.min(end)..range.end.min(end);
        Self { rows: clip(&self.rows, rows), cols: clip(&self.cols, cols), ..self }
    }

    /// Keeps the part of each factor that reaches the window. Also gives the rows dropped before it.
    pub(super) fn trimmed(self) -> (Self, [usize; 2]) {
        let cut = |[rows, cols]: [usize; 2]| [rows.min(self.rows.end), cols.min(self.cols.end)];
        let shape = Self { left: cut(self.left), right: cut(self.right), ..self }.clipped();
        if shape.is_empty() {
            return (shape, [0; 2]);
        }
        let (Self { left, right, .. }, Range { start, end }) = (&shape, shape.rows.clone());
        let idle = [right[0], left[0]].map(|other| (start + 1).saturating_sub(other));
        let (left, right) = ([left[0] - idle[0], left[1]], [right[0] - idle[1], right[1]]);
        let skipped = idle[0] + idle[1];
        (Self { left, right, rows: start - skipped..end - skipped, ..shape }, idle)
    }

    /// The least slot for which what spills from a row lands before the window of the next.
    pub(super) fn slot(&self) -> usize {
        (self.full()[1] - self.cols.start).max(self.cols.end).max(self.left[1]).max(self.right[1])
    }

    /// The least cycle, in rows, for which what wraps around lands before the window.
    pub(super) fn cycle(&self) -> usize {
        (self.full()[0] - self.rows.start).max(self.rows.end).max(self.left[0]).max(self.right[0])
    }

    /// The same with x and y exchanged.
    pub(super) fn transposed(&self) -> Self {
        let Self { left: [a, b], right: [c, d], rows, cols, summands } = self.clone();
        Self { left: [b, a], right: [d, c], rows: cols, cols: rows, summands }
    }

    /// The sum that one transform takes, with these lines. A single line is a column.
    pub(super) fn line(&self, lines: Lines) -> Self {
        match lines {
            Lines::Joined => self.clone(),
            Lines::Rows(count) => self.transposed().line(Lines::Columns(count)),
            Lines::Columns(_) => Self::new([self.left[0], 1], [self.right[0], 1])
                .with_rows(self.rows.clone())
                .with_cols(0..1)
                .with_summands(self.summands * self.left[1].min(self.right[1])),
        }
    }

    /// The extents of the left factor, the right factor and the window.
    pub(super) fn extents(&self) -> [[usize; 2]; 3] {
        [self.left, self.right, [self.rows.len(), self.cols.len()]]
    }

    /// The pairs of rows of the factors that reach the window, and the pairs of columns.
    pub(super) fn pairs(&self) -> [f64; 2] {
        [(0, &self.rows), (1, &self.cols)].map(|(i, range)| {
            pairs_below(self.left[i], self.right[i], range.end)
                - pairs_below(self.left[i], self.right[i], range.start)
        })
    }

    /// The cost without transforms of `terms` such products, and of so many left factors, right
    /// factors and results.
    pub(super) fn direct_cost(&self, costs: &Costs, terms: usize, counts: [usize; 3]) -> f64 {
        let (mut extents, mut pairs) = (self.extents(), self.pairs());
        // Columns are multiplied as rows.
        if self.slot() == 1 {
            extents.iter_mut().for_each(|extent| extent.reverse());
            pairs.reverse();
        }
        let each =
            costs.direct_product(pairs[0], pairs[1], extents[0][1].min(extents[1][1]), extents[2]);
        let operands = extents
            .into_iter()
            .zip(counts)
            .map(|(extent, count)| count as f64 * costs.direct_operand(extent));
        terms as f64 * each + operands.sum::<f64>()
    }

    /// The load, when at most `cycle` rows of a factor are taken at a time.
    pub(super) fn load(&self, cycle: usize) -> Load {
        let size = |[rows, cols]: [usize; 2]| rows.min(cycle) * cols;
        Load::new(size(self.left), size(self.right), self.summands)
    }
}

/// The number of (i, j) with i < a, j < b and i + j < `end`.
fn pairs_below(a: usize, b: usize, end: usize) -> f64 {
    let triangle = |skip: usize| (end.saturating_sub(skip) as f64 + 0.5).powi(2) / 2.0;
    triangle(0) - triangle(a) - triangle(b) + triangle(a + b)
}
