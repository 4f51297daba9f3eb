//! The walk of a transform over a spectrum, depth first so that it works in cache.

use ff::parallel::for_each;
use smallvec::SmallVec;

use super::arithmetic::with_arithmetic;
use super::pack::Source;
use super::passes::Passes;
use super::plan::{Engine, Plan};
use super::roots::{Roots, Tree};
use crate::tuning;

/// Fills `values` with the spectrum of `source`.
pub(super) fn forward(plan: &Plan<'_>, values: &mut [f64], source: &Source<'_>) {
    Walk::<true>::run(plan, start(plan, values), Some(source), &[]);
}

/// The inverse transform, without the division by the number of points: of the sum of the products of
/// `pairs`, or of `values` as they are if there are none.
pub(super) fn inverse(plan: &Plan<'_>, values: &mut [f64], pairs: &[[&[f64]; 2]]) {
    assert!(pairs.iter().flatten().all(|factor| factor.len() == plan.spectrum_len()));
    let pairs: SmallVec<[_; 16]> = pairs.iter().map(|pair| pair.map(<[f64]>::as_ptr)).collect();
    Walk::<false>::run(plan, start(plan, values), None, &pairs);
}

/// The same for the product of `values` with another spectrum, or with itself.
pub(super) fn inverse_of_product(plan: &Plan<'_>, values: &mut [f64], other: Option<&[f64]>) {
    assert!(other.is_none_or(|other| other.len() == plan.spectrum_len()));
    let cells = start(plan, values);
    Walk::<false>::run(
        plan,
        cells,
        None,
        &[[cells.cast_const(), other.map_or(cells.cast_const(), <[f64]>::as_ptr)]],
    );
}

fn start(plan: &Plan<'_>, values: &mut [f64]) -> *mut f64 {
    assert!(values.len() == plan.spectrum_len(), "the spectrum is of another plan");
    values.as_mut_ptr()
}

/// One transform: of a complex spectrum, or of the part of a spectrum for one prime.
///
/// Each method works on a range of cells that lies within the part, and ranges that are worked on at
/// the same time are disjoint. The unsafe blocks below rest on this.
struct Walk<'a, const FORWARD: bool> {
    plan: &'a Plan<'a>,
    part: usize,
    roots: &'a Roots,
    tree: &'a Tree,
    /// The start of the part.
    cells: *mut f64,
    /// The starts of the spectra whose products the inverse sums first.
    pairs: &'a [[*const f64; 2]],
}

// SAFETY: threads share `cells` only to work on disjoint ranges, within the borrow it came from.
unsafe impl<const FORWARD: bool> Sync for Walk<'_, FORWARD> {}

/// Evaluates `body` with the passes on the cells from `start` on.
macro_rules! with_passes {
    ($walk:expr, $start:expr, |$passes:ident| $body:expr) => {
        with_arithmetic!($walk.plan, $walk.part, |a| {
            let first = $walk.cells.wrapping_add($start);
            // SAFETY: the body keeps to the range of the calling method.
            let $passes = unsafe { Passes::<_, FORWARD>::new(a, $walk.roots, $walk.tree, first) };
            $body
        })
    };
}

impl<const FORWARD: bool> Walk<'_, FORWARD> {
    fn run(
        plan: &Plan<'_>,
        spectrum: *mut f64,
        source: Option<&Source<'_>>,
        pairs: &[[*const f64; 2]],
    ) {
        let (cells, width) = (plan.cells(), plan.tables.width);
        let size = 1 << cells.trailing_zeros();
        // Complex transforms start at x^n − i, or at x^n + i below a radix-3 pass.
        let (node, above) = match plan.engine {
            Engine::Complex => (if size == cells { 2 } else { 3 }, 2),
            _ => (0, 0),
        };
        let depth = (size / (width * width)).ilog2() + above;
        for part in 0..plan.transforms() {
            let roots = plan.tables.roots(plan.engine, part);
            let tree = &roots.trees(depth.max(width.ilog2()) as usize)[usize::from(!FORWARD)];
            let cells_of_part = spectrum.wrapping_add(part * plan.gap());
            let walk = Walk::<FORWARD> { plan, part, roots, tree, cells: cells_of_part, pairs };
            if size == cells {
                walk.subtree(source, 0, size, node);
            } else {
                let pass = || {
                    walk.in_strips(source, 3, size, |column, len| walk.thirds(size, column, len))
                };
                walk.around(pass, 3, size, |k| walk.subtree(None, k * size, size, node));
            }
        }
    }

    /// Transforms the `size` cells from `start`, which are the residue at `node`.
    fn subtree(&self, source: Option<&Source<'_>>, start: usize, size: usize, node: usize) {
        let width = self.plan.tables.width;
        if size <= width * width * width {
            self.read(source, 0, size);
            return self.bottom(start, size, node);
        }
        let stride = size >> width.trailing_zeros();
        let strip = |column, len| self.wide_pass(start + column, stride, len, node);
        let child = |k| self.subtree(None, start + k * stride, stride, node * width + k);
        self.around(|| self.in_strips(source, width, stride, strip), width, stride, child);
    }

    /// Runs `pass` and the `count` children of `size` cells, in the order of the direction.
    #[inline(always)]
    fn around(&self, pass: impl Fn(), count: usize, size: usize, child: impl Fn(usize) + Sync) {
        if FORWARD {
            pass();
        }
        for_each(count * size >= tuning::PARALLEL_LEN / 2, 0..count, child);
        if !FORWARD {
            pass();
        }
    }

    /// Shares a pass over `rows` rows of `stride` cells among threads. The first pass has a source,
    /// and reads each strip from it just before the strip is used.
    #[inline(always)]
    fn in_strips(
        &self,
        source: Option<&Source<'_>>,
        rows: usize,
        stride: usize,
        pass: impl Fn(usize, usize) + Sync,
    ) {
        if stride <= tuning::STRIP {
            self.read(source, 0, rows * stride);
            return pass(0, stride);
        }
        let large = rows * stride >= tuning::PARALLEL_LEN;
        for_each(large, (0..stride).step_by(tuning::STRIP), |column| {
            (0..rows).for_each(|row| self.read(source, row * stride + column, tuning::STRIP));
            pass(column, tuning::STRIP);
        });
    }

    /// Fills `len` cells from `start` on, if there is a source.
    #[inline(always)]
    fn read(&self, source: Option<&Source<'_>>, start: usize, len: usize) {
        let Some(source) = source else { return };
        for half in 0..if self.plan.engine == Engine::Complex { 2 } else { 1 } {
            let first = self.cells.wrapping_add(half * self.plan.gap() + start);
            // SAFETY: these are the real or the imaginary parts of this call's range of cells.
            let block = unsafe { std::slice::from_raw_parts_mut(first, len) };
            source.fill(self.plan, self.part, block, half * self.plan.cells() + start);
        }
    }

    fn wide_pass(&self, start: usize, stride: usize, len: usize, node: usize) {
        with_passes!(self, start, |passes| passes.wide(node, stride, len));
    }

    fn thirds(&self, size: usize, column: usize, len: usize) {
        with_passes!(self, 0, |passes| passes.thirds(size, column, len));
    }

    fn bottom(&self, start: usize, size: usize, node: usize) {
        let count = size >> (2 * self.plan.tables.width.trailing_zeros());
        with_passes!(self, start, |passes| {
            if !FORWARD && !self.pairs.is_empty() {
                passes.pointwise(self.pairs, self.part * self.plan.gap() + start, size);
            }
            passes.bottom(node, count)
        });
    }
}
