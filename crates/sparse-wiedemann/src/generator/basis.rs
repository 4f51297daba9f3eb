//! The approximant basis P, and what its degrees prove.

use ff::{Cancelled, Field, MatrixRing};
use polymatrix::{Form, PolyMatrix, PolyMatrixRing};

use super::Blocks;
use super::halving::Halving;
use super::series::Series;
use crate::bytes::Coding;
use crate::{BlackBox, Options};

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
        options: &Options,
    ) -> Result<Self, Cancelled> {
        let (field, series) = (matrix.ring().field(), blocks.series(matrix, options)?);
        let ring = PolyMatrixRing::from_poly_ring(matrix.ring().poly_ring().clone())
            .with_monitor(options.monitor.clone());
        let (coding, size) = (Coding::Residues(field), series.rows + series.columns);
        let compute = || {
            let identity = ring.identity(series.columns).expect("a small block");
            let stacked = series.constant_part().stack(&identity);
            // The order and the shifts fit, so only the monitor or another process can fail.
            popov_basis(&ring, &stacked, [matrix.size(), series.len], options)
                .map_err(|_| Cancelled)
        };
        let matrix = options.kept(
            |to| to.bytes(b"popov").size(series.rows).size(size).elems(coding, series.as_flat()),
            compute,
            |basis, to| to.matrix(coding, basis),
            |from| from.matrix(coding).filter(|basis| has_diagonal(basis, size)),
        )?;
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

/// Whether a matrix is square of this size, with no zero on its diagonal.
fn has_diagonal<F: Field>(matrix: &PolyMatrix<F>, size: usize) -> bool {
    (matrix.rows(), matrix.cols()) == (size, size)
        && (0..size).all(|j| !matrix.entry(j, j).is_empty())
}

/// The Popov approximant basis of G above the identity.
///
/// That takes two runs of PM-Basis, of which the first only finds the degrees. So the degrees of a
/// complete generator are tried first: n spread evenly over the first b columns, and the rest of
/// m·L over the others.
fn popov_basis<F: Field>(
    ring: &PolyMatrixRing<F>,
    stacked: &PolyMatrix<F>,
    [size, len]: [usize; 2],
    options: &Options,
) -> Result<PolyMatrix<F>, polymatrix::Error> {
    let (rows, forms) = (stacked.rows(), stacked.cols());
    let even =
        |total: usize, count: usize| (0..count).map(move |j| (total + count - 1 - j) / count);
    let degrees: Vec<_> = even(size, rows - forms).chain(even(forms * len - size, forms)).collect();
    let shift: Vec<_> = degrees.iter().map(|&degree| -(degree as i64)).collect();
    let basis = Halving::new(ring.poly_ring(), shift.clone(), len, options).basis(stacked, len)?;
    if (0..rows).all(|j| basis.entry(j, j).len() == degrees[j] + 1) {
        let inverse = MatrixRing::new(ring.field()).inv(&basis.leading_matrix(Some(&shift))?);
        let inverse = inverse.expect("a weak Popov matrix has an invertible leading matrix");
        let basis = ring.mul(&PolyMatrix::from_coeffs(rows, rows, &[inverse])?, &basis);
        if ring.is_form(&basis, Form::Popov(None))? {
            return Ok(basis);
        }
    }
    ring.popov_approximant_basis(stacked, &[len], None)
}
