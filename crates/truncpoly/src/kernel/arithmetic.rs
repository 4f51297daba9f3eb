//! The two rings in which transforms are taken: complex numbers, and integers modulo a prime.

use ff::plumbing::Lanes;

/// A vector of roots of unity: real and imaginary parts, or the roots and their inverses.
pub(super) type Root<A> = [<<A as Arithmetic>::Simd as Lanes>::Float; 2];

pub(super) trait Arithmetic: Copy {
    type Simd: Lanes;
    type Value: Copy;

    fn simd(self) -> Self::Simd;
    fn zero(self) -> Self::Value;
    /// # Safety
    /// `from` must start a vector of a part of a spectrum.
    unsafe fn load(self, from: *const f64) -> Self::Value;
    /// # Safety
    /// `to` must start a vector of a part of a spectrum, which no one else is using.
    unsafe fn store(self, to: *mut f64, value: Self::Value);
    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value;
    fn sub(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// sum + a·b.
    fn mul_add(self, a: Self::Value, b: Self::Value, sum: Self::Value) -> Self::Value;
    fn mul_root(self, a: Self::Value, root: Root<Self>) -> Self::Value;
    fn div_root(self, a: Self::Value, root: Root<Self>) -> Self::Value;
    fn root_product(self, a: Root<Self>, b: Root<Self>) -> Root<Self>;
    /// The root times the fourth root of unity, if that takes no multiplication.
    fn quarter_turn(self, root: Root<Self>) -> Option<Root<Self>>;
    /// a + root·b and a − root·b.
    fn butterfly(self, a: Self::Value, b: Self::Value, root: Root<Self>) -> [Self::Value; 2];
    /// The same value, made small.
    fn shrink(self, a: Self::Value) -> Self::Value;
    /// a times c, where the parts after a radix-3 pass are taken modulo x^m − c.
    fn mul_wrap(self, a: Self::Value) -> Self::Value;
    /// a divided by that c.
    fn div_wrap(self, a: Self::Value) -> Self::Value;
    /// Transposes the first `WIDTH` values.
    fn transpose(self, values: &mut [Self::Value; 8]);
}

/// 3·2^51. Next to it, consecutive doubles are consecutive integers.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// Rounds a·b to an integer, for |a·b| < 2^51.
#[inline(always)]
pub(super) fn round_product<S: Lanes>(s: S, a: S::Float, b: S::Float) -> S::Float {
    let shift = s.splat(ROUNDER);
    s.sub(s.mul_add(a, b, shift), shift)
}

/// Integers modulo q < 2^49, as signed doubles.
#[derive(Clone, Copy)]
pub(super) struct Modular<S: Lanes> {
    pub(super) simd: S,
    pub(super) q: S::Float,
    pub(super) reciprocal: S::Float,
}

impl<S: Lanes> Modular<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, q: f64) -> Self {
        Self { simd, q: simd.splat(q), reciprocal: simd.splat(1.0 / q) }
    }

    /// a·b mod q, for |a·b| < 2^51·q. The quotient is off by at most 1/2 + 3·2^−53·|a·b|/q, so
    /// |a| ≤ αq and |b| ≤ q/2 give a result of size at most (1/2 + α/10)·q, for α < 8.
    #[inline(always)]
    pub(super) fn mul(self, a: S::Float, b: S::Float) -> S::Float {
        let s = self.simd;
        s.residual(a, b, round_product(s, s.mul(a, b), self.reciprocal), self.q)
    }
}

impl<S: Lanes> Arithmetic for Modular<S> {
    type Simd = S;
    type Value = S::Float;

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn zero(self) -> S::Float {
        self.simd.splat(0.0)
    }

    #[inline(always)]
    unsafe fn load(self, from: *const f64) -> S::Float {
        // SAFETY: the caller vouches for a whole vector.
        unsafe { from.cast::<S::Float>().read_unaligned() }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut f64, value: S::Float) {
        // SAFETY: the caller vouches for a whole vector.
        unsafe { to.cast::<S::Float>().write_unaligned(value) }
    }

    #[inline(always)]
    fn add(self, a: S::Float, b: S::Float) -> S::Float {
        self.simd.add(a, b)
    }

    #[inline(always)]
    fn sub(self, a: S::Float, b: S::Float) -> S::Float {
        self.simd.sub(a, b)
    }

    #[inline(always)]
    fn mul_add(self, a: S::Float, b: S::Float, sum: S::Float) -> S::Float {
        self.add(sum, self.mul(a, b))
    }

    #[inline(always)]
    fn mul_root(self, a: S::Float, root: Root<Self>) -> S::Float {
        self.mul(a, root[0])
    }

    #[inline(always)]
    fn div_root(self, a: S::Float, root: Root<Self>) -> S::Float {
        self.mul(a, root[1])
    }

    #[inline(always)]
    fn root_product(self, a: Root<Self>, b: Root<Self>) -> Root<Self> {
        [self.mul(a[0], b[0]), self.mul(a[1], b[1])]
    }

    #[inline(always)]
    fn quarter_turn(self, _: Root<Self>) -> Option<Root<Self>> {
        None
    }

