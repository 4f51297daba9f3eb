//! Sparse matrices of any shape.

use std::io::{self, Write};

use recur::{PrimeField, TruncRing};

use super::{
    Formula, Out, buffered, coefficients, define_quotient_ring, join, json_list, json_ring, number,
    unsupported,
};
use crate::Format;

/// Writes the matrix with this number of rows and columns, and these entries: row, column (both from
/// 0) and coefficients. They come in any order, but each place only once.
///
/// All formats but text list the nonzero entries, sorted by row and column. Text has a comment with
/// the ring and the shape, and one line for each row, zeros included. A script defines `M`.
///
/// ```
/// let ring = recur::TruncRing::new(recur::Fp32::new(7)?, 1)?;
/// let (entries, mut out) = ([(1, 2, ring.elem([5]))], Vec::new());
/// formats::write::matrix(&mut out, formats::Format::Sms, &ring, (2, 3), entries)?;
/// assert_eq!(out, b"2 3 M\n2 3 -2\n0 0 0\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of `out`; for NTL lists, or Matrix Market at a precision above 1; and
/// [`io::ErrorKind::InvalidInput`] for a place that is repeated or outside the matrix.
pub fn matrix<F: PrimeField>(
    out: impl Write,
    format: Format,
    ring: &TruncRing<F>,
    (rows, columns): (usize, usize),
    entries: impl IntoIterator<Item = (usize, usize, impl AsRef<[F::Elem]>)>,
) -> io::Result<()> {
    let (field, p, d) = (ring.field(), ring.field().characteristic(), ring.precision());
    let mut entries: Vec<_> = entries.into_iter().collect();
    entries.retain(|entry| ring.valuation(entry.2.as_ref()) < d);
    entries.sort_unstable_by_key(|entry| (entry.0, entry.1));
    if !entries.is_sorted_by(|a, b| (a.0, a.1) < (b.0, b.1))
        || entries.iter().any(|entry| entry.0 >= rows || entry.1 >= columns)
    {
        let text = "an entry is repeated, or lies outside the matrix";
        return Err(io::Error::new(io::ErrorKind::InvalidInput, text));
    }
    let formula = Formula::new(field, format);
    let element = |out: &mut Out<'_>, coeffs: &[F::Elem]| {
        formula.element(out, &coeffs[..coeffs.len().min(d)])
    };
    // Each entry, with its numbers from `base`, between four pieces of text.
    let listed = |out: &mut Out<'_>, base: usize, pieces: [&str; 4]| {
        entries.iter().try_for_each(|(row, column, coeffs)| {
            for (piece, index) in pieces.iter().zip([row, column]) {
                out.write_all(piece.as_bytes())?;
                number(out, (index + base) as u64)?;
            }
            out.write_all(pieces[2].as_bytes())?;
            element(out, coeffs.as_ref())?;
            out.write_all(pieces[3].as_bytes())
        })
    };
    buffered(out, |out| match format {
        Format::Json => {
            json_ring(out, ring)?;
            write!(out, ",\"rows\":{rows},\"columns\":{columns},\"entries\":")?;
            json_list(out, &entries, |out, (row, column, coeffs)| {
                write!(out, "[{row},{column},")?;
                coefficients(out, ring, coeffs.as_ref(), b",")?;
                out.write_all(b"]")
            })?;
            out.write_all(b"}\n")
        }
        Format::MatrixMarket if d == 1 => {
            writeln!(out, "%%MatrixMarket matrix coordinate integer general")?;
            writeln!(out, "% recur: prime = {p}\n{rows} {columns} {}", entries.len())?;
            listed(out, 1, ["", " ", " ", "\n"])
        }
        Format::Sms => {
            writeln!(out, "{rows} {columns} M")?;
            listed(out, 1, ["", " ", " ", "\n"])?;
            writeln!(out, "0 0 0")
        }
        Format::Singular => {
            define_quotient_ring(out, format, ring)?;
            // Singular has no matrix without rows or columns.
            if rows.min(columns) == 0 {
                return writeln!(out, "list M;");
            }
            writeln!(out, "matrix M[{rows}][{columns}];")?;
            listed(out, 1, ["M[", ", ", "] = ", ";\n"])
        }
        Format::Sage => {
            // The reader passes over the code between the marks.
            writeln!(out, "# recur: prime = {p}, precision = {d}\n# recur script")?;
            define_quotient_ring(out, format, ring)?;
            writeln!(out, "# recur begin\nM = matrix(A, {rows}, {columns}, {{")?;
            listed(out, 0, ["  (", ", ", "): ", ",\n"])?;
            writeln!(out, "}})")
        }
        Format::Text => {
            writeln!(
                out,
                "# recur: prime = {p}, precision = {d}, rows = {rows}, columns = {columns}"
            )?;
            let mut rest = entries.iter().peekable();
            (0..rows).try_for_each(|row| {
                join(out, 0..columns, b", ", |out, column| {
                    let entry = rest.next_if(|entry| (entry.0, entry.1) == (row, column));
                    element(out, entry.map_or(&[], |entry| entry.2.as_ref()))
                })?;
                writeln!(out)
            })
        }
        Format::MatrixMarket => Err(unsupported(format, "polynomial entries")),
        _ => Err(unsupported(format, "a matrix")),
    })
}
