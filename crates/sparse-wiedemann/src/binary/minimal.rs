//! The minimal and characteristic polynomials of a sparse matrix over F_2, from a generator in bits.
//!
//! The generator F presents the space that V generates, as a module over F_2\[y\]. Row operations
//! bring it to the form (T, c; 0, h), where h is the order of one random vector. So h has most of the
//! degree, and T is small.

use ff::{Cancelled, Field, Monitor};
use polymatrix::{PolyMatrix, PolyMatrixRing};
use truncpoly::{Poly, PolyRing, TruncRing};

use super::Approximants;
use crate::generator::{Entries, WeakBasis};
use crate::kernel::{BitKernel, SparseRows};
use crate::krylov::{Layout, Projection, Strands, horner};
use crate::packed::Packed;
use crate::product::multiply;
use crate::rows::Rows;
use crate::run::Run;
use crate::{BlackBox, Error, Options, SparseMatrix, cost, memory, tuning};

/// The minimal polynomial, unless the generators of 64 and 128 vectors both fail, or T is large.
///
/// A complete generator proves it. Any true one of 128 uniform vectors gives it but for a chance
/// of 2^−126.
pub(crate) fn minimal_polynomial<F: Field>(
    matrix: &SparseMatrix<F>,
    run: &mut Run<'_>,
) -> Result<Option<Poly<F>>, Error> {
    let Some(form) = triangular_form(matrix, false, run)? else { return Ok(None) };
    let is_cheap =
        cost::smith_pays(form.column.len(), form.degree, matrix.size(), matrix.entry_count());
    Ok(is_cheap.then(|| form.exponent(matrix.ring().poly_ring(), run.monitor)).transpose()?)
}

/// The characteristic polynomial, if 128 vectors generate the whole space.
pub(crate) fn characteristic_polynomial<F: Field>(
    matrix: &SparseMatrix<F>,
    run: &mut Run<'_>,
) -> Result<Option<Poly<F>>, Error> {
    let polys = matrix.ring().poly_ring();
    let Some(form) = triangular_form(matrix, true, run)? else { return Ok(None) };
    Ok(Some(polys.mul(&form.minor(polys, run.monitor)?, &poly(polys.field(), &form.order))))
}

fn triangular_form<F: Field>(
    matrix: &SparseMatrix<F>,
    must_be_complete: bool,
    run: &mut Run<'_>,
) -> Result<Option<Triangular<F>>, Error> {
    let (ring, field, size) = (matrix.ring(), matrix.ring().field(), matrix.size());
    let (options, need) = (run.options, memory::binary_generator(matrix));
    if !options.fits(need) {
        return Ok(None);
    }
    let wanted = |processes| tuning::bit_widening(processes, 128, size, matrix.entry_count());
    let factor = options.widening(wanted, |factor| factor as f64 * need);
    let packed = Square { ring, rows: Rows::of(matrix).prepare() };
    for (width, forms, weight) in [(64, 64, 1), (128, 192, 5)] {
        let (is_last, width, forms) = (width == 128, width * factor, forms * factor);
        let start = Packed::random(field, [size, width], &mut run.sampler);
        let forms_rows = Rows::scattered(field, [forms, size], weight, &mut run.sampler);
        let projection = Projection::Crossed(forms, Box::new(forms_rows.prepare()));
        let layout =
            Layout::packed(field, start.words(), matrix.entry_count().saturating_mul(size / 64));
        let mut strands = Strands::new(&packed, &projection, &start.data, layout, options)?;
        for guess in tuning::rank_guesses(size).filter(|&guess| guess == size || !must_be_complete)
        {
            let len = guess.div_ceil(width) + guess.div_ceil(forms) + 6;
            let terms = Packed { field, rows: len * forms, cols: width, data: strands.terms(len)? };
            let basis = WeakBasis::new(ring.poly_ring(), &terms, forms, &vec![0; width], options)?;
            let Some(rank) = basis.rank(width, 2 * usize::from(guess < size)) else { continue };
            if rank == size
                || is_last && !must_be_complete && holds(&packed, &start, &basis, layout, options)?
            {
                let Entries::Bits(rows) = &basis.rows else { unreachable!("the field is F_2") };
                return Ok(Some(Triangular::new(ring.poly_ring(), rows, width, run.monitor)?));
            } else if !is_last {
                break;
            }
        }
    }
    Ok(None)
}

