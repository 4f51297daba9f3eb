"""Lists of entries: the terms of a sequence, and vectors."""

from __future__ import annotations

import operator
from collections import abc
from typing import TYPE_CHECKING, Any

from . import _arrays, _export, _files, _foreign, _native
from ._base import State, Writable, formula, keywords, literal, packed, shown_indices, unpacked
from ._entries import from_array, gathered, in_ring, is_list, items, listed
from ._errors import InputError, wrong_type
from ._files import File, Reading
from ._native import Polys
from ._poly import Poly
from ._ring import Ring
from ._settings import checked_precision, integer

if TYPE_CHECKING:
    from typing_extensions import Self

TERMS_IN_AN_ITEM = 8


def position(index: Any, count: int, what: str) -> int:
    """An index from 0, for one that may count from the end."""
    try:
        k = operator.index(index)
    except TypeError:
        raise wrong_type(f"an integer for the {what}", index) from None
    if not -count <= k < count:
        raise IndexError(f"{what} index out of range")
    return k % count


class _Items(Writable, abc.Sequence[Any]):
    """Items that are numbers or polynomials, or vectors of them."""

    _polys: Polys
    _precision: int | None
    #: The length of each item if it is a vector, and None if it is not.
    _components: int | None
    _as_numbers: bool

    def _set(
        self,
        polys: Polys,
        precision: int | None,
        components: int | None = None,
        as_numbers: bool | None = None,
    ) -> Self:
        self._polys, self._precision, self._components = polys, precision, components
        are_numbers = precision in (None, 1) and polys.width <= 1
        self._as_numbers = are_numbers and as_numbers is not False
        return self

    @classmethod
    def _of(cls, polys: Polys, precision: int | None, as_numbers: bool | None = None) -> Self:
        return cls.__new__(cls)._set(polys, precision, None, as_numbers)

    def _like(self, polys: Polys) -> Self:
        """Other items of the same kind."""
        new = type(self).__new__(type(self))
        return new._set(polys, self._precision, self._components, self._as_numbers)

    @property
    def prime(self) -> int | None:
        """The prime, or None over Q."""
        return self._polys.prime

    @property
    def precision(self) -> int | None:
        """The d of K[x]/(x^d), or None for numbers and whole polynomials."""
        return self._precision

    def _grouped(self, entries: list[Any]) -> list[Any]:
        n = self._components
        return entries if n is None else [entries[k : k + n] for k in range(0, len(entries), n)]

    def tolist(self) -> list[Any]:
        """The items as numbers, or each polynomial as its coefficients.

        >>> tp.Sequence([1, -1], prime=7).tolist(), tp.Vector(["x", 0]).tolist()
        ([1, 6], [[0, 1], []])
        """
        return self._grouped(self._polys.numbers() if self._as_numbers else self._polys.lists())

    def to_numpy(self) -> Any:
        """An array with an axis for the items, for their components if they are
        vectors, and for the powers of x if they are polynomials.

        >>> tp.Sequence(["1", "x"], prime=7, precision=3).to_numpy().tolist()
        [[1, 0, 0], [0, 1, 0]]
        """
        width = self._precision or max(self._polys.width, 1)
        shape = len(self), self._components, None if self._as_numbers else width
        return _export.array(self._polys, width, tuple(n for n in shape if n is not None))

    def to_sympy(self, x: Any = None) -> Any:
        """A list of SymPy expressions in the symbol x, or for a `Vector` a column.

        >>> tp.Sequence(["1/2", "1 + x"]).to_sympy()
        [1/2, x + 1]
        """
        return self._grouped(_export.sympy_expressions(self._polys, x))

    def to_flint(self) -> list[Any]:
        """A list of python-flint's numbers or polynomials.

        >>> [str(term) for term in tp.Sequence(["1", "x"], prime=7).to_flint()]
        ['1', 'x']
        """
        if not self._as_numbers:
            return self._grouped(_export.flint_polys(self._polys))
        numbers = self._polys.numbers()
        return self._grouped([_export.flint_number(c, self.prime) for c in numbers])

    def _sage_(self) -> Any:
        return self._grouped(_export.sage_entries(self._polys, self._as_numbers)[1])

    def __len__(self) -> int:
        return len(self._polys) // (self._components or 1)

    def __iter__(self) -> abc.Iterator[Any]:
        if self._as_numbers:
            return iter(self.tolist())
        return iter(self._grouped(Poly._each(self._polys, self._precision)))

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, slice):
            k = position(index, len(self), "item")
            return next(iter(self[k : k + 1]))
        n = self._components or 1
        entries = [k * n + j for k in range(len(self))[index] for j in range(n)]
        return self._like(self._polys.take(entries))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, _Items):
            return len(self) == len(other) and self._polys.equals(other._polys)
        return list(self) == list(other) if isinstance(other, (list, tuple)) else NotImplemented

    __hash__ = None  # type: ignore[assignment]

    def _shown(self, entry: abc.Callable[[Polys], str], dots: str, brackets: str) -> str:
        n = self._components

        def joined(count: int, part: abc.Callable[[int], str]) -> str:
            parts = (dots if k is None else part(k) for k in shown_indices(count))
            return brackets.format(", ".join(parts))

        def item(k: int) -> str:
            if n is None:
                return entry(self._polys.take([k]))
            return joined(n, lambda j: entry(self._polys.take([k * n + j])))

        return joined(len(self), item)

    def __repr__(self) -> str:
        shown = self._shown(lambda p: literal(p, True, TERMS_IN_AN_ITEM), "...", "[{}]")
        vectors = "" if self._components is None else ", vectors=True"
        return f"{type(self).__name__}({shown}{keywords(self.prime, self._precision)}{vectors})"

    def _latex_(self) -> str:
        def entry(polys: Polys) -> str:
            return formula(polys, rising=True, latex=True, most=TERMS_IN_AN_ITEM)

        return self._shown(entry, "\\ldots", "\\left({}\\right)")

    def _state(self) -> State:
        return {
            "entries": packed(self._polys),
            "precision": self._precision,
            "components": self._components,
            "as_numbers": self._as_numbers,
        }

    def _restore(self, state: State) -> None:
        n = None if state["components"] is None else integer(state["components"], "components", 1)
        precision = checked_precision(state["precision"])
        self._set(unpacked(state["entries"]), precision, n, state["as_numbers"])


