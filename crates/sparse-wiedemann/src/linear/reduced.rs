//! The reduced row echelon form of independent sparse rows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ff::Field;

use crate::echelon::Echelon;
use crate::packed::Packed;
use crate::rows::{Accumulator, Rows, Term};
use crate::run::Run;
use crate::{Error, cost, memory};

/// The form, by sparse elimination unless that comes to cost more than dense elimination would.
pub(super) fn echelon_form<F: Field>(vectors: &Rows<F>, run: &Run<'_>) -> Result<Rows<F>, Error> {
    let (field, shape) = (vectors.field, [vectors.len(), vectors.cols]);
    let budget =
        match run.options.check_memory(memory::vectors::<F>(shape[0].saturating_mul(shape[1]))) {
            Ok(()) => cost::sparse_budget(field, shape),
            Err(_) => usize::MAX,
        };
    match Elimination::new(vectors, budget).finish(vectors, run)? {
        Some(form) => Ok(form),
        None => Ok(Echelon::new(Packed::from_rows(vectors), 0, run.monitor)?.rows(vectors.cols)),
    }
}

struct Elimination<F: Field> {
    field: F,
    /// For each column, the row whose leading 1 is there, if there is one yet.
    rows: Vec<Vec<Term<F>>>,
    sum: Accumulator<F>,
    /// How many more terms may be added, and how many the rows hold.
    budget: usize,
    held: usize,
}

impl<F: Field> Elimination<F> {
    fn new(vectors: &Rows<F>, budget: usize) -> Self {
        let (field, cols) = (vectors.field, vectors.cols);
        Self {
            field,
            rows: vec![Vec::new(); cols],
            sum: Accumulator::new(field, cols),
            budget,
            held: 0,
        }
    }

    /// Inserts the vectors, and then reduces each row by the later ones, from the last up.
    fn finish(mut self, vectors: &Rows<F>, run: &Run<'_>) -> Result<Option<Rows<F>>, Error> {
        let mut leads = Vec::new();
        for done in 0..2 * vectors.len() {
            run.monitor.report("echelon form", done, 2 * vectors.len())?;
            run.options.check_memory(memory::vectors::<F>(self.held))?;
            if self.budget == 0 {
                return Ok(None);
            } else if done < vectors.len() {
                leads.push(Reverse(self.insert(vectors.row(done))));
                continue;
            } else if done == vectors.len() {
                leads.sort_unstable();
            }
            let row = std::mem::take(&mut self.rows[leads[done - vectors.len()].0]);
            self.held -= row.len();
            self.insert(&row);
        }
        let rows = self.rows.into_iter().filter(|row| !row.is_empty());
        Ok(Some(Rows::collect(self.field, vectors.cols, rows)))
    }

    /// Reduces a vector by all rows, makes it a row, and returns its leading column.
    fn insert(&mut self, vector: &[Term<F>]) -> usize {
        let Self { field, rows, sum, budget, held } = self;
        let reducible =
            |term: &Term<F>| (!rows[term.0 as usize].is_empty()).then_some(Reverse(term.0));
        let mut pending: BinaryHeap<_> = vector.iter().filter_map(reducible).collect();
        sum.add(field.one(), vector);
        while let Some(Reverse(col)) = pending.pop() {
            let (value, row) = (sum.get(col), &rows[col as usize]);
            if !field.is_zero(value) {
                pending.extend(
                    row.iter().filter(|term| field.is_zero(sum.get(term.0))).filter_map(reducible),
                );
                sum.add(field.neg(value), row);
                *budget = budget.saturating_sub(row.len());
            }
        }
        let mut row: Vec<_> = sum.drain().collect();
        let (lead, value) =
            *row.iter().min_by_key(|term| term.0).expect("the vectors are independent");
        let inverse = field.inv(value).expect("a term is not zero");
        row.iter_mut().for_each(|term| term.1 = field.mul(term.1, inverse));
        *held += row.len();
        rows[lead as usize] = row;
        lead as usize
    }
}
