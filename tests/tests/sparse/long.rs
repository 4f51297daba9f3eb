//! Checkpoints and teams: calls that are cancelled, products that are wrong, and processes that fail.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Barrier, Mutex};
use std::time::Duration;

use sparse_wiedemann::ff::{Elem32, SimdLevel};
use sparse_wiedemann::*;
use tests::matrices;

/// A diagonal and four more entries in a row. The entries in `copies` diagonal blocks are the same.
fn random<F: Field>(field: F, precision: usize, [size, copies]: [usize; 2]) -> SparseMatrix<F> {
    let (sampler, mut entries) = (&mut Sampler::new(size as u64), Vec::new());
    for (i, k) in (0..size).flat_map(|i| (0..5).map(move |k| (i, k))) {
        let j = if k == 0 { i } else { sampler.index(size) };
        let entry = [field.random_nonzero(sampler), field.random(sampler)];
        entries.extend((0..copies).map(|copy| (i + copy * size, j + copy * size, entry)));
    }
    let ring = TruncRing::new(field, precision).unwrap();
    SparseMatrix::from_entries(&ring, size * copies, entries).unwrap()
}

const TASKS: [&str; 6] = ["det", "minpoly", "charpoly", "rank", "kernel", "solve"];

/// The answer to a task, in words. A system has the solution (1, 1, …) among others.
fn answer<F: Field, M: BlackBox<F> + LinearMap<F>>(
    task: &str,
    matrix: &M,
    entries: &SparseMatrix<F>,
    options: &Options,
) -> Result<String, Error> {
    let ring = entries.ring();
    let b =
        matrices::product(entries, &vec![ring.field().one(); entries.size() * ring.precision()]);
    Ok(match task {
        "det" => format!("{:?}", determinant_with(matrix, options)?),
        "minpoly" => minimal_polynomial_with(matrix, options)?.to_string(),
        "charpoly" => format!("{:?}", charpoly_with(matrix, options)?.as_flat()),
        "rank" => rank_with(matrix, options)?.to_string(),
        "kernel" => kernel_with(matrix, Side::Right, KernelForm::Echelon, options)?.to_string(),
        _ => {
            (matrices::product(entries, &solve_system_with(matrix, &b, options)?) == b).to_string()
        }
    })
}

fn tasks(precision: usize) -> impl Iterator<Item = &'static str> {
    TASKS.into_iter().filter(move |task| precision == 1 || !["rank", "kernel"].contains(task))
}

fn plain() -> Options {
    Options::default().with_shortcuts(false).with_seed(1)
}

/// Cancels from report number `limit` of the chosen stages on, and counts those reports.
fn impatient_in(limit: usize, counts: fn(&str) -> bool) -> (Monitor, Arc<AtomicUsize>) {
    let reports = Arc::new(AtomicUsize::new(0));
    let count = reports.clone();
    let monitor =
        Monitor::new(move |at| match counts(at.stage) && count.fetch_add(1, Relaxed) >= limit {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        });
    (monitor, reports)
}

fn impatient(limit: usize) -> Monitor {
    impatient_in(limit, |_| true).0
}

fn makes_products(stage: &str) -> bool {
    ["Krylov", "evaluation", "validation", "traces", "Berkowitz"]
        .iter()
        .any(|&word| stage.contains(word))
}

fn in_pool<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

