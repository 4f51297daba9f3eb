//! `recur generate`.

use recur::{BiRing, Fp64, Ideal, PrimeField, Sampler, Sequence, Staircase, TruncRing};

use super::Session;
use crate::args::Generate;
use crate::failure::{Failure, Result};
use crate::read::{Generators, Ring};
use crate::{limits, write};

/// The products that draw a basis take as much memory as this many more of its elements.
const WORKING_COPIES: usize = 4;

impl Session<'_> {
    /// The polynomials of `--ideal`; without it, none, and the ring of the flags.
    pub(super) fn read_generators(&mut self, args: &Generate) -> Result<Generators> {
        if let Some(path) = &args.ideal {
            return self.reader.ideal(&self.open(path, 0)?);
        }
        let prime = self.shared.prime.ok_or_else(|| Failure::input("`generate` needs --prime"))?;
        let field = Fp64::new(prime).map_err(Failure::input)?;
        let ring = Ring { field, precision: self.shared.precision.unwrap_or(1) };
        Ok(Generators { ring, polys: Vec::new() })
    }

    pub(super) fn generate<F: PrimeField>(
        &mut self,
        ring: &TruncRing<F>,
        generators: &Generators,
        args: &Generate,
    ) -> Result<()> {
        let (sampler, free) = (&mut Sampler::new(self.shared.seed), self.reader.free_memory);
        let ring = &BiRing::from_trunc_ring(ring.clone());
        let sequence = self.solve(|_| -> Result<_> {
            let ideal = match args.ideal {
                Some(_) => given_ideal(ring, generators)?,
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
    let flats = generators.polys.iter().map(|poly| poly.to_flat(generators.ring, ring.field()));
    let polys = flats.map(|flat| ring.poly_from_flat(flat).map_err(Failure::input));
    let polys = polys.collect::<Result<Vec<_>>>()?;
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
    limits::check_memory(&what, &sizes, limits::BYTES_PER_COEFFICIENT, free)?;
    match args.order {
        Some(order) => Staircase::random(precision, order, args.corners, args.fill, sampler),
        None => Staircase::new(precision, corners),
    }
    .map_err(Failure::input)
}
