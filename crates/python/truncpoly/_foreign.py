"""Values of SymPy, python-flint and SageMath, taken apart.

A value's library is told by its type, so none of them is imported unless the caller has.
"""

import re
import sys
from itertools import pairwise
from typing import Any, NamedTuple

from . import _native
from ._errors import InputError, wrong_type
from ._ring import Number, Ring, fraction, plain_number, whole

LIBRARIES = ("sage", "sympy", "flint")


class Terms(NamedTuple):
    """A polynomial: its variables, and the coefficient of each list of exponents."""

    names: tuple[str, ...]
    coefficients: dict[tuple[int, ...], Any]


class Dense(NamedTuple):
    """A polynomial in one variable, which may have no name."""

    name: str | None
    coefficients: list[Any]


class Matrix(NamedTuple):
    """Entries with their places, or without places all of them, row by row."""

    shape: tuple[int, int]
    places: list[tuple[int, int]] | None
    entries: list[Any]


def library(value: object) -> str | None:
    for kind in type(value).__mro__:
        package = str(kind.__module__).partition(".")[0]
        if package in LIBRARIES:
            return package
    return None


def taken_apart(value: Any, ring: Ring) -> Number | Dense | Terms | str:
    """A number, a polynomial, or a formula for the library's reader."""
    return {"sage": _sage, "sympy": _sympy, "flint": _flint}[str(library(value))](value, ring)


