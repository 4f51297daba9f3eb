//! JSON, read straight into the field: integers have any length, and keys come in any order.

use super::source::{quoted_len, run_len};
use super::{
    Cursor, Elements, Entries, Generators, Reader, Ring, Source, Stated, Terms, matrix_index,
    matrix_size, ragged,
};
use crate::failure::Result;
use crate::limits;

const KEYS: [&str; 6] = ["prime", "precision", "terms", "size", "entries", "basis"];

/// Whether the input starts with a brace and a key, which a list in braces does not.
pub(super) fn detect(source: &Source) -> bool {
    let mut cursor = Cursor::whole(source);
    cursor.eat(b'{') && string(&mut cursor).is_ok() && cursor.eat(b':')
}

pub(super) fn sequence(reader: &Reader, source: &Source) -> Result<Terms> {
    let object = Object::scan(reader, source)?;
    let (mut cursor, ring) = (object.require("terms")?, object.ring(reader)?);
    let (mut elements, mut components) = (Elements::default(), None);
    array(&mut cursor, "a list of terms", |cursor| {
        let (at, before) = (cursor.place(), elements.len());
        if cursor.peek() == Some(b'[') {
            array(cursor, "a term", |cursor| match cursor.peek() {
                Some(b'[') => element(cursor, ring, &mut elements),
                _ => Err(cursor.expected("a list of coefficients (a scalar term is [[c0, c1]])")),
            })?;
        } else {
            element(cursor, ring, &mut elements)?;
        }
        match elements.len() - before {
            0 => Err(cursor.error(at, "a term needs at least one entry; zero is [[]]")),
            len if len == *components.get_or_insert(len) => Ok(()),
            len => Err(cursor.error(at, ragged(len, components.unwrap_or(len)))),
        }
    })?;
    let ring = object.settle(reader, ring, &elements)?;
    Ok(Terms { ring, components: components.unwrap_or(1), elements })
}

pub(super) fn matrix(reader: &Reader, source: &Source) -> Result<Entries> {
    let object = Object::scan(reader, source)?;
    let (mut cursor, ring) = (object.require("entries")?, object.ring(reader)?);
    let size = plain_value(object.require("size")?, matrix_size)?;
    let (mut places, mut elements) = (Vec::new(), Elements::default());
    array(&mut cursor, "a list of entries", |cursor| {
        cursor.expect(b'[', "an entry [row, column, element]")?;
        let mut index = |what| {
            let index = scalar(cursor, |cursor| matrix_index(cursor, what, 0, size))?;
            cursor.expect(b',', "`,` in [row, column, element]").map(|()| index)
        };
        places.push((index("a row")?, index("a column")?));
        element(cursor, ring, &mut elements)?;
        cursor.expect(b']', "`]` after [row, column, element")
    })?;
    Ok(Entries { ring: object.settle(reader, ring, &elements)?, size, places, elements })
}

pub(super) fn ideal(reader: &Reader, source: &Source) -> Result<Generators> {
    let object = Object::scan(reader, source)?;
    let (mut cursor, ring) = (object.require("basis")?, object.ring(reader)?);
    if reader.precision.is_none() {
        object.require("precision")?;
    }
    let mut polys = Vec::new();
    array(&mut cursor, "a list of polynomials", |cursor| {
        let mut poly = Elements::default();
        array(cursor, "a list of elements", |cursor| element(cursor, ring, &mut poly))?;
        polys.push(poly);
        Ok(())
    })?;
    Ok(Generators { ring, polys })
}

/// The outermost object: where the value of each key in `KEYS` starts.
struct Object<'a> {
    source: &'a Source,
    values: Vec<(&'a str, Cursor<'a>)>,
}

impl<'a> Object<'a> {
    fn scan(reader: &Reader, source: &'a Source) -> Result<Self> {
        reader.check_cells(source, |byte| byte == b'[')?;
        let (mut cursor, mut object) = (Cursor::whole(source), Self { source, values: Vec::new() });
        members(&mut cursor, |cursor, key| {
            if object.get(key).is_some() {
                return Err(cursor.error(cursor.at, format!("the key \"{key}\" is repeated")));
            }
            if KEYS.contains(&key) {
                object.values.push((key, cursor.clone()));
            }
            skip(cursor)
        })?;
        cursor.expect_end("nothing after the JSON object")?;
        Ok(object)
    }

