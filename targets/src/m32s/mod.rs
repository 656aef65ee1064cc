//! A model of a stack machine in the style of the Microdata 32/S. `docs/32s.md` is its manual.

mod asm;
mod instructions;
mod link;
mod memory_map;
mod module;
mod sim;
mod syntax;

use crate::Fault;
use crate::machine::{Assembling, Facts, Machine, Made, Run, Stop};
use module::{Kind, Module};

pub struct M32s;

impl Machine for M32s {
    fn facts(&self) -> &'static Facts {
        &Facts {
            name: "32s",
            assembly_extension: "s32",
            object_extension: Some("o32"),
            program_extension: "x32",
            options: &["switches", "polling"],
            usual_steps: 2_000_000_000,
        }
    }

    fn assemble(&self, text: &[u8], settings: &Assembling) -> Result<Made, Vec<Fault>> {
        let (module, listing) = asm::assemble(text, settings.source_name)?;
        if settings.object {
            return Ok(made(&module, Kind::Object, listing));
        }
        let (program, _) = link::link(&[("the assembly text", module)])?;
        Ok(made(&program, Kind::Program, listing))
    }

    fn link(&self, objects: &[(&str, &[u8])]) -> Result<Made, Vec<Fault>> {
        let mut modules = Vec::new();
        for &(name, bytes) in objects {
            let module = Module::read(bytes, Kind::Object);
            modules.push((name, module.map_err(|why| vec![Fault::overall(format!("{name}: {why}"))])?));
        }
        let (program, map) = link::link(&modules)?;
        Ok(made(&program, Kind::Program, map.into_bytes()))
    }

    fn run(&self, program: &[u8], run: Run<'_>) -> Result<u8, Stop> {
        sim::run(&Module::read(program, Kind::Program).map_err(Stop::Load)?, run)
    }
}

fn made(module: &Module, kind: Kind, listing: Vec<u8>) -> Made {
    let (code, constants, procedures) = (module.code.len(), module.constants.len(), module.procedures.len());
    let stats = format!("{code} bytes of code, {constants} of constants, {procedures} in the procedure table\n");
    Made { bytes: module.write(kind).into_bytes(), listing, stats }
}
