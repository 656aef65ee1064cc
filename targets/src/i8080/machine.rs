//! The 8080 as a row of the table of machines.

use crate::Fault;
use crate::machine::{Assembling, Facts, Machine, Made, Run, Stop};

pub struct I8080;

impl Machine for I8080 {
    fn facts(&self) -> &'static Facts {
        &Facts {
            name: "i8080",
            assembly_extension: "asm",
            object_extension: Some("rel"),
            program_extension: "com",
            options: &[],
            usual_steps: 2_000_000_000,
        }
    }

    fn assemble(&self, _text: &[u8], _settings: &Assembling) -> Result<Made, Vec<Fault>> {
        Err(vec![Fault::overall("this machine has no assembler yet")])
    }

    fn run(&self, _program: &[u8], _run: Run<'_>) -> Result<u8, Stop> {
        Err(Stop::Load("this machine has no simulator yet".into()))
    }
}
