"""Every format is read and written as the `recur` program does it."""

import io
import subprocess
import sys
from pathlib import Path
from typing import Any

import pytest
import scipy.io
from conftest import PROGRAM

import truncpoly as tp

pytestmark = pytest.mark.usefixtures("in_folder")
TERMS = "1, 1 + x, 1 + 2*x, 1 + 3*x + x^2, 1 + 4*x + 3*x^2, 1 + 5*x + 6*x^2 + x^3"
MATRIX = "[[1, 2, 3], [2, 4, 6], [0, 1, 5]]"


def recur(arguments: str, text: str = "") -> "subprocess.CompletedProcess[str]":
    command = [sys.executable, "-c", PROGRAM, *arguments.split()]
    return subprocess.run(command, input=text, capture_output=True, text=True, check=False)


def test_the_program_is_in_the_package() -> None:
    assert recur("--version").stdout == f"recur {tp.__version__}\n"
    failed = recur("guess", "1, 1, 2, 6, 24")
    assert failed.returncode == 3 and "not enough terms" in failed.stderr


@pytest.mark.parametrize("prime", [None, 9001])
def test_output_is_that_of_the_program(prime: int | None) -> None:
    found, matrix = tp.annihilator(TERMS, prime, 3), tp.SparseMatrix(MATRIX, prime)
    scripts = "text json singular sage"
    Path("b.txt").write_text("1\n0\n")
    series = tp.SparseMatrix("[[1, x], [x, 2]]", prime, 3)
    cases: list[tuple[Any, str, str, str]] = [
        (tp.guess(TERMS, prime), "guess", TERMS, f"{scripts} gp sympy maple mathematica latex"),
        (found, "annihilator --precision 3", TERMS, scripts),
        (found.extend(2), "extend --precision 3 --count 2", TERMS, scripts + " ntl" * bool(prime)),
        (matrix.kernel(echelon=True), "kernel --echelon", MATRIX, "json sms sage"),
        (series.minpoly(), "minpoly --precision 3", "[[1, x], [x, 2]]", "json"),
        (series.charpoly(), "charpoly --precision 3", "[[1, x], [x, 2]]", "singular"),
        (series.solve([1, 0]), "solve --precision 3 --right b.txt", "[[1, x], [x, 2]]", "json"),
    ]
    for value, command, text, formats in cases:
        for format in formats.split():
            flags = f"--format {format}" + f" --prime {prime}" * bool(prime)
            assert value.to_text(format) == recur(f"{command} {flags}", text).stdout, command


@pytest.mark.parametrize("prime", [None, 9001])
def test_what_is_written_is_read_back(prime: int | None) -> None:
    vectors = tp.Sequence([["1", "x/2"], ["3", "0"], ["x", "1"]], prime, 2)
    cases: list[tuple[Any, str]] = [
        (vectors, "txt json sage sing json.gz" + " ntl" * bool(prime)),
        (tp.Sequence(TERMS, prime), "txt json"),
        (tp.Sequence([5, -1, 7], prime), "txt json"),
        (tp.annihilator(TERMS, prime, 3).ideal, "json"),
        (tp.SparseMatrix(MATRIX, prime), "json sms mtx mtx.gz"),
        (tp.SparseMatrix([["x", 0]], prime, 3), "json"),
    ]
    if prime:
        cases.append((tp.PolyMatrix([["x^2 - 1", 0], [2, "x"]], prime), "txt json sms"))
    for value, suffixes in cases:
        for suffix in suffixes.split():
            value.write(f"value.{suffix}")
            assert type(value).read(Path(f"value.{suffix}"), prime) == value, (value, suffix)
    tp.SparseMatrix(MATRIX).write("m.mtx")
    assert scipy.io.mmread("m.mtx").toarray()[2].tolist() == [0, 1, 5]


@pytest.mark.parametrize(
    ("format", "text", "terms"),
    [
        ("ntl", "1 3\n[1]\n[0]\n[1]", [1, 0, 1]),
        ("text", "1\n0\n1", [1, 0, 1]),
        ("rows", "1 5\n2 6", [[1, 5], [2, 6]]),
        ("list", "1 0\n1", [1, 0, 1]),
        ("b-file", "1 5\n2 6", [5, 6]),
        ("bits", "101", [1, 0, 1]),
        ("series", "1 + x^2", [1, 0, 1]),
        ("triangle", "1\n1 1", [[1], [1, 1]]),
    ],
)
def test_formats_of_sequences(format: str, text: str, terms: list[Any]) -> None:
    assert tp.Sequence.read(io.BytesIO(text.encode("utf-16")), 7, format=format).tolist() == terms


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("sparse-rows", "2 2 S\n1 1 5\n0"),
        ("triples", "2 2 1\n0 1 5"),
        ("dense", "0,5\r\n0,0"),
        ("sized", "2 2\n0 5 0 0"),
    ],
)
def test_formats_of_matrices(format: str, text: str) -> None:
    assert tp.SparseMatrix.read(io.StringIO(text), format=format).tolist() == [[0, 5], [0, 0]]


