//! Input. [`Source`] turns bytes into clean text; a parser for each format turns that into values.

mod cursor;
mod input;
mod json;
mod matrix;
mod ntl;
mod number;
mod oeis;
mod right;
mod ring;
mod source;
mod text;
mod typed;

use std::fmt::Display;

use self::cursor::Cursor;
pub use self::input::Input;
use self::ring::Stated;
use self::source::Source;
use crate::{
    Entries, Error, ErrorKind, Generators, MatrixFormat, Message, SequenceFormat, Terms, limits,
};

/// What to make of entries in which x occurs, when nothing gives a precision.
///
/// ```
/// use formats::{Input, Polynomials, Reader};
///
/// let mut reader = Reader::new().with_polynomials(Polynomials::Whole);
/// let terms = reader.sequence(Input::bytes("terms", "1, 1 + x, 1 + x^4"))?;
/// assert_eq!((terms.values().is_truncated(), terms.values().precision()), (false, 5));
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Polynomials {
    /// They are refused, with [`ErrorKind::NoPrecision`].
    #[default]
    Truncated,
    /// They are whole polynomials if nothing gives a prime either, and are refused otherwise.
    WholeOverQ,
    /// They are whole polynomials.
    Whole,
    /// They are whole polynomials, and a series such as `1 + O(x^2)` is refused, since its precision
    /// would cut the other entries. A precision that the input states for all of them is taken.
    WholeOnly,
}

/// Reads inputs. It holds what the caller knows of them, and notes on how they were read.
///
/// ```
/// use formats::{Input, Reader};
///
/// let mut reader = Reader::new().with_prime(9001).with_precision(3);
/// let terms = reader.sequence(Input::bytes("paths", "Independent sets\n1\n1 + x\n1 + 2x\n"))?;
/// assert_eq!(terms.len(), 3);
/// let notes = reader.take_notes();
/// assert_eq!(notes[0].to_string(), "paths:1:1: this line is taken for a heading, not a term");
/// # Ok::<(), formats::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reader {
    prime: Option<u64>,
    precision: Option<usize>,
    polynomials: Polynomials,
    sequence_format: SequenceFormat,
    matrix_format: MatrixFormat,
    skip_lines: usize,
    variable: Option<String>,
    exact_decimals: bool,
    square: bool,
    free_memory: u64,
    notes: Vec<Message>,
}

impl Default for Reader {
    fn default() -> Self {
        Self::within(crate::free_memory())
    }
}

