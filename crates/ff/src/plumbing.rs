//! What SIMD kernels, constructors and tests in the higher crates of this workspace need from this one.
//!
//! **Outside the compatibility promise:** anything here may change in any release.

pub use crate::field::sealed::{Modulus, Words, WordsMut};
pub use crate::kernel::aligned::{Aligned, prepare_heap, share_heaps};
pub use crate::kernel::heap::GuardedHeap;
pub use crate::kernel::matrix::transpose;
#[cfg(target_arch = "x86_64")]
pub use crate::kernel::narrow_lanes::Narrow;
pub use crate::kernel::wide::Sum as WideSum;
pub use crate::matrix::Shape;
pub use crate::montgomery::{Mont32, Mont64};
#[cfg(target_arch = "x86_64")]
pub use crate::simd::{Avx2, Avx512, IntLanes};
pub use crate::simd::{Isa, Lanes};

use crate::{DisplayElem, Field};

/// The Montgomery constants of a field.
#[inline]
pub fn modulus<F: Field>(field: &F) -> Modulus {
    field.raw_modulus(crate::field::sealed::Token)
}

/// The instruction set that a field's kernels use.
#[inline]
pub fn isa<F: Field>(field: &F) -> Isa {
    field.raw_isa(crate::field::sealed::Token)
}

/// Elements as Montgomery words.
#[inline]
pub fn words<F: Field>(elems: &[F::Elem]) -> Words<'_> {
    F::raw_words(elems, crate::field::sealed::Token)
}

/// Elements as Montgomery words. What is written must be below the modulus.
#[inline]
pub fn words_mut<F: Field>(elems: &mut [F::Elem]) -> WordsMut<'_> {
    F::raw_words_mut(elems, crate::field::sealed::Token)
}

/// The integer that is shown.
#[inline]
pub fn shown(elem: DisplayElem) -> i64 {
    elem.0
}

/// Makes a closure `FnOnce` and nothing more. A call of any other goes through a shim, which would
/// be compiled without the instruction set of its caller.
#[inline(always)]
pub fn once<R, K: FnOnce() -> R>(kernel: K) -> K {
    kernel
}

pub use crate::matrix::tuning::SHORT_PRIME;
#[cfg(target_arch = "x86_64")]
pub use crate::{
    kernel::short_lanes::{ShortLanes, Shorts},
    simd::Ifma,
};
