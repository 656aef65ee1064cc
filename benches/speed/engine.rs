//! The engine beside GNU m4, and how its time and memory grow.

use std::fs;
use std::path::Path;

use crate::race::{ML1, command, peak_megabytes, race, race_alike, race_often};
use crate::report::{at_least, at_most, noted, times};
use crate::workloads;

pub fn measure(scratch: &Path) {
    let folder = workloads::folder(scratch);
    for (name, _) in workloads::ALL {
        let file = |extension| [folder.join(name).with_extension(extension)];
        let [m4, ml1] = race_alike([command("m4", file("m4")), command(ML1, file("ml1"))], scratch);
        at_least(if name == "prose" { 10.0 } else { 5.0 }, m4 / ml1, &format!("{name}: m4 / ml1 {}", times(m4, ml1)));
        if name == "prose" {
            let [ml1, cat] = race([command(ML1, file("ml1")), command("cat", file("ml1"))], scratch);
            noted(ml1 / cat, &format!("prose: ml1 / cat {}", times(ml1, cat)));
        }
    }
    let empty = [scratch.join("empty")];
    fs::write(&empty[0], "").expect("the scratch folder takes files");
    let [ml1, m4] = race_often(300, [command(ML1, &empty), command("m4", &empty)], scratch);
    at_most(1.0, ml1 / m4, &format!("an empty file: ml1 / m4 {}", times(ml1, m4)));
}

pub fn measure_growth(scratch: &Path) {
    for (name, make) in workloads::ALL {
        let [usual, large] =
            [1, 10].map(|scale| workloads::write(make, scale, &scratch.join(format!("{name}{scale}"))));
        let [wanted, got] = [("m4", "m4"), (ML1, "ml1")].map(|(program, extension)| {
            command(program, [large.with_extension(extension)]).output().expect("the program runs").stdout
        });
        assert!(wanted == got, "the outputs differ");
        let [large_time, usual_time] = race([&large, &usual].map(|file| command(ML1, [file])), scratch);
        let what = format!("{name} at ten times the size: times as long {}", times(large_time, usual_time));
        at_most(if name == "symbols" { 40.0 } else { 13.0 }, large_time / usual_time, &what);
        if matches!(name, "prose" | "statements") {
            at_most(32.0, peak_megabytes(ML1, &large), &format!("{name} at ten times the size: MB resident"));
        }
        for extension in ["ml1", "m4"] {
            fs::remove_file(large.with_extension(extension)).expect("the workload was written");
        }
    }
}
