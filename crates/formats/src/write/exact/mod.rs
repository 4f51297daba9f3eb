//! Writers for the results of the crate [`exact`].
//!
//! Their layouts are those of the writers over F_p. In JSON over Q, `"prime"` is 0 and each coefficient
//! is a string in lowest terms. A whole polynomial has no trailing zeros, and no precision is given.

mod ideal;
mod linear;
mod recurrence;

use std::io::{self, Write};

use exact::{Polynomial, RBig, Sequence};
use recur::truncpoly::Notation;

pub use self::ideal::{Listing, annihilator, ideal};
pub use self::linear::{determinant, matrix, polynomial, rank, solution};
pub use self::recurrence::recurrence;
use super::formula::as_text;
use super::{Out, buffered, join, json_list, singular_field, unsupported};
use crate::Format;

/// Writes a sequence as text, JSON or a script, which defines `terms`.
///
/// ```
/// let (terms, mut out) = (exact::Sequence::from_numbers([0, -12]), Vec::new());
/// formats::write::exact::sequence(&mut out, formats::Format::Json, &terms)?;
/// assert_eq!(out, b"{\"prime\":0,\"terms\":[[[]],[[\"-12\"]]]}\n");
/// # Ok::<(), std::io::Error>(())
/// ```
///
/// # Errors
/// Those of `out`, or for another format.
pub fn sequence(out: impl Write, format: Format, sequence: &Sequence) -> io::Result<()> {
    let style = Style { format, prime: sequence.prime(), precision: sequence.precision() };
    buffered(out, |out| write_sequence(out, style, sequence))
}

fn write_sequence(out: &mut Out<'_>, style: Style, sequence: &Sequence) -> io::Result<()> {
    let (len, n) = (sequence.len(), sequence.components());
    let terms = sequence.entries().chunks(n);
    let (comment, between, open, close) = match style.format {
        Format::Json => {
            style.open_json(out, "terms")?;
            json_list(out, terms, |out, term| style.list(out, term))?;
            return out.write_all(b"}\n");
        }
        Format::Text => ("#", "\n", String::new(), ""),
        Format::Singular if len == 0 => ("//", ",\n", "list terms".into(), ";"),
        Format::Singular => ("//", ",\n", format!("matrix terms[{len}][{n}] ="), ";"),
        Format::Sage => ("#", ",\n", format!("terms = matrix(A, {len}, {n}, ["), "])"),
        format => return Err(unsupported(format, "an exact sequence")),
    };
    let prime = style.prime.map(|prime| format!("prime = {prime}, ")).unwrap_or_default();
    let precision = style.precision.map(|d| format!("precision = {d}, ")).unwrap_or_default();
    writeln!(out, "{comment} recur: {prime}{precision}components = {n}")?;
    if !open.is_empty() {
        writeln!(out, "{comment} recur script")?;
        style.define_elements(out)?;
        writeln!(out, "{open}\n{comment} recur begin")?;
    }
    join(out, terms, between.as_bytes(), |out, term| {
        join(out, term, b", ", |out, entry| style.element(out, entry))
    })?;
    out.write_all(if len == 0 { b"" } else { b"\n" })?;
    if open.is_empty() { Ok(()) } else { writeln!(out, "{comment} recur end\n{close}") }
}

/// A format, and the ring of the elements that are written in it.
#[derive(Clone, Copy)]
struct Style {
    format: Format,
    prime: Option<u64>,
    precision: Option<usize>,
}

impl Style {
    fn over_q(format: Format, precision: usize) -> Self {
        Self { format, prime: None, precision: Some(precision) }
    }

    fn notation(self) -> Notation {
        match self.format {
            Format::Sage | Format::Sympy => Notation::Python,
            Format::Latex => Notation::Latex,
            _ => Notation::Plain,
        }
    }

    /// Opens a JSON object with the ring, up to the value of its first other key.
    fn open_json(self, out: &mut Out<'_>, key: &str) -> io::Result<()> {
        write!(out, "{{\"prime\":{}", self.prime.unwrap_or(0))?;
        self.precision.map_or(Ok(()), |precision| write!(out, ",\"precision\":{precision}"))?;
        write!(out, ",\"{key}\":")
    }

    /// A polynomial in x, as a JSON list or a formula.
    fn element(self, out: &mut Out<'_>, poly: &Polynomial) -> io::Result<()> {
        if self.format != Format::Json {
            let poly = poly.centred_lift(self.prime);
            return as_text(out, |out| {
                self.notation().write_polynomial(out, "x", poly.printable_coeffs())
            });
        }
        let (zero, quote) = (RBig::ZERO, if self.prime.is_some() { "" } else { "\"" });
        let padded = poly.coeffs().iter().chain(std::iter::repeat(&zero));
        let coeffs = padded.take(self.precision.unwrap_or(poly.coeffs().len()));
        json_list(out, coeffs, |out, coeff| write!(out, "{quote}{coeff}{quote}"))
    }

    fn list(self, out: &mut Out<'_>, polys: &[Polynomial]) -> io::Result<()> {
        json_list(out, polys, |out, poly| self.element(out, poly))
    }

    /// A polynomial with these coefficients, as a JSON list or a formula: in y by falling degree, or in
    /// z by rising degree.
    fn collected(self, out: &mut Out<'_>, variable: &str, coeffs: &[Polynomial]) -> io::Result<()> {
        if self.format == Format::Json {
            return self.list(out, coeffs);
        }
        let coeffs: Vec<_> = coeffs.iter().map(|coeff| coeff.centred_lift(self.prime)).collect();
        let mut terms: Vec<_> =
            coeffs.iter().zip(0..).map(|(c, j)| (c.printable_coeffs(), (variable, j))).collect();
        if variable == "y" {
            terms.reverse();
        }
        as_text(out, |out| self.notation().write_collected(out, "x", terms))
    }

    /// Defines the polynomial ring R and its variables in a script for Singular or SageMath.
    fn define_polynomials(self, out: &mut Out<'_>, variables: &[&str]) -> io::Result<()> {
        let names = variables.join(", ");
        match self.format {
            Format::Singular => {
                writeln!(
                    out,
                    "ring R = {}, ({names}), lp;",
                    singular_field(self.prime.unwrap_or(0))
                )
            }
            Format::Sage => {
                let field = self.prime.map_or("QQ".into(), |prime| format!("GF({prime})"));
                if let [name] = variables {
                    return writeln!(out, "R = PolynomialRing({field}, '{name}')");
                }
                writeln!(
                    out,
                    "R = PolynomialRing({field}, '{names}', order='lex')\n{names} = R.gens()"
                )
            }
            _ => Ok(()),
        }
    }

    /// Defines x and the ring A of the elements in a script.
    fn define_elements(self, out: &mut Out<'_>) -> io::Result<()> {
        self.define_polynomials(out, &["x"])?;
        match (self.format, self.precision) {
            (Format::Singular, Some(d)) => writeln!(out, "qring A = std(x^{d});"),
            (Format::Sage, Some(d)) => {
                writeln!(out, "A = R.quotient(R.gen()**{d}, 'x')\nx = A.gen()")
            }
            (Format::Sage, None) => writeln!(out, "A = R\nx = A.gen()"),
            _ => Ok(()),
        }
    }
}
