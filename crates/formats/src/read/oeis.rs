//! An OEIS entry in its internal format, where every line starts with `%` and a letter.
//!
//! `%S`, `%T` and `%U` hold the terms. In older entries those are absolute values, and `%V`, `%W` and
//! `%X` hold the terms with their signs. To all other readers these lines are comments.

use super::Source;
use super::typed::Types;
use crate::error::Result;

/// The lines with terms.
#[derive(Clone, Debug, Default)]
pub(super) struct Entry {
    /// The letter, the place of the terms, and their text.
    lines: Vec<(u8, usize, String)>,
    /// The letter of the comment before, if it held terms.
    previous: Option<u8>,
}

impl Entry {
    /// Keeps a comment that starts at `at`, if it holds terms.
    pub(super) fn offer(&mut self, at: usize, comment: &str) {
        let previous = self.previous.take();
        let [b'%', letter, b' ' | b'\t', ..] = *comment.as_bytes() else { return };
        let rest = comment[2..].trim_ascii_start();
        let number = rest
            .strip_prefix(['A', 'a'])
            .map(|id| id.trim_start_matches(|c: char| c.is_ascii_digit()));
        let terms = number.unwrap_or(rest).trim_ascii_start();
        // `%t` is a program, and `%T` the line after `%S`.
        let holds_terms = match letter.to_ascii_uppercase() {
            b'S' | b'V' => terms.starts_with(|c: char| c.is_ascii_digit() || c == '-'),
            b'T' | b'U' | b'W' | b'X' => previous == Some(letter - 1),
            _ => false,
        };
        if holds_terms {
            let at = at + comment.len() - terms.len();
            self.lines.push((letter.to_ascii_uppercase(), at, terms.trim_ascii_end().into()));
            self.previous = Some(letter);
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }
}

/// A source with nothing but the list of terms, if there is an entry.
pub(super) fn terms(source: &Source) -> Result<Option<Source>> {
    let lines = &source.entry.lines;
    if let Some(second) = lines.iter().filter(|line| line.0 == b'S').nth(1) {
        return Err(source.error(second.1, "this is a second OEIS entry; give one at a time"));
    }
    let is_signed = lines.iter().any(|line| line.0 == b'V');
    let mut kept = lines.iter().filter(|line| (line.0 >= b'V') == is_signed).peekable();
    if kept.peek().is_none() {
        return Ok(None);
    }
    let blank = |byte| if byte == b'\n' { byte } else { b' ' };
    let mut bytes: Vec<_> = source.text().bytes().map(blank).collect();
    // The list gets brackets, in place of the space before its first line and after its end.
    let (mut opener, mut end) = (b'[', 0);
    for (_, at, terms) in kept {
        bytes[at - 1] = opener;
        let ascii = terms.chars().map(|c| if c.is_ascii() { c as u8 } else { b'?' });
        bytes[*at..].iter_mut().zip(ascii).for_each(|(slot, byte)| *slot = byte);
        (opener, end) =
            (if terms.ends_with(',') { b' ' } else { b',' }, at + terms.chars().count());
    }
    bytes.insert(end, b']');
    let text = String::from_utf8(bytes).expect("the text is ASCII");
    Ok(Some(source.rewritten(text, Types::default())))
}
