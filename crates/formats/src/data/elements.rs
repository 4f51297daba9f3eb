//! Polynomials in one buffer.

use std::ops::{Index, Range};

/// Polynomials in x with coefficients of type `C`, constant first, each with its own length.
///
/// ```
/// use formats::{Input, Polynomials, Reader};
///
/// let mut reader = Reader::new().with_polynomials(Polynomials::Whole);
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

    /// Makes a polynomial of the one coefficient that was pushed, or drops it if it is zero.
    #[inline]
    pub(crate) fn close_unless_zero(&mut self) -> bool {
        let is_kept = self.coeffs.pop_if(|coeff| *coeff == C::default()).is_none();
        if is_kept {
            self.ends.push(self.coeffs.len());
        }
        is_kept
    }

    /// Drops the polynomials that are zero, and tells for each whether it is kept.
    pub(crate) fn drop_zeros(&mut self) -> Vec<bool> {
        let is_kept: Vec<_> =
            self.iter().map(|poly| poly.iter().any(|c| *c != C::default())).collect();
        let Self { coeffs, ends } = std::mem::take(self);
        let mut coeffs = coeffs.into_iter();
        for (index, &is_kept) in is_kept.iter().enumerate() {
            let poly = coeffs.by_ref().take(span(&ends, index).len());
            self.coeffs.extend(poly.filter(|_| is_kept));
            self.ends.extend(is_kept.then_some(self.coeffs.len()));
        }
        is_kept
    }

    /// Adds the polynomials of `other`, times x^`shift`.
    pub(crate) fn append_shifted(&mut self, other: &Self, shift: usize) {
        for poly in other.iter() {
            self.push_zeros(shift);
            self.coeffs.extend_from_slice(poly);
            self.ends.push(self.coeffs.len());
        }
    }

    /// Pads each polynomial to `len`, and makes new ones of these `lengths` from all coefficients in
    /// turn. Returns the longest length.
    pub(crate) fn regroup(
        &mut self,
        len: usize,
        lengths: impl Iterator<Item = usize>,
        precision: Option<usize>,
    ) -> usize {
        let old = std::mem::take(self);
        let padding = || std::iter::repeat_with(C::default);
        let mut coeffs =
            old.iter().flat_map(|poly| poly.iter().cloned().chain(padding()).take(len));
        let mut poly = |len| {
            self.coeffs.extend(coeffs.by_ref().take(len));
            self.close(precision)
        };
        lengths.map(&mut poly).max().unwrap_or(0)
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
