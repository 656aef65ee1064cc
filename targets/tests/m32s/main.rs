//! The 32/S model, through the `Machine` trait. `tests/mpl` exercises it further with compiled programs.

mod assembler;
mod linker;
mod simulator;

use mli_targets::Fault;
use mli_targets::m32s::M32s;
use mli_targets::machine::{Assembling, Machine, Made, Run, Stop};

/// Statements, parted by `|`, as the body of a main procedure with 20 bytes of variables.
fn main_with(body: &str) -> String {
    format!(".procedure M, \"M\", 1, 20, \"\"\n.main\n{}\nRET 0\n.end\n", body.replace('|', "\n"))
}

fn assemble(text: &str) -> Result<Made, Vec<Fault>> {
    M32s.assemble(text.as_bytes(), &Assembling { source_name: Some("a.mpl"), ..Assembling::default() })
}

fn run(program: &[u8], mut input: &[u8]) -> Result<Vec<u8>, Stop> {
    let mut output = Vec::new();
    M32s.run(program, Run { step_limit: 1_000_000, ..Run::new(&mut input, &mut output) })?;
    Ok(output)
}

/// Statements that pop a word, and print its two bytes.
const PRINT: &str = "STW 1:0|LIT 61440|LIT 2|LDB 1:0|BPUT 16|LIT 61440|LIT 2|LDB 1:1|BPUT 16";

fn messages(faults: Vec<Fault>) -> Vec<String> {
    let show = |fault: Fault| format!("{}{fault}", fault.source.as_ref().map_or(String::new(), |it| format!("{it} ")));
    faults.into_iter().map(show).collect()
}
