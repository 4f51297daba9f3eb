//! `recur rank`, `recur kernel`, `recur solve` and `recur charpoly`.

use std::path::Path;

use formats::{Entries, ErrorKind, Values, write};
use recur::{PrimeField, TruncRing};
use sparse_wiedemann::{KernelForm, Side};

use super::{Session, read};
use crate::args::{Kernel, Matrix};
use crate::failure::{Failure, Result};
use crate::terminal::say;

impl Session<'_> {
    /// Reads a matrix of any shape, and the right-hand side in the file `right`.
    pub(super) fn read_any_shape(&self, args: &Matrix, right: Option<&Path>) -> Result<Entries> {
        let is_piped = |path: &Path| path == Path::new("-");
        if right.is_some_and(is_piped) && args.files.iter().any(|path| is_piped(path)) {
            return Err(Failure::input("the matrix and --right cannot both be standard input"));
        }
        let inputs = self.matrix_inputs(args)?;
        let right = right.map(|path| self.shared_input(path)).transpose()?;
        read(self.matrix_reader(args), |reader| {
            let mut entries = reader.matrix_by_powers(inputs)?;
            right.map_or(Ok(()), |right| reader.right_side(right, &mut entries))?;
            Ok(entries)
        })
    }

    /// Reads a matrix for a rank or a kernel.
    pub(super) fn read_over_field(&self, args: &Matrix) -> Result<Entries> {
        let note =
            "ranks and kernels are over a field, so only --precision 1 will do, which sets x = 0";
        self.read_any_shape(args, None)
            .map_err(|failure| failure.noting(ErrorKind::NoPrecision, note))
    }

    pub(super) fn rank<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        entries: Entries,
        args: &Matrix,
    ) -> Result<()> {
        let rank = self.apply(ring, entries, args, |matrix, options| {
            sparse_wiedemann::rank_with(matrix, options)
        })?;
        self.write(|out, format| write::rank(out, format, ring, rank))
    }

    pub(super) fn kernel<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        entries: Entries,
        args: &Kernel,
    ) -> Result<()> {
        let (side, form) = kernel_form(args);
        let vectors = self.apply(ring, entries, &args.matrix, |matrix, options| {
            sparse_wiedemann::kernel_with(matrix, side, form, options)
        })?;
        let shape = (vectors.rows(), vectors.cols());
        note_few_vectors(args, shape.0);
        self.record("vectors", shape.0);
        self.write(|out, format| write::matrix(out, format, ring, shape, vectors.entries()))
    }

    pub(super) fn solve_system<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        entries: Entries,
        args: &Matrix,
    ) -> Result<()> {
        let right = right_side(&entries)?.to_flat(ring)?;
        let solution = self.apply(ring, entries, args, |matrix, options| {
            sparse_wiedemann::solve_system_with(matrix, &right, options)
        })?;
        self.write(|out, format| write::solution(out, format, ring, &solution))
    }

    pub(super) fn charpoly<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        entries: Entries,
        args: &Matrix,
    ) -> Result<()> {
        let poly = self.apply(ring, entries, args, |matrix, options| {
            sparse_wiedemann::charpoly_with(matrix, options)
        })?;
        self.write(|out, format| write::polynomial(out, format, ring, &poly))
    }
}

pub(super) fn kernel_form(args: &Kernel) -> (Side, KernelForm) {
    let side = if args.left { Side::Left } else { Side::Right };
    let form = match args.count {
        Some(count) => KernelForm::Count(count),
        None if args.echelon => KernelForm::Echelon,
        None => KernelForm::Basis,
    };
    (side, form)
}

pub(super) fn note_few_vectors(args: &Kernel, found: usize) {
    if let Some(count) = args.count.filter(|&count| count > found) {
        say(format_args!(
            "note: the kernel has dimension {}, which is less than --count {count}",
            found
        ));
    }
}

pub(super) fn right_side(entries: &Entries) -> Result<&Values> {
    let missing = "there is no right-hand side: give --right FILE, or \"right\" in a JSON matrix";
    entries.right().ok_or_else(|| Failure::input(missing))
}
