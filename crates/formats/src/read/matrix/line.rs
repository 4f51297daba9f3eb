//! The lines of a matrix file, and their fields.

use super::{Place, Shape, index, shape, size};
use crate::error::Result;
use crate::read::cursor::lines;
use crate::read::{Cursor, Reader, Source};

pub(super) fn data_lines(source: &Source) -> impl Iterator<Item = Line<'_>> + Clone {
    let all =
        lines(source.text(), 0..source.text().len()).map(|span| Line(Cursor::new(source, span)));
    all.filter(|line| !line.is_over())
}

fn is_filler(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t' | b',' | b';' | b'"')
}

/// Fields that may be in quotes, with spaces, tabs, commas or semicolons between them.
#[derive(Clone)]
pub(super) struct Line<'a>(pub(super) Cursor<'a>);

impl<'a> Line<'a> {
    pub(super) fn is_heading(&self) -> bool {
        let is_letter = |c: char| c.is_alphabetic() || c == char::REPLACEMENT_CHARACTER;
        self.0.rest().trim_start_matches('"').starts_with(is_letter)
    }

    pub(super) fn is_terminator(&self) -> bool {
        self.0.bytes().iter().all(|byte| *byte == b'0' || is_filler(byte))
    }

    /// Whether no field is left.
    #[inline]
    pub(super) fn is_over(&self) -> bool {
        self.0.bytes().iter().all(is_filler)
    }

    #[inline]
    pub(super) fn field<T>(
        &mut self,
        read: impl FnOnce(&mut Cursor<'a>) -> Result<T>,
    ) -> Result<T> {
        let cursor = &mut self.0;
        let quoted = cursor.eat(b'"');
        let value = read(cursor)?;
        if quoted {
            cursor.expect(b'"', "a closing quote")?;
        }
        if !cursor.bytes().first().is_none_or(is_filler) {
            return Err(cursor.expected("a space after the number"));
        }
        let _ = cursor.eat(b',') || cursor.eat(b';');
        Ok(value)
    }

    #[inline]
    pub(super) fn end(&mut self) -> Result<()> {
        if self.is_over() { Ok(()) } else { Err(self.0.expected("the end of the line")) }
    }

    pub(super) fn shape(&mut self, reader: &Reader) -> Result<Shape> {
        shape(reader, self.0.source, self.0.at, self.field(size)?, self.field(size)?)
    }

    /// Reads a row and a column, whose numbers start at `base`.
    #[inline]
    pub(super) fn place(&mut self, (rows, columns): Shape, base: u64) -> Result<Place> {
        let mut index = |what, size| self.field(|cursor| index(cursor, what, base, size));
        Ok((index("a row", rows)?, index("a column", columns)?))
    }
}
