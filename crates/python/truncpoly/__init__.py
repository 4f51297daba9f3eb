"""Linear recurrences, polynomial matrices and sparse linear algebra over F_p and Q.

>>> import truncpoly as tp
>>> tp.guess([0, 1, 1, 2, 3, 5])[100]
354224848179261915075
>>> tp.PolyMatrix([["x", 1], [2, "x"]], prime=97).determinant()
Poly('x^2 - 2', prime=97)
>>> tp.SparseMatrix([[1, 2], [2, 4]]).rank()
1

Without `prime=` the field is Q, unless a value brings its own. Coefficients are listed
constant first.
"""

from . import _native
from ._bipoly import BiPoly
from ._errors import (
    CheckpointWarning,
    Error,
    EvidenceWarning,
    InputError,
    InputTypeError,
    InputWarning,
    InternalError,
    NoSolutionError,
    NotEnoughTermsError,
    NotInvertibleError,
)
from ._ideal import Ideal
from ._poly import Poly
from ._polymatrix import PolyMatrix
from ._recurrences import (
    ALGORITHMS,
    annihilator,
    berlekamp_massey,
    guess,
    kurakin_polynomials,
    monic_recurrence,
)
from ._results import Annihilator, GeneratingFunction, Recurrence
from ._sequence import Sequence, Vector
from ._settings import set_threads, simd_level
from ._sparse import SparseMatrix

__version__: str = _native.VERSION

__all__ = [
    "ALGORITHMS",
    "Annihilator",
    "BiPoly",
    "CheckpointWarning",
    "Error",
    "EvidenceWarning",
    "GeneratingFunction",
    "Ideal",
    "InputError",
    "InputTypeError",
    "InputWarning",
    "InternalError",
    "NoSolutionError",
    "NotEnoughTermsError",
    "NotInvertibleError",
    "Poly",
    "PolyMatrix",
    "Recurrence",
    "Sequence",
    "SparseMatrix",
    "Vector",
    "annihilator",
    "berlekamp_massey",
    "guess",
    "kurakin_polynomials",
    "monic_recurrence",
    "set_threads",
    "simd_level",
]

# Pickles and tracebacks name the package, so the private modules are free to change.
for _name in __all__[1:]:
    globals()[_name].__module__ = __name__
