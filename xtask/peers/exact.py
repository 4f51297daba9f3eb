"""Runs the scripts that `recur` writes for exact results in real algebra systems.

Usage: exact.py PROGRAM COUNT SEED
"""

import importlib
import json
import random
import subprocess
import sys
from fractions import Fraction
from typing import Any

SAGE: dict[str, Any] = {}
for part in ("modules", "flint", "pari"):
    SAGE |= vars(importlib.import_module(f"sage.all__sagemath_{part}"))
PREPARSE = importlib.import_module("sage.repl.preparse").preparse_file
SYMPY: Any = importlib.import_module("sympy")
MATHEMATICA: Any = importlib.import_module("sympy.parsing.mathematica")

PRIMES = [0, 2, 0, 9001, 0, 2**64 - 59]
X, Y, Z = SYMPY.symbols("x y z")


def output(command: list[str], text: str) -> str:
    return subprocess.run(
        command, input=text, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def recur(arguments: str, text: str) -> str:
    return output([sys.argv[1], *arguments.split()], text)


def confirm(holds: bool, system: str, script: str) -> None:
    if not holds:
        sys.exit(f"{system} disagrees on:\n{script[:4000]}")


def sage_confirms(script: str, test: str) -> None:
    """The script must run with and without the preparser, and the test runs with it."""
    for code in (script, PREPARSE(script)):
        names = dict(SAGE)
        exec(code + "\n" + PREPARSE(f"holds = {test}"), names)  # noqa: S102
        confirm(bool(names["holds"]), "SageMath", f"{script}{test}")


def singular_confirms(script: str, test: str) -> None:
    printed = output(["Singular", "-q", "--no-rc"], f"{script}{test};\nquit;\n")
    confirm(printed.strip() == "1", f"Singular ({printed})", script + test)


def spelled(polynomials: list[list[Any]], variable: str) -> str:
    """A list from the JSON output, as a formula that owes nothing to the printer."""
    terms = [
        f"({c})*x^{i}*{variable}^{j}"
        for j, polynomial in enumerate(polynomials)
        for i, c in enumerate(polynomial)
    ]
    return "(" + " + ".join(["0*x", *terms]) + ")"


def draw_terms(prime: int, rng: random.Random) -> list[list[Any]]:
    """Vectors that follow a recurrence whose leading coefficient depends on x."""

    def draw() -> Any:
        numbers = (
            Fraction(rng.randint(-9, 9) * rng.choice([1, 3**50]), rng.choice([1, 7]))
            for _ in range(rng.randint(1, 3))
        )
        return SYMPY.Poly(list(numbers), X, domain="QQ")

    order, components = rng.randint(1, 3), rng.choice([1, 1, 2])
    coefficients = [draw() for _ in range(order)]
    terms = [[draw() for _ in range(components)] for _ in range(order)]
    while len(terms) < 2 * order + 3:
        last = list(zip(coefficients, terms[-order:]))
        terms.append([sum(c * t[i] for c, t in last) for i in range(components)])
    factor = SYMPY.Poly([rng.randint(0, 1), 3 if prime else 2], X, domain="QQ")
    return [[e * factor ** (len(terms) - k) for e in t] for k, t in enumerate(terms)]


def check_guess(prime: int, rng: random.Random) -> None:
    terms = draw_terms(prime, rng)
    lists = [[[str(c) for c in e.all_coeffs()[::-1]] for e in t] for t in terms]
    text = "\n".join(", ".join(str(e.as_expr()) for e in t) for t in terms)
    command = "guess --input-format rows " + (f"--prime {prime} " if prime else "")
    found = json.loads(recur(command + "--format json", text))
    rec, den = spelled(found["recurrence"], "y"), spelled(found["denominator"], "z")
    num = spelled(found["numerators"][-1], "z")
    series, count = spelled([t[-1] for t in lists], "z"), len(terms)

    def script(system: str, base: int) -> tuple[str, str]:
        """The script, and what picks the last component from one of its lists."""
        index = f"[{len(terms[0]) - 1 + base}]" if len(terms[0]) > 1 else ""
        return recur(f"{command}--format {system}", text), index

    code, last = script("sage", 0)
    sage_confirms(
        code,
        f"rec == {rec} and den == {den} and gf{last} * den == {num}",
    )
    code, last = script("singular", 1)
    singular_confirms(code, f"rec == {rec} && den == {den} && num{last} == {num}")
    code, last = script("gp", 1)
    test = f"rec == {rec} && den == {den} && num{last} == {num} && "
    test += f"gf{last} * den == num{last} && "
    test += f"prod(k = 0, {count - 1}, polcoef(den * {series} - num{last}, k, z) == 0)"
    printed = output(["gp", "-q", "-f", "-s", "256M"], f"{code}print({test})\n")
    confirm(printed.strip() == "1", "PARI/GP", code + test)

    def same(ours: Any, formula: str) -> bool:
        difference = SYMPY.Poly(ours - SYMPY.sympify(formula), X, Y, Z)
        return all(c % prime == 0 if prime else c == 0 for c in difference.coeffs())

    def holds(names: dict[str, Any]) -> bool:
        ours = names["num"][-1] if len(terms[0]) > 1 else names["num"]
        return same(names["rec"], rec) and same(names["den"], den) and same(ours, num)

    code, names = script("sympy", 0)[0], dict[str, Any]()
    exec(code, names)  # noqa: S102
    confirm(holds(names) and "gf" in names, "SymPy", code)
    # Neither of these two systems is free, so SymPy's parsers stand in for them.
    for system, sign, parse in (
        ("mathematica", " = ", MATHEMATICA.parse_mathematica),
        ("maple", " := ", SYMPY.sympify),
    ):
        code = script(system, 0)[0]
        pairs = (line[:-1].split(sign) for line in code.splitlines()[:-1])
        confirm(holds({k: parse(v) for k, v in pairs}), f"A parser of {system}", code)


def check_matrix(rng: random.Random) -> None:
    """The scripts of the other commands, against each system's own algebra."""
    cells = [f"{rng.randint(1, 99)}/{rng.randint(1, 9)}" for _ in range(6)]
    listed = ", ".join(cells)
    wide = f"[[{', '.join(cells[:3])}], [{', '.join(cells[3:])}]]"
    square = f"[[{cells[0]} + x, {cells[1]}*x], [{cells[2]}*x, {cells[3]}]]"
    det = f"({cells[0]} + x)*({cells[3]}) - ({cells[1]})*({cells[2]})*x^2"
    poly = f"y^2 - ({cells[0]} + x + {cells[3]})*y + {det}"
    for command, text, in_sage, in_singular in (
        ("det --precision 3", square, f"determinant == {det}", None),
        ("charpoly --precision 3", square, f"polynomial == {poly}", None),
        (
            "minpoly --precision 3",
            square,
            f"I.gens()[0] == {poly} and I.gens()[-1] == x^3",
            f"reduce({poly}, I) == 0 && I[size(I)] == x^3",
        ),
        (
            "kernel",
            wide,
            f"M.nrows() == 1 and matrix(A, 2, 3, [{listed}]) * M.transpose() == 0",
            f"matrix m[2][3] = {listed};\nsize(ideal(m * transpose(M))) == 0",
        ),
        (
            "extend --count 1",
            f"1, {cells[0]}*x, ({cells[0]})^2*x^2",
            f"terms[0, 0] == ({cells[0]})^3*x^3",
            f"terms[1, 1] == ({cells[0]})^3*x^3",
        ),
    ):
        sage_confirms(recur(f"{command} --format sage", text), in_sage)
        code = recur(f"{command} --format singular", text)
        singular_confirms(code, in_singular or in_sage)


def main() -> None:
    count, rng = int(sys.argv[2]), random.Random(int(sys.argv[3]))
    for index in range(count):
        check_guess(PRIMES[index % len(PRIMES)], rng)
        check_matrix(rng)
    # Python compiles no decimal number of this length.
    names: dict[str, Any] = {}
    exec(recur("guess --format sympy", "1, 7^6000, 7^12000"), names)  # noqa: S102
    confirm(names["rec"] == Y - 7**6000, "SymPy", "a long coefficient")
    print(f"SageMath, Singular, PARI/GP and SymPy accept {count} guessed recurrences")
    print(f"SageMath and Singular accept {count} results of each kind over Q")
    print("Maple and Mathematica were not run; SymPy parsed their formulas")


if __name__ == "__main__":
    main()
