"""Numbers and polynomials in all the forms that are taken, to the compiled `Polys`."""

import re
import struct
from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import Any, NamedTuple

from . import _arrays, _foreign, _native
from ._base import Value, plain_polys
from ._errors import Error, InputError, wrong_type
from ._files import Reading, noted
from ._native import Polys
from ._ring import Number, Ring, plain_number
from ._settings import integer

MOST_ROWS = 2**28
BYTES_PER_ITEM = 64


class Element(Value):
    """A value of this package that can be an entry."""

    @abstractmethod
    def _entry(self, ring: Ring) -> Polys: ...


class Table(NamedTuple):
    """A matrix on its way in. Without places, all its entries are listed row by row."""

    shape: tuple[int, int]
    places: tuple[bytes, bytes] | None
    values: Polys


class Tabular(Value):
    """A matrix of this package."""

    @abstractmethod
    def _table(self, ring: Ring) -> Table: ...


def is_list(value: object) -> bool:
    """Whether a value holds others in an order, and is not itself a polynomial."""
    if isinstance(value, (list, tuple)):
        return True
    if _arrays.is_array(value):
        return bool(value.ndim)  # type: ignore[attr-defined]
    unordered = (str, bytes, bytearray, Mapping, AbstractSet, Element)
    return (
        isinstance(value, Iterable)
        and not isinstance(value, unordered)
        and not _foreign.library(value)
    )


def items(value: Any, ring: Ring, what: str) -> list[Any]:
    """The members of a list, of any other ordered iterable, or of a vector."""
    if type(value) is list:
        return value
    value = _arrays.unwrapped(value)
    if _arrays.is_array(value) and value.ndim:
        value = _arrays.base_array(value, ring)
        _native.afford("the array as a list", BYTES_PER_ITEM * value.size)
        return list(value.tolist() if value.dtype.kind in "biu" else value)
    if isinstance(value, range):
        count = (value.stop - value.start) // value.step
        _native.afford("the range as a list", BYTES_PER_ITEM * min(max(count, 0), 2**64))
    if is_list(value):
        # A vector of this package yields plain integers, which do not know the prime.
        if isinstance(value, Value):
            ring.learn_prime(getattr(value, "prime", None))
        return list(value)
    found = _foreign.vector(value, ring)
    if found is None:
        raise wrong_type(what, value)
    return found


def number(value: Any, ring: Ring) -> Number:
    """A coefficient."""
    if type(value) is int:
        return value
    # Only the field is shared: the precision of a coefficient is not that of its polynomial.
    own = Ring()
    own.prime = ring.prime
    found = None if is_list(value) else entry(value, own)
    if isinstance(found, str):
        found = _parsed([found], own, lambda _: repr(value))
    ring.learn_prime(own.prime)
    if isinstance(found, Polys):
        found = found.lists()[0]
    if isinstance(found, list):
        found = None if any(found[1:]) else sum(found[:1])
    if found is None:
        raise InputError(f"expected a number, found {str(value)[:40]}")
    return found


def entry(value: Any, ring: Ring) -> Number | list[Number] | Polys | str:
    """A polynomial in x, in a form that the compiled part takes."""
    if isinstance(value, (int, str)):
        return value
    if isinstance(value, Element):
        return value._entry(ring)
    if is_list(value):
        return [number(c, ring) for c in items(value, ring, "coefficients")]
    if _arrays.is_array(value):
        return entry(value[()], ring)
    if _foreign.library(value):
        return _univariate(_foreign.taken_apart(value, ring), ring)
    found = _arrays.scalar(value) if _arrays.is_scalar(value) else plain_number(value)
    if found is None:
        raise wrong_type("a number or a polynomial", value)
    return found


def _univariate(
    found: Number | _foreign.Dense | _foreign.Terms | str, ring: Ring
) -> Number | list[Number] | str:
    if isinstance(found, _foreign.Terms):
        return _collected(found, ring, None)[0]
    if isinstance(found, _foreign.Dense):
        if found.name and len(found.coefficients) > 1:
            ring.learn_variable(found.name)
        return [number(c, ring) for c in found.coefficients]
    return found