/// Whether every row of the generator is a true relation.
fn holds<F: Field>(
    matrix: &Square<'_, F>,
    start: &Packed<F>,
    basis: &WeakBasis<F>,
    layout: Layout,
    options: &Options,
) -> Result<bool, Cancelled> {
    let coeffs = basis.coeffs(basis.degrees().iter().copied().fold(0, usize::max));
    let spread = |out: &mut [F::Elem], coeff: &[F::Elem], words| {
        out.fill(start.field.zero());
        start.add_product_to(out, coeff, words);
    };
    let blocks: Vec<_> = coeffs.iter().map(|coeff| &coeff.data[..]).collect();
    Ok(horner(matrix, &blocks, &spread, layout, options)?
        .iter()
        .all(|&word| start.field.is_zero(word)))
}

/// The matrix, acting on packed blocks.
struct Square<'a, F: Field> {
    ring: &'a TruncRing<F>,
    rows: SparseRows<F>,
}

impl<F: Field> BlackBox<F> for Square<'_, F> {
    fn ring(&self) -> &TruncRing<F> {
        self.ring
    }

    fn size(&self) -> usize {
        self.rows.rows()
    }

    fn apply(&self, out: &mut [F::Elem], vector: &[F::Elem]) {
        self.apply_block(out, vector, 1);
    }

    fn apply_block(&self, out: &mut [F::Elem], block: &[F::Elem], words: usize) {
        multiply(&self.rows, out, block, words);
    }
}

/// A row of F. Neither list ends in a zero word.
#[derive(Default)]
struct Row {
    /// The coefficients by rising power, with a bit for each column but the one that is set aside.
    main: Vec<u64>,
    /// The entry in that column, with a bit for each power.
    aside: Vec<u64>,
}

/// (T, c; 0, h).
struct Triangular<F: Field> {
    /// T, in weak Popov form, and the degree of its determinant.
    block: PolyMatrix<F>,
    degree: usize,
    /// c and h, in bits.
    column: Vec<Vec<u64>>,
    order: Vec<u64>,
}

impl<F: Field> Triangular<F> {
    /// Sets a column aside, and cancels leading terms in the others until a row is zero there.
    fn new(
        polys: &PolyRing<F>,
        basis: &Approximants,
        width: usize,
        monitor: &Monitor,
    ) -> Result<Self, Cancelled> {
        let (field, words, degrees) = (polys.field(), basis.words, &basis.degrees[..width]);
        let (kernel, total) = (BitKernel::new(field), degrees.iter().copied().fold(0, usize::max));
        let last = degrees.iter().position(|&degree| degree == total).expect("there are rows");
        let split = |row: usize| {
            let (mut main, mut aside) = (basis.row(row).to_vec(), vec![0; total / 64 + 1]);
            for (power, word) in
                main.iter_mut().skip(last / 64).step_by(words).enumerate().take(total + 1)
            {
                aside[power / 64] |= (*word >> (last % 64) & 1) << (power % 64);
                *word &= !(1 << (last % 64));
            }
            [&mut main, &mut aside].into_iter().for_each(trim);
            Row { main, aside }
        };
        // Row j has its leading term in column j, except for the one that is being reduced.
        let mut rows: Vec<_> = (0..width).map(split).collect();
        let (mut active, mut least) = (std::mem::take(&mut rows[last]), total);
        while let Some(lead) = top_bit(&active.main) {
            let other = &mut rows[lead % width];
            if active.main.len() < other.main.len() {
                std::mem::swap(&mut active, other);
            }
            let shift = (active.main.len() - other.main.len()) / words;
            add_shifted(kernel, &mut active.main, &other.main, shift * width);
            add_shifted(kernel, &mut active.aside, &other.aside, shift);
            if lead / width < least {
                least = lead / width;
                monitor.report("triangular form", total - least, total)?;
            }
        }
        rows.remove(last);
        let entry = |row: usize, col: usize| {
            let col = col + usize::from(col >= last);
            let words = rows[row].main.iter().skip(col / 64).step_by(words);
            field.elems(words.map(|word| word >> (col % 64) & 1))
        };
        let block = PolyMatrix::from_fn(width - 1, width - 1, entry).expect("a small block");
        let degree = rows.iter().map(|row| row.main.len().div_ceil(words) - 1).sum();
        Ok(Self {
            block,
            degree,
            column: rows.into_iter().map(|row| row.aside).collect(),
            order: active.aside,
        })
    }

