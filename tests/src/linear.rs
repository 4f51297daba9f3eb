//! Matrices of any shape over F_p that are hard for Wiedemann's method, and naive answers about them.

use sparse_wiedemann::{
    Error, Field, KernelForm, LinearMap, Options, Sampler, Side, SparseMatrix, TruncRing,
    independent_columns_with, kernel_with, rank_with, solve_system_with,
};

use crate::matrices::product;

/// A matrix that offers nothing but products.
#[derive(Debug)]
pub struct Opaque<'a, F: Field>(pub &'a SparseMatrix<F>);

impl<F: Field> LinearMap<F> for Opaque<'_, F> {
    fn ring(&self) -> &TruncRing<F> {
        self.0.ring()
    }

    fn rows(&self) -> usize {
        self.0.rows()
    }

    fn cols(&self) -> usize {
        self.0.cols()
    }

    fn multiply(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize) {
        self.0.multiply(out, block, width);
    }

    fn multiply_transposed(&self, out: &mut [F::Elem], block: &[F::Elem], width: usize) {
        self.0.multiply_transposed(out, block, width);
    }
}

/// The kinds of matrix that [`structured`] makes.
pub const KINDS: [&str; 7] =
    ["nilpotent", "self-orthogonal", "high corank", "blocks", "graph", "dense", "random"];

/// A matrix of one of the [`KINDS`].
pub fn structured<F: Field>(
    field: F,
    kind: &str,
    [rows, cols]: [usize; 2],
    sampler: &mut Sampler,
) -> SparseMatrix<F> {
    let scatter = |[rows, cols]: [usize; 2], per_row: usize, sampler: &mut Sampler| -> Vec<_> {
        let entry = |k| (k / per_row, sampler.index(cols), field.random_nonzero(sampler));
        (0..rows * per_row * cols.min(1)).map(entry).collect()
    };
    let per_row = 1 + sampler.index(8);
    let mut entries = match kind {
        "nilpotent" => {
            // Jordan blocks of one size, alone or with more entries below them.
            let (step, extra) = (2 + sampler.index(4), sampler.index(2) * per_row);
            let links = (1..rows).filter(|i| i % step > 0).map(|i| (i, i - 1, field.one()));
            let below = scatter([rows, cols], extra, sampler);
            links.chain(below.into_iter().filter(|entry| entry.1 < entry.0)).collect()
        }
        "self-orthogonal" => {
            // With p copies each way, both MᵀM and MMᵀ are zero.
            let copies = field.characteristic().min(3) as usize;
            let part = scatter([rows / copies, cols / copies], per_row, sampler);
            let copy = |k: usize| {
                part.iter()
                    .map(move |&(i, j, c)| (i * copies + k / copies, j * copies + k % copies, c))
            };
            (0..copies * copies).flat_map(copy).collect()
        }
        "high corank" => {
            let inner = sampler.index(rows.min(cols) / 2 + 1);
            let (left, right) =
                (scatter([rows, inner], 2, sampler), scatter([inner, cols], per_row, sampler));
            let row = |&(i, k, a)| {
                right
                    .iter()
                    .skip(k * per_row)
                    .take(per_row)
                    .map(move |&(_, j, b)| (i, j, field.mul(a, b)))
            };
            left.iter().flat_map(row).collect()
        }
        "blocks" => {
            let [height, width] = [(); 2].map(|()| 1 + sampler.index(12));
            let entries = scatter([rows, width], per_row, sampler).into_iter();
            entries.map(|(i, j, c)| (i, i / height * width + j, c)).collect()
        }
        "graph" => {
            let ends =
                scatter([rows, cols], 2, sampler).into_iter().zip([1, -1].into_iter().cycle());
            ends.map(|((i, j, _), sign)| (i, j, field.elem(sign))).collect()
        }
        "dense" => (0..rows * cols).map(|k| (k / cols, k % cols, field.random(sampler))).collect(),
        _ => scatter([rows, cols], per_row, sampler),
    };
    entries.retain(|entry| entry.1 < cols);
    let entries = entries.into_iter().map(|(i, j, c)| (i, j, [c]));
    let ring = TruncRing::new(field, 1).expect("a precision");
    SparseMatrix::with_shape(&ring, rows, cols, entries).expect("entries in range")
}

/// A matrix as lists.
pub type Dense<F> = Vec<Vec<<F as Field>::Elem>>;

