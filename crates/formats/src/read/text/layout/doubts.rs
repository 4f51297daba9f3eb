//! Refusals of what may mean something else than it seems, each with the ways to settle it.
//!
//! A message offers a setting only where the text looks like what the setting is for, so that
//! following it gives no wrong answer.

use super::Shape;
use super::choice::looks_wrapped;
use super::lines::{follows, index};
use crate::Error;
use crate::error::Result;
use crate::message::hint::{AS_B_FILE, AS_LIST, AS_ROWS, AS_TRIANGLE};
use crate::read::cursor::Span;
use crate::read::text::brackets::{has_outside, is_numbers, list, unquote};
use crate::read::{self, Reader, Source};

/// A short list may well start with the number of its other terms.
const FEWEST_COUNTED: usize = 6;

/// Refuses a comma that may separate thousands: in `1,000`, or in `1, 2, 1,500` if `is_spaced`.
pub(in crate::read::text) fn check_thousands(
    source: &Source,
    cells: &[Span],
    is_spaced: bool,
) -> Result<()> {
    let bytes = source.text().as_bytes();
    let may_be_grouped = |pair: &&[Span]| {
        let after = &bytes[pair[1].clone()];
        matches!(bytes[pair[0].start..pair[1].start], [.., b'0'..=b'9', b','])
            && after.iter().take_while(|byte| byte.is_ascii_digit()).count() == 3
            && (is_spaced || after[0] == b'0')
    };
    let Some(pair) = cells.windows(2).find(may_be_grouped) else { return Ok(()) };
    let message = format!(
        "this comma may separate thousands; remove it if it does. If it separates entries, put a \
         space after it, or for a sequence give {AS_LIST} or {AS_ROWS}"
    );
    Err(source.error(pair[0].end, message))
}

/// Refuses a cell like 2020-11-15 or 1/5/2020.
pub(in crate::read::text) fn check_date(source: &Source, cell: &Span) -> Result<()> {
    let entry = source.text()[cell.clone()].trim_ascii_start();
    let has_parts = |separator, lengths: &[[usize; 3]]| {
        let digits =
            |part: &str| part.bytes().all(|byte| byte.is_ascii_digit()).then_some(part.len());
        lengths.iter().any(|lengths| entry.split(separator).map(digits).eq(lengths.map(Some)))
    };
    if (8..=10).contains(&entry.len())
        && entry.contains(['-', '/'])
        && (has_parts('-', &[[4, 2, 2]])
            || has_parts('/', &[[1, 1, 4], [1, 2, 4], [2, 1, 4], [2, 2, 4]]))
    {
        let message = "this is a date; remove it, or put spaces in a formula";
        return Err(source.error(cell.end - entry.len(), message));
    }
    Ok(())
}

/// Refuses the lines `1 x`, `2 x^2`, `3 x^3`, which may be products or a b-file.
pub(super) fn check_products(source: &Source, lines: &[Span]) -> Result<()> {
    let text = source.text();
    let leading = |line: &Span| {
        let (first, rest) = text[line.clone()].split_once(' ')?;
        let is_operand =
            matches!(rest.as_bytes(), [b'+' | b'-', b' ', ..] | [b'*' | b'/' | b'^', ..]);
        first.parse().ok().filter(|_| !is_operand)
    };
    let counts_up = lines.windows(2).all(|pair| follows(leading(&pair[0]), leading(&pair[1])));
    if lines.len() < 2 || !counts_up || lines.iter().all(|line| is_numbers(&text[line.clone()])) {
        return Ok(());
    }
    let message = format!(
        "the lines start with numbers that count up; give {AS_B_FILE} if they are indices, or \
         {AS_ROWS} if they are factors"
    );
    Err(source.error(lines[0].start, message))
}

/// Refuses `(4)` among bare numbers, which is how accounts write −4.
pub(in crate::read::text) fn check_signs(source: &Source, rows: &[Vec<Span>]) -> Result<()> {
    let text = source.text();
    let cells = || rows.iter().flatten().map(|cell| unquote(text, cell.clone()));
    let is_enclosed = |cell: &Span| {
        let inside = text[cell.clone()].strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        inside.is_some_and(|inside| inside.bytes().all(|byte| byte.is_ascii_digit()))
    };
    match cells().find(is_enclosed) {
        Some(cell) if !cells().all(|cell| text[cell].starts_with('(')) => Err(source.error(
            cell.start,
            "a number in brackets may be negative, as in accounts; write it without them",
        )),
        _ => Ok(()),
    }
}

