"""Progress, Ctrl-C, threads and forks."""

import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy.sparse
from conftest import RunPython

import truncpoly as tp

posix = pytest.mark.skipif(sys.platform == "win32", reason="it needs signals and fork")


class Stop(Exception):
    pass


def endless() -> tp.SparseMatrix:
    """Its determinant takes hours."""
    rng, size = np.random.default_rng(1), 300_000
    places = np.tile(np.arange(size), 8), np.concatenate([rng.permutation(size) for _ in range(8)])
    return tp.SparseMatrix(scipy.sparse.coo_array((rng.integers(1, 99, 8 * size), places)), 9001)


def test_progress_is_heard_on_the_calling_thread_and_can_cancel() -> None:
    heard: list[tuple[str, int, int]] = []

    def listen(stage: str, done: int, total: int) -> None:
        assert threading.current_thread() is threading.main_thread()
        heard.append((stage, done, total))
        if len({report for report in heard if report[1]}) == 3:
            raise Stop

    with pytest.raises(Stop):
        endless().determinant(progress=listen)
    assert all(stage and 0 <= done <= total for stage, done, total in heard)
    assert tp.SparseMatrix([[2]], 7).determinant() == 2


def test_every_kind_of_call_draws_a_bar(capsys: pytest.CaptureFixture[str]) -> None:
    a, terms = tp.PolyMatrix.random(3, 3, 3, 7), [1, 2, 4, 8, 16]
    for call in (
        lambda: a.popov_form(progress=True),
        lambda: a[0, 0].gcd(a[1, 1], progress=True),
        lambda: tp.guess(terms, progress=True),
        lambda: tp.annihilator(terms).extend(3, progress=True),
        lambda: tp.SparseMatrix([[1]]).rank(progress=True),
    ):
        call()
        printed = capsys.readouterr()
        assert "%" in printed.err and printed.err.endswith(" \r") and not printed.out
    a.popov_form(progress=False)
    assert not capsys.readouterr().err


@posix
@pytest.mark.parametrize(
    ("setup", "call"),
    [
        ("a = tp.PolyMatrix.random(120, 120, 200, 2**61 - 1)", "a.smith_form()"),
        (
            "terms = tp.Poly.random(4096 * 64 - 1, 9001, seed=1).to_numpy()",
            "tp.annihilator(terms.reshape(-1, 64), 9001, 64, 'kurakin')",
        ),
        # These steps ask no monitor.
        (
            "terms = tp.Poly.random(2**23, 2**61 - 1).to_numpy()",
            "tp.berlekamp_massey(terms, 2**61 - 1)",
        ),
    ],
)
def test_ctrl_c(python: RunPython, setup: str, call: str) -> None:
    # The signal comes from a thread, which can run only if the call has released the GIL.
    script = f"""
        import os, signal, threading

        signal.signal(signal.SIGINT, signal.default_int_handler)
        {setup}
        threading.Timer(0.7, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            {call}
        except KeyboardInterrupt:
            print("stopped")
        b = tp.PolyMatrix.random(6, 6, 50, 9001)
        print((b * b).det() == b.det() ** 2)
    """
    assert python(script) == "stopped\nTrue\n"


def test_a_long_call_holds_up_no_other_thread() -> None:
    matrices = [tp.PolyMatrix.random(8, 8, 100, 9001, seed=seed) for seed in range(8)]
    expected, is_done = [a.det() for a in matrices], threading.Event()

    def listen(stage: str, done: int, total: int) -> None:
        if is_done.is_set():
            raise Stop

    with ThreadPoolExecutor(5) as pool:
        background = pool.submit(endless().determinant, progress=listen)
        try:
            assert list(pool.map(tp.PolyMatrix.det, matrices * 3)) == expected * 3
        finally:
            is_done.set()
        assert isinstance(background.exception(), Stop)


@posix
def test_children_forked_after_the_pool_was_used(python: RunPython) -> None:
    script = """
        import multiprocessing

        def work(seed):
            a = tp.PolyMatrix.random(16, 16, 400, 9001, seed=seed)
            return (a * a)[0, 0], a[:6, :6].det()

        tp.set_threads(2)
        expected = [work(seed) for seed in range(3)]
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(work, range(3)) == expected)

        import passagemath_modules
        from sage.parallel.decorate import parallel

        found = sorted(parallel(ncpus=2)(work)([0, 1, 2]), key=lambda pair: pair[0][0])
        print([value for _, value in found] == expected, work(0) == expected[0])
    """
    assert python(script) == "True\nTrue True\n"
