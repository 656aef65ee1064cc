//! `mli sim`: the simulator by itself.

use std::ffi::OsString;
use std::io::{self, ErrorKind, LineWriter};
use std::path::PathBuf;

use clap::Args;
use mli_targets::i8080::{Cpm, Stop};

use crate::failure::{Failure, Result};
use crate::files;

#[derive(Args)]
pub struct Simulating {
    /// A .com file. Its console is the standard input and output, and its disk is the current folder
    #[arg(value_name = "FILE")]
    program: PathBuf,

    /// Stop the program after N instructions; 0 sets no limit
    #[arg(long, value_name = "N", default_value_t = 2_000_000_000)]
    steps: u64,

    /// Show each instruction and the registers on standard error
    #[arg(long)]
    trace: bool,

    /// The command tail
    #[arg(last = true, value_name = "ARGS")]
    arguments: Vec<OsString>,
}

pub fn simulate(options: &Simulating) -> Result<u8> {
    let name = options.program.display();
    // Any bytes at all will run, so only the name can tell a program from its source.
    if options.program.extension().is_some() && !files::has_extension(&options.program, "com") {
        return Err(Failure::Usage(format!("{name} is not a .com file; `mli asm` and `mli build` make those")));
    }
    let program = files::read(&options.program)?;
    let mut machine = Cpm::new(io::stdin(), io::stdout()).folder(".");
    machine = options.arguments.iter().map(|word| word.as_encoded_bytes()).fold(machine, Cpm::argument);
    if options.steps > 0 {
        machine = machine.step_limit(options.steps);
    }
    if options.trace {
        machine = machine.trace(LineWriter::new(io::stderr()));
    }
    machine.run(&program).map_err(|stop| match stop {
        Stop::Io(error) if error.kind() == ErrorKind::BrokenPipe => Failure::ClosedPipe,
        Stop::StepLimit { .. } => Failure::Fault(format!("{name}: {stop}; `mli sim --steps` allows more")),
        _ => Failure::Fault(format!("{name}: {stop}")),
    })
}
