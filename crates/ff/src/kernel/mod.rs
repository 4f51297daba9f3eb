//! Vector kernels on Montgomery words. Callers have checked the lengths.

pub(crate) mod aligned;
pub(crate) mod heap;
pub(crate) mod matrix;
pub(crate) mod narrow;
#[cfg(target_arch = "x86_64")]
pub(crate) mod narrow_lanes;
#[cfg(target_arch = "x86_64")]
pub(crate) mod short_lanes;
pub(crate) mod wide;
#[cfg(target_arch = "x86_64")]
mod wide_lanes;
pub(crate) mod zeros;

use crate::{Elem32, Elem64};

/// An element type that is nothing but a word.
///
/// # Safety
/// `Self` must be a `repr(transparent)` wrapper of `Word`, valid for every bit pattern.
pub(crate) unsafe trait Transparent: Sized {
    type Word;
}

// SAFETY: `Elem32` is declared `repr(transparent)` over a `u32`.
unsafe impl Transparent for Elem32 {
    type Word = u32;
}

// SAFETY: `Elem64` is declared `repr(transparent)` over a `u64`.
unsafe impl Transparent for Elem64 {
    type Word = u64;
}

#[inline(always)]
pub(crate) fn as_words<E: Transparent>(elems: &[E]) -> &[E::Word] {
    // SAFETY: both types have the same layout, and the borrow carries over.
    unsafe { std::slice::from_raw_parts(elems.as_ptr().cast(), elems.len()) }
}

#[inline(always)]
pub(crate) fn as_words_mut<E: Transparent>(elems: &mut [E]) -> &mut [E::Word] {
    // SAFETY: both types have the same layout and valid values, and the borrow carries over.
    unsafe { std::slice::from_raw_parts_mut(elems.as_mut_ptr().cast(), elems.len()) }
}

/// y_i ← op(y_i, x_i), as a plain loop for the compiler to vectorise.
#[inline(always)]
fn update<W: Copy>(y: &mut [W], x: &[W], op: impl Fn(W, W) -> W) {
    y.iter_mut().zip(x).for_each(|(y, &x)| *y = op(*y, x));
}

/// Runs `body` on consecutive ranges of `width` indices, then on the shorter rest if there is one.
///
/// The body is expanded twice, so that in the main loop the length is a constant.
#[doc(hidden)]
#[macro_export]
macro_rules! for_lanes {
    ($len:expr, $width:expr, |$range:ident| $body:expr) => {{
        let (len, width): (usize, usize) = ($len, $width);
        let mut start = 0;
        while len - start >= width {
            let $range = || start..start + width;
            $body;
            start += width;
        }
        if start < len {
            let $range = || start..len;
            $body;
        }
    }};
}

/// Expands `body` for i = 0 … 7 below `count`, so that arrays stay in registers.
#[doc(hidden)]
#[macro_export]
macro_rules! each {
    ($i:ident < $count:expr, $body:expr) => {
        $crate::each!($i, $count, $body, 0 1 2 3 4 5 6 7)
    };
    ($i:ident, $count:expr, $body:expr, $($k:literal)*) => {{$({
        let $i: usize = $k;
        if $i < $count {
            $body;
        }
    })*}};
}
