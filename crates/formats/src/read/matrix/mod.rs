//! Matrices: which format a file has, and what the formats share.

mod line;
mod market;
mod sms;

use self::line::{Line, data_lines};
use super::{Cursor, Reader, Source, Stated, json};
use crate::data::not_square;
use crate::error::Result;
use crate::message::hint::{INPUT_FORMAT, PRECISION};
use crate::{Entries, Error, MatrixFormat, Message, Values, limits};

/// A row and a column, from 0.
type Place = (u32, u32);
/// The numbers of rows and of columns.
type Shape = (usize, usize);

/// Whether the input has a Matrix Market banner, or starts with the size line of an SMS file.
pub(super) fn detect(source: &Source) -> bool {
    let letter = data_lines(source).next().and_then(sms::letter);
    market::banner(source).is_some() || letter == Some("M")
}

/// The matrix whose coefficient of x^k is in source number k.
pub(super) fn read(reader: &mut Reader, sources: &[Source]) -> Result<Entries> {
    let is_json = |source: &&Source| match reader.matrix_format {
        MatrixFormat::Auto => json::detect(source),
        format => format == MatrixFormat::Json,
    };
    let matrix = match (sources, sources.iter().find(is_json)) {
        ([], _) => Err(Error::invalid("a matrix needs at least one input")),
        ([source], Some(_)) => json::matrix(reader, source),
        (_, Some(source)) => Err(source.fault("a JSON file is a whole matrix; give it alone")),
        (_, None) => by_powers(reader, sources),
    }?;
    let (size, precision) = (matrix.rows.max(matrix.columns), matrix.values.precision());
    let what = format!("a matrix of size {size} at precision {precision}");
    let unit = limits::BYTES_PER_MATRIX_ROW;
    limits::check_memory(&what, &[size.max(1), precision], unit, reader.free_memory)?;
    Ok(matrix)
}

fn by_powers(reader: &mut Reader, sources: &[Source]) -> Result<Entries> {
    let files = sources.len();
    let mut values = reader.values(&sources[0], None, None)?;
    values.longest = files;
    if files > 1 && !reader.takes_polynomials(&values) {
        let text = format!("{files} files give the precision {files}; {PRECISION} sets another");
        reader.notes.push(Message::new(None, None, text));
    }
    let first = sources[0].name().into();
    let mut out = Builder { matrix: Entries::new((0, 0), values), power: 0, first };
    for source in sources {
        reader.check_cells(source, |byte| byte == b'\n')?;
        one_file(reader, source, &mut out)?;
        out.power += 1;
    }
    Ok(out.matrix)
}

fn one_file(reader: &mut Reader, source: &Source, out: &mut Builder) -> Result<()> {
    let mut lines = data_lines(source).peekable();
    let title = lines.peek().filter(|line| line.is_heading()).map(|line| line.0.at);
    while lines.next_if(Line::is_heading).is_some() {}
    let first = lines.next().ok_or_else(|| {
        source.fault("found no size line; expected a matrix in JSON, Matrix Market or SMS")
    })?;
    if let Some(at) = title {
        reader.note(source, at, "the text above the size line is taken for a heading");
    }
    match (reader.matrix_format, market::banner(source)) {
        (MatrixFormat::Sms, Some((at, _))) => {
            Err(source.error(at, format!("this is Matrix Market, but {INPUT_FORMAT} is sms")))
        }
        (_, Some((at, words))) => {
            let kind = market::Kind::parse(words).map_err(|message| source.error(at, message))?;
            market::read(reader, kind, first, lines, out)
        }
        (MatrixFormat::MatrixMarket, None) => {
            market::read(reader, market::Kind::default(), first, lines, out)
        }
        (_, None) => sms::read(reader, first, lines, out),
    }
}

/// Collects the entries of one file after the other.
struct Builder {
    matrix: Entries,
    /// The power of x that the current file holds.
    power: usize,
    /// The name of the first file.
    first: String,
}

impl Builder {
    /// Begins a file.
    fn start(&mut self, source: &Source, shape: Shape) -> Result<()> {
        let known = (self.matrix.rows, self.matrix.columns);
        if self.power > 0 && shape != known {
            let [found, expected] =
                [shape, known].map(|(rows, columns)| format!("{rows} by {columns}"));
            let first = &self.first;
            return Err(
                source.fault(format!("the size is {found}, but that of {first} is {expected}"))
            );
        }
        (self.matrix.rows, self.matrix.columns) = shape;
        Ok(())
    }

    /// Adds the one coefficient that `read` pushes, unless it is zero, and tells whether it did.
    #[inline]
    fn entry(
        &mut self,
        place: Place,
        read: impl FnOnce(&mut Values) -> Result<()>,
    ) -> Result<bool> {
        let values = &mut self.matrix.values;
        values.push_zeros(self.power);
        read(values)?;
        values.close();
        let is_kept = !values.is_zero(values.len() - 1);
        if is_kept {
            self.matrix.places.push(place)
        } else {
            values.pop()
        }
        Ok(is_kept)
    }

    /// Adds the last entry again, or its negative, across the diagonal.
    fn mirror_last(&mut self, negate: bool) {
        let last = self.matrix.places.len() - 1;
        let (row, column) = self.matrix.places[last];
        self.matrix.places.push((column, row));
        self.matrix.values.repeat(last, negate);
    }
}

/// Reads a number of rows or columns, and checks it against the limit.
pub(super) fn size(cursor: &mut Cursor<'_>) -> Result<usize> {
    let Stated { value, at } = cursor.count("the size of the matrix")?;
    usize::try_from(value).ok().filter(|&size| size <= limits::MATRIX_SIZE).ok_or_else(|| {
        let limit = limits::MATRIX_SIZE;
        cursor.source.excess(at, format!("a matrix of size {value} is above the limit of {limit}"))
    })
}

/// The shape, if the reader takes it.
pub(super) fn shape(
    reader: &Reader,
    source: &Source,
    at: usize,
    rows: usize,
    columns: usize,
) -> Result<Shape> {
    if reader.square && rows != columns {
        return Err(source.error(at, not_square(rows, columns)));
    }
    Ok((rows, columns))
}

/// Reads a row or column number, where the first is numbered `base`, and returns it from 0.
#[inline]
pub(super) fn index(cursor: &mut Cursor<'_>, what: &str, base: u64, size: usize) -> Result<u32> {
    let Stated { value, at } = cursor.count(what)?;
    let index = value.checked_sub(base).filter(|&index| index < size as u64);
    index.map(|index| index as u32).ok_or_else(|| {
        let range = format!("the size is {size}, and numbers start at {base}");
        cursor.error(at, format!("{value} is out of range for {what}: {range}"))
    })
}
