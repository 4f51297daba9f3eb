//! Matrix Market: a banner, a size line, then one entry on each line.

use super::line::Line;
use super::{Place, add_entry, empty};
use crate::Entries;
use crate::error::Result;
use crate::read::{Reader, Source};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Numbers {
    #[default]
    Integer,
    Real,
    Pattern,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Symmetry {
    #[default]
    General,
    Symmetric,
    Skew,
}

/// What a Matrix Market banner says.
#[derive(Clone, Copy, Default)]
pub(super) struct Kind {
    is_array: bool,
    values: Numbers,
    symmetry: Symmetry,
}

impl Kind {
    pub(super) fn parse(banner: &str) -> Result<Self, String> {
        let mut words = banner.split([' ', '\t', ',', ';']).filter(|word| !word.is_empty());
        let mut choose = |choices: &[&str]| {
            let word = words.next().unwrap_or_default();
            choices.iter().position(|&choice| choice == word).ok_or_else(|| {
                format!(
                    "expected {} in the Matrix Market banner, found {word:?}",
                    choices.join(" or ")
                )
            })
        };
        choose(&["matrix"])?;
        let is_array = choose(&["coordinate", "array"])? == 1;
        let values =
            [Numbers::Integer, Numbers::Integer, Numbers::Real, Numbers::Real, Numbers::Pattern]
                [choose(&["integer", "unsigned-integer", "real", "double", "pattern"])?];
        let symmetry =
            [Symmetry::General, Symmetry::Symmetric, Symmetry::Symmetric, Symmetry::Skew]
                [choose(&["general", "symmetric", "hermitian", "skew-symmetric"])?];
        if values == Numbers::Pattern && (is_array || symmetry == Symmetry::Skew) {
            return Err(
                "a pattern has no values, so it is neither an array nor skew-symmetric".into()
            );
        }
        Ok(Self { is_array, values, symmetry })
    }

    /// The places that an array lists, column by column.
    fn array_places(self, rows: u32, columns: u32) -> impl Iterator<Item = Place> {
        (0..columns).flat_map(move |column| {
            let top = match self.symmetry {
                Symmetry::General => 0,
                Symmetry::Symmetric => column,
                Symmetry::Skew => column + 1,
            };
            (top..rows).map(move |row| (row, column))
        })
    }
}

/// The place of the banner, and its words after `%%MatrixMarket`.
pub(super) fn banner(source: &Source) -> Option<(usize, &str)> {
    source.directives("matrixmarket").next()
}

pub(super) fn read<'a>(
    reader: &Reader,
    kind: Kind,
    mut first: Line<'a>,
    lines: impl Iterator<Item = Line<'a>>,
) -> Result<Entries> {
    let (at, shape @ (rows, columns)) = (first.0.at, first.shape(reader)?);
    let mut matrix = empty(reader, first.0.source, shape)?;
    if kind.symmetry != Symmetry::General && rows != columns {
        return Err(first.0.error(at, "a symmetric or skew-symmetric matrix must be square"));
    }
    let n = rows as u64;
    let promised = match (kind.is_array, kind.symmetry) {
        (false, _) => first.field(|cursor| cursor.count("the number of entries"))?.value,
        (true, Symmetry::General) => n * columns as u64,
        (true, Symmetry::Symmetric) => n * (n + 1) / 2,
        (true, Symmetry::Skew) => n * n.saturating_sub(1) / 2,
    };
    first.end()?;
    let (mut found, mut array) = (0, kind.array_places(rows as u32, columns as u32));
    let mut off_diagonal = Vec::new();
    for mut line in lines {
        let start = line.0.at;
        if found == promised {
            return Err(line.0.expected(&format!("only the {promised} entries of the size line")));
        }
        found += 1;
        let listed = if kind.is_array { array.next() } else { None };
        let place @ (row, column) = listed.map_or_else(|| line.place(shape, 1), Ok)?;
        let is_kept = add_entry(&mut matrix, place, |values| match kind.values {
            Numbers::Integer => line.field(|cursor| cursor.rational("a value", values)),
            Numbers::Real => line.field(|cursor| cursor.real("a value", values)),
            Numbers::Pattern => {
                values.push_word(1);
                Ok(())
            }
        })?;
        line.end()?;
        if kind.symmetry == Symmetry::Skew && row == column && is_kept {
            return Err(line.0.error(start, "a skew-symmetric matrix has zeros on its diagonal"));
        }
        if kind.symmetry != Symmetry::General && row != column {
            off_diagonal.push(place);
            if is_kept {
                matrix.values.repeat(matrix.places.len() - 1, kind.symmetry == Symmetry::Skew);
                matrix.places.push((column, row));
            }
        }
    }
    if found < promised {
        let message = format!("the size line promises {promised} entries, but {found} follow");
        return Err(first.0.error(at, message));
    }
    check_one_triangle(off_diagonal).map_err(|message| first.0.error(at, message))?;
    Ok(matrix)
}

/// Refuses a pair of entries of which symmetry implies one.
fn check_one_triangle(mut places: Vec<Place>) -> Result<(), String> {
    if places.iter().all(|(row, column)| row > column) {
        return Ok(());
    }
    places.sort_unstable();
    let twice = places.iter().find(|&&(row, column)| places.binary_search(&(column, row)).is_ok());
    twice.map(|(row, column)| (row + 1, column + 1)).map_or(Ok(()), |(i, j)| {
        Err(format!(
            "the banner implies one of the entries ({i}, {j}) and ({j}, {i}), but both are listed; \
             if the file lists all entries, its banner should say general"
        ))
    })
}
