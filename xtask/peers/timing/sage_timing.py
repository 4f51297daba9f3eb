"""Times SageMath on one request; xtask/src/bench/peers.rs describes the protocol."""

import importlib
import itertools
import os
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

sage: Any = importlib.import_module("passagemath_modules")
signals: Any = importlib.import_module("cysignals.alarm")

# The work that is timed, and what turns its result into the numbers of the digest.
Task = tuple[Callable[[], Any], Callable[[Any], list[Any]]]


def coefficients(polynomials: Any) -> list[Any]:
    return [c for entry in polynomials for c in entry.list()]


def entries(matrix: Any) -> list[Any]:
    return coefficients(matrix.list())


def monic(polynomials: Any) -> list[Any]:
    return coefficients(entry.monic() for entry in polynomials)


def pair(matrices: Any) -> list[Any]:
    return entries(matrices[0]) + entries(matrices[1])


def rows(matrix: Any) -> list[Any]:
    return [matrix.nrows()]


def value(fractions: Any) -> list[Any]:
    return [entry(1234) for entry in fractions.list()]


def operands(ring: Any, words: Iterator[int]) -> Iterator[Any]:
    """The matrices of a request, as xtask/src/bench/operations.rs lists them."""
    for height in words:
        width = next(words)
        polynomials = [
            ring(list(itertools.islice(words, next(words))))
            for _ in range(height * width)
        ]
        yield sage.matrix(ring, height, width, polynomials)


def operation(name: str, length: int, a: Any, b: Any) -> Task:
    """A matrix keeps some of its results, so those operations work on a copy."""
    ring, first, second = a.base_ring(), a[0, 0], b[0, 0]
    points, fresh = second.list(), a.__copy__
    tasks: dict[str, Task] = {
        "eval-many": (lambda: [first(point) for point in points], list),
        "interpolate": (
            lambda: ring.lagrange_polynomial(zip(points, first.list())),
            list,
        ),
        "taylor-shift": (lambda: first(ring.gen() + points[2]), list),
        "resultant": (lambda: [first.resultant(second)], list),
        "determinant": (lambda: fresh().determinant(), list),
        "kernel-basis": (lambda: a.minimal_kernel_basis(normal_form=True), rows),
        "popov-form": (lambda: fresh().popov_form(), entries),
        "hermite-form": (lambda: fresh().hermite_form(), entries),
        "interpolant-basis": (
            lambda: a.minimal_interpolant_basis(points, normal_form=True),
            entries,
        ),
        "relation-basis": (
            lambda: a.minimal_relation_basis(b, normal_form=True),
            entries,
        ),
        "reduce": (lambda: a.reduce(b), entries),
        "solve": (lambda: fresh().solve_left(b), value),
        "inverse": (lambda: fresh().inverse(), value),
        "invariant-factors": (lambda: fresh().elementary_divisors(), monic),
        "smith-transforms": (lambda: fresh().smith_form()[0].diagonal(), monic),
        "basis-completion": (a.basis_completion, rows),
        "saturation": (
            lambda: a.minimal_kernel_basis(row_wise=False).minimal_kernel_basis(
                normal_form=True
            ),
            entries,
        ),
        "row-basis": (
            lambda: fresh().weak_popov_form(include_zero_vectors=False),
            rows,
        ),
        "rank-profile": (lambda: [len(fresh().pivots())], list),
        "is-unimodular": (lambda: [fresh().is_invertible()], list),
        "is-kernel-basis": (lambda: [a.is_minimal_kernel_basis(b.__copy__())], list),
        "left-division": (lambda: a.left_quo_rem(b), pair),
        "general-division": (lambda: a.right_quo_rem(b), pair),
        "general-series": (lambda: a.solve_left_series_trunc(b, length), rows),
        "power": (lambda: a**5, entries),
        "truncate": (lambda: a.truncate(length // 2), entries),
        "shift": (lambda: a.shift(length // 2), entries),
        "reverse": (lambda: a.reverse(length), entries),
        "degree-matrix": (
            a.degree_matrix,
            lambda m: [ring.base_ring()(d) for d in m.list()],
        ),
    }
    return tasks[name]


def task(name: str, prime: int, size: int, length: int, values: list[int]) -> Task:
    ring = sage.PolynomialRing(sage.GF(prime), "x")
    if name != "approximant-basis":
        matrices = list(operands(ring, iter(values)))
        return operation(name, length, matrices[0], matrices[-1])
    listed = [ring(values[k : k + length]) for k in range(0, len(values), length)]
    f = sage.matrix(ring, size, size // 2, listed)
    return lambda: f.minimal_approximant_basis(length, normal_form=True), entries


def main() -> None:
    name, *words = sys.stdin.read().split()
    prime, size, length, *values = map(int, words)
    work, read = task(name, prime, size, length, values)
    cutoff, best, digest = int(os.environ["CUTOFF"]), float("inf"), 0
    end = time.perf_counter() + 0.5
    for run in itertools.count(1):
        try:
            signals.alarm(cutoff)
            start = time.perf_counter()
            result = work()
            best = min(best, time.perf_counter() - start)
            signals.cancel_alarm()
        except signals.AlarmInterrupt:
            print(cutoff, "unfinished")
            return
        if time.perf_counter() > end and (run >= 2 or best > cutoff / 2):
            break
    for number in read(result):
        digest = (digest * 1000003 + int(number)) % 2**64
    print(best, digest)


if __name__ == "__main__":
    main()
