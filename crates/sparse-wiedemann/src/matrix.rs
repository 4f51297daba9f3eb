//! The matrix in compressed rows.

use std::sync::OnceLock;

use ff::{Field, Integer};
use truncpoly::TruncRing;

use crate::black_box::check_size;
use crate::product::Product;
use crate::rows::Rows;
use crate::{BlackBox, Error, LinearMap};

/// A matrix over A that stores only its nonzero entries, row by row.
///
/// It multiplies vectors through [`LinearMap`], and if it is square through [`BlackBox`].
/// A product takes time O(d) for each nonzero coefficient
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
    cols: usize,
    /// The first entry of each row, then the number of entries.
    row_starts: Vec<usize>,
    columns: Vec<u32>,
    /// The first coefficient of each entry, then the number of coefficients.
    entry_starts: Vec<usize>,
    coeffs: Vec<F::Elem>,
    product: OnceLock<Product<F>>,
    /// Made for the first product with the transpose.
    transpose: OnceLock<Box<Self>>,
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
        Self::with_shape(ring, size, size, entries)
    }

    /// Like [`from_entries`](Self::from_entries), for a matrix of any shape.
    ///
    /// ```
    /// use sparse_wiedemann::{Fp32, SparseMatrix, TruncRing};
    ///
    /// let ring = TruncRing::new(Fp32::new(97)?, 1)?;
    /// let row = SparseMatrix::with_shape(&ring, 1, 3, [(0, 2, ring.elem([5]))])?;
    /// assert_eq!(row.to_string(), "[[0, 0, 5]]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// For an entry outside the matrix, [`Error::OutOfRange`] if that is square and
    /// [`Error::OutOfShape`] if not; or [`Error::TooLarge`].
    pub fn with_shape(
        ring: &TruncRing<F>,
        rows: usize,
        cols: usize,
        entries: impl IntoIterator<Item = (usize, usize, impl AsRef<[F::Elem]>)>,
    ) -> Result<Self, Error> {
        check_size(rows.max(cols), ring.precision())?;
        let entries: Vec<_> = entries.into_iter().collect();
        match entries.iter().find(|entry| entry.0 >= rows || entry.1 >= cols) {
            Some(&(row, column, _)) if rows == cols => {
                Err(Error::OutOfRange { row, column, size: rows })
            }
            Some(&(row, column, _)) => Err(Error::OutOfShape { row, column, rows, cols }),
            None => Ok(Self::trusted(ring, [rows, cols], entries)),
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
        [rows, cols]: [usize; 2],
        entries: impl IntoIterator<Item = (usize, usize, impl AsRef<[F::Elem]>)>,
    ) -> Self {
        let field = ring.field();
        let mut entries: Vec<_> = entries.into_iter().collect();
        entries.sort_unstable_by_key(|entry| (entry.0, entry.1));
        let (mut row_starts, mut entry_starts) = (Vec::with_capacity(rows + 1), vec![0]);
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
        row_starts.resize(rows + 1, columns.len());
        let (ring, product, transpose) = (ring.clone(), OnceLock::new(), OnceLock::new());
        Self { ring, cols, row_starts, columns, entry_starts, coeffs, product, transpose }
    }

    /// The matrix of precision 1 with these rows, whose terms are nonzero and in different columns.
    pub(crate) fn from_rows(ring: &TruncRing<F>, rows: &Rows<F>) -> Self {
        let mut matrix = Self::trusted(ring, [0, rows.cols], [(0, 0, []); 0]);
        matrix.columns.reserve_exact(rows.term_count());
        matrix.coeffs.reserve_exact(rows.term_count());
        for row in rows.iter() {
            let mut row = row.to_vec();
            row.sort_unstable_by_key(|term| term.0);
            matrix.columns.extend(row.iter().map(|term| term.0));
            matrix.coeffs.extend(row.iter().map(|term| term.1));
            matrix.row_starts.push(matrix.columns.len());
        }
        Self { entry_starts: (0..=rows.term_count()).collect(), ..matrix }
    }

    /// The transpose. Costs a sort of the entries.
    ///
    /// ```
    /// use sparse_wiedemann::{Fp32, SparseMatrix, TruncRing};
    ///
    /// let ring = TruncRing::new(Fp32::new(97)?, 1)?;
    /// let row = SparseMatrix::with_shape(&ring, 1, 2, [(0, 1, ring.one())])?;
    /// assert_eq!(row.transpose().to_string(), "[[0],\n [1]]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn transpose(&self) -> Self {
        let entries = self.entries().map(|(row, column, entry)| (column, row, entry));
        Self::trusted(&self.ring, [self.cols, self.rows()], entries)
    }

    /// The ring A.
    pub fn ring(&self) -> &TruncRing<F> {
        &self.ring
    }

    /// The number of rows, which for a square matrix is its size n.
    pub fn size(&self) -> usize {
        self.rows()
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.row_starts.len() - 1
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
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

    /// The columns and coefficients of the nonzero entries of a row.
    pub(crate) fn row(&self, row: usize) -> impl ExactSizeIterator<Item = (usize, &[F::Elem])> {
        (self.row_starts[row]..self.row_starts[row + 1]).map(|entry| {
            let coeffs = &self.coeffs[self.entry_starts[entry]..self.entry_starts[entry + 1]];
            (self.columns[entry] as usize, coeffs)
        })
    }
}

/// The value of a cell. Making it may be parallel work, so that runs outside the cell: a waiting thread
/// may take up a task that needs the same value. Of several that are made at once, the first is kept.
fn prepared<T>(cell: &OnceLock<T>, make: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = make();
        cell.get_or_init(|| value)
    })
}

/// Matrices are equal when their rings, shapes and entries are.
impl<F: Field> PartialEq for SparseMatrix<F> {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring
            && (self.rows(), self.cols) == (other.rows(), other.cols)
            && self.entries().eq(other.entries())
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
        self.multiply(out, block, width);
    }

    fn as_sparse(&self) -> Option<&SparseMatrix<F>> {
        Some(self)
    }
}

impl<F: Field> LinearMap<F> for SparseMatrix<F> {
    fn ring(&self) -> &TruncRing<F> {
        &self.ring
    }

    fn rows(&self) -> usize {
        self.rows()
    }

    fn cols(&self) -> usize {
        self.cols
    }

    fn multiply(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize) {
        let [written, read] =
            [self.rows(), self.cols].map(|len| len * self.ring.precision() * width);
        assert!(
            out.len() == written && block.len() == read,
            "expected {written} and {read} coefficients"
        );
        if written > 0 {
            prepared(&self.product, || Product::new(self)).apply(self, out, block, width);
        }
    }

    fn multiply_transposed(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize) {
        prepared(&self.transpose, || Box::new(self.transpose())).multiply(out, block, width);
    }

    fn stored(&self) -> Option<&SparseMatrix<F>> {
        Some(self)
    }
}
