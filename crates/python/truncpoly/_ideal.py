"""Ideals of polynomials in y over K[x]/(x^d)."""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import Any

from . import _export, _files, _foreign, _native
from ._base import State, Writable, keywords, packed, shown_indices, unpacked
from ._bipoly import BiPoly, coefficients
from ._entries import in_ring, items
from ._errors import InputError, wrong_type
from ._files import File, Reading
from ._native import Polys
from ._picture import staircase_svg
from ._ring import Number, Ring
from ._sequence import Sequence
from ._settings import Progress, integer, needed_prime, settings

SHOWN_ELEMENTS = 6


def _made(generators: list[Polys], ring: Ring, progress: Progress = None) -> _native.Ideal:
    if ring.precision is None and any(poly.width > 1 for poly in generators):
        raise InputError("x occurs, but nothing gives the precision; give precision=")
    polys = [BiPoly._of(in_ring(poly, ring), None)._polys for poly in generators]
    polys = [poly for poly in polys if len(poly)]
    return _native.Ideal(polys, ring.prime, ring.precision or 1, settings(progress))


class Ideal(Writable):
    """An ideal of polynomials in y over K[x]/(x^d), by its reduced Gröbner basis.

    The order is lex with x < y. Over F_p any generators make one; over Q they must be
    that basis. A notebook shows the staircase as a picture.

    >>> ideal = tp.Ideal(["y^2 - 1", "x*y - x", "y^3 - y"], prime=97, precision=2)
    >>> ideal
    Ideal(['y^2 - 1', 'x*y - x'], prime=97, precision=2)
    >>> ideal.staircase, ideal.order, ideal.dimension
    ([(0, 2), (1, 1)], 2, 3)
    >>> "x*y^5 - x" in ideal
    True

    Over F_p, `+` gives the sum of two ideals and `&` their intersection.
    """

    _ideal: _native.Ideal
    _basis: list[BiPoly] | None = None

    def __init__(
        self,
        generators: object,
        prime: int | None = None,
        precision: int | None = None,
        *,
        progress: Progress = None,
    ) -> None:
        ring = Ring(prime, precision)
        if isinstance(generators, Ideal):
            ring.learn_prime(generators.prime)
            ring.learn_precision(generators.precision)
            generators = generators.basis
        given = items(_foreign.generators(generators), ring, "a list of generators")
        polys = [coefficients(g, ring) for g in given]
        self._ideal = _made(polys, ring, progress)

    @staticmethod
    def _of(native: _native.Ideal) -> Ideal:
        ideal = Ideal.__new__(Ideal)
        ideal._ideal = native
        return ideal

    @staticmethod
    def read(file: File, prime: int | None = None, precision: int | None = None) -> Ideal:
        """Reads the JSON that `write` and `recur annihilator` give.

        >>> tp.Ideal.read(io.StringIO('{"prime": 7, "basis": [[[1], [1]]], "precision": 1}'))
        Ideal(['y + 1'], prime=7, precision=1)
        """
        reading = Reading(prime, precision).checked()
        (polys, known), lengths = _files.noted(_native.read_ideal(_files.source(file), reading))
        spans = pairwise(accumulate(lengths, initial=0))
        generators = [polys.take(range(*span)) for span in spans]
        return Ideal._of(_made(generators, Ring(polys.prime, known)))

    @staticmethod
    def random(
        order: int, prime: int, precision: int = 1, *, corners: int = 1, seed: int | None = None
    ) -> Ideal:
        """A random ideal of this order whose basis has this many elements.

        >>> len(tp.Ideal.random(10, 9001, 4, corners=3, seed=1).basis)
        3
        """
        ring = Ring(prime, precision)
        field = needed_prime(ring.prime, "a random ideal")
        sizes = ring.precision or 1, integer(order, "the order"), integer(corners, "corners")
        return Ideal._of(_native.Ideal.random(field, *sizes, settings(seed=seed)))

    @property
    def prime(self) -> int | None:
        """The prime, or None over Q."""
        return self._ideal.prime

    @property
    def precision(self) -> int:
        """The d of K[x]/(x^d)."""
        return self._ideal.precision

    @property
    def basis(self) -> list[BiPoly]:
        """The reduced basis by falling degree in y, without x^d."""
        if self._basis is None:
            self._basis = [self._element(k) for k in range(len(self.staircase))]
        return list(self._basis)

    @property
    def staircase(self) -> list[tuple[int, int]]:
        """The leading monomial x^i*y^j of each element of the basis, as (i, j)."""
        return self._ideal.corners

    @property
    def order(self) -> int | None:
        """The least degree of a monic polynomial in the ideal, if it has one."""
        return self._ideal.order

    @property
    def dimension(self) -> int | None:
        """The number of monomials under the staircase, if it is finite."""
        return self._ideal.dimension

    def normal_form(self, f: object, *, progress: Progress = None) -> BiPoly:
        """The one polynomial congruent to f whose monomials are under the staircase.

        >>> tp.Ideal(["y^2 - y - 1"]).normal_form("y^10")
        BiPoly('55*y + 34', precision=1)
        """
        poly = coefficients(f, Ring(self.prime, self.precision))
        return BiPoly._of(self._ideal.normal_form(poly, settings(progress)), self.precision)

    reduce = normal_form

    def intersection(self, other: Ideal, *, progress: Progress = None) -> Ideal:
        """The polynomials that are in both ideals, over F_p.

        >>> tp.Ideal(["y - 1"], prime=7).intersection(tp.Ideal(["y + 1"], prime=7))
        Ideal(['y^2 - 1'], prime=7, precision=1)
        """
        return self._combined(other, True, progress)

    def random_sequence(
        self, count: int, components: int = 1, *, seed: int | None = None
    ) -> Sequence:
        """`count` terms of a uniformly random sequence that the ideal cancels, over F_p.

        >>> ideal = tp.Ideal(["y^2 - y - x"], prime=9001, precision=3)
        >>> tp.annihilator(ideal.random_sequence(8, seed=1)) == ideal
        True
        """
        n = integer(components, "components", 1)
        polys = self._ideal.random_sequence(integer(count, "the count"), n, settings(seed=seed))
        as_numbers = self.precision == 1
        return Sequence.__new__(Sequence)._set(
            polys, self.precision, n if n > 1 else None, as_numbers
        )

    def tolist(self) -> list[list[list[Number]]]:
        """The basis, each element as `BiPoly.tolist` gives it.

        >>> tp.Ideal(["y - x"], prime=7, precision=2).tolist()
        [[[0, 6], [1]]]
        """
        return [poly.tolist() for poly in self.basis]

    def to_numpy(self) -> list[Any]:
        """The basis, each element as `BiPoly.to_numpy` gives it.

        >>> tp.Ideal(["y - x"], prime=7, precision=2).to_numpy()[0].shape
        (2, 2)
        """
        return [poly.to_numpy() for poly in self.basis]

    def to_sympy(self, x: Any = None, y: Any = None) -> list[Any]:
        """The basis as a list of `sympy.Poly`, without x^d.

        >>> tp.Ideal(["y - x"], precision=2).to_sympy()
        [Poly(y - x, y, x, domain='ZZ')]
        """
        return [poly.to_sympy(x, y) for poly in self.basis]

    def to_flint(self) -> list[Any]:
        """The basis as python-flint's polynomials in y and x, without x^d.

        >>> print(*tp.Ideal(["y - x"], precision=2).to_flint())
        y - x
        """
        return [poly.to_flint() for poly in self.basis]

    def to_svg(self) -> str:
        """A picture of the staircase, with the monomials outside the ideal shaded.

        >>> tp.Ideal(["y^2", "x*y"], prime=7, precision=3).to_svg()[:4]
        '<svg'
        """
        return staircase_svg(self.staircase, self.precision)

    _repr_svg_ = to_svg

    def _sage_(self) -> Any:
        ring = _export.sage_ring(self.prime, "y", "x")
        return ring.ideal([*(poly._sage_() for poly in self.basis), ring.gen(1) ** self.precision])

    def _element(self, index: int) -> BiPoly:
        return BiPoly._of(self._ideal.element(index), self.precision)

    def _combined(self, other: Ideal, intersect: bool, progress: Progress) -> Ideal:
        if not isinstance(other, Ideal):
            raise wrong_type("an Ideal", other)
        if other.precision != self.precision:
            raise InputError(f"the precisions differ: {self.precision} and {other.precision}")
        return Ideal._of(self._ideal.combine(other._ideal, intersect, settings(progress)))

    def __add__(self, other: Ideal) -> Ideal:
        return self._combined(other, False, None)

    def __and__(self, other: Ideal) -> Ideal:
        return self.intersection(other)

    def __contains__(self, f: object) -> bool:
        return not self.normal_form(f)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Ideal):
            return NotImplemented
        return self._key() == other._key() and self.basis == other.basis

    def _key(self) -> tuple[object, ...]:
        return self.prime, self.precision, *self.staircase

    def __hash__(self) -> int:
        return hash(self._key())

    def _formulas(self, latex: bool) -> list[str | None]:
        shown = shown_indices(len(self.staircase), SHOWN_ELEMENTS)
        return [None if k is None else self._element(k)._formula(latex=latex) for k in shown]

    def _basis_text(self) -> str:
        parts = ["..." if part is None else f"'{part}'" for part in self._formulas(False)]
        between = ", " if sum(map(len, parts)) < 60 else ",\n  "
        return f"[{between.join(parts)}]{keywords(self.prime, self.precision)}"

    def __repr__(self) -> str:
        return f"Ideal({self._basis_text()})"

    def _latex_(self) -> str:
        parts = ",\\; ".join(part or "\\ldots" for part in self._formulas(True)) or "0"
        field = "\\mathbb{Q}" if self.prime is None else f"\\mathbb{{F}}_{{{self.prime}}}"
        ring = f"{field}[x, y]/(x^{{{self.precision}}})"
        return f"\\left\\langle {parts} \\right\\rangle \\subseteq {ring}"

    def _repr_html_(self) -> str:
        # A notebook shows one form only, so this one has both the basis and the picture.
        return f"<div><pre>{self!r}</pre>{self.to_svg()}</div>"

    def _written(self, format: str) -> bytes:
        return _native.write(self._ideal, format)

    def _state(self) -> State:
        basis = [packed(poly._polys) for poly in self.basis]
        return {"prime": self.prime, "precision": self.precision, "basis": basis}

    def _restore(self, state: State) -> None:
        basis = [unpacked(poly) for poly in state["basis"]]
        self._ideal = _made(basis, Ring(state["prime"], state["precision"]))
