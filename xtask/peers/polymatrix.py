"""Prints random polynomial matrices with SageMath's answers, one JSON object a line.

Usage: polymatrix.py COUNT SEED
"""

import importlib
import json
import random
import sys
from typing import Any

PRIMES = [2, 2, 3, 7, 97, 9001, 998244353, 2**31 - 1, 2**61 - 1, 2**64 - 59]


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


def main() -> None:
    count, seed = map(int, sys.argv[1:])
    rng = random.Random(seed)
    for index in range(count):
        print(json.dumps(case(rng, f"random-{index}")))


if __name__ == "__main__":
    main()
