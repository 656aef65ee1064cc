//! Speed beside a peer: `cargo bench`, or `cargo bench -- NAME...` for some parts. docs/speed.md gives the method.

mod bootstrapped;
mod emmypl;
mod engine;
mod ml80;
mod mpl;
mod mpls130;
mod ports;
mod race;
mod workloads;

use std::env;
use std::path::Path;

/// A name, and what prints its figures, given an empty scratch folder.
type Part = (&'static str, fn(&Path));

const PARTS: [Part; 7] = [
    ("engine", engine::measure),
    ("bootstrapped", bootstrapped::measure),
    ("ports", ports::measure),
    ("ml80", ml80::measure),
    ("mpl", mpl::measure),
    ("mpls130", mpls130::measure),
    ("emmypl", emmypl::measure),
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
