//! Speed beside a peer: `cargo bench`. docs/speed.md gives the method.

mod race;
mod workloads;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use race::race_alike;

fn command(program: impl AsRef<OsStr>, file: PathBuf) -> Command {
    let mut command = Command::new(program);
    command.arg(file);
    command
}

/// The folder with NAME.ml1 and NAME.m4 for each workload: the one in `WORKLOADS`, or else `scratch`, filled now.
fn workload_folder(scratch: &Path) -> PathBuf {
    if let Some(folder) = env::var_os("WORKLOADS") {
        return folder.into();
    }
    for (name, make) in workloads::ALL {
        let workload = make(&mut fastrand::Rng::with_seed(1));
        for (extension, text) in [("ml1", workload.ml1), ("m4", workload.m4)] {
            fs::write(scratch.join(name).with_extension(extension), text).expect("the scratch folder takes files");
        }
    }
    scratch.into()
}

fn main() {
    let scratch = tempfile::tempdir().expect("there is a scratch folder");
    let folder = workload_folder(scratch.path());
    println!("{:12}{:>8}{:>8}{:>8}", "workload", "m4 s", "ml1 s", "m4/ml1");
    for (name, _) in workloads::ALL {
        let file = |extension| folder.join(name).with_extension(extension);
        let [m4, ml1] =
            race_alike([command("m4", file("m4")), command(env!("CARGO_BIN_EXE_ml1"), file("ml1"))], scratch.path());
        println!("{name:12}{m4:8.3}{ml1:8.3}{:8.1}", m4 / ml1);
    }
}