def _is(value: object, module: str, name: str) -> bool:
    """Whether a value is of a class, without importing its module."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_polynomial(value: Any) -> bool:
    """Whether a value of one of the libraries is a polynomial or a formula, not a number."""
    if not library(value):
        return False
    return isinstance(taken_apart(value, Ring()), (Dense, Terms, str))


def _whole_float(value: Any, bits: int) -> int:
    """The integer that a float with so many bits is."""
    return whole(value, 2 ** min(53, int(bits)))


def _sage_ring(parent: Any, ring: Ring) -> None:
    """Learns the prime and the precision from a ring and those that it is built on."""
    if _is(
        parent, "sage.rings.polynomial.polynomial_quotient_ring", "PolynomialQuotientRing_generic"
    ):
        if not parent.modulus().is_monomial():
            raise InputError(f"only a power of the variable can be the modulus of {parent}")
        ring.learn_precision(parent.modulus().degree())
    if (
        _is(parent, "sage.rings.finite_rings.finite_field_base", "FiniteField")
        and parent.degree() > 1
    ):
        raise InputError(f"{parent} is no prime field; only prime fields and Q are known")
    base = parent.base_ring()
    if base is parent or base is None:
        ring.learn_prime(parent.characteristic())
    else:
        _sage_ring(base, ring)


def _sage(value: Any, ring: Ring) -> Number | Dense | Terms | str:
    rings = "sage.rings.polynomial."
    if _is(value, "sage.rings.integer", "Integer"):
        return int(value)
    if _is(value, "sage.rings.rational", "Rational"):
        return fraction(value.numerator(), value.denominator())
    if _is(value, "sage.rings.finite_rings.integer_mod", "IntegerMod_abstract"):
        ring.learn_prime(value.modulus())
        return int(value)
    if _is(value, "sage.structure.element", "Expression"):
        # Without a variable, the reader would take a constant such as e for one.
        if not value.variables() and not re.fullmatch(r"[-\d/]+", str(value)):
            raise InputError(f"{str(value)[:60]} is no rational number")
        return str(value).replace("Order(", "O(")
    if _is(value, "sage.structure.element", "RingElement"):
        _sage_ring(value.parent(), ring)
    if _is(value, rings + "polynomial_quotient_ring_element", "PolynomialQuotientRingElement"):
        value = value.lift()
    if _is(value, "sage.rings.power_series_ring_element", "PowerSeries"):
        if value.prec() < sys.maxsize:
            ring.learn_precision(value.prec())
        value = value.polynomial()
    if _is(value, rings + "polynomial_element", "Polynomial"):
        _native.afford("the polynomial", 64 * int(value.degree()))
        coefficients, base = value.list(), value.base_ring()
        if _is(base, "sage.rings.abc", "IntegerModRing"):
            coefficients = [int(c) for c in coefficients]
        return Dense(value.variable_name(), coefficients)
    if _is(value, rings + "multi_polynomial", "MPolynomial"):
        terms = {tuple(exponents): c for exponents, c in value.dict().items()}
        return Terms(value.parent().variable_names(), terms)
    if _is(value, "sage.rings.fraction_field_element", "FractionFieldElement"):
        if value.denominator().is_constant():
            return _sage(value.numerator().parent()(value), ring)
        return str(value)
    if _is(value, "sage.structure.element", "RingElement"):
        for field in ("RealField", "RealDoubleField"):
            if _is(value.parent(), "sage.rings.abc", field):
                return _whole_float(value, value.parent().precision())
    raise wrong_type("a number or a polynomial", value)


def _sympy_domain(domain: Any, ring: Ring) -> None:
    while getattr(domain, "is_Composite", False):
        domain = domain.domain
    if domain.is_FiniteField:
        ring.learn_prime(domain.mod)


def _sympy(value: Any, ring: Ring) -> Number | Dense | Terms | str:
    sympy = sys.modules["sympy"]
    if _is(value, "sympy.polys.domains.modularinteger", "ModularInteger"):
        ring.learn_prime(value.mod)
        return int(value)
    if _is(value, "sympy.external.pythonmpq", "PythonMPQ"):
        return fraction(value.numerator, value.denominator)
    if _is(value, "sympy.polys.rings", "PolyElement"):
        _sympy_domain(value.ring.domain, ring)
        value = value.as_expr()
    if isinstance(value, sympy.Poly):
        _sympy_domain(value.domain, ring)
        if value.is_univariate and value.gen.is_Symbol and value.domain.is_Numerical:
            return Dense(str(value.gen), value.all_coeffs()[::-1])
        value = value.as_expr()
    if not isinstance(value, sympy.Expr) or isinstance(value, sympy.MatrixExpr):
        raise wrong_type("a number or a polynomial", value)
    if value.is_Rational:
        return fraction(value.p, value.q)
    if value.is_Float:
        return _whole_float(value, value._prec)
    symbols = sorted(value.free_symbols, key=str)
    for first, second in pairwise(map(str, symbols)):
        if first == second:
            raise InputError(f"two different symbols are named `{first}`")
    if order := value.getO():
        if len(order.variables) != 1 or order.point[0] != 0:
            raise InputError(f"{order} is no power of one variable")
        ring.learn_variable(str(order.variables[0]))
        ring.learn_precision(value.getn())
        return _sympy(value.removeO(), ring)
    if not (symbols and value.is_rational_function(*symbols)):
        raise InputError(f"{str(value)[:60]} is no polynomial with rational coefficients")
    # Next to a float, SymPy would round the other coefficients.
    floats = value.atoms(sympy.Float)
    value = value.xreplace({f: sympy.Integer(_whole_float(f, f._prec)) for f in floats})
    if value.is_polynomial(*symbols):
        return Terms(tuple(map(str, symbols)), dict(sympy.Poly(value, *symbols).terms()))
    return str(value)


def _flint(value: Any, ring: Ring) -> Number | Dense | Terms | str:
    kind = type(value).__name__
    if kind in ("fmpz", "fmpq"):
        return fraction(value.numerator, value.denominator)
    if kind == "nmod":
        ring.learn_prime(value.modulus())
        return int(value)
    if kind == "fmpz_mod":
        # It does not show its modulus, but −1 does.
        ring.learn_prime(int(value * 0 - 1) + 1)
        return int(value)
    if kind in ("nmod_poly", "fmpz_mod_poly"):
        ring.learn_prime(value.modulus())
        return Dense(None, [int(c) for c in value.coeffs()])
    if kind in ("fmpz_series", "fmpq_series"):
        ring.learn_precision(value.prec)
    if kind in ("fmpz_poly", "fmpq_poly", "fmpz_series", "fmpq_series"):
        return Dense(None, value.coeffs())
    if kind.endswith("_mpoly"):
        if "mod" in kind:
            ring.learn_prime(value.context().modulus())
        return Terms(value.context().names(), value.to_dict())
    number = plain_number(value)
    if number is None:
        raise wrong_type("a number or a polynomial", value)
    return number


def generators(value: Any) -> Any:
    """The generators of an ideal of SageMath, and any other value as it is."""
    return list(value.gens()) if _is(value, "sage.rings.ideal", "Ideal_generic") else value


def vector(value: Any, ring: Ring) -> list[Any] | None:
    """The entries of a vector, or of a matrix with one row or column."""
    if _is(value, "sage.structure.element", "Vector"):
        _sage_ring(value.base_ring(), ring)
        return list(value)
    if _is(value, "sympy", "Tuple") or (_is(value, "sympy", "NDimArray") and value.rank() == 1):
        return list(value)
    found = matrix(value, ring)
    if found is None or 1 not in found.shape:
        return None
    if found.places is None:
        return found.entries
    entries: list[Any] = [0] * (found.shape[0] * found.shape[1])
    for (row, column), entry in zip(found.places, found.entries):
        entries[row + column] = entry
    return entries


def matrix(value: Any, ring: Ring) -> Matrix | None:
    """The entries of a matrix, or None for any other value."""
    if _is(value, "sage.structure.element", "Matrix"):
        _sage_ring(value.base_ring(), ring)
        shape, entries = (value.nrows(), value.ncols()), value.dict()
        values = list(entries.values())
        if _is(value.base_ring(), "sage.rings.abc", "IntegerModRing"):
            values = [int(entry) for entry in values]
        return Matrix(shape, list(entries), values)
    if _is(value, "sympy.polys.matrices.domainmatrix", "DomainMatrix"):
        _sympy_domain(value.domain, ring)
        entries = value.to_dok()
        return Matrix(value.shape, list(entries), list(entries.values()))
    if _is(value, "sympy", "MatrixBase"):
        entries = value.todok()
        return Matrix(value.shape, list(entries), list(entries.values()))
    if library(value) == "flint" and type(value).__name__.endswith("_mat"):
        values = value.entries()
        if hasattr(value, "modulus"):
            ring.learn_prime(value.modulus())
            values = [int(entry) for entry in values]
        return Matrix((value.nrows(), value.ncols()), None, values)
    return None
