//! Speed beside a peer: `cargo bench`, or `cargo bench -- NAME...` for some parts. docs/speed.md gives the method.

mod bootstrapped;
mod compilers;
mod emmypl;
mod engine;
mod l;
mod ml80;
mod mpl;
mod mpls130;
mod ports;
mod race;
mod report;
mod shapes;
mod workloads;

use std::env;
use std::path::Path;

/// A name, and what prints its figures, given an empty scratch folder.
type Part = (&'static str, fn(&Path));

const PARTS: [Part; 9] = [
    ("engine", engine::measure),
    ("growth", engine::measure_growth),
    ("shapes", shapes::measure),
    ("compilers", compilers::measure),
    ("bootstrapped", bootstrapped::measure),
    ("ports", ports::measure),
    ("32s", mpl::measure),
    ("emmy", emmypl::measure),
    ("s130", mpls130::measure),
];

fn main() {
    let wanted: Vec<String> = env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    for (name, measure) in PARTS {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("\n== {name}");
            measure(tempfile::tempdir().expect("there is a scratch folder").path());
        }
    }
}
