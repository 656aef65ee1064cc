//! The simulator: loads a program, steps the processor, and says in the source's terms why it stopped.

mod arithmetic;
mod console;
mod memory;
mod processor;

use std::io::{self, Write};

use super::instructions::{self, Instruction};
use super::memory_map::DATA_END;
use super::module::Module;
use crate::Fault;
use crate::machine::{Run, Stop};
use console::Console;
use memory::Memory;
use processor::Processor;

enum Halt {
    Finished,
    StepLimit,
    ZeroDivisor,
    StackOverflow,
    DamagedMark,
    Illegal,
    Case { selector: i32, arms: i32 },
    Field { width: i32, position: i32 },
    NoDevice(usize),
    Unserved(&'static str),
    Micro(i32),
    Io(io::Error),
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        Halt::Io(error)
    }
}

#[derive(Default)]
struct Progress {
    steps: u64,
    /// The address of the latest instruction.
    address: usize,
    highest_top: usize,
}

pub fn run(program: &Module, run: Run<'_>) -> Result<u8, Stop> {
    let damaged = || Stop::Load("this 32/S program is damaged".into());
    let switches = u16::try_from(run.switches.unwrap_or(0));
    let switches = switches.map_err(|_| Stop::Load("there are 16 switches, so their value is at most 65535".into()))?;
    let memory = Memory::new(&program.constants, Console::new(run.input, run.output)).ok_or_else(damaged)?;
    let mut processor = Processor::new(memory, &program.procedures, program.stack_base, switches);
    let (code, main) = (instructions::decode(&program.code), program.main.ok_or_else(damaged)?);

    let mut progress =
        Progress { address: program.procedures[usize::from(main)].entry as usize, ..Progress::default() };
    let halt = match (processor.call(main), run.trace) {
        (Err(halt), _) => halt,
        (Ok(()), None) => steps(&mut processor, &code, run.step_limit, &mut progress, |_, _| Ok(())),
        (Ok(()), Some(trace)) => steps(&mut processor, &code, run.step_limit, &mut progress, |processor, next| {
            show_step(trace, program, processor, next)
        }),
    };
    processor.memory.console.flush()?;
    if let Some(stats) = run.stats {
        let stack = progress.highest_top.saturating_sub(program.stack_base.into());
        writeln!(stats, "{} instructions, {stack} bytes of stack", progress.steps)?;
    }
    explain(halt, program, progress)
}

fn steps(
    processor: &mut Processor,
    code: &[Instruction],
    limit: u64,
    progress: &mut Progress,
    mut watch: impl FnMut(&Processor, Instruction) -> io::Result<()>,
) -> Halt {
    let (mut steps, mut address, mut highest_top) = (0, progress.address, processor.top);
    let halt = loop {
        let Some(&instruction) = code.get(processor.next) else { break Halt::Illegal };
        address = processor.next;
        if steps == limit {
            break Halt::StepLimit;
        }
        steps += 1;
        if let Err(halt) = watch(processor, instruction).map_err(Halt::Io).and_then(|()| processor.execute(instruction))
        {
            break halt;
        }
        if processor.top > highest_top {
            if processor.top > DATA_END {
                break Halt::StackOverflow;
            }
            highest_top = processor.top;
        }
    };
    *progress = Progress { steps, address, highest_top };
    halt
}

fn show_step(trace: &mut dyn Write, program: &Module, processor: &Processor, next: Instruction) -> io::Result<()> {
    let (address, frame, top) = (processor.next, processor.frame(), processor.top);
    let line = program.origin(address as u32).1;
    let (under, upper) = (processor.below(4) as u16, processor.below(2) as u16);
    writeln!(trace, "line {line:<5} {address:06X}  {next:16} frame {frame:04X}  top {top:04X}: {under:04X} {upper:04X}")
}

fn explain(halt: Halt, program: &Module, progress: Progress) -> Result<u8, Stop> {
    let fault = |message: String| match program.origin(progress.address as u32) {
        (Some(source), line) => Fault::in_source(source, line as usize, message),
        (None, line) => Fault::overall(format!("{message}, in the code from line {line}")),
    };
    Err(Stop::Fault(fault(match halt {
        Halt::Finished => return Ok(0),
        Halt::Io(error) => return Err(Stop::Io(error)),
        Halt::StepLimit => return Err(Stop::StepLimit(fault(format!("still running after {} steps", progress.steps)))),
        Halt::ZeroDivisor => "division by zero".into(),
        Halt::StackOverflow => "stack overflow".into(),
        Halt::DamagedMark => "the procedure cannot return, as a stray store has overwritten its stack mark".into(),
        Halt::Illegal => "control has reached something that is no instruction".into(),
        Halt::Case { selector, arms: 0 } => format!("the CASE selector {selector} is out of range: there is no case"),
        Halt::Case { selector, arms } => format!("the CASE selector {selector} is out of range 0 to {}", arms - 1),
        Halt::Field { width, position } => format!("a field of {width} bits at bit {position} does not fit in a word"),
        Halt::NoDevice(address) => format!("there is no device at the address {address:05X} hex"),
        Halt::Unserved(name) => format!("{name} needs an operating system, which this model lacks"),
        Halt::Micro(address) => format!("MICRO needs microcode at {address:X} hex, which this model lacks"),
    })))
}
