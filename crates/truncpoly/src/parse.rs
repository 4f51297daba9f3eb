//! Polynomials from formulas, by recursive descent.

use ff::Field;

use crate::{Error, Poly, PolyRing, TruncRing};

/// A short text must not ask for unbounded work or memory.
const DEGREE_LIMIT: usize = 1 << 24;
const DEPTH_LIMIT: usize = 64;

impl<F: Field> PolyRing<F> {
    /// Reads a formula in x: integers of any size, `+`, `-`, `*`, `/` by a constant, `^` or `**`, and
    /// brackets. The `*` may be left out before x or a bracket.
    ///
    /// ```
    /// let ring = truncpoly::PolyRing::new(truncpoly::ff::Fp32::new(97)?);
    /// assert_eq!(ring.parse("(x + 1)^2 - 4x/2")?, ring.poly([1, 0, 1]));
    /// assert!(ring.parse("x + y").is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Parse`] with the place and the cause, also for a degree above 2^24 or more than 64
    /// levels of brackets.
    pub fn parse(&self, text: &str) -> Result<Poly<F>, Error> {
        Parser { ring: self, precision: None, text, rest: text }.whole()
    }
}

impl<F: Field> TruncRing<F> {
    /// Reads a formula in x, as [`PolyRing::parse`] does. Any unit may be a divisor.
    ///
    /// ```
    /// let ring = truncpoly::TruncRing::new(truncpoly::ff::Fp32::new(97)?, 5)?;
    /// assert_eq!(ring.parse("1/(1 - x - x^2) + x^1000000000")?, ring.elem([1, 1, 2, 3, 5]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// As for [`PolyRing::parse`].
    pub fn parse(&self, text: &str) -> Result<Poly<F>, Error> {
        Parser { ring: self.poly_ring(), precision: Some(self.precision()), text, rest: text }
            .whole()
    }
}

/// x^`shift` times a polynomial, so that a long sum of terms is read in linear time.
struct Term<F: Field> {
    shift: usize,
    poly: Poly<F>,
}

struct Parser<'a, F: Field> {
    ring: &'a PolyRing<F>,
    precision: Option<usize>,
    text: &'a str,
    rest: &'a str,
}

impl<'a, F: Field> Parser<'a, F> {
    fn whole(mut self) -> Result<Poly<F>, Error> {
        let poly = self.sum(0)?;
        match self.peek() {
            None => Ok(poly),
            Some(_) => Err(self.error("expected an operator or the end")),
        }
    }

    fn sum(&mut self, depth: usize) -> Result<Poly<F>, Error> {
        let (field, mut coeffs) = (self.ring.field(), Vec::new());
        loop {
            let mut negative = false;
            while let Some(sign @ ('+' | '-' | '−')) = self.peek() {
                negative ^= sign != '+';
                self.rest = &self.rest[sign.len_utf8()..];
            }
            let Term { shift, poly } = self.product(depth)?;
            coeffs.resize(coeffs.len().max(shift + poly.len()), field.zero());
            let update = if negative { ff::Update::Sub } else { ff::Update::Add };
            update.apply(field, &mut coeffs[shift..][..poly.len()], &poly);
            if !matches!(self.peek(), Some('+' | '-' | '−')) {
                return Ok(Poly::new(coeffs));
            }
        }
    }

    fn product(&mut self, depth: usize) -> Result<Term<F>, Error> {
        let mut term = self.power(depth)?;
        loop {
            let factor = if self.take("/") {
                self.peek();
                let refusal = self.error("this divisor has no inverse");
                let divisor = self.power(depth)?;
                self.inverse(&divisor).ok_or(refusal)?
            } else if self.take("*") || matches!(self.peek(), Some('x' | '(')) {
                self.power(depth)?
            } else {
                return Ok(term);
            };
            term = self.times(&term, &factor)?;
        }
    }

    fn power(&mut self, depth: usize) -> Result<Term<F>, Error> {
        let base = self.atom(depth)?;
        if !self.take("^") && !self.take("**") {
            return Ok(base);
        }
        self.peek();
        let refusal = self.error("expected an exponent from 0 to 2^64 - 1");
        let exponent: u64 = self.digits().parse().map_err(|_| refusal)?;
        let degree =
            (base.shift + base.poly.len().saturating_sub(1)) as u128 * u128::from(exponent);
        self.check_len(usize::try_from(degree + 1).unwrap_or(usize::MAX))?;
        let mut power = Term { shift: 0, poly: self.ring.one() };
        for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
            power = self.times(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.times(&power, &base)?;
            }
        }
        Ok(power)
    }

    fn atom(&mut self, depth: usize) -> Result<Term<F>, Error> {
        let field = self.ring.field();
        match self.peek() {
            Some('x') => {
                self.take("x");
                let x = Term { shift: 1, poly: self.ring.one() };
                self.times(&x, &Term { shift: 0, poly: self.ring.one() })
            }
            Some('(') if depth == DEPTH_LIMIT => Err(self.error("more than 64 levels of brackets")),
            Some('(') => {
                self.take("(");
                let poly = self.sum(depth + 1)?;
                if self.take(")") {
                    Ok(Term { shift: 0, poly })
                } else {
                    Err(self.error("expected `)`"))
                }
            }
            Some('0'..='9') => {
                let (ten, digits) = (field.elem(10), self.digits().bytes());
                let value = digits.fold(field.zero(), |value, digit| {
                    field.add(field.mul(value, ten), field.elem(digit - b'0'))
                });
                Ok(Term { shift: 0, poly: Poly::new(vec![value]) })
            }
            _ => Err(self.error("expected an integer, x or `(`")),
        }
    }

    fn times(&self, a: &Term<F>, b: &Term<F>) -> Result<Term<F>, Error> {
        let shift = a.shift + b.shift;
        self.check_len((shift + a.poly.len() + b.poly.len()).saturating_sub(1))?;
        let len = self.precision.unwrap_or(usize::MAX).saturating_sub(shift);
        let poly = self.ring.mul_trunc(&a.poly, &b.poly, len);
        Ok(Term { shift: if poly.is_zero() { 0 } else { shift }, poly })
    }

    fn inverse(&self, a: &Term<F>) -> Option<Term<F>> {
        let len = if a.poly.len() == 1 { Some(1) } else { self.precision };
        let poly = self.ring.inv_series(&a.poly, len.filter(|_| a.shift == 0)?).ok()?;
        Some(Term { shift: 0, poly })
    }

    fn check_len(&self, len: usize) -> Result<(), Error> {
        let fits = self.precision.is_some() || len <= DEGREE_LIMIT + 1;
        if fits { Ok(()) } else { Err(self.error("the degree is above 2^24")) }
    }

    /// The next character that is no space.
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn take(&mut self, token: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(token).inspect(|rest| self.rest = rest).is_some()
    }

    fn digits(&mut self) -> &'a str {
        let digits;
        (digits, self.rest) =
            self.rest.split_at(self.rest.bytes().take_while(u8::is_ascii_digit).count());
        digits
    }

    fn error(&self, cause: &'static str) -> Error {
        Error::Parse { offset: self.text.len() - self.rest.len(), cause }
    }
}