    /// det T.
    fn minor(&self, polys: &PolyRing<F>, monitor: &Monitor) -> Result<Poly<F>, Cancelled> {
        let ring = PolyMatrixRing::from_poly_ring(polys.clone()).with_monitor(monitor.clone());
        ring.determinant(&self.block).map_err(|_| Cancelled)
    }

    /// The largest invariant factor: the determinant D·h over the gcd of the minors of one size less.
    ///
    /// One such minor is D = det T, so c and h matter to that gcd only modulo D.
    fn exponent(self, polys: &PolyRing<F>, monitor: &Monitor) -> Result<Poly<F>, Cancelled> {
        let (field, size) = (polys.field(), self.column.len());
        let order = poly(field, &self.order);
        if self.degree == 0 {
            return Ok(order);
        }
        let minor = self.minor(polys, monitor)?;
        let pack = |bits: &[F::Elem]| {
            bits.iter().rev().fold(0, |word, &c| word << 1 | u64::from(!field.is_zero(c)))
        };
        let modulus: Vec<_> = minor.chunks(64).map(pack).collect();
        let reduce = |mut bits: Vec<u64>| {
            while let Some(shift) = top_bit(&bits).and_then(|top| top.checked_sub(self.degree)) {
                add_shifted(BitKernel::new(field), &mut bits, &modulus, shift);
            }
            poly(field, &bits)
        };
        let corner = polys.add(&reduce(self.order), &minor);
        let column: Vec<_> = self.column.into_iter().map(reduce).chain([corner.clone()]).collect();
        let entry = |row: usize, col: usize| match (row < size, col < size) {
            (true, true) => self.block.entry(row, col),
            (false, true) => &[],
            (_, false) => &column[row][..],
        };
        let reduced = PolyMatrix::from_fn(size + 1, size + 1, entry).expect("a small block");
        let ring = PolyMatrixRing::from_poly_ring(polys.clone()).with_monitor(monitor.clone());
        // The matrix is square, so only the monitor can fail.
        let product =
            polys.mul(&order, &largest_invariant(&ring, &reduced).map_err(|_| Cancelled)?);
        Ok(polys.div_rem(&product, &corner).expect("the corner has the degree of D").0)
    }
}

/// The last invariant factor of a regular matrix. Only the columns of positive degree in its Popov form
/// matter, and they are few.
fn largest_invariant<F: Field>(
    ring: &PolyMatrixRing<F>,
    matrix: &PolyMatrix<F>,
) -> Result<Poly<F>, polymatrix::Error> {
    let popov = ring.form(matrix, polymatrix::Form::Popov(None))?;
    let kept: Vec<_> = (0..popov.rows()).filter(|&j| popov.entry(j, j).len() > 1).collect();
    let mut factors = ring.invariant_factors(&popov.select(&kept, &kept))?;
    Ok(factors.pop().unwrap_or_else(|| ring.poly_ring().one()))
}

fn trim(words: &mut Vec<u64>) {
    words.truncate(words.iter().rposition(|&word| word != 0).map_or(0, |top| top + 1));
}

fn top_bit(words: &[u64]) -> Option<usize> {
    words.last().map(|word| 64 * (words.len() - 1) + word.ilog2() as usize)
}

/// Adds `from`, moved up by `shift` bits.
fn add_shifted(kernel: BitKernel, to: &mut Vec<u64>, from: &[u64], shift: usize) {
    let len = shift.div_ceil(64) + from.len();
    to.resize(to.len().max(len), 0);
    kernel.add_shifted(&mut to[shift / 64..], from, shift % 64);
    trim(to);
}

fn poly<F: Field>(field: F, bits: &[u64]) -> Poly<F> {
    let coeffs = bits.iter().flat_map(|&word| (0..64).map(move |bit| word >> bit & 1 == 1));
    Poly::new(coeffs.map(|bit| if bit { field.one() } else { field.zero() }).collect())
}
