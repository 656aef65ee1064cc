//! Random MPLS130 programs and expressions leave the memory that the test works out, packed and unpacked.
//! The seeds are fixed; `MPLS130_SEEDS=1000` tries more of them.

mod generate;
mod meaning;
mod program;

use assert_cmd::cargo::cargo_bin_cmd;
use mli_targets::machine::{Assembling, Machine, Run};
use mli_targets::s130::S130;

use generate::Generator;
use program::Program;

fn compile(source: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("random.mpls");
    std::fs::write(&file, source).unwrap();
    let mut mli = cargo_bin_cmd!("mli");
    let done = mli.args(["--kit", env!("CARGO_MANIFEST_DIR"), "map"]).arg(file).output().unwrap();
    assert!(done.status.success(), "{}\n{source}", String::from_utf8_lossy(&done.stderr));
    done.stdout
}

fn check(make: fn(Generator) -> Program) {
    let seeds = std::env::var("MPLS130_SEEDS").map_or(16, |seeds| seeds.parse().unwrap());
    let mut too_large = 0;
    for seed in 0..seeds {
        let program = make(Generator::new(seed));
        let (source, expected) = (program.to_string(), meaning::printed(&program));
        let templates = compile(&source);
        for no_pack in [true, false] {
            let made = match S130.assemble(&templates, &Assembling { no_pack, ..Assembling::default() }) {
                Err(faults) if faults[0].number == Some(135) => {
                    too_large += 1;
                    continue;
                }
                made => made.unwrap(),
            };
            let (mut input, mut output) = (std::io::empty(), Vec::new());
            let mut run = Run::new(&mut input, &mut output);
            run.step_limit = 10_000_000;
            S130.run(&made.bytes, run).unwrap_or_else(|stop| panic!("seed {seed}: {stop:?}\n{source}"));
            assert_eq!(String::from_utf8(output).unwrap(), expected, "seed {seed}, no_pack {no_pack}:\n{source}");
        }
    }
    assert!(too_large <= seeds / 4, "{too_large} builds filled the control store");
}

#[test]
fn expressions_have_their_values() {
    check(Generator::expressions);
}

#[test]
fn programs_have_their_effects() {
    check(Generator::program);
}
