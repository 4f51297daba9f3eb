//! An ideal, and what was found along with it.

use std::io::{self, Write};

use recur::{BiPoly, BiRing, Ideal, MonicRecurrence, PrimeField};

use super::{
    Formula, Out, buffered, coefficients, join, json_list, json_ring, singular_field, unsupported,
};
use crate::Format;

/// An ideal to write, and what was found along with it.
///
/// ```
/// use formats::write::{Findings, ideal};
///
/// let ring = recur::TruncRing::new(recur::Fp32::new(101)?, 1)?;
/// let found = recur::annihilator(&recur::Sequence::from_integers(&ring, 1, [1, 2, 4])?)?;
/// let mut out = Vec::new();
/// ideal(&mut out, formats::Format::Text, &Findings::new(found.ideal()).with_surplus(1))?;
/// assert!(out.ends_with(b"surplus terms: 1\nbasis:\n  y - 2\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Findings<'a, F: PrimeField> {
    ideal: &'a Ideal<F>,
    surplus: Option<usize>,
    kurakin: Option<&'a [BiPoly<F>]>,
    is_unique: Option<bool>,
    /// Whether the staircase of the ideal is of interest.
    is_whole: bool,
}

impl<'a, F: PrimeField> Findings<'a, F> {
    /// The ideal alone.
    pub fn new(ideal: &'a Ideal<F>) -> Self {
        Self { ideal, surplus: None, kurakin: None, is_unique: None, is_whole: true }
    }

    /// Adds the number N − 2δ of surplus terms.
    #[must_use]
    pub fn with_surplus(self, surplus: usize) -> Self {
        Self { surplus: Some(surplus), ..self }
    }

    /// Adds whether a shortest recurrence is the only one.
    #[must_use]
    pub fn with_uniqueness(self, is_unique: bool) -> Self {
        Self { is_unique: Some(is_unique), ..self }
    }

    /// Adds Kurakin's polynomials.
    #[must_use]
    pub fn with_kurakin_polynomials(self, polys: impl Into<Option<&'a [BiPoly<F>]>>) -> Self {
        Self { kurakin: polys.into(), ..self }
    }
}

/// Writes an ideal as text, JSON or a script. [`Findings`] has an example.
///
/// # Errors
/// Those of `out`, or for another format.
pub fn ideal<F: PrimeField>(
    out: impl Write,
    format: Format,
    findings: &Findings<'_, F>,
) -> io::Result<()> {
    buffered(out, |out| match format {
        Format::Json => json(out, findings),
        Format::Singular | Format::Sage => script(out, format, findings),
        Format::Text => text(out, findings),
        _ => Err(unsupported(format, "an ideal")),
    })
}

/// Writes a monic recurrence as [`ideal`] writes a basis of one element, without a staircase.
///
/// ```
/// let ring = recur::TruncRing::new(recur::Fp32::new(101)?, 1)?;
/// let sequence = recur::Sequence::from_integers(&ring, 1, [1, 2, 4])?;
/// let (found, mut out) = (recur::monic_recurrence(&sequence, &Default::default())?, Vec::new());
/// formats::write::monic_recurrence(&mut out, formats::Format::Text, &found)?;
/// assert!(out.ends_with(b"order: 1\nsurplus terms: 1\nbasis:\n  y - 2\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`ideal`].
pub fn monic_recurrence<F: PrimeField>(
    out: impl Write,
    format: Format,
    found: &MonicRecurrence<F>,
) -> io::Result<()> {
    let ring = BiRing::from_trunc_ring(found.sequence().ring().clone());
    let principal =
        Ideal::from_basis(&ring, std::slice::from_ref(found.poly())).map_err(io::Error::other)?;
    let findings = Findings::new(&principal).with_surplus(found.surplus());
    ideal(out, format, &Findings { is_whole: false, ..findings })
}

