//! What the readers return: the shape of a sequence, a matrix or an ideal, and its [`Values`].

mod elements;
mod exact;
mod full;
mod values;

use recur::{BiPoly, BiRing, PrimeField, Sequence, TruncRing};
use sparse_wiedemann::SparseMatrix;

pub use self::elements::Elements;
pub use self::full::full_precision;
pub use self::values::Values;
pub(crate) use self::values::{Residue, Store, reduce};
use crate::Error;

/// A sequence as it was read.
///
/// ```
/// use formats::{Input, Reader};
///
/// let terms = Reader::new().with_prime(101).sequence(Input::bytes("terms", "1, 1, 2, 3, 5"))?;
/// let sequence = terms.to_sequence(&terms.values().ring()?)?;
/// assert_eq!(recur::annihilator(&sequence)?.order(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Terms {
    pub(crate) components: usize,
    pub(crate) values: Values,
}

impl Terms {
    /// The number N of terms.
    pub fn len(&self) -> usize {
        self.values.len() / self.components
    }

    /// Whether there are no terms.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The number n of entries in each term, which is at least 1.
    pub fn components(&self) -> usize {
        self.components
    }

    /// The N·n entries, term by term.
    pub fn values(&self) -> &Values {
        &self.values
    }

    /// The sequence over `ring`.
    ///
    /// # Errors
    /// If the ring has a higher precision than truncated terms, or as for [`Values::residues`].
    pub fn to_sequence<F: PrimeField>(&self, ring: &TruncRing<F>) -> Result<Sequence<F>, Error> {
        Sequence::new(ring, self.components, self.values.to_flat(ring)?).map_err(Error::invalid)
    }
}

/// A matrix of any shape as it was read, and perhaps a right-hand side.
///
/// Entries come in any order, some may be zero, and those at the same place add up.
///
/// ```
/// use formats::{Input, Reader};
///
/// let entries = Reader::new().matrix(Input::bytes("wide", "2 3 M\n1 3 1/2\n0 0 0\n"))?;
/// assert_eq!((entries.rows(), entries.cols()), (2, 3));
/// assert!(entries.places().eq([(0, 2)]));
/// assert_eq!(entries.values().rationals().unwrap()[0][0].to_string(), "1/2");
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Entries {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    pub(crate) places: Vec<(u32, u32)>,
    pub(crate) values: Values,
    pub(crate) right: Option<Values>,
}

impl Entries {
    pub(crate) fn new((rows, columns): (usize, usize), values: Values) -> Self {
        Self { rows, columns, places: Vec::new(), values, right: None }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.columns
    }

    /// The row and the column, from 0, of each of the [`values`](Self::values).
    pub fn places(&self) -> impl ExactSizeIterator<Item = (usize, usize)> + Clone {
        self.places.iter().map(|&(row, column)| (row as usize, column as usize))
    }

    /// The entries.
    pub fn values(&self) -> &Values {
        &self.values
    }

    /// The right-hand side, with one entry for each row, over the same ring as the matrix.
    pub fn right(&self) -> Option<&Values> {
        self.right.as_ref()
    }

    /// The matrix over `ring`.
    ///
    /// # Errors
    /// If the ring has a higher precision than truncated entries, or
    /// as for [`Values::residues`].
    pub fn to_sparse<F: PrimeField>(&self, ring: &TruncRing<F>) -> Result<SparseMatrix<F>, Error> {
        self.values.check_precision(ring.precision())?;
        let coeffs = self.values.coeffs_in(ring.field())?;
        let triples = self.places().zip(self.values.spans());
        let triples = triples.map(|((row, column), span)| (row, column, &coeffs[span]));
        SparseMatrix::with_shape(ring, self.rows, self.columns, triples).map_err(Error::invalid)
    }
}

pub(crate) fn not_square(rows: usize, columns: usize) -> String {
    format!("the matrix is not square: it has {rows} rows and {columns} columns")
}

/// Polynomials in y as they were read.
///
/// ```
/// use formats::{Input, Reader};
///
/// let json = r#"{"prime": 7, "precision": 2, "basis": [[[0, 1], [1]]]}"#;
/// let generators = Reader::new().ideal(Input::bytes("ideal", json))?;
/// let ring = recur::BiRing::from_trunc_ring(generators.values().ring()?);
/// let ideal = recur::Ideal::from_generators(&ring, &generators.to_polys(&ring)?);
/// assert_eq!(ideal.to_string(), "<y + x>");
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Generators {
    pub(crate) lengths: Vec<usize>,
    pub(crate) values: Values,
}

impl Generators {
    /// How many of the [`values`](Self::values) belong to each polynomial.
    pub fn lengths(&self) -> &[usize] {
        &self.lengths
    }

    /// The coefficients of y^0, y^1, … of each polynomial in turn.
    pub fn values(&self) -> &Values {
        &self.values
    }

    /// The polynomials over `ring`.
    ///
    /// # Errors
    /// As for [`Terms::to_sequence`].
    pub fn to_polys<F: PrimeField>(&self, ring: &BiRing<F>) -> Result<Vec<BiPoly<F>>, Error> {
        let mut flat = self.values.to_flat(ring.trunc_ring())?.into_iter();
        let poly = |&len| ring.poly_from_flat(flat.by_ref().take(len * ring.precision()).collect());
        self.lengths.iter().map(poly).collect::<Result<_, _>>().map_err(Error::invalid)
    }
}
