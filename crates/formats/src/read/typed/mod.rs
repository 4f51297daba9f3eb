//! The types that programs print around a list or a matrix, and the field that they state.
//!
//! [`strip`] blanks them out of a copy of the source, byte for byte, so that the other readers find
//! plain lists at the same places.

mod field;
mod margins;

pub(super) use self::field::modulus;
use self::field::{RESIDUE_RINGS, order};
use super::cursor::{Span, leading_name, trim};
use super::text::brackets::{closer, list, outside, split};
use super::{Cursor, Source, Stated};
use crate::error::Result;

/// Functions that make a list or a matrix of one of their arguments, in lower case.
const CONTAINERS: &str = "array asarray col deque domainmatrix fieldarray fmpq_mat fmpz_mat \
    fmpz_mod_mat gf immutabledensematrix immutablematrix list mat matrix mutabledensematrix \
    nmod_mat sequence tensor tuple vec vecsmall vector";
/// Keyword arguments that do not change the values.
const IDLE_KEYWORDS: &str = "datatype dtype immutable sparse storage";
/// Julia's element types are these, with any digits after them, and those that end in `Elem`.
const ELEMENT_TYPES: &str =
    "any bigint bool float fmpq fmpz int integer mod number rational real uint";

pub(super) fn is_in(names: &str, name: &str) -> bool {
    names.split_ascii_whitespace().any(|known| known.eq_ignore_ascii_case(name))
}

/// What the types in a text say.
#[derive(Clone, Debug, Default)]
pub(super) struct Types {
    pub(super) primes: Vec<Stated>,
    /// The length, or the numbers of rows and columns, if exactly one type gives them.
    pub(super) sizes: Vec<Stated>,
    /// Whether line ends mean nothing, as in what R prints for a vector.
    pub(super) is_wrapped: bool,
    /// Whether labels or bars mark the rows of a matrix, so that none is a size line.
    pub(super) has_rows: bool,
    /// Whether the type that gives the sizes is that of a matrix.
    pub(super) is_matrix: bool,
    /// Whether the type is that of a column.
    pub(super) is_column: bool,
    /// How many columns have labels.
    pub(super) width: Option<usize>,
    /// The place of a ring that is only named, as in `matrix(F, …)`.
    pub(super) unknown_ring: Option<usize>,
}

/// The source without its types, if it has any.
pub(super) fn strip(source: &Source) -> Result<Option<Source>> {
    let bytes = source.text().as_bytes().to_vec();
    let mut stripper =
        Stripper { source, text: source.text(), bytes, types: Types::default(), sized: 0 };
    stripper.margins()?;
    stripper.names()?;
    let Stripper { bytes, mut types, sized, .. } = stripper;
    if sized > 1 {
        types.sizes.clear();
    }
    let is_changed = bytes != source.text().as_bytes();
    let text = String::from_utf8(bytes).expect("only whole characters are replaced");
    Ok(is_changed.then(|| source.rewritten(text, types)))
}

struct Stripper<'a> {
    source: &'a Source,
    text: &'a str,
    bytes: Vec<u8>,
    types: Types,
    /// How many types have given sizes.
    sized: usize,
}

