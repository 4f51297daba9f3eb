"""A polynomial matrix as a container: its constructors, entries, operators and conversions."""

from __future__ import annotations

import builtins
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from . import _arrays, _export, _files, _foreign, _grid, _native
from ._base import State, Writable, keywords, packed, plain_polys, unpacked
from ._entries import (
    Table,
    Tabular,
    checked_shape,
    constants,
    in_field,
    is_list,
    items,
    places_of,
    single,
    table,
)
from ._errors import InputError, InputTypeError, NotInvertibleError, wrong_type
from ._files import File, Reading
from ._native import Dense, Polys, Sparse
from ._poly import Poly
from ._ring import Ring, WholeRing
from ._sequence import Vector, position, vector_entries
from ._settings import integer, needed_prime, settings

if TYPE_CHECKING:
    from typing_extensions import Self

MATRIX_FORMATS = ("text", "json", "sms", "matrix-market")


def _prime(ring: Ring) -> int:
    return needed_prime(ring.prime, "a PolyMatrix")


def _read(sources: list[tuple[str, bytes | None]], reading: Reading) -> Dense:
    matrix, _ = _files.noted(_native.read_matrix(sources, None, "whole", reading.checked()))
    return matrix.to_dense()


def dense(value: object, prime: int | None) -> Dense:
    """A matrix in any form that is taken."""
    # All entries of a SparseMatrix have one precision, so none of them is cut.
    ring = Ring(prime) if isinstance(value, Tabular) else WholeRing(prime)
    if isinstance(value, Container):
        ring.learn_prime(value.prime)
        return value._rows
    if isinstance(value, str):
        return _read([_files.text_source(value)], Reading(ring.prime, None))
    array = _arrays.numeric(value, ring)
    if array is not None and array.ndim in (2, 3):
        shape = (*checked_shape(array.shape[:2]), array.shape[2] if array.ndim == 3 else 1)
        return Dense.from_words(*_arrays.words(array), shape, _prime(ring))
    shape2, places, values = table(value, ring)
    if places is None:
        return Dense(_prime(ring), *shape2, values)
    _native.afford("the matrix", 16 * shape2[0] * shape2[1])
    return Sparse(shape2, max(values.width, 1), *places, values).to_dense()


def _is_matrix(value: object) -> bool:
    return isinstance(value, Tabular) or (
        bool(_foreign.library(value)) and _foreign.matrix(value, Ring()) is not None
    )


def _lines(index: Any, count: int, what: str) -> range | list[int]:
    if isinstance(index, slice):
        return range(count)[index]
    chosen = items(index, Ring(), "indices") if is_list(index) else [index]
    if any(isinstance(k, bool) or str(getattr(k, "dtype", "")) == "bool" for k in chosen):
        raise InputTypeError(f"expected an integer for the {what}, found a truth value")
    return [position(k, count, what) for k in chosen]


def _is_single(index: object) -> bool:
    return not isinstance(index, slice) and not is_list(index)


