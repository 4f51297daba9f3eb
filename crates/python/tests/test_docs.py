"""The examples in the docstrings, the manual and the README."""

import doctest
import inspect
import io
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import pytest
from conftest import PROGRAM

import truncpoly as tp

ROOT = Path(__file__).parents[3]


def documented() -> Iterator[tuple[str, object]]:
    yield "truncpoly", tp
    for name in tp.__all__:
        value = getattr(tp, name)
        if callable(value):
            yield name, value
        if inspect.isclass(value) and not issubclass(value, Exception):
            for member, attribute in inspect.getmembers(value):
                if not member.startswith("_") and member not in ("count", "index"):
                    yield f"{name}.{member}", attribute


def run_examples(text: str, name: str, names: dict[str, object]) -> int:
    test = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    outcome = doctest.DocTestRunner().run(test)
    assert outcome.failed == 0
    return outcome.attempted


@pytest.mark.usefixtures("in_folder")
@pytest.mark.filterwarnings("ignore::truncpoly.EvidenceWarning")
@pytest.mark.parametrize(
    ("name", "value"), list(documented()), ids=[name for name, _ in documented()]
)
def test_docstring(name: str, value: object) -> None:
    assert value.__doc__
    count = run_examples(value.__doc__, name, {"tp": tp, "io": io, "Fraction": Fraction})
    is_error = inspect.isclass(value) and issubclass(value, Exception)
    assert count or is_error or "." in name


@pytest.mark.usefixtures("in_folder", "sage")
def test_manual() -> None:
    text = (ROOT / "docs/python.md").read_text()
    assert run_examples("\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL)), "manual", {})


@pytest.mark.usefixtures("in_folder")
def test_the_commands_for_a_cluster_run_in_one_process() -> None:
    text = (ROOT / "docs/long-runs.md").read_text().replace("\\\n", "").replace("$SCRATCH", ".")
    commands = re.findall(r"^(?:mpirun|srun) .*? recur (.*)", text, re.MULTILINE)
    assert len(commands) == 2
    for words in map(shlex.split, commands):
        words.remove("--mpi")
        tp.SparseMatrix([[1, 1], [1, 1]]).write(words[1])
        subprocess.run([sys.executable, "-c", PROGRAM, *words], check=True)
    assert tp.SparseMatrix.read("kernel.sms", 2).tolist() == [[1, 1]]


def test_readme(capsys: pytest.CaptureFixture[str]) -> None:
    pattern = r"```python\n(.*?)```\s*```text\n(.*?)```"
    ((code, output),) = re.findall(pattern, (ROOT / "README.md").read_text(), re.DOTALL)
    exec(code, {})  # noqa: S102
    assert capsys.readouterr().out == output
