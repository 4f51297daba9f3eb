//! Times a product by three transforms of `tfhe-ntt`; `xtask/src/bench/peers.rs` describes the protocol.

use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let input = std::io::read_to_string(std::io::stdin())?;
    let numbers: Vec<u32> =
        input.split_whitespace().skip(1).map(str::parse).collect::<Result<_, _>>()?;
    let (prime, len) = (numbers[0], numbers[2] as usize);
    let plan = tfhe_ntt::prime32::Plan::try_new(2 * len, prime)
        .ok_or("the prime has no such transform")?;
    let (mut a, mut b) = (vec![0; 2 * len], vec![0; 2 * len]);
    let (start, mut best) = (Instant::now(), f64::INFINITY);
    while start.elapsed().as_millis() < 500 {
        let clock = Instant::now();
        for (buffer, coeffs) in [&mut a, &mut b].into_iter().zip(numbers[3..].chunks(len)) {
            buffer[..len].copy_from_slice(coeffs);
            buffer[len..].fill(0);
            plan.fwd(buffer);
        }
        plan.mul_assign_normalize(&mut a, &b);
        plan.inv(&mut a);
        best = best.min(clock.elapsed().as_secs_f64());
    }
    let product = &a[..a.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1)];
    println!(
        "{best} {}",
        product
            .iter()
            .fold(0u64, |digest, &c| digest.wrapping_mul(1_000_003).wrapping_add(c.into()))
    );
    Ok(())
}
