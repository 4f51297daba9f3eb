"""The methods of a polynomial matrix that read degrees and coefficients."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

from ._dense import Container
from ._entries import is_list, items
from ._errors import InputError
from ._foreign import vector
from ._native import Dense
from ._ring import Ring
from ._settings import MOST_SIZE, integer

if TYPE_CHECKING:
    from typing_extensions import Self

Shifts: TypeAlias = Iterable[int] | None
Sizes: TypeAlias = int | Iterable[int]


def checked_shifts(shifts: Shifts) -> list[int] | None:
    if shifts is None:
        return None
    return [integer(s, "a shift", -MOST_SIZE) for s in items(shifts, Ring(), "a list of shifts")]


def sizes(value: Any, count: int, name: str, least: int = -MOST_SIZE) -> list[int]:
    """One integer for each of `count` lines, from a list of them or one for all."""
    if not is_list(value) and vector(value, Ring()) is None:
        return [integer(value, name, least)] * count
    given = [integer(size, name, least) for size in items(value, Ring(), "a list")]
    if len(given) != count:
        raise InputError(f"the list for {name} has {len(given)} entries; it needs {count}")
    return given


def _filled(degrees: list[int | None], shift: list[int] | None) -> list[int]:
    """With SageMath's degree of zero."""
    bottom = min(shift or [0]) - 1
    return [bottom if degree is None else degree for degree in degrees]