/// Each call may make only part of the products, so the calls end only if they keep their progress.
fn advances_in_instalments<F: Field>(field: F, precision: usize, shape: [usize; 2], task: &str) {
    let (matrix, (monitor, reports)) =
        (random(field, precision, shape), impatient_in(usize::MAX, makes_products));
    let want = in_pool(1, || answer(task, &matrix, &matrix, &plain().with_monitor(monitor)));
    let (folder, share) = (tempfile::tempdir().unwrap(), reports.load(Relaxed) * 6 / 10);
    let checkpoint = Checkpoint::new(folder.path());
    let options = plain().with_checkpoint(checkpoint.clone());
    for call in 0.. {
        let level = [SimdLevel::Avx512, SimdLevel::Portable, SimdLevel::Avx2][call % 3];
        let matrix = random(field.with_simd_level(level), precision, shape);
        let options = options.clone().with_monitor(impatient_in(share, makes_products).0);
        match in_pool(1 + call % 2, || answer(task, &matrix, &matrix, &options)) {
            Err(Error::Cancelled(_)) => assert!(call < 6, "{task} over {field:?} does not advance"),
            found if found == want && checkpoint.resumed_products() > 0 => break,
            found => panic!("{task} over {field:?}: {found:?} in call {call}"),
        }
    }
    // Polynomials take approximant bases after the generator too.
    let is_kept = match task.ends_with("poly") {
        true => makes_products,
        false => {
            |stage: &str| makes_products(stage) || ["approximant basis", "lifting"].contains(&stage)
        }
    };
    assert_eq!(
        answer(task, &matrix, &matrix, &options.with_monitor(impatient_in(0, is_kept).0)),
        want
    );
}

#[test]
fn a_cancelled_call_saves_and_resumes_with_other_threads_and_instructions() {
    for (prime, precision) in [(2, 1), (3, 1), (9001, 1), (9001, 3), (2, 2)] {
        for task in tasks(precision) {
            let size = if (prime, precision) == (2, 1) { 1200 } else { 300 };
            advances_in_instalments(Fp32::new(prime).unwrap(), precision, [size, 1], task);
        }
    }
    for task in TASKS {
        advances_in_instalments(Fp64::new(u64::MAX - 58).unwrap(), 1, [300, 1], task);
    }
    advances_in_instalments(Fp64::new(2).unwrap(), 1, [1200, 1], "kernel");
    // So many invariant factors lead to traces, to Berkowitz's method and to doubled projections.
    advances_in_instalments(Fp32::new(67_108_859).unwrap(), 1, [6, 70], "charpoly");
    advances_in_instalments(Fp32::new(9001).unwrap(), 2, [2, 60], "charpoly");
    advances_in_instalments(Fp32::new(9001).unwrap(), 2, [20, 20], "minpoly");
}

/// A matrix whose products are counted, and spoiled in one coefficient if `is_wrong` picks them.
struct Flaky<'a> {
    matrix: &'a SparseMatrix<Fp32>,
    calls: AtomicUsize,
    is_wrong: &'a (dyn Fn(usize) -> bool + Sync),
    /// Whether the fault is a changed entry, and not a changed result.
    is_linear: bool,
}

impl<'a> Flaky<'a> {
    fn new(matrix: &'a SparseMatrix<Fp32>, is_wrong: &'a (dyn Fn(usize) -> bool + Sync)) -> Self {
        Self { matrix, calls: AtomicUsize::new(0), is_wrong, is_linear: false }
    }
}

impl LinearMap<Fp32> for Flaky<'_> {
    fn ring(&self) -> &TruncRing<Fp32> {
        self.matrix.ring()
    }

    fn rows(&self) -> usize {
        self.matrix.rows()
    }

    fn cols(&self) -> usize {
        self.matrix.cols()
    }

    fn multiply(&self, out: &mut [Elem32], block: &[Elem32], width: usize) {
        self.matrix.multiply(out, block, width);
        let (field, call) = (self.matrix.ring().field(), self.calls.fetch_add(1, Relaxed));
        if (self.is_wrong)(call) && self.is_linear {
            field.add_assign(&mut out[..width], &block[..width]);
        } else if (self.is_wrong)(call) {
            let place = Sampler::new(call as u64).index(out.len());
            out[place] = field.add(out[place], field.one());
        }
    }

    fn multiply_transposed(&self, out: &mut [Elem32], block: &[Elem32], width: usize) {
        self.matrix.multiply_transposed(out, block, width);
    }
}

impl BlackBox<Fp32> for Flaky<'_> {
    fn ring(&self) -> &TruncRing<Fp32> {
        self.matrix.ring()
    }

    fn size(&self) -> usize {
        self.matrix.size()
    }

    fn apply(&self, out: &mut [Elem32], vector: &[Elem32]) {
        self.multiply(out, vector, 1);
    }

    fn apply_block(&self, out: &mut [Elem32], block: &[Elem32], width: usize) {
        self.multiply(out, block, width);
    }
}

