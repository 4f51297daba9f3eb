//! Rank, kernel and linear systems for every shape; `docs/sparse.md` has the methods and proofs.

mod compression;
mod driver;
mod reduced;
mod sampling;

use ff::Field;
use truncpoly::TruncRing;

use crate::black_box::check_size;
use crate::operator::{Opaque, Operator};
use crate::packed::Packed;
use crate::rows::{Accumulator, Rows};
use crate::run::Run;
use crate::{
    BlackBox, Error, LinearMap, Options, SparseMatrix, course, memory, solve_with, tuning,
};
pub(crate) use compression::determinant as dense_determinant;
use driver::Found;
pub(crate) use driver::{Goal, finish};

/// The side on which a kernel vector multiplies its matrix.
///
/// ```
/// use sparse_wiedemann::{Fp32, KernelForm, Options, Side, SparseMatrix, TruncRing, kernel_with};
///
/// let ring = TruncRing::new(Fp32::new(7)?, 1)?;
/// let column = SparseMatrix::with_shape(&ring, 2, 1, [(0, 0, ring.one()), (1, 0, ring.one())])?;
/// let kernel = |side| kernel_with(&column, side, KernelForm::Echelon, &Options::default());
/// assert_eq!(kernel(Side::Left)?.to_string(), "[[1, -1]]");
/// assert_eq!(kernel(Side::Right)?.rows(), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Side {
    /// M·v = 0.
    #[default]
    Right,
    /// v·M = 0.
    Left,
}

/// Which vectors of a kernel are wanted.
///
/// ```
/// use sparse_wiedemann::{Fp32, KernelForm, Options, Side, SparseMatrix, TruncRing, kernel_with};
///
/// let ring = TruncRing::new(Fp32::new(7)?, 1)?;
/// let row = SparseMatrix::with_shape(&ring, 1, 5, [(0, 2, ring.one())])?;
/// let count = |form| kernel_with(&row, Side::Right, form, &Options::default()).map(|k| k.rows());
/// assert_eq!((count(KernelForm::Basis)?, count(KernelForm::Count(2))?), (4, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KernelForm {
    /// Any basis.
    #[default]
    Basis,
    /// The basis in reduced row echelon form, which is unique.
    Echelon,
    /// This many independent vectors, or a basis if it has fewer.
    Count(usize),
}

/// The rank of a matrix of precision 1.
///
/// The result is never too large, and too small with a chance of at most 2^−64. Sparse elimination
/// comes first. What it leaves, of rank r, takes dense elimination in O(r³) or about 4r products,
/// whichever is cheaper.
///
/// ```
/// use sparse_wiedemann::{Fp32, SparseMatrix, TruncRing, rank};
///
/// // The rows are (1, 2, 0) and (3, 1, 0), and the second is 3 times the first modulo 5.
/// let ring = TruncRing::new(Fp32::new(5)?, 1)?;
/// let entries = [(0, 0, 1), (0, 1, 2), (1, 0, 3), (1, 1, 1)].map(|(i, j, c)| (i, j, ring.elem([c])));
/// assert_eq!(rank(&SparseMatrix::with_shape(&ring, 2, 3, entries)?)?, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::Precision`] if d > 1. For a black box also [`Error::TooLarge`] or [`Error::NotLinear`].
pub fn rank<F: Field>(matrix: &dyn LinearMap<F>) -> Result<usize, Error> {
    rank_with(matrix, &Options::default())
}

/// [`rank`], with chosen options.
///
/// ```
/// use sparse_wiedemann::{Fp32, Options, SparseMatrix, TruncRing, rank_with};
///
/// let ring = TruncRing::new(Fp32::new(2)?, 1)?;
/// let ones = SparseMatrix::from_integers(&ring, 4, (0..16).map(|k| (k / 4, k % 4, [1])))?;
/// assert_eq!(rank_with(&ones, &Options::default().with_shortcuts(false))?, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`rank`], [`Error::MemoryLimit`] or [`Error::Cancelled`].
#[inline(never)]
pub fn rank_with<F: Field>(matrix: &dyn LinearMap<F>, options: &Options) -> Result<usize, Error> {
    let is_transposed = matrix.rows() < matrix.cols();
    let problem = Opaque { map: matrix, is_transposed, last_column: None };
    conduct("rank", &problem, options, |run| Ok(find(&problem, Goal::Rank, run)?.rank))
}