impl Stripper<'_> {
    fn blank(&mut self, span: Span) {
        self.bytes[span].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
    }

    fn learn_sizes(&mut self, sizes: Vec<Stated>) {
        if !sizes.is_empty() {
            (self.types.sizes, self.sized) = (sizes, self.sized + 1);
        }
    }

    /// Learns the p of `Mod{p}`.
    fn julia_modulus(&mut self, span: Span) {
        if let Some(at) = self.text[span.clone()].to_ascii_lowercase().find("mod{") {
            let mut cursor = Cursor::new(self.source, span.start + at + 4..span.end);
            self.types.primes.extend(cursor.count("").ok());
        }
    }

    /// What starts with a name, anywhere in the text.
    fn names(&mut self) -> Result<()> {
        let (text, mut at) = (self.text, 0);
        while let Some(&byte) = self.bytes.get(at) {
            match (byte, &text.as_bytes()[at + 1..]) {
                (b'A'..=b'Z' | b'a'..=b'z', _) => {
                    let is_part = |c: char| c.is_ascii_alphanumeric() || "_.".contains(c);
                    let end = at + text[at..].find(|c| !is_part(c)).unwrap_or(text.len() - at);
                    if self.after_name(at..end)?.is_none() {
                        break;
                    }
                    at = end;
                    continue;
                }
                // Julia's 1//2 becomes 1/02.
                (b'/', [b'/', b'0'..=b'9', ..]) => self.bytes[at + 1] = b'0',
                // Magma's \[1, 2].
                (b'\\', [b'[', ..]) => self.bytes[at] = b' ',
                _ => {}
            }
            at += 1;
        }
        Ok(())
    }

    /// Strips the type that starts with a name, if it is one. Gives `None` for a bracket that is not
    /// closed, which another reader will point out.
    fn after_name(&mut self, span: Span) -> Result<Option<()>> {
        let text = self.text;
        let name = text[span.clone()].rsplit('.').next().unwrap_or_default();
        let is_container = is_in(CONTAINERS, name);
        let is_element = is_in(ELEMENT_TYPES, name.trim_end_matches(|c: char| c.is_ascii_digit()))
            || name.to_ascii_lowercase().ends_with("elem");
        // The groups in brackets that follow: `{Int64}[1, 2]`, `[row](3, [1, 2, 3])`, `(5)([1, 2])`.
        let (mut groups, mut end) = (Vec::new(), span.end);
        while groups.len() < 2 && text[end..].starts_with(['(', '[', '{']) {
            let Some(close) = closer(text, end) else { return Ok(None) };
            groups.push(end..close + 1);
            end = close + 1;
        }
        let (rest, last) =
            (text[end..].trim_ascii_start(), groups.last().cloned().unwrap_or(end..end));
        if rest.starts_with('|') && text[..span.start].trim_ascii_end().ends_with('[') {
            // Magma's [GF(5) | 1, 2].
            self.ring(span.start..end)?;
            self.blank(span.start..text.len() - rest.len() + 1);
        } else if is_container
            && groups.is_empty()
            && (rest.starts_with("![") || text[end..].starts_with(" {"))
        {
            // Rust's vec![1, 2] and Macaulay2's matrix {{1, 2}}.
            self.blank(span.start..end + 1);
        } else if name == "c" && list(text, last.clone()).is_some() {
            // R's c(1, 2).
            self.blank(span);
        } else if is_element && (groups.len() == 2 || text[last.clone()].starts_with('[')) {
            self.julia_modulus(span.start..last.start);
            self.blank(span.start..last.start);
        } else if is_container
            && text[last.clone()].starts_with('(')
            && self.call(name, last.clone())?
        {
            self.types.is_column = name == "Col" || &text[groups[0].clone()] == "[column]";
            if groups.len() == 2 && is_in(RESIDUE_RINGS, name) {
                self.ring(span.start..last.start)?;
            }
            self.blank(span.start..last.start);
        }
        Ok(Some(()))
    }

    /// Leaves only the lists among the arguments of a container, and tells whether there are any.
    fn call(&mut self, name: &str, group: Span) -> Result<bool> {
        let text = self.text;
        let arguments: Vec<_> = split(text, group.start + 1..group.end - 1, b',').collect();
        let is_list = |argument: &&Span| {
            let argument = &text[(*argument).clone()];
            let is_call = leading_name(argument).is_some_and(|name| {
                is_in(CONTAINERS, name) && argument[name.len()..].starts_with("([")
            });
            is_call || argument.trim_start_matches('\\').starts_with(['[', '{'])
        };
        let mut lists: Vec<_> = arguments.iter().filter(is_list).collect();
        if lists.is_empty() {
            // A tuple.
            lists.extend(arguments.last().filter(|&last| list(text, last.clone()).is_some()));
        }
        let data = match lists[..] {
            [] if is_in("matrix", name) => return self.zero_matrix(group).map(|()| true),
            [] => return Ok(false),
            [list] => list.clone(),
            // Maxima's matrix([1, 2], [3, 4]).
            _ if lists.len() == arguments.len() => {
                (self.bytes[group.start], self.bytes[group.end - 1]) = (b'[', b']');
                return Ok(true);
            }
            [_, second, ..] => {
                return Err(self.source.error(second.start, "expected only one list"));
            }
        };
        let mut sizes = Vec::new();
        for argument in
            arguments.into_iter().filter(|argument| *argument != data && !argument.is_empty())
        {
            let mut cursor = Cursor::new(self.source, argument.clone());
            if let Some((at, _)) = outside(text, argument.clone()).find(|&(_, byte)| byte == b'=') {
                self.keyword(trim(text, argument.start..at), trim(text, at + 1..argument.end))?;
            } else if (cursor.rest().starts_with('(') && argument.start > data.start)
                || cursor.rest().starts_with(['"', '\''])
                || cursor.rest().contains("..")
            {
                // SymPy's shape (2, 3), Python's type code 'i' and Maple's range 1..5 add nothing.
            } else if leading_name(cursor.rest()).is_some() {
                self.ring(argument)?;
            } else if argument.start > data.start && name.eq_ignore_ascii_case("nmod_mat") {
                self.types.primes.push(order(cursor)?);
            } else if argument.start < data.start && sizes.len() < 2 {
                sizes.push(cursor.count("a size")?);
                cursor.expect_end("`,` after the size")?;
            } else {
                return Err(cursor.expected("a ring, a size or a list"));
            }
        }
        self.types.is_matrix |= !sizes.is_empty() && name.to_ascii_lowercase().contains("mat");
        self.learn_sizes(sizes);
        self.blank(group.start..data.start);
        self.blank(data.end..group.end);
        Ok(true)
    }

    /// The arguments of `matrix(2, 3)`, which become an empty set of placed entries.
    fn zero_matrix(&mut self, group: Span) -> Result<()> {
        let cursor = &mut Cursor::new(self.source, group.start + 1..group.end - 1);
        let rows = cursor.count("a list of the entries")?;
        cursor.expect(b',', "`,` and a list of the entries")?;
        let columns = cursor.count("a list of the entries")?;
        cursor.expect_end("only the two sizes, or else a list of the entries")?;
        self.learn_sizes(vec![rows, columns]);
        self.blank(group.clone());
        (self.bytes[group.start], self.bytes[group.end - 1]) = (b'{', b'}');
        Ok(())
    }

    fn keyword(&mut self, key: Span, value: Span) -> Result<()> {
        let (name, setting) = (&self.text[key.clone()], &self.text[value.clone()]);
        let is_number = setting.starts_with(|c: char| c.is_ascii_digit());
        if is_number && is_in("modulus order", name) {
            self.types.primes.push(order(Cursor::new(self.source, value))?);
        } else if is_in("domain ring universe", name) {
            self.ring(value)?;
        } else {
            // Maple has `order = Fortran_order` and `shape = []`, and NumPy `shape=(3,)`.
            let is_idle = is_in(IDLE_KEYWORDS, name)
                || is_in("order", name)
                || (is_in("shape", name) && (setting == "[]" || setting.starts_with('(')));
            if !is_idle {
                let message = "this option may change the entries; print them as a plain list";
                return Err(self.source.error(key.start, message));
            }
        }
        Ok(())
    }

    /// Learns the prime of a ring such as `GF(5)` or `PolynomialRing(GF(5))`, if it has one.
    fn ring(&mut self, span: Span) -> Result<()> {
        let name = &self.text[span.clone()];
        if leading_name(name) == Some(name) && !is_in("q qq sr z zz", name) {
            self.types.unknown_ring = Some(span.start);
        }
        self.types.primes.extend(modulus(self.source, span)?);
        Ok(())
    }
}
