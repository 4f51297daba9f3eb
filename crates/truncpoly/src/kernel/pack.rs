//! From field elements to the input of a transform.

use ff::plumbing::{Lanes, Words};
use ff::{dispatch, for_lanes};

use super::arithmetic::Float;
#[cfg(target_arch = "x86_64")]
use super::plan::Engine;
use super::plan::Plan;
use super::tables::FLOAT_LIMIT;
use crate::grid::Layout;

/// The polynomial that has row i of `words` at position i·`slot`, and zeros elsewhere.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) words: Words<'a>,
    pub(super) layout: Layout,
    pub(super) slot: usize,
}

impl Source<'_> {
    /// Writes the cells from number `start` on to `block`, for one part of a spectrum.
    pub(super) fn fill(&self, plan: &Plan<'_>, part: usize, block: &mut [f64], start: usize) {
        let (isa, p, prime) = (plan.tables.isa, plan.tables.p.value, plan.prime(part));
        match plan.engine {
            #[cfg(target_arch = "x86_64")]
            Engine::Narrow => dispatch!(isa, |simd| {
                self.rows(x86::Copied(simd), bytemuck::cast_slice_mut(block), 2 * start)
            }, else unreachable!("32-bit lanes need a vector level")),
            #[cfg(target_arch = "x86_64")]
            Engine::Fused(_) => {
                let token = isa.ifma().expect("the engine was chosen for this processor");
                dispatch!(@ifma token, ifma, {
                    self.rows(x86::Unsigned { ifma, prime, p }, bytemuck::cast_slice_mut(block), start)
                })
            }
            _ => dispatch!(isa, |simd| self.rows(
                Signed { ring: Float::new(simd, prime), p },
                block,
                start
            )),
        }
    }

    /// Stores are whole vectors where the block has room: lanes past the end of a row are zero, and a
    /// later row overwrites what reaches into it.
    #[inline(always)]
    fn rows<E: Encoder>(&self, encoder: E, block: &mut [E::Point], start: usize) {
        let (Source { words, layout, slot }, end) = (*self, start + block.len());
        let (mut row, mut filled) = (if start < slot { 0 } else { start / slot }, 0);
        // Unlike a constant, this zero keeps the compiler from calling `memset` for a few vectors.
        let zero = std::hint::black_box(encoder.zero());
        loop {
            let more = row < layout.rows && row * slot < end;
            let from = if more { start.max(row * slot) } else { end };
            while filled < from - start {
                put(encoder, &mut block[filled..], zero);
                filled += E::LANES;
            }
            if !more {
                return;
            }
            let len = end.min(row * slot + layout.width).saturating_sub(from);
            if len > 0 {
                let (first, out) =
                    (layout.start(row) + from - row * slot, &mut block[from - start..]);
                match words {
                    Words::Narrow(words) => {
                        let words = &words[first..][..len];
                        for_lanes!(len, E::LANES, |at| put(
                            encoder,
                            &mut out[at().start..],
                            encoder.narrow(&words[at()])
                        ));
                    }
                    Words::Wide(words) => {
                        let words = &words[first..][..len];
                        for_lanes!(len, E::LANES, |at| put(
                            encoder,
                            &mut out[at().start..],
                            encoder.wide(&words[at()])
                        ));
                    }
                }
                filled = from - start + len.next_multiple_of(E::LANES);
            }
            row += 1;
        }
    }
}

/// A store whose length is a constant, unless `out` is short.
#[inline(always)]
fn put<E: Encoder>(encoder: E, out: &mut [E::Point], value: E::Vector) {
    match out.get_mut(..E::LANES) {
        Some(whole) => encoder.store(whole, value),
        None => encoder.store(out, value),
    }
}

/// Turns up to `LANES` words into points. Missing ones become zero.
trait Encoder: Copy {
    type Point;
    type Vector: Copy;
    const LANES: usize;