/// The rising numbers of some columns that are a basis of the span of all, at precision 1.
///
/// They are independent for certain, and too few with a chance of at most 2^−64. They need not be
/// the first such columns. Costs at most a [`kernel`].
///
/// ```
/// use sparse_wiedemann::{Fp32, SparseMatrix, TruncRing, independent_columns};
///
/// let ring = TruncRing::new(Fp32::new(5)?, 1)?;
/// let matrix = SparseMatrix::with_shape(&ring, 2, 4, [(0, 3, ring.one()), (1, 1, ring.one())])?;
/// assert_eq!(independent_columns(&matrix)?, [1, 3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`rank`].
pub fn independent_columns<F: Field>(matrix: &dyn LinearMap<F>) -> Result<Vec<usize>, Error> {
    independent_columns_with(matrix, &Options::default())
}

/// [`independent_columns`], with chosen options.
///
/// ```
/// use sparse_wiedemann::{Fp32, Options, SparseMatrix, TruncRing, independent_columns_with};
///
/// let ring = TruncRing::new(Fp32::new(5)?, 1)?;
/// let matrix = SparseMatrix::with_shape(&ring, 2, 4, [(0, 3, ring.one())])?;
/// assert_eq!(independent_columns_with(&matrix, &Options::default().with_seed(1))?, [3]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`rank_with`].
#[inline(never)]
pub fn independent_columns_with<F: Field>(
    matrix: &dyn LinearMap<F>,
    options: &Options,
) -> Result<Vec<usize>, Error> {
    let problem = Opaque { map: matrix, is_transposed: false, last_column: None };
    let mut columns =
        conduct("column basis", &problem, options, |run| find(&problem, Goal::Columns, run))?
            .columns;
    columns.sort_unstable();
    Ok(columns.into_iter().map(|col| col as usize).collect())
}

/// A basis of the v with M·v = 0, as the rows of a matrix, at precision 1.
///
/// The vectors are checked by a product, and are all there are. The basis depends on the random
/// choices; [`KernelForm::Echelon`] gives one that does not. Costs a [`rank`], and about a product
/// for each vector.
///
/// ```
/// use sparse_wiedemann::{Fp32, SparseMatrix, TruncRing, kernel};
///
/// let ring = TruncRing::new(Fp32::new(5)?, 1)?;
/// let row = SparseMatrix::with_shape(&ring, 1, 3, [(0, 0, ring.one()), (0, 2, ring.one())])?;
/// let basis = kernel(&row)?;
/// assert_eq!((basis.rows(), basis.cols()), (2, 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`rank`].
pub fn kernel<F: Field>(matrix: &dyn LinearMap<F>) -> Result<SparseMatrix<F>, Error> {
    kernel_with(matrix, Side::Right, KernelForm::Basis, &Options::default())
}

/// [`kernel`], on either side, in a chosen form and with chosen options.
///
/// ```
/// use sparse_wiedemann::{Fp32, KernelForm, Options, Side, SparseMatrix, TruncRing, kernel_with};
///
/// let ring = TruncRing::new(Fp32::new(5)?, 1)?;
/// let row = SparseMatrix::with_shape(&ring, 1, 3, [(0, 0, ring.one()), (0, 2, ring.one())])?;
/// let basis = kernel_with(&row, Side::Right, KernelForm::Echelon, &Options::default())?;
/// assert_eq!(basis.to_string(), "[[1, 0, -1],\n [0, 1,  0]]");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`rank_with`].
#[inline(never)]
pub fn kernel_with<F: Field>(
    matrix: &dyn LinearMap<F>,
    side: Side,
    form: KernelForm,
    options: &Options,
) -> Result<SparseMatrix<F>, Error> {
    let problem = Opaque { map: matrix, is_transposed: side == Side::Left, last_column: None };
    let (count, form_name) = match form {
        KernelForm::Basis => (usize::MAX, String::new()),
        KernelForm::Echelon => (usize::MAX, ", echelon".into()),
        KernelForm::Count(count) => (count, format!(", count {count}")),
    };
    let task = format!("{}kernel{form_name}", if side == Side::Left { "left " } else { "" });
    conduct(&task, &problem, options, |run| {
        let mut vectors = find(&problem, Goal::Vectors(count), run)?.vectors;
        if form == KernelForm::Echelon {
            vectors = reduced::echelon_form(&vectors, run)?;
        }
        run.options.check_memory(memory::vectors::<F>(vectors.term_count()))?;
        check_kernel(&problem, &vectors, run)?;
        Ok(SparseMatrix::from_rows(matrix.ring(), &vectors))
    })
}

