//! Runs the program of each entry, modulo a prime or over Q, with or without a precision.

use recur::truncpoly::PolyRing;
use smallvec::smallvec;

use super::arithmetic::{Arithmetic, Coeffs, Modular, Refusal};
use super::rational::Rational;
use super::syntax::{self, Facts, Step};
use crate::data::Store;
use crate::error::Result;
use crate::read::cursor::Span;
use crate::read::number::{Number, zero_denominator};
use crate::read::{Cursor, Reader, Source};
use crate::{Elements, Error, ErrorKind, Values, limits};

/// The second pass over the cells, which adds the value of each to `values`.
pub(super) fn evaluate<'a>(
    reader: &Reader,
    source: &'a Source,
    cells: &[Span],
    facts: &mut Facts<'a>,
    mut values: Values,
) -> Result<Values> {
    let (precision, free_memory) = (values.cut, reader.free_memory);
    let longest = match &mut values.store {
        Store::Residues(field, out) => {
            let arithmetic = Modular { polys: PolyRing::new(*field), free_memory };
            Evaluator { source, arithmetic, precision, free_memory }.all(cells, facts, out)
        }
        Store::Rationals(out) => {
            let arithmetic = Rational::new(free_memory);
            Evaluator { source, arithmetic, precision, free_memory }.all(cells, facts, out)
        }
    }?;
    values.longest = values.longest.max(longest);
    Ok(values)
}

/// x^`shift` times a polynomial, below the precision. So a monomial costs O(1), whatever its degree.
#[derive(Default)]
struct Value<C> {
    shift: usize,
    coeffs: Coeffs<C>,
}

struct Evaluator<'a, A> {
    source: &'a Source,
    arithmetic: A,
    precision: Option<usize>,
    free_memory: u64,
}

type Evaluated<A> = Result<Value<<A as Arithmetic>::Coeff>, Refusal>;

impl<'a, A: Arithmetic> Evaluator<'a, A> {
    /// Returns the most coefficients that a value has.
    fn all(
        mut self,
        cells: &[Span],
        facts: &mut Facts<'a>,
        out: &mut Elements<A::Coeff>,
    ) -> Result<usize> {
        let (mut program, mut stack, mut longest) = (Vec::new(), Vec::new(), 0);
        for cell in cells {
            syntax::parse(Cursor::new(self.source, cell.clone()), facts, &mut program)?;
            self.arithmetic.begin(cell.len());
            let Value { shift, coeffs } = self.run(&program, &mut stack, cell.start)?;
            let bytes = self.arithmetic.bytes(&coeffs) + Self::bytes_of_zeros(shift);
            self.free_memory = self.free_memory.checked_sub(bytes).ok_or_else(|| {
                self.refusal(Refusal::Memory(out.coeffs.len() + shift + coeffs.len()), cell.start)
            })?;
            out.push_zeros(shift);
            out.coeffs.extend(coeffs);
            out.close(self.precision);
            longest = longest.max(out[out.len() - 1].len());
        }
        Ok(longest)
    }

    fn bytes_of_zeros(count: usize) -> u64 {
        2 * count as u64 * size_of::<A::Coeff>() as u64
    }

