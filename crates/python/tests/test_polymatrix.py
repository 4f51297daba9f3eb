"""`PolyMatrix` against SageMath's polynomial matrices."""

import copy
import inspect
import random
from typing import Any

import pytest

import truncpoly as tp

PRIMES = [2, 7, 9001, 2**31 - 1, 2**64 - 59]
SEEDS = range(40)


class Case:
    """Random matrices of SageMath, often ragged, deficient or empty."""

    def __init__(self, sage: Any, seed: int, primes: list[int] = PRIMES, least: int = 1) -> None:
        self.sage, self.rng = sage, random.Random(seed)
        self.prime = primes[seed % len(primes)]
        self.ring = sage.PolynomialRing(sage.GF(self.prime), "x")
        self.m, self.n = self.rng.randint(least, 4), self.rng.randint(least, 4)
        self.a = self.matrix(self.m, self.n)
        self.row_wise = self.flag()
        # The number of vectors that a method works on, and their length.
        self.lines, self.length = (self.m, self.n) if self.row_wise else (self.n, self.m)

    def flag(self) -> bool:
        return self.rng.random() < 0.5

    def integers(self, count: int, least: int, most: int) -> list[int]:
        return [self.rng.randint(least, most) for _ in range(count)]

    def matrix(self, rows: int, columns: int) -> Any:
        if min(rows, columns) > 1 and self.rng.random() < 0.25:
            return self.matrix(rows, 1) * self.matrix(1, columns)
        lengths = self.integers(rows * columns, 0, 4)
        entries = [self.ring(self.integers(n, 0, self.prime - 1)) for n in lengths]
        return self.sage.matrix(self.ring, rows, columns, entries)

    def invertible(self, size: int) -> Any:
        return self.ring.gen() * self.matrix(size, size) + 1

    def turned(self, matrix: Any) -> Any:
        return matrix if self.row_wise else matrix.transpose()

    def agree(self, a: Any, method: str, *args: Any, **keywords: Any) -> None:
        try:
            expected = getattr(a, method)(*args, **keywords)
        except (ValueError, ZeroDivisionError) as error:
            with pytest.raises(type(error)):
                getattr(tp.PolyMatrix(a), method)(*args, **keywords)
            return
        found = getattr(tp.PolyMatrix(a), method)(*args, **keywords)
        assert in_sage(found) == expected, (method, a, args, keywords)


def in_sage(value: Any) -> Any:
    if isinstance(value, (list, tuple)):
        return type(value)(map(in_sage, value))
    return value._sage_() if hasattr(value, "_sage_") else value


def test_every_method_has_the_keywords_and_defaults_of_sagemath(sage: Any) -> None:
    from sage.matrix.matrix_polynomial_dense import Matrix_polynomial_dense as Theirs

    names = [name for name in vars(Theirs) if not name.startswith("_")]
    assert len(names) > 30
    for name in [*names, "determinant", "rank", "smith_form", "elementary_divisors"]:
        theirs, ours = (
            [
                (p.name, p.default)
                for p in inspect.signature(getattr(kind, name)).parameters.values()
                if p.name != "progress"
            ]
            for kind in (Theirs, tp.PolyMatrix)
        )
        assert ours == theirs, name


@pytest.mark.parametrize("seed", SEEDS)
def test_degrees_and_coefficients(sage: Any, seed: int) -> None:
    case = Case(sage, seed, least=0)
    a, side = case.a, {"row_wise": case.row_wise}
    shifts = case.integers(case.length, -3, 3) if case.flag() and case.length else None
    for method in ("degree", "is_constant", "rank", "is_zero", "transpose"):
        case.agree(a, method)
    case.agree(a, "row_degrees" if case.row_wise else "column_degrees", shifts)
    case.agree(a, "leading_positions", shifts, return_degree=case.flag(), **side)
    expected = [list(row) for row in a.degree_matrix(shifts, **side)]
    assert tp.PolyMatrix(a).degree_matrix(shifts, **side) == expected
    # Without entries, SageMath loses the shape of these results.
    if case.m and case.n:
        case.agree(a, "constant_matrix")
        case.agree(a, "leading_matrix", shifts, **side)
        for method in ("coefficient_matrix", "truncate", "shift", "reverse"):
            for d in (case.rng.randint(-1, 4), case.integers(case.lines, 0, 5), [1] * 9):
                case.agree(a, method, d, **side)
        case.agree(a, "reverse", entry_wise=True)
    if a:
        case.agree(a, "reverse")


