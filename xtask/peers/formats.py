"""Checks the formats of the `recur` program against real computer algebra systems.

Usage: formats.py PROGRAM COUNT SEED
"""

import importlib
import io
import json
import random
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

PRIMES = [2, 3, 9001, 2**31 - 1, 2**32 - 5, 2**64 - 59]

# The terms of a sequence: entries, then coefficients.
Terms = list[list[list[Any]]]


def load_sage() -> dict[str, Any]:
    """The names that a SageMath session starts with, from a full or a modular install."""
    try:
        return dict(vars(importlib.import_module("sage.all")))
    except ImportError:
        names: dict[str, Any] = {}
        for part in ("modules", "flint", "pari", "singular"):
            names |= vars(importlib.import_module(f"sage.all__sagemath_{part}"))
        return names


SAGE = load_sage()
PREPARSE = importlib.import_module("sage.repl.preparse").preparse_file
SYMPY: Any = importlib.import_module("sympy")
NUMPY: Any = importlib.import_module("numpy")
SCIPY: Any = importlib.import_module("scipy")
GALOIS: Any = importlib.import_module("galois")


def run(command: list[str], text: str = "") -> str:
    done = subprocess.run(
        command, input=text, capture_output=True, text=True, check=False
    )
    if done.returncode:
        sys.exit(f"{command} failed: {done.stderr}\non:\n{text[:2000]}")
    return done.stdout


def recur(arguments: str, text: str = "") -> str:
    return run([sys.argv[1], *arguments.split()], text)


def require(holds: bool, what: str, text: str) -> None:
    if not holds:
        sys.exit(f"{what}:\n{text[:4000]}")


@dataclass
class Case:
    prime: int
    precision: int
    generate: str
    sequence: str

    @property
    def terms(self) -> Terms:
        terms: Terms = json.loads(self.sequence)["terms"]
        return terms


def make_case(prime: int, precision: int, shape: str) -> Case:
    generate = f"generate --prime {prime} --precision {precision} {shape}"
    return Case(prime, precision, generate, recur(f"{generate} --format json"))


def draw_case(prime: int, rng: random.Random) -> Case:
    precision, order = rng.randint(2, 6), rng.randint(1, 4)
    shape = f"--order {order} --corners {rng.randint(1, min(order, precision))}"
    if rng.random() < 0.2:
        shape = f"--staircase y^{order},x"
    shape += f" --components {rng.choice([1, 1, 2, 3])} --seed {rng.getrandbits(32)}"
    return make_case(prime, precision, shape)


def lifted(case: Case, rng: random.Random) -> Terms:
    """The terms over the rationals, with long numerators of either sign."""

    def lift(value: int) -> Fraction:
        multiple = case.prime * rng.randint(-(10**30), 10**30) * rng.randint(0, 1)
        return value + Fraction(multiple, rng.choice([1, 1, 5, 77]))

    return [[[lift(c) for c in entry] for entry in term] for term in case.terms]


def nested(terms: Terms, entry: Any, vector: Any) -> list[Any]:
    return [
        entry(t[0]) if len(t) == 1 else vector([entry(e) for e in t]) for t in terms
    ]


def sage_prints(case: Case, rational: Terms) -> Iterator[tuple[str, str]]:
    """Texts, each with the flags for what it does not state."""
    field, d = SAGE["GF"](case.prime), case.precision
    both = f"--prime {case.prime} --precision {d}"
    polys = SAGE["PolynomialRing"](field, "x")
    for ring in (polys, polys.quotient(polys.gen() ** d)):
        values = nested(case.terms, ring, SAGE["vector"])
        flags = both if ring is polys else f"{both} --variable xbar"
        yield str(values), flags
        yield "\n".join(map(str, values)), flags
    series = SAGE["PowerSeriesRing"](field, "t")
    yield str(nested(case.terms, lambda e: series(e, d), list)), f"--prime {case.prime}"
    over_q = SAGE["PolynomialRing"](SAGE["QQ"], "q")
    yield str(nested(rational, over_q, tuple)), both


def sympy_prints(case: Case, rational: Terms) -> Iterator[tuple[str, str]]:
    x, d = SYMPY.Symbol("x"), case.precision
    both = f"--prime {case.prime} --precision {d}"

    def poly(entry: list[Any]) -> Any:
        return SYMPY.Add(*(SYMPY.Rational(c) * x**i for i, c in enumerate(entry)))

    yield str(nested(rational, poly, list)), both
    yield str(nested(rational, poly, SYMPY.Matrix)), both
    yield str(nested(rational, lambda e: SYMPY.horner(poly(e), x), tuple)), both
    yield str(nested(case.terms, lambda e: SYMPY.factor(poly(e)), list)), both
    yield repr(SYMPY.Matrix([[poly(e) for e in term] for term in rational])), both
    series = nested(rational, lambda e: poly(e) + SYMPY.O(x**d), list)
    yield str(series), f"--prime {case.prime}"
    modular = nested(
        case.terms, lambda e: SYMPY.Poly(poly(e), x, modulus=case.prime), list
    )
    yield str(modular), f"--precision {d}"


