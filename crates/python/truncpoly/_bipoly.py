"""Polynomials in y whose coefficients are polynomials in x."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from . import _export, _native
from ._base import State, Writable, formula, keywords, packed, plain_polys, unpacked
from ._entries import in_ring, in_y, is_list
from ._errors import InputError, InputTypeError
from ._native import Polys
from ._poly import Poly
from ._ring import Number, Ring
from ._settings import checked_precision, integer


def coefficients(value: object, ring: Ring) -> Polys:
    """The coefficients of y^0, y^1, ... in a `BiPoly` or in what makes one."""
    is_whole = isinstance(value, Poly) and value.precision is None and value.degree() > 0
    if is_whole and ring.precision == 1:
        raise InputError(
            "a Poly is in x, which is 0 at precision 1; BiPoly(f.tolist()) has its coefficients in y"
        )
    if not isinstance(value, BiPoly):
        return in_y(value, ring)
    ring.learn_precision(value.precision)
    return in_ring(value._polys, ring)


def _trimmed(polys: Polys) -> Polys:
    lengths = polys.lengths()
    while lengths and not lengths[-1]:
        lengths.pop()
    return polys if len(lengths) == len(polys) else polys.take(range(len(lengths)))


class BiPoly(Writable):
    """A polynomial in y over K[x], or with a precision d over K[x]/(x^d).

    In a recurrence, y shifts by one term. It is made from the coefficients of y^0,
    y^1, ..., from a formula in x and y, or from such a polynomial of SymPy,
    python-flint or SageMath. It does not change.

    >>> f = tp.BiPoly("y - 1 - x", prime=97, precision=2)
    >>> f**2
    BiPoly('y^2 - (2 + 2*x)*y + (1 + 2*x)', prime=97, precision=2)
    >>> f[0], f == tp.BiPoly([[-1, -1], 1], prime=97)
    (Poly('-1 - x', prime=97, precision=2), True)

    The operators `+`, `-`, `*`, `**` and `divmod` need a prime and a precision.
    """

    _polys: Polys
    _precision: int | None
    #: The parts of a generating function are polynomials in z, written by rising degree.
    _variable = "y"

    def __init__(
        self, value: object = 0, prime: int | None = None, precision: int | None = None
    ) -> None:
        ring = Ring(prime, precision)
        self._polys, self._precision = _trimmed(coefficients(value, ring)), ring.precision

    @staticmethod
    def _of(polys: Polys, precision: int | None, variable: str = "y") -> BiPoly:
        poly = BiPoly.__new__(BiPoly)
        poly._polys, poly._precision, poly._variable = _trimmed(polys), precision, variable
        return poly

    @property
    def prime(self) -> int | None:
        """The prime, or None over Q."""
        return self._polys.prime

    @property
    def precision(self) -> int | None:
        """The d of K[x]/(x^d), or None if the coefficients are whole polynomials."""
        return self._precision

    def degree(self) -> int:
        """The degree in y, which is -1 for zero.

        >>> tp.BiPoly("x^5*y^2 + 1").degree()
        2
        """
        return len(self._polys) - 1

    def tolist(self) -> list[list[Number]]:
        """The coefficients of y^0, y^1, ..., each as `Poly.tolist` gives it.

        >>> tp.BiPoly("y^2 - x").tolist()
        [[0, -1], [], [1]]
        """
        return self._polys.lists()

    def to_numpy(self) -> Any:
        """An array with the coefficient of x^i*y^j at [j, i].

        >>> tp.BiPoly("y + 2*x", prime=7).to_numpy().tolist()
        [[0, 2], [1, 0]]
        """
        width = self._precision or self._polys.width
        return _export.array(self._polys, width, (len(self._polys), width))

    def to_sympy(self, x: Any = None, y: Any = None) -> Any:
        """A `sympy.Poly` in the symbols y and x.

        >>> tp.BiPoly("y^2 - x").to_sympy()
        Poly(y**2 - x, y, x, domain='ZZ')
        """
        return _export.sympy_bivariate(self._polys, self._variable, x, y)

    def to_flint(self) -> Any:
        """An `nmod_mpoly` in y and x, or over Q an `fmpq_mpoly`.

        >>> print(tp.BiPoly("y^2 - x").to_flint())
        y^2 - x
        """
        return _export.flint_bivariate(self._polys, self._variable)

    def _sage_(self) -> Any:
        return _export.sage_bivariate(self._polys, self._variable)

    def _operator(self, name: str, other: object, reflected: bool = False) -> Any:
        if not isinstance(other, BiPoly) and (isinstance(other, str) or is_list(other)):
            return NotImplemented
        ring = Ring(self.prime)
        ring.learn_precision(self._precision)
        try:
            theirs = coefficients(other, ring)
        except InputTypeError:
            return NotImplemented
        if ring.precision is None:
            raise InputError("arithmetic in y needs a precision; give precision=")
        a, b = in_ring(self._polys, ring), in_ring(theirs, ring)
        a, b = (b, a) if reflected else (a, b)
        found = _native.bivariate_operation(name, a, b, ring.precision)
        results = tuple(BiPoly._of(polys, ring.precision) for polys in found)
        return results if name == "divmod" else results[0]

    def __add__(self, other: object) -> BiPoly:
        return self._operator("add", other)  # type: ignore[no-any-return]

    __radd__ = __add__

    def __sub__(self, other: object) -> BiPoly:
        return self._operator("sub", other)  # type: ignore[no-any-return]

    def __rsub__(self, other: object) -> BiPoly:
        return self._operator("sub", other, reflected=True)  # type: ignore[no-any-return]

    def __mul__(self, other: object) -> BiPoly:
        return self._operator("mul", other)  # type: ignore[no-any-return]

    __rmul__ = __mul__

    def __divmod__(self, other: object) -> tuple[BiPoly, BiPoly]:
        return self._operator("divmod", other)  # type: ignore[no-any-return]

    def __neg__(self) -> BiPoly:
        return 0 - self

    def __pow__(self, exponent: int) -> BiPoly:
        count = integer(exponent, "the exponent")
        _native.afford("the power", 32 * count * self.degree() * (self._precision or 1))
        power = BiPoly._of(plain_polys([1], self.prime), self._precision)
        for bit in f"{count:b}":
            power = power * power * self if bit == "1" else power * power
        return power

    def __getitem__(self, exponent: int) -> Poly:
        k = integer(exponent, "the exponent")
        is_stored = k < len(self._polys)
        polys = self._polys.take([k]) if is_stored else plain_polys([0], self.prime)
        return Poly._of(polys, self._precision)

    def __iter__(self) -> Iterator[Poly]:
        return iter(Poly._each(self._polys, self._precision))

    def __bool__(self) -> bool:
        return len(self._polys) > 0

    def __eq__(self, other: object) -> bool:
        if isinstance(other, BiPoly):
            return self._polys.equals(other._polys)
        return self[0] == other if self.degree() < 1 else NotImplemented

    def __hash__(self) -> int:
        return hash(self[0] if self.degree() < 1 else tuple(self))

    def _formula(self, **style: Any) -> str:
        return formula(self._polys, outer=self._variable, rising=self._variable == "z", **style)

    def __str__(self) -> str:
        return self._formula(most=None)

    def __repr__(self) -> str:
        shown, ring = self._formula(), keywords(self.prime, self._precision)
        # The constructor would take z for x, so this must not look like a call of it.
        return f"BiPoly('{shown}'{ring})" if self._variable == "y" else f"<BiPoly {shown}{ring}>"

    def _latex_(self) -> str:
        return self._formula(latex=True)

    def _written(self, format: str) -> bytes:
        return _native.write(("polynomial", self._polys, 1, self._precision), format)

    def _state(self) -> State:
        return {
            "coefficients": packed(self._polys),
            "precision": self._precision,
            "variable": self._variable,
        }

    def _restore(self, state: State) -> None:
        self._polys = _trimmed(unpacked(state["coefficients"]))
        self._precision = checked_precision(state["precision"])
        self._variable = "z" if state["variable"] == "z" else "y"
