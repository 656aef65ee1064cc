//! Running a program on one of the kit's machines, and `mli sim`, which does only that.

use std::io::{self, ErrorKind, LineWriter, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use mli_targets::machine::{Machine, Run, Stop};

use crate::diagnostics::Blame;
use crate::failure::{Failure, Result, tell};
use crate::files;
use crate::keyboard::Keyboard;
use crate::machines::{self, Form};
use crate::settings::Running;
use crate::source::Source;

#[derive(Args)]
pub struct Simulating {
    /// A program from `mli build`, `asm` or `link`
    #[arg(value_name = "FILE")]
    program: PathBuf,

    /// The machine [default: by the extension]
    #[arg(short, long, value_name = "MACHINE")]
    target: Option<String>,

    /// Show the figures of the run on standard error
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    running: Running,
}

/// A machine that is ready for a program.
pub struct Simulator<'a> {
    machine: &'static dyn Machine,
    running: &'a Running,
    stats: bool,
    memory: Option<Source>,
}

/// A program, and what is known of where it came from.
pub struct Loaded<'a> {
    pub name: &'a Path,
    pub bytes: &'a [u8],
    pub objects: &'a [(&'a str, &'a [u8])],
    pub sources: &'a [Blame],
}

pub fn simulate(options: &Simulating) -> Result<u8> {
    let name = &options.program;
    let machine = machines::chosen(options.target.as_deref(), [&**name])?;
    // On some machines any bytes at all will run, so only the name can tell a program from its source.
    if machines::form_of(machine, name).is_some_and(|form| form != Form::Program) || files::has_extension(name, "hex") {
        let (name, extension) = (name.display(), machine.facts().program_extension);
        return Err(Failure::Usage(format!("{name} is not a .{extension} file; `mli asm` and `mli build` make those")));
    }
    let simulator = Simulator::new(machine, &options.running, options.stats)?;
    simulator.run(&Loaded { name, bytes: &files::read(name)?, objects: &[], sources: &[] })
}

impl<'a> Simulator<'a> {
    pub fn new(machine: &'static dyn Machine, running: &'a Running, stats: bool) -> Result<Self> {
        machines::check_options(machine, &running.given())?;
        if !running.arguments.is_empty() && !machine.facts().options.contains(&"arguments") {
            return Err(Failure::Usage(format!("a program for the {} takes no arguments", machine.facts().name)));
        }
        Ok(Simulator { machine, running, stats, memory: running.memory.as_deref().map(Source::read).transpose()? })
    }

    /// Gives the program's exit status.
    pub fn run(&self, program: &Loaded) -> Result<u8> {
        let Running { trace, steps, switches, pc, ref arguments, .. } = *self.running;
        let (mut input, mut output) = (Keyboard::new(self.machine.facts().options.contains(&"polling")), io::stdout());
        let (mut tracer, mut figures) = (LineWriter::new(io::stderr()), Vec::new());
        let run = Run {
            trace: trace.then_some(&mut tracer as _),
            stats: self.stats.then_some(&mut figures as _),
            step_limit: steps
                .map_or(self.machine.facts().usual_steps, |steps| if steps == 0 { u64::MAX } else { steps }),
            arguments: arguments.iter().map(|word| word.as_encoded_bytes().to_vec()).collect(),
            switches,
            pc,
            memory: self.memory.as_ref().map(|file| &file.text[..]),
            objects: program.objects,
            ..Run::new(&mut input, &mut output)
        };
        let ended = self.machine.run(program.bytes, run);
        let flushed = io::stdout().flush();
        tell(figures);
        ended.and_then(|status| Ok(flushed.map(|()| status)?)).map_err(|stop| self.explain(stop, program))
    }

    fn explain(&self, stop: Stop, program: &Loaded) -> Failure {
        let Loaded { name, sources, .. } = *program;
        match stop {
            Stop::Io(error) if error.kind() == ErrorKind::BrokenPipe => Failure::ClosedPipe,
            Stop::Io(error) => Failure::Fault(format!("{}: {error}", name.display())),
            Stop::Load(why) => Failure::Fault(format!("{}: {why}", name.display())),
            Stop::Memory(fault) => machines::refuse(
                &[fault],
                &[],
                self.memory.as_ref(),
                self.memory.as_ref().map_or(name, |file| &file.path),
            ),
            Stop::Fault(fault) => machines::refuse(&[fault], sources, None, name),
            Stop::StepLimit(mut fault) => {
                fault.message += "; --steps allows more";
                machines::refuse(&[fault], sources, None, name)
            }
        }
    }
}
