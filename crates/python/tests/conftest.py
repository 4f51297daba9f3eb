"""What the tests share."""

import subprocess
import sys
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pytest

RunPython = Callable[[str], str]

PROGRAM = "import sys, truncpoly._program as program; sys.exit(program.main())"


@pytest.fixture(scope="session")
def sage() -> Any:
    import passagemath_modules

    return passagemath_modules


@pytest.fixture
def in_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def python(tmp_path: Path) -> RunPython:
    """Runs a script in a process of its own, and returns what it prints."""

    def run(script: str) -> str:
        path = tmp_path / "script.py"
        path.write_text("import truncpoly as tp\n" + textwrap.dedent(script))
        done = subprocess.run(
            [sys.executable, path], capture_output=True, text=True, timeout=300, check=False
        )
        assert done.returncode == 0, done.stdout + done.stderr
        assert "panicked" not in done.stderr
        return done.stdout

    return run
