//! A rectangular window of a product of polynomials in x and y, or of matrices of them.
//!
//! Rows are laid end to end in slots (Kronecker substitution) and multiplied by one cyclic
//! transform. Both the slot and the cycle are only as long as the window needs: whatever spills or
//! wraps lands before the window. Full, truncated and middle products are all windows.
//!
//! When there are few rows or few columns, each has a transform of its own instead.

mod cut;
mod prepared;
mod shape;
mod stream;
#[cfg(test)]
mod tests;

use ff::parallel::for_each;
use ff::{Field, Update};
use smallvec::SmallVec;

use crate::kernel::{Engine, Lines, Load, Plan, Target};
use crate::mul::choose;
use crate::{Block, Corner, Grid, GridMut, MulAlgorithm, PolyRing, tuning};
use cut::{Choice, Cut, Method, Work};
pub use prepared::{PreparedGrid, ProductPlan};
pub use shape::ProductShape;
use stream::Side;

pub(crate) type Few<T> = SmallVec<[T; 4]>;

/// Writes to its first argument the windows that start at its second, by a method of the caller's.
type Overhang<'a, F> = &'a dyn Fn(Vec<GridMut<'_, F>>, Corner);

impl<F: Field> PolyRing<F> {
    /// Updates `out` with the window of a·b that starts at `corner` and is as large as `out`.
    ///
    /// This costs about as much as the product of the shorter factor by one as large as the window.
    ///
    /// ```
    /// use truncpoly::ff::{Field, Fp32};
    /// use truncpoly::{Corner, Grid, GridMut, PolyRing, Update};
    ///
    /// // Subtract the coefficients of y and x·y in (1 + x + y)².
    /// let field = Fp32::new(97)?;
    /// let (a, mut out) = (field.elems([1, 1, 1, 0]), field.elems([10, 20]));
    /// let (a, window) = (Grid::new(&a, 2), GridMut::new(&mut out, 2));
    /// PolyRing::new(field).mul_window(window, Update::Sub, Corner::row(1), a, a);
    /// assert_eq!(out, field.elems([8, 18]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn mul_window(
        &self,
        out: GridMut<'_, F>,
        update: Update,
        corner: Corner,
        a: Grid<'_, F>,
        b: Grid<'_, F>,
    ) {
        self.mul_matrix_window([out], update, corner, &[a], &[b], 1);
    }

    /// Updates `outs` with the windows of the entries of `left`·`right` that start at `corner`.
    ///
    /// All three matrices are listed row by row; `inner` is the dimension that the factors share. Each
    /// entry is transformed once, and empty ones cost nothing.
    ///
    /// ```
    /// use truncpoly::ff::{Field, Fp32};
    /// use truncpoly::{Corner, Grid, GridMut, PolyRing, Update};
    ///
    /// // The row (a, b) times the column (b, a).
    /// let ring = PolyRing::new(Fp32::new(97)?);
    /// let (a, b, mut out) = (ring.poly([1, 1]), ring.poly([0, 3]), ring.field().elems([0; 3]));
    /// let (a, b, outs) = (Grid::column(&a), Grid::column(&b), [GridMut::column(&mut out)]);
    /// ring.mul_matrix_window(outs, Update::Set, Corner::ORIGIN, &[a, b], &[b, a], 2);
    /// assert_eq!(out, ring.field().elems([0, 6, 6]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the numbers of entries do not fit.
    pub fn mul_matrix_window<'a>(
        &self,
        outs: impl IntoIterator<Item = GridMut<'a, F>>,
        update: Update,
        corner: Corner,
        left: &[Grid<'_, F>],
        right: &[Grid<'_, F>],
        inner: usize,
    ) {
        let product = Product { ring: self, left, right, inner, overhang: None };
        product.write(outs.into_iter().collect(), update, corner);
    }

    /// [`mul_matrix_window`](Self::mul_matrix_window) from the constant terms on, for a caller that
    /// has a faster method for entries of low degree.
    ///
    /// A product that is a little longer than a transform wraps around, and is mended by its few top
    /// rows. `overhang` is asked to set those: it gets their windows, and the corner where they start.
    ///
    /// ```
    /// use truncpoly::ff::{Field, Fp32};
    /// use truncpoly::{Grid, GridMut, PolyRing};
    ///
    /// let ring = PolyRing::new(Fp32::new(97)?);
    /// let (a, mut out) = (ring.poly([1; 513]), ring.field().elems([0; 1025]));
    /// let (factor, outs) = ([Grid::column(&a)], [GridMut::column(&mut out)]);
    /// ring.mul_matrix_mended(outs, &factor, &factor, 1, |mut tops, corner| {
    ///     assert_eq!(corner.row, 1024);
    ///     tops[0].row_mut(0)[0] = ring.field().mul(a[512], a[512]);
    /// });
    /// assert_eq!(out, ring.mul(&a, &a).coeffs());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Panics
    /// If the numbers of entries do not fit.
    pub fn mul_matrix_mended<'a>(
        &self,
        outs: impl IntoIterator<Item = GridMut<'a, F>>,
        left: &[Grid<'_, F>],
        right: &[Grid<'_, F>],
        inner: usize,
        overhang: impl Fn(Vec<GridMut<'_, F>>, Corner),
    ) {
        let product = Product { ring: self, left, right, inner, overhang: Some(&overhang) };
        product.write(outs.into_iter().collect(), Update::Set, Corner::ORIGIN);
    }

    /// The least length from `len` on at which products are fastest for their size. It may change
    /// between releases.
    ///
    /// ```
    /// let ring = truncpoly::PolyRing::new(truncpoly::ff::Fp32::new(97)?);
    /// assert!((1000..1500).contains(&ring.fast_len(1000)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fast_len(&self, len: usize) -> usize {
        Plan::new(&self.tables, len, Load::new(len / 2, len / 2, 2)).len()
    }

    /// About how many processor cycles the window of a product of an m×k and a k×n matrix takes, for
    /// choosing among methods. The estimate may change between releases.
    ///
    /// ```
    /// use truncpoly::{PolyRing, ProductShape, ff::Fp32};
    ///
    /// let ring = PolyRing::new(Fp32::new(97)?);
    /// let cost = |len| ring.window_cost([2, 2, 2], &ProductShape::new([len, 1], [len, 1]));
    /// assert!(cost(1000) < cost(4000));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn window_cost(&self, [m, k, n]: [usize; 3], shape: &ProductShape) -> f64 {
        let shape = shape.clone().with_summands(k).clipped();
        if shape.is_empty() {
            return 0.0;
        }
        Cut::new(&shape).cheapest(&self.tables, Work::dense([m, k, n]), true).cost
    }
}

/// Overwrites `out` with the coefficients of a·b from `start` on: by transforms if they are
/// `forced`, and else by the cheapest engine.
#[inline(never)]
pub(crate) fn by_engine<F: Field>(
    ring: &PolyRing<F>,
    out: &mut [F::Elem],
    a: &[F::Elem],
    b: &[F::Elem],
    start: usize,
    forced: bool,
) {
    if let Some(plan) = evident_plan(ring, a.len(), b.len(), out.len()).filter(|_| !forced) {
        let target = Target { plan, slot: 1, start, update: Update::Set };
        return stream::single(target, GridMut::<F>::column(out), Grid::column(a), Grid::column(b));
    }
    let shape =
        ProductShape::new([a.len(), 1], [b.len(), 1]).with_rows(start..start + out.len()).clipped();
    let (left, right) = (&[Grid::column(a)], &[Grid::column(b)]);
    let product = Product { ring, left, right, inner: 1, overhang: None };
    let (cut, work) = (Cut::new(&shape), Work::dense([1; 3]));
    let choice = if forced {
        cut.by_transform(&ring.tables, work, false)
    } else {
        cut.cheapest(&ring.tables, work, false)
    };
    product.run(&mut [GridMut::column(out)], Update::Set, &shape, choice);
}

/// The plan for a window of `len` coefficients of a short product, if it is clear without weighing the
/// choices. That would take a good part of the time.
fn evident_plan<F: Field>(ring: &PolyRing<F>, a: usize, b: usize, len: usize) -> Option<Plan<'_>> {
    let (full, long) = (a + b - 1, a.max(b));
    if let Some(plan) = Plan::direct(&ring.tables, a + b) {
        return (long <= tuning::SURELY_DIRECT).then_some(plan);
    }
    (len == full && tuning::fills_a_transform(full, long))
        .then(|| Plan::new(&ring.tables, full, Load::new(a, b, 1)))
}

