//! Ideals of Q\[x\]/(x^d)\[y\].

use dashu_ratio::RBig;
use ff::Fp32;
use recur::{BiPoly, Monomial, Staircase};

use crate::Polynomial;
use crate::lift::{Candidate, Image};

/// An ideal of polynomials in y over Q\[x\]/(x^d), by its reduced Gröbner basis.
///
/// ```
/// use exact::{Matrix, Options, Polynomial, minimal_polynomial};
///
/// // The matrix (x) at precision 2 is a root of y − x.
/// let matrix = Matrix::new(1, 1, 2, [(0, 0, Polynomial::new([0, 1]))])?;
/// let ideal = minimal_polynomial(&matrix, &Options::default())?;
/// assert_eq!(ideal.basis(), [[Polynomial::new([0, -1]), Polynomial::new([1])]]);
/// assert_eq!(ideal.staircase().order(), Some(1));
/// # Ok::<(), exact::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ideal {
    pub(crate) staircase: Staircase,
    pub(crate) basis: Vec<Vec<Polynomial>>,
}

impl Ideal {
    /// The precision d.
    pub fn precision(&self) -> usize {
        self.staircase.precision()
    }

    /// The leading monomials of the basis.
    pub fn staircase(&self) -> &Staircase {
        &self.staircase
    }

    /// The coefficients of y^0, y^1, … of each element, by falling degree in y. The first is monic.
    pub fn basis(&self) -> &[Vec<Polynomial>] {
        &self.basis
    }

    /// For each i < d, an element of least degree in y among those with the leading coefficient x^i.
    ///
    /// ```
    /// use exact::{Options, Polynomial, Sequence, annihilator};
    ///
    /// let terms = Sequence::from_numbers([1, 2, 4]).with_precision(2)?;
    /// let polys = annihilator(&terms, &Options::default())?.ideal().kurakin_polynomials();
    /// assert_eq!(polys[1], [Polynomial::new([0, -2]), Polynomial::new([0, 1])]);
    /// # Ok::<(), exact::Error>(())
    /// ```
    pub fn kurakin_polynomials(&self) -> Vec<Vec<Polynomial>> {
        let corners = self.staircase.corners();
        let multiple = |power: usize| {
            let index = corners.partition_point(|corner| corner.x <= power) - 1;
            let shifted = |coeff: &Polynomial| {
                let zeros = std::iter::repeat_n(RBig::ZERO, power - corners[index].x);
                Polynomial::new(zeros.chain(coeff.coeffs().iter().cloned()).take(self.precision()))
            };
            self.basis[index].iter().map(shifted).collect()
        };
        (0..self.precision()).map(multiple).collect()
    }

    /// The shape of an image is its corners, each as the exponents of y and x.
    pub(crate) fn image(ideal: &recur::Ideal<Fp32>) -> Image {
        let shape = ideal.staircase().corners().iter().flat_map(|corner| [corner.y, corner.x]);
        Image::from_rows(
            ideal.ring().field(),
            shape.collect(),
            ideal.basis().iter().flat_map(BiPoly::coeffs),
        )
    }

    pub(crate) fn lifted(candidate: &Candidate, precision: usize) -> Self {
        let corners = candidate.shape.chunks(2).map(|pair| Monomial { y: pair[0], x: pair[1] });
        let mut coeffs = candidate.polynomials(corners.clone().map(|c| c.y + 1).sum()).into_iter();
        let basis =
            corners.clone().map(|corner| coeffs.by_ref().take(corner.y + 1).collect()).collect();
        Self {
            staircase: Staircase::new(precision, corners).expect("an image has this staircase"),
            basis,
        }
    }
}
