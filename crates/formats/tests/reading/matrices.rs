//! Matrices of any shape, read and written.

use crate::common::{check, entries, matrix};
use formats::{Format, Input, MatrixFormat, Polynomials, Reader, write};
use recur::{Fp64, TruncRing};

fn reader() -> Reader {
    Reader::new().with_polynomials(Polynomials::Whole)
}

#[test]
fn one_matrix_as_many_programs_print_it() {
    let integers = [
        "[[2, 0, 5], [0, 3, -1]]",
        "A = {{2, 0, 5},\n {0, 3, -1}};",
        "[[ 2.  0.  5.]\n [ 0.  3. -1.]]",
        "array([[ 2,  0,  5],\n       [ 0,  3, -1]], dtype=int32)",
        "Matrix([\n[2, 0,  5],\n[0, 3, -1]])",
        "⎡2  0  5 ⎤\n⎢        ⎥\n⎣0  3  -1⎦",
        "[ 2  0  5]\n[ 0  3 -1]",
        "\n[2 0  5]\n\n[0 3 -1]\n",
        "[2, 0,  5]\n[0, 3, -1]",
        "[[2 0 5]\n[0 3 -1]\n]",
        "%1 = [2, 0, 5; 0, 3, -1]",
        "[2 0 5; 0 3 -1]",
        "A =\n\n   2   0   5\n   0   3  -1\n",
        "2×3 Matrix{Int64}:\n 2  0   5\n 0  3  -1",
        "[2//1   0   5]\n[   0   3  -1]",
        "     [,1] [,2] [,3]\n[1,]    2    0    5\n[2,]    0    3   -1",
        "| 2 0 5  |\n| 0 3 -1 |",
        "matrix {{2, 0, 5}, {0, 3, -1}}",
        "matrix([2,0,5],[0,3,-1])",
        "fmpz_mat(2, 3, [2, 0, 5, 0, 3, -1])",
        "Matrix(2,3,{(1, 1) = 2, (1, 3) = 5, (2, 2) = 3, (2, 3) = -1},datatype = anything,shape = [])",
        "[2  0  5 ]\n[        ]\n[0  3  -1]",
        "2 3  2 0 5 0 3 -1",
        "_[1,1]=2\n_[1,2]=0\n_[1,3]=5\n_[2,1]=0\n_[2,2]=3\n_[2,3]=-1",
        "2,0,5,\n0,3,-1",
        "a,b,c\r\n\"2\",\"0\",\"5\"\r\n0,3,-1\r\n,,\r\n",
        "2;0;5\n0;3;-1",
        "2\t0\t5\n0\t3\t-1",
        "2.000000000000000000e+00 0.0e+00 5.0e+00\n0.0e+00 3.0e+00 -1.0e+00",
        "My matrix\n2 3\n2 0 5\n0 3 -1",
        "2 3\n2,0,5\n0,3,-1",
        "2 3\n2\n0\n5\n0\n3\n-1",
        "2 3 M\n1 1 2\n1 3 5\n2 2 3\n2 3 -1\n0 0 0",
        "2 3 S\n1 1 2\n1 3 5\n2 2 3\n2 3 -1\n0 0 0",
        "2 3 S\n2 0 2 2 5\n2 1 3 2 -1",
        "2 3 S\n2 0 2\n 2 5 2 1 3 2 -1",
        "%%MatrixMarket matrix array integer general\n2 3\n2\n0\n0\n3\n5\n-1",
        r#"{"prime": 0, "rows": 2, "columns": 3, "entries": [[0,0,2], [0,2,5], [1,1,3], [1,2,-1]]}"#,
    ];
    let residues = [
        "GF([[2, 0, 5],\n    [0, 3, 6]], order=7)",
        "Matrix(GF(7), 2, 3, [2,0,5, 0,3,-1]);",
        "matrix(GF(7), [[2, 0, 5], [0, 3, -1]], sparse=True)",
        "matrix(GF(7), 2, 3, {(0, 0): 2, (0, 2): 5, (1, 1): 3, (1, 2): 6})",
        "nmod_mat(2, 3, [2, 0, 5, 0, 3, 6], 7)",
        "DomainMatrix([[2, 0, 5], [0, 3, 6]], (2, 3), GF(7))",
        "[Mod(2, 7) Mod(0, 7) Mod(5, 7)]\n\n[Mod(0, 7) Mod(3, 7) Mod(6, 7)]",
    ];
    let polynomials = [
        "[  x + 1      -x]\n[      2 x^2 - 3]",
        "{{1 + t, -t}, {2, -3 + 1 t^2}}",
        "1 + x,-x\n2,x**2 - 3",
        "2 2\nx+1 -x\n2 x^2-3",
        "2 2 M\n2 1 2\n1 1 X + 1\n1 2 -X\n2 2 X^2-3\n0 0 0",
    ];
    let cases = integers.map(|text| (text, "2,0,5;0,3,-1")).into_iter();
    let cases = cases.chain(residues.map(|text| (text, "2,0,5;0,3,6 mod 7")));
    check(cases.chain(polynomials.map(|text| (text, "1 1,0 -1;2,-3 0 1"))), |text| {
        matrix(&mut reader(), text)
    });
}

