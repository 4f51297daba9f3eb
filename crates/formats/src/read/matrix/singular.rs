//! A matrix as Singular shows it.

use super::table::row_by_row;
use super::{shape, size};
use crate::Entries;
use crate::error::Result;
use crate::read::cursor::{Span, lines};
use crate::read::text::brackets;
use crate::read::{Cursor, Reader, Source};

const MOST_TITLE_LINES: usize = 3;

/// Singular's lines `m[1,2]=5`, one for each entry, row by row.
pub(super) fn read(reader: &mut Reader, source: &Source) -> Result<Option<Entries>> {
    let entry = |line: Span| {
        let cursor = &mut Cursor::new(source, line.clone());
        cursor.name().filter(|_| cursor.eat(b'['))?;
        let row = size(cursor).ok().filter(|_| cursor.eat(b','))?;
        let column = size(cursor).ok().filter(|_| cursor.eat(b']') && cursor.eat(b'='))?;
        Some(((row, column), cursor.at..line.end))
    };
    let (text, mut cells, mut places) = (source.text(), Vec::new(), Vec::new());
    let mut found = lines(text, 0..text.len())
        .take(MOST_TITLE_LINES)
        .filter(|line| entry(line.clone()).is_some());
    let Some(first) = found.next() else { return Ok(None) };
    reader.check_cells(source, |byte| byte == b'\n')?;
    if !text[..first.start].trim_ascii().is_empty() {
        reader.note(source, first.start, "the text above this line is taken for a heading");
    }
    for line in lines(text, first.start..text.len()) {
        let (place, cell) = entry(line.clone())
            .ok_or_else(|| source.error(line.start, "expected `m[row,column]=value`"))?;
        if text.as_bytes()[cell.clone()]
            .windows(2)
            .any(|pair| pair[0].is_ascii_alphabetic() && pair[1].is_ascii_digit())
        {
            return Err(
                source.error(cell.start, "x2 may stand for x^2 here; in Singular, set `short = 0`")
            );
        }
        brackets::check(source, cell.clone())?;
        places.push(place);
        cells.push(cell);
    }
    let (rows, columns) = places[places.len() - 1];
    if columns == 0
        || !places
            .into_iter()
            .eq((1..=rows).flat_map(|row| (1..=columns).map(move |column| (row, column))))
    {
        return Err(source.error(first.start, "expected every entry, row by row"));
    }
    let shape = shape(reader, source, first.start, rows, columns)?;
    row_by_row(reader, source, shape, &cells).map(Some)
}