def _collected(terms: _foreign.Terms, ring: Ring, outer: str | None) -> list[list[Number]]:
    """The coefficient of each power of `outer`, in the one other variable."""
    rows: list[list[Number]] = [[]]
    for exponents, coefficient in terms.coefficients.items():
        powers = {name: int(e) for name, e in zip(terms.names, exponents) if e}
        row, column = powers.pop(outer or "", 0), sum(powers.values())
        for name in powers:
            ring.learn_variable(name)
        _native.afford("the polynomial", BYTES_PER_ITEM * min(row + column, 2**64))
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([0] * (column + 1 - len(rows[row])))
        rows[row][column] = number(coefficient, ring)
    return rows


def _parsed(texts: list[str], ring: Ring, place: Callable[[int], str]) -> Polys:
    reading = Reading(ring.prime, ring.precision, variable=ring.variable)
    try:
        polys, precision = noted(_native.read_formulas(texts, reading))
    except InputError as error:
        if match := re.match(r"formula:(\d+):(\d+):", str(error)):
            where = f"{place(int(match[1]) - 1)}, column {match[2]}:"
            cause = str(error)[match.end() :].replace("variable= is", "the variable is")
            raise InputError(where + cause) from None
        raise
    ring.learn_prime(polys.prime)
    ring.learn_precision(precision)
    return polys


def gathered(
    values: list[Any], ring: Ring, place: Callable[[int], str] = "entry {}".format
) -> Polys:
    """The entries over the ring that they and the keywords agree on."""
    polys = Polys.from_entries(values, ring.prime)
    if polys is None:
        entries: list[Any] = []
        try:
            for value in values:
                entries.append(entry(value, ring))
        except Error as error:
            raise type(error)(f"{place(len(entries))}: {error}") from None
        if texts := [k for k, found in enumerate(entries) if isinstance(found, str)]:
            parsed = _parsed([entries[k] for k in texts], ring, lambda k: place(texts[k]))
            for position, k in enumerate(texts):
                entries[k] = parsed.take([position])
        entries = [in_field(e, ring) if isinstance(e, Polys) else e for e in entries]
        polys = plain_polys(entries, ring.prime)
    return in_ring(polys, ring)


def in_field(polys: Polys, ring: Ring) -> Polys:
    ring.learn_prime(polys.prime)
    return polys if polys.prime == ring.prime else plain_polys(polys.lists(), ring.prime)


def in_ring(polys: Polys, ring: Ring) -> Polys:
    """Polynomials reduced modulo the prime and cut at the precision, if there are any."""
    polys = polys if ring.precision is None else polys.cut(0, ring.precision)
    return in_field(polys, ring)


def from_array(array: Any, count: int, ring: Ring) -> Polys:
    """The elements of an array of machine numbers, dealt to `count` polynomials."""
    width = array.size // count if count else 0
    return in_ring(Polys.from_words(*_arrays.words(array), count, width, ring.prime), ring)


def single(value: Any, ring: Ring) -> Polys:
    """One polynomial."""
    array = _arrays.numeric(value, ring)
    if array is not None and array.ndim == 1:
        return from_array(array, 1, ring)
    return gathered([value], ring, lambda _: "the polynomial")


def listed(value: Any, ring: Ring, what: str = "a list") -> Polys:
    """The entries of a vector. An array has an axis for them, and may have one for x."""
    if _arrays.is_scipy(value) and (value.ndim == 1 or 1 in value.shape):
        value = value.toarray().reshape(-1)
    array = _arrays.numeric(value, ring)
    if array is not None and array.ndim in (1, 2):
        return from_array(array, len(array), ring)
    return gathered(items(value, ring, what), ring)


def constants(value: Any, ring: Ring, what: str) -> Polys:
    """A list of numbers."""
    polys = listed(value, ring, f"a list of {what}")
    if polys.width > 1:
        raise InputError(f"the {what} must be numbers, not polynomials")
    return polys


