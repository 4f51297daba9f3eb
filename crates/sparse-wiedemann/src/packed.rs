//! Dense matrices over F_p, with a bit for each entry if p = 2.
//!
//! A packed row is still a slice of elements, which then only lend their room. So the code that moves
//! blocks through products serves both layouts, and counts a row in *words*.

use ff::{Field, MatrixMut, MatrixRef, MatrixRing, Sampler};

use crate::bytes::{Coding, Writer};
use crate::kernel::{BitKernel, Vectors, as_bits, as_bits_mut};
use crate::rows::Rows;

/// Whether matrices over this field are packed in bits.
pub(crate) fn is_binary<F: Field>(field: F) -> bool {
    field.characteristic() == 2
}

/// The words of a row with `cols` entries.
pub(crate) fn words<F: Field>(field: F, cols: usize) -> usize {
    if is_binary(field) { cols.div_ceil(64) * (8 / size_of::<F::Elem>()) } else { cols }
}

/// `to` ← `to` + `from`, for packed rows.
pub(crate) fn add<F: Field>(field: F, to: &mut [F::Elem], from: &[F::Elem]) {
    match is_binary(field) {
        true => BitKernel::new(field).add_shifted(as_bits_mut::<F>(to), as_bits::<F>(from), 0),
        false => field.add_assign(to, from),
    }
}

/// A matrix in packed rows. Bits past the last column are zero.
#[derive(Clone)]
pub(crate) struct Packed<F: Field> {
    pub(crate) field: F,
    pub(crate) rows: usize,
    pub(crate) cols: usize,
    pub(crate) data: Vectors<F>,
}

impl<F: Field> Packed<F> {
    pub(crate) fn zeros(field: F, rows: usize, cols: usize) -> Self {
        Self { field, rows, cols, data: Vectors::zeros(rows * words(field, cols)) }
    }

    pub(crate) fn from_fn(
        field: F,
        [rows, cols]: [usize; 2],
        mut entry: impl FnMut(usize, usize) -> F::Elem,
    ) -> Self {
        let mut matrix = Self::zeros(field, rows, cols);
        (0..rows).for_each(|i| (0..cols).for_each(|j| matrix.add(i, j, entry(i, j))));
        matrix
    }

    /// A uniformly random matrix.
    pub(crate) fn random(field: F, shape: [usize; 2], sampler: &mut Sampler) -> Self {
        if !is_binary(field) {
            return Self::from_fn(field, shape, |_, _| field.random(sampler));
        }
        let (mut matrix, cols) = (Self::zeros(field, shape[0], shape[1]), shape[1]);
        let starts = (0..cols).step_by(64).cycle();
        for (word, start) in as_bits_mut::<F>(&mut matrix.data).iter_mut().zip(starts) {
            *word = sampler.next_u64() >> (start + 64).saturating_sub(cols);
        }
        matrix
    }

    pub(crate) fn from_rows(rows: &Rows<F>) -> Self {
        let mut matrix = Self::zeros(rows.field, rows.len(), rows.cols);
        matrix.add_rows(rows);
        matrix
    }

    /// Adds a sparse matrix to the top left corner.
    pub(crate) fn add_rows(&mut self, rows: &Rows<F>) {
        for (i, row) in rows.iter().enumerate() {
            row.iter().for_each(|&(j, value)| self.add(i, j as usize, value));
        }
    }

    pub(crate) fn write<'a>(&self, to: &'a mut Writer) -> &'a mut Writer {
        let coding =
            if is_binary(self.field) { Coding::Words } else { Coding::Residues(self.field) };
        to.size(self.cols).elems(coding, &self.data)
    }

    /// The words of a row.
    pub(crate) fn words(&self) -> usize {
        words(self.field, self.cols)
    }

    #[inline]
    pub(crate) fn get(&self, row: usize, col: usize) -> F::Elem {
        if !is_binary(self.field) {
            return self.data[row * self.cols + col];
        }
        let word = as_bits::<F>(&self.data)[row * self.cols.div_ceil(64) + col / 64];
        if word >> (col % 64) & 1 == 1 { self.field.one() } else { self.field.zero() }
    }

    /// Adds to one entry.
    #[inline]
    pub(crate) fn add(&mut self, row: usize, col: usize, value: F::Elem) {
        if is_binary(self.field) {
            let bit = u64::from(!self.field.is_zero(value)) << (col % 64);
            as_bits_mut::<F>(&mut self.data)[row * self.cols.div_ceil(64) + col / 64] ^= bit;
        } else {
            let entry = &mut self.data[row * self.cols + col];
            *entry = self.field.add(*entry, value);
        }
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.data.iter().all(|&word| self.field.is_zero(word))
    }

    /// Adds the product a·b.
    pub(crate) fn add_product(&mut self, a: &Self, b: &Self) {
        let words = self.words();
        a.add_product_to(&mut self.data, &b.data, words);
    }

    /// Adds the product of this matrix and `block` to `out`. Their rows have `words` words.
    pub(crate) fn add_product_to(&self, out: &mut [F::Elem], block: &[F::Elem], words: usize) {
        if !is_binary(self.field) {
            let out = MatrixMut::new(self.rows, words, out).expect("whole rows");
            let block = MatrixRef::new(self.cols, words, block).expect("whole rows");
            return MatrixRing::new(self.field).add_product(out, self.view(), block);
        }
        let (len, groups) = (words * size_of::<F::Elem>() / 8, self.cols.div_ceil(64));
        for group in 0..groups {
            let rows = 64 * group..self.cols.min(64 * group + 64);
            let sources: Vec<_> = rows.map(|row| row * len).collect();
            let masks = as_bits::<F>(&self.data).iter().skip(group).step_by(groups);
            let targets: Vec<_> = masks.enumerate().map(|(row, &mask)| (row * len, mask)).collect();
            let (out, source) = (as_bits_mut::<F>(out), Some(as_bits::<F>(block)));
            BitKernel::new(self.field).add_combinations(out, &targets, (source, &sources), len);
        }
    }

    /// The entries, over a field other than F_2.
    pub(crate) fn view(&self) -> MatrixRef<'_, F> {
        MatrixRef::new(self.rows, self.cols, &self.data).expect("a word for each entry")
    }

    /// The same, to write.
    pub(crate) fn view_mut(&mut self) -> MatrixMut<'_, F> {
        MatrixMut::new(self.rows, self.cols, &mut self.data).expect("a word for each entry")
    }
}
