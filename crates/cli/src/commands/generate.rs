//! `recur generate`.

use formats::{Generators, limits, write};
use recur::{BiRing, Fp64, Ideal, PrimeField, Sampler, Sequence, Staircase, TruncRing};

use super::{Session, input, read};
use crate::args::{Generate, Precision};
use crate::failure::{Failure, Result};

/// The products that draw a basis take as much memory as this many more of its elements.
const WORKING_COPIES: usize = 4;

impl Session<'_> {
    /// The ring and the polynomials of `--ideal`; without it, the ring of the flags.
    pub(super) fn read_generators(
        &self,
        args: &Generate,
    ) -> Result<(TruncRing<Fp64>, Option<Generators>)> {
        if let Some(path) = &args.ideal {
            let generators = read(self.reader(), |reader| reader.ideal(input(path)))?;
            return Ok((generators.values().ring()?, Some(generators)));
        }
        let prime = self.shared.prime.ok_or_else(|| Failure::input("`generate` needs --prime"))?;
        let field = Fp64::new(prime).map_err(Failure::input)?;
        let ring =
            TruncRing::new(field, self.shared.precision.and_then(Precision::given).unwrap_or(1));
        Ok((ring.map_err(Failure::input)?, None))
    }

    pub(super) fn generate<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        generators: Option<&Generators>,
        args: &Generate,
    ) -> Result<()> {
        let (sampler, free) = (&mut Sampler::new(self.shared.seed.unwrap_or(0)), self.free_memory);
        let ring = &BiRing::from_trunc_ring(ring.clone());
        let sequence = self.solve(|_| -> Result<_> {
            let ideal = match generators {
                Some(generators) => given_ideal(ring, generators)?,
                None => {
                    Ideal::random(ring, &staircase(ring.precision(), args, free, sampler)?, sampler)
                }
            };
            let order = ideal.staircase().order().ok_or_else(|| {
                Failure::input(
                    "the ideal has no monic polynomial: its staircase needs a power of y",
                )
            })?;
            let len = args.count.unwrap_or(2 * order + 2);
            limits::check_sequence(len, args.components, ring.precision(), free)?;
            Ok(Sequence::random(&ideal, args.components, len, sampler)?)
        })?;
        self.record("terms", sequence.len());
        self.record("components", sequence.components());
        self.write(|out, format| write::sequence(out, format, &sequence))
    }
}

fn given_ideal<F: PrimeField>(ring: &BiRing<F>, generators: &Generators) -> Result<Ideal<F>> {
    let polys = generators.to_polys(ring)?;
    Ok(Ideal::from_basis(ring, &polys).unwrap_or_else(|_| Ideal::from_generators(ring, &polys)))
}

fn staircase(
    precision: usize,
    args: &Generate,
    free: u64,
    sampler: &mut Sampler,
) -> Result<Staircase> {
    let mut corners = args.staircase.clone();
    corners.sort_by_key(|corner| corner.x);
    let order = args.order.or(corners.iter().map(|corner| corner.y).max()).unwrap_or(0);
    let count = args.corners.min(precision).max(corners.len());
    let what = format!("a basis of order {order} at precision {precision}");
    let sizes = [order, precision, count + WORKING_COPIES];
    limits::check_coefficients(&what, &sizes, free)?;
    match args.order {
        Some(order) => Staircase::random(precision, order, args.corners, args.fill, sampler),
        None => Staircase::new(precision, corners),
    }
    .map_err(Failure::input)
}