/// The rows of a matrix of precision 1.
pub fn dense<F: Field>(matrix: &SparseMatrix<F>) -> Dense<F> {
    let mut rows = vec![vec![matrix.ring().field().zero(); matrix.cols()]; matrix.rows()];
    matrix.entries().for_each(|(i, j, entry)| rows[i][j] = entry[0]);
    rows
}

/// The nonzero rows of the reduced row echelon form, by Gauss–Jordan elimination.
pub fn echelon<F: Field>(field: F, mut rows: Dense<F>) -> Dense<F> {
    let mut rank = 0;
    for col in 0..rows.first().map_or(0, Vec::len) {
        let Some(found) = (rank..rows.len()).find(|&i| !field.is_zero(rows[i][col])) else {
            continue;
        };
        rows.swap(rank, found);
        let inverse = field.inv(rows[rank][col]).expect("a pivot is not zero");
        let pivot: Vec<_> = rows[rank].iter().map(|&c| field.mul(c, inverse)).collect();
        for row in rows.iter_mut().filter(|row| !field.is_zero(row[col])) {
            let factor = row[col];
            row.iter_mut().zip(&pivot).for_each(|(c, &p)| *c = field.sub(*c, field.mul(factor, p)));
        }
        rows[rank] = pivot;
        rank += 1;
    }
    rows.truncate(rank);
    rows
}

/// Compares ranks, kernels and systems with naive answers, for a random seed: from the entries with
/// and without shortcuts, and from products alone.
///
/// # Errors
/// The name of a function that is wrong.
pub fn compare<F: Field>(
    matrix: &SparseMatrix<F>,
    sampler: &mut Sampler,
) -> Result<(), &'static str> {
    let (field, rows) = (matrix.ring().field(), dense(matrix));
    let (rank, opaque) = (echelon(field, rows.clone()).len(), Opaque(matrix));
    let check = |holds: bool, name| if holds { Ok(()) } else { Err(name) };
    let forms: [(&dyn LinearMap<F>, _); 3] =
        [(matrix, true), (matrix, false), (&opaque, sampler.below(2) == 0)];
    for (form, shortcuts) in forms {
        let options = Options::default().with_seed(sampler.next_u64()).with_shortcuts(shortcuts);
        check(rank_with(form, &options) == Ok(rank), "rank")?;

        let columns =
            independent_columns_with(form, &options).map_err(|_| "independent_columns")?;
        let chosen = rows.iter().map(|row| columns.iter().map(|&j| row[j]).collect()).collect();
        check(
            columns.len() == rank && echelon(field, chosen).len() == rank,
            "independent_columns",
        )?;

        let sides = [(Side::Right, matrix.clone()), (Side::Left, matrix.transpose())];
        let (side, acting) = &sides[sampler.index(2)];
        let (corank, count) = (acting.cols() - rank, sampler.index(acting.cols() + 1));
        let wanted = [
            (KernelForm::Basis, corank),
            (KernelForm::Echelon, corank),
            (KernelForm::Count(count), count.min(corank)),
        ];
        let (shape, len) = wanted[sampler.index(3)];
        let kernel = kernel_with(form, *side, shape, &options).map_err(|_| "kernel")?;
        let (vectors, zero) = (dense(&kernel), vec![field.zero(); acting.rows()]);
        let reduced = echelon(field, vectors.clone());
        check(
            (kernel.rows(), reduced.len(), kernel.cols()) == (len, len, acting.cols()),
            "kernel",
        )?;
        check(vectors.iter().all(|vector| product(acting, vector) == zero), "kernel")?;
        check(shape != KernelForm::Echelon || vectors == reduced, "kernel")?;

        // A right side in the image, of which one entry may be changed.
        let mut b = product(matrix, &field.random_vec(matrix.cols(), sampler));
        if !b.is_empty() && sampler.below(2) == 0 {
            b[sampler.index(rows.len())] = field.random(sampler);
        }
        let augmented = rows.iter().zip(&b).map(|(row, &c)| [&row[..], &[c]].concat()).collect();
        let right = match solve_system_with(form, &b, &options) {
            Ok(z) => z.len() == matrix.cols() && product(matrix, &z) == b,
            Err(error) => error == Error::NoSolution && echelon(field, augmented).len() > rank,
        };
        check(right, "solve_system")?;
    }
    Ok(())
}
