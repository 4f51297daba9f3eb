"""Whatever the arguments are, a call ends in a result or in an ordinary exception."""

import inspect
import random
import sys
from fractions import Fraction
from typing import Any

import numpy as np
import pytest
from conftest import RunPython

import truncpoly as tp

CALLS_OF_A_METHOD = 120
ORDINARY = (ValueError, ArithmeticError, TypeError, IndexError, MemoryError, OSError)
OPERATORS = (
    "add sub rsub mul rmul matmul rmatmul truediv pow divmod getitem setitem call and eq contains"
)


def objects() -> list[Any]:
    return [
        *(tp.Poly("x + 1", 7), tp.Poly(0, 11), tp.Poly("x/2"), tp.Poly("1 + x", 7, 2)),
        *(tp.BiPoly("y - x", 7, 2), tp.BiPoly(0), tp.Vector([1, 2], 7), tp.Sequence([])),
        *(tp.PolyMatrix([["x", 1], [0, 2]], 7), tp.PolyMatrix([[0], [0]], 7)),
        *(tp.PolyMatrix([], 7, 2), tp.PolyMatrix([[], []], 7), tp.PolyMatrix([["x"]], 2**64 - 59)),
        *(
            tp.SparseMatrix([[1, 2], [0, 0]], 7),
            tp.SparseMatrix([]),
            tp.SparseMatrix([["x"]], 0, 2),
        ),
        *(tp.Ideal([], 7, 2), tp.Ideal([1], 7), tp.Ideal(["x*y"], 7, 3), tp.Ideal(["y - 2"])),
        *(tp.guess([1, 2, 4, 8]), tp.guess([]), tp.annihilator([0, 0, 0], 7, 2)),
    ]


def arguments() -> list[Any]:
    return [
        *(0, 1, 2, 7, 7, -1, 2**50, 2**64, -(2**70), 0.5, Fraction(1, 7), None, True, object()),
        *("", "x", "y^2", "full", "json", "\ud800", [], [[]], [0, 1], [1, 2], [2**61, -(2**61)]),
        *([[1, 2], [3, 4]], [[1], [2, 3]], [None], (2, 2), (0, 0), {(0, 0): 1}, slice(None, 2)),
        *(
            np.zeros((0, 2)),
            np.zeros((2, 0, 3)),
            np.ones((2, 2, 0)),
            np.array(3),
            np.ones((1,) * 4),
        ),
        *objects(),
    ]


def callables() -> list[tuple[str, Any]]:
    found = [(name, getattr(tp, name)) for name in tp.__all__ if name != "set_threads"]
    operators = [f"__{name}__" for name in OPERATORS.split()]
    for value in objects():
        names = [name for name in dir(value) if not name.startswith("_") or name in operators]
        found += [(f"{value!r}.{name}", getattr(value, name)) for name in names]
    return [pair for pair in found if callable(pair[1]) and not hasattr(pair[1], "__traceback__")]


@pytest.mark.usefixtures("in_folder")
@pytest.mark.filterwarnings("ignore")
def test_no_argument_breaks_an_invariant() -> None:
    rng, pool, faults = random.Random(1), arguments(), {}
    for name, function in callables():
        parameters = [
            p for p in inspect.signature(function).parameters.values() if p.kind != p.VAR_KEYWORD
        ]
        for _ in range(CALLS_OF_A_METHOD if parameters else 1):
            chosen = [p for p in parameters if p.default is p.empty or rng.random() < 0.3]
            given = {p.name: rng.choice(pool) for p in chosen}
            try:
                repr(function(**given))
            except BaseException as error:  # noqa: BLE001
                if not isinstance(error, ORDINARY) or isinstance(error, tp.InternalError):
                    faults[name] = given, error
    assert not faults, "\n".join(map(str, faults.items()))


@pytest.mark.parametrize(
    "call",
    [
        "tp.PolyMatrix.zero(2**27, 2**27, 7)",
        "tp.PolyMatrix.random(1000, 1000, 10**9, 7)",
        "tp.PolyMatrix(np.broadcast_to(1, (10**5, 10**5, 10**3)), 7)",
        "tp.PolyMatrix([[1] * 3000] * 30, 7).shift(10**9)",
        "tp.PolyMatrix([['1 + x'] * 50] * 50, 7).minimal_approximant_basis(10**9)",
        "(1 + tp.PolyMatrix([['x'] * 50] * 50, 7)).inverse_series_trunc(10**9)",
        "tp.PolyMatrix.zero(10**6, 1, 7) * tp.PolyMatrix.zero(1, 10**6, 7)",
        "tp.Poly('1 + x', 7) ** 10**13",
        "tp.Poly('1 + x') ** 10**9",
        "tp.Poly(1, 7).shift(10**15)",
        "tp.annihilator([1] * 10**5, 7, 2**24)",
        "tp.annihilator([1] * 30, 7).extend(10**13)",
        "tp.guess([1, 2, 4, 8])[10**15]",
        "tp.guess(range(10**15))",
        "tp.SparseMatrix({}, shape=(10**6, 10**6)).to_numpy()",
        "tp.SparseMatrix({}, shape=(10**6, 10**6)).tolist()",
        "tp.annihilator(np.ones((99, 99)), 7, 99, max_memory=10)",
    ],
)
def test_a_size_past_the_memory(call: str) -> None:
    with pytest.raises(MemoryError):
        eval(call, {"tp": tp, "np": np})


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_memory_that_runs_out_within_a_call(python: RunPython) -> None:
    script = """
        import resource

        tp.set_threads(2)
        column = tp.PolyMatrix.random(300, 1, 20000, 9001)
        small = tp.PolyMatrix.random(8, 8, 200, 9001)
        before = small.det()
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 2**30,) * 2)
        for _ in range(2):
            try:
                column * column.T
            except MemoryError:
                print(small.det() == before)
    """
    assert python(script) == "True\nTrue\n"
