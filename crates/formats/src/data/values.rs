//! Ring elements modulo a prime, or over Q.

use std::ops::Range;

use dashu_int::Sign;
use dashu_ratio::RBig;
use recur::{Field, Fp64, PrimeField, TruncRing};

use super::Elements;
use super::elements::span;
use crate::message::hint::PRIME;
use crate::{Error, ErrorKind, Message};

/// Readers work in the wide field, which takes every prime, so they are compiled once.
pub(crate) type Residue = <Fp64 as Field>::Elem;

#[derive(Clone, Debug)]
pub(crate) enum Store {
    Residues(Fp64, Elements<Residue>),
    Rationals(Elements<RBig>),
}

/// Evaluates an expression on the elements of either kind.
macro_rules! on_elements {
    ($store:expr, $elements:ident => $body:expr) => {
        match $store {
            Store::Residues(_, $elements) => $body,
            Store::Rationals($elements) => $body,
        }
    };
}

/// The entries of what was read: polynomials in x, truncated or not, modulo a prime or over Q.
///
/// ```
/// use formats::{Input, Reader};
/// use recur::{Field, Fp32};
///
/// let terms = Reader::new().sequence(Input::bytes("terms", "1/2, 3 + x + O(x^2)"))?;
/// let values = terms.values();
/// assert_eq!((values.prime(), values.precision(), values.is_truncated()), (None, 2, true));
/// let field = Fp32::new(7)?;
/// assert_eq!(values.residues(field)?[0], [field.elem(4)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Values {
    /// The name of the input.
    file: String,
    pub(crate) store: Store,
    /// The precision, if a setting or the input gives one.
    pub(crate) cut: Option<usize>,
    /// The most coefficients that were written for an entry, and at least 1.
    pub(crate) longest: usize,
}

impl Values {
    /// The prime, or `None` over Q.
    pub fn prime(&self) -> Option<u64> {
        self.field().map(|field| field.characteristic())
    }

    /// The precision if the entries are truncated, and otherwise one that holds them whole.
    pub fn precision(&self) -> usize {
        self.cut.unwrap_or(self.longest)
    }

    /// Whether a setting or the input gives a precision. If not, the entries are whole
    /// polynomials, and have no trailing zeros.
    pub fn is_truncated(&self) -> bool {
        self.cut.is_some()
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.ends().len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends().is_empty()
    }

    /// The ring with this prime and this precision. For a prime below 2^31, one over
    /// [`Fp32`](recur::Fp32) computes faster.
    ///
    /// # Errors
    /// [`ErrorKind::NoPrime`] over Q.
    pub fn ring(&self) -> Result<TruncRing<Fp64>, Error> {
        let field = self.field().ok_or_else(|| no_prime(&self.file))?;
        TruncRing::new(field, self.precision()).map_err(Error::invalid)
    }

    /// The exact entries, if the field is Q. None is longer than the precision.
    pub fn rationals(&self) -> Option<&Elements<RBig>> {
        match &self.store {
            Store::Rationals(elements) => Some(elements),
            Store::Residues(..) => None,
        }
    }

    /// The entries in a prime field. None is longer than the precision.
    ///
    /// # Errors
    /// If they were read modulo another prime, or the prime divides a denominator.
    pub fn residues<F: PrimeField>(&self, field: F) -> Result<Elements<F::Elem>, Error> {
        Ok(Elements { coeffs: self.coeffs_in(field)?, ends: self.ends().to_vec() })
    }

    /// The entries over `ring`, end to end, each cut or padded to its precision.
    ///
    /// # Errors
    /// If the ring has a higher precision than truncated entries, or as for
    /// [`residues`](Self::residues).
    pub fn to_flat<F: PrimeField>(&self, ring: &TruncRing<F>) -> Result<Vec<F::Elem>, Error> {
        let (field, precision) = (ring.field(), ring.precision());
        self.check_precision(precision)?;
        self.check_prime(field)?;
        let mut flat = vec![field.zero(); self.len() * precision];
        for (index, slots) in flat.chunks_mut(precision).enumerate() {
            self.convert(field, span(self.ends(), index), slots)?;
        }
        Ok(flat)
    }
}

impl Values {
    pub(crate) fn new(file: &str, field: Option<Fp64>, cut: Option<usize>) -> Self {
        let store = match field {
            Some(field) => Store::Residues(field, Elements::default()),
            None => Store::Rationals(Elements::default()),
        };
        Self { file: file.into(), store, cut, longest: 1 }
    }

    /// No entries, over the same ring.
    pub(crate) fn emptied(&self) -> Self {
        Self { longest: self.longest, ..Self::new(&self.file, self.field(), self.cut) }
    }

    pub(crate) fn field(&self) -> Option<Fp64> {
        match self.store {
            Store::Residues(field, _) => Some(field),
            Store::Rationals(_) => None,
        }
    }

    /// Makes an entry of the coefficients that were pushed since the last one.
    #[inline]
    pub(crate) fn close(&mut self) {
        let pushed = on_elements!(&mut self.store, elements => elements.close(self.cut));
        self.longest = self.longest.max(pushed);
    }

    pub(crate) fn push_word(&mut self, word: u64) {
        match &mut self.store {
            Store::Residues(field, elements) => elements.coeffs.push(field.elem(word)),
            Store::Rationals(elements) => elements.coeffs.push(word.into()),
        }
    }

    #[inline]
    pub(crate) fn close_unless_zero(&mut self) -> bool {
        on_elements!(&mut self.store, elements => elements.close_unless_zero())
    }

