"""Text, pictures, pickles and copies."""

import copy
import pickle
from fractions import Fraction
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest

import truncpoly as tp

SVG = "{http://www.w3.org/2000/svg}"


def samples() -> list[Any]:
    """What `version-1.pickle` holds. Keep both as they are."""
    values: list[Any] = []
    for prime in (None, 7, 2**64 - 59):
        g = tp.guess([[2**k, 3**k] for k in range(30)], prime)
        found = tp.annihilator([[2**k, 3**k] for k in range(30)], prime, 2)
        values += [
            tp.Poly([Fraction(1, 2), 0, -(10**25)], prime),
            tp.Poly("1 - x", prime, 4),
            tp.BiPoly("y^2 - x*y/3", prime, 2),
            tp.Sequence([1, -2, 3], prime),
            tp.Sequence([["1", "x"], ["0", "2"]], prime, 3),
            tp.Vector([1, "x"], prime),
            tp.SparseMatrix([[0, "1/2"], [3, 0], [0, 0]], prime),
            tp.SparseMatrix([["x", 1]], prime, 2),
            found.ideal,
            found,
            g,
            g.generating_function,
        ]
    return [*values, tp.PolyMatrix([["x^2 - 1", 0], [2, "x"]], 7), tp.PolyMatrix([], 7, ncols=3)]


def assert_same(found: Any, expected: Any) -> None:
    assert type(found) is type(expected) and found == expected and repr(found) == repr(expected)
    if isinstance(found, (tp.Recurrence, tp.Annihilator)):
        assert found[50] == expected[50] and found.to_text("json") == expected.to_text("json")


def test_pickles_and_copies() -> None:
    for value in samples():
        assert value.__getstate__()["version"] == 1
        for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
            assert_same(pickle.loads(pickle.dumps(value, protocol)), value)
        assert_same(copy.copy(value), value)
        assert_same(copy.deepcopy(value), value)


def test_the_pickles_of_version_1_open() -> None:
    found = pickle.loads((Path(__file__).parent / "version-1.pickle").read_bytes())
    for pair in zip(found, samples(), strict=True):
        assert_same(*pair)


def test_a_later_or_damaged_state_is_refused() -> None:
    poly = tp.Poly("x + 1", 7)
    state = poly.__getstate__()
    with pytest.raises(tp.InputError, match="version 2"):
        poly.__setstate__({**state, "version": 2})
    for damaged in ({"version": 1}, {**state, "coefficients": (7, b"\x09\0\0\0\1")}):
        with pytest.raises(tp.InputError, match="damaged"):
            poly.__setstate__(damaged)


def test_a_short_repr_reads_back() -> None:
    for value in samples():
        if not isinstance(value, (tp.Recurrence, tp.Annihilator, tp.GeneratingFunction)):
            assert_same(eval(repr(value), vars(tp)), value)
    assert repr(tp.guess([1, 2, 4, 8]).generating_function.denominator) == "<BiPoly 1 - 2*z>"


def test_large_objects_are_abbreviated() -> None:
    ideal = tp.Ideal.random(60, 9001, 40, corners=20, seed=1)
    poly = tp.Poly.random(5000, 9001, seed=1)
    for value in (
        poly,
        tp.Poly(7**9000),
        tp.PolyMatrix.random(30, 40, 50, 2**64 - 59),
        tp.SparseMatrix({(k, k): k for k in range(5000)}),
        tp.guess([7 ** (900 * k) for k in range(4)]),
        ideal,
        ideal.random_sequence(500),
    ):
        assert len(repr(value)) < 6000 and len(value._repr_latex_()) < 6000
        assert "..." in repr(value) or "nnz=4999" in repr(value)
    assert tp.Poly(str(poly), 9001) == poly


def test_latex(sage: Any) -> None:
    assert tp.Poly("1 - x^2/3")._repr_latex_() == r"$\displaystyle -\frac{1}{3} x^{2} + 1$"
    assert tp.Poly("1 + x", precision=12)._latex_() == "1 + x + O(x^{12})"
    a = tp.PolyMatrix([["x", 0], [1, 2]], 7)
    assert sage.latex(a) == r"\begin{pmatrix} x & 0 \\ 1 & 2 \end{pmatrix}"
    assert r"\frac{1}{1 - 2 z}" in tp.guess([1, 2, 4, 8])._repr_latex_()
    for value in samples():
        assert value._repr_latex_().count("{") == value._repr_latex_().count("}")


@pytest.mark.parametrize(("order", "precision", "corners"), [(1, 1, 1), (6, 5, 3), (900, 200, 9)])
def test_the_picture_shades_the_staircase(order: int, precision: int, corners: int) -> None:
    ideal = tp.Ideal.random(order, 9001, precision, corners=corners, seed=1)
    picture = ElementTree.fromstring(ideal._repr_svg_())
    assert len(picture.findall(SVG + "circle")) == corners

    def points(element: ElementTree.Element) -> list[tuple[float, ...]]:
        return [tuple(map(float, pair.split(","))) for pair in element.attrib["points"].split()]

    outline = points(picture.findall(SVG + "polygon")[0])
    (_, top), (left, bottom), (right, _) = points(picture.findall(SVG + "polyline")[-1])
    cell = (right - left) / precision * (bottom - top) / (order + 1)
    area = sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(outline, outline[1:] + outline[:1])) / 2
    assert abs(area) / cell == pytest.approx(ideal.dimension, rel=1e-3)
    assert ideal.to_svg() in ideal._repr_html_()


def test_the_picture_shows_a_staircase_without_a_top() -> None:
    for generators, is_open in (([], True), (["x*y"], True), (["y^2", "x*y"], False)):
        picture = ElementTree.fromstring(tp.Ideal(generators, 7, 3).to_svg())
        assert ("\N{VERTICAL ELLIPSIS}" in picture.itertext()) == is_open
