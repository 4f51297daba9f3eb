"""Polynomials in x."""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from typing import Any

from . import _export, _native
from ._base import State, formula, keywords, packed, plain_polys, unpacked
from ._entries import Element, constants, in_field, in_ring, is_list, single
from ._errors import InputError, InputTypeError, NoSolutionError, NotInvertibleError
from ._native import Polys
from ._ring import Number, Ring
from ._settings import MOST_SIZE, Progress, checked_precision, integer, needed_prime, settings


def _how(progress: Progress) -> _native.Settings | None:
    """Without settings, a small operation stays on the calling thread."""
    return None if progress is None else settings(progress)


class Poly(Element):
    """A polynomial in x over F_p or Q, or with a precision d an element of K[x]/(x^d).

    It is made from its coefficients, constant first, from a number or a formula, or
    from a polynomial of SymPy, python-flint or SageMath. It does not change.

    >>> p = tp.Poly([1, 2], prime=97)
    >>> p**2 - 1, p(10), p[1], divmod(p**3, p)[1]
    (Poly('4*x^2 + 4*x', prime=97), 21, 2, Poly('0', prime=97))
    >>> 1 / tp.Poly("1 - x - x^2", prime=97, precision=5)
    Poly('1 + x + 2*x^2 + 3*x^3 + 5*x^4', prime=97, precision=5)

    A result has the lowest precision of its operands. `==` compares the field and the
    coefficients. Over Q there are the ring operations, division and values; the other
    methods say if they need a prime.
    """

    _polys: Polys
    _precision: int | None

    def __init__(
        self, value: object = 0, prime: int | None = None, precision: int | None = None
    ) -> None:
        ring = Ring(prime, precision)
        self._polys, self._precision = single(value, ring), ring.precision

    @staticmethod
    def _of(polys: Polys, precision: int | None = None) -> Poly:
        poly = Poly.__new__(Poly)
        poly._polys = polys if precision is None else polys.cut(0, precision)
        poly._precision = precision
        return poly

    @staticmethod
    def _each(polys: Polys, precision: int | None = None) -> builtins.list[Poly]:
        return [Poly._of(polys.take([k]), precision) for k in range(len(polys))]

    @staticmethod
    def random(degree: int, prime: int, *, seed: int | None = None) -> Poly:
        """A uniformly random polynomial of at most this degree.

        >>> tp.Poly.random(5, 9001, seed=1).degree()
        5
        """
        field = needed_prime(Ring(prime).prime, "a random polynomial")
        width = integer(degree, "the degree") + 1
        return Poly._of(_native.random(field, 1, width, settings(seed=seed)))

    @staticmethod
    def interpolate(
        points: object, values: object, prime: int | None = None, *, progress: Progress = None
    ) -> Poly:
        """The polynomial of least degree with these values at the points, over F_p.

        >>> tp.Poly.interpolate([0, 1, 2], [1, 2, 5], prime=97)
        Poly('x^2 + 1', prime=97)
        """
        ring = Ring(prime)
        lists = constants(points, ring, "points"), constants(values, ring, "values")
        if len(lists[0]) != len(lists[1]):
            raise InputError(f"there are {len(lists[1])} values for {len(lists[0])} points")
        at, to = (in_field(polys, ring).regroup(1, 1) for polys in lists)
        return Poly._of(_native.operation("interpolate", at, to, len(lists[0]), _how(progress)))

    @property
    def prime(self) -> int | None:
        """The prime, or None over Q."""
        return self._polys.prime

    @property
    def precision(self) -> int | None:
        """The d of K[x]/(x^d), or None for a whole polynomial."""
        return self._precision

    def degree(self) -> int:
        """The degree, which is -1 for zero.

        >>> tp.Poly("x^3 + 1").degree(), tp.Poly(0).degree()
        (3, -1)
        """
        return self._polys.width - 1

    def is_zero(self) -> bool:
        """Whether this is 0.

        >>> tp.Poly(7, prime=7).is_zero()
        True
        """
        return not self

    def leading_coefficient(self) -> Number:
        """The coefficient of the highest power, and 0 for zero.

        >>> tp.Poly("1 + x/2").leading_coefficient()
        Fraction(1, 2)
        """
        return self[max(self.degree(), 0)]

    def monic(self) -> Poly:
        """This divided by its leading coefficient. Zero stays zero.

        >>> tp.Poly("2*x + 1").monic()
        Poly('x + 1/2')
        """
        return self / self.leading_coefficient() if self else self

    def lift(self) -> Poly:
        """The whole polynomial with the same coefficients.

        >>> tp.Poly("1 + x + O(x^2)").lift() ** 2
        Poly('x^2 + 2*x + 1')
        """
        return Poly._of(self._polys)

    def truncate(self, n: int) -> Poly:
        """The terms of a degree below n.

        >>> tp.Poly([1, 2, 3]).truncate(2)
        Poly('2*x + 1')
        """
        return Poly._of(self._polys.cut(0, integer(n, "n")), self._precision)

    def shift(self, n: int) -> Poly:
        """This times x^n, without the terms of negative degree.

        >>> tp.Poly([1, 2]).shift(2), tp.Poly([1, 2]).shift(-1)
        (Poly('2*x^3 + x^2'), Poly('2'))
        """
        n = integer(n, "n", -MOST_SIZE)
        if n >= 0:
            count = min(n, self._precision or n) if self else 0
            return Poly._of(self._polys.shift(count), self._precision)
        precision = None if self._precision is None else self._precision + n
        return Poly._of(self._polys.cut(-n, MOST_SIZE), checked_precision(precision))

    def reverse(self, degree: int | None = None) -> Poly:
        """The coefficients up to a degree, by default its own, in the opposite order.

        >>> tp.Poly([1, 2]).reverse(2)
        Poly('x^2 + 2*x')
        """
        top = self.degree() if degree is None else integer(degree, "the degree")
        return Poly._of(self._polys.reverse(top + 1))

    def derivative(self) -> Poly:
        """The derivative, over F_p.

        >>> tp.Poly("x^7 + x^2", prime=7).derivative()
        Poly('2*x', prime=7)
        """
        precision = None if self._precision is None else self._precision - 1
        polys = _native.operation("derivative", self._polys, self._polys, None, None)
        return Poly._of(polys, checked_precision(precision))

    def gcd(self, other: object, *, progress: Progress = None) -> Poly:
        """The monic greatest common divisor, over F_p.

        >>> tp.Poly("x^2 - 1", prime=97).gcd("2*x + 2")
        Poly('x + 1', prime=97)
        """
        return self._whole("gcd", other, progress)[0]

    def xgcd(self, other: object, *, progress: Progress = None) -> tuple[Poly, Poly, Poly]:
        """The gcd, and s and t for which it is s*self + t*other, over F_p.

        >>> [str(p) for p in tp.Poly("x^2", prime=97).xgcd("x + 1")]
        ['1', '1', '-x + 1']
        """
        gcd, s, t = self._whole("xgcd", other, progress)
        return gcd, s, t

    def resultant(self, other: object, *, progress: Progress = None) -> Number:
        """The determinant of the Sylvester matrix, over F_p.

        >>> tp.Poly("x - 2", prime=97).resultant("x^2 + 1")
        5
        """
        return self._whole("resultant", other, progress)[0][0]

    def taylor_shift(self, point: object) -> Poly:
        """This polynomial at x + point, over F_p.

        >>> tp.Poly("x^2", prime=97).taylor_shift(1)
        Poly('x^2 + 2*x + 1', prime=97)
        """
        return self._whole("taylor_shift", self._point(point))[0]

    def quo_rem(self, other: object) -> tuple[Poly, Poly]:
        """The quotient and the remainder, as `divmod` gives them.

        >>> tp.Poly("x^2 + 1").quo_rem("2*x")
        (Poly('1/2*x'), Poly('1'))
        """
        quotient, remainder = self._whole("divmod", other)
        return quotient, remainder

    def inverse_series_trunc(self, prec: int) -> Poly:
        """The inverse modulo x^prec, over F_p.

        >>> tp.Poly("1 - x", prime=97).inverse_series_trunc(3)
        Poly('x^2 + x + 1', prime=97)
        """
        length = integer(prec, "prec", 1, self._precision or MOST_SIZE)
        one = plain_polys([1], self.prime)
        return Poly._of(_native.operation("series", one, self._polys, length, None))

    def evaluate(self, points: object, *, progress: Progress = None) -> builtins.list[Number]:
        """The values at many points, which over F_p takes quasi-linear time.

        >>> tp.Poly("x^2", prime=7).evaluate(range(4))
        [0, 1, 4, 2]
        """
        ring = Ring(self.prime)
        at = constants(points, ring, "points")
        own, count = in_field(self._polys, ring), len(at)
        values = _native.operation("evaluate", own, at.regroup(1, 1), count, _how(progress))
        return values.regroup(count, count).numbers()

    def tolist(self) -> builtins.list[Number]:
        """The coefficients, constant first, without trailing zeros.

        >>> tp.Poly("x - 1", prime=7).tolist()
        [6, 1]
        """
        return self._polys.lists()[0]

    list = tolist

    def to_numpy(self) -> Any:
        """The coefficients up to the degree or the precision, as an array.

        >>> tp.Poly("x", prime=7, precision=3).to_numpy()
        array([0, 1, 0])
        """
        width = self._precision or self._polys.width
        return _export.array(self._polys, width, (width,))

    def to_sympy(self, x: Any = None) -> Any:
        """A `sympy.Poly` in the symbol x.

        >>> tp.Poly([1, 2], prime=7).to_sympy()
        Poly(2*x + 1, x, modulus=7)
        """
        return _export.sympy_poly(self.tolist(), self.prime, x)

    def to_flint(self) -> Any:
        """An `nmod_poly`, or over Q an `fmpq_poly`.

        >>> print(tp.Poly([1, 2], prime=7).to_flint())
        2*x + 1
        """
        return _export.flint_polys(self._polys)[0]

    def _sage_(self) -> Any:
        ring, (poly,) = _export.sage_entries(self._polys, as_numbers=False)
        # SageMath calls this for `1 / self` and the like, which must keep the precision.
        if self._precision is None:
            return poly
        return _export.sage().PowerSeriesRing(ring.base_ring(), "x")(poly, self._precision)

    def _polynomial_(self, ring: Any) -> Any:
        return ring(self.lift()._sage_().list())

    def _entry(self, ring: Ring) -> Polys:
        ring.learn_prime(self.prime)
        ring.learn_precision(self._precision)
        return self._polys

    def _point(self, point: object) -> Poly:
        return Poly._of(constants([point], Ring(self.prime), "points"))

    def _with(self, other: object) -> tuple[Polys, Polys, int | None]:
        """Both operands in one ring, and its precision."""
        ring = Ring(self.prime)
        ring.learn_precision(self._precision)
        theirs = other._entry(ring) if isinstance(other, Poly) else single(other, ring)
        return in_ring(self._polys, ring), in_ring(theirs, ring), ring.precision

    def _whole(self, name: str, other: object, progress: Progress = None) -> builtins.list[Poly]:
        a, b, precision = self._with(other)
        if precision is not None:
            raise InputError(f"{name} is for whole polynomials; lift() drops a precision")
        return Poly._each(_native.operation(name, a, b, None, _how(progress)))

    def _operator(self, name: str, other: object, reflected: bool = False) -> Poly:
        if not isinstance(other, Poly) and (isinstance(other, str) or is_list(other)):
            return NotImplemented  # type: ignore[no-any-return]
        try:
            a, b, precision = self._with(other)
        except InputTypeError:
            return NotImplemented  # type: ignore[no-any-return]
        a, b = (b, a) if reflected else (a, b)
        if name != "div":
            return Poly._of(_native.operation(name, a, b, precision, None), precision)
        if precision is not None and b.width > 1:
            return Poly._of(_native.operation("series", a, b, precision, None), precision)
        both = _native.operation("divmod", a, b, None, None)
        if both.lengths()[1]:
            raise NoSolutionError("the quotient is no polynomial; use divmod, or give precision=")
        return Poly._of(both.take([0]), precision)

    def __add__(self, other: object) -> Poly:
        return self._operator("add", other)

    __radd__ = __add__

    def __sub__(self, other: object) -> Poly:
        return self._operator("sub", other)

    def __rsub__(self, other: object) -> Poly:
        return self._operator("sub", other, reflected=True)

    def __mul__(self, other: object) -> Poly:
        return self._operator("mul", other)

    __rmul__ = __mul__

    def __truediv__(self, other: object) -> Poly:
        return self._operator("div", other)

    def __rtruediv__(self, other: object) -> Poly:
        return self._operator("div", other, reflected=True)

    def __divmod__(self, other: object) -> tuple[Poly, Poly]:
        return self.quo_rem(other)

    def __floordiv__(self, other: object) -> Poly:
        return self.quo_rem(other)[0]

    def __mod__(self, other: object) -> Poly:
        return self.quo_rem(other)[1]

    def __neg__(self) -> Poly:
        return 0 - self

    def __pos__(self) -> Poly:
        return self

    def __pow__(self, exponent: int) -> Poly:
        count = integer(exponent, "the exponent", 1 - 2**64, 2**64 - 1)
        if count < 0 and self._precision is None and self.degree() > 0:
            raise NotInvertibleError("the inverse is no polynomial; give precision= for a series")
        base = self if count >= 0 else 1 / self
        return Poly._of(_native.power(base._polys, abs(count), self._precision), self._precision)

    def __call__(self, point: object) -> Number:
        return self.lift()._whole("eval", self._point(point))[0][0]

    def __getitem__(self, exponent: int) -> Number:
        k = integer(exponent, "the exponent")
        return self._polys.cut(k, k + 1).numbers()[0]

    def __iter__(self) -> Iterator[Number]:
        return iter(self.tolist())

    def __bool__(self) -> bool:
        return self._polys.width > 0

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Poly):
            return self._polys.equals(other._polys)
        try:
            difference = self._operator("sub", other)
        except (InputError, ZeroDivisionError):
            return False
        return NotImplemented if difference is NotImplemented else not difference

    def __hash__(self) -> int:
        return hash(self[0] if self.degree() < 1 else tuple(self))

    def __str__(self) -> str:
        return formula(self._polys, rising=bool(self._precision), most=None)

    def __repr__(self) -> str:
        shown = formula(self._polys, rising=bool(self._precision))
        return f"Poly('{shown}'{keywords(self.prime, self._precision)})"

    def _latex_(self) -> str:
        shown = formula(self._polys, rising=bool(self._precision), latex=True)
        return f"{shown} + O(x^{{{self._precision}}})" if self._precision else shown

    def _state(self) -> State:
        return {"coefficients": packed(self._polys), "precision": self._precision}

    def _restore(self, state: State) -> None:
        (poly,) = Poly._each(unpacked(state["coefficients"]), checked_precision(state["precision"]))
        self._polys, self._precision = poly._polys, poly._precision
