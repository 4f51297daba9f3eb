//! Sequences whose terms are not the cells of the text: bits, a power series, a triangle of numbers.

use super::brackets::{self, outside, unquote};
use super::grid::Grid;
use super::layout::{counts_up, looks_wrapped};
use super::{constants, formulas, heading};
use crate::error::Result;
use crate::message::hint::AS_TRIANGLE;
use crate::message::{Hint, Setting};
use crate::read::cursor::{Span, trim};
use crate::read::{Polynomials, Reader, Source};
use crate::{ErrorKind, Terms, Values, limits};

/// Each digit of `data` is a term. `values` has none yet.
pub(super) fn bits(
    reader: &Reader,
    source: &Source,
    data: Span,
    mut values: Values,
) -> Result<Terms> {
    let mut data = unquote(source.text(), data);
    data.start += if source.text()[data.clone()].starts_with("0b") { 2 } else { 0 };
    let unit = if values.prime().is_some() { 32 } else { limits::BYTES_PER_RATIONAL };
    limits::check_memory("the bits", &[data.len()], unit, reader.free_memory)?;
    for (at, byte) in data.clone().zip(source.text()[data].bytes()) {
        match byte {
            b'0' | b'1' => {
                values.push_word(u64::from(byte - b'0'));
                values.close();
            }
            b' ' | b'\t' | b'\n' | b',' | b'_' => {}
            _ => return Err(source.error(at, "expected a bit, 0 or 1")),
        }
    }
    Ok(Terms { components: 1, values })
}

/// Whether a text is several bits and nothing else, perhaps in quotes or after `0b`.
pub(super) fn is_bit_string(text: &str, span: Span) -> bool {
    let word = &text[unquote(text, span)];
    let digits = word.strip_prefix("0b").unwrap_or(word);
    digits.len() > 1 && digits.bytes().all(|byte| matches!(byte, b'0' | b'1'))
}

/// The coefficients of one power series are the terms: up to its O(x^N), or else up to its degree.
pub(super) fn series(reader: &mut Reader, source: &Source) -> Result<Terms> {
    let text = source.text();
    let (mut data, _) = heading::skip(reader, source, reader.variable.clone().as_deref());
    // What stands before a sign `=`, such as `G(x)`, names the series, and may pass for a heading.
    let sign = outside(text, 0..text.len()).filter(|&(_, byte)| byte == b'=').last();
    if let Some((at, _)) = sign
        && text[at + 1..].lines().next().is_some_and(|rest| rest.trim().parse::<u64>().is_err())
    {
        reader.notes.pop_if(|note| note.line() == Some(source.locate(at).0));
        data = trim(text, at + 1..text.len());
    }
    let formula = text[data.clone()].trim_end_matches([';', ':']);
    let open = formula.strip_suffix("...").or(formula.strip_suffix('…'));
    let open = open.and_then(|formula| formula.trim_ascii_end().strip_suffix(['+', '-']));
    data.end = data.start + open.unwrap_or(formula).len();
    brackets::check(source, data.clone())?;

    let whole = Reader { precision: None, polynomials: Polynomials::Whole, ..reader.clone() };
    let series = formulas(&whole, source, &[unquote(text, data)])?;
    let (len, precision) = (series.precision(), reader.precision(source, None)?);
    limits::check_memory("the series", &[len], limits::BYTES_PER_RATIONAL, reader.free_memory)?;
    Ok(Terms {
        components: 1,
        values: series.regrouped(len, std::iter::repeat_n(1, len), precision),
    })
}

/// Each row of numbers holds the coefficients of one term.
pub(super) fn triangle(reader: &mut Reader, source: &Source) -> Result<Terms> {
    let Grid { mut rows, is_open, is_bracketed, .. } = Grid::read(reader, source)?;
    let text = source.text();
    rows.pop_if(|row| matches!(&row[..], [cell] if matches!(&text[cell.clone()], "..." | "…")));
    if let Some(last) = rows.last_mut() {
        last.pop_if(|cell| matches!(&text[cell.clone()], "..." | "…"));
    }
    let has_width =
        |rows: &[Vec<Span>], width| !is_bracketed && rows.iter().all(|row| row.len() == width);
    if rows.len() > 2 && has_width(&rows, 2) && counts_up(text, &rows) == rows.len() - 1 {
        reader.note(
            source,
            rows[0][0].start,
            "read as an OEIS b-file: an index and a number on each line",
        );
        rows = rows.iter().map(|row| row[1..].to_vec()).collect();
    }
    let mut cells = rows.concat();
    let mut lengths: Vec<_> = rows.iter().map(Vec::len).collect();
    if rows.len() == 1 || has_width(&rows, 1) || (is_open && looks_wrapped(&rows)) {
        lengths = (1..).take_while(|len| len * (len + 1) / 2 <= cells.len()).collect();
        let used: usize = lengths.iter().sum();
        if let Some(cell) = cells.get(used) {
            let (len, rest) = (lengths.len() + 1, cells.len() - used);
            let message = format!("the last row has {rest} of its {len} numbers, and is left out");
            reader.note(source, cell.start, message);
        }
        cells.truncate(used);
    }
    let numbers = constants(reader, source, &cells)?;
    let values = numbers.regrouped(1, lengths.into_iter(), reader.precision(source, None)?);
    if values.precision() > 1 && !reader.takes_polynomials(&values) {
        let hint = Hint(Setting::Precision, "D");
        let message = format!("{AS_TRIANGLE} gives polynomials; give {hint} to work modulo x^D");
        return Err(source.fault(message).of_kind(ErrorKind::NoPrecision));
    }
    Ok(Terms { components: 1, values })
}
