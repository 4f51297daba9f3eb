//! The walk of a transform over a spectrum, depth first so that it works in cache.
//!
//! The values end in an order of their own, which the inverse undoes. A leaf is a square of W
//! vectors of W lanes: it is transposed midway, so that no level works across lanes.

use ff::dispatch;
use ff::parallel::for_each;
use ff::plumbing::Lanes;

use super::arithmetic::{Arithmetic, Complex, Modular, Root};
use super::butterflies::{self, evaluate_three};
use super::pack::Source;
use super::plan::{Engine, Plan};
use super::roots::{Pair, Roots, Tree};
use crate::tuning;

/// One transform: of a complex spectrum, or of the part of a spectrum for one prime.
///
/// Each method works on a range of points that lies within the part, and ranges that are worked on
/// at the same time are disjoint. The unsafe blocks below rest on this.
pub(super) struct Passes<'a> {
    plan: &'a Plan<'a>,
    roots: &'a Roots,
    tree: &'a Tree,
    q: f64,
    /// The start of the spectrum, and the offset of the part.
    values: *mut f64,
    offset: usize,
    /// Pairs of spectra whose products the inverse sums first; with none it takes the values as given.
    pairs: &'a [[&'a [f64]; 2]],
}

// SAFETY: threads share `values` only to work on disjoint ranges, within the borrow it came from.
unsafe impl Sync for Passes<'_> {}

/// Evaluates `body` with the arithmetic of the transform, compiled for its instruction set.
macro_rules! with_arithmetic {
    ($passes:expr, |$a:ident| $body:expr) => {
        match $passes.plan.engine {
            Engine::Complex => dispatch!($passes.plan.tables.isa, |simd| {
                let $a = Complex { simd, gap: $passes.plan.gap() };
                $body
            }),
            _ => dispatch!($passes.plan.tables.isa, |simd| {
                let $a = Modular::new(simd, $passes.q);
                $body
            }),
        }
    };
}

/// Expands `body` for i = 0 … 7 below `count`, so that arrays stay in registers.
macro_rules! unrolled {
    ($count:expr, |$i:ident| $body:expr) => {
        unrolled!($count, $i, $body, 0 1 2 3 4 5 6 7)
    };
    ($count:expr, $i:ident, $body:expr, $($k:literal)*) => {{$({
        let $i: usize = $k;
        if $i < $count {
            $body;
        }
    })*}};
}

