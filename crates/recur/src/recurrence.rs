//! One monic recurrence, for those who do not need the whole annihilator.

use bivariate::{BiPoly, BiRing, Ideal};
use ff::Field;

use crate::dispatch::{Found, cancellation, find, in_pool};
use crate::factors::Wanted;
use crate::{Algorithm, Error, Evidence, Options, Sequence, extend};

/// A monic polynomial of the least degree that cancels a sequence. It determines all further terms.
///
/// ```
/// use recur::{Fp32, Options, Sequence, TruncRing, any_monic_recurrence};
///
/// let ring = TruncRing::new(Fp32::new(9001)?, 2)?;
/// let sequence = Sequence::from_integers(&ring, 1, [1, 0, 1, 1, 1, 2])?;
/// let found = any_monic_recurrence(&sequence, &Options::default())?;
/// assert_eq!((found.order(), found.surplus(), found.corner_count()), (1, 1, 1));
/// assert_eq!(found.next_terms(2)?.to_string(), "[1 + 3*x, 1 + 4*x]");
/// assert_eq!(ring.display(&found.term(1000)).to_string(), "1 + 1000*x");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct MonicRecurrence<F: Field> {
    sequence: Sequence<F>,
    poly: BiPoly<F>,
    corners: usize,
    algorithm: Algorithm,
    tracked: Option<usize>,
}

impl<F: Field> MonicRecurrence<F> {
    fn new(sequence: &Sequence<F>, poly: BiPoly<F>, found: &Found<F>) -> Self {
        let Found { algorithm, tracked, .. } = *found;
        Self { sequence: sequence.clone(), poly, corners: found.factors.len(), algorithm, tracked }
    }

    /// The terms that were given.
    pub fn sequence(&self) -> &Sequence<F> {
        &self.sequence
    }

    /// The polynomial.
    pub fn poly(&self) -> &BiPoly<F> {
        &self.poly
    }

    /// Its degree δ.
    pub fn order(&self) -> usize {
        self.poly.grid().len() - 1
    }

    /// N − 2δ, the number of terms that confirm it.
    pub fn surplus(&self) -> usize {
        self.sequence.len() - 2 * self.order()
    }

    /// How much those terms prove.
    pub fn evidence(&self) -> Evidence {
        Evidence::new(&self.sequence, &self.poly)
    }

    /// The number t of elements that the basis of the annihilator has.
    pub fn corner_count(&self) -> usize {
        self.corners
    }

    /// The algorithm that ran; never `Auto`.
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// As [`Annihilator::tracked`](crate::Annihilator::tracked).
    pub fn tracked(&self) -> Option<usize> {
        self.tracked
    }

    /// As [`Annihilator::next_terms`](crate::Annihilator::next_terms). The type has an example.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the terms cannot be allocated.
    pub fn next_terms(&self, count: usize) -> Result<Sequence<F>, Error> {
        extend::next_terms(&self.sequence, self.poly.grid(), count)
    }

    /// As [`Annihilator::term`](crate::Annihilator::term). The type has an example.
    pub fn term(&self, index: u128) -> Vec<F::Elem> {
        extend::term(&self.sequence, self.poly.grid(), index)
    }
}

/// The first element of the basis that [`annihilator_with`](crate::annihilator_with) gives, without
/// reducing the others.
///
/// ```
/// use recur::{Fp32, Options, Sequence, TruncRing, annihilator, monic_recurrence};
///
/// let ring = TruncRing::new(Fp32::new(9001)?, 2)?;
/// let sequence = Sequence::from_integers(&ring, 1, [1, 0, 1, 1, 1, 0, 1, 1])?;
/// let found = monic_recurrence(&sequence, &Options::default())?;
/// assert_eq!(found.poly(), &annihilator(&sequence)?.ideal().basis()[0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`annihilator_with`](crate::annihilator_with).
pub fn monic_recurrence<F: Field>(
    sequence: &Sequence<F>,
    options: &Options,
) -> Result<MonicRecurrence<F>, Error> {
    in_pool(sequence, || {
        let found = find(sequence, options, Wanted::Basis)?;
        let ring = BiRing::from_trunc_ring(sequence.ring().clone());
        let first = Ideal::first_of_monic_factors(&ring, &found.factors, &options.monitor)
            .map_err(cancellation)?;
        Ok(MonicRecurrence::new(sequence, first.expect("the basis has a monic element"), &found))
    })
}

/// The cheapest way to further terms: a monic recurrence of the least order, which is not reduced.
///
/// With several corners there are many, and which one this is may depend on the options and the
/// processor. The terms that they give are the same. [`MonicRecurrence`] has an example.
///
/// # Errors
/// As for [`annihilator_with`](crate::annihilator_with).
pub fn any_monic_recurrence<F: Field>(
    sequence: &Sequence<F>,
    options: &Options,
) -> Result<MonicRecurrence<F>, Error> {
    let found = in_pool(sequence, || find(sequence, options, Wanted::Monic))?;
    let monic = found.factors.last().expect("the basis has a monic element");
    let poly =
        BiRing::from_trunc_ring(sequence.ring().clone()).poly_from_coeffs(monic.grid().iter());
    Ok(MonicRecurrence::new(sequence, poly, &found))
}
