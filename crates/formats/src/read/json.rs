//! JSON, read straight into the field: integers have any length, and keys come in any order.

use super::source::{quoted_len, run_len};
use super::{Cursor, Reader, Source, Stated, matrix, ragged, right};
use crate::error::Result;
use crate::message::hint::PRECISION;
use crate::{Entries, ErrorKind, Generators, Terms, Values, limits};

const KEYS: [&str; 10] = [
    "prime",
    "precision",
    "terms",
    "size",
    "rows",
    "columns",
    "entries",
    "right",
    "solution",
    "basis",
];

/// Whether the input starts with a brace and a key, which a list in braces does not.
pub(super) fn detect(source: &Source) -> bool {
    let mut cursor = Cursor::whole(source);
    cursor.eat(b'{') && string(&mut cursor).is_ok() && cursor.eat(b':')
}

pub(super) fn sequence(reader: &Reader, source: &Source) -> Result<Terms> {
    let object = Object::scan(reader, source)?;
    let (mut cursor, mut values) = (object.require("terms")?, object.values(reader)?);
    let mut components = None;
    array(&mut cursor, "a list of terms", |cursor| {
        let (at, before) = (cursor.place(), values.len());
        if cursor.peek() == Some(b'[') {
            array(cursor, "a term", |cursor| match cursor.peek() {
                Some(b'[') => element(cursor, &mut values),
                _ => Err(cursor.expected("a list of coefficients (a scalar term is [[c0, c1]])")),
            })?;
        } else {
            element(cursor, &mut values)?;
        }
        match values.len() - before {
            0 => Err(cursor.error(at, "a term needs at least one entry; zero is [[]]")),
            len if len == *components.get_or_insert(len) => Ok(()),
            len => Err(cursor.error(at, ragged(len, components.unwrap_or(len)))),
        }
    })?;
    object.check_precision(reader, &values)?;
    Ok(Terms { components: components.unwrap_or(1), values })
}

pub(super) fn is_matrix(reader: &Reader, source: &Source) -> Result<bool> {
    Ok(Object::scan(reader, source)?.get("entries").is_some())
}

pub(super) fn matrix(reader: &mut Reader, source: &Source) -> Result<Entries> {
    let object = Object::scan(reader, source)?;
    let (mut cursor, values) = (object.require("entries")?, object.values(reader)?);
    let mut matrix = Entries::new(object.shape(reader)?, values);
    array(&mut cursor, "a list of entries", |cursor| {
        cursor.expect(b'[', "an entry [row, column, element]")?;
        let mut index = |what, size| {
            let index = scalar(cursor, |cursor| matrix::index(cursor, what, 0, size))?;
            cursor.expect(b',', "`,` in [row, column, element]").map(|()| index)
        };
        matrix.places.push((index("a row", matrix.rows)?, index("a column", matrix.columns)?));
        element(cursor, &mut matrix.values)?;
        cursor.expect(b']', "`]` after [row, column, element")
    })?;
    object.check_precision(reader, &matrix.values)?;
    if let Some(mut cursor) = object.get("right") {
        let at = cursor.place();
        let right = object.elements(reader, cursor, matrix.values.emptied());
        match right.and_then(|right| right::attach(&mut matrix, right)) {
            // What is asked of a square matrix alone does not depend on the key.
            Err(_) if reader.square => reader.note(source, at, "this is no right-hand side"),
            outcome => outcome?,
        }
    }
    Ok(matrix)
}

/// The value of `"right"`, if there is that key.
pub(super) fn right(reader: &Reader, source: &Source) -> Result<Option<Values>> {
    let object = Object::scan(reader, source)?;
    let read = |cursor| object.elements(reader, cursor, object.values(reader)?);
    object.get("right").or_else(|| object.get("solution")).map(read).transpose()
}

