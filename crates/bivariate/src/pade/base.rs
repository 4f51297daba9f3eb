//! The base case, one linear condition, and a short run of them at order 1 in y.
//!
//! Of the rows that fail a condition, the one with the least leading term is the pivot. It mends the
//! others, and gives way to its multiples by x and by y, each kept only if the basis stays minimal.

use ff::Field;
use truncpoly::Block;

use super::Lead;
use super::matrix::{Entries, Matrix};

struct Row<F: Field> {
    lead: Lead,
    /// The row of the input that this is, apart from the combination. Pivots have none.
    origin: Option<usize>,
    /// The value of each condition, then a polynomial in x for each input row that has been a pivot.
    values: Vec<F::Elem>,
    /// Whether the combination is still to be multiplied by y, which satisfies all conditions.
    times_y: bool,
}

/// The basis for `residual` modulo (x^`order`, y). Updates `leads` to those of its rows.
pub(super) fn solve<F: Field>(
    field: F,
    residual: &Matrix<F>,
    order: usize,
    precision: usize,
    leads: &mut Vec<Lead>,
) -> Matrix<F> {
    let (columns, width) = (residual.columns, order + 1);
    let conditions = order * columns;
    let start = |(origin, (entries, &lead)): (usize, (&Entries<F>, &Lead))| {
        let mut values = vec![field.zero(); conditions];
        for (column, entry) in entries {
            values[*column..]
                .iter_mut()
                .step_by(columns)
                .zip(entry.grid().row(0))
                .for_each(|(to, &from)| *to = from);
        }
        Row::<F> { lead, origin: Some(origin), values, times_y: false }
    };
    let mut rows: Vec<_> = residual.rows.iter().zip(leads.iter()).enumerate().map(start).collect();
    let mut origins = Vec::new();

    for condition in 0..conditions {
        let fails = |row: &Row<F>| !row.times_y && !field.is_zero(row.values[condition]);
        let Some(least) =
            (0..rows.len()).filter(|&i| fails(&rows[i])).min_by_key(|&i| rows[i].lead)
        else {
            continue;
        };
        let mut pivot = rows.swap_remove(least);
        if let Some(origin) = pivot.origin.take() {
            pivot.values.resize(conditions + (origins.len() + 1) * width, field.zero());
            pivot.values[conditions + origins.len() * width] = field.one();
            origins.push(origin);
        }
        let scale =
            field.neg(field.inv(pivot.values[condition]).expect("the pivot fails the condition"));
        for row in rows.iter_mut().filter(|row| fails(row)) {
            row.values.resize(row.values.len().max(pivot.values.len()), field.zero());
            let factor = field.mul(row.values[condition], scale);
            field.axpy(
                &mut row.values[condition..pivot.values.len()],
                factor,
                &pivot.values[condition..],
            );
        }

        let by_y = Lead { shifted_degree: pivot.lead.shifted_degree + 1, ..pivot.lead };
        let by_x = Lead { x: pivot.lead.x + 1, ..pivot.lead };
        let [keep_y, keep_x] = [by_y, by_x]
            .map(|lead| lead.x < precision && !rows.iter().any(|row| row.lead.divides(&lead)));
        if keep_y {
            rows.push(Row {
                lead: by_y,
                origin: None,
                values: pivot.values.clone(),
                times_y: true,
            });
        }
        if keep_x {
            let (values, combination) = pivot.values.split_at_mut(conditions);
            values.rotate_right(columns);
            values[..columns].fill(field.zero());
            // A row is a pivot at most once for each power of x, so the top coefficients are zero.
            combination.rotate_right(1);
            rows.push(Row { lead: by_x, ..pivot });
        }
    }

    *leads = rows.iter().map(|row| row.lead).collect();
    let entries = rows.iter().map(|row| {
        let combination =
            origins.iter().zip(row.values[conditions..].chunks(width)).map(|(&origin, coeffs)| {
                let mut entry = Block::zeros(1 + usize::from(row.times_y), width);
                entry.as_flat_mut()[usize::from(row.times_y) * width..].copy_from_slice(coeffs);
                (origin, entry)
            });
        combination.chain(row.origin.map(|origin| (origin, Block::constant(field.one(), 1))))
    });
    Matrix::new(entries, residual.rows.len())
}