/// A z with M·z = b: for any matrix at precision 1, and for an invertible one at a higher precision.
///
/// A vector lists its entries, each as d coefficients with the constant first. The solution is checked
/// by a product, and if there are several it depends on the random choices. [`Error::NoSolution`]
/// is wrong with a chance of at most 2^−64. Costs about a [`rank`].
///
/// ```
/// use sparse_wiedemann::{Error, Field, Fp32, SparseMatrix, TruncRing, solve_system};
///
/// // z = b_0 and 2·z = b_1.
/// let (field, ring) = (Fp32::new(7)?, TruncRing::new(Fp32::new(7)?, 1)?);
/// let matrix = SparseMatrix::with_shape(&ring, 2, 1, [(0, 0, ring.one()), (1, 0, ring.elem([2]))])?;
/// assert_eq!(solve_system(&matrix, &field.elems([3, 6]))?, field.elems([3]));
/// assert_eq!(solve_system(&matrix, &field.elems([3, 5])), Err(Error::NoSolution));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NoSolution`] or [`Error::VectorLength`]. For d > 1, [`Error::NotSquare`] or
/// [`Error::NotInvertible`], even if some z exists. For a black box also [`Error::TooLarge`] or
/// [`Error::NotLinear`].
pub fn solve_system<F: Field>(
    matrix: &dyn LinearMap<F>,
    b: &[F::Elem],
) -> Result<Vec<F::Elem>, Error> {
    solve_system_with(matrix, b, &Options::default())
}

/// [`solve_system`], with chosen options.
///
/// ```
/// use sparse_wiedemann::{Field, Fp32, Options, SparseMatrix, TruncRing, solve_system_with};
///
/// // (1 − x)·z = 1 modulo x^3
/// let ring = TruncRing::new(Fp32::new(7)?, 3)?;
/// let matrix = SparseMatrix::from_integers(&ring, 1, [(0, 0, [1, -1])])?;
/// let z = solve_system_with(&matrix, &ring.field().elems([1, 0, 0]), &Options::default())?;
/// assert_eq!(z, ring.field().elems([1, 1, 1]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`solve_system`], [`Error::MemoryLimit`] or [`Error::Cancelled`].
#[inline(never)]
pub fn solve_system_with<F: Field>(
    matrix: &dyn LinearMap<F>,
    b: &[F::Elem],
    options: &Options,
) -> Result<Vec<F::Elem>, Error> {
    let (field, precision) = (matrix.ring().field(), matrix.ring().precision());
    let (rows, cols) = (matrix.rows(), matrix.cols());
    check_size(rows.max(cols), precision)?;
    if b.len() != rows * precision {
        return Err(Error::VectorLength { len: b.len(), size: rows, precision });
    }
    if precision > 1 {
        return match rows == cols {
            true => solve_with(&Square(matrix), b, options),
            false => Err(Error::NotSquare { rows, cols }),
        };
    }
    // A kernel vector (v, c) of (M | b) with c ≠ 0 gives z = −v/c.
    let problem = Opaque { map: matrix, is_transposed: false, last_column: Some(b) };
    let vectors = conduct("solve", &problem, options, |run| {
        let vectors = find(&problem, Goal::Solution, run)?.vectors;
        check_kernel(&problem, &vectors, run).map(|()| vectors)
    })?;
    let mut z = vec![field.zero(); cols + 1];
    vectors.iter().flatten().for_each(|&(col, value)| z[col as usize] = value);
    let inverse = z.pop().and_then(|last| field.inv(last)).ok_or(Error::NoSolution)?;
    field.scale(&mut z, field.neg(inverse));
    Ok(z)
}

