//! The 8080 as a row of the table of machines.

use super::asm::assemble_compiled;
use super::link::module::Module;
use super::link::{Program, object};
use super::{Cpm, assemble};
use crate::Fault;
use crate::machine::{Assembling, Facts, Linking, Machine, Made, Run, Stop};

pub struct I8080;

impl Machine for I8080 {
    fn facts(&self) -> &'static Facts {
        &Facts {
            name: "i8080",
            assembly_extension: "asm",
            object_extension: Some("rel"),
            program_extension: "com",
            options: &["origin", "hex", "arguments"],
            usual_steps: 2_000_000_000,
        }
    }

    fn assemble(&self, text: &[u8], settings: &Assembling) -> Result<Made, Vec<Fault>> {
        let assembly = assemble_compiled(text, settings.source_name)?;
        let made = match settings.object {
            true => Made { bytes: object::write(&assembly.module()), ..Made::default() },
            false => assembly.linked(&Linking::default())?,
        };
        Ok(Made { listing: assembly.listing(), ..made })
    }

    fn symbols(&self, text: &[u8]) -> Option<String> {
        assemble(text).ok().map(|assembly| assembly.symbol_table())
    }

    fn link(&self, objects: &[(&str, &[u8])]) -> Result<Made, Vec<Fault>> {
        self.link_with(objects, &Linking::default())
    }

    fn link_with(&self, objects: &[(&str, &[u8])], settings: &Linking) -> Result<Made, Vec<Fault>> {
        let modules = modules(objects).map_err(|fault| vec![fault])?;
        Program::lay_out(&modules, settings).map_err(|fault| vec![fault])?.link()
    }

    fn modules_named(&self, object: &[u8]) -> Vec<String> {
        object::read(object).map(|module| module.named()).unwrap_or_default()
    }

    fn renumber(&self, object: &[u8], renumbered: &dyn Fn(usize) -> usize) -> Vec<u8> {
        let Ok(mut module) = object::read(object) else { return object.to_vec() };
        let of_end = module.start.iter_mut().flat_map(|(_, line)| line);
        module.lines.iter_mut().map(|(_, line)| line).chain(of_end).for_each(|line| *line = renumbered(*line));
        object::write(&module)
    }

    fn run(&self, program: &[u8], run: Run<'_>) -> Result<u8, Stop> {
        let mut cpm = Cpm::new(run.input, run.output).folder(".").step_limit(run.step_limit);
        cpm = run.arguments.iter().fold(cpm, Cpm::argument);
        cpm = run.trace.into_iter().fold(cpm, Cpm::trace);
        let (ended, progress) = cpm.run_with_progress(program);
        if let Some(stats) = run.stats {
            writeln!(stats, "{} instructions run", progress.steps)?;
        }
        ended.map_err(|stop| {
            let placed = |message| {
                let modules = modules(run.objects).unwrap_or_default();
                match Program::lay_out(&modules, &Linking::default()) {
                    Ok(program) => program.fault_at(progress.last_address.into(), message),
                    Err(_) => Fault::overall(message),
                }
            };
            match stop {
                super::Stop::Load(why) => Stop::Load(why),
                super::Stop::Io(error) => Stop::Io(error),
                super::Stop::StepLimit { .. } => Stop::StepLimit(placed(stop.to_string())),
                super::Stop::Fault(why) => Stop::Fault(placed(why)),
            }
        })
    }
}

fn modules<'a>(objects: &[(&'a str, &[u8])]) -> Result<Vec<(&'a str, Module)>, Fault> {
    let read = |&(file, bytes): &(&'a str, &[u8])| match object::read(bytes) {
        Ok(module) => Ok((file, module)),
        Err(why) => Err(Fault::overall(format!("{file} {why}"))),
    };
    objects.iter().map(read).collect()
}
