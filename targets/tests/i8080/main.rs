mod assembler;
mod cpm;
mod modules;
mod opcodes;

use mli_targets::i8080::assemble;

/// The .COM file for some statements.
fn com(statements: &str) -> Vec<u8> {
    assemble(format!(" ORG 100H\n{statements}").as_bytes()).unwrap().com().unwrap()
}
