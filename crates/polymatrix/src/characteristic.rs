//! The characteristic polynomial of a dense matrix over F_p, by a block Krylov method.
//!
//! A block of b rows is multiplied by the matrix again and again, and reduced by all rows found before.
//! Each row carries the b polynomials that make it from the first block. Those of the rows that
//! vanish form a b × b matrix, whose determinant is the characteristic polynomial on the new part of
//! the span. Fresh blocks follow until the span is everything.

use ff::{Field, Matrix, MatrixRef, Sampler};
use truncpoly::Poly;

use crate::{Error, PolyMatrix, PolyMatrixRing, dense};

/// Rows in reduced echelon form, which are zero in the pivot columns of earlier steps.
struct Step<F: Field> {
    /// The n entries of each row, and then its polynomials, b coefficients for each power.
    rows: Matrix<F>,
    pivots: Vec<usize>,
}

impl<F: Field> PolyMatrixRing<F> {
    /// det(x·I − a) for a matrix over F_p, in O(n³) for every matrix and field. Nearly all the work
    /// is in matrix products. The result is certain.
    ///
    /// ```
    /// use polymatrix::{Field, Fp32, PolyMatrixRing, ff::Matrix};
    ///
    /// let field = Fp32::new(97)?;
    /// let ring = PolyMatrixRing::new(field);
    /// let a = Matrix::new(2, 2, field.elems([1, 2, 3, 4]))?;
    /// assert_eq!(ring.charpoly(&a)?, ring.poly_ring().poly([-2, -5, 1]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the matrix is not square, or the monitor cancels.
    pub fn charpoly<'a>(&self, a: impl Into<MatrixRef<'a, F>>) -> Result<Poly<F>, Error> {
        let (a, polys) = (a.into(), self.poly_ring());
        if a.rows() != a.cols() {
            return Err(Error::NotSquare { rows: a.rows(), cols: a.cols() });
        }
        // Random rows make the steps few and wide. Chance affects only the time.
        let (sampler, mut steps, mut product) = (&mut Sampler::new(0), Vec::new(), polys.one());
        while product.len() <= a.rows() {
            let relations = self.relations(a, &mut steps, sampler)?;
            product = polys.mul(&product, &self.determinant(&relations)?);
        }
        Ok(polys.monic(&product))
    }

    /// Extends `steps` to the span of a fresh block and its images, and returns the relations of that
    /// block modulo the earlier span.
    fn relations(
        &self,
        a: MatrixRef<'_, F>,
        steps: &mut Vec<Step<F>>,
        sampler: &mut Sampler,
    ) -> Result<PolyMatrix<F>, Error> {
        let (field, ring, size, earlier) = (self.field(), self.dense(), a.rows(), steps.len());
        let mut rank: usize = steps.iter().map(|step| step.pivots.len()).sum();
        let width = block_width(size).min(size - rank);
        let start = |row, col| {
            if col < size { field.random(sampler) } else { field.elem(col == size + row) }
        };
        let (mut block, mut relations) = (dense::from_fn(width, size + width, start), Vec::new());
        while block.rows() > 0 {
            self.monitor.report("characteristic polynomial", rank, size)?;
            for (index, step) in steps.iter().enumerate() {
                let weights = dense::from_fn(block.rows(), step.pivots.len(), |row, i| {
                    block[(row, step.pivots[i])]
                });
                let cols = step.pivots[0]..if index < earlier { size } else { step.rows.cols() };
                ring.sub_product(
                    block.view_mut().block(.., cols.clone()),
                    &weights,
                    step.rows.view().block(.., cols),
                );
            }
            let echelon = ring.echelon(&block);
            let (form, live) =
                (echelon.form(), echelon.col_rank_profile().partition_point(|&col| col < size));
            relations.extend((live..form.rows()).map(|row| form.row(row)[size..].to_vec()));
            let rows = form.view().block(..live, ..);
            block = dense::zero(live, form.cols() + width);
            ring.mul_into(block.view_mut().block(.., ..size), rows.block(.., ..size), a);
            (0..live).for_each(|row| {
                block.row_mut(row)[size + width..].copy_from_slice(&rows.row(row)[size..])
            });
            if live > 0 {
                steps.push(Step {
                    rows: rows.to_matrix(),
                    pivots: echelon.col_rank_profile()[..live].to_vec(),
                });
                rank += live;
            }
        }
        let entry = |row: usize, col: usize| {
            relations[row][col..].iter().step_by(width).copied().collect::<Vec<_>>()
        };
        PolyMatrix::from_fn(width, width, entry)
    }
}

/// A wider block makes the products faster, and the determinant slower.
fn block_width(size: usize) -> usize {
    match size {
        ..=32 => 4,
        33..=600 => 16,
        601..=2500 => 32,
        _ => 64,
    }
}
