//! ML/I in L, built through C, beside m4; and its mapping beside its compilation.

use std::fs;
use std::path::Path;

use crate::race::{MLI, command, race, race_alike};
use crate::report::{at_most, times};
use crate::workloads;

pub fn measure(scratch: &Path) {
    let in_scratch = |program, words: &str| {
        let mut command = command(program, words.split(' '));
        command.current_dir(scratch).env("MLI_CACHE", "");
        command
    };
    fs::write(scratch.join("ml1.l"), joined_source()).expect("the scratch folder takes files");
    assert!(in_scratch(MLI, "build ml1.l -o child --keep kept").status().is_ok_and(|status| status.success()));

    let folder = workloads::folder(scratch);
    for (name, _) in workloads::ALL {
        let file = |extension| [folder.join(name).with_extension(extension)];
        let [m4, child] = race_alike([command("m4", file("m4")), command(scratch.join("child"), file("ml1"))], scratch);
        at_most(2.0, child / m4, &format!("{name}: bootstrapped ML/I / m4 {}", times(child, m4)));
    }

    let steps = [in_scratch(MLI, "map ml1.l"), in_scratch("cc", "-O2 -o compiled kept/build/program.c")];
    let [mapping, compiling] = race(steps, scratch);
    at_most(1.0, mapping / compiling, &format!("mapping l-source to C / cc -O2 {}", times(mapping, compiling)));
}

fn joined_source() -> Vec<u8> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("l-source")).expect("l-source is a folder");
    let mut parts: Vec<_> = folder.map(|entry| entry.expect("l-source can be listed").path()).collect();
    parts.retain(|part| part.extension().is_some_and(|extension| extension == "l"));
    parts.sort();
    parts.iter().flat_map(|part| fs::read(part).expect("l-source can be read")).collect()
}
