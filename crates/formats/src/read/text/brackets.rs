//! Cutting text at the separators that are outside all brackets and quotes.

use crate::error::Result;
use crate::limits;
use crate::read::Source;
use crate::read::cursor::{Span, leading_name, trim};

/// Functions that only make a list of their argument.
const WRAPPERS: [&str; 8] = ["Matrix", "matrix", "Vector", "vector", "Vec", "List", "Mat", "array"];

/// Checks that brackets match and are not nested too deeply, so that parsers may recurse on them.
pub(super) fn check(source: &Source, span: Span) -> Result<()> {
    let bytes = source.text().as_bytes();
    let mut open = Vec::new();
    for at in span {
        let opener = match bytes[at] {
            b'(' | b'[' | b'{' if open.len() == limits::NESTING => {
                return Err(source.too_deep(at));
            }
            b'(' | b'[' | b'{' => {
                open.push(at);
                continue;
            }
            b')' => b'(',
            b']' => b'[',
            b'}' => b'{',
            _ => continue,
        };
        if open.pop().is_none_or(|start| bytes[start] != opener) {
            let (closer, opener) = (char::from(bytes[at]), char::from(opener));
            return Err(source.error(at, format!("this `{closer}` has no `{opener}` to close")));
        }
    }
    open.pop().map_or(Ok(()), |at| Err(source.error(at, "this bracket is never closed")))
}

/// The places in a span that no bracket or quote encloses. A bracket is outside itself.
pub(super) fn outside(text: &str, span: Span) -> impl Iterator<Item = (usize, u8)> {
    let (mut depth, mut quoted) = (0usize, false);
    span.clone().zip(text[span].bytes()).filter(move |&(_, byte)| {
        let before = depth;
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            b'"' => quoted = !quoted,
            b'\n' => quoted = false,
            _ => {}
        }
        before.min(depth) == 0 && !quoted
    })
}

/// The trimmed parts between separators.
pub(super) fn split(text: &str, span: Span, separator: u8) -> impl Iterator<Item = Span> {
    let mut start = span.start;
    let ends = outside(text, span.clone()).filter(move |&(_, byte)| byte == separator);
    ends.map(|(at, _)| at).chain([span.end]).map(move |end| {
        let part = trim(text, start..end);
        start = end + 1;
        part
    })
}

/// The inside of a span that is one list: in `[]` or `{}`, or in `()` with a comma.
pub(super) fn list(text: &str, span: Span) -> Option<Span> {
    // PARI/GP marks a column with a tilde.
    let cell = text[span.clone()].trim_end_matches('~');
    if !cell.ends_with([')', ']', '}']) {
        return None;
    }
    let wrapper = leading_name(cell).filter(|name| WRAPPERS.contains(name));
    let (open, close) = (span.start + wrapper.map_or(0, str::len), span.start + cell.len() - 1);
    if !text[open..].starts_with(['(', '[', '{'])
        || outside(text, open..close + 1).nth(1)?.0 != close
    {
        return None;
    }
    let inner = trim(text, open + 1..close);
    if wrapper.is_some() {
        return list(text, inner.clone()).or(Some(inner));
    }
    let has_comma = || outside(text, inner.clone()).any(|(_, byte)| byte == b',');
    (!cell.starts_with('(') || has_comma()).then_some(inner)
}

/// The span without the quotes around it.
pub(super) fn unquote(text: &str, span: Span) -> Span {
    match text.as_bytes()[span.clone()] {
        [b'"', .., b'"'] | [b'\'', .., b'\''] => trim(text, span.start + 1..span.end - 1),
        _ => span,
    }
}

/// Whether a function of this name makes a list.
pub(super) fn is_wrapper(name: &str) -> bool {
    WRAPPERS.contains(&name)
}
