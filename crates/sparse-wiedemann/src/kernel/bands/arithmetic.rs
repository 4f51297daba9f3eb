//! What the loop over the bands does with a tile of vectors, for each kind of field and lane.

#[cfg(target_arch = "x86_64")]
use ff::plumbing::{IntLanes, Mont32, Narrow};

use super::Kind;
#[cfg(target_arch = "x86_64")]
use crate::kernel::lanes::{Kernel, Sum};
use crate::kernel::scalar::Accumulate;

/// Vectors of up to `LANES` words.
pub(super) trait Arithmetic: Copy {
    type Word: Copy;
    type Vector: Copy;
    /// An unreduced sum of products.
    type Sum: Copy;
    const LANES: usize;
    /// The kind of bands that this is for.
    const KIND: Kind;

    fn load(self, from: &[Self::Word]) -> Self::Vector;
    fn store(self, to: &mut [Self::Word], vector: Self::Vector);

    /// A zero, from which `minus` vectors may be subtracted.
    fn start(self, minus: usize) -> Self::Vector;
    fn add(self, sum: Self::Vector, x: Self::Vector) -> Self::Vector;
    fn sub(self, sum: Self::Vector, x: Self::Vector) -> Self::Vector;

    fn zero(self) -> Self::Sum;
    /// How many products may be added between folds.
    fn run(self) -> usize;
    fn add_product(self, sum: Self::Sum, value: Self::Word, x: Self::Vector) -> Self::Sum;
    /// Ends a run in a sum of `count` products.
    fn fold(self, sum: Self::Sum, count: usize) -> Self::Sum;
    /// Reduces a folded sum.
    fn finish(self, sum: Self::Sum) -> Self::Vector;

    /// The reduced product of a signed sum and a value.
    #[inline(always)]
    fn scale(self, x: Self::Vector, value: Self::Word) -> Self::Vector {
        self.finish(self.add_product(self.zero(), value, x))
    }
}

/// Primes below 2^31 on 32-bit lanes. `FAST` means for signs that a sum needs no reduction on the way,
/// and for values that the prime is tiny.
///
/// An unreduced signed sum is below 2^32, so its product with a value is below p·2^32.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy)]
pub(super) struct Lanes<S: IntLanes, const SIGNS: bool, const FAST: bool> {
    kernel: Kernel<S>,
    narrow: Narrow<S>,
    p: u32,
}

#[cfg(target_arch = "x86_64")]
impl<S: IntLanes, const SIGNS: bool, const FAST: bool> Lanes<S, SIGNS, FAST> {
    #[inline(always)]
    pub(super) fn new(kernel: Kernel<S>, m: Mont32) -> Self {
        Self { kernel, narrow: Narrow::new(kernel.simd, m), p: m.p }
    }
}

#[cfg(target_arch = "x86_64")]
impl<S: IntLanes, const SIGNS: bool, const FAST: bool> Arithmetic for Lanes<S, SIGNS, FAST> {
    type Word = u32;
    type Vector = S::Int;
    type Sum = Sum<S>;
    const LANES: usize = Kernel::<S>::LANES;
    const KIND: Kind = if SIGNS { Kind::Signs } else { Kind::Values };

    #[inline(always)]
    fn load(self, from: &[u32]) -> S::Int {
        self.kernel.simd.load32(from)
    }

    #[inline(always)]
    fn store(self, to: &mut [u32], vector: S::Int) {
        self.kernel.simd.store32(to, vector);
    }

    #[inline(always)]
    fn start(self, minus: usize) -> S::Int {
        self.kernel.simd.splat32(if FAST { minus as u32 * self.p } else { 0 })
    }

    #[inline(always)]
    fn add(self, sum: S::Int, x: S::Int) -> S::Int {
        if FAST { self.kernel.simd.add32(sum, x) } else { self.narrow.add(sum, x) }
    }

    #[inline(always)]
    fn sub(self, sum: S::Int, x: S::Int) -> S::Int {
        if FAST { self.kernel.simd.sub32(sum, x) } else { self.narrow.sub(sum, x) }
    }

    #[inline(always)]
    fn zero(self) -> Sum<S> {
        self.kernel.zero()
    }

    #[inline(always)]
    fn run(self) -> usize {
        self.kernel.run
    }

    #[inline(always)]
    fn add_product(self, mut sum: Sum<S>, value: u32, x: S::Int) -> Sum<S> {
        self.kernel.add_product(FAST && !SIGNS, &mut sum, [self.kernel.simd.splat32(value); 2], x);
        sum
    }

    #[inline(always)]
    fn fold(self, mut sum: Sum<S>, count: usize) -> Sum<S> {
        self.kernel.fold(FAST, &mut sum, count);
        sum
    }

