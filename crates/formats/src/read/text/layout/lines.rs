//! From text to rows of cells.

use super::Shape;
use crate::error::Result;
use crate::message::hint::AS_ROWS;
use crate::read::Source;
use crate::read::cursor::{Span, trim};
use crate::read::text::brackets::{is_numbers, outside, split, unquote, words};

/// The lines that are not blank. A line goes on while a bracket is open, and where a sum is broken
/// at a spaced operator.
pub(super) fn logical(source: &Source, data: Span, given: Option<Shape>) -> Result<Vec<Span>> {
    let text = source.text();
    let indent = |line: &Span| text[..line.start].bytes().rev().take_while(|&b| b == b' ').count();
    let mut lines: Vec<Span> = Vec::new();
    for line in split(text, data, b'\n').filter(|line| !line.is_empty()) {
        let this = &text[line.clone()];
        if let Some(last) = lines.last_mut() {
            let is_broken = [" +", " -", "*"].iter().any(|end| text[last.clone()].ends_with(end));
            if is_broken || (this.starts_with("+ ") && given != Some(Shape::Rows)) {
                last.end = line.end;
                continue;
            }
            if given.is_none() && this.starts_with("- ") && indent(&line) > indent(last) {
                let message = format!(
                    "this line may go on from the one before; move the minus sign up if it does, \
                     or else give {AS_ROWS}"
                );
                return Err(source.error(line.start, message));
            }
        }
        lines.push(line);
    }
    Ok(lines)
}

/// Semicolons, else tabs, else commas, else spaces: where the first two occur, a comma is decimal.
pub(in crate::read::text) fn separator(text: &str, lines: &[Span]) -> u8 {
    let occurs = |separator: u8| {
        lines.iter().any(|line| {
            text.as_bytes()[line.clone()].contains(&separator)
                && outside(text, line.clone())
                    .any(|(at, byte)| byte == separator && separates(text, line, at))
        })
    };
    [b';', b'\t', b','].into_iter().find(|&separator| occurs(separator)).unwrap_or(b' ')
}

/// A semicolon that ends the line separates nothing, nor does a tab beside an operator or a comma.
fn separates(text: &str, line: &Span, at: usize) -> bool {
    match text.as_bytes()[at..line.end] {
        [b';'] | [b'\t', b'+' | b'-', b' ' | b'\t', ..] | [b'\t', b'\t', ..] => false,
        [b'\t', ..] => !text[line.start..at].trim_ascii_end().ends_with([',', '+', '-']),
        _ => true,
    }
}

pub(super) struct Row {
    /// The cells, without the empty ones at the end.
    pub(super) cells: Vec<Span>,
    /// Whether the line ends with a separator.
    pub(super) is_open: bool,
}

impl Row {
    pub(super) fn cut(text: &str, line: Span, separator: u8, given: Option<Shape>) -> Self {
        let whole = &text[line.clone()];
        // A formula may have spaces in it, so these separate only numbers, or an index from its term.
        let mut cells: Vec<_> = match (separator, whole.find([' ', '\t'])) {
            (b' ', _) if is_numbers(whole) => words(text, line).collect(),
            (b' ', Some(len)) if given == Some(Shape::Indexed) => {
                vec![line.start..line.start + len, trim(text, line.start + len..line.end)]
            }
            (b' ' | b';', _) => split(text, line, b';').collect(),
            _ => {
                let end = line.start + whole.trim_end_matches(';').len();
                split(text, line.start..end, separator).collect()
            }
        };
        let len = cells.len();
        while cells.pop_if(|cell| unquote(text, cell.clone()).is_empty()).is_some() {}
        Self { is_open: cells.len() < len, cells }
    }
}

/// The value of a cell that could be an index or a count.
pub(super) fn index(text: &str, cell: &Span) -> Option<i64> {
    let digits = &text[unquote(text, cell.clone())];
    digits.strip_suffix(".0").unwrap_or(digits).parse().ok()
}

pub(super) fn follows(before: Option<i64>, after: Option<i64>) -> bool {
    after.is_some() && before.and_then(|index| index.checked_add(1)) == after
}

/// How many rows start with the integer after that which starts the row before.
pub(in crate::read::text) fn counts_up(text: &str, rows: &[Vec<Span>]) -> usize {
    let first = |row: &[Span]| index(text, row.first()?);
    rows.windows(2).filter(|pair| follows(first(&pair[0]), first(&pair[1]))).count()
}
