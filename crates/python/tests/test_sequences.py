"""Recurrences, against their definition and against SymPy's series."""

import random
from fractions import Fraction

import numpy as np
import pytest
import sympy
from sympy.abc import x, z

import truncpoly as tp

PATHS = ["1", "1 + x", "1 + 2*x", "1 + 3*x + x^2", "1 + 4*x + 3*x^2", "1 + 5*x + 6*x^2 + x^3"]


def paths(count: int, prime: int | None = None, precision: int | None = None) -> list[tp.Poly]:
    terms = [tp.Poly(term, prime, precision) for term in PATHS[:2]]
    while len(terms) < count:
        terms.append(terms[-1] + terms[-2].shift(1))
    return terms


@pytest.mark.filterwarnings("ignore::truncpoly.EvidenceWarning")
@pytest.mark.parametrize("prime", [None, 2, 9001, 2**64 - 59])
def test_guess_and_further_terms(prime: int | None) -> None:
    g, terms = tp.guess(PATHS, prime), paths(201, prime)
    assert (g.order, g.surplus, g.prime) == (2, 2, prime)
    assert g.recurrence == tp.BiPoly("y^2 - y - x", prime)
    assert g.extend(10) == terms[6:16] and g.extend(0) == []
    assert g[200] == terms[200] and g[0] == 1
    assert g[4:9] == terms[4:9] and g[200:201] == terms[200:] and g[:7:3] == terms[:7:3]


def test_the_generating_function_has_the_terms() -> None:
    function = tp.guess(PATHS).generating_function.to_sympy()
    series = sympy.series(function, z, 0, 8).removeO()
    assert [tp.Poly(series.coeff(z, k)) for k in range(8)] == paths(8)
    assert function.subs({x: 1, z: 2}) == sympy.Rational(-3, 5)


def test_numbers_stay_numbers() -> None:
    g = tp.guess([4, 2, 1, Fraction(1, 2)])
    assert g.extend(2).tolist() == [Fraction(1, 4), Fraction(1, 8)] and type(g[1]) is int
    assert tp.guess([(-3) ** k for k in range(4)])[20001] == (-3) ** 20001
    assert tp.guess([2**k for k in range(5)], prime=9001)[10**30] == pow(2, 10**30, 9001)


def test_vectors() -> None:
    rows = [[2**k, 3**k] for k in range(6)]
    for terms in (rows, np.array(rows)):
        g = tp.guess(terms, vectors=True)
        assert g[6] == [64, 729] and g.extend(1).to_numpy().tolist() == [[64, 729]]
    assert [sympy.cancel(1 / f) for f in g.generating_function.to_sympy()] == [1 - 2 * z, 1 - 3 * z]
    assert tp.guess([[str(a), str(b)] for a, b in rows]) == g
    assert tp.guess(rows)[6] == tp.Poly([64, 729])
    with pytest.raises(tp.InputError, match="vectors=True"):
        tp.annihilator(rows, prime=97)
    with pytest.raises(tp.InputError, match="vectors=True"):
        tp.annihilator(rows, prime=97, precision=1)


@pytest.mark.filterwarnings("ignore::truncpoly.EvidenceWarning")
@pytest.mark.parametrize("algorithm", tp.ALGORITHMS)
@pytest.mark.parametrize("prime", [9001, 2**64 - 59])
def test_every_algorithm_finds_the_ideal(algorithm: str, prime: int) -> None:
    ideal = tp.Ideal.random(12, prime, 5, corners=3, seed=1)
    terms = ideal.random_sequence(40, 3, seed=2)
    found = tp.annihilator(terms[:26].to_numpy(), prime, 5, algorithm)
    assert found == ideal and (found.order, found.surplus) == (12, 2)
    assert found.algorithm == algorithm or algorithm == "auto"
    assert found.extend(14) == terms[26:] and found[39] == terms[39]
    assert tp.monic_recurrence(terms, algorithm=algorithm) == ideal.basis[0]
    for f in found.basis:
        assert sum(c * term[1] for c, term in zip(f, terms[3:])) == 0
    over_q = tp.annihilator(PATHS, precision=4, algorithm=algorithm)
    assert over_q == tp.Ideal(["y^2 - y - x", "x^2*(y - 1 - x)"], precision=4)
    assert over_q[30] == paths(31, None, 4)[30]


@pytest.mark.parametrize("prime", [None, 9001])
def test_kurakin_polynomials(prime: int | None) -> None:
    terms = [[2**k, 3**k] for k in range(6)]
    found = tp.kurakin_polynomials(terms, prime, 2)
    assert [(f.degree(), f[f.degree()].tolist()) for f in found] == [(2, [1]), (1, [0, 1])]
    assert all(f in tp.annihilator(terms, prime, 2) for f in found)


@pytest.mark.parametrize("prime", [2, 9001, 2**64 - 59])
def test_berlekamp_massey(prime: int) -> None:
    rng = random.Random(3)
    terms = [rng.randrange(prime) for _ in range(60)]
    f = tp.berlekamp_massey(terms, prime)
    assert 25 <= f.degree() <= 35 and f.leading_coefficient() == 1
    for k in range(60 - f.degree()):
        assert sum(c * term for c, term in zip(f, terms[k:])) % prime == 0
    assert tp.berlekamp_massey([0, 0, 0, 1], prime).degree() == 4
    assert tp.berlekamp_massey([], prime) == 1 == tp.berlekamp_massey([0, 0], prime)


def test_weak_evidence_is_a_warning_to_the_caller() -> None:
    with pytest.warns(tp.EvidenceWarning, match="no surplus") as caught:
        assert tp.guess([2, 3, 5, 7]).doubt
    assert caught[0].filename == __file__
    with pytest.raises(tp.NotEnoughTermsError, match="not enough terms"):
        tp.guess([1, 1, 2, 6, 24])
    with pytest.raises(tp.NotEnoughTermsError):
        tp.annihilator([1, 1, 2, 6, 24], prime=9001)


def test_a_keyword_that_the_terms_contradict_is_refused() -> None:
    for terms in ([1, 2], np.array([1, 2]), "1, 2", tp.Sequence([[1, 2], [3, 4]])):
        with pytest.raises(tp.InputError, match="are no vectors"):
            tp.Sequence(terms, vectors=True)
    for terms in ("[[1, 2], [3, 4]]", np.ones((2, 2, 2))):
        with pytest.raises(tp.InputError, match="are vectors"):
            tp.Sequence(terms, vectors=False)
