//! Normal forms modulo an ideal over Q, and the test of a basis by them.

use dashu_ratio::RBig;
use recur::{Monomial, Staircase};

use crate::error::{Error, Result};
use crate::lift::Driver;
use crate::{Ideal, Options, Polynomial};

impl Ideal {
    /// The ideal with this reduced Gröbner basis, listed as [`basis`](Self::basis) lists it.
    ///
    /// ```
    /// use exact::{Ideal, Options, Polynomial};
    ///
    /// let root = vec![Polynomial::new([0, -1]), Polynomial::new([1])];
    /// let ideal = Ideal::from_reduced_basis(2, vec![root], &Options::default())?;
    /// assert_eq!(ideal.staircase().order(), Some(1));
    /// # Ok::<(), exact::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotReducedBasis`] for any other list, which takes two normal forms for each element to
    /// rule out. Otherwise as for [`Polynomial::mul`].
    pub fn from_reduced_basis(
        precision: usize,
        basis: Vec<Vec<Polynomial>>,
        options: &Options,
    ) -> Result<Self> {
        let corner = |poly: &Vec<Polynomial>| {
            let (top, lower) = poly.last()?.coeffs().split_last()?;
            (top.is_one() && lower.iter().all(RBig::is_zero))
                .then_some(Monomial { x: lower.len(), y: poly.len() - 1 })
        };
        let staircase = Option::<Vec<_>>::from_iter(basis.iter().map(corner))
            .and_then(|corners| Staircase::new(precision, corners).ok())
            .filter(|staircase| staircase.order().is_some())
            .ok_or(Error::NotReducedBasis)?;
        let ideal = Self { staircase, basis };
        let corners = ideal.staircase.corners();
        for (index, poly) in ideal.basis.iter().enumerate() {
            let tail = trimmed(poly[..poly.len() - 1].to_vec());
            // The pair with the next element, or for the last one with x^d, must reduce to zero.
            let multiple = match corners.get(index + 1) {
                Some(next) => shifted(&ideal.basis[index + 1], 0, corners[index].y - next.y),
                None => shifted(poly, precision - corners[index].x, 0),
            };
            if ideal.normal_form(&tail, options)? != tail || !ideal.contains(&multiple, options)? {
                return Err(Error::NotReducedBasis);
            }
        }
        Ok(ideal)
    }

    /// The one polynomial congruent to `poly` whose monomials are all under the staircase. Both list
    /// the coefficients of y^0, y^1, …, and the result has no trailing zeros.
    ///
    /// ```
    /// use exact::{Options, Polynomial, Sequence, annihilator};
    ///
    /// let (options, number) = (Options::default(), |c: i64| Polynomial::new([c]));
    /// let fibonacci = annihilator(&Sequence::from_numbers([0, 1, 1, 2, 3]), &options)?;
    /// let cube = [0, 0, 0, 1].map(number);
    /// assert_eq!(fibonacci.ideal().normal_form(&cube, &options)?, [1, 2].map(number));
    /// assert!(fibonacci.ideal().contains(&[-1, -2, 0, 1].map(number), &options)?);
    /// # Ok::<(), exact::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Polynomial::mul`].
    pub fn normal_form(&self, poly: &[Polynomial], options: &Options) -> Result<Vec<Polynomial>> {
        let (driver, precision) = (&mut Driver::new(options), self.precision());
        let (mut rest, corners) = (poly.to_vec(), self.staircase.corners());
        rest.iter_mut().for_each(|coeff| coeff.truncate(precision));
        for degree in (0..rest.len()).rev() {
            options.monitor.report("reducing", rest.len() - 1 - degree, rest.len())?;
            let index = corners.partition_point(|corner| corner.y > degree);
            let Some(corner) = corners.get(index) else { break };
            let digit = Polynomial::new(rest[degree].coeffs().iter().skip(corner.x).map(|c| -c));
            for (slot, coeff) in rest[degree - corner.y..].iter_mut().zip(&self.basis[index]) {
                slot.add(digit.times(coeff, Some(precision), driver)?);
            }
        }
        Ok(trimmed(rest))
    }

    /// Whether `poly` is in the ideal. [`normal_form`](Self::normal_form) has an example.
    ///
    /// # Errors
    /// As for [`Polynomial::mul`].
    pub fn contains(&self, poly: &[Polynomial], options: &Options) -> Result<bool> {
        Ok(self.normal_form(poly, options)?.is_empty())
    }
}

fn trimmed(mut poly: Vec<Polynomial>) -> Vec<Polynomial> {
    while poly.pop_if(|coeff| coeff.is_zero()).is_some() {}
    poly
}

/// `poly` times x^`in_x`·y^`in_y`.
fn shifted(poly: &[Polynomial], in_x: usize, in_y: usize) -> Vec<Polynomial> {
    let coeff = |coeff: &Polynomial| {
        Polynomial::new(std::iter::repeat_n(RBig::ZERO, in_x).chain(coeff.coeffs().iter().cloned()))
    };
    std::iter::repeat_n(Polynomial::default(), in_y).chain(poly.iter().map(coeff)).collect()
}