fn text<F: PrimeField>(out: &mut Out<'_>, findings: &Findings<'_, F>) -> io::Result<()> {
    let (ring, staircase) = (findings.ideal.ring(), findings.ideal.staircase());
    writeln!(out, "ring: F_{}[x]/(x^{})", ring.field().characteristic(), ring.precision())?;
    writeln!(out, "order: {}", staircase.order().unwrap_or(0))?;
    if findings.is_whole {
        out.write_all(b"staircase: ")?;
        join(out, staircase.corners(), b", ", |out, corner| write!(out, "{corner}"))?;
        writeln!(out, "\ndimension: {}", staircase.dimension().unwrap_or(0))?;
    }
    if let Some(surplus) = findings.surplus {
        writeln!(out, "surplus terms: {surplus}")?;
    }
    if let Some(is_unique) = findings.is_unique {
        writeln!(out, "unique: {}", if is_unique { "yes" } else { "no" })?;
    }
    let formula = Formula::new(ring.field(), Format::Text);
    let lists =
        [("basis", Some(findings.ideal.basis())), ("Kurakin polynomials", findings.kurakin)];
    for (title, polys) in lists {
        if let Some(polys) = polys {
            write!(out, "{title}:\n  ")?;
            join(out, polys, b"\n  ", |out, poly| formula.poly(out, poly))?;
            writeln!(out)?;
        }
    }
    Ok(())
}

fn json<F: PrimeField>(out: &mut Out<'_>, findings: &Findings<'_, F>) -> io::Result<()> {
    let (ring, staircase) = (findings.ideal.ring().trunc_ring(), findings.ideal.staircase());
    json_ring(out, ring)?;
    write!(out, ",\"order\":{}", staircase.order().unwrap_or(0))?;
    if findings.is_whole {
        out.write_all(b",\"staircase\":")?;
        json_list(out, staircase.corners(), |out, corner| {
            write!(out, "[{},{}]", corner.x, corner.y)
        })?;
        write!(out, ",\"dimension\":{}", staircase.dimension().unwrap_or(0))?;
    }
    if let Some(surplus) = findings.surplus {
        write!(out, ",\"surplus\":{surplus}")?;
    }
    if let Some(is_unique) = findings.is_unique {
        write!(out, ",\"unique\":{is_unique}")?;
    }
    let lists =
        [("basis", Some(findings.ideal.basis())), ("kurakin_polynomials", findings.kurakin)];
    for (key, polys) in lists {
        if let Some(polys) = polys {
            write!(out, ",\"{key}\":")?;
            json_list(out, polys, |out, poly| {
                json_list(out, poly.coeffs(), |out, element| coefficients(out, ring, element, b","))
            })?;
        }
    }
    out.write_all(b"}\n")
}

/// Defines R = F_p\[y, x\] and the ideal I, by its reduced basis there.
fn script<F: PrimeField>(
    out: &mut Out<'_>,
    format: Format,
    findings: &Findings<'_, F>,
) -> io::Result<()> {
    let ring = findings.ideal.ring();
    let (p, formula) = (ring.field().characteristic(), Formula::new(ring.field(), format));
    let [open, close, open_list, close_list] = if format == Format::Singular {
        writeln!(out, "ring R = {}, (y, x), lp;", singular_field(p))?;
        ["ideal I =", ";", "ideal P =", ";"]
    } else {
        writeln!(out, "R = PolynomialRing(GF({p}), ['y', 'x'], order='lex')\ny, x = R.gens()")?;
        ["I = R.ideal([", "\n])", "P = [R(f) for f in [", "\n]]"]
    };
    let list = |out: &mut Out<'_>, open: &str, polys: &[BiPoly<F>]| {
        write!(out, "{open}\n  ")?;
        join(out, polys, b",\n  ", |out, poly| formula.poly(out, poly))
    };
    list(out, open, findings.ideal.basis())?;
    // A lower power of x in the basis takes the place of x^d.
    if findings.ideal.staircase().corners().last().is_none_or(|corner| corner.y > 0) {
        out.write_all(b",\n  ")?;
        formula.power_of_x(out, ring.precision())?;
    }
    writeln!(out, "{close}")?;
    if format == Format::Singular {
        writeln!(out, "attrib(I, \"isSB\", 1);")?;
    }
    if let Some(polys) = findings.kurakin {
        list(out, open_list, polys)?;
        writeln!(out, "{close_list}")?;
    }
    Ok(())
}
