//! Inputs from combinatorics and topology.

use std::collections::{BTreeMap, HashMap};

use exact::{Polynomial, RBig};
use sparse_wiedemann::{Field, SparseMatrix, TruncRing};

/// The independence polynomials of the grids with `width` rows and fewer than `len` columns.
///
/// The grid is filled cell by cell. A state tells for each row whether its last cell is chosen.
pub fn independence_polynomials(width: usize, len: usize) -> Vec<Polynomial> {
    fn add(sum: &mut Vec<RBig>, poly: &[RBig], shift: usize) {
        sum.resize(sum.len().max(poly.len() + shift), RBig::ZERO);
        sum[shift..].iter_mut().zip(poly).for_each(|(sum, coeff)| *sum += coeff);
    }
    let mut counts = BTreeMap::from([(0usize, vec![RBig::ONE])]);
    let column = |_| {
        let mut total = Vec::new();
        counts.values().for_each(|poly| add(&mut total, poly, 0));
        for row in 0..width {
            for (state, poly) in std::mem::take(&mut counts) {
                add(counts.entry(state & !(1 << row)).or_default(), &poly, 0);
                if state & (3 << row >> 1) == 0 {
                    add(counts.entry(state | 1 << row).or_default(), &poly, 1);
                }
            }
        }
        Polynomial::new(total)
    };
    (0..len).map(column).collect()
}

/// The edges of a complete graph, each as the bits of its two ends.
pub fn complete_graph(points: usize) -> Vec<u32> {
    (0..points).flat_map(|a| (0..a).map(move |b| 1 << a | 1 << b)).collect()
}

/// The same for a complete bipartite graph, whose matchings are rooks on a chessboard.
pub fn chessboard(rows: usize, cols: usize) -> Vec<u32> {
    (0..rows).flat_map(|a| (0..cols).map(move |b| 1 << a | 1 << (rows + b))).collect()
}

/// The boundary map from the matchings of a graph with `size` edges to those with one less.
pub fn boundary<F: Field>(ring: &TruncRing<F>, edges: &[u32], size: usize) -> SparseMatrix<F> {
    let grow = |faces: &[Vec<u32>]| -> Vec<Vec<u32>> {
        let fits = |face: &[u32], new: u32| face.iter().all(|&edge| edge < new && edge & new == 0);
        let all = faces.iter().flat_map(|face| edges.iter().map(move |&new| (face, new)));
        all.filter(|&(face, new)| fits(face, new))
            .map(|(face, new)| [face, &[new][..]].concat())
            .collect()
    };
    let lower = (1..size).fold(vec![Vec::new()], |faces, _| grow(&faces));
    let (upper, index) = (grow(&lower), lower.iter().zip(0..).collect::<HashMap<_, usize>>());
    let entries = (0..upper.len() * size).map(|k| {
        let (row, mut face) = (k / size, upper[k / size].clone());
        face.remove(k % size);
        (row, index[&face], ring.elem([1 - 2 * (k % size % 2) as i32]))
    });
    SparseMatrix::with_shape(ring, upper.len(), lower.len(), entries).expect("faces have numbers")
}
