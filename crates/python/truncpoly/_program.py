"""The `recur` program, as the wheel installs it."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the program on the arguments of the process."""
    # Python's own handler would wait until the program has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.program(["recur", *sys.argv[1:]])
