//! The rings in which transforms are taken.
//!
//! A spectrum is a run of 64-bit *cells*, typed as doubles whatever they hold. A *value* is one vector
//! of points. Each ring keeps its values only partly reduced, and its file states the bounds.

mod complex;
mod float;
#[cfg(target_arch = "x86_64")]
mod ifma;
#[cfg(target_arch = "x86_64")]
mod narrow;

use ff::plumbing::Lanes;

pub(super) use complex::Complex;
pub(super) use float::{Float, round_product};
#[cfg(target_arch = "x86_64")]
pub(super) use {ifma::Fused, narrow::Narrow};

/// A vector of cells.
pub(super) type Cells<A> = <<A as Arithmetic>::Simd as Lanes>::Float;

/// A vector of roots of unity, in the form of `roots::Form`.
pub(super) type Root<A> = [Cells<A>; 2];

/// Evaluates `body` with the arithmetic of one part of a plan, compiled for its instruction set.
macro_rules! with_arithmetic {
    ($plan:expr, $part:expr, |$a:ident| $body:expr) => {{
        use $crate::kernel::{Engine, arithmetic};
        let (isa, prime) = ($plan.tables.isa, $plan.prime($part));
        match $plan.engine {
            Engine::Complex => ff::dispatch!(isa, |simd| {
                let $a = arithmetic::Complex { simd, gap: $plan.gap() };
                $body
            }),
            Engine::Native | Engine::Float(_) => ff::dispatch!(isa, |simd| {
                let $a = arithmetic::Float::new(simd, prime);
                $body
            }),
            #[cfg(target_arch = "x86_64")]
            Engine::Narrow => ff::dispatch!(isa, |simd| {
                let $a = arithmetic::Narrow::new(simd, prime);
                $body
            }, else unreachable!("32-bit lanes need a vector level")),
            #[cfg(target_arch = "x86_64")]
            Engine::Fused(_) => {
                let token = isa.ifma().expect("the engine was chosen for this processor");
                ff::dispatch!(@ifma token, simd, {
                    let $a = arithmetic::Fused::new(simd, prime);
                    $body
                })
            }
            _ => unreachable!("this engine takes no transforms here"),
        }
    }};
}
pub(super) use with_arithmetic;

pub(super) trait Arithmetic: Copy {
    type Simd: Lanes;
    type Value: Copy;
    /// A sum of products that is not reduced yet.
    type Sum: Copy;
    /// The vectors of cells in a value.
    const VECTORS: usize = 1;
    /// Whether a cell holds two points, which a last level parts.
    const PAIRED: bool = false;
    /// Whether the roots of leaves are dear enough to be kept.
    const KEEPS_ROOTS: bool = true;
    /// Whether `by_one` saves enough for a pass of its own.
    const SKIPS_ONES: bool = false;
    /// How many products may be added to a settled sum.
    const RUN: usize;

    fn simd(self) -> Self::Simd;
    /// The cells from one vector of a value to the next.
    #[inline(always)]
    fn gap(self) -> usize {
        0
    }
    /// The value in the first `VECTORS` of these.
    fn join(self, cells: [Cells<Self>; 2]) -> Self::Value;
    fn split(self, value: Self::Value) -> [Cells<Self>; 2];

    /// a + root·b and a − root·b.
    fn forward(self, a: Self::Value, b: Self::Value, root: Root<Self>) -> [Self::Value; 2];
    /// a + b and root·(a − b).
    fn inverse(self, a: Self::Value, b: Self::Value, root: Root<Self>) -> [Self::Value; 2];
    /// Either of those, where the root is 1.
    #[inline(always)]
    fn by_one<const FORWARD: bool>(
        self,
        a: Self::Value,
        b: Self::Value,
        one: Root<Self>,
    ) -> [Self::Value; 2] {
        if FORWARD { self.forward(a, b, one) } else { self.inverse(a, b, one) }
    }
    /// The same value, made small.
    #[inline(always)]
    fn shrink(self, a: Self::Value) -> Self::Value {
        a
    }
    /// An output of the last forward level, made fit to be a factor.
    #[inline(always)]
    fn as_factor(self, a: Self::Value) -> Self::Value {
        a
    }
    /// If `PAIRED`: the first points of the cells of a and b, and the second ones. Its own inverse.
    #[inline(always)]
    fn regroup(self, a: Self::Value, b: Self::Value) -> [Self::Value; 2] {
        [a, b]
    }
    /// A root that all lanes share, times one for each lane.
    fn lane_root(self, shared: Root<Self>, lanes: Root<Self>) -> Root<Self>;
    /// The root of the sibling of an even node, if that takes no multiplication.
    #[inline(always)]
    fn sibling<const FORWARD: bool>(self, _: Root<Self>) -> Option<Root<Self>> {
        None
    }

    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn sub(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn mul_root(self, a: Self::Value, root: Root<Self>) -> Self::Value;
    /// a times c, or divided by it, where the parts after a radix-3 pass are taken modulo x^m − c.
    #[inline(always)]
    fn wrap<const FORWARD: bool>(self, a: Self::Value) -> Self::Value {
        a
    }

    fn empty(self) -> Self::Sum;
    /// sum + a·b.
    fn accumulate(self, sum: Self::Sum, a: Self::Value, b: Self::Value) -> Self::Sum;
    /// The same sum, with room for `RUN` more products.
    fn settle(self, sum: Self::Sum) -> Self::Sum;
    /// The sum as an input of the inverse transform.
    fn finish(self, sum: Self::Sum) -> Self::Value;

    #[inline(always)]
    fn zero(self) -> Self::Value {
        self.join([self.simd().splat(0.0); 2])
    }

    /// # Safety
    /// The vectors of a value must start at `from`, `gap` cells apart.
    #[inline(always)]
    unsafe fn load_from(self, from: *const f64, gap: usize) -> Self::Value {
        let second = from.wrapping_add(gap * (Self::VECTORS - 1));
        // SAFETY: the caller vouches for both.
        unsafe {
            self.join([
                from.cast::<Cells<Self>>().read_unaligned(),
                second.cast::<Cells<Self>>().read_unaligned(),
            ])
        }
    }

    /// # Safety
    /// `from` must start a value of a spectrum.
    #[inline(always)]
    unsafe fn load(self, from: *const f64) -> Self::Value {
        // SAFETY: the caller vouches for it.
        unsafe { self.load_from(from, self.gap()) }
    }

    /// # Safety
    /// `to` must start a value of a spectrum, which no one else is using.
    #[inline(always)]
    unsafe fn store(self, to: *mut f64, value: Self::Value) {
        let [first, second] = self.split(value);
        // SAFETY: the caller vouches for each vector of the value.
        unsafe {
            to.cast::<Cells<Self>>().write_unaligned(first);
            if Self::VECTORS == 2 {
                to.add(self.gap()).cast::<Cells<Self>>().write_unaligned(second);
            }
        }
    }

    /// Transposes the cells of the first `WIDTH` values.
    #[inline(always)]
    fn transpose(self, values: &mut [Self::Value; 8]) {
        let mut squares = [[self.simd().splat(0.0); 8]; 2];
        ff::each!(k < 8, [squares[0][k], squares[1][k]] = self.split(values[k]));
        ff::each!(k < Self::VECTORS, self.simd().transpose(&mut squares[k % 2]));
        ff::each!(k < 8, values[k] = self.join([squares[0][k], squares[1][k]]));
    }
}
