"""Times the installed package beside the same calls in Rust, and beside SageMath.

Each time is from integers in an array to the result, on one thread, and is the least of some
runs in which Rust and Python take turns. SageMath's time leaves out building its matrix. The
run fails if two results differ.
"""

import argparse
import importlib
import json
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse

import truncpoly as tp

PRIME = 9001


class Task(NamedTuple):
    name: str
    shown: str
    sizes: tuple[int, ...]
    words: Any
    ours: Callable[[], Any]
    #: Builds SageMath's input, and returns the call to time.
    theirs: Callable[[], Callable[[], Any]] | None = None


def tasks() -> Iterator[Task]:
    rng = np.random.default_rng(1)

    def matrix(array: Any) -> tp.PolyMatrix:
        return tp.PolyMatrix(array, PRIME)

    pair = rng.integers(PRIME, size=(2, 32, 32, 1024))
    yield Task(
        "product",
        "32×32, length 1024",
        pair.shape[1:],
        pair,
        lambda: matrix(pair[0]) * matrix(pair[1]),
    )

    # A random matrix is reduced already, so it is hidden behind a unimodular factor.
    lower, upper = (
        rng.integers(PRIME, size=(32, 32, 33)) * np.tri(32, k=-1, dtype=int)[:, :, None]
        for _ in "lu"
    )
    hidden = (
        (matrix(lower) + 1) * (matrix(upper).T + 1) * matrix(rng.integers(PRIME, size=(32, 32, 65)))
    ).to_numpy()
    yield Task(
        "popov-form",
        "32×32, degree 128 down to 64",
        hidden.shape,
        hidden,
        lambda: matrix(hidden).popov_form(),
        lambda: matrix(hidden)._sage_().popov_form,
    )

    tall = rng.integers(PRIME, size=(16, 8, 2048))

    def approximants(f: Any) -> Callable[[], Any]:
        return lambda: f.minimal_approximant_basis(2048, normal_form=True)

    yield Task(
        "approximant-basis",
        "16×8, order 2048",
        tall.shape,
        tall,
        lambda: approximants(matrix(tall))(),
        lambda: approximants(matrix(tall)._sage_()),
    )

    square = rng.integers(PRIME, size=(16, 16, 512))
    yield Task(
        "determinant", "16×16, length 512", square.shape, square, lambda: matrix(square).det()
    )

    numbers = rng.integers(PRIME, size=2**17)
    yield Task(
        "berlekamp-massey",
        "131,072 terms",
        (0, 0, 0),
        numbers,
        lambda: tp.berlekamp_massey(numbers, PRIME),
    )

    terms = tp.Ideal.random(4096, PRIME, 64, seed=1).random_sequence(8200, seed=1).to_numpy()
    yield Task(
        "annihilator",
        "order 4096, precision 64",
        (0, 1, 64),
        terms,
        lambda: tp.annihilator(terms, PRIME, 64),
    )

    size, count = 5000, 25000
    triples = np.stack(
        [
            np.arange(count) % size,
            rng.integers(size, size=count),
            rng.integers(1, PRIME, size=count),
        ]
    )
    coo = scipy.sparse.coo_array((triples[2], (triples[0], triples[1])), shape=(size, size))
    yield Task(
        "sparse-rank",
        "5000×5000, 5 entries a row",
        (size, size, count),
        triples,
        lambda: tp.SparseMatrix(coo, PRIME).rank(seed=1),
        lambda: tp.SparseMatrix(coo, PRIME)._sage_().rank,
    )


def digest(result: Any) -> int:
    """Of the coefficients that are not zero."""
    if isinstance(result, tp.Ideal):
        result = result.basis[0]
    elif hasattr(result, "base_ring") and hasattr(result, "nrows"):
        result = tp.PolyMatrix(result)
    flat = result.to_numpy().ravel() if hasattr(result, "to_numpy") else np.array([int(result)])
    value = 0
    for coefficient in flat[flat != 0].tolist():
        value = (value * 1_000_003 + coefficient) % 2**64
    return value


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def baseline() -> str:
    """Builds the Rust side as the wheel is built, and returns its path."""
    command = "cargo build --release --example baseline --features extension --message-format json"
    built = subprocess.run(
        command.split(), cwd=Path(__file__).parent, stdout=subprocess.PIPE, check=True
    )
    paths = [json.loads(line).get("executable") for line in built.stdout.splitlines()]
    return str(next(path for path in paths if path))


def row(task: Task, rust: "subprocess.Popen[str]", file: Path, runs: int, with_sage: bool) -> str:
    assert rust.stdin and rust.stdout
    task.words.astype("<i8").tofile(file)
    in_rust = in_python = float("inf")
    for _ in range(runs):
        print(task.name, PRIME, *task.sizes, file, file=rust.stdin, flush=True)
        answer, expected = rust.stdout.readline().split()
        seconds, result = timed(task.ours)
        in_rust, in_python = min(in_rust, float(answer)), min(in_python, seconds)
    if digest(result) != int(expected):
        raise SystemExit(f"Rust and Python disagree on {task.name}")
    beside = ""
    if with_sage and task.theirs:
        seconds, result = timed(task.theirs())
        if digest(result) != int(expected):
            raise SystemExit(f"SageMath disagrees on {task.name}")
        beside = f"{1000 * seconds:,.0f} "
    ours = f"{1000 * in_rust:.1f} | {1000 * in_python:.1f} | {in_python / in_rust - 1:+.1%}"
    return f"| {task.name} | {task.shown} | {ours} | {beside}|"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=30, help="of each task in Rust and in Python")
    parser.add_argument("--no-sage", action="store_true", help="leave out SageMath")
    args = parser.parse_args()
    if not args.no_sage:
        importlib.import_module("passagemath_modules")
    tp.set_threads(1)
    rust = subprocess.Popen([baseline()], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    with rust, tempfile.TemporaryDirectory() as folder:
        print("| Task | Size | Rust | Python | Added | SageMath |\n|---|---|--:|--:|--:|--:|")
        for task in tasks():
            print(
                row(task, rust, Path(folder, "words"), max(args.runs, 1), not args.no_sage),
                flush=True,
            )


if __name__ == "__main__":
    main()