def gp_prints(case: Case, rational: Terms) -> Iterator[tuple[str, str]]:
    p, d = case.prime, case.precision
    both = f"--prime {p} --precision {d}"

    def bracket(items: list[Any]) -> str:
        return f"[{', '.join(map(str, items))}]"

    values = bracket(nested(rational, lambda e: f"Polrev({bracket(e)})", bracket))
    commands = {
        "v": both,
        "print(v~)": both,
        f"print(v * Mod(1, {p}))": both,
        f"print(v * (1 + O(x^{d})))": both,
        f"print(Mod(v, x^{d}))": f"--prime {p}",
        f"print(Mod(v * Mod(1, {p}), Mod(1, {p}) * x^{d}))": f"--prime {p}",
        "print(Mat(v~))": both,
        "for(k = 1, #v, print(v[k]))": both,
    }
    script = "".join(f'{command}\nprint("@")\n' for command in commands)
    printed = run(["gp", "-q", "-f"], f"v = {values};\n{script}").split("@\n")
    yield from zip(printed[:-1], commands.values(), strict=True)


def check_reading(case: Case, rng: random.Random) -> int:
    """Equal annihilators and further terms show that a text was read as the JSON is."""

    def meaning(text: str, flags: str) -> list[str]:
        commands = ("annihilator", "extend --count 8")
        return [recur(f"{command} --format json {flags}", text) for command in commands]

    expected, rational, count = meaning(case.sequence, ""), lifted(case, rng), 0
    for prints in (sage_prints, sympy_prints, gp_prints):
        for text, flags in prints(case, rational):
            require(meaning(text, flags) == expected, f"misread with {flags}", text)
            count += 1
    return count


def typed_lists(prime: int, terms: list[int]) -> Iterator[tuple[str, str]]:
    flags, array = f"--prime {prime}", NUMPY.array(terms, dtype=NUMPY.uint64)
    for text in (
        repr(array),
        str(array),
        repr(list(array)),
        repr(array.astype(object)),
    ):
        yield text, flags
    yield repr(list(map(Fraction, terms))), flags
    yield SYMPY.srepr(SYMPY.Matrix(terms)), flags
    yield repr(GALOIS.GF(prime, compile="python-calculate")(terms)), ""
    vector = SAGE["vector"](SAGE["GF"](prime), terms)
    yield str(SAGE["sage_input"](vector)), ""
    series = SAGE["PowerSeriesRing"](SAGE["GF"](prime), "z")(terms, len(terms))
    yield str(series), f"{flags} --input-format series"


def dense_prints(prime: int, rows: list[list[int]]) -> Iterator[tuple[str, str]]:
    flags, array = f"--prime {prime}", NUMPY.array(rows)
    for value in (array, array.astype(float), SYMPY.Matrix(rows)):
        yield repr(value), flags
        yield str(value), flags
    yield SYMPY.pretty(SYMPY.Matrix(rows), use_unicode=True), flags
    yield SYMPY.pretty(SYMPY.Matrix(rows), use_unicode=False), flags
    residues = [[entry % prime for entry in row] for row in rows]
    yield repr(GALOIS.GF(prime, compile="python-calculate")(residues)), ""
    for delimiter in " ,;\t":
        NUMPY.savetxt(saved := io.StringIO(), array, delimiter=delimiter)
        yield saved.getvalue(), flags
    for value in (array, SCIPY.sparse.coo_matrix(array.astype(float))):
        SCIPY.io.mmwrite(written := io.BytesIO(), value)
        yield written.getvalue().decode(), flags
    matrix = SAGE["matrix"](SAGE["GF"](prime), rows)
    yield str(matrix), flags
    yield str(SAGE["sage_input"](matrix)), ""
    yield str(matrix.__pari__()), ""


