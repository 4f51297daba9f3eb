//! Telling the shape of rows from their looks. The first line of this table that fits decides.
//!
//! | The rows | Example | Shape |
//! |---|---|---|
//! | are one, or have one cell each | `1, 2, 3` | a list |
//! | end with a separator, but for the last | `1, 2,` / `3` | a list |
//! | differ in length, and all end with a typed comma | `1, 2,` / `3,` | a list |
//! | differ in length | `1 2` / `3` | refused |
//! | all end with a typed comma | `1, 2,` / `3, 4,` | refused |
//! | are an index, a space and a term | `0 1` / `1 1` | indexed |
//! | mostly count up in the first column | `0,1` / `1,1` | refused |
//! | have only spaces between cells | `5 1` / `3 1` | refused |
//! | anything else | `5,1` / `3,1` | rows |

use super::lines::counts_up;
use super::{Shape, doubts};
use crate::error::Result;
use crate::message::hint::{AS_B_FILE, AS_LIST, AS_ROWS};
use crate::read::cursor::Span;
use crate::read::{Reader, Source};

/// `is_open` tells for each row whether it ends with the separator.
pub(super) fn choose(
    reader: &mut Reader,
    source: &Source,
    rows: &[Vec<Span>],
    is_open: &[bool],
    separator: u8,
) -> Result<Shape> {
    let text = source.text();
    doubts::check_signs(source, rows)?;
    rows.iter().try_for_each(|row| doubts::check_thousands(source, row, false))?;
    let [earlier @ .., last_is_open] = is_open else { return Ok(Shape::List) };
    let (width, at) = (rows[0].len(), rows[0][0].start);
    let is_rectangle = rows.iter().all(|row| row.len() == width);
    let is_wrapped = earlier.iter().all(|&is_open| is_open);
    // A spreadsheet ends all lines with a separator for an empty column, and writes no spaces.
    let is_typed = is_wrapped && rows.iter().any(|row| text[row[0].end..].starts_with(", "));
    let refuse = |cause: &str, other: String| {
        Err(source
            .error(at, format!("{cause}; give {other}, or {AS_ROWS} if each line is a vector")))
    };

    if earlier.is_empty() || (is_rectangle && width == 1) || (is_wrapped && !last_is_open) {
        return Ok(Shape::List);
    }
    if !is_rectangle {
        return if is_typed { Ok(Shape::List) } else { doubts::uneven(source, rows) };
    }
    if is_typed {
        return refuse("all lines end with a comma", format!("{AS_LIST} for one wrapped list"));
    }
    let steps = counts_up(text, rows);
    if separator == b' ' && width == 2 && steps == earlier.len() {
        reader.note(source, at, "read as an OEIS b-file: an index and a term on each line");
        return Ok(Shape::Indexed);
    }
    if 4 * steps >= 3 * earlier.len() {
        let other = format!("{AS_B_FILE} if it is an index, as in an OEIS b-file");
        return refuse("the first column counts up", other);
    }
    if separator == b' ' {
        let other = format!("{AS_B_FILE} if the first is an index, {AS_LIST} for one wrapped list");
        return refuse("only spaces lie between the numbers", other);
    }
    if is_wrapped && separator == b',' {
        let message = format!("each line is read as a vector; {AS_LIST} reads one wrapped list");
        reader.note(source, at, message);
    }
    Ok(Shape::Rows)
}

/// Whether rows may be one list that was broken at a margin, or after a fixed number of cells. Then
/// the first is neither much shorter than the second, nor has it fewer cells.
pub(in crate::read::text) fn looks_wrapped(rows: &[Vec<Span>]) -> bool {
    let extent = |row: &[Span]| row.last().map_or(0, |last| last.end - row[0].start);
    let [first, second, ..] = rows else { return true };
    first.len() > 1 && (first.len() >= second.len() || 4 * extent(first) >= 3 * extent(second))
}
