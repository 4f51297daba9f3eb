//! `recur annihilator` and `recur extend`.

use formats::write::{self, Findings};
use formats::{ErrorKind, Polynomials, Terms, limits};
use recur::{Algorithm, Evidence, MonicRecurrence, Options, PrimeField, Sequence, TruncRing};

use super::{Session, input, read};
use crate::args::{Solve, Source, Wanted};
use crate::failure::{Failure, Result};
use crate::terminal::say;

impl Session<'_> {
    /// Reads terms with the settings of the flags for sequences.
    pub(super) fn read_sequence(&self, args: &Source, polynomials: Polynomials) -> Result<Terms> {
        let reader = self
            .reader()
            .with_sequence_format(args.input_format)
            .with_skip_lines(args.skip_lines)
            .with_variable(args.variable.as_deref())
            .with_polynomials(polynomials);
        let terms = read(reader, |reader| reader.sequence(input(&args.file)));
        if !args.file.to_string_lossy().contains(',') {
            return terms;
        }
        let note = "terms come from a file or from standard input: echo '1, 1, 2, 3' | recur …";
        terms.map_err(|failure| failure.noting(ErrorKind::Io(std::io::ErrorKind::NotFound), note))
    }

    pub(super) fn read_terms(&self, args: &Solve, polynomials: Polynomials) -> Result<Terms> {
        let note = "`recur guess` takes whole polynomials, and needs no precision";
        self.read_sequence(&args.terms, polynomials)
            .map_err(|failure| failure.noting(ErrorKind::NoPrecision, note))
    }

    pub(super) fn annihilator<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        terms: Terms,
        args: &Solve,
        with_kurakin: bool,
    ) -> Result<()> {
        let (found, kurakin) = self.find(ring, terms, args, |sequence, options| {
            let found = recur::annihilator_with(sequence, options)?;
            let kurakin = with_kurakin.then(|| recur::kurakin_polynomials(sequence, options));
            Ok((found, kurakin.transpose()?))
        })?;
        let sizes = [found.order(), found.ideal().basis().len(), found.surplus()];
        self.record_findings(found.algorithm(), sizes, found.tracked(), found.evidence());
        let findings = Findings::new(found.ideal())
            .with_surplus(found.surplus())
            .with_kurakin_polynomials(kurakin.as_deref());
        self.write(|out, format| write::ideal(out, format, &findings))
    }

    pub(super) fn monic<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        terms: Terms,
        args: &Solve,
    ) -> Result<()> {
        let found = self.find(ring, terms, args, recur::monic_recurrence)?;
        self.record_recurrence(&found);
        self.write(|out, format| write::monic_recurrence(out, format, &found))
    }

    pub(super) fn shortest<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        terms: Terms,
    ) -> Result<()> {
        let sequence = terms.to_sequence(ring)?;
        drop(terms);
        self.record("terms", sequence.len());
        self.record("components", sequence.components());
        let found = self.solve(|_| recur::shortest_recurrence(&sequence))?;
        let (len, order) = (sequence.len(), found.order());
        self.record("order", order);
        let mut findings = Findings::new(found.ideal()).with_uniqueness(found.is_unique());
        match found.evidence() {
            Some(evidence) => {
                findings = findings.with_surplus(len - 2 * order);
                warn_of_doubt(evidence);
            }
            None => say(format_args!(
                "warning: this recurrence is not unique: its order {order} is above half of the \
                 {len} terms, so others of that order fit them too"
            )),
        }
        self.write(|out, format| write::ideal(out, format, &findings))
    }

    pub(super) fn extend<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        terms: Terms,
        args: &Solve,
        wanted: &Wanted,
    ) -> Result<()> {
        let (count, components) = (wanted.count.unwrap_or(1), terms.components());
        limits::check_sequence(count, components, ring.precision(), self.free_memory)?;
        let (found, further) = self.find(ring, terms, args, |sequence, options| {
            let found = recur::any_monic_recurrence(sequence, options)?;
            let further = match wanted.index {
                Some(index) => Sequence::new(ring, components, found.term(index)),
                None => found.next_terms(count),
            };
            Ok((found, further?))
        })?;
        self.record_recurrence(&found);
        self.write(|out, format| write::sequence(out, format, &further))
    }

    /// Runs a computation on the terms, with the options of the flags.
    fn find<F: PrimeField, T>(
        &mut self,
        ring: &TruncRing<F>,
        terms: Terms,
        args: &Solve,
        compute: impl FnOnce(&Sequence<F>, &Options) -> std::result::Result<T, recur::Error>,
    ) -> Result<T> {
        let sequence = terms.to_sequence(ring)?;
        drop(terms);
        self.record("terms", sequence.len());
        self.record("components", sequence.components());
        let options = Options::default()
            .with_algorithm(args.algorithm)
            .with_max_memory(args.max_memory.unwrap_or_else(formats::free_memory));
        let options = self.shared.seed.into_iter().fold(options, Options::with_seed);
        let outcome = self.solve(|monitor| compute(&sequence, &options.with_monitor(monitor)));
        outcome.map_err(|error| with_hints(error, &sequence))
    }

    fn record_recurrence<F: PrimeField>(&mut self, found: &MonicRecurrence<F>) {
        let sizes = [found.order(), found.corner_count(), found.surplus()];
        self.record_findings(found.algorithm(), sizes, found.tracked(), found.evidence());
    }

    fn record_findings(
        &mut self,
        algorithm: Algorithm,
        [order, corners, surplus]: [usize; 3],
        tracked: Option<usize>,
        evidence: Evidence,
    ) {
        self.record("algorithm", algorithm.name());
        self.record("order", order);
        self.record("corners", corners);
        self.record("surplus", surplus);
        if let Some(tracked) = tracked {
            self.record("d_star", tracked);
        }
        warn_of_doubt(evidence);
    }
}

fn warn_of_doubt(evidence: Evidence) {
    if evidence.doubt().is_some() {
        say(format_args!("warning: {evidence}; give more terms to confirm the result"));
    }
}

/// Adds what else to try when plain numbers are too few for a recurrence.
fn with_hints<F: PrimeField>(error: recur::Error, sequence: &Sequence<F>) -> Failure {
    let is_plain = sequence.as_flat().len() == sequence.len() && sequence.len() > 1;
    let has_hints = is_plain && matches!(error, recur::Error::NotEnoughTerms { .. });
    let mut failure = Failure::from(error);
    if has_hints {
        failure.message += "\nnote: if the numbers are the rows of a triangle, give --input-format \
                            triangle; for their linear complexity, `annihilator --shortest` gives \
                            one of the many recurrences of a higher order";
    }
    failure
}
