"""Dense and sparse matrices as text, with the middle of a large one left out."""

from collections.abc import Callable

from ._base import formula, literal, shown_indices
from ._native import Polys

SHOWN_LINES = 8
#: The terms of a row's entries together.
TERMS_IN_A_ROW = 24

Entry = Callable[[int, int], Polys]


def _cells(
    shape: tuple[int, int], cell: Callable[[int, int, int], str], dots: tuple[str, str]
) -> list[list[str]]:
    rows, columns = (shown_indices(count, SHOWN_LINES) for count in shape)
    most = max(TERMS_IN_A_ROW // max(len(columns), 1), 2)
    return [
        [dots[0] if i is None else dots[1] if j is None else cell(i, j, most) for j in columns]
        for i in rows
    ]


def is_cut(shape: tuple[int, int]) -> bool:
    return max(shape) > SHOWN_LINES


def text(name: str, shape: tuple[int, int], entry: Entry, rising: bool, keywords: str) -> str:
    """A call of the constructor, with a row on each line."""
    cells = _cells(shape, lambda i, j, most: literal(entry(i, j), rising, most), ("...", "..."))
    widths = [max(map(len, column)) for column in zip(*cells)]
    rows = (", ".join(cell.rjust(width) for cell, width in zip(row, widths)) for row in cells)
    between = ",\n" + " " * (len(name) + 2)
    return f"{name}([{between.join(f'[{row}]' for row in rows)}]{keywords})"


def latex(shape: tuple[int, int], entry: Entry, rising: bool) -> str:
    def cell(i: int, j: int, most: int) -> str:
        return formula(entry(i, j), rising=rising, latex=True, most=most)

    rows = (" & ".join(row) for row in _cells(shape, cell, ("\\vdots", "\\cdots")))
    return "\\begin{pmatrix} " + " \\\\ ".join(rows) + " \\end{pmatrix}"
