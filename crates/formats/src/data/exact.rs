//! What was read, as the crate `exact` takes it.

use exact::{Matrix, Polynomial, Sequence};
use recur::PrimeField;

use super::{Entries, Store, Terms, Values};
use crate::Error;

impl Values {
    /// The entries as exact polynomials. Residues go from 0 to p − 1.
    ///
    /// ```
    /// let terms = formats::Reader::new().sequence(formats::Input::bytes("terms", "2/4, 3"))?;
    /// assert_eq!(terms.values().to_exact()[0].to_string(), "1/2");
    /// # Ok::<(), formats::Error>(())
    /// ```
    pub fn to_exact(&self) -> Vec<Polynomial> {
        match &self.store {
            Store::Rationals(elements) => {
                elements.iter().map(|coeffs| Polynomial::new(coeffs.iter().cloned())).collect()
            }
            Store::Residues(field, elements) => {
                let residues =
                    |coeffs: &[_]| Polynomial::new(coeffs.iter().map(|&c| field.to_u64(c)));
                elements.iter().map(residues).collect()
            }
        }
    }
}

impl Terms {
    /// The exact sequence, with the prime and the precision if there are any.
    ///
    /// ```
    /// let terms = formats::Reader::new().sequence(formats::Input::bytes("terms", "4, 2, 1, 1/2"))?;
    /// let found = exact::guess(&terms.to_exact(), &Default::default())?;
    /// assert_eq!(found.to_string(), "2*s(k+1) = s(k)");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_exact(&self) -> Sequence {
        let whole = Sequence::new(self.components, self.values.to_exact());
        let cut =
            whole.and_then(|s| self.values.cut.into_iter().try_fold(s, Sequence::with_precision));
        cut.and_then(|s| self.values.prime().into_iter().try_fold(s, Sequence::with_prime))
            .expect("the reader has checked the shape and the ring")
    }
}

impl Entries {
    /// The matrix over Q.
    ///
    /// ```
    /// let entries = formats::Reader::new().matrix(formats::Input::bytes("M", "[[1, 1/2], [1, 1]]"))?;
    /// assert_eq!(exact::determinant(&entries.to_exact()?, &Default::default())?.to_string(), "1/2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the entries were read modulo a prime.
    pub fn to_exact(&self) -> Result<Matrix, Error> {
        if let Some(prime) = self.values.prime() {
            return Err(self
                .values
                .fault(format!("the numbers were read modulo {prime}, not over Q")));
        }
        let entries = self.places().zip(self.values.to_exact());
        let entries = entries.map(|((row, column), value)| (row, column, value));
        Matrix::new(self.rows, self.columns, self.values.precision(), entries)
            .map_err(Error::invalid)
    }
}
