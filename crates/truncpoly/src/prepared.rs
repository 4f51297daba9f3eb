//! An operand that is transformed once for many products.

use std::ops::Range;

use ff::Field;

use crate::grid::{Grid, GridMut, Mode};
use crate::kernel::{Load, Plan, Spectrum};
use crate::mul::{choose, clip};
use crate::poly::{head, trim};
use crate::{MulAlgorithm, Poly, PolyRing};

/// A polynomial with its transform, which saves a third of each product.
#[derive(Clone, Debug)]
pub struct PreparedPoly<F: Field> {
    ring: PolyRing<F>,
    poly: Poly<F>,
    other_len: usize,
    /// Absent where no transform would be used.
    spectrum: Option<Spectrum>,
}

impl<F: Field> PolyRing<F> {
    /// Prepares a for products with operands of length up to `other_len`.
    ///
    /// Longer operands work too, without the saving. Memory grows with `other_len`.
    pub fn prepare(&self, a: &[F::Elem], other_len: usize) -> PreparedPoly<F> {
        let poly = Poly::new(a.to_vec());
        // Against a far longer operand, cutting that into pieces is the better saving.
        let other_len = other_len.min(8 * poly.len());
        let mut prepared = PreparedPoly { ring: self.clone(), poly, other_len, spectrum: None };
        if prepared.pays(other_len) {
            prepared.spectrum = Some(prepared.plan().forward(Grid::<F>::column(&prepared.poly), 1));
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
        let Some(spectrum) = self.spectrum.as_ref().filter(|_| self.pays(b.len())) else {
            return self.ring.mul_middle(&self.poly, b, range);
        };
        let plan = self.plan();
        let mut out = vec![F::Elem::default(); clip(&range, self.poly.len(), b.len())];
        let other = plan.forward(Grid::<F>::column(b), 1);
        plan.sum_of_products(
            [(spectrum, &other)],
            GridMut::<F>::column(&mut out),
            Mode::Set,
            range.start,
            1,
        );
        Poly::new(out)
    }

    fn pays(&self, len: usize) -> bool {
        let (short, long) = (len.min(self.poly.len()), len.max(self.poly.len()));
        len <= self.other_len
            && choose(self.ring.field(), short, long, long) == MulAlgorithm::Transform
    }

    fn plan(&self) -> Plan<'_> {
        let len = self.poly.len();
        Plan::new(&self.ring, len + self.other_len - 1, Load::new(len, self.other_len, 1))
    }
}
