//! Decodes an interleaved Reed–Solomon code beyond half its minimum distance.
//!
//! Several codewords are hit at the same positions. Their syndrome series S_j then share one
//! denominator, the error locator Λ: the row (Λ, Ω_1, …) with Λ·S_j ≡ Ω_j is the approximant of least
//! degree. One word alone would allow only 16 errors here.

use polymatrix::ff::{Field, Fp32, Sampler};
use polymatrix::{PolyMatrix, PolyMatrixRing};

const LENGTH: usize = 256;
const CHECKS: usize = 32;
const WORDS: usize = 4;
const ERRORS: usize = 25;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (field, sampler) = (Fp32::new(257)?, &mut Sampler::new(1));
    let ring = PolyMatrixRing::new(field);
    let polys = ring.poly_ring();
    let points = field.elems(1..=LENGTH as u32);

    // A codeword lists the values of a message at the nonzero points.
    let encode = |message: &[_]| points.iter().map(|&at| polys.eval(message, at)).collect();
    let sent: Vec<Vec<_>> =
        (0..WORDS).map(|_| encode(&polys.random(LENGTH - CHECKS, sampler))).collect();
    let (mut words, mut positions) = (sent.clone(), Vec::from_iter(0..LENGTH));
    sampler.shuffle(&mut positions);
    for word in &mut words {
        positions[..ERRORS].iter().for_each(|&at| word[at] = field.random(sampler));
    }

    // S_j = Σ_i word_i·a_i/(1 − a_i·x) mod x^CHECKS, which is zero for a codeword.
    let syndrome = |word: &[_]| -> Vec<_> {
        let powers = |k| points.iter().map(|&at| field.pow(at, k)).collect::<Vec<_>>();
        (1..=CHECKS as u64).map(|k| field.dot(word, &powers(k))).collect()
    };
    let syndromes = PolyMatrix::new(1, WORDS, words.iter().map(|word| syndrome(word)))?;
    let equation = ring.neg(&ring.identity(WORDS)?).stack(&syndromes);

    // The row with its pivot last has deg Ω_j < deg Λ.
    let shift = [[1; WORDS].as_slice(), &[0]].concat();
    let basis = ring.popov_approximant_basis(&equation, &[CHECKS], Some(&shift))?;
    let locator = basis.entry(WORDS, WORDS);
    let slope: Vec<_> =
        (1u32..).zip(&locator[1..]).map(|(k, &c)| field.mul(field.elem(k), c)).collect();

    // Forney's formula: at a root r = 1/a_i of Λ, the error is −Ω_j(r)/Λ'(r).
    for (at, &point) in points.iter().enumerate() {
        let root = field.inv(point).ok_or("a point is zero")?;
        if field.is_zero(polys.eval(locator, root)) {
            let scale = field.inv(polys.eval(&slope, root)).ok_or("too many errors")?;
            for (j, word) in words.iter_mut().enumerate() {
                word[at] =
                    field.add(word[at], field.mul(polys.eval(basis.entry(WORDS, j), root), scale));
            }
        }
    }
    assert_eq!(words, sent);
    println!(
        "corrected {} positions in {WORDS} words with {CHECKS} checks each (SIMD level: {})",
        locator.len() - 1,
        field.simd_level()
    );
    Ok(())
}
