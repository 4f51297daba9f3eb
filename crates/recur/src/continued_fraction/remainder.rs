//! The series that is still to be solved, held as a fraction.
//!
//! G_j = −A_j/D, where row k of A_j stands for y^(−k−1) and row k of D = −1 + … for y^(−k). A stage
//! then only multiplies these by its own short polynomials, and divides just the terms that it reads.

use bivariate::SeriesDivisor;
use ff::{Field, Sampler};
use truncpoly::{Block, Convergent, Corner, Grid, PolyRing, Update};

use super::stage::Stage;
use crate::Sequence;

pub(super) struct Remainder<'a, F: Field> {
    ring: &'a PolyRing<F>,
    /// The pivot is the first. Only a window of each is in use: `len` rows after the first `skip`,
    /// and the last `precision` columns.
    numerators: Vec<Block<F>>,
    denominator: Block<F>,
    skip: usize,
    len: usize,
    precision: usize,
}

impl<'a, F: Field> Remainder<'a, F> {
    pub(super) fn new(sequence: &'a Sequence<F>) -> Self {
        let (ring, precision) = (sequence.polys(), sequence.ring().precision());
        Self {
            ring,
            numerators: sequence.each_component().map(Block::copy).collect(),
            denominator: Block::constant(ring.field().elem(-1), precision),
            skip: 0,
            len: sequence.len(),
            precision,
        }
    }

    /// The first `len` terms of a series with one component.
    pub(super) fn head(&self, len: usize) -> Self {
        let numerators = vec![Block::copy(self.numerator(0).rows(..len))];
        let denominator = Block::copy(self.denominator().rows(..len));
        Self { numerators, denominator, skip: 0, len, ..*self }
    }

    pub(super) fn components(&self) -> usize {
        self.numerators.len()
    }

