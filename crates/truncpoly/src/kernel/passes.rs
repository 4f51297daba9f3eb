//! The loops that a transform is made of, for any arithmetic.
//!
//! W is the number of cells in a vector. A *pass* does up to three levels between rows that lie far
//! apart. A *leaf* is a square of W vectors: it is transposed midway, so that no level works across
//! lanes, and stays so. The values therefore end in an order of their own, which the inverse undoes.

use ff::each;
use ff::plumbing::{Aligned, Lanes};

use super::arithmetic::{Arithmetic, Root};
use super::butterflies::{self, evaluate_three};
use super::roots::{LEAF_ROOTS, Pair, Roots, Tree};

/// The loops of one direction on the cells from `first` on.
///
/// Whoever makes one vouches that the cells which a method names are part of a spectrum, and that no
/// other thread is using them. The unsafe blocks below rest on this.
#[derive(Clone, Copy)]
pub(super) struct Passes<'a, A, const FORWARD: bool> {
    a: A,
    roots: &'a Roots,
    tree: &'a Tree,
    first: *mut f64,
}

impl<'a, A: Arithmetic, const FORWARD: bool> Passes<'a, A, FORWARD> {
    const W: usize = A::Simd::WIDTH;
    const DIRECTION: usize = if FORWARD { 0 } else { 1 };
    /// The roots of the levels after the transposition of a leaf.
    const LANE_ROOTS: usize = Self::W - 1 + if A::PAIRED { Self::W / 2 } else { 0 };

    /// # Safety
    /// See the type.
    #[inline(always)]
    pub(super) unsafe fn new(a: A, roots: &'a Roots, tree: &'a Tree, first: *mut f64) -> Self {
        Self { a, roots, tree, first }
    }

    /// The levels under `node` that part W rows of `stride` cells, on the first `len` of each.
    #[inline(always)]
    pub(super) fn wide(self, node: usize, stride: usize, len: usize) {
        match Self::W {
            4 => self.pass::<2>(node, stride, len),
            _ => self.pass::<3>(node, stride, len),
        }
    }

    /// All levels under `node`, which has `count` leaves: a power of two up to W.
    #[inline(always)]
    pub(super) fn bottom(self, node: usize, count: usize) {
        if !FORWARD {
            self.leaves(node * count, count);
        }
        let leaf = Self::W * Self::W;
        match count {
            2 => self.pass::<1>(node, leaf, leaf),
            4 => self.pass::<2>(node, leaf, leaf),
            8 if Self::W == 8 => self.pass::<3>(node, leaf, leaf),
            _ => {}
        }
        if FORWARD {
            self.leaves(node * count, count);
        }
    }

    /// `LEVELS` levels under `node`, on the first `len` cells of 2^`LEVELS` rows of `stride`.
    #[inline(always)]
    fn pass<const LEVELS: usize>(self, node: usize, stride: usize, len: usize) {
        if A::SKIPS_ONES && node == 0 {
            self.columns::<LEVELS, true>(node, stride, len);
        } else {
            self.columns::<LEVELS, false>(node, stride, len);
        }
    }

    #[inline(always)]
    fn columns<const LEVELS: usize, const LEFTMOST: bool>(
        self,
        node: usize,
        stride: usize,
        len: usize,
    ) {
        let (a, roots) = (self.a, self.node_roots::<LEVELS>(node));
        for column in (0..len).step_by(Self::W) {
            let mut v = [a.zero(); 8];
            // SAFETY: see the type.
            unsafe { each!(k < 1 << LEVELS, v[k] = a.load(self.first.add(column + k * stride))) };
            butterflies::block::<A, FORWARD, LEVELS, LEFTMOST>(a, &mut v, &roots);
            // SAFETY: see the type.
            unsafe { each!(k < 1 << LEVELS, a.store(self.first.add(column + k * stride), v[k])) };
        }
    }

    /// `count` leaves, whose numbers start at `first`.
    #[inline(always)]
    fn leaves(self, first: usize, count: usize) {
        let kept = self.kept_roots(first / Self::W);
        for (index, leaf) in (first..first + count).enumerate() {
            let cells = self.first.wrapping_add(index * Self::W * Self::W);
            let kept =
                kept.map(|kept| &kept[leaf % Self::W * Self::LANE_ROOTS..][..Self::LANE_ROOTS]);
            match Self::W {
                4 => self.leaf::<2>(cells, leaf, kept),
                _ => self.leaf::<3>(cells, leaf, kept),
            }
        }
    }

