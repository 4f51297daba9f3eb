"""Values go in and out as other libraries hold them."""

import io
import tracemalloc
from decimal import Decimal
from fractions import Fraction
from typing import Any

import flint
import numpy as np
import pytest
import scipy.sparse
import sympy
from sympy.abc import t, x, y
from sympy.polys.matrices import DomainMatrix

import truncpoly as tp

BIG = 2**64 - 59
ROWS = [[1, 0, -2], [0, 3, 0]]


def test_polynomials_over_q(sage: Any) -> None:
    u = sage.PolynomialRing(sage.QQ, "u").gen()
    for value in (
        [Fraction(1, 2), 0, -3],
        ("1/2", 0.0, -3.0, 0),
        iter([Fraction(2, 4), False, Decimal(-3)]),
        "1/2 - 3 t^2",
        np.array([Fraction(1, 2), 0, np.int8(-3)]),
        sympy.Rational(1, 2) - 3.0 * t**2,
        sympy.Poly(sympy.Rational(1, 2) - 3 * x**2, x, y),
        sympy.QQ[x]((1 - 6 * x**2) / 2),
        flint.fmpq_poly([1, 0, -6], 2),
        (1 - 6 * u**2) / 2,
        (1 - 6 * sage.PolynomialRing(sage.QQ, "a, b").gen(1) ** 2) / 2,
    ):
        poly = tp.Poly(value)
        assert (poly.tolist(), poly.prime) == ([Fraction(1, 2), 0, -3], None), value
        assert tp.Poly(poly, 7).tolist() == [4, 0, 4]


@pytest.mark.parametrize("prime", [7, BIG])
def test_the_field_gives_the_prime(sage: Any, prime: int) -> None:
    field = sage.GF(prime)
    for value in (
        sympy.Poly(x - 2, x, modulus=prime),
        sympy.GF(prime)[x](x - 2),
        [sympy.GF(prime)(-2), 1],
        flint.nmod_poly([-2, 1], prime),
        flint.fmpz_mod_poly_ctx(prime)([-2, 1]),
        [flint.fmpz_mod_ctx(prime)(-2), flint.fmpz(1)],
        flint.nmod_mpoly_ctx.get(("t",), modulus=prime).gen(0) - 2,
        field["t"].gen() - 2,
        [field(-2), sage.ZZ(1)],
        f"Mod(1, {prime})*x - 2",
    ):
        assert tp.Poly(value) == tp.Poly([-2, 1], prime), value
        with pytest.raises(tp.InputError, match="11"):
            tp.Poly(value, prime=11)
    assert tp.Sequence([1, Fraction(2), field(4), "8"]).prime == prime
    assert tp.Sequence(sage.vector(field, [1, -1])).tolist() == [1, prime - 1]
    assert tp.PolyMatrix(sage.matrix(field["x"], 0, 2)) == tp.PolyMatrix([], prime, ncols=2)


def test_series_give_the_precision(sage: Any) -> None:
    u = sage.PolynomialRing(sage.QQ, "u").gen()
    for value in (
        "1/(1 - x) + O(x^3)",
        sympy.series(1 / (1 - t), t, 0, 3),
        flint.fmpq_series([1, 1, 1], prec=3),
        sage.PowerSeriesRing(sage.QQ, "t")([1, 1, 1, 1], 3),
        u.parent().quotient(u**3)(1 + u + u**2),
    ):
        assert (tp.Poly(value).tolist(), tp.Poly(value).precision) == ([1, 1, 1], 3), value
    assert (
        tp.Poly(1 / (1 - t), precision=3) == tp.Poly(1 / (1 - u), precision=3) == tp.Poly([1] * 3)
    )


def test_polynomials_in_y(sage: Any) -> None:
    expected = tp.BiPoly([[0, -1], [], [1]], 7)
    inner = sage.GF(7)["x"]
    for value in (
        "y^2 - x",
        y**2 - x,
        sympy.Poly(y**2 - x, y),
        np.array([[0, -1], [0, 0], [1, 0]]),
        inner["y"].gen() ** 2 - inner.gen(),
        expected._sage_(),
        expected.to_flint(),
        expected.to_sympy(),
        expected.to_numpy(),
    ):
        assert tp.BiPoly(value, 7) == expected, value


