//! A model of the microprogrammed Eclipse S/130.

use crate::Fault;
use crate::machine::{Assembling, Facts, Machine, Made, Run, Stop};

pub struct S130;

impl Machine for S130 {
    fn facts(&self) -> &'static Facts {
        &Facts {
            name: "s130",
            assembly_extension: "s130",
            object_extension: None,
            program_extension: "wcs",
            options: &["no-pack", "pc", "memory"],
            usual_steps: 200_000_000,
        }
    }

    fn assemble(&self, _text: &[u8], _settings: &Assembling) -> Result<Made, Vec<Fault>> {
        Err(vec![Fault::overall("this machine has no assembler yet")])
    }

    fn run(&self, _program: &[u8], _run: Run<'_>) -> Result<u8, Stop> {
        Err(Stop::Load("this machine has no simulator yet".into()))
    }
}
