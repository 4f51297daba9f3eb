//! Matrices: which format a file has, and what the formats share.

mod line;
mod market;
mod singular;
mod sms;
mod table;

use self::line::{Line, data_lines};
use super::cursor::Span;
use super::{Cursor, Reader, Source, Stated, json, text, typed};
use crate::data::not_square;
use crate::error::Result;
use crate::message::hint::{AS_SMS, INPUT_FORMAT, PRECISION, PRIME};
use crate::{Entries, Error, MatrixFormat, Message, Values, limits};

/// A row and a column, from 0.
type Place = (u32, u32);
/// The numbers of rows and of columns.
type Shape = (usize, usize);

/// Whether the input has a Matrix Market banner, starts with the size line of an SMS file, or declares
/// a shape.
pub(super) fn detect(source: &Source) -> bool {
    let letter = data_lines(source).next().and_then(sms::letter);
    market::banner(source).is_some()
        || letter == Some("M")
        || text::declared::shape(source).is_some()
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
        ([source], None) => one_file(reader, source),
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
    let powers =
        sources.iter().map(|source| one_file(reader, source)).collect::<Result<Vec<_>>>()?;
    let field = powers.iter().find_map(|power| power.values.field());
    let mut values = Values::new(sources[0].name(), field, reader.precision);
    values.longest = files;
    if !reader.takes_polynomials(&values) {
        let text = format!("{files} files give the precision {files}; {PRECISION} sets another");
        reader.notes.push(Message::new(None, None, text));
    }
    let mut matrix = Entries::new((powers[0].rows, powers[0].columns), values);
    for (exponent, (power, source)) in powers.into_iter().zip(sources).enumerate() {
        if (power.rows, power.columns) != (matrix.rows, matrix.columns) {
            let [found, expected] =
                [&power, &matrix].map(|m| format!("{} by {}", m.rows, m.columns));
            let first = sources[0].name();
            return Err(
                source.fault(format!("the size is {found}, but that of {first} is {expected}"))
            );
        }
        if power.values.spans().any(|span| span.len() > 1) {
            return Err(source.fault("a matrix with polynomial entries is whole; give it alone"));
        }
        if reader.precision.is_none_or(|precision| exponent < precision) {
            matrix.values.append_shifted(&power.values, exponent)?;
            matrix.places.extend(power.places);
        }
    }
    Ok(matrix)
}

/// Any format but JSON.
fn one_file(reader: &mut Reader, source: &Source) -> Result<Entries> {
    use MatrixFormat::{Auto, Dense, MatrixMarket, Sms, SparseRows};
    let (format, banner) = (reader.matrix_format, market::banner(source));
    if let Some((at, _)) = banner.filter(|_| !matches!(format, Auto | MatrixMarket)) {
        return Err(
            source.error(at, format!("this is Matrix Market, but {INPUT_FORMAT} is {format}"))
        );
    }
    if let Some(sizes) = text::declared::shape(source).filter(|_| banner.is_none())
        && matches!(format, Auto | Dense)
    {
        return as_declared_table(reader, source, sizes);
    }
    let mut lines = data_lines(source).peekable();
    let title = lines.peek().filter(|line| line.is_heading()).map(|line| line.0.at);
    while lines.next_if(Line::is_heading).is_some() {}
    let first = lines.next();
    let letter = first.clone().and_then(sms::letter);
    let has_size_line = matches!(format, MatrixMarket | Sms | SparseRows)
        || (format == Auto && (banner.is_some() || letter.is_some()));
    if !has_size_line {
        return as_table(reader, source);
    }
    let first = first.ok_or_else(|| source.fault("found no size line"))?;
    reader.check_cells(source, |byte| byte == b'\n')?;
    let notes = reader.notes.len();
    check_declared_prime(reader, source);
    if let Some(at) = title {
        reader.note(source, at, "the text above the size line is taken for a heading");
    }
    match (format, banner, letter) {
        (_, Some((at, words)), _) => {
            let kind = market::Kind::parse(words).map_err(|message| source.error(at, message))?;
            market::read(reader, kind, first, lines)
        }
        (MatrixMarket, ..) => market::read(reader, market::Kind::default(), first, lines),
        (SparseRows, ..) => sms::sparse_rows(reader, first, lines, true),
        (Auto, _, Some("S" | "s")) => sparse_rows_or_sms(reader, first, lines),
        // `1 2 x` may also be the first row of a table.
        (Auto, _, Some(name)) if !typed::is_in("m r i p", name) => sms::read(reader, first, lines)
            .or_else(|error| {
                reader.notes.truncate(notes);
                as_table(reader, source).map_err(|other| if name == "x" { other } else { error })
            }),
        _ => sms::read(reader, first, lines),
    }
}

