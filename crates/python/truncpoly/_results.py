"""What `guess` and `annihilator` return."""

from __future__ import annotations

from abc import abstractmethod
from typing import Any

from . import _export, _native
from ._base import SHOWN_ITEMS, State, Value, Writable, keywords
from ._bipoly import BiPoly
from ._errors import InputError
from ._ideal import Ideal
from ._ring import Number
from ._sequence import Sequence
from ._settings import Progress, integer, settings


class _Continued(Writable):
    """Terms together with a recurrence that gives all the others."""

    _terms: Sequence
    _doubt: str | None
    #: A pickle holds the results but not this, so it is found again when it is needed.
    _solved: _native.Solved | None = None

    def __init__(self) -> None:
        raise TypeError(f"{type(self).__name__} is made by guess or annihilator")

    @abstractmethod
    def _solve(self, how: _native.Settings) -> _native.Solved: ...

    @property
    @abstractmethod
    def order(self) -> int:
        """The number of terms that determine the next one."""

    @property
    def terms(self) -> Sequence:
        """The terms that were given."""
        return self._terms

    @property
    def surplus(self) -> int:
        """The number of terms past twice the order, which confirm the result."""
        return len(self._terms) - 2 * self.order

    @property
    def doubt(self) -> str | None:
        """Why the terms may fit by accident, if there is a reason to think so."""
        return self._doubt

    def _solution(self, how: _native.Settings) -> _native.Solved:
        if self._solved is None:
            self._solved = self._solve(how)
        return self._solved

    def extend(
        self, count: int, *, progress: Progress = None, max_memory: int | None = None
    ) -> Sequence:
        """The `count` terms after the given ones.

        >>> tp.guess([0, 1, 1, 2, 3, 5]).extend(4)
        Sequence([8, 13, 21, 34])
        """
        how, count = settings(progress, max_memory=max_memory), integer(count, "the count")
        return self._terms._like(self._solution(how).next_terms(count, how))

    def term(self, index: int, *, progress: Progress = None, max_memory: int | None = None) -> Any:
        """Term number `index`, from 0, in about log(index) products. `[index]` does the same.

        >>> tp.annihilator([0, 1, 1, 2, 3, 5], prime=9001).term(10**30) in range(9001)
        True
        """
        how = settings(progress, max_memory=max_memory)
        k = integer(index, "the index", 0, 2**128 - 1)
        return self._terms._like(self._solution(how).term(k, how))[0]

    def __getitem__(self, index: int | slice) -> Any:
        if not isinstance(index, slice):
            return self.term(index)
        if index.stop is None:
            raise InputError("the sequence has no end, so a slice needs one")
        start = 0 if index.start is None else integer(index.start, "the start", 0, 2**128 - 1)
        stop = integer(index.stop, "the stop", 0, 2**128 - 1)
        step = 1 if index.step is None else integer(index.step, "the step", 1, 2**128 - 1)
        count, terms = max(stop - start + step - 1, 0) // step, self._terms
        _native.afford("the terms", 64 * count)
        wanted = range(start, stop, step)
        # A far term costs about as much as this many next ones.
        if stop > len(terms) + 64 * count * (self.order + 1):
            values = [self.term(k) for k in wanted]
        else:
            further = self.extend(max(stop - len(terms), 0))
            values = [terms[k] if k < len(terms) else further[k - len(terms)] for k in wanted]
        made = Sequence(values, terms.prime, terms.precision, vectors=terms._components is not None)
        return terms._like(made._polys)

    # There is no last term, so a loop over all of them would never end.
    __iter__ = None

    def _written(self, format: str) -> bytes:
        return self._solution(settings()).write(format)


