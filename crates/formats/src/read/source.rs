//! From bytes to clean text: encodings, line ends, typographic characters and comments.
//!
//! Cleaning puts one character for one, so lines and columns stay those of the file.

use std::fmt::Display;

use super::cursor::lines;
use super::typed::Types;
use super::{Reader, oeis};
use crate::error::Result;
use crate::message::{Hint, Setting};
use crate::{Error, ErrorKind, Message, limits};

/// A spreadsheet writes these for values that it could not compute. They are not comments.
const CELL_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"];

/// How the comments start that say how to read a file: ours, Matrix Market's and Octave's.
const DIRECTIVES: [&str; 3] = ["recur:", "matrixmarket", "type:"];

const ESCAPE: u8 = 0x1B;

/// The text of one input, with blanks in place of its comments.
#[derive(Debug)]
pub(super) struct Source {
    name: String,
    text: String,
    /// Where a backslash and a line end were taken out.
    joins: Vec<usize>,
    /// The comments that say how to read the file, each with its place.
    directives: Vec<(usize, String)>,
    /// Whether 0.3 is 3/10.
    pub(super) exact_decimals: bool,
    /// Whether 2e+1 is twenty, and no polynomial in e.
    pub(super) short_exponents: bool,
    /// The comments that hold the terms of an OEIS entry.
    pub(super) entry: oeis::Entry,
    /// What the types said that were taken out of the text.
    pub(super) types: Types,
}

impl Source {
    pub(super) fn decode(name: String, bytes: Vec<u8>, reader: &Reader) -> Result<Self> {
        let mut source = Self {
            name,
            text: String::new(),
            joins: Vec::new(),
            directives: Vec::new(),
            exact_decimals: reader.exact_decimals,
            short_exponents: reader.exact_decimals && reader.variable.as_deref() != Some("e"),
            entry: oeis::Entry::default(),
            types: Types::default(),
        };
        let text = to_unicode(bytes);
        let is_binary = |byte| matches!(byte, 0..=8 | 14..=25 | 28..=31);
        if run_len(text.as_bytes(), is_binary) < text.len() {
            return Err(source.fault(
                "this is a binary file, not text; unpack it, or export it as CSV or plain text",
            ));
        }
        let text = if text.is_ascii() && !text.contains('\r') { text } else { plain(&text) };
        let skipped: usize = text.split_inclusive('\n').take(reader.skip_lines).map(str::len).sum();
        source.text.reserve(text.len());
        source.blank(&text[..skipped]);
        source.append_without_comments(&text[skipped..]);
        if source.text.trim_ascii().is_empty()
            && source.directives.is_empty()
            && source.entry.is_empty()
        {
            return Err(source.fault("the input is empty"));
        }
        Ok(source)
    }

    /// The same input with another text, in which all that is left has its old place.
    pub(super) fn rewritten(&self, text: String, types: Types) -> Self {
        let (name, joins, directives) =
            (self.name.clone(), self.joins.clone(), self.directives.clone());
        Self { name, text, joins, directives, entry: oeis::Entry::default(), types, ..*self }
    }

    /// The place of the first line and the input without it, if it starts with a word and a space.
    pub(super) fn without_title(&self) -> Option<(usize, Self)> {
        let line = lines(&self.text, 0..self.text.len()).next()?;
        let (word, rest) = self.text[line.clone()].split_once(' ')?;
        let is_word = word.chars().count() > 2 && word.chars().all(char::is_alphabetic);
        (is_word && rest.starts_with(char::is_alphanumeric)).then(|| {
            let mut text = self.text.clone();
            text.replace_range(line.clone(), &" ".repeat(line.len()));
            (line.start, self.rewritten(text, Types::default()))
        })
    }