    fn zero(self) -> Self::Vector;
    fn narrow(self, words: &[u32]) -> Self::Vector;
    fn wide(self, words: &[u64]) -> Self::Vector;
    fn store(self, out: &mut [Self::Point], value: Self::Vector);
}

/// Doubles of size at most about p/2 or q/2.
#[derive(Clone, Copy)]
struct Signed<S: Lanes> {
    ring: Float<S>,
    p: u64,
}

impl<S: Lanes> Signed<S> {
    #[inline(always)]
    fn center(self, value: S::Float) -> S::Float {
        let (s, p) = (self.ring.simd, self.p as f64);
        s.add_if_below(s.sub(value, s.splat(p)), s.splat(-((self.p / 2) as f64)), s.splat(p))
    }
}

impl<S: Lanes> Encoder for Signed<S> {
    type Point = f64;
    type Vector = S::Float;
    const LANES: usize = S::WIDTH;

    operations! {
        zero(self) -> S::Float = self.ring.simd.splat(0.0);
        narrow(self, words: &[u32]) -> S::Float = self.center(self.ring.simd.load_u32(words));
        store(self, out: &mut [f64], value: S::Float) -> () = self.ring.simd.store(out, value);
    }

    #[inline(always)]
    fn wide(self, words: &[u64]) -> S::Float {
        let s = self.ring.simd;
        let ([low, high], radix) = (s.load_u64(words), s.splat(4_294_967_296.0));
        match self.p {
            ..FLOAT_LIMIT => self.center(s.mul_add(high, radix, low)),
            _ => s.add(self.ring.mul(high, radix), low),
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::__m512i;

    use ff::plumbing::{Ifma, IntLanes};

    use super::{Encoder, FLOAT_LIMIT};
    use crate::kernel::arithmetic::Fused;
    use crate::kernel::tables::Prime;

    /// The words as they are.
    #[derive(Clone, Copy)]
    pub(super) struct Copied<S>(pub(super) S);

    impl<S: IntLanes> Encoder for Copied<S> {
        type Point = u32;
        type Vector = S::Int;
        const LANES: usize = 2 * S::WIDTH;

        operations! {
            zero(self) -> S::Int = self.0.splat32(0);
            narrow(self, words: &[u32]) -> S::Int = self.0.load32(words);
            wide(self, _words: &[u64]) -> S::Int = unreachable!("the narrow engine takes narrow words");
            store(self, out: &mut [u32], value: S::Int) -> () = self.0.store32(out, value);
        }
    }

    /// Values below 2q that stand for the same integers as those of `Signed`.
    #[derive(Clone, Copy)]
    pub(super) struct Unsigned<'a> {
        pub(super) ifma: Ifma,
        pub(super) prime: &'a Prime,
        pub(super) p: u64,
    }

    impl Unsigned<'_> {
        /// For p < 2^49, where p/2 is below 2q.
        #[inline(always)]
        fn center(self, value: __m512i) -> __m512i {
            let (s, step) = (self.ifma.lanes(), (2 * self.prime.value).wrapping_sub(self.p));
            self.ifma.add_if_above(value, s.splat64(self.p / 2), s.splat64(step))
        }
    }

    impl Encoder for Unsigned<'_> {
        type Point = u64;
        type Vector = __m512i;
        const LANES: usize = 8;

        operations! {
            zero(self) -> __m512i = self.ifma.lanes().splat64(0);
            narrow(self, words: &[u32]) -> __m512i = self.center(self.ifma.load_u32(words));
            store(self, out: &mut [u64], value: __m512i) -> () = self.ifma.lanes().store64(out, value);
        }

        #[inline(always)]
        fn wide(self, words: &[u64]) -> __m512i {
            let words = self.ifma.lanes().load64(words);
            match self.p {
                ..FLOAT_LIMIT => self.center(words),
                _ => Fused::new(self.ifma, self.prime).reduce_word(words, self.prime.quotient),
            }
        }
    }
}
