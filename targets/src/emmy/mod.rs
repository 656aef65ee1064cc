//! A model of the Stanford EMMY. The encoding is this project's own; docs/emmy.md describes it.
//!
//! ```
//! use mli_targets::emmy::Emmy;
//! use mli_targets::machine::{Assembling, Machine, Run};
//!
//! let text = "MOVE R7, #FE0001 \n MOVE R1, 40 \n ADD R1, 2 \n MOVE X(R7), R1 \n HALT";
//! let program = Emmy.assemble(text.as_bytes(), &Assembling::default()).unwrap().bytes;
//! let mut lights = Vec::new();
//! Emmy.run(&program, Run::new(&mut std::io::empty(), &mut lights)).unwrap();
//! assert_eq!(lights, b"0000002A\n");
//! ```

mod asm;
mod encoding;
mod image;
mod instructions;
mod notation;
mod sim;

use crate::Fault;
use crate::machine::{Assembling, Facts, Machine, Made, Run, Stop};

/// Words of micromemory.
const MICROMEMORY: usize = 4096;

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

    fn assemble(&self, text: &[u8], settings: &Assembling) -> Result<Made, Vec<Fault>> {
        asm::assemble(text, settings)
    }

    fn run(&self, program: &[u8], run: Run<'_>) -> Result<u8, Stop> {
        sim::run(&image::Image::read(program).map_err(Stop::Load)?, run).map(|()| 0)
    }
}