    #[inline(always)]
    fn finish(self, sum: Sum<S>) -> S::Int {
        self.kernel.reduce(sum)
    }
}

#[inline(always)]
fn load<W: Copy + Default, const N: usize>(from: &[W]) -> [W; N] {
    match from.first_chunk() {
        Some(&whole) => whole,
        None => std::array::from_fn(|lane| from.get(lane).copied().unwrap_or_default()),
    }
}

#[inline(always)]
fn store<W: Copy, const N: usize>(to: &mut [W], vector: [W; N]) {
    match to.first_chunk_mut() {
        Some(whole) => *whole = vector,
        None => to.iter_mut().zip(vector).for_each(|(to, word)| *to = word),
    }
}

/// Any prime, on arrays that the compiler may vectorise.
#[derive(Clone, Copy)]
pub(super) struct Scalar<M, const N: usize, const SIGNS: bool>(pub(super) M);

impl<M: Accumulate<Word: Default>, const N: usize, const SIGNS: bool> Arithmetic
    for Scalar<M, N, SIGNS>
{
    type Word = M::Word;
    type Vector = [M::Word; N];
    type Sum = [M::Sum; N];
    const LANES: usize = N;
    const KIND: Kind = if SIGNS { Kind::Signs } else { Kind::Values };

    #[inline(always)]
    fn load(self, from: &[M::Word]) -> Self::Vector {
        load(from)
    }

    #[inline(always)]
    fn store(self, to: &mut [M::Word], vector: Self::Vector) {
        store(to, vector);
    }

    #[inline(always)]
    fn start(self, _: usize) -> Self::Vector {
        [M::Word::default(); N]
    }

    #[inline(always)]
    fn add(self, mut sum: Self::Vector, x: Self::Vector) -> Self::Vector {
        (0..N).for_each(|lane| sum[lane] = self.0.add_words(sum[lane], x[lane]));
        sum
    }

    #[inline(always)]
    fn sub(self, mut sum: Self::Vector, x: Self::Vector) -> Self::Vector {
        (0..N).for_each(|lane| sum[lane] = self.0.sub_words(sum[lane], x[lane]));
        sum
    }

    #[inline(always)]
    fn zero(self) -> Self::Sum {
        [M::Sum::default(); N]
    }

    #[inline(always)]
    fn run(self) -> usize {
        self.0.run()
    }

    #[inline(always)]
    fn add_product(self, mut sum: Self::Sum, value: M::Word, x: Self::Vector) -> Self::Sum {
        (0..N).for_each(|lane| M::add_product(&mut sum[lane], value, x[lane]));
        sum
    }

    #[inline(always)]
    fn fold(self, mut sum: Self::Sum, _: usize) -> Self::Sum {
        (0..N).for_each(|lane| sum[lane] = self.0.fold_sum(sum[lane]));
        sum
    }

    #[inline(always)]
    fn finish(self, sum: Self::Sum) -> Self::Vector {
        let mut vector = self.start(0);
        (0..N).for_each(|lane| vector[lane] = self.0.finish(sum[lane]));
        vector
    }
}

/// F_2, with 64 vectors in a word. Every value is 1.
#[derive(Clone, Copy)]
pub(super) struct Bits<const N: usize>;

impl<const N: usize> Arithmetic for Bits<N> {
    type Word = u64;
    type Vector = [u64; N];
    type Sum = [u64; N];
    const LANES: usize = N;
    const KIND: Kind = Kind::Ones;

    #[inline(always)]
    fn load(self, from: &[u64]) -> [u64; N] {
        load(from)
    }

    #[inline(always)]
    fn store(self, to: &mut [u64], vector: [u64; N]) {
        store(to, vector);
    }

    #[inline(always)]
    fn start(self, _: usize) -> [u64; N] {
        [0; N]
    }

    #[inline(always)]
    fn add(self, mut sum: [u64; N], x: [u64; N]) -> [u64; N] {
        (0..N).for_each(|lane| sum[lane] ^= x[lane]);
        sum
    }

    #[inline(always)]
    fn sub(self, sum: [u64; N], x: [u64; N]) -> [u64; N] {
        self.add(sum, x)
    }

    fn zero(self) -> [u64; N] {
        [0; N]
    }

    fn run(self) -> usize {
        1 << 30
    }

    fn add_product(self, sum: [u64; N], _: u64, x: [u64; N]) -> [u64; N] {
        self.add(sum, x)
    }

    fn fold(self, sum: [u64; N], _: usize) -> [u64; N] {
        sum
    }

    fn finish(self, sum: [u64; N]) -> [u64; N] {
        sum
    }
}
