//! A model of a stack machine in the style of the Microdata 32/S.

use crate::Fault;
use crate::machine::{Assembling, Facts, Machine, Made, Run, Stop};

pub struct M32s;

impl Machine for M32s {
    fn facts(&self) -> &'static Facts {
        &Facts {
            name: "32s",
            assembly_extension: "s32",
            object_extension: Some("o32"),
            program_extension: "x32",
            options: &["switches"],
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
