//! `cargo run --example package [-- PROFILE]`: builds both commands, and packs them with their manuals into an archive.
//!
//! It is an example so that `cargo install` finds only `ml1` and `mli`.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::Command;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

fn main() -> Result {
    let profile = std::env::args().nth(1).unwrap_or_else(|| "release".into());
    let own_path = std::env::current_exe()?;
    let target = own_path.ancestors().nth(3).ok_or("this program is not in cargo's target folder")?;
    let built = target.join(if profile == "dev" { "debug" } else { &profile });
    run(Command::new(env!("CARGO")).current_dir(PROJECT).args(["build", "--locked", "--bins", "--profile", &profile]))?;

    let name = format!("mli-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let scratch = tempfile::tempdir()?;
    let prefix = scratch.path().join(&name);
    for command in ["ml1", "mli"].map(|command| format!("{command}{EXE_SUFFIX}")) {
        copy(&built.join(&command), &prefix.join("bin").join(&command))?;
    }
    for document in ["README.md", "LICENSE", "docs", "examples"] {
        copy(&Path::new(PROJECT).join(document), &prefix.join("share/doc/mli").join(document))?;
    }
    run(Command::new(prefix.join("bin/mli")).arg("manuals").arg(prefix.join("share")))?;

    let archive = target.join(format!("{name}.tar.gz"));
    run(Command::new("tar").arg("-czf").arg(&archive).arg("-C").arg(scratch.path()).arg(&name))?;
    println!("{}", archive.display());
    Ok(())
}

fn run(command: &mut Command) -> Result {
    let name = command.get_program().display().to_string();
    match command.status().map_err(|error| format!("cannot run {name}: {error}"))? {
        status if status.success() => Ok(()),
        status => Err(format!("{name} failed ({status})").into()),
    }
}

/// A file, or a folder with all that it holds.
fn copy(from: &Path, to: &Path) -> Result {
    if from.is_dir() {
        return fs::read_dir(from)?.try_for_each(|entry| {
            let name = entry?.file_name();
            copy(&from.join(&name), &to.join(&name))
        });
    }
    to.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::copy(from, to).map_err(|error| format!("cannot copy {}: {error}", from.display()))?;
    Ok(())
}
