"""Paths and file objects."""

import errno
import io
import os
import stat
from typing import IO, NamedTuple, TypeAlias, TypeVar

from ._errors import InputWarning, warn, wrong_type
from ._settings import checked_precision, checked_prime, integer, text

File: TypeAlias = str | os.PathLike[str] | IO[str] | IO[bytes]
T = TypeVar("T")

#: As many links in a row as Linux follows.
MOST_LINKS = 40

SUFFIXES = {
    ".gp": "gp",
    ".json": "json",
    ".mpl": "maple",
    ".mtx": "matrix-market",
    ".ntl": "ntl",
    ".py": "sympy",
    ".sage": "sage",
    ".sing": "singular",
    ".sms": "sms",
    ".tex": "latex",
    ".wl": "mathematica",
}


class Reading(NamedTuple):
    """The settings of the library's reader."""

    prime: int | None
    precision: int | None
    format: str = "auto"
    skip_lines: int = 0
    variable: str | None = None
    exact_decimals: bool = False

    def checked(self) -> "Reading":
        return Reading(
            checked_prime(self.prime),
            checked_precision(self.precision),
            text(self.format, "the format"),
            integer(self.skip_lines, "skip_lines"),
            None if self.variable is None else text(self.variable, "the variable"),
            bool(self.exact_decimals),
        )


def source(file: File) -> tuple[str, bytes | None]:
    """The name of a file, and its content unless the library can open it."""
    if isinstance(file, (str, bytes, os.PathLike)):
        return os.fsdecode(file), None
    if not hasattr(file, "read"):
        raise wrong_type("a path or an open file", file)
    content = file.read()
    name = str(getattr(file, "name", "input"))
    return name, content.encode() if isinstance(content, str) else bytes(content)


def text_source(content: str) -> tuple[str, bytes]:
    return "text", content.encode()


def noted(outcome: tuple[T, list[str]]) -> T:
    """What a reader gave. Its notes become warnings."""
    for note in outcome[1]:
        warn(note, InputWarning)
    return outcome[0]


def format_of(file: File) -> str:
    """The format that the suffix of a path stands for."""
    if not isinstance(file, (str, os.PathLike)):
        return "text"
    name = os.fspath(file).lower().removesuffix(".gz")
    return SUFFIXES.get(os.path.splitext(name)[1], "text")


def _descriptor(file: str | os.PathLike[str]) -> int | None:
    """The open descriptor that a path such as `/dev/stdout` leads to."""
    path, descriptors = os.fsdecode(file), os.path.realpath("/dev/fd")
    for _ in range(MOST_LINKS):
        folder, name = os.path.split(path)
        if os.path.realpath(folder) == descriptors and os.path.exists(path) and name.isdecimal():
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def store(file: File, content: bytes) -> None:
    """Writes to an open file, or replaces the file at a path by a complete new one."""
    if not isinstance(file, (str, os.PathLike)):
        if not hasattr(file, "write"):
            raise wrong_type("a path or an open file", file)
        is_text = isinstance(file, io.TextIOBase) or hasattr(file, "encoding")
        file.write(content.decode() if is_text else content)  # type: ignore[arg-type]
        return
    if os.fspath(file).lower().endswith(".gz"):
        import gzip

        content = gzip.compress(content, compresslevel=6, mtime=0)
    old = os.stat(file) if os.path.exists(file) else None
    number = _descriptor(file)
    if number is not None or (old and not stat.S_ISREG(old.st_mode)):
        with open(file if number is None else os.dup(number), "ab") as stream:
            stream.write(content)
        return
    path = os.path.realpath(file)
    if not os.path.isdir(os.path.dirname(path)):
        raise FileNotFoundError(errno.ENOENT, "No such folder", os.path.dirname(path))
    draft = os.path.join(os.path.dirname(path), f".truncpoly-{os.urandom(8).hex()}")
    try:
        with open(draft, "xb") as stream:
            if old:
                os.chmod(draft, stat.S_IMODE(old.st_mode))
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, path)
    finally:
        if os.path.exists(draft):
            os.remove(draft)