#[test]
fn one_or_no_entry_with_its_place() {
    let cases = [
        ("Matrix(2, 2, {(1, 2) = 5})", "0,5;0,0"),
        ("Matrix(2,2,{(1,2)=5})", "0,5;0,0"),
        ("Matrix(1, 3, {(1, 2) = 2 + 3})", "0,5,0"),
        ("matrix(GF(7), 2, 2, {(0, 1): 5})", "0,5;0,0 mod 7"),
        ("Matrix(2, 2, {})", "0,0;0,0"),
        ("Matrix(1,2,{ },datatype = anything,shape = [])", "0,0"),
        ("matrix(GF(7), 1, 2, {\n})", "0,0 mod 7"),
        ("nmod_mat(2, 2, [], 7)", "!2 by 2, but 0 entries follow"),
    ];
    check(cases, |text| matrix(&mut reader(), text));
}

#[test]
fn marks_and_types_give_the_shape() {
    let cases = [
        ("     [,1] [,2]\n[1,] 2 2\n[2,] 1 0\n[3,] 2 0", "2,2;1,0;2,0"),
        ("     [,1]\n[1,] 1\n[2,] 2", "1;2"),
        ("     [,1] [,2]\n[1,] 0 3", "0,3"),
        ("     [,1]\n[1,] 1\n[2,] 2\n     [,2]\n[1,] 3\n[2,] 4", "!5:1: the rows start again"),
        ("| 2 2 |\n| 1 0 |\n| 2 0 |", "2,2;1,0;2,0"),
        ("⎡1⎤\n⎢ ⎥\n⎣2⎦", "1;2"),
        ("(2 2)\n(1 -1)\n(2 0)", "2,2;1,-1;2,0"),
        ("2 1  3 4", "3;4"),
        ("3 1  2 2 1", "2;2;1"),
        ("2 2  1 2 3", "!2 by 2, but 3 entries"),
        ("[1, 2]~", "1;2"),
        ("Mat([1, 2]~)", "1;2"),
        ("[1, 2; 3, 4]~", "1,3;2,4"),
        ("Mat([[1, 2]~, [3, 4]~])", "1,3;2,4"),
        ("[[1, 2], [3, 4]]~", "1,2;3,4"),
        ("Col([1, 2])", "1;2"),
        ("Vector[column](2, [1, 2])", "1;2"),
        ("[1; 2;; 2; 4]", "!1:6: `;;`"),
        ("{{2 x}}", "0 2"),
        ("     1 2\n[1,] 5 3\n[2,] 2 4", "5,3;2,4"),
        ("  [,1] [,2]\n1    1    1\n2    1    1", "!3 entries, and 2 were expected"),
        ("[1] 1 2\n[3] 3 4", "1,2,3,4"),
        (",a,b\n0,5,6\n1,7,8", "5,6;7,8"),
        ("\"\",\"V1\",\"V2\"\n\"1\",5,6\n\"2\",7,8", "5,6;7,8"),
        ("   a  b\n0  5  6\n1  7  8", "5,6;7,8"),
        (",a,b\n10,5,6\nlast,7,8", "5,6;7,8"),
        (",a,b\n0,5,\n1,7,", "5;7"),
        (",My matrix,\n4,5,6\n7,8,9", "4,5,6;7,8,9"),
        ("a,b,c\n0,5,6\n1,7,8", "0,5,6;1,7,8"),
        ("aa bb\n1 5 6\n2 7 8", "!skip_lines = 1"),
        ("# name: A\n# type: matrix\n# rows: 2\n# columns: 1\n 1\n 3", "1;3"),
        ("# name: A\n# type: sparse matrix\n1 1 5\n2 2 7\n3 3 9", "!2:1: save this"),
        ("⎡ 2   3⎤\n⎢x   x ⎥\n⎢      ⎥\n⎣1   2 ⎦", "!exponent"),
        ("matrix(ZZ/7, {{1, 2}, {3, 13}})", "1,2;3,6 mod 7"),
        ("Mat(5)", "5"),
        ("Matrix(2, 3)", "0,0,0;0,0,0"),
        ("matrix(0,2)", ""),
        ("Matrix(2, 2, 5)", "!1:12: expected only the two sizes"),
        ("matrix(QQ, 2, [1, 2, 3, 4])", "1,2;3,4"),
        ("matrix(QQ, 2, [[1], [2]])", "1;2"),
        ("matrix(QQ, 2, [1, 2])", "!1:12: programs differ"),
        ("Matrix(3, [[1, 2], [3, 4]])", "!programs differ"),
        ("Vector(2, [1, 2])", "1,2"),
    ];
    check(cases, |text| matrix(&mut reader(), text));
}

