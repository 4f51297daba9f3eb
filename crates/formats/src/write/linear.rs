//! Ranks, solutions of systems, and characteristic polynomials.

use std::io::{self, Write};

use recur::{BiPoly, PrimeField, TruncRing};

use super::{
    Formula, Out, buffered, coefficients, define_quotient_ring, join, json_list, json_ring, matrix,
    singular_field, unsupported,
};
use crate::Format;

/// Writes a rank as text, JSON or a script, which defines `matrix_rank`.
///
/// ```
/// let (ring, mut out) = (recur::TruncRing::new(recur::Fp32::new(7)?, 1)?, Vec::new());
/// formats::write::rank(&mut out, formats::Format::Json, &ring, 3)?;
/// assert_eq!(out, b"{\"prime\":7,\"precision\":1,\"rank\":3}\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of `out`, or for another format.
pub fn rank<F: PrimeField>(
    out: impl Write,
    format: Format,
    ring: &TruncRing<F>,
    rank: usize,
) -> io::Result<()> {
    let prime = ring.field().characteristic();
    buffered(out, |out| write_rank(out, format, prime, ring.precision(), rank))
}

pub(super) fn write_rank(
    out: &mut Out<'_>,
    format: Format,
    prime: u64,
    precision: usize,
    rank: usize,
) -> io::Result<()> {
    match format {
        Format::Text => writeln!(out, "{rank}"),
        Format::Json => {
            writeln!(out, "{{\"prime\":{prime},\"precision\":{precision},\"rank\":{rank}}}")
        }
        Format::Singular => writeln!(out, "int matrix_rank = {rank};"),
        Format::Sage => writeln!(out, "matrix_rank = {rank}"),
        _ => Err(unsupported(format, "a rank")),
    }
}

/// Writes a vector, given as d coefficients for each entry, as the solution of a system.
///
/// Text has an entry on each line, a script defines the list `solution`, and the formats for matrices
/// give one column.
///
/// ```
/// use recur::Field;
///
/// let (ring, mut out) = (recur::TruncRing::new(recur::Fp32::new(7)?, 2)?, Vec::new());
/// formats::write::solution(&mut out, formats::Format::Text, &ring, &ring.field().elems([1, 6, 0, 2]))?;
/// assert_eq!(out, b"# recur: prime = 7, precision = 2\n1 - x\n2*x\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of `out`; for NTL lists, or Matrix Market at a precision above 1.
pub fn solution<F: PrimeField>(
    out: impl Write,
    format: Format,
    ring: &TruncRing<F>,
    vector: &[F::Elem],
) -> io::Result<()> {
    let (p, d) = (ring.field().characteristic(), ring.precision());
    let (entries, formula) = (vector.chunks(d), Formula::new(ring.field(), format));
    if matches!(format, Format::MatrixMarket | Format::Sms) {
        let shape = (entries.len(), 1);
        return matrix(
            out,
            format,
            ring,
            shape,
            entries.enumerate().map(|(row, entry)| (row, 0, entry)),
        );
    }
    buffered(out, |out| {
        let [open, before, after, close] = match format {
            Format::Json => {
                json_ring(out, ring)?;
                out.write_all(b",\"solution\":")?;
                json_list(out, entries, |out, entry| coefficients(out, ring, entry, b","))?;
                return out.write_all(b"}\n");
            }
            Format::Text => {
                writeln!(out, "# recur: prime = {p}, precision = {d}")?;
                return entries.into_iter().try_for_each(|entry| {
                    formula.element(out, entry)?;
                    writeln!(out)
                });
            }
            Format::Singular => ["list solution = list(", "\n  poly(", ")", ");"],
            Format::Sage => ["solution = [", "\n  A(", ")", "]"],
            _ => return Err(unsupported(format, "a solution")),
        };
        define_quotient_ring(out, format, ring)?;
        out.write_all(open.as_bytes())?;
        join(out, entries, b",", |out, entry| {
            out.write_all(before.as_bytes())?;
            formula.element(out, entry)?;
            out.write_all(after.as_bytes())
        })?;
        writeln!(out, "{close}")
    })
}

/// Writes a polynomial in y over A as text, JSON or a script, which defines `polynomial` in
/// F_p\[y, x\].
///
/// ```
/// let (ring, mut out) = (recur::BiRing::new(recur::Fp32::new(7)?, 2)?, Vec::new());
/// let poly = ring.poly([[0, -1], [0, 0], [1, 0]]);
/// formats::write::polynomial(&mut out, formats::Format::Text, ring.trunc_ring(), &poly)?;
/// assert_eq!(out, b"y^2 - x\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of `out`, or for another format.
pub fn polynomial<F: PrimeField>(
    out: impl Write,
    format: Format,
    ring: &TruncRing<F>,
    poly: &BiPoly<F>,
) -> io::Result<()> {
    let p = ring.field().characteristic();
    buffered(out, |out| {
        let end = match format {
            Format::Json => {
                json_ring(out, ring)?;
                out.write_all(b",\"polynomial\":")?;
                json_list(out, poly.coeffs(), |out, coeff| coefficients(out, ring, coeff, b","))?;
                return out.write_all(b"}\n");
            }
            Format::Text => "",
            Format::Singular => {
                write!(out, "ring R = {}, (y, x), lp;\npoly polynomial = ", singular_field(p))?;
                ";"
            }
            Format::Sage => {
                writeln!(out, "R = PolynomialRing(GF({p}), ['y', 'x'], order='lex')")?;
                out.write_all(b"y, x = R.gens()\npolynomial = R(")?;
                ")"
            }
            _ => return Err(unsupported(format, "a polynomial")),
        };
        Formula::new(ring.field(), format).poly(out, poly)?;
        writeln!(out, "{end}")
    })
}