def check_typed(prime: int, rng: random.Random) -> int:
    """Lists and dense matrices, with the types that are printed around them."""
    terms = [term[0][0] for term in make_case(prime, 1, "--order 9").terms]
    rows = [[rng.randint(-99, 99) for _ in range(4)] for _ in range(4)]
    x = SAGE["PolynomialRing"](SAGE["QQ"], "x").gen()
    formulas = [[c * x**2 / 7 - d for c, d in zip(row, rows[0])] for row in rows]
    flags = f"--prime {prime} --precision 9"
    groups = [
        (f"extend --count 9 --prime {prime}", terms, typed_lists(prime, terms)),
        (f"minpoly --prime {prime}", rows, dense_prints(prime, rows)),
        (f"minpoly {flags}", formulas, iter([(str(SAGE["matrix"](formulas)), flags)])),
    ]
    count = 0
    for command, plain, prints in groups:
        expected = recur(command, str(plain))
        for text, given in prints:
            found = recur(f"{command.split(' --prime')[0]} {given}", text)
            require(found == expected, f"misread with {given}", text)
            count += 1
    return count


def in_sage(script: str) -> Iterator[dict[str, Any]]:
    """The names after the script has run in plain Python, and through the preparser."""
    for code in (script, PREPARSE(script)):
        names = dict(SAGE)
        exec(code, names)  # noqa: S102
        yield names


def in_singular(script: str, test: str) -> None:
    printed = run(["Singular", "-q", "--no-rc"], f"{script}{test}\nquit;\n")
    require(printed.strip() == "1", f"Singular says {printed}", script + test)


def formula(element: list[int], y: int = 0) -> str:
    return " + ".join(f"{c}*x^{i}*y^{y}" for i, c in enumerate(element))


def check_ideal(case: Case) -> None:
    """Our script must define the reduced basis of the JSON polynomials and x^d."""
    command = "annihilator --kurakin-polynomials --format"
    basis = json.loads(recur(f"{command} json", case.sequence))["basis"]
    polys = [" + ".join(formula(e, j) for j, e in enumerate(g)) for g in basis]
    polys.append(f"x^{case.precision}")
    script = recur(f"{command} sage", case.sequence)
    for names in in_sage(script):
        ring, ours = names["R"], list(names["I"].gens())
        for generators in ([ring(g) for g in polys], [*names["P"], ring(polys[-1])]):
            theirs = ring.ideal(generators).groebner_basis()
            theirs = ring.ideal(theirs).interreduced_basis()
            require(sorted(theirs) == sorted(ours), f"SageMath finds {theirs}", script)
    in_singular(
        recur(f"{command} singular", case.sequence),
        f"""option(redSB); option(redTail);
        ideal J = simplify(std(ideal({", ".join(polys)})), 3);
        int same = size(J) == size(I) && size(reduce(P, I)) == 0;
        for (int i = 1; i <= size(J); i++) {{ same = same && J[i] == I[size(I) + 1 - i]; }}
        same;""",
    )


def check_terms(case: Case, with_singular: bool = True) -> None:
    script = recur(f"{case.generate} --format sage")
    for names in in_sage(script):
        found = [
            [list(map(int, e.list())) for e in row] for row in names["terms"].rows()
        ]
        require(found == case.terms, "SageMath reads other terms", script)
    if with_singular:
        tests = (
            f"terms[{k + 1}, {j + 1}] == {formula(entry).replace('*y^0', '')}"
            for k, term in enumerate(case.terms)
            for j, entry in enumerate(term)
        )
        in_singular(
            recur(f"{case.generate} --format singular"), " && ".join(tests) + ";"
        )


def check_determinant(case: Case, rng: random.Random) -> None:
    p, d, size = case.prime, case.precision, 3
    elements = [[rng.randrange(p) for _ in range(d)] for _ in range(size**2)]
    entries = [[*divmod(k, size), element] for k, element in enumerate(elements)]
    text = json.dumps({"prime": p, "precision": d, "size": size, "entries": entries})
    script = recur("det --format sage", text)
    for names in in_sage(script):
        theirs = names["matrix"](size, size, list(map(names["R"], elements))).det()
        require(names["A"](theirs) == names["determinant"], "SageMath differs", script)
    listed = ", ".join(formula(element).replace("*y^0", "") for element in elements)
    test = f"matrix m[{size}][{size}] = {listed};\njet(det(m), {d - 1}) == determinant;"
    in_singular(recur("det --format singular", text), test)


def main() -> None:
    count, rng, texts = int(sys.argv[2]), random.Random(int(sys.argv[3])), 0
    for index in range(count):
        case = draw_case(PRIMES[index % len(PRIMES)], rng)
        texts += check_reading(case, rng)
        texts += check_typed(case.prime, rng)
        check_ideal(case)
        check_terms(case)
        check_determinant(case, rng)
    # Sums of this length are more than Python compiles without brackets.
    check_terms(make_case(9001, 5000, "--order 1 --count 1"), with_singular=False)
    print(f"{texts} texts printed by other programs are read correctly")
    print(
        f"Singular and SageMath accept {count} reduced ideals, sequences and determinants"
    )


if __name__ == "__main__":
    main()
