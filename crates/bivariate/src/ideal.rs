//! Ideals as reduced bases, and normal forms.

use ff::{Field, Monitor};
use truncpoly::{Block, Grid, Poly};

use crate::division::{SeriesDivisor, divide};
use crate::reduction::reduce_factors;
use crate::{BiPoly, BiRing, Error, Monomial, Staircase, tuning};

/// An ideal of A\[y\], held as its reduced Gröbner basis for the lex order with x < y.
///
/// That basis is unique, so `==` is equality of ideals. Operations panic if an operand has another
/// precision, or is an ideal of another ring.
///
/// ```
/// # use bivariate::{ff::*, *};
/// let ring = BiRing::new(Fp32::new(97)?, 2)?;
/// let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
/// let ideal = Ideal::from_generators(&ring, &[ring.sub(&y, &x)]);
/// assert_eq!((ideal.to_string(), ideal.staircase().order()), ("<y - x>".into(), Some(1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Ideal<F: Field> {
    ring: BiRing<F>,
    basis: Vec<BiPoly<F>>,
    staircase: Staircase,
}

impl<F: Field> Ideal<F> {
    /// The ring that the ideal lies in.
    pub fn ring(&self) -> &BiRing<F> {
        &self.ring
    }

    /// The reduced basis by falling degree in y, without x^d. It is empty for the zero ideal.
    pub fn basis(&self) -> &[BiPoly<F>] {
        &self.basis
    }

    /// The leading monomials of the basis.
    pub fn staircase(&self) -> &Staircase {
        &self.staircase
    }

    /// The one polynomial congruent to `poly` whose monomials are all under the staircase.
    ///
    /// Costs one division for each basis element.
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// let ideal = Ideal::from_generators(&ring, &[ring.sub(&y, &x)]);
    /// assert_eq!(ideal.normal_form(&y), x);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn normal_form(&self, poly: &BiPoly<F>) -> BiPoly<F> {
        let mut rest = Block::copy(self.ring.view(poly));
        reduce(&self.ring, &mut rest, self.factors(), |_, _| ());
        BiPoly::new(rest)
    }

    /// Whether `poly` is in the ideal.
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// // Modulo x^2.
    /// let ideal = Ideal::from_generators(&ring, &[ring.sub(&y, &x)]);
    /// assert!(ideal.contains(&ring.mul(&y, &y)) && !ideal.contains(&y));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn contains(&self, poly: &BiPoly<F>) -> bool {
        self.normal_form(poly).is_zero()
    }

    /// For each basis element x^v·ĝ, the monic ĝ modulo x^(d−v).
    pub(crate) fn factors(&self) -> impl DoubleEndedIterator<Item = Grid<'_, F>> {
        self.basis
            .iter()
            .zip(self.staircase.corners())
            .map(|(poly, corner)| poly.grid().cols(corner.x..))
    }

    /// The ideal of a list that is known to be a minimal Gröbner basis, by rising degree. Its element
    /// x^v·ĝ is given as the monic ĝ modulo x^(d−v), so the widths rise too.
    ///
    /// Unlike [`from_basis`](Self::from_basis), this checks only the leading terms. For a list that is
    /// no Gröbner basis the result is unspecified.
    ///
    /// ```
    /// use bivariate::ff::{Field, Fp32, Monitor};
    /// use bivariate::truncpoly::Block;
    /// use bivariate::{BiRing, Ideal};
    ///
    /// // x·y and y² + x·y
    /// let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// let block = |coeffs: &[u8], width| Block::new(ring.field().elems(coeffs), width);
    /// let factors = vec![block(&[0, 1], 1), block(&[0, 0, 0, 1, 1, 0], 2)];
    /// let ideal = Ideal::from_monic_factors(&ring, factors, &Monitor::default())?;
    /// assert_eq!(ideal.to_string(), "<y^2, x*y>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotFactored`] or [`Error::Corner`] if the leading terms make no staircase, with the
    /// place counted by falling degree; or if the monitor cancels.
    pub fn from_monic_factors(
        ring: &BiRing<F>,
        factors: Vec<Block<F>>,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let staircase = staircase_of(ring, &factors)?;
        let reduced = reduce_factors(ring.polys(), &factors, 0, monitor)?;
        drop(factors);
        let basis = reduced.into_iter().rev().map(|factor| widen(ring, &factor)).collect();
        Ok(Self { ring: ring.clone(), basis, staircase })
    }

    /// The first element of the basis that [`from_monic_factors`](Self::from_monic_factors) gives,
    /// without the others: about t times less work for t elements. `None` for the zero ideal.
    ///
    /// ```
    /// # use bivariate::{BiRing, Ideal, ff::{Field, Fp32, Monitor}, truncpoly::Block};
    /// let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// let block = |coeffs: &[u8], width| Block::new(ring.field().elems(coeffs), width);
    /// let factors = [block(&[0, 1], 1), block(&[0, 0, 0, 1, 1, 0], 2)];
    /// let first = Ideal::first_of_monic_factors(&ring, &factors, &Monitor::default())?;
    /// assert_eq!(first, Some(ring.poly([[0], [0], [1]])));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`from_monic_factors`](Self::from_monic_factors).
    pub fn first_of_monic_factors(
        ring: &BiRing<F>,
        factors: &[Block<F>],
        monitor: &Monitor,
    ) -> Result<Option<BiPoly<F>>, Error> {
        staircase_of(ring, factors)?;
        let reduced =
            reduce_factors(ring.polys(), factors, factors.len().saturating_sub(1), monitor)?;
        Ok(reduced.first().map(|factor| widen(ring, factor)))
    }

    /// [`from_monic_factors`](Self::from_monic_factors) for a list that is right by construction.
    pub(crate) fn from_factors(ring: &BiRing<F>, factors: Vec<Block<F>>) -> Self {
        Self::from_monic_factors(ring, factors, &Monitor::default()).expect("a minimal basis")
    }
}

