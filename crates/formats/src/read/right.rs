//! The right-hand side of a linear system.

use super::{Input, Reader, Source, json, matrix};
use crate::data::Store;
use crate::error::Result;
use crate::{Entries, Values};

pub(super) fn read(outer: &mut Reader, input: Input<'_>, matrix: &mut Entries) -> Result<()> {
    let known = &matrix.values;
    let has_precision = known.is_truncated() || known.precision() > 1;
    let mut reader = Reader {
        prime: known.prime(),
        precision: has_precision.then(|| known.precision()),
        polynomials: outer.polynomials,
        variable: outer.variable.clone(),
        exact_decimals: outer.exact_decimals,
        ..Reader::within(outer.free_memory)
    };
    let outcome = reader.open(input).and_then(|source| vector(&mut reader, &source));
    outer.notes.append(&mut reader.notes);
    attach(matrix, outcome?)
}

fn vector(reader: &mut Reader, source: &Source) -> Result<Values> {
    let is_json = json::detect(source);
    if is_json && let Some(values) = json::right(reader, source)? {
        return Ok(values);
    }
    let not_a_vector = |rows, columns| {
        let text =
            format!("expected one row or one column, found {rows} rows of {columns} entries");
        Err(source.fault(text))
    };
    let of_matrix = |found: Entries| {
        if found.rows != 1 && found.columns != 1 {
            return not_a_vector(found.rows, found.columns);
        }
        let targets = found.places().map(|(row, column)| row + column);
        Ok(found.values.gathered(found.rows * found.columns, targets))
    };
    if matrix::detect(source) || (is_json && json::is_matrix(reader, source)?) {
        return of_matrix(matrix::read(reader, std::slice::from_ref(source))?);
    }
    let terms = match reader.terms(source) {
        Ok(terms) => terms,
        // A size line above the entries is no layout of a sequence.
        Err(error) => {
            return matrix::read(reader, std::slice::from_ref(source))
                .map_err(|_| error)
                .and_then(of_matrix);
        }
    };
    if terms.len() > 1 && terms.components > 1 {
        return not_a_vector(terms.len(), terms.components);
    }
    Ok(terms.values)
}

/// Makes `right` part of the matrix. Its ring is that of the matrix, or says more.
pub(super) fn attach(matrix: &mut Entries, mut right: Values) -> Result<()> {
    let (len, rows) = (right.len(), matrix.rows);
    if len != rows {
        let text = format!("the right-hand side has {len} entries, but the matrix has {rows} rows");
        return Err(right.fault(text));
    }
    let values = &mut matrix.values;
    if let (None, Some(field)) = (values.field(), right.field()) {
        values.store = Store::Residues(field, values.residues(field)?);
    }
    values.cut = right.cut;
    values.longest = values.longest.max(right.longest);
    right.longest = values.longest;
    matrix.right = Some(right);
    Ok(())
}
