//! Further terms from a recurrence, in integers over a common denominator.

mod growth;

use std::ops::Range;

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use ff::{Field, Fp64, PrimeField};
use truncpoly::PolyRing;

use self::growth::Growth;
use crate::error::{Error, Result};
use crate::integer::{self, Row, product, trimmed};
use crate::lift::Driver;
use crate::sequence::Terms;
use crate::{Options, Polynomial, Sequence};

/// Terms, and a recurrence that fits them. If they are truncated, its leading coefficient is constant.
#[derive(Clone, Debug)]
pub(crate) struct Continuation {
    /// The reversed recurrence Q(z), with δ + 1 coefficients.
    pub(crate) denominator: Vec<Row>,
    pub(crate) terms: Terms,
}

impl Continuation {
    pub(crate) fn new(mut recurrence: Vec<Row>, terms: Terms) -> Self {
        recurrence.reverse();
        Self { denominator: recurrence, terms }
    }

    fn order(&self) -> usize {
        self.denominator.len() - 1
    }

    /// Q(z)·Σ s(k)·z^k for one component, times the common denominator of the terms.
    pub(crate) fn numerator(&self, component: &[Row], driver: &mut Driver<'_>) -> Result<Vec<Row>> {
        self.product(&self.denominator, component, 0..self.order(), driver)
    }

    pub(crate) fn next_terms(&self, count: usize, options: &Options) -> Result<Sequence> {
        let Terms { len, count: components, prime, precision, .. } = self.terms;
        let (order, driver) = (self.order(), &mut Driver::new(options));
        // Sizes grow linearly or quadratically, so the mean is at least a third of the last.
        let total = count as f64 * components as f64;
        options.check_memory(total * size_of::<Polynomial>() as f64)?;
        self.check_growth((len + count) as f64, total / 3.0, driver)?;

        let mut entries = vec![Polynomial::default(); count * components];
        let mut bytes = 0.0;
        for (component, terms) in self.terms.components.iter().enumerate().filter(|_| order > 0) {
            let mut last = terms[len - order..].to_vec();
            let mut below = self.terms.denominator.clone();
            for step in 0..count {
                options.monitor.report("extending", step, count)?;
                let mut sum = self
                    .product(&self.denominator[1..], &last, order - 1..order, driver)?
                    .remove(0);
                sum.iter_mut().for_each(|coeff| *coeff = -std::mem::take(coeff));
                let (next, scale) =
                    self.quotient(sum, &self.denominator[0], (len + step) as u128)?;
                last.remove(0);
                if !scale.is_one() {
                    last.iter_mut().flatten().for_each(|coeff| *coeff *= &scale);
                    below *= scale;
                }
                entries[step * components + component] = integer::over(next.clone(), &below);
                last.push(next);
                bytes += integer::bytes(&last[order - 1..]);
                options.check_memory(bytes)?;
            }
        }
        Ok(Sequence { components, prime, precision, entries })
    }

