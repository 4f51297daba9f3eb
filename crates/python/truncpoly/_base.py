"""What all values share: pickles, text and files."""

import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _files, _native
from ._errors import InputError
from ._native import Polys
from ._settings import MOST_SIZE, checked_prime, text

if TYPE_CHECKING:
    from typing_extensions import Self

State: TypeAlias = dict[str, Any]

#: Raise this when a state changes, and keep reading the older ones.
PICKLE_VERSION = 1
#: A `repr` shows this many terms of a formula, and this many items of a list.
SHOWN_TERMS = 24
SHOWN_ITEMS = 12


class Value(ABC):
    """An object that can be pickled, copied, and shown in a notebook."""

    # NumPy then leaves `number * value` to the value.
    __array_ufunc__ = None

    @abstractmethod
    def _state(self) -> State:
        """The content, in built-in types and values of this package."""

    @abstractmethod
    def _restore(self, state: State) -> None: ...

    @abstractmethod
    def _latex_(self) -> str:
        """The formula, under the name that SageMath looks for."""

    def __getstate__(self) -> State:
        return {"version": PICKLE_VERSION, **self._state()}

    def __setstate__(self, state: State) -> None:
        version = state.get("version") if isinstance(state, dict) else None
        if version != PICKLE_VERSION:
            raise InputError(
                f"the pickle has version {version!r}, and this release of truncpoly "
                f"reads up to version {PICKLE_VERSION}"
            )
        try:
            self._restore(state)
        except (LookupError, TypeError, OverflowError, AttributeError) as error:
            raise InputError(f"the pickle is damaged: {error!r}") from None

    def __copy__(self) -> "Self":
        # The compiled values do not change, so copies share them.
        copy = type(self).__new__(type(self))
        vars(copy).update(vars(self))
        return copy

    def __deepcopy__(self, memo: object) -> "Self":
        return self.__copy__()

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex_()}$"


class Writable(Value):
    """A value that has file formats."""

    @abstractmethod
    def _written(self, format: str) -> bytes: ...

    def to_text(self, format: str = "text") -> str:
        """The value in a format of the `recur` program, such as "json" or "sage".

        >>> print(tp.SparseMatrix([[0, 3]], prime=7).to_text("sms"), end="")
        1 2 M
        1 2 3
        0 0 0
        """
        return self._written(text(format, "the format")).decode()

    def write(self, file: _files.File, format: str | None = None) -> None:
        """Writes `to_text(format)` to a path or an open file.

        Without a format, the suffix of the path chooses one, and `.gz` compresses. A
        file that exists is replaced only by a complete result.

        >>> tp.Sequence([1, 1, 2]).write("terms.json")
        >>> tp.Sequence.read("terms.json").tolist()
        [1, 1, 2]
        """
        chosen = _files.format_of(file) if format is None else format
        _files.store(file, self._written(text(chosen, "the format")))


def packed(polys: Polys) -> tuple[int | None, object]:
    """The prime and the coefficients, for a pickle."""
    if polys.prime is not None:
        return polys.prime, polys.pack()
    # Pairs, because some versions of Python pickle a Fraction as decimal text.
    return None, [
        [c if isinstance(c, int) else (c.numerator, c.denominator) for c in poly]
        for poly in polys.lists()
    ]


def unpacked(state: tuple[int | None, Any]) -> Polys:
    from fractions import Fraction

    prime, data = checked_prime(state[0]), state[1]
    if prime is not None:
        return Polys.unpack(data, prime)
    lists = [[c if isinstance(c, int) else Fraction(*c) for c in poly] for poly in data]
    return plain_polys(lists, None)


def plain_polys(entries: Sequence[object], prime: int | None) -> Polys:
    """From entries that the compiled part takes as they are."""
    polys = Polys.from_entries(list(entries), prime)
    assert polys is not None, "the entries are numbers, lists of them, or Polys"
    return polys


def formula(
    polys: Polys,
    *,
    outer: str | None = None,
    rising: bool = False,
    latex: bool = False,
    most: int | None = SHOWN_TERMS,
) -> str:
    """One polynomial, or the sum of some times powers of `outer`. None is no limit."""
    whole = _native.formula(polys, outer, rising, latex, most or MOST_SIZE)
    return short_numbers(whole, latex) if most else whole


def short_numbers(whole: str, latex: bool = False) -> str:
    dots = "\\\\ldots " if latex else "..."
    return re.sub(r"(\d{20})\d{21,}(\d{20})", rf"\1{dots}\2", whole)


def shown_indices(count: int, most: int = SHOWN_ITEMS) -> list[int | None]:
    """The indices of the items that a `repr` shows, with None for those left out."""
    if count <= most:
        return list(range(count))
    return [*range(most // 2), None, *range(count - most // 2 + 1, count)]


def keywords(prime: int | None, precision: int | None = None) -> str:
    """The end of a call of a constructor."""
    given = (("prime", prime), ("precision", precision))
    return "".join(f", {name}={value}" for name, value in given if value is not None)


def literal(polys: Polys, rising: bool, most: int = SHOWN_TERMS) -> str:
    """One polynomial as a constructor takes it: an integer, or a formula in quotes."""
    shown = formula(polys, rising=rising, most=most)
    return shown if re.fullmatch(r"-?[\d.]+", shown) else f"'{shown}'"
