//! Titles, header rows and assignments before the data.
//!
//! Skipping a term would be a silent misreading, so a line is a heading only if nothing in it looks
//! like a term, and the user is told.

use super::brackets::{is_wrapper, split, unquote};
use super::declared;
use super::syntax::{is_function, is_no_value, is_superscript, number_type};
use crate::error::Result;
use crate::message::hint::PRIME;
use crate::read::cursor::{Span, leading_name, lines, trim};
use crate::read::{Reader, Source, Stated, typed};

pub(super) const MOST_LINES: usize = 20;

/// The span of the data, and whether there is a heading.
pub(super) fn skip(reader: &mut Reader, source: &Source, variable: Option<&str>) -> (Span, bool) {
    let text = source.text();
    let last = last_name(text);
    let (mut start, mut found) = (0, false);
    for line in lines(text, 0..text.len()).take(MOST_LINES) {
        if let Some(len) = assignment(&text[line.start..]) {
            start = line.start + len;
            break;
        }
        let used_below = last.filter(|&(at, _)| at >= line.end).map(|(_, name)| name);
        // Dashes under a heading underline it, or stand for its units.
        let is_filler = |c| ",;\" \t".contains(c) || (start > 0 && "-=".contains(c));
        if !text[line.clone()].chars().all(is_filler) {
            if !is_heading(text, line.clone(), variable.or(used_below)) {
                break;
            }
            announce(reader, source, line.clone());
            found = true;
        }
        start = line.end;
    }
    let data = trim(text, start..text.len());
    let len = text[data.clone()].trim_end_matches([';', ':']).len();
    // Where semicolons end all lines, the last is no end of a statement.
    let len = if text[data.clone()].contains(";\n") { data.len() } else { len };
    (trim(text, data.start..data.start + len), found)
}

/// Says that a line is left out, with a warning if it names a field that is not the one in use.
fn announce(reader: &mut Reader, source: &Source, line: Span) {
    let text = "this line is taken for a heading, not a term";
    let prime = || reader.prime.or(declared::prime(source).map(|prime| prime.value));
    match typed::modulus(source, line.clone()) {
        Ok(Some(Stated { value, at })) if prime() != Some(value) => {
            reader.warn(source, at, format!("{text}; only {PRIME} would make {value} the prime"));
        }
        _ => reader.note(source, line.start, text),
    }
}

/// Drops the last column of a table with a heading, if it holds only remarks, and tells if it did.
pub(super) fn drop_remarks(reader: &mut Reader, source: &Source, rows: &mut [Vec<Span>]) -> bool {
    let text = source.text();
    let column = rows.iter().map(Vec::len).max().unwrap_or(0).saturating_sub(1);
    let cells = |row: &Vec<Span>| row.get(column).map(|cell| unquote(text, cell.clone()));
    let Some(first) = rows.iter().find_map(cells).filter(|_| column > 0) else { return false };
    let is_remark = |cell: Span| {
        let cell = &text[cell];
        cell.chars().count() > 1
            && !is_no_value(cell)
            && cell.chars().all(|c| c.is_alphabetic() || c == ' ')
    };
    // A name that other columns use too is the variable.
    let is_shared = || {
        let mut others = rows.iter().flat_map(|row| row.iter().take(column));
        others.any(|cell| text[cell.clone()].contains(&text[first.clone()]))
    };
    let found = rows.iter().filter_map(cells).all(is_remark) && !is_shared();
    if found {
        reader.note(source, first.start, "this column has only words, and is left out");
        rows.iter_mut().for_each(|row| row.truncate(column));
    }
    found
}

/// Drops the first column of a table that starts at `start`, if it labels the rows of a data frame. The
/// heading then names the other columns, and either starts with an empty cell, or the labels count up.
pub(super) fn drop_labels(
    reader: &mut Reader,
    source: &Source,
    start: usize,
    rows: &mut [Vec<Span>],
) -> Result<()> {
    let text = source.text();
    let (Some(header), Some(width @ 2..)) =
        (lines(text, 0..start).last(), rows.first().map(Vec::len))
    else {
        return Ok(());
    };
    let label = |row: &Vec<Span>| text[unquote(text, row.first()?.clone())].parse::<usize>().ok();
    let counts_from = |first| rows.iter().zip(first..).all(|(row, k)| label(row) == Some(k));
    let separator = [',', ';', '\t'].into_iter().find(|&c| text[header.clone()].contains(c));
    let cells = text[header.clone()].split(separator.unwrap_or(' '));
    let cells: Vec<_> = cells.map(|cell| cell.trim_matches(['"', ' '])).collect();
    let names = cells.iter().filter(|cell| !cell.is_empty()).count();
    let has_corner = cells[0].is_empty() && names + 1 >= width;
    if !(has_corner || (names + 1 == width && (counts_from(0) || counts_from(1)))) {
        return Ok(());
    }
    let at = rows[0][0].start;
    if !has_corner && !text[..header.start].ends_with([' ', '\t']) {
        let skip = source.skip_through(header.start);
        let message =
            format!("this column may label the rows; remove it if so, and else give {skip}");
        return Err(source.error(at, message));
    }
    reader.note(source, at, "this column labels the rows, and is left out");
    for row in rows.iter_mut().filter(|row| !row.is_empty()) {
        row.remove(0);
    }
    Ok(())
}

