//! Rows of cells, as algebra systems and spreadsheets print a matrix or a triangle of numbers.
//!
//! In a row without commas, spaces separate entries, except around an operator: `1 -x` is two
//! entries, and `1 - x` is one.

use super::brackets::{
    self, has_outside, is_numbers, list, outside, spaced_vector, split, unquote,
};
use super::heading;
use super::layout::{check_signs, check_thousands, separator};
use crate::error::Result;
use crate::read::cursor::{Span, leading_name, lines, trim};
use crate::read::{Reader, Source};

pub(in crate::read) struct Grid {
    pub(in crate::read) rows: Vec<Vec<Span>>,
    /// Whether brackets mark the rows, so that none is a size line.
    pub(in crate::read) is_bracketed: bool,
    /// Whether all rows but the last end with a comma.
    pub(in crate::read) is_open: bool,
    /// Whether the rows stand for the columns of a matrix.
    pub(in crate::read) has_columns: bool,
}

impl Grid {
    /// The rows after any heading. There is at least one, unless the source states sizes.
    pub(in crate::read) fn read(reader: &mut Reader, source: &Source) -> Result<Self> {
        super::check_cells(reader, source)?;
        let text = source.text();
        let variable = reader.variable.clone();
        let (data, _) = heading::skip(reader, source, variable.as_deref().or(leading_entry(text)));
        brackets::check(source, data.clone())?;
        let mut grid = match list(text, data.clone()) {
            Some(inside) if let Some(at) = text[inside.clone()].find(";;") => {
                let message =
                    "`;;` may end a row or a column; write rows, with one `;` between them";
                return Err(source.error(inside.start + at, message));
            }
            Some(inside) => Self { is_bracketed: true, ..Self::of_list(text, inside) },
            None => Self::of_lines(text, data.clone()),
        };
        grid.is_bracketed |= source.types.has_rows;
        grid.has_columns = source.types.is_column || has_columns(text, data.clone());
        if source.types.is_wrapped {
            grid = Self { rows: vec![grid.rows.concat()], is_bracketed: true, ..grid };
        }
        if !grid.is_bracketed {
            heading::drop_labels(reader, source, data.start, &mut grid.rows)?;
        }
        if grid.rows.is_empty() && source.types.sizes.is_empty() {
            return Err(source.fault("the input has no rows"));
        }
        if !grid.is_bracketed {
            check_signs(source, &grid.rows)?;
            grid.rows.iter().try_for_each(|row| check_thousands(source, row, false))?;
        }
        grid.rows.iter_mut().flatten().for_each(|cell| *cell = unquote(text, cell.clone()));
        Ok(grid)
    }

    fn of_list(text: &str, inside: Span) -> Self {
        // A lone entry with its place, such as `(1, 2) = 5`, is cut as a list of them would be.
        let is_placed = text[inside.clone()].starts_with('(')
            && b"=:".iter().any(|&sign| has_outside(text, &inside, sign));
        let has_commas =
            is_placed || text[inside.clone()].starts_with('{') || has_outside(text, &inside, b',');
        let items = cells(text, inside.clone(), if has_commas { b',' } else { b' ' });
        let lists: Option<Vec<_>> = items.iter().map(|item| row_list(text, item.clone())).collect();
        let rows = match lists {
            // [[1, 2], [3, 4]] or [[1 2] [3 4]]
            Some(lists) if !lists.is_empty() => {
                lists.into_iter().map(|row| bracketed_row(text, row, has_commas)).collect()
            }
            // [1, 2; 3, 4] or [1 2; 3 4]
            _ if has_outside(text, &inside, b';') => {
                let rows = split(text, inside, b';').filter(|row| !row.is_empty());
                rows.map(|row| bracketed_row(text, row, has_commas)).collect()
            }
            // [1, 2, 3]
            _ if has_commas => vec![items],
            _ => return Self::of_lines(text, inside),
        };
        Self { rows, is_bracketed: true, is_open: false, has_columns: false }
    }

