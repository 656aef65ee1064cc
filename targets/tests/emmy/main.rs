//! The EMMY model, through its assembler and simulator.

mod assembler;
mod encoding;
mod packing;
mod simulator;

use mli_targets::emmy::Emmy;
use mli_targets::machine::{Assembling, Machine, Made};

/// In these tests ` / ` stands for a new line.
fn lines(text: &str) -> Vec<u8> {
    text.replace(" / ", "\n").into_bytes()
}

fn assemble_with(text: &str, settings: &Assembling) -> Made {
    Emmy.assemble(&lines(text), settings).unwrap_or_else(|faults| panic!("{text}: {faults:?}"))
}

fn assemble(text: &str) -> Made {
    assemble_with(text, &Assembling::default())
}

/// Each word of the listing, as `bits`, and `T half | A half`.
fn listed(made: &Made) -> Vec<(u32, String)> {
    let listing = String::from_utf8(made.listing.clone()).unwrap();
    let rows = listing.lines().skip(1).filter(|row| !row.starts_with(' ')).map(|row| format!("{row:61}"));
    rows.map(|row| {
        let halves = [row[15..41].trim(), row[41..61].trim()].join(" | ");
        (u32::from_str_radix(&row[5..13], 16).unwrap(), halves.trim_end_matches(" | ").to_owned())
    })
    .collect()
}