class Annihilator(_Continued, Ideal):
    """The ideal of all recurrences of a sequence, which also gives its further terms.

    >>> found = tp.annihilator([1, "1 + x", 1, "1 + x", 1, "1 + x"], prime=97, precision=2)
    >>> found
    Annihilator(['y^2 - 1', 'x*y - x'], prime=97, precision=2, surplus=2)
    >>> found[1001], found[:3]
    (Poly('1 + x', prime=97, precision=2), Sequence([1, '1 + x', 1], prime=97, precision=2))
    """

    _algorithm: str | None

    @staticmethod
    def _found(terms: Sequence, how: _native.Settings) -> Annihilator:
        found = Annihilator.__new__(Annihilator)
        found._terms = terms
        solved = found._solution(how)
        found._ideal, found._doubt, found._algorithm = (
            solved.ideal(),
            solved.doubt,
            solved.algorithm,
        )
        return found

    def _solve(self, how: _native.Settings) -> _native.Solved:
        return _native.Solved.annihilator(self._terms._given(), how)

    @property
    def order(self) -> int:
        """The least degree of a monic polynomial that cancels the sequence."""
        return self.staircase[0][1]

    @property
    def ideal(self) -> Ideal:
        """The ideal alone."""
        return Ideal._of(self._ideal)

    @property
    def algorithm(self) -> str | None:
        """The algorithm that ran, or None over Q, where one runs for each prime."""
        return self._algorithm

    def __repr__(self) -> str:
        return f"Annihilator({self._basis_text()}, surplus={self.surplus})"

    def _state(self) -> State:
        own = {"terms": self._terms, "doubt": self._doubt, "algorithm": self._algorithm}
        return {**super()._state(), **own}

    def _restore(self, state: State) -> None:
        super()._restore(state)
        self._terms, self._doubt, self._algorithm = (
            state["terms"],
            state["doubt"],
            state["algorithm"],
        )


class GeneratingFunction(Value):
    """The sum of s(k)*z^k as a quotient of polynomials in z; one for each component.

    >>> f = tp.guess([0, 1, 1, 2, 3, 5]).generating_function
    >>> print(f)
    z/(1 - z - z^2)
    >>> f.numerator.tolist(), f.denominator.tolist()
    ([[], [1]], [[1], [-1], [-1]])
    """

    _numerators: list[BiPoly]
    _denominator: BiPoly
    _is_vector: bool

    def __init__(self) -> None:
        raise TypeError("GeneratingFunction is made by guess")

    @property
    def numerators(self) -> list[BiPoly]:
        """The numerator of each component."""
        return list(self._numerators)

    @property
    def numerator(self) -> BiPoly:
        """The numerator, if the terms have one component."""
        if len(self._numerators) > 1:
            raise InputError("the terms are vectors; `numerators` has one for each component")
        return self._numerators[0]

    @property
    def denominator(self) -> BiPoly:
        """The recurrence, reversed."""
        return self._denominator

    def _each(self, values: list[Any]) -> Any:
        return values if self._is_vector else values[0]

    def tolist(self) -> list[Any]:
        """The numerator, or a list of them, and the denominator, as `BiPoly.tolist` has them.

        >>> tp.guess([1, 2, 4]).generating_function.tolist()
        [[[1]], [[1], [-2]]]
        """
        return [self._each([n.tolist() for n in self._numerators]), self._denominator.tolist()]

    def to_sympy(self, x: Any = None, z: Any = None) -> Any:
        """A SymPy expression in the symbols x and z, or for vectors a list of them.

        >>> tp.guess([1, "x", "x^2"]).generating_function.to_sympy()
        1/(-x*z + 1)
        """
        below = self._denominator.to_sympy(x, z).as_expr()
        return self._each([n.to_sympy(x, z).as_expr() / below for n in self._numerators])

    def _sage_(self) -> Any:
        below = self._denominator._sage_()
        fractions = below.parent().fraction_field()
        return self._each([fractions(n._sage_(), below) for n in self._numerators])

    def __eq__(self, other: object) -> bool:
        return (
            self._state() == other._state()
            if isinstance(other, GeneratingFunction)
            else NotImplemented
        )

    def __hash__(self) -> int:
        return hash(self._denominator)

    def _text(self, whole: bool, latex: bool = False) -> str:
        def part(poly: BiPoly) -> str:
            shown = str(poly) if whole else poly._formula(latex=latex)
            return shown if latex or shown.isalnum() else f"({shown})"

        below, count = part(self._denominator), None if whole else SHOWN_ITEMS
        pattern = "\\frac{{{}}}{{{}}}" if latex else "{}/{}"
        parts = [pattern.format(part(n), below) for n in self._numerators[:count]]
        parts += ["\\ldots" if latex else "..."] * (len(parts) < len(self._numerators))
        return f"[{', '.join(parts)}]" if self._is_vector else parts[0]

    def __str__(self) -> str:
        return self._text(whole=True)

    def __repr__(self) -> str:
        return f"GeneratingFunction('{self._text(whole=False)}'{keywords(self._denominator.prime)})"

    def _latex_(self) -> str:
        return self._text(whole=False, latex=True)

    def _state(self) -> State:
        return {
            "numerators": self._numerators,
            "denominator": self._denominator,
            "is_vector": self._is_vector,
        }

    def _restore(self, state: State) -> None:
        self._numerators, self._denominator = list(state["numerators"]), state["denominator"]
        self._is_vector = state["is_vector"]


