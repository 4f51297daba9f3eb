//! Tokens that prove an instruction set, and the vector operations that each one allows.
//!
//! A kernel is written once against [`Lanes`] or `IntLanes`, marked `#[inline(always)]`, and entered
//! through [`dispatch!`](crate::dispatch), which compiles it for every instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "x86_64")]
mod ifma;
mod portable;

#[cfg(target_arch = "x86_64")]
pub use {avx2::Avx2, avx512::Avx512, ifma::Ifma};

use crate::SimdLevel;
use portable::Portable;

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug)]
pub enum Isa {
    /// No extension.
    Portable(Portable),
    /// AVX2 and FMA.
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    /// AVX-512 F, BW, DQ and VL.
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

impl Isa {
    /// The best instruction set up to `cap`.
    pub fn best(cap: SimdLevel) -> Self {
        match cap {
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx512 => Avx512::detect().map_or(Self::best(SimdLevel::Avx2), Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            SimdLevel::Avx2 => Avx2::detect().map_or(Self::Portable(Portable), Self::Avx2),
            _ => Self::Portable(Portable),
        }
    }

    /// The public name of this instruction set.
    pub fn level(self) -> SimdLevel {
        match self {
            Self::Portable(_) => SimdLevel::Portable,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => SimdLevel::Avx2,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => SimdLevel::Avx512,
        }
    }
}

/// Evaluates `body` with `simd` bound to the token in `isa`, compiled for that instruction set.
///
/// The code shows in a profile as the calling function, followed by `::avx2` or `::avx512`.
/// With `else fallback`, the portable level evaluates `fallback` instead. Part of the plumbing, and
/// so outside the compatibility promise.
#[doc(hidden)]
#[macro_export]
macro_rules! dispatch {
    ($isa:expr, |$simd:pat_param| $body:expr, else $fallback:expr) => {
        match $isa {
            $crate::plumbing::Isa::Portable(_) => $fallback,
            #[cfg(target_arch = "x86_64")]
            $crate::plumbing::Isa::Avx2(token) => $crate::dispatch!(@avx2 token, $simd, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::plumbing::Isa::Avx512(token) => $crate::dispatch!(@avx512 token, $simd, $body),
        }
    };
    ($isa:expr, |$simd:pat_param| $body:expr) => {
        match $isa {
            $crate::plumbing::Isa::Portable(token) => $crate::dispatch!(@portable token, $simd, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::plumbing::Isa::Avx2(token) => $crate::dispatch!(@avx2 token, $simd, $body),
            #[cfg(target_arch = "x86_64")]
            $crate::plumbing::Isa::Avx512(token) => $crate::dispatch!(@avx512 token, $simd, $body),
        }
    };
    (@portable $token:ident, $simd:pat_param, $body:expr) => {
        // As at the other levels, `return` leaves only the body.
        $crate::plumbing::once(
            #[inline(always)]
            || {
                let $simd = $token;
                $body
            },
        )()
    };
    (@avx2 $token:ident, $simd:pat_param, $body:expr) => {
        $crate::dispatch!(@enter avx2, Avx2, "avx2,fma,bmi1,bmi2", $token, $simd, $body)
    };
    (@avx512 $token:ident, $simd:pat_param, $body:expr) => {
        $crate::dispatch!(
            @enter avx512, Avx512, "avx512f,avx512bw,avx512dq,avx512vl,avx2,fma,bmi1,bmi2",
            $token, $simd, $body
        )
    };
    (@ifma $token:ident, $simd:pat_param, $body:expr) => {
        $crate::dispatch!(
            @enter ifma, Ifma,
            "avx512f,avx512bw,avx512dq,avx512vl,avx512ifma,avx512vnni,avx2,fma,bmi1,bmi2",
            $token, $simd, $body
        )
    };
    (@enter $name:ident, $proof:ident, $features:literal, $token:ident, $simd:pat_param, $body:expr) => {{
        // Declared here, the function bears the name of the kernel in a profile.
        #[target_feature(enable = $features)]
        fn $name<R>(_: $crate::plumbing::$proof, kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
        let kernel = $crate::plumbing::once(
            #[inline(always)]
            || {
                let $simd = $token;
                $body
            },
        );
        // SAFETY: the token proves these features.
        unsafe { $name($token, kernel) }
    }};
}

/// Vectors of doubles.
///
/// Loads and stores touch the first `WIDTH` entries of their slice, or all of a shorter one; missing
/// lanes load as zero.
pub trait Lanes: Copy + Send + Sync + 'static {
    /// A vector of `WIDTH` doubles.
    type Float: bytemuck::Pod + Send + Sync;
    /// The number of lanes: 4 or 8.
    const WIDTH: usize;

    /// The same value in every lane.
    fn splat(self, value: f64) -> Self::Float;
    /// a + b.
    fn add(self, a: Self::Float, b: Self::Float) -> Self::Float;
    /// a − b.
    fn sub(self, a: Self::Float, b: Self::Float) -> Self::Float;
    /// a·b.
    fn mul(self, a: Self::Float, b: Self::Float) -> Self::Float;
    /// a·b + c, fused if the target can.
    fn mul_add(self, a: Self::Float, b: Self::Float, c: Self::Float) -> Self::Float;
    /// a·b − c, fused if the target can.
    fn mul_sub(self, a: Self::Float, b: Self::Float, c: Self::Float) -> Self::Float;
    /// c − a·b, fused if the target can.
    fn neg_mul_add(self, a: Self::Float, b: Self::Float, c: Self::Float) -> Self::Float;
    /// a·b − q·p exactly, for integers below 2^53 with |a·b| < 2^102 and a result below 2^52.
    #[inline(always)]
    fn residual(
        self,
        a: Self::Float,
        b: Self::Float,
        q: Self::Float,
        p: Self::Float,
    ) -> Self::Float {
        let high = self.mul(a, b);
        self.add(self.neg_mul_add(q, p, high), self.mul_sub(a, b, high))
    }
    /// a + step in the lanes where a < bound, and a in the others.
    fn add_if_below(self, a: Self::Float, bound: Self::Float, step: Self::Float) -> Self::Float;
    /// Transposes the square matrix in the first `WIDTH` vectors.
    fn transpose(self, rows: &mut [Self::Float; 8]);
    /// Loads doubles.
    fn load(self, from: &[f64]) -> Self::Float;
    /// Stores doubles.
    fn store(self, to: &mut [f64], value: Self::Float);
    /// Loads integers below 2^31.
    fn load_u32(self, from: &[u32]) -> Self::Float;
    /// Stores integers in `0..2^31`.
    fn store_u32(self, to: &mut [u32], value: Self::Float);
    /// Loads the low and the high halves of 64-bit integers.
    fn load_u64(self, from: &[u64]) -> [Self::Float; 2];
    /// Stores integers in `0..2^51`.
    fn store_u64(self, to: &mut [u64], value: Self::Float);
    /// Stores Σ integer·weight mod p, or adds it modulo p. The integers have size below 2^51, p is
    /// below 2^63, and the sum, taken modulo 2^64, has size below p.
    #[inline(always)]
    fn store_residue(self, to: &mut [u64], terms: &[(Self::Float, u64)], p: u64, add: bool) {
        let mut sums = [0u64; 8];
        for &(integers, weight) in terms {
            let mut lanes = [0.0; 8];
            self.store(&mut lanes, integers);
            for (sum, &integer) in sums.iter_mut().zip(&lanes[..Self::WIDTH]) {
                *sum = sum.wrapping_add(portable::to_word(integer).wrapping_mul(weight));
            }
        }
        for (to, &sum) in to.iter_mut().zip(&sums[..Self::WIDTH]) {
            let value = sum.min(sum.wrapping_add(p)).wrapping_add(if add { *to } else { 0 });
            *to = value.min(value.wrapping_sub(p));
        }
    }
}

/// Vectors of `2·WIDTH` 32-bit or `WIDTH` 64-bit integers. Arithmetic wraps.
#[cfg(target_arch = "x86_64")]
#[allow(missing_docs, reason = "a method without a note does what its name says, lane by lane")]
pub trait IntLanes: Lanes {
    type Int: bytemuck::Pod;

    fn splat32(self, value: u32) -> Self::Int;
    fn splat64(self, value: u64) -> Self::Int;
    fn load32(self, from: &[u32]) -> Self::Int;
    fn store32(self, to: &mut [u32], value: Self::Int);
    fn load64(self, from: &[u64]) -> Self::Int;
    fn store64(self, to: &mut [u64], value: Self::Int);
    fn add32(self, a: Self::Int, b: Self::Int) -> Self::Int;
    fn sub32(self, a: Self::Int, b: Self::Int) -> Self::Int;
    fn min32(self, a: Self::Int, b: Self::Int) -> Self::Int;
    fn add64(self, a: Self::Int, b: Self::Int) -> Self::Int;
    fn sub64(self, a: Self::Int, b: Self::Int) -> Self::Int;
    /// The low words of the products of 64-bit lanes.
    fn mul_low64(self, a: Self::Int, b: Self::Int) -> Self::Int;
    /// a − b, plus p where that is negative, in unsigned 64-bit lanes.
    fn sub_mod64(self, a: Self::Int, b: Self::Int, p: Self::Int) -> Self::Int;
    fn and(self, a: Self::Int, b: Self::Int) -> Self::Int;
    fn mul_low32(self, a: Self::Int, b: Self::Int) -> Self::Int;
    /// The low halves of `even` and `odd`, interleaved as 32-bit lanes.
    fn merge_low(self, even: Self::Int, odd: Self::Int) -> Self::Int;
    /// The full products of the low halves of the 64-bit lanes.
    fn mul_halves(self, a: Self::Int, b: Self::Int) -> Self::Int;
    /// In each 32-bit lane, the dot product of two pairs of signed 16-bit integers.
    fn dot16(self, a: Self::Int, b: Self::Int) -> Self::Int;
    /// The low half of each 64-bit lane.
    fn low(self, a: Self::Int) -> Self::Int;
    /// The high half of each 64-bit lane, moved down.
    fn high(self, a: Self::Int) -> Self::Int;
    /// The high halves of `even` and `odd`, interleaved as 32-bit lanes.
    fn merge_high(self, even: Self::Int, odd: Self::Int) -> Self::Int;
}

/// Defines methods that are each one expression of register-only intrinsics.
#[cfg(target_arch = "x86_64")]
macro_rules! register_ops {
    ($($name:ident($($arg:ident: $type:ty),*) -> $out:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($arg: $type),*) -> $out {
            // SAFETY: the token proves the instruction set, and no memory is touched.
            unsafe { $body }
        }
    )*};
}
#[cfg(target_arch = "x86_64")]
use register_ops;
