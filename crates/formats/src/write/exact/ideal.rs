//! Ideals over Q.

use std::io::{self, Write};

use exact::{Annihilator, Ideal, Polynomial};

use super::{Out, Style, buffered, join, json_list, unsupported};
use crate::Format;

/// What to write of an annihilator. [`annihilator`] has an example.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Listing {
    /// The staircase and the basis.
    #[default]
    Basis,
    /// Those, and Kurakin's polynomials.
    Kurakin,
    /// Only the monic element of the basis.
    Monic,
}

/// Writes an ideal as text, JSON or a script, which defines `I`.
///
/// ```
/// let matrix = exact::Matrix::new(1, 1, 1, [(0, 0, exact::Polynomial::new([5]))])?;
/// let (ideal, mut out) = (exact::minimal_polynomial(&matrix, &Default::default())?, Vec::new());
/// formats::write::exact::ideal(&mut out, formats::Format::Text, &ideal)?;
/// assert!(out.ends_with(b"basis:\n  y - 5\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of `out`, or for another format.
pub fn ideal(out: impl Write, format: Format, ideal: &Ideal) -> io::Result<()> {
    buffered(out, |out| write_ideal(out, format, ideal, None, Listing::Basis))
}

/// Writes an annihilator as an [`ideal`], with its number of surplus terms.
///
/// ```
/// use formats::write::exact::{Listing, annihilator};
///
/// let found = exact::annihilator(&exact::Sequence::from_numbers([4, 2, 1]), &Default::default())?;
/// let mut out = Vec::new();
/// annihilator(&mut out, formats::Format::Text, &found, Listing::Monic)?;
/// assert_eq!(out, b"ring: Q[x]/(x^1)\norder: 1\nsurplus terms: 1\nbasis:\n  y - 1/2\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`ideal`].
pub fn annihilator(
    out: impl Write,
    format: Format,
    found: &Annihilator,
    listing: Listing,
) -> io::Result<()> {
    buffered(out, |out| write_ideal(out, format, found.ideal(), Some(found.surplus()), listing))
}

fn write_ideal(
    out: &mut Out<'_>,
    format: Format,
    ideal: &Ideal,
    surplus: Option<usize>,
    listing: Listing,
) -> io::Result<()> {
    let (style, staircase) = (Style::over_q(format, ideal.precision()), ideal.staircase());
    let (order, dimension) = (ideal.basis()[0].len() - 1, staircase.dimension().unwrap_or(0));
    let is_whole = listing != Listing::Monic;
    let basis = if is_whole { ideal.basis() } else { &ideal.basis()[..1] };
    let kurakin = (listing == Listing::Kurakin).then(|| ideal.kurakin_polynomials());
    let list = |out: &mut Out<'_>, [open, between, close]: [&str; 3], polys: &[Vec<Polynomial>]| {
        out.write_all(open.as_bytes())?;
        join(out, polys, between.as_bytes(), |out, poly| style.collected(out, "y", poly))?;
        out.write_all(close.as_bytes())
    };
    // In a script, x^d joins the basis unless a lower power of x is in it.
    let power =
        format!(",\n  x{}{}", if format == Format::Sage { "**" } else { "^" }, ideal.precision());
    let power = if basis[basis.len() - 1].len() > 1 { &power } else { "" };
    style.define_polynomials(out, &["y", "x"])?;
    let around_kurakin = match format {
        Format::Text => {
            writeln!(out, "ring: Q[x]/(x^{})\norder: {order}", ideal.precision())?;
            if is_whole {
                let corners: Vec<_> = staircase.corners().iter().map(ToString::to_string).collect();
                writeln!(out, "staircase: {}\ndimension: {dimension}", corners.join(", "))?;
            }
            surplus.map_or(Ok(()), |surplus| writeln!(out, "surplus terms: {surplus}"))?;
            list(out, ["basis:\n  ", "\n  ", "\n"], basis)?;
            ["Kurakin polynomials:\n  ", "\n  ", "\n"]
        }
        Format::Json => {
            style.open_json(out, "order")?;
            write!(out, "{order}")?;
            if is_whole {
                out.write_all(b",\"staircase\":")?;
                json_list(out, staircase.corners(), |out, c| write!(out, "[{},{}]", c.x, c.y))?;
                write!(out, ",\"dimension\":{dimension}")?;
            }
            surplus.map_or(Ok(()), |surplus| write!(out, ",\"surplus\":{surplus}"))?;
            list(out, [",\"basis\":[", ",", "]"], basis)?;
            [",\"kurakin_polynomials\":[", ",", "]"]
        }
        Format::Singular => {
            let close = format!("{power};\nattrib(I, \"isSB\", 1);\n");
            list(out, ["ideal I =\n  ", ",\n  ", &close], basis)?;
            ["ideal P =\n  ", ",\n  ", ";\n"]
        }
        Format::Sage => {
            list(out, ["I = R.ideal([\n  ", ",\n  ", &format!("{power}\n])\n")], basis)?;
            ["P = [R(f) for f in [\n  ", ",\n  ", "\n]]\n"]
        }
        _ => return Err(unsupported(format, "an ideal")),
    };
    kurakin.map_or(Ok(()), |polys| list(out, around_kurakin, &polys))?;
    out.write_all(if format == Format::Json { b"}\n" } else { b"" })
}
