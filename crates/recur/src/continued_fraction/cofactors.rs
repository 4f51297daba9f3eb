//! The way back from the remainder to the series that the work started from.
//!
//! A polynomial a that cancels the remainder G' stands for a·c + Σ_j \[a·G'_j\]₊·c_j, at the full
//! precision. For the given sequence the c are polynomials. Within a run they are rows of two: the
//! weights of the c and c_0 that held before the run.

use ff::{Field, Update};
use truncpoly::{Block, Corner, Grid, GridMut, PolyRing};

use super::stage::Stage;

/// A basis element x^v·c, as the row c modulo x^`width`, where `width` is d − v.
pub(super) struct Element<F: Field> {
    row: Vec<Block<F>>,
    width: usize,
}

/// What happened to the remainder, in this order. Any part may be missing.
pub(super) struct Step<F: Field> {
    /// It was divided by x^`valuation`, which gives c modulo x^`width`.
    pub(super) valuation: usize,
    pub(super) width: usize,
    /// The other components were added to the pivot, with these weights.
    pub(super) weights: Vec<F::Elem>,
    /// A stage, or a run with its elements.
    pub(super) stage: Option<Stage<F>>,
    pub(super) elements: Vec<Element<F>>,
}

impl<F: Field> Default for Step<F> {
    fn default() -> Self {
        Self { valuation: 0, width: 0, weights: Vec::new(), stage: None, elements: Vec::new() }
    }
}

pub(super) struct Cofactors<'a, F: Field> {
    ring: &'a PolyRing<F>,
    /// c, then c_j for each component, each a row of `columns` entries. A zero entry has no rows.
    entries: Vec<Block<F>>,
    columns: usize,
    /// The elements that the divisions by x have given. Unless it `emits`, their entries are empty.
    elements: Vec<Element<F>>,
    emits: bool,
}

impl<'a, F: Field> Cofactors<'a, F> {
    /// The first `columns` columns of the identity matrix.
    pub(super) fn new(
        ring: &'a PolyRing<F>,
        [rows, columns]: [usize; 2],
        precision: usize,
        emits: bool,
    ) -> Self {
        let entry = |at: usize| match at / columns == at % columns {
            true => Block::constant(ring.field().one(), precision),
            false => Block::zeros(0, precision),
        };
        Self {
            ring,
            entries: (0..rows * columns).map(entry).collect(),
            columns,
            elements: Vec::new(),
            emits,
        }
    }

    pub(super) fn emits(&self) -> bool {
        self.emits
    }

    /// The sum of the orders of the stages so far.
    fn order(&self) -> usize {
        self.entries[0].len() - 1
    }

    /// The elements of one column with c as the last, once the remainder is zero.
    pub(super) fn into_factors(mut self) -> Vec<Block<F>> {
        let earlier = self.elements.into_iter().flat_map(|element| element.row);
        earlier.chain([self.entries.swap_remove(0)]).collect()
    }

    /// The stages of a run as one, and their elements.
    pub(super) fn into_stage(self) -> (Stage<F>, Vec<Element<F>>) {
        let order = self.order();
        let entry = |entry: &Block<F>| {
            let mut block = Block::zeros(order, entry.width());
            let low = entry.grid().rows(..order).reversed();
            block.grid_mut().rows(order - low.len()..).apply(self.ring.field(), Update::Set, low);
            block
        };
        let rows = self.entries.chunks(2).map(|row| row.iter().map(entry).collect()).collect();
        (Stage { rows }, self.elements)
    }

    pub(super) fn follow(&mut self, step: Step<F>) {
        if step.valuation > 0 {
            self.divide_by_x(step.valuation, step.width);
        }
        self.mix(&step.weights);
        self.adopt(&step.elements);
        if let Some(stage) = step.stage {
            self.advance(&stage);
        }
    }