#[test]
fn bare_tables_have_one_reading_or_are_refused() {
    let cases = [
        ("1 2\n3 4", "1,2;3,4"),
        ("2 2\n1 2\n3 4", "1,2;3,4"),
        ("2\n1 2\n3 4", "1,2;3,4"),
        ("1\n5", "5"),
        ("2 1\n0 1 5", "0,5;0,0"),
        ("2 1\n2 1 5", "0,0;5,0"),
        ("2 0", "2,0"),
        ("t 1 2\n0 1 2", "0 1,1,2;0,1,2"),
        ("1 2 x\n3 4 5\n6 7 8", "1,2,0 1;3,4,5;6,7,8"),
        ("2 2 S\n1 1 5\n0", "0,5;0,0"),
        ("3 3\n0 1 5\n1 2 6\n2 0 7", "!input_format = triples"),
        ("3 2\n1 2\n3 4\n5 6", "!input_format = sized"),
        ("2 2 2\n1 1 1\n2 2 1", "!input_format = matrix-market"),
        ("4 5\n0 1 5\n1 2 6", "!promises 5 entries, but 2 follow"),
        ("3 3\n1 2 3\n4 5 6", "!3 by 3, but 6 entries follow"),
        ("Example 2, part 1\n[[1, 2], [3, 4]]", "!skip_lines = 1"),
        ("m[1,1]=x2+1", "!short = 0"),
        ("m[1,1]=1\nm[2,2]=1", "!every entry"),
        ("1,2,3\n4,5", "!2:1: this row has 2 entries"),
        ("[[1, 2], [3]]", "!1:11: this row has 1 entries"),
        ("1,,3\n4,5,6", "!1:3: this entry is empty"),
        ("1,000\n2,000", "!thousands"),
        ("[[1 2 ... 9]\n [1 2 ... 9]]", "!left out"),
        ("Matrix(2, 2, [[1, 2], [0, 3]], shape=symmetric)", "!may change the entries"),
        ("3 3 S\n1 1 5\n1 2 3 4", "!3:7"),
    ];
    check(cases, |text| matrix(&mut reader(), text));
    assert_eq!(matrix(&mut reader().with_square(true), "2 0"), "0,0;0,0");
    let forced = [
        (MatrixFormat::Triples, "3 3\n0 1 5\n1 2 6\n2 0 7", "0,5,0;0,0,6;7,0,0"),
        (MatrixFormat::Sized, "3 3\n0 1 5\n1 2 6\n2 0 7", "0,1,5;1,2,6;2,0,7"),
        (MatrixFormat::Dense, "2 2\n1 2\n3 4", "2,2;1,2;3,4"),
        (MatrixFormat::Sms, "2 2 S\n1 1 5\n1 1 0", "5,0;0,0"),
        (MatrixFormat::SparseRows, "2 2 M\n1 1 5\n1 1 3", "0,5;0,3"),
    ];
    for (format, text, expected) in forced {
        let found = matrix(&mut reader().with_matrix_format(format), text);
        assert_eq!(found, expected);
    }
}

