//! Bases by dense linear algebra. A polynomial is flat: x^i·y^j is at j·d + i, which is the lex order.

use recur::{BiRing, Field, Ideal, Sequence};

/// A basis by falling degree, each element flat and padded to whole coefficients.
pub type Basis<F> = Vec<Vec<<F as Field>::Elem>>;

/// The basis of an ideal, in the oracle's form.
pub fn flatten<F: Field>(ideal: &Ideal<F>) -> Basis<F> {
    ideal.basis().iter().map(|poly| poly.as_flat().to_vec()).collect()
}

/// The product of two flat polynomials at precision `d`, with `len` coefficients in y.
pub fn product<F: Field>(
    field: F,
    d: usize,
    a: &[F::Elem],
    b: &[F::Elem],
    len: usize,
) -> Vec<F::Elem> {
    let mut out = vec![field.zero(); len * d];
    for (i, &a) in a.iter().enumerate().filter(|(_, a)| !field.is_zero(**a)) {
        for (j, &b) in b.iter().enumerate().filter(|(j, _)| i % d + j % d < d && i + j < len * d) {
            out[i + j] = field.add(out[i + j], field.mul(a, b));
        }
    }
    out
}

fn subtract<F: Field>(field: F, row: &mut [F::Elem], factor: F::Elem, other: &[F::Elem]) {
    row.iter_mut().zip(other).for_each(|(a, &b)| *a = field.sub(*a, field.mul(factor, b)));
}

/// The rank of a list of rows.
pub fn rank<F: Field>(field: F, mut rows: Vec<Vec<F::Elem>>) -> usize {
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        let Some((pivot, scale)) =
            row.iter().enumerate().find_map(|(j, &c)| Some((j, field.inv(c)?)))
        else {
            continue;
        };
        for other in rows.iter_mut().filter(|other| !field.is_zero(other[pivot])) {
            let factor = field.mul(other[pivot], scale);
            subtract(field, other, factor, &row);
        }
        rank += 1;
    }
    rank
}

/// The reduced basis of the kernel of x^i·y^j ↦ `image(i, j)`, as far as y^`top`.
pub fn relations<F: Field>(
    field: F,
    d: usize,
    top: usize,
    image: impl Fn(usize, usize) -> Vec<F::Elem>,
) -> Basis<F> {
    // Independent images with their pivots, each followed by the polynomial that has it.
    let mut echelon: Vec<(usize, Vec<F::Elem>)> = Vec::new();
    let (mut basis, mut height) = (Vec::new(), d);
    for j in 0..=top {
        for i in 0..height {
            let mut row = image(i, j);
            let size = row.len();
            row.resize(size + (top + 1) * d, field.zero());
            row[size + j * d + i] = field.one();
            for (pivot, other) in &echelon {
                let factor = row[*pivot];
                subtract(field, &mut row, factor, other);
            }
            let Some(pivot) = row[..size].iter().position(|&c| !field.is_zero(c)) else {
                basis.insert(0, row[size..size + (j + 1) * d].to_vec());
                height = i;
                break;
            };
            let scale = field.inv(row[pivot]).expect("a pivot is nonzero");
            echelon.push((pivot, row.into_iter().map(|c| field.mul(c, scale)).collect()));
        }
    }
    basis
}

/// Each element of a flat list times x^`i`.
pub fn times_x<F: Field>(field: F, d: usize, elements: &[F::Elem], i: usize) -> Vec<F::Elem> {
    (0..elements.len()).map(|k| if k % d < i { field.zero() } else { elements[k - i] }).collect()
}

/// Whether a flat polynomial cancels all the terms.
pub fn cancels<F: Field>(sequence: &Sequence<F>, poly: &[F::Elem]) -> bool {
    let (field, d) = (sequence.ring().field(), sequence.ring().precision());
    let (size, len) = (sequence.components() * d, poly.len() / d);
    (0..(sequence.len() + 1).saturating_sub(len)).all(|shift| {
        let mut sum = vec![field.zero(); size];
        for (k, &c) in poly.iter().enumerate() {
            subtract(
                field,
                &mut sum,
                c,
                &times_x(field, d, &sequence.as_flat()[(shift + k / d) * size..][..size], k % d),
            );
        }
        sum.iter().all(|&c| field.is_zero(c))
    })
}

/// The reduced basis of the annihilator, or `None` for "not enough terms".
pub fn annihilator<F: Field>(sequence: &Sequence<F>) -> Option<Basis<F>> {
    let (field, d) = (sequence.ring().field(), sequence.ring().precision());
    let (size, top) = (sequence.components() * d, sequence.len() / 2);
    let image = |i, j| {
        times_x(field, d, &sequence.as_flat()[j * size..][..(sequence.len() - top) * size], i)
    };
    let basis = relations(field, d, top, image);
    let first = basis.first()?;
    (first[first.len() - d] == field.one() && cancels(sequence, first)).then_some(basis)
}

/// The remainder of a flat polynomial by a Gröbner basis, one leading term at a time.
pub fn normal_form<F: Field>(
    field: F,
    d: usize,
    basis: &Basis<F>,
    poly: &[F::Elem],
) -> Vec<F::Elem> {
    let mut rest = poly.to_vec();
    for at in (0..rest.len()).rev() {
        let lead = |element: &[F::Elem]| element.iter().rposition(|&c| !field.is_zero(c));
        let mut leads = basis.iter().filter_map(|element| Some((element, lead(element)?)));
        if let Some((element, lead)) = leads.find(|(_, lead)| lead % d <= at % d && *lead <= at) {
            let factor =
                field.mul(rest[at], field.inv(element[lead]).expect("a leading coefficient"));
            let multiple = times_x(field, d, element, at % d - lead % d);
            subtract(field, &mut rest[(at / d - lead / d) * d..], factor, &multiple);
        }
    }
    rest
}

/// The basis of the intersection, as the kernel of both normal forms.
pub fn intersection<F: Field>(ring: &BiRing<F>, ideals: [&Ideal<F>; 2]) -> Basis<F> {
    let (field, d, bases) = (ring.field(), ring.precision(), ideals.map(flatten));
    let top: usize = bases.iter().filter_map(|basis| Some(basis.first()?.len() / d - 1)).sum();
    relations(field, d, top, |i, j| {
        let mut monomial = vec![field.zero(); (top + 1) * d];
        monomial[j * d + i] = field.one();
        bases.iter().flat_map(|basis| normal_form(field, d, basis, &monomial)).collect()
    })
}