fn as_table(reader: &mut Reader, source: &Source) -> Result<Entries> {
    reader.minding_title(source, |reader, source| {
        let plain = typed::strip(source)?;
        let plain = plain.as_ref().unwrap_or(source);
        let matrix = table::read(reader, plain)?;
        reader.mind_unknown_ring(plain, &matrix.values);
        Ok(matrix)
    })
}

/// Dense rows, of which a comment states the shape, so that none of them is taken for a size line.
fn as_declared_table(reader: &mut Reader, source: &Source, sizes: [Stated; 2]) -> Result<Entries> {
    let mut plain = typed::strip(source)?
        .unwrap_or_else(|| source.rewritten(source.text().into(), source.types.clone()));
    if plain.types.sizes.is_empty() {
        plain.types.sizes = sizes.into();
    }
    let matrix = table::read(reader, &plain)?;
    let (rows, columns) = (matrix.rows, matrix.columns);
    if sizes.map(|size| size.value) != [rows as u64, columns as u64] {
        return Err(source.error(sizes[0].at, format!("the matrix below is {rows} by {columns}")));
    }
    Ok(matrix)
}

/// A file with the letter S has sparse rows if it can be read so, line by line.
fn sparse_rows_or_sms<'a>(
    reader: &mut Reader,
    first: Line<'a>,
    lines: impl Iterator<Item = Line<'a>> + Clone,
) -> Result<Entries> {
    let rows = |reader: &Reader, wrap| sms::sparse_rows(reader, first.clone(), lines.clone(), wrap);
    let matrix = match rows(reader, false) {
        Ok(matrix) => matrix,
        Err(rows_error) => match sms::read(reader, first.clone(), lines.clone()) {
            Ok(matrix) => return Ok(matrix),
            Err(error) if lines.clone().last().is_some_and(|line| line.0.rest() == "0 0 0") => {
                return Err(error);
            }
            Err(_) => rows(reader, true).map_err(|_| rows_error)?,
        },
    };
    let message = format!("read as LinBox's sparse rows; {AS_SMS} reads `row column value` from 1");
    reader.note(first.0.source, first.0.at, message);
    Ok(matrix)
}

/// A matrix without entries yet. A comment `recur: prime = P` gives the prime, unless a setting does.
fn empty(reader: &Reader, source: &Source, shape: Shape) -> Result<Entries> {
    let declared = text::declared::prime(source).filter(|_| reader.prime.is_none());
    Ok(Entries::new(shape, reader.values(source, declared, None)?))
}

/// Warns of a file that was written modulo another prime than it is read.
fn check_declared_prime(reader: &mut Reader, source: &Source) {
    if let (Some(Stated { value, at }), Some(given)) = (text::declared::prime(source), reader.prime)
        && value != given
    {
        reader.warn(source, at, format!("the prime is {value} here, but {PRIME} is {given}"));
    }
}

/// Adds the one coefficient that `read` pushes, unless it is zero, and tells whether it did.
#[inline]
fn add_entry(
    matrix: &mut Entries,
    place: Place,
    read: impl FnOnce(&mut Values) -> Result<()>,
) -> Result<bool> {
    read(&mut matrix.values)?;
    let is_kept = matrix.values.close_unless_zero();
    if is_kept {
        matrix.places.push(place);
    }
    Ok(is_kept)
}

/// The matrix with a formula at each place.
fn from_cells(
    reader: &Reader,
    source: &Source,
    shape: Shape,
    mut places: Vec<Place>,
    cells: &[Span],
) -> Result<Entries> {
    let mut values = text::formulas(reader, source, cells)?;
    let mut is_kept = values.drop_zeros().into_iter();
    places.retain(|_| is_kept.next() == Some(true));
    Ok(Entries { places, ..Entries::new(shape, values) })
}

/// Reads a number of rows or columns.
pub(super) fn size(cursor: &mut Cursor<'_>) -> Result<usize> {
    checked_size(cursor.source, cursor.count("the size of the matrix")?)
}

fn checked_size(source: &Source, Stated { value, at }: Stated) -> Result<usize> {
    usize::try_from(value).ok().filter(|&size| size <= limits::MATRIX_SIZE).ok_or_else(|| {
        let limit = limits::MATRIX_SIZE;
        source.excess(at, format!("a matrix of size {value} is above the limit of {limit}"))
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
