"""The functions that find recurrences."""

from . import _native
from ._bipoly import BiPoly
from ._errors import EvidenceWarning, InputError, warn
from ._poly import Poly
from ._results import Annihilator, Recurrence
from ._sequence import Sequence
from ._settings import Progress, needed_prime, settings

#: The values of `algorithm=`. All give the same result.
ALGORITHMS: tuple[str, ...] = tuple(_native.algorithms())


def _truncated(
    terms: object, prime: int | None, precision: int | None, vectors: bool | None
) -> Sequence:
    sequence = Sequence(terms, prime, precision, vectors=vectors)
    if sequence.precision is None and sequence._polys.width > 1:
        raise InputError(
            "the terms are polynomials, but nothing gives the precision; give precision=, "
            "or vectors=True for vectors of numbers, or call guess for whole polynomials"
        )
    return sequence


def _warn_of(doubt: str | None) -> None:
    if doubt:
        warn(f"{doubt}; give more terms to confirm the result", EvidenceWarning)


def guess(
    terms: object,
    prime: int | None = None,
    *,
    vectors: bool | None = None,
    seed: int | None = None,
    max_memory: int | None = None,
    progress: Progress = None,
) -> Recurrence:
    """The least recurrence of exact numbers or polynomials, or of vectors of them.

    `terms` is anything that makes a `Sequence`. The result is verified and proven least
    among those of order at most half the number of terms. If there is none,
    `NotEnoughTermsError` is raised.

    >>> g = tp.guess([0, 1, 4, 9, 16, 25, 36])
    >>> g.recurrence, g[1000]
    (BiPoly('y^3 - 3*y^2 + 3*y - 1'), 1000000)
    """
    how = settings(progress, seed=seed, max_memory=max_memory)
    found = Recurrence._found(Sequence(terms, prime, vectors=vectors), how)
    _warn_of(found.doubt)
    return found


def annihilator(
    terms: object,
    prime: int | None = None,
    precision: int | None = None,
    algorithm: str = "auto",
    *,
    vectors: bool | None = None,
    seed: int | None = None,
    max_memory: int | None = None,
    progress: Progress = None,
) -> Annihilator:
    """All recurrences of a sequence over K[x]/(x^precision), as a reduced Gröbner basis.

    `terms` is anything that makes a `Sequence`; numbers need no precision. `algorithm`
    is one of `ALGORITHMS`. N terms can show an order of at most N/2, and otherwise
    `NotEnoughTermsError` is raised.

    >>> tp.annihilator([[1], [1, 1], [1, 2], [1, 3], [1, 4]], prime=9001, precision=2).basis[0]
    BiPoly('y - (1 + x)', prime=9001, precision=2)
    """
    how = settings(progress, seed=seed, max_memory=max_memory, algorithm=algorithm)
    found = Annihilator._found(_truncated(terms, prime, precision, vectors), how)
    _warn_of(found.doubt)
    return found


def monic_recurrence(
    terms: object,
    prime: int | None = None,
    precision: int | None = None,
    algorithm: str = "auto",
    *,
    vectors: bool | None = None,
    seed: int | None = None,
    max_memory: int | None = None,
    progress: Progress = None,
) -> BiPoly:
    """The first element of the basis that `annihilator` gives, which over F_p is faster.

    >>> tp.monic_recurrence([1, 1, 2, 3, 5, 8], prime=97)
    BiPoly('y^2 - y - 1', prime=97, precision=1)
    """
    how = settings(progress, seed=seed, max_memory=max_memory, algorithm=algorithm)
    sequence = _truncated(terms, prime, precision, vectors)
    return BiPoly._of(_native.monic_recurrence(sequence._given(), how), sequence.precision or 1)


def kurakin_polynomials(
    terms: object,
    prime: int | None = None,
    precision: int | None = None,
    *,
    vectors: bool | None = None,
    max_memory: int | None = None,
    progress: Progress = None,
) -> list[BiPoly]:
    """For each i below the precision, a least recurrence with the leading coefficient x^i.

    >>> [str(f) for f in tp.kurakin_polynomials([1, 2, 4], prime=97, precision=2)]
    ['y - 2', 'x*y - 2*x']
    """
    how = settings(progress, max_memory=max_memory)
    sequence = _truncated(terms, prime, precision, vectors)
    found = _native.kurakin_polynomials(sequence._given(), how)
    return [BiPoly._of(poly, sequence.precision or 1) for poly in found]


def berlekamp_massey(terms: object, prime: int | None = None, *, progress: Progress = None) -> Poly:
    """A monic f of least degree for which the sum of f[i]*terms[k + i] is 0, over F_p.

    Its degree is the linear complexity. It is unique if that is at most half the number
    of terms. Over Q, call `guess`.

    >>> tp.berlekamp_massey([1, 1, 2, 3, 5, 8], prime=97)
    Poly('x^2 - x - 1', prime=97)
    """
    sequence = Sequence(terms, prime)
    needed_prime(sequence.prime, "berlekamp_massey")
    if sequence.components > 1 or sequence._polys.width > 1:
        raise InputError("berlekamp_massey takes numbers; call annihilator or guess")
    flat = sequence._polys.regroup(1, 1)
    how = settings(progress)
    return Poly._of(_native.operation("berlekamp_massey", flat, flat, len(sequence), how))