/// The leading monomials of monic factors, given by rising degree.
fn staircase_of<F: Field>(ring: &BiRing<F>, factors: &[Block<F>]) -> Result<Staircase, Error> {
    let corner = |(index, factor): (usize, &Block<F>)| {
        let lead = factor.grid().iter().next_back().map(|lead| Poly::new(lead.to_vec()));
        let x = ring.precision().checked_sub(factor.width());
        let x = x.filter(|_| lead == Some(ring.trunc_ring().one()));
        x.map(|x| Monomial { x, y: factor.len() - 1 }).ok_or(Error::NotFactored { index })
    };
    let corners: Result<Vec<_>, _> = factors.iter().rev().enumerate().map(corner).collect();
    Staircase::new(ring.precision(), corners?)
}

/// The basis element of a factor that is held from its leading row down.
fn widen<F: Field>(ring: &BiRing<F>, factor: &Block<F>) -> BiPoly<F> {
    let precision = ring.precision();
    BiPoly(Block::placed(factor.grid().reversed(), precision - factor.width(), precision))
}

/// Reduces `poly` by monic factors of falling degree and width, each aligned with its last columns.
/// Hands the position of each factor that was used, and its quotient, to `used`.
pub(crate) fn reduce<'a, F: Field>(
    ring: &BiRing<F>,
    poly: &mut Block<F>,
    factors: impl Iterator<Item = Grid<'a, F>>,
    mut used: impl FnMut(usize, Block<F>),
) {
    let mut band_end = poly.len();
    for (index, factor) in factors.enumerate() {
        let (degree, shift) = (factor.len() - 1, poly.width() - factor.width());
        if degree < band_end {
            let step = (band_end - degree).min(degree.max(tuning::DIVISION_STEP));
            let divisor = SeriesDivisor::new(ring.polys(), factor.reversed(), step);
            used(index, divide(&divisor, poly.grid_mut().rows(..band_end).cols(shift..)));
            band_end = degree;
        }
    }
}
