//! The matrix generator of a block Krylov sequence S_i = Uᵀ·M^i·V; `docs/sparse.md` has the proofs.
//!
//! V has b columns and U has m. Row j of the generator F is a relation Σ_l F_jl(M)·v_l = 0. From L terms,
//! G is the b × m matrix Σ S_iᵀ·y^(L−1−i), and P is the Popov basis, modulo x, of the rows (f, r) with
//! f·G + r = 0 modulo y^L. F modulo x is the top left b × b block of P.

mod basis;
mod blocks;
mod determinant;
mod extend;
mod halving;
mod lift;
mod series;
mod weak;

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};

use ff::parallel::join;
use ff::{Cancelled, Field, Monitor};
use truncpoly::Update;

use crate::bytes::Coding;
use crate::{BlackBox, Options, tuning};
pub(crate) use basis::Basis;
pub(crate) use blocks::Blocks;
use series::Series;
pub(crate) use weak::{Entries, WeakBasis, constant_term};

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
        options: &Options,
    ) -> Result<Self, Cancelled> {
        match matrix.ring().precision() {
            1 => Ok(Self::constant(basis)),
            _ => Self::from_series(matrix, basis, blocks.series(matrix, options)?, options),
        }
    }

    /// The same, if `search` finds a complete basis; otherwise what it gives instead.
    ///
    /// The terms over A do not depend on the basis, so threads that the search leaves idle start on them.
    pub(crate) fn lifted_beside<T: Send>(
        matrix: &dyn BlackBox<F>,
        blocks: &Blocks<F>,
        options: &Options,
        search: impl FnOnce() -> Result<Result<Basis<F>, T>, Cancelled> + Send,
    ) -> Result<Result<Self, T>, Cancelled> {
        // Checkpoints and other processes need the loops of a call to come in a fixed order.
        if matrix.ring().precision() == 1 || options.course.is_some() {
            return match search()? {
                Ok(basis) => Self::lifted(matrix, blocks, &basis, options).map(Ok),
                Err(other) => Ok(Err(other)),
            };
        }
        // The terms go on in silence until the search has ended, and stop if it failed.
        let is_found = Arc::new(OnceLock::new());
        let (verdict, outer) = (is_found.clone(), options.monitor.clone());
        let gate = Monitor::new(move |at| match verdict.get() {
            None => ControlFlow::Continue(()),
            Some(true) if outer.report(at.stage, at.done as usize, at.total as usize).is_ok() => {
                ControlFlow::Continue(())
            }
            Some(_) => ControlFlow::Break(()),
        });
        let search = || {
            let outcome = search();
            is_found.get_or_init(|| matches!(outcome, Ok(Ok(_))));
            outcome
        };
        let terms = || {
            if is_found.get() == Some(&false) {
                Err(Cancelled)
            } else {
                blocks.series(matrix, &options.clone().with_monitor(gate))
            }
        };
        let large = tuning::enters_pool(tuning::product_work(matrix), matrix.size());
        match join(large, search, terms) {
            (Ok(Ok(basis)), series) => Self::from_series(matrix, &basis, series?, options).map(Ok),
            (Ok(Err(other)), _) => Ok(Err(other)),
            (Err(cancelled), _) => Err(cancelled),
        }
    }

    fn from_series(
        matrix: &dyn BlackBox<F>,
        basis: &Basis<F>,
        series: Series<F>,
        options: &Options,
    ) -> Result<Self, Cancelled> {
        let (ring, constant) = (matrix.ring(), Self::constant(basis));
        let size = [constant.relations.len, ring.precision()];
        let known = Series::from_fn([basis.block(); 2], size, |i, j, entry| {
            entry.apply(ring.field(), Update::Set, constant.relations.entry(i, j));
        });
        let coding = Coding::Residues(ring.field());
        let relations = options.kept(
            |to| to.bytes(b"lifted").size(series.rows).elems(coding, series.as_flat()),
            || {
                let mut relations = known.clone();
                lift::lift(ring.poly_ring(), basis, &series, &mut relations, &options.monitor)?;
                Ok(relations)
            },
            |relations, to| to.elems(coding, relations.as_flat()),
            |from| known.with_flat(&from.elems(coding)?),
        )?;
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
        options: &Options,
    ) -> Result<bool, Cancelled> {
        let value = blocks.evaluate(matrix, self.coeffs_down_to(0), blocks.width(), options)?;
        Ok(value.iter().all(|&c| matrix.ring().field().is_zero(c)))
    }
}
