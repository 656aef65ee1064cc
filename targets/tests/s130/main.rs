//! The S/130 model, through the trait that the commands use.

mod assembler;
mod packer;
mod pages;
mod simulator;

use mli_targets::machine::{Assembling, Machine, Made, Run, Stop};
use mli_targets::s130::S130;

const EXIT: &str = "- - - - - - - - - - - EXIT - - -\n";

fn assemble(text: &str, pack: bool) -> Made {
    S130.assemble(text.as_bytes(), &Assembling { no_pack: !pack, ..Assembling::default() })
        .unwrap_or_else(|faults| panic!("{faults:?}\n{text}"))
}

fn refusals(text: &str) -> Vec<String> {
    S130.assemble(text.as_bytes(), &Assembling::default()).unwrap_err().iter().map(ToString::to_string).collect()
}

/// How many words a program fills, page jumps included.
fn words(made: &Made) -> usize {
    String::from_utf8_lossy(&made.listing).lines().count() - 1
}

#[derive(Debug)]
struct Outcome {
    printed: String,
    trace: String,
    cycles: u64,
}

fn run(image: &[u8], memory: &str) -> Result<Outcome, Stop> {
    run_traced(image, memory, false)
}

fn run_traced(image: &[u8], memory: &str, is_traced: bool) -> Result<Outcome, Stop> {
    let (mut input, mut printed, mut trace, mut stats) = (std::io::empty(), Vec::new(), Vec::new(), Vec::new());
    let mut run = Run::new(&mut input, &mut printed);
    if is_traced {
        run.trace = Some(&mut trace);
    }
    run.stats = Some(&mut stats);
    (run.memory, run.step_limit) = (Some(memory.as_bytes()), 5000);
    S130.run(image, run)?;
    let [printed, trace, stats] = [printed, trace, stats].map(|bytes| String::from_utf8(bytes).unwrap());
    let cycles = stats.split([' ', ',']).nth(1).unwrap().parse().unwrap();
    Ok(Outcome { printed, trace, cycles })
}
