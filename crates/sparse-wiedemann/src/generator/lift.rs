//! Lifts the generator from F_p to A, one power of x at a time.
//!
//! A relation is a row (f, r) with f·G + r = 0 modulo y^L and r of degree below δ. If the known
//! coefficients of f leave the error E at x^k, then coefficient k is the first part of the remainder of
//! (0, −E) by the basis P. Errors are updated in blocks that double, as in a relaxed product.

use ff::{Cancelled, Field, Monitor};
use truncpoly::{PolyRing, Update};

use super::Basis;
use super::series::{Multiplier, Series, Window};

/// Fills in the coefficients of x^1 and up in `relations`, given G = `series`.
pub(super) fn lift<F: Field>(
    ring: &PolyRing<F>,
    basis: &Basis<F>,
    series: &Series<F>,
    relations: &mut Series<F>,
    monitor: &Monitor,
) -> Result<(), Cancelled> {
    let (block, precision, degree) = (series.rows, series.width, relations.len - 1);
    // Lower powers of y in an error are reduced already.
    let high = basis.least_other_degree()..series.len;
    let (count, first) = (high.len(), |y| Window { y, x: 0..1 });
    let inverse = scaled_inverse(ring, basis, count);
    let divide = Multiplier::new(
        ring,
        &inverse.view(Window::ALL),
        [count, 1],
        first(count - 1..2 * count - 1),
    );
    let left_half = basis.part([basis.size(), block], degree);
    let combine = Multiplier::new(
        ring,
        &left_half.view(Window::ALL),
        [count.min(degree), 1],
        first(0..degree),
    );

    let mut errors = Series::zeros([block, series.columns], [count, precision]);
    let mut quotient = Series::zeros([block, basis.size()], [count, 1]);
    let mut updates = Vec::new();
    for power in 1..precision {
        monitor.report("lifting", power, precision)?;
        let level = power.trailing_zeros() as usize;
        let (step, is_last) = (1 << level, power + (2 << level) >= precision);
        if level == updates.len() {
            updates.push(None);
        }
        let update = updates[level].take().unwrap_or_else(|| {
            let reach = step + step.min(precision - power);
            let window = Window { y: high.clone(), x: step - 1..reach - 1 };
            Multiplier::new(ring, &series.view(Window::in_x(1..reach)), [degree + 1, step], window)
        });
        let known = relations.view(Window::in_x(power - step..power));
        update.apply(errors.view_mut(Window::in_x(power..power + step)), Update::Add, &known);
        updates[level] = (!is_last).then_some(update);

        let x = power..power + 1;
        divide.apply(
            quotient.view_mut(Window::ALL),
            Update::Set,
            &errors.view(Window::in_x(x.clone())),
        );
        let outs = relations.view_mut(Window { y: 0..degree, x });
        combine.apply(outs, Update::Set, &quotient.view(Window::in_y(0..degree)));
    }
    Ok(())
}

/// The polynomial part of the last m rows of y^(L−1)·P^−1, which has `len` coefficients.
fn scaled_inverse<F: Field>(ring: &PolyRing<F>, basis: &Basis<F>, len: usize) -> Series<F> {
    let (field, block, size) = (ring.field(), basis.block(), basis.size());
    let whole = basis.part([size; 2], basis.series.len + 1);
    let reversed = Series::from_fn([size; 2], [len, 1], |i, j, entry| {
        entry.apply(field, Update::Set, whole.entry(i, j).rows(..=basis.degrees[j]).reversed());
    });
    let inverse = reversed.inverse(ring, len);
    Series::from_fn([size - block, size], [len, 1], |i, j, entry| {
        let head = inverse.entry(block + i, j).rows(..basis.series.len - basis.degrees[block + i]);
        entry.apply(field, Update::Set, head.reversed());
    })
}