@pytest.mark.parametrize("prime", [7, BIG])
def test_matrices(sage: Any, prime: int) -> None:
    array = np.array(ROWS)
    without_prime = [
        *(ROWS, list(array), array.astype(float), np.asfortranarray(array), array.astype(">i2")),
        *(array.astype(object), array.astype(str), array[:, :, None], "[[1, 0, -2], [0, 3, 0]]"),
        *(scipy.sparse.coo_array(array).asformat(f) for f in ("csr", "csc", "dok", "lil", "dia")),
        scipy.sparse.coo_matrix(([1, -1, -1, 3], ([0, 0, 0, 1], [0, 2, 2, 1]))),
        *(sympy.Matrix(ROWS), sympy.SparseMatrix(ROWS), flint.fmpz_mat(ROWS)),
        *(sage.matrix(ROWS), sage.matrix(sage.QQ, ROWS, sparse=True), tp.SparseMatrix(ROWS)),
    ]
    with_prime = [
        flint.nmod_mat(ROWS, prime),
        flint.fmpz_mod_mat(ROWS, flint.fmpz_mod_ctx(prime)),
        DomainMatrix.from_list(ROWS, sympy.GF(prime)),
        sage.matrix(sage.GF(prime), ROWS),
        tp.PolyMatrix(ROWS, prime),
    ]
    residues = [[c % prime for c in row] for row in ROWS]
    for value in without_prime:
        assert tp.SparseMatrix(value).tolist() == ROWS, value
    for value, given in [(v, prime) for v in without_prime] + [(v, None) for v in with_prime]:
        assert tp.SparseMatrix(value, given).tolist() == residues, value
        assert tp.PolyMatrix(value, given).to_numpy()[:, :, 0].tolist() == residues, value


@pytest.mark.parametrize("prime", [None, 7, BIG])
def test_results_go_out_and_come_back(sage: Any, prime: int | None) -> None:
    numbers = [[Fraction(1, 2), -(10**30)], [0, 3]]
    values: list[Any] = [
        tp.Poly(numbers[0], prime),
        tp.Poly(0, prime),
        tp.BiPoly(numbers, prime),
        tp.Sequence(numbers[0], prime),
        tp.Sequence(numbers, prime),
        tp.Vector(numbers[0], prime),
        tp.SparseMatrix(numbers, prime),
        *([tp.PolyMatrix([numbers], prime)] if prime else []),
    ]
    for value in values:
        for way in ("tolist", "to_numpy", "to_sympy", "to_flint", "_sage_"):
            knows_prime = way in ("to_flint", "_sage_")
            back = type(value)(getattr(value, way)(), None if knows_prime else prime)
            assert back == value, (value, way)
    ideal = tp.annihilator([[2**k, 3**k] for k in range(8)], prime, 2)
    for way in ("tolist", "to_numpy", "to_sympy", "to_flint"):
        assert tp.Ideal(getattr(ideal, way)(), prime, 2) == ideal
    assert [str(f) for f in ideal._sage_().gens()][-1] == "x^2"
    function = tp.guess([2**k for k in range(8)], prime).generating_function._sage_()
    assert function * (1 - 2 * function.parent().gen(0)) == 1
    m = tp.SparseMatrix(ROWS, prime)
    assert tp.SparseMatrix(m.to_scipy(), prime) == m and sage.matrix(m) == m._sage_()


@pytest.mark.parametrize("dtype", [bool, np.int8, np.uint16, np.int64, np.uint64])
@pytest.mark.parametrize("prime", [None, 9001, BIG])
def test_the_ends_of_every_integer_type(dtype: Any, prime: int | None) -> None:
    ends = [0, 1] if dtype is bool else [int(np.iinfo(dtype).min), int(np.iinfo(dtype).max)]
    found = tp.Sequence(np.array(ends, dtype), prime).tolist()
    assert found == [end % prime if prime else end for end in ends]


@pytest.mark.parametrize(
    "number", [2**63 - 1, 2**63, -(2**63) - 1, -(2**127), 2**128, -(256**40), 7**9000], ids=range(7)
)
def test_long_integers(number: int) -> None:
    assert tp.Poly([number, Fraction(1, number)]).tolist() == [number, Fraction(1, number)]
    assert tp.Poly(number, BIG)[0] == number % BIG


def test_a_table_is_read_as_its_array() -> None:
    class Frame:
        """As in pandas, a loop over it gives the labels of its columns."""

        ndim = 2

        def __array__(self) -> Any:
            return np.array(ROWS, object)

        def __iter__(self) -> Any:
            return iter(range(3))

    assert tp.SparseMatrix(Frame()).tolist() == ROWS == tp.Sequence(Frame(), vectors=True).tolist()


