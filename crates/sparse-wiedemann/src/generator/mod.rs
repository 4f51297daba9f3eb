//! The matrix generator of a block Krylov sequence S_i = Uᵀ·M^i·V; `docs/sparse.md` has the proofs.
//!
//! V has b columns and U has m. Row j of the generator F is a relation Σ_l F_jl(M)·v_l = 0. From L terms,
//! G is the b × m matrix Σ S_iᵀ·y^(L−1−i), and P is the Popov basis, modulo x, of the rows (f, r) with
//! f·G + r = 0 modulo y^L. F modulo x is the top left b × b block of P.

mod basis;
mod blocks;
mod determinant;
mod extend;
mod lift;
mod series;
mod weak;

use ff::{Cancelled, Field, Monitor};
use truncpoly::Update;

use crate::BlackBox;
pub(crate) use basis::Basis;
pub(crate) use blocks::Blocks;
use series::Series;
pub(crate) use weak::{Entries, WeakBasis};

/// A Popov matrix F, with the terms that it came from.
pub(crate) struct Generator<F: Field> {
    /// F, with δ + 1 coefficients in y, where δ is at least 1.
    relations: Series<F>,
    /// The degrees δ_j of the columns.
    degrees: Vec<usize>,
    /// G.
    series: Series<F>,
}

impl<F: Field> Generator<F> {
    /// F modulo x.
    pub(crate) fn constant(basis: &Basis<F>) -> Self {
        let (block, series) = (basis.block(), basis.series.clone());
        let relations = basis.part([block; 2], basis.degree().max(1) + 1);
        Self { relations, degrees: basis.degrees[..block].to_vec(), series }
    }

    /// F over A, from a complete basis for the constant part of the matrix.
    pub(crate) fn lifted(
        matrix: &dyn BlackBox<F>,
        blocks: &Blocks<F>,
        basis: &Basis<F>,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let (ring, constant) = (matrix.ring(), Self::constant(basis));
        if ring.precision() == 1 {
            return Ok(constant);
        }
        let (series, size) =
            (blocks.series(matrix, monitor)?, [constant.relations.len, ring.precision()]);
        let mut relations = Series::from_fn([basis.block(); 2], size, |i, j, entry| {
            entry.apply(ring.field(), Update::Set, constant.relations.entry(i, j));
        });
        lift::lift(ring.poly_ring(), basis, &series, &mut relations, monitor)?;
        Ok(Self { relations, series, ..constant })
    }

    /// The coefficient of y^`power` in Fᵀ, as a block of b vectors of size b.
    pub(crate) fn coeff(&self, power: usize) -> Vec<F::Elem> {
        let Series { rows, width, .. } = self.relations;
        let mut block = Vec::with_capacity(rows * width * rows);
        for (l, k) in (0..rows).flat_map(|l| (0..width).map(move |k| (l, k))) {
            block.extend((0..rows).map(|j| self.relations.entry(j, l).row(power)[k]));
        }
        block
    }

    /// The coefficients of Fᵀ from the highest down to that of y^`last`.
    pub(crate) fn coeffs_down_to(
        &self,
        last: usize,
    ) -> impl ExactSizeIterator<Item = Vec<F::Elem>> + Send {
        (last..self.relations.len).rev().map(|power| self.coeff(power))
    }

    /// Whether every row of F is a true relation. Costs δ block products.
    pub(crate) fn holds(
        &self,
        matrix: &dyn BlackBox<F>,
        blocks: &Blocks<F>,
        monitor: &Monitor,
    ) -> Result<bool, Cancelled> {
        let value = blocks.evaluate(matrix, self.coeffs_down_to(0), blocks.width(), monitor)?;
        Ok(value.iter().all(|&c| matrix.ring().field().is_zero(c)))
    }
}
