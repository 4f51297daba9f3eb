//! Lazard's structure theorem, as a test and as a way to draw ideals.
//!
//! With leading monomials x^(d_i)·y^(e_i) by falling e_i, a list g_0, g_1, … is a minimal basis
//! exactly when g_i = x^(d_i)·ĝ_i with ĝ_i monic, and ĝ_i lies in the ideal of the
//! g_j/x^(d_(i+1)) for j > i, counting x^d as the last element.

use ff::{Field, Sampler};
use truncpoly::{Block, Corner, Update};

use crate::ideal::reduce;
use crate::{BiPoly, BiRing, Error, Ideal, Monomial, Staircase};

/// A basis element in the form x^`valuation`·`monic`. [`Ideal::lazard_factors`] has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LazardFactor<F: Field> {
    /// The exponent of x.
    pub valuation: usize,
    /// The monic cofactor, whose degree in x is below d − `valuation`.
    pub monic: BiPoly<F>,
}

impl<F: Field> Ideal<F> {
    /// Lazard's factorisation of each basis element, in the order of [`basis`](Self::basis).
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// let factors = Ideal::from_generators(&ring, &[ring.mul(&x, &y)]).lazard_factors();
    /// assert_eq!((factors[0].valuation, &factors[0].monic), (1, &y));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn lazard_factors(&self) -> Vec<LazardFactor<F>> {
        let precision = self.ring().precision();
        let factors = self.factors().map(|factor| LazardFactor {
            valuation: precision - factor.width(),
            monic: BiPoly(Block::placed(factor, 0, precision)),
        });
        factors.collect()
    }

    /// The ideal of a minimal Gröbner basis, given by falling degree in y and without x^d.
    ///
    /// This is the test of Lazard's conditions. It costs O(t²·M(δd)).
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// let (square, product) = (ring.mul(&y, &y), ring.mul(&x, &y));
    /// assert!(Ideal::from_basis(&ring, &[square.clone(), product.clone()]).is_ok());
    /// assert!(Ideal::from_basis(&ring, &[ring.add(&square, &ring.one()), product]).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotFactored`], [`Error::Corner`] or [`Error::NotGroebner`], with the element at which
    /// the list fails to be a minimal basis with leading coefficients 1.
    pub fn from_basis(ring: &BiRing<F>, basis: &[BiPoly<F>]) -> Result<Self, Error> {
        let (mut corners, mut factors) = (Vec::new(), Vec::new());
        for (index, poly) in basis.iter().enumerate() {
            let (x, y) = (poly.valuation(), poly.degree().ok_or(Error::NotFactored { index })?);
            let factor = ring.view(poly).cols(x..);
            if ring.trunc_ring().reduce(factor.row(y)) != ring.trunc_ring().one() {
                return Err(Error::NotFactored { index });
            }
            corners.push(Monomial { x, y });
            factors.push(factor);
        }
        Staircase::new(ring.precision(), corners)?;
        for next in (1..factors.len()).rev() {
            let mut rest = Block::copy(factors[next - 1].cols(..factors[next].width()));
            reduce(ring, &mut rest, factors[next..].iter().copied(), |_, _| ());
            if !rest.is_zero() {
                return Err(Error::NotGroebner { index: next - 1 });
            }
        }
        Ok(Self::from_factors(ring, factors.into_iter().rev().map(Block::copy).collect()))
    }

    /// A random ideal with this staircase; every such ideal can come up. Costs O(t²·M(δd)).
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// let staircase = Staircase::new(2, [Monomial { x: 0, y: 3 }, Monomial { x: 1, y: 1 }])?;
    /// assert_eq!(Ideal::random(&ring, &staircase, &mut Sampler::new(7)).staircase(), &staircase);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the staircase has another precision than the ring.
    pub fn random(ring: &BiRing<F>, staircase: &Staircase, sampler: &mut Sampler) -> Self {
        assert_eq!(staircase.precision(), ring.precision(), "the staircase has another precision");
        let field = ring.field();
        let mut random = |rows: usize, width: usize| {
            Block::<F>::new(field.random_vec(rows * width, sampler), width)
        };
        let mut factors: Vec<Block<F>> = Vec::new();
        for corner in staircase.corners().iter().rev() {
            // Past the precision of the previous factor, nothing binds this one.
            let bound = factors.last().map_or(0, Block::width);
            let width = ring.precision() - corner.x;
            let mut factor = Block::placed(random(corner.y, width - bound).grid(), bound, width);
            factor.resize(corner.y + 1);
            if let Some(previous) = factors.last() {
                let shift = corner.y + 1 - previous.len();
                factor.grid_mut().rows(shift..).apply(field, Update::Add, previous.grid());
            }
            factor.as_flat_mut()[corner.y * width] = field.one();

            let mut band_end = corner.y;
            for earlier in factors.iter().rev() {
                let multiplier = random(band_end + 1 - earlier.len(), earlier.width());
                let out = factor.grid_mut().cols(bound - earlier.width()..bound);
                ring.polys().mul_window(
                    out,
                    Update::Add,
                    Corner::ORIGIN,
                    multiplier.grid(),
                    earlier.grid(),
                );
                band_end = earlier.len() - 1;
            }
            factors.push(factor);
        }
        Self::from_factors(ring, factors)
    }
}
