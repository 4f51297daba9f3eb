//! The matrix in compressed rows.

use std::sync::OnceLock;

use ff::{Field, Integer};
use truncpoly::TruncRing;

use crate::black_box::check_size;
use crate::product::Product;
use crate::{BlackBox, Error};

/// A square matrix over A that stores only its nonzero entries, row by row.
///
/// It multiplies vectors through [`BlackBox`]. A product takes time O(d) for each nonzero coefficient
/// of an entry, and never more than O(d) for each entry plus O(d·log d) for each row. The first
/// product prepares the entries for all later ones.
///
/// ```
/// use sparse_wiedemann::{BlackBox, Field, Fp32, SparseMatrix, TruncRing};
///
/// let ring = TruncRing::new(Fp32::new(97)?, 2)?;
/// let matrix = SparseMatrix::from_integers(&ring, 2, [(0, 1, [1, -1]), (1, 0, [0, 3])])?;
/// assert_eq!(matrix.to_string(), "[[  0, 1 - x],\n [3*x,     0]]");
///
/// // The vector (1, x) goes to (x, 3·x).
/// let mut image = ring.field().elems([0; 4]);
/// matrix.apply(&mut image, &ring.field().elems([1, 0, 0, 1]));
/// assert_eq!(image, ring.field().elems([0, 1, 0, 3]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct SparseMatrix<F: Field> {
    ring: TruncRing<F>,
    /// The first entry of each row, then the number of entries.
    row_starts: Vec<usize>,
    columns: Vec<u32>,
    /// The first coefficient of each entry, then the number of coefficients.
    entry_starts: Vec<usize>,
    coeffs: Vec<F::Elem>,
    product: OnceLock<Product<F>>,
}

impl<F: Field> SparseMatrix<F> {
    /// The matrix with n = `size` and these entries: row, column (both from 0) and coefficients,
    /// constant first.
    ///
    /// Entries come in any order, repeats add up, and coefficients from x^d on are ignored. Costs a
    /// sort of the entries.
    ///
    /// # Errors
    /// [`Error::OutOfRange`] for an entry outside the matrix, or [`Error::TooLarge`].
    pub fn from_entries(
        ring: &TruncRing<F>,
        size: usize,
        entries: impl IntoIterator<Item = (usize, usize, impl AsRef<[F::Elem]>)>,
    ) -> Result<Self, Error> {
        check_size(size, ring.precision())?;
        let entries: Vec<_> = entries.into_iter().collect();
        match entries.iter().find(|entry| entry.0.max(entry.1) >= size) {
            Some(&(row, column, _)) => Err(Error::OutOfRange { row, column, size }),
            None => Ok(Self::trusted(ring, size, entries)),
        }
    }

    /// Like [`from_entries`](Self::from_entries), with integers as the coefficients.
    ///
    /// # Errors
    /// As for [`from_entries`](Self::from_entries).
    pub fn from_integers(
        ring: &TruncRing<F>,
        size: usize,
        entries: impl IntoIterator<Item = (usize, usize, impl IntoIterator<Item: Integer>)>,
    ) -> Result<Self, Error> {
        let entries =
            entries.into_iter().map(|(row, column, entry)| (row, column, ring.elem(entry)));
        Self::from_entries(ring, size, entries)
    }

    /// [`from_entries`](Self::from_entries) for a shape that is known to be right.
    pub(crate) fn trusted(
        ring: &TruncRing<F>,
        size: usize,
        entries: impl IntoIterator<Item = (usize, usize, impl AsRef<[F::Elem]>)>,
    ) -> Self {
        let field = ring.field();
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.sort_unstable_by_key(|entry| (entry.0, entry.1));
        let (mut row_starts, mut entry_starts) = (Vec::with_capacity(size + 1), vec![0]);
        let (mut columns, mut coeffs) = (Vec::with_capacity(entries.len()), Vec::new());
        for repeats in entries.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let start = coeffs.len();
            for (_, _, entry) in repeats {
                let len = entry.as_ref().len().min(ring.precision());
                coeffs.resize(coeffs.len().max(start + len), field.zero());
                for (sum, &coeff) in coeffs[start..].iter_mut().zip(&entry.as_ref()[..len]) {
                    *sum = field.add(*sum, coeff);
                }
            }
            let len =
                coeffs[start..].iter().rposition(|&c| !field.is_zero(c)).map_or(0, |top| top + 1);
            coeffs.truncate(start + len);
            if len > 0 {
                row_starts.resize(repeats[0].0 + 1, columns.len());
                columns.push(repeats[0].1 as u32);
                entry_starts.push(coeffs.len());
            }
        }
        row_starts.resize(size + 1, columns.len());
        Self {
            ring: ring.clone(),
            row_starts,
            columns,
            entry_starts,
            coeffs,
            product: OnceLock::new(),
        }
    }

    /// The ring A.
    pub fn ring(&self) -> &TruncRing<F> {
        &self.ring
    }

    /// The number n of rows, and of columns.
    pub fn size(&self) -> usize {
        self.row_starts.len() - 1
    }

    /// The number of nonzero entries.
    pub fn entry_count(&self) -> usize {
        self.columns.len()
    }

    /// The nonzero entries, by row and then by column: row, column, and the coefficients up to the
    /// last nonzero one.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, &[F::Elem])> {
        (0..self.size())
            .flat_map(|row| self.row(row).map(move |(column, entry)| (row, column, entry)))
    }

    /// Preparing is parallel work, so it runs outside the cell: a waiting thread may take up another
    /// product of this matrix. Of several that prepare at once, the first to finish is kept.
    fn product(&self) -> &Product<F> {
        self.product.get().unwrap_or_else(|| {
            let product = Product::new(self);
            self.product.get_or_init(|| product)
        })
    }

    /// The columns and coefficients of the nonzero entries of a row.
    pub(crate) fn row(&self, row: usize) -> impl ExactSizeIterator<Item = (usize, &[F::Elem])> {
        (self.row_starts[row]..self.row_starts[row + 1]).map(|entry| {
            let coeffs = &self.coeffs[self.entry_starts[entry]..self.entry_starts[entry + 1]];
            (self.columns[entry] as usize, coeffs)
        })
    }
}

/// Matrices are equal when their rings, sizes and entries are.
impl<F: Field> PartialEq for SparseMatrix<F> {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring && self.size() == other.size() && self.entries().eq(other.entries())
    }
}

impl<F: Field> Eq for SparseMatrix<F> {}

impl<F: Field> BlackBox<F> for SparseMatrix<F> {
    fn ring(&self) -> &TruncRing<F> {
        &self.ring
    }

    fn size(&self) -> usize {
        self.size()
    }

    fn apply(&self, out: &mut [F::Elem], vector: &[F::Elem]) {
        self.apply_block(out, vector, 1);
    }

    fn apply_block(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize) {
        let len = self.size() * self.ring.precision() * width;
        assert!(out.len() == len && block.len() == len, "expected {len} coefficients");
        if len > 0 {
            self.product().apply(self, out, block, width);
        }
    }

    fn as_sparse(&self) -> Option<&SparseMatrix<F>> {
        Some(self)
    }
}
