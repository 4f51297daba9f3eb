//! Sequences as people and computer algebra systems write them.
//!
//! `heading` finds where the data starts, and `layout` cuts it into cells, one for each entry of each
//! term. `syntax` reads a cell; a first pass over all cells learns the variable, the prime and the
//! precision, and in a second `evaluate` computes them.

mod brackets;
mod evaluate;
mod heading;
mod layout;
mod syntax;

use self::evaluate::Evaluator;
use self::layout::Layout;
use self::syntax::Facts;
use super::cursor::{Span, leading_name};
use super::{Cursor, Elements, Reader, Ring, Source, Stated, Terms};
use crate::args::SequenceFormat;
use crate::failure::Result;
use crate::limits;

pub(super) fn sequence(
    reader: &mut Reader,
    source: &Source,
    format: SequenceFormat,
    variable: Option<&str>,
) -> Result<Terms> {
    let mut previous = 0;
    reader.check_cells(source, |byte| {
        let ends_number = std::mem::replace(&mut previous, byte).is_ascii_digit() && byte == b' ';
        ends_number || matches!(byte, b'\n' | b',' | b';' | b'\t')
    })?;
    let mut facts = Facts::new(source, variable);
    let components = declarations(source, &mut facts)?;
    let variable = variable.or(components.map(|_| "x"));
    let (data, has_heading) = heading::skip(reader, source, variable);
    let table = Layout { reader, source, format, components, has_heading }.table(data)?;

    let longest = table.cells.iter().map(Span::len).max().unwrap_or(0);
    limits::check_memory("an entry", &[longest], limits::BYTES_PER_STEP, reader.free_memory)?;
    let mut program = Vec::new();
    for cell in &table.cells {
        syntax::parse(Cursor::new(source, cell.clone()), &mut facts, &mut program)?;
    }
    let precision = reader.precision(source, facts.precision)?;
    if variable.is_none() {
        check_variable(source, &facts, &table.cells, precision)?;
    }
    let precision = match (precision, facts.variable) {
        (Some(precision), _) => precision,
        (None, Some((name, at))) => {
            let message = format!(
                "{name} occurs, but nothing gives the precision; give --precision D to work modulo \
                 {name}^D, or end a term with + O({name}^D)"
            );
            return Err(source.error(at, message));
        }
        (None, None) => 1,
    };
    let ring = Ring { field: reader.field(source, facts.prime)?, precision };
    let components = table.components;
    limits::check_sequence(
        table.cells.len() / components,
        components,
        precision,
        reader.free_memory,
    )?;

    let what = format!("arithmetic at precision {precision}");
    limits::check_memory(&what, &[precision], limits::BYTES_PER_PRODUCT, reader.free_memory)?;

    let (mut evaluator, mut elements) = (Evaluator::new(source, ring)?, Elements::default());
    for cell in table.cells {
        syntax::parse(Cursor::new(source, cell), &mut facts, &mut program)?;
        evaluator.run(&program, &mut elements)?;
    }
    Ok(Terms { ring, components, elements })
}

/// Reads the comments `recur: prime = P, precision = D, components = N`, and returns N.
fn declarations(source: &Source, facts: &mut Facts<'_>) -> Result<Option<usize>> {
    let mut components = None;
    let settings = source.directives("recur:").filter(|(_, text)| text.contains('='));
    for (at, setting) in settings.flat_map(|(at, text)| text.split(',').map(move |s| (at, s))) {
        let (key, value) = setting.split_once('=').unwrap_or_default();
        match (key.trim(), value.trim().parse()) {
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
    source: &Source,
    facts: &Facts<'_>,
    cells: &[Span],
    precision: Option<usize>,
) -> Result<()> {
    let Some((name, at)) = facts.variable else { return Ok(()) };
    let first = &source.text()[cells[0].clone()];
    let may_be_heading = leading_name(first) == Some(first) && (name != "x" || precision < Some(2));
    let may_be_word = name.chars().count() > 1 && name != "$.1" && facts.precision.is_none();
    if facts.cells_with_variable > 1 || !(may_be_heading || may_be_word) {
        return Ok(());
    }
    let (line, _) = source.locate(at);
    let message = format!(
        "`{name}` occurs in this entry only; if it is the variable, give --variable {name} and \
         --precision; if it is a heading, give --skip-lines {line}"
    );
    Err(source.error(at, message))
}
