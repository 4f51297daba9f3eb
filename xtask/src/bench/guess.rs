//! `guess` beside PARI/GP and SymPy, on the independence polynomials of grids.
//!
//! A peer is given the terms. It prints its time in seconds, and the value at x = 2 and z = 3 of the
//! denominator with the constant term 1; or, after `$CUTOFF` seconds, that time and `unfinished`.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use exact::{Options, RBig, Sequence};
use tests::counting::independence_polynomials;

use super::Args;
use super::report::{Table, figure};
use super::tasks::best;
use crate::peers;

pub(super) const TASK: &str = "guess";
pub(super) const PEERS: [&str; 2] = ["PARI", "SymPy"];

/// The width of a grid, and a number of terms that is a little more than twice the order.
const GRIDS: [(usize, usize); 7] =
    [(3, 12), (4, 14), (5, 22), (6, 30), (7, 46), (8, 70), (10, 160)];

pub(super) fn run(args: &Args, is_peer: &dyn Fn(&str) -> bool) -> Result<()> {
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let names: Vec<_> = PEERS.into_iter().filter(|name| is_peer(name)).collect();
    let mut table = Table::new(["task", "width", "terms", "order", "ours"].iter().chain(&names));
    for (number, (width, len)) in args.select(GRIDS.to_vec()) {
        eprintln!("row {number}: {TASK}");
        let sequence = Sequence::new(1, independence_polynomials(width, len))?;
        let guess = || Ok(exact::guess(&sequence, &Options::default())?);
        let (seconds, found) = one_thread.install(|| best(guess, |found| found))?;
        let at_two: Vec<_> =
            found.denominator().iter().map(|poly| value(poly.coeffs(), 2)).collect();
        let digest = (value(&at_two, 3) / &at_two[0]).to_string();
        let mut row = vec![TASK.into()];
        row.extend([width, len, found.order()].map(|size| size.to_string()));
        row.push(figure(seconds));
        for &name in &names {
            let answer = ask(name, &sequence, args.cutoff().as_secs().max(1));
            let Ok(answer) = answer.inspect_err(|error| println!("{name} is skipped: {error}"))
            else {
                row.push("-".into());
                continue;
            };
            let (time, theirs) = answer.trim().split_once(' ').context("unreadable answer")?;
            ensure!(
                theirs == "unfinished" || theirs == digest,
                "{name} has another result in row {number}"
            );
            let bound = if theirs == digest { "" } else { "> " };
            row.push(format!("{bound}{}×", figure(time.parse::<f64>()? / seconds)));
        }
        table.push(row);
    }
    args.report.section(
        "Exact recurrences beside other systems",
        "The independence polynomials of grids. Our time is in seconds and includes the proof. Each other \
         one is a multiple of it; with > the system had not finished at the cutoff.",
    )?;
    args.report.table(&table, "peers-guess")
}

fn ask(peer: &str, sequence: &Sequence, cutoff: u64) -> Result<String> {
    let terms: Vec<_> = sequence.entries().iter().map(ToString::to_string).collect();
    if peer == "SymPy" {
        let mut script = peers::python("timing/sympy_timing.py");
        return peers::run(
            script.env("CUTOFF", cutoff.to_string()),
            &terms.join("\n"),
            "pip install sympy",
        );
    }
    let script = format!(
        "z = varhigher(\"z\"); s = Ser([{}], z); t = getabstime();\n\
         n = 0; until(getabstime() - t > 200, f = alarm({cutoff}, bestapprPade(s)); n++);\n\
         t = (getabstime() - t) / n;\n\
         if(type(f) == \"t_ERROR\", print(\"{cutoff} unfinished\"), \
         d = subst(denominator(f), x, 2); printf(\"%.6f %s\", t / 1000., subst(d, z, 3) / subst(d, z, 0)))\n",
        terms.join(", ")
    );
    peers::run(Command::new("gp").args(["-q", "-f", "-s", "2G"]), &script, "apt install pari-gp")
}

fn value(coeffs: &[RBig], point: u8) -> RBig {
    coeffs.iter().rev().fold(RBig::ZERO, |sum, coeff| sum * RBig::from(point) + coeff)
}