def test_arrays_make_no_object_for_each_element() -> None:
    array = np.arange(2**20).reshape(2**8, 2**8, 2**4)
    column = scipy.sparse.coo_array(array.reshape(-1, 1))
    tracemalloc.start()
    try:
        a = tp.PolyMatrix(array.transpose(1, 0, 2), prime=9001)
        tp.Sequence(array, prime=9001), tp.Poly(array.reshape(-1), prime=9001)
        assert tracemalloc.get_traced_memory()[1] < array.size
        tp.SparseMatrix(column, prime=9001)
        back = a.T.to_numpy()
        # A list of integers takes 36 bytes for each.
        assert tracemalloc.get_traced_memory()[1] < 20 * array.size
    finally:
        tracemalloc.stop()
    assert (back == array % 9001).all()


def test_floats_must_be_whole_and_exact(sage: Any) -> None:
    floats = [0.5, float("nan"), float("inf"), 2.0**53, 1e300]
    others = [np.float32(2**24), Decimal("0.5"), sympy.Float(0.5), 0.5 * x + 1, sage.RR(0.5)]
    for value in floats + others:
        with pytest.raises(tp.InputError, match=r"entry \(0, 1\): .*(whole|rounded)"):
            tp.PolyMatrix([[1.0, value]], prime=7)
    for array in [np.array([[1, value]]) for value in floats] + [np.array([[1, 2**24]], "f4")]:
        for kind in (tp.PolyMatrix, tp.SparseMatrix, tp.Sequence):
            with pytest.raises(tp.InputError, match=r"element \[0, 1\]"):
                kind(array, prime=7)
        with pytest.raises(tp.InputError):
            tp.SparseMatrix(scipy.sparse.csr_array(array))


def test_what_is_no_polynomial_is_refused(sage: Any) -> None:
    for value, cause in [
        (1j, "complex"),
        (None, "NoneType"),
        ({1, 2}, "set"),
        (b"12", "bytes"),
        (np.array([1j]), "complex"),
        (np.ma.array([1, 2], mask=np.array([False, True])), "masked"),
        ([[1]], "expected a number"),
        (["x"], "expected a number"),
        ("1, 2", "comma"),
        ("sqrt(2)", "no function"),
        ("alpha", "no number"),
        ("x + y", "one variable"),
        (x * y, "one variable"),
        (sympy.sqrt(2) * x, "no polynomial"),
        (sympy.sin(x), "no polynomial"),
        (flint.nmod(1, 6), "prime"),
        (sage.GF(4, "a").gen(), "no prime field"),
        (sage.GF(4, "a")["x"].gen(), "no prime field"),
    ]:
        with pytest.raises(tp.InputError, match=cause):
            tp.Poly(value)
    with pytest.raises(tp.InputError, match="term 2, column 4"):
        tp.guess(["1", 5, "1 +* x"])
    with pytest.raises(tp.InputError, match="term 1: found `t` and `x`"):
        tp.guess([x, t])
    with pytest.raises(tp.InputError, match="row 1 has 1 entries"):
        tp.PolyMatrix([[1, 2], [3]], prime=7)
    with pytest.raises(tp.NotInvertibleError, match="divisible by the prime 7"):
        tp.Poly(Fraction(1, 14), 7)


def test_a_series_cuts_no_entry_of_a_polynomial_matrix(sage: Any) -> None:
    a = tp.PolyMatrix([["x^5", 1], [0, 1]], 7)
    for text in ("[[1 + O(x^2), x^5]]", "{{1 + O[x]^2, x^5}}", "[Mod(1, x^2), x^5; 0, 1]"):
        with pytest.raises(tp.InputError, match="text:1:.*series"):
            tp.PolyMatrix(text, 7)
        with pytest.raises(tp.InputError, match="series"):
            tp.PolyMatrix.read(io.StringIO(text), 7)
    of_sage = sage.PowerSeriesRing(sage.GF(7), "x")([1, 1], 2)
    for series in (tp.Poly("1 + x", 7, 2), "1 + x + O(x^2)", 1 + x + sympy.O(x**2), of_sage):
        row = [series, "x^5"]
        for call in ("tp.PolyMatrix([row], 7)", "a.stack(row)", "a * row", "a.reduce([row])"):
            with pytest.raises(tp.InputError, match=r"modulo x\^2.*lift"):
                eval(call, {"tp": tp, "a": a, "row": row})
        assert a.stack([tp.Poly(series).lift(), "x^5"]).tolist()[2] == [[1, 1], [0] * 5 + [1]]
    with pytest.raises(tp.InputError, match="lift"):
        a * tp.Poly("1 + x", 7, 2)
    assert tp.PolyMatrix(tp.SparseMatrix(a, precision="full")) == a


