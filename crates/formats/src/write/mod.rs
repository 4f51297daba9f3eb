//! Writers for sequences, ideals, matrices, and the answers about them.
//!
//! Each buffers its output, and flushes it at the end. For a [`Format`] that cannot hold the
//! result, it writes nothing and fails with [`io::ErrorKind::Unsupported`].

pub mod exact;
mod formula;
mod ideal;
mod linear;
mod matrix;
mod sequence;

use std::io::{self, BufWriter, Write};

use recur::{PrimeField, TruncRing};

use self::formula::Formula;
pub use self::ideal::{Findings, ideal, monic_recurrence};
pub use self::linear::{polynomial, rank, solution};
pub use self::matrix::matrix;
pub use self::sequence::sequence;
use crate::Format;

/// The buffer is a concrete type, so that writing a number is no virtual call.
type Out<'a> = BufWriter<&'a mut dyn Write>;

/// The largest characteristic of Singular's own prime fields.
const SINGULAR_PRIME: u64 = (1 << 31) - 1;

/// Writes an element of A as a determinant: as text, JSON or a script.
///
/// ```
/// let ring = recur::TruncRing::new(recur::Fp32::new(7)?, 3)?;
/// let mut out = Vec::new();
/// formats::write::determinant(&mut out, formats::Format::Text, &ring, &ring.elem([1, 0, 5]))?;
/// assert_eq!(out, b"1 - 2*x^2\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of `out`, or for another format.
pub fn determinant<F: PrimeField>(
    out: impl Write,
    format: Format,
    ring: &TruncRing<F>,
    value: &[F::Elem],
) -> io::Result<()> {
    buffered(out, |out| write_determinant(out, format, ring, value))
}

fn buffered(
    mut out: impl Write,
    content: impl FnOnce(&mut Out<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let mut out: Out<'_> = BufWriter::with_capacity(1 << 16, &mut out);
    content(&mut out)?;
    out.flush()
}

fn unsupported(format: Format, what: &str) -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, format!("the format {format} cannot hold {what}"))
}

fn write_determinant<F: PrimeField>(
    out: &mut Out<'_>,
    format: Format,
    ring: &TruncRing<F>,
    value: &[F::Elem],
) -> io::Result<()> {
    let (before, after) = match format {
        Format::Json => {
            json_ring(out, ring)?;
            out.write_all(b",\"determinant\":")?;
            coefficients(out, ring, value, b",")?;
            return out.write_all(b"}\n");
        }
        Format::Singular => ("poly determinant = ", ";"),
        Format::Sage => ("determinant = A(", ")"),
        Format::Text => ("", ""),
        _ => return Err(unsupported(format, "a determinant")),
    };
    define_quotient_ring(out, format, ring)?;
    out.write_all(before.as_bytes())?;
    Formula::new(ring.field(), format).element(out, value)?;
    writeln!(out, "{after}")
}

/// Defines A and x in a script.
fn define_quotient_ring<F: PrimeField>(
    out: &mut Out<'_>,
    format: Format,
    ring: &TruncRing<F>,
) -> io::Result<()> {
    let (p, d) = (ring.field().characteristic(), ring.precision());
    match format {
        Format::Singular => {
            writeln!(out, "ring R = {}, x, lp;\nqring A = std(x^{d});", singular_field(p))
        }
        Format::Sage => writeln!(
            out,
            "R = PolynomialRing(GF({p}), 'x')\nA = R.quotient(R.gen()**{d}, 'x')\nx = A.gen()"
        ),
        _ => Ok(()),
    }
}

fn singular_field(prime: u64) -> String {
    if prime <= SINGULAR_PRIME { prime.to_string() } else { format!("(integer, {prime})") }
}

/// Opens a JSON object with the prime and the precision.
fn json_ring<F: PrimeField>(out: &mut Out<'_>, ring: &TruncRing<F>) -> io::Result<()> {
    write!(out, "{{\"prime\":{},\"precision\":{}", ring.field().characteristic(), ring.precision())
}

/// Writes exactly d values from 0 to p − 1, in brackets.
fn coefficients<F: PrimeField>(
    out: &mut Out<'_>,
    ring: &TruncRing<F>,
    element: &[F::Elem],
    separator: &[u8; 1],
) -> io::Result<()> {
    let field = ring.field();
    let mut before = b'[';
    for index in 0..ring.precision() {
        // Half of a basis with many corners is zeros.
        match element.get(index).filter(|&&coeff| !field.is_zero(coeff)) {
            None => out.write_all(&[before, b'0'])?,
            Some(&coeff) => {
                out.write_all(&[before])?;
                number(out, field.to_u64(coeff))?;
            }
        }
        before = separator[0];
    }
    out.write_all(b"]")
}

fn json_list<T>(
    out: &mut Out<'_>,
    items: impl IntoIterator<Item = T>,
    item: impl FnMut(&mut Out<'_>, T) -> io::Result<()>,
) -> io::Result<()> {
    out.write_all(b"[")?;
    join(out, items, b",", item)?;
    out.write_all(b"]")
}

#[inline]
fn join<T>(
    out: &mut Out<'_>,
    items: impl IntoIterator<Item = T>,
    separator: &[u8],
    mut write: impl FnMut(&mut Out<'_>, T) -> io::Result<()>,
) -> io::Result<()> {
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            out.write_all(separator)?;
        }
        write(out, item)?;
    }
    Ok(())
}

#[inline]
fn number(out: &mut Out<'_>, value: u64) -> io::Result<()> {
    out.write_all(itoa::Buffer::new().format(value).as_bytes())
}