    pub(crate) fn drop_zeros(&mut self) -> Vec<bool> {
        on_elements!(&mut self.store, elements => elements.drop_zeros())
    }

    /// Adds the entries of `other`, times x^`shift`. If they have a prime, so have these.
    pub(crate) fn append_shifted(&mut self, other: &Self, shift: usize) -> Result<(), Error> {
        match &mut self.store {
            Store::Residues(field, to) => to.append_shifted(&other.residues(*field)?, shift),
            Store::Rationals(to) => {
                to.append_shifted(other.rationals().expect("both are over Q"), shift);
            }
        }
        Ok(())
    }

    /// See [`Elements::regroup`].
    pub(crate) fn regrouped(
        mut self,
        len: usize,
        lengths: impl Iterator<Item = usize>,
        cut: Option<usize>,
    ) -> Self {
        let longest =
            on_elements!(&mut self.store, elements => elements.regroup(len, lengths, cut));
        Self { cut, longest: longest.max(1), ..self }
    }

    /// Adds an earlier entry again, or its negative.
    pub(crate) fn repeat(&mut self, index: usize, negate: bool) {
        match &mut self.store {
            Store::Residues(field, elements) => {
                elements.repeat(index, |&coeff| if negate { field.neg(coeff) } else { coeff });
            }
            Store::Rationals(elements) => {
                elements.repeat(index, |coeff| if negate { -coeff } else { coeff.clone() });
            }
        }
    }

    /// `len` entries, each the sum of those that `targets` sends to it.
    pub(crate) fn gathered(&self, len: usize, targets: impl Iterator<Item = usize>) -> Self {
        fn gather<C: Clone + Default + PartialEq>(
            from: &Elements<C>,
            targets: impl Iterator<Item = usize>,
            len: usize,
            add: impl Fn(&C, &C) -> C,
        ) -> Elements<C> {
            let mut sums = vec![Vec::new(); len];
            for (target, element) in targets.zip(from.iter()) {
                let sum = &mut sums[target];
                sum.resize(sum.len().max(element.len()), C::default());
                sum.iter_mut().zip(element).for_each(|(sum, coeff)| *sum = add(sum, coeff));
            }
            let mut out = Elements::default();
            for sum in sums {
                out.coeffs.extend(sum);
                out.close(None);
            }
            out
        }
        let store = match &self.store {
            &Store::Residues(field, ref from) => {
                Store::Residues(field, gather(from, targets, len, |&a, &b| field.add(a, b)))
            }
            Store::Rationals(from) => Store::Rationals(gather(from, targets, len, |a, b| a + b)),
        };
        Self { store, ..self.emptied() }
    }

    pub(crate) fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        let ends = self.ends();
        (0..ends.len()).map(|index| span(ends, index))
    }

    /// All coefficients, end to end.
    pub(crate) fn coeffs_in<F: PrimeField>(&self, field: F) -> Result<Vec<F::Elem>, Error> {
        self.check_prime(field)?;
        let mut coeffs = vec![field.zero(); self.ends().last().copied().unwrap_or(0)];
        self.convert(field, 0..coeffs.len(), &mut coeffs)?;
        Ok(coeffs)
    }

    pub(crate) fn check_precision(&self, wanted: usize) -> Result<(), Error> {
        match self.cut {
            Some(cut) if cut < wanted => {
                Err(self.fault(format!("the precision is {cut}, and cannot be raised to {wanted}")))
            }
            _ => Ok(()),
        }
    }

    fn check_prime(&self, field: impl Field) -> Result<(), Error> {
        match (self.prime(), field.characteristic()) {
            (Some(prime), other) if prime != other => {
                Err(self.fault(format!("the numbers were read modulo {prime}, not {other}")))
            }
            _ => Ok(()),
        }
    }

    /// Fills as many slots as there are with a stretch of the coefficients.
    #[inline]
    fn convert<F: PrimeField>(
        &self,
        field: F,
        stretch: Range<usize>,
        slots: &mut [F::Elem],
    ) -> Result<(), Error> {
        match &self.store {
            Store::Residues(wide, elements) => {
                for (slot, &coeff) in slots.iter_mut().zip(&elements.coeffs[stretch]) {
                    *slot = field.elem(wide.to_u64(coeff));
                }
            }
            Store::Rationals(elements) => {
                for (slot, coeff) in slots.iter_mut().zip(&elements.coeffs[stretch]) {
                    *slot = reduce(field, coeff).ok_or_else(|| {
                        let prime = field.characteristic();
                        self.fault(format!("a denominator is divisible by the prime {prime}"))
                    })?;
                }
            }
        }
        Ok(())
    }

    fn ends(&self) -> &[usize] {
        on_elements!(&self.store, elements => &elements.ends)
    }

    pub(crate) fn fault(&self, text: String) -> Error {
        Error::new(ErrorKind::Invalid, Message::new(Some(&self.file), None, text))
    }
}

fn no_prime(file: &str) -> Error {
    let text = format!("the input states no prime; give one with {PRIME}");
    Error::new(ErrorKind::NoPrime, Message::new(Some(file), None, text))
}

/// The residue of a fraction, unless the prime divides its denominator.
pub(crate) fn reduce<F: PrimeField>(field: F, number: &RBig) -> Option<F::Elem> {
    let prime = field.characteristic();
    let (sign, size) = number.numerator().clone().into_parts();
    let mut residue = field.elem(size % prime);
    if !number.denominator().is_one() {
        residue = field.mul(residue, field.inv(field.elem(number.denominator() % prime))?);
    }
    Some(if sign == Sign::Negative { field.neg(residue) } else { residue })
}
