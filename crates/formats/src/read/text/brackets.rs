//! Cutting text at the separators that are outside all brackets and quotes.

use crate::error::Result;
use crate::limits;
use crate::read::Source;
use crate::read::cursor::{Span, leading_name, trim};

/// Functions that only make a list of their argument.
const WRAPPERS: [&str; 8] = ["Matrix", "matrix", "Vector", "vector", "Vec", "List", "Mat", "array"];

/// Checks that brackets match and are not nested too deeply, so that parsers may recurse on them.
pub(in crate::read) fn check(source: &Source, span: Span) -> Result<()> {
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
pub(in crate::read) fn outside(text: &str, span: Span) -> impl Iterator<Item = (usize, u8)> {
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
pub(in crate::read) fn split(text: &str, span: Span, separator: u8) -> impl Iterator<Item = Span> {
    let mut start = span.start;
    let ends = outside(text, span.clone()).filter(move |&(_, byte)| byte == separator);
    ends.map(|(at, _)| at).chain([span.end]).map(move |end| {
        let part = trim(text, start..end);
        start = end + 1;
        part
    })
}

/// The inside of a span that is one list: in `[]` or `{}`, or in `()` with a comma.
pub(in crate::read) fn list(text: &str, span: Span) -> Option<Span> {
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
    // The arguments of `matrix(2, 3)` are sizes.
    let is_size = |argument: Span| text[argument].parse::<u64>().is_ok();
    if matches!(wrapper, Some("Matrix" | "matrix"))
        && split(text, inner.clone(), b',').map(is_size).eq([true; 2])
    {
        return None;
    }
    if wrapper.is_some() {
        return list(text, inner.clone()).or(Some(inner));
    }
    (!cell.starts_with('(') || has_outside(text, &inner, b',')).then_some(inner)
}

/// The inside of a span that is a vector of numbers as Magma prints it: `(1 -1 2)`.
pub(in crate::read) fn spaced_vector(text: &str, span: Span) -> Option<Span> {
    let inside = text[span.clone()].strip_prefix('(')?.strip_suffix(')')?;
    is_numbers(inside).then(|| trim(text, span.start + 1..span.end - 1))
}

/// The span without the quotes around it.
pub(in crate::read) fn unquote(text: &str, span: Span) -> Span {
    match text.as_bytes()[span.clone()] {
        [b'"', .., b'"'] | [b'\'', .., b'\''] => trim(text, span.start + 1..span.end - 1),
        _ => span,
    }
}

/// Whether a function of this name makes a list.
pub(in crate::read) fn is_wrapper(name: &str) -> bool {
    WRAPPERS.contains(&name)
}

/// Whether a byte occurs in a span outside all brackets and quotes.
pub(in crate::read) fn has_outside(text: &str, span: &Span, wanted: u8) -> bool {
    outside(text, span.clone()).any(|(_, byte)| byte == wanted)
}

/// The place of the bracket that closes the one at `open`, unless the nesting is past the limit.
pub(in crate::read) fn closer(text: &str, open: usize) -> Option<usize> {
    let mut depth = 0;
    let len = text.as_bytes()[open..].iter().position(|byte| {
        depth += usize::from(b"([{".contains(byte));
        depth -= usize::from(b")]}".contains(byte));
        depth == 0 || depth > limits::NESTING
    })?;
    (depth == 0).then_some(open + len)
}

/// Whether a cell is several numbers with only white space between them, such as `3 -5`.
pub(in crate::read) fn is_numbers(cell: &str) -> bool {
    let is_number = |word: &str| {
        let unsigned = word.strip_prefix('-').unwrap_or(word);
        // NumPy writes 1.e+00.
        let exponent = unsigned
            .split_once(['e', 'E'])
            .filter(|(digits, exponent)| digits.contains('.') && exponent.parse::<i32>().is_ok());
        let digits = exponent.map_or(unsigned, |(digits, _)| digits);
        digits.starts_with(|c: char| c.is_ascii_digit())
            && digits.bytes().all(|byte| byte.is_ascii_digit() || b"./".contains(&byte))
    };
    cell.split_ascii_whitespace().all(is_number) && cell.split_ascii_whitespace().nth(1).is_some()
}

/// The parts of a span between white space.
pub(in crate::read) fn words(text: &str, span: Span) -> impl Iterator<Item = Span> {
    let mut start = span.start;
    let all = text[span].split(|c: char| c.is_ascii_whitespace()).map(move |word| {
        start += word.len() + 1;
        start - word.len() - 1..start - 1
    });
    all.filter(|word| !word.is_empty())
}