    /// The value of the program of the entry at `start`.
    fn run(
        &self,
        program: &[Step<'_>],
        stack: &mut Vec<Value<A::Coeff>>,
        start: usize,
    ) -> Result<Value<A::Coeff>> {
        let number =
            |number| Ok::<_, Error>(smallvec![self.arithmetic.number(number, self.source)?]);
        for &step in program {
            let mut pop = || stack.pop().expect("the parser puts operands before operators");
            let value = match step {
                Step::Number(value) => Ok(Value { shift: 0, coeffs: number(value)? }),
                Step::Variable => {
                    let one = number(Number::Word(1))?;
                    self.shifted(1, 1, |_| Ok(one))
                }
                Step::Y(stride) => {
                    let one = number(Number::Word(1))?;
                    self.shifted(stride as usize, 1, |_| Ok(one))
                }
                Step::Add => {
                    let (right, left) = (pop(), pop());
                    self.add(left, &right)
                }
                Step::Multiply => {
                    let (right, left) = (pop(), pop());
                    self.multiply(&left, &right)
                }
                Step::Negate => {
                    let mut value = pop();
                    value.coeffs.iter_mut().for_each(|coeff| self.arithmetic.negate(coeff));
                    Ok(value)
                }
                Step::Power(0) => {
                    pop();
                    Ok(Value { shift: 0, coeffs: number(Number::Word(1))? })
                }
                Step::Power(exponent) => self.power(&pop(), exponent),
                Step::Invert(at) => Ok(self.invert(&pop(), at)?),
            };
            stack.push(value.map_err(|refusal| self.refusal(refusal, start))?);
        }
        Ok(stack.pop().expect("a program leaves its value"))
    }

    /// x^`shift` times a polynomial of `len` coefficients, of which `compute` is asked for those
    /// below the precision.
    #[inline]
    fn shifted(
        &self,
        shift: usize,
        len: usize,
        compute: impl FnOnce(usize) -> Result<Coeffs<A::Coeff>, Refusal>,
    ) -> Evaluated<A> {
        let len = match self.precision {
            Some(precision) => len.min(precision.saturating_sub(shift)),
            None if len == 0 || shift.saturating_add(len) <= limits::PRECISION => len,
            None => return Err(Refusal::Degree),
        };
        if len == 0 { Ok(Value::default()) } else { Ok(Value { shift, coeffs: compute(len)? }) }
    }

    #[inline]
    fn add(&self, mut sum: Value<A::Coeff>, term: &Value<A::Coeff>) -> Evaluated<A> {
        if term.coeffs.is_empty() {
            return Ok(sum);
        }
        let len = (sum.shift + sum.coeffs.len()).max(term.shift + term.coeffs.len());
        if Self::bytes_of_zeros(len) > self.free_memory {
            return Err(Refusal::Memory(len));
        }
        if term.shift < sum.shift {
            // Go down to x^0 at once: a sum by falling degree then moves its coefficients only once.
            sum.coeffs.insert_many(0, std::iter::repeat_n(A::Coeff::default(), sum.shift));
            sum.shift = 0;
        }
        sum.coeffs.resize(len - sum.shift, A::Coeff::default());
        for (slot, coeff) in sum.coeffs[term.shift - sum.shift..].iter_mut().zip(&term.coeffs) {
            self.arithmetic.add(slot, coeff)?;
        }
        Ok(sum)
    }

    #[inline]
    fn multiply(&self, a: &Value<A::Coeff>, b: &Value<A::Coeff>) -> Evaluated<A> {
        let (m, n) = (a.coeffs.len(), b.coeffs.len());
        let len = if m.min(n) == 0 { 0 } else { m + n - 1 };
        self.shifted(a.shift + b.shift, len, |len| {
            self.arithmetic.multiply(&a.coeffs, &b.coeffs, len)
        })
    }

    /// For a positive exponent.
    #[inline]
    fn power(&self, base: &Value<A::Coeff>, exponent: u64) -> Evaluated<A> {
        let times = |count: usize| count.saturating_mul(exponent.try_into().unwrap_or(usize::MAX));
        let degree = base.coeffs.len().checked_sub(1);
        let len = degree.map_or(0, |degree| times(degree).saturating_add(1));
        self.shifted(times(base.shift), len, |len| {
            self.arithmetic.power(&base.coeffs, exponent, len)
        })
    }

    fn invert(&self, value: &Value<A::Coeff>, at: usize) -> Result<Value<A::Coeff>> {
        let inverse = match (value.shift, &value.coeffs[..], self.precision) {
            (0, constant @ [_], _) => {
                let refusal = |_| self.source.error(at, zero_denominator(self.arithmetic.field()));
                Ok(self.arithmetic.invert(constant, 1).map_err(refusal)?)
            }
            (1.., ..) | (_, [], _) => Err(Refusal::NoInverse),
            (_, series, Some(precision)) => self.arithmetic.invert(series, precision),
            (_, _, None) => {
                let text =
                    "dividing by this gives a power series; add + O(x^D) to say where it ends";
                return Err(self.source.error(at, text).of_kind(ErrorKind::NoPrecision));
            }
        };
        Ok(Value { shift: 0, coeffs: inverse.map_err(|refusal| self.refusal(refusal, at))? })
    }

    #[cold]
    fn refusal(&self, refusal: Refusal, at: usize) -> Error {
        let (kind, text) = match refusal {
            Refusal::NoInverse => {
                let modulo = self.arithmetic.field().map_or("", |_| " modulo the prime");
                (
                    ErrorKind::Invalid,
                    format!("this has no inverse, as its constant term is zero{modulo}"),
                )
            }
            Refusal::Degree => {
                let limit = limits::PRECISION - 1;
                (
                    ErrorKind::Limit,
                    format!("this polynomial has a degree above the limit of {limit}"),
                )
            }
            Refusal::Bits => {
                let [one, all] = [limits::NUMBER_BITS, limits::POLYNOMIAL_BITS].map(usize::ilog2);
                let limit = format!("2^{one} bits for a number, and 2^{all} for a polynomial");
                (ErrorKind::Limit, format!("over Q, this formula grows past the limit of {limit}"))
            }
            Refusal::Memory(len) => (
                ErrorKind::Memory,
                format!("{len} coefficients would take more than what is free of memory"),
            ),
        };
        self.source.error(at, text).of_kind(kind)
    }
}
