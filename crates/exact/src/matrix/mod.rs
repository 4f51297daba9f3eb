//! Sparse matrices over Q\[x\]/(x^d).

mod linear;
mod square;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use ff::{Elem32, Field, Fp32};
use sparse_wiedemann::{Batch, SparseMatrix, TruncRing};

pub use self::linear::{kernel, rank, solve};
pub use self::square::{charpoly, determinant, minimal_polynomial};
use crate::error::{Error, Result};
use crate::integer::{self, Row};
use crate::lift::{Driver, Job};
use crate::{Options, Polynomial};

/// A sparse matrix over Q\[x\]/(x^d). At precision 1 it is a matrix over Q.
///
/// ```
/// use exact::{Matrix, Polynomial};
///
/// let entries = [(0, 2, 5), (1, 0, 7), (0, 2, -5)].map(|(i, j, c)| (i, j, Polynomial::new([c])));
/// let matrix = Matrix::new(2, 3, 1, entries)?;
/// assert!(matrix.transpose().entries().eq([(0, 1, &Polynomial::new([7]))]));
/// # Ok::<(), exact::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    rows: usize,
    cols: usize,
    precision: usize,
    entries: Vec<(usize, usize, Polynomial)>,
}

impl Matrix {
    /// The matrix with these entries, modulo x^`precision`: row, column (both from 0) and value. They come
    /// in any order, and those at the same place add up.
    ///
    /// # Errors
    /// [`Error::OutOfShape`], [`Error::Precision`] or [`Error::TooLarge`].
    pub fn new(
        rows: usize,
        cols: usize,
        precision: usize,
        entries: impl IntoIterator<Item = (usize, usize, Polynomial)>,
    ) -> Result<Self> {
        Self { rows, cols, precision, entries: entries.into_iter().collect() }.checked()
    }

    fn checked(mut self) -> Result<Self> {
        let Self { rows, cols, precision, .. } = self;
        if precision == 0 {
            return Err(Error::Precision { precision });
        }
        if rows.max(cols).max(precision) >= u32::MAX as usize {
            return Err(Error::TooLarge);
        }
        if let Some(&(row, column, _)) = self.entries.iter().find(|e| e.0 >= rows || e.1 >= cols) {
            return Err(Error::OutOfShape { row, column, rows, cols });
        }
        self.entries.sort_by_key(|entry| (entry.0, entry.1));
        self.entries.dedup_by(|next, kept| {
            let is_repeated = (next.0, next.1) == (kept.0, kept.1);
            if is_repeated {
                kept.2.add(std::mem::take(&mut next.2));
            }
            is_repeated
        });
        self.entries.iter_mut().for_each(|entry| entry.2.truncate(precision));
        self.entries.retain(|entry| !entry.2.is_zero());
        Ok(self)
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The precision d.
    pub fn precision(&self) -> usize {
        self.precision
    }

    /// The entries that are not zero, sorted by row and column.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = (usize, usize, &Polynomial)> + Clone {
        self.entries.iter().map(|(row, column, value)| (*row, *column, value))
    }

    /// The matrix with rows and columns exchanged.
    #[must_use]
    pub fn transpose(&self) -> Self {
        let mut entries: Vec<_> =
            self.entries().map(|(i, j, value)| (j, i, value.clone())).collect();
        entries.sort_by_key(|entry| (entry.0, entry.1));
        Self { rows: self.cols, cols: self.rows, precision: self.precision, entries }
    }

    fn check_square(&self) -> Result<()> {
        match self.rows == self.cols {
            true => Ok(()),
            false => Err(Error::NotSquare { rows: self.rows, cols: self.cols }),
        }
    }

