//! Ideals as reduced bases, and normal forms.

use std::convert::Infallible;

use ff::Field;
use truncpoly::plumbing::Grid;

use crate::block::Block;
use crate::division::{SeriesDivisor, divide, reduce_factors};
use crate::{BiPoly, BiRing, Monomial, Staircase, tuning};

/// An ideal of A\[y\], held as its reduced Gröbner basis for the lex order with x < y.
///
/// That basis is unique, so `==` is equality of ideals. Operations panic if an operand has another
/// precision, or is an ideal of another ring.
#[derive(Clone, Debug, PartialEq, Eq)]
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
    pub fn normal_form(&self, poly: &BiPoly<F>) -> BiPoly<F> {
        let mut rest = Block::copy(self.ring.view(poly));
        reduce(&self.ring, &mut rest, self.factors(), |_, _| ());
        BiPoly::new(rest)
    }

    /// Whether `poly` is in the ideal.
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

    /// Reduces the monic factors of a minimal basis, given by rising degree.
    ///
    /// From the highest down, a group of factors divides all later ones at once.
    pub(crate) fn from_minimal_basis<E>(
        ring: &BiRing<F>,
        mut factors: Vec<Block<F>>,
        mut report: impl FnMut(usize, usize) -> Result<(), E>,
    ) -> Result<Self, E> {
        let count = factors.len();
        let mut end = count;
        while end > 0 {
            report(count - end, count)?;
            let start = end
                - tuning::divisor_group(factors[..end].iter().rev().map(Block::len), count - end);
            let (group, later) = factors[start..].split_at_mut(end - start);
            reduce_factors(ring.polys(), later, group);
            for next in (1..group.len()).rev() {
                let (earlier, later) = group.split_at_mut(next);
                reduce_factors(ring.polys(), later, &earlier[next - 1..]);
            }
            end = start;
        }
        let precision = ring.precision();
        let corner =
            |factor: &Block<F>| Monomial { x: precision - factor.width(), y: factor.len() - 1 };
        let staircase = Staircase::trusted(precision, factors.iter().rev().map(corner).collect());
        let widen = |factor: Block<F>| match precision - factor.width() {
            0 => BiPoly(factor),
            shift => BiPoly(Block::placed(factor.grid(), shift, precision)),
        };
        Ok(Self {
            ring: ring.clone(),
            basis: factors.into_iter().rev().map(widen).collect(),
            staircase,
        })
    }

    /// [`from_minimal_basis`](Self::from_minimal_basis) without reports.
    pub(crate) fn from_factors(ring: &BiRing<F>, factors: Vec<Block<F>>) -> Self {
        let Ok(ideal) = Self::from_minimal_basis(ring, factors, |_, _| Ok::<(), Infallible>(()));
        ideal
    }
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
