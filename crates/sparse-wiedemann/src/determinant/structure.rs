//! Factors of a determinant that can be read off the entries.

use std::borrow::Cow;

use ff::Field;
use truncpoly::Poly;

use crate::SparseMatrix;
use crate::black_box::truncated;
use crate::precondition::is_odd;

/// A factor of the determinant, and a matrix whose determinant is the rest. There is no matrix if
/// the factor is all of it.
pub(crate) type Split<'a, F> = (Poly<F>, Option<Cow<'a, SparseMatrix<F>>>);

/// Divides each row and column by the power of x in it. If x^v comes out, the rest is needed only
/// modulo x^(d−v).
pub(crate) fn divide_by_x<F: Field>(matrix: &SparseMatrix<F>) -> Split<'_, F> {
    let (ring, size, precision) = (matrix.ring(), matrix.size(), matrix.ring().precision());
    let (mut rows, mut columns) = (vec![precision; size], vec![precision; size]);
    for (row, _, entry) in matrix.entries() {
        rows[row] = rows[row].min(ring.valuation(entry));
    }
    for (row, column, entry) in matrix.entries() {
        columns[column] = columns[column].min(ring.valuation(entry) - rows[row]);
    }
    let total: usize = rows.iter().chain(&columns).sum();
    if total >= precision {
        return (Poly::zero(), None);
    } else if total == 0 {
        return (ring.one(), Some(Cow::Borrowed(matrix)));
    }
    let entries = matrix.entries().map(|(i, j, entry)| (i, j, &entry[rows[i] + columns[j]..]));
    let rest = SparseMatrix::trusted(&truncated(ring, precision - total), [size; 2], entries);
    (ring.elem((0..=total).map(|power| power == total)), Some(Cow::Owned(rest)))
}

/// Expands along rows and columns with a single entry, as long as there are any.
pub(crate) fn expand<F: Field>(matrix: &SparseMatrix<F>) -> Split<'_, F> {
    let (ring, size) = (matrix.ring(), matrix.size());
    let mut heights = vec![0; size];
    matrix.entries().for_each(|(_, column, _)| heights[column] += 1);
    if (0..size).all(|line| matrix.row(line).len().min(heights[line]) > 1) {
        return (ring.one(), Some(Cow::Borrowed(matrix)));
    }
    let sides = [matrix, &matrix.transpose()];
    // For rows, then for columns: the entries that are left, and the partner of one that is gone.
    let mut counts =
        sides.map(|side| (0..size).map(|line| side.row(line).len()).collect::<Vec<_>>());
    let mut partners = [vec![None; size], vec![None; size]];
    let lines = (0..size).flat_map(|line| [(0, line), (1, line)]);
    let mut pending: Vec<_> = lines.filter(|&(side, line)| counts[side][line] <= 1).collect();
    let mut factor = ring.one();
    while let Some((side, line)) = pending.pop() {
        if partners[side][line].is_some() {
            continue;
        }
        let across = 1 - side;
        let left = sides[side].row(line).find(|entry| partners[across][entry.0].is_none());
        let Some((other, pivot)) = left else { return (Poly::zero(), None) };
        factor = ring.mul(&factor, pivot);
        (partners[side][line], partners[across][other]) = (Some(other), Some(line));
        for (neighbour, _) in sides[across].row(other) {
            counts[side][neighbour] -= 1;
            if counts[side][neighbour] <= 1 {
                pending.push((side, neighbour));
            }
        }
    }

    let [rows, columns] = partners
        .each_ref()
        .map(|partners| (0..size).filter(|&line| partners[line].is_none()).collect::<Vec<_>>());
    let mut permutation: Vec<_> =
        partners[0].iter().map(|partner| partner.unwrap_or(0) as u32).collect();
    rows.iter().zip(&columns).for_each(|(&row, &column)| permutation[row] = column as u32);
    if is_odd(&permutation) {
        factor = ring.neg(&factor);
    }
    if factor.is_zero() || rows.is_empty() {
        return (factor, None);
    }
    let entries = rows.iter().enumerate().flat_map(|(i, &row)| {
        let columns = &columns;
        matrix.row(row).filter_map(move |(column, entry)| {
            Some((i, columns.binary_search(&column).ok()?, entry))
        })
    });
    let ring = truncated(ring, ring.precision() - ring.valuation(&factor));
    (factor, Some(Cow::Owned(SparseMatrix::trusted(&ring, [rows.len(); 2], entries))))
}
