//! The grammar of one entry, which becomes a postfix program.
//!
//! ```text
//! sum     = product {("+" | "-") product}
//! product = signed {["*" | "/"] signed}
//! signed  = {"+" | "-"} atom [("^" | "**") exponent]
//! atom    = number | variable | "(" sum ")" | O(x^k) | O[x]^k | Mod(sum, modulus) | Poly(sum, x, …)
//!         | a number with its type, such as Fraction(1, 2)
//! ```

use crate::error::Result;
use crate::message::hint::VARIABLE;
use crate::read::cursor::leading_name;
use crate::read::number::Number;
use crate::read::typed::is_in;
use crate::read::{Cursor, Source, Stated};

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A step of a stack machine.
#[derive(Clone, Copy, Debug)]
pub(super) enum Step<'a> {
    Number(Number<'a>),
    Variable,
    /// The second variable, as this power of the first.
    Y(u64),
    Add,
    Multiply,
    Negate,
    Power(u64),
    /// With the place to blame if there is no inverse.
    Invert(usize),
}

/// What the entries say about the ring.
pub(super) struct Facts<'a> {
    source: &'a Source,
    declared: Option<&'a str>,
    /// The name and its first place.
    pub(super) variable: Option<(&'a str, usize)>,
    pub(super) cells_with_variable: usize,
    pub(super) prime: Option<Stated>,
    /// The lowest that any entry has.
    pub(super) precision: Option<Stated>,
    /// If `y` is a second variable, the power of the first that stands for it.
    pub(super) y_stride: Option<u64>,
}

impl<'a> Facts<'a> {
    pub(super) fn new(source: &'a Source, declared: Option<&'a str>) -> Self {
        Self {
            source,
            declared,
            variable: None,
            cells_with_variable: 0,
            prime: None,
            precision: None,
            y_stride: None,
        }
    }

    pub(super) fn learn_prime(&mut self, prime: Stated) -> Result<()> {
        let first = *self.prime.get_or_insert(prime);
        if first.value == prime.value {
            return Ok(());
        }
        let (line, _) = self.source.locate(first.at);
        let message =
            format!("the modulus is {} here, but {} on line {line}", prime.value, first.value);
        Err(self.source.error(prime.at, message))
    }

    pub(super) fn learn_precision(&mut self, precision: Stated) {
        if self.precision.is_none_or(|known| precision.value < known.value) {
            self.precision = Some(precision);
        }
    }

    fn learn_variable(&mut self, name: &'a str, at: usize) -> Result<()> {
        let message = match (self.declared, self.variable) {
            (_, Some((known, _))) if known == name => return Ok(()),
            (Some(declared), _) if declared != name => {
                format!("found `{name}`, but {VARIABLE} is {declared}")
            }
            (None, _) if is_no_value(name) => format!("expected a term, found `{name}`"),
            (_, Some((known, first))) => format!(
                "found `{name}` here and `{known}` on line {}, but terms have one variable and no \
                 other words",
                self.source.locate(first).0
            ),
            (_, None) => {
                self.variable = Some((name, at));
                return Ok(());
            }
        };
        Err(self.source.error(at, message))
    }
}

/// How a type such as that of `mpz(5)` takes its arguments.
#[derive(Clone, Copy)]
pub(super) enum NumberType {
    /// `Integer(5)`, or `Fraction(1, 2)`.
    Rational,
    /// `nmod(3, 5)`.
    Residue,
    /// `GF(3, order=5)`, `GF(5)(3)` or `GF(5)!3`.
    Field,
}

/// The type of a number that starts `text`, and its length up to and with the opening bracket.
pub(super) fn number_type(text: &str) -> Option<(NumberType, usize)> {
    let bare = ["np.", "NP.", "numpy."]
        .iter()
        .find_map(|module| text.strip_prefix(module))
        .unwrap_or(text);
    let name = leading_name(bare).filter(|name| bare[name.len()..].starts_with('('))?;
    let kind = match name.trim_end_matches(|c: char| c.is_ascii_digit()) {
        name if is_in(
            "big bigint float fmpq fmpz fraction int integer mpq mpz qq rational uint zz",
            name,
        ) =>
        {
            NumberType::Rational
        }
        name if is_in("fmpz_mod nmod zmodnzobj zmodpzobj", name) => NumberType::Residue,
        name if is_in("gf", name) => NumberType::Field,
        _ => return None,
    };
    Some((kind, text.len() - bare.len() + name.len() + 1))
}