    fn get(&self, key: &str) -> Option<Cursor<'a>> {
        self.values.iter().find(|value| value.0 == key).map(|value| value.1.clone())
    }

    fn require(&self, key: &str) -> Result<Cursor<'a>> {
        let hint = match key {
            "entries" if self.get("terms").is_some() => "; it is a sequence, not a matrix",
            "terms" if self.get("entries").is_some() => "; it is a matrix, not a sequence",
            _ => "",
        };
        let missing = || self.source.fault(format!("the JSON object has no key \"{key}\"{hint}"));
        self.get(key).ok_or_else(missing)
    }

    fn count(&self, key: &str) -> Result<Option<Stated>> {
        let read = |cursor| plain_value(cursor, |cursor| cursor.count(&format!("the {key}")));
        self.get(key).map(read).transpose()
    }

    /// The ring to read in: where nothing gives the precision, the highest.
    fn ring(&self, reader: &Reader) -> Result<Ring> {
        let field = reader.field(self.source, self.count("prime")?)?;
        let precision = reader.precision(self.source, self.count("precision")?)?;
        Ok(Ring { field, precision: precision.unwrap_or(limits::PRECISION) })
    }

    /// The ring of what was read: where nothing gives the precision, only constants will do.
    fn settle(&self, reader: &Reader, ring: Ring, elements: &Elements) -> Result<Ring> {
        if reader.precision.is_some() || self.get("precision").is_some() {
            Ok(ring)
        } else if elements.iter().all(|element| element.len() <= 1) {
            Ok(Ring { precision: 1, ..ring })
        } else {
            Err(self.source.fault("the JSON object has no key \"precision\"; give --precision"))
        }
    }
}

/// Reads a list of coefficients, or a constant.
fn element(cursor: &mut Cursor<'_>, ring: Ring, elements: &mut Elements) -> Result<()> {
    let is_list = cursor.peek() == Some(b'[');
    let mut coefficient = |cursor: &mut Cursor<'_>| {
        if is_list {
            cursor.plain_run(b',', ring.field, &mut elements.coeffs);
        }
        elements.coeffs.push(scalar(cursor, |cursor| cursor.rational(ring.field, "an integer"))?);
        Ok(())
    };
    if is_list {
        array(cursor, "an element", coefficient)?
    } else {
        coefficient(cursor)?
    }
    elements.close(ring.precision);
    Ok(())
}

/// Reads a number that must be the whole value of its key.
fn plain_value<'a, T>(
    mut cursor: Cursor<'a>,
    read: impl FnOnce(&mut Cursor<'a>) -> Result<T>,
) -> Result<T> {
    let value = scalar(&mut cursor, read)?;
    if matches!(cursor.peek(), Some(b',' | b'}')) {
        Ok(value)
    } else {
        Err(cursor.expected("`,` or `}`"))
    }
}

/// Reads a number that may be in quotes, as writers with only doubles put long integers.
#[inline]
fn scalar<'a, T>(
    cursor: &mut Cursor<'a>,
    read: impl FnOnce(&mut Cursor<'a>) -> Result<T>,
) -> Result<T> {
    let quoted = cursor.eat(b'"');
    let value = read(cursor)?;
    if quoted {
        cursor.expect(b'"', "only a number between the quotes")?;
    }
    Ok(value)
}

#[inline]
fn array<'a>(
    cursor: &mut Cursor<'a>,
    what: &str,
    mut item: impl FnMut(&mut Cursor<'a>) -> Result<()>,
) -> Result<()> {
    cursor.expect(b'[', what)?;
    while !cursor.eat(b']') {
        item(cursor)?;
        if !cursor.eat(b',') {
            return cursor.expect(b']', "`,` or `]`");
        }
    }
    Ok(())
}

fn members<'a>(
    cursor: &mut Cursor<'a>,
    mut member: impl FnMut(&mut Cursor<'a>, &'a str) -> Result<()>,
) -> Result<()> {
    cursor.expect(b'{', "a JSON object")?;
    while !cursor.eat(b'}') {
        let key = string(cursor)?;
        cursor.expect(b':', "`:` after the key")?;
        member(cursor, key)?;
        if !cursor.eat(b',') {
            return cursor.expect(b'}', "`,` or `}`");
        }
    }
    Ok(())
}

fn string<'a>(cursor: &mut Cursor<'a>) -> Result<&'a str> {
    cursor.peek();
    let quoted = &cursor.rest()[..quoted_len(cursor.rest()).unwrap_or(0)];
    let inner = quoted.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let inner = inner.ok_or_else(|| cursor.expected("a string in double quotes"))?;
    cursor.at += quoted.len();
    Ok(inner)
}

/// Passes over one value. Only its strings and brackets are checked.
fn skip(cursor: &mut Cursor<'_>) -> Result<()> {
    let mut closers = Vec::new();
    loop {
        match cursor.peek() {
            Some(b'"') => drop(string(cursor)?),
            Some(b'[' | b'{') if closers.len() == limits::NESTING => {
                return Err(cursor.error(cursor.at, limits::too_deep()));
            }
            Some(open @ (b'[' | b'{')) => {
                closers.push(if open == b'[' { b']' } else { b'}' });
                cursor.at += 1;
            }
            None | Some(b']' | b'}') => match closers.pop() {
                Some(b']') => cursor.expect(b']', "`]`")?,
                Some(closer) => cursor.expect(closer, "`}`")?,
                None => return Err(cursor.expected("a value")),
            },
            Some(_) => {
                let outermost = closers.is_empty();
                let ends = |byte: u8| {
                    matches!(byte, b'[' | b']' | b'{' | b'}' | b'"') || (outermost && byte == b',')
                };
                cursor.at += run_len(cursor.bytes(), ends);
            }
        }
        if closers.is_empty() {
            return Ok(());
        }
    }
}
