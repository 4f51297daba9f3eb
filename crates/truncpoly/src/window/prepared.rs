//! Operands that are transformed once, for many windows of products.

use std::borrow::Borrow;

use ff::{Field, Update};
use smallvec::SmallVec;

use super::cut::Work;
use super::stream::{self, Held, Side};
use super::{Few, ProductShape, extent};
use crate::kernel::{Engine, Lines, Load, Plan, Target};
use crate::{Corner, Grid, GridMut, PolyRing, tuning};

/// One transform that serves products of several shapes, so that their operands can be shared.
///
/// Preparing an operand is a third of the work of a product. A sum of products is formed between
/// transforms, and costs little more than one.
///
/// ```
/// use truncpoly::ff::{Field, Fp32};
/// use truncpoly::{Corner, Grid, GridMut, PolyRing, ProductShape, Update};
///
/// // a² + b², with each polynomial transformed once.
/// let ring = PolyRing::new(Fp32::new(97)?);
/// let plan = ring.plan(&[ProductShape::new([2, 1], [2, 1]).with_summands(2)]);
/// let [a, b] = [[1, 1], [0, 2]].map(|coeffs| plan.prepare(Grid::column(&ring.poly(coeffs))));
/// let mut out = ring.field().elems([0; 3]);
/// plan.sum_of_products(GridMut::column(&mut out), Update::Set, Corner::ORIGIN, [(&a, &a), (&b, &b)]);
/// assert_eq!(out, ring.field().elems([1, 2, 5]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ProductPlan<F: Field> {
    ring: PolyRing<F>,
    key: Key<F>,
    load: Load,
}

/// What two spectra must share to be multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key<F> {
    field: F,
    level: ff::SimdLevel,
    engine: Engine,
    len: usize,
    lines: Lines,
    slot: usize,
}

/// An operand in the form in which a [`ProductPlan`], whose example shows it, multiplies.
#[derive(Clone, Debug)]
pub struct PreparedGrid<F: Field> {
    spectrum: Held,
    extent: [usize; 2],
    key: Key<F>,
}

impl<F: Field> PolyRing<F> {
    /// The cheapest plan that serves all of these shapes, and all smaller ones with the same windows.
    /// [`ProductPlan`] has an example.
    pub fn plan(&self, shapes: &[ProductShape]) -> ProductPlan<F> {
        let shapes: Few<_> = shapes.iter().map(|shape| shape.clone().clipped()).collect();
        let most = |size: fn(&ProductShape) -> usize| shapes.iter().map(size).fold(1, usize::max);
        let (slot, cycle) = (most(ProductShape::slot), most(ProductShape::cycle));
        let width = most(|shape| shape.left[1].max(shape.right[1]));
        let load = |lines| {
            let each = shapes.iter().map(|shape| shape.line(lines).load(usize::MAX));
            each.fold(Load::new(1, 1, 1), Load::max)
        };
        let with = |lines, len| Plan::new(&self.tables, len, load(lines)).with_lines(lines);
        let joined = with(Lines::Joined, cycle * slot);
        let others = [
            Plan::direct(&self.tables, cycle * slot),
            tuning::takes_lines(cycle, slot).then(|| with(Lines::Rows(cycle), slot)),
            tuning::takes_lines(width, cycle).then(|| with(Lines::Columns(width), cycle)),
        ];
        let cost = |plan: Plan<'_>| -> f64 {
            let used = shapes.iter().filter(|shape| !shape.is_empty());
            used.map(|shape| shared_cost(shape, plan, &joined.costs())).sum()
        };
        let plans = [joined].into_iter().chain(others.into_iter().flatten());
        let cheapest = plans.map(|plan| (cost(plan), plan)).min_by(|a, b| a.0.total_cmp(&b.0));
        let (_, plan) = cheapest.expect("there is a plan");
        let (field, lines) = (self.field(), plan.lines());
        let slot = if lines == Lines::Joined { plan.aligned_slot(slot, cycle) } else { slot };
        let (level, engine, len) = (field.simd_level(), plan.engine(), plan.len());
        let key = Key { field, level, engine, len, lines, slot };
        ProductPlan { ring: self.clone(), key, load: load(lines) }
    }
}

/// The cost of one sum of this shape, with operands that about two sums share.
fn shared_cost(shape: &ProductShape, plan: Plan<'_>, costs: &tuning::Costs) -> f64 {
    let work = Work { entries: [1, 0, 1], terms: shape.summands, lines: 1 };
    if plan.engine() == Engine::Direct {
        return shape.direct_cost(costs, work.terms, work.entries);
    }
    let cost = work.by_lines(shape, plan.lines()).cost(plan, 0, 1);
    if let Lines::Columns(_) = plan.lines() { cost * tuning::TRANSPOSING } else { cost }
}

impl<F: Field> ProductPlan<F> {
    /// The memory that a prepared operand takes, unless it is zero.
    pub fn prepared_bytes(&self) -> usize {
        8 * self.target(Update::Set, Corner::ORIGIN).plan.operand_len()
    }

    /// Transforms an operand. [`ProductPlan`] has an example.
    ///
    /// # Panics
    /// If it is larger than the plan allows.
    pub fn prepare(&self, grid: Grid<'_, F>) -> PreparedGrid<F> {
        let target = self.target(Update::Set, Corner::ORIGIN);
        let spectrum = (!grid.is_zero()).then(|| target.forward(grid));
        PreparedGrid { spectrum, extent: grid.extent(), key: self.key }
    }

