"""Times SageMath on one request; xtask/src/bench/peers.rs describes the protocol."""

import importlib
import sys
import time
from typing import Any


def main() -> None:
    sage: Any = importlib.import_module("passagemath_modules")
    task, *words = sys.stdin.read().split()
    prime, size, length, *values = map(int, words)
    ring = sage.PolynomialRing(sage.GF(prime), "x")
    entries = [ring(values[k : k + length]) for k in range(0, len(values), length)]
    if task == "polymatrix-product":
        left, right = (
            sage.matrix(ring, size, size, entries[k:][: size**2]) for k in (0, size**2)
        )
    else:
        left, right = sage.matrix(ring, size, size // 2, entries), None

    best, digest = float("inf"), 0
    for _ in range(2):
        start = time.perf_counter()
        if right is None:
            result = left.minimal_approximant_basis(length, normal_form=True)
        else:
            result = left * right
        best = min(best, time.perf_counter() - start)
    for entry in result.list():
        for value in entry.list():
            digest = (digest * 1000003 + int(value)) % 2**64
    print(best, digest)


if __name__ == "__main__":
    main()
