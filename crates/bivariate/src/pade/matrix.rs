//! Sparse matrices whose entries are only as large as their content.
//!
//! A basis is mostly the identity plus a few columns, and rows that are finished have no residual.
//! Skipping both makes the work follow the actual size of the bases.

use ff::Field;
use truncpoly::{Block, Corner, Grid, PolyRing, Update};

use crate::{Monomial, tuning};

/// The nonzero entries of a row with their columns, in any order.
pub(super) type Entries<F> = Vec<(usize, Block<F>)>;

pub(super) struct Matrix<F: Field> {
    pub(super) rows: Vec<Entries<F>>,
    pub(super) columns: usize,
}

impl<F: Field> Matrix<F> {
    /// Trims the entries, and drops those that are zero.
    pub(super) fn new(
        rows: impl Iterator<Item: Iterator<Item = (usize, Block<F>)>>,
        columns: usize,
    ) -> Self {
        let trimmed = |(column, mut entry): (usize, Block<F>)| {
            entry.trim();
            let used = |row: &[F::Elem]| row.iter().rposition(|c| *c != F::Elem::default());
            let width = entry.grid().iter().filter_map(used).max()? + 1;
            Some((
                column,
                if width < entry.width() { Block::copy(entry.grid().cols(..width)) } else { entry },
            ))
        };
        Self { rows: rows.map(|row| row.filter_map(trimmed).collect()).collect(), columns }
    }

    pub(super) fn identity(field: F, size: usize) -> Self {
        Self {
            rows: (0..size).map(|i| vec![(i, Block::constant(field.one(), 1))]).collect(),
            columns: size,
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.rows.iter().all(Vec::is_empty)
    }

    /// The matrix modulo x^`order.x` and y^`order.y`.
    pub(super) fn truncated(&self, order: Monomial) -> Self {
        let cut = |(column, entry): &(usize, Block<F>)| {
            (*column, Block::copy(entry.grid().rows(..order.y).cols(..order.x)))
        };
        Self::new(self.rows.iter().map(|row| row.iter().map(cut)), self.columns)
    }

    /// The window of self·`right` that starts at `corner` and has at most the extent `size`.
    pub(super) fn multiply(
        &self,
        ring: &PolyRing<F>,
        right: Self,
        corner: Corner,
        size: Monomial,
    ) -> Self {
        let (field, columns) = (ring.field(), right.columns);
        let mut outs = self.allocate_product(&right, corner, size);

        // Entries 1 only copy. The others meet in a dense product, over the rows and columns in use.
        let is_one = |entry: &Block<F>| entry.as_flat() == [field.one()];
        let (mut inner, mut outer) = (Numbering::new(self.columns), Numbering::new(columns));
        let mut busy = Vec::new();
        for (row, outs) in self.rows.iter().zip(outs.chunks_mut(columns)) {
            let mut general = Vec::new();
            for (k, entry) in row.iter().filter(|(k, _)| !right.rows[*k].is_empty()) {
                if !is_one(entry) {
                    general.push((inner.number(*k), entry.grid()));
                    continue;
                }
                for (j, other) in &right.rows[*k] {
                    outs[*j].grid_mut().apply(
                        field,
                        Update::Add,
                        other.grid().rows(corner.row..).cols(corner.col..),
                    );
                }
            }
            busy.extend((!general.is_empty()).then_some((general, outs)));
        }
        inner.used.iter().flat_map(|&k| &right.rows[k]).for_each(|(j, _)| _ = outer.number(*j));

        let (depth, breadth, empty) = (inner.used.len(), outer.used.len(), Grid::column(&[]));
        let mut dense = vec![empty; depth * breadth];
        for (row, &k) in inner.used.iter().enumerate() {
            right.rows[k]
                .iter()
                .for_each(|(j, entry)| dense[row * breadth + outer.number(*j)] = entry.grid());
        }
        let held = depth * (corner.row + size.y) * (corner.col + size.x);
        for group in busy.chunks_mut((tuning::PADE_TRANSFORMS / held.max(1)).max(1)) {
            let mut left = vec![empty; group.len() * depth];
            let mut views = Vec::with_capacity(group.len() * breadth);
            for ((entries, outs), left) in group.iter_mut().zip(left.chunks_mut(depth)) {
                entries.iter().for_each(|&(k, entry)| left[k] = entry);
                let mut row: Vec<_> = outs.iter_mut().map(Some).collect();
                views.extend(outer.used.iter().filter_map(|&j| row[j].take()).map(Block::grid_mut));
            }
            ring.mul_matrix_window(views, Update::Add, corner, &left, &dense, depth);
        }

        let mut outs = outs.into_iter();
        let rows = self
            .rows
            .iter()
            .map(|_| outs.by_ref().take(columns).enumerate().collect::<Vec<_>>().into_iter());
        Self::new(rows, columns)
    }

    /// Zero entries, row by row, each just large enough for its part of the window.
    fn allocate_product(&self, right: &Self, corner: Corner, size: Monomial) -> Vec<Block<F>> {
        let mut extents = vec![(0, 0); self.rows.len() * right.columns];
        for (row, extents) in self.rows.iter().zip(extents.chunks_mut(right.columns)) {
            for (k, a) in row {
                let (len, width) = (a.len() - 1, a.width() - 1);
                for (j, b) in &right.rows[*k] {
                    extents[*j] =
                        (extents[*j].0.max(len + b.len()), extents[*j].1.max(width + b.width()));
                }
            }
        }
        let block = |(len, width): (usize, usize)| {
            Block::zeros(
                len.saturating_sub(corner.row).min(size.y),
                width.saturating_sub(corner.col).min(size.x),
            )
        };
        extents.into_iter().map(block).collect()
    }
}

/// Numbers the indices that are in use, in the order of their first use.
struct Numbering {
    numbers: Vec<Option<usize>>,
    used: Vec<usize>,
}

impl Numbering {
    fn new(len: usize) -> Self {
        Self { numbers: vec![None; len], used: Vec::new() }
    }

    fn number(&mut self, index: usize) -> usize {
        *self.numbers[index].get_or_insert_with(|| {
            self.used.push(index);
            self.used.len() - 1
        })
    }
}
