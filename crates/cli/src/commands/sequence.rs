//! `recur annihilator` and `recur extend`.

use recur::{Annihilator, Options, PrimeField, Sequence, TruncRing};

use super::Session;
use crate::args::{Solve, Wanted};
use crate::failure::Result;
use crate::read::Terms;
use crate::terminal::say;
use crate::write::{self, Findings};
use crate::{limits, memory};

impl Session<'_> {
    pub(super) fn read_terms(&mut self, args: &Solve) -> Result<Terms> {
        let source = self.open(&args.file, args.skip_lines)?;
        self.read(|reader| reader.sequence(&source, args.input_format, args.variable.as_deref()))
    }

    pub(super) fn annihilator<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        terms: Terms,
        args: &Solve,
        with_kurakin: bool,
    ) -> Result<()> {
        let (found, kurakin) = self.find(ring, terms, args, |found, options| {
            with_kurakin.then(|| recur::kurakin_polynomials(found.sequence(), options)).transpose()
        })?;
        let (ideal, surplus) = (found.ideal(), Some(found.surplus()));
        let findings = Findings { ideal, surplus, kurakin: kurakin.as_deref() };
        self.write(|out, format| write::ideal(out, format, &findings))
    }

    pub(super) fn extend<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        terms: Terms,
        args: &Solve,
        wanted: &Wanted,
    ) -> Result<()> {
        let (count, components) = (wanted.count.unwrap_or(1), terms.components);
        limits::check_sequence(count, components, ring.precision(), self.reader.free_memory)?;
        let (_, further) = self.find(ring, terms, args, |found, _| match wanted.index {
            Some(index) => Sequence::new(ring, components, found.term(index)),
            None => found.next_terms(count),
        })?;
        self.write(|out, format| write::sequence(out, format, &further))
    }

    /// Finds the annihilator, and then what the command wants of it.
    fn find<F: PrimeField, T>(
        &mut self,
        ring: &TruncRing<F>,
        terms: Terms,
        args: &Solve,
        then: impl FnOnce(&Annihilator<F>, &Options) -> std::result::Result<T, recur::Error>,
    ) -> Result<(Annihilator<F>, T)> {
        let flat = terms.elements.to_flat(terms.ring, ring.field());
        let sequence = Sequence::new(ring, terms.components, flat)?;
        drop(terms);
        self.record("terms", sequence.len());
        self.record("components", sequence.components());
        let options = Options::default()
            .with_algorithm(args.algorithm)
            .with_seed(self.shared.seed)
            .with_max_memory(args.max_memory.unwrap_or_else(memory::free));
        let (found, more) = self.solve(|monitor| {
            let options = options.with_monitor(monitor);
            let found = recur::annihilator_with(&sequence, &options)?;
            then(&found, &options).map(|more| (found, more))
        })?;
        self.record("algorithm", found.algorithm().name());
        self.record("order", found.order());
        self.record("corners", found.ideal().basis().len());
        self.record("surplus", found.surplus());
        if let Some(tracked) = found.tracked() {
            self.record("d_star", tracked);
        }
        if found.surplus() == 0 {
            say(format_args!(
                "warning: no surplus terms: any {} terms may fit a recurrence of order {} by \
                 chance; give more to confirm it",
                sequence.len(),
                found.order()
            ));
        }
        Ok((found, more))
    }
}
