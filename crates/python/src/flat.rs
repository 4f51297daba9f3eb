//! Lists of coefficients in one buffer.

/// Polynomials end to end, each constant first.
pub(crate) struct Flat<C> {
    coeffs: Vec<C>,
    layout: Layout,
}

enum Layout {
    /// This many polynomials, each padded to one width.
    Even { len: usize, width: usize },
    /// Where each polynomial ends.
    Ragged(Vec<usize>),
}

impl<C: Clone + Default + PartialEq> Flat<C> {
    /// The width may be 0, so the number of polynomials is given too.
    pub(crate) fn even(len: usize, width: usize, coeffs: Vec<C>) -> Self {
        assert_eq!(len * width, coeffs.len(), "each polynomial has the width");
        Self { coeffs, layout: Layout::Even { len, width } }
    }

    /// The ends rise, up to the number of coefficients.
    pub(crate) fn ragged(ends: Vec<usize>, coeffs: Vec<C>) -> Self {
        Self { coeffs, layout: Layout::Ragged(ends) }
    }

    pub(crate) fn collect(polys: impl IntoIterator<Item: AsRef<[C]>>) -> Self {
        let (mut ends, mut coeffs) = (Vec::new(), Vec::new());
        for poly in polys {
            coeffs.extend_from_slice(trimmed(poly.as_ref()));
            ends.push(coeffs.len());
        }
        Self::ragged(ends, coeffs)
    }

    pub(crate) fn len(&self) -> usize {
        match &self.layout {
            Layout::Even { len, .. } => *len,
            Layout::Ragged(ends) => ends.len(),
        }
    }

    /// The number of coefficients that are stored.
    pub(crate) fn size(&self) -> usize {
        self.coeffs.len()
    }

    /// One polynomial, without trailing zeros.
    pub(crate) fn get(&self, index: usize) -> &[C] {
        trimmed(match &self.layout {
            Layout::Even { width, .. } => &self.coeffs[index * width..][..*width],
            Layout::Ragged(ends) => {
                &self.coeffs[index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]]
            }
        })
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[C]> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The most coefficients of a polynomial.
    pub(crate) fn width(&self) -> usize {
        match self.layout {
            Layout::Even { width, .. } if self.iter().any(|poly| poly.len() == width) => width,
            _ => self.iter().map(<[C]>::len).max().unwrap_or(0),
        }
    }

    /// All polynomials end to end, each cut or padded to a width.
    pub(crate) fn padded(&self, width: usize) -> Vec<C> {
        if matches!(self.layout, Layout::Even { width: own, .. } if own == width) {
            return self.coeffs.clone();
        }
        let mut flat = Vec::with_capacity(self.len().saturating_mul(width));
        for poly in self.iter() {
            let end = flat.len() + width;
            flat.extend_from_slice(&poly[..poly.len().min(width)]);
            flat.resize(end, C::default());
        }
        flat
    }
}

fn trimmed<C: Default + PartialEq>(poly: &[C]) -> &[C] {
    let zero = C::default();
    &poly[..poly.iter().rposition(|coeff| *coeff != zero).map_or(0, |top| top + 1)]
}