@pytest.mark.parametrize("format", ["text", "json"])
@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0), (1, 1), (2, 1), (1, 2), (3, 2)])
def test_every_shape_reads_back(format: str, shape: tuple[int, int]) -> None:
    # These entries also fit a size line.
    entries = {(i, j): max(shape[0] - 1, 1) for i in range(shape[0]) for j in range(shape[1])}
    sparse = tp.SparseMatrix(entries, 7, shape=shape)
    for matrix in (sparse, tp.SparseMatrix(entries, shape=shape), tp.PolyMatrix(sparse)):
        assert type(matrix).read(io.StringIO(matrix.to_text(format))) == matrix


@pytest.mark.parametrize("prime", [None, 7])
def test_a_format_keeps_the_ring_or_refuses(prime: int | None) -> None:
    matrix = tp.SparseMatrix([[1, 2], [0, 3]], prime, 3)
    with pytest.raises(tp.InputError, match="cannot hold"):
        matrix.to_text("matrix-market")
    assert tp.SparseMatrix(matrix.to_text("sage")) == matrix


def test_powers_and_right_hand_sides() -> None:
    Path("a0.sms").write_text("2 2 M\n1 1 1\n2 2 2\n0 0 0")
    Path("a1.sms").write_text("2 2 M\n1 1 1\n2 2 1\n0 0 0")
    with pytest.warns(tp.InputWarning, match="precision 2"):
        assert tp.SparseMatrix.read(["a0.sms", "a1.sms"]).det().tolist() == [2, 3]
    assert tp.SparseMatrix.read(["a0.sms", "a1.sms"], precision="full").det().tolist() == [2, 3, 1]
    assert tp.PolyMatrix.read(["a0.sms", "a1.sms"], 7).det().tolist() == [2, 3, 1]
    assert tp.SparseMatrix.read("a0.sms", right=io.StringIO("[3, 4]")).solve() == [3, 2]


def test_messages_name_the_place_and_the_keyword() -> None:
    Path("terms.txt").write_text("t\n1\n2\n")
    with pytest.raises(tp.InputError, match=r"terms.txt:1:1: .*variable='t'.*skip_lines=1"):
        tp.Sequence.read("terms.txt")
    assert tp.Sequence.read("terms.txt", skip_lines=1) == [1, 2]
    with pytest.warns(tp.InputWarning, match="heading"):
        assert tp.Sequence("Some terms\n1\n2\n") == [1, 2]
    assert str(tp.Sequence.read(io.StringIO("0.3, 1"), exact_decimals=True)[0]) == "3/10"
    with pytest.raises(FileNotFoundError, match="absent"):
        tp.Sequence.read("absent.txt")


def test_a_failed_write_leaves_the_file() -> None:
    Path("out.txt").write_text("old")
    with pytest.raises(tp.InputError, match="cannot hold"):
        tp.Sequence([1]).write("out.txt", "sms")
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("out.txt", "old")]
    Path("link.txt").symlink_to("out.txt")
    tp.Sequence([1, 2]).write("link.txt")
    assert Path("link.txt").is_symlink() and tp.Sequence.read("out.txt") == [1, 2]
    text, binary = io.StringIO(), io.BytesIO()
    tp.Sequence([1, 2]).write(text), tp.Sequence([1, 2]).write(binary)  # type: ignore[func-returns-value]
    assert text.getvalue() == binary.getvalue().decode() == Path("out.txt").read_text()


@pytest.mark.skipif(sys.platform == "win32", reason="it needs /dev/stdout")
@pytest.mark.parametrize("path", ["/dev/stdout", "/dev/fd/1"])
def test_a_redirected_stream_is_added_to(path: str) -> None:
    script = f"import truncpoly as tp; tp.Sequence([5]).write({path!r}); print('after')"
    with open("log", "w") as log:
        print("before", file=log, flush=True)
        subprocess.run([sys.executable, "-c", script], stdout=log, check=True)
    assert Path("log").read_text() == f"before\n{tp.Sequence([5]).to_text()}after\n"
