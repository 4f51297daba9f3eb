//! `--checkpoint`: runs that are killed, and saves that are spoiled.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::time::Instant;

use recur::Sampler;

use crate::common::{Outcome, run, scratch, shell};
use crate::long::{
    COMMANDS, SLOW, await_progress, program, resumed_products, send, start, workshop,
};

const LATEST: &str = "recur.checkpoint";
const PREVIOUS: &str = "recur.checkpoint.previous";

fn recur(folder: &Path, args: &str) -> Outcome {
    run(&mut program(folder, args), "")
}

/// The names and the bytes of the files in a directory.
fn contents(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let files = fs::read_dir(folder).unwrap().map(|file| file.unwrap());
    files.map(|f| (f.file_name().into_string().unwrap(), fs::read(f.path()).unwrap())).collect()
}

fn restore(folder: &Path, files: &BTreeMap<String, Vec<u8>>) {
    let _ = fs::remove_dir_all(folder);
    fs::create_dir(folder).unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(folder.join(name), bytes).unwrap());
}

#[test]
fn runs_that_are_killed_at_random_moments_give_the_uninterrupted_answer() {
    let (folder, sampler) = (workshop("killed"), &mut Sampler::new(1));
    let (mut kills, mut resumptions) = (0, 0);
    for (index, command) in COMMANDS.into_iter().enumerate() {
        let (plain, began) = (format!("{command} --seed {index} --threads 2"), Instant::now());
        let (want, mut span) = (recur(&folder, &plain).text(), began.elapsed());
        let saving = "--checkpoint saves --stats";
        let saving = format!("{saving} --checkpoint-every {}", (span / 12).as_secs_f64());
        while kills < (50 * (index + 1)).div_ceil(COMMANDS.len()) {
            let _ = fs::remove_dir_all(folder.join("saves"));
            let mut child =
                start(&mut program(&folder, &format!("{plain} {saving} --output lost")));
            std::thread::sleep(span * sampler.below(1200) as u32 / 1000);
            child.kill().unwrap();
            if child.wait().unwrap().success() {
                span = span * 3 / 4;
                continue;
            }
            let args = format!("{command} --seed {index} --threads {} {saving}", 1 + kills % 3);
            let level = ["avx512", "avx2", "portable", "avx512"][kills % 4];
            let resumed = run(program(&folder, &args).env("RECUR_SIMD", level), "");
            assert!(!resumed.stderr.contains("warning"), "{args}: {}", resumed.stderr);
            if resumed_products(&resumed) > 0 {
                assert!(resumed.stderr.contains("resuming from the checkpoint in saves"));
                resumptions += 1;
            }
            assert_eq!(resumed.text(), want, "{args}");
            kills += 1;
        }
    }
    assert!(kills == 50 && resumptions > 0, "{resumptions} of {kills} runs resumed");
}

#[test]
fn a_finished_run_is_not_repeated_and_keeps_its_seed_and_method() {
    let folder = workshop("finished");
    for (index, command) in COMMANDS.into_iter().enumerate() {
        let saving = format!("--checkpoint saves/{index} --stats");
        let first = recur(&folder, &format!("{command} {saving} --threads 1"));
        assert!(resumed_products(&first) == 0 && !first.stderr.contains("resuming"));
        let other = command.replace("--no-shortcuts", "");
        let again = recur(&folder, &format!("{other} {saving} --threads 1 --seed 5"));
        let key = if command.contains("--prime") { "resumed_products" } else { "resumed_primes" };
        assert!(again.stats()[key].as_u64() > Some(0), "{command}: {}", again.stderr);
        assert_eq!(again.stats()["saves"], 0, "{command} has done new work");
        assert_eq!(again.text(), first.text(), "{command}");
    }
}