class Degrees(Container):
    """The part of `PolyMatrix` that takes about linear time."""

    def _lines(self, row_wise: bool) -> Dense:
        """The matrix whose rows are the vectors that a method works on."""
        return self._rows if row_wise else self._rows.transpose()

    def _turned(self, lines: Dense, row_wise: bool) -> Self:
        """Undoes `_lines`."""
        return self._of(lines if row_wise else lines.transpose())

    def degree(self) -> int:
        """The largest degree of an entry, or -1 for a zero matrix.

        >>> tp.PolyMatrix([["x^3", 1]], prime=7).degree()
        3
        """
        return self._rows.width - 1

    def is_constant(self) -> bool:
        """Whether no entry has a positive degree.

        >>> tp.PolyMatrix([[2, 0]], prime=7).is_constant()
        True
        """
        return self.degree() < 1

    def degree_matrix(self, shifts: Shifts = None, row_wise: bool = True) -> list[list[int]]:
        """The shifted degree of each entry, as a list of rows. Zero has min(shifts) - 1.

        >>> tp.PolyMatrix([["x^3", 0]], prime=7).degree_matrix(shifts=[1, 5])
        [[4, 0]]
        """
        shift = checked_shifts(shifts)
        lines = [_filled(line, shift) for line in self._lines(row_wise).degree_matrix(shift)]
        return lines if row_wise else [[line[i] for line in lines] for i in range(self.nrows())]

    def row_degrees(self, shifts: Shifts = None) -> list[int]:
        """The largest shifted degree in each row. A zero row has min(shifts) - 1.

        >>> tp.PolyMatrix([["x^3", 1], [0, 0]], prime=7).row_degrees([0, 5])
        [5, -1]
        """
        shift = checked_shifts(shifts)
        return _filled(self._rows.row_degrees(shift), shift)

    def column_degrees(self, shifts: Shifts = None) -> list[int]:
        """The largest shifted degree in each column.

        >>> tp.PolyMatrix([["x^3", 1]], prime=7).column_degrees()
        [3, 0]
        """
        return self.T.row_degrees(shifts)

    def constant_matrix(self) -> Self:
        """The value at 0, as a matrix of degree at most 0.

        >>> tp.PolyMatrix([["x + 2", "x"]], prime=7).constant_matrix()
        PolyMatrix([[2, 0]], prime=7)
        """
        return self.coefficient_matrix(0)

    def coefficient_matrix(self, d: Sizes, row_wise: bool = True) -> Self:
        """The coefficients of x^d; a list has one exponent for each row, or column.

        >>> tp.PolyMatrix([["3*x + 2", "x"]], prime=7).coefficient_matrix(1)
        PolyMatrix([[3, 1]], prime=7)
        """
        lines = self._lines(row_wise)
        exponents = [k if k >= 0 else lines.width for k in sizes(d, lines.rows, "d")]
        return self._turned(lines.row_coeffs(exponents), row_wise)

    def truncate(self, d: Sizes, row_wise: bool = True) -> Self:
        """The matrix modulo x^d; a list has one length for each row, or column.

        >>> tp.PolyMatrix([["x + 2", "x + 2"]], prime=7).truncate([1, 2], row_wise=False)
        PolyMatrix([[2, 'x + 2']], prime=7)
        """
        lines = self._lines(row_wise)
        lengths = [max(k, 0) for k in sizes(d, lines.rows, "d")]
        return self._turned(lines.truncate_rows(lengths), row_wise)

    def shift(self, d: Sizes, row_wise: bool = True) -> Self:
        """The matrix times x^d, without negative powers; a list is as for `truncate`.

        >>> tp.PolyMatrix([["x + 2", "x^2"]], prime=7).shift(-1)
        PolyMatrix([[1, 'x']], prime=7)
        """
        lines = self._lines(row_wise)
        return self._turned(lines.shift_rows(sizes(d, lines.rows, "d")), row_wise)

    def reverse(
        self, degree: Sizes | None = None, row_wise: bool = True, entry_wise: bool = False
    ) -> Self:
        """Each entry f as x^degree*f(1/x), without negative powers.

        The degree is that of the matrix by default, and may be a list as for `truncate`.
        With `entry_wise`, each entry is reversed at its own degree.

        >>> tp.PolyMatrix([["x + 2", 1]], prime=7).reverse()
        PolyMatrix([['2*x + 1', 'x']], prime=7)
        """
        if entry_wise:
            return self._of(self._rows.reverse_rows(None))
        lines, top = self._lines(row_wise), max(self.degree(), 0) if degree is None else degree
        return self._turned(lines.reverse_rows(sizes(top, lines.rows, "the degree", 0)), row_wise)

    def leading_matrix(self, shifts: Shifts = None, row_wise: bool = True) -> Self:
        """The leading coefficients of the entries that reach the shifted degree of their row.

        >>> tp.PolyMatrix([["2*x", 1, "3*x + 1"]], prime=7).leading_matrix()
        PolyMatrix([[2, 0, 3]], prime=7)
        """
        return self._turned(self._lines(row_wise).leading_matrix(checked_shifts(shifts)), row_wise)

    def leading_positions(
        self, shifts: Shifts = None, row_wise: bool = True, return_degree: bool = False
    ) -> Any:
        """The column of each row's pivot: its last entry of largest shifted degree.

        With `return_degree` the result is a pair, with the degrees of the pivots second.
        A zero row has -1 in both.

        >>> tp.PolyMatrix([["x", 1], [0, 0]], prime=7).leading_positions(return_degree=True)
        ([0, -1], [1, -1])
        """
        pivots = [p or (-1, -1) for p in self._lines(row_wise).pivots(checked_shifts(shifts))]
        positions = [pivot[0] for pivot in pivots]
        return (positions, [pivot[1] for pivot in pivots]) if return_degree else positions

    def _is_form(self, name: str, shifts: Shifts, row_wise: bool, with_zeros: bool) -> bool:
        lines = self._lines(row_wise)
        is_form = lines.is_form(name, checked_shifts(shifts))
        return is_form and (bool(with_zeros) or None not in lines.row_degrees(None))

    def is_reduced(
        self, shifts: Shifts = None, row_wise: bool = True, include_zero_vectors: bool = True
    ) -> bool:
        """Whether the nonzero rows of the leading matrix are independent.

        >>> tp.PolyMatrix([["x", 1], ["x", 2]], prime=7).is_reduced()
        False
        """
        return self._is_form("reduced", shifts, row_wise, include_zero_vectors)

    def is_weak_popov(
        self,
        shifts: Shifts = None,
        row_wise: bool = True,
        ordered: bool = False,
        include_zero_vectors: bool = True,
    ) -> bool:
        """Whether the pivots are in different columns, and if `ordered` in rising ones.

        >>> a = tp.PolyMatrix([[1, "x"], ["x", 1]], prime=7)
        >>> a.is_weak_popov(), a.is_weak_popov(ordered=True)
        (True, False)
        """
        name = "ordered_weak_popov" if ordered else "weak_popov"
        return self._is_form(name, shifts, row_wise, include_zero_vectors)

    def is_popov(
        self,
        shifts: Shifts = None,
        row_wise: bool = True,
        up_to_permutation: bool = False,
        include_zero_vectors: bool = True,
    ) -> bool:
        """Whether the pivots rise, are monic, and exceed the rest of their columns in degree.

        >>> tp.PolyMatrix([["x", 1], [2, "x"]], prime=7).is_popov()
        True
        """
        name = "unordered_popov" if up_to_permutation else "popov"
        return self._is_form(name, shifts, row_wise, include_zero_vectors)

    def is_hermite(
        self, row_wise: bool = True, lower_echelon: bool = False, include_zero_vectors: bool = True
    ) -> bool:
        """Whether this is an echelon form whose pivots are as in a Popov form.

        >>> tp.PolyMatrix([[1, "x"], [0, "x^2"]], prime=7).is_hermite()
        True
        """
        # A transpose turns a lower echelon form into an upper one.
        name = "lower_hermite" if bool(lower_echelon) == bool(row_wise) else "hermite"
        return self._is_form(name, None, row_wise, include_zero_vectors)
