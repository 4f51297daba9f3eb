//! What was read, as short strings.

use formats::{Input, Reader, Values};
use recur::{Field, Fp64, PrimeField};

/// Each entry as its coefficients with spaces between them, without trailing zeros.
pub(crate) fn entries(values: &Values) -> Vec<String> {
    let show = |mut coeffs: Vec<String>| {
        while coeffs.pop_if(|coeff| coeff == "0").is_some() {}
        if coeffs.is_empty() { "0".into() } else { coeffs.join(" ") }
    };
    match values.rationals() {
        Some(all) => all.iter().map(|e| show(e.iter().map(|c| c.to_string()).collect())).collect(),
        None => {
            let field = Fp64::new(values.prime().unwrap()).unwrap();
            let residue = |&c: &<Fp64 as Field>::Elem| field.to_u64(c).to_string();
            let all = values.residues(field).unwrap();
            all.iter().map(|e| show(e.iter().map(residue).collect())).collect()
        }
    }
}

fn with_prime(shown: String, values: &Values) -> String {
    values.prime().map_or(shown.clone(), |prime| format!("{shown} mod {prime}"))
}

/// Terms as `1,2;3,4 mod 7`, or the error.
pub(crate) fn sequence(reader: &mut Reader, text: &str) -> String {
    reader.sequence(Input::bytes("f", text)).map_or_else(
        |error| format!("error {error}"),
        |terms| {
            let all = entries(terms.values());
            let rows: Vec<_> = all.chunks(terms.components()).map(|term| term.join(",")).collect();
            with_prime(rows.join(";"), terms.values())
        },
    )
}

/// Rows as `1,2;3,4 mod 7`, or the error.
pub(crate) fn matrix(reader: &mut Reader, text: impl AsRef<[u8]>) -> String {
    reader.matrix(Input::bytes("f", text)).map_or_else(
        |error| format!("error {error}"),
        |matrix| {
            let mut rows = vec![vec!["0".to_owned(); matrix.cols()]; matrix.rows()];
            for ((row, column), entry) in matrix.places().zip(entries(matrix.values())) {
                rows[row][column] = entry;
            }
            let rows: Vec<_> = rows.iter().map(|row| row.join(",")).collect();
            with_prime(rows.join(";"), matrix.values())
        },
    )
}

/// Checks all pairs of a text and what is expected: a result, or after `!` a part of an error.
#[track_caller]
pub(crate) fn check<'a>(
    cases: impl IntoIterator<Item = (&'a str, &'a str)>,
    mut read: impl FnMut(&str) -> String,
) {
    let fault = |(text, expected): (&str, &str)| {
        let found = read(text);
        let is_right = expected
            .strip_prefix('!')
            .map_or(found == expected, |part| found.starts_with("error") && found.contains(part));
        (!is_right).then(|| format!("{text:?}: expected {expected}, found {found}"))
    };
    let faults: Vec<_> = cases.into_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
