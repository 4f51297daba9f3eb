//! Sequences as people and computer algebra systems write them.
//!
//! `heading` finds where the data starts, and `layout` cuts it into cells, one for each entry of each
//! term. `syntax` reads a cell; a first pass over all cells learns the variable, the prime and the
//! precision, and in a second `evaluate` computes them.

mod arithmetic;
pub(super) mod brackets;
pub(super) mod declared;
mod evaluate;
mod grid;
mod heading;
mod layout;
mod rational;
mod regrouped;
mod single;
mod syntax;
mod variable;

use self::evaluate::evaluate;
pub(super) use self::grid::Grid;
use self::layout::{Layout, Table};
use self::syntax::Facts;
use self::variable::is_stray_word;
use super::cursor::Span;
use super::{Cursor, Polynomials, Reader, Source};
use crate::error::Result;
use crate::message::hint::{AS_BITS, AS_LIST, AS_SERIES};
use crate::message::{Hint, Setting};
use crate::{ErrorKind, SequenceFormat, Terms, Values, limits};

/// A shorter word of zeros and ones is as likely a decimal number.
const FEWEST_BITS: usize = 8;

pub(super) fn sequence(reader: &mut Reader, source: &Source) -> Result<Terms> {
    let format = reader.sequence_format;
    match format {
        SequenceFormat::Series => return regrouped::series(reader, source),
        SequenceFormat::Triangle => return regrouped::triangle(reader, source),
        _ => check_cells(reader, source)?,
    }
    let given = reader.variable.clone();
    let mut facts = Facts::new(source, given.as_deref());
    let components = declared::read(source, &mut facts)?.components;
    let variable = given.as_deref().or(components.map(|_| "x"));
    let (data, has_heading) = heading::skip(reader, source, variable);

    let is_free =
        matches!(format, SequenceFormat::Auto | SequenceFormat::Text) && components.is_none();
    let is_binary = reader.prime.or(facts.prime.map(|prime| prime.value)) == Some(2);
    let is_bits = is_free && is_binary && regrouped::is_bit_string(source.text(), data.clone());
    if is_bits {
        reader.note(
            source,
            data.start,
            format!("each bit is read as a term; {AS_LIST} reads one integer"),
        );
    }
    if is_bits || format == SequenceFormat::Bits {
        let values = reader.values(source, facts.prime, facts.precision)?;
        return regrouped::bits(reader, source, data, values);
    }

    let layout = Layout::new(reader, source, components, has_heading).table(data.clone());
    let is_bit_block = is_free && is_bit_block(&source.text()[data.clone()]);
    if is_bit_block {
        reader.warn(source, data.start, format!("if each bit is a term, give {AS_BITS}"));
    }
    let table = layout?;
    let values = survey(reader, source, &table.cells, &mut facts)?;
    variable::check_flat(source, &facts)?;
    if let Some((at, text)) = variable::doubt(reader, source, &facts, &table.cells) {
        // Who gives a precision most likely has polynomials.
        if !values.is_truncated() || reader.exact_decimals {
            return Err(source.error(at, text));
        }
        reader.warn(source, at, format!("this is read as a polynomial, but {text}"));
    }
    if variable.is_none() {
        variable::check_lone(reader, source, &facts, &table.cells, &values)?;
    }
    if let ([cell], Some(_), true) = (&table.cells[..], facts.variable, is_free) {
        let message = format!(
            "this is read as one term; if its coefficients are the terms, give {AS_SERIES}"
        );
        reader.note(source, cell.start, message);
    }
    check_precision(reader, source, &facts, &values)?;
    let Table { components, cells } = table;
    limits::check_sequence(
        cells.len() / components,
        components,
        values.precision(),
        reader.free_memory,
    )?;
    Ok(Terms { components, values: evaluate(reader, source, &cells, &mut facts, values)? })
}

/// The values of cells whose brackets have been checked.
pub(super) fn formulas(reader: &Reader, source: &Source, cells: &[Span]) -> Result<Values> {
    let mut facts = Facts::new(source, reader.variable.as_deref());
    declared::read(source, &mut facts)?;
    let values = survey(reader, source, cells, &mut facts)?;
    variable::check_flat(source, &facts)?;
    variable::check_uses(reader, source, &facts, cells)?;
    if let Some((name, at)) =
        facts.variable.filter(|_| reader.variable.is_none() && is_stray_word(&facts))
    {
        let hint = Hint(Setting::Variable, name);
        return Err(source.error(
            at,
            format!("`{name}` occurs in this entry only; if it is the variable, give {hint}"),
        ));
    }
    check_precision(reader, source, &facts, &values)?;
    evaluate(reader, source, cells, &mut facts, values)
}

/// Like [`formulas`], for cells without the variable.
fn constants(reader: &Reader, source: &Source, cells: &[Span]) -> Result<Values> {
    let mut facts = Facts::new(source, None);
    declared::read(source, &mut facts)?;
    let values = survey(reader, source, cells, &mut facts)?;
    match facts.variable {
        Some((name, at)) => Err(source.error(at, format!("expected a number, found `{name}`"))),
        None => evaluate(reader, source, cells, &mut facts, values),
    }
}

fn check_cells(reader: &Reader, source: &Source) -> Result<()> {
    let mut previous = 0;
    reader.check_cells(source, |byte| {
        let ends_number = std::mem::replace(&mut previous, byte).is_ascii_digit() && byte == b' ';
        ends_number || matches!(byte, b'\n' | b',' | b';' | b'\t')
    })
}

/// Whether a text has only zeros, ones and white space, and words that look like no integers.
fn is_bit_block(text: &str) -> bool {
    let is_odd =
        |word: &str| word.len() >= FEWEST_BITS || (word.len() > 1 && word.starts_with('0'));
    text.bytes().all(|byte| matches!(byte, b'0' | b'1') || byte.is_ascii_whitespace())
        && text.split_ascii_whitespace().take(2).any(is_odd)
}

/// The first pass over the cells, which learns their ring. It returns no values yet.
fn survey<'a>(
    reader: &Reader,
    source: &'a Source,
    cells: &[Span],
    facts: &mut Facts<'a>,
) -> Result<Values> {
    let longest = cells.iter().map(Span::len).max().unwrap_or(0);
    limits::check_memory("an entry", &[longest], limits::BYTES_PER_STEP, reader.free_memory)?;
    let (mut program, declared) = (Vec::new(), facts.precision.map(|stated| stated.value));
    for cell in cells {
        layout::check_date(source, cell)?;
        syntax::parse(Cursor::new(source, cell.clone()), facts, &mut program)?;
    }
    if reader.polynomials == Polynomials::WholeOnly
        && let Some(series) = facts.precision.filter(|stated| Some(stated.value) != declared)
    {
        let message = "this is a series, but the entries must be whole polynomials";
        return Err(source.error(series.at, message));
    }
    reader.values(source, facts.prime, facts.precision)
}

/// Refuses polynomials that need a precision and have none.
fn check_precision(
    reader: &Reader,
    source: &Source,
    facts: &Facts<'_>,
    values: &Values,
) -> Result<()> {
    let Some((name, at)) = facts.variable.filter(|_| !reader.takes_polynomials(values)) else {
        return Ok(());
    };
    let message = format!(
        "{name} occurs, but nothing gives the precision; give {} to work modulo {name}^D, or end a \
         term with + O({name}^D)",
        Hint(Setting::Precision, "D")
    );
    Err(source.error(at, message).of_kind(ErrorKind::NoPrecision))
}
