//! Bases from arbitrary generators; sums and intersections.
//!
//! Up to a unit, every polynomial is a power of x times a monic one (Weierstrass preparation). With
//! elements in that form, Buchberger's algorithm only needs the pairs of neighbouring corners.

use ff::Field;
use truncpoly::{Block, Grid};

use crate::ideal::reduce;
use crate::{BiPoly, BiRing, Ideal};

impl<F: Field> Ideal<F> {
    /// The ideal that any polynomials generate, together with x^d.
    ///
    /// Like Euclid's algorithm, this takes up to one normal form for each monomial that leaves the
    /// staircase, and usually one for each degree.
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// // Modulo x^2.
    /// let generators = [ring.mul(&y, &y), ring.mul(&y, &ring.add(&x, &y))];
    /// assert_eq!(Ideal::from_generators(&ring, &generators).to_string(), "<y^2, x*y>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_generators(ring: &BiRing<F>, generators: &[BiPoly<F>]) -> Self {
        let untagged =
            |poly| Element { poly: BiPoly(Block::copy(ring.view(poly))), tag: ring.zero() };
        let mut run = Buchberger::new(ring, ring.one());
        run.complete(generators.iter().map(untagged).collect());
        Self::from_factors(
            ring,
            run.basis.iter().rev().map(|element| Block::copy(element.factor())).collect(),
        )
    }

    /// The ideal that both generate. Costs as [`from_generators`](Self::from_generators).
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// let [a, b] = [x, y].map(|generator| Ideal::from_generators(&ring, &[generator]));
    /// assert_eq!(a.sum(&b).to_string(), "<y, x>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sum(&self, other: &Self) -> Self {
        assert_eq!(self.ring(), other.ring(), "the ideals are in different rings");
        Self::from_generators(self.ring(), &[self.basis(), other.basis()].concat())
    }

    /// The polynomials that are in both. Costs a few times as much as [`sum`](Self::sum).
    ///
    /// ```
    /// # use bivariate::{ff::*, *};
    /// # let ring = BiRing::new(Fp32::new(97)?, 2)?;
    /// # let (x, y) = (ring.poly([[0, 1]]), ring.poly([[0], [1]]));
    /// let [a, b] = [x, y].map(|generator| Ideal::from_generators(&ring, &[generator]));
    /// assert_eq!(a.intersection(&b).to_string(), "<x*y>");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn intersection(&self, other: &Self) -> Self {
        let ring = self.ring();
        assert_eq!(ring, other.ring(), "the ideals are in different rings");
        let (Some(first), Some(second)) = (self.factors().next(), other.factors().next()) else {
            return Self::from_factors(ring, Vec::new());
        };
        // The product of the first monic factors, times a power of x, lies in both ideals. All of the
        // intersection is divisible by that power; dividing it out leaves two ideals that hold monic
        // polynomials.
        let precision = first.width().min(second.width());
        let inner = truncpoly::TruncRing::from_poly_ring(ring.polys().clone(), precision);
        let inner = &BiRing::from_trunc_ring(inner.expect("a factor has a valid width"));
        let divided = |factor: Grid<'_, F>| {
            BiPoly::new(Block::placed(factor, precision.saturating_sub(factor.width()), precision))
        };
        let mut run = Buchberger::new(inner, inner.mul(&divided(first), &divided(second)));

        // A tag is the part of an element that came from the first ideal.
        let tagged =
            self.factors().map(|factor| Element { poly: divided(factor), tag: divided(factor) });
        let untagged =
            other.factors().map(|factor| Element { poly: divided(factor), tag: inner.zero() });
        run.complete(tagged.chain(untagged).collect());
        let mut generators = run.relations;
        generators.push(run.modulus);
        let common = Self::from_generators(inner, &generators);
        Self::from_factors(ring, common.factors().rev().map(Block::copy).collect())
    }
}

/// A polynomial, and a tag that undergoes the same operations.
struct Element<F: Field> {
    poly: BiPoly<F>,
    tag: BiPoly<F>,
}

impl<F: Field> Element<F> {
    /// The polynomial divided by its power of x.
    fn factor(&self) -> Grid<'_, F> {
        self.poly.grid().cols(self.poly.valuation()..)
    }

    fn times_x(&self, exponent: usize) -> Self {
        let shifted =
            |poly: &BiPoly<F>| BiPoly::new(Block::placed(poly.grid(), exponent, poly.precision()));
        Self { poly: shifted(&self.poly), tag: shifted(&self.tag) }
    }
}

struct Buchberger<'a, F: Field> {
    ring: &'a BiRing<F>,
    /// Tags are kept modulo this monic polynomial.
    modulus: BiPoly<F>,
    /// Powers of x times monic polynomials, by falling degree and rising valuation.
    basis: Vec<Element<F>>,
    /// The tags of the elements that reduced to zero.
    relations: Vec<BiPoly<F>>,
}

impl<'a, F: Field> Buchberger<'a, F> {
    fn new(ring: &'a BiRing<F>, modulus: BiPoly<F>) -> Self {
        Self { ring, modulus, basis: Vec::new(), relations: Vec::new() }
    }

