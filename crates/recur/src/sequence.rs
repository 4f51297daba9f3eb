//! The first terms of a sequence of vectors over A.

use std::fmt;
use std::sync::Arc;

use bivariate::BiPoly;
use ff::{Field, Integer, Table};
use truncpoly::{Block, Grid, PolyRing, TruncRing};

use crate::{Error, residual};

/// N terms in A^n, in one flat buffer that clones share.
///
/// The coefficient of x^i in component j of term k is at (k·n + j)·d + i.
///
/// ```
/// # use recur::*;
/// let ring = TruncRing::new(Fp32::new(9001)?, 2)?;
/// // 1, 1 + x, 1, 1 + x, 1 modulo x^2
/// let sequence = Sequence::from_integers(&ring, 1, [1, 0, 1, 1, 1, 0, 1, 1, 1, 0])?;
/// assert_eq!((sequence.len(), sequence.entry(1, 0)), (5, &ring.field().elems([1, 1])[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Sequence<F: Field> {
    ring: TruncRing<F>,
    components: usize,
    flat: Arc<Vec<F::Elem>>,
}

impl<F: Field> Sequence<F> {
    /// The sequence with n = `components` whose coefficients are `flat`.
    ///
    /// # Errors
    /// If `components` is zero, or the length is no multiple of n·d.
    pub fn new(ring: &TruncRing<F>, components: usize, flat: Vec<F::Elem>) -> Result<Self, Error> {
        let (len, precision) = (flat.len(), ring.precision());
        if !len.is_multiple_of(term_size(ring, components, 1)?) {
            return Err(Error::Ragged { len, components, precision });
        }
        Ok(Self { ring: ring.clone(), components, flat: Arc::new(flat) })
    }

    /// Like [`new`](Self::new), from integers: n·d of them for each term.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn from_integers(
        ring: &TruncRing<F>,
        components: usize,
        flat: impl IntoIterator<Item: Integer>,
    ) -> Result<Self, Error> {
        Self::new(ring, components, ring.field().elems(flat))
    }

    /// Like [`new`](Self::new), from elements of A: n of them for each term, each cut or padded to
    /// the precision.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn from_elements(
        ring: &TruncRing<F>,
        components: usize,
        elements: impl IntoIterator<Item: AsRef<[F::Elem]>>,
    ) -> Result<Self, Error> {
        Self::new(ring, components, Block::<F>::from_rows(elements, ring.precision()).into_flat())
    }

    /// The ring A.
    pub fn ring(&self) -> &TruncRing<F> {
        &self.ring
    }

    /// The number N of terms.
    pub fn len(&self) -> usize {
        self.grid().len()
    }

    /// Whether there are no terms.
    pub fn is_empty(&self) -> bool {
        self.flat.is_empty()
    }

    /// The number n of components of a term.
    pub fn components(&self) -> usize {
        self.components
    }

    /// The terms in order, each as n·d coefficients.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = &[F::Elem]> + ExactSizeIterator {
        self.grid().iter()
    }

    /// One component of one term: d coefficients, constant first.
    ///
    /// # Panics
    /// If there is no such term or component.
    pub fn entry(&self, term: usize, component: usize) -> &[F::Elem] {
        assert!(term < self.len() && component < self.components, "no such entry");
        self.component(component).row(term)
    }

    /// All coefficients.
    pub fn as_flat(&self) -> &[F::Elem] {
        &self.flat
    }

    /// Whether Σ_i c_i·S_(k+i) = 0 for every k at which all those terms are known.
    ///
    /// This holds trivially when the degree is N or more. Costs O(n·M(Nd)).
    ///
    /// ```
    /// # use recur::*;
    /// # let ring = TruncRing::new(Fp32::new(9001)?, 2)?;
    /// // 1, 1 + x, 1, 1 + x, 1 modulo x^2
    /// let sequence = Sequence::from_integers(&ring, 1, [1, 0, 1, 1, 1, 0, 1, 1, 1, 0])?;
    /// let polys = BiRing::from_trunc_ring(ring);
    /// assert!(sequence.is_cancelled_by(&polys.poly([[-1], [0], [1]])));
    /// assert!(!sequence.is_cancelled_by(&polys.poly([[-1], [1]])));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the polynomial has another precision.
    pub fn is_cancelled_by(&self, poly: &BiPoly<F>) -> bool {
        assert_eq!(poly.precision(), self.ring.precision(), "the polynomial has another precision");
        self.is_cancelled_by_factor(poly.grid().cols(poly.valuation()..), self.len())
    }

    /// Whether `factor` cancels the terms modulo x^width, at the first `shifts` values of k.
    pub(crate) fn is_cancelled_by_factor(&self, factor: Grid<'_, F>, shifts: usize) -> bool {
        let shifts = (self.len() + 1).saturating_sub(factor.len()).min(shifts);
        factor.is_empty() || shifts == 0 || residual::is_zero(self, factor.reversed(), shifts)
    }

    pub(crate) fn polys(&self) -> &PolyRing<F> {
        self.ring.poly_ring()
    }

    /// One row for each term.
    pub(crate) fn grid(&self) -> Grid<'_, F> {
        Grid::new(&self.flat, self.components * self.ring.precision())
    }

    pub(crate) fn component(&self, index: usize) -> Grid<'_, F> {
        self.grid().cols(index * self.ring.precision()..).cols(..self.ring.precision())
    }

    pub(crate) fn each_component(&self) -> impl Iterator<Item = Grid<'_, F>> {
        (0..self.components).map(|index| self.component(index))
    }

    pub(crate) fn too_large(&self) -> Error {
        Error::TooLarge {
            terms: self.len(),
            components: self.components,
            precision: self.ring.precision(),
        }
    }

    pub(crate) fn too_short(&self) -> Error {
        Error::NotEnoughTerms { terms: self.len() }
    }
}

/// Writes scalar terms as a list, and vectors as the rows of a matrix.
///
/// ```
/// use recur::{Fp32, Sequence, TruncRing};
///
/// let ring = TruncRing::new(Fp32::new(97)?, 2)?;
/// let flat = [1, 0, 1, 1, 0, -2, 30, 0];
/// assert_eq!(Sequence::from_integers(&ring, 1, flat)?.to_string(), "[1, 1 + x, -2*x, 30]");
/// assert_eq!(Sequence::from_integers(&ring, 2, flat)?.to_string(), "[[   1, 1 + x],\n [-2*x,    30]]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
impl<F: Field> fmt::Display for Sequence<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry = |term, component| self.ring.display(self.entry(term, component));
        if self.components > 1 {
            return Table::new(self.len(), self.components, entry).fmt(f);
        }
        let terms: Vec<_> = (0..self.len()).map(|term| entry(term, 0).to_string()).collect();
        write!(f, "[{}]", terms.join(", "))
    }
}

impl<F: Field> fmt::Debug for Sequence<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Sequence {self} over {:?} modulo x^{}", self.ring.field(), self.ring.precision())
    }
}

/// n·d, if that many coefficients for each of `terms` terms can be addressed.
pub(crate) fn term_size<F: Field>(
    ring: &TruncRing<F>,
    components: usize,
    terms: usize,
) -> Result<usize, Error> {
    let precision = ring.precision();
    let fits =
        |size: &usize| size.checked_mul(terms.max(1)).is_some_and(|all| all <= usize::MAX >> 8);
    match components {
        0 => Err(Error::NoComponents),
        _ => components.checked_mul(precision).filter(fits).ok_or(Error::TooLarge {
            terms,
            components,
            precision,
        }),
    }
}
