//! Kernels for F_2, on rows of bits. Bit j of a row is bit j mod 64 of its word j div 64.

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

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Tile([u64; TILE]);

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
        let mut tables = [[Tile([0; TILE]); 16]; 16];
        dispatch!(self.0, |_| ff::for_lanes!(len, TILE, |at| {
            for (table, starts) in tables.iter_mut().zip(sources.chunks(4)) {
                for (bit, &start) in starts.iter().enumerate() {
                    let mut row = [0; TILE];
                    let words = &source.unwrap_or(data)[start + at().start..][..at().len()];
                    row[..words.len()].copy_from_slice(words);
                    for subset in 0..1 << bit {
                        let sum = std::array::from_fn(|k| table[subset & 15].0[k] ^ row[k]);
                        table[(subset + (1 << bit)) & 15] = Tile(sum);
                    }
                }
            }
            for &(start, mask) in targets {
                let mut sum = [0; TILE];
                for (group, table) in tables.iter().enumerate() {
                    xor(&mut sum, &table[(mask >> (4 * group)) as usize & 15].0);
                }
                xor(&mut data[start + at().start..][..at().len()], &sum);
            }
        }));
    }
}

#[inline(always)]
fn xor(to: &mut [u64], from: &[u64]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to ^= from);
}
