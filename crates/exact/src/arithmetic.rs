//! Arithmetic of polynomials over Q.

use std::ops::{Add, Sub};

use dashu_int::UBig;
use dashu_int::ops::UnsignedAbs;
use dashu_ratio::RBig;

use crate::error::Result;
use crate::integer::{self, product};
use crate::lift::Driver;
use crate::{Error, Matrix, Options, Polynomial};

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: Self) -> Polynomial {
        let mut sum = self.clone();
        Polynomial::add(&mut sum, other.clone());
        sum
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: Self) -> Polynomial {
        let mut difference = self.clone();
        Polynomial::add(&mut difference, -other);
        difference
    }
}

impl Polynomial {
    /// The value at `point`.
    ///
    /// ```
    /// assert_eq!(exact::Polynomial::new([1, 0, 2]).eval(&3.into()), 19.into());
    /// ```
    pub fn eval(&self, point: &RBig) -> RBig {
        self.coeffs().iter().rfold(RBig::ZERO, |value, coeff| value * point + coeff)
    }

    /// The product, modulo x^`precision` if there is one. Long factors are multiplied modulo primes.
    ///
    /// ```
    /// use exact::{Options, Polynomial};
    ///
    /// let (a, b) = (Polynomial::new([1, 2]), Polynomial::new([3, 1]));
    /// assert_eq!(a.mul(&b, None, &Options::default())?, Polynomial::new([3, 7, 2]));
    /// assert_eq!(&(&a + &b) - &a, b);
    /// # Ok::<(), exact::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`MemoryLimit`](crate::Error::MemoryLimit), [`TooLarge`](crate::Error::TooLarge) or
    /// [`Cancelled`](crate::Error::Cancelled).
    pub fn mul(&self, other: &Self, precision: Option<usize>, options: &Options) -> Result<Self> {
        self.times(other, precision, &mut Driver::new(options))
    }

    /// The power, with 0^0 = 1, modulo x^`precision` if there is one.
    ///
    /// ```
    /// use exact::{Options, Polynomial};
    ///
    /// let power = Polynomial::new([1, 1]).pow(10, Some(3), &Options::default())?;
    /// assert_eq!(power, Polynomial::new([1, 10, 45]));
    /// # Ok::<(), exact::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`mul`](Self::mul). The memory is estimated before the work begins.
    pub fn pow(&self, exponent: u64, precision: Option<usize>, options: &Options) -> Result<Self> {
        options.check_memory(self.bytes_of_power(exponent as f64, precision))?;
        let (driver, steps) = (&mut Driver::new(options), u64::BITS - exponent.leading_zeros());
        let mut power = Self::new([1]);
        power.truncate(precision.unwrap_or(1));
        for step in 0..steps {
            options.monitor.report("raising to a power", step as usize, steps as usize)?;
            power = power.times(&power, precision, driver)?;
            if exponent >> (steps - 1 - step) & 1 == 1 {
                power = power.times(self, precision, driver)?;
            }
        }
        Ok(power)
    }

    /// The quotient and the remainder by long division, or `None` if the divisor is zero.
    ///
    /// ```
    /// use exact::Polynomial;
    ///
    /// let (quotient, rest) = Polynomial::new([1, 0, 1]).div_rem(&Polynomial::new([0, 2])).unwrap();
    /// assert_eq!(format!("{quotient}; {rest}"), "1/2*x; 1");
    /// ```
    pub fn div_rem(&self, divisor: &Self) -> Option<(Self, Self)> {
        let (top, lower) = divisor.coeffs().split_last()?;
        let (mut rest, mut quotient) = (self.coeffs().to_vec(), Vec::new());
        while rest.len() > lower.len() {
            let digit = rest.pop()? / top;
            let start = rest.len() - lower.len();
            rest[start..].iter_mut().zip(lower).for_each(|(rest, coeff)| *rest -= &digit * coeff);
            quotient.push(digit);
        }
        Some((Self::new(quotient.into_iter().rev()), Self::new(rest)))
    }

    pub(crate) fn times(
        &self,
        other: &Self,
        precision: Option<usize>,
        driver: &mut Driver<'_>,
    ) -> Result<Self> {
        if precision == Some(0) {
            return Ok(Self::default());
        }
        let ((a, under_a), (b, under_b)) = (integer::clear([self]), integer::clear([other]));
        let mut rows = product::window(&a, &b, 0..1, precision, driver)?;
        Ok(integer::over(rows.swap_remove(0), &(under_a * under_b)))
    }

    /// If the sizes of the integer coefficients of f add up to S, each one of f^e is at most S^e, and
    /// that of x^k is also at most |f(0)|^e·(e·S)^k.
    fn bytes_of_power(&self, exponent: f64, precision: Option<usize>) -> f64 {
        /// The result, the last square, and the images of a product.
        const COPIES: f64 = 4.0;
        let (rows, denominator) = integer::clear([self]);
        let Some(lowest) = rows[0].first() else { return 0.0 };
        let whole = (rows[0].len() - 1) as f64 * exponent + 1.0;
        let len = precision.map_or(whole, |precision| whole.min(precision as f64));
        let sum = integer::log2(&rows[0].iter().map(UnsignedAbs::unsigned_abs).sum::<UBig>());
        let series = exponent * integer::log2(&lowest.unsigned_abs())
            + (len - 1.0) * ((exponent + 1.0).log2() + sum);
        let bits = series.min(exponent * sum) + exponent * integer::log2(&denominator);
        COPIES * len * (size_of::<RBig>() as f64 + bits / 8.0)
    }
}

impl Matrix {
    /// The product M·v.
    ///
    /// ```
    /// use exact::{Matrix, Options, Polynomial};
    ///
    /// let matrix = Matrix::new(1, 2, 2, [(0, 1, Polynomial::new([1, 1]))])?;
    /// let vector = [Polynomial::new([7]), Polynomial::new([2, 1])];
    /// assert_eq!(matrix.apply(&vector, &Options::default())?, [Polynomial::new([2, 3])]);
    /// assert!(matrix.apply(&vector[..1], &Options::default()).is_err());
    /// # Ok::<(), exact::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::VectorLength`], or as for [`Polynomial::mul`].
    pub fn apply(&self, vector: &[Polynomial], options: &Options) -> Result<Vec<Polynomial>> {
        if vector.len() != self.cols() {
            return Err(Error::VectorLength { len: vector.len(), cols: self.cols() });
        }
        options.check_memory(self.rows() as f64 * size_of::<Polynomial>() as f64)?;
        let (driver, mut sums) =
            (&mut Driver::new(options), vec![Polynomial::default(); self.rows()]);
        for (row, column, entry) in self.entries() {
            options.monitor.report("multiplying", row, self.rows())?;
            Polynomial::add(
                &mut sums[row],
                entry.times(&vector[column], Some(self.precision()), driver)?,
            );
        }
        Ok(sums)
    }
}
