//! How much the surplus terms prove.
//!
//! The first 2δ terms determine the recurrence, and it predicts the others. A predicted coefficient
//! is a *test* unless its equation reads 0 = 0, and an unrelated one passes with the chance 1/p.

use std::fmt;

use bivariate::BiPoly;
use ff::Field;

use crate::{Annihilator, Sequence};

/// Evidence is weak if chance gives it more than once in this many times.
const WEAK_ODDS: f64 = 100.0;
/// Tests are counted up to here, where their chance is at most 2^−64.
const ENOUGH_TESTS: usize = 64;
/// Zeros count as tests after this many more of them than twice the order.
const LONGEST_GAP: usize = 16;
/// The number of terms in which to look for recurrences that failed.
const HISTORY: usize = 128;

/// What the terms after the first 2δ say for the recurrence that was found.
///
/// ```
/// use recur::{Doubt, Fp32, Sequence, TruncRing, annihilator};
///
/// let ring = TruncRing::new(Fp32::new(2)?, 1)?;
/// let found = annihilator(&Sequence::from_integers(&ring, 1, [1, 1, 0, 1, 1, 0])?)?;
/// assert_eq!(found.evidence().chance(), 0.25);
/// assert_eq!(found.evidence().doubt(), Some(Doubt::SmallField));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Evidence {
    terms: usize,
    order: usize,
    prime: u64,
    chance: f64,
    doubt: Option<Doubt>,
}

/// Why the terms may fit their recurrence by accident. [`Evidence`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Doubt {
    /// There are just 2δ terms.
    NoSurplus,
    /// The equations of all surplus terms read 0 = 0.
    OnlyZeros,
    /// Unrelated terms would pass more than once in a hundred times.
    SmallField,
    /// On the first terms, two shorter recurrences passed as many surplus terms and then failed.
    /// That happens when terms are repeated, or a constant stands between them.
    FailedBefore,
}

impl Evidence {
    /// The chance that random coefficients would pass in place of those that the recurrence
    /// predicts, leaving out the equations that read 0 = 0. Below 2^−64 it is an upper bound.
    pub fn chance(&self) -> f64 {
        self.chance
    }

    /// Why the evidence is weak, if it is.
    pub fn doubt(&self) -> Option<Doubt> {
        self.doubt
    }
}

/// Writes a sentence that gives the doubt, or says that there is none.
impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { terms, order, prime, .. } = *self;
        let surplus = match terms - 2 * order {
            1 => "1 surplus term".into(),
            count => format!("{count} surplus terms"),
        };
        match self.doubt {
            None => write!(f, "the recurrence is confirmed by {surplus}"),
            Some(Doubt::NoSurplus) => write!(
                f,
                "no surplus terms: any {terms} terms may fit a recurrence of order {order} by chance"
            ),
            Some(Doubt::OnlyZeros) => {
                write!(f, "nothing is proved by the {surplus}, where the recurrence reads 0 = 0")
            }
            Some(Doubt::SmallField) => write!(
                f,
                "over F_{prime}, a false recurrence passes the {surplus} one time in {:.0}",
                self.chance.recip()
            ),
            Some(Doubt::FailedBefore) => write!(
                f,
                "little is proved by the {surplus}: earlier in this sequence, shorter recurrences \
                 passed as many and then failed"
            ),
        }
    }
}

impl<F: Field> Annihilator<F> {
    /// How much the [surplus](Self::surplus) terms prove. On most inputs this reads only a few terms.
    ///
    /// ```
    /// use recur::{Doubt, Fp32, Sequence, TruncRing, annihilator};
    ///
    /// // Central binomial coefficients have no recurrence, whatever stands between them.
    /// let terms = [1, 2, 6, 20, 70].into_iter().flat_map(|term| [term, 0, 0, 0]);
    /// let ring = TruncRing::new(Fp32::new(9001)?, 1)?;
    /// let found = annihilator(&Sequence::from_integers(&ring, 1, terms)?)?;
    /// assert_eq!((found.surplus(), found.evidence().doubt()), (2, Some(Doubt::OnlyZeros)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn evidence(&self) -> Evidence {
        Evidence::new(self.sequence(), &self.ideal().basis()[0])
    }
}

