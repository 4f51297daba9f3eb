//! Which cells make which term.
//!
//! A *cell* is the text of one entry, and a term has one cell for each component. The data is cut
//! into terms in one of two ways:
//!
//! 1. If it is one list in brackets, the items of the list are the terms.
//! 2. Otherwise `lines` cuts it into rows of cells, and these have one of three [`Shape`]s. The
//!    caller may name the shape; if not, `choice` finds the only one that fits, or refuses.
//!
//! A term that is then a single cell with a list in it, such as `(1, x)`, is a vector. `doubts` has
//! the refusals of what could be read, but may well mean something else.

mod choice;
mod doubts;
mod lines;

pub(super) use self::choice::looks_wrapped;
pub(super) use self::doubts::{check_date, check_signs, check_thousands};
use self::lines::Row;
pub(super) use self::lines::{counts_up, separator};
use self::lines::{follows, index};
use super::brackets::{self, has_outside, is_numbers, list, spaced_vector, split, unquote, words};
use super::heading::drop_remarks;
use crate::SequenceFormat;
use crate::error::Result;
use crate::read::cursor::Span;
use crate::read::{Reader, Source};

/// The cells of one term.
type Term = Vec<Span>;

/// The entries of all terms, in order.
pub(super) struct Table {
    pub(super) components: usize,
    pub(super) cells: Vec<Span>,
}

/// What the rows of a text mean.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// Each cell is a term, and line ends mean nothing.
    List,
    /// Each row is a term.
    Rows,
    /// Each row is an index and a term, as in an OEIS b-file.
    Indexed,
}

pub(super) struct Layout<'a> {
    reader: &'a mut Reader,
    source: &'a Source,
    /// The shape, if the caller or the file names it.
    given: Option<Shape>,
    /// The length of a term, if the file declares it.
    components: Option<usize>,
    has_heading: bool,
}

impl<'a> Layout<'a> {
    pub(super) fn new(
        reader: &'a mut Reader,
        source: &'a Source,
        components: Option<usize>,
        has_heading: bool,
    ) -> Self {
        let given = match reader.sequence_format {
            SequenceFormat::List => Some(Shape::List),
            SequenceFormat::Rows => Some(Shape::Rows),
            SequenceFormat::BFile => Some(Shape::Indexed),
            _ => components.map(|_| Shape::Rows),
        };
        Self { reader, source, given, components, has_heading }
    }

    pub(super) fn table(mut self, data: Span) -> Result<Table> {
        let text = self.source.text();
        brackets::check(self.source, data.clone())?;
        // Where each line is a term, a list on the only line is one vector.
        let is_one_vector = self.given == Some(Shape::Rows) && !text[data.clone()].contains('\n');
        let terms = match list(text, data.clone()).or_else(|| spaced_vector(text, data.clone())) {
            Some(inside) if !is_one_vector => self.terms_of_list(inside)?,
            _ => self.terms_of_lines(data)?,
        };
        let terms = self.with_spaced_vectors(terms);
        self.flatten(terms)
    }

    /// Cuts terms like `(1 2)` into their entries, unless all of them are also formulas, as `(1 -2)` is.
    fn with_spaced_vectors(&mut self, mut terms: Vec<Term>) -> Vec<Term> {
        let text = self.source.text();
        let entries = |term: &Term| match &term[..] {
            [cell] => spaced_vector(text, cell.clone()).map(|inside| words(text, inside).collect()),
            _ => None,
        };
        let is_no_formula =
            |entries: Term| entries[1..].iter().any(|entry| !text[entry.clone()].starts_with('-'));
        if terms.iter().filter_map(entries).any(is_no_formula) {
            terms = terms.into_iter().map(|term| entries(&term).unwrap_or(term)).collect();
        } else if let Some(first) = terms.iter().find_map(entries) {
            let message = "this is read as a difference; if it is a vector, put commas in it";
            self.reader.warn(self.source, first[0].start, message);
        }
        terms
    }