#[derive(Clone, Copy)]
struct Product<'a, F: Field> {
    ring: &'a PolyRing<F>,
    left: &'a [Grid<'a, F>],
    right: &'a [Grid<'a, F>],
    inner: usize,
    overhang: Option<Overhang<'a, F>>,
}

impl<F: Field> Product<'_, F> {
    /// Drops what cannot reach the window, and what of the window the product cannot reach.
    #[inline(never)]
    fn write(self, outs: Few<GridMut<'_, F>>, update: Update, corner: Corner) {
        let Self { left, right, inner, .. } = self;
        check_dims(outs.len(), left.len(), right.len(), inner);
        let [rows, cols] = extent(outs.iter().map(GridMut::view));
        let (row_end, col_end) = (corner.row.saturating_add(rows), corner.col.saturating_add(cols));
        let whole = ProductShape::new(extent(left.iter().copied()), extent(right.iter().copied()));
        let whole = whole.with_rows(corner.row..row_end).with_cols(corner.col..col_end);
        let (shape, [left_idle, right_idle]) = whole.with_summands(inner).trimmed();
        let reach = [shape.rows.len(), shape.cols.len()];
        let mut outs: Few<_> = outs.into_iter().map(|out| clip(out, update, reach)).collect();
        if shape.is_empty() {
            return;
        }
        let (left, right) =
            (keep(left, left_idle, shape.left), keep(right, right_idle, shape.right));
        let product = Product { left: &left, right: &right, ..self };
        if !product.try_directly(&mut outs, update, &shape) {
            let choice = Cut::new(&shape).cheapest(
                &self.ring.tables,
                product.work(),
                self.overhang.is_some(),
            );
            product.run(&mut outs, update, &shape, choice);
        }
    }

    /// Multiplies two short polynomials in one variable without a transform.
    fn try_directly(
        self,
        outs: &mut [GridMut<'_, F>],
        update: Update,
        shape: &ProductShape,
    ) -> bool {
        let ([a], [b], [out]) = (self.left, self.right, outs) else { return false };
        let start = match (a.extent(), b.extent()) {
            ([_, 1], [_, 1]) => shape.rows.start,
            ([1, _], [1, _]) => shape.cols.start,
            _ => return false,
        };
        let (Some(a), Some(b)) = (a.flat(), b.flat()) else { return false };
        let (field, [rows, cols]) = (self.ring.field(), out.view().extent());
        let (short, long) = (a.len().min(b.len()), a.len().max(b.len()));
        if choose(field, short, long, rows * cols) == MulAlgorithm::Transform {
            return false;
        }
        match out.layout.flat_len() {
            Some(len) if update == Update::Set => {
                self.ring.mul_into(&mut out.data[..len], a, b, start)
            }
            _ => {
                let mut result = Block::zeros(rows, cols);
                self.ring.mul_into(result.as_flat_mut(), a, b, start);
                out.view_mut().apply(field, update, result.grid());
            }
        }
        true
    }

    /// The rows, the shared dimension and the columns.
    fn dims(self) -> [usize; 3] {
        [self.left.len() / self.inner, self.inner, self.right.len() / self.inner]
    }

    fn work(self) -> Work {
        let ([m, k, n], count) = (self.dims(), |grids: &[Grid<'_, F>]| {
            grids.iter().filter(|grid| !grid.is_empty()).count()
        });
        let (left, right) = (count(self.left), count(self.right));
        Work { entries: [left, right, m * n], terms: (left * right).div_ceil(k), lines: 1 }
    }

    fn run(
        self,
        outs: &mut [GridMut<'_, F>],
        update: Update,
        shape: &ProductShape,
        choice: Choice<'_>,
    ) {
        let Choice { plan, slot, method, .. } = choice;
        let start = shape.rows.start * slot + shape.cols.start;
        let target = Target { plan, slot, start, update };
        match method {
            Method::Whole => self.cyclic(outs, target),
            Method::Wrapped => self.wrap_and_mend(outs, target, shape),
            Method::Pieces(cycle) => self.in_pieces(outs, target, shape, cycle),
        }
    }

    /// Whether the matrices are large and full enough for a dense product at each point.
    fn interleaves(self, target: Target<'_>, dims: [usize; 3]) -> bool {
        let [m, k, n] = self.dims();
        dims.iter().all(|&dim| dim >= tuning::interleaved_start(target.plan.spectrum_len()))
            && target.plan.engine() != Engine::Direct
            && target.plan.lines() == Lines::Joined
            && 3 * self.work().terms >= m * k * n
    }

    /// One cyclic product, which holds the spectra of the smaller factor.
    fn cyclic(self, outs: &mut [GridMut<'_, F>], target: Target<'_>) {
        if let ([a], [b], [out]) = (self.left, self.right, &mut *outs) {
            return stream::single(target, out.view_mut(), *a, *b);
        }
        if self.interleaves(target, self.dims()) {
            let piece =
                (target, self.left.into(), outs.iter_mut().map(GridMut::view_mut).collect());
            return stream::interleaved([piece].into_iter(), self.right, Side::Right, self.inner);
        }
        let (held, side) = self.hold(self.left.len() <= self.right.len(), target);
        stream::multiply(target, outs, &held, side, self.other(side), self.inner);
    }

    fn hold(self, left: bool, target: Target<'_>) -> (Few<stream::Held>, Side) {
        match left {
            true => (stream::transform(target, self.left), Side::Left),
            false => (stream::transform(target, self.right), Side::Right),
        }
    }

    fn other(&self, held: Side) -> &[Grid<'_, F>] {
        if held == Side::Left { self.right } else { self.left }
    }

    /// Lets the top rows of the product wrap around the cycle, and finds them by a small product.
    fn wrap_and_mend(self, outs: &mut [GridMut<'_, F>], target: Target<'_>, shape: &ProductShape) {
        let (field, cycle) = (self.ring.field(), target.plan.cycle(target.slot));
        let corner = Corner::new(shape.rows.start + cycle, shape.cols.start);
        let len = (shape.full()[0] - corner.row).min(shape.rows.len());
        let (width, each) = (shape.cols.len(), len * shape.cols.len());
        let mut tops = ff::zeros::<F>(outs.len() * each);
        let views = tops.chunks_mut(each).map(|top| GridMut::new(top, width));
        match self.overhang {
            Some(overhang) => overhang(views.collect(), corner),
            None => self.write(views.collect(), Update::Set, corner),
        }
        let mut lows: Few<_> = outs.iter_mut().map(|out| out.view_mut().rows(..cycle)).collect();
        self.cyclic(&mut lows, target);
        drop(lows);
        let adds = target.plan.wraps_negated() != (target.update == Update::Sub);
        for (out, top) in outs.iter_mut().zip(tops.chunks(each)) {
            let ((low, high), top) = (out.view_mut().split_rows(cycle), Grid::new(top, width));
            low.apply(field, if adds { Update::Add } else { Update::Sub }, top);
            high.apply(field, target.update, top);
        }
    }

    /// Transforms the shorter factor once, and overlapping pieces of the longer one.
    fn in_pieces(
        self,
        outs: &mut [GridMut<'_, F>],
        target: Target<'_>,
        shape: &ProductShape,
        cycle: usize,
    ) {
        let (cut, inner, [m, _, n]) = (Cut::new(shape), self.inner, self.dims());
        let side = if shape.left[0] <= shape.right[0] { Side::Left } else { Side::Right };
        let mut rest: Few<_> = outs.iter_mut().map(GridMut::view_mut).collect();
        let long = self.other(side);
        let pieces = cut.pieces(cycle).map(|piece| {
            let (now, later): (Few<_>, Few<_>) =
                rest.drain(..).map(|out| out.split_rows(piece.len())).unzip();
            rest = later;
            let source = cut.source(&piece);
            let start = (piece.start - source.start) * target.slot + shape.cols.start;
            let parts: Few<_> = long.iter().map(|grid| grid.rows(source.clone())).collect();
            (Target { start, ..target }, parts, now)
        });
        let count = shape.rows.len().div_ceil(cycle);
        let dims = if side == Side::Left { [m, inner, n * count] } else { [m * count, inner, n] };
        if self.interleaves(target, dims) {
            let short = if side == Side::Left { self.left } else { self.right };
            return stream::interleaved(pieces, short, side, inner);
        }
        let (held, _) = self.hold(side == Side::Left, target);
        // Long transforms share their own work, and each piece in progress takes memory.
        let spread = cycle * target.slot < 4 * tuning::PARALLEL_LEN
            && shape.rows.len() >= (tuning::PARALLEL_LEN / target.slot).max(4 * cycle);
        for_each(spread, pieces, |(target, parts, mut outs)| {
            stream::multiply(target, &mut outs, &held, side, &parts, inner);
        });
    }
}

/// The part of each view that has this extent and starts at row `idle`.
fn keep<'a, F: Field>(
    grids: &[Grid<'a, F>],
    idle: usize,
    [rows, cols]: [usize; 2],
) -> Few<Grid<'a, F>> {
    grids.iter().map(|grid| grid.rows(idle..idle + rows).cols(..cols)).collect()
}

/// The most rows and the most columns among the views that are not empty.
fn extent<'a, F: Field>(grids: impl Iterator<Item = Grid<'a, F>>) -> [usize; 2] {
    let grids = grids.filter(|grid| !grid.is_empty());
    grids.fold([0, 0], |[rows, width], grid| [rows.max(grid.len()), width.max(grid.width())])
}

/// The part of a window within `reach`. If the window is to be set, the rest is cleared.
fn clip<F: Field>(
    mut out: GridMut<'_, F>,
    update: Update,
    [rows, cols]: [usize; 2],
) -> GridMut<'_, F> {
    if update == Update::Set {
        out.view_mut().rows(rows..).clear();
        if cols < out.layout.width {
            out.view_mut().rows(..rows).cols(cols..).clear();
        }
    }
    out.rows(..rows).cols(..cols)
}

/// Checks the numbers of entries of a product and its factors.
fn check_dims(outs: usize, left: usize, right: usize, inner: usize) {
    let fits = left.is_multiple_of(inner) && right.is_multiple_of(inner);
    assert!(fits && outs * inner * inner == left * right, "matrix shapes differ");
}