impl Evidence {
    /// For a monic polynomial of degree at most N/2 that cancels the terms.
    pub(crate) fn new<F: Field>(sequence: &Sequence<F>, monic: &BiPoly<F>) -> Self {
        let (order, tests) = (monic.coeffs().len() - 1, tests(sequence, monic));
        let surplus = sequence.len() - 2 * order;
        let prime = sequence.ring().field().characteristic();
        let odds = (prime as f64).powi(tests as i32).min(f64::MAX);
        let doubt = match tests {
            _ if surplus == 0 => Some(Doubt::NoSurplus),
            0 => Some(Doubt::OnlyZeros),
            _ if odds < WEAK_ODDS => Some(Doubt::SmallField),
            _ => (false_starts(sequence, surplus) >= 2).then_some(Doubt::FailedBefore),
        };
        Self { terms: sequence.len(), order, prime, chance: odds.recip(), doubt }
    }
}

/// The predicted coefficients that are not zero, and the predicted entries that are zero because
/// products cancel.
fn tests<F: Field>(sequence: &Sequence<F>, monic: &BiPoly<F>) -> usize {
    let (ring, len, order) = (sequence.ring(), sequence.len(), monic.coeffs().len() - 1);
    let surplus = len - 2 * order;
    let predicted = sequence.terms().skip(2 * order).flatten();
    let mut tests = predicted.filter(|&&c| !ring.field().is_zero(c)).take(ENOUGH_TESTS).count();
    if tests == 0 && surplus > 2 * order + LONGEST_GAP {
        // The sequence has ended, since that is a longer run of zeros than it can have elsewhere.
        return ENOUGH_TESTS.min(surplus - 2 * order - LONGEST_GAP);
    }
    let precision = ring.precision();
    let mut support: Vec<_> = (0..order).map(|i| (i, ring.valuation(monic.coeff(i)))).collect();
    support.retain(|&(_, valuation)| valuation < precision);
    for component in 0..sequence.components() {
        if tests == ENOUGH_TESTS {
            break;
        }
        let valuations: Vec<_> =
            (0..len).map(|k| ring.valuation(sequence.entry(k, component))).collect();
        let end = valuations.iter().rposition(|&v| v < precision).map_or(0, |last| last + 1);
        let cancels = |&k: &usize| {
            valuations[k + order] == precision
                && support.iter().any(|&(i, valuation)| valuation + valuations[k + i] < precision)
        };
        tests += (order..end.min(len - order)).filter(cancels).take(ENOUGH_TESTS - tests).count();
    }
    tests
}

/// How many recurrences of the first terms pass `surplus` further terms, and fail later. This is
/// known only for scalars at precision 1.
fn false_starts<F: Field>(sequence: &Sequence<F>, surplus: usize) -> usize {
    if sequence.as_flat().len() != sequence.len() || surplus >= HISTORY / 2 {
        return 0;
    }
    let (polys, terms) =
        (sequence.ring().poly_ring(), &sequence.as_flat()[..sequence.len().min(HISTORY)]);
    let field = polys.field();
    let (mut known, mut count) = (0, 0);
    while known < terms.len() {
        let recurrence = polys.berlekamp_massey(&terms[..known]);
        let order = recurrence.len() - 1;
        let fails = |&k: &usize| !field.is_zero(field.dot(&recurrence, &terms[k - order..=k]));
        let Some(failure) = (known..terms.len()).find(fails) else { break };
        count += usize::from(order > 0 && failure >= 2 * order + surplus);
        // The next recurrence has the order failure + 1 − order, and twice as many terms fix it.
        known = 2 * (failure + 1 - order);
    }
    count
}