    /// Cuts the inside of a list in brackets.
    fn terms_of_list(&mut self, inside: Span) -> Result<Vec<Term>> {
        let text = self.source.text();
        if self.given == Some(Shape::Indexed) {
            // [(0, 1), (1, 1), (2, 2)]
            let pairs = split(text, inside, b',').map(|pair| self.entries(vec![pair]));
            self.without_indices(pairs.collect::<Result<_>>()?)
        } else if has_outside(text, &inside, b';') {
            // [1, 2; 3, 4]
            let rows = split(text, inside, b';').filter(|row| !row.is_empty());
            Ok(rows.map(|row| split(text, row, b',').collect()).collect())
        } else if has_outside(text, &inside, b',') {
            // [1, 2, 3] or [[1, 2], [3, 4]]
            self.one_term_each(Row::cut(text, inside, b',', self.given).cells)
        } else if is_numbers(&text[inside.clone()]) {
            // [1 2 3]
            self.one_term_each(words(text, inside).collect())
        } else {
            self.terms_of_lines(inside)
        }
    }

    /// Cuts a text that is not one list in brackets.
    fn terms_of_lines(&mut self, data: Span) -> Result<Vec<Term>> {
        let (source, text) = (self.source, self.source.text());
        let lines = lines::logical(source, data, self.given)?;
        let separator = separator(text, &lines);
        if self.given.is_none() && separator == b' ' {
            doubts::check_products(source, &lines)?;
        }
        let rows = lines.into_iter().map(|line| Row::cut(text, line, separator, self.given));
        let (mut rows, mut is_open): (Vec<_>, Vec<_>) =
            rows.filter(|row| !row.cells.is_empty()).map(|row| (row.cells, row.is_open)).unzip();
        if self.has_heading && drop_remarks(self.reader, source, &mut rows) {
            is_open.fill(false);
        }
        let shape = match self.given {
            Some(shape) => shape,
            None => choice::choose(self.reader, source, &rows, &is_open, separator)?,
        };
        match shape {
            Shape::List => {
                doubts::note_count(self.reader, source, &rows);
                self.one_term_each(rows.concat())
            }
            Shape::Rows => Ok(rows),
            Shape::Indexed => self.without_indices(rows),
        }
    }

    /// Makes each cell a term, except for a closing `...`.
    fn one_term_each(&self, mut cells: Vec<Span>) -> Result<Vec<Term>> {
        let text = self.source.text();
        cells.pop_if(|cell| matches!(&text[cell.clone()], "..." | "…"));
        if self.given.is_none() {
            let is_spaced = cells.iter().any(|cell| text[cell.end..].starts_with(", "));
            check_thousands(self.source, &cells, is_spaced)?;
        }
        Ok(cells.into_iter().map(|cell| vec![cell]).collect())
    }

    /// Checks that the first cells count up, and drops them.
    fn without_indices(&self, mut rows: Vec<Term>) -> Result<Vec<Term>> {
        let mut previous = None;
        for row in &mut rows {
            let cell = row.remove(0);
            let this = index(self.source.text(), &cell);
            if this.is_none() || row.is_empty() {
                return Err(self.source.error(cell.start, "expected an index and then a term"));
            }
            if let Some(before) = previous.filter(|_| !follows(previous, this)) {
                let message =
                    format!("expected the index after {before}; terms must be consecutive");
                return Err(self.source.error(cell.start, message));
            }
            previous = this;
        }
        Ok(rows)
    }

    /// Puts the entries of all terms end to end, provided that the terms are equally long.
    fn flatten(&self, terms: Vec<Term>) -> Result<Table> {
        let (mut components, mut cells) = (self.components, Vec::new());
        for term in terms {
            let at = term[0].start;
            let entries = self.entries(term)?;
            let expected = *components.get_or_insert(entries.len());
            if entries.len() != expected {
                return Err(doubts::ragged(self.source, at, entries.len(), expected));
            }
            cells.extend(entries);
        }
        let components = components.ok_or_else(|| self.source.fault("the input has no terms"))?;
        Ok(Table { components, cells })
    }

    /// The entries of a term: its cells, or the items of the list in its only cell.
    fn entries(&self, mut term: Term) -> Result<Vec<Span>> {
        let text = self.source.text();
        if let [cell] = &term[..]
            && let Some(inside) = list(text, unquote(text, cell.clone()))
        {
            term = split(text, inside, b',').flat_map(|part| split(text, part, b';')).collect();
            if term.len() > 1 {
                term.pop_if(|last| Span::is_empty(last));
            }
        }
        term.into_iter().map(|cell| self.bare(cell)).collect()
    }

    /// An entry without its quotes, and without the brackets that it has in a column matrix.
    fn bare(&self, cell: Span) -> Result<Span> {
        let text = self.source.text();
        let inside = list(text, cell.clone()).unwrap_or(cell.clone());
        doubts::check_one_entry(self.source, &cell, &inside)?;
        Ok(unquote(text, inside))
    }
}