class Recurrence(_Continued):
    """The least recurrence of exact terms, their generating function, and further terms.

    >>> g = tp.guess(["1", "1 + x", "1 + 2*x", "1 + 3*x + x^2", "1 + 4*x + 3*x^2"])
    >>> g
    Recurrence('y^2 - y - x', order=2, surplus=1)
    >>> g.generating_function
    GeneratingFunction('(1 + x*z)/(1 - z - x*z^2)')
    >>> g[6]
    Poly('4*x^3 + 10*x^2 + 6*x + 1')
    """

    _recurrence: BiPoly
    _function: GeneratingFunction

    @staticmethod
    def _found(terms: Sequence, how: _native.Settings) -> Recurrence:
        found = Recurrence.__new__(Recurrence)
        found._terms = terms
        solved = found._solution(how)
        recurrence, *parts = solved.parts()
        below, *above = (BiPoly._of(part, None, "z") for part in parts)
        found._recurrence, found._doubt = BiPoly._of(recurrence, None), solved.doubt
        found._function = GeneratingFunction.__new__(GeneratingFunction)
        is_vector = terms._components is not None
        found._function._restore(
            {"numerators": above, "denominator": below, "is_vector": is_vector}
        )
        return found

    def _solve(self, how: _native.Settings) -> _native.Solved:
        return _native.Solved.guess(self._terms._given(), how)

    @property
    def prime(self) -> int | None:
        """The prime, or None over Q."""
        return self._terms.prime

    @property
    def order(self) -> int:
        """The degree of the recurrence in y."""
        return self._recurrence.degree()

    @property
    def recurrence(self) -> BiPoly:
        """The sum of c_i*y^i for which the sum of c_i*s(k+i) is 0 for every k."""
        return self._recurrence

    @property
    def generating_function(self) -> GeneratingFunction:
        """The sum of s(k)*z^k."""
        return self._function

    def tolist(self) -> list[list[Number]]:
        """The recurrence, as `BiPoly.tolist` gives it.

        >>> tp.guess([1, 2, 4]).tolist()
        [[-2], [1]]
        """
        return self._recurrence.tolist()

    def to_numpy(self) -> Any:
        """The recurrence, as `BiPoly.to_numpy` gives it.

        >>> tp.guess([1, 2, 4], prime=97).to_numpy().tolist()
        [[95], [1]]
        """
        return self._recurrence.to_numpy()

    def to_sympy(self, x: Any = None, y: Any = None) -> Any:
        """The recurrence, as a `sympy.Poly` in the symbols y and x.

        >>> tp.guess([1, 2, 4]).to_sympy().as_expr()
        y - 2
        """
        return self._recurrence.to_sympy(x, y)

    def to_flint(self) -> Any:
        """The recurrence, as a polynomial of python-flint in y and x.

        >>> print(tp.guess([1, 2, 4]).to_flint())
        y - 2
        """
        return _export.flint_bivariate(self._recurrence._polys, "y")

    def _sage_(self) -> Any:
        return self._recurrence._sage_()

    def __eq__(self, other: object) -> bool:
        return (
            self._function == other._function if isinstance(other, Recurrence) else NotImplemented
        )

    def __hash__(self) -> int:
        return hash(self._function)

    def __str__(self) -> str:
        return self.to_text().rstrip()

    def __repr__(self) -> str:
        sizes = f"order={self.order}, surplus={self.surplus}"
        return f"Recurrence('{self._recurrence._formula()}'{keywords(self.prime)}, {sizes})"

    def _latex_(self) -> str:
        modulus = "" if self.prime is None else f" \\pmod{{{self.prime}}}"
        equation = f"\\left({self._recurrence._latex_()}\\right) s = 0"
        return (
            f"{equation}, \\qquad \\sum_{{k \\ge 0}} s_k z^k = {self._function._latex_()}{modulus}"
        )

    def _state(self) -> State:
        return {
            "terms": self._terms,
            "doubt": self._doubt,
            "recurrence": self._recurrence,
            "generating_function": self._function,
        }

    def _restore(self, state: State) -> None:
        self._terms, self._doubt = state["terms"], state["doubt"]
        self._recurrence, self._function = state["recurrence"], state["generating_function"]
