//! An ideal, and what was found along with it.

use std::io::{self, Write};

use recur::{BiPoly, Ideal, PrimeField};

use super::{Formula, Out, coefficients, join, json_list, json_ring, singular_field};
use crate::args::Format;

pub(crate) struct Findings<'a, F: PrimeField> {
    pub(crate) ideal: &'a Ideal<F>,
    /// For a sequence, N − 2δ.
    pub(crate) surplus: Option<usize>,
    pub(crate) kurakin: Option<&'a [BiPoly<F>]>,
}

pub(crate) fn ideal<F: PrimeField>(
    out: &mut Out<'_>,
    format: Format,
    findings: &Findings<'_, F>,
) -> io::Result<()> {
    match format {
        Format::Json => json(out, findings),
        Format::Singular | Format::Sage => script(out, format, findings),
        Format::Text | Format::Ntl => text(out, findings),
    }
}

fn text<F: PrimeField>(out: &mut Out<'_>, findings: &Findings<'_, F>) -> io::Result<()> {
    let (ring, staircase) = (findings.ideal.ring(), findings.ideal.staircase());
    writeln!(out, "ring: F_{}[x]/(x^{})", ring.field().characteristic(), ring.precision())?;
    writeln!(out, "order: {}", staircase.order().unwrap_or(0))?;
    out.write_all(b"staircase: ")?;
    join(out, staircase.corners(), b", ", |out, corner| write!(out, "{corner}"))?;
    writeln!(out, "\ndimension: {}", staircase.dimension().unwrap_or(0))?;
    if let Some(surplus) = findings.surplus {
        writeln!(out, "surplus terms: {surplus}")?;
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
    write!(out, ",\"order\":{},\"staircase\":", staircase.order().unwrap_or(0))?;
    json_list(out, staircase.corners(), |out, corner| write!(out, "[{},{}]", corner.x, corner.y))?;
    write!(out, ",\"dimension\":{}", staircase.dimension().unwrap_or(0))?;
    if let Some(surplus) = findings.surplus {
        write!(out, ",\"surplus\":{surplus}")?;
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
        formula.monomial(out, 1, ring.precision(), 0)?;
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
