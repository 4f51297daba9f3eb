//! Calls of SageMath's methods, answered by ours.
//!
//! A call has `self`, `method`, `args`, `keywords` and `expected`. A matrix is an object with `matrix`
//! and `columns`, a polynomial one with `poly`, and the answer to a call that raises is `"refused"`.

use anyhow::{Context, Result, bail, ensure};
use polymatrix::{Error, Form, PolyMatrix, PolyMatrixRing, PrimeField};
use serde_json::{Value, from_value, json};

use super::{Rows, integers, listed};

/// Checks one call.
pub(super) fn check<F: PrimeField>(field: F, case: &Value) -> Result<()> {
    let method = case["method"].as_str().context("there is no method")?;
    let by_columns = case["keywords"]["row_wise"] == false
        || ["left_quo_rem", "solve_right_series_trunc", "column_degrees"].contains(&method);
    let call = Call { ring: PolyMatrixRing::new(field), case, by_columns };
    let ours = call.answer(method).or_else(|error| match error.downcast_ref() {
        Some(Error::NoSolution | Error::NoRemainder | Error::Singular) => Ok(json!("refused")),
        _ => Err(error),
    })?;
    let agrees = ours == case["expected"]
        || (method.ends_with("quo_rem") && ours != "refused" && call.is_other_division()?);
    ensure!(agrees, "{method} differs in {field:?}; ours is {ours}");
    Ok(())
}

struct Call<'a, F: PrimeField> {
    ring: PolyMatrixRing<F>,
    case: &'a Value,
    /// Whether each matrix is transposed on its way in and out.
    by_columns: bool,
}