/// Runs a task on one thread under a fresh checkpoint: the answer, and the number of warnings.
fn watched(task: &str, matrix: &Flaky<'_>, interval: Duration) -> (Result<String, Error>, usize) {
    let (folder, warnings) = (tempfile::tempdir().unwrap(), Arc::new(AtomicUsize::new(0)));
    let count = warnings.clone();
    let checkpoint = Checkpoint::new(folder.path()).with_interval(interval);
    let options = plain().with_checkpoint(checkpoint.with_listener(move |notice| {
        assert!(notice.is_warning() && notice.to_string().contains("going back"), "{notice}");
        count.fetch_add(1, Relaxed);
    }));
    (in_pool(1, || answer(task, matrix, matrix.matrix, &options)), warnings.load(Relaxed))
}

#[test]
fn a_wrong_product_is_found_and_repeated() {
    for (prime, precision, size, task) in
        [(9001, 1, 150, "det"), (2, 2, 150, "det"), (9001, 2, 100, "solve"), (2, 1, 1500, "kernel")]
    {
        let matrix = random(Fp32::new(prime).unwrap(), precision, [size, 1]);
        let sound = Flaky::new(&matrix, &|_| false);
        let (want, warnings) = watched(task, &sound, Duration::MAX);
        let (calls, mut found) = (sound.calls.into_inner(), 0);
        assert!(want.is_ok() && warnings == 0);
        // The last two products check the answer, and are no part of a loop.
        let picks = (0..calls - 2).step_by(if prime == 2 { 3 } else { 1 });
        for wrong in picks.clone() {
            let is_wrong = move |call| call == wrong;
            let flaky = Flaky::new(&matrix, &is_wrong);
            let (answer, warnings) = watched(task, &flaky, Duration::MAX);
            assert!(answer == want && warnings <= 1, "{task}, product {wrong}: {answer:?}");
            found += warnings;
        }
        assert!(2 * found > picks.count(), "{task}: {found} warnings in {calls} products");
    }
}

#[test]
fn only_the_steps_since_the_last_save_are_repeated() {
    let matrix = random(Fp32::new(9001).unwrap(), 1, [200, 1]);
    let sound = Flaky::new(&matrix, &|_| false);
    let (want, _) = watched("det", &sound, Duration::ZERO);
    let calls = sound.calls.into_inner();
    // A step, its check and a probe take three products. A wrong probe is only repeated.
    let warnings = (calls / 2..calls / 2 + 3).map(|wrong| {
        let is_wrong = move |call| call == wrong;
        let flaky = Flaky::new(&matrix, &is_wrong);
        let (found, warnings) = watched("det", &flaky, Duration::ZERO);
        assert!(found == want && flaky.calls.into_inner() <= calls + 3);
        warnings
    });
    assert_eq!(warnings.sum::<usize>(), 2);
}

#[test]
fn a_lasting_fault_ends_the_call_and_leaves_a_good_checkpoint() {
    let matrix = random(Fp32::new(9001).unwrap(), 1, [200, 1]);
    let want = determinant(&matrix);
    for is_linear in [false, true] {
        let folder = tempfile::tempdir().unwrap();
        let checkpoint = Checkpoint::new(folder.path()).with_interval(Duration::ZERO);
        let options = plain().with_checkpoint(checkpoint.clone());
        let broken = Flaky { is_linear, ..Flaky::new(&matrix, &|call| call >= 60) };
        assert_eq!(determinant_with(&broken, &options), Err(Error::Faulty));
        assert_eq!(determinant_with(&Flaky::new(&matrix, &|_| false), &options), want);
        assert!(checkpoint.resumed_products() > 0);
    }
}

/// A thread that stands in for a process.
#[derive(Debug)]
struct Member(usize, Arc<(Barrier, Mutex<Vec<Vec<u8>>>)>);

impl Team for Member {
    fn rank(&self) -> usize {
        self.0
    }

    fn all_gather(&self, own: &[u8]) -> Vec<Vec<u8>> {
        let (barrier, board) = &*self.1;
        barrier.wait();
        board.lock().unwrap()[self.0] = own.to_vec();
        barrier.wait();
        board.lock().unwrap().clone()
    }
}