pub(super) fn is_function(name: &str) -> bool {
    matches!(name, "O" | "Mod" | "Poly")
}

/// Whether this is what some program writes in place of a number.
pub(super) fn is_no_value(word: &str) -> bool {
    "nan na n/a null none nil inf infinity oo zoo true false undefined indeterminate missing"
        .split(' ')
        .any(|known| known.eq_ignore_ascii_case(word))
}

pub(super) fn is_superscript(c: char) -> bool {
    SUPERSCRIPTS.contains(&c)
}

/// Replaces `program` with that of the entry under the cursor, whose brackets have been checked.
pub(super) fn parse<'a>(
    mut cursor: Cursor<'a>,
    facts: &mut Facts<'a>,
    program: &mut Vec<Step<'a>>,
) -> Result<()> {
    program.clear();
    if cursor.peek().is_none() {
        return Err(cursor.error(cursor.at, "this entry is empty; write 0 for zero"));
    }
    if ["...", "…", "⋮", "⋱"].iter().any(|dots| cursor.rest().starts_with(dots)) {
        return Err(cursor.error(cursor.at, "entries are left out here; print the input in full"));
    }
    let mut parser = Parser { cursor, facts, program, has_variable: false };
    parser.sum()?;
    // SymPy writes 3 mod 5.
    if parser.cursor.eat_str("mod ") {
        parser.prime()?;
    }
    let Parser { mut cursor, has_variable, .. } = parser;
    if cursor.peek() == Some(b',') {
        let message = "a comma inside an entry: write no decimal commas or thousands separators, \
                       and one kind of separator between entries";
        return Err(cursor.error(cursor.at, message));
    }
    cursor.expect_end("an operator or the end of the entry")?;
    facts.cells_with_variable += usize::from(has_variable);
    Ok(())
}

/// Reads an exponent, which may itself be a power: `9^9` in `2^9^9`.
fn tower(cursor: &mut Cursor<'_>) -> Result<u64> {
    let Stated { value: base, at } = cursor.count("an exponent")?;
    let mut above = Vec::new();
    while cursor.eat(b'^') || cursor.eat_str("**") {
        above.push(cursor.count("an exponent")?.value);
    }
    let power = |exponent: u64, &base: &u64| base.checked_pow(exponent.min(64) as u32);
    let value = above.iter().rev().chain([&base]).try_fold(1, power);
    value.ok_or_else(|| cursor.source.excess(at, "an exponent must be below 2^64"))
}

struct Parser<'a, 'b> {
    cursor: Cursor<'a>,
    facts: &'b mut Facts<'a>,
    program: &'b mut Vec<Step<'a>>,
    has_variable: bool,
}

impl Parser<'_, '_> {
    fn sum(&mut self) -> Result<()> {
        self.product()?;
        while matches!(self.cursor.peek(), Some(b'+' | b'-')) {
            self.product()?;
            self.program.push(Step::Add);
        }
        Ok(())
    }

    fn product(&mut self) -> Result<()> {
        let mut after_variable = self.signed()?;
        loop {
            let is_division = self.cursor.eat(b'/');
            if !(is_division || self.cursor.eat(b'*') || self.is_juxtaposed(after_variable)) {
                return Ok(());
            }
            let at = self.cursor.place();
            after_variable = self.signed()?;
            self.program.extend(is_division.then_some(Step::Invert(at)));
            self.program.push(Step::Multiply);
        }
    }

