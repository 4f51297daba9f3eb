//! Products with a Schur complement that is never formed.

use ff::Field;

use super::Triangle;
use crate::kernel::{Scratch, SparseRows};
use crate::operator::Operator;
use crate::product::multiply;
use crate::rows::Rows;

/// Computes the unknowns of the pivots from the free ones, and from all of them the other rows.
pub(crate) struct Circuit<F: Field> {
    field: F,
    shape: [usize; 2],
    /// Rows that depend only on the free unknowns and on earlier levels, shortest first.
    levels: Vec<SparseRows<F>>,
    last: SparseRows<F>,
    /// The number of unknowns, and of terms.
    nodes: usize,
    terms: usize,
    scratch: Scratch<F>,
}

impl<F: Field> Circuit<F> {
    pub(crate) fn new(triangle: &Triangle<F>) -> Self {
        Self::with_rows(triangle, &triangle.rest)
    }

    /// The circuit for P·S, where row i of P has the one entry `scaling[i]`.
    pub(crate) fn scaled(
        triangle: &Triangle<F>,
        scaling: impl Iterator<Item = (usize, F::Elem)>,
    ) -> Self {
        let (rest, field) = (&triangle.rest, triangle.rest.field);
        let rows = scaling.map(|(row, scale)| {
            rest.row(row).iter().map(move |&(place, value)| (place, field.mul(value, scale)))
        });
        Self::with_rows(triangle, &Rows::collect(field, rest.cols, rows))
    }

    fn with_rows(triangle: &Triangle<F>, rest: &Rows<F>) -> Self {
        let (field, free, needed) = (rest.field, triangle.free(), triangle.needed());
        let row = |place: u32| triangle.solved.row(place as usize - free);
        let (mut depths, mut order) = (vec![0u32; needed.len()], Vec::new());
        for place in (free as u32..needed.len() as u32).filter(|&place| needed[place as usize]) {
            let below = row(place).iter().map(|term| depths[term.0 as usize]).max();
            depths[place as usize] = below.unwrap_or(0) + 1;
            order.push(place);
        }
        order.sort_by_key(|&place| (depths[place as usize], row(place).len()));
        let mut nodes: Vec<_> = (0..needed.len() as u32).collect();
        (free as u32..).zip(&order).for_each(|(node, &place)| nodes[place as usize] = node);

        let level = |places: &[u32]| {
            let rows = places.iter().map(|&place| row(place).iter().copied());
            Rows::collect(field, 0, rows).relabelled(&nodes, nodes.len()).prepare()
        };
        let levels = order.chunk_by(|&a, &b| depths[a as usize] == depths[b as usize]);
        Self {
            field,
            shape: [rest.len(), free],
            levels: levels.map(level).collect(),
            last: rest.clone().relabelled(&nodes, nodes.len()).prepare(),
            nodes: free + order.len(),
            terms: rest.term_count() + order.iter().map(|&place| row(place).len()).sum::<usize>(),
            scratch: Scratch::default(),
        }
    }
}

impl<F: Field> Operator<F> for Circuit<F> {
    fn field(&self) -> F {
        self.field
    }

    fn shape(&self) -> [usize; 2] {
        self.shape
    }

    fn nodes(&self) -> usize {
        self.nodes + self.shape[0]
    }

    fn terms(&self) -> usize {
        self.terms
    }

    fn apply(&self, out: &mut [F::Elem], block: &[F::Elem], words: usize) {
        if self.levels.is_empty() {
            return multiply(&self.last, out, block, words);
        }
        self.scratch.with([self.nodes, words], |values| {
            let mut known = block.len();
            values[..known].copy_from_slice(block);
            for level in &self.levels {
                let ((source, rest), len) = (values.split_at_mut(known), level.rows() * words);
                multiply(level, &mut rest[..len], source, words);
                known += len;
            }
            multiply(&self.last, out, values, words);
        });
    }
}