/// The results of the members of a team, of which every second has two threads.
fn in_team<T: Send>(size: usize, work: impl Fn(Arc<dyn Team>) -> T + Sync) -> Vec<T> {
    let shared = Arc::new((Barrier::new(size), Mutex::new(vec![Vec::new(); size])));
    let member =
        |rank: usize| in_pool(1 + rank % 2, || work(Arc::new(Member(rank, shared.clone()))));
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..size).map(|rank| scope.spawn(move || member(rank))).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).collect()
    })
}

#[test]
fn all_members_of_a_team_get_the_answer() {
    for (prime, precision, size, members) in
        [(2, 1, 2200, 2), (3, 1, 400, 3), (9001, 1, 900, 3), (9001, 3, 300, 2), (9001, 1, 5, 5)]
    {
        let matrix = random(Fp32::new(prime).unwrap(), precision, [size, 1]);
        for task in tasks(precision) {
            let want = answer(task, &matrix, &matrix, &Options::default());
            let options = Options::default().with_shortcuts(false);
            let work = |team| answer(task, &matrix, &matrix, &options.clone().with_team(team));
            assert!(in_team(members, work).iter().all(|found| *found == want), "{task}, {prime}");
        }
    }
}

#[test]
fn members_share_the_products() {
    let matrix = random(Fp32::new(9001).unwrap(), 1, [600, 1]);
    let calls = |members| {
        in_team(members, |team| {
            let counted = Flaky::new(&matrix, &|_| false);
            determinant_with(&counted, &plain().with_team(team)).unwrap();
            counted.calls.into_inner()
        })
    };
    let (alone, shared) = (calls(1)[0], calls(3));
    assert!(
        [0, 2].iter().all(|&rank| (alone / 4..alone / 2).contains(&shared[rank])),
        "{shared:?}"
    );
}

#[test]
fn a_team_stops_together_and_another_resumes() {
    let (matrix, folder) =
        (random(Fp32::new(9001).unwrap(), 1, [600, 1]), tempfile::tempdir().unwrap());
    let (checkpoint, want) = (Checkpoint::new(folder.path()), determinant(&matrix));
    let options = |team: Arc<dyn Team>, patience: [usize; 3]| {
        let options = plain().with_monitor(impatient(patience[team.rank()]));
        if team.rank() == 0 { options.with_checkpoint(checkpoint.clone()) } else { options }
            .with_team(team)
    };
    let stopped = in_team(2, |team| determinant_with(&matrix, &options(team, [usize::MAX, 20, 0])));
    assert!(stopped.iter().all(|outcome| matches!(outcome, Err(Error::Cancelled(_)))));
    let resumed = in_team(3, |team| determinant_with(&matrix, &options(team, [usize::MAX; 3])));
    assert!(resumed.iter().all(|found| *found == want) && checkpoint.resumed_products() > 0);

    let failed = in_team(2, |team| {
        let monitor = impatient(if team.rank() == 1 { 5 } else { usize::MAX });
        determinant_with(&matrix, &plain().with_monitor(monitor).with_team(team))
    });
    assert!(matches!(failed[..], [Err(Error::Process { rank: 1, .. }), Err(Error::Cancelled(_))]));
}

#[test]
fn finished_primes_are_kept_and_shared() {
    let sampler = &mut Sampler::new(1);
    let entry = |k: usize| (k / 30, k % 30, exact::Polynomial::new([sampler.below(1 << 40)]));
    let matrix = exact::Matrix::new(30, 30, 1, (0..900).map(entry)).unwrap();
    let (want, folder) =
        (exact::determinant(&matrix, &exact::Options::default()), tempfile::tempdir().unwrap());
    let checkpoint = Checkpoint::new(folder.path());
    let options = exact::Options::default().with_checkpoint(checkpoint.clone());
    let stopped = exact::determinant(&matrix, &options.clone().with_monitor(impatient(300)));
    assert!(matches!(stopped, Err(exact::Error::Cancelled(_))));
    let found = in_team(3, |team| exact::determinant(&matrix, &options.clone().with_team(team)));
    assert!(found.iter().all(|found| *found == want) && checkpoint.resumed_parts() > 0);
}
