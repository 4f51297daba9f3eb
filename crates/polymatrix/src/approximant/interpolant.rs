//! Interpolant bases: of the rows p with p·F ≡ 0 modulo M, the product of x − a over σ points.
//!
//! F stands for its *scaled remainder* S, the quotient of x^σ·(F mod M) by M. If M = M₁·M₂, that for
//! M₁ is a middle product M₂·S. If P is a basis for M₁, that of the residual P·F/M₁ for M₂ is a middle
//! product P·S. So the halving is that of PM-Basis: it never divides, and points may repeat.

use ff::{Field, zeros};
use truncpoly::ProductTree;

use super::tableau::Tableau;
use crate::degrees::spread;
use crate::error::{checked_points, checked_shift};
use crate::{Error, PolyMatrix, PolyMatrixRing, dense, tuning};

/// An interpolant of an m×n matrix f is a row p such that column j of p·f is zero at the points of
/// list j, as often as each is listed. `points` has one list for each column, or a single one for all.
/// The shift has m entries, and a basis is m×m.
impl<F: Field> PolyMatrixRing<F> {
    /// The one interpolant basis in shifted Popov form, at the cost of one or two calls of
    /// [`weak_interpolant_basis`](Self::weak_interpolant_basis).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// // The values 1, 1/2, 1/3 at 0, 1, 2 are those of 1/(x + 1).
    /// let (field, points) = (ring.field(), ring.field().elems([0, 1, 2]));
    /// let through = ring.poly_ring().interpolate(&points, &field.elems([1, 49, 65]))?;
    /// let f = PolyMatrix::new(2, 1, [through, ring.poly_ring().poly([-1])])?;
    /// let basis = ring.interpolant_basis(&f, &[points], None)?;
    /// assert_eq!(basis.block(..1, ..), ring.parse("[[x + 1, 1]]")?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the number of lists or the shift does not fit, or the monitor cancels.
    pub fn interpolant_basis(
        &self,
        f: &PolyMatrix<F>,
        points: &[impl AsRef<[F::Elem]>],
        shift: Option<&[i64]>,
    ) -> Result<PolyMatrix<F>, Error> {
        let groups = self.groups(f, points)?;
        self.popov_from_weak(shift, |shift| self.basis_of_groups(&groups, f.rows(), shift))
    }

    /// An interpolant basis in shifted ordered weak Popov form, by halving the lists: O(m²(m + n)σ)
    /// for σ points in each.
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// // p·f has a double root at 1 in the first column, and a root at 2 in the second.
    /// let f = ring.parse("[[x, 1], [1, x]]")?;
    /// let points = [ring.field().elems([1, 1]), ring.field().elems([2])];
    /// let basis = ring.weak_interpolant_basis(&f, &points, None)?;
    /// assert_eq!(ring.determinant(&basis)?.degree(), Some(3));
    /// assert!(ring.is_interpolant_basis(&basis, &f, &points)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the number of lists or the shift does not fit, or the monitor cancels.
    pub fn weak_interpolant_basis(
        &self,
        f: &PolyMatrix<F>,
        points: &[impl AsRef<[F::Elem]>],
        shift: Option<&[i64]>,
    ) -> Result<PolyMatrix<F>, Error> {
        self.basis_of_groups(&self.groups(f, points)?, f.rows(), shift)
    }

    /// Whether the rows of `basis` are interpolants of f, and a basis of them all.
    ///
    /// The answer is certain, as that of [`is_relation_basis`](Self::is_relation_basis).
    ///
    /// ```
    /// # use polymatrix::*;
    /// # let ring = PolyMatrixRing::new(Fp32::new(97)?);
    /// let (f, points) = (ring.parse("[[x - 1]]")?, [ring.field().elems([1, 2])]);
    /// assert!(ring.is_interpolant_basis(&ring.parse("[[x - 2]]")?, &f, &points)?);
    /// assert!(!ring.is_interpolant_basis(&ring.parse("[[(x - 1)(x - 2)]]")?, &f, &points)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the number of lists does not fit, or the monitor cancels.
    pub fn is_interpolant_basis(
        &self,
        basis: &PolyMatrix<F>,
        f: &PolyMatrix<F>,
        points: &[impl AsRef<[F::Elem]>],
    ) -> Result<bool, Error> {
        let (mut columns, mut moduli) = (PolyMatrix::shaped_zero(f.rows(), 0), Vec::new());
        for Group { tree, f } in self.groups(f, points)? {
            moduli.resize(moduli.len() + f.cols(), tree.poly().clone());
            columns = columns.augment(&f);
        }
        let modulus = PolyMatrix::diagonal(moduli.len(), moduli.len(), &moduli);
        self.is_relation_basis(basis, &columns, &modulus)
    }

    /// The columns that have points, gathered by their lists.
    fn groups(
        &self,
        f: &PolyMatrix<F>,
        points: &[impl AsRef<[F::Elem]>],
    ) -> Result<Vec<Group<F>>, Error> {
        let group = |(points, cols): (_, Vec<_>)| Group {
            tree: self.poly_ring().product_tree(points),
            f: f.select_cols(&cols),
        };
        Ok(checked_points(points, f.cols())?.into_iter().map(group).collect())
    }

