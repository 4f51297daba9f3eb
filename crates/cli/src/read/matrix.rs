//! Matrix Market and SMS: a size line, then one entry on each line.

use recur::{Field, Fp64};

use super::cursor::lines;
use super::{Cursor, Elem, Elements, Entries, Reader, Ring, Source, matrix_index, matrix_size};
use crate::args::MatrixFormat;
use crate::failure::Result;

/// A row and a column, from 0, and a value.
type Triple = (usize, usize, Elem);

/// Whether the input has a Matrix Market banner, or starts with the size line of an SMS file.
pub(super) fn detect(source: &Source) -> bool {
    let is_sms = |mut line: Line<'_>| {
        line.size().is_ok() && line.0.name() == Some("M") && line.end().is_ok()
    };
    banner(source).is_some() || data_lines(source).next().is_some_and(is_sms)
}

pub(super) fn read(
    reader: &mut Reader,
    sources: &[Source],
    format: MatrixFormat,
) -> Result<Entries> {
    let field = reader.field(&sources[0], None)?;
    let ring = Ring { field, precision: reader.precision.unwrap_or(sources.len()) };
    if reader.precision.is_none() && sources.len() > 1 {
        let files = sources.len();
        reader
            .notes
            .push(format!("{files} files give the precision {files}; --precision sets another"));
    }
    let mut matrix = Entries { ring, size: 0, places: Vec::new(), elements: Elements::default() };
    for (power, source) in sources.iter().enumerate() {
        reader.check_cells(source, |byte| byte == b'\n')?;
        let (size, triples) = coefficient(reader, source, format, field)?;
        if power > 0 && size != matrix.size {
            let (first, expected) = (sources[0].name(), matrix.size);
            return Err(
                source.fault(format!("the size is {size}, but that of {first} is {expected}"))
            );
        }
        matrix.size = size;
        for (row, column, value) in triples {
            if power < ring.precision && !field.is_zero(value) {
                matrix.places.push((row, column));
                matrix.elements.push(power, &[value], ring.precision);
            }
        }
    }
    Ok(matrix)
}

/// The size and the entries of one file.
fn coefficient(
    reader: &mut Reader,
    source: &Source,
    format: MatrixFormat,
    field: Fp64,
) -> Result<(usize, Vec<Triple>)> {
    let mut lines = data_lines(source).peekable();
    let title = lines.peek().filter(|line| line.is_heading()).map(|line| line.0.at);
    while lines.next_if(Line::is_heading).is_some() {}
    let first = lines.next().ok_or_else(|| {
        source.fault("found no size line; expected a matrix in JSON, Matrix Market or SMS")
    })?;
    if let Some(at) = title {
        reader.note(source, at, "the text above the size line is taken for a heading");
    }
    match (format, banner(source)) {
        (MatrixFormat::Sms, Some((at, _))) => {
            Err(source.error(at, "this is Matrix Market, but --input-format is sms"))
        }
        (_, Some((at, words))) => {
            let kind = Kind::parse(words).map_err(|message| source.error(at, message))?;
            market(kind, first, lines, field)
        }
        (MatrixFormat::MatrixMarket, None) => market(Kind::default(), first, lines, field),
        (_, None) => sms(first, lines, field),
    }
}