class Vector(_Items):
    """A row of a matrix, or the solution of a system. It acts as a read-only list.

    >>> v = tp.SparseMatrix([[2, 0], [0, 1]]).solve([1, 3])
    >>> v, v[0], v == [Fraction(1, 2), 3]
    (Vector(['1/2', 3]), Fraction(1, 2), True)
    """

    def __init__(
        self, entries: object, prime: int | None = None, precision: int | None = None
    ) -> None:
        ring = Ring(prime, precision)
        self._set(vector_entries(entries, ring), ring.precision)

    def to_sympy(self, x: Any = None) -> Any:
        """A column of SymPy expressions in the symbol x.

        >>> tp.Vector([1, "x"]).to_sympy().T
        Matrix([[1, x]])
        """
        return _export.module("sympy").Matrix(len(self), 1, super().to_sympy(x))

    def _sage_(self) -> Any:
        return _export.sage().vector(*_export.sage_entries(self._polys, self._as_numbers))

    def _vector_(self, ring: Any = None) -> Any:
        return self._sage_() if ring is None else self._sage_().change_ring(ring)

    def _written(self, format: str) -> bytes:
        return _native.write(("solution", self._polys, 1, self._precision), format)


def vector_entries(value: object, ring: Ring) -> Polys:
    if isinstance(value, _Items) and value._components is None:
        if not value._as_numbers:
            ring.learn_precision(value._precision)
        return in_ring(value._polys, ring)
    return listed(value, ring, "a vector")


