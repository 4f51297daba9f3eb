//! Matrices as text.

use std::fmt::{self, Debug, Display, Formatter};

use ff::{Field, Table};

use crate::SparseMatrix;

/// A matrix with more rows or columns than this is written as a list of entries.
const TABLE_SIZE: usize = 16;

/// A small matrix is written as nested lists with aligned columns. A large one is written as its
/// shape and then one nonzero entry on each line, with rows and columns counted from 0.
impl<F: Field> Display for SparseMatrix<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (ring, rows, cols) = (self.ring(), self.rows(), self.cols());
        if rows.max(cols) <= TABLE_SIZE {
            let entry = |row, col| self.row(row).find(|entry| entry.0 == col).map(|entry| entry.1);
            let cell = |row, col| ring.display(entry(row, col).unwrap_or(&[]));
            return Display::fmt(&Table::new(rows, cols, cell), f);
        }
        write!(f, "{rows} x {cols} matrix, nonzero entries: {}", self.entry_count())?;
        self.entries().try_for_each(|(row, col, entry)| {
            write!(f, "\n({row}, {col}): {}", ring.display(entry))
        })
    }
}

/// The ring, and then the values as `Display` writes them.
impl<F: Field> Debug for SparseMatrix<F> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (prime, precision) = (self.ring().field().characteristic(), self.ring().precision());
        write!(f, "SparseMatrix over F_{prime}[x]/(x^{precision})\n{self}")
    }
}