fn sms<'a>(
    mut first: Line<'a>,
    mut lines: impl Iterator<Item = Line<'a>>,
    field: Fp64,
) -> Result<(usize, Vec<Triple>)> {
    let size = first.size()?;
    first.field(|cursor| {
        cursor.name().ok_or_else(|| {
            cursor.expected(
                "the letter of an SMS size line such as `3 3 M` (for Matrix Market without its \
                 banner, give --input-format matrix-market)",
            )
        })
    })?;
    first.end()?;
    let mut triples = Vec::new();
    for mut line in lines.by_ref() {
        if line.is_terminator() {
            break;
        }
        let (row, column) = line.place(size)?;
        triples.push((row, column, line.field(|cursor| cursor.rational(field, "a value"))?));
        line.end()?;
    }
    match lines.next() {
        Some(mut line) => Err(line.0.expected("nothing after the closing `0 0 0`")),
        None => Ok((size, triples)),
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Values {
    #[default]
    Integer,
    Real,
    Pattern,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Symmetry {
    #[default]
    General,
    Symmetric,
    Skew,
}

/// What a Matrix Market banner says.
#[derive(Clone, Copy, Default)]
struct Kind {
    is_array: bool,
    values: Values,
    symmetry: Symmetry,
}

impl Kind {
    fn parse(banner: &str) -> std::result::Result<Self, String> {
        let mut words = banner.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty());
        let mut choose = |choices: &[&str]| {
            let word = words.next().unwrap_or_default();
            choices.iter().position(|&choice| choice == word).ok_or_else(|| {
                format!(
                    "expected {} in the Matrix Market banner, found {word:?}",
                    choices.join(" or ")
                )
            })
        };
        choose(&["matrix"])?;
        let is_array = choose(&["coordinate", "array"])? == 1;
        let values =
            [Values::Integer, Values::Integer, Values::Real, Values::Real, Values::Pattern]
                [choose(&["integer", "unsigned-integer", "real", "double", "pattern"])?];
        let symmetry = [Symmetry::General, Symmetry::Symmetric, Symmetry::Skew]
            [choose(&["general", "symmetric", "skew-symmetric"])?];
        if values == Values::Pattern && (is_array || symmetry == Symmetry::Skew) {
            return Err(
                "a pattern has no values, so it is neither an array nor skew-symmetric".into()
            );
        }
        Ok(Self { is_array, values, symmetry })
    }

    /// The places that an array lists, column by column.
    fn array_places(self, size: usize) -> impl Iterator<Item = (usize, usize)> {
        (0..size).flat_map(move |column| {
            let top = match self.symmetry {
                Symmetry::General => 0,
                Symmetry::Symmetric => column,
                Symmetry::Skew => column + 1,
            };
            (top..size).map(move |row| (row, column))
        })
    }
}

fn market<'a>(
    kind: Kind,
    mut first: Line<'a>,
    lines: impl Iterator<Item = Line<'a>>,
    field: Fp64,
) -> Result<(usize, Vec<Triple>)> {
    let (at, size) = (first.0.at, first.size()?);
    let n = size as u64;
    let promised = match (kind.is_array, kind.symmetry) {
        (false, _) => first.field(|cursor| cursor.count("the number of entries"))?.value,
        (true, Symmetry::General) => n * n,
        (true, Symmetry::Symmetric) => n * (n + 1) / 2,
        (true, Symmetry::Skew) => n * n.saturating_sub(1) / 2,
    };
    first.end()?;
    let (mut triples, mut array) = (Vec::new(), kind.array_places(size));
    for mut line in lines {
        let start = line.0.at;
        if triples.len() as u64 == promised {
            return Err(line.0.expected(&format!("only the {promised} entries of the size line")));
        }
        let listed = if kind.is_array { array.next() } else { None };
        let (row, column) = listed.map_or_else(|| line.place(size), Ok)?;
        let value = match kind.values {
            Values::Integer => line.field(|cursor| cursor.rational(field, "a value"))?,
            Values::Real => line.field(|cursor| cursor.real(field, "a value"))?,
            Values::Pattern => field.one(),
        };
        line.end()?;
        if kind.symmetry == Symmetry::Skew && row == column && !field.is_zero(value) {
            return Err(line.0.error(start, "a skew-symmetric matrix has zeros on its diagonal"));
        }
        triples.push((row, column, value));
    }
    if (triples.len() as u64) < promised {
        let message =
            format!("the size line promises {promised} entries, but {} follow", triples.len());
        return Err(first.0.error(at, message));
    }
    mirror(&mut triples, kind.symmetry, field).map_err(|message| first.0.error(at, message))?;
    Ok((size, triples))
}

/// Adds the entries that symmetry implies.
fn mirror(
    triples: &mut Vec<Triple>,
    symmetry: Symmetry,
    field: Fp64,
) -> std::result::Result<(), String> {
    if symmetry == Symmetry::General {
        return Ok(());
    }
    triples.sort_unstable_by_key(|triple| (triple.0, triple.1));
    let listed = triples.len();
    for index in 0..listed {
        let (row, column, value) = triples[index];
        if row == column {
            continue;
        }
        if triples[..listed].binary_search_by_key(&(column, row), |t| (t.0, t.1)).is_ok() {
            let (i, j) = (row + 1, column + 1);
            return Err(format!(
                "the banner implies one of the entries ({i}, {j}) and ({j}, {i}), but both are \
                 listed; if the file lists all entries, its banner should say general"
            ));
        }
        triples.push((
            column,
            row,
            if symmetry == Symmetry::Skew { field.neg(value) } else { value },
        ));
    }
    Ok(())
}

fn banner(source: &Source) -> Option<(usize, &str)> {
    source.directives("matrixmarket").next()
}

fn data_lines(source: &Source) -> impl Iterator<Item = Line<'_>> {
    let all =
        lines(source.text(), 0..source.text().len()).map(|span| Line(Cursor::new(source, span)));
    all.filter(|line| !line.0.bytes().iter().all(is_filler))
}

fn is_filler(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t' | b',' | b';' | b'"')
}

/// Fields that may be in quotes, with spaces, tabs, commas or semicolons between them.
#[derive(Clone)]
struct Line<'a>(Cursor<'a>);

impl<'a> Line<'a> {
    fn is_heading(&self) -> bool {
        let is_letter = |c: char| c.is_alphabetic() || c == char::REPLACEMENT_CHARACTER;
        self.0.rest().trim_start_matches('"').starts_with(is_letter)
    }

    fn is_terminator(&self) -> bool {
        self.0.bytes().iter().all(|byte| *byte == b'0' || is_filler(byte))
    }

    fn field<T>(&mut self, read: impl FnOnce(&mut Cursor<'a>) -> Result<T>) -> Result<T> {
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

    fn end(&mut self) -> Result<()> {
        let is_over = self.0.bytes().iter().all(is_filler);
        if is_over { Ok(()) } else { Err(self.0.expected("the end of the line")) }
    }

    fn size(&mut self) -> Result<usize> {
        let at = self.0.at;
        match (self.field(matrix_size)?, self.field(matrix_size)?) {
            (rows, columns) if rows == columns => Ok(rows),
            (rows, columns) => Err(self.0.error(
                at,
                format!("the matrix is not square: it has {rows} rows and {columns} columns"),
            )),
        }
    }

    fn place(&mut self, size: usize) -> Result<(usize, usize)> {
        let mut index = |what| self.field(|cursor| matrix_index(cursor, what, 1, size));
        Ok((index("a row")?, index("a column")?))
    }
}