/// The length of `L = `, `terms := ` or `Out[3]= ` before a list.
fn assignment(text: &str) -> Option<usize> {
    leading_name(text)?;
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || "_[]".contains(c));
    let rest = rest.trim_start_matches(' ');
    let value =
        [":=", "=", ":"].iter().find_map(|sign| rest.strip_prefix(sign))?.trim_ascii_start();
    // Without brackets, a line that other lines follow may be a title such as `n = 1, 2, 3`.
    let (line, below) = value.split_once('\n').unwrap_or((value, ""));
    let is_bare_list = line.trim_start_matches(',').contains(',')
        && !line.contains('=')
        && (line.trim_ascii_end().ends_with(',') || below.trim_ascii().is_empty());
    let is_list = value.starts_with(['[', '{', '(']) || leading_name(value).is_some_and(is_wrapper);
    (is_list || is_bare_list).then_some(text.len() - value.len())
}

/// The last name that could be the variable, and its place.
fn last_name(text: &str) -> Option<(usize, &str)> {
    let mut rest = text;
    loop {
        let end = rest.rfind(char::is_alphabetic)?;
        let run = rest[..end].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len();
        let start = run + text[run..].find(|c: char| c.is_alphabetic() || c == '_')?;
        let name = leading_name(&text[start..])?;
        let is_exponent = start > run && name.starts_with(['e', 'E']);
        if !(is_exponent
            || is_function(name)
            || ["modulus", "domain", "ZZ", "QQ", "GF"].contains(&name))
        {
            return Some((start, name));
        }
        rest = &text[..run];
    }
}

fn is_heading(text: &str, line: Span, variable: Option<&str>) -> bool {
    let cells: Vec<_> = split(text, line, b',')
        .flat_map(|part| split(text, part, b';'))
        .flat_map(|part| split(text, part, b'\t'))
        .map(|cell| &text[unquote(text, cell)])
        .filter(|cell| !cell.is_empty())
        .collect();
    let is_name = |cell: &str| leading_name(cell) == Some(cell) && !is_no_value(cell);
    // One letter, and no other name in the file: that may be the variable.
    let is_letter = |cell: &&str| cell.chars().count() == 1 && *cell == cells[0];
    if variable.is_none() && cells.iter().all(is_letter) {
        return false;
    }
    // After two words, as in `Domino tilings, 2 by n`, anything may follow.
    let is_prose = |cell: &&str| {
        let mut words = cell.split(' ').map(|word| word.chars().count() > 1 && is_name(word));
        is_words(cell, variable) && [words.next(), words.next()] == [Some(true); 2]
    };
    cells.first().is_some_and(is_prose)
        || (cells.iter().any(|cell| is_words(cell, variable))
            && cells.iter().all(|cell| is_words(cell, variable) || is_name(cell)))
}

/// Whether a cell starts with a word, and is no attempt at a polynomial or a list.
fn is_words(cell: &str, variable: Option<&str>) -> bool {
    if cell.starts_with(char::REPLACEMENT_CHARACTER) {
        return cell.chars().count() > 1 && !cell.contains(|c: char| c.is_ascii_digit());
    }
    let Some(word) = leading_name(cell) else { return false };
    let after = cell[word.len()..].trim_ascii_start();
    let is_call = number_type(cell).is_some()
        || (after.starts_with(['(', '[']) && (is_function(word) || is_wrapper(word)));
    // A hyphen joins words, as in `Hard-square counts`.
    let is_compound = cell[word.len()..]
        .strip_prefix('-')
        .and_then(leading_name)
        .is_some_and(|next| next.chars().count() > 1 && next != word);
    let is_formula = match word.chars().count() {
        _ if is_compound || after.starts_with('=') => false,
        1 => cell.contains(|c| "+-*/^".contains(c) || is_superscript(c)),
        _ => after.starts_with(['+', '-', '*', '/', '^']),
    };
    let is_labelled_value = after.parse::<i128>().is_ok() && word.starts_with(char::is_lowercase);
    Some(word) != variable && !is_no_value(cell) && !(is_call || is_formula || is_labelled_value)
}
