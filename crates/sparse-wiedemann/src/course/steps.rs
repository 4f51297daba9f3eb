//! Long steps other than the loops of block Wiedemann. Every process does them in full.

use std::time::Instant;

use ff::{Cancelled, Field};

use super::of_square;
use crate::bytes::{Coding, Reader, Writer};
use crate::checkpoint::Kind;
use crate::{BlackBox, Options};

impl Options {
    /// A generator: from the checkpoint if it has the one for this `start`, and otherwise computed
    /// and kept. `compute` must name no step, or a resumed call would number the later ones anew.
    pub(crate) fn kept<T>(
        &self,
        start: impl FnOnce(&mut Writer) -> &mut Writer,
        compute: impl FnOnce() -> Result<T, Cancelled>,
        write: impl for<'a> FnOnce(&T, &'a mut Writer) -> &'a mut Writer,
        read: impl FnOnce(&mut Reader<'_>) -> Option<T>,
    ) -> Result<T, Cancelled> {
        let (Some(course), Some(journal)) = (&self.course, self.journal()) else {
            return compute();
        };
        let name = course.name(Kind::Generator, start);
        if let Some(found) = journal.recall(name, read) {
            return Ok(found);
        }
        let found = compute()?;
        journal.record(name, || Writer::collect(|to| write(&found, to)));
        journal.write_if_due();
        Ok(found)
    }

    /// Takes a list of elements through the rows of a matrix. Given the next row, `turn` deals with
    /// some rows, and returns how many it did and the products that this took. If it fails, it must
    /// leave the list as it was.
    pub(crate) fn accumulate<F: Field>(
        &self,
        matrix: &dyn BlackBox<F>,
        method: &str,
        mut value: Vec<F::Elem>,
        mut turn: impl FnMut(usize, &mut Vec<F::Elem>) -> Result<[usize; 2], Cancelled>,
    ) -> Result<Vec<F::Elem>, Cancelled> {
        let (coding, mut row, mut products) = (Coding::Residues(matrix.ring().field()), 0, 0);
        let mut place = None;
        if let (Some(course), Some(journal)) = (&self.course, self.journal()) {
            let input =
                of_square(method, matrix, &value).map_err(|error| course.fail(error))?.input;
            let name =
                course.name(Kind::Accumulation, |to| to.bytes(method.as_bytes()).digest(input));
            let read = |from: &mut Reader<'_>| {
                Some((from.size()?, from.size()?, from.elems(coding)?.to_vec()))
            };
            (row, products, value) = journal.recall(name, read).unwrap_or((0, 0, value));
            journal.count_resumed(products as u64, 0);
            place = Some((journal, name, journal.last_write()));
        }
        while row < matrix.size() {
            let outcome = turn(row, &mut value);
            let [rows, made] = outcome.unwrap_or_default();
            (row, products) = (row + rows, products + made);
            if let Some((journal, name, since)) = &mut place
                && (outcome.is_err() || row >= matrix.size() || since.elapsed() >= journal.interval)
            {
                let body =
                    || Writer::collect(|to| to.size(row).size(products).elems(coding, &value));
                journal.record(*name, body);
                journal.write_if_due();
                *since = Instant::now();
            }
            outcome?;
        }
        self.count_products(products);
        Ok(value)
    }
}