/// Refuses a cell with several values. `inside` is the cell, or the inside of the list that it is.
pub(super) fn check_one_entry(source: &Source, cell: &Span, inside: &Span) -> Result<()> {
    let text = source.text();
    let message = if inside != cell && has_outside(text, inside, b',') {
        "lists are nested too deeply for terms and their entries; lists of coefficients go in JSON, \
         as {\"terms\": [...]}"
    } else if is_numbers(&text[inside.clone()]) || is_matrix_row(text, inside) {
        "only spaces lie between these values; separate entries with commas, write no spaces \
         between thousands, and put `d N` before lists of coefficients"
    } else {
        return Ok(());
    };
    Err(source.error(cell.start, message))
}

/// Whether a cell is the `2 x` of `[2 x]`, which is how SageMath and PARI/GP print two entries.
fn is_matrix_row(text: &str, cell: &Span) -> bool {
    let is_gap = |bytes: &[u8]| matches!(bytes, [b'0'..=b'9', b' ', b'a'..=b'z']);
    let opens_line = text[..cell.start].trim_ascii_end().strip_suffix('[').is_some_and(|before| {
        let before = before.trim_end_matches(' ');
        before.is_empty() || before.ends_with('\n')
    });
    opens_line
        && text[cell.end..].trim_ascii_start().starts_with(']')
        && text.as_bytes()[cell.clone()].windows(3).any(is_gap)
}

/// The refusal of a term that has not as many entries as the first.
pub(super) fn ragged(source: &Source, at: usize, found: usize, expected: usize) -> Error {
    let hint = format!("if each holds the coefficients of one polynomial, give {AS_TRIANGLE}");
    source.error(at, format!("{}; {hint}", read::ragged(found, expected)))
}

/// Settles rows of different lengths: they are vectors only if some are lists in brackets.
pub(super) fn uneven(source: &Source, rows: &[Vec<Span>]) -> Result<Shape> {
    let text = source.text();
    let is_list = |row: &Vec<Span>| matches!(&row[..], [cell] if list(text, unquote(text, cell.clone())).is_some());
    let odd = rows.iter().find(|row| row.len() != rows[0].len());
    let Some(odd) = odd.filter(|_| !rows.iter().any(is_list)) else { return Ok(Shape::Rows) };
    let (at, skip) = (rows[0][0].start, source.skip_through(rows[0][0].start));
    let triangle = format!("{AS_TRIANGLE} if each line holds the coefficients of one polynomial");
    if has_count(text, rows) {
        let message =
            format!("this line seems to count the terms; give {skip} if it does, or {triangle}");
        return Err(source.error(at, message));
    }
    let other = match looks_wrapped(rows) {
        true => format!("{AS_LIST} if all lines are one wrapped list of terms"),
        false => format!("{skip} if the first line holds no terms"),
    };
    let cause = read::ragged(odd.len(), rows[0].len());
    Err(source.error(odd[0].start, format!("{cause}; give {other}, or {triangle}")))
}

/// Warns of a list whose first line may count the terms, though it is read as one of them.
pub(super) fn note_count(reader: &mut Reader, source: &Source, rows: &[Vec<Span>]) {
    let cells: usize = rows.iter().map(Vec::len).sum();
    if cells > FEWEST_COUNTED && rows[0].len() == 1 && has_count(source.text(), rows) {
        let (at, skip) = (rows[0][0].start, source.skip_through(rows[0][0].start));
        reader.warn(
            source,
            at,
            format!("this line is read as a term; give {skip} if it counts the terms"),
        );
    }
}

/// Whether the first row is short, and holds the number of the other rows or of their cells.
fn has_count(text: &str, rows: &[Vec<Span>]) -> bool {
    let [first, rest @ ..] = rows else { return false };
    let cells: usize = rest.iter().map(Vec::len).sum();
    let is_count =
        |cell| index(text, cell).is_some_and(|n| n == cells as i64 || n == rest.len() as i64);
    let is_short = rest.first().is_some_and(|next| first.len() == 1 || first.len() < next.len());
    is_short && first.len() <= 3 && first.iter().any(is_count)
}
