"""Polynomial matrices: normal forms, bases, divisions and systems."""

from __future__ import annotations

from typing import Any

from ._degrees import Degrees, Shifts, Sizes, checked_shifts, sizes
from ._dense import dense
from ._entries import checked_shape, constants, is_list, items
from ._errors import InputError
from ._foreign import vector
from ._native import Dense
from ._poly import Poly
from ._ring import Ring
from ._settings import Progress, integer, settings


class PolyMatrix(Degrees):
    """A matrix over F_p[x], with the methods and keywords of SageMath's.

    It is made from a list of rows whose entries make a `Poly`, an array with a last axis
    for the powers of x, a string, or a matrix of SageMath, SymPy, python-flint or SciPy.
    `ncols` gives the width of a matrix without rows.

    >>> a = tp.PolyMatrix([[[1, 2], [0, 0, 1]], [[], [5]]], prime=97)
    >>> a * a + 1
    PolyMatrix([['4*x^2 + 4*x + 2', '2*x^3 + 6*x^2'],
                [                0,              26]], prime=97)
    >>> a[0, 1], a[:, 0].shape, a(2)[0, 0]
    (Poly('x^2', prime=97), (2, 1), Poly('5', prime=97))

    Entries and blocks can be assigned to. Methods work on rows, and on columns with
    `row_wise=False`; a shift has one integer for each entry of such a vector of the
    result. `progress` is True for a bar, or a function of the stage, the steps done and
    the steps in all.
    """

    def __init__(self, entries: object, prime: int | None = None, ncols: int | None = None) -> None:
        rows = dense(entries, prime)
        width = rows.cols if ncols is None else checked_shape((0, ncols))[1]
        if (rows.rows, rows.cols) == (0, 0):
            rows = self.zero(0, width, rows.prime)._rows
        elif rows.cols != width:
            raise InputError(f"the rows have {rows.cols} entries, but ncols is {width}")
        self._stored, self._assigned = rows, {}

    def _other(self, matrix: object, row_wise: bool) -> Dense:
        return self._operand(matrix) if row_wise else self._operand(matrix).transpose()

    def _form(
        self,
        name: str,
        transformation: object,
        shifts: Shifts,
        row_wise: bool,
        with_zeros: bool,
        progress: Progress,
    ) -> Any:
        lines, call = self._lines(row_wise), (name, checked_shifts(shifts), settings(progress))
        form, transform = (
            lines.form_with_transform(*call) if transformation else (lines.form(*call), None)
        )
        if with_zeros and form.rows < lines.rows:
            form = form.stack(self.zero(lines.rows - form.rows, form.cols, self.prime)._rows)
        turned = self._turned(form, row_wise)
        return turned if transform is None else (turned, self._turned(transform, row_wise))

    def reduced_form(
        self,
        transformation: bool | None = None,
        shifts: Shifts = None,
        row_wise: bool = True,
        include_zero_vectors: bool = True,
        *,
        progress: Progress = None,
    ) -> Any:
        """A reduced matrix with the same row space. The keywords are as for `popov_form`.

        >>> tp.PolyMatrix([["x", 1], ["x", 2]], prime=7).reduced_form().is_reduced()
        True
        """
        return self._form(
            "reduced", transformation, shifts, row_wise, include_zero_vectors, progress
        )

    def weak_popov_form(
        self,
        transformation: bool = False,
        shifts: Shifts = None,
        row_wise: bool = True,
        ordered: bool = False,
        include_zero_vectors: bool = True,
        *,
        progress: Progress = None,
    ) -> Any:
        """A weak Popov form with the same row space. The keywords are as for `popov_form`.

        >>> a = tp.PolyMatrix([[1, "x"], ["x", "x^2 + 1"]], prime=7)
        >>> a.weak_popov_form(ordered=True).leading_positions()
        [0, 1]
        """
        name = "ordered_weak_popov" if ordered else "weak_popov"
        return self._form(name, transformation, shifts, row_wise, include_zero_vectors, progress)

    def popov_form(
        self,
        transformation: bool = False,
        shifts: Shifts = None,
        row_wise: bool = True,
        include_zero_vectors: bool = True,
        *,
        progress: Progress = None,
    ) -> Any:
        """The one shifted Popov form with the same row space, above zero rows.

        With `transformation` the result is a pair (P, U), where U is unimodular and
        U*self is P; by columns, self*U is. U is square even if P has lost its zero rows.

        >>> a = tp.PolyMatrix([["x", "x^2"], [1, "x"]], prime=7)
        >>> p, u = a.popov_form(transformation=True)
        >>> p.tolist(), u * a == p
        ([[[1], [0, 1]], [[], []]], True)
        """
        return self._form("popov", transformation, shifts, row_wise, include_zero_vectors, progress)

    def hermite_form(
        self,
        include_zero_rows: bool = True,
        transformation: bool = False,
        *,
        progress: Progress = None,
    ) -> Any:
        """The Hermite form H, or with `transformation` a pair (H, U) with U*self = H.

        >>> tp.PolyMatrix([["x", 1], [1, "x"]], prime=7).hermite_form()
        PolyMatrix([[1,       'x'],
                    [0, 'x^2 - 1']], prime=7)
        """
        found = self._form("hermite", transformation, None, True, include_zero_rows, progress)
        return (found[0], found[1][: found[0].nrows()]) if transformation else found

    def smith_form(
        self,
        transformation: bool = True,
        integral: object = None,
        exact: bool = True,
        *,
        progress: Progress = None,
    ) -> Any:
        """A triple (S, U, V) with U*self*V = S, or without `transformation` only S.

        S has the `elementary_divisors` on its diagonal. U and V are unimodular, so
        `integral` cannot ask for another ring. `exact` is for local rings and is ignored.

        >>> a = tp.PolyMatrix([["x", 1], [0, "x"]], prime=7)
        >>> s, u, v = a.smith_form()
        >>> s[1, 1], u * a * v == s
        (Poly('x^2', prime=7), True)
        """
        if integral is not None and integral is not True:
            raise InputError("the Smith form is over F_p[x], so integral must be None or True")
        if not transformation:
            return self._of(self._rows.smith_form(settings(progress)))
        form, (left, right) = self._rows.smith_form_with_transforms(settings(progress))
        return self._of(form), self._of(left), self._of(right)

    def elementary_divisors(
        self, algorithm: object = None, *, progress: Progress = None
    ) -> list[Poly]:
        """The diagonal of the Smith form: monic, and then zeros. `algorithm` is ignored.

        >>> tp.PolyMatrix([["x", 1], [0, "x"]], prime=7).elementary_divisors()
        [Poly('1', prime=7), Poly('x^2', prime=7)]
        """
        return Poly._each(self._rows.invariant_factors(settings(progress)))

    def determinant(self, algorithm: object = None, *, progress: Progress = None) -> Poly:
        """The determinant. `algorithm` is ignored.

        >>> tp.PolyMatrix([["x", 1], [2, "x"]], prime=7).determinant()
        Poly('x^2 - 2', prime=7)
        """
        return Poly._of(self._rows.determinant(settings(progress)))

    det = determinant

    def rank(self, *, progress: Progress = None) -> int:
        """The rank over F_p(x).

        >>> tp.PolyMatrix([["x", "x^2"], [1, "x"]], prime=7).rank()
        1
        """
        return self._rows.rank(settings(progress))

    def pivot_rows(self, *, progress: Progress = None) -> tuple[int, ...]:
        """The rows that are no combination over F_p(x) of those above them.

        >>> tp.PolyMatrix([[1], ["x"]], prime=7).pivot_rows()
        (0,)
        """
        return tuple(self._rows.row_rank_profile(settings(progress)))

    def pivots(self, *, progress: Progress = None) -> tuple[int, ...]:
        """The columns that are no combination over F_p(x) of those before them.

        >>> tp.PolyMatrix([[0, "x", 1]], prime=7).pivots()
        (1,)
        """
        return self.T.pivot_rows(progress=progress)

    def is_invertible(self, *, progress: Progress = None) -> bool:
        """Whether the matrix has a polynomial inverse, which `~self` then gives.

        >>> tp.PolyMatrix([[1, "x"], [0, 2]], prime=7).is_invertible()
        True
        """
        return self._rows.is_unimodular(settings(progress))

    def inverse_fraction(self, *, progress: Progress = None) -> tuple[PolyMatrix, Poly]:
        """The inverse over F_p(x), as a numerator and the least monic denominator.

        >>> tp.PolyMatrix([["2*x"]], prime=7).inverse_fraction()
        (PolyMatrix([[-3]], prime=7), Poly('x', prime=7))
        """
        numerator, denominator = self._rows.inv(settings(progress))
        return self._of(numerator), Poly._of(denominator)

    def solve_fraction(
        self, B: object, row_wise: bool = True, *, progress: Progress = None
    ) -> tuple[Any, Poly]:
        """An X over F_p(x) with X*self = B, or by columns self*X = B.

        It comes as a numerator and a denominator. For a vector B the numerator is a `Vector`.

        >>> tp.PolyMatrix([["x", "x^2"]], prime=7).solve_fraction([[1, "x"]])
        (PolyMatrix([[1]], prime=7), Poly('x', prime=7))
        """
        row = self._as_row(B)
        right = self._other(B, row_wise) if row is None else row
        above, below = self._lines(row_wise).solve(right, settings(progress))
        numerator = self._turned(above, row_wise) if row is None else self._vector(above)
        return numerator, Poly._of(below)

    def inverse_series_trunc(self, d: int, *, progress: Progress = None) -> PolyMatrix:
        """The inverse modulo x^d. The constant matrix must be invertible.

        >>> tp.PolyMatrix([["1 - x"]], prime=7).inverse_series_trunc(3)
        PolyMatrix([['x^2 + x + 1']], prime=7)
        """
        return self._of(self._rows.inv_series(integer(d, "the precision", 1), settings(progress)))

    def _series(self, B: object, d: int, row_wise: bool, progress: Progress) -> Any:
        row, length = self._as_row(B), integer(d, "the precision", 1)
        right = self._other(B, row_wise) if row is None else row
        found = self._lines(row_wise).solve_series(right, length, settings(progress))
        return self._turned(found, row_wise) if row is None else self._vector(found)

    def solve_left_series_trunc(self, B: object, d: int, *, progress: Progress = None) -> Any:
        """An X of degree below d with X*self = B modulo x^d. For a vector B it is a `Vector`.

        >>> tp.PolyMatrix([["1 - x"]], prime=7).solve_left_series_trunc([2], 2)
        Vector(['2 + 2*x'], prime=7)
        """
        return self._series(B, d, True, progress)

    def solve_right_series_trunc(self, B: object, d: int, *, progress: Progress = None) -> Any:
        """An X of degree below d with self*X = B modulo x^d. For a vector B it is a `Vector`.

        >>> tp.PolyMatrix([["1 - x"]], prime=7).solve_right_series_trunc([[1, "x"]], 2)
        PolyMatrix([['x + 1', 'x']], prime=7)
        """
        return self._series(B, d, False, progress)

    def right_quo_rem(
        self, B: object, *, progress: Progress = None
    ) -> tuple[PolyMatrix, PolyMatrix]:
        """Q and R with self = Q*B + R, where R has lower column degrees than B.

        >>> tp.PolyMatrix([["x^2"]], prime=7).right_quo_rem([["x - 1"]])
        (PolyMatrix([['x + 1']], prime=7), PolyMatrix([[1]], prime=7))
        """
        quotient, remainder = self._rows.div_rem(self._operand(B), settings(progress))
        return self._of(quotient), self._of(remainder)

    def left_quo_rem(
        self, B: object, *, progress: Progress = None
    ) -> tuple[PolyMatrix, PolyMatrix]:
        """Q and R with self = B*Q + R, where R has lower row degrees than B.

        >>> tp.PolyMatrix([["x^2", 2]], prime=7).left_quo_rem([["x"]])
        (PolyMatrix([['x', 0]], prime=7), PolyMatrix([[0, 2]], prime=7))
        """
        quotient, remainder = self.T.right_quo_rem(
            self._of(self._other(B, False)), progress=progress
        )
        return quotient.T, remainder.T

    def reduce(
        self,
        B: object,
        shifts: Shifts = None,
        row_wise: bool = True,
        return_quotient: bool = False,
        *,
        progress: Progress = None,
    ) -> Any:
        """The normal form R of each row modulo the row space of B.

        With `return_quotient` the result is a pair (Q, R) with self = Q*B + R.

        >>> tp.PolyMatrix([["x^2", 0]], prime=7).reduce([["x", 1]])
        PolyMatrix([[0, '-x']], prime=7)
        """
        lines = self._lines(row_wise)
        call = self._other(B, row_wise), checked_shifts(shifts), settings(progress)
        if not return_quotient:
            return self._turned(lines.reduce(*call), row_wise)
        return tuple(self._turned(part, row_wise) for part in lines.reduce_with_quotient(*call))

    def minimal_approximant_basis(
        self,
        order: Sizes,
        shifts: Shifts = None,
        row_wise: bool = True,
        normal_form: bool = False,
        *,
        progress: Progress = None,
    ) -> PolyMatrix:
        """A basis of the rows p with p*self = 0 modulo x^order, which may be one for each column.

        It is in ordered weak Popov form, and with `normal_form` in Popov form.

        >>> f = tp.PolyMatrix([["1 + x + 2*x^2 + 3*x^3"], [-1]], prime=97)
        >>> f.minimal_approximant_basis(4, shifts=[0, 1], normal_form=True)[0]
        Vector(['-1 + x + x^2', -1], prime=97)
        """
        lines = self._lines(row_wise)
        orders = [max(size, 0) for size in sizes(order, lines.cols, "the order")]
        how = checked_shifts(shifts), bool(normal_form), settings(progress)
        return self._turned(lines.approximant_basis(orders, *how), row_wise)

    def minimal_interpolant_basis(
        self,
        points: object,
        shifts: Shifts = None,
        row_wise: bool = True,
        normal_form: bool = False,
        *,
        progress: Progress = None,
    ) -> PolyMatrix:
        """A basis of the rows p for which p*self vanishes at the points, as often as listed.

        `points` is one list, or one for each column. The form is as for approximants.

        >>> tp.PolyMatrix([[1]], prime=7).minimal_interpolant_basis([1, 1], normal_form=True)
        PolyMatrix([['x^2 - 2*x + 1']], prime=7)
        """
        lines, ring = self._lines(row_wise), Ring(self.prime)
        given = items(points, ring, "a list of points")
        is_nested = any(is_list(at) or vector(at, ring) is not None for at in given[:1])
        if is_nested and len(given) != lines.cols:
            raise InputError(f"there are {len(given)} lists of points; there must be {lines.cols}")
        lists = [
            constants(at, ring, "points").numbers() for at in (given if is_nested else [given])
        ]
        how = checked_shifts(shifts), bool(normal_form), settings(progress)
        return self._turned(
            lines.interpolant_basis([list(map(int, at)) for at in lists], *how), row_wise
        )

    def minimal_kernel_basis(
        self,
        shifts: Shifts = None,
        row_wise: bool = True,
        normal_form: bool = False,
        *,
        progress: Progress = None,
    ) -> PolyMatrix:
        """A basis of the rows p with p*self = 0. It is always in Popov form.

        >>> tp.PolyMatrix([["x"], ["x + 1"]], prime=7).minimal_kernel_basis()
        PolyMatrix([['-x - 1', 'x']], prime=7)
        """
        found = self._lines(row_wise).kernel_basis(checked_shifts(shifts), settings(progress))
        return self._turned(found, row_wise)

    def minimal_relation_basis(
        self,
        mod: object,
        shifts: Shifts = None,
        row_wise: bool = True,
        normal_form: bool = False,
        reduced_input: bool = False,
        *,
        progress: Progress = None,
    ) -> PolyMatrix:
        """A basis of the rows p for which p*self is in the row space of the nonsingular `mod`.

        It is always in Popov form, and `reduced_input` is a promise that is not needed.

        >>> tp.PolyMatrix([["x"]], prime=7).minimal_relation_basis([["x^2 + x"]])
        PolyMatrix([['x + 1']], prime=7)
        """
        call = self._other(mod, row_wise), checked_shifts(shifts), settings(progress)
        return self._turned(self._lines(row_wise).relation_basis(*call), row_wise)

    def _candidate(
        self, pmat: object, shifts: Shifts, row_wise: bool, normal_form: bool
    ) -> tuple[Dense, Dense, bool]:
        """The supposed basis and its matrix, and whether the basis has the right form."""
        lines, of = self._lines(row_wise), self._other(pmat, row_wise)
        if lines.cols != of.rows:
            raise InputError(
                f"the vectors of the basis have {lines.cols} entries; pmat needs {of.rows}"
            )
        name = "popov" if normal_form else "ordered_weak_popov"
        return lines, of, self._is_form(name, shifts, row_wise, False)

    def is_minimal_approximant_basis(
        self,
        pmat: object,
        order: Sizes,
        shifts: Shifts = None,
        row_wise: bool = True,
        normal_form: bool = False,
        *,
        progress: Progress = None,
    ) -> bool:
        """Whether `pmat.minimal_approximant_basis` could give this. The answer is certain.

        >>> tp.PolyMatrix([["x^2"]], prime=7).is_minimal_approximant_basis([["x"]], 3)
        True
        """
        lines, of, has_form = self._candidate(pmat, shifts, row_wise, normal_form)
        orders = [max(size, 0) for size in sizes(order, of.cols, "the order")]
        return has_form and lines.is_approximant_basis(of, orders, settings(progress))

    def is_minimal_kernel_basis(
        self,
        pmat: object,
        shifts: Shifts = None,
        row_wise: bool = True,
        normal_form: bool = False,
        *,
        progress: Progress = None,
    ) -> bool:
        """Whether this is a kernel basis of `pmat` in ordered weak Popov, or Popov, form.

        >>> tp.PolyMatrix([[-1, "x"]], prime=7).is_minimal_kernel_basis([["x"], [1]])
        True
        """
        lines, of, has_form = self._candidate(pmat, shifts, row_wise, normal_form)
        return has_form and lines.is_kernel_basis(of, settings(progress))

    def basis_completion(
        self, row_wise: bool = True, algorithm: str = "approximant", *, progress: Progress = None
    ) -> PolyMatrix:
        """Rows that raise the rank to the number of columns, and add only ones to the Smith form.

        The algorithm "smith" reads them off the transform of the Smith form.

        >>> a = tp.PolyMatrix([["x", "x + 1"]], prime=7)
        >>> a.stack(a.basis_completion()).is_invertible()
        True
        """
        lines, how = self._lines(row_wise), settings(progress)
        if algorithm == "approximant":
            return self._turned(lines.basis_completion(how), row_wise)
        if algorithm != "smith":
            raise InputError('the algorithm must be "approximant" or "smith"')
        return self._turned(lines.smith_completion(how), row_wise)

    def saturation(
        self, shifts: Shifts = None, row_wise: bool = True, *, progress: Progress = None
    ) -> PolyMatrix:
        """The Popov basis of the polynomial rows that are combinations over F_p(x) of these.

        >>> tp.PolyMatrix([["x", "x^2"]], prime=7).saturation()
        PolyMatrix([[1, 'x']], prime=7)
        """
        found = self._lines(row_wise).saturation(checked_shifts(shifts), settings(progress))
        return self._turned(found, row_wise)