    /// Follows a division of the remainder by x^`exponent`, which gives c modulo x^`width`.
    fn divide_by_x(&mut self, exponent: usize, width: usize) {
        let (first, others) = self.entries.split_at_mut(self.columns);
        for cofactor in others {
            *cofactor = Block::placed(cofactor.grid(), exponent, cofactor.width());
        }
        let kept = if self.emits { width } else { 0 };
        let row = first.iter().map(|entry| Block::copy(entry.grid().cols(..kept))).collect();
        self.elements.push(Element { row, width: kept });
    }

    /// Follows the addition of the other components, with these weights, to the pivot.
    fn mix(&mut self, weights: &[F::Elem]) {
        let (field, (front, others)) = (self.ring.field(), self.entries.split_at_mut(2));
        for (other, &weight) in others.iter_mut().zip(weights) {
            other.resize(front[1].len());
            field.axpy(other.as_flat_mut(), field.neg(weight), front[1].as_flat());
        }
    }

    /// Takes over the elements of a run that starts here.
    fn adopt(&mut self, run: &[Element<F>]) {
        let (order, precision) = (self.order(), self.entries[0].width());
        let elements = &mut self.elements;
        // Elements of about one width share the transforms of the cofactors.
        let mut rest = run;
        while let Some(first) = rest.first() {
            let count = rest.partition_point(|element| 2 * element.width <= 3 * first.width + 16);
            let group;
            (group, rest) = rest.split_at(count);
            let start = elements.len();
            elements.extend(group.iter().map(|Element { row, width }| {
                let blank = |column: usize| {
                    Block::zeros(
                        (row[0].len() + order).saturating_sub(column),
                        precision.min(*width),
                    )
                };
                Element { row: (0..self.columns).map(blank).collect(), width: *width }
            }));
            let outs = elements[start..]
                .iter_mut()
                .flat_map(|element| &mut element.row)
                .map(Block::grid_mut);
            let left: Vec<_> =
                group.iter().flat_map(|element| &element.row).map(Block::grid).collect();
            multiply(self.ring, outs, &left, &self.entries, self.columns);
        }
    }

    /// Multiplies by a stage, which gives the new c and c_0.
    fn advance(&mut self, stage: &Stage<F>) {
        let (degree, precision) = (self.order() + stage.order(), self.entries[0].width());
        let blank = |at: usize| {
            Block::zeros(
                (degree + 1).saturating_sub(at / self.columns + at % self.columns),
                precision,
            )
        };
        let mut new: Vec<_> = (0..stage.rows.len() * self.columns).map(blank).collect();
        for (out, old) in new.iter_mut().zip(&self.entries[..self.columns]) {
            out.grid_mut().rows(stage.order()..).apply(self.ring.field(), Update::Set, old.grid());
        }
        let left: Vec<_> =
            stage.entries(self.entries.len() / self.columns).map(Grid::reversed).collect();
        let outs = new.iter_mut().map(|entry| entry.grid_mut().rows(..degree));
        multiply(self.ring, outs, &left, &self.entries, self.columns);
        self.entries.iter_mut().zip(new).for_each(|(old, new)| *old = new);
    }
}

/// Adds `left` times the cofactors to `outs`. Before the first stage those are the identity.
fn multiply<'a, F: Field>(
    ring: &PolyRing<F>,
    outs: impl Iterator<Item = GridMut<'a, F>>,
    left: &[Grid<'_, F>],
    cofactors: &[Block<F>],
    columns: usize,
) {
    let inner = cofactors.len() / columns;
    if cofactors[0].len() == 1 {
        let entries = left.chunks(inner).flat_map(|row| &row[..columns]);
        return outs
            .zip(entries)
            .for_each(|(out, &entry)| out.apply(ring.field(), Update::Add, entry));
    }
    let right: Vec<_> = cofactors.iter().map(Block::grid).collect();
    ring.mul_matrix_window(outs, Update::Add, Corner::ORIGIN, left, &right, inner);
}
