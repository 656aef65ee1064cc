//! Timing commands side by side.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

pub const ML1: &str = env!("CARGO_BIN_EXE_ml1");
pub const MLI: &str = env!("CARGO_BIN_EXE_mli");

const ROUNDS: usize = 5;

pub fn command(program: impl AsRef<OsStr>, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Command {
    let mut command = Command::new(program);
    command.args(arguments);
    command
}

/// Runs a command with its output in a file, and returns the seconds that it took.
fn time(command: &mut Command, output: &Path) -> f64 {
    command.stdout(File::create(output).expect("the scratch folder takes files"));
    let started = Instant::now();
    let status = command.status().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(status.success(), "{command:?} failed");
    started.elapsed().as_secs_f64()
}

/// The best time of each command. They run by turns, so that they meet the same noise.
pub fn race<const N: usize>(commands: [Command; N], scratch: &Path) -> [f64; N] {
    race_often(ROUNDS, commands, scratch)
}

pub fn race_often<const N: usize>(rounds: usize, mut commands: [Command; N], scratch: &Path) -> [f64; N] {
    let mut best = [f64::INFINITY; N];
    for _ in 0..rounds {
        for (i, command) in commands.iter_mut().enumerate() {
            best[i] = best[i].min(time(command, &scratch.join(format!("output{i}"))));
        }
    }
    best
}

/// As `race`, for commands that must all print the same.
pub fn race_alike<const N: usize>(commands: [Command; N], scratch: &Path) -> [f64; N] {
    let times = race(commands, scratch);
    let output = |i| fs::read(scratch.join(format!("output{i}"))).expect("the output was written");
    let first = output(0);
    assert!(!first.is_empty() && (1..N).all(|i| output(i) == first), "the outputs differ");
    times
}

/// The most memory that a program holds at once when it is run on a file, by GNU time.
pub fn peak_megabytes(program: &str, file: &Path) -> f64 {
    let done = command("time", ["-f", "%M", program]).arg(file).stdout(Stdio::null()).output();
    let report = done.expect("GNU time is installed").stderr;
    String::from_utf8_lossy(&report).trim().parse::<f64>().expect("time gives the kilobytes") / 1024.0
}