#[test]
fn reals_are_taken_only_if_they_are_exact() {
    let read = |exact| {
        move |value: &str| {
            let text =
                format!("%%MatrixMarket matrix coordinate real hermitian\n1 1 1\n1 1 {value}");
            matrix(&mut Reader::new().with_exact_decimals(exact), text)
        }
    };
    let exact = [("2.5E6", "2500000"), ("3e+0", "3"), ("1.234567E6", "1234567"), ("-.25", "-1/4")];
    let rounded = ["1.23457e+06", "0.3", "1e30"].map(|value| (value, "!exact_decimals"));
    check(exact.into_iter().chain(rounded), read(false));
    let taken = [("0.3", "3/10"), ("-1.5e-3", "-3/2000"), ("1e99999", "!limit")];
    check(exact.into_iter().chain(taken), read(true));
    let modulo_five =
        |text: &str| matrix(&mut reader().with_exact_decimals(true).with_prime(5), text);
    check([("[[0.5, 2.50]]", "3,0 mod 5"), ("[[0.3]]", "!divisible by the prime")], modulo_five);
}

#[test]
fn guesses_and_damage_are_noted() {
    let warned = [
        "1 1 M\n1 1 4",
        "F = GF(7)\nM = [[1]]",
        "matrix(F, [[1]])",
        "Basis over Finite Field of size 7\n[1 0]",
    ]
    .map(|text| (text, true));
    let noted =
        ["1 1 S\n1 0 4", "1 2\n3 4", "2 1  3 4", "# recur: prime = 7\nF = GF(7)\nmatrix(F, [[1]])"];
    for (text, is_warning) in warned.into_iter().chain(noted.map(|text| (text, false))) {
        let mut reader = reader();
        matrix(&mut reader, text);
        assert!(matches!(&reader.take_notes()[..], [note] if note.is_warning() == is_warning));
    }
}

#[test]
fn what_is_written_reads_back() {
    for (prime, precision) in [(2, 1), (u64::MAX - 58, 1), (9001, 3)] {
        let ring = TruncRing::new(Fp64::new(prime).unwrap(), precision).unwrap();
        let given = [(1, 2, [-1, 0, 5]), (0, 1, [0, 0, 0]), (0, 0, [1, 7, 0])];
        let given = given.map(|(row, column, coeffs)| (row, column, ring.elem(coeffs)));
        let [first, last] = if precision == 1 { ["", ""] } else { [" 7", " 0 5"] };
        let expected = format!("1{first},0,0;0,0,{}{last} mod {prime}", prime - 1);
        for format in [Format::Json, Format::Text, Format::Sms, Format::MatrixMarket, Format::Sage]
        {
            let mut out = Vec::new();
            let outcome = write::matrix(&mut out, format, &ring, (2, 3), given.clone());
            if format == Format::MatrixMarket && precision > 1 {
                assert!(outcome.is_err() && out.is_empty());
                continue;
            }
            let mut reader = reader().with_prime((format == Format::Sms).then_some(prime));
            assert_eq!(matrix(&mut reader, &out), expected, "{format}");
        }
        assert!(write::matrix(Vec::new(), Format::Json, &ring, (1, 3), given).is_err());
    }
}

/// Each shape up to 4 by 4, with first rows that also fit a size line or a heading.
#[test]
fn text_reads_back_whatever_it_looks_like() {
    let ring = TruncRing::new(Fp64::new(7).unwrap(), 2).unwrap();
    let pool = [[0, 0], [1, 0], [2, 0], [3, 0], [0, 1]];
    for (rows, columns) in (0..25).map(|k| (k / 5, k % 5)) {
        for choice in 0..5usize.pow(columns.min(3) as u32 + 1) {
            // The last digit of the choice is for all entries after the first three.
            let digit = |at: usize| choice / 5usize.pow(at.min(columns).min(3) as u32) % 5;
            let all = (0..rows * columns).map(|at| (at / columns, at % columns, pool[digit(at)]));
            let (mut modular, mut rational) = (Vec::new(), Vec::new());
            let given = all.clone().map(|(i, j, coeffs)| (i, j, ring.elem(coeffs)));
            write::matrix(&mut modular, Format::Text, &ring, (rows, columns), given).unwrap();
            let given = all.clone().map(|(i, j, coeffs)| (i, j, exact::Polynomial::new(coeffs)));
            let over_q = exact::Matrix::new(rows, columns, 2, given).unwrap();
            write::exact::matrix(&mut rational, Format::Text, &over_q).unwrap();

            let show = |[a, b]: [i32; 2]| if b == 0 { a.to_string() } else { format!("{a} {b}") };
            let nonzero = all.filter(|entry| entry.2 != [0, 0]);
            let expected = Vec::from_iter(nonzero.map(|(i, j, coeffs)| ((i, j), show(coeffs))));
            for text in [modular, rational].map(|out| String::from_utf8(out).unwrap()) {
                let mut reader = Reader::new();
                let read = reader.matrix(Input::bytes("f", text.as_str())).expect(&text);
                assert_eq!((read.rows(), read.cols()), (rows, columns), "{text}");
                let found = Vec::from_iter(read.places().zip(entries(read.values())));
                assert_eq!(found, expected, "{text}");
                assert!(reader.take_notes().is_empty(), "{text}");
            }
        }
    }
}

