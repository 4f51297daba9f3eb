//! A submodule of A^n in Howell form, whose generators remember the polynomials that they came from.
//!
//! Such a module need not be free, but it has an echelon form of at most n rows. Howell's condition,
//! that the multiple of a row which loses its pivot is a combination of the later rows, lets one pass
//! over the columns decide membership.

use std::collections::BTreeMap;

use ff::Field;
use truncpoly::{Block, Corner, Grid, PolyRing, Update};

use super::products::{Combination, subtract};

/// A vector of A^n has one row for each entry.
struct Generator<F: Field> {
    vector: Block<F>,
    poly: Block<F>,
    /// The pivot entry is x^`valuation` times the unit whose inverse this is.
    inverse: Vec<F::Elem>,
    valuation: usize,
}

/// The generators by the column of their pivot.
pub(super) struct Module<F: Field>(BTreeMap<usize, Generator<F>>);

impl<F: Field> Default for Module<F> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<F: Field> Module<F> {
    /// The combination of the polynomials whose discrepancy is `vector`. If there is none, the error
    /// is the least power of x whose product with the vector is a member.
    pub(super) fn solve(
        &self,
        ring: &PolyRing<F>,
        vector: &Block<F>,
    ) -> Result<Combination<'_, F>, usize> {
        let mut rest = vector.clone();
        let (combination, mut stuck) = self.reduce(ring, &mut rest);
        let mut power = 0;
        while let Some((column, valuation)) = stuck {
            let deficit =
                self.0.get(&column).map_or(rest.width(), |pivot| pivot.valuation) - valuation;
            rest = Block::placed(rest.grid(), deficit, rest.width());
            power += deficit;
            stuck = self.reduce(ring, &mut rest).1;
        }
        if power == 0 { Ok(combination) } else { Err(power) }
    }

    /// Adds the discrepancy of a polynomial whose degree is the highest so far.
    pub(super) fn insert(&mut self, ring: &PolyRing<F>, vector: &Block<F>, poly: &Block<F>) {
        let (len, mut pending) = (poly.len(), Vec::new());
        self.insert_one(ring, vector.clone(), poly, len, &mut pending);
        while let Some((vector, poly)) = pending.pop() {
            self.insert_one(ring, vector, &poly, len, &mut pending);
        }
    }

    /// Adds one vector, and leaves in `pending` those that must follow to keep the form.
    fn insert_one(
        &mut self,
        ring: &PolyRing<F>,
        mut vector: Block<F>,
        poly: &Block<F>,
        len: usize,
        pending: &mut Vec<(Block<F>, Block<F>)>,
    ) {
        let (combination, Some((column, valuation))) = self.reduce(ring, &mut vector) else {
            return;
        };
        let (precision, mut poly) = (vector.width(), poly.clone());
        poly.resize(len);
        subtract(ring, &mut poly, &combination);

        let times_x =
            |block: &Block<F>| Block::placed(block.grid(), precision - valuation, precision);
        let multiple = times_x(&vector);
        if !multiple.is_zero() {
            pending.push((multiple, times_x(&poly)));
        }
        let unit = &vector.grid().row(column)[valuation..];
        let inverse = ring
            .inv_series(unit, unit.len())
            .expect("what follows the valuation is a unit")
            .into_coeffs();
        let replaced = self.0.insert(column, Generator { vector, poly, inverse, valuation });
        pending.extend(replaced.map(|old| (old.vector, old.poly)));
    }

    /// Clears the entries of a vector in order. Returns what was subtracted, and the column and the
    /// valuation of the first entry that cannot be cleared.
    fn reduce(
        &self,
        ring: &PolyRing<F>,
        vector: &mut Block<F>,
    ) -> (Combination<'_, F>, Option<(usize, usize)>) {
        let (precision, mut combination) = (vector.width(), Vec::new());
        for column in 0..vector.len() {
            let entry = vector.grid().rows(column..=column);
            let valuation = entry.valuation();
            if valuation == precision {
                continue;
            }
            let Some(pivot) = self.0.get(&column).filter(|pivot| pivot.valuation <= valuation)
            else {
                return (combination, Some((column, valuation)));
            };
            let mut multiplier = Block::zeros(1, precision);
            let out = multiplier
                .grid_mut()
                .cols(valuation - pivot.valuation..precision - pivot.valuation);
            ring.mul_window(
                out,
                Update::Set,
                Corner::ORIGIN,
                entry.cols(valuation..),
                Grid::new(&pivot.inverse, pivot.inverse.len()),
            );
            let (cleared, later) = vector.grid_mut().rows(column..).split_rows(1);
            cleared.clear();
            ring.mul_window(
                later,
                Update::Sub,
                Corner::ORIGIN,
                multiplier.grid(),
                pivot.vector.grid().rows(column + 1..),
            );
            combination.push((multiplier, &pivot.poly));
        }
        (combination, None)
    }
}
