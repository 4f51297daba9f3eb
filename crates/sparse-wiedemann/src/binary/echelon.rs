//! Gauss–Jordan elimination on bits, 64 columns at a time.

use ff::{Cancelled, Field, Monitor};

use crate::kernel::{BitKernel, as_bits_mut};
use crate::packed::Packed;

/// Rows are updated this many at a time, so that the lines next to a tile stay in the cache.
const BAND: usize = 1024;

/// Brings a matrix to its reduced row echelon form, and returns the pivot columns.
pub(crate) fn eliminate<F: Field>(
    matrix: &mut Packed<F>,
    monitor: &Monitor,
) -> Result<Vec<usize>, Cancelled> {
    let (kernel, rows, words) =
        (BitKernel::new(matrix.field), matrix.rows, matrix.cols.div_ceil(64));
    let (data, mut pivots) = (as_bits_mut::<F>(&mut matrix.data), Vec::new());
    for word in 0..words {
        monitor.report("dense elimination", words - (words - word).pow(2) / words, words)?;
        let (rank, start) = (pivots.len(), |row: usize| row * words + word);
        // Rows whose words are independent move up. They are the sources.
        let mut basis = WordBasis::default();
        for row in rank..rows {
            let place = rank + basis.len();
            if basis.insert(data[start(row)]) && row > place {
                let (top, bottom) = data.split_at_mut(row * words);
                top[place * words..][..words].swap_with_slice(&mut bottom[..words]);
            }
            if basis.len() == 64 {
                break;
            }
        }
        let (sources, len) = (rank..rank + basis.len(), words - word);
        let others = (0..sources.start).chain(sources.end..rows);
        let mut targets: Vec<_> =
            others.map(|row| (start(row), basis.mask(data[start(row)]))).collect();
        targets.retain(|target| target.1 != 0);
        let starts: Vec<_> = sources.map(start).collect();
        for band in targets.chunks(BAND) {
            kernel.add_combinations(data, band, (None, &starts), len);
        }
        // Last, source k gives way to the basis element with the k-th pivot.
        let own = bits(basis.pivots).zip(&starts).enumerate();
        let own: Vec<_> =
            own.map(|(k, (bit, &start))| (start, basis.masks[bit] ^ 1 << k)).collect();
        if !own.is_empty() {
            kernel.add_combinations(data, &own, (None, &starts), len);
        }
        pivots.extend(bits(basis.pivots).map(|bit| 64 * word + bit));
    }
    Ok(pivots)
}

/// The places of the ones in a word, rising.
fn bits(word: u64) -> impl Iterator<Item = usize> {
    let words = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
    words.take_while(|&word| word != 0).map(|word| word.trailing_zeros() as usize)
}

/// A reduced echelon basis of the words that were inserted, indexed by pivot.
struct WordBasis {
    pivots: u64,
    elements: [u64; 64],
    /// Which of the independent words add up to each element.
    masks: [u64; 64],
}

impl Default for WordBasis {
    fn default() -> Self {
        Self { pivots: 0, elements: [0; 64], masks: [0; 64] }
    }
}

impl WordBasis {
    fn len(&self) -> usize {
        self.pivots.count_ones() as usize
    }

    /// The independent words whose sum agrees with `word` at all pivots.
    fn mask(&self, word: u64) -> u64 {
        bits(word & self.pivots).fold(0, |mask, bit| mask ^ self.masks[bit])
    }

    /// Adds a word if it is independent, and says whether it is.
    fn insert(&mut self, word: u64) -> bool {
        let rest = bits(word & self.pivots).fold(word, |rest, bit| rest ^ self.elements[bit]);
        if rest == 0 {
            return false;
        }
        let (pivot, mask) = (rest.trailing_zeros() as usize, self.mask(word) | 1 << self.len());
        for bit in bits(self.pivots) {
            if self.elements[bit] >> pivot & 1 == 1 {
                self.elements[bit] ^= rest;
                self.masks[bit] ^= mask;
            }
        }
        (self.elements[pivot], self.masks[pivot]) = (rest, mask);
        self.pivots |= 1 << pivot;
        true
    }
}
