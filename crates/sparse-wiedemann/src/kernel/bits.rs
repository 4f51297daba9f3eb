//! Kernels for F_2, on rows of bits. Bit j of a row is bit j mod 64 of its word j div 64.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::{
    __m256i, __m512i, _MM_HINT_T0, _mm_prefetch, _mm256_xor_si256, _mm512_xor_si512,
};

#[cfg(target_arch = "x86_64")]
use ff::plumbing::{Avx2, Avx512};
use ff::plumbing::{Words, WordsMut, isa, words, words_mut};
use ff::{Field, dispatch};

/// The bits that a slice of elements has room for. It must start and end on a whole word.
pub(crate) fn as_bits<F: Field>(elems: &[F::Elem]) -> &[u64] {
    match words::<F>(elems) {
        Words::Narrow([]) => &[],
        Words::Narrow(words) => bytemuck::cast_slice(words),
        Words::Wide(words) => words,
    }
}

/// The same, to write.
pub(crate) fn as_bits_mut<F: Field>(elems: &mut [F::Elem]) -> &mut [u64] {
    match words_mut::<F>(elems) {
        WordsMut::Narrow([]) => &mut [],
        WordsMut::Narrow(words) => bytemuck::cast_slice_mut(words),
        WordsMut::Wide(words) => words,
    }
}

/// The kernels, at the SIMD level of a field.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BitKernel(ff::plumbing::Isa);

/// The words that [`BitKernel::add_combinations`] takes at a time. Its tables then fill 16 KiB.
const TILE: usize = 8;

type Tile = [u64; TILE];

/// For each four sources, the sums of all their subsets.
#[repr(align(64))]
struct Tables([[Tile; 16]; 16]);

/// The sum of two tiles. Left to itself, the compiler would look up a table by slow gathers.
trait Xor: Copy {
    fn xor(self, a: Tile, b: Tile) -> Tile;
}

impl Xor for () {
    #[inline(always)]
    fn xor(self, mut a: Tile, b: Tile) -> Tile {
        xor(&mut a, &b);
        a
    }
}

#[cfg(target_arch = "x86_64")]
impl Xor for Avx2 {
    #[inline(always)]
    fn xor(self, a: Tile, b: Tile) -> Tile {
        let [a, b]: [[__m256i; 2]; 2] = bytemuck::cast([a, b]);
        // SAFETY: the token proves the instruction set, and no memory is touched.
        bytemuck::cast(unsafe { [_mm256_xor_si256(a[0], b[0]), _mm256_xor_si256(a[1], b[1])] })
    }
}

#[cfg(target_arch = "x86_64")]
impl Xor for Avx512 {
    #[inline(always)]
    fn xor(self, a: Tile, b: Tile) -> Tile {
        let [a, b]: [__m512i; 2] = bytemuck::cast([a, b]);
        // SAFETY: the token proves the instruction set, and no memory is touched.
        bytemuck::cast(unsafe { _mm512_xor_si512(a, b) })
    }
}

impl BitKernel {
    pub(crate) fn new<F: Field>(field: F) -> Self {
        Self(isa(&field))
    }

    /// `to` ← `to` + `from`·y^`shift`, for polynomials with a bit for each power and a shift below 64.
    /// Unless that is 0, `to` has one more word than `from`.
    pub(crate) fn add_shifted(self, to: &mut [u64], from: &[u64], shift: usize) {
        dispatch!(self.0, |_| {
            if shift == 0 {
                return xor(to, from);
            }
            let Some((&first, rest)) = from.split_first() else { return };
            to[0] ^= first << shift;
            for ((to, &high), &low) in to[1..].iter_mut().zip(rest).zip(from) {
                *to ^= high << shift | low >> (64 - shift);
            }
            to[from.len()] ^= from[rest.len()] >> (64 - shift);
        });
    }

    /// Adds to each target the sum of the rows of `source` that its mask selects, by the method of
    /// four Russians. A row is `len` words from its start, and there are at most 64 in `sources`.
    ///
    /// Without a `source` they are rows of `data`, as it was before the call.
    pub(crate) fn add_combinations(
        self,
        data: &mut [u64],
        targets: &[(usize, u64)],
        (source, sources): (Option<&[u64]>, &[usize]),
        len: usize,
    ) {
        dispatch!(
            self.0,
            |simd| add_combinations(simd, data, targets, (source, sources), len),
            else add_combinations((), data, targets, (source, sources), len)
        );
    }
}

#[inline(always)]
fn add_combinations(
    simd: impl Xor,
    data: &mut [u64],
    targets: &[(usize, u64)],
    (source, sources): (Option<&[u64]>, &[usize]),
    len: usize,
) {
    let tables = &mut Tables([[[0; TILE]; 16]; 16]);
    ff::for_lanes!(len, TILE, |at| {
        for (table, starts) in tables.0.iter_mut().zip(sources.chunks(4)) {
            let mut rows = [[0; TILE]; 4];
            for (row, &start) in rows.iter_mut().zip(starts) {
                *row = load(source.unwrap_or(data), start + at().start, at().len());
            }
            for subset in 1..16usize {
                table[subset] =
                    simd.xor(table[subset & (subset - 1)], rows[subset.trailing_zeros() as usize]);
            }
        }
        for &(start, mask) in targets {
            let mut sum = load(data, start + at().start, at().len());
            for (group, table) in tables.0.iter().enumerate() {
                sum = simd.xor(sum, table[(mask >> (4 * group)) as usize & 15]);
            }
            data[start + at().start..][..at().len()].copy_from_slice(&sum[..at().len()]);
        }
    });
}

/// `len` words and then zeros. Asks for a later tile, as there are too many rows for the processor
/// to follow.
#[inline(always)]
fn load(data: &[u64], start: usize, len: usize) -> Tile {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 processor has it.
    unsafe {
        _mm_prefetch::<_MM_HINT_T0>(data.as_ptr().wrapping_add(start + 2 * TILE).cast());
    }
    let words = &data[start..start + len];
    match words.first_chunk() {
        Some(&whole) => whole,
        None => std::array::from_fn(|k| words.get(k).copied().unwrap_or(0)),
    }
}

#[inline(always)]
fn xor(to: &mut [u64], from: &[u64]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to ^= from);
}
