//! ML/I through x86-64 beside ML/I through C.

use std::path::Path;

use crate::race::{MLI, command, race_alike};
use crate::report::{at_most, times};
use crate::workloads;

pub fn measure(scratch: &Path) {
    if !cfg!(all(target_arch = "x86_64", target_os = "linux")) {
        return println!("skipped: x86-64 programs do not run natively here");
    }
    let programs = ["x86-64", "c"].map(|target| {
        let program = scratch.join(format!("ml1-{target}"));
        let done = command(MLI, ["bootstrap", "-t", target, "-o"]).arg(&program).output();
        let done = done.expect("mli runs");
        assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
        program
    });
    let folder = workloads::folder(scratch);
    for (name, _) in workloads::ALL {
        let run = |program| command(program, [folder.join(name).with_extension("ml1")]);
        let [assembled, compiled] = race_alike(programs.each_ref().map(run), scratch);
        at_most(1.5, assembled / compiled, &format!("{name}: ML/I through x86-64 / C {}", times(assembled, compiled)));
    }
}
