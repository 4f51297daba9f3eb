//! Results over a field of a known type, as the handles that Python holds.

use ff::PrimeField;
use polymatrix::PolyMatrix;
use truncpoly::Poly;

use crate::dense::Dense;
use crate::polys::Polys;

/// A result over a field of one width, as Python holds it.
pub(crate) trait Erase<F> {
    type Erased;
    fn erase(self, field: F) -> Self::Erased;
}

impl<F: PrimeField> Erase<F> for PolyMatrix<F> {
    type Erased = Dense;
    fn erase(self, field: F) -> Dense {
        Dense::modular(field, self)
    }
}

impl<F: PrimeField> Erase<F> for Poly<F> {
    type Erased = Polys;
    fn erase(self, field: F) -> Polys {
        Polys::modular(field, [self])
    }
}

impl<F: Copy, A: Erase<F>, B: Erase<F>> Erase<F> for (A, B) {
    type Erased = (A::Erased, B::Erased);
    fn erase(self, field: F) -> Self::Erased {
        (self.0.erase(field), self.1.erase(field))
    }
}

/// A result that does not depend on the field's type.
pub(crate) struct Plain<T>(pub(crate) T);

impl<F, T> Erase<F> for Plain<T> {
    type Erased = T;
    fn erase(self, _: F) -> T {
        self.0
    }
}