/// Checks the problem, and runs the whole call for it.
fn conduct<F: Field, T>(
    task: &str,
    problem: &Opaque<'_, F>,
    options: &Options,
    work: impl FnOnce(&mut Run<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let (map, precision) = (problem.map, problem.map.ring().precision());
    if precision > 1 {
        return Err(Error::Precision { precision });
    }
    check_size(map.rows().max(map.cols()), precision)?;
    let right = problem.last_column.unwrap_or(&[]);
    options.conduct(|| course::of_map(task, map, right), |options| work(&mut Run::new(options)))
}

/// Solves the problem, from the entries if there are any.
fn find<F: Field>(
    problem: &Opaque<'_, F>,
    goal: Goal,
    run: &mut Run<'_>,
) -> Result<Found<F>, Error> {
    let map = problem.map;
    match map.stored() {
        Some(stored) => {
            run.options.check_memory(memory::elimination_round::<F>(
                [map.rows(), map.cols()],
                stored.entry_count(),
            ))?;
            driver::from_entries(entries(problem, stored), goal, run)
        }
        None => finish(problem, goal, run),
    }
}

fn entries<F: Field>(problem: &Opaque<'_, F>, stored: &SparseMatrix<F>) -> Rows<F> {
    let (rows, field) = (Rows::of(stored), problem.field());
    let rows = if problem.is_transposed { rows.transpose() } else { rows };
    let Some(last) = problem.last_column else { return rows };
    let longer = rows.iter().zip(last).map(|(row, &entry)| {
        row.iter().copied().chain((!field.is_zero(entry)).then_some((rows.cols as u32, entry)))
    });
    Rows::collect(field, rows.cols + 1, longer)
}

/// Multiplies every vector by the matrix that the caller gave.
fn check_kernel<F: Field>(
    problem: &Opaque<'_, F>,
    vectors: &Rows<F>,
    run: &Run<'_>,
) -> Result<(), Error> {
    let (field, [rows, cols]) = (problem.field(), problem.shape());
    let columns = problem.map.stored().map(|stored| entries(problem, stored).transpose());
    let mut sum = Accumulator::new(field, rows);
    for first in (0..vectors.len()).step_by(tuning::VALIDATION_WIDTH) {
        run.monitor.report("checking", first, vectors.len())?;
        let last = vectors.len().min(first + tuning::VALIDATION_WIDTH);
        let mut some = (first..last).map(|index| vectors.row(index));
        let is_zero = match &columns {
            Some(columns) => some.all(|vector| {
                sum.add_product(vector, columns);
                sum.drain().count() == 0
            }),
            None => {
                let block = Rows::collect(field, cols, some.map(|vector| vector.iter().copied()));
                problem.times(&Packed::from_rows(&block.transpose())).is_zero()
            }
        };
        if !is_zero {
            return Err(Error::NotLinear);
        }
    }
    Ok(())
}

/// A map with as many rows as columns.
struct Square<'a, F: Field>(&'a dyn LinearMap<F>);

impl<F: Field> BlackBox<F> for Square<'_, F> {
    fn ring(&self) -> &TruncRing<F> {
        self.0.ring()
    }

    fn size(&self) -> usize {
        self.0.rows()
    }

    fn apply(&self, out: &mut [F::Elem], vector: &[F::Elem]) {
        self.0.multiply(out, vector, 1);
    }

    fn apply_block(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize) {
        self.0.multiply(out, block, width);
    }

    fn as_sparse(&self) -> Option<&SparseMatrix<F>> {
        self.0.stored()
    }
}
