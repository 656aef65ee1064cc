//! A seeded mutation fuzzer. The project's own cases and examples are damaged and fed to whatever reads them, which must
//! accept or refuse each in good order: no panic, no hang, and no word from ML/I or about generated text.
//!
//! `FUZZ_SEED=7 FUZZ_ROUNDS=50 cargo test --test fuzz` is a longer run, and `FUZZ_ONLY=mpl,ml80` chooses languages.
//! It leaves each bad input in `target/tmp/fuzz/`.

mod compilers;
mod damage;
mod machines;
mod recipes;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Output;
use std::time::Duration;

use assert_cmd::cargo::cargo_bin_cmd;
use fastrand::Rng;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
/// Far longer than any of these runs should take, even on a crowded machine.
const HANG: Duration = Duration::from_secs(120);
const LARGEST_SAMPLE: u64 = 4000;

fn setting(name: &str) -> u64 {
    std::env::var(name).map_or(1, |value| value.parse().expect("a number"))
}

fn is_chosen(extension: &str) -> bool {
    std::env::var("FUZZ_ONLY").ok().is_none_or(|only| only.split(',').any(|chosen| chosen == extension))
}

/// One stream of trials, and the faults that it has found.
struct Campaign {
    random: Rng,
    findings: Vec<String>,
}

impl Campaign {
    fn new() -> Campaign {
        Campaign { random: Rng::with_seed(setting("FUZZ_SEED")), findings: Vec::new() }
    }

    fn trials(&self, in_one_round: u64) -> std::ops::Range<u64> {
        0..in_one_round * setting("FUZZ_ROUNDS")
    }

    fn damaged(&mut self, samples: &[Vec<u8>]) -> Vec<u8> {
        let [sample, donor] = [(); 2].map(|()| &samples[self.random.usize(..samples.len())]);
        damage::damaged(sample, donor, &mut self.random)
    }

    fn found(&mut self, extension: &str, input: &[u8], fault: &str) {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("fuzz");
        let file = folder.join(format!("{}-{}.{extension}", setting("FUZZ_SEED"), self.findings.len()));
        fs::create_dir_all(folder).and_then(|()| fs::write(&file, input)).unwrap();
        self.findings.push(format!("{}: {}", file.display(), fault.chars().take(600).collect::<String>()));
    }

    fn end(self) {
        assert!(self.findings.is_empty(), "\n{}", self.findings.join("\n\n"));
    }
}

/// With `--kit` nothing that ML/I says is held back.
fn mli(folder: &Path, words: &[&str]) -> Output {
    cargo_bin_cmd!("mli").current_dir(folder).args(["--kit", PROJECT]).args(words).timeout(HANG).output().unwrap()
}

/// The files in and below a folder of the project, in name order.
fn files_in(folder: &str) -> Vec<PathBuf> {
    let (mut files, mut folders) = (Vec::new(), vec![Path::new(PROJECT).join(folder)]);
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path()) {
            if path.is_dir() { folders.push(path) } else { files.push(path) }
        }
    }
    files.sort();
    files
}

/// The small cases and examples with an extension, but for those that are there to be refused.
fn samples(extension: &str) -> Vec<PathBuf> {
    let mut files = [files_in("tests"), files_in("examples")].concat();
    files.retain(|file| {
        file.extension().is_some_and(|own| own == extension)
            && file.metadata().unwrap().len() <= LARGEST_SAMPLE
            && !file.parent().unwrap().ends_with("errors")
    });
    assert!(!files.is_empty(), "there is no .{extension} file to start from");
    files
}

fn contents(files: &[PathBuf]) -> Vec<Vec<u8>> {
    files.iter().map(|file| fs::read(file).unwrap()).collect()
}
