//! Which cells make which term: one list, one term on each line, or an index and a term.

use super::brackets::{self, list, outside, split, unquote};
use super::heading::drop_remarks;
use crate::SequenceFormat;
use crate::error::Result;
use crate::message::hint::{AS_B_FILE, AS_LIST, AS_ROWS};
use crate::read::cursor::{Span, trim};
use crate::read::{Reader, Source, ragged};

/// The entries of all terms, in order.
pub(super) struct Table {
    pub(super) components: usize,
    pub(super) cells: Vec<Span>,
}

/// The cells of a line, without the empty ones at its end.
struct Row {
    cells: Vec<Span>,
    /// Whether the line ends with a separator.
    is_open: bool,
}

pub(super) struct Layout<'a> {
    pub(super) reader: &'a mut Reader,
    pub(super) source: &'a Source,
    pub(super) format: SequenceFormat,
    /// The length of a term, if the file declares it.
    pub(super) components: Option<usize>,
    pub(super) has_heading: bool,
}

impl Layout<'_> {
    pub(super) fn table(mut self, data: Span) -> Result<Table> {
        let (source, text) = (self.source, self.source.text());
        brackets::check(source, data.clone())?;
        if self.components.is_some() && self.is_free() {
            self.format = SequenceFormat::Rows;
        }
        let is_one_term = self.format == SequenceFormat::Rows && !text[data.clone()].contains('\n');
        let terms = match list(text, data.clone()) {
            Some(inner) if !is_one_term => self.bracketed(inner)?,
            _ => self.unbracketed(data)?,
        };
        let (mut components, mut cells) = (self.components, Vec::new());
        for term in terms {
            let at = term[0].start;
            let entries = self.entries(term)?;
            let expected = *components.get_or_insert(entries.len());
            if entries.len() != expected {
                let hint = if self.is_free() {
                    format!(" ({AS_LIST} reads a wrapped list)")
                } else {
                    String::new()
                };
                return Err(source.error(at, ragged(entries.len(), expected) + &hint));
            }
            cells.extend(entries);
        }
        let components = components.ok_or_else(|| source.fault("the input has no terms"))?;
        Ok(Table { components, cells })
    }

    /// Whether the layout is ours to tell.
    fn is_free(&self) -> bool {
        matches!(self.format, SequenceFormat::Auto | SequenceFormat::Text)
    }

    /// The entries of a term that is given as cells, or as one cell with a list.
    fn entries(&self, term: Vec<Span>) -> Result<Vec<Span>> {
        let text = self.source.text();
        let items = |inner: Span| {
            let parts = split(text, inner, b',').flat_map(|part| split(text, part, b';'));
            let mut items: Vec<_> = parts.collect();
            items.truncate(
                items.len() - usize::from(items.len() > 1 && items[items.len() - 1].is_empty()),
            );
            items
        };
        let vector =
            if let [cell] = &term[..] { list(text, unquote(text, cell.clone())) } else { None };
        let entry = |cell: Span| {
            // A column vector may come as a matrix, with each entry in a list of its own.
            let inner = list(text, cell.clone()).unwrap_or(cell.clone());
            let message = if outside(text, inner.clone()).any(|(_, byte)| byte == b',')
                && inner != cell
            {
                "lists are nested too deeply for terms and their entries; lists of coefficients \
                 go in JSON, as {\"terms\": [...]}"
            } else if is_numbers(&text[inner.clone()]) || is_matrix_row(text, &inner) {
                "only spaces lie between these values; separate entries with commas, write no \
                 spaces between thousands, and put `d N` before lists of coefficients"
            } else {
                return Ok(unquote(text, inner));
            };
            Err(self.source.error(cell.start, message))
        };
        vector.map_or(term, items).into_iter().map(entry).collect()
    }

    /// The terms of a list in brackets.
    fn bracketed(&mut self, inner: Span) -> Result<Vec<Vec<Span>>> {
        let text = self.source.text();
        let has = |separator| outside(text, inner.clone()).any(|(_, byte)| byte == separator);
        if self.format == SequenceFormat::BFile {
            let pairs = split(text, inner, b',').map(|pair| self.entries(vec![pair]));
            return self.without_indices(pairs.collect::<Result<_>>()?);
        }
        if has(b';') {
            let rows = split(text, inner, b';').filter(|row| !row.is_empty());
            return Ok(rows.map(|row| split(text, row, b',').collect()).collect());
        }
        if has(b',') {
            return self.scalars(self.row(inner, b',').cells);
        }
        if is_numbers(&text[inner.clone()]) {
            return self.scalars(words(text, inner).collect());
        }
        self.unbracketed(inner)
    }

    /// Makes each cell of a list a term.
    fn scalars(&self, mut cells: Vec<Span>) -> Result<Vec<Vec<Span>>> {
        let text = self.source.text();
        cells.pop_if(|cell| matches!(&text[cell.clone()], "..." | "…"));
        if self.is_free() {
            let is_spaced = cells.iter().any(|cell| text[cell.end..].starts_with(", "));
            self.check_thousands(&cells, is_spaced)?;
        }
        Ok(cells.into_iter().map(|cell| vec![cell]).collect())
    }

    /// The terms of a text that is not one list in brackets.
    fn unbracketed(&mut self, data: Span) -> Result<Vec<Vec<Span>>> {
        let lines = self.logical_lines(data)?;
        let separator = separator(self.source.text(), &lines);
        if self.is_free() && separator == b' ' {
            self.check_unindexed(&lines)?;
        }
        let mut rows: Vec<_> = lines.into_iter().map(|line| self.row(line, separator)).collect();
        rows.retain(|row| !row.cells.is_empty());
        let mut is_open: Vec<_> = rows.iter().map(|row| row.is_open).collect();
        let mut rows: Vec<_> = rows.into_iter().map(|row| row.cells).collect();
        if self.has_heading && drop_remarks(self.reader, self.source, &mut rows) {
            is_open.fill(false);
        }
        let format =
            if self.is_free() { self.choose(&rows, &is_open, separator)? } else { self.format };
        match format {
            SequenceFormat::List => self.scalars(rows.concat()),
            SequenceFormat::BFile => self.without_indices(rows),
            _ => Ok(rows),
        }
    }

    /// The lines, joined where a sum is broken at a spaced operator.
    fn logical_lines(&self, data: Span) -> Result<Vec<Span>> {
        let text = self.source.text();
        let mut lines: Vec<Span> = Vec::new();
        let indent =
            |line: &Span| text[..line.start].bytes().rev().take_while(|&b| b == b' ').count();
        for line in split(text, data, b'\n').filter(|line| !line.is_empty()) {
            let this = &text[line.clone()];
            if let Some(last) = lines.last_mut() {
                let is_broken =
                    [" +", " -", "*"].iter().any(|end| text[last.clone()].ends_with(end));
                if is_broken || (this.starts_with("+ ") && self.format != SequenceFormat::Rows) {
                    last.end = line.end;
                    continue;
                }
                if self.is_free() && this.starts_with("- ") && indent(&line) > indent(last) {
                    let message = format!(
                        "this line may go on from the one before; move the minus sign up \
                                   if it does, or else give {AS_ROWS}"
                    );
                    return Err(self.source.error(line.start, message));
                }
            }
            lines.push(line);
        }
        Ok(lines)
    }

    fn row(&self, line: Span, separator: u8) -> Row {
        let text = self.source.text();
        let whole = &text[line.clone()];
        let mut cells: Vec<_> = match (separator, whole.find([' ', '\t'])) {
            (b' ', _) if is_numbers(whole) => words(text, line).collect(),
            (b' ', Some(len)) if self.format == SequenceFormat::BFile => {
                vec![line.start..line.start + len, trim(text, line.start + len..line.end)]
            }
            (b' ', _) => split(text, line, b';').collect(),
            _ => {
                let len = if separator == b';' { whole } else { whole.trim_end_matches(';') }.len();
                split(text, line.start..line.start + len, separator).collect()
            }
        };
        let len = cells.len();
        while cells.pop_if(|cell| unquote(text, cell.clone()).is_empty()).is_some() {}
        Row { is_open: cells.len() < len, cells }
    }

    /// The one layout that the rows can have.
    fn choose(
        &mut self,
        rows: &[Vec<Span>],
        is_open: &[bool],
        separator: u8,
    ) -> Result<SequenceFormat> {
        let (source, text) = (self.source, self.source.text());
        self.check_signs(rows)?;
        rows.iter().try_for_each(|row| self.check_thousands(row, false))?;
        let Some((last_is_open, earlier)) = is_open.split_last() else {
            return Ok(SequenceFormat::List);
        };
        let width = rows[0].len();
        let is_wrapped = earlier.iter().all(|&is_open| is_open);
        let is_rectangle = rows.iter().all(|row| row.len() == width);
        if earlier.is_empty() || (is_wrapped && !last_is_open) || (is_rectangle && width == 1) {
            return Ok(SequenceFormat::List);
        }
        let at = rows[0][0].start;
        let ambiguous = |cause: &str, other: &str| {
            let rows = format!("{AS_ROWS} if each line is a vector");
            Err(source.error(at, format!("{cause}; give {other}, or {rows}")))
        };
        // A spreadsheet ends all lines with a separator for an empty column, and writes no spaces.
        let is_typed = rows.iter().any(|row| text[row[0].end..].starts_with(", "));
        match (is_wrapped && is_typed, is_rectangle) {
            (true, false) => return Ok(SequenceFormat::List),
            (true, true) => {
                return ambiguous(
                    "all lines end with a comma",
                    &format!("{AS_LIST} for one wrapped list"),
                );
            }
            (false, false) => return Ok(SequenceFormat::Rows),
            (false, true) => {}
        }
        let indices: Vec<_> = rows.iter().map(|row| index(text, &row[0])).collect();
        let steps = indices.windows(2).filter(|pair| follows(pair[0], pair[1])).count();
        if separator == b' ' && width == 2 && steps == earlier.len() {
            self.reader.note(
                source,
                at,
                "read as an OEIS b-file: an index and a term on each line",
            );
            Ok(SequenceFormat::BFile)
        } else if 4 * steps >= 3 * earlier.len() {
            ambiguous(
                "the first column counts up",
                &format!("{AS_B_FILE} if it is an index, as in an OEIS b-file"),
            )
        } else if separator == b' ' {
            let other =
                &format!("{AS_B_FILE} if the first is an index, {AS_LIST} for one wrapped list");
            ambiguous("only spaces lie between the numbers", other)
        } else {
            if is_wrapped && separator == b',' {
                let message =
                    format!("each line is read as a vector; {AS_LIST} reads one wrapped list");
                self.reader.note(source, at, message);
            }
            Ok(SequenceFormat::Rows)
        }
    }

    /// Refuses a comma that may separate thousands: in `1,000`, or in `1, 2, 1,500` if `is_spaced`.
    fn check_thousands(&self, cells: &[Span], is_spaced: bool) -> Result<()> {
        let text = self.source.text();
        let may_be_grouped = |pair: &&[Span]| {
            let after = &text.as_bytes()[pair[1].clone()];
            matches!(text.as_bytes()[pair[0].start..pair[1].start], [.., b'0'..=b'9', b','])
                && after.iter().take_while(|byte| byte.is_ascii_digit()).count() == 3
                && (is_spaced || after[0] == b'0')
        };
        let message = format!(
            "this comma may separate thousands; remove it, or give {AS_LIST} \
                       or {AS_ROWS} if it separates entries"
        );
        let found = cells.windows(2).find(may_be_grouped);
        found.map_or(Ok(()), |pair| Err(self.source.error(pair[0].end, message)))
    }

    /// Refuses the lines `1 x`, `2 x^2`, `3 x^3`, which may be products or a b-file.
    fn check_unindexed(&self, lines: &[Span]) -> Result<()> {
        let text = self.source.text();
        let leading = |line: &Span| {
            let (first, rest) = text[line.clone()].split_once(' ')?;
            let is_operand =
                matches!(rest.as_bytes(), [b'+' | b'-', b' ', ..] | [b'*' | b'/' | b'^', ..]);
            first.parse().ok().filter(|_| !is_operand)
        };
        let counts_up = lines.windows(2).all(|pair| follows(leading(&pair[0]), leading(&pair[1])));
        if lines.len() < 2 || !counts_up || lines.iter().all(|line| is_numbers(&text[line.clone()]))
        {
            return Ok(());
        }
        let message = format!(
            "the lines start with numbers that count up; give {AS_B_FILE} if \
                       they are indices, or {AS_ROWS} if they are factors"
        );
        Err(self.source.error(lines[0].start, message))
    }

    /// Refuses `(4)` among bare numbers, which is how accounts write −4.
    fn check_signs(&self, rows: &[Vec<Span>]) -> Result<()> {
        let text = self.source.text();
        let cells = || rows.iter().flatten().map(|cell| unquote(text, cell.clone()));
        let is_enclosed = |cell: &Span| {
            let inner =
                text[cell.clone()].strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
            inner.is_some_and(|inner| inner.bytes().all(|byte| byte.is_ascii_digit()))
        };
        match cells().find(is_enclosed) {
            Some(cell) if !cells().all(|cell| text[cell].starts_with('(')) => {
                Err(self.source.error(
                    cell.start,
                    "a number in brackets may be negative, as in accounts; write it without them",
                ))
            }
            _ => Ok(()),
        }
    }

    /// Checks that the first cells count up, and drops them.
    fn without_indices(&self, mut rows: Vec<Vec<Span>>) -> Result<Vec<Vec<Span>>> {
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
}

