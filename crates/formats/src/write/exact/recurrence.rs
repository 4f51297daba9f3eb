//! A recurrence and its generating function.

use std::io::{self, Write};

use exact::{Polynomial, RBig, Recurrence};

use super::{Out, Style, as_text, buffered, join, json_list, unsupported};
use crate::Format;

/// Writes a recurrence and its generating function as text, JSON, LaTeX or a script.
///
/// A script defines `rec`, a polynomial in the shift y, and the generating function `gf` in z, which is
/// `num` over `den`. For vectors, `num` and `gf` are lists. Singular has no `gf`.
///
/// ```
/// let found = exact::guess(&exact::Sequence::from_numbers([1, 2, 4]), &Default::default())?;
/// let mut out = Vec::new();
/// formats::write::exact::recurrence(&mut out, formats::Format::Maple, &found)?;
/// assert_eq!(out, b"rec := y - 2:\nnum := 1:\nden := 1 - 2*z:\ngf := num/den:\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Those of `out`, or for another format.
pub fn recurrence(out: impl Write, format: Format, found: &Recurrence) -> io::Result<()> {
    let style = Style { format, prime: found.prime(), precision: None };
    buffered(out, |out| match format {
        Format::Text => text(out, style, found),
        Format::Json => json(out, style, found),
        Format::Latex => latex(out, style, found),
        _ => script(out, style, found),
    })
}

fn text(out: &mut Out<'_>, style: Style, found: &Recurrence) -> io::Result<()> {
    style.prime.map_or(Ok(()), |prime| writeln!(out, "prime: {prime}"))?;
    writeln!(out, "recurrence: {found}")?;
    let bracketed = |out: &mut Out<'_>, poly: &[Polynomial]| {
        out.write_all(b"(")?;
        style.collected(out, "z", poly)?;
        out.write_all(b")")
    };
    // With one power of z, a sum in x has brackets of its own.
    let is_product = |poly: &[Polynomial]| {
        poly.iter().filter(|coeff| !coeff.is_zero()).count() <= 1
            && poly.iter().flat_map(Polynomial::coeffs).all(RBig::is_int)
    };
    for (component, numerator) in found.numerators().iter().enumerate() {
        match found.numerators().len() {
            1 => write!(out, "generating function: ")?,
            _ => write!(out, "generating function {}: ", component + 1)?,
        }
        let is_quotient = found.denominator() != [Polynomial::new([1])];
        if is_quotient && !is_product(numerator) {
            bracketed(out, numerator)?;
        } else {
            style.collected(out, "z", numerator)?;
        }
        if is_quotient {
            out.write_all(b"/")?;
            bracketed(out, found.denominator())?;
        }
        writeln!(out)?;
    }
    let (order, surplus) = (found.order(), found.surplus());
    writeln!(out, "order: {order}\nconfirmed by: {surplus} of the {} terms", surplus + 2 * order)
}

fn json(out: &mut Out<'_>, style: Style, found: &Recurrence) -> io::Result<()> {
    style.open_json(out, "order")?;
    write!(out, "{},\"surplus\":{},\"recurrence\":", found.order(), found.surplus())?;
    style.list(out, found.coeffs())?;
    out.write_all(b",\"numerators\":")?;
    json_list(out, found.numerators(), |out, numerator| style.list(out, numerator))?;
    out.write_all(b",\"denominator\":")?;
    style.list(out, found.denominator())?;
    out.write_all(b"}\n")
}

