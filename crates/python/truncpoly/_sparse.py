"""Sparse matrices."""

from __future__ import annotations

import os
import struct
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypedDict

from . import _arrays, _export, _files, _grid, _native
from ._base import State, Writable, keywords, packed, plain_polys, unpacked
from ._bipoly import BiPoly
from ._entries import Table, Tabular, array_table, checked_shape, placed, places_of, table
from ._errors import InputError, wrong_type
from ._files import File, Reading
from ._ideal import Ideal
from ._native import Polys, Sparse
from ._poly import Poly
from ._ring import Number, Ring
from ._sequence import Vector, position, vector_entries
from ._settings import Progress, checked_precision, integer, settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

Precision = int | Literal["full"] | None


class Options(TypedDict, total=False):
    """The keywords of every computation with a sparse matrix."""

    progress: Progress
    seed: int | None
    max_memory: int | None
    shortcuts: bool
    checkpoint: str | os.PathLike[str] | None
    checkpoint_every: float | None


def _how(options: Options) -> _native.Settings:
    for name in options:
        if name not in Options.__annotations__:
            raise TypeError(f"unexpected keyword argument {name!r}")
    return settings(**options)


def _is_full(precision: object) -> bool:
    return isinstance(precision, str) and precision == "full"


def _indices(words: bytes) -> tuple[int, ...]:
    return struct.unpack(f"<{len(words) // 4}I", words)


def read_matrix(
    sources: list[tuple[str, bytes | None]],
    right: File | None,
    precision: Precision,
    reading: Reading,
) -> tuple[Sparse, Polys | None]:
    is_full = _is_full(precision)
    reading = reading._replace(precision=None if is_full else checked_precision(precision))
    source = None if right is None else _files.source(right)
    found = _native.read_matrix(
        sources, source, "full" if is_full else "refused", reading.checked()
    )
    return _files.noted(found)


