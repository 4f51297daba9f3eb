//! Numbers, elements and polynomial matrices as bytes; `docs/long-runs.md` has the layout.

use ff::Field;
use ff::plumbing::{Words, WordsMut, shown, words, words_mut};
use polymatrix::PolyMatrix;
use xxhash_rust::xxh3::xxh3_128;

use crate::kernel::Vectors;

/// An XXH3 hash of 128 bits.
pub(crate) type Digest = u128;

/// How elements are written.
#[derive(Clone, Copy)]
pub(crate) enum Coding<F> {
    /// As residues, which any release can read.
    Residues(F),
    /// As they lie in memory: for bits, and for other processes of the same build.
    Words,
}

impl<F: Field> Coding<F> {
    /// The bytes of an element.
    fn size(self) -> usize {
        match self {
            Self::Residues(field) if field.characteristic() >> 32 == 0 => 4,
            Self::Residues(_) => 8,
            Self::Words => size_of::<F::Elem>(),
        }
    }
}

/// The hash of elements as they lie in memory.
pub(crate) fn digest_of_words<F: Field>(elems: &[F::Elem]) -> Digest {
    match words::<F>(elems) {
        Words::Narrow(words) => xxh3_128(bytemuck::cast_slice(words)),
        Words::Wide(words) => xxh3_128(bytemuck::cast_slice(words)),
    }
}

#[derive(Default)]
pub(crate) struct Writer(pub(crate) Vec<u8>);

impl Writer {
    /// The bytes that `write` gives.
    pub(crate) fn collect(write: impl FnOnce(&mut Self) -> &mut Self) -> Vec<u8> {
        std::mem::take(&mut write(&mut Self::default()).0)
    }

    /// Their hash.
    pub(crate) fn hash(write: impl FnOnce(&mut Self) -> &mut Self) -> Digest {
        xxh3_128(&Self::collect(write))
    }

    /// Bytes whose number the reader knows.
    pub(crate) fn fixed(&mut self, bytes: &[u8]) -> &mut Self {
        self.0.extend_from_slice(bytes);
        self
    }

    pub(crate) fn word(&mut self, word: u64) -> &mut Self {
        self.fixed(&word.to_le_bytes())
    }

    pub(crate) fn size(&mut self, size: usize) -> &mut Self {
        self.word(size as u64)
    }

    pub(crate) fn digest(&mut self, digest: Digest) -> &mut Self {
        self.fixed(&digest.to_le_bytes())
    }

    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        self.size(bytes.len()).fixed(bytes)
    }

    pub(crate) fn words(&mut self, words: &[u64]) -> &mut Self {
        words.iter().fold(self.size(8 * words.len()), |this, &word| this.word(word))
    }

    pub(crate) fn sizes(&mut self, sizes: &[usize]) -> &mut Self {
        sizes.iter().fold(self.size(8 * sizes.len()), |this, &size| this.size(size))
    }

    pub(crate) fn elems<F: Field>(&mut self, coding: Coding<F>, elems: &[F::Elem]) -> &mut Self {
        fn fill<T: Copy, const N: usize>(to: &mut [u8], from: &[T], bytes: impl Fn(T) -> [u8; N]) {
            to.as_chunks_mut().0.iter_mut().zip(from).for_each(|(to, &item)| *to = bytes(item));
        }
        let len = elems.len() * coding.size();
        let start = self.size(len).0.len();
        self.0.resize(start + len, 0);
        let to = &mut self.0[start..];
        match (coding, words::<F>(elems)) {
            (Coding::Words, Words::Narrow(words)) => fill(to, words, u32::to_le_bytes),
            (Coding::Words, Words::Wide(words)) => fill(to, words, u64::to_le_bytes),
            (Coding::Residues(field), _) => {
                let residue = |elem| match shown(field.display(elem)) {
                    value @ ..0 => field.characteristic().wrapping_add_signed(value),
                    value => value as u64,
                };
                match coding.size() {
                    4 => fill(to, elems, |elem| (residue(elem) as u32).to_le_bytes()),
                    _ => fill(to, elems, |elem| residue(elem).to_le_bytes()),
                }
            }
        }
        self
    }

    pub(crate) fn matrix<F: Field>(
        &mut self,
        coding: Coding<F>,
        matrix: &PolyMatrix<F>,
    ) -> &mut Self {
        let lens: Vec<_> = matrix.entries().map(<[_]>::len).collect();
        let coeffs = matrix.entries().collect::<Vec<_>>().concat();
        self.size(matrix.rows()).size(matrix.cols()).sizes(&lens).elems(coding, &coeffs)
    }
}

