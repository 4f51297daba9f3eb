//! The sparse kernels as plain loops, for either width of word.

use ff::plumbing::{Mont32, Mont64, WideSum as Sum};

use super::Operands;

/// Sums of products with delayed reduction.
pub(super) trait Accumulate: Copy {
    type Word: Copy;
    type Sum: Copy + Default;
    /// Whether the compiler can keep many sums in vector registers.
    const VECTORISES: bool;

    fn add_words(self, a: Self::Word, b: Self::Word) -> Self::Word;
    fn sub_words(self, a: Self::Word, b: Self::Word) -> Self::Word;
    /// How many products may be added between folds.
    fn run(self) -> usize;
    fn add_product(sum: &mut Self::Sum, a: Self::Word, b: Self::Word);
    fn fold_sum(self, sum: Self::Sum) -> Self::Sum;
    /// Reduces a folded sum.
    fn finish(self, sum: Self::Sum) -> Self::Word;
}

impl Accumulate for Mont32 {
    type Word = u32;
    type Sum = u64;
    const VECTORISES: bool = true;

    #[inline(always)]
    fn add_words(self, a: u32, b: u32) -> u32 {
        self.add(a, b)
    }

    #[inline(always)]
    fn sub_words(self, a: u32, b: u32) -> u32 {
        self.sub(a, b)
    }

    #[inline(always)]
    fn run(self) -> usize {
        self.run_length()
    }

    #[inline(always)]
    fn add_product(sum: &mut u64, a: u32, b: u32) {
        *sum = sum.wrapping_add(u64::from(a) * u64::from(b));
    }

    #[inline(always)]
    fn fold_sum(self, sum: u64) -> u64 {
        self.fold(sum)
    }

    #[inline(always)]
    fn finish(self, sum: u64) -> u32 {
        self.reduce(sum)
    }
}

impl Accumulate for Mont64 {
    type Word = u64;
    type Sum = Sum;
    const VECTORISES: bool = false;

    #[inline(always)]
    fn add_words(self, a: u64, b: u64) -> u64 {
        self.add(a, b)
    }

    #[inline(always)]
    fn sub_words(self, a: u64, b: u64) -> u64 {
        self.sub(a, b)
    }

    #[inline(always)]
    fn run(self) -> usize {
        1 << 30
    }

    #[inline(always)]
    fn add_product(sum: &mut Sum, a: u64, b: u64) {
        sum.add(0, u128::from(a) * u128::from(b));
    }

    #[inline(always)]
    fn fold_sum(self, sum: Sum) -> Sum {
        sum
    }

    #[inline(always)]
    fn finish(self, sum: Sum) -> u64 {
        sum.reduce(self)
    }
}

#[inline(always)]
pub(super) fn multiply<M: Accumulate>(m: M, out: &mut [M::Word], operands: Operands<'_, M::Word>) {
    let Operands { pattern, width, span, first_row, .. } = operands;
    let step = |left: usize| match left {
        8.. if M::VECTORISES => 8,
        2.. => 2,
        _ => 1,
    };
    // Where each piece of a row starts, its length, and the powers that reach it.
    let (mut pieces, mut at) = (Vec::new(), 0);
    while at < span {
        let len = step(span - at);
        pieces.push((at, len, pattern.reach(at + len, width)));
        at += len;
    }
    for (row, out) in (first_row..).zip(out.chunks_exact_mut(span)) {
        for &(at, len, powers) in &pieces {
            match len {
                1 => piece::<M, 1>(m, out, operands, row, at, powers),
                2 => piece::<M, 2>(m, out, operands, row, at, powers),
                _ => piece::<M, 8>(m, out, operands, row, at, powers),
            }
        }
    }
}

/// Writes the `N` positions of one row from `at` on.
#[inline(always)]
fn piece<M: Accumulate, const N: usize>(
    m: M,
    out: &mut [M::Word],
    Operands { pattern, values, source, width, .. }: Operands<'_, M::Word>,
    row: usize,
    at: usize,
    powers: usize,
) {
    let (mut terms, mut sums) = (pattern.terms(row, powers), [M::Sum::default(); N]);
    while !terms.is_empty() {
        let run = terms.start..terms.end.min(terms.start + m.run());
        terms.start = run.end;
        for (&index, &value) in pattern.indices[run.clone()].iter().zip(&values[run]) {
            let start = index as usize * width + at;
            // SAFETY: the piece ends within the span, which `source` holds from every index on.
            let words = unsafe { source.get_unchecked(start..start + N) };
            sums.iter_mut().zip(words).for_each(|(sum, &word)| M::add_product(sum, value, word));
        }
        sums.iter_mut().for_each(|sum| *sum = m.fold_sum(*sum));
    }
    out[at..at + N].iter_mut().zip(sums).for_each(|(out, sum)| *out = m.finish(sum));
}

pub(super) fn column_dots<M: Accumulate>(
    m: M,
    out: &mut [M::Word],
    a: &[M::Word],
    b: &[M::Word],
    stride: usize,
) {
    let (mut sums, run) = (vec![M::Sum::default(); out.len()], m.run());
    for (row, a) in a.chunks_exact(out.len()).enumerate() {
        for ((sum, &a), &b) in sums.iter_mut().zip(a).zip(&b[row * stride..][..a.len()]) {
            M::add_product(sum, a, b);
        }
        if row & (run - 1) == 0 {
            sums.iter_mut().for_each(|sum| *sum = m.fold_sum(*sum));
        }
    }
    out.iter_mut().zip(sums).for_each(|(out, sum)| *out = m.finish(m.fold_sum(sum)));
}