    #[inline(always)]
    fn butterfly(self, a: S::Float, b: S::Float, root: Root<Self>) -> [S::Float; 2] {
        let product = self.mul(b, root[0]);
        [self.add(a, product), self.sub(a, product)]
    }

    /// To size at most about q/2, for |a| ≤ 15q.
    #[inline(always)]
    fn shrink(self, a: S::Float) -> S::Float {
        self.simd.neg_mul_add(round_product(self.simd, a, self.reciprocal), self.q, a)
    }

    #[inline(always)]
    fn mul_wrap(self, a: S::Float) -> S::Float {
        a
    }

    #[inline(always)]
    fn div_wrap(self, a: S::Float) -> S::Float {
        a
    }

    #[inline(always)]
    fn transpose(self, values: &mut [S::Float; 8]) {
        self.simd.transpose(values);
    }
}

/// Complex numbers, with each imaginary part `gap` doubles after its real part.
#[derive(Clone, Copy)]
pub(super) struct Complex<S> {
    pub(super) simd: S,
    pub(super) gap: usize,
}

impl<S: Lanes> Complex<S> {
    #[inline(always)]
    fn neg(self, a: S::Float) -> S::Float {
        self.simd.sub(self.simd.splat(-0.0), a)
    }
}

impl<S: Lanes> Arithmetic for Complex<S> {
    type Simd = S;
    type Value = [S::Float; 2];

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn zero(self) -> Self::Value {
        [self.simd.splat(0.0); 2]
    }

    #[inline(always)]
    unsafe fn load(self, from: *const f64) -> Self::Value {
        // SAFETY: the caller vouches for a vector of real parts, and so for its imaginary parts.
        unsafe {
            [
                from.cast::<S::Float>().read_unaligned(),
                from.add(self.gap).cast::<S::Float>().read_unaligned(),
            ]
        }
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut f64, [re, im]: Self::Value) {
        // SAFETY: the caller vouches for a vector of real parts, and so for its imaginary parts.
        unsafe {
            to.cast::<S::Float>().write_unaligned(re);
            to.add(self.gap).cast::<S::Float>().write_unaligned(im);
        }
    }

    #[inline(always)]
    fn add(self, a: Self::Value, b: Self::Value) -> Self::Value {
        [self.simd.add(a[0], b[0]), self.simd.add(a[1], b[1])]
    }

    #[inline(always)]
    fn sub(self, a: Self::Value, b: Self::Value) -> Self::Value {
        [self.simd.sub(a[0], b[0]), self.simd.sub(a[1], b[1])]
    }

    #[inline(always)]
    fn mul_add(self, a: Self::Value, b: Self::Value, sum: Self::Value) -> Self::Value {
        let s = self.simd;
        let re = s.mul_add(a[0], b[0], s.neg_mul_add(a[1], b[1], sum[0]));
        [re, s.mul_add(a[0], b[1], s.mul_add(a[1], b[0], sum[1]))]
    }

    #[inline(always)]
    fn mul_root(self, a: Self::Value, w: Root<Self>) -> Self::Value {
        let s = self.simd;
        [s.mul_sub(a[0], w[0], s.mul(a[1], w[1])), s.mul_add(a[0], w[1], s.mul(a[1], w[0]))]
    }

    #[inline(always)]
    fn div_root(self, a: Self::Value, w: Root<Self>) -> Self::Value {
        let s = self.simd;
        [s.mul_add(a[0], w[0], s.mul(a[1], w[1])), s.mul_sub(a[1], w[0], s.mul(a[0], w[1]))]
    }

    #[inline(always)]
    fn root_product(self, a: Root<Self>, b: Root<Self>) -> Root<Self> {
        self.mul_root(a, b)
    }

    #[inline(always)]
    fn quarter_turn(self, root: Root<Self>) -> Option<Root<Self>> {
        Some(self.div_wrap(root))
    }

    #[inline(always)]
    fn butterfly(self, a: Self::Value, b: Self::Value, root: Root<Self>) -> [Self::Value; 2] {
        let (s, two) = (self.simd, self.simd.splat(2.0));
        let sum = self.mul_add(b, root, a);
        [sum, [s.mul_sub(two, a[0], sum[0]), s.mul_sub(two, a[1], sum[1])]]
    }

    #[inline(always)]
    fn shrink(self, a: Self::Value) -> Self::Value {
        a
    }

    /// c = −i.
    #[inline(always)]
    fn mul_wrap(self, [re, im]: Self::Value) -> Self::Value {
        [im, self.neg(re)]
    }

    #[inline(always)]
    fn div_wrap(self, [re, im]: Self::Value) -> Self::Value {
        [self.neg(im), re]
    }

    #[inline(always)]
    fn transpose(self, v: &mut [Self::Value; 8]) {
        macro_rules! each {
            ($($i:literal)*) => {{
                let (mut re, mut im) = ([$(v[$i][0]),*], [$(v[$i][1]),*]);
                self.simd.transpose(&mut re);
                self.simd.transpose(&mut im);
                *v = [$([re[$i], im[$i]]),*];
            }};
        }
        each!(0 1 2 3 4 5 6 7)
    }
}
