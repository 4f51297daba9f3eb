//! The approximant basis P, and what its degrees prove.

use ff::{Cancelled, Field, Monitor};
use polymatrix::{PolyMatrix, PolyMatrixRing};

use super::Blocks;
use super::series::Series;
use crate::BlackBox;

pub(crate) struct Basis<F: Field> {
    field: F,
    /// P.
    matrix: PolyMatrix<F>,
    /// The degrees of the columns of P: the δ_j, then m others.
    pub(super) degrees: Vec<usize>,
    /// G modulo x.
    pub(super) series: Series<F>,
}

impl<F: Field> Basis<F> {
    /// The basis for a matrix over F_p.
    pub(crate) fn new(
        matrix: &dyn BlackBox<F>,
        blocks: &Blocks<F>,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let (field, series) = (matrix.ring().field(), blocks.series(matrix, monitor)?);
        let ring = PolyMatrixRing::from_poly_ring(matrix.ring().poly_ring().clone())
            .with_monitor(monitor.clone());
        let stacked =
            series.constant_part().stack(&ring.identity(series.columns).expect("a small block"));
        // The order fits and there is no shift, so only the monitor can fail.
        let matrix =
            ring.popov_approximant_basis(&stacked, &[series.len], None).map_err(|_| Cancelled)?;
        let degrees = (0..matrix.rows()).map(|j| matrix.entry(j, j).len() - 1).collect();
        Ok(Self { field, matrix, degrees, series })
    }

    /// The block size b.
    pub(super) fn block(&self) -> usize {
        self.series.rows
    }

    /// b + m.
    pub(super) fn size(&self) -> usize {
        self.degrees.len()
    }

    /// δ, the largest of the δ_j.
    pub(super) fn degree(&self) -> usize {
        self.degrees[..self.block()].iter().copied().max().unwrap_or(0)
    }

    /// The least degree of the last m columns.
    pub(super) fn least_other_degree(&self) -> usize {
        self.degrees[self.block()..].iter().copied().min().unwrap_or(0)
    }

    /// Σ δ_j, if the basis proves that this is the rank of a block Hankel matrix of the terms.
    ///
    /// If that is n, the basis is *complete*: V generates all vectors, U tells them apart, and F has
    /// the determinant det(y·I − M).
    pub(crate) fn rank(&self) -> Option<usize> {
        (self.least_other_degree() >= self.degree())
            .then(|| self.degrees[..self.block()].iter().sum())
    }

    /// F modulo x.
    pub(crate) fn relations(&self) -> PolyMatrix<F> {
        self.matrix.block(..self.block(), ..self.block())
    }

    /// The top left entries of P, cut or padded to `len` coefficients.
    pub(super) fn part(&self, shape: [usize; 2], len: usize) -> Series<F> {
        Series::from_matrix(self.field, &self.matrix, shape, len)
    }
}