@pytest.mark.parametrize("seed", SEEDS)
def test_forms(sage: Any, seed: int) -> None:
    case = Case(sage, seed)
    a, ours = case.a, tp.PolyMatrix(case.a)
    how: dict[str, Any] = {"shifts": case.integers(case.length, -4, 4), "row_wise": case.row_wise}
    zeros = {"include_zero_vectors": case.flag()}
    case.agree(a, "popov_form", **how, **zeros)
    case.agree(a, "hermite_form", include_zero_rows=case.flag())
    popov = a.popov_form(**how, include_zero_vectors=False)
    for method, check, order in (
        ("reduced_form", "is_reduced", {}),
        ("weak_popov_form", "is_weak_popov", {"ordered": case.flag()}),
        ("popov_form", "is_popov", {}),
    ):
        form, u = in_sage(getattr(ours, method)(True, **how, **order))
        assert (u * a if case.row_wise else a * u) == form and u.is_invertible()
        short = getattr(ours, method)(**how, **order, include_zero_vectors=False)._sage_()
        assert getattr(short, check)(**how, **order, include_zero_vectors=False)
        assert short.popov_form(**how) == popov
        for matrix in (a, form, form[::-1, ::-1]):
            case.agree(matrix, check, **how, **order, **zeros)
            case.agree(matrix, "is_popov", **how, up_to_permutation=True)
    hermite, u = in_sage(ours.hermite_form(case.flag(), True))
    assert u * a == hermite
    for matrix in (a, case.turned(hermite), case.turned(hermite[::-1, ::-1])):
        case.agree(matrix, "is_hermite", case.row_wise, case.flag(), case.flag())


@pytest.mark.parametrize("seed", SEEDS)
def test_smith_form_and_completion(sage: Any, seed: int) -> None:
    case = Case(sage, seed)
    a, ours = case.a, tp.PolyMatrix(case.a)
    divisors = [f.monic() if f else f for f in a.elementary_divisors()]
    assert in_sage(ours.elementary_divisors()) == divisors
    s, u, v = in_sage(ours.smith_form())
    assert u * a * v == s == ours.smith_form(transformation=False)._sage_()
    assert s.diagonal() == divisors and u.is_invertible() and v.is_invertible()
    for algorithm in ("approximant", "smith"):
        rows = case.turned(ours.basis_completion(case.row_wise, algorithm)._sage_())
        assert rows.nrows() == case.length - a.rank()
        found = [f.monic() for f in case.turned(a).stack(rows).elementary_divisors() if f]
        assert found == [1] * rows.nrows() + [f for f in divisors if f]
    fractions = a.change_ring(case.ring.fraction_field())
    assert (ours.pivots(), ours.pivot_rows()) == (fractions.pivots(), fractions.pivot_rows())
    case.agree(case.matrix(case.m, case.m), "determinant")