impl<F: PrimeField> Call<'_, F> {
    /// Whether our division meets the definition, in a case where SageMath may answer otherwise. The
    /// quotient by dependent rows is not unique, and SageMath may refuse a divisor with a zero column.
    fn is_other_division(&self) -> Result<bool> {
        let (ring, expected) = (&self.ring, &self.case["expected"]);
        let (a, b) = (self.matrix(&self.case["self"])?, self.matrix(&self.case["args"][0])?);
        let (quotient, remainder) = ring.div_rem_general(&a, &b)?;
        let (degrees, bounds) =
            (remainder.transpose().row_degrees(None)?, b.transpose().row_degrees(None)?);
        let valid = ring.add(&ring.mul(&quotient, &b), &remainder) == a
            && degrees
                .iter()
                .zip(&bounds)
                .all(|(degree, bound)| degree.is_none() || degree < bound);
        Ok(valid
            && match *expected == "refused" {
                true => bounds.contains(&None),
                false => ring.rank(&b)? < b.rows() && self.shown(remainder) == expected[1],
            })
    }

    fn answer(&self, method: &str) -> Result<Value> {
        let (ring, a) = (&self.ring, &self.matrix(&self.case["self"])?);
        let shift: Option<Vec<i64>> = from_value(self.case["keywords"]["shifts"].clone())?;
        let (shift, args) = (shift.as_deref(), &self.case["args"]);
        let other = || self.matrix(&args[0]);
        let pair = |(first, second)| json!([self.shown(first), self.shown(second)]);
        let is_form = |form| -> Result<bool> {
            let allowed = self.case["keywords"]["include_zero_vectors"] != false;
            Ok(ring.is_form(a, form)? && (allowed || !a.pivots(None)?.contains(&None)))
        };
        let minimal = self.pick("normal_form", Form::Popov(shift), Form::OrderedWeakPopov(shift));
        // SageMath's degree of zero.
        let bottom = shift.and_then(|shift| shift.iter().min()).unwrap_or(&0) - 1;
        let filled =
            |row: Vec<Option<i64>>| Vec::from_iter(row.iter().map(|d| d.unwrap_or(bottom)));
        Ok(match method {
            "minimal_approximant_basis" => {
                self.shown(ring.popov_approximant_basis(a, &list(&args[0])?, shift)?)
            }
            "minimal_interpolant_basis" => {
                let points: Vec<Vec<u64>> = from_value(args[0].clone())?;
                let points =
                    Vec::from_iter(points.into_iter().map(|list| ring.field().elems(list)));
                self.shown(ring.interpolant_basis(a, &points, shift)?)
            }
            "minimal_relation_basis" => self.shown(ring.relation_basis(a, &other()?, shift)?),
            "minimal_kernel_basis" => self.shown(ring.kernel_basis(a, shift)?),
            "is_minimal_kernel_basis" => {
                json!(is_form(minimal)? && ring.is_kernel_basis(a, &other()?)?)
            }
            "popov_form" => self.padded(a, ring.form(a, Form::Popov(shift))?)?,
            "hermite_form" => self.padded(a, ring.form(a, Form::Hermite)?)?,
            "is_reduced" => json!(is_form(Form::Reduced(shift))?),
            "is_weak_popov" => {
                json!(is_form(self.pick(
                    "ordered",
                    Form::OrderedWeakPopov(shift),
                    Form::WeakPopov(shift)
                ))?)
            }
            "is_popov" => {
                json!(is_form(self.pick(
                    "up_to_permutation",
                    Form::UnorderedPopov(shift),
                    Form::Popov(shift)
                ))?)
            }
            "is_hermite" => {
                // A transpose turns a lower echelon form into an upper one.
                let lower = self.pick("lower_echelon", true, false) != self.by_columns;
                json!(is_form(if lower { Form::LowerHermite } else { Form::Hermite })?)
            }
            "leading_positions" => {
                a.pivots(shift)?.iter().map(|pivot| pivot.map_or(-1, |p| p.col as i64)).collect()
            }
            "row_degrees" | "column_degrees" => json!(filled(a.row_degrees(shift)?)),
            "degree_matrix" => a.degree_matrix(shift)?.into_iter().map(filled).collect(),
            "coefficient_matrix" => self.shown(a.row_coeffs(&list(&args[0])?)?.into()),
            "truncate" => self.shown(a.truncate_rows(&list(&args[0])?)?),
            "shift" => self.shown(a.shift_rows(&from_value::<Vec<_>>(args[0].clone())?)?),
            "reverse" if args[0].is_null() => self.shown(a.reverse_entries()),
            "reverse" => self.shown(a.reverse_rows(&list(&args[0])?)?),
            "reduce" => self.shown(ring.reduce(a, &other()?, shift)?),
            "right_quo_rem" | "left_quo_rem" => pair(ring.div_rem_general(a, &other()?)?),
            "inverse_series_trunc" => self.shown(ring.inv_series(a, list(&args[0])?[0])?),
            "solve_right_series_trunc" => {
                self.shown(ring.solve_series_general(a, &other()?, list(&args[1])?[0])?)
            }
            "solve_left" | "inverse" => {
                let (numerator, denominator) =
                    if method == "inverse" { ring.inv(a)? } else { ring.solve(a, &other()?)? };
                json!([self.shown(numerator), self.poly(&denominator)])
            }
            "saturation" => self.shown(ring.saturation(a, shift)?),
            "rank" => json!(ring.rank(a)?),
            "pivots" => json!(ring.col_rank_profile(a)?),
            "pivot_rows" => json!(ring.row_rank_profile(a)?),
            "determinant" => self.poly(&ring.determinant(a)?),
            "is_invertible" => json!(ring.is_unimodular(a)?),
            "__pow__" => self.shown(ring.pow(a, list(&args[0])?[0] as u64)?),
            "elementary_divisors" => self.divisors(a)?,
            "smith_form" => {
                let (smith, left, right) = ring.smith_form_with_transforms(a)?;
                ensure!(ring.mul(&ring.mul(&left, a), &right) == smith, "U·A·V is not the form");
                ensure!(
                    ring.is_unimodular(&left)? && ring.is_unimodular(&right)?,
                    "a transform has no inverse"
                );
                self.shown(smith)
            }
            // These are not unique, so the answer is what defines them.
            "basis_completion" => self.divisors(&a.stack(&ring.basis_completion(a)?))?,
            "solve_left_series_trunc" => {
                let len = list(&args[1])?[0];
                self.shown(ring.mul_trunc(&ring.solve_series_general(a, &other()?, len)?, a, len))
            }
            "row_basis" => {
                let basis = ring.row_basis(a)?;
                self.padded(&basis, ring.form(&basis, Form::Popov(None))?)?
            }
            _ => bail!("unknown method {method}"),
        })
    }

    fn pick<T>(&self, keyword: &str, if_true: T, if_false: T) -> T {
        if self.case["keywords"][keyword] == true { if_true } else { if_false }
    }

    fn matrix(&self, value: &Value) -> Result<PolyMatrix<F>> {
        let (rows, cols): (Rows, _) =
            (from_value(value["matrix"].clone())?, from_value(value["columns"].clone())?);
        let a = self.ring.matrix(rows.len(), cols, rows.into_iter().flatten())?;
        Ok(if self.by_columns { a.transpose() } else { a })
    }

    fn shown(&self, a: PolyMatrix<F>) -> Value {
        let a = if self.by_columns { a.transpose() } else { a };
        json!({"matrix": listed(self.ring.field(), &a), "columns": a.cols()})
    }

    /// A form of a, with the zero rows that SageMath keeps unless it is told not to.
    fn padded(&self, a: &PolyMatrix<F>, form: PolyMatrix<F>) -> Result<Value> {
        let dropped = self.case["keywords"]["include_zero_vectors"] == false;
        let count = if dropped { 0 } else { a.rows() - form.rows() };
        Ok(self.shown(form.stack(&PolyMatrix::zero(count, a.cols())?)))
    }

    fn poly(&self, a: &[F::Elem]) -> Value {
        json!({"poly": integers(self.ring.field(), a)})
    }

    fn divisors(&self, a: &PolyMatrix<F>) -> Result<Value> {
        Ok(self.ring.invariant_factors(a)?.iter().map(|factor| self.poly(factor)).collect())
    }
}

/// One size, or a list of them.
fn list(value: &Value) -> Result<Vec<usize>> {
    Ok(from_value(if value.is_array() { value.clone() } else { json!([value]) })?)
}
