//! `recur minpoly` and `recur det`.

use formats::write::{self, Findings};
use formats::{Entries, ErrorKind, Polynomials, Reader};
use recur::{PrimeField, TruncRing};
use sparse_wiedemann::{Error, Options, SparseMatrix};

use super::{Session, read};
use crate::args::{Matrix, Precision};
use crate::failure::Result;

impl Session<'_> {
    /// A reader with the settings of the flags for matrices.
    pub(super) fn matrix_reader(&self, args: &Matrix) -> Reader {
        self.reader()
            .with_matrix_format(args.input_format)
            .with_skip_lines(args.skip_lines)
            .with_variable(args.variable.as_deref())
    }

    /// Reads a square matrix.
    pub(super) fn read_entries(&self, args: &Matrix) -> Result<Entries> {
        let inputs = self.matrix_inputs(args)?;
        let reader = self.matrix_reader(args).with_square(true);
        if self.shared.precision != Some(Precision::Full) {
            let note = "--precision full takes whole polynomials";
            return read(reader, |reader| reader.matrix_by_powers(inputs))
                .map_err(|failure| failure.noting(ErrorKind::NoPrecision, note));
        }
        let reader = reader.with_polynomials(Polynomials::Whole);
        read(reader, |reader| reader.matrix_by_powers(inputs)?.with_full_precision())
    }

    pub(super) fn minpoly<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        entries: Entries,
        args: &Matrix,
    ) -> Result<()> {
        let ideal = self.apply(ring, entries, args, |matrix, options| {
            sparse_wiedemann::minimal_polynomial_with(matrix, options)
        })?;
        self.record("order", ideal.staircase().order());
        self.record("corners", ideal.basis().len());
        let findings = Findings::new(&ideal);
        self.write(|out, format| write::ideal(out, format, &findings))
    }

    pub(super) fn det<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        entries: Entries,
        args: &Matrix,
    ) -> Result<()> {
        let value = self.apply(ring, entries, args, |matrix, options| {
            sparse_wiedemann::determinant_with(matrix, options)
        })?;
        self.write(|out, format| write::determinant(out, format, ring, value.coeffs()))
    }

    /// Builds the matrix and runs an algorithm on it.
    pub(super) fn apply<F: PrimeField, T>(
        &mut self,
        ring: &TruncRing<F>,
        entries: Entries,
        args: &Matrix,
        algorithm: impl FnOnce(&SparseMatrix<F>, &Options) -> std::result::Result<T, Error>,
    ) -> Result<T> {
        let matrix = entries.to_sparse(ring)?;
        drop(entries);
        self.record_shape(matrix.rows(), matrix.cols(), matrix.entry_count());
        let options = Options::default()
            .with_shortcuts(!args.no_shortcuts)
            .with_max_memory(args.max_memory.unwrap_or_else(formats::free_memory));
        let options = self.shared.seed.into_iter().fold(options, Options::with_seed);
        self.solve_matrix(args, |monitor, checkpoint, team| {
            let options = checkpoint.into_iter().fold(options, Options::with_checkpoint);
            let options = team.into_iter().fold(options, Options::with_team);
            algorithm(&matrix, &options.with_monitor(monitor))
        })
    }

    pub(super) fn record_shape(&mut self, rows: usize, columns: usize, entries: usize) {
        if rows == columns {
            self.record("size", rows);
        }
        self.record("rows", rows);
        self.record("columns", columns);
        self.record("entries", entries);
    }
}
