//! ML/I in L, built through C, beside m4; and its mapping beside its compilation.

use std::fs;
use std::path::Path;

use crate::race::{command, race, race_alike};
use crate::workloads;

const MLI: &str = env!("CARGO_BIN_EXE_mli");

pub fn measure(scratch: &Path) {
    let in_scratch = |program, words: &str| {
        let mut command = command(program, words.split(' '));
        command.current_dir(scratch);
        command
    };
    fs::write(scratch.join("ml1.l"), joined_source()).expect("the scratch folder takes files");
    assert!(in_scratch(MLI, "build ml1.l -o child --keep kept").status().is_ok_and(|status| status.success()));

    let folder = workloads::folder(scratch);
    println!("{:12}{:>8}{:>9}{:>10}", "workload", "m4 s", "child s", "child/m4");
    for (name, _) in workloads::ALL {
        let file = |extension| [folder.join(name).with_extension(extension)];
        let [m4, child] = race_alike([command("m4", file("m4")), command(scratch.join("child"), file("ml1"))], scratch);
        println!("{name:12}{m4:8.3}{child:9.3}{:10.2}", child / m4);
    }

    let steps = [in_scratch(MLI, "map ml1.l"), in_scratch("cc", "-O2 -o compiled kept/build/program.c")];
    let [mapping, compiling] = race(steps, scratch);
    println!("mapping l-source to C {mapping:.3} s, cc -O2 on the result {compiling:.3} s");
}

fn joined_source() -> Vec<u8> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("l-source")).expect("l-source is a folder");
    let mut parts: Vec<_> = folder.map(|entry| entry.expect("l-source can be listed").path()).collect();
    parts.retain(|part| part.extension().is_some_and(|extension| extension == "l"));
    parts.sort();
    parts.iter().flat_map(|part| fs::read(part).expect("l-source can be read")).collect()
}
