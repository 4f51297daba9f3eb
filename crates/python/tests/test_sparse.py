"""`SparseMatrix` against python-flint's dense matrices, and against `PolyMatrix`."""

import random
from fractions import Fraction
from typing import Any

import flint
import pytest
import sympy
from sympy.abc import x, y

import truncpoly as tp

PRIMES = [None, 2, 42013, 2**64 - 59]


def drawn(rows: int, columns: int, prime: int | None) -> Any:
    rng = random.Random(rows * columns)
    entries = [rng.randint(-9, 9) * (rng.random() < 0.3) for _ in range(rows * columns)]
    if prime:
        return flint.nmod_mat(rows, columns, entries, prime)
    return flint.fmpq_mat(rows, columns, entries) / 6


@pytest.mark.parametrize("prime", PRIMES)
@pytest.mark.parametrize("shape", [(0, 3), (3, 0), (1, 1), (7, 12), (12, 7), (30, 30)])
@pytest.mark.parametrize("shortcuts", [True, False])
def test_rank_kernel_and_solve(prime: int | None, shape: tuple[int, int], shortcuts: bool) -> None:
    dense = drawn(*shape, prime)
    m, rank = tp.SparseMatrix(dense), dense.rank()
    assert m.to_flint() == dense and m.rank(shortcuts=shortcuts) == rank
    right = m.kernel(echelon=True, shortcuts=shortcuts).to_flint()
    assert right.rref() == (right, shape[1] - rank) and (dense * right.transpose()).rank() == 0
    left = m.kernel(left=True, count=2, seed=1).to_flint()
    assert left.rank() == min(2, shape[0] - rank) and (left * dense).rank() == 0
    b = m @ range(shape[1])
    assert b == tp.Vector([sum(c * k for k, c in enumerate(row)) for row in m.tolist()], prime)
    assert m @ m.solve(b, shortcuts=shortcuts) == b and b @ m == m.T @ b


@pytest.mark.parametrize("prime", PRIMES)
@pytest.mark.parametrize("size", [0, 1, 6, 25])
def test_square_matrices(prime: int | None, size: int) -> None:
    dense = drawn(size, size, prime)
    m = tp.SparseMatrix(dense)
    assert m.determinant() == tp.Poly(dense.det())[0] and isinstance(m.det(), (int, Fraction))
    assert m.charpoly().to_flint() == dense.charpoly()
    assert m.minpoly().to_flint() == dense.minpoly()


@pytest.mark.parametrize("prime", [None, 9001])
def test_polynomial_entries(prime: int | None) -> None:
    matrix = sympy.Matrix([[1 + x, 2, 0], [x**2, 0, 3], [0, 1 + x, 5]])
    full, cut = tp.SparseMatrix(matrix, prime, "full"), tp.SparseMatrix(matrix, prime, 2)
    assert full.determinant() == tp.Poly(matrix.det(), prime)
    assert cut.determinant() == tp.Poly(matrix.det(), prime, 2)
    expected = tp.BiPoly(matrix.charpoly(y).as_expr(), prime, 2)
    assert cut.charpoly() == expected and cut.minpoly() == tp.Ideal([expected])
    assert cut @ cut.solve([1, "x", 0]) == [1, tp.Poly("x", prime), 0]
    assert cut[1, 0] == 0 and full[-2, 0] == tp.Poly("x^2", prime) and cut.nnz == 5
    with pytest.raises(tp.InputError, match="precision="):
        tp.SparseMatrix(matrix, prime)
    with pytest.raises(tp.InputError, match="precision"):
        cut.rank()


@pytest.mark.parametrize("prime", [None, 7])
def test_refusals(prime: int | None) -> None:
    m = tp.SparseMatrix([[1, 2], [2, 4], [0, 0]], prime)
    with pytest.raises(tp.NoSolutionError):
        m.solve([1, 0, 0])
    with pytest.raises(tp.InputError, match="3 rows"):
        m.solve([1, 2])
    with pytest.raises(tp.InputError, match="numbers"):
        m.solve([1, "x", 0])
    with pytest.raises(tp.InputError, match="square"):
        m.determinant()
    with pytest.raises(tp.NotInvertibleError):
        tp.SparseMatrix([["x"]], prime, 2).solve([1])
    with pytest.raises(tp.InputError, match="outside|range|column"):
        tp.SparseMatrix({(0, 5): 1}, prime, shape=(2, 2))
    with pytest.raises(TypeError, match="algorithm"):
        m.rank(algorithm="auto")  # type: ignore[call-arg]