    /// The last levels: `LEVELS` between the vectors, where 2^`LEVELS` is W, and then those within.
    #[inline(always)]
    fn leaf<const LEVELS: usize>(self, cells: *mut f64, leaf: usize, kept: Option<&[Root<A>]>) {
        let (a, mut v) = (self.a, [self.a.zero(); 8]);
        // SAFETY: see the type.
        unsafe { each!(k < Self::W, v[k] = a.load(cells.add(k * Self::W))) };
        if FORWARD {
            butterflies::block::<A, true, LEVELS, false>(
                a,
                &mut v,
                &self.node_roots::<LEVELS>(leaf),
            );
            a.transpose(&mut v);
            butterflies::block::<A, true, LEVELS, false>(a, &mut v, &self.lane_roots(leaf, kept));
            self.pairs(&mut v, leaf, kept);
            each!(k < Self::W, v[k] = a.as_factor(v[k]));
        } else {
            self.pairs(&mut v, leaf, kept);
            butterflies::block::<A, false, LEVELS, false>(a, &mut v, &self.lane_roots(leaf, kept));
            a.transpose(&mut v);
            butterflies::block::<A, false, LEVELS, false>(
                a,
                &mut v,
                &self.node_roots::<LEVELS>(leaf),
            );
        }
        // SAFETY: see the type.
        unsafe { each!(k < Self::W, a.store(cells.add(k * Self::W), v[k])) };
    }

    /// The level between the two points of each cell, if there are two.
    #[inline(always)]
    fn pairs(self, v: &mut [A::Value; 8], leaf: usize, kept: Option<&[Root<A>]>) {
        let a = self.a;
        each!(k < if A::PAIRED { Self::W / 2 } else { 0 }, {
            let (i, root) = (2 * k % 8, self.lane_root(leaf, Self::W - 1 + k, kept));
            [v[i], v[i + 1]] = if FORWARD {
                let [first, second] = a.regroup(v[i], v[i + 1]);
                a.forward(first, second, root)
            } else {
                let [first, second] = a.inverse(v[i], v[i + 1], root);
                a.regroup(first, second)
            };
        });
    }

    /// Splits x^(3m) − c³ into the factors x^m − cω^s, and takes each to x^m − c by scaling x with a
    /// cube root of unity, as m is prime to 3. Works on `len` cells of each third, from `column` on.
    #[inline(always)]
    pub(super) fn thirds(self, m: usize, column: usize, len: usize) {
        let (a, s, [up, down]) = (self.a, self.a.simd(), &self.roots.thirds);
        // With m = 2 mod 3 the two twisted parts trade places, which ω² in place of ω does.
        let omega = [s.splat(up[0][m % 3]), s.splat(up[1][m % 3])];
        for column in (column..column + len).step_by(Self::W) {
            let (phase, at) = (column % 3, self.first.wrapping_add(column));
            let twist = [s.load(&up[0][phase..phase + 8]), s.load(&up[1][phase..phase + 8])];
            let untwist = [s.load(&down[0][phase..phase + 8]), s.load(&down[1][phase..phase + 8])];
            // SAFETY: see the type.
            let [u, v, w] = unsafe { [a.load(at), a.load(at.add(m)), a.load(at.add(2 * m))] };
            let [u, v, w] = if FORWARD {
                let wrapped = [u, a.wrap::<true>(v), a.wrap::<true>(a.wrap::<true>(w))];
                let [u, v, w] = evaluate_three(a, wrapped, omega);
                [u, a.mul_root(v, twist), a.mul_root(w, untwist)]
            } else {
                let [u, w, v] =
                    evaluate_three(a, [u, a.mul_root(v, untwist), a.mul_root(w, twist)], omega);
                [u, a.wrap::<false>(v), a.wrap::<false>(a.wrap::<false>(w))]
            };
            // SAFETY: see the type.
            unsafe {
                a.store(at, u);
                a.store(at.add(m), v);
                a.store(at.add(2 * m), w);
            }
        }
    }

