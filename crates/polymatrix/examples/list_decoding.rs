//! List-decodes a Reed–Solomon code past half its distance, by the method of Guruswami and Sudan.
//!
//! Q(x, y) = Σ Q_i(x)·y^i vanishes twice at each received point if Q(x, R) has a double root there and
//! ∂Q/∂y (x, R) a single one, where R interpolates the word. So the row (Q_0, Q_1, …) is an
//! interpolant. If its weighted degree is low, y − f divides Q for each message f near the word.

use polymatrix::truncpoly::PolyRing;
use polymatrix::{Field, Fp32, Poly, PolyMatrix, PolyMatrixRing, Sampler};

const PRIME: u64 = 257;
const LENGTH: usize = 256;
const DIMENSION: usize = 32;
/// The degree of Q in y.
const LIST: usize = 6;
/// Half the distance is 112.
const ERRORS: usize = 150;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (field, sampler) = (Fp32::new(PRIME)?, &mut Sampler::new(1));
    let ring = PolyMatrixRing::new(field);
    let (polys, points) = (ring.poly_ring(), field.elems(1..=LENGTH as u32));

    // The word is near two codewords, so no decoder that gives a single answer can be right.
    let sent = [(); 2].map(|()| polys.random(DIMENSION, sampler));
    let (mut word, kept) = (field.random_vec(LENGTH, sampler), LENGTH - ERRORS);
    for (message, part) in sent.iter().zip([0..kept, ERRORS..LENGTH]) {
        word[part.clone()].copy_from_slice(&polys.eval_many(message, &points[part]));
    }

    // Row i holds y^i and its derivative, at y = R.
    let received = polys.interpolate(&points, &word)?;
    let powers =
        std::iter::successors(Some(polys.one()), |power| Some(polys.mul(power, &received)));
    let powers: Vec<_> = powers.take(LIST + 1).collect();
    let conditions = PolyMatrix::from_fn(LIST + 1, 2, |i, order| match order {
        0 => powers[i].clone(),
        _ => polys.scale(&powers[i.saturating_sub(1)], field.elem(i as u32)),
    })?;
    let shift: Vec<_> = (0..=LIST).map(|i| (i * (DIMENSION - 1)) as i64).collect();
    let basis =
        ring.interpolant_basis(&conditions, &[points.repeat(2), points.clone()], Some(&shift))?;
    let degrees = basis.row_degrees(Some(&shift))?;
    let least = (0..=LIST).min_by_key(|&row| degrees[row]).ok_or("the basis is empty")?;
    assert!(degrees[least] < Some(2 * kept as i64), "Q(x, f) must have more roots than its degree");

    let q: Vec<_> = (0..=LIST).map(|i| Poly::new(basis.entry(least, i).to_vec())).collect();
    let mut list: Vec<_> = roots(polys, &q, DIMENSION).into_iter().map(Poly::new).collect();
    list.retain(|message| {
        let codeword = polys.eval_many(message, &points);
        codeword.iter().zip(&word).filter(|(a, b)| a != b).count() <= ERRORS
    });
    assert!(sent.iter().all(|message| list.contains(message)));
    let half = (LENGTH - DIMENSION) / 2;
    println!("{} messages within {ERRORS} errors, where half the distance is {half}", list.len());
    Ok(())
}

/// The first `len` coefficients of each root of Σ `q[i]`·y^i, and perhaps others (Roth and Ruckenstein).
fn roots(polys: &PolyRing<Fp32>, q: &[Poly<Fp32>], len: usize) -> Vec<Vec<<Fp32 as Field>::Elem>> {
    if len == 0 {
        return vec![Vec::new()];
    }
    let (field, mut found) = (polys.field(), Vec::new());
    let valuation = q.iter().filter_map(Poly::valuation).min().unwrap_or(0);
    let lowest: Vec<_> = q.iter().map(|coeff| coeff.coeff(valuation)).collect();
    for first in field.elems(0..PRIME) {
        if !field.is_zero(polys.eval(&lowest, first)) {
            continue;
        }
        // The other coefficients are those of a root of Q(x, first + x·y).
        let mut next = q.to_vec();
        for i in (0..q.len()).flat_map(|done| (done + 1..q.len()).rev()) {
            next[i - 1] = polys.add(&next[i - 1], &polys.scale(&next[i], first));
        }
        for (i, coeff) in next.iter_mut().enumerate() {
            *coeff = Poly::new([vec![field.zero(); i], coeff.to_vec()].concat());
        }
        found
            .extend(roots(polys, &next, len - 1).iter().map(|rest| [&[first], &rest[..]].concat()));
    }
    found
}
