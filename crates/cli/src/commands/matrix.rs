//! `recur minpoly` and `recur det`.

use recur::{PrimeField, TruncRing};
use sparse_wiedemann::{BlackBox, Error, Options, SparseMatrix};

use super::Session;
use crate::args::Matrix;
use crate::failure::Result;
use crate::read::Entries;
use crate::write::{self, Findings};

impl Session<'_> {
    pub(super) fn read_entries(&mut self, args: &Matrix) -> Result<Entries> {
        let sources = args.files.iter().map(|path| self.open(path, args.skip_lines));
        let sources = sources.collect::<Result<Vec<_>>>()?;
        self.read(|reader| reader.matrix(&sources, args.input_format))
    }

    pub(super) fn minpoly<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        entries: Entries,
        args: &Matrix,
    ) -> Result<()> {
        let ideal = self.apply(ring, entries, args, sparse_wiedemann::minimal_polynomial_with)?;
        self.record("order", ideal.staircase().order());
        self.record("corners", ideal.basis().len());
        let findings = Findings { ideal: &ideal, surplus: None, kurakin: None };
        self.write(|out, format| write::ideal(out, format, &findings))
    }

    pub(super) fn det<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        entries: Entries,
        args: &Matrix,
    ) -> Result<()> {
        let value = self.apply(ring, entries, args, sparse_wiedemann::determinant_with)?;
        self.write(|out, format| write::determinant(out, format, ring, value.coeffs()))
    }

    /// Builds the matrix and runs an algorithm on it.
    fn apply<F: PrimeField, T>(
        &mut self,
        ring: &TruncRing<F>,
        entries: Entries,
        args: &Matrix,
        algorithm: impl FnOnce(&dyn BlackBox<F>, &Options) -> std::result::Result<T, Error>,
    ) -> Result<T> {
        let Entries { ring: wide, size, places, elements } = entries;
        let coeffs = elements.to_ragged(wide, ring.field());
        let mut rest = &coeffs[..];
        let triples = places.into_iter().zip(elements.iter()).map(|((row, column), element)| {
            (row, column, rest.split_off(..element.len()).unwrap_or_default())
        });
        let matrix = SparseMatrix::from_entries(ring, size, triples)?;
        drop((coeffs, elements));
        self.record("size", size);
        self.record("entries", matrix.entry_count());
        let options = Options::default()
            .with_seed(self.shared.seed)
            .with_shortcuts(!args.no_shortcuts)
            .with_max_memory(crate::memory::free());
        Ok(self.solve(|monitor| algorithm(&matrix, &options.with_monitor(monitor)))?)
    }
}
