//! Matrices over F_p that multiply packed blocks.

use ff::Field;

use crate::LinearMap;
use crate::packed::{Packed, is_binary};

/// An m × n matrix.
pub(crate) trait Operator<F: Field>: Sync {
    fn field(&self) -> F;

    /// m and n.
    fn shape(&self) -> [usize; 2];

    /// How many rows of a block a product holds at once.
    fn nodes(&self) -> usize;

    /// About the multiplications in a product with one vector.
    fn terms(&self) -> usize;

    /// Overwrites `out` with the product by a block whose rows have `words` words.
    fn apply(&self, out: &mut [F::Elem], block: &[F::Elem], words: usize);

    /// The product by the first n rows of a block.
    fn times(&self, block: &Packed<F>) -> Packed<F> {
        let ([rows, cols], words) = (self.shape(), block.words());
        let mut out = Packed::zeros(self.field(), rows, block.cols);
        self.apply(&mut out.data, &block.data[..cols * words], words);
        out
    }
}

/// A caller's map of precision 1, or its transpose, perhaps with one more column.
pub(crate) struct Opaque<'a, F: Field> {
    pub(crate) map: &'a dyn LinearMap<F>,
    pub(crate) is_transposed: bool,
    pub(crate) last_column: Option<&'a [F::Elem]>,
}

impl<F: Field> Opaque<'_, F> {
    fn apply_plain(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize) {
        let extra = if self.last_column.is_some() { width } else { 0 };
        let (block, last) = block.split_at(block.len() - extra);
        match self.is_transposed {
            true => self.map.multiply_transposed(out, block, width),
            false => self.map.multiply(out, block, width),
        }
        for (row, &entry) in out.chunks_mut(width).zip(self.last_column.unwrap_or(&[])) {
            self.field().axpy(row, entry, last);
        }
    }
}

impl<F: Field> Operator<F> for Opaque<'_, F> {
    fn field(&self) -> F {
        self.map.ring().field()
    }

    fn shape(&self) -> [usize; 2] {
        let (rows, cols) = (self.map.rows(), self.map.cols());
        let [rows, cols] = if self.is_transposed { [cols, rows] } else { [rows, cols] };
        [rows, cols + usize::from(self.last_column.is_some())]
    }

    fn nodes(&self) -> usize {
        // Bits are unpacked for the map.
        let [rows, cols] = self.shape();
        (rows + cols) * if is_binary(self.field()) { 8 * size_of::<F::Elem>() } else { 1 }
    }

    fn terms(&self) -> usize {
        5 * self.nodes()
    }

    fn apply(&self, out: &mut [F::Elem], block: &[F::Elem], words: usize) {
        let (field, [rows, cols]) = (self.field(), self.shape());
        if !is_binary(field) {
            return self.apply_plain(out, block, words);
        }
        let width = 8 * size_of::<F::Elem>() * words;
        let mut packed = Packed::zeros(field, cols, width);
        packed.data.copy_from_slice(block);
        let plain: Vec<_> =
            (0..cols * width).map(|at| packed.get(at / width, at % width)).collect();
        let mut image = vec![field.zero(); rows * width];
        self.apply_plain(&mut image, &plain, width);
        out.copy_from_slice(
            &Packed::from_fn(field, [rows, width], |i, j| image[i * width + j]).data,
        );
    }
}