impl Reader {
    /// A reader that learns all from the input, and may use the memory that is free now.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn within(free_memory: u64) -> Self {
        Self {
            prime: None,
            precision: None,
            polynomials: Polynomials::default(),
            sequence_format: SequenceFormat::default(),
            matrix_format: MatrixFormat::default(),
            skip_lines: 0,
            variable: None,
            exact_decimals: false,
            square: false,
            free_memory,
            notes: Vec::new(),
        }
    }

    /// Reads modulo this prime. An input that states another is refused, unless it states 0, for Q.
    #[must_use]
    pub fn with_prime(self, prime: impl Into<Option<u64>>) -> Self {
        Self { prime: prime.into(), ..self }
    }

    /// Reads modulo x to this power. An input that states a lower one is refused.
    #[must_use]
    pub fn with_precision(self, precision: impl Into<Option<usize>>) -> Self {
        Self { precision: precision.into(), ..self }
    }

    /// Sets what to make of polynomials that have no precision.
    #[must_use]
    pub fn with_polynomials(self, polynomials: Polynomials) -> Self {
        Self { polynomials, ..self }
    }

    /// Sets the format of sequences.
    #[must_use]
    pub fn with_sequence_format(self, sequence_format: SequenceFormat) -> Self {
        Self { sequence_format, ..self }
    }

    /// Sets the format of matrices.
    #[must_use]
    pub fn with_matrix_format(self, matrix_format: MatrixFormat) -> Self {
        Self { matrix_format, ..self }
    }

    /// Ignores this many lines at the start of each input.
    #[must_use]
    pub fn with_skip_lines(self, skip_lines: usize) -> Self {
        Self { skip_lines, ..self }
    }

    /// Sets the name that a text gives to x. By default that is the one name that it uses.
    #[must_use]
    pub fn with_variable<'a>(self, variable: impl Into<Option<&'a str>>) -> Self {
        Self { variable: variable.into().map(String::from), ..self }
    }

    /// Takes every decimal for exact, so that 0.3 is 3/10. By default, one that may have been
    /// rounded is refused.
    #[must_use]
    pub fn with_exact_decimals(self, exact_decimals: bool) -> Self {
        Self { exact_decimals, ..self }
    }

    /// Refuses a matrix that is not square, as soon as its shape is known.
    #[must_use]
    pub fn with_square(self, square: bool) -> Self {
        Self { square, ..self }
    }

    /// Refuses an input that would take more than this many bytes.
    #[must_use]
    pub fn with_max_memory(self, bytes: u64) -> Self {
        Self { free_memory: bytes, ..self }
    }

    /// What the user should hear of how the inputs so far were read, also after an error.
    pub fn take_notes(&mut self) -> Vec<Message> {
        std::mem::take(&mut self.notes)
    }

    /// Reads the terms of a sequence.
    ///
    /// # Errors
    /// If the input cannot be read, is malformed or ambiguous, contradicts a setting, or is past a
    /// limit.
    pub fn sequence(&mut self, input: Input<'_>) -> Result<Terms, Error> {
        let source = self.open(input)?;
        self.terms(&source)
    }

    /// Reads a matrix.
    ///
    /// # Errors
    /// As for [`sequence`](Self::sequence).
    pub fn matrix(&mut self, input: Input<'_>) -> Result<Entries, Error> {
        self.matrix_by_powers([input])
    }

    /// Reads the matrix A_0 + x·A_1 + …, with one input for each A_k. Unless the reader has a
    /// precision, that of the result is the number of inputs. A single input is the whole matrix.
    ///
    /// ```
    /// use formats::{Input, Reader};
    ///
    /// let powers = ["1 1 M\n1 1 3\n0 0 0", "1 1 M\n1 1 5\n0 0 0"];
    /// let inputs = powers.map(|text| Input::bytes("power", text));
    /// let entries = Reader::new().with_prime(7).matrix_by_powers(inputs)?;
    /// let ring = entries.values().ring()?;
    /// assert_eq!(sparse_wiedemann::determinant(&entries.to_sparse(&ring)?)?, ring.elem([3, 5]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`sequence`](Self::sequence), and if there is no input or the shapes differ.
    pub fn matrix_by_powers<'a>(
        &mut self,
        inputs: impl IntoIterator<Item = Input<'a>>,
    ) -> Result<Entries, Error> {
        let sources = inputs.into_iter().map(|input| self.open(input));
        let sources = sources.collect::<Result<Vec<_>, _>>()?;
        matrix::read(self, &sources)
    }

    /// Reads the b of M·v = b, and makes it the [`right`](Entries::right) side of `matrix`.
    ///
    /// The input is a list, has one entry on each line, or is a matrix with one row or column. A
    /// prime or a precision that only one of the two states holds for both. The settings for
    /// formats and skipped lines do not apply.
    ///
    /// ```
    /// use formats::{Input, Reader};
    ///
    /// let mut reader = Reader::new();
    /// let mut system = reader.matrix(Input::bytes("M", "2 1 M\n1 1 4\n2 1 6\n0 0 0"))?;
    /// reader.right_side(Input::bytes("b", "[2, 3]"), &mut system)?;
    /// assert_eq!(system.right().unwrap().rationals().unwrap()[1], [3.into()]);
    /// # Ok::<(), formats::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`sequence`](Self::sequence), and if there is not one entry for each row.
    pub fn right_side(&mut self, input: Input<'_>, matrix: &mut Entries) -> Result<(), Error> {
        right::read(self, input, matrix)
    }

    /// Reads the polynomials under `"basis"` in a JSON object.
    ///
    /// # Errors
    /// As for [`sequence`](Self::sequence).
    pub fn ideal(&mut self, input: Input<'_>) -> Result<Generators, Error> {
        let generators = json::ideal(self, &self.open(input)?)?;
        let values = generators.values();
        limits::check_sequence(values.len(), 1, values.precision(), self.free_memory)?;
        Ok(generators)
    }

    fn open(&self, input: Input<'_>) -> Result<Source, Error> {
        let (name, bytes) = input.load(self.free_memory)?;
        Source::decode(name, bytes, self)
    }

    fn terms(&mut self, source: &Source) -> Result<Terms, Error> {
        let terms = match self.sequence_format {
            SequenceFormat::Json => json::sequence(self, source),
            SequenceFormat::Ntl => ntl::sequence(self, source),
            SequenceFormat::Auto if json::detect(source) => json::sequence(self, source),
            SequenceFormat::Auto if ntl::detect(source) => ntl::sequence(self, source),
            SequenceFormat::Auto if matrix::detect(source) => {
                Err(source.fault("this is a matrix, not a sequence").of_kind(ErrorKind::IsMatrix))
            }
            _ => self.minding_title(source, Self::text_terms),
        }?;
        let precision = terms.values.precision();
        limits::check_sequence(terms.len(), terms.components, precision, self.free_memory)?;
        Ok(terms)
    }

    /// Reads a text as it stands, and failing that as an OEIS entry, or without the types in it.
    fn text_terms(&mut self, source: &Source) -> Result<Terms, Error> {
        let notes = self.notes.len();
        let error = match text::sequence(self, source) {
            Err(error) if error.kind() != ErrorKind::Memory => error,
            outcome => return outcome,
        };
        let plain = match oeis::terms(source)? {
            Some(plain) => plain,
            None => typed::strip(source)?.ok_or(error)?,
        };
        self.notes.truncate(notes);
        let format = self.sequence_format;
        if plain.types.is_wrapped && matches!(format, SequenceFormat::Auto | SequenceFormat::Text) {
            self.sequence_format = SequenceFormat::List;
        }
        let terms = text::sequence(self, &plain);
        self.sequence_format = format;
        let terms = terms?;
        self.mind_unknown_ring(&plain, &terms.values);
        match (terms, &plain.types.sizes[..]) {
            (terms, &[Stated { value, at }, ..])
                if value != terms.len() as u64 && format != SequenceFormat::Triangle =>
            {
                let found = terms.len();
                Err(source
                    .error(at, format!("the type promises {value} terms, but {found} follow")))
            }
            (terms, _) => Ok(terms),
        }
    }

    /// Runs a reader. If it fails only because of a first line that starts with a word, such as
    /// `Example 2, part 1`, the error says so.
    fn minding_title<T>(
        &mut self,
        source: &Source,
        read: impl Fn(&mut Self, &Source) -> Result<T, Error>,
    ) -> Result<T, Error> {
        read(self, source).map_err(|error| match source.without_title() {
            Some((at, rest))
                if error.kind() == ErrorKind::Invalid && read(&mut self.clone(), &rest).is_ok() =>
            {
                let hint = source.skip_through(at);
                source.error(
                    at,
                    format!("this line does not fit the data; if it is a title, give {hint}"),
                )
            }
            _ => error,
        })
    }

    /// Refuses a file with more cells than there is memory to keep track of.
    fn check_cells(&self, source: &Source, ends_cell: impl FnMut(u8) -> bool) -> Result<(), Error> {
        self.check_count(source, limits::BYTES_PER_CELL, ends_cell)
    }

    /// Refuses a file unless there are `unit` bytes of memory for each of its bytes that `counts`.
    fn check_count(
        &self,
        source: &Source,
        unit: u64,
        mut counts: impl FnMut(u8) -> bool,
    ) -> Result<(), Error> {
        if source.text().len() as u64 <= self.free_memory / unit {
            return Ok(());
        }
        let count = source.text().bytes().filter(|&byte| counts(byte)).count();
        let what = format!("reading {}", source.name());
        limits::check_memory(&what, &[count], unit, self.free_memory)
    }

    fn note(&mut self, source: &Source, at: usize, text: impl Display) {
        self.notes.push(source.message(at, text));
    }

    fn warn(&mut self, source: &Source, at: usize, text: impl Display) {
        self.notes.push(source.message(at, text).into_warning());
    }
}

/// The complaint about a term that has not as many entries as the first.
fn ragged(found: usize, expected: usize) -> String {
    format!("ragged vectors: this term has length {found}, and length {expected} was expected")
}
