//! The engine beside GNU m4.

use std::path::Path;

use crate::race::{command, race_alike};
use crate::workloads;

pub fn measure(scratch: &Path) {
    let folder = workloads::folder(scratch);
    println!("{:12}{:>8}{:>8}{:>8}", "workload", "m4 s", "ml1 s", "m4/ml1");
    for (name, _) in workloads::ALL {
        let file = |extension| [folder.join(name).with_extension(extension)];
        let [m4, ml1] =
            race_alike([command("m4", file("m4")), command(env!("CARGO_BIN_EXE_ml1"), file("ml1"))], scratch);
        println!("{name:12}{m4:8.3}{ml1:8.3}{:8.1}", m4 / ml1);
    }
}
