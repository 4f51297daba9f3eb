//! Names that pass for the variable, but may be something else.
//!
//! Any one name is the variable, and factors need no `*`. So `sqrt(2)`, `5L`, `2*I` and `1e-3` all parse as
//! polynomials, which their writers hardly meant.

use super::brackets::words;
use super::syntax::Facts;
use crate::Values;
use crate::error::Result;
use crate::message::hint::{EXACT_DECIMALS, PRECISION};
use crate::message::{Hint, Setting};
use crate::read::cursor::{Span, leading_name};
use crate::read::typed::is_in;
use crate::read::{Reader, Source};

/// What R, C, Rust, JavaScript, Julia and Fortran write after a number.
const SUFFIXES: &str =
    "l ll ul ull n i8 i16 i32 i64 i128 u8 u16 u32 u64 u128 isize usize f32 f64 f0 d0";

/// What a name looks like at one place.
#[derive(Clone, Copy, PartialEq)]
enum Use {
    Variable,
    /// `sqrt(2)`
    Call,
    /// `5L`
    Suffix,
    /// `1_000`
    Thousands,
    /// `2*I` or `2j`
    Imaginary,
    /// `x2`
    Power,
    /// `1e-3`, which is also a sum.
    ShortExponent,
    /// `1.5e-3` or `1e-03`, which is a number in any case.
    Exponent,
}

/// Refuses what [`doubt`] finds.
pub(super) fn check_uses(
    reader: &Reader,
    source: &Source,
    facts: &Facts<'_>,
    cells: &[Span],
) -> Result<()> {
    doubt(reader, source, facts, cells).map_or(Ok(()), |(at, text)| Err(source.error(at, text)))
}

/// The place and the reason to doubt a name other than x that no setting gives. There is none if one
/// place shows that it is a variable.
pub(super) fn doubt(
    reader: &Reader,
    source: &Source,
    facts: &Facts<'_>,
    cells: &[Span],
) -> Option<(usize, String)> {
    let (name, first) =
        facts.variable.filter(|&(name, _)| name != "x" && reader.variable.is_none())?;
    let uses = || cells.iter().flat_map(|cell| uses(source.text(), cell.clone(), name));
    let variable = Hint(Setting::Variable, name);
    if reader.exact_decimals && name == "e" {
        let (at, _) = uses().find(|found| found.1 == Use::ShortExponent)?;
        let text = format!(
            "this may be a decimal, but `e` is also the variable; give {variable} if it is a sum, or \
             write the decimal with a point"
        );
        return Some((at, text));
    }
    if uses().any(|found| found.1 == Use::Variable) {
        return None;
    }
    let (at, kind) = uses().find(|found| found.0 == first)?;
    let or_named = format!("give {variable} if it is the variable");
    let text = match kind {
        Use::Call => format!(
            "`{name}(…)` is no function or type that can be read; write plain numbers, or `*` in a product"
        ),
        Use::Suffix => {
            format!("`{name}` seems to be the type of a number; remove it, or {or_named}")
        }
        Use::Thousands => format!("`_` seems to separate thousands; remove it, or {or_named}"),
        Use::Imaginary => {
            format!("`{name}` may be the imaginary unit, which is not known here; {or_named}")
        }
        Use::Power => format!("`{name}` may be a power; write it with `^`, or {or_named}"),
        _ => format!(
            "`e` may start an exponent; give {EXACT_DECIMALS} or write the number in full, or {or_named}"
        ),
    };
    Some((at, text))
}

/// The places of a name in a cell.
fn uses(text: &str, cell: Span, name: &str) -> impl Iterator<Item = (usize, Use)> {
    let (start, cell) = (cell.start, &text[cell]);
    cell.match_indices(name).filter_map(move |(at, _)| {
        let (before, after) = (&cell[..at], &cell[at + name.len()..]);
        if leading_name(&cell[at..]) != Some(name) || before.ends_with(char::is_alphabetic) {
            return None;
        }
        let is_integer = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        let mantissa = before.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
        let mantissa = &before[mantissa.len()..];
        let is_attached = !mantissa.is_empty();
        let is_power = matches!(name.as_bytes(), [b'a'..=b'z', b'2'..=b'9']);
        let kind = match after.as_bytes() {
            [b'(', ..] => Use::Call,
            [b'^', ..] | [b'*', b'*', ..] => Use::Variable,
            [] if is_attached
                && is_in(SUFFIXES, name)
                && before.trim_start_matches('-') == mantissa =>
            {
                Use::Suffix
            }
            _ if is_attached
                && name
                    .strip_prefix('_')
                    .is_some_and(|rest| is_integer(&rest.replace('_', ""))) =>
            {
                Use::Thousands
            }
            _ if matches!(name, "I" | "im") || (is_attached && matches!(name, "i" | "j")) => {
                Use::Imaginary
            }
            _ if is_power => Use::Power,
            [b'+' | b'-', b'0'..=b'9', more @ ..] if is_attached && is_in("e", name) => {
                let is_short = name == "e" && !more.first().is_some_and(u8::is_ascii_digit);
                if is_short && is_integer(mantissa) { Use::ShortExponent } else { Use::Exponent }
            }
            _ => Use::Variable,
        };
        Some((start + at, kind))
    })
}

/// Refuses a print that has its exponents on a line above, where they would pass for entries.
pub(super) fn check_flat(source: &Source, facts: &Facts<'_>) -> Result<()> {
    let Some((name, _)) = facts.variable else { return Ok(()) };
    let text = source.text();
    let mut start = 0;
    for (upper, lower) in text.split('\n').zip(text.split('\n').skip(1)) {
        let line = start..start + upper.len();
        start = line.end + 1;
        let is_raised = |word: Span| {
            let Some((base, below)) = lower.split_at_checked(word.start - line.start) else {
                return false;
            };
            text[word.clone()].bytes().all(|byte| byte.is_ascii_digit())
                && (base.ends_with(name) || (base.ends_with(')') && base.contains(name)))
                && below.bytes().take(word.len()).all(|byte| byte == b' ')
        };
        if let Some(first) = words(text, line.clone()).next()
            && words(text, line.clone()).all(is_raised)
        {
            let message =
                "this seems to be an exponent of the line below; print each entry on one line";
            return Err(source.error(first.start, message));
        }
    }
    Ok(())
}

/// Refuses a variable that may as well be a stray word, or the name of the column.
pub(super) fn check_lone(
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
    if facts.cells_with_variable > 1 || !(may_be_heading || is_stray_word(facts)) {
        return Ok(());
    }
    let and =
        if reader.takes_polynomials(values) { String::new() } else { format!(" and {PRECISION}") };
    // Passing over a later line would lose the terms before it.
    let or = match source.locate(at).0 == source.locate(cells[0].start).0
        && source.text()[at..cells[cells.len() - 1].end].contains('\n')
    {
        true => format!("if it is a heading, give {}", source.skip_through(at)),
        false => "if not, remove it".into(),
    };
    let variable = Hint(Setting::Variable, name);
    let message = format!(
        "`{name}` occurs in this entry only; if it is the variable, give {variable}{and}; {or}"
    );
    Err(source.error(at, message))
}

/// Whether the variable has several letters, and occurs in one entry only.
pub(super) fn is_stray_word(facts: &Facts<'_>) -> bool {
    let is_word = |(name, _): (&str, _)| name.chars().count() > 1 && name != "$.1";
    facts.variable.is_some_and(is_word)
        && facts.precision.is_none()
        && facts.cells_with_variable <= 1
}