    /// The setting that passes over the line of a byte, and those before it.
    pub(super) fn skip_through(&self, at: usize) -> Hint<usize> {
        Hint(Setting::SkipLines, self.locate(at).0)
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// The place and the rest of each comment that starts with `keyword`, in lower case.
    pub(super) fn directives(&self, keyword: &str) -> impl Iterator<Item = (usize, &str)> {
        let all = self.directives.iter();
        all.filter_map(move |(at, comment)| Some((*at, comment.strip_prefix(keyword)?.trim())))
    }

    /// The line and the column of a byte, from 1.
    pub(super) fn locate(&self, at: usize) -> (usize, usize) {
        let before = &self.text.as_bytes()[..at];
        let joins = &self.joins[..self.joins.partition_point(|&join| join <= at)];
        let line = before.iter().filter(|&&byte| byte == b'\n').count() + joins.len();
        let start = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let start = start.max(joins.last().copied().unwrap_or(0));
        (line + 1, String::from_utf8_lossy(&before[start..]).chars().count() + 1)
    }

    pub(super) fn message(&self, at: usize, text: impl Display) -> Message {
        Message::new(Some(&self.name), Some(self.locate(at)), text)
    }

    /// A fault at one place.
    #[cold]
    pub(super) fn error(&self, at: usize, text: impl Display) -> Error {
        Error::new(ErrorKind::Invalid, self.message(at, text))
    }

    /// Something at one place that is past a limit.
    #[cold]
    pub(super) fn excess(&self, at: usize, text: impl Display) -> Error {
        Error::new(ErrorKind::Limit, self.message(at, text))
    }

    pub(super) fn too_deep(&self, at: usize) -> Error {
        self.excess(at, format!("brackets are nested deeper than the limit of {}", limits::NESTING))
    }

    /// A fault of the whole input.
    pub(super) fn fault(&self, text: impl Display) -> Error {
        Error::new(ErrorKind::Invalid, Message::new(Some(&self.name), None, text))
    }

    fn blank(&mut self, text: &str) {
        self.text.extend(text.chars().map(|c| if c == '\n' { c } else { ' ' }));
    }

    fn append_without_comments(&mut self, mut rest: &str) {
        // In a script that we wrote, all is code but what lies between two marks.
        let (mut in_code, mut unclosed) = (false, false);
        let is_special =
            |byte| matches!(byte, b'#' | b'%' | b'/' | b'\\' | b'(' | b'`' | b'"' | ESCAPE);
        while !rest.is_empty() {
            let (ordinary, special) = rest.split_at(run_len(rest.as_bytes(), is_special));
            if in_code {
                self.blank(ordinary)
            } else {
                self.text.push_str(ordinary)
            }
            let starts_line = || {
                self.text
                    .bytes()
                    .rfind(|&byte| byte != b' ' && byte != b'\t')
                    .is_none_or(|byte| byte == b'\n')
            };
            let len = if let Some(len) = comment_len(special, starts_line, &mut unclosed) {
                let comment = special[..len].split(char::from(ESCAPE)).next().unwrap_or_default();
                let body = comment.trim_matches(['#', '%', '/', ' ']).to_ascii_lowercase();
                self.entry.offer(self.text.len(), comment);
                match body.as_str() {
                    "recur script" | "recur end" => in_code = true,
                    "recur begin" => in_code = false,
                    _ if DIRECTIVES.iter().any(|keyword| body.starts_with(keyword)) => {
                        self.directives.push((self.text.len(), body));
                    }
                    _ => {}
                }
                self.blank(&special[..len]);
                len
            } else if special.starts_with("\\\n") {
                self.joins.push(self.text.len());
                2
            } else {
                let len = quoted_len(special).unwrap_or(special.len().min(1));
                if in_code {
                    self.blank(&special[..len])
                } else {
                    self.text.push_str(&special[..len])
                }
                len
            };
            rest = &special[len..];
        }
    }
}

/// The number of bytes before the first that `stops`. Whole blocks are tested without branches.
#[inline]
pub(super) fn run_len(bytes: &[u8], stops: impl Fn(u8) -> bool) -> usize {
    let is_clear =
        |block: &&[u8; 16]| block.iter().fold(0, |any, &byte| any | u8::from(stops(byte))) == 0;
    let clear = 16 * bytes.as_chunks().0.iter().take_while(is_clear).count();
    clear + bytes[clear..].iter().take_while(|&&byte| !stops(byte)).count()
}

/// The length of the comment, Markdown fence or colour code that starts `text`. Once a block comment
/// is found `unclosed`, which is an error later, no more of them are looked for.
fn comment_len(text: &str, starts_line: impl Fn() -> bool, unclosed: &mut bool) -> Option<usize> {
    let line = || Some(text.find('\n').unwrap_or(text.len()));
    match text.as_bytes() {
        [b'#', ..] if CELL_ERRORS.iter().any(|error| text.starts_with(error)) => None,
        // Julia writes the fraction 1//2, and Python the quotient 7 // 2.
        [b'/', b'/', b'0'..=b'9', ..] | [b'/', b'/', b' ', b'0'..=b'9', ..] if !starts_line() => {
            None
        }
        [b'#', ..] | [b'/', b'/', ..] | [b'\\', b'\\', ..] | [b'`', b'`', b'`', ..] => line(),
        [ESCAPE, b'[', code @ ..] => {
            let len = code.iter().position(|&byte| !byte.is_ascii_digit() && byte != b';')?;
            (code[len] == b'm').then_some(len + 3)
        }
        [b'%', ..] if starts_line() => {
            // PARI/GP puts a label such as `%1 = ` before a result.
            let rest = text[1..].trim_start_matches(|c: char| c.is_ascii_digit());
            let label = rest.strip_prefix(" = ").filter(|_| rest.len() + 1 < text.len());
            label.map(|result| text.len() - result.len()).or_else(line)
        }
        [open @ (b'/' | b'('), b'*', ..] if !*unclosed => {
            let end = text[2..].find(if *open == b'/' { "*/" } else { "*)" });
            *unclosed = end.is_none();
            end.map(|end| end + 4)
        }
        _ => None,
    }
}

/// The length of the quoted string that starts `text`, which ends with its line at the latest.
pub(super) fn quoted_len(text: &str) -> Option<usize> {
    let mut escaped = false;
    let end = text.strip_prefix('"')?.bytes().position(|byte| {
        let ends = byte == b'\n' || (byte == b'"' && !escaped);
        escaped = byte == b'\\' && !escaped;
        ends
    });
    Some(end.map_or(text.len(), |end| end + 1 + usize::from(text.as_bytes()[end + 1] == b'"')))
}

/// Decodes UTF-8 or UTF-16. Other code pages do no harm in comments and headings; in data their
/// characters become U+FFFD, which no parser takes.
fn to_unicode(bytes: Vec<u8>) -> String {
    let unit: fn([u8; 2]) -> u16 = match bytes[..] {
        [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => u16::from_be_bytes,
        _ => {
            return String::from_utf8(bytes)
                .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        }
    };
    let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xFFFD, unit));
    char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// The length of the string that starts `text`, if it stands as one does in valid JSON.
fn json_string_len(before: &str, text: &str) -> Option<usize> {
    let is_after_mark = before.trim_ascii_end().ends_with(['{', '[', ',', ':']);
    let len =
        quoted_len(text).filter(|&len| is_after_mark && len > 1 && text[..len].ends_with('"'))?;
    text[len..].trim_ascii_start().starts_with([':', ',', ']', '}']).then_some(len)
}

/// Puts `\n` for every line end, and ASCII for the characters that stand for it.
fn plain(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let text = text.trim_start_matches('\u{FEFF}');
    let is_json =
        text.split_once('{').is_some_and(|(_, rest)| rest.trim_ascii_start().starts_with('"'));
    let (mut chars, mut string_end) = (text.chars(), 0);
    while let Some(c) = chars.next() {
        let (at, next) = (text.len() - chars.as_str().len() - c.len_utf8(), chars.clone().next());
        if is_json && c == '"' && at >= string_end {
            string_end = at + json_string_len(&out, &text[at..]).unwrap_or(0);
        }
        let in_number =
            out.ends_with(|c: char| c.is_ascii_digit()) && next.is_some_and(|c| c.is_ascii_digit());
        out.push(match c {
            // In a JSON string, these end neither it nor the line.
            '“' | '”' | '＂' | '＼' | '\u{85}' | '\u{2028}' | '\u{2029}' if at < string_end => {
                c
            }
            '\r' if next == Some('\n') => continue,
            '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => '\n',
            '\0'..='\x7F' => c,
            '−' | '–' | '‐' | '‑' => '-',
            '×' | '·' | '⋅' | '∗' => '*',
            '“' | '”' => '"',
            '！'..='～' => char::from((u32::from(c) - 0xFEE0) as u8),
            '\u{FEFF}' | '\u{200B}' => ' ',
            // Between digits a narrow or no-break space may group thousands, and must not split them.
            _ if c.is_whitespace() && !in_number => ' ',
            _ => c,
        });
    }
    out
}