pub(super) fn ideal(reader: &Reader, source: &Source) -> Result<Generators> {
    let object = Object::scan(reader, source)?;
    let (mut cursor, mut values) = (object.require("basis")?, object.values(reader)?);
    if reader.precision.is_none() {
        object.require("precision")?;
    }
    let mut lengths = Vec::new();
    array(&mut cursor, "a list of polynomials", |cursor| {
        let before = values.len();
        array(cursor, "a list of elements", |cursor| element(cursor, &mut values))?;
        lengths.push(values.len() - before);
        Ok(())
    })?;
    Ok(Generators { lengths, values })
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
            let known = KEYS.into_iter().find(|known| unescaped(key) == *known);
            if let Some(key) = known.filter(|key| object.get(key).is_some()) {
                return Err(cursor.error(cursor.at, format!("the key \"{key}\" is repeated")));
            }
            object.values.extend(known.map(|key| (key, cursor.clone())));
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

    /// No values yet, over the ring of the object. The prime 0 stands for Q.
    fn values(&self, reader: &Reader) -> Result<Values> {
        let prime = self.count("prime")?.filter(|prime| prime.value != 0);
        reader.values(self.source, prime, self.count("precision")?)
    }

    fn shape(&self, reader: &Reader) -> Result<(usize, usize)> {
        let has_sides = self.get("rows").or(self.get("columns")).is_some();
        let keys =
            if has_sides && self.get("size").is_none() { ["rows", "columns"] } else { ["size"; 2] };
        let [rows, columns] = keys.map(|key| plain_value(self.require(key)?, matrix::size));
        matrix::shape(reader, self.source, self.require(keys[0])?.place(), rows?, columns?)
    }

    fn elements(&self, reader: &Reader, mut cursor: Cursor<'_>, mut out: Values) -> Result<Values> {
        array(&mut cursor, "a list of elements", |cursor| element(cursor, &mut out))?;
        self.check_precision(reader, &out).map(|()| out)
    }

    /// Refuses polynomials that need a precision and have none.
    fn check_precision(&self, reader: &Reader, values: &Values) -> Result<()> {
        if values.precision() > 1 && !reader.takes_polynomials(values) {
            let text = format!("the JSON object has no key \"precision\"; give {PRECISION}");
            return Err(self.source.fault(text).of_kind(ErrorKind::NoPrecision));
        }
        if values.precision() > limits::PRECISION {
            let text = format!("a list is longer than the limit of {}", limits::PRECISION);
            return Err(self.source.fault(text).of_kind(ErrorKind::Limit));
        }
        Ok(())
    }
}

/// Reads a list of coefficients, or a constant.
fn element(cursor: &mut Cursor<'_>, values: &mut Values) -> Result<()> {
    let is_list = cursor.peek() == Some(b'[');
    let mut coefficient = |cursor: &mut Cursor<'_>| {
        if is_list {
            cursor.plain_run(b',', values);
        }
        scalar(cursor, |cursor| cursor.rational("an integer", values))
    };
    if is_list {
        array(cursor, "an element", coefficient)?
    } else {
        coefficient(cursor)?
    }
    values.close();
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

/// A key with its escapes `\uXXXX` resolved. Other escapes stay, since no known key has any.
fn unescaped(key: &str) -> String {
    let mut parts = key.split("\\u");
    let mut out = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let (code, rest) = part.split_at_checked(4).unwrap_or_default();
        let c = u32::from_str_radix(code, 16).ok().and_then(char::from_u32);
        out.push(c.unwrap_or(char::REPLACEMENT_CHARACTER));
        out.push_str(rest);
    }
    out
}

/// Passes over one value. Only its strings and brackets are checked.
fn skip(cursor: &mut Cursor<'_>) -> Result<()> {
    let mut closers = Vec::new();
    loop {
        match cursor.peek() {
            Some(b'"') => drop(string(cursor)?),
            Some(b'[' | b'{') if closers.len() == limits::NESTING => {
                return Err(cursor.source.too_deep(cursor.at));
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