    /// The number of known terms.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn precision(&self) -> usize {
        self.precision
    }

    fn numerator(&self, component: usize) -> Grid<'_, F> {
        let block = &self.numerators[component];
        block.grid().rows(self.skip..self.skip + self.len).cols(block.width() - self.precision..)
    }

    fn denominator(&self) -> Grid<'_, F> {
        self.denominator.grid().rows(..self.len).cols(..self.precision)
    }

    /// The power of x that divides every known term, at most the precision.
    pub(super) fn valuation(&self) -> usize {
        (0..self.numerators.len())
            .fold(self.precision, |least, j| self.numerator(j).cols(..least).valuation())
    }

    pub(super) fn is_zero(&self) -> bool {
        self.valuation() == self.precision
    }

    pub(super) fn divide_by_x(&mut self, exponent: usize) {
        self.precision -= exponent;
    }

    /// Adds a random combination of the others to the pivot, such that x does not divide it. With luck
    /// one stage then clears all components modulo x. Returns the weights.
    pub(super) fn mix(&mut self, sampler: &mut Sampler) -> Vec<F::Elem> {
        let field = self.ring.field();
        let mut total = vec![field.zero(); self.numerators.len() - 1];
        loop {
            let weights = field.random_vec(total.len(), sampler);
            let (pivot, others) = self.numerators.split_at_mut(1);
            for (other, &weight) in others.iter().zip(&weights) {
                field.axpy(
                    &mut pivot[0].as_flat_mut()[..other.as_flat().len()],
                    weight,
                    other.as_flat(),
                );
            }
            field.add_assign(&mut total, &weights);
            if self.numerator(0).cols(..1).valuation() == 0 {
                return total;
            }
        }
    }

    /// A convergent of the pivot modulo x, for the next stage: that of the first `len` terms, or twice
    /// as many, and so on, once `evidence` more terms than it needs agree with it.
    ///
    /// If later terms do not, the stage is still right, and only leaves more to the next.
    pub(super) fn convergent(&self, mut len: usize, evidence: usize) -> Convergent<F> {
        loop {
            // Most of the terms cost about as much as all.
            len = if len > self.len / 2 { self.len } else { len };
            let found = self.ring.convergent(&self.pivot_modulo_x(len));
            let order = found.last.len() - 1;
            if len == self.len || order > 0 && 2 * order + evidence <= len {
                return found;
            }
            len *= 2;
        }
    }

    /// The first terms of the pivot modulo x.
    fn pivot_modulo_x(&self, len: usize) -> Vec<F::Elem> {
        let [mut terms, denominator] = [self.numerator(0), self.denominator()]
            .map(|grid| Block::copy(grid.rows(..len).cols(..1)).into_flat());
        if denominator.len() > 1 {
            terms = self
                .ring
                .div_series(&terms, &denominator, len)
                .expect("D starts with −1")
                .into_coeffs();
            self.ring.field().negate(&mut terms);
            terms.resize(len, self.ring.field().zero());
        }
        terms
    }

    /// The first 2m terms of the pivot, and the first m of the other components.
    pub(super) fn heads(&self, order: usize) -> Vec<Block<F>> {
        let head =
            |j| Block::copy(self.numerator(j).rows(..if j == 0 { 2 * order } else { order }));
        let mut heads: Vec<_> = (0..self.numerators.len()).map(head).collect();
        self.divide(&mut heads, order);
        heads
    }

    /// Turns the first terms of numerators into those of their series, `step` terms at a time.
    fn divide(&self, numerators: &mut [Block<F>], step: usize) {
        if self.denominator.len() > 1 {
            let divisor = SeriesDivisor::new(
                self.ring,
                self.denominator().cols(..numerators[0].width()),
                step,
            );
            for numerator in numerators {
                divisor.divide(numerator.grid_mut(), 0);
                self.ring.field().negate(numerator.as_flat_mut());
            }
        }
    }

    /// The G' of a stage, whose matrix may hold the factor x^`valuation`; `None` if that does not divide
    /// all terms. With b_j = \[f·G_j\]₊ and a_j = \[−h·G_j\]₊, and up to a factor y^m:
    ///
    /// A'_0 = f·A_0 + b_0·D,   D' = −h·A_0 + a_0·D,   A'_j = A_j − a_j·A'_0 + b_j·D'.
    pub(super) fn after(&self, stage: &Stage<F>, valuation: usize) -> Option<Self> {
        let (field, order, precision) = (self.ring.field(), stage.order(), self.precision);
        let len = self.len - 2 * order;
        let Some(second) = stage.rows.get(1) else {
            let numerators = vec![Block::zeros(0, precision); self.numerators.len()];
            return Some(Self {
                numerators,
                denominator: Block::zeros(0, precision),
                len,
                ..*self
            });
        };
        // Row i of both stands for y^(−m−i). The other components read m rows further.
        let rows = len + if self.numerators.len() == 1 { 1 } else { order };
        let mut pair = [(); 2].map(|()| Block::zeros(rows, precision));
        pair[0].grid_mut().rows(1..).apply(field, Update::Set, self.numerator(0).rows(2 * order..));
        let left: Vec<_> = stage.entries(2).collect();
        let outs = pair.iter_mut().map(|block| block.grid_mut().rows(1..));
        let right = [self.numerator(0), self.denominator().rows(1..)];
        self.ring.mul_matrix_window(
            outs,
            Update::Add,
            Corner::row(2 * order - 1),
            &left,
            &right,
            2,
        );
        if !pair[0].grid().cols(..valuation).is_zero() {
            return None;
        }
        pair[1].as_flat_mut()[valuation] = field.neg(field.one());

        let kept = |j| Block::copy(self.numerator(j).rows(order - 1..order + len));
        let mut others: Vec<_> = (1..self.numerators.len()).map(kept).collect();
        let mut negated = second[2..].to_vec();
        negated.iter_mut().for_each(|part| field.negate(part.as_flat_mut()));
        let left: Vec<_> = negated
            .iter()
            .zip(&stage.rows[0][2..])
            .flat_map(|(a, b)| [a.grid(), b.grid()])
            .collect();
        let outs = others.iter_mut().map(|other| other.grid_mut().rows(1..));
        self.ring.mul_matrix_window(
            outs,
            Update::Add,
            Corner::row(order),
            &left,
            &pair.each_ref().map(Block::grid),
            2,
        );

        let [pivot, mut denominator] = pair;
        if valuation > 0 {
            denominator = Block::copy(denominator.grid().cols(valuation..));
        }
        others.insert(0, pivot);
        Some(Self {
            ring: self.ring,
            numerators: others,
            denominator,
            skip: 1,
            len,
            precision: precision - valuation,
        })
    }
}