    fn basis_of_groups(
        &self,
        groups: &[Group<F>],
        rows: usize,
        shift: Option<&[i64]>,
    ) -> Result<PolyMatrix<F>, Error> {
        let degrees = checked_shift(shift, rows)?;
        let total = groups.iter().map(|group| group.tree.points().len()).sum();
        let steep = spread(&degrees) > total as u64;
        let open = groups.iter().map(|group| (&group.tree, group.f.clone())).collect();
        Halving { ring: self, degrees, steep, done: 0, total }.by_groups(open)
    }

    /// The quotient of x^σ·(f mod M) by M.
    fn scaled_remainder(
        &self,
        f: &PolyMatrix<F>,
        tree: &ProductTree<F>,
    ) -> Result<PolyMatrix<F>, Error> {
        let (skipped, count) = (f.len().saturating_sub(1), tree.points().len());
        let modulus = PolyMatrix::shaped(1, 1, [tree.poly()]).reverse_entries();
        let inverse = self.inv_series(&modulus, skipped + 1)?.reversed(|_, _| skipped + 1);
        Ok(self.scale_middle(f, inverse.entry(0, 0), skipped..skipped + count))
    }

    /// The divided differences at the points of a leaf, from the scaled remainder.
    ///
    /// That at the first t + 1 points is the residue of F/M times the other factors of M.
    fn divided_differences(&self, scaled: &PolyMatrix<F>, points: &[F::Elem]) -> PolyMatrix<F> {
        let (field, count, entries) = (self.field(), points.len(), scaled.entries().len());
        let mut map = dense::identity(field, count);
        for t in (1..count).rev() {
            let (mut top, bottom) = map.view_mut().split_rows(t);
            let (next, last) = (&mut top.row_mut(t - 1)[t - 1..], &bottom.view().row(0)[t..]);
            next[..last.len()].copy_from_slice(last);
            field.axpy(&mut next[1..], field.neg(points[t]), last);
        }
        let mut coeffs = zeros::<F>(entries * count);
        for (out, entry) in coeffs.chunks_mut(count).zip(scaled.entries()) {
            out[..entry.len()].copy_from_slice(entry);
        }
        let dense = self.dense();
        let differences = dense.mul(dense::view(entries, count, &coeffs), &dense.transpose(&map));
        PolyMatrix::shaped_flat(scaled.rows(), scaled.cols(), count, differences.into_flat())
    }
}

/// Columns that share a list of points.
struct Group<F: Field> {
    tree: ProductTree<F>,
    f: PolyMatrix<F>,
}

/// A run of the algorithm. `degrees` starts as the shift, and ends as the shifted row degrees.
struct Halving<'a, F: Field> {
    ring: &'a PolyMatrixRing<F>,
    degrees: Vec<i64>,
    steep: bool,
    done: usize,
    total: usize,
}

impl<F: Field> Halving<'_, F> {
    /// A basis for half of the lists, and then one for what that leaves of the others.
    fn by_groups(
        &mut self,
        mut groups: Vec<(&ProductTree<F>, PolyMatrix<F>)>,
    ) -> Result<PolyMatrix<F>, Error> {
        let ring = self.ring;
        match &groups[..] {
            [] => return Ok(ring.shaped_identity(self.degrees.len())),
            [(tree, f)] => return self.by_points(tree, ring.scaled_remainder(f, tree)?),
            _ => {}
        }
        let later = groups.split_off(groups.len() / 2);
        let first = self.by_groups(groups)?;
        // One product serves all later columns.
        let columns: Vec<_> = later.iter().map(|(_, f)| f.transpose()).collect();
        let residual = ring.mul(&first, &PolyMatrix::stack_all(&columns, first.rows()).transpose());
        let (mut open, mut start) = (Vec::new(), 0);
        for (tree, f) in later {
            let part = residual.block(.., start..start + f.cols());
            open.push((tree, ring.entry_remainders(&part, tree.poly())?));
            start += f.cols();
        }
        Ok(ring.mul(&self.by_groups(open)?, &first))
    }

    fn by_points(
        &mut self,
        tree: &ProductTree<F>,
        scaled: PolyMatrix<F>,
    ) -> Result<PolyMatrix<F>, Error> {
        let (ring, count) = (self.ring, tree.points().len());
        ring.monitor.report("interpolant basis", self.done, self.total)?;
        if scaled.is_zero() {
            self.done += count;
            return Ok(ring.shaped_identity(scaled.rows()));
        }
        let base = tuning::base_points(ring.field(), scaled.rows(), scaled.cols(), self.steep);
        let Some([low, high]) = tree.halves().filter(|_| count > base) else {
            self.done += count;
            return Ok(self.base_case(&scaled, tree.points()));
        };
        let near = ring.scale_middle(&scaled, high.poly(), high.points().len()..count);
        let first = self.by_points(low, near)?;
        let residual = ring.mul_middle(&first, &scaled, low.points().len()..count);
        drop(scaled);
        Ok(ring.mul(&self.by_points(high, residual)?, &first))
    }

    fn base_case(&mut self, scaled: &PolyMatrix<F>, points: &[F::Elem]) -> PolyMatrix<F> {
        let (ring, orders) = (self.ring, vec![points.len(); scaled.cols()]);
        let f = ring.divided_differences(scaled, points);
        Tableau { field: ring.field(), f: &f, orders: &orders, points }.solve(&mut self.degrees)
    }
}
