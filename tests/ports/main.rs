//! The built-in ports, and the kit for making another.

#![cfg(unix)]

mod breaking;
mod starting;
mod targets;

use std::io::{self, Write};
use std::path::Path;
use std::{env, fs};

use assert_cmd::cargo::cargo_bin_cmd;
use tempfile::TempDir;

/// How a command ended, and both its streams.
struct Outcome {
    status: Option<i32>,
    said: String,
}

impl Outcome {
    #[track_caller]
    fn expect(self, status: i32, text: &str) -> Outcome {
        let Outcome { status: actual, said } = &self;
        assert!(*actual == Some(status) && said.contains(text), "wanted {status} and {text:?}, got {actual:?}\n{said}");
        self
    }
}

fn mli_with(folder: &Path, words: &[&str], variables: &[(&str, &str)]) -> Outcome {
    let done = cargo_bin_cmd!("mli").current_dir(folder).args(words).envs(variables.iter().copied()).output().unwrap();
    Outcome { status: done.status.code(), said: String::from_utf8_lossy(&[done.stdout, done.stderr].concat()).into() }
}

fn mli(folder: &Path, words: &[&str]) -> Outcome {
    mli_with(folder, words, &[])
}

fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Whether this machine has the target's tools. Under CI it must.
fn has_tools(target: &str) -> bool {
    let said = mli(project(), &["run", "tests/lowl/programs/least.lwl", "-t", target]).said;
    if !said.contains("install the package") {
        return true;
    }
    assert!(env::var_os("CI").is_none(), "{said}");
    // Unlike eprintln, this shows when the test passes.
    io::stderr().write_all(format!("skipped the target {target}: {said}").as_bytes()).unwrap();
    false
}

/// A scratch folder with a copy of a built-in target in `mine`.
fn copy_of(target: &str) -> TempDir {
    let desk = TempDir::new().unwrap();
    mli(desk.path(), &["port", "new", "mine", "--from", target]).expect(0, "wrote mine/statements.ml1");
    desk
}

#[track_caller]
fn edit(file: &Path, old: &str, new: &str) {
    let text = fs::read_to_string(file).unwrap();
    assert!(text.contains(old), "{old:?} is not in {}", file.display());
    fs::write(file, text.replacen(old, new, 1)).unwrap();
}
