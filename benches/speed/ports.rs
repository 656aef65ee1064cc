//! ML/I through x86-64 beside ML/I through C.

use std::path::Path;

use crate::race::{command, race_alike};
use crate::workloads;

/// The most that the first may take, for each second of the second.
const TARGET: f64 = 1.5;

pub fn measure(scratch: &Path) {
    if !cfg!(all(target_arch = "x86_64", target_os = "linux")) {
        return println!("skipped: x86-64 programs do not run natively here");
    }
    let programs = ["x86-64", "c"].map(|target| {
        let program = scratch.join(format!("ml1-{target}"));
        let done = command(env!("CARGO_BIN_EXE_mli"), ["bootstrap", "-t", target, "-o"]).arg(&program).output();
        let done = done.expect("mli runs");
        assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
        program
    });
    let folder = workloads::folder(scratch);
    println!("{:12}{:>10}{:>8}{:>10}", "workload", "x86-64 s", "C s", "x86-64/C");
    for (name, _) in workloads::ALL {
        let run = |program| command(program, [folder.join(name).with_extension("ml1")]);
        let [assembled, compiled] = race_alike(programs.each_ref().map(run), scratch);
        let ratio = assembled / compiled;
        let verdict = if ratio > TARGET { format!("  over {TARGET}") } else { String::new() };
        println!("{name:12}{assembled:10.3}{compiled:8.3}{ratio:10.2}{verdict}");
    }
}
