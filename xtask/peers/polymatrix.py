"""Prints random polynomial matrices with SageMath's answers, one JSON object a line.

Each case is a line for the main operations, and one for each of a few other calls.

Usage: polymatrix.py COUNT SEED
"""

import importlib
import json
import random
import sys
from collections.abc import Callable
from typing import Any

PRIMES = [2, 2, 3, 7, 97, 9001, 998244353, 2**31 - 1, 2**61 - 1, 2**64 - 59]
CALLS_IN_A_CASE = 8
# For other primes, SageMath's division fails on divisors that are not reduced.
DIVISION_PRIMES = range(3, 46341)


def load_sage() -> Any:
    """The whole of SageMath, or the part that passagemath installs."""
    try:
        return importlib.import_module("sage.all")
    except ImportError:
        return importlib.import_module("passagemath_modules")


sage = load_sage()


def random_matrix(rng: random.Random, ring: Any, rows: int, columns: int) -> Any:
    """A dense, ragged, sparse or rank-deficient matrix."""
    kind, longest = rng.randrange(5), rng.choice([1, 2, 3, 5, 8])
    if kind == 0 and min(rows, columns) > 1:
        inner = rng.randrange(1, min(rows, columns))
        left = random_matrix(rng, ring, rows, inner)
        return left * random_matrix(rng, ring, inner, columns)

    def entry() -> Any:
        length = longest if kind == 1 else rng.randint(0, longest)
        if kind == 2 and rng.random() < 0.5:
            length = 0
        zeros = [0] * (rng.randrange(3) if kind == 3 else 0)
        prime = int(ring.characteristic())
        return ring(zeros + [rng.randrange(prime) for _ in range(length)])

    return sage.matrix(ring, rows, columns, [entry() for _ in range(rows * columns)])


def random_shift(rng: random.Random, length: int) -> list[int]:
    size = rng.choice([0, 2, 5, 40])
    return [rng.randint(-size, size) for _ in range(length)]


def coefficients(polynomial: Any) -> list[int]:
    return [int(c) for c in polynomial.list()]


def listed(matrix: Any) -> list[list[list[int]]]:
    """The entries as lists. Some of SageMath's answers are matrices over the field."""
    ring = sage.PolynomialRing(sage.GF(matrix.base_ring().characteristic()), "x")
    return [[coefficients(ring(entry)) for entry in row] for row in matrix.rows()]


def case(rng: random.Random, name: str) -> dict[str, Any]:
    prime = rng.choice(PRIMES)
    ring = sage.PolynomialRing(sage.GF(prime), "x")
    rows = rng.randint(1, 6)
    columns = rows if rng.random() < 0.3 else rng.randint(1, 6)
    a = random_matrix(rng, ring, rows, columns)
    orders = [rng.randint(1, 14) for _ in range(columns)]
    if rng.random() < 0.4:
        orders = orders[:1] * columns
    row_shift, column_shift = random_shift(rng, rows), random_shift(rng, columns)
    approximants = a.minimal_approximant_basis(orders, row_shift, normal_form=True)
    popov = a.popov_form(shifts=column_shift, include_zero_vectors=False)
    kernel = a.minimal_kernel_basis(row_shift, normal_form=True)
    answers = {
        "name": name,
        "prime": prime,
        "rows": rows,
        "columns": columns,
        "matrix": listed(a),
        "orders": orders,
        "row_shift": row_shift,
        "column_shift": column_shift,
        "approximant_basis": listed(approximants),
        "kernel_basis": listed(kernel),
        "popov_form": listed(popov),
        "hermite_form": listed(a.hermite_form(include_zero_rows=False)),
        "times_transpose": listed(a * a.transpose()),
    }
    if rows == columns:
        answers["determinant"] = coefficients(a.determinant())
        if a.constant_matrix().is_invertible():
            answers["series_inverse"] = listed(a.inverse_series_trunc(orders[0]))
    return answers


def plain(value: Any) -> Any:
    """A matrix, a polynomial, an integer, a truth value or a list of them, for JSON."""
    if hasattr(value, "nrows"):
        return {"matrix": listed(value), "columns": value.ncols()}
    if hasattr(value, "monic"):
        return {"poly": coefficients(value)}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    return value if isinstance(value, (bool, str)) else int(value)


def divisors(a: Any) -> list[Any]:
    return [f.monic() if f else f for f in a.elementary_divisors()]


def fraction(ring: Any, a: Any) -> list[Any]:
    """The numerator, and the least monic denominator."""
    denominator = ring(1)
    for entry in a.list():
        denominator = denominator.lcm(ring(entry.denominator())).monic()
    return [(denominator * a).change_ring(ring), denominator]


def interpolants(a: Any, points: list[list[int]], **keywords: Any) -> Any:
    """As relations, since minimal_interpolant_basis gives some rows that do not interpolate."""
    ring = a.base_ring()
    moduli = [ring(sage.prod(ring.gen() - at for at in line)) for line in points]
    return a.minimal_relation_basis(
        sage.diagonal_matrix(ring, moduli, sparse=False), **keywords
    )


def saturation(a: Any, shifts: list[int]) -> Any:
    kernel = a.minimal_kernel_basis(row_wise=False)
    return kernel.minimal_kernel_basis(shifts, normal_form=True)


def smith_form(a: Any) -> Any:
    entries = {(k, k): factor for k, factor in enumerate(divisors(a))}
    return sage.matrix(a.base_ring(), a.nrows(), a.ncols(), entries, sparse=False)


def series_image(a: Any, b: Any, length: int) -> Any:
    """X·A for a solution X, which is not unique. SageMath refuses the system X·0 = 0."""
    if a.is_zero() and b.truncate(length).is_zero():
        return b.truncate(length)
    return (a.solve_left_series_trunc(b, length) * a).truncate(length)


