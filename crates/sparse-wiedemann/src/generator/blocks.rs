//! The blocks U and V.

use ff::{Cancelled, Field, Sampler};

use super::series::Series;
use crate::kernel::Vectors;
use crate::krylov::{Layout, Projection, Strands, horner};
use crate::{BlackBox, LinearMap, Options, SparseMatrix, tuning};

/// The two sides of a block sequence, and the number L of its terms.
pub(crate) struct Blocks<F: Field> {
    width: usize,
    forms: usize,
    len: usize,
    projection: Projection<F>,
    /// V over F_p.
    constants: Vec<F::Elem>,
    /// A vector over A that takes the place of the first one in V.
    first: Option<Vec<F::Elem>>,
}

impl<F: Field> Blocks<F> {
    /// The b and m of a first attempt, widened for processes and threads as far as their `need` of memory allows.
    pub(crate) fn first_shape(
        matrix: &dyn BlackBox<F>,
        options: &Options,
        need: impl Fn([usize; 2]) -> f64,
    ) -> [usize; 2] {
        let least = tuning::first_blocks(matrix);
        let shape = |factor: usize| least.map(|count| count * factor);
        let wanted = |processes| {
            tuning::block_widening(matrix, (processes, || options.planned_threads()), least[0])
        };
        shape(options.widening(wanted, |factor| need(shape(factor))))
    }

    /// A uniform V over F_p and a sparse U, of b and m columns. More `effort` gives U more entries, and more terms.
    pub(crate) fn random(
        field: F,
        size: usize,
        [width, forms]: [usize; 2],
        effort: usize,
        sampler: &mut Sampler,
    ) -> Self {
        let effort = effort.min(forms) + usize::from(field.characteristic() < tuning::SMALL_FIELD);
        Self {
            width,
            forms,
            len: size.div_ceil(width) + size.div_ceil(forms) + 2 + 2 * effort,
            projection: Projection::crossed(field, size, forms, 1 + 2 * effort, sampler),
            constants: field.random_vec(size * width, sampler),
            first: None,
        }
    }

    /// Makes `first`, if there is one, the first vector of V.
    pub(crate) fn with_first(self, first: Option<Vec<F::Elem>>) -> Self {
        Self { first, ..self }
    }

    /// The block size b.
    pub(crate) fn width(&self) -> usize {
        self.width
    }

    /// V at the precision of `matrix`.
    fn start(&self, matrix: &dyn BlackBox<F>) -> Vectors<F> {
        let span = self.width * matrix.ring().precision();
        let mut start = Vectors::padded(&self.constants, self.width, span);
        if let Some(first) = &self.first {
            for (row, entry) in
                start.chunks_mut(span).zip(first.chunks(first.len() / matrix.size()))
            {
                row.iter_mut().step_by(self.width).zip(entry).for_each(|(to, &c)| *to = c);
            }
        }
        start
    }

    /// G, for the matrix or for its constant part.
    pub(super) fn series(
        &self,
        matrix: &dyn BlackBox<F>,
        options: &Options,
    ) -> Result<Series<F>, Cancelled> {
        let layout = Layout::new(matrix, self.width);
        let mut strands =
            Strands::new(matrix, &self.projection, &self.start(matrix), layout, options)?;
        let (terms, precision) = (strands.terms(self.len)?, matrix.ring().precision());
        drop(strands);
        let (shape, span) = ([self.width, self.forms], precision * self.width);
        Ok(Series::from_fn(shape, [self.len, precision], |vector, form, mut entry| {
            for (power, term) in (0..self.len).rev().zip(terms.chunks(self.forms * span)) {
                let coeffs = term[form * span + vector..].iter().step_by(self.width);
                entry.row_mut(power).iter_mut().zip(coeffs).for_each(|(to, &coeff)| *to = coeff);
            }
        }))
    }

    /// Σ M^i·V·C_i by Horner's rule. The C_i, highest first, are blocks of `width` vectors of size b.
    pub(crate) fn evaluate(
        &self,
        matrix: &dyn BlackBox<F>,
        coeffs: impl ExactSizeIterator<Item = Vec<F::Elem>> + Send,
        width: usize,
        options: &Options,
    ) -> Result<Vectors<F>, Cancelled> {
        let (ring, start) = (matrix.ring(), self.start(matrix));
        let entries =
            start.chunks(ring.precision() * self.width).enumerate().flat_map(|(i, row)| {
                let entry =
                    |j: usize| row[j..].iter().step_by(self.width).copied().collect::<Vec<_>>();
                (0..self.width).map(move |j| (i, j, entry(j)))
            });
        let start = SparseMatrix::trusted(ring, [matrix.size(), self.width], entries);
        let coeffs: Vec<_> = coeffs.collect();
        let blocks: Vec<_> = coeffs.iter().map(Vec::as_slice).collect();
        let spread =
            |out: &mut [F::Elem], coeff: &[F::Elem], width| start.multiply(out, coeff, width);
        horner(matrix, &blocks, &spread, Layout::new(matrix, width), options)
    }
}
