//! Pivots that form a triangle, found from the pattern alone and in linear time.
//!
//! A *line* is a row or a column, and its *weight* counts the open lines that cross it at an entry.
//! A line of weight 1 gives a pivot, which closes both its lines. When there is none, a crossing line
//! of a lightest one is closed without a pivot, and so goes to the Schur complement.

use std::collections::VecDeque;

use ff::parallel::join;
use ff::{Cancelled, Field, Monitor};

use crate::rows::Rows;
use crate::tuning;

/// A row and a column.
pub(super) type Pivot = [u32; 2];

const ROWS: usize = 0;
const COLUMNS: usize = 1;

/// The pivots of both methods come in an order in which no row has an entry in the column of a later
/// pivot.
pub(super) struct Search<'a, F: Field> {
    rows: &'a Rows<F>,
    columns: Rows<F>,
    keep_last: bool,
}

impl<'a, F: Field> Search<'a, F> {
    pub(super) fn new(rows: &'a Rows<F>, keep_last: bool) -> Self {
        Self { rows, columns: rows.transpose(), keep_last }
    }

    /// The pivots that cause no fill: those alone in their row or column, once others are gone.
    pub(super) fn singletons(&self, monitor: &Monitor) -> Result<Vec<Pivot>, Cancelled> {
        let mut closed = self.closed();
        let mut pivots = self.peel(ROWS, &mut closed, 1, monitor)?;
        pivots.extend(self.peel(COLUMNS, &mut closed, 1, monitor)?);
        Ok(pivots)
    }

    /// The larger of the triangles that the rows and the columns give.
    pub(super) fn structural(&self, monitor: &Monitor) -> Result<Vec<Pivot>, Cancelled> {
        let peel = |side| self.peel(side, &mut self.closed(), u32::MAX, monitor);
        let large = self.rows.term_count() >= tuning::PARALLEL_WORK;
        let (first, second) = join(large, || peel(ROWS), || peel(COLUMNS));
        Ok(std::cmp::max_by_key(second?, first?, Vec::len))
    }

    /// For rows and for columns, whether each is closed at the start.
    fn closed(&self) -> [Vec<bool>; 2] {
        let last = |col: usize| self.keep_last && col + 1 == self.rows.cols;
        [vec![false; self.rows.len()], (0..self.rows.cols).map(last).collect()]
    }

    /// Takes lines of one side, lightest first, as long as there is one of at most `max_weight`.
    fn peel(
        &self,
        side: usize,
        closed: &mut [Vec<bool>; 2],
        max_weight: u32,
        monitor: &Monitor,
    ) -> Result<Vec<Pivot>, Cancelled> {
        let [lines, crossing] =
            if side == ROWS { [self.rows, &self.columns] } else { [&self.columns, self.rows] };
        let [is_used, is_closed] = closed.get_disjoint_mut([side, 1 - side]).expect("two sides");
        let weight = |(line, &is_used): (&[(u32, _)], &bool)| match is_used {
            true => 0,
            false => line.iter().filter(|term| !is_closed[term.0 as usize]).count() as u32,
        };
        let mut queue = Queue::new(lines.iter().zip(&*is_used).map(weight).collect(), max_weight);
        let (mut pivots, mut done) = (Vec::new(), 0);
        while let Some((line, weight)) = queue.lightest() {
            if done % 4096 == 0 {
                monitor.report("pivot search", done, crossing.len())?;
            }
            done += 1;
            let open = lines
                .row(line)
                .iter()
                .map(|term| term.0 as usize)
                .filter(|&other| !is_closed[other]);
            let other =
                open.max_by_key(|&other| crossing.row(other).len()).expect("a line has its weight");
            is_closed[other] = true;
            crossing.row(other).iter().for_each(|term| queue.lighten(term.0));
            if weight == 1 {
                is_used[line] = true;
                pivots.push([line as u32, other as u32]);
            }
        }
        if side == COLUMNS {
            pivots.reverse();
            pivots.iter_mut().for_each(|pivot| pivot.reverse());
        }
        Ok(pivots)
    }
}

/// Lines by weight. A line is queued again whenever it gets lighter, and stale places are skipped.
struct Queue {
    weights: Vec<u32>,
    /// The lines of each weight up to the largest that is asked for.
    buckets: Vec<VecDeque<u32>>,
    /// No line of positive weight is lighter.
    least: usize,
}

impl Queue {
    fn new(weights: Vec<u32>, max_weight: u32) -> Self {
        let top = weights.iter().max().map_or(0, |&top| top.min(max_weight));
        let mut buckets = vec![VecDeque::new(); top as usize + 1];
        for (line, &weight) in weights.iter().enumerate().filter(|line| (1..=top).contains(line.1))
        {
            buckets[weight as usize].push_back(line as u32);
        }
        Self { weights, buckets, least: 1 }
    }

    /// A lightest line of positive weight, with that weight. It stays queued until it gets lighter.
    fn lightest(&mut self) -> Option<(usize, usize)> {
        loop {
            let bucket = self.buckets.get_mut(self.least)?;
            match bucket.front().map(|&line| line as usize) {
                Some(line) if self.weights[line] as usize == self.least => {
                    return Some((line, self.least));
                }
                Some(_) => drop(bucket.pop_front()),
                None => self.least += 1,
            }
        }
    }

    #[inline]
    fn lighten(&mut self, line: u32) {
        let weight = &mut self.weights[line as usize];
        *weight = weight.saturating_sub(1);
        let weight = *weight as usize;
        if (1..self.buckets.len()).contains(&weight) {
            self.buckets[weight].push_back(line);
            self.least = self.least.min(weight);
        }
    }
}