    fn complete(&mut self, mut pending: Vec<Element<F>>) {
        loop {
            let mut grew = false;
            while let Some(element) = pending.pop() {
                grew |= self.insert(element, &mut pending);
            }
            if !grew {
                return;
            }
            // Each element, multiplied up to the valuation of the next one, which is d for the last.
            let widths = self.basis.iter().map(|element| element.factor().width());
            let next_widths = widths.clone().skip(1).chain([0]);
            let pairs = self.basis.iter().zip(widths.zip(next_widths));
            pending = pairs.map(|(element, (width, next))| element.times_x(width - next)).collect();
        }
    }

    /// Reduces an element and adds what is left, if anything. Elements that this makes redundant go
    /// back to `pending`.
    fn insert(&mut self, element: Element<F>, pending: &mut Vec<Element<F>>) -> bool {
        let (ring, Element { poly: BiPoly(mut rest), mut tag }) = (self.ring, element);
        // Start at the lowest element that reaches all columns. A multiple of a higher one is thus not
        // reduced by that one, which would hide their pair.
        let valuation = rest.grid().valuation();
        let first = self
            .basis
            .iter()
            .rposition(|element| element.poly.valuation() <= valuation)
            .unwrap_or(0);
        let usable = &self.basis[first..];
        reduce(ring, &mut rest, usable.iter().map(Element::factor), |index, quotient| {
            tag = ring
                .sub(&tag, &ring.window(quotient.grid(), usable[index].tag.grid(), 0..usize::MAX));
        });
        let (poly, tag) = (BiPoly::new(rest), self.modulo(&tag));
        if poly.is_zero() {
            self.relations.extend((!tag.is_zero()).then_some(tag));
            return false;
        }

        let (valuation, precision) = (poly.valuation(), ring.precision());
        let (monic, unit) =
            prepare(ring, &BiPoly(Block::placed(poly.grid().cols(valuation..), 0, precision)));
        let tag = match tag.is_zero() {
            true => tag,
            false => self.modulo(&ring.mul(&tag, &invert_unit(ring, &unit, &self.modulus))),
        };
        let poly = BiPoly(Block::placed(monic.grid(), valuation, precision));
        let above = |other: &mut Element<F>| {
            other.poly.valuation() >= valuation && other.poly.degree() >= poly.degree()
        };
        pending.extend(self.basis.extract_if(.., above));
        let place = self.basis.partition_point(|other| other.poly.degree() > poly.degree());
        self.basis.insert(place, Element { poly, tag });
        true
    }

    fn modulo(&self, tag: &BiPoly<F>) -> BiPoly<F> {
        self.ring.divide_by_monic(tag, &self.modulus).1
    }
}

/// Writes a polynomial that x does not divide as a monic one times a unit of A\[y\].
///
/// Modulo x the unit is a constant. Each Hensel step doubles the power of x that divides the remainder.
fn prepare<F: Field>(ring: &BiRing<F>, poly: &BiPoly<F>) -> (BiPoly<F>, BiPoly<F>) {
    let degree = poly
        .coeffs()
        .rposition(|coeff| !ring.field().is_zero(coeff[0]))
        .expect("x does not divide the polynomial");
    let scale =
        ring.trunc_ring().inv(poly.coeff(degree)).expect("x does not divide the polynomial");
    let mut monic = ring.scale(&BiPoly(Block::copy(poly.grid().rows(..=degree))), &scale);
    let mut inverse = ring.poly_from_coeffs([scale]);
    loop {
        let (unit, rest) = ring.divide_by_monic(poly, &monic);
        if rest.is_zero() {
            return (monic, unit);
        }
        inverse = refine_inverse(ring, &inverse, &unit, &monic);
        monic = ring.add(&monic, &ring.divide_by_monic(&ring.mul(&rest, &inverse), &monic).1);
    }
}

/// The inverse of a unit of A\[y\], modulo a monic polynomial.
fn invert_unit<F: Field>(ring: &BiRing<F>, unit: &BiPoly<F>, modulus: &BiPoly<F>) -> BiPoly<F> {
    let start = ring.poly_from_coeffs([ring
        .trunc_ring()
        .inv(unit.coeff(0))
        .expect("a unit has a unit as its constant term")]);
    let steps =
        if unit.degree() == Some(0) { 0 } else { ring.precision().next_power_of_two().ilog2() };
    (0..steps).fold(start, |inverse, _| refine_inverse(ring, &inverse, unit, modulus))
}

/// One step of Newton's iteration: s·(2 − s·u) modulo a monic polynomial.
fn refine_inverse<F: Field>(
    ring: &BiRing<F>,
    inverse: &BiPoly<F>,
    unit: &BiPoly<F>,
    modulus: &BiPoly<F>,
) -> BiPoly<F> {
    let times = |a, b| ring.divide_by_monic(&ring.mul(a, b), modulus).1;
    let error = ring.sub(&ring.one(), &times(inverse, unit));
    ring.add(inverse, &times(inverse, &error))
}