    /// Sets `len` cells, a multiple of 4W, to the sum of the products of what the spectra in `pairs`
    /// have from `offset` on. One of them may be this one.
    #[inline(always)]
    pub(super) fn pointwise(self, pairs: &[[*const f64; 2]], offset: usize, len: usize) {
        let a = self.a;
        for at in (0..len).step_by(4 * Self::W) {
            let mut sums = [a.empty(); 8];
            for (index, [left, right]) in pairs.iter().enumerate() {
                if index > 0 && index.is_multiple_of(A::RUN) {
                    each!(k < 4, sums[k] = a.settle(sums[k]));
                }
                // SAFETY: the factors are as long as the spectrum; see the type.
                unsafe {
                    let (left, right) = (left.add(offset + at), right.add(offset + at));
                    each!(k < 4, {
                        let (left, right) = (left.add(k * Self::W), right.add(k * Self::W));
                        sums[k] = a.accumulate(sums[k], a.load(left), a.load(right));
                    });
                }
            }
            // SAFETY: see the type.
            unsafe { each!(k < 4, a.store(self.first.add(at + k * Self::W), a.finish(sums[k]))) };
        }
    }

    #[inline(always)]
    fn splat(self, &[first, second]: &Pair) -> Root<A> {
        [self.a.simd().splat(first), self.a.simd().splat(second)]
    }

    /// The roots of the top `LEVELS` levels under `node`.
    #[inline(always)]
    fn node_roots<const LEVELS: usize>(self, node: usize) -> [Root<A>; 7] {
        let mut roots = [self.splat(&Pair::default()); 7];
        each!(level < LEVELS, {
            let nodes = &self.tree.nodes[node << level..][..1 << level];
            each!(
                k < nodes.len().min(4),
                roots[((1 << level) - 1 + k) % 7] = self.splat(&nodes[k])
            );
        });
        roots
    }

    /// The roots of the levels between the vectors of a transposed leaf.
    #[inline(always)]
    fn lane_roots(self, leaf: usize, kept: Option<&[Root<A>]>) -> [Root<A>; 7] {
        let mut roots = [self.splat(&Pair::default()); 7];
        if let Some(kept) = kept {
            each!(k < Self::W - 1, roots[k % 7] = kept[k]);
            return roots;
        }
        each!(k < Self::W - 1, {
            roots[k % 7] = match self.a.sibling::<FORWARD>(roots[(k + 6) % 7]) {
                Some(sibling) if k > 0 && k.is_multiple_of(2) => sibling,
                _ => self.lane_root(leaf, k, None),
            };
        });
        roots
    }

    /// Root number `index` of a transposed leaf.
    #[inline(always)]
    fn lane_root(self, leaf: usize, index: usize, kept: Option<&[Root<A>]>) -> Root<A> {
        if let Some(kept) = kept {
            return kept[index];
        }
        let (s, [first, second]) =
            (self.a.simd(), &self.roots.lanes[Self::DIRECTION][index % LEAF_ROOTS]);
        let shared = self.splat(&self.tree.leaves[leaf][(index + 1).ilog2() as usize % 4]);
        self.a.lane_root(shared, [s.load(first), s.load(second)])
    }

    /// The roots of the W leaves in a group, if it is among those that are kept.
    #[inline(always)]
    fn kept_roots(self, group: usize) -> Option<&'a [Root<A>]> {
        let slot = self.roots.kept[Self::DIRECTION].get(group).filter(|_| A::KEEPS_ROOTS)?;
        if slot.get().is_none() {
            let mut cells = Aligned::zeros(Self::W * Self::LANE_ROOTS * 2 * Self::W);
            for (at, root) in bytemuck::cast_slice_mut(&mut cells).iter_mut().enumerate() {
                *root = self.lane_root(
                    group * Self::W + at / Self::LANE_ROOTS,
                    at % Self::LANE_ROOTS,
                    None,
                );
            }
            // Another thread may have been faster, with the same roots.
            let _ = slot.set(cells);
        }
        slot.get().map(|cells| bytemuck::cast_slice(cells))
    }
}
