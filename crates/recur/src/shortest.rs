//! A shortest recurrence, however few terms there are.

use bivariate::{BiRing, Ideal};
use ff::Field;

use crate::{Error, Evidence, Sequence};

/// A monic polynomial of least degree that cancels the given terms. See [`shortest_recurrence`].
///
/// [`shortest_recurrence`] has an example.
#[derive(Clone, Debug)]
pub struct ShortestRecurrence<F: Field> {
    ideal: Ideal<F>,
    sequence: Sequence<F>,
}

impl<F: Field> ShortestRecurrence<F> {
    /// The ideal whose one basis element is the polynomial.
    pub fn ideal(&self) -> &Ideal<F> {
        &self.ideal
    }

    /// Its degree, which is the linear complexity of the terms.
    pub fn order(&self) -> usize {
        self.ideal.staircase().corners()[0].y
    }

    /// Whether no other monic polynomial of this degree cancels the terms. That is so exactly when
    /// the order is at most half their number.
    pub fn is_unique(&self) -> bool {
        2 * self.order() <= self.sequence.len()
    }

    /// If it is unique, how much the terms after the first 2δ prove.
    pub fn evidence(&self) -> Option<Evidence> {
        self.is_unique().then(|| Evidence::new(&self.sequence, &self.ideal.basis()[0]))
    }
}

/// A shortest recurrence of N scalar terms at precision 1, even if its order is above N/2, where
/// [`annihilator`](crate::annihilator) has no answer. Takes time O(M(N)·log N).
///
/// ```
/// use recur::{Fp32, Sequence, TruncRing, shortest_recurrence};
///
/// let ring = TruncRing::new(Fp32::new(9001)?, 1)?;
/// let found = shortest_recurrence(&Sequence::from_integers(&ring, 1, [2, 6, 18, 54, 5])?)?;
/// assert_eq!((found.order(), found.is_unique()), (4, false));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NotScalar`] for vectors, or a higher precision.
pub fn shortest_recurrence<F: Field>(
    sequence: &Sequence<F>,
) -> Result<ShortestRecurrence<F>, Error> {
    let (components, precision) = (sequence.components(), sequence.ring().precision());
    if (components, precision) != (1, 1) {
        return Err(Error::NotScalar { components, precision });
    }
    let coeffs = sequence.ring().poly_ring().berlekamp_massey(sequence.as_flat()).into_coeffs();
    let ring = BiRing::from_trunc_ring(sequence.ring().clone());
    let poly = ring.poly_from_flat(coeffs).expect("at precision 1 every length is whole");
    let ideal = Ideal::from_basis(&ring, &[poly]).expect("one monic polynomial is a reduced basis");
    Ok(ShortestRecurrence { ideal, sequence: sequence.clone() })
}
