//! Sequences as people and computer algebra systems write them.
//!
//! `heading` finds where the data starts, and `layout` cuts it into cells, one for each entry of each
//! term. `syntax` reads a cell; a first pass over all cells learns the variable, the prime and the
//! precision, and in a second `evaluate` computes them.

mod arithmetic;
mod brackets;
mod evaluate;
mod heading;
mod layout;
mod rational;
mod syntax;

use self::evaluate::evaluate;
use self::layout::Layout;
use self::syntax::Facts;
use super::cursor::{Span, leading_name};
use super::{Cursor, Reader, Source, Stated};
use crate::error::Result;
use crate::message::hint::PRECISION;
use crate::message::{Hint, Setting};
use crate::{ErrorKind, Terms, Values, limits};

pub(super) fn sequence(reader: &mut Reader, source: &Source) -> Result<Terms> {
    let mut previous = 0;
    reader.check_cells(source, |byte| {
        let ends_number = std::mem::replace(&mut previous, byte).is_ascii_digit() && byte == b' ';
        ends_number || matches!(byte, b'\n' | b',' | b';' | b'\t')
    })?;
    let (given, format) = (reader.variable.clone(), reader.sequence_format);
    let mut facts = Facts::new(source, given.as_deref());
    let components = declarations(source, &mut facts)?;
    let variable = given.as_deref().or(components.map(|_| "x"));
    let (data, has_heading) = heading::skip(reader, source, variable);
    let table = Layout { reader, source, format, components, has_heading }.table(data)?;

    let values = survey(reader, source, &table.cells, &mut facts)?;
    if variable.is_none() {
        check_variable(reader, source, &facts, &table.cells, &values)?;
    }
    check_precision(reader, source, &facts, &values)?;
    let (components, len) = (table.components, table.cells.len() / table.components);
    limits::check_sequence(len, components, values.precision(), reader.free_memory)?;
    Ok(Terms { components, values: evaluate(reader, source, &table.cells, &mut facts, values)? })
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
    let mut program = Vec::new();
    for cell in cells {
        syntax::parse(Cursor::new(source, cell.clone()), facts, &mut program)?;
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

/// Reads the comments `recur: prime = P, precision = D, components = N`, and returns N.
fn declarations(source: &Source, facts: &mut Facts<'_>) -> Result<Option<usize>> {
    let mut components = None;
    let settings = source.directives("recur:").filter(|(_, text)| text.contains('='));
    for (at, setting) in settings.flat_map(|(at, text)| text.split(',').map(move |s| (at, s))) {
        let (key, value) = setting.split_once('=').unwrap_or_default();
        match (key.trim(), value.trim().parse()) {
            ("prime", Ok(0)) => {}
            ("prime", Ok(value)) => facts.learn_prime(Stated { value, at })?,
            ("precision", Ok(value)) => facts.learn_precision(Stated { value, at }),
            ("components", Ok(value @ 1..)) => components = usize::try_from(value).ok(),
            _ => {
                let expected = "expected prime = P, precision = D or components = N";
                return Err(source.error(at, format!("{expected}, found {:?}", setting.trim())));
            }
        }
    }
    Ok(components)
}

/// Refuses a variable that may as well be a stray word, or the name of the column.
fn check_variable(
    reader: &Reader,
    source: &Source,
    facts: &Facts<'_>,
    cells: &[Span],
    values: &Values,
) -> Result<()> {
    let Some((name, at)) = facts.variable else { return Ok(()) };
    let first = &source.text()[cells[0].clone()];
    let has_x = values.cut.map_or(reader.takes_polynomials(values), |precision| precision > 1);
    let may_be_heading = leading_name(first) == Some(first) && (name != "x" || !has_x);
    let may_be_word = name.chars().count() > 1 && name != "$.1" && facts.precision.is_none();
    if facts.cells_with_variable > 1 || !(may_be_heading || may_be_word) {
        return Ok(());
    }
    let (line, _) = source.locate(at);
    let and =
        if reader.takes_polynomials(values) { String::new() } else { format!(" and {PRECISION}") };
    let message = format!(
        "`{name}` occurs in this entry only; if it is the variable, give {}{and}; if it is a \
         heading, give {}",
        Hint(Setting::Variable, name),
        Hint(Setting::SkipLines, line)
    );
    Err(source.error(at, message))
}
