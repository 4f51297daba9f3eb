//! The shape of an ideal: the monomials that its leading terms leave over.

use ff::Sampler;

use crate::Error;
use crate::error::check_size;

/// The monomial x^`x`·y^`y`.
///
/// ```
/// # use bivariate::{ff::*, *};
/// assert_eq!(Monomial { x: 2, y: 1 }.to_string(), "x^2*y");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Monomial {
    /// The exponent of x.
    pub x: usize,
    /// The exponent of y.
    pub y: usize,
}

/// The leading monomials of a minimal lex Gröbner basis: its corners. x^d is left out.
///
/// ```
/// # use bivariate::{ff::*, *};
/// let staircase = Staircase::new(2, [Monomial { x: 0, y: 3 }, Monomial { x: 1, y: 1 }])?;
/// assert_eq!((staircase.order(), staircase.dimension()), (Some(3), Some(4)));
/// assert_eq!(staircase.fill(), Some(4.0 / 6.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Staircase {
    precision: usize,
    corners: Vec<Monomial>,
}

impl Staircase {
    /// The staircase with these corners, by falling degree in y.
    ///
    /// # Errors
    /// [`Error::Corner`] unless the exponents of y fall and those of x rise, below `precision`;
    /// [`Error::TooLarge`] for a size that no basis can have.
    pub fn new(
        precision: usize,
        corners: impl IntoIterator<Item = Monomial>,
    ) -> Result<Self, Error> {
        let corners: Vec<_> = corners.into_iter().collect();
        for (index, corner) in corners.iter().enumerate() {
            let follows = |before: &Monomial| before.x < corner.x && before.y > corner.y;
            if corner.x >= precision || !corners[..index].last().is_none_or(follows) {
                return Err(Error::Corner { index, precision });
            }
            check_size(corner.y, precision)?;
        }
        Ok(Self { precision, corners })
    }

    /// A random staircase of this order with this many corners, none of them a power of x.
    ///
    /// Its [`fill`](Self::fill) comes close to `fill`, if one is given: within half a step of a corner.
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// let staircase = Staircase::random(8, 20, 3, None, &mut Sampler::new(7))?;
    /// assert_eq!((staircase.order(), staircase.corners().len()), (Some(20), 3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::CornerCount`], [`Error::Fill`] or [`Error::TooLarge`] if there is no such staircase.
    pub fn random(
        precision: usize,
        order: usize,
        corners: usize,
        fill: Option<f64>,
        sampler: &mut Sampler,
    ) -> Result<Self, Error> {
        check_size(order, precision)?;
        let limit = precision.min(order);
        if !(1..=limit).contains(&corners) {
            return Err(Error::CornerCount { corners, limit });
        }
        let [xs, ys] = [(); 2].map(|()| {
            let mut draws: Vec<_> = (1..corners)
                .map(|_| (sampler.below(1 << 32) as f64 + 0.5) / 2f64.powi(32))
                .collect();
            draws.sort_by(f64::total_cmp);
            draws
        });
        // A bias from −1 to 1 pushes the draws towards 0 or towards 1, and so raises the fill.
        let place = |draws: &[f64], rank: usize, size: usize, bias: f64| {
            let (up, down) =
                (draws[rank - 1] * (1.0 + bias), (1.0 - draws[rank - 1]) * (1.0 - bias));
            rank + ((up / (up + down) * (size - corners + 1) as f64) as usize).min(size - corners)
        };
        let shape = |x_bias: f64, y_bias: f64| {
            let inner = (1..corners).map(|i| Monomial {
                x: place(&xs, i, precision, x_bias),
                y: place(&ys, corners - i, order, y_bias),
            });
            Self {
                precision,
                corners: [Monomial { x: 0, y: order }].into_iter().chain(inner).collect(),
            }
        };
        let Some(fill) = fill else { return Ok(shape(0.0, 0.0)) };

        let reached = |x_bias, y_bias| shape(x_bias, y_bias).fill().unwrap_or(1.0);
        let (least, most) = (reached(-1.0, -1.0), reached(1.0, 1.0));
        // Fills are usually quoted to two digits.
        if !(least - 0.005..=most + 0.005).contains(&fill) {
            return Err(Error::Fill { least, most });
        }
        let [below, above] = crossing(|bias| reached(bias, bias) >= fill).map(|x_bias| {
            crossing(|bias| reached(x_bias, bias) >= fill).map(|y_bias| (x_bias, y_bias))
        });
        let miss = |&(x_bias, y_bias): &(f64, f64)| (reached(x_bias, y_bias) - fill).abs();
        let closest = below.into_iter().chain(above).min_by(|a, b| miss(a).total_cmp(&miss(b)));
        let (x_bias, y_bias) = closest.unwrap_or_default();
        Ok(shape(x_bias, y_bias))
    }

    /// The precision d.
    pub fn precision(&self) -> usize {
        self.precision
    }

    /// The corners, by falling degree in y.
    pub fn corners(&self) -> &[Monomial] {
        &self.corners
    }

    /// The order δ: the least degree of a monic polynomial in the ideal, if it has one.
    pub fn order(&self) -> Option<usize> {
        self.corners.first().filter(|corner| corner.x == 0).map(|corner| corner.y)
    }

    /// The number D of monomials under the staircase, which is the dimension of the quotient ring
    /// over F_p; or `None` if it is infinite.
    pub fn dimension(&self) -> Option<usize> {
        self.order()?;
        let ends = self.corners[1..].iter().map(|corner| corner.x).chain([self.precision]);
        Some(self.corners.iter().zip(ends).map(|(corner, end)| (end - corner.x) * corner.y).sum())
    }

    /// D/(dδ), the part of its bounding box that the staircase covers; `None` unless 0 < δ < ∞.
    pub fn fill(&self) -> Option<f64> {
        let order = self.order().filter(|&order| order > 0)?;
        Some(self.dimension()? as f64 / (order * self.precision) as f64)
    }
}

/// Two close biases between which `enough` starts to hold, by bisection.
fn crossing(enough: impl Fn(f64) -> bool) -> [f64; 2] {
    let halve = |(low, high): (f64, f64), _| {
        let middle = low.midpoint(high);
        if enough(middle) { (low, middle) } else { (middle, high) }
    };
    (0..50).fold((-1.0, 1.0), halve).into()
}