class Container(Writable, Tabular):
    """The part of `PolyMatrix` that needs no algorithm."""

    _stored: Dense
    #: Entries that were assigned since the compiled matrix was last used, by place.
    _assigned: dict[int, Polys]

    @classmethod
    def _of(cls, rows: Dense) -> Self:
        matrix = cls.__new__(cls)
        matrix._stored, matrix._assigned = rows, {}
        return matrix

    @property
    def _rows(self) -> Dense:
        if assigned := self._assigned:
            places = sorted(assigned)
            values = plain_polys([assigned[place] for place in places], self.prime)
            self._stored, self._assigned = self._stored.replaced(places, values), {}
        return self._stored

    @classmethod
    def zero(cls, nrows: int, ncols: int, prime: int) -> Self:
        """The zero matrix.

        >>> tp.PolyMatrix.zero(1, 2, prime=7)
        PolyMatrix([[0, 0]], prime=7)
        """
        field = _prime(Ring(prime))
        return cls._of(Dense.scalar(field, *checked_shape((nrows, ncols)), plain_polys([0], field)))

    @classmethod
    def identity(cls, size: int, prime: int) -> Self:
        """The identity matrix.

        >>> tp.PolyMatrix.identity(2, prime=7).tolist()
        [[[1], []], [[], [1]]]
        """
        field = _prime(Ring(prime))
        return cls._of(Dense.scalar(field, *checked_shape((size, size)), plain_polys([1], field)))

    @classmethod
    def random(
        cls, nrows: int, ncols: int, degree: int, prime: int, *, seed: int | None = None
    ) -> Self:
        """A uniformly random matrix of at most this degree.

        >>> tp.PolyMatrix.random(2, 3, 4, prime=9001, seed=1).degree()
        4
        """
        field, (m, n) = _prime(Ring(prime)), checked_shape((nrows, ncols))
        values = _native.random(
            field, m * n, integer(degree, "the degree") + 1, settings(seed=seed)
        )
        return cls._of(Dense(field, m, n, values))

    @classmethod
    def read(
        cls,
        file: File | builtins.list[File],
        prime: int | None = None,
        *,
        format: str = "auto",
        skip_lines: int = 0,
        variable: str | None = None,
        exact_decimals: bool = False,
    ) -> Self:
        """Reads a matrix as `SparseMatrix.read` does, with whole polynomials as entries.

        >>> tp.PolyMatrix.read(io.StringIO("[t + 1   2]\\n[    0  -t]"), prime=7).det()
        Poly('-x^2 - x', prime=7)
        """
        files = file if isinstance(file, (list, tuple)) else [file]
        reading = Reading(prime, None, format, skip_lines, variable, exact_decimals)
        return cls._of(_read([_files.source(each) for each in files], reading))

    @property
    def prime(self) -> int:
        """The prime."""
        return self._stored.prime

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._stored.rows, self._stored.cols

    @property
    def T(self) -> Self:
        """The transpose."""
        return self._of(self._rows.transpose())

    def dimensions(self) -> tuple[int, int]:
        """The numbers of rows and columns; `nrows` and `ncols` give one each.

        >>> a = tp.PolyMatrix([], prime=7, ncols=3)
        >>> a.dimensions(), a.nrows(), a.ncols()
        ((0, 3), 0, 3)
        """
        return self.shape

    def nrows(self) -> int:
        """The number of rows."""
        return self._stored.rows

    def ncols(self) -> int:
        """The number of columns."""
        return self._stored.cols

    def is_square(self) -> bool:
        """Whether there are as many rows as columns."""
        return self.nrows() == self.ncols()

    def is_zero(self) -> bool:
        """Whether every entry is zero."""
        return not self

    def transpose(self) -> Self:
        """The transpose."""
        return self.T

    def stack(self, bottom: object) -> Self:
        """This matrix above another, or above a vector.

        >>> tp.PolyMatrix([[1, 2]], prime=7).stack([[3, "x"]]).shape
        (2, 2)
        """
        return self._of(self._rows.stack(self._block(bottom, as_row=True)))

    def augment(self, right: object) -> Self:
        """This matrix to the left of another, or of a vector.

        >>> tp.PolyMatrix([[1]], prime=7).augment([["x"]])
        PolyMatrix([[1, 'x']], prime=7)
        """
        return self._of(self._rows.augment(self._block(right, as_row=False)))

    def row(self, i: int) -> Vector:
        """One row."""
        return self._vector(
            self._rows.select([position(i, self.nrows(), "row")], range(self.ncols()))
        )

    def column(self, j: int) -> Vector:
        """One column."""
        return self._vector(
            self._rows.select(range(self.nrows()), [position(j, self.ncols(), "column")])
        )

    def rows(self) -> builtins.list[Vector]:
        """All rows."""
        return [self.row(i) for i in range(self.nrows())]

    def columns(self) -> builtins.list[Vector]:
        """All columns."""
        return self.T.rows()

    def list(self) -> builtins.list[Poly]:
        """All entries, row by row."""
        return Poly._each(self._rows.entries())

    def _nested(self, entries: builtins.list[Any]) -> builtins.list[builtins.list[Any]]:
        n = self.ncols()
        _native.afford("the list", 64 * self.nrows())
        return [entries[i * n : (i + 1) * n] for i in range(self.nrows())]

    def tolist(self) -> builtins.list[builtins.list[builtins.list[int]]]:
        """The rows, with each entry as its coefficients, constant first.

        >>> tp.PolyMatrix([["x - 1", 0]], prime=7).tolist()
        [[[6, 1], []]]
        """
        return self._nested(self._rows.entries().lists())

    def to_numpy(self) -> Any:
        """An array with the coefficient of x^k in row i and column j at [i, j, k].

        >>> tp.PolyMatrix([["x", 2]], prime=7).to_numpy().tolist()
        [[[0, 1], [2, 0]]]
        """
        width = max(self._rows.width, 1)
        return _export.array(self._rows.entries(), width, (*self.shape, width))

    def to_sympy(self, x: Any = None) -> Any:
        """A `sympy.Matrix` of expressions in the symbol x, which do not know the prime.

        >>> tp.PolyMatrix([["x", 2]], prime=7).to_sympy()
        Matrix([[x, 2]])
        """
        entries = _export.sympy_expressions(self._rows.entries(), x)
        return _export.module("sympy").Matrix(*self.shape, entries)

    def to_flint(self) -> builtins.list[builtins.list[Any]]:
        """Rows of `nmod_poly`, since python-flint has no polynomial matrices.

        >>> print(tp.PolyMatrix([["x", 2]], prime=7).to_flint()[0][0])
        x
        """
        return self._nested(_export.flint_polys(self._rows.entries()))

    def _sage_(self) -> Any:
        ring, entries = _export.sage_entries(self._rows.entries(), as_numbers=False)
        return _export.sage().matrix(ring, *self.shape, entries)

    def _matrix_(self, ring: Any = None) -> Any:
        return self._sage_() if ring is None else self._sage_().change_ring(ring)

    def _table(self, ring: Ring) -> Table:
        return Table(self.shape, None, self._rows.entries())

    def _operand(self, matrix: object) -> Dense:
        return dense(matrix, self.prime)

    def _scalar(self, value: object) -> Polys:
        return single(value, WholeRing(self.prime))

    def _vector(self, line: Dense) -> Vector:
        return Vector._of(line.entries(), None, as_numbers=False)

    def _as_row(self, value: object) -> Dense | None:
        """A vector as a matrix of one row, or None for anything that is no vector."""
        if isinstance(value, str) or _is_matrix(value) or getattr(value, "ndim", 1) != 1:
            return None
        if isinstance(value, (list, tuple)) and any(map(is_list, value)):
            return None
        if not is_list(value) and _foreign.vector(value, Ring()) is None:
            return None
        entries = vector_entries(value, WholeRing(self.prime))
        return Dense(self.prime, 1, len(entries), entries)

    def _block(self, value: object, as_row: bool) -> Dense:
        """A matrix, or a vector as one row or one column."""
        line = self._as_row(value)
        if line is None:
            return self._operand(value)
        return line if as_row else line.transpose()

    def _entry(self, row: int, column: int) -> Polys:
        assigned = self._assigned.get(row * self.ncols() + column)
        return self._stored.entry(row, column) if assigned is None else assigned

    def _chosen(self, index: Any) -> tuple[Any, Any]:
        pair = index if isinstance(index, tuple) else (index, slice(None))
        if len(pair) != 2:
            raise wrong_type("an index for rows and one for columns", index)
        return _lines(pair[0], self.nrows(), "row"), _lines(pair[1], self.ncols(), "column")

    def __getitem__(self, index: Any) -> Any:
        if not isinstance(index, tuple) and _is_single(index):
            return self.row(index)
        rows, columns = self._chosen(index)
        if isinstance(index, tuple) and all(map(_is_single, index)):
            return Poly._of(self._entry(rows[0], columns[0]))
        return self._of(self._rows.select(rows, columns))

    def __setitem__(self, index: Any, value: object) -> None:
        rows, columns = self._chosen(index)
        places = (i * self.ncols() + j for i in rows for j in columns)
        is_entry = isinstance(index, tuple) and all(map(_is_single, index))
        scalar = self._scalar(value) if is_entry else self._factor(value)
        if scalar is not None:
            self._assigned.update(dict.fromkeys(places, scalar))
            return
        block, wanted = self._block(value, as_row=len(rows) == 1), (len(rows), len(columns))
        found, values = (block.rows, block.cols), block.entries()
        if found != wanted and (len(values) or 0 not in wanted):
            raise InputError(f"cannot assign the shape {found} to the shape {wanted}")
        self._assigned.update((place, values.take([k])) for k, place in enumerate(places))

    def __iter__(self) -> Iterator[Vector]:
        return iter(self.rows())

    def __copy__(self) -> Self:
        return self._of(self._rows)

    def __bool__(self) -> bool:
        return self._rows.width > 0

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Container):
            return self._rows.equals(other._rows)
        try:
            difference = self._sum(other, negate=True)
        except (InputError, NotInvertibleError):
            return False
        return NotImplemented if difference is NotImplemented else not difference

    __hash__ = None  # type: ignore[assignment]

    def _factor(self, value: object) -> Polys | None:
        """A number or a polynomial, or None for what an operator leaves to others."""
        try:
            return None if isinstance(value, str) or is_list(value) else self._scalar(value)
        except InputTypeError:
            return None

    def _sum(self, other: object, negate: bool) -> Any:
        if _is_matrix(other):
            return self._of(self._rows.add(self._operand(other), negate))
        scalar = self._factor(other)
        if scalar is None:
            return NotImplemented
        if scalar.width and not self.is_square():
            raise InputError("a scalar stands for a multiple of the identity, which is square")
        return self._of(self._rows.add(Dense.scalar(self.prime, *self.shape, scalar), negate))

    def _product(self, other: object, reflected: bool) -> Any:
        if _is_matrix(other):
            a, b = self._rows, self._operand(other)
            return self._of(b.mul(a) if reflected else a.mul(b))
        row = self._as_row(other)
        if row is not None:
            return self._vector(
                row.mul(self._rows) if reflected else self._rows.mul(row.transpose())
            )
        scalar = self._factor(other)
        return NotImplemented if scalar is None else self._of(self._rows.scale(scalar))

    def __add__(self, other: object) -> Self:
        return self._sum(other, negate=False)  # type: ignore[no-any-return]

    __radd__ = __add__

    def __sub__(self, other: object) -> Self:
        return self._sum(other, negate=True)  # type: ignore[no-any-return]

    def __rsub__(self, other: object) -> Self:
        return (-self)._sum(other, negate=False)  # type: ignore[no-any-return]

    def __neg__(self) -> Self:
        return self._of(self._rows.scale(self._scalar(-1)))

    def __pos__(self) -> Self:
        return self.__copy__()

    def __mul__(self, other: object) -> Any:
        return self._product(other, reflected=False)

    def __rmul__(self, other: object) -> Any:
        return self._product(other, reflected=True)

    __matmul__, __rmatmul__ = __mul__, __rmul__

    def __truediv__(self, number: object) -> Self:
        divisor = Poly._of(constants([number], Ring(self.prime), "divisors"))
        return self._of(self._rows.scale((1 / divisor)._polys))

    def __pow__(self, exponent: int) -> Self:
        count, base = integer(exponent, "the exponent", 1 - 2**64, 2**64 - 1), self._rows
        if count < 0:
            base, denominator = base.inv(settings())
            if denominator.width > 1:
                raise NotInvertibleError(
                    "the inverse is not polynomial; inverse_fraction gives it with its denominator"
                )
        return self._of(base.pow(abs(count)))

    def __invert__(self) -> Self:
        return self**-1

    def __call__(self, point: object) -> Self:
        ring = Ring(self.prime)
        (value,) = in_field(constants([point], ring, "points"), ring).numbers()
        return self._of(self._rows.eval(int(value)))

    def __str__(self) -> str:
        return self._rows.text()

    def __repr__(self) -> str:
        end = keywords(self.prime) + ("" if self.nrows() else f", ncols={self.ncols()}")
        shown = _grid.text(type(self).__name__, self.shape, self._entry, False, end)
        if self.nrows() and _grid.is_cut(self.shape):
            shown += f"  # {self.nrows()} x {self.ncols()}, degree {self._rows.width - 1}"
        return shown

    def _latex_(self) -> str:
        return _grid.latex(self.shape, self._entry, False)

    def _written(self, format: str) -> bytes:
        if format not in MATRIX_FORMATS:
            raise InputError(
                f"a PolyMatrix is written as {', '.join(MATRIX_FORMATS)}, not {format!r}"
            )
        if format == "text":
            shape = f"rows = {self.nrows()}, columns = {self.ncols()}"
            return f"# recur: prime = {self.prime}, {shape}\n{self}\n".encode()
        given = self._table(Ring())
        precision = max(given.values.width, 1)
        return _native.write(Sparse(self.shape, precision, *places_of(given), given.values), format)

    def _state(self) -> State:
        return {"shape": self.shape, "entries": packed(self._rows.entries())}

    def _restore(self, state: State) -> None:
        entries = unpacked(state["entries"])
        prime = _prime(Ring(entries.prime))
        self._stored, self._assigned = Dense(prime, *checked_shape(state["shape"]), entries), {}
