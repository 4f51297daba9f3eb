//! Matrices that are a table: dense rows, with or without a size line, and triples after a count.

use super::{Place, Shape, from_cells, index, shape, singular, size};
use crate::error::Result;
use crate::message::hint::{AS_DENSE, AS_MARKET, AS_SIZED, AS_TRIPLES};
use crate::read::cursor::Span;
use crate::read::text::Grid;
use crate::read::text::brackets::outside;
use crate::read::{Cursor, Reader, Source, Stated};
use crate::{Entries, MatrixFormat};

type Row = Vec<Span>;

pub(super) fn read(reader: &mut Reader, source: &Source) -> Result<Entries> {
    if let Some(matrix) = singular::read(reader, source)? {
        return Ok(matrix);
    }
    let Grid { mut rows, is_bracketed, has_columns, .. } = Grid::read(reader, source)?;
    let is_bracketed = is_bracketed || is_from_octave(source)?;
    let is_stated = !source.types.sizes.is_empty();
    if rows.is_empty() {
        rows.push(Row::new());
    }
    if has_columns && rows.iter().all(|row| row.len() == rows[0].len() && !row.is_empty()) {
        let column = |at: usize| rows.iter().map(|row| row[at].clone()).collect();
        rows = (0..rows[0].len()).map(column).collect();
    }
    // FLINT prints `m n`, two spaces and all entries on one line.
    let mut is_flint = false;
    if let [row] = &mut rows[..]
        && let [m, n, next, ..] = &row[..]
        && !(is_bracketed || is_stated || reader.matrix_format == MatrixFormat::Dense)
        && (&source.text()[m.end..n.start], &source.text()[n.end..next.start]) == (" ", "  ")
    {
        let entries = row.split_off(2);
        rows.push(entries);
        is_flint = true;
    }
    let table = Table { source, rows: &rows, at: rows[0].first().map_or(0, |cell| cell.start) };
    source.types.width.map_or(Ok(()), |width| table.check_widths(&rows, width))?;
    match reader.matrix_format {
        MatrixFormat::Sized => table.sized(reader),
        MatrixFormat::Triples => table.triples(reader, 0),
        _ if is_bracketed || is_stated => table.typed(reader),
        MatrixFormat::Dense if table.has_short_first_row() => table.sized(reader),
        MatrixFormat::Dense => table.dense(reader, &rows),
        _ if is_flint => {
            let message =
                format!("read as a size and the entries; give {AS_DENSE} if it is one row");
            reader.note(source, table.at, message);
            table.sized(reader)
        }
        _ => table.by_looks(reader),
    }
}

/// Whether Octave has saved these rows. It stores matrices of its other types in other layouts.
fn is_from_octave(source: &Source) -> Result<bool> {
    match source.directives("type:").find(|(_, kind)| kind.ends_with("matrix")) {
        None => Ok(false),
        Some((_, "matrix")) => Ok(true),
        Some((at, _)) => Err(source.error(at, "save this matrix in Octave as `full(double(A))`")),
    }
}

pub(super) fn row_by_row(
    reader: &Reader,
    source: &Source,
    shape: Shape,
    cells: &[Span],
) -> Result<Entries> {
    let places = (0..cells.len()).map(|at| ((at / shape.1) as u32, (at % shape.1) as u32));
    from_cells(reader, source, shape, places.collect(), cells)
}

struct Table<'a> {
    source: &'a Source,
    /// At least one.
    rows: &'a [Row],
    /// The place of the first cell.
    at: usize,
}