def over_fractions(a: Any) -> Any:
    return a.change_ring(a.base_ring().fraction_field())


# The answers that are not simply the result of the method of that name.
ANSWERS: dict[str, Callable[..., Any]] = {
    "basis_completion": lambda a: divisors(a.stack(a.basis_completion())),
    "degree_matrix": lambda a, shifts: [list(row) for row in a.degree_matrix(shifts)],
    "elementary_divisors": divisors,
    "inverse": lambda a: fraction(a.base_ring(), over_fractions(a).inverse()),
    "minimal_interpolant_basis": interpolants,
    "pivot_rows": lambda a: over_fractions(a).pivot_rows(),
    "pivots": lambda a: over_fractions(a).pivots(),
    "row_basis": lambda a: a.popov_form(include_zero_vectors=False),
    "saturation": saturation,
    "smith_form": smith_form,
    "solve_left": lambda a, b: fraction(a.base_ring(), a.solve_left(b)),
    "solve_left_series_trunc": series_image,
}

Call = tuple[str, Any, list[Any], dict[str, Any]]


def random_calls(rng: random.Random, ring: Any) -> list[Call]:
    """Each as the method, its matrix, its arguments and its keywords."""

    def flag() -> bool:
        return rng.random() < 0.5

    def turned(matrix: Any) -> Any:
        return matrix if row_wise else matrix.transpose()

    def exponents(least: int) -> list[int]:
        return [rng.randint(least, 8) for _ in range(rows)]

    rows, columns, count = rng.randint(1, 5), rng.randint(1, 5), rng.randint(1, 3)
    a, row_wise = random_matrix(rng, ring, rows, columns), flag()
    square = random_matrix(rng, ring, columns, columns) + rng.choice([0, 1, ring.gen()])
    b = random_matrix(rng, ring, count, columns)
    if flag():
        b = random_matrix(rng, ring, count, rows) * a
    pool = [rng.randrange(int(ring.characteristic())) for _ in range(4)]
    points = [rng.choices(pool, k=rng.randint(0, 7)) for _ in range(columns)]
    shifts, side = random_shift(rng, columns), {"row_wise": row_wise}
    shifted = {"shifts": shifts, **side}
    basis = {"shifts": random_shift(rng, rows), "normal_form": True, **side}
    zeros = {"include_zero_vectors": flag()}
    form = rng.choice(
        [a, a.popov_form(shifts=shifts), a.weak_popov_form(shifts=shifts)]
    )
    form = form[::-1, :] if flag() else form
    echelon = a.hermite_form()[::-1, ::-1] if flag() else a.hermite_form()
    kernel = a.minimal_kernel_basis(basis["shifts"], normal_form=flag())
    kernel *= rng.choice([1, 1, ring.gen()])
    plain_methods = (
        "basis_completion elementary_divisors pivot_rows pivots row_basis smith_form"
    )
    return [
        *((method, a, [], {}) for method in plain_methods.split()),
        ("__pow__", square, [rng.randrange(6)], {}),
        ("coefficient_matrix", turned(a), [exponents(0)], side),
        ("degree_matrix", a, [], {"shifts": shifts}),
        ("inverse", square, [], {}),
        ("is_hermite", turned(echelon), [], {"lower_echelon": flag(), **side, **zeros}),
        (
            "is_invertible",
            rng.choice([square, a.popov_form(transformation=True)[1]]),
            [],
            {},
        ),
        (
            "is_minimal_kernel_basis",
            turned(kernel),
            [turned(a)],
            {**basis, "normal_form": flag()},
        ),
        (
            "is_popov",
            turned(form),
            [],
            {"up_to_permutation": flag(), **shifted, **zeros},
        ),
        ("is_weak_popov", turned(form), [], {"ordered": flag(), **shifted, **zeros}),
        ("left_quo_rem", b.transpose(), [rng.choice([a, square]).transpose()], {}),
        ("minimal_interpolant_basis", turned(a), [points], basis),
        ("minimal_relation_basis", turned(a), [turned(square)], basis),
        ("reduce", turned(b), [turned(a)], shifted),
        ("reverse", turned(a), [exponents(0)], side),
        ("reverse", a, [], {"entry_wise": True}),
        ("right_quo_rem", b, [rng.choice([a, square])], {}),
        ("row_degrees", a, [], {"shifts": shifts}),
        ("saturation", a, [], {"shifts": shifts}),
        ("shift", turned(a), [exponents(-8)], side),
        ("solve_left", a, [b], {}),
        ("solve_left_series_trunc", a, [b, rng.randint(1, 12)], {}),
        ("truncate", turned(a), [exponents(0)], side),
    ]


def answered(prime: int, call: Call) -> dict[str, Any]:
    method, a, args, keywords = call
    line = {"prime": prime, "self": plain(a), "method": method, "args": plain(args)}
    try:
        answer = (ANSWERS.get(method) or getattr(type(a), method))(a, *args, **keywords)
    except (ValueError, ZeroDivisionError):
        answer = "refused"
    return {**line, "keywords": keywords, "expected": plain(answer)}


def main() -> None:
    count, seed = map(int, sys.argv[1:])
    rng = random.Random(seed)
    for index in range(count):
        print(json.dumps(case(rng, f"random-{index}")))
        prime = rng.choice(PRIMES)
        calls = random_calls(rng, sage.PolynomialRing(sage.GF(prime), "x"))
        if prime not in DIVISION_PRIMES:
            calls = [call for call in calls if not call[0].endswith("quo_rem")]
        for call in rng.sample(calls, CALLS_IN_A_CASE):
            print(json.dumps(answered(prime, call)))


if __name__ == "__main__":
    main()
