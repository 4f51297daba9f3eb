"""`Poly` against python-flint, and `BiPoly` and `Ideal` against SymPy."""

import random
from fractions import Fraction
from typing import Any

import flint
import pytest
import sympy
from sympy.abc import x, y

import truncpoly as tp

PRIMES = [2, 9001, 2**64 - 59]


def drawn(rng: random.Random, length: int, prime: int | None) -> tp.Poly:
    if prime:
        return tp.Poly([rng.randrange(prime) for _ in range(length)], prime)
    return tp.Poly(
        [Fraction(rng.randint(-(2**70), 2**70), rng.randint(1, 4)) for _ in range(length)]
    )


@pytest.mark.parametrize("prime", [*PRIMES, None])
@pytest.mark.parametrize("lengths", [(0, 0), (0, 3), (1, 1), (9, 4), (4, 9), (90, 70)])
def test_ring_operations(prime: int | None, lengths: tuple[int, int]) -> None:
    rng = random.Random(1)
    a, b = (drawn(rng, length, prime) for length in lengths)
    theirs: dict[str, Any] = {"a": a.to_flint(), "b": b.to_flint()}
    expressions = ["a + b", "a - b", "1 - a", "-a", "a * b", "3 * a + 1", "a**3", "a**0"]
    for expression in expressions + ["a // b", "a % b", "a * b / b"] * bool(b):
        assert eval(expression, {"a": a, "b": b}).to_flint() == eval(expression, theirs)
    assert tp.Poly(theirs["a"](5), prime) == a(5) == a.evaluate([0, 5])[1]
    assert a.degree() == theirs["a"].degree() and list(a) == a.tolist()
    assert a.shift(3).shift(-3) == a == a.reverse(200).reverse(200)


@pytest.mark.parametrize("prime", PRIMES)
@pytest.mark.parametrize("length", [5, 3000])
def test_operations_modulo_a_prime(prime: int, length: int) -> None:
    rng = random.Random(2)
    a, b = (drawn(rng, length, prime).shift(1) + 1 for _ in range(2))
    fa, fb = a.to_flint(), b.to_flint()
    gcd, s, t = a.xgcd(b)
    assert gcd == a.gcd(b) == s * a + t * b and gcd.to_flint() == fa.gcd(fb)
    assert (a * b).to_flint() == fa * fb
    assert a.derivative().to_flint() == fa.derivative()
    assert a.resultant(b) == int(fa.resultant(fb))
    assert a.taylor_shift(1)(0) == a(1) and a.taylor_shift(1).taylor_shift(-1) == a
    assert (a.inverse_series_trunc(50) * a).truncate(50) == 1
    points = list(range(min(prime, 40)))
    assert a.evaluate(points) == [int(fa(point)) for point in points]
    assert tp.Poly.interpolate(points, a.evaluate(points), prime).evaluate(points) == a.evaluate(
        points
    )


def test_the_lowest_precision_counts() -> None:
    series = tp.Poly("1 - x + O(x^4)", prime=7)
    assert (series**-1).tolist() == [1, 1, 1, 1] and (series * tp.Poly("x^3")).tolist() == [
        0,
        0,
        0,
        1,
    ]
    assert (series + tp.Poly("x", precision=2)).precision == 2
    assert (tp.Poly("1 + x", precision=3) ** 10**12).tolist()[:2] == [1, 10**12]
    with pytest.raises(tp.InputError, match="not raise it"):
        tp.Poly(series, precision=5)
    with pytest.raises(tp.InputError, match="whole polynomials"):
        divmod(series, 2)


@pytest.mark.parametrize("prime", [None, 7])
def test_a_division_that_fails_is_an_arithmetic_error(prime: int | None) -> None:
    poly = tp.Poly("x + 1", prime)
    with pytest.raises(tp.NoSolutionError):
        poly / tp.Poly("x", prime)
    for base in (poly, tp.Poly(0, prime), tp.Poly("x", 7, 3)):
        with pytest.raises(tp.NotInvertibleError):
            base**-1
    assert tp.Poly(2, prime) ** -1 * 2 == 1


def test_equal_values_have_equal_hashes() -> None:
    assert len({tp.Poly(3), 3, tp.BiPoly(3), tp.Poly("6/2")}) == 1
    assert len({tp.Poly("x", 7), tp.Poly([7, 8], 7), tp.Poly("x", 11), tp.Poly("x")}) == 3
    assert tp.Poly(1, 7) != 0.5 and tp.Poly(1, 7) != "1" and tp.Poly(1, 7) != flint.nmod(1, 5)


def test_arithmetic_in_y() -> None:
    f, g = (tp.BiPoly(text, 97, 3) for text in ("y^3 + x*y - 2", "(1 + x)*y + x^2"))
    expected = sympy.rem(sympy.expand((y**3 + x * y - 2) * ((1 + x) * y + x**2) ** 2 - 1), x**3, x)
    assert f * g**2 - 1 == tp.BiPoly(expected, 97)
    quotient, remainder = divmod(f, g)
    assert quotient * g + remainder == f and remainder.degree() < 1 and -f + f == 0


@pytest.mark.parametrize("prime", [2, 9001])
def test_ideals_are_those_of_sympy(prime: int) -> None:
    first, second = [(y - 1) ** 2 * (y + x), x * (y**2 - 1)], [y**2 + x, x**2 * y]
    a, b = (tp.Ideal(generators, prime, 3) for generators in (first, second))
    for ideal, generators in ((a, first), (a + b, first + second)):
        basis = sympy.groebner([*generators, x**3], y, x, order="lex", modulus=prime)
        assert ideal.basis == [tp.BiPoly(f, prime) for f in basis.exprs if f != x**3]
        f = (y + x + 1) ** 7
        assert ideal.normal_form(f) == tp.BiPoly(basis.reduce(sympy.expand(f))[1], prime)
        assert f * generators[1] in ideal
    both = a & b
    assert all(f in a and f in b for f in both.basis) and 1 not in both
    assert [both.dimension, (a + b).dimension, a.dimension, b.dimension].count(None) == 0
    assert (both.dimension or 0) + ((a + b).dimension or 0) == (a.dimension or 0) + (
        b.dimension or 0
    )


def test_an_ideal_over_q() -> None:
    ideal = tp.annihilator([[2**k, Fraction(1, 3**k)] for k in range(6)], precision=2)
    basis = sympy.groebner([*ideal.to_sympy(), x**2], y, x, order="lex", domain="QQ")
    assert ideal.normal_form("y^9 + x*y^5").to_sympy() == basis.reduce(y**9 + x * y**5)[1]
    assert "x*(y - 2)" in ideal and "y - 2" not in ideal
    assert tp.Ideal(ideal.basis) == ideal and ideal.staircase == [(0, 2), (1, 1)]
    with pytest.raises(tp.InputError, match="no reduced Gröbner basis"):
        tp.Ideal(["y - 1", "y - 2"])
