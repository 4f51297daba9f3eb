//! Files that start with two sizes and a letter.
//!
//! In SMS, `row column value` from 1 follow on each line, and then `0 0 0`. In LinBox's sparse rows,
//! whose letter is S, each row follows as a count and that many pairs `column value`, from 0.

use super::line::Line;
use super::{Shape, add_entry, empty, from_cells, index};
use crate::Entries;
use crate::error::Result;
use crate::message::hint::AS_MARKET;
use crate::read::Reader;
use crate::read::cursor::trim;
use crate::read::text::brackets::{self, unquote};

/// The letter of a size line such as `3 3 M`.
pub(super) fn letter(mut line: Line<'_>) -> Option<&str> {
    for _ in 0..2 {
        line.field(|cursor| cursor.natural("")).ok()?;
    }
    let letter = line.field(|cursor| cursor.name().ok_or_else(|| cursor.expected(""))).ok()?;
    line.is_over().then_some(letter)
}

fn size_line(reader: &Reader, mut line: Line<'_>) -> Result<Shape> {
    let shape = line.shape(reader)?;
    line.field(|cursor| {
        cursor.name().ok_or_else(|| {
            cursor.expected(&format!(
                "the letter of a size line such as `3 3 M` (for Matrix Market without its banner, \
                 give {AS_MARKET})"
            ))
        })
    })?;
    line.end().map(|()| shape)
}

pub(super) fn read<'a>(
    reader: &mut Reader,
    first: Line<'a>,
    lines: impl Iterator<Item = Line<'a>> + Clone,
) -> Result<Entries> {
    let (source, at, shape) = (first.0.source, first.0.at, size_line(reader, first)?);
    let (mut matrix, mut is_formula) = (empty(reader, source, shape)?, false);
    let numbers = each_entry(lines.clone(), |mut line| {
        let place = line.place(shape, 1)?;
        let value = line.0.rest();
        let outcome = add_entry(&mut matrix, place, |values| {
            line.field(|cursor| cursor.rational("a value", values))?;
            line.end()
        });
        is_formula =
            outcome.is_err() && value.contains(|c: char| c.is_alphabetic() || "(^*".contains(c));
        outcome.map(drop)
    });
    let unclosed = if is_formula {
        let (mut places, mut cells) = (Vec::new(), Vec::new());
        let unclosed = each_entry(lines, |mut line| {
            places.push(line.place(shape, 1)?);
            let value =
                line.0.at..line.0.at + line.0.rest().trim_end_matches([',', ';', ' ', '\t']).len();
            cells.push(unquote(source.text(), trim(source.text(), value.clone())));
            brackets::check(source, value)
        })?;
        matrix = from_cells(reader, source, shape, places, &cells)?;
        unclosed
    } else {
        numbers?
    };
    if let Some(last) = unclosed {
        reader.warn(
            source,
            last.max(at),
            "no line `0 0 0` closes the matrix, so the file may be cut short",
        );
    }
    Ok(matrix)
}

/// Reads the lines up to `0 0 0`. If there is none, returns the place of the last line.
fn each_entry<'a>(
    mut lines: impl Iterator<Item = Line<'a>>,
    mut entry: impl FnMut(Line<'a>) -> Result<()>,
) -> Result<Option<usize>> {
    let mut last = 0;
    while let Some(line) = lines.next() {
        if line.is_terminator() {
            return match lines.next() {
                Some(mut line) => Err(line.0.expected("nothing after the closing `0 0 0`")),
                None => Ok(None),
            };
        }
        last = line.0.at;
        entry(line)?;
    }
    Ok(Some(last))
}

/// Reads sparse rows. Unless they may `wrap`, each is one line.
pub(super) fn sparse_rows<'a>(
    reader: &Reader,
    first: Line<'a>,
    mut lines: impl Iterator<Item = Line<'a>>,
    wrap: bool,
) -> Result<Entries> {
    let (source, at) = (first.0.source, first.0.at);
    reader.check_cells(source, |byte| byte.is_ascii_whitespace())?;
    let shape @ (rows, columns) = size_line(reader, first)?;
    let (mut matrix, mut rest) = (empty(reader, source, shape)?, None);
    for row in 0..rows {
        let mut line = rest.take().or_else(|| lines.next()).ok_or_else(|| {
            source.error(at, format!("the size line promises {rows} rows, but {row} follow"))
        })?;
        for _ in 0..line.field(|cursor| cursor.count("the number of entries in a row"))?.value {
            let mut advance = |line: &mut Line<'a>| {
                if wrap
                    && line.is_over()
                    && let Some(next) = lines.next()
                {
                    *line = next;
                }
            };
            advance(&mut line);
            let column = line.field(|cursor| index(cursor, "a column", 0, columns))?;
            advance(&mut line);
            add_entry(&mut matrix, (row as u32, column), |values| {
                line.field(|cursor| cursor.rational("a value", values))
            })?;
        }
        if wrap && !line.is_over() { rest = Some(line) } else { line.end()? }
    }
    match rest.or_else(|| lines.next()) {
        Some(mut line) => Err(line.0.expected(&format!("only the {rows} rows of the size line"))),
        None => Ok(matrix),
    }
}
