//! The contract that all algorithms share.

use bivariate::{BiPoly, BiRing, Ideal};
use ff::Field;

use crate::dispatch::{Found, cancellation, find, in_pool};
use crate::factors::Wanted;
use crate::kurakin::Minimal;
use crate::memory::Budget;
use crate::{Algorithm, Error, Options, Sequence, extend};

/// All recurrences of the one sequence of order at most N/2 that starts with the N given terms.
///
/// ```
/// # use recur::*;
/// let ring = TruncRing::new(Fp32::new(9001)?, 2)?;
/// // 1, 1 + x, 1, 1 + x, 1 modulo x^2
/// let sequence = Sequence::from_integers(&ring, 1, [1, 0, 1, 1, 1, 0, 1, 1, 1, 0])?;
/// let found = annihilator(&sequence)?;
/// assert_eq!((found.order(), found.surplus(), found.ideal().basis().len()), (2, 1, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Annihilator<F: Field> {
    sequence: Sequence<F>,
    ideal: Ideal<F>,
    algorithm: Algorithm,
    tracked: Option<usize>,
}

impl<F: Field> Annihilator<F> {
    /// The terms that were given.
    pub fn sequence(&self) -> &Sequence<F> {
        &self.sequence
    }

    /// The polynomials that cancel the sequence. The first basis element is monic.
    pub fn ideal(&self) -> &Ideal<F> {
        &self.ideal
    }

    /// Gives up the ideal.
    pub fn into_ideal(self) -> Ideal<F> {
        self.ideal
    }

    /// The order δ: the least degree of a monic polynomial that cancels the sequence.
    pub fn order(&self) -> usize {
        self.ideal.staircase().corners()[0].y
    }

    /// N − 2δ, the number of terms that confirm the result.
    ///
    /// Almost any 2δ scalar terms fit some recurrence of order δ, so zero is no evidence.
    pub fn surplus(&self) -> usize {
        self.sequence.len() - 2 * self.order()
    }

    /// The algorithm that ran; never `Auto`.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// For lazy Kurakin, d*: the number of powers of x whose polynomials it had to track.
    pub fn tracked(&self) -> Option<usize> {
        self.tracked
    }

    /// The `count` terms after the given ones, in time O(n·M((δ + count)·d)).
    ///
    /// ```
    /// # use recur::{Fp32, Sequence, TruncRing, annihilator};
    /// let ring = TruncRing::new(Fp32::new(9001)?, 1)?;
    /// let found = annihilator(&Sequence::from_integers(&ring, 1, [1, 1, 2, 3])?)?;
    /// assert_eq!(found.next_terms(3)?.to_string(), "[5, 8, 13]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooLarge`] if they cannot be allocated.
    pub fn next_terms(&self, count: usize) -> Result<Sequence<F>, Error> {
        extend::next_terms(&self.sequence, self.ideal.basis()[0].grid(), count)
    }

    /// Term number `index`, from 0, as n·d coefficients. Costs O((log(index) + n)·M(δd)).
    ///
    /// ```
    /// # use recur::{Field, Fp32, Sequence, TruncRing, annihilator};
    /// let ring = TruncRing::new(Fp32::new(9001)?, 1)?;
    /// let powers = annihilator(&Sequence::from_integers(&ring, 1, [1, 2, 4])?)?;
    /// assert_eq!(powers.term(9000), ring.field().elems([1]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn term(&self, index: u128) -> Vec<F::Elem> {
        extend::term(&self.sequence, self.ideal.basis()[0].grid(), index)
    }
}

/// The annihilator of a sequence, by the fastest algorithm.
///
/// If a monic polynomial of degree at most N/2 cancels all N terms, then the terms have exactly one
/// extension that it cancels. The result is the annihilator of that extension.
///
/// ```
/// # use recur::*;
/// # let ring = TruncRing::new(Fp32::new(9001)?, 2)?;
/// // 1, 1 + x, 1, 1 + x, 1 modulo x^2
/// let sequence = Sequence::from_integers(&ring, 1, [1, 0, 1, 1, 1, 0, 1, 1, 1, 0])?;
/// assert_eq!(annihilator(&sequence)?.ideal().to_string(), "<y^2 - 1, x*y - x>");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NotEnoughTerms`] if there is no such polynomial.
pub fn annihilator<F: Field>(sequence: &Sequence<F>) -> Result<Annihilator<F>, Error> {
    annihilator_with(sequence, &Options::default())
}

/// [`annihilator`], with a chosen algorithm, seed, memory limit and monitor.
///
/// ```
/// # use recur::*;
/// # let ring = TruncRing::new(Fp32::new(9001)?, 2)?;
/// // 1, 1 + x, 1, 1 + x, 1 modulo x^2
/// let sequence = Sequence::from_integers(&ring, 1, [1, 0, 1, 1, 1, 0, 1, 1, 1, 0])?;
/// let found = annihilator_with(&sequence, &Options::default().with_algorithm(Algorithm::LazyKurakin))?;
/// assert_eq!((found.order(), found.tracked()), (2, Some(2)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NotEnoughTerms`], [`Error::MemoryLimit`] or [`Error::Cancelled`].
pub fn annihilator_with<F: Field>(
    sequence: &Sequence<F>,
    options: &Options,
) -> Result<Annihilator<F>, Error> {
    in_pool(sequence, || {
        let Found { factors, algorithm, tracked } = find(sequence, options, Wanted::Basis)?;
        let ring = BiRing::from_trunc_ring(sequence.ring().clone());
        let ideal =
            Ideal::from_monic_factors(&ring, factors, &options.monitor).map_err(cancellation)?;
        Ok(Annihilator { sequence: sequence.clone(), ideal, algorithm, tracked })
    })
}

/// Kurakin's d polynomials: P_i cancels the sequence, has the leading coefficient x^i, and has the
/// least degree with these properties. With x^d they are a Gröbner basis, though not a reduced one.
///
/// The algorithm in `options` is not read. The polynomials are not unique, but these depend on the
/// terms alone.
///
/// ```
/// # use recur::*;
/// # let ring = TruncRing::new(Fp32::new(9001)?, 2)?;
/// // 1, 1 + x, 1, 1 + x, 1 modulo x^2
/// let sequence = Sequence::from_integers(&ring, 1, [1, 0, 1, 1, 1, 0, 1, 1, 1, 0])?;
/// let polys = kurakin_polynomials(&sequence, &Options::default())?;
/// assert_eq!(polys.iter().map(BiPoly::degree).collect::<Vec<_>>(), [Some(2), Some(1)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`annihilator_with`].
pub fn kurakin_polynomials<F: Field>(
    sequence: &Sequence<F>,
    options: &Options,
) -> Result<Vec<BiPoly<F>>, Error> {
    Budget::new(sequence, options.max_memory).check(Algorithm::Kurakin)?;
    let ring = BiRing::from_trunc_ring(sequence.ring().clone());
    let polys = Minimal::find(sequence, false, &options.monitor)?.into_polys();
    Ok(polys.map(|poly| ring.poly_from_coeffs(poly.grid().iter())).collect())
}