#[test]
fn a_signal_saves_and_a_live_run_holds_its_directory() {
    let folder = workshop("signals");
    let want = recur(&folder, SLOW).text();
    for (name, number) in [("TERM", 15), ("INT", 2)] {
        let args = format!("{SLOW} --checkpoint {name} --stats");
        let child = start(&mut program(&folder, &format!("{args} --checkpoint-every 0")));
        await_progress(&folder.join(name));
        send("STOP", child.id());
        let rival = recur(&folder, &args);
        [name, "CONT"].into_iter().for_each(|signal| send(signal, child.id()));
        let stopped = child.wait_with_output().unwrap();
        rival.assert_fails(2, "in use by another run");
        assert_eq!((stopped.status.signal(), stopped.stdout.len()), (Some(number), 0));
        assert!(String::from_utf8_lossy(&stopped.stderr).contains("the same command resumes"));
        let resumed = recur(&folder, &args);
        assert!(resumed_products(&resumed) > 0);
        assert_eq!(resumed.text(), want);
    }
}

#[test]
fn a_damaged_save_gives_way_to_the_previous_one() {
    let folder = workshop("damaged");
    let (saves, args) = (folder.join("saves"), "det small.sms --prime 9001 --no-shortcuts --stats");
    let saving = format!("{args} --checkpoint saves");
    let want = recur(&folder, &format!("{saving} --checkpoint-every 0")).text();
    let whole = contents(&saves);
    let (bytes, sampler) = (&whole[LATEST], &mut Sampler::new(2));
    let mut spoiled: Vec<_> =
        [0, 7, 12, 30, bytes.len() / 2, bytes.len() - 1].map(|len| bytes[..len].to_vec()).into();
    // The magic, the serial number, the task, the prime, the checksum, and anything after the version.
    let places = [0, 12, 28, 31, bytes.len() - 1].into_iter();
    for place in places.chain([(); 10].map(|()| 12 + sampler.index(bytes.len() - 12))) {
        spoiled.push(bytes.clone());
        spoiled.last_mut().unwrap()[place] ^= 1 << (place % 8);
    }
    spoiled.push([bytes, &b"\n"[..]].concat());
    for bytes in &spoiled {
        restore(&saves, &whole);
        fs::write(saves.join(LATEST), bytes).unwrap();
        let resumed = recur(&folder, &saving);
        assert!(resumed.stderr.contains("falling back to the previous save"), "{resumed:?}");
        assert!(resumed_products(&resumed) > 0);
        assert_eq!(resumed.text(), want);
        // The damaged save has not pushed the good one out.
        assert_eq!(contents(&saves)[PREVIOUS], whole[PREVIOUS]);
    }

    [LATEST, PREVIOUS]
        .into_iter()
        .for_each(|name| fs::write(saves.join(name), &spoiled[4]).unwrap());
    let anew = recur(&folder, &saving);
    assert!(anew.stderr.contains("starting from the beginning") && resumed_products(&anew) == 0);
    assert_eq!(anew.text(), want);

    // The newer save is known by its number, whatever its name.
    fs::write(saves.join(LATEST), &whole[PREVIOUS]).unwrap();
    fs::write(saves.join(PREVIOUS), &whole[LATEST]).unwrap();
    let swapped = recur(&folder, &saving);
    assert!(swapped.stats()["saves"] == 0 && !swapped.stderr.contains("warning"));
    assert_eq!(swapped.text(), want);
}

