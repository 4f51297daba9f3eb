//! Dense elimination over F_p, in panels, so that it reports progress and can be cancelled.

use ff::{Cancelled, Field, Matrix, MatrixRing, Monitor};

use crate::packed::{Packed, is_binary};
use crate::precondition::is_odd;
use crate::rows::Rows;
use crate::{binary, tuning};

/// A reduced row echelon form, or the part of it from some column on.
pub(crate) struct Echelon<F: Field> {
    /// The pivot column of each row, in any order. They are the first independent columns.
    pub(crate) pivots: Vec<usize>,
    /// The other columns that were asked for, rising.
    pub(crate) free: Vec<usize>,
    /// The entries of the form in those columns.
    pub(crate) values: Packed<F>,
    /// Of a square matrix.
    pub(crate) determinant: F::Elem,
}

impl<F: Field> Echelon<F> {
    /// The form in the columns from `first` on.
    pub(crate) fn new(
        mut matrix: Packed<F>,
        first: usize,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let field = matrix.field;
        let (pivots, mut determinant, panels) = match is_binary(field) {
            true => (binary::eliminate(&mut matrix, monitor)?, field.one(), Vec::new()),
            false => eliminate(&mut matrix, monitor)?,
        };
        if pivots.len() < matrix.rows.max(matrix.cols) {
            determinant = field.zero();
        } else if is_odd(&pivots.iter().map(|&col| col as u32).collect::<Vec<_>>()) {
            determinant = field.neg(determinant);
        }
        let mut is_free = vec![true; matrix.cols];
        pivots.iter().for_each(|&col| is_free[col] = false);
        let free: Vec<_> = (first..matrix.cols).filter(|&col| is_free[col]).collect();
        let shape = [pivots.len(), free.len()];
        let mut values = Packed::from_fn(field, shape, |row, j| matrix.get(row, free[j]));
        // A panel is clear in the pivot columns of those above it, but not yet of those below.
        for ends in panels.windows(2).rev().filter(|_| !free.is_empty()) {
            monitor.report("back substitution", pivots.len() - ends[1], pivots.len())?;
            let weights = select(&matrix, ends[0]..ends[1], &pivots[ends[1]..]);
            let (top, below) = values.view_mut().split_rows(ends[1]);
            MatrixRing::new(field).sub_product(top.block(ends[0].., ..), &weights, below.view());
        }
        Ok(Self { pivots, free, values, determinant })
    }

    /// The kernel vector of the free column number `index`, which has a 1 there.
    pub(crate) fn kernel_vector(&self, index: usize) -> impl Iterator<Item = (u32, F::Elem)> {
        let field = self.values.field;
        let pivots = self.pivots.iter().enumerate();
        let terms =
            pivots.map(move |(row, &col)| (col as u32, field.neg(self.values.get(row, index))));
        terms
            .filter(move |term| !field.is_zero(term.1))
            .chain([(self.free[index] as u32, field.one())])
    }

    /// The rows of a whole form with `cols` columns, by rising pivot.
    pub(crate) fn rows(&self, cols: usize) -> Rows<F> {
        let (field, mut order) = (self.values.field, (0..self.pivots.len()).collect::<Vec<_>>());
        order.sort_unstable_by_key(|&row| self.pivots[row]);
        let row = |row: usize| {
            let free = self.free.iter().enumerate();
            let terms = free.map(move |(j, &col)| (col as u32, self.values.get(row, j)));
            let pivot = [(self.pivots[row] as u32, field.one())];
            pivot.into_iter().chain(terms.filter(move |term| !field.is_zero(term.1)))
        };
        Rows::collect(field, cols, order.into_iter().map(row))
    }
}

/// The pivot columns, the product of the pivots, and the first row of each panel and then the rank.
type Eliminated<F> = (Vec<usize>, <F as Field>::Elem, Vec<usize>);

/// Reduces each panel of rows, clears its pivot columns in all rows below, and moves it up.
fn eliminate<F: Field>(
    matrix: &mut Packed<F>,
    monitor: &Monitor,
) -> Result<Eliminated<F>, Cancelled> {
    let (field, rows, cols) = (matrix.field, matrix.rows, matrix.cols);
    let (ring, mut pivots, mut product, mut panels) =
        (MatrixRing::new(field), Vec::new(), field.one(), vec![0]);
    // The work that is left falls with the cube of the rows that are.
    let progress = |done: usize| {
        rows - ((rows - done) as f64).powi(3).div_euclid((rows as f64).powi(2)) as usize
    };
    for start in (0..rows).step_by(tuning::PANEL) {
        monitor.report("dense elimination", progress(start), rows)?;
        let end = rows.min(start + tuning::PANEL);
        let lead = |row| matrix.view().row(row).iter().position(|&c| !field.is_zero(c));
        let Some(skip) = (start..end).filter_map(lead).min() else { continue };
        let panel = ring.echelon(matrix.view().block(start..end, skip..));
        let found: Vec<_> = panel.col_rank_profile().iter().map(|col| skip + col).collect();
        if rows == cols && found.len() == end - start {
            product = field.mul(product, ring.determinant(&select(matrix, start..end, &found)));
        }
        let weights = select(matrix, end..rows, &found);
        ring.sub_product(matrix.view_mut().block(end.., skip..), &weights, panel.form());
        for (row, col) in found.into_iter().enumerate() {
            let target = &mut matrix.data[pivots.len() * cols..][..cols];
            target[..skip].fill(field.zero());
            target[skip..].copy_from_slice(panel.form().row(row));
            pivots.push(col);
        }
        panels.push(pivots.len());
    }
    Ok((pivots, product, panels))
}

fn select<F: Field>(matrix: &Packed<F>, rows: std::ops::Range<usize>, cols: &[usize]) -> Matrix<F> {
    let mut entries = Vec::with_capacity(rows.len() * cols.len());
    for row in rows.clone().map(|row| matrix.view().row(row)) {
        entries.extend(cols.iter().map(|&col| row[col]));
    }
    Matrix::new(rows.len(), cols.len(), entries).expect("an entry for each place")
}
