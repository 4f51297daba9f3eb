//! Reduced bases, sums and intersections against Singular.

use std::fmt::Write;
use std::process::Command;

use anyhow::{Result, ensure};
use recur::{BiPoly, BiRing, Fp32, Ideal, Sampler};
use tests::cases;

use crate::peers;

/// Prints 1 if `ours`, which lists x^d first and rises, is the reduced basis of `theirs`.
const COMPARE: &str = "option(redSB); option(redTail);
proc same(ideal ours, ideal theirs) {
  ideal basis = simplify(std(theirs), 3);
  if (size(basis) != size(ours)) { return(0); }
  for (int i = 1; i <= size(ours); i++) { if (basis[i] != ours[i]) { return(0); } }
  return(1);
}
";

pub(super) fn run(count: usize, seed: u64) -> Result<()> {
    let sampler = &mut Sampler::new(seed);
    let cases: Vec<_> = (0..count).map(|_| case(sampler)).collect::<Result<_>>()?;
    let script = format!("{COMPARE}{}quit;\n", cases.concat());
    let output = peers::run(
        Command::new("Singular").args(["-q", "--no-rc"]),
        &script,
        "apt install singular",
    )?;
    let mut lines = output.lines();
    for case in &cases {
        let line = lines.next().unwrap_or("no answer");
        ensure!(line == "1 1 1 1", "Singular differs ({line}) on\n{case}");
    }
    println!("{count} pairs of ideals agree with Singular");
    Ok(())
}

/// A Singular script that compares two bases, their sum and their intersection.
fn case(sampler: &mut Sampler) -> Result<String> {
    let prime = [2, 3, 5, 9001, (1 << 31) - 1][sampler.index(5)];
    let ring = BiRing::new(Fp32::new(prime)?, 1 + sampler.index(6))?;
    let d = ring.precision();
    let shared = Ideal::random(&ring, &cases::staircase(d, 3, sampler), sampler);
    let [first, second] = [(); 2].map(|()| -> Vec<_> {
        let generator = |_| {
            let factor = &shared.basis()[sampler.index(shared.basis().len())];
            ring.mul(factor, &cases::poly(&ring, 1 + sampler.index(4), sampler))
        };
        [(); 3].map(generator)[..sampler.index(4)].to_vec()
    });
    let list = |polys: &mut dyn Iterator<Item = &BiPoly<Fp32>>| {
        polys.map(|poly| format!(", {}", ring.display(poly))).collect::<String>()
    };
    let mut script = format!("ring r = {prime}, (y, x), lp;\n");
    writeln!(
        script,
        "ideal a = x^{d}{};\nideal b = x^{d}{};",
        list(&mut first.iter()),
        list(&mut second.iter())
    )?;
    let [a, b] = [first, second].map(|generators| Ideal::from_generators(&ring, &generators));
    let results =
        [(a.sum(&b), "a + b"), (a.intersection(&b), "intersect(a, b)"), (a, "a"), (b, "b")];
    let checks = results.map(|(ideal, theirs)| {
        // A smaller power of x takes the place of x^d.
        let ours = format!("x^{d}{}", list(&mut ideal.basis().iter().rev()));
        let has_power = ideal.staircase().corners().last().is_some_and(|corner| corner.y == 0);
        let ours = ours.split_once(", ").filter(|_| has_power).map_or(&*ours, |(_, rest)| rest);
        format!("same(ideal({ours}), {theirs})")
    });
    writeln!(script, "{};\nkill r;", checks.join(", "))?;
    Ok(script)
}
