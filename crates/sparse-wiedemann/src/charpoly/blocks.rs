//! The diagonal blocks of a block triangular form: the strongly connected components of the pattern.

use ff::Field;

use crate::SparseMatrix;

pub(super) struct DiagonalBlocks<'a, F: Field> {
    matrix: &'a SparseMatrix<F>,
    /// The indices, block after block.
    order: Vec<usize>,
    /// The place of each index in that order.
    places: Vec<usize>,
    /// Where each block starts, and then n.
    starts: Vec<usize>,
}

const UNSEEN: usize = usize::MAX;

impl<'a, F: Field> DiagonalBlocks<'a, F> {
    /// Tarjan's search, with a stack of its own.
    pub(super) fn new(matrix: &'a SparseMatrix<F>) -> Self {
        let size = matrix.size();
        let (mut order, mut places, mut starts) = (Vec::new(), vec![UNSEEN; size], vec![0]);
        // The indices that are seen and in no block yet, and the height of each on that stack.
        let (mut open, mut heights) = (Vec::new(), vec![UNSEEN; size]);
        // For each index on the path: its neighbours that are left, and the least height it reaches.
        let mut path = Vec::new();
        for root in 0..size {
            let mut next = (heights[root] == UNSEEN).then_some(root);
            loop {
                if let Some(index) = next.take() {
                    heights[index] = open.len();
                    path.push((index, matrix.row(index), open.len()));
                    open.push(index);
                }
                let Some((index, neighbours, low)) = path.last_mut() else { break };
                match neighbours.next() {
                    Some((other, _)) if heights[other] == UNSEEN => next = Some(other),
                    Some((other, _)) if places[other] == UNSEEN => *low = heights[other].min(*low),
                    Some(_) => (),
                    None => {
                        let (height, low) = (heights[*index], *low);
                        path.pop();
                        if low == height {
                            for member in open.drain(height..) {
                                places[member] = order.len();
                                order.push(member);
                            }
                            starts.push(order.len());
                        } else if let Some(parent) = path.last_mut() {
                            parent.2 = parent.2.min(low);
                        }
                    }
                }
            }
        }
        Self { matrix, order, places, starts }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn matrix(&self, index: usize) -> SparseMatrix<F> {
        let range = self.starts[index]..self.starts[index + 1];
        let rows = self.order[range.clone()].iter().enumerate();
        let entries = rows.flat_map(|(i, &row)| {
            self.matrix.row(row).map(move |(col, entry)| (i, self.places[col], entry))
        });
        let inside = entries.filter(|entry| range.contains(&entry.1));
        SparseMatrix::trusted(
            self.matrix.ring(),
            [range.len(); 2],
            inside.map(|(i, j, entry)| (i, j - range.start, entry)),
        )
    }
}
