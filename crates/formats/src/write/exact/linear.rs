//! Matrices over Q, and the answers about them.

use std::io::{self, Write};

use exact::{Matrix, Polynomial};

use super::{Out, Style, buffered, join, json_list, unsupported};
use crate::Format;

/// Writes an element of Q\[x\]/(x^`precision`) as a determinant: as text, JSON or a script.
///
/// ```
/// let (value, mut out) = (exact::Polynomial::new([-7]), Vec::new());
/// formats::write::exact::determinant(&mut out, formats::Format::Json, 2, &value)?;
/// assert_eq!(out, b"{\"prime\":0,\"precision\":2,\"determinant\":[\"-7\",\"0\"]}\n");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
/// Those of `out`, or for another format.
pub fn determinant(
    out: impl Write,
    format: Format,
    precision: usize,
    value: &Polynomial,
) -> io::Result<()> {
    let style = Style::over_q(format, precision);
    buffered(out, |out| single(out, style, "determinant", "A", &|out| style.element(out, value)))
}

/// Writes the coefficients of y^0, y^1, … as text, JSON or a script, which defines `polynomial`.
///
/// ```
/// let (coeffs, mut out) = ([[0, -1], [1, 0]].map(exact::Polynomial::new), Vec::new());
/// formats::write::exact::polynomial(&mut out, formats::Format::Text, 2, &coeffs)?;
/// assert_eq!(out, b"y - x\n");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
/// Those of `out`, or for another format.
pub fn polynomial(
    out: impl Write,
    format: Format,
    precision: usize,
    coeffs: &[Polynomial],
) -> io::Result<()> {
    let style = Style::over_q(format, precision);
    buffered(out, |out| {
        single(out, style, "polynomial", "R", &|out| style.collected(out, "y", coeffs))
    })
}