    fn of_lines(text: &str, data: Span) -> Self {
        let mut lines: Vec<_> = split(text, data, b'\n').collect();
        lines.retain(|line| !text[line.clone()].chars().all(|c| ",;\" \t".contains(c)));
        // [1 2], with one row on each line
        let inside = |line: &Span| {
            row_list(
                text,
                trim(
                    text,
                    line.start..line.start + text[line.clone()].trim_end_matches([',', ';']).len(),
                ),
            )
        };
        if let Some(lists) = lines.iter().map(inside).collect::<Option<Vec<_>>>() {
            // Maple and SymPy put empty brackets between the rows.
            let is_spaced = lists.iter().skip(1).step_by(2).all(Span::is_empty);
            let lists = lists.into_iter().step_by(if is_spaced { 2 } else { 1 });
            let rows = lists.map(|row| bracketed_row(text, row, false)).collect();
            return Self { rows, is_bracketed: true, is_open: false, has_columns: false };
        }
        let is_open = lines.iter().rev().skip(1).all(|line| text[line.clone()].ends_with(','));
        let mut separator = separator(text, &lines);
        // 1; 1, 2; 4, 4, 4
        if let ([line], b';') = (&lines[..], separator)
            && split(text, line.clone(), b';').any(|row| text[row].contains(' '))
        {
            lines = split(text, line.clone(), b';').filter(|row| !row.is_empty()).collect();
            separator = self::separator(text, &lines);
        }
        let row = |line: Span| {
            let end = line.start + text[line.clone()].trim_end_matches(';').len();
            // A size line has spaces, whatever separates the entries.
            let separator = if is_numbers(&text[line.start..end])
                && !text[line.start..end].contains('\t')
                && line.start == lines[0].start
            {
                b' '
            } else {
                separator
            };
            cells(text, line.start..end, separator)
        };
        Self {
            rows: lines.iter().cloned().map(row).collect(),
            is_bracketed: false,
            is_open,
            has_columns: false,
        }
    }
}

/// PARI/GP transposes by a tilde, as in `[1, 2]~` and `[1, 2; 3, 4]~`. In a list of lists only the inner
/// ones count.
fn has_columns(text: &str, data: Span) -> bool {
    let Some(inside) = text[data.clone()].contains('~').then(|| list(text, data.clone())).flatten()
    else {
        return false;
    };
    let first = split(text, inside, b',').next().filter(|item| list(text, item.clone()).is_some());
    // The tilde of `Mat([1, 2]~)` is inside the last bracket.
    text[first.unwrap_or(data)].trim_end_matches(')').ends_with('~')
}

/// The inside of a row in brackets.
fn row_list(text: &str, span: Span) -> Option<Span> {
    list(text, span.clone()).or_else(|| spaced_vector(text, span))
}

/// Where commas separate the rows, `2 x` is a product.
fn bracketed_row(text: &str, row: Span, has_commas: bool) -> Vec<Span> {
    let is_spaced =
        is_numbers(&text[row.clone()]) || !(has_commas || has_outside(text, &row, b','));
    cells(text, row, if is_spaced { b' ' } else { b',' })
}

/// The cells of a row, without the empty ones at its end.
fn cells(text: &str, row: Span, separator: u8) -> Vec<Span> {
    if separator != b' ' {
        let mut cells: Vec<_> = split(text, row, separator).collect();
        while cells.pop_if(|cell| unquote(text, cell.clone()).is_empty()).is_some() {}
        return cells;
    }
    let gaps = outside(text, row.clone()).filter(|(_, byte)| byte.is_ascii_whitespace());
    let (mut cells, mut start, mut is_joined) = (Vec::<Span>::new(), row.start, false);
    for end in gaps.map(|(at, _)| at).chain([row.end]) {
        let word = std::mem::replace(&mut start, end + 1)..end;
        if word.is_empty() {
            continue;
        }
        let is_operator = matches!(&text[word.clone()], "+" | "-" | "*" | "/" | "^" | "**" | "mod");
        match cells.last_mut() {
            Some(last) if is_operator || is_joined => last.end = word.end,
            _ => cells.push(word),
        }
        is_joined = is_operator;
    }
    cells
}

/// The `t` of a line like `t 1 2` at the top, which is a row and no heading.
fn leading_entry(text: &str) -> Option<&str> {
    lines(text, 0..text.len()).take(heading::MOST_LINES).find_map(|line| {
        let name = leading_name(&text[line.clone()]).filter(|name| name.chars().count() == 1)?;
        is_numbers(&text[line.start + name.len()..line.end]).then_some(name)
    })
}
