//! In a debug build, the algorithms are compiled here once for both widths. Every test, example and
//! program that uses them then shares that code, where each would take a minute to compile its own.

use ff::{Fp32, Fp64};

use crate::{Annihilator, Error, Options, Sequence, annihilator_with};

type Solver<F> = fn(&Sequence<F>, &Options) -> Result<Annihilator<F>, Error>;

#[used]
static INSTANCES: (Solver<Fp32>, Solver<Fp64>) = (annihilator_with, annihilator_with);