    /// Whether a factor follows without a sign, as in `2x` or `x (1 + x)`. Two entries that lack a
    /// separator must not pass for a product: `2 3`, `x x^2`, or a line break other than in `2 x`.
    fn is_juxtaposed(&mut self, after_variable: bool) -> bool {
        let starts_factor = match self.cursor.peek() {
            None | Some(b'+' | b'-') => false,
            Some(b'(') => true,
            Some(b'm')
                if self
                    .cursor
                    .rest()
                    .strip_prefix("mod ")
                    .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) =>
            {
                false
            }
            Some(_) => !after_variable && leading_name(self.cursor.rest()).is_some(),
        };
        starts_factor && {
            let before = &self.facts.source.text()[..self.cursor.at];
            let gap = &before[before.trim_ascii_end().len()..];
            !gap.contains('\n') || matches!(self.program[..], [_, .., Step::Number(_)])
        }
    }

    /// Tells whether the factor is a power of the variable.
    fn signed(&mut self) -> Result<bool> {
        let mut negative = false;
        while matches!(self.cursor.peek(), Some(b'+' | b'-')) {
            negative ^= self.cursor.sign();
        }
        let at = self.cursor.at;
        self.atom()?;
        let is_variable = matches!(self.program.last(), Some(Step::Variable));
        if let Some((is_inverse, exponent)) = self.exponent()? {
            self.program.extend(is_inverse.then_some(Step::Invert(at)));
            self.program.push(Step::Power(exponent));
        }
        self.program.extend(negative.then_some(Step::Negate));
        Ok(is_variable)
    }

    /// Reads `^2`, `**2`, `^(-2)`, `^{2}` or `²`: whether it is negative, and its size.
    fn exponent(&mut self) -> Result<Option<(bool, u64)>> {
        let cursor = &mut self.cursor;
        if cursor.peek().is_some_and(|byte| !byte.is_ascii())
            && cursor.rest().starts_with(is_superscript)
        {
            let (at, mut exponent) = (cursor.at, Some(0u64));
            for c in cursor.rest().chars() {
                let Some(digit) = SUPERSCRIPTS.iter().position(|&known| known == c) else { break };
                exponent =
                    exponent.and_then(|high| high.checked_mul(10)?.checked_add(digit as u64));
                cursor.at += c.len_utf8();
            }
            let exponent =
                exponent.ok_or_else(|| cursor.error(at, "an exponent must be below 2^64"))?;
            return Ok(Some((false, exponent)));
        }
        if !cursor.eat(b'^') && !cursor.eat_str("**") {
            return Ok(None);
        }
        let closer = if cursor.eat(b'(') { Some(b')') } else { cursor.eat(b'{').then_some(b'}') };
        let (negative, exponent) = (cursor.sign(), tower(cursor)?);
        if let Some(closer) = closer {
            cursor.expect(closer, "only an integer as the exponent")?;
        }
        Ok(Some((negative, exponent)))
    }

    fn atom(&mut self) -> Result<()> {
        if self.cursor.eat(b'(') {
            self.sum()?;
            return self.close();
        }
        let at = self.cursor.at;
        let is_digit = self.cursor.peek().is_some_and(|byte| byte.is_ascii_digit());
        if !is_digit
            && self.facts.declared.is_none_or(|name| leading_name(self.cursor.rest()) != Some(name))
            && let Some((kind, len)) = number_type(self.cursor.rest())
        {
            self.cursor.at += len;
            return self.typed_number(kind);
        }
        match if is_digit { None } else { self.cursor.name() } {
            Some("O") if self.cursor.eat(b'(') => {
                self.program.push(Step::Number(Number::Word(0)));
                self.precision()?;
                self.close()
            }
            Some("O") if self.cursor.eat(b'[') => {
                self.program.push(Step::Number(Number::Word(0)));
                self.variable()?;
                self.cursor.expect(b']', "`]`")?;
                self.precision_exponent(at)
            }
            Some("Mod") if self.cursor.eat(b'(') => self.residue(),
            Some("Poly") if self.cursor.eat(b'(') => self.sympy_poly(),
            Some("y") if let Some(stride) = self.facts.y_stride => {
                self.program.push(Step::Y(stride));
                Ok(())
            }
            Some(_) => {
                self.cursor.at = at;
                self.program.push(Step::Variable);
                self.variable()
            }
            None => {
                self.program
                    .push(Step::Number(self.cursor.natural("a number, the variable or `(`")?));
                Ok(())
            }
        }
    }

    /// The arguments of a number's type.
    fn typed_number(&mut self, kind: NumberType) -> Result<()> {
        let mut ahead = self.cursor.clone();
        if matches!(kind, NumberType::Field)
            && let Ok(prime) = ahead.count("")
            && ahead.eat(b')')
        {
            self.facts.learn_prime(prime)?;
            self.cursor = ahead;
            if self.cursor.eat(b'!') {
                let negative = self.cursor.sign();
                self.program.push(Step::Number(self.cursor.natural("an integer")?));
                self.program.extend(negative.then_some(Step::Negate));
                return Ok(());
            }
            self.cursor.expect(b'(', "an element of this field")?;
            self.sum()?;
            return self.close();
        }
        self.sum()?;
        match (kind, self.cursor.eat(b',')) {
            (NumberType::Rational, false) => {}
            (NumberType::Rational, true) => {
                let at = self.cursor.place();
                self.sum()?;
                self.program.extend([Step::Invert(at), Step::Multiply]);
            }
            (_, true) => {
                let _ = self.cursor.eat_str("order=") || self.cursor.eat_str("ORDER=");
                self.prime()?;
            }
            (_, false) => return Err(self.cursor.expected("`,` and a modulus")),
        }
        self.close()
    }

    fn close(&mut self) -> Result<()> {
        self.cursor.expect(b')', "an operator or `)`")
    }

    fn variable(&mut self) -> Result<()> {
        let at = self.cursor.place();
        let name = self.cursor.name().ok_or_else(|| self.cursor.expected("the variable"))?;
        self.has_variable = true;
        self.facts.learn_variable(name, at)
    }

    /// Reads the `x^k` of `O(x^k)` or `Mod(…, x^k)`.
    fn precision(&mut self) -> Result<()> {
        let at = self.cursor.place();
        self.variable()?;
        self.precision_exponent(at)
    }

    fn precision_exponent(&mut self, at: usize) -> Result<()> {
        match self.exponent()?.unwrap_or((false, 1)) {
            (true, _) => return Err(self.cursor.error(at, "the precision must be positive")),
            (false, value) => self.facts.learn_precision(Stated { value, at }),
        }
        Ok(())
    }

    fn prime(&mut self) -> Result<()> {
        self.facts.learn_prime(self.cursor.count("the modulus")?)
    }

    /// The rest of PARI/GP's `Mod(a, p)`, `Mod(a, x^d)` or `Mod(a, Mod(1, p)*x^d)`.
    fn residue(&mut self) -> Result<()> {
        self.sum()?;
        self.cursor.expect(b',', "`,` and a modulus")?;
        if self.cursor.eat_str("Mod(1,") {
            self.prime()?;
            self.close()?;
            self.cursor.expect(b'*', "`*` and a power of the variable")?;
        }
        if self.cursor.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            self.prime()?
        } else {
            self.precision()?
        }
        self.cursor.expect(b')', "a prime or a power of the variable as the modulus")
    }

    /// The rest of SymPy's `Poly(a, x, domain='ZZ')` or `Poly(a, x, modulus=p)`.
    fn sympy_poly(&mut self) -> Result<()> {
        self.sum()?;
        self.cursor.expect(b',', "`,` and the variable")?;
        self.variable()?;
        if self.cursor.eat(b',') {
            if self.cursor.eat_str("modulus=") {
                self.prime()?;
            } else if !["domain='ZZ'", "domain='QQ'"]
                .iter()
                .any(|domain| self.cursor.eat_str(domain))
            {
                return Err(self.cursor.expected("domain='ZZ', domain='QQ' or modulus=p"));
            }
        }
        self.close()
    }
}