/// A polynomial matrix as it was read.
pub(crate) struct Entries<F: Field> {
    pub(crate) shape: [usize; 2],
    /// Where each entry starts, and then where all end.
    starts: Vec<usize>,
    coeffs: Vectors<F>,
}

impl<F: Field> Entries<F> {
    pub(crate) fn entry(&self, row: usize, col: usize) -> &[F::Elem] {
        let at = row * self.shape[1] + col;
        &self.coeffs[self.starts[at]..self.starts[at + 1]]
    }
}

/// Each method gives `None` if the bytes are not what a [`Writer`] makes.
pub(crate) struct Reader<'a>(pub(crate) &'a [u8]);

impl<'a> Reader<'a> {
    pub(crate) fn fixed<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    pub(crate) fn word(&mut self) -> Option<u64> {
        self.fixed().map(u64::from_le_bytes)
    }

    pub(crate) fn size(&mut self) -> Option<usize> {
        self.word()?.try_into().ok()
    }

    pub(crate) fn digest(&mut self) -> Option<Digest> {
        self.fixed().map(Digest::from_le_bytes)
    }

    pub(crate) fn bytes(&mut self) -> Option<&'a [u8]> {
        let len = self.size()?;
        self.0.split_off(..len)
    }

    pub(crate) fn words(&mut self) -> Option<Vec<u64>> {
        let (words, []) = self.bytes()?.as_chunks() else { return None };
        Some(words.iter().map(|&word| u64::from_le_bytes(word)).collect())
    }

    pub(crate) fn sizes(&mut self) -> Option<Vec<usize>> {
        self.words()?.into_iter().map(|word| word.try_into().ok()).collect()
    }

    pub(crate) fn elems<F: Field>(&mut self, coding: Coding<F>) -> Option<Vectors<F>> {
        fn fill<T, const N: usize>(to: &mut [T], from: &[u8], item: impl Fn([u8; N]) -> T) {
            to.iter_mut().zip(from.as_chunks().0).for_each(|(to, &bytes)| *to = item(bytes));
        }
        let from = self.bytes().filter(|bytes| bytes.len() % coding.size() == 0)?;
        let mut elems = Vectors::<F>::zeros(from.len() / coding.size());
        match coding {
            Coding::Words => match words_mut::<F>(&mut elems) {
                WordsMut::Narrow(words) => fill(words, from, u32::from_le_bytes),
                WordsMut::Wide(words) => fill(words, from, u64::from_le_bytes),
            },
            Coding::Residues(field) if coding.size() == 4 => {
                fill(&mut elems, from, |bytes| field.elem(u32::from_le_bytes(bytes)));
            }
            Coding::Residues(field) => {
                fill(&mut elems, from, |bytes| field.elem(u64::from_le_bytes(bytes)));
            }
        }
        Some(elems)
    }

    pub(crate) fn entries<F: Field>(&mut self, coding: Coding<F>) -> Option<Entries<F>> {
        let (shape, mut starts) = ([self.size()?, self.size()?], vec![0usize]);
        let lens =
            self.sizes().filter(|lens| Some(lens.len()) == shape[0].checked_mul(shape[1]))?;
        for len in lens {
            starts.push(starts.last()?.checked_add(len)?);
        }
        let coeffs = self.elems(coding).filter(|coeffs| Some(&coeffs.len()) == starts.last())?;
        Some(Entries { shape, starts, coeffs })
    }

    pub(crate) fn matrix<F: Field>(&mut self, coding: Coding<F>) -> Option<PolyMatrix<F>> {
        let read = self.entries(coding)?;
        PolyMatrix::from_fn(read.shape[0], read.shape[1], |i, j| read.entry(i, j)).ok()
    }
}
