//! Matrices as text: nested lists of formulas in x.

use ff::{Field, Table};

use crate::matrix::{Builder, checked_shape};
use crate::{Error, PolyMatrix, PolyMatrixRing};

/// A short text must not ask for unbounded memory: this many coefficients, and one for each byte.
const COEFF_LIMIT: usize = 1 << 26;

impl<F: Field> PolyMatrixRing<F> {
    /// Shows a matrix as nested lists, with a row on each line and aligned columns.
    ///
    /// [`parse`](Self::parse) reads that back, but for the width of a matrix without rows.
    ///
    /// ```
    /// # let ring = polymatrix::PolyMatrixRing::new(polymatrix::Fp32::new(97)?);
    /// let a = ring.matrix(2, 2, [vec![1, 0, 1], vec![], vec![96], vec![0, 3]])?;
    /// assert_eq!(ring.display(&a).to_string(), "[[x^2 + 1,   0],\n [     -1, 3*x]]");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn display(&self, a: &PolyMatrix<F>) -> Table {
        Table::new(a.rows(), a.cols(), |row, col| self.poly_ring().display(a.entry(row, col)))
    }

    /// Reads a list of rows, each a list of [formulas in x](truncpoly::PolyRing::parse).
    ///
    /// Spaces and line ends are free, and a list may end with a comma.
    ///
    /// ```
    /// # let ring = polymatrix::PolyMatrixRing::new(polymatrix::Fp32::new(97)?);
    /// let a = ring.parse("[[(x + 1)^2, 0], [1/2, -x]]")?;
    /// assert_eq!(a, ring.matrix(2, 2, [vec![1, 2, 1], vec![], vec![49], vec![0, -1]])?);
    ///
    /// let error = ring.parse("[[1, x],\n [y, 0]]").unwrap_err();
    /// assert_eq!(error.to_string(), "line 2, column 3: expected an integer, x or `(`");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Parse`] with the line, the column and the cause, also if the entries have over 2^26
    /// coefficients more than the text has bytes.
    pub fn parse(&self, text: &str) -> Result<PolyMatrix<F>, Error> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let (entries, room) = (Builder::with_capacity(0, 0), COEFF_LIMIT + text.len());
        Parser { ring: self, text, at: 0, entries, room, cols: None }.matrix()
    }
}

struct Parser<'a, F: Field> {
    ring: &'a PolyMatrixRing<F>,
    text: &'a str,
    /// The bytes that have been read.
    at: usize,
    entries: Builder<F>,
    /// The coefficients that may still come.
    room: usize,
    /// The length of the first row, once that has ended.
    cols: Option<usize>,
}

impl<F: Field> Parser<'_, F> {
    fn matrix(mut self) -> Result<PolyMatrix<F>, Error> {
        let rows = self.list("expected `[`, which opens the matrix", |parser, _| parser.row())?;
        if self.peek().is_some() {
            return Err(self.error("expected the end after the matrix"));
        }
        let cols = self.cols.unwrap_or(0);
        checked_shape(rows, cols)?;
        Ok(self.entries.finish(rows, cols))
    }

    fn row(&mut self) -> Result<(), Error> {
        let len = self.list("expected `[`, which opens a row", Self::entry)?;
        if len < *self.cols.get_or_insert(len) {
            self.at -= "]".len();
            return Err(self.error("this row has fewer entries than the first"));
        }
        Ok(())
    }

    fn entry(&mut self, col: usize) -> Result<(), Error> {
        if self.cols == Some(col) {
            return Err(self.error("this row has more entries than the first"));
        }
        let rest = &self.text[self.at..];
        let formula = &rest[..rest.find([',', ']']).unwrap_or(rest.len())];
        let poly = self.ring.poly_ring().parse(formula).map_err(|error| match error {
            truncpoly::Error::Parse { offset, cause, .. } => {
                self.at += offset;
                self.error(cause)
            }
            _ => self.error("this entry is no polynomial"),
        })?;
        let room = self.room.checked_sub(poly.len());
        self.room = room.ok_or_else(|| self.error("the degrees add up to more than 2^26"))?;
        self.entries.push(&poly);
        self.at += formula.len();
        Ok(())
    }

    /// Reads items between square brackets, and counts them. `item` is told the count so far.
    fn list(
        &mut self,
        unopened: &'static str,
        item: impl Fn(&mut Self, usize) -> Result<(), Error>,
    ) -> Result<usize, Error> {
        if !self.take('[') {
            return Err(self.error(unopened));
        }
        let mut count = 0;
        while !self.take(']') {
            item(self, count)?;
            count += 1;
            if !self.take(',') && self.peek() != Some(']') {
                return Err(self.error("expected `,` or `]`"));
            }
        }
        Ok(count)
    }

    /// The next character that is no space.
    fn peek(&mut self) -> Option<char> {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest.chars().next()
    }

    fn take(&mut self, token: char) -> bool {
        let found = self.peek() == Some(token);
        self.at += if found { token.len_utf8() } else { 0 };
        found
    }

    fn error(&self, cause: &'static str) -> Error {
        let read = self.text[..self.at].replace("\r\n", "\n");
        let lines = || read.rsplit(['\n', '\r']);
        let column = 1 + lines().next().map_or(0, |line| line.chars().count());
        Error::Parse { line: lines().count(), column, cause }
    }
}