/// Semicolons, else tabs, else commas, else spaces: where the first two occur, a comma is decimal.
fn separator(text: &str, lines: &[Span]) -> u8 {
    let occurs = |separator: u8| {
        lines.iter().any(|line| {
            let separates = |at: usize| match separator {
                b';' => at + 1 < line.end,
                b'\t' => {
                    let after = &text.as_bytes()[at + 1..line.end];
                    !matches!(after, [b'+' | b'-', b' ' | b'\t', ..] | [b'\t', ..])
                        && !text[line.start..at].trim_ascii_end().ends_with([',', '+', '-'])
                }
                _ => true,
            };
            text.as_bytes()[line.clone()].contains(&separator)
                && outside(text, line.clone()).any(|(at, byte)| byte == separator && separates(at))
        })
    };
    [b';', b'\t', b','].into_iter().find(|&separator| occurs(separator)).unwrap_or(b' ')
}

/// Whether a cell is several numbers with only white space between them, such as `3 -5`.
fn is_numbers(cell: &str) -> bool {
    let is_number = |word: &str| {
        let digits = word.strip_prefix('-').unwrap_or(word);
        digits.starts_with(|c: char| c.is_ascii_digit())
            && digits.bytes().all(|byte| byte.is_ascii_digit() || b"./".contains(&byte))
    };
    cell.split_ascii_whitespace().all(is_number) && cell.split_ascii_whitespace().nth(1).is_some()
}

/// Whether a cell is the `2 x` of `[2 x]`, which is how SageMath and PARI/GP print two entries.
fn is_matrix_row(text: &str, cell: &Span) -> bool {
    let is_gap = |bytes: &[u8]| matches!(bytes, [b'0'..=b'9', b' ', b'a'..=b'z']);
    text[..cell.start].trim_ascii_end().strip_suffix('[').is_some_and(|before| {
        let before = before.trim_end_matches(' ');
        before.is_empty() || before.ends_with('\n')
    }) && text[cell.end..].trim_ascii_start().starts_with(']')
        && text.as_bytes()[cell.clone()].windows(3).any(is_gap)
}

fn words(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut start = span.start;
    let all = text[span].split(|c: char| c.is_ascii_whitespace()).map(move |word| {
        start += word.len() + 1;
        start - word.len() - 1..start - 1
    });
    all.filter(|word| !word.is_empty())
}

fn index(text: &str, cell: &Span) -> Option<i64> {
    let digits = &text[unquote(text, cell.clone())];
    digits.strip_suffix(".0").unwrap_or(digits).parse().ok()
}

fn follows(before: Option<i64>, after: Option<i64>) -> bool {
    after.is_some() && before.and_then(|index| index.checked_add(1)) == after
}
