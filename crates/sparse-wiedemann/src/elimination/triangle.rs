//! A matrix after its triangle of pivots is solved for the pivot columns.

use ff::{Cancelled, Field, Monitor};

use super::pivots::Pivot;
use crate::precondition::is_odd;
use crate::rows::{Accumulator, Rows, Term};
use crate::tuning;

/// The system M·v = 0, with the unknowns in *places*: first the free columns in their order, and
/// then those of the pivots.
pub(crate) struct Triangle<F: Field> {
    /// The column of M at each place.
    pub(crate) columns: Vec<u32>,
    /// For each pivot, its unknown as a combination of earlier places.
    pub(super) solved: Rows<F>,
    /// The rows without a pivot, shortest first. In terms of the free columns, they are S.
    pub(super) rest: Rows<F>,
    /// det M/det S, if M is square.
    pub(crate) factor: F::Elem,
}

impl<F: Field> Triangle<F> {
    /// The matrix as it is, with no pivots.
    pub(crate) fn trivial(matrix: &Rows<F>) -> Self {
        Self::new(matrix, &[])
    }

    pub(super) fn new(matrix: &Rows<F>, pivots: &[Pivot]) -> Self {
        let field = matrix.field;
        let [mut rows, columns] = [(0, matrix.len()), (1, matrix.cols)].map(|(side, len)| {
            let mut is_free = vec![true; len];
            pivots.iter().for_each(|pivot| is_free[pivot[side] as usize] = false);
            let free = (0..len as u32).filter(|&line| is_free[line as usize]);
            free.chain(pivots.iter().map(|pivot| pivot[side])).collect::<Vec<_>>()
        });
        let leftover = matrix.len() - pivots.len();
        rows[..leftover].sort_by_key(|&row| matrix.row(row as usize).len());
        let mut places = vec![0; matrix.cols];
        (0..).zip(&columns).for_each(|(place, &col)| places[col as usize] = place);

        let value = |&[row, col]: &Pivot| {
            let term = matrix.row(row as usize).iter().find(|term| term.0 == col);
            term.expect("a pivot is an entry").1
        };
        let mut values: Vec<_> = pivots.iter().map(value).collect();
        let product = values.iter().fold(field.one(), |product, &value| field.mul(product, value));
        field.batch_inv(&mut values);
        let placed = |&(col, value): &Term<F>| (places[col as usize], value);
        let solved = pivots.iter().zip(values).map(|(&[row, col], inverse)| {
            let others = matrix.row(row as usize).iter().filter(move |term| term.0 != col);
            let scale = field.neg(inverse);
            others.map(placed).map(move |(place, value)| (place, field.mul(value, scale)))
        });
        let rest = rows[..leftover].iter().map(|&row| matrix.row(row as usize).iter().map(placed));
        Self {
            solved: Rows::collect(field, matrix.cols, solved),
            rest: Rows::collect(field, matrix.cols, rest),
            factor: if is_odd(&rows) == is_odd(&columns) { product } else { field.neg(product) },
            columns,
        }
    }

    /// Frees the rows that only S needs.
    pub(crate) fn without_rest(self) -> Self {
        Self { rest: Rows::new(self.rest.field, self.rest.cols), ..self }
    }

    /// The number of pivots.
    pub(crate) fn rank(&self) -> usize {
        self.solved.len()
    }

    /// The number of columns of S.
    pub(crate) fn free(&self) -> usize {
        self.columns.len() - self.rank()
    }

    /// For each place, whether S depends on it.
    pub(super) fn needed(&self) -> Vec<bool> {
        let mut needed = vec![false; self.columns.len()];
        self.rest.iter().flatten().for_each(|term| needed[term.0 as usize] = true);
        for pivot in (0..self.rank()).rev() {
            if needed[self.free() + pivot] {
                self.solved.row(pivot).iter().for_each(|term| needed[term.0 as usize] = true);
            }
        }
        needed
    }

    /// S, unless it has more than `limit` entries, or those on the way to it are many more.
    pub(super) fn schur_complement(
        &self,
        limit: usize,
        monitor: &Monitor,
    ) -> Result<Option<Rows<F>>, Cancelled> {
        let (field, needed) = (self.rest.field, self.needed());
        let (start, room) =
            (Rows::identity(field, self.free()), limit.saturating_mul(tuning::DETOUR));
        let Some(values) = self.substitute(start, |place| needed[place], room, monitor)? else {
            return Ok(None);
        };
        let (mut sum, mut schur) =
            (Accumulator::new(field, self.free()), Rows::new(field, self.free()));
        for (done, row) in self.rest.iter().enumerate() {
            if done % 1024 == 0 {
                monitor.report("Schur complement", done, self.rest.len())?;
            }
            sum.add_product(row, &values);
            schur.push(sum.drain());
            if schur.term_count() > limit {
                return Ok(None);
            }
        }
        Ok(Some(schur))
    }

    /// The kernel vectors of M that extend those of S, unless they have more than `limit` entries.
    /// Both have a row for each vector.
    pub(crate) fn extend(
        &self,
        vectors: &Rows<F>,
        limit: usize,
        monitor: &Monitor,
    ) -> Result<Option<Rows<F>>, Cancelled> {
        let values = self.substitute(vectors.transpose(), |_| true, limit, monitor)?;
        Ok(values.map(|values| values.transpose().relabelled(&self.columns, self.columns.len())))
    }

    /// Given a row of values for each free column, appends one for each pivot, which is empty unless
    /// its place `is_needed`. Gives up past `limit` entries.
    fn substitute(
        &self,
        mut values: Rows<F>,
        is_needed: impl Fn(usize) -> bool,
        limit: usize,
        monitor: &Monitor,
    ) -> Result<Option<Rows<F>>, Cancelled> {
        let mut sum = Accumulator::new(values.field, values.cols);
        for (done, row) in self.solved.iter().enumerate() {
            if done % 1024 == 0 {
                monitor.report("substitution", done, self.rank())?;
            }
            if is_needed(values.len()) {
                sum.add_product(row, &values);
            }
            values.push(sum.drain());
            if values.term_count() > limit {
                return Ok(None);
            }
        }
        Ok(Some(values))
    }
}
