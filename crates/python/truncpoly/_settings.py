"""The keywords that many calls share."""

import operator
import os
import sys
import time
from collections.abc import Callable
from typing import Any, TypeAlias

from . import _native
from ._errors import CheckpointWarning, InputError, warn, wrong_type

Progress: TypeAlias = Callable[[str, int, int], object] | bool | None

#: Sizes up to this can be added and multiplied by small numbers in a machine word.
MOST_SIZE = 2**61
MOST_PRECISION = 2**24
MOST_THREADS = 1024
SECONDS_BETWEEN_SAVES = 600


def integer(value: Any, name: str, least: int = 0, most: int = MOST_SIZE) -> int:
    """An integer of any library, as an `int` within bounds."""
    try:
        number = operator.index(value)
    except TypeError:
        raise wrong_type(f"an integer for {name}", value) from None
    if not least <= number <= most:
        shown = number if number.bit_length() < 256 else "far out of range"
        raise InputError(f"{name} is {shown}, and it must be from {least} to {most}")
    return number


def text(value: object, name: str) -> str:
    if not isinstance(value, str):
        raise wrong_type(f"a string for {name}", value)
    return value


def checked_prime(value: object) -> int | None:
    """The prime, or None for Q, which 0 also stands for."""
    prime = 0 if value is None else integer(value, "the prime", 0, 2**64 - 1)
    if prime == 0:
        return None
    _native.simd_level(prime)
    return prime


def needed_prime(prime: int | None, what: str) -> int:
    if prime is None:
        raise InputError(f"{what} needs a prime field; give prime=")
    return prime


def checked_precision(value: object) -> int | None:
    return None if value is None else integer(value, "the precision", 1, MOST_PRECISION)


class Bar:
    """A progress bar on one line of standard error, which notebooks show too."""

    WIDTH = 24

    def __init__(self) -> None:
        self.start = time.monotonic()
        self.line = ""

    def __call__(self, stage: str, done: int, total: int) -> None:
        part = min(done / total, 1) if total else 0
        bar = ("#" * int(part * self.WIDTH)).ljust(self.WIDTH, ".")
        line = f"{stage} [{bar}] {part:4.0%} {time.monotonic() - self.start:.0f} s"
        if line != self.line:
            print("\r" + line.ljust(len(self.line)), end="", file=sys.stderr, flush=True)
            self.line = line

    def clear(self) -> None:
        print("\r" + " " * len(self.line) + "\r", end="", file=sys.stderr, flush=True)


def _notice(message: str, is_warning: bool) -> None:
    if is_warning:
        warn(message, CheckpointWarning)
    else:
        import logging

        logging.getLogger(__package__).info("%s", message)


def _saves(folder: object, every: Any) -> tuple[str, float, Callable[[str, bool], None]] | None:
    if folder is None:
        if every is not None:
            raise InputError("checkpoint_every needs a directory; give checkpoint=")
        return None
    if not isinstance(folder, (str, os.PathLike)):
        raise wrong_type("a path for checkpoint", folder)
    if not os.fspath(folder):
        raise InputError("checkpoint is an empty path; give a directory, or None")
    if every is not None and not hasattr(every, "__float__"):
        raise wrong_type("a number of seconds for checkpoint_every", every)
    seconds = float(SECONDS_BETWEEN_SAVES if every is None else every)
    if not 0 <= seconds <= 2**32:
        raise InputError(f"checkpoint_every is {seconds}, and it must be from 0 to 2^32 seconds")
    # Another thread may change the working directory during the call.
    return os.path.abspath(os.fsdecode(folder)), seconds, _notice


def settings(
    progress: Progress = None,
    *,
    seed: int | None = None,
    max_memory: int | None = None,
    algorithm: str = "auto",
    shortcuts: bool = True,
    checkpoint: str | os.PathLike[str] | None = None,
    checkpoint_every: float | None = None,
) -> _native.Settings:
    """The keywords of one long call, checked."""
    bar = Bar() if progress is True else None
    listener = bar if isinstance(progress, bool) else progress
    if listener is not None and not callable(listener):
        raise wrong_type("True or a function for progress", progress)
    word = 2**64 - 1
    return _native.Settings(
        listener,
        bar.clear if bar else None,
        None if seed is None else integer(seed, "the seed", 0, word),
        None if max_memory is None else integer(max_memory, "max_memory", 0, word),
        text(algorithm, "the algorithm"),
        bool(shortcuts),
        _saves(checkpoint, checkpoint_every),
    )


def set_threads(count: int | None) -> None:
    """Sets the number of threads that each later call may use.

    With None it is `RAYON_NUM_THREADS`, or one for each processor, as at the start.

    >>> tp.set_threads(1)
    >>> tp.set_threads(None)
    """
    chosen = 0 if count is None else integer(count, "the count", 1, MOST_THREADS)
    _native.set_threads(chosen)


def simd_level() -> str:
    """The vector instructions in use. The variable `RECUR_SIMD` can cap them.

    >>> tp.simd_level().isidentifier()
    True
    """
    return _native.simd_level(2)
