//! Rounds of sparse elimination, and the choice of a method for what they leave.

use ff::Field;

use super::{compression, sampling};
use crate::elimination::{self, Circuit, Component, Round, Triangle};
use crate::operator::Operator;
use crate::rows::Rows;
use crate::run::Run;
use crate::{Error, cost, memory};

/// What is wanted of a matrix.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Rank,
    /// A basis among the columns.
    Columns,
    /// This many independent kernel vectors, or all.
    Vectors(usize),
    /// A kernel vector whose last entry is not zero, if there is one.
    Solution,
}

/// The answer. Only the part that the goal names has a meaning.
pub(crate) struct Found<F: Field> {
    pub(crate) rank: usize,
    pub(crate) columns: Vec<u32>,
    /// A row for each kernel vector.
    pub(crate) vectors: Rows<F>,
}

impl<F: Field> Found<F> {
    pub(super) fn of_rank(field: F, cols: usize, rank: usize) -> Self {
        Self { rank, columns: Vec::new(), vectors: Rows::new(field, cols) }
    }
}

/// Eliminates while the matrix stays sparse, solves what is left, and substitutes back.
pub(super) fn from_entries<F: Field>(
    mut matrix: Rows<F>,
    goal: Goal,
    run: &mut Run<'_>,
) -> Result<Found<F>, Error> {
    if !run.options.shortcuts {
        return finish(&Circuit::new(&Triangle::trivial(&matrix)), goal, run);
    }
    let mut triangles = Vec::new();
    let mut found = loop {
        match elimination::round(&matrix, goal == Goal::Solution, run)? {
            Round::Sparse(triangle, schur) => {
                triangles.push(triangle.without_rest());
                matrix = schur;
            }
            Round::Blocks(blocks) => {
                let (field, cols) = (matrix.field, matrix.cols);
                drop(matrix);
                break by_blocks(Found::of_rank(field, cols, 0), blocks, goal, run)?;
            }
            Round::Last(triangle) => {
                drop(matrix);
                let circuit = Circuit::new(&triangle);
                triangles.push(triangle.without_rest());
                break finish(&circuit, goal, run)?;
            }
        }
    };
    for triangle in triangles.iter().rev() {
        found.rank += triangle.rank();
        if goal == Goal::Columns {
            found.columns.iter_mut().for_each(|col| *col = triangle.columns[*col as usize]);
            found.columns.extend(&triangle.columns[triangle.free()..]);
        } else if found.vectors.len() > 0 {
            let limit = memory::most_vector_entries::<F>(run.options);
            let vectors = triangle.extend(&found.vectors, limit, run.monitor)?;
            found.vectors = vectors.ok_or_else(|| memory::too_many_entries(run.options))?;
        } else {
            found.vectors.cols = triangle.columns.len();
        }
    }
    Ok(found)
}

/// Adds the answers for independent blocks to `whole`. A column outside them gives a kernel vector.
fn by_blocks<F: Field>(
    mut whole: Found<F>,
    blocks: Vec<Component<F>>,
    goal: Goal,
    run: &mut Run<'_>,
) -> Result<Found<F>, Error> {
    let (field, cols, total) = (whole.vectors.field, whole.vectors.cols, blocks.len());
    let mut is_empty = vec![true; cols];
    blocks.iter().flat_map(|block| &block.columns).for_each(|&col| is_empty[col as usize] = false);
    let empty = (0..cols).filter(|&col| is_empty[col]);
    let units: Vec<_> = match goal {
        Goal::Vectors(count) => empty.take(count).collect(),
        Goal::Solution => empty.filter(|col| col + 1 == cols).collect(),
        _ => Vec::new(),
    };
    units.into_iter().for_each(|col| whole.vectors.push([(col as u32, field.one())]));
    for (done, Component { matrix, columns, .. }) in blocks.into_iter().enumerate() {
        run.monitor.report("blocks", done, total)?;
        let goal = match goal {
            Goal::Vectors(count) if count == whole.vectors.len() => break,
            Goal::Vectors(count) => Goal::Vectors(count - whole.vectors.len()),
            Goal::Solution if columns.last() != Some(&(cols as u32 - 1)) => continue,
            goal => goal,
        };
        let part = from_entries(matrix, goal, run)?;
        whole.rank += part.rank;
        whole.columns.extend(part.columns.iter().map(|&col| columns[col as usize]));
        let vectors = part.vectors.relabelled(&columns, cols);
        run.options.check_memory(memory::vectors::<F>(
            whole.vectors.term_count() + vectors.term_count(),
        ))?;
        vectors.iter().for_each(|vector| whole.vectors.push(vector.iter().copied()));
    }
    Ok(whole)
}

/// Solves a matrix from its products: densely if it is small or of low rank, else by block Wiedemann.
///
/// The rank is not known, so dense elimination is tried on ever larger compressions, for as long as
/// they cost a small part of the method that would do for any rank.
pub(crate) fn finish<F: Field>(
    matrix: &dyn Operator<F>,
    goal: Goal,
    run: &mut Run<'_>,
) -> Result<Found<F>, Error> {
    let options = run.options;
    if options.shortcuts {
        let blocks = cost::sampling_blocks(matrix.field(), 1, 0);
        let wiedemann = match options.fits(memory::sampling(matrix, blocks)) {
            true => cost::sampling(matrix, goal),
            false => f64::INFINITY,
        };
        for size in cost::compression_sizes(matrix, goal, wiedemann) {
            let need = memory::compression(matrix, goal, size, options);
            if wiedemann.is_infinite() {
                options.check_memory(need)?;
            } else if !options.fits(need) {
                break;
            }
            if let Some(found) = compression::solve(matrix, goal, size, run)? {
                return Ok(found);
            }
        }
    }
    sampling::solve(matrix, goal, run)
}
