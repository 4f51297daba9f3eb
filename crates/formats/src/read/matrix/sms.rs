//! SMS: a size line `m n M`, then `row column value` on each line, and `0 0 0`.

use super::line::Line;
use super::{Builder, size};
use crate::error::Result;
use crate::message::hint::AS_MARKET;
use crate::read::Reader;

/// The letter of a size line such as `3 3 M`.
pub(super) fn letter(mut line: Line<'_>) -> Option<&str> {
    line.field(size).and_then(|_| line.field(size)).ok()?;
    let letter = line.field(|cursor| cursor.name().ok_or_else(|| cursor.expected(""))).ok()?;
    line.is_over().then_some(letter)
}

pub(super) fn read<'a>(
    reader: &mut Reader,
    mut first: Line<'a>,
    mut lines: impl Iterator<Item = Line<'a>>,
    out: &mut Builder,
) -> Result<()> {
    let (source, shape) = (first.0.source, first.shape(reader)?);
    out.start(source, shape)?;
    first.field(|cursor| {
        cursor.name().ok_or_else(|| {
            cursor.expected(&format!(
                "the letter of an SMS size line such as `3 3 M` (for Matrix Market without its \
                 banner, give {AS_MARKET})"
            ))
        })
    })?;
    first.end()?;
    let mut last = first.0.at;
    while let Some(mut line) = lines.next() {
        if line.is_terminator() {
            let after = lines.next();
            return after.map_or(Ok(()), |mut line| {
                Err(line.0.expected("nothing after the closing `0 0 0`"))
            });
        }
        last = line.0.at;
        let place = line.place(shape, 1)?;
        out.entry(place, |values| line.field(|cursor| cursor.rational("a value", values)))?;
        line.end()?;
    }
    reader.warn(source, last, "no line `0 0 0` closes the matrix, so the file may be cut short");
    Ok(())
}
