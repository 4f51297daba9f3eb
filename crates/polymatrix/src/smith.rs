//! The Smith form, by Hermite forms of the rows and the columns in turn (Kannan and Bachem).
//!
//! A pivot that is alone in its column and divides its row is split off. If the first pivot is not of
//! that kind, the next form has a proper divisor in its place. Nearly all pivots of a Hermite form
//! are 1 as a rule, so the later forms are small.

use ff::Field;
use truncpoly::{Bezout, Poly};

use crate::forms::reduction::Reduction;
use crate::{Error, Form, PolyMatrix, PolyMatrixRing};

/// `left`·A·`right`ᵀ has the monic `entries` on its diagonal, and is zero elsewhere. The two matrices
/// are unimodular, or have no columns if they are not tracked.
struct Diagonal<F: Field> {
    entries: Vec<Poly<F>>,
    left: PolyMatrix<F>,
    right: PolyMatrix<F>,
}

impl<F: Field> PolyMatrixRing<F> {
    /// The diagonal of the [Smith form](Self::smith_form): r monic polynomials for the rank r, each
    /// a divisor of the next, and then zeros up to min(m, n).
    ///
    /// This takes row bases on both sides and a determinant, and Hermite forms if that has a
    /// repeated factor. It is deterministic in every field.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let factors = ring.invariant_factors(&ring.parse("[[x^2, 0], [0, x^2 + x]]")?)?;
    /// assert_eq!(factors, [ring.poly_ring().parse("x")?, ring.poly_ring().parse("x^3 + x^2")?]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the monitor cancels.
    pub fn invariant_factors(&self, a: &PolyMatrix<F>) -> Result<Vec<Poly<F>>, Error> {
        let polys = self.poly_ring();
        let square = self.row_basis(&self.row_basis(a)?.transpose())?;
        let determinant = polys.monic(&self.determinant(&square)?);
        let mut factors = vec![polys.one(); square.rows()];
        if polys.gcd(&determinant, &polys.derivative(&determinant)) != polys.one() {
            factors = self.sort_by_divisibility(self.diagonalise(&square, false)?)?.entries;
        } else if let Some(last) = factors.last_mut() {
            *last = determinant;
        }
        factors.resize(a.rows().min(a.cols()), Poly::zero());
        Ok(factors)
    }

    /// The m×n matrix with the [invariant factors](Self::invariant_factors) on its diagonal.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1, 0], [0, x, 0]]")?;
    /// assert_eq!(ring.smith_form(&a)?, ring.parse("[[1, 0, 0], [0, x^2, 0]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the monitor cancels.
    pub fn smith_form(&self, a: &PolyMatrix<F>) -> Result<PolyMatrix<F>, Error> {
        Ok(PolyMatrix::diagonal(a.rows(), a.cols(), &self.invariant_factors(a)?))
    }

    /// The [Smith form](Self::smith_form) S, and unimodular U and V with U·a·V = S, in this order.
    ///
    /// This takes a Hermite form [with its transform](Self::form_with_transform), and further ones of
    /// the rows whose pivots are not 1.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let a = ring.parse("[[x, 1], [0, x]]")?;
    /// let (smith, left, right) = ring.smith_form_with_transforms(&a)?;
    /// assert_eq!(smith, ring.parse("[[1, 0], [0, x^2]]")?);
    /// assert_eq!(ring.mul(&ring.mul(&left, &a), &right), smith);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the monitor cancels.
    #[expect(clippy::type_complexity, reason = "three matrices are the plainest result")]
    pub fn smith_form_with_transforms(
        &self,
        a: &PolyMatrix<F>,
    ) -> Result<(PolyMatrix<F>, PolyMatrix<F>, PolyMatrix<F>), Error> {
        let Diagonal { entries, left, right } =
            self.sort_by_divisibility(self.diagonalise(a, true)?)?;
        Ok((PolyMatrix::diagonal(a.rows(), a.cols(), &entries), left, right.transpose()))
    }