class Sequence(_Items):
    """Terms that are numbers or polynomials, or vectors of them, as a read-only list.

    `guess` and `annihilator` take one, or anything that makes one: a list of terms, an
    array, or the content of a file as a string.

    >>> tp.Sequence([1, "1 + x", [1, 2]])
    Sequence([1, '1 + x', '1 + 2*x'])
    >>> tp.Sequence("0, 1, 1, 2, 3", prime=7)[-1]
    3

    An innermost list of numbers, like the last axis of an array, holds the coefficients
    of a polynomial. With `vectors=True` it is a vector instead:

    >>> tp.Sequence([[1, 5], [2, 7]], vectors=True).components
    2
    """

    def __init__(
        self,
        terms: object,
        prime: int | None = None,
        precision: int | None = None,
        *,
        vectors: bool | None = None,
    ) -> None:
        ring = Ring(prime, precision)
        if isinstance(terms, str):
            terms = Sequence._read(_files.text_source(terms), Reading(prime, precision))
        if isinstance(terms, _Items):
            ring.learn_precision(None if terms._as_numbers else terms._precision)
            polys = in_ring(terms._polys, ring)
            self._set(
                polys, ring.precision or terms._precision, terms._components, terms._as_numbers
            )
        else:
            polys, components = _terms(terms, ring, vectors)
            self._set(polys, ring.precision, components)
        if vectors is not None and len(self) and bool(vectors) != (self._components is not None):
            found = "no vectors" if vectors else "vectors"
            raise InputError(f"vectors={vectors} is given, but the terms are {found}")

    @staticmethod
    def read(
        file: File,
        prime: int | None = None,
        precision: int | None = None,
        *,
        format: str = "auto",
        skip_lines: int = 0,
        variable: str | None = None,
        exact_decimals: bool = False,
    ) -> Sequence:
        """Reads terms from a path or an open file, as the `recur` program does.

        The formats are "json", "ntl", "text", "rows", "list", "b-file", "bits",
        "series" and "triangle". A note on how the file was read is an `InputWarning`.

        >>> tp.Sequence.read(io.StringIO("1/(1 - 2*x) + O(x^4)"), format="series")
        Sequence([1, 2, 4, 8])
        """
        reading = Reading(prime, precision, format, skip_lines, variable, exact_decimals)
        return Sequence._read(_files.source(file), reading)

    @staticmethod
    def _read(source: tuple[str, bytes | None], reading: Reading) -> Sequence:
        (polys, precision), n = _files.noted(_native.read_sequence(source, reading.checked()))
        return Sequence.__new__(Sequence)._set(polys, precision, n if n > 1 else None)

    @property
    def components(self) -> int:
        """The number of entries in each term."""
        return self._components or 1

    def _given(self) -> tuple[Polys, int, int | None]:
        return self._polys, self.components, self._precision

    def _written(self, format: str) -> bytes:
        return _native.write(("sequence", *self._given()), format)


def _is_vector(term: Any) -> bool:
    """Whether a term is a vector for certain, and no list of coefficients."""
    if isinstance(term, Vector):
        return True
    if not is_list(term):
        return bool(_foreign.library(term)) and _foreign.vector(term, Ring()) is not None
    if _arrays.is_array(term) and term.dtype.kind != "O":
        return bool(term.ndim > 1 or term.dtype.kind in "UT")
    return set(map(type, term)) != {int} and any(
        isinstance(entry, (str, Poly)) or is_list(entry) or _foreign.is_polynomial(entry)
        for entry in term
    )


def _terms(terms: Any, ring: Ring, vectors: bool | None) -> tuple[Polys, int | None]:
    """The entries, and the length of a term if the terms are vectors."""
    array = _arrays.numeric(terms, ring)
    if array is not None and 1 <= array.ndim <= 3:
        is_nested = array.ndim == 2 and array.shape[1] > 1
        _check_nesting(is_nested and vectors is None, ring)
        n = array.shape[1] if array.ndim == 3 or (array.ndim == 2 and vectors) else None
        return from_array(array, len(array) * _length(n), ring), n
    values = items(terms, ring, "a list of terms")
    if set(map(type, values)) <= {int, str}:
        return gathered(values, ring, "term {}".format), None
    values = [list(v) if isinstance(v, abc.Iterator) else v for v in values]
    if not (any(map(_is_vector, values)) if vectors is None else vectors):
        _check_nesting(vectors is None and any(is_list(v) and len(v) > 1 for v in values), ring)
        return gathered(values, ring, "term {}".format), None
    rows = [items(value, ring, "a vector for each term") for value in values]
    length = _length(len(rows[0]))
    for index, row in enumerate(rows):
        if len(row) != length:
            raise InputError(
                f"term {index} has {len(row)} components, and term 0 has {length}; "
                "if these are coefficients, give vectors=False"
            )
    entries = [entry for row in rows for entry in row]
    return gathered(
        entries, ring, lambda k: "term {}, component {}".format(*divmod(k, length))
    ), length


def _length(components: int | None) -> int:
    if components == 0:
        raise InputError("a term needs at least one component")
    return components or 1


def _check_nesting(is_in_doubt: bool, ring: Ring) -> None:
    if is_in_doubt and ring.precision == 1:
        raise InputError(
            "at precision 1, each list of numbers would be cut to its first; give "
            "vectors=True if the terms are vectors, or vectors=False if that is meant"
        )