impl Table<'_> {
    /// Takes the only reading of bare rows that fits.
    fn by_looks(&self, reader: &mut Reader) -> Result<Entries> {
        let (source, at, body) = (self.source, self.at, &self.rows[1..]);
        let header: Option<Vec<_>> = self.rows[0].iter().map(|cell| self.number(cell)).collect();
        let header = header.unwrap_or_default();
        let has_shape =
            |rows, columns| body.len() == rows && body.iter().all(|row| row.len() == columns);
        let is_sized = match header[..] {
            [size] => has_shape(size, size),
            [rows, columns] => has_shape(rows, columns),
            _ => false,
        };
        let base = match header[..] {
            [size, count] if has_shape(count, 3) => self.base((size, size), [0, 1]),
            [rows, columns, count] if has_shape(count, 3) => self.base((rows, columns), [1, 0]),
            _ => None,
        };
        let is_rectangle = has_shape(body.len(), self.rows[0].len());
        let refuse = |first: String, second: String| {
            Err(source.error(at, format!("this line has two readings; give {first}, or {second}")))
        };
        let as_triples = |base| match (base, header.len()) {
            (1, 3) => format!("{AS_MARKET} if `row column value` from 1 follow it"),
            _ => format!("{AS_TRIPLES} if `row column value` from 0 follow it"),
        };
        let as_sized = format!("{AS_SIZED} if it is the size of the dense rows below");
        let as_dense = format!("{AS_DENSE} if it is the first row");
        match (base, is_sized, is_rectangle) {
            (Some(0), true, _) => refuse(as_triples(0), as_sized),
            (Some(base), false, true) if !body.is_empty() => refuse(as_triples(base), as_dense),
            (Some(base), false, _) if !body.is_empty() || reader.square => {
                let message = format!("read as a size, a count and `row column value` from {base}");
                reader.note(source, at, message);
                self.triples(reader, base)
            }
            // Of `2 2` and two rows, or of `1 2` and one row, only one reading is square.
            (_, true, true) if self.rows.len() == self.rows[0].len() => {
                reader.note(source, at, format!("this line is read as a row; give {as_sized}"));
                self.dense(reader, self.rows)
            }
            (_, true, true) if body.len() != self.rows[0].len() => refuse(as_sized, as_dense),
            (_, true, _) => {
                let other = if is_rectangle { format!("; give {as_dense}") } else { String::new() };
                reader.note(
                    source,
                    at,
                    format!("this line is read as the size of dense rows{other}"),
                );
                self.sized(reader)
            }
            _ if is_rectangle || !matches!(header.len(), 1 | 2) => {
                let matrix = self.dense(reader, self.rows)?;
                let message =
                    format!("read as a dense matrix, {} by {}", matrix.rows, matrix.columns);
                reader.note(source, at, message);
                Ok(matrix)
            }
            // The reading that comes closest says what is amiss.
            _ if header.len() == 2
                && header[0] != header[1]
                && body.iter().all(|row| row.len() == 3)
                && header[1] != 3 =>
            {
                self.triples(reader, 0)
            }
            _ => self.sized(reader),
        }
    }

    fn has_short_first_row(&self) -> bool {
        matches!(self.rows, [first, second, ..] if first.len() <= 2 && first.len() != second.len())
    }

    fn number(&self, cell: &Span) -> Option<usize> {
        self.source.text()[cell.clone()].parse().ok()
    }

    /// The first of the `bases` from which the first two columns can count rows and columns.
    fn base(&self, (rows, columns): Shape, bases: [usize; 2]) -> Option<u64> {
        bases
            .into_iter()
            .find(|&base| {
                let fits = |cell, size| {
                    self.number(cell).is_some_and(|n| (base..size + base).contains(&n))
                };
                rows.max(columns) < usize::MAX
                    && self.rows[1..]
                        .iter()
                        .all(|row| fits(&row[0], rows) && fits(&row[1], columns))
            })
            .map(|base| base as u64)
    }

    /// Reads a whole cell.
    fn cell<T>(&self, cell: &Span, read: impl FnOnce(&mut Cursor<'_>) -> Result<T>) -> Result<T> {
        let mut cursor = Cursor::new(self.source, cell.clone());
        let value = read(&mut cursor)?;
        cursor.expect_end("only a number").map(|()| value)
    }

    /// The shape that one or two cells give.
    fn shape(&self, reader: &Reader, cells: &[Span], what: &str) -> Result<Shape> {
        let ([rows @ columns] | [rows, columns]) = cells else {
            return Err(self.source.error(self.at, format!("expected {what}")));
        };
        shape(reader, self.source, self.at, self.cell(rows, size)?, self.cell(columns, size)?)
    }

    /// `n` or `m n`, then the entries row by row: one row on each line, all on one, or one on each.
    fn sized(&self, reader: &Reader) -> Result<Entries> {
        let (shape @ (rows, columns), body) =
            (self.shape(reader, &self.rows[0], "a size line `n` or `m n`")?, &self.rows[1..]);
        let is_stream = body.len() == 1 || body.iter().all(|row| row.len() == 1);
        if !is_stream {
            self.check_widths(body, columns)?;
        }
        let cells = body.concat();
        if cells.len() as u64 != rows as u64 * columns as u64 {
            let message =
                format!("the size is {rows} by {columns}, but {} entries follow", cells.len());
            return Err(self.source.error(self.at, message));
        }
        row_by_row(reader, self.source, shape, &cells)
    }

    /// `n k` or `m n k`, then k times `row column value`.
    fn triples(&self, reader: &Reader, base: u64) -> Result<Entries> {
        let (header, body) = (&self.rows[0], &self.rows[1..]);
        let sizes = &header[..header.len().saturating_sub(1)];
        let (rows, columns) = self.shape(reader, sizes, "a size and a count, `n k` or `m n k`")?;
        let count =
            self.cell(&header[sizes.len()], |cursor| cursor.count("the number of entries"))?.value;
        if count != body.len() as u64 {
            let message =
                format!("the size line promises {count} entries, but {} follow", body.len());
            return Err(self.source.error(self.at, message));
        }
        self.check_widths(body, 3)?;
        let place = |row: &Row| {
            let index =
                |cell, what, size| self.cell(cell, |cursor| index(cursor, what, base, size));
            Ok((index(&row[0], "a row", rows)?, index(&row[1], "a column", columns)?))
        };
        let places = body.iter().map(place).collect::<Result<_>>()?;
        let cells: Vec<_> = body.iter().map(|row| row[2].clone()).collect();
        from_cells(reader, self.source, (rows, columns), places, &cells)
    }

    /// Rows, or with stated sizes also one flat list, or entries with their places.
    fn typed(&self, reader: &Reader) -> Result<Entries> {
        let (source, cells) = (self.source, &self.rows[0]);
        let stated = |size: &Stated| super::checked_size(source, *size);
        let (rows, columns) = match &source.types.sizes[..] {
            [rows, columns] => (stated(rows)?, stated(columns)?),
            [size] if self.rows.len() == 1 && cells.len() != stated(size)? => {
                (stated(size)?, stated(size)?)
            }
            [size] if source.types.is_matrix && stated(size)? != self.rows.len() => {
                let message = "programs differ on what this one size means; give rows and columns";
                return Err(source.error(size.at, message));
            }
            _ => return self.dense(reader, self.rows),
        };
        let stated = shape(reader, source, source.types.sizes[0].at, rows, columns)?;
        let is_placed = |cell: &Span| {
            outside(source.text(), cell.clone()).any(|(_, byte)| b"=:".contains(&byte))
        };
        let lists_none =
            || source.text().split_ascii_whitespace().collect::<String>().contains("{}");
        if self.rows.len() == 1 && cells.first().map_or_else(lists_none, is_placed) {
            let placed = cells.iter().map(|cell| self.placed(cell, stated));
            let (places, cells): (Vec<_>, Vec<_>) = placed.collect::<Result<_>>()?;
            return from_cells(reader, source, stated, places, &cells);
        }
        if self.rows.len() > 1 {
            self.check_widths(self.rows, columns)?;
        }
        let cells = self.rows.concat();
        if cells.len() as u64 != rows as u64 * columns as u64 {
            let message =
                format!("the size is {rows} by {columns}, but {} entries follow", cells.len());
            return Err(source.error(source.types.sizes[0].at, message));
        }
        row_by_row(reader, self.source, stated, &cells)
    }

    /// The place and the value of Maple's `(1, 2) = 5`, from 1, or SageMath's `(0, 1): 5`, from 0.
    fn placed(&self, cell: &Span, (rows, columns): Shape) -> Result<(Place, Span)> {
        let base =
            u64::from(outside(self.source.text(), cell.clone()).any(|(_, byte)| byte == b'='));
        let cursor = &mut Cursor::new(self.source, cell.clone());
        cursor.expect(b'(', "`(row, column)`")?;
        let row = index(cursor, "a row", base, rows)?;
        cursor.expect(b',', "`,` and a column")?;
        let column = index(cursor, "a column", base, columns)?;
        cursor.expect(b')', "`)`")?;
        cursor.expect([b':', b'='][base as usize], "`=` or `:`")?;
        Ok(((row, column), cursor.at..cell.end))
    }

    fn dense(&self, reader: &Reader, rows: &[Row]) -> Result<Entries> {
        self.check_widths(rows, rows[0].len())?;
        let shape = shape(reader, self.source, self.at, rows.len(), rows[0].len())?;
        row_by_row(reader, self.source, shape, &rows.concat())
    }

    fn check_widths(&self, rows: &[Row], width: usize) -> Result<()> {
        let Some(row) = rows.iter().find(|row| row.len() != width) else { return Ok(()) };
        let message = format!("this row has {} entries, and {width} were expected", row.len());
        Err(self.source.error(row.first().map_or(self.at, |cell| cell.start), message))
    }
}