fn latex(out: &mut Out<'_>, style: Style, found: &Recurrence) -> io::Result<()> {
    let end = style.prime.map(|prime| format!(" \\pmod{{{prime}}}")).unwrap_or_default() + " \\]\n";
    out.write_all(b"\\[ ")?;
    as_text(out, |out| found.write_equation(out, style.notation()))?;
    out.write_all(end.as_bytes())?;
    for (component, numerator) in found.numerators().iter().enumerate() {
        let index =
            if found.numerators().len() > 1 { format!("k,{}", component + 1) } else { "k".into() };
        write!(out, "\\[ \\sum_{{k \\ge 0}} s_{{{index}}} z^{{k}} = \\frac{{")?;
        style.collected(out, "z", numerator)?;
        out.write_all(b"}{")?;
        style.collected(out, "z", found.denominator())?;
        write!(out, "}}{end}")?;
    }
    Ok(())
}

/// How a system writes a definition.
struct Language {
    /// What stands between a name and its value, and after the value.
    assignment: [&'static str; 2],
    /// What stands around a polynomial, and around a list.
    polynomial: [String; 2],
    list: [&'static str; 2],
    /// The value of `gf` for vectors.
    quotients: &'static str,
}

fn script(out: &mut Out<'_>, style: Style, found: &Recurrence) -> io::Result<()> {
    let around = |before: &str, after: &str| [before.to_owned(), after.to_owned()];
    let (plain, list, each) = (around("", ""), ["[", "]"], "[n/den for n in num]");
    let (assignment, polynomial, list, quotients) = match (style.format, style.prime) {
        (Format::Singular, _) => ([" = ", ";"], around("poly(", ")"), ["list(", ")"], ""),
        (Format::Sage, _) => ([" = ", ""], around("R(", ")"), list, each),
        (Format::Sympy, _) => ([" = ", ""], around("S(", ")"), list, each),
        (Format::Gp, None) => ([" = ", ";"], plain, list, "num/den"),
        (Format::Gp, Some(p)) => {
            ([" = ", ";"], around(&format!("Mod(1, {p})*("), ")"), list, "num/den")
        }
        (Format::Maple, _) => ([" := ", ":"], plain, list, "map(n -> n/den, num)"),
        (Format::Mathematica, _) => ([" = ", ";"], plain, ["{", "}"], "num/den"),
        (format, _) => return Err(unsupported(format, "a recurrence")),
    };
    define(out, style, found, &Language { assignment, polynomial, list, quotients })
}

fn define(
    out: &mut Out<'_>,
    style: Style,
    found: &Recurrence,
    language: &Language,
) -> io::Result<()> {
    let Language { assignment: [is, end], polynomial: [before, after], list, quotients } = language;
    style.define_polynomials(out, &["y", "z", "x"])?;
    match style.format {
        Format::Sympy => {
            writeln!(out, "from sympy import Rational, S, symbols\nx, y, z = symbols('x y z')")?
        }
        Format::Gp => writeln!(out, "x = 'x; y = 'y; z = 'z;")?,
        _ => {}
    }
    if let (Format::Sympy | Format::Maple | Format::Mathematica, Some(p)) =
        (style.format, style.prime)
    {
        writeln!(out, "modulus{is}{p}{end}")?;
    }
    let polynomial = |out: &mut Out<'_>, variable: &str, coeffs: &[Polynomial]| {
        out.write_all(before.as_bytes())?;
        style.collected(out, variable, coeffs)?;
        out.write_all(after.as_bytes())
    };
    let kind = if style.format == Format::Singular { "def " } else { "" };
    let is_scalar = found.numerators().len() == 1;
    let [open, close] = if is_scalar { ["", ""] } else { *list };
    write!(out, "{kind}rec{is}")?;
    polynomial(out, "y", found.coeffs())?;
    write!(out, "{end}\n{kind}num{is}{open}")?;
    join(out, found.numerators(), b", ", |out, numerator| polynomial(out, "z", numerator))?;
    write!(out, "{close}{end}\n{kind}den{is}")?;
    polynomial(out, "z", found.denominator())?;
    writeln!(out, "{end}")?;
    if style.format == Format::Singular {
        return Ok(());
    }
    writeln!(out, "gf{is}{}{end}", if is_scalar { "num/den" } else { quotients })
}
