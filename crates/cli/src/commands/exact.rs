//! `recur guess`, and the other commands over Q.

use exact::{Doubt, Error, Options, Sequence};
use formats::write::exact::{self as write, Listing};
use formats::{Entries, Format, Polynomials, Terms};

use super::Session;
use super::linear::{kernel_form, note_few_vectors, right_side};
use crate::args::{Guess, Kernel, Matrix, Solve, Wanted};
use crate::failure::{Failure, Result};
use crate::terminal::say;

impl Session<'_> {
    pub(super) fn guess(&mut self, args: &Guess) -> Result<()> {
        let sequence = self.exact_sequence(self.read_sequence(&args.terms, Polynomials::Whole)?);
        let found = self.lift(args.max_memory, |options| exact::guess(&sequence, &options));
        let found = found.map_err(|error| with_hint(error, &sequence))?;
        self.record_order(found.order(), found.surplus(), found.doubt());
        self.write(|out, format| write::recurrence(out, format, &found))
    }

    pub(super) fn exact_annihilator(
        &mut self,
        terms: Terms,
        args: &Solve,
        listing: Listing,
    ) -> Result<()> {
        let sequence = self.exact_sequence(terms);
        let found = self.lift(args.max_memory, |options| {
            exact::annihilator(&sequence, &options.with_algorithm(args.algorithm))
        });
        let found = found.map_err(|error| with_hint(error, &sequence))?;
        self.record("corners", found.ideal().basis().len());
        self.record_order(found.order(), found.surplus(), found.doubt());
        self.write(|out, format| write::annihilator(out, format, &found, listing))
    }

    pub(super) fn exact_extend(
        &mut self,
        terms: Terms,
        args: &Solve,
        wanted: &Wanted,
    ) -> Result<()> {
        if self.shared.format == Format::Ntl {
            return Err(Failure::input("--format ntl holds residues; give a prime with --prime"));
        }
        let (sequence, count) = (self.exact_sequence(terms), wanted.count.unwrap_or(1));
        let single = |term| Sequence::new(sequence.components(), term);
        let outcome = self.lift(args.max_memory, |options| {
            let options = &options.with_algorithm(args.algorithm);
            let Some(precision) = sequence.precision() else {
                let found = exact::guess(&sequence, options)?;
                let further = match wanted.index {
                    Some(index) => single(found.term(index, options)?),
                    None => found.next_terms(count, options),
                };
                return Ok((further?, found.order(), found.surplus(), found.doubt()));
            };
            let found = exact::annihilator(&sequence, options)?;
            let further = match wanted.index {
                Some(index) => single(found.term(index, options)?)?.with_precision(precision),
                None => found.next_terms(count, options),
            };
            Ok((further?, found.order(), found.surplus(), found.doubt()))
        });
        let (further, order, surplus, doubt) =
            outcome.map_err(|error| with_hint(error, &sequence))?;
        self.record_order(order, surplus, doubt);
        self.write(|out, format| write::sequence(out, format, &further))
    }

    pub(super) fn exact_minpoly(&mut self, entries: Entries, args: &Matrix) -> Result<()> {
        let ideal = self.apply_exact(entries, args, exact::minimal_polynomial)?;
        self.record("order", ideal.staircase().order());
        self.record("corners", ideal.basis().len());
        self.write(|out, format| write::ideal(out, format, &ideal))
    }

    pub(super) fn exact_det(&mut self, entries: Entries, args: &Matrix) -> Result<()> {
        let precision = entries.values().precision();
        let value = self.apply_exact(entries, args, exact::determinant)?;
        self.write(|out, format| write::determinant(out, format, precision, &value))
    }

    pub(super) fn exact_charpoly(&mut self, entries: Entries, args: &Matrix) -> Result<()> {
        let precision = entries.values().precision();
        let coeffs = self.apply_exact(entries, args, exact::charpoly)?;
        self.write(|out, format| write::polynomial(out, format, precision, &coeffs))
    }

    pub(super) fn exact_rank(&mut self, entries: Entries, args: &Matrix) -> Result<()> {
        let rank = self.apply_exact(entries, args, exact::rank)?;
        self.write(|out, format| write::rank(out, format, rank))
    }

    pub(super) fn exact_kernel(&mut self, entries: Entries, args: &Kernel) -> Result<()> {
        let (side, form) = kernel_form(args);
        let vectors = self.apply_exact(entries, &args.matrix, |matrix, options| {
            exact::kernel(matrix, side, form, options)
        })?;
        note_few_vectors(args, vectors.rows());
        self.record("vectors", vectors.rows());
        self.write(|out, format| write::matrix(out, format, &vectors))
    }

    pub(super) fn exact_solve(&mut self, entries: Entries, args: &Matrix) -> Result<()> {
        let (precision, right) = (entries.values().precision(), right_side(&entries)?.to_exact());
        let solution = self
            .apply_exact(entries, args, |matrix, options| exact::solve(matrix, &right, options))?;
        self.write(|out, format| write::solution(out, format, precision, &solution))
    }

    fn exact_sequence(&mut self, terms: Terms) -> Sequence {
        let sequence = terms.to_exact();
        self.record("prime", sequence.prime().unwrap_or(0));
        self.record("precision", sequence.precision());
        self.record("terms", sequence.len());
        self.record("components", sequence.components());
        sequence
    }

    /// Builds the matrix and runs an algorithm on it.
    fn apply_exact<T>(
        &mut self,
        entries: Entries,
        args: &Matrix,
        algorithm: impl FnOnce(&exact::Matrix, &Options) -> std::result::Result<T, Error>,
    ) -> Result<T> {
        let matrix = entries.to_exact()?;
        drop(entries);
        self.record("prime", 0);
        self.record("precision", matrix.precision());
        self.record_shape(matrix.rows(), matrix.cols(), matrix.entries().len());
        let options = self.exact_options(args.max_memory).with_shortcuts(!args.no_shortcuts);
        self.solve_matrix(args, |monitor, checkpoint, team| {
            let options = checkpoint.into_iter().fold(options, Options::with_checkpoint);
            let options = team.into_iter().fold(options, Options::with_team);
            algorithm(&matrix, &options.with_monitor(monitor))
        })
    }

    /// Times work with the options of the flags.
    fn lift<T>(&mut self, max_memory: Option<u64>, work: impl FnOnce(Options) -> T) -> T {
        let options = self.exact_options(max_memory);
        self.solve(|monitor| work(options.with_monitor(monitor)))
    }

    fn exact_options(&self, max_memory: Option<u64>) -> Options {
        let options =
            Options::default().with_max_memory(max_memory.unwrap_or_else(formats::free_memory));
        self.shared.seed.into_iter().fold(options, Options::with_seed)
    }

    fn record_order(&mut self, order: usize, surplus: usize, doubt: Option<Doubt>) {
        self.record("order", order);
        self.record("surplus", surplus);
        let reason = match doubt {
            None => return,
            Some(Doubt::NoSurplus) => &format!(
                "no surplus terms: any {} terms may fit a recurrence of order {order} by chance",
                2 * order
            ),
            Some(Doubt::OnlyZeros) => "the recurrence reads 0 = 0 on all surplus terms",
            Some(Doubt::FailedBefore) => {
                "shorter recurrences passed as many surplus terms, and then failed"
            }
            Some(_) => "so few surplus terms may fit by chance",
        };
        say(format_args!("warning: {reason}; give more terms to confirm the result"));
    }
}

/// Adds what else to try when plain numbers are too few for a recurrence.
fn with_hint(error: Error, sequence: &Sequence) -> Failure {
    let is_plain =
        sequence.len() > 1 && sequence.entries().iter().all(|entry| entry.coeffs().len() <= 1);
    let has_hint = is_plain && matches!(error, Error::NotEnoughTerms { .. });
    let mut failure = Failure::from(error);
    if has_hint {
        failure.message +=
            "\nnote: if the numbers are the rows of a triangle, give --input-format triangle";
    }
    failure
}