def in_y(value: Any, ring: Ring) -> Polys:
    """The coefficients of a polynomial in y: a list of them, a formula, or an object."""
    found = _foreign.taken_apart(value, ring) if _foreign.library(value) else value
    if isinstance(found, str):
        reading = Reading(ring.prime, ring.precision)
        polys, precision = noted(_native.read_formula_in_y(found, reading))
        ring.learn_precision(precision)
        return in_ring(polys, ring)
    if isinstance(found, _foreign.Terms):
        return gathered(_collected(found, ring, "y"), ring)
    if isinstance(found, _foreign.Dense):
        if found.name == "y":
            return gathered(found.coefficients, ring)
        return gathered([_univariate(found, ring)], ring)
    return listed(found, ring) if is_list(found) else single(found, ring)


def checked_shape(shape: Any) -> tuple[int, int]:
    if not isinstance(shape, Sequence) or len(shape) != 2:
        raise wrong_type("a pair (rows, columns) for the shape", shape)
    return (
        integer(shape[0], "the number of rows", 0, MOST_ROWS),
        integer(shape[1], "the number of columns", 0, MOST_ROWS),
    )


def index_bytes(indices: Sequence[int]) -> bytes:
    return struct.pack(f"<{len(indices)}I", *indices)


def placed(places: Sequence[Any], values: list[Any], shape: Any, ring: Ring) -> Table:
    """Entries at places (row, column). Without a shape, it is the least that holds them."""
    if any(not isinstance(place, Sequence) or len(place) != 2 for place in places):
        raise InputError("each place must be a pair (row, column)")
    rows = [integer(place[0], "a row", 0, MOST_ROWS - 1) for place in places]
    columns = [integer(place[1], "a column", 0, MOST_ROWS - 1) for place in places]
    if shape is None:
        shape = max(rows, default=-1) + 1, max(columns, default=-1) + 1
    polys = gathered(values, ring, lambda k: f"entry ({rows[k]}, {columns[k]})")
    return Table(checked_shape(shape), (index_bytes(rows), index_bytes(columns)), polys)


def table(value: Any, ring: Ring) -> Table:
    """A matrix in any form but text or an array of machine numbers."""
    if isinstance(value, Tabular):
        shape, places, values = value._table(ring)
        return Table(shape, places, in_ring(values, ring))
    if _arrays.is_scipy(value):
        shape, coo = checked_shape(value.shape), value.tocoo()
        places = _arrays.index_bytes(coo.row), _arrays.index_bytes(coo.col)
        return Table(shape, places, listed(coo.data, ring))
    found = _foreign.matrix(value, ring)
    if found is None:
        rows = [items(row, ring, "a row of entries") for row in items(value, ring, "a matrix")]
        width = len(rows[0]) if rows else value.shape[1] if getattr(value, "ndim", 0) > 1 else 0
        for index, row in enumerate(rows):
            if len(row) != width:
                raise InputError(f"row {index} has {len(row)} entries, and row 0 has {width}")
        _native.afford("the matrix", BYTES_PER_ITEM * len(rows) * width)
        found = _foreign.Matrix((len(rows), width), None, [e for row in rows for e in row])
    if found.places is not None:
        return placed(found.places, found.entries, found.shape, ring)
    shape = checked_shape(found.shape)
    return Table(
        shape, None, gathered(found.entries, ring, lambda k: f"entry {divmod(k, shape[1])}")
    )


def places_of(given: Table) -> tuple[bytes, bytes]:
    rows, columns = given.shape
    return given.places or (
        b"".join(index_bytes([row]) * columns for row in range(rows if columns else 0)),
        index_bytes(range(columns if rows else 0)) * rows,
    )


def array_table(array: Any, ring: Ring) -> Table:
    """The nonzero entries of an array of machine numbers."""
    shape = checked_shape(array.shape[:2])
    _native.afford("the matrix", 2 * array.size)
    rows, columns = (array.any(axis=2) if array.ndim == 3 else array).nonzero()
    places = _arrays.index_bytes(rows), _arrays.index_bytes(columns)
    try:
        return Table(shape, places, listed(array[rows, columns], ring))
    except InputError:
        # The same fault, with its place in the whole array.
        for _ in _arrays.words(array)[0]:
            pass
        raise
