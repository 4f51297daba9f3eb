//! Sequences, in forms that the reader reads back.

use std::io::{self, Write};

use recur::{PrimeField, Sequence};

use super::{
    Formula, Out, buffered, coefficients, define_quotient_ring, join, json_list, json_ring,
    unsupported,
};
use crate::Format;

/// Writes a sequence as text, JSON, NTL lists or a script. All of these can be read back.
///
/// ```
/// let ring = recur::TruncRing::new(recur::Fp32::new(7)?, 2)?;
/// let sequence = recur::Sequence::from_integers(&ring, 1, [1, 0, 1, -1])?;
/// let mut out = Vec::new();
/// formats::write::sequence(&mut out, formats::Format::Ntl, &sequence)?;
/// assert_eq!(out, b"2 2 1\n[1 0]\n[1 6]\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of `out`, or for another format.
pub fn sequence<F: PrimeField>(
    out: impl Write,
    format: Format,
    sequence: &Sequence<F>,
) -> io::Result<()> {
    buffered(out, |out| write_sequence(out, format, sequence))
}

fn write_sequence<F: PrimeField>(
    out: &mut Out<'_>,
    format: Format,
    sequence: &Sequence<F>,
) -> io::Result<()> {
    let (ring, len, n) = (sequence.ring(), sequence.len(), sequence.components());
    let (p, d) = (ring.field().characteristic(), ring.precision());
    let declaration = format!("recur: prime = {p}, precision = {d}, components = {n}");
    let formula = Formula::new(ring.field(), format);
    let rows = |out: &mut Out<'_>, between: &[u8]| {
        join(out, sequence.terms(), between, |out, term| {
            join(out, term.chunks(d), b", ", |out, entry| formula.element(out, entry))
        })?;
        if len == 0 { Ok(()) } else { writeln!(out) }
    };
    let (comment, open, close) = match format {
        Format::Text => {
            writeln!(out, "# {declaration}")?;
            return rows(out, b"\n");
        }
        Format::Json => {
            json_ring(out, ring)?;
            out.write_all(b",\"terms\":")?;
            json_list(out, sequence.terms(), |out, term| {
                json_list(out, term.chunks(d), |out, entry| coefficients(out, ring, entry, b","))
            })?;
            return out.write_all(b"}\n");
        }
        Format::Ntl => {
            writeln!(out, "{d} {len} {n}")?;
            return sequence.as_flat().chunks(d).try_for_each(|entry| {
                coefficients(out, ring, entry, b" ")?;
                writeln!(out)
            });
        }
        Format::Singular if len == 0 => ("//", "list terms".into(), ";"),
        Format::Singular => ("//", format!("matrix terms[{len}][{n}] ="), ";"),
        Format::Sage => ("#", format!("terms = matrix(A, {len}, {n}, ["), "])"),
        _ => return Err(unsupported(format, "a sequence")),
    };
    // The reader passes over the code outside the marks.
    writeln!(out, "{comment} {declaration}\n{comment} recur script")?;
    define_quotient_ring(out, format, ring)?;
    writeln!(out, "{open}\n{comment} recur begin")?;
    rows(out, b",\n")?;
    writeln!(out, "{comment} recur end\n{close}")
}
