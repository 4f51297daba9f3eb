"""Times SymPy on one guess; xtask/src/bench/guess.rs describes the protocol."""

import importlib
import os
import signal
import sys
import time
from typing import Any

sympy: Any = importlib.import_module("sympy")


def give_up(*_: object) -> None:
    print(os.environ["CUTOFF"], "unfinished", flush=True)
    os._exit(0)


def main() -> None:
    x, k = sympy.symbols("x k")
    terms = [sympy.sympify(line) for line in sys.stdin]
    sequence = sympy.sequence(terms, (k, 0, len(terms) - 1))
    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(int(os.environ["CUTOFF"]))
    start = time.perf_counter()
    coefficients = sequence.find_linear_recurrence(len(terms))
    seconds = time.perf_counter() - start
    signal.alarm(0)
    print(seconds, 1 - sum(c.subs(x, 2) * 3**i for i, c in enumerate(coefficients, 1)))


if __name__ == "__main__":
    main()
