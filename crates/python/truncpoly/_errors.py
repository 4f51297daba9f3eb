"""Exceptions and warnings. A lack of memory is a `MemoryError`, as elsewhere."""

import sys
import warnings
from types import FrameType


class Error(ValueError):
    """The base of this package's exceptions."""


class InputError(Error):
    """A value, a keyword or a file is not what the call needs."""


class InputTypeError(InputError, TypeError):
    """A value is of a type that cannot stand in its place."""


class NotEnoughTermsError(Error, ArithmeticError):
    """No recurrence of order at most half the number of terms fits them."""


class NoSolutionError(Error, ArithmeticError):
    """A system or a division has no solution."""


class NotInvertibleError(Error, ZeroDivisionError):
    """A number, a series or a matrix has no inverse."""


class InternalError(Error, ArithmeticError):
    """An invariant of the library is broken. This is a bug, or a fault of the machine."""


class InputWarning(UserWarning):
    """A part of a file was left out, or was read in one of two possible ways."""


class CheckpointWarning(UserWarning):
    """A save is damaged or could not be written, or a product had to be repeated."""


class EvidenceWarning(UserWarning):
    """The terms may fit their recurrence by accident."""


def warn(message: str, category: type[Warning]) -> None:
    """Warns in the name of the nearest caller outside the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def wrong_type(expected: str, value: object) -> InputTypeError:
    return InputTypeError(f"expected {expected}, found {type(value).__name__}")
