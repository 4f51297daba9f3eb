//! Elements and matrices as text.

use std::fmt::{self, Display, Formatter};

use crate::{Field, MatrixRef, MatrixRing};

/// An element that knows how it is written: as its representative of least absolute value.
///
/// ```
/// use ff::{Field, Fp32};
///
/// let field = Fp32::new(97)?;
/// assert_eq!(field.display(field.elem(95)).to_string(), "-2");
/// # Ok::<(), ff::FieldError>(())
/// ```
#[derive(Clone, Copy)]
pub struct DisplayElem(pub(crate) i64);

impl Display for DisplayElem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for DisplayElem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.0, f)
    }
}

/// A matrix of any entries as text: nested lists, with a row on each line and aligned columns.
///
/// ```
/// let table = ff::Table::new(2, 2, |row, col| 10i32.pow(row as u32) * col as i32);
/// assert_eq!(table.to_string(), "[[0,  1],\n [0, 10]]");
/// ```
#[derive(Clone)]
pub struct Table {
    rows: usize,
    cols: usize,
    cells: Vec<String>,
}

impl Table {
    /// The table with `entry(row, column)` at each place.
    pub fn new<T: Display>(
        rows: usize,
        cols: usize,
        mut entry: impl FnMut(usize, usize) -> T,
    ) -> Self {
        let cell = |at: usize| entry(at / cols, at % cols).to_string();
        Self { rows, cols, cells: (0..rows.saturating_mul(cols)).map(cell).collect() }
    }
}

impl Display for Table {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut widths = vec![0; self.cols.min(self.cells.len())];
        for (at, cell) in self.cells.iter().enumerate() {
            widths[at % self.cols] = cell.chars().count().max(widths[at % self.cols]);
        }
        f.write_str("[")?;
        for row in 0..self.rows {
            f.write_str(if row == 0 { "[" } else { ",\n [" })?;
            for (col, (cell, width)) in
                self.cells[row * self.cols..].iter().zip(&widths).enumerate()
            {
                // The formatter's own padding stops at 65,535 characters.
                let padding = " ".repeat(width - cell.chars().count());
                write!(f, "{}{padding}{cell}", if col == 0 { "" } else { ", " })?;
            }
            f.write_str("]")?;
        }
        f.write_str("]")
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl<F: Field> MatrixRing<F> {
    /// Shows a matrix with aligned columns.
    ///
    /// ```
    /// use ff::{Field, Fp32, Matrix, MatrixRing};
    ///
    /// let field = Fp32::new(97)?;
    /// let a = Matrix::new(2, 2, field.elems([1, 96, 30, 4]))?;
    /// assert_eq!(MatrixRing::new(field).display(&a).to_string(), "[[ 1, -1],\n [30,  4]]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn display<'a>(&self, a: impl Into<MatrixRef<'a, F>>) -> Table {
        let a = a.into();
        Table::new(a.rows(), a.cols(), |row, col| self.field().display(a[(row, col)]))
    }
}
