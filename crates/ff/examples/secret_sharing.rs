//! Shamir's secret sharing: any three of five shares give the secret back.

use ff::{Field, FieldError, Fp64, PrimeField, Sampler};

fn main() -> Result<(), FieldError> {
    let field = Fp64::new(u64::MAX - 58)?;
    let secret = 1_234_567_890_123u64;

    // The shares are values of a random quadratic whose constant term is the secret. A fixed seed
    // suits a demonstration only.
    let mut coeffs = field.random_vec(3, &mut Sampler::new(1));
    coeffs[0] = field.elem(secret);
    let share = |point: i64| field.dot(&coeffs, &field.elems([1, point, point * point]));

    // Lagrange's formula at 0.
    let points = [2, 3, 5];
    let others = |i: i64| points.into_iter().filter(move |&j| j != i);
    let mut weights = field.elems(points.map(|i| others(i).map(|j| j - i).product::<i64>()));
    field.batch_inv(&mut weights);
    field.mul_assign(&mut weights, &field.elems(points.map(|i| others(i).product::<i64>())));
    let recovered = field.to_u64(field.dot(&weights, &points.map(share)));

    assert_eq!(recovered, secret);
    println!("recovered {recovered} (SIMD level: {})", field.simd_level());
    Ok(())
}