    /// By the method of Bostan and Mori: A(z)/Q(z) = A(z)·Q(−z)/(Q(z)·Q(−z)), where the denominator is
    /// even, so that half of the numerator can be dropped and the index halved.
    pub(crate) fn term(&self, index: u128, options: &Options) -> Result<Vec<Polynomial>> {
        let (terms, driver) = (&self.terms, &mut Driver::new(options));
        if self.order() == 0 {
            return Ok(vec![Polynomial::default(); terms.count]);
        }
        if index < terms.len as u128 {
            let given =
                |rows: &Vec<Row>| integer::over(rows[index as usize].clone(), &terms.denominator);
            return Ok(terms.components.iter().map(given).collect());
        }
        self.check_growth(index as f64, ((8 + self.order()) * terms.count) as f64, driver)?;

        let numerators = terms.components.iter().map(|rows| self.numerator(rows, driver));
        let mut numerators = numerators.collect::<Result<Vec<_>>>()?;
        let (mut denominator, mut rest) = (self.denominator.clone(), index);
        while rest > 0 {
            let bytes: f64 =
                numerators.iter().chain([&denominator]).map(|p| integer::bytes(p)).sum();
            options.check_memory(8.0 * bytes)?;
            let mirrored = mirror(&denominator);
            let mut halve = |poly: &[Row], parity: usize| {
                let end = (poly.len() + mirrored.len() - 1).min(rest.min(1 << 31) as usize + 1);
                let rows = self.product(poly, &mirrored, parity..end, driver)?;
                Ok::<Vec<_>, Error>(rows.into_iter().step_by(2).collect())
            };
            for numerator in &mut numerators {
                *numerator = halve(numerator, (rest % 2) as usize)?;
            }
            denominator = halve(&denominator, 0)?;
            if terms.precision.is_some() && terms.prime.is_none() {
                // Truncation lets a product of primitive polynomials have a common factor.
                let all = numerators.iter().chain([&denominator]).flatten().flatten();
                let common = IBig::from(integer::gcd((&denominator[0][0]).unsigned_abs(), all));
                let all = numerators.iter_mut().chain([&mut denominator]).flatten().flatten();
                all.for_each(|coeff| *coeff /= &common);
            }
            rest /= 2;
        }
        let entry = |numerator: Vec<Row>| {
            let above = numerator.into_iter().next().unwrap_or_default();
            let (row, scale) = self.quotient(above, &denominator[0], index)?;
            Ok(integer::over(row, &(scale * &terms.denominator)))
        };
        numerators.into_iter().map(entry).collect()
    }

    /// Refuses to hold `copies` of an entry of term number `index`.
    fn check_growth(&self, index: f64, copies: f64, driver: &mut Driver<'_>) -> Result<()> {
        let options = driver.options;
        let check = |growth: Growth| options.check_memory(copies * growth.bytes(index));
        check(Growth::at_most(self)).or_else(|_| check(Growth::at_least(self, driver)?))
    }

    /// Some coefficients of a product, in the ring of the terms.
    fn product(
        &self,
        a: &[Row],
        b: &[Row],
        rows: Range<usize>,
        driver: &mut Driver<'_>,
    ) -> Result<Vec<Row>> {
        let product = product::window(a, b, rows, self.terms.precision, driver)?;
        let Some(prime) = self.terms.prime else { return Ok(product) };
        let field = Fp64::new(prime)?;
        let residue = |coeff| field.to_u64(integer::residue(field, coeff)).into();
        Ok(product.iter().map(|row| trimmed(row.iter().map(residue).collect())).collect())
    }

    /// The quotient that is term number `index`, as a row over a positive number.
    fn quotient(&self, above: Row, below: &Row, index: u128) -> Result<(Row, UBig)> {
        if let Some(prime) = self.terms.prime {
            let field = Fp64::new(prime)?;
            let [above, below] =
                [&above, below].map(|row| integer::residues(field, &[row], row.len().max(1)));
            let (quotient, rest) =
                PolyRing::new(field).div_rem(&above, &below).expect("Q(0) is not zero");
            let row = quotient.iter().map(|&coeff| field.to_u64(coeff).into()).collect();
            let is_exact = rest.iter().all(|&coeff| field.is_zero(coeff));
            return if is_exact {
                Ok((row, UBig::ONE))
            } else {
                Err(Error::NotPolynomial { index })
            };
        }
        // By Gauss's lemma, a primitive divisor over Q is one over Z.
        let content = integer::gcd(below.last().expect("Q(0) is not zero").unsigned_abs(), below);
        let primitive: Row = below.iter().map(|coeff| coeff / &content).collect();
        let quotient = integer::divide(above, &primitive).ok_or(Error::NotPolynomial { index })?;
        let common = integer::gcd(content.clone(), &quotient);
        Ok((quotient.into_iter().map(|coeff| coeff / &common).collect(), content / common))
    }
}

/// Q(−z).
fn mirror(poly: &[Row]) -> Vec<Row> {
    let mut mirrored = poly.to_vec();
    mirrored
        .iter_mut()
        .skip(1)
        .step_by(2)
        .flatten()
        .for_each(|coeff| *coeff = -std::mem::take(coeff));
    mirrored
}
