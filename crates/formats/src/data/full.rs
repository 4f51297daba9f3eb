//! The precision that holds a whole determinant.

use std::collections::HashMap;

use super::{Entries, Store};
use crate::{Error, ErrorKind, limits};

/// The precision of [`Entries::with_full_precision`], from the row, the column and the degree of each
/// entry.
///
/// ```
/// assert_eq!(formats::full_precision([(0, 0, 1), (0, 1, 5), (1, 1, 2)]), Ok(7));
/// ```
///
/// # Errors
/// If it is past the limit.
pub fn full_precision(
    entries: impl IntoIterator<Item = (usize, usize, usize)>,
) -> Result<usize, Error> {
    let mut highest = [HashMap::new(), HashMap::new()];
    for (row, column, degree) in entries.into_iter().filter(|entry| entry.2 > 0) {
        for (lines, index) in highest.iter_mut().zip([row, column]) {
            let slot = lines.entry(index).or_insert(0);
            *slot = degree.max(*slot);
        }
    }
    let [rows, columns] = highest.map(|lines| lines.into_values().fold(1, usize::saturating_add));
    match rows.min(columns) {
        needed @ ..=limits::PRECISION => Ok(needed),
        needed => {
            let text =
                format!("the full precision is {needed}, above the limit of {}", limits::PRECISION);
            Err(Error::invalid(text).of_kind(ErrorKind::Limit))
        }
    }
}

impl Entries {
    /// The same matrix at a precision that holds its whole determinant and characteristic polynomial:
    /// one more than the sum of the degrees of its rows, or of its columns if that is less.
    ///
    /// A precision that was stated is kept, if it is enough.
    ///
    /// ```
    /// use formats::{Input, Polynomials, Reader};
    ///
    /// let mut reader = Reader::new().with_prime(7).with_polynomials(Polynomials::Whole);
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
        let degrees =
            self.places().zip(degrees).map(|((row, column), degree)| (row, column, degree));
        let needed = full_precision(degrees)?;
        self.values.check_precision(needed)?;
        self.values.cut.get_or_insert(needed);
        // It has its own precision, and plays no part in a determinant.
        self.right = None;
        Ok(self)
    }
}
