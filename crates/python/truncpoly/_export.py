"""Values for NumPy, SymPy, python-flint and SageMath, which are imported on demand."""

import importlib
from collections.abc import Callable
from typing import Any

from . import _native
from ._errors import InputError, wrong_type
from ._native import Polys
from ._ring import Number


def module(name: str, package: str | None = None) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError as error:
        hint = f"this conversion needs {name}; try: pip install {package or name}"
        raise ImportError(hint) from error


def flint() -> Any:
    return module("flint", "python-flint")


def sage() -> Any:
    """The whole of SageMath, or the part that passagemath installs."""
    try:
        return importlib.import_module("sage.all")
    except ImportError:
        return module("passagemath_modules", "passagemath-modules")


def array(polys: Polys, width: int, shape: tuple[int, ...]) -> Any:
    """`width` coefficients of each polynomial: machine integers, or over Q objects."""
    numpy = module("numpy")
    if polys.prime is not None:
        word = "<i8" if polys.prime < 2**63 else "<u8"
        return numpy.frombuffer(polys.words(width), word).reshape(shape)
    _native.afford("the array", 8 * len(polys) * width)
    flat = numpy.zeros((len(polys), width), object)
    for slots, poly in zip(flat, polys.lists()):
        slots[: len(poly)] = poly
    return flat.reshape(shape)


def _monomials(polys: Polys) -> dict[tuple[int, int], Number]:
    """Each coefficient under its exponents of the outer variable and of x."""
    rows = enumerate(polys.lists())
    return {(j, i): c for j, row in rows for i, c in enumerate(row) if c}


def _sympy_domain(prime: int | None) -> dict[str, int]:
    return {} if prime is None else {"modulus": prime}


def _symbol(given: Any, default: str) -> Any:
    sympy, symbol = module("sympy"), default if given is None else given
    if not isinstance(symbol, (str, sympy.Symbol)):
        raise wrong_type("a symbol or its name", given)
    return sympy.Symbol(symbol) if isinstance(symbol, str) else symbol


def sympy_poly(poly: list[Number], prime: int | None, x: Any = None) -> Any:
    sympy = module("sympy")
    coefficients = [sympy.Rational(c) for c in poly[::-1]]
    return sympy.Poly(coefficients, _symbol(x, "x"), **_sympy_domain(prime))


def sympy_expressions(polys: Polys, x: Any = None) -> list[Any]:
    return [sympy_poly(poly, None, x).as_expr() for poly in polys.lists()]


def sympy_bivariate(polys: Polys, outer: str, x: Any, y: Any) -> Any:
    sympy, symbols = module("sympy"), [_symbol(y, outer), _symbol(x, "x")]
    if symbols[0] == symbols[1]:
        raise InputError(f"both variables are named {symbols[0]}")
    terms = {place: sympy.Rational(c) for place, c in _monomials(polys).items()}
    return sympy.Poly(terms or 0, *symbols, **_sympy_domain(polys.prime))


def flint_number(number: Number, prime: int | None) -> Any:
    if prime is None:
        return flint().fmpq(number.numerator, number.denominator)
    return flint().nmod(number, prime)


def flint_polys(polys: Polys) -> list[Any]:
    library = flint()
    if polys.prime is not None:
        return [library.nmod_poly(poly, polys.prime) for poly in polys.lists()]
    return [
        library.fmpq_poly([library.fmpq(c.numerator, c.denominator) for c in poly])
        for poly in polys.lists()
    ]


def flint_bivariate(polys: Polys, outer: str) -> Any:
    names, terms = (outer, "x"), _monomials(polys)
    if polys.prime is not None:
        return flint().nmod_mpoly_ctx.get(names, modulus=polys.prime).from_dict(terms)
    rational = {place: flint_number(c, None) for place, c in terms.items()}
    return flint().fmpq_mpoly_ctx.get(names).from_dict(rational)


def sage_ring(prime: int | None, *names: str) -> Any:
    """The field, or its polynomials in these variables, in the lex order."""
    library = sage()
    field = library.QQ if prime is None else library.GF(prime)
    if len(names) > 1:
        return library.PolynomialRing(field, names, order="lex")
    return library.PolynomialRing(field, names[0]) if names else field


def _for_sage(prime: int | None) -> Callable[[Number], Any]:
    """What makes a number one that SageMath's rings take."""
    if prime is not None:
        return int
    # Its polynomials over Q take a lone int only if it has 32 bits.
    rationals = sage().QQ
    return lambda number: rationals(number.numerator) / number.denominator


def sage_entries(polys: Polys, as_numbers: bool) -> tuple[Any, list[Any]]:
    """The field or the ring of polynomials in x, and the entries in it."""
    number = _for_sage(polys.prime)
    if as_numbers:
        ring = sage_ring(polys.prime)
        return ring, [ring(number(c)) for c in polys.numbers()]
    ring = sage_ring(polys.prime, "x")
    return ring, [ring([number(c) for c in poly]) for poly in polys.lists()]


def sage_bivariate(polys: Polys, outer: str) -> Any:
    number = _for_sage(polys.prime)
    terms = {place: number(c) for place, c in _monomials(polys).items()}
    return sage_ring(polys.prime, outer, "x")(terms)
