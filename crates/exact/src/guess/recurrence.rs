//! What `guess` returns.

use std::fmt;

use dashu_int::UBig;
use recur::Doubt;
use truncpoly::Notation;

use crate::annihilator::doubt;
use crate::error::Result;
use crate::extend::Continuation;
use crate::integer::{self, Row};
use crate::lift::Driver;
use crate::sequence::Terms;
use crate::{Options, Polynomial, Sequence};

/// The least recurrence Σ c_i·s(k+i) = 0 of some terms, and their generating function Σ s(k)·z^k.
///
/// The c_i have no common factor in Z\[x\] or F_p\[x\]. The last has a positive leading coefficient, and
/// is monic over F_p.
///
/// ```
/// use exact::{Options, Polynomial, Sequence, guess};
///
/// let found = guess(&Sequence::from_numbers([0, 1, 1, 2, 3, 5]), &Options::default())?;
/// let numbers = |list: &[i64]| list.iter().map(|&c| Polynomial::new([c])).collect::<Vec<_>>();
/// assert_eq!((found.order(), found.surplus()), (2, 2));
/// assert_eq!(found.coeffs(), numbers(&[-1, -1, 1]));
/// // z/(1 − z − z²)
/// assert_eq!(found.numerators()[0], numbers(&[0, 1]));
/// assert_eq!(found.denominator(), numbers(&[1, -1, -1]));
/// # Ok::<(), exact::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Recurrence {
    coefficients: Vec<Polynomial>,
    numerators: Vec<Vec<Polynomial>>,
    denominator: Vec<Polynomial>,
    continuation: Continuation,
}

impl Recurrence {
    pub(super) fn new(poly: Vec<Row>, terms: Terms, driver: &mut Driver<'_>) -> Result<Self> {
        let polynomials = |rows: Vec<Row>, below: &UBig| {
            let mut polys: Vec<_> = rows.into_iter().map(|row| integer::over(row, below)).collect();
            while polys.pop_if(|poly| poly.is_zero()).is_some() {}
            polys
        };
        let coefficients = polynomials(poly.clone(), &UBig::ONE);
        let continuation = Continuation::new(poly, terms);
        let denominator = polynomials(continuation.denominator.clone(), &UBig::ONE);
        let terms = &continuation.terms;
        driver.options.check_memory(32.0 * terms.count as f64)?;
        let mut numerators = vec![Vec::new(); terms.count];
        for (numerator, component) in numerators.iter_mut().zip(&terms.components) {
            *numerator =
                polynomials(continuation.numerator(component, driver)?, &terms.denominator);
        }
        Ok(Self { coefficients, numerators, denominator, continuation })
    }

    /// The prime, or `None` over Q.
    pub fn prime(&self) -> Option<u64> {
        self.continuation.terms.prime
    }

    /// The order δ.
    pub fn order(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// N − 2δ, the number of terms that confirm the recurrence. Almost any 2δ scalar terms fit one of
    /// order δ, so zero is no evidence.
    pub fn surplus(&self) -> usize {
        self.continuation.terms.len - 2 * self.order()
    }

    /// Why the terms may fit the recurrence by accident, if there is a reason to think so.
    ///
    /// ```
    /// use exact::{Doubt, Options, Sequence, guess};
    ///
    /// let found = guess(&Sequence::from_numbers([2, 3, 5, 7]), &Options::default())?;
    /// assert_eq!(found.doubt(), Some(Doubt::NoSurplus));
    /// # Ok::<(), exact::Error>(())
    /// ```
    pub fn doubt(&self) -> Option<Doubt> {
        doubt(&self.continuation.terms, self.order())
    }

    /// c_0 to c_δ.
    pub fn coeffs(&self) -> &[Polynomial] {
        &self.coefficients
    }

    /// For each component, the coefficients of z^0, z^1, … in the numerator of its generating function,
    /// without trailing zeros. No factor of the denominator divides them all.
    pub fn numerators(&self) -> &[Vec<Polynomial>] {
        &self.numerators
    }

    /// The coefficients of z^0, z^1, … in the denominator: c_δ down to c_0, without trailing zeros.
    pub fn denominator(&self) -> &[Polynomial] {
        &self.denominator
    }

    /// The `count` terms after the given ones.
    ///
    /// ```
    /// use exact::{Options, Sequence, guess};
    ///
    /// let options = Options::default();
    /// let squares = guess(&Sequence::from_numbers([0, 1, 4, 9, 16, 25, 36]), &options)?;
    /// assert_eq!(squares.next_terms(2, &options)?, Sequence::from_numbers([49, 64]));
    /// # Ok::<(), exact::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`NotPolynomial`](crate::Error::NotPolynomial), [`Cancelled`](crate::Error::Cancelled), or
    /// [`MemoryLimit`](crate::Error::MemoryLimit), which is estimated before the work begins.
    pub fn next_terms(&self, count: usize, options: &Options) -> Result<Sequence> {
        self.continuation.next_terms(count, options)
    }

    /// The components of term number `index`, from 0, in O(log `index`) products.
    ///
    /// ```
    /// use exact::{Options, Sequence, guess};
    ///
    /// let options = Options::default();
    /// let fibonacci = guess(&Sequence::from_numbers([0, 1, 1, 2, 3]), &options)?;
    /// assert_eq!(fibonacci.term(100, &options)?[0].to_string(), "354224848179261915075");
    /// # Ok::<(), exact::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`next_terms`](Self::next_terms).
    pub fn term(&self, index: u128, options: &Options) -> Result<Vec<Polynomial>> {
        self.continuation.term(index, options)
    }

    /// Writes the recurrence as a person does, with the last term on the left. Residues are shown with
    /// the least absolute value.
    ///
    /// ```
    /// use exact::recur::truncpoly::Notation;
    ///
    /// let found = exact::guess(&exact::Sequence::from_numbers([4, 6, 9]), &Default::default())?;
    /// let mut text = String::new();
    /// found.write_equation(&mut text, Notation::Latex)?;
    /// assert_eq!(text, "2 s_{k+1} = 3 s_{k}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_equation(&self, mut out: &mut dyn fmt::Write, notation: Notation) -> fmt::Result {
        let term = |shift: usize| {
            let index = if shift == 0 { "k".into() } else { format!("k+{shift}") };
            let name = if notation == Notation::Latex {
                format!("s_{{{index}}}")
            } else {
                format!("s({index})")
            };
            let coeff = self.coefficients[shift].centred_lift(self.prime());
            // Over F_2, the only coefficient is 1 on either side.
            let stays = shift == self.order() || self.prime() == Some(2);
            (if stays { coeff } else { -&coeff }, name)
        };
        let terms: Vec<_> = (0..=self.order()).rev().map(term).collect();
        for (side, after) in [(&terms[..1], " = "), (&terms[1..], "")] {
            let side =
                side.iter().map(|(coeff, name)| (coeff.printable_coeffs(), (name.as_str(), 1)));
            notation.write_collected(&mut out, "x", side)?;
            out.write_str(after)?;
        }
        Ok(())
    }
}

/// Writes an equation such as `s(k+2) = s(k+1) + x*s(k)`.
impl fmt::Display for Recurrence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_equation(f, Notation::Plain)
    }
}