impl Passes<'_> {
    pub(super) fn forward(plan: &Plan<'_>, values: &mut [f64], source: &Source<'_>) {
        Self::run::<true>(plan, values, Some(source), &[]);
    }

    /// The inverse transform, without the division by the number of points.
    pub(super) fn inverse(plan: &Plan<'_>, values: &mut [f64], pairs: &[[&[f64]; 2]]) {
        Self::run::<false>(plan, values, None, pairs);
    }

    fn run<const FORWARD: bool>(
        plan: &Plan<'_>,
        values: &mut [f64],
        source: Option<&Source<'_>>,
        pairs: &[[&[f64]; 2]],
    ) {
        let len = plan.spectrum_len();
        assert!(values.len() == len && pairs.iter().flatten().all(|factor| factor.len() == len));
        let (tables, (parts, points)) = (plan.tables, plan.parts());
        let size = 1 << points.trailing_zeros();
        // Complex transforms start at x^n − i, or at x^n + i below a radix-3 pass.
        let (transforms, node, above) = match plan.engine {
            Engine::Complex => (1, if size == points { 2 } else { 3 }, 2),
            _ => (parts, 0, 0),
        };
        for part in 0..transforms {
            let roots = match plan.engine {
                Engine::Complex => tables.complex_roots(),
                Engine::Native => tables.native_roots(),
                Engine::Fixed(_) => tables.fixed_roots(part),
            };
            let tree =
                roots.tree((points.trailing_zeros() - 2 * tables.width.ilog2()) as usize + above);
            let (q, offset) = (plan.prime(part) as f64, part * plan.gap());
            let passes =
                Passes { plan, roots, tree, q, values: values.as_mut_ptr(), offset, pairs };
            if size == points {
                passes.subtree::<FORWARD>(source, 0, size, node);
            } else {
                let split = || {
                    passes.in_strips(source, 3, size, |range| {
                        passes.radix_three::<FORWARD>(size, range)
                    })
                };
                passes.around::<FORWARD>(split, 3, size, |k| {
                    passes.subtree::<FORWARD>(None, k * size, size, node)
                });
            }
        }
    }

    /// Runs `pass` and the `count` children of `size` points, in the order of the direction.
    #[inline(always)]
    fn around<const FORWARD: bool>(
        &self,
        pass: impl Fn(),
        count: usize,
        size: usize,
        child: impl Fn(usize) + Sync,
    ) {
        if FORWARD {
            pass();
        }
        for_each(count * size >= tuning::PARALLEL_LEN / 2, 0..count, child);
        if !FORWARD {
            pass();
        }
    }

    /// Shares a pass over `rows` rows of `stride` points among threads. The first pass has a source,
    /// and reads each strip from it just before the strip is used.
    #[inline(always)]
    fn in_strips(
        &self,
        source: Option<&Source<'_>>,
        rows: usize,
        stride: usize,
        pass: impl Fn([usize; 2]) + Sync,
    ) {
        if stride <= tuning::STRIP {
            self.read(source, 0, rows * stride);
            return pass([0, stride]);
        }
        let large = rows * stride >= tuning::PARALLEL_LEN;
        for_each(large, (0..stride).step_by(tuning::STRIP), |start| {
            (0..rows).for_each(|row| self.read(source, row * stride + start, tuning::STRIP));
            pass([start, start + tuning::STRIP]);
        });
    }

    /// Fills `len` points from `start` on, if there is a source.
    #[inline(always)]
    fn read(&self, source: Option<&Source<'_>>, start: usize, len: usize) {
        let Some(source) = source else { return };
        for half in 0..if self.plan.engine == Engine::Complex { 2 } else { 1 } {
            let first = self.values.wrapping_add(self.offset + half * self.plan.gap() + start);
            // SAFETY: these are the real or the imaginary parts of this call's range of points.
            let block = unsafe { std::slice::from_raw_parts_mut(first, len) };
            source.fill(self.plan, self.q, block, half * self.plan.len() / 2 + start);
        }
    }

    /// Transforms the `size` points from `start`, which are the residue at `node`.
    fn subtree<const FORWARD: bool>(
        &self,
        source: Option<&Source<'_>>,
        start: usize,
        size: usize,
        node: usize,
    ) {
        let width = self.plan.tables.width;
        if size <= width * width * width {
            self.read(source, 0, size);
            return with_arithmetic!(self, |a| self.bottom::<_, FORWARD>(a, start, size, node));
        }
        let stride = size >> width.trailing_zeros();
        let pass = || {
            self.in_strips(source, width, stride, |range| {
                self.wide_pass::<FORWARD>(start, stride, range, node)
            })
        };
        let child = |k| self.subtree::<FORWARD>(None, start + k * stride, stride, node * width + k);
        self.around::<FORWARD>(pass, width, stride, child);
    }

    fn wide_pass<const FORWARD: bool>(
        &self,
        start: usize,
        stride: usize,
        range: [usize; 2],
        node: usize,
    ) {
        with_arithmetic!(self, |a| match width(a) {
            4 => self.pass::<_, FORWARD, 2>(a, start, stride, range, node),
            _ => self.pass::<_, FORWARD, 3>(a, start, stride, range, node),
        });
    }

    /// A subtree of at most W leaves.
    #[inline(always)]
    fn bottom<A: Arithmetic, const FORWARD: bool>(
        &self,
        a: A,
        start: usize,
        size: usize,
        node: usize,
    ) {
        let stride = width(a) * width(a);
        let count = size / stride;
        if !FORWARD && !self.pairs.is_empty() {
            self.pointwise(a, start, size);
        }
        for leaves_now in [!FORWARD, FORWARD] {
            match count {
                _ if leaves_now => {
                    for k in 0..count {
                        match width(a) {
                            4 => {
                                self.leaf::<A, FORWARD, 2>(a, start + k * stride, node * count + k)
                            }
                            _ => {
                                self.leaf::<A, FORWARD, 3>(a, start + k * stride, node * count + k)
                            }
                        }
                    }
                }
                2 => self.pass::<A, FORWARD, 1>(a, start, stride, [0, stride], node),
                4 => self.pass::<A, FORWARD, 2>(a, start, stride, [0, stride], node),
                8 if width(a) == 8 => {
                    self.pass::<A, FORWARD, 3>(a, start, stride, [0, stride], node)
                }
                _ => {}
            }
        }
    }

    /// The roots of the top `LEVELS` levels under `node`.
    #[inline(always)]
    fn node_roots<A: Arithmetic, const LEVELS: usize>(&self, a: A, node: usize) -> [Root<A>; 7] {
        let mut roots = [splat(a, [0.0; 2]); 7];
        unrolled!(LEVELS, |level| {
            let pairs = &self.tree.nodes[node << level..][..1 << level];
            unrolled!(pairs.len().min(4), |k| roots[((1 << level) - 1 + k) % 7] =
                splat(a, pairs[k]));
        });
        roots
    }

    /// `LEVELS` levels on the columns in `range` of 2^`LEVELS` rows of `stride` points.
    #[inline(always)]
    fn pass<A: Arithmetic, const FORWARD: bool, const LEVELS: usize>(
        &self,
        a: A,
        start: usize,
        stride: usize,
        range: [usize; 2],
        node: usize,
    ) {
        let roots = self.node_roots::<A, LEVELS>(a, node);
        let first = self.values.wrapping_add(self.offset + start);
        for column in (range[0]..range[1]).step_by(width(a)) {
            let mut v = [a.zero(); 8];
            // SAFETY: the rows lie in this call's range of points.
            unsafe {
                unrolled!(1 << LEVELS, |k| v[k] = a.load(first.add(column + k * stride)));
                match FORWARD {
                    true => butterflies::forward::<A, LEVELS>(a, &mut v, &roots),
                    false => butterflies::inverse::<A, LEVELS>(a, &mut v, &roots),
                }
                unrolled!(1 << LEVELS, |k| a.store(first.add(column + k * stride), v[k]));
            }
        }
    }

    /// The last 2·`LEVELS` levels, where 2^`LEVELS` is W.
    #[inline(always)]
    fn leaf<A: Arithmetic, const FORWARD: bool, const LEVELS: usize>(
        &self,
        a: A,
        start: usize,
        node: usize,
    ) {
        let first = self.values.wrapping_add(self.offset + start);
        let mut v = [a.zero(); 8];
        // SAFETY: the W vectors of the leaf lie in this call's range of points.
        unsafe { unrolled!(width(a), |k| v[k] = a.load(first.add(k * width(a)))) };
        if FORWARD {
            butterflies::forward::<A, LEVELS>(a, &mut v, &self.node_roots::<A, LEVELS>(a, node));
            a.transpose(&mut v);
            butterflies::forward::<A, LEVELS>(a, &mut v, &self.lane_roots(a, node));
            unrolled!(width(a), |k| v[k] = a.shrink(v[k]));
        } else {
            butterflies::inverse::<A, LEVELS>(a, &mut v, &self.lane_roots(a, node));
            a.transpose(&mut v);
            butterflies::inverse::<A, LEVELS>(a, &mut v, &self.node_roots::<A, LEVELS>(a, node));
        }
        // SAFETY: as for the loads.
        unsafe { unrolled!(width(a), |k| a.store(first.add(k * width(a)), v[k])) };
    }

    /// The roots of the levels of a transposed leaf.
    #[inline(always)]
    fn lane_roots<A: Arithmetic>(&self, a: A, node: usize) -> [Root<A>; 7] {
        let (s, common) = (a.simd(), &self.tree.leaves[node]);
        let mut roots = [splat(a, [0.0; 2]); 7];
        unrolled!(width(a) - 1, |k| {
            let [first, second] = &self.roots.lanes[k % 7];
            let level = splat(a, common[(k + 1).ilog2() as usize % 3]);
            roots[k % 7] = match a.quarter_turn(roots[(k + 6) % 7]) {
                Some(sibling) if k > 0 && k.is_multiple_of(2) => sibling,
                _ => a.root_product(level, [s.load(first), s.load(second)]),
            };
        });
        roots
    }

    /// Sets the `size` points from `start` to the sum of the products of the pairs.
    #[inline(always)]
    fn pointwise<A: Arithmetic>(&self, a: A, start: usize, size: usize) {
        for at in (self.offset + start..self.offset + start + size).step_by(4 * width(a)) {
            let mut sums = [a.zero(); 8];
            // A product has size at most 0.55q, so 16 of them keep a sum exact.
            for pairs in self.pairs.chunks(16) {
                for [left, right] in pairs {
                    // SAFETY: the factors are as long as the spectrum, and 4W divides `size`.
                    unsafe {
                        let (left, right) = (left.as_ptr().add(at), right.as_ptr().add(at));
                        unrolled!(4, |k| {
                            let offset = k * width(a);
                            sums[k] = a.mul_add(
                                a.load(left.add(offset)),
                                a.load(right.add(offset)),
                                sums[k],
                            );
                        });
                    }
                }
                if self.pairs.len() > 2 {
                    unrolled!(4, |k| sums[k] = a.shrink(sums[k]));
                }
            }
            // SAFETY: the four vectors lie in this call's range of points.
            unsafe { unrolled!(4, |k| a.store(self.values.add(at + k * width(a)), sums[k])) };
        }
    }

    /// Splits x^(3m) − c³ into the factors x^m − cω^s, and takes each to x^m − c by scaling x with a
    /// cube root of unity, as m is prime to 3.
    fn radix_three<const FORWARD: bool>(&self, m: usize, range: [usize; 2]) {
        with_arithmetic!(self, |a| self.thirds::<_, FORWARD>(a, m, range));
    }

    #[inline(always)]
    fn thirds<A: Arithmetic, const FORWARD: bool>(&self, a: A, m: usize, range: [usize; 2]) {
        let (s, [first, second]) = (a.simd(), &self.roots.thirds);
        // With m = 2 mod 3 the two twisted parts trade places, which ω² in place of ω does.
        let omega = splat(a, [first[m % 3], second[m % 3]]);
        for column in (range[0]..range[1]).step_by(width(a)) {
            let phase = column % 3;
            let twist = [s.load(&first[phase..phase + 8]), s.load(&second[phase..phase + 8])];
            let at = self.values.wrapping_add(self.offset + column);
            // SAFETY: the part has 3m points, and this call has the columns in `range` of each third.
            let [u, v, w] = unsafe { [a.load(at), a.load(at.add(m)), a.load(at.add(2 * m))] };
            let [u, v, w] = if FORWARD {
                let [u, v, w] =
                    evaluate_three(a, [u, a.mul_wrap(v), a.mul_wrap(a.mul_wrap(w))], omega);
                [u, a.mul_root(v, twist), a.div_root(w, twist)]
            } else {
                let [u, w, v] =
                    evaluate_three(a, [u, a.div_root(v, twist), a.mul_root(w, twist)], omega);
                [u, a.div_wrap(v), a.div_wrap(a.div_wrap(w))]
            };
            // SAFETY: as for the loads.
            unsafe {
                a.store(at, u);
                a.store(at.add(m), v);
                a.store(at.add(2 * m), w);
            }
        }
    }
}

#[inline(always)]
fn width<A: Arithmetic>(_: A) -> usize {
    A::Simd::WIDTH
}

#[inline(always)]
fn splat<A: Arithmetic>(a: A, [first, second]: Pair) -> Root<A> {
    [a.simd().splat(first), a.simd().splat(second)]
}