    /// Transforms several operands, side by side if they are large. See [`mul_matrix`](Self::mul_matrix).
    ///
    /// # Panics
    /// If one is larger than the plan allows.
    pub fn prepare_all(&self, grids: &[Grid<'_, F>]) -> Vec<PreparedGrid<F>> {
        let spectra = stream::transform(self.target(Update::Set, Corner::ORIGIN), grids);
        let prepared = |(spectrum, grid): (Held, &Grid<'_, F>)| PreparedGrid {
            spectrum,
            extent: grid.extent(),
            key: self.key,
        };
        spectra.into_iter().zip(grids).map(prepared).collect()
    }

    /// Updates `out` with the window of Σ a·b that starts at `corner`. [`ProductPlan`] has an example.
    ///
    /// # Panics
    /// If an operand comes from another plan, or the plan does not serve this shape.
    pub fn sum_of_products<'s>(
        &self,
        out: GridMut<'_, F>,
        update: Update,
        corner: Corner,
        pairs: impl IntoIterator<Item = (&'s PreparedGrid<F>, &'s PreparedGrid<F>)>,
    ) {
        let (mut spectra, mut seen) = (SmallVec::<[_; 16]>::new(), [[0; 2]; 2]);
        let (mut load, mut full) = (Load::new(0, 0, 0), [0; 2]);
        for (a, b) in pairs {
            assert!(a.key == self.key && b.key == self.key, "the operand is from another plan");
            let Some(pair) = a.spectrum.as_ref().zip(b.spectrum.as_ref()) else { continue };
            spectra.push(pair);
            if seen != [a.extent, b.extent] {
                seen = [a.extent, b.extent];
                let shape = ProductShape::new(a.extent, b.extent);
                load = load.max(shape.line(self.key.lines).load(usize::MAX));
                full = [0, 1].map(|i| full[i].max(shape.full()[i]));
            }
        }
        let out = self.reachable(out, update, corner, full, load.times(spectra.len()));
        self.target(update, corner).sum_of_products(spectra, out);
    }

    /// Updates `outs` with the windows of the entries of `left`·`right` that start at `corner`.
    ///
    /// All three matrices are listed row by row; `inner` is the dimension that the factors share.
    ///
    /// ```
    /// use truncpoly::ff::{Field, Fp32};
    /// use truncpoly::{Corner, Grid, GridMut, PolyRing, ProductShape, Update};
    ///
    /// // x times the row (1 + x, 3).
    /// let ring = PolyRing::new(Fp32::new(97)?);
    /// let (x, a, b) = (ring.poly([0, 1]), ring.poly([1, 1]), ring.poly([3]));
    /// let plan = ring.plan(&[ProductShape::new([2, 1], [2, 1])]);
    /// let row = plan.prepare_all(&[Grid::column(&a), Grid::column(&b)]);
    /// let mut out = ring.field().elems([0; 6]);
    /// let outs = out.chunks_mut(3).map(GridMut::column);
    /// plan.mul_matrix(outs, Update::Set, Corner::ORIGIN, &[Grid::column(&x)], &row, 1);
    /// assert_eq!(out, ring.field().elems([0, 1, 1, 0, 3, 0]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the numbers of entries do not fit, or as for [`sum_of_products`](Self::sum_of_products).
    pub fn mul_matrix<'a>(
        &self,
        outs: impl IntoIterator<Item = GridMut<'a, F>>,
        update: Update,
        corner: Corner,
        left: &[Grid<'_, F>],
        right: &[impl Borrow<PreparedGrid<F>>],
        inner: usize,
    ) {
        let (mut held, mut largest) = (Few::new(), [0; 2]);
        for entry in right.iter().map(Borrow::borrow) {
            assert!(entry.key == self.key, "the operand is from another plan");
            largest = [0, 1].map(|i| largest[i].max(entry.extent[i]));
            held.push(&entry.spectrum);
        }
        let shape = ProductShape::new(extent(left.iter().copied()), largest).with_summands(inner);
        let (full, load) = (shape.full(), shape.line(self.key.lines).load(usize::MAX));
        let mut outs: Few<_> =
            outs.into_iter().map(|out| self.reachable(out, update, corner, full, load)).collect();
        super::check_dims(outs.len(), left.len(), right.len(), inner);
        if inner > 0 {
            stream::multiply(
                self.target(update, corner),
                &mut outs,
                &held,
                Side::Right,
                left,
                inner,
            );
        }
    }

    fn target(&self, update: Update, corner: Corner) -> Target<'_> {
        let Key { engine, len, lines, slot, .. } = self.key;
        let start = corner.row.saturating_mul(slot).saturating_add(corner.col);
        let plan = Plan::with_engine(&self.ring.tables, engine, len).with_lines(lines);
        Target { plan, slot, start, update }
    }

    /// The part of a window that a product of the extent `full` reaches, if the plan yields it.
    fn reachable<'a>(
        &self,
        out: GridMut<'a, F>,
        update: Update,
        corner: Corner,
        full: [usize; 2],
        load: Load,
    ) -> GridMut<'a, F> {
        let reach = [full[0].saturating_sub(corner.row), full[1].saturating_sub(corner.col)];
        let out = super::clip(out, update, reach);
        let ([rows, cols], Target { plan, slot, .. }) =
            (out.view().extent(), self.target(update, corner));
        let clean = || {
            reach[1].max(corner.col + cols) <= slot
                && reach[0].max(corner.row + rows) <= plan.cycle(slot)
        };
        assert!(
            out.view().is_empty() || clean() && load.is_within(self.load),
            "the plan is too small"
        );
        out
    }
}
