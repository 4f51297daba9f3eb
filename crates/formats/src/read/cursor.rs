//! A place in a stretch of text, and the steps that all parsers take.

use std::fmt::Display;
use std::ops::Range;

use super::Source;
use crate::Error;
use crate::error::Result;

/// A stretch of a source, in bytes.
pub(super) type Span = Range<usize>;

/// Every step skips white space first.
#[derive(Clone, Debug)]
pub(super) struct Cursor<'a> {
    pub(super) source: &'a Source,
    /// The text up to the end of the stretch.
    text: &'a str,
    pub(super) at: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a Source, span: Span) -> Self {
        Self { source, text: &source.text()[..span.end], at: span.start }
    }

    pub(super) fn whole(source: &'a Source) -> Self {
        Self::new(source, 0..source.text().len())
    }

    /// What is left, white space included.
    #[inline]
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    #[inline]
    pub(super) fn bytes(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        loop {
            match self.text.as_bytes().get(self.at) {
                Some(byte) if byte.is_ascii_whitespace() => self.at += 1,
                next => return next.copied(),
            }
        }
    }

    /// The place of the next token.
    #[inline]
    pub(super) fn place(&mut self) -> usize {
        self.peek();
        self.at
    }

    #[inline]
    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    pub(super) fn eat_str(&mut self, token: &str) -> bool {
        self.peek();
        let found = self.rest().starts_with(token);
        self.at += if found { token.len() } else { 0 };
        found
    }

    #[inline]
    pub(super) fn expect(&mut self, byte: u8, what: &str) -> Result<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.expected(what)) }
    }

    pub(super) fn expect_end(&mut self, what: &str) -> Result<()> {
        if self.peek().is_none() { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Takes a name such as `x`, `xbar`, `t_1`, `ε` or Magma's `$.1`, if one is next.
    pub(super) fn name(&mut self) -> Option<&'a str> {
        self.peek();
        let name = leading_name(self.rest())?;
        self.at += name.len();
        Some(name)
    }

    pub(super) fn error(&self, at: usize, message: impl Display) -> Error {
        self.source.error(at, message)
    }

    /// The complaint that something else than `what` is next.
    #[cold]
    pub(super) fn expected(&mut self, what: &str) -> Error {
        self.peek();
        let rest = &self.source.text()[self.at..];
        let token = rest.split([' ', '\t', '\n']).next().unwrap_or_default();
        let found = match rest.chars().next() {
            None => "the end of the input".into(),
            Some('\n') => "the end of the line".into(),
            Some(char::REPLACEMENT_CHARACTER) => "bytes that are not UTF-8 or UTF-16".into(),
            Some(c) if c.is_whitespace() => format!("the space {c:?}"),
            Some(_) => {
                let printable = token.chars().map(|c| if c.is_control() { '?' } else { c });
                format!("`{}`", printable.take(20).collect::<String>())
            }
        };
        self.error(self.at, format!("expected {what}, found {found}"))
    }
}

/// The name that starts `text`.
pub(super) fn leading_name(text: &str) -> Option<&str> {
    if text.starts_with("$.1") {
        return Some(&text[..3]);
    }
    let is_letter = |c: char| c.is_alphabetic() || c == '_';
    let len = text.find(|c: char| !is_letter(c) && !c.is_ascii_digit()).unwrap_or(text.len());
    text.starts_with(is_letter).then(|| &text[..len])
}

/// The span without white space at its ends.
pub(super) fn trim(text: &str, span: Span) -> Span {
    let start = span.end - text[span.clone()].trim_ascii_start().len();
    start..start + text[span].trim_ascii().len()
}

/// The trimmed lines of a span that are not blank.
pub(super) fn lines(text: &str, span: Span) -> impl Iterator<Item = Span> + Clone {
    let mut start = span.start;
    let all = text[span].split_inclusive('\n').map(move |line| {
        start += line.len();
        trim(text, start - line.len()..start)
    });
    all.filter(|line| !line.is_empty())
}
