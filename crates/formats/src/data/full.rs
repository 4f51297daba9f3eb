//! The precision that holds a whole determinant.

use super::{Entries, Store};
use crate::{Error, ErrorKind, limits};

impl Entries {
    /// The same matrix at a precision that holds its whole determinant and characteristic polynomial:
    /// one more than the sum of the degrees of its rows, or of its columns if that is less.
    ///
    /// A precision that was stated is kept, if it is enough.
    ///
    /// ```
    /// use formats::{Input, Polynomials, Reader};
    ///
    /// let mut reader = Reader::new().with_prime(7).with_polynomials(Polynomials::Exact);
    /// let entries = reader.matrix(Input::bytes("M", "[[x, 1], [1, x^2]]"))?.with_full_precision()?;
    /// assert_eq!(entries.values().precision(), 4);
    /// # Ok::<(), formats::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a stated precision is too low, or the one that is needed is past the limit.
    pub fn with_full_precision(mut self) -> Result<Self, Error> {
        fn degree<C: Default + PartialEq>(coeffs: &[C]) -> usize {
            coeffs.iter().rposition(|coeff| *coeff != C::default()).unwrap_or(0)
        }
        let degrees: Vec<_> = match &self.values.store {
            Store::Residues(_, elements) => elements.iter().map(degree).collect(),
            Store::Rationals(elements) => elements.iter().map(degree).collect(),
        };
        let (mut rows, mut columns) = (vec![0; self.rows], vec![0; self.columns]);
        for ((row, column), degree) in self.places().zip(degrees) {
            (rows[row], columns[column]) = (degree.max(rows[row]), degree.max(columns[column]));
        }
        let needed = rows.iter().sum::<usize>().min(columns.iter().sum()) + 1;
        if needed > limits::PRECISION {
            let text =
                format!("the full precision is {needed}, above the limit of {}", limits::PRECISION);
            return Err(Error::invalid(text).of_kind(ErrorKind::Limit));
        }
        self.values.check_precision(needed)?;
        self.values.cut.get_or_insert(needed);
        // It has its own precision, and plays no part in a determinant.
        self.right = None;
        Ok(self)
    }
}