def test_a_coefficient_gives_its_polynomial_no_precision() -> None:
    recurrence = tp.monic_recurrence([1, 1, 2, 3, 5, 8], 97)
    for value in (recurrence, list(recurrence)):
        assert repr(tp.Poly(value)) == "Poly('x^2 - x - 1', prime=97)"
    with pytest.raises(tp.InputError, match="expected a number"):
        tp.Poly(["x", 1], precision=1)


def test_two_variables_are_never_merged() -> None:
    real = sympy.Symbol("x", real=True)
    for value in (x + real, x * real, x / (1 - real), sympy.Poly(x + real), t + sympy.O(x**3)):
        with pytest.raises(tp.InputError, match="`x`"):
            tp.Poly(value, precision=3)
    for terms in ([1 / (1 - t), x], [x, "t"]):
        with pytest.raises(tp.InputError, match="found `t`, but the variable is x"):
            tp.Sequence(terms, precision=3)
    assert tp.Sequence(sympy.Tuple(1 / (1 - t), t), precision=2).tolist() == [[1, 1], [0, 1]]
    assert tp.Sequence(sympy.Array([1, t])) == tp.Sequence([1, "x"])


def test_sagemath_converts_the_values(sage: Any) -> None:
    ring = sage.GF(7)["t"]
    assert ring(tp.Poly("1 + 2*x", 7)) == 1 + 2 * ring.gen() == ring(tp.Poly("1 + 2*x", None, 2))
    assert sage.vector(tp.Vector([1, 9], 7)) == sage.vector(sage.GF(7), [1, 2])
    # The preparser makes every literal such an integer.
    inverse = tp.Poly(sage.ZZ(1) / tp.Poly("1 - x", 7, 3))
    assert repr(inverse) == "Poly('1 + x + x^2', prime=7, precision=3)"


def test_blocks_are_assigned_and_joined_as_in_sagemath(sage: Any) -> None:
    ours = tp.PolyMatrix.random(3, 3, 2, 7, seed=1)
    theirs = ours._sage_()
    for line in (
        "a[0, :] = 3",
        "a[1:, ::2] = a[1, 1]",
        "a[:, 1] = [[1], [2], [3]]",
        "a[2] = a[1]",
        "a = a.stack(a[1])",
        "a = a.augment(a.column(0))",
    ):
        names = [{"a": ours}, {"a": theirs}]
        for scope in names:
            exec(line, scope)  # noqa: S102
        ours, theirs = (scope["a"] for scope in names)
        assert ours._sage_() == theirs, line
    a = tp.PolyMatrix([["x", 1], [0, "x"]], 7)
    above, below = a.solve_fraction([1, 2], row_wise=False)
    assert a * above == [below, 2 * below]


def test_a_short_float_of_sympy_may_have_been_rounded() -> None:
    rounded = sympy.N(123456789, 5)
    for value in (rounded, rounded * x + 1, rounded / (1 - x), sympy.Poly(rounded * x, x)):
        with pytest.raises(tp.InputError, match="rounded"):
            tp.Poly(value, precision=2)
    assert tp.Poly(sympy.N(12, 5) / (1 - x), precision=2).tolist() == [12, 12]


@pytest.mark.parametrize("prime", [None, 2**64 - 59])
@pytest.mark.parametrize("number", [2**31 - 1, 2**31, 2**63])
def test_large_constants_go_to_sage(sage: Any, prime: int | None, number: int) -> None:
    assert [int(c) for c in tp.Poly(number, prime)._sage_().list()] == [number]
    assert int(tp.BiPoly(number, prime)._sage_().constant_coefficient()) == number


@pytest.mark.parametrize("prime", [None, 7])
def test_an_ideal_comes_back_from_sage(sage: Any, prime: int | None) -> None:
    ideal = tp.Ideal(["y^2 - 1", "x*y - x"], prime, 2)
    assert tp.Ideal(ideal._sage_(), prime, 2) == ideal


def test_a_polynomial_in_x_is_not_taken_for_a_recurrence() -> None:
    terms = [0, 1, 1, 2, 3, 5, 8, 13]
    found, ideal = tp.berlekamp_massey(terms, 9001), tp.annihilator(terms, 9001)
    for call in (lambda: found in ideal, lambda: tp.Ideal([found], 9001, 1)):
        with pytest.raises(tp.InputError, match="BiPoly"):
            call()
    assert tp.BiPoly(found.tolist(), 9001) in ideal