/// One named value, in the ring A of elements or the ring R of polynomials in y and x.
fn single(
    out: &mut Out<'_>,
    style: Style,
    name: &str,
    ring: &str,
    value: &dyn Fn(&mut Out<'_>) -> io::Result<()>,
) -> io::Result<()> {
    if ring == "A" {
        style.define_elements(out)
    } else {
        style.define_polynomials(out, &["y", "x"])
    }?;
    let end = match style.format {
        Format::Text => "",
        Format::Json => style.open_json(out, name).map(|()| "}")?,
        Format::Singular => write!(out, "poly {name} = ").map(|()| ";")?,
        Format::Sage => write!(out, "{name} = {ring}(").map(|()| ")")?,
        format => return Err(unsupported(format, &format!("a {name}"))),
    };
    value(out)?;
    writeln!(out, "{end}")
}

/// Writes a rank as text, JSON or a script, which defines `matrix_rank`.
///
/// ```
/// let mut out = Vec::new();
/// formats::write::exact::rank(&mut out, formats::Format::Json, 3)?;
/// assert_eq!(out, b"{\"prime\":0,\"precision\":1,\"rank\":3}\n");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
/// Those of `out`, or for another format.
pub fn rank(out: impl Write, format: Format, rank: usize) -> io::Result<()> {
    buffered(out, |out| crate::write::linear::write_rank(out, format, 0, 1, rank))
}

/// Writes a vector as the solution of a system, in the layouts of [`write::solution`](crate::write::solution).
///
/// ```
/// let (vector, mut out) = ([exact::Polynomial::new([1, -1])], Vec::new());
/// formats::write::exact::solution(&mut out, formats::Format::Text, 2, &vector)?;
/// assert_eq!(out, b"# recur: precision = 2\n1 - x\n");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
/// As for [`matrix`].
pub fn solution(
    out: impl Write,
    format: Format,
    precision: usize,
    vector: &[Polynomial],
) -> io::Result<()> {
    let style = Style::over_q(format, precision);
    if matches!(format, Format::MatrixMarket | Format::Sms) {
        let entries = vector.iter().enumerate().map(|(row, entry)| (row, 0, entry.clone()));
        let column = Matrix::new(vector.len(), 1, precision, entries).map_err(io::Error::other)?;
        return matrix(out, format, &column);
    }
    buffered(out, |out| {
        style.define_elements(out)?;
        let [before, after, between, close] = match format {
            Format::Json => style
                .open_json(out, "solution")
                .and_then(|()| write!(out, "["))
                .map(|()| ["", "", ",", "]}\n"]),
            Format::Text => {
                writeln!(out, "# recur: precision = {precision}").map(|()| ["", "\n", "", ""])
            }
            Format::Singular => {
                write!(out, "list solution = list(").map(|()| ["\n  poly(", ")", ",", ");\n"])
            }
            Format::Sage => write!(out, "solution = [").map(|()| ["\n  A(", ")", ",", "]\n"]),
            _ => Err(unsupported(format, "a solution")),
        }?;
        join(out, vector, between.as_bytes(), |out, entry| {
            write!(out, "{before}").and_then(|()| style.element(out, entry))?;
            write!(out, "{after}")
        })?;
        write!(out, "{close}")
    })
}

/// Writes a matrix in the layouts of [`write::matrix`](crate::write::matrix).
///
/// ```
/// let matrix = exact::Matrix::new(2, 3, 1, [(1, 2, exact::Polynomial::new([-5]))])?;
/// let mut out = Vec::new();
/// formats::write::exact::matrix(&mut out, formats::Format::Sms, &matrix)?;
/// assert_eq!(out, b"2 3 M\n2 3 -5\n0 0 0\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of `out`, or for another format. Matrix Market holds only integers, at precision 1.
pub fn matrix(out: impl Write, format: Format, matrix: &Matrix) -> io::Result<()> {
    buffered(out, |out| write_matrix(out, Style::over_q(format, matrix.precision()), matrix))
}

fn write_matrix(out: &mut Out<'_>, style: Style, matrix: &Matrix) -> io::Result<()> {
    let (rows, columns, count) = (matrix.rows(), matrix.cols(), matrix.entries().len());
    let is_integer = |value: &Polynomial| matches!(value.coeffs(), [number] if number.is_int());
    if style.format == Format::Sage {
        writeln!(out, "# recur: precision = {}\n# recur script", matrix.precision())?;
    }
    style.define_elements(out)?;
    // The text before all entries, the number of the first row, the text around an entry, and the end.
    let (open, base, [before, middle, last, after], close) = match style.format {
        Format::Json => {
            style.open_json(out, "rows")?;
            write!(out, "{rows},\"columns\":{columns},\"entries\":")?;
            json_list(out, matrix.entries(), |out, (row, column, value)| {
                write!(out, "[{row},{column},").and_then(|()| style.element(out, value))?;
                write!(out, "]")
            })?;
            return writeln!(out, "}}");
        }
        Format::Text => {
            let d = matrix.precision();
            writeln!(out, "# recur: precision = {d}, rows = {rows}, columns = {columns}")?;
            let mut rest = matrix.entries().peekable();
            for place in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
                match rest.next_if(|entry| (entry.0, entry.1) == place) {
                    Some(entry) => style.element(out, entry.2)?,
                    None => out.write_all(b"0")?,
                }
                out.write_all(if place.1 + 1 < columns { b", " } else { b"\n" })?;
            }
            return Ok(());
        }
        Format::MatrixMarket
            if matrix.precision() == 1 && matrix.entries().all(|entry| is_integer(entry.2)) =>
        {
            let banner = "%%MatrixMarket matrix coordinate integer general";
            (format!("{banner}\n{rows} {columns} {count}"), 1, ["", " ", " ", ""], "")
        }
        Format::MatrixMarket => {
            return Err(unsupported(
                style.format,
                "fractions or polynomials, which the format sms can",
            ));
        }
        Format::Sms => (format!("{rows} {columns} M"), 1, ["", " ", " ", ""], "0 0 0\n"),
        // Singular has no matrix without rows or columns.
        Format::Singular if rows.min(columns) == 0 => ("list M;".into(), 1, [""; 4], ""),
        Format::Singular => {
            (format!("matrix M[{rows}][{columns}];"), 1, ["M[", ", ", "] = ", ";"], "")
        }
        Format::Sage => (
            format!("# recur begin\nM = matrix(A, {rows}, {columns}, {{"),
            0,
            ["  (", ", ", "): ", ","],
            "})\n",
        ),
        format => return Err(unsupported(format, "a matrix")),
    };
    writeln!(out, "{open}")?;
    for (row, column, value) in matrix.entries() {
        write!(out, "{before}{}{middle}{}{last}", row + base, column + base)?;
        style.element(out, value)?;
        writeln!(out, "{after}")?;
    }
    out.write_all(close.as_bytes())
}
