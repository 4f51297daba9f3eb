//! The blocks of a matrix that share no row or column.

use ff::Field;

use crate::rows::Rows;

/// A block, with the rising rows and columns of the matrix that it lies in.
pub(crate) struct Component<F: Field> {
    pub(crate) matrix: Rows<F>,
    pub(crate) rows: Vec<u32>,
    pub(crate) columns: Vec<u32>,
}

/// The blocks that have entries, unless the matrix is one such block.
pub(crate) fn components<F: Field>(matrix: &Rows<F>) -> Option<Vec<Component<F>>> {
    // A forest on the columns, in which those of a row share a tree.
    let mut parents: Vec<_> = (0..matrix.cols as u32).collect();
    for (first, others) in matrix.iter().filter_map(<[_]>::split_first) {
        let mut top = root(&mut parents, first.0);
        for term in others {
            let other = root(&mut parents, term.0);
            parents[top.max(other)] = top.min(other) as u32;
            top = top.min(other);
        }
    }
    let (mut blocks, mut numbers) = (Vec::new(), vec![None; matrix.cols]);
    for (index, row) in matrix.iter().enumerate().filter(|row| !row.1.is_empty()) {
        let number = numbers[root(&mut parents, row[0].0)].get_or_insert_with(|| {
            let matrix = Rows::new(matrix.field, 0);
            blocks.push(Component { matrix, rows: Vec::new(), columns: Vec::new() });
            blocks.len() - 1
        });
        blocks[*number].rows.push(index as u32);
    }
    let mut places = vec![0; matrix.cols];
    for (col, place) in (0..).zip(&mut places) {
        if let Some(number) = numbers[root(&mut parents, col)] {
            *place = blocks[number].columns.len() as u32;
            blocks[number].columns.push(col);
        }
    }
    if matches!(&blocks[..], [all] if all.rows.len() == matrix.len() && all.columns.len() == matrix.cols)
    {
        return None;
    }
    for block in &mut blocks {
        let rows = block.rows.iter().map(|&row| matrix.row(row as usize).iter().copied());
        block.matrix =
            Rows::collect(matrix.field, 0, rows).relabelled(&places, block.columns.len());
    }
    Some(blocks)
}

/// The root of a node. Halves the path to it.
fn root(parents: &mut [u32], node: u32) -> usize {
    let mut node = node as usize;
    while parents[node] as usize != node {
        parents[node] = parents[parents[node] as usize];
        node = parents[node] as usize;
    }
    node
}
