//! Polynomials in one buffer.

use std::ops::{Index, Range};

/// Polynomials in x with coefficients of type `C`, constant first, each with its own length.
///
/// ```
/// use formats::{Input, Polynomials, Reader};
///
/// let mut reader = Reader::new().with_polynomials(Polynomials::Exact);
/// let terms = reader.sequence(Input::bytes("terms", "0, 1, (1 + x)^2"))?;
/// let elements = terms.values().rationals().unwrap();
/// assert!(elements.iter().map(<[_]>::len).eq([0, 1, 3]));
/// assert_eq!(elements[2][1], 2.into());
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Elements<C> {
    pub(crate) coeffs: Vec<C>,
    pub(crate) ends: Vec<usize>,
}

impl<C> Elements<C> {
    /// The number of polynomials.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The coefficients of each polynomial.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[C]> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|index| &self[index])
    }

    /// Where the coefficients begin that are not yet part of a polynomial.
    fn open(&self) -> usize {
        self.ends.last().copied().unwrap_or(0)
    }
}

impl<C: Clone + Default + PartialEq> Elements<C> {
    /// Makes a polynomial of the coefficients that were pushed since the last one, and returns how
    /// many they were. It is cut at the precision, or else after its last nonzero coefficient.
    #[inline]
    pub(crate) fn close(&mut self, precision: Option<usize>) -> usize {
        let (start, zero) = (self.open(), C::default());
        let pushed = self.coeffs.len() - start;
        let nonzero = || self.coeffs[start..].iter().rposition(|coeff| *coeff != zero);
        let len = precision.unwrap_or_else(|| nonzero().map_or(0, |top| top + 1));
        self.coeffs.truncate(start + len);
        self.ends.push(self.coeffs.len());
        pushed
    }

    #[inline]
    pub(crate) fn push_zeros(&mut self, count: usize) {
        self.coeffs.resize(self.coeffs.len() + count, C::default());
    }

    #[inline]
    pub(crate) fn is_zero(&self, index: usize) -> bool {
        self[index].iter().all(|coeff| *coeff == C::default())
    }

    #[inline]
    pub(crate) fn pop(&mut self) {
        self.ends.pop();
        self.coeffs.truncate(self.open());
    }

    /// Adds a polynomial with the images of the coefficients of an earlier one.
    pub(crate) fn repeat(&mut self, index: usize, map: impl Fn(&C) -> C) {
        for at in span(&self.ends, index) {
            self.coeffs.push(map(&self.coeffs[at]));
        }
        self.ends.push(self.coeffs.len());
    }
}

impl<C> Index<usize> for Elements<C> {
    type Output = [C];

    #[inline]
    fn index(&self, index: usize) -> &[C] {
        &self.coeffs[span(&self.ends, index)]
    }
}

#[inline]
pub(super) fn span(ends: &[usize], index: usize) -> Range<usize> {
    index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]
}