    /// Runs a whole call about this matrix and a right-hand side, which may be empty.
    fn drive<T>(
        &self,
        task: &str,
        right: &[Polynomial],
        options: &Options,
        work: impl FnOnce(&mut Driver<'_>) -> Result<T>,
    ) -> Result<T> {
        let Some(settings) = options.for_batch() else { return work(&mut Driver::new(options)) };
        let mut text = format!("{} {} {}\n", self.rows, self.cols, self.precision);
        let last = right.iter().enumerate().map(|(row, value)| (row, self.cols, value));
        for (row, column, value) in self.entries().chain(last) {
            text += &format!("{row} {column}");
            for coeff in value.coeffs() {
                text += &format!(" {:x}/{:x}", coeff.numerator(), coeff.denominator());
            }
            text.push('\n');
        }
        Batch::run(&settings, &format!("{task} over Q"), text.as_bytes(), |batch| {
            work(&mut Driver::in_batch(options, batch))
        })
    }

    /// Each row times its common denominator.
    fn cleared(&self, options: &Options) -> Result<Cleared> {
        let Self { rows, cols, precision, .. } = *self;
        options.check_memory((rows + cols) as f64 * (64.0 + 16.0 * precision as f64))?;
        let mut scales = vec![UBig::ONE; rows];
        let (mut values, mut squares) = (Vec::new(), vec![UBig::ZERO; rows]);
        for row in self.entries.chunk_by(|a, b| a.0 == b.0) {
            let (integers, scale) = integer::clear(row.iter().map(|entry| &entry.2));
            let norm = |entry: &Row| entry.iter().map(UnsignedAbs::unsigned_abs).sum::<UBig>();
            squares[row[0].0] = integers.iter().map(|entry| norm(entry).sqr()).sum();
            scales[row[0].0] = scale;
            values.extend(integers);
        }
        let places = self.entries().map(|(row, column, _)| (row, column)).collect();
        let norms = squares.iter().map(|square| integer::log2(square) / 2.0).collect();
        Ok(Cleared { rows, cols, precision, places, values, scales, norms })
    }
}

/// The matrix D·M over Z\[x\], where D is diagonal.
struct Cleared {
    rows: usize,
    cols: usize,
    precision: usize,
    places: Vec<(usize, usize)>,
    values: Vec<Row>,
    /// The diagonal of D.
    scales: Vec<UBig>,
    /// For each row, a bound on log2 of its Euclidean length wherever |x| = 1, and at least 0.
    norms: Vec<f64>,
}

impl Cleared {
    /// Hadamard's bound on the bits of every coefficient of a minor with at most `size` rows.
    fn minor_bits(&self, size: usize) -> f64 {
        let largest = self.norms.iter().copied().fold(0.0, f64::max);
        self.norms.iter().sum::<f64>().min(largest * size as f64) + 1.0
    }

    /// D·M modulo a prime, with each row multiplied by its factor if there are `factors`.
    fn reduce(&self, field: Fp32, factors: Option<&[Elem32]>) -> Result<SparseMatrix<Fp32>> {
        let precision = self.precision;
        let ring = TruncRing::new(field, precision).map_err(|_| Error::Precision { precision })?;
        let coeffs: Vec<&[IBig]> = self.values.iter().flatten().map(std::slice::from_ref).collect();
        let mut flat = integer::residues(field, &coeffs, 1);
        let mut rest = &mut flat[..];
        let entries = self.places.iter().zip(&self.values).map(|(&(row, column), value)| {
            let entry = rest.split_off_mut(..value.len()).expect("each coefficient has a residue");
            if let Some(factors) = factors {
                field.scale(entry, factors[row]);
            }
            (row, column, &*entry)
        });
        Ok(SparseMatrix::with_shape(&ring, self.rows, self.cols, entries)?)
    }

    /// M modulo a prime, and the determinant of D, unless that is zero.
    fn reduce_unscaled(&self, field: Fp32) -> Result<Option<(SparseMatrix<Fp32>, Elem32)>> {
        let mut scales =
            field.elems(self.scales.iter().map(|scale| scale % field.characteristic()));
        let product = scales.iter().fold(field.one(), |product, &scale| field.mul(product, scale));
        if field.is_zero(product) {
            return Ok(None);
        }
        field.batch_inv(&mut scales);
        Ok(Some((self.reduce(field, Some(&scales))?, product)))
    }
}

/// The settings for the work modulo one prime.
fn settings(job: &Job, options: &Options) -> sparse_wiedemann::Options {
    let own = || {
        let settings = sparse_wiedemann::Options::default();
        settings.with_shortcuts(options.shortcuts).with_max_memory(options.max_memory)
    };
    job.part.clone().unwrap_or_else(own).with_seed(job.seed).with_monitor(job.monitor.clone())
}
