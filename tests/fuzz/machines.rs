//! Each machine's assembler, and its readers of object files and programs.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use mli_targets::machine::{Assembling, MACHINES, Machine, Run};

use super::*;

/// The language whose compiler writes each machine's samples.
const SOURCES: [(&str, &str); 4] = [("i8080", "ml80"), ("32s", "mpl"), ("s130", "mpls"), ("emmy", "empl")];
const TEXTS_IN_A_ROUND: u64 = 3;

fn assemble(machine: &dyn Machine, text: &[u8], object: bool) -> Option<Vec<u8>> {
    let settings = Assembling { object, source_name: Some("source"), ..Assembling::default() };
    machine.assemble(text, &settings).ok().map(|made| made.bytes)
}

fn link(machine: &dyn Machine, object: &[u8]) -> Option<Vec<u8>> {
    machine.modules_named(object);
    machine.link(&[("object", object)]).ok().map(|made| made.bytes)
}

fn run(machine: &dyn Machine, program: &[u8]) {
    let (mut input, mut output, mut trace) = (&b"12 ab\n"[..], io::sink(), io::sink());
    _ = machine.run(program, Run { step_limit: 500, trace: Some(&mut trace), ..Run::new(&mut input, &mut output) });
}

impl Campaign {
    fn feed(&mut self, extension: &str, samples: &[Vec<u8>], reader: impl Fn(&[u8])) {
        assert!(!samples.is_empty(), "there is no .{extension} file to start from");
        for _ in self.trials(100) {
            let input = self.damaged(samples);
            if catch_unwind(AssertUnwindSafe(|| reader(&input))).is_err() {
                self.found(extension, &input, "a panic");
            }
        }
    }

    fn compiled_texts(&mut self, extension: &str) -> Vec<Vec<u8>> {
        let mut sources = samples(extension);
        self.random.shuffle(&mut sources);
        let mapped = sources.iter().map(|source| mli(Path::new(PROJECT), &["map", source.to_str().unwrap()]));
        mapped
            .filter(|done| done.status.success())
            .map(|done| done.stdout)
            .take(self.trials(TEXTS_IN_A_ROUND).count())
            .collect()
    }
}

#[test]
fn damaged_texts_objects_and_programs_cause_no_panic() {
    // A damaged CP/M program may write to its disk, which is the current folder.
    let disk = tempfile::tempdir().unwrap();
    std::env::set_current_dir(disk.path()).unwrap();
    let mut campaign = Campaign::new();
    for &machine in MACHINES {
        let facts = machine.facts();
        let (_, language) = SOURCES.iter().find(|row| row.0 == facts.name).expect("each machine has a language");
        if !is_chosen(language) {
            continue;
        }
        let texts = campaign.compiled_texts(language);
        let all_the_way = |text: &[u8]| assemble(machine, text, false).iter().for_each(|program| run(machine, program));
        campaign.feed(facts.assembly_extension, &texts, all_the_way);
        if let Some(extension) = facts.object_extension {
            let objects: Vec<_> = texts.iter().filter_map(|text| assemble(machine, text, true)).collect();
            campaign
                .feed(extension, &objects, |object| link(machine, object).iter().for_each(|made| run(machine, made)));
        }
        let programs: Vec<_> = texts.iter().filter_map(|text| assemble(machine, text, false)).collect();
        campaign.feed(facts.program_extension, &programs, |program| run(machine, program));
    }
    std::env::set_current_dir(PROJECT).unwrap();
    campaign.end();
}
