//! Products whose factors have zero, short or monomial rows and columns.
//!
//! Bases for uneven shifts are of this kind: a few long columns, or powers of x on most rows.

use ff::Field;

use super::{Shape, place};
use crate::degrees::partition;
use crate::matrix::{Builder, places};
use crate::{PolyMatrix, PolyMatrixRing, tuning};

/// c·x^k as (k, c).
type Monomial<F> = Option<(usize, <F as Field>::Elem)>;

/// A dimension of a product, along which it can be split.
#[derive(Clone, Copy)]
enum Axis {
    Rows = 0,
    Inner = 1,
    Cols = 2,
}

impl<F: Field> PolyMatrixRing<F> {
    /// The product as a sum of simpler ones, if that beats `cost`.
    pub(super) fn mul_structured(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shape: Shape,
        cost: f64,
    ) -> Option<PolyMatrix<F>> {
        if let Some((diagonal, rest)) = peel(a) {
            let rest = self.mul_middle(&rest, b, shape.range());
            return Some(self.add_multiples(&rest, b, shape, |row, _| diagonal[row]));
        }
        if let Some((diagonal, rest)) = peel(b) {
            let rest = self.mul_middle(a, &rest, shape.range());
            return Some(self.add_multiples(&rest, a, shape, |_, col| diagonal[col]));
        }
        let (axis, parts) = self.best_split(a, b, shape, cost)?;
        let [first, second] = parts.map(|part| self.mul_part(a, b, shape, axis, &part));
        Some(if first.is_zero() { second } else { self.add(&second, &first) })
    }

    /// `sum` plus the window of each entry of `other` times `factor(row, column)`.
    fn add_multiples(
        &self,
        sum: &PolyMatrix<F>,
        other: &PolyMatrix<F>,
        shape: Shape,
        factor: impl Fn(usize, usize) -> Monomial<F>,
    ) -> PolyMatrix<F> {
        let (field, rows, cols) = (self.field(), sum.rows(), sum.cols());
        let mut out = Builder::with_capacity(rows * cols, 0);
        for ((row, col), (sum, entry)) in places(rows, cols).zip(sum.entries().zip(other.entries()))
        {
            let term =
                factor(row, col).map(|(exponent, c)| (place(entry, exponent, shape.range()), c));
            match term {
                None | Some((([], _), _)) => out.push(sum),
                Some(((part, 0), c)) if sum.is_empty() && c == field.one() => out.push(part),
                Some(((part, offset), c)) => out.push_with(sum, offset + part.len(), |sum| {
                    field.axpy(&mut sum[offset..offset + part.len()], c, part)
                }),
            }
        }
        out.finish(rows, cols)
    }

    /// The short and the long indices of an axis, if two products are cheaper than `cost`.
    fn best_split(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shape: Shape,
        cost: f64,
    ) -> Option<(Axis, [Vec<usize>; 2])> {
        let ([rows, _, cols], [left, right]) = (shape.dims, shape.lens);
        // For each index of each axis, the lengths that it meets in the two factors.
        let axes = [
            (Axis::Rows, [a.row_lens(), vec![right; rows]]),
            (Axis::Inner, [a.col_lens(), b.row_lens()]),
            (Axis::Cols, [vec![left; cols], b.col_lens()]),
        ];
        let (mut best, mut least) = (None, tuning::SPLIT_GAIN * cost);
        for (axis, lens) in &axes {
            let part_cost = |part: &[usize]| {
                let mut dims = shape.dims;
                dims[*axis as usize] = part.len();
                let lens =
                    lens.each_ref().map(|lens| part.iter().map(|&i| lens[i]).max().unwrap_or(0));
                let part = Shape::new(dims, lens, shape.range());
                if part.width == 0 {
                    0.0
                } else {
                    self.cheapest(part.trimmed().1).1 + part.copy_cost() / 2.0
                }
            };
            for (side, longest) in lens.iter().zip(shape.lens) {
                let mut limit = longest / 2 + 1;
                while let Some(&found) =
                    side.iter().filter(|&&len| len <= limit && len < longest).max()
                {
                    let (short, long) = partition(side, found);
                    let cost = part_cost(&short) + part_cost(&long);
                    if cost < least {
                        (best, least) = (Some((*axis, [short, long])), cost);
                    }
                    if found == 0 {
                        break;
                    }
                    limit = found / 2;
                }
            }
        }
        best
    }

    /// What some indices of an axis contribute to the product.
    fn mul_part(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        shape: Shape,
        axis: Axis,
        part: &[usize],
    ) -> PolyMatrix<F> {
        let ([rows, _, cols], range) = (shape.dims, shape.range());
        let mut rank = vec![None; shape.dims[axis as usize]];
        part.iter().enumerate().for_each(|(at, &index)| rank[index] = Some(at));
        match axis {
            Axis::Inner => self.mul_middle(&a.select_cols(part), &b.select_rows(part), range),
            Axis::Rows => (self.mul_middle(&a.select_rows(part), b, range)).patchwork(
                rows,
                cols,
                |row, col| Some((rank[row]?, col)),
            ),
            Axis::Cols => (self.mul_middle(a, &b.select_cols(part), range)).patchwork(
                rows,
                cols,
                |row, col| Some((row, rank[col]?)),
            ),
        }
    }
}

/// Takes out of a square matrix the diagonal monomials that are alone in their row or their column,
/// if there are many.
fn peel<F: Field>(a: &PolyMatrix<F>) -> Option<(Vec<Monomial<F>>, PolyMatrix<F>)> {
    let size = a.rows();
    if size != a.cols() {
        return None;
    }
    let monomial = |i| {
        let (&last, lower) = a.entry(i, i).split_last()?;
        let alone = a.lens(i).enumerate().all(|(j, len)| j == i || len == 0)
            || (0..size).all(|j| j == i || a.entry(j, i).is_empty());
        (alone && lower.iter().all(|&c| c == F::Elem::default())).then_some((lower.len(), last))
    };
    let diagonal: Vec<_> = (0..size).map(monomial).collect();
    if 4 * diagonal.iter().flatten().count() < size {
        return None;
    }
    let rest = a.patchwork(size, size, |i, j| (i != j || diagonal[i].is_none()).then_some((i, j)));
    Some((diagonal, rest))
}
