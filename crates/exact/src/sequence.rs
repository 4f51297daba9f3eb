//! Sequences of vectors of exact polynomials.

use dashu_int::UBig;
use dashu_ratio::RBig;
use ff::{Field, Fp64, PrimeField};

use crate::Polynomial;
use crate::error::{Error, Result};
use crate::integer::{self, Row};

/// Terms that are vectors of polynomials in x: over Q or F_p, and whole or truncated.
///
/// ```
/// use exact::{Polynomial, Sequence};
///
/// let sequence = Sequence::new(2, [[1, 0], [0, -1], [1, 8], [5, 0]].map(Polynomial::new))?;
/// assert_eq!((sequence.len(), sequence.components()), (2, 2));
/// assert_eq!(sequence.with_prime(7)?.entries()[1].to_string(), "6*x");
/// # Ok::<(), exact::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequence {
    pub(crate) components: usize,
    pub(crate) prime: Option<u64>,
    pub(crate) precision: Option<usize>,
    pub(crate) entries: Vec<Polynomial>,
}

impl Sequence {
    /// Whole polynomials over Q, term after term, with this many `components` in each term.
    ///
    /// # Errors
    /// [`Error::Ragged`].
    pub fn new(components: usize, entries: impl IntoIterator<Item = Polynomial>) -> Result<Self> {
        let entries: Vec<_> = entries.into_iter().collect();
        if components == 0 || !entries.len().is_multiple_of(components) {
            return Err(Error::Ragged { len: entries.len(), components });
        }
        Ok(Self { components, prime: None, precision: None, entries })
    }

    /// A sequence of integers or fractions.
    pub fn from_numbers(numbers: impl IntoIterator<Item: Into<RBig>>) -> Self {
        let entries = numbers.into_iter().map(|number| Polynomial::new([number])).collect();
        Self { components: 1, prime: None, precision: None, entries }
    }

    /// The terms modulo x^`precision`.
    ///
    /// # Errors
    /// [`Error::Precision`].
    pub fn with_precision(mut self, precision: usize) -> Result<Self> {
        if precision == 0 || self.precision.is_some_and(|known| known < precision) {
            return Err(Error::Precision { precision });
        }
        self.entries.iter_mut().for_each(|entry| entry.truncate(precision));
        Ok(Self { precision: Some(precision), ..self })
    }

    /// The terms modulo a prime. Their coefficients, and those of every result, then go from 0 to
    /// p − 1.
    ///
    /// # Errors
    /// [`Error::Field`], [`Error::Denominator`], or [`Error::Residues`] if they have another prime.
    pub fn with_prime(self, prime: u64) -> Result<Self> {
        if let Some(prime) = self.prime.filter(|&known| known != prime) {
            return Err(Error::Residues { prime });
        }
        let field = Fp64::new(prime)?;
        let residue = |coeff| integer::fraction_residue(field, coeff).map(|r| field.to_u64(r));
        let entries = self.entries.iter().map(|entry| {
            entry.coeffs().iter().map(residue).collect::<Option<Vec<_>>>().map(Polynomial::new)
        });
        let entries = entries.collect::<Option<_>>().ok_or(Error::Denominator { prime })?;
        Ok(Self { prime: Some(field.characteristic()), entries, ..self })
    }

    /// The number N of terms.
    pub fn len(&self) -> usize {
        self.entries.len() / self.components
    }

    /// Whether there are no terms.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The number n of entries in each term.
    pub fn components(&self) -> usize {
        self.components
    }

    /// The prime, or `None` over Q.
    pub fn prime(&self) -> Option<u64> {
        self.prime
    }

    /// The precision, or `None` for whole polynomials.
    pub fn precision(&self) -> Option<usize> {
        self.precision
    }

    /// The N·n entries, term after term.
    pub fn entries(&self) -> &[Polynomial] {
        &self.entries
    }

    /// The terms times their common denominator, which have the same recurrences.
    pub(crate) fn cleared(&self) -> Terms {
        let (rows, denominator) = integer::clear(&self.entries);
        let mut components = vec![Vec::new(); self.components.min(rows.len())];
        for (index, row) in rows.into_iter().enumerate() {
            components[index % self.components].push(row);
        }
        let (prime, precision) = (self.prime, self.precision);
        Terms { len: self.len(), count: self.components, components, denominator, prime, precision }
    }
}

/// A sequence as integers over one denominator.
#[derive(Clone, Debug)]
pub(crate) struct Terms {
    pub(crate) len: usize,
    /// The number n of components.
    pub(crate) count: usize,
    /// All terms of each component; nothing if there are no terms.
    pub(crate) components: Vec<Vec<Row>>,
    pub(crate) denominator: UBig,
    pub(crate) prime: Option<u64>,
    pub(crate) precision: Option<usize>,
}

impl Terms {
    /// The most coefficients of an entry, and at least 1.
    pub(crate) fn width(&self) -> usize {
        self.components.iter().map(|rows| integer::width(rows)).max().unwrap_or(1)
    }

    /// The most bits of a coefficient.
    pub(crate) fn bits(&self) -> usize {
        self.components.iter().map(|rows| integer::bits(rows)).max().unwrap_or(0)
    }

    /// The residues, component after component, with `width` for each entry.
    pub(crate) fn residues<F: PrimeField>(&self, field: F, width: usize) -> Vec<F::Elem> {
        let rows: Vec<_> = self.components.iter().flatten().map(Vec::as_slice).collect();
        integer::residues(field, &rows, width)
    }
}
