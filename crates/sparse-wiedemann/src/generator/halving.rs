//! PM-Basis in pieces, whose large products the processes share by rows.

use std::ops::{ControlFlow, Range};

use ff::{Cancelled, Field, Monitor};
use polymatrix::{PolyMatrix, PolyMatrixRing};
use truncpoly::PolyRing;

use crate::bytes::{Coding, Writer};
use crate::team::out_of_step;
use crate::{Options, tuning};

/// The way to an approximant basis of a given order.
pub(super) struct Halving<'a, F: Field> {
    ring: PolyMatrixRing<F>,
    options: &'a Options,
    /// The shift, plus the degrees of the pivots so far.
    pub(super) degrees: Vec<i64>,
    done: usize,
    total: usize,
}

impl<'a, F: Field> Halving<'a, F> {
    pub(super) fn new(
        polys: &PolyRing<F>,
        shift: Vec<i64>,
        total: usize,
        options: &'a Options,
    ) -> Self {
        let ring = PolyMatrixRing::from_poly_ring(polys.clone());
        Self { ring, options, degrees: shift, done: 0, total }
    }

    /// The basis for the next `order` coefficients, with which the residual `f` starts. It is in
    /// ordered weak Popov form.
    pub(super) fn basis(
        &mut self,
        f: &PolyMatrix<F>,
        order: usize,
    ) -> Result<PolyMatrix<F>, Cancelled> {
        let planned = self.options.course.as_ref().map_or(1, |course| course.plan.processes);
        if planned == 1 || order <= tuning::SHARED_ORDER {
            return self.basis_alone(f, order);
        }
        // With a first part of 2^k pieces, nearly all products fill their transforms.
        let half = tuning::SHARED_ORDER << (order.div_ceil(tuning::SHARED_ORDER) - 1).ilog2();
        let first = self.basis(&f.slice(0..half), half)?;
        let residual = self.mul_middle(&first, f, half..order)?;
        let second = self.basis(&residual, order - half)?;
        self.mul_middle(&second, &first, 0..usize::MAX)
    }

    fn basis_alone(&mut self, f: &PolyMatrix<F>, order: usize) -> Result<PolyMatrix<F>, Cancelled> {
        let (outer, done, total) = (self.options.monitor.clone(), self.done, self.total);
        let inner = Monitor::new(move |part| {
            match outer.report(part.stage, done + part.done as usize, total) {
                Ok(()) => ControlFlow::Continue(()),
                Err(Cancelled) => ControlFlow::Break(()),
            }
        });
        // The order and the shift fit, so only the monitor can fail.
        let basis =
            self.ring.clone().with_monitor(inner).pm_basis(f, &[order], Some(&self.degrees));
        let basis = basis.map_err(|_| Cancelled)?;
        for (j, degree) in self.degrees.iter_mut().enumerate() {
            *degree += basis.entry(j, j).len() as i64 - 1;
        }
        self.done += order;
        Ok(basis)
    }

    /// A range of the coefficients of a·b.
    pub(super) fn mul_middle(
        &self,
        a: &PolyMatrix<F>,
        b: &PolyMatrix<F>,
        range: Range<usize>,
    ) -> Result<PolyMatrix<F>, Cancelled> {
        let Some(course) = self.options.course.as_ref().filter(|course| course.processes > 1)
        else {
            return Ok(self.ring.mul_middle(a, b, range));
        };
        // Rows are dealt out in turn, as their degrees change along the matrix.
        let (count, all): (_, Vec<_>) = (course.processes, (0..a.cols()).collect());
        let rows = |rank: usize| (rank..a.rows()).step_by(count);
        let own = a.select(&rows(course.rank()).collect::<Vec<_>>(), &all);
        let own = self.ring.mul_middle(&own, b, range);
        let message = Writer::collect(|to| to.matrix(Coding::Words, &own));
        let parts = course.exchange(message, |from| from.entries(Coding::<F>::Words))?;
        if let Some(rank) =
            (0..count).find(|&rank| parts[rank].shape != [rows(rank).len(), b.cols()])
        {
            return Err(course.fail(out_of_step(rank)));
        }
        let entry = |row: usize, col| parts[row % count].entry(row / count, col);
        Ok(PolyMatrix::from_fn(a.rows(), b.cols(), entry).expect("the shape of a product"))
    }
}