    fn diagonalise(&self, a: &PolyMatrix<F>, track: bool) -> Result<Diagonal<F>, Error> {
        let units = self.untransformed(a.cols(), track);
        if a.is_zero() {
            let left = self.untransformed(a.rows(), track);
            return Ok(Diagonal { entries: Vec::new(), left, right: units });
        }
        let Reduction { basis, image, kernel } = self.reduce_to(a, Form::Hermite, track)?;
        let (mut done, mut open, mut entries) = (Vec::new(), Vec::new(), Vec::new());
        let (mut cols, mut quotients) = (Vec::new(), Vec::new());
        for row in 0..basis.rows() {
            let col = basis.lens(row).position(|len| len > 0).expect("a basis has no zero row");
            let Some(quotient) = self.isolated(&basis, row, col)? else {
                open.push(row);
                continue;
            };
            done.push(row);
            cols.push(col);
            entries.push(Poly::new(basis.entry(row, col).to_vec()));
            quotients.push(quotient);
        }
        // Column operations clear the rows that are done, and change no other row.
        let others: Vec<_> = (0..a.cols()).filter(|col| cols.binary_search(col).is_err()).collect();
        let weights = PolyMatrix::stack_all(&quotients, a.cols()).select_cols(&others).transpose();
        let pivots = units.select_rows(&cols);
        let cleared = self.sub(&units.select_rows(&others), &self.mul(&weights, &pivots));

        let rest = self.diagonalise(&basis.select(&open, &others).transpose(), track)?;
        let apply =
            |factor, rows: PolyMatrix<F>| if track { self.mul(factor, &rows) } else { rows };
        entries.extend(rest.entries);
        let left = [image.select_rows(&done), apply(&rest.right, image.select_rows(&open)), kernel];
        let right = pivots.stack(&apply(&rest.left, cleared));
        Ok(Diagonal { entries, left: PolyMatrix::stack_all(&left, image.cols()), right })
    }

    /// A row of an echelon form over its pivot, if that divides it and is alone in its column.
    fn isolated(
        &self,
        form: &PolyMatrix<F>,
        row: usize,
        col: usize,
    ) -> Result<Option<PolyMatrix<F>>, Error> {
        let (line, pivot) = (form.select_rows(&[row]), form.entry(row, col));
        if pivot.len() == 1 {
            return Ok(Some(line));
        }
        if (0..row).any(|above| !form.entry(above, col).is_empty()) {
            return Ok(None);
        }
        let quotient = self.entry_quotients(&line, pivot)?;
        Ok((self.scale(&quotient, pivot) == line).then_some(quotient))
    }

    /// Replaces pairs of entries by their gcd and their lcm, until each entry divides the next.
    fn sort_by_divisibility(&self, diagonal: Diagonal<F>) -> Result<Diagonal<F>, Error> {
        let (polys, rank) = (self.poly_ring(), diagonal.entries.len());
        let mut order: Vec<_> = (0..rank).collect();
        order.sort_by_key(|&at| diagonal.entries[at].len());
        let mut entries: Vec<_> = order.iter().map(|&at| diagonal.entries[at].clone()).collect();
        let [mut left, mut right] = [&diagonal.left, &diagonal.right].map(|transform| {
            let rows = order.iter().copied().chain(rank..transform.rows());
            rows.map(|row| transform.select_rows(&[row])).collect::<Vec<_>>()
        });
        for first in 0..rank {
            self.monitor.report("invariant factors", first, rank)?;
            for second in first + 1..rank {
                let (a, b) = (&entries[first], &entries[second]);
                if a.len() == 1 {
                    break;
                }
                let Bezout { gcd, s, t, .. } = polys.xgcd(a, b);
                if gcd == *a {
                    continue;
                }
                let [a_part, b_part] = [a, b].map(|entry| self.exact_quotient(entry, &gcd));
                let lcm = polys.mul(a, &b_part);
                let b_part = polys.neg(&b_part);
                let columns =
                    [polys.one(), polys.one(), polys.mul(&t, &b_part), polys.mul(&s, &a_part)];
                self.combine(&mut left, [first, second], [s, t, b_part, a_part]);
                self.combine(&mut right, [first, second], columns);
                (entries[first], entries[second]) = (gcd, lcm);
            }
        }
        let left = PolyMatrix::stack_all(&left, diagonal.left.cols());
        Ok(Diagonal { entries, left, right: PolyMatrix::stack_all(&right, diagonal.right.cols()) })
    }

    /// Multiplies two of the rows by a 2×2 matrix.
    fn combine(&self, rows: &mut [PolyMatrix<F>], [first, second]: [usize; 2], by: [Poly<F>; 4]) {
        let both = self.mul(&PolyMatrix::shaped(2, 2, by), &rows[first].stack(&rows[second]));
        (rows[first], rows[second]) = (both.select_rows(&[0]), both.select_rows(&[1]));
    }
}
