"""A computation with a sparse matrix saves its progress and resumes."""

import logging
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import truncpoly as tp


class Stop(Exception):
    pass


def drawn(size: int, prime: int | None, seed: int = 1) -> tp.SparseMatrix:
    rng = np.random.default_rng(seed)
    places = [(i, int(j)) for _ in range(4) for i, j in enumerate(rng.permutation(size))]
    return tp.SparseMatrix({place: int(rng.integers(1, 9)) for place in places}, prime)


@pytest.mark.parametrize("prime", [None, 9001])
@pytest.mark.parametrize("name", ["determinant", "minpoly", "charpoly", "rank", "kernel", "solve"])
def test_each_computation_saves(tmp_path: Path, name: str, prime: int | None) -> None:
    method = getattr(drawn(40, prime), name)
    arguments = [range(40)] if name == "solve" else []
    how: dict[str, Any] = {"checkpoint": tmp_path, "checkpoint_every": 0, "shortcuts": False}
    expected = method(*arguments)
    assert method(*arguments, **how) == expected
    assert any(path.stat().st_size for path in tmp_path.rglob("*") if path.is_file())
    assert method(*arguments, **how) == expected


def test_a_stopped_call_resumes(tmp_path: Path, caplog: pytest.LogCaptureFixture) -> None:
    def stop(stage: str, done: int, total: int) -> None:
        if done:
            raise Stop

    matrix = drawn(6000, 9001)
    with pytest.raises(Stop):
        matrix.determinant(checkpoint=tmp_path, shortcuts=False, progress=stop)
    with caplog.at_level(logging.INFO, "truncpoly"):
        found = matrix.determinant(checkpoint=str(tmp_path), shortcuts=False)
    assert "resuming" in caplog.text and found == matrix.determinant()
    with pytest.raises(tp.InputError, match=tmp_path.name):
        drawn(6000, 9001, seed=2).determinant(checkpoint=tmp_path, shortcuts=False)


def test_the_keywords_are_checked(tmp_path: Path) -> None:
    matrix = drawn(3, 7)
    with pytest.raises(tp.InputError, match="give checkpoint="):
        matrix.rank(checkpoint_every=5)
    for seconds in (-1, float("nan"), float("inf")):
        with pytest.raises(tp.InputError, match="checkpoint_every"):
            matrix.rank(checkpoint=tmp_path, checkpoint_every=seconds)
    with pytest.raises(tp.InputError, match="empty path"):
        matrix.rank(checkpoint="")