#[test]
fn a_declared_shape_must_fit() {
    let cases = [
        ("# recur: rows = 2, columns = 1\n1\n5", "1;5"),
        ("# recur: rows = 3, columns = 2\n2 2\n1 2\n3 4", "2,2;1,2;3,4"),
        ("# recur: rows = 1, columns = 2\nvector(GF(7), [1, 2])", "1,2 mod 7"),
        ("# recur: rows = 2, columns = 2\n1, 2\n", "!1:1: the size is 2 by 2, but 2 entries"),
        ("# recur: rows = 2, columns = 2\n", "!2 by 2, but 0 entries"),
        ("# recur: rows = 0, columns = 2\n1, 2", "!0 by 2, but 2 entries"),
        ("# recur: rows = 2, columns = 3\n1, 2\n3, 4\n5, 6", "!2:1: this row has 2 entries"),
        ("# recur: rows = 1, columns = 4\nMatrix(2, 2, [1, 2, 3, 4])", "!below is 2 by 2"),
        ("# recur: rows = 1\n1, 2", "!needs both"),
        ("# recur: rows = 1, columns = 2\n1, 2\n# recur: rows = 2", "!3:1: this size is 2"),
        ("# recur: rows = 0, columns = 99999999999", "!limit"),
    ];
    check(cases, |text| matrix(&mut reader(), text));
}

#[test]
fn a_series_is_refused_where_entries_must_be_whole() {
    let cases = [
        ("[[x^3, 1 + O(x^2)]]", "!series"),
        ("1 2 M\n1 1 x^3\n1 2 O(x^2)\n0 0 0", "!series"),
        ("[[x^3, 1]]", "0 0 0 1,1"),
        ("# recur: precision = 2\n[[x, 1]]", "0 1,1"),
    ];
    check(cases, |text| matrix(&mut reader().with_polynomials(Polynomials::WholeOnly), text));
}

#[test]
fn right_sides() {
    let read = |text: &str| {
        let mut reader = reader();
        let mut system = reader.matrix(Input::bytes("M", "[[1/2], [1], [1]]")).unwrap();
        match reader.right_side(Input::bytes("b", text), &mut system) {
            Ok(()) => [&entries(system.values())[..1], &entries(system.right().unwrap())]
                .concat()
                .join(";"),
            Err(error) => format!("error {error}"),
        }
    };
    let plain = [
        "[4, 0, 6]",
        "4\n0\n6",
        "4 0 6",
        "(4 -0 6)",
        "[[4, 0, 6]]",
        "[4]\n[0]\n[6]",
        "3 1\n4\n0\n6",
        "1 3 M\n1 3 6\n1 1 1\n1 1 3\n0 0 0",
        "%%MatrixMarket matrix array integer general\n3 1\n4\n0\n6",
        r#"{"right": [[4], [], 6]}"#,
        r#"{"solution": [[4], [], [6]]}"#,
        r#"{"terms": [4, 0, 6]}"#,
        "# recur: rows = 3, columns = 1\n4\n0\n6",
    ];
    let others = [
        ("vector(GF(7), [4, 0, -1])", "4;4;0;6"),
        ("matrix(3, 1)", "1/2;0;0;0"),
        ("4, 0", "!has 2 entries, but the matrix has 3 rows"),
        ("[[4, 0], [1, 2], [3, 3]]", "!one row or one column"),
    ];
    check(plain.map(|text| (text, "1/2;4;0;6")).into_iter().chain(others), read);
}