@pytest.mark.parametrize("seed", SEEDS)
def test_bases(sage: Any, seed: int) -> None:
    case = Case(sage, seed)
    a, ours = case.a, tp.PolyMatrix(case.a)
    how: dict[str, Any] = {"shifts": case.integers(case.lines, -4, 4), "row_wise": case.row_wise}
    order = case.integers(case.length, 1, 7) if case.flag() else 5
    modulus = case.invertible(case.length)
    case.agree(a, "minimal_approximant_basis", order, normal_form=True, **how)
    case.agree(a, "minimal_kernel_basis", normal_form=True, **how)
    case.agree(a, "minimal_relation_basis", modulus, normal_form=True, **how)
    basis = ours.minimal_approximant_basis(order, **how)._sage_()
    assert basis.is_minimal_approximant_basis(a, order, **how)
    kernel = ours.minimal_kernel_basis(**how)._sage_()
    assert kernel.is_minimal_kernel_basis(a, **how)
    for factor in (1, case.ring.gen()):
        normal = {"normal_form": case.flag(), **how}
        case.agree(factor * basis, "is_minimal_approximant_basis", a, order, **normal)
        case.agree(factor * kernel, "is_minimal_kernel_basis", a, **normal)

    # SageMath's own interpolant bases are sometimes wrong, so these are its relation bases.
    points = [case.integers(case.rng.randint(0, 4), 0, 2) for _ in range(case.length)]
    for given, lists in ((points, points), (points[0], points[:1] * case.length)):
        moduli = [case.ring(sage.prod(case.ring.gen() - at for at in line)) for line in lists]
        diagonal = sage.diagonal_matrix(case.ring, moduli, sparse=False)
        expected = a.minimal_relation_basis(diagonal, normal_form=True, **how)
        assert ours.minimal_interpolant_basis(given, normal_form=True, **how)._sage_() == expected
        weak = ours.minimal_interpolant_basis(given, **how)._sage_()
        assert weak.is_weak_popov(ordered=True, **how) and weak.popov_form(**how) == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_divisions_and_systems(sage: Any, seed: int) -> None:
    # For other primes, SageMath's division fails on divisors that are not reduced.
    case = Case(sage, seed, primes=[7, 9001])
    a, ours = case.a, tp.PolyMatrix(case.a)
    left, right = case.invertible(case.m), case.invertible(case.n)
    case.agree(a, "right_quo_rem", right)
    case.agree(a, "left_quo_rem", left)
    case.agree(left, "inverse_series_trunc", 6)
    case.agree(left - 1, "inverse_series_trunc", 6)
    case.agree(right, "solve_left_series_trunc", a, 5)
    case.agree(right, "solve_left_series_trunc", a[0], 5)
    case.agree(left, "solve_right_series_trunc", a, 5)
    case.agree(left, "solve_right_series_trunc", a.column(0), 5)
    by = case.turned(case.matrix(2, case.length))
    how: dict[str, Any] = {"shifts": case.integers(case.length, -2, 2), "row_wise": case.row_wise}
    case.agree(a, "reduce", by, **how)
    q, r = in_sage(ours.reduce(by, return_quotient=True, **how))
    assert (q * by if case.row_wise else by * q) + r == a
    numerator, denominator = in_sage(tp.PolyMatrix(left).inverse_fraction())
    assert numerator * left == denominator
    numerator, denominator = in_sage(tp.PolyMatrix(left).solve_fraction(a, row_wise=False))
    assert left * numerator == denominator * a
    saturation = a.minimal_kernel_basis(row_wise=False).minimal_kernel_basis(normal_form=True)
    assert ours.saturation()._sage_() == saturation


@pytest.mark.parametrize("seed", range(10))
def test_operators_and_slices(sage: Any, seed: int) -> None:
    case = Case(sage, seed)
    a, b, c = case.a, case.matrix(case.m, case.n), case.matrix(case.n, case.n)
    x = case.ring.gen()
    for expression in [
        *("a + b", "a - b", "-a", "a * c", "c**3", "c**0", "c + 2", "x - c", "3 * a", "a * x"),
        *("a[0]", "a[-1, 0]", "a[:, 0]", "a[0, :]", "a[::-1, 1:]", "a[[0, 0], [-1]]", "a[0:1]"),
        *("a * c[0]", "b.column(0) * a", "a.stack(b)", "a.augment(b)", "a(1)", "a.list()"),
        *("a.rows()", "a.columns()", "a == b", "a == a + 0 * b", "c == 1", "c - c == 0", "a.T"),
    ]:
        theirs = {"a": a, "b": b, "c": c, "x": x}
        ours = {k: (tp.Poly if k == "x" else tp.PolyMatrix)(v) for k, v in theirs.items()}
        assert in_sage(eval(expression, ours)) == eval(expression, theirs), expression


def test_assignment_changes_one_matrix_only() -> None:
    a = tp.PolyMatrix.zero(2, 3, prime=7)
    before = copy.copy(a)
    a[0, 1] = "x + 8"
    assert a[0, 1] == tp.Poly([1, 1], 7) and a.degree() == 1
    a[1] = [1, 2, "x"]
    a[:, 0] = [5, 6]
    same = copy.copy(a)
    a[:, 1:] = tp.PolyMatrix.identity(2, prime=7)
    assert same == tp.PolyMatrix([[5, "x + 1", 0], [6, 2, "x"]], prime=7)
    assert a == tp.PolyMatrix([[5, 1, 0], [6, 0, 1]], prime=7) and before.is_zero()
    with pytest.raises(tp.InputError, match="shape"):
        a[0] = [1, 2]
    with pytest.raises(IndexError):
        a[2, 0] = 1


def test_negative_powers_are_polynomial() -> None:
    a = tp.PolyMatrix([[1, "x"], [0, 2]], prime=7)
    assert ~a * a == 1 and a**-2 * a @ a == 1 and a / 2 * 2 == a
    with pytest.raises(ArithmeticError, match="inverse_fraction"):
        ~tp.PolyMatrix([["x"]], prime=7)
