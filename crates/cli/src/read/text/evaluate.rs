//! Runs the program of an entry in the ring.

use recur::{Field, Fp64, TruncRing};
use smallvec::{SmallVec, smallvec};

use super::syntax::Step;
use crate::failure::{Failure, Result};
use crate::read::number::zero_denominator;
use crate::read::{Elem, Elements, Ring, Source};

/// x^`shift` times a polynomial, below the precision. So a monomial costs O(1), whatever its degree.
#[derive(Default)]
struct Value {
    shift: usize,
    coeffs: SmallVec<[Elem; 2]>,
}

pub(super) struct Evaluator<'a> {
    source: &'a Source,
    ring: TruncRing<Fp64>,
    stack: Vec<Value>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(source: &'a Source, ring: Ring) -> Result<Self> {
        let ring = TruncRing::new(ring.field, ring.precision).map_err(Failure::input)?;
        Ok(Self { source, ring, stack: Vec::new() })
    }

    /// Adds the value of the program to `elements`.
    pub(super) fn run(&mut self, program: &[Step<'_>], elements: &mut Elements) -> Result<()> {
        let field = self.ring.field();
        for &step in program {
            let mut pop = || self.stack.pop().expect("the parser puts operands before operators");
            let value = match step {
                Step::Number(number) => self.value(0, smallvec![number.reduce(field)]),
                Step::Variable => self.value(1, smallvec![field.one()]),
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
                    value.coeffs.iter_mut().for_each(|coeff| *coeff = field.neg(*coeff));
                    value
                }
                Step::Power(exponent) => {
                    let base = pop();
                    self.power(&base, exponent)
                }
                Step::Invert(at) => {
                    let value = pop();
                    self.invert(&value, at)?
                }
            };
            self.stack.push(value);
        }
        let value = self.stack.pop().expect("a program leaves its value");
        elements.push(value.shift, &value.coeffs, self.ring.precision());
        Ok(())
    }

    fn value(&self, shift: usize, mut coeffs: SmallVec<[Elem; 2]>) -> Value {
        let shift = shift.min(self.ring.precision());
        coeffs.truncate(self.ring.precision() - shift);
        Value { shift, coeffs }
    }

    fn add(&self, mut sum: Value, term: &Value) -> Value {
        let field = self.ring.field();
        if term.coeffs.is_empty() {
            return sum;
        }
        if term.shift < sum.shift {
            // Go down to x^0 at once: a sum by falling degree then moves its coefficients only once.
            let zeros = if sum.coeffs.is_empty() { 0 } else { sum.shift };
            sum.coeffs.insert_many(0, std::iter::repeat_n(field.zero(), zeros));
            sum.shift = 0;
        }
        let start = term.shift - sum.shift;
        sum.coeffs.resize(sum.coeffs.len().max(start + term.coeffs.len()), field.zero());
        for (slot, &coeff) in sum.coeffs[start..].iter_mut().zip(&term.coeffs) {
            *slot = field.add(*slot, coeff);
        }
        sum
    }

    fn multiply(&self, a: &Value, b: &Value) -> Value {
        let coeffs = match (&a.coeffs[..], &b.coeffs[..]) {
            (&[a], &[b]) => smallvec![self.ring.field().mul(a, b)],
            (a, b) => self.ring.mul(a, b).into_coeffs().into(),
        };
        self.value(a.shift + b.shift, coeffs)
    }

    fn power(&self, base: &Value, exponent: u64) -> Value {
        let coeffs = match base.coeffs[..] {
            [coeff] => smallvec![self.ring.field().pow(coeff, exponent)],
            _ => self.ring.pow(&base.coeffs, exponent).into_coeffs().into(),
        };
        self.value(base.shift.saturating_mul(exponent.try_into().unwrap_or(usize::MAX)), coeffs)
    }

    fn invert(&self, value: &Value, at: usize) -> Result<Value> {
        let field = self.ring.field();
        let no_inverse = || {
            let cause = "this has no inverse, as its constant term is zero modulo the prime";
            self.source.error(at, cause)
        };
        let coeffs = match (value.shift, &value.coeffs[..]) {
            (0, &[constant]) => {
                let refusal = || self.source.error(at, zero_denominator(field));
                smallvec![field.inv(constant).ok_or_else(refusal)?]
            }
            (0, series) => self.ring.inv(series).map_err(|_| no_inverse())?.into_coeffs().into(),
            _ => return Err(no_inverse()),
        };
        Ok(self.value(0, coeffs))
    }
}