#[test]
fn foreign_saves_are_refused_and_left_alone() {
    let folder = workshop("foreign");
    let saves = folder.join("saves");
    let saving = |args: &str| recur(&folder, &format!("{args} --checkpoint saves"));
    let refused = |args: &str, message: &str| {
        let before = contents(&saves);
        saving(args).assert_fails(2, message);
        assert_eq!(contents(&saves), before, "{args}");
    };
    fs::write(folder.join("other.txt"), "7\n".repeat(400)).unwrap();
    for (first, second, message) in [
        ("det small.sms --prime 9001", "rank small.sms --prime 9001", "the task \"det\""),
        ("det small.sms --prime 9001", "det small.sms --prime 42013", "the prime 9001"),
        ("det small.sms --prime 9001", "det small.sms --prime 9001 --precision 2", "precision 1"),
        ("det small.sms --prime 9001", "det slope.sms --prime 9001", "another matrix"),
        ("det tiny.sms --prime 9001", "det tiny.sms", "another problem"),
        ("rank tiny.sms", "rank flat.sms", "another matrix"),
        ("kernel flat.sms --prime 3", "kernel flat.sms --prime 3 --left", "another problem"),
        (
            "solve small.sms --right short.txt --prime 9001",
            "solve small.sms --right other.txt --prime 9001",
            "right-hand side",
        ),
    ] {
        restore(&saves, &BTreeMap::new());
        saving(first).text();
        refused(second, message);
    }

    let (foreign, args) = (contents(&saves)[LATEST].clone(), "det small.sms --prime 9001");
    restore(&saves, &BTreeMap::new());
    saving(args).text();
    let own = contents(&saves);
    let mut later = own[LATEST].clone();
    later[8] = 2;
    for name in [LATEST, PREVIOUS] {
        for (bytes, message) in [(&foreign, "another problem"), (&later, "version 2")] {
            restore(&saves, &own);
            fs::write(saves.join(name), bytes).unwrap();
            refused(args, message);
        }
    }
}

#[test]
fn a_disk_that_takes_no_more_gives_a_warning_and_spoils_nothing() {
    let folder = workshop("full");
    let (saves, args) = (folder.join("saves"), "det square.sms --prime 9001 --no-shortcuts");
    let want = recur(&folder, args).text();
    let limited = |blocks: usize| {
        let script = format!("trap '' XFSZ; ulimit -f {blocks}; recur {args} --checkpoint saves");
        run(&mut shell(&folder, &(script + " --checkpoint-every 0 --stats")), "")
    };
    // The saves grow with the terms, until they no longer fit.
    let first = limited(60);
    assert!(first.stderr.contains("warning: cannot save a checkpoint in saves"), "{first:?}");
    assert_eq!(first.text(), want);
    let before = contents(&saves);
    assert!(before.keys().eq([LATEST, PREVIOUS, "recur.lock"]));
    let second = limited(1);
    assert!(resumed_products(&second) > 0 && second.stats()["saves"] == 0);
    assert_eq!((second.text(), contents(&saves)), (want.clone(), before));

    if cfg!(target_os = "linux") {
        std::os::unix::fs::symlink("/dev/full", saves.join("recur.checkpoint.draft")).unwrap();
        let third = limited(1 << 20);
        assert!(third.stderr.contains("No space left") && third.stats()["saves"] != 0, "{third:?}");
        assert_eq!(third.text(), want);
    }
}

/// These files were written in version 1 of the format, and are never to be made anew.
#[test]
fn checkpoints_of_version_1_still_resume() {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/checkpoints");
    for line in fs::read_to_string(fixtures.join("commands.txt")).unwrap().lines() {
        let [name, products, args] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!() };
        let saves = scratch(name);
        fs::copy(fixtures.join(name), saves.join(LATEST)).unwrap();
        let mut command = program(&fixtures, &format!("{args} --threads 1 --stats --checkpoint"));
        let resumed = run(command.arg(&saves), "");
        assert_eq!(resumed_products(&resumed).to_string(), products, "{name}");
        assert_eq!(resumed.text(), recur(&fixtures, args).text(), "{name}");
    }
}

#[test]
fn bad_flags_are_refused() {
    let folder = workshop("flags");
    let refused = |flags: &str, message| {
        recur(&folder, &format!("det tiny.sms --prime 3 {flags}")).assert_fails(2, message);
    };
    refused("--checkpoint-every 5", "--checkpoint <DIR>");
    for seconds in ["-1", "NaN", "inf", "1e30", "10m"] {
        refused(&format!("--checkpoint saves --checkpoint-every {seconds}"), "a number of seconds");
    }
    refused("--checkpoint tiny.sms", "creating the directory failed");
    if !cfg!(feature = "mpi") {
        refused("--mpi", "--features mpi");
    }
}
