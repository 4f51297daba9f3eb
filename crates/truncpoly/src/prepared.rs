//! An operand that is transformed once for many products.

use std::ops::Range;

use ff::Field;

use crate::grid::{Grid, GridMut};
use crate::mul::{choose, clip};
use crate::poly::{head, trim};
use crate::{
    Corner, MulAlgorithm, Poly, PolyRing, PreparedGrid, ProductPlan, ProductShape, Update,
};

/// A polynomial with its transform, which saves a third of each product.
///
/// ```
/// # use truncpoly::{ff::*, *};
/// let ring = PolyRing::new(Fp32::new(97)?);
/// let prepared = ring.prepare(&ring.parse("x + 1")?, 2);
/// let b = ring.parse("x - 1")?;
/// assert_eq!(prepared.mul(&b), ring.parse("x^2 - 1")?);
/// assert_eq!(prepared.mul_trunc(&b, 2), ring.poly([-1]));
/// assert_eq!(prepared.mul_middle(&b, 1..3), ring.poly([0, 1]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct PreparedPoly<F: Field> {
    ring: PolyRing<F>,
    poly: Poly<F>,
    other_len: usize,
    /// Absent where no transform would be used.
    transform: Option<(ProductPlan<F>, PreparedGrid<F>)>,
}

impl<F: Field> PolyRing<F> {
    /// Prepares a for products with operands of length up to `other_len`.
    ///
    /// Longer operands work too, without the saving. Memory grows with `other_len`.
    /// [`PreparedPoly`] has an example.
    pub fn prepare(&self, a: &[F::Elem], other_len: usize) -> PreparedPoly<F> {
        let poly = Poly::new(a.to_vec());
        // Against a far longer operand, cutting that into pieces is the better saving.
        let other_len = other_len.min(8 * poly.len());
        let mut prepared = PreparedPoly { ring: self.clone(), poly, other_len, transform: None };
        if prepared.pays(other_len) {
            let plan = self.plan(&[ProductShape::new([prepared.poly.len(), 1], [other_len, 1])]);
            let grid = plan.prepare(Grid::column(&prepared.poly));
            prepared.transform = Some((plan, grid));
        }
        prepared
    }
}

impl<F: Field> PreparedPoly<F> {
    /// The polynomial that was prepared.
    pub fn poly(&self) -> &Poly<F> {
        &self.poly
    }

    /// The product with b.
    pub fn mul(&self, b: &[F::Elem]) -> Poly<F> {
        self.mul_middle(b, 0..usize::MAX)
    }

    /// The product with b, modulo x^`len`.
    pub fn mul_trunc(&self, b: &[F::Elem], len: usize) -> Poly<F> {
        self.mul_middle(b, 0..len)
    }

    /// The coefficients of the product with b whose exponents are in `range`, shifted down.
    pub fn mul_middle(&self, b: &[F::Elem], range: Range<usize>) -> Poly<F> {
        let b = trim(head(b, range.end));
        let Some((plan, grid)) = self.transform.as_ref().filter(|_| self.pays(b.len())) else {
            return self.ring.mul_middle(&self.poly, b, range);
        };
        let mut out = vec![F::Elem::default(); clip(&range, self.poly.len(), b.len())];
        let pairs = [(grid, &plan.prepare(Grid::column(b)))];
        plan.sum_of_products(
            GridMut::column(&mut out),
            Update::Set,
            Corner::row(range.start),
            pairs,
        );
        Poly::new(out)
    }

    fn pays(&self, len: usize) -> bool {
        let (short, long) = (len.min(self.poly.len()), len.max(self.poly.len()));
        len <= self.other_len
            && choose(self.ring.field(), short, long, long) == MulAlgorithm::Transform
    }
}
