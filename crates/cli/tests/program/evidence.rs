//! Warnings, and hints that lead to the right answer.

use crate::common::recur;

#[test]
fn weak_evidence_gets_a_warning_with_its_cause() {
    let binomials =
        |form: &str| ["1", "2", "6", "20", "70"].map(|c| form.replace('c', c)).join(", ");
    let cases = [
        (9001, binomials("c, 0, 0, 0"), "0 = 0"),
        (9001, binomials("[c, 0], [0, 0], [0, 0], [0, 0]"), "0 = 0"),
        (9001, binomials("c, c, c, c"), "then failed"),
        (9001, binomials("c, 5, 5, 5, 5, 5"), "then failed"),
        (2, "1, 1, 0, 1, 1, 0".into(), "one time in 4"),
        (7, "1, 1, 2, 3, 5".into(), "one time in 7"),
    ];
    for (prime, terms, cause) in cases {
        let found = recur(&format!("annihilator --prime {prime}"), &terms);
        assert!(found.code == Some(0) && found.stderr.contains(cause), "{terms}: {found:?}");
    }
}

#[test]
fn sound_evidence_gets_none() {
    let cases = [
        (9001, "0, 1, 1, 2, 3".into()),
        (9001, "2, 1, 1, 0, 1, -1".into()),
        (9001, "3, 2, 1, 0, -1".into()),
        (9001, "-4, -3, -2, -1, 0".into()),
        (9001, "1, 0, 0, 2, 0, 0, 4, 0, 0, 8, 0, 0".into()),
        (9001, format!("1, 2{}", ", 0".repeat(30))),
        (2, "1, 1, 0, ".repeat(4)),
    ];
    for (prime, terms) in cases {
        assert_eq!(recur(&format!("annihilator --prime {prime}"), &terms).stderr, "", "{terms}");
    }
}

/// Over F_2, all polynomials of each degree can be tried.
#[test]
fn a_shortest_recurrence_is_as_short_as_any() {
    use recur::{Fp32, Sequence, TruncRing, shortest_recurrence};
    let ring = TruncRing::new(Fp32::new(2).unwrap(), 1).unwrap();
    for (len, bits) in (0..8).flat_map(|len| (0..1u32 << len).map(move |bits| (len, bits))) {
        let sequence = Sequence::from_integers(&ring, 1, (0..len).map(|k| bits >> k & 1)).unwrap();
        let fitting = |order: usize| {
            let fits =
                |f: &u32| (0..len - order).all(|k| (bits >> k & f).count_ones().is_multiple_of(2));
            (1 << order..2 << order).filter(fits).count()
        };
        let (found, order) =
            (shortest_recurrence(&sequence).unwrap(), (0..).find(|&m| fitting(m) > 0).unwrap());
        assert_eq!((found.order(), found.is_unique()), (order, fitting(order) == 1));
        assert!(sequence.is_cancelled_by(&found.ideal().basis()[0]));
    }
}

#[test]
fn shortest_says_whether_it_is_unique() {
    let shortest = |terms| recur("annihilator --prime 9001 --shortest --format json", terms);
    let long = shortest("1, 2, 4, 8, 16, 31");
    assert!(long.stderr.contains("not unique"));
    let (long, short) = (long.json(), shortest("1, 2, 4, 8").json());
    assert!(long["order"] == 5 && long["unique"] == false && long.get("surplus").is_none());
    assert!(short["order"] == 1 && short["unique"] == true && short["surplus"] == 2);
    shortest("[1, 2], [3, 4]").assert_fails(2, "scalar terms at precision 1");
}

#[test]
fn hints_fit_the_file() {
    let cases = [
        ("5\n2 3 5 8 13", "--skip-lines 1", "--input-format list"),
        ("# five\n5 100\n2, 3, 5, 8, 13", "--skip-lines 2", "--input-format list"),
        ("9\n2 3 5 8 13", "--skip-lines 1", "--input-format list"),
        ("1\n1 1\n1 2 1", "--input-format triangle", "--input-format list"),
        ("[[1], [1, 1], [1, 2, 1]]", "--input-format triangle", "--input-format list"),
        ("1, 1, 1, 1, 2, 1, 1, 3, 3, 1, 1, 4, 6, 4, 9", "--input-format triangle", "--skip-lines"),
        ("2 3 5\n8 13", "--input-format list", "--skip-lines"),
        ("1\n2\nTotal\n3", "remove it", "--skip-lines"),
        ("1 + 2*x + 4*x^2", "--input-format series", "--skip-lines"),
        ("[Z(7)^0, Z(7), Z(7)^2]", "no function or type", "--precision"),
    ];
    for (text, offered, withheld) in cases {
        let found = recur("annihilator --prime 9001", text);
        let is_right = found.stderr.contains(offered) && !found.stderr.contains(withheld);
        assert!(is_right && found.code != Some(0), "{text:?}: {found:?}");
    }
    recur("annihilator --prime 18446744073709551629", "1").assert_fails(2, "below 2^64");
    recur("det", r#"{"prime": 18446744073709551629, "entries": []}"#).assert_fails(2, "below 2^64");
    recur("det", "GF([[1]], order=2^89 - 1)").assert_fails(2, "below 2^64");
}
