//! A model of the Stanford EMMY.

use crate::Fault;
use crate::machine::{Assembling, Facts, Machine, Made, Run, Stop};

pub struct Emmy;

impl Machine for Emmy {
    fn facts(&self) -> &'static Facts {
        &Facts {
            name: "emmy",
            assembly_extension: "emmy",
            object_extension: None,
            program_extension: "emx",
            options: &["no-pack", "memory"],
            usual_steps: 500_000_000,
        }
    }

    fn assemble(&self, _text: &[u8], _settings: &Assembling) -> Result<Made, Vec<Fault>> {
        Err(vec![Fault::overall("this machine has no assembler yet")])
    }

    fn run(&self, _program: &[u8], _run: Run<'_>) -> Result<u8, Stop> {
        Err(Stop::Load("this machine has no simulator yet".into()))
    }
}