class SparseMatrix(Writable, Tabular):
    """A matrix over F_p or Q, or with a precision d over K[x]/(x^d). It does not change.

    It is made from a SciPy matrix, an array, a list of rows, a matrix of SymPy,
    python-flint or SageMath, the content of a file as a string, or a dictionary from
    (row, column) to entries, which takes `shape=`. Entries in which x occurs need a
    precision; "full" is enough for the whole determinant.

    >>> m = tp.SparseMatrix({(0, 0): 2, (0, 1): 1, (1, 1): 3}, prime=97)
    >>> m.determinant(), m.charpoly(), m @ [1, 1]
    (6, Poly('x^2 - 5*x + 6', prime=97), Vector([3, 3], prime=97))
    >>> tp.SparseMatrix([["x", 1], [1, "x"]], precision="full").determinant()
    Poly('-1 + x^2', precision=3)

    At precision 1 entries and results are numbers, and above it polynomials. Each
    computation takes these keywords:

    - `progress`: True for a bar, or a function of the stage, steps done and steps in all.
    - `seed`: fixes the random choices, which otherwise come from the system.
    - `max_memory`: the most bytes to use; by default what is free.
    - `shortcuts`: False forbids elimination in place of Wiedemann's algorithm.
    - `checkpoint`: a directory to save progress in, from which the same call resumes.
    - `checkpoint_every`: the seconds between two saves; by default 600.
    """

    _matrix: Sparse
    _right: Vector | None = None
    _cached_parts: tuple[bytes, bytes, Polys] | None = None

    def __init__(
        self,
        entries: object,
        prime: int | None = None,
        precision: Precision = None,
        *,
        shape: tuple[int, int] | None = None,
    ) -> None:
        is_full = _is_full(precision)
        ring = Ring(prime, None if is_full else precision)
        array = _arrays.numeric(entries, ring)
        if isinstance(entries, str):
            sources: list[tuple[str, bytes | None]] = [_files.text_source(entries)]
            self._set(*read_matrix(sources, None, precision, Reading(prime, None)))
        elif isinstance(entries, Mapping) and not _arrays.is_scipy(entries):
            self._build(placed(list(entries), list(entries.values()), shape, ring), ring, is_full)
        elif array is not None and array.ndim in (2, 3):
            self._build(array_table(array, ring), ring, is_full)
        else:
            given = table(entries, ring)
            if given.shape == (0, 0) and shape is not None:
                given = given._replace(shape=(0, checked_shape(shape)[1]))
            self._build(given, ring, is_full)
        if shape is not None and checked_shape(shape) != self.shape:
            raise InputError(f"the entries have the shape {self.shape}, not {tuple(shape)}")

    def _build(self, given: Table, ring: Ring, is_full: bool) -> None:
        places, precision = places_of(given), ring.precision
        if is_full:
            # A value that is known to a lower precision cannot be raised to it.
            precision = _native.full_precision(*places, given.values.lengths())
            Ring(None, precision).learn_precision(ring.precision)
        elif precision is None and given.values.width > 1:
            raise InputError(
                "x occurs, but nothing gives the precision; give precision=D to work "
                "modulo x^D, or precision='full'"
            )
        self._matrix = Sparse(given.shape, precision or 1, *places, given.values)

    def _set(self, matrix: Sparse, right: Polys | None = None) -> SparseMatrix:
        self._matrix = matrix
        self._right = None if right is None else self._vector(right)
        return self

    @staticmethod
    def _of(matrix: Sparse, right: Polys | None = None) -> SparseMatrix:
        return SparseMatrix.__new__(SparseMatrix)._set(matrix, right)

    @staticmethod
    def from_entries(
        entries: Iterable[tuple[int, int, object]],
        prime: int | None = None,
        precision: Precision = None,
        *,
        shape: tuple[int, int] | None = None,
    ) -> SparseMatrix:
        """The matrix with these triples (row, column, entry), from 0. Repeats add up.

        >>> tp.SparseMatrix.from_entries([(0, 1, 2), (0, 1, 3)], shape=(2, 2)).tolist()
        [[0, 5], [0, 0]]
        """
        is_full, triples = _is_full(precision), [tuple(triple) for triple in entries]
        if any(len(triple) != 3 for triple in triples):
            raise InputError("each entry must be a triple (row, column, value)")
        ring, matrix = (
            Ring(prime, None if is_full else precision),
            SparseMatrix.__new__(SparseMatrix),
        )
        given = placed([t[:2] for t in triples], [t[2] for t in triples], shape, ring)
        matrix._build(given, ring, is_full)
        return matrix

    @staticmethod
    def read(
        file: File | list[File],
        prime: int | None = None,
        precision: Precision = None,
        *,
        right: File | None = None,
        format: str = "auto",
        skip_lines: int = 0,
        variable: str | None = None,
        exact_decimals: bool = False,
    ) -> SparseMatrix:
        """Reads a matrix from a path or an open file, as the `recur` program does.

        A list of files holds the coefficients of x^0, x^1, and so on. `right` is a file
        with the b that `solve()` takes. The formats are "json", "matrix-market", "sms",
        "sparse-rows", "triples", "dense" and "sized".

        >>> tp.SparseMatrix.read(io.StringIO("2 2 M\\n1 2 5\\n0 0 0"), prime=7).rank()
        1
        """
        files = file if isinstance(file, (list, tuple)) else [file]
        reading = Reading(prime, None, format, skip_lines, variable, exact_decimals)
        sources = [_files.source(each) for each in files]
        return SparseMatrix._of(*read_matrix(sources, right, precision, reading))

    @property
    def prime(self) -> int | None:
        """The prime, or None over Q."""
        return self._matrix.prime

    @property
    def precision(self) -> int:
        """The d of K[x]/(x^d), which is 1 for a matrix of numbers."""
        return self._matrix.precision

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._matrix.rows, self._matrix.cols

    @property
    def nnz(self) -> int:
        """The number of entries that are not zero."""
        return self._matrix.count

    @property
    def right(self) -> Vector | None:
        """The right-hand side that was read with the matrix, if there was one."""
        return self._right

    @property
    def T(self) -> SparseMatrix:
        """The transpose."""
        return SparseMatrix._of(self._matrix.transpose())

    def transpose(self) -> SparseMatrix:
        """The transpose.

        >>> tp.SparseMatrix([[1, 2]]).transpose().shape
        (2, 1)
        """
        return self.T

    def nrows(self) -> int:
        """The number of rows.

        >>> tp.SparseMatrix([[1, 2]]).nrows()
        1
        """
        return self._matrix.rows

    def ncols(self) -> int:
        """The number of columns.

        >>> tp.SparseMatrix([[1, 2]]).ncols()
        2
        """
        return self._matrix.cols

    def rank(self, **options: Unpack[Options]) -> int:
        """The rank, at precision 1. It is too small with a chance of at most 2^-64.

        >>> tp.SparseMatrix([[1, 2], [3, 1]], prime=5).rank()
        1
        """
        return self._matrix.rank(_how(options))

    def kernel(
        self,
        *,
        left: bool = False,
        count: int | None = None,
        echelon: bool = False,
        **options: Unpack[Options],
    ) -> SparseMatrix:
        """A basis of the v with M*v = 0, or v*M = 0 if `left`, as rows; at precision 1.

        SageMath calls this `right_kernel_matrix`. `count` asks for at most so many
        independent vectors, and `echelon` for the one basis in reduced echelon form.

        >>> tp.SparseMatrix([[1, 2]]).kernel(echelon=True)
        SparseMatrix([[1, '-1/2']])
        """
        if echelon and count is not None:
            raise InputError("echelon= gives the whole basis, and excludes count=")
        most = None if count is None else integer(count, "the count")
        return SparseMatrix._of(self._matrix.kernel(bool(left), most, bool(echelon), _how(options)))

    def solve(self, b: object = None, **options: Unpack[Options]) -> Vector:
        """A v with M*v = b: for any shape at precision 1, and else for an invertible M.

        If there is none, `NoSolutionError` is raised. Without b, it is `right`.

        >>> tp.SparseMatrix([[1, 1], [0, 2]], prime=7).solve([1, 1]).tolist()
        [4, 4]
        """
        if b is None and self._right is None:
            raise InputError("there is no right-hand side; give b")
        right = self._operand(self._right if b is None else b, 0)
        return self._vector(self._matrix.solve(right, _how(options)))

    def determinant(self, **options: Unpack[Options]) -> Any:
        """The determinant: a number at precision 1, and else a `Poly`.

        >>> tp.SparseMatrix([[1, "1/2"], [1, 1]]).determinant()
        Fraction(1, 2)
        """
        return self._vector(self._matrix.determinant(_how(options)))[0]

    det = determinant

    def charpoly(self, **options: Unpack[Options]) -> Poly | BiPoly:
        """The characteristic polynomial: a `Poly` at precision 1, and else a `BiPoly`.

        >>> tp.SparseMatrix([[0, "x"], [1, 0]], prime=7, precision=2).charpoly()
        BiPoly('y^2 - x', prime=7, precision=2)
        """
        polys = self._matrix.charpoly(_how(options))
        if self.precision > 1:
            return BiPoly._of(polys, self.precision)
        return Poly._of(polys.regroup(1, 1))

    def minpoly(self, **options: Unpack[Options]) -> Poly | Ideal:
        """The minimal polynomial at precision 1, and else the `Ideal` of all that vanish.

        >>> tp.SparseMatrix([[2, 0], [0, 2]]).minpoly()
        Poly('x - 2')
        >>> tp.SparseMatrix([["x", 0], [0, 0]], prime=7, precision=2).minpoly()
        Ideal(['y^2', 'x*y'], prime=7, precision=2)
        """
        ideal = self._matrix.minpoly(_how(options))
        return Ideal._of(ideal) if self.precision > 1 else Poly._of(ideal.element(0).regroup(1, 1))

    def entries(self) -> list[tuple[int, int, Any]]:
        """The triples (row, column, entry) that are not zero, by row and column.

        >>> tp.SparseMatrix([[0, 5], [7, 0]]).entries()
        [(0, 1, 5), (1, 0, 7)]
        """
        return [(*place, entry) for place, entry in self._at(self._values())]

    def tolist(self) -> list[list[Any]]:
        """All rows: of numbers at precision 1, and else of lists of coefficients.

        >>> tp.SparseMatrix([[0, "x"]], precision=2).tolist()
        [[[], [0, 1]]]
        """
        (rows, columns), is_plain = self.shape, self.precision == 1
        _native.afford("the list", rows * (64 + columns * (8 if is_plain else 72)))
        dense: list[list[Any]] = [
            [0] * columns if is_plain else [[] for _ in range(columns)] for _ in range(rows)
        ]
        for (row, column), entry in self._at(self._values().tolist()):
            dense[row][column] = entry
        return dense

    def to_numpy(self) -> Any:
        """A dense array, with a third axis for the powers of x above precision 1.

        >>> tp.SparseMatrix([[0, -1]], prime=7).to_numpy()
        array([[0, 6]])
        """
        _native.afford("the array", 8 * self.nrows() * self.ncols() * self.precision)
        values = self._values().to_numpy()
        dense = _export.module("numpy").zeros(self.shape + values.shape[1:], values.dtype)
        dense[self._index_arrays()] = values
        return dense

    def to_scipy(self) -> Any:
        """A `scipy.sparse.csr_array`, at precision 1, if the entries are machine integers.

        >>> tp.SparseMatrix([[0, -1]]).to_scipy().toarray()
        array([[ 0, -1]])
        """
        values = self._numbers("SciPy").to_numpy()
        if self.prime is None:
            if not all(isinstance(c, int) and -(2**63) <= c < 2**63 for c in values):
                raise InputError("SciPy holds only integers of 64 bits")
            values = values.astype("int64")
        sparse = _export.module("scipy.sparse", "scipy")
        return sparse.csr_array((values, self._index_arrays()), shape=self.shape)

    def to_sympy(self, x: Any = None) -> Any:
        """A `sympy.SparseMatrix` of expressions in the symbol x.

        >>> tp.SparseMatrix([[0, "1/2"]]).to_sympy()
        Matrix([[0, 1/2]])
        """
        entries = self._at(_export.sympy_expressions(self._parts()[2], x))
        return _export.module("sympy").SparseMatrix(*self.shape, dict(entries))

    def to_flint(self) -> Any:
        """An `nmod_mat`, or over Q an `fmpq_mat`, at precision 1. Both are dense.

        >>> tp.SparseMatrix([[1, 2], [3, 4]], prime=7).to_flint().rank()
        2
        """
        values, flint = self._numbers("python-flint").to_flint(), _export.flint()
        _native.afford("the dense matrix", 16 * self.nrows() * (self.ncols() + 1))
        dense = (
            flint.nmod_mat(*self.shape, self.prime) if self.prime else flint.fmpq_mat(*self.shape)
        )
        for place, entry in self._at(values):
            dense[place] = entry
        return dense

    def _sage_(self) -> Any:
        ring, values = _export.sage_entries(self._parts()[2], self.precision == 1)
        return _export.sage().matrix(ring, *self.shape, dict(self._at(values)), sparse=True)

    def _matrix_(self, ring: Any = None) -> Any:
        return self._sage_() if ring is None else self._sage_().change_ring(ring)

    def _parts(self) -> tuple[bytes, bytes, Polys]:
        if self._cached_parts is None:
            self._cached_parts = self._matrix.parts()
        return self._cached_parts

    def _values(self) -> Vector:
        return self._vector(self._parts()[2])

    def _numbers(self, library: str) -> Vector:
        if self.precision > 1:
            raise InputError(f"{library} has no matrices of polynomials; try to_numpy or tolist")
        return self._values()

    def _at(self, values: Iterable[Any]) -> Iterable[tuple[tuple[int, int], Any]]:
        rows, columns, _ = self._parts()
        return zip(zip(_indices(rows), _indices(columns)), values)

    def _index_arrays(self) -> tuple[Any, ...]:
        return tuple(
            _export.module("numpy").frombuffer(words, "<u4") for words in self._parts()[:2]
        )

    def _vector(self, polys: Polys) -> Vector:
        return Vector._of(polys, self.precision if self.precision > 1 else None)

    def _operand(self, vector: object, axis: int) -> Polys:
        array = _arrays.numeric(vector, Ring(self.prime))
        if array is not None and array.shape == (1, self.shape[axis]) and self.precision == 1:
            vector = array[0]
        polys = vector_entries(
            vector, Ring(self.prime, self.precision if self.precision > 1 else None)
        )
        if polys.width > self.precision:
            raise InputError("the matrix holds numbers, and so must the vector")
        if len(polys) != self.shape[axis]:
            lines = f"{self.shape[axis]} {('rows', 'columns')[axis]}"
            raise InputError(f"the vector has {len(polys)} entries, and the matrix has {lines}")
        return polys

    def _entry(self, row: int, column: int) -> Polys:
        rows, columns, values = self._parts()
        every = range(len(values))

        def key(k: int) -> tuple[int, int]:
            return struct.unpack_from("<I", rows, 4 * k) + struct.unpack_from("<I", columns, 4 * k)

        found = every[
            bisect_left(every, (row, column), key=key) : bisect_right(every, (row, column), key=key)
        ]
        return values.take(found) if found else plain_polys([0], self.prime)

    def _table(self, ring: Ring) -> Table:
        ring.learn_precision(self.precision if self.precision > 1 else None)
        rows, columns, values = self._parts()
        return Table(self.shape, (rows, columns), values)

    def __getitem__(self, place: tuple[int, int]) -> Number | Poly:
        if not isinstance(place, tuple) or len(place) != 2:
            raise wrong_type("a pair (row, column)", place)
        row, column = (
            position(place[0], self.nrows(), "row"),
            position(place[1], self.ncols(), "column"),
        )
        entry: Number | Poly = self._vector(self._entry(row, column))[0]
        return entry

    __iter__ = None

    def __matmul__(self, vector: object) -> Vector:
        return self._vector(self._matrix.apply(self._operand(vector, 1)))

    def __rmatmul__(self, vector: object) -> Vector:
        return self._vector(self._matrix.transpose().apply(self._operand(vector, 0)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, SparseMatrix):
            return NotImplemented
        (*places, values), (*others, theirs) = self._parts(), other._parts()
        is_alike = (self.shape, self.precision, places) == (other.shape, other.precision, others)
        return is_alike and values.equals(theirs)

    def __hash__(self) -> int:
        return hash((self.shape, self.prime, self.precision, self.nnz))

    def __repr__(self) -> str:
        ring = keywords(self.prime, self.precision if self.precision > 1 else None)
        if _grid.is_cut(self.shape):
            return f"<SparseMatrix shape={self.shape}, nnz={self.nnz}{ring}>"
        ring += "" if self.nrows() else f", shape={self.shape}"
        return _grid.text("SparseMatrix", self.shape, self._entry, True, ring)

    def _latex_(self) -> str:
        return _grid.latex(self.shape, self._entry, True)

    def _written(self, format: str) -> bytes:
        return _native.write(self._matrix, format)

    def _state(self) -> State:
        rows, columns, values = self._matrix.parts()
        return {
            "shape": self.shape,
            "precision": self.precision,
            "rows": rows,
            "columns": columns,
            "entries": packed(values),
            "right": self._right,
        }

    def _restore(self, state: State) -> None:
        shape, values = checked_shape(state["shape"]), unpacked(state["entries"])
        self._matrix = Sparse(shape, state["precision"], state["rows"], state["columns"], values)
        self._right = state["right"]
