//! A CP/M machine: an 8080 with 64 KB, whose BDOS and BIOS are done here when it reaches their addresses.
//!
//! ```text
//! 0000 JMP to the BIOS    005C two default FCBs    0100 the program    FEFE the BDOS    FF00 the BIOS
//! 0005 JMP to the BDOS    0080 the command tail                                         FFFE the first stack
//! ```

mod bdos;
mod console;
mod disk;
mod fcb;
mod memory;

use super::instructions::disassemble;
use super::{BDOS, TPA, check_size};
use bdos::System;
use console::Console;
use iz80::{Cpu, Reg8, Reg16, Registers};
use memory::{BIOS, Memory};
use std::fmt;
use std::io::{self, Read, Write};
use std::path::PathBuf;

/// Why a program did not run to its end.
#[derive(Debug)]
#[non_exhaustive]
pub enum Stop {
    /// The program or its command tail does not fit.
    Load(String),
    /// It was about to obey the instruction at `address`, having taken all its steps.
    StepLimit { steps: u64, address: u16 },
    /// It halted, or asked for something that this machine lacks.
    Fault(String),
    /// The console, the trace or a file failed.
    Io(io::Error),
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Load(why) | Self::Fault(why) => f.write_str(why),
            Self::StepLimit { steps, address } => write!(f, "stopped at {address:04X}H by the limit of {steps} steps"),
            Self::Io(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for Stop {}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// The settings for one run.
pub struct Cpm<'io> {
    console: Console<'io>,
    folder: Option<PathBuf>,
    tail: Vec<u8>,
    step_limit: u64,
    trace: Option<Box<dyn Write + 'io>>,
}

impl<'io> Cpm<'io> {
    /// A machine with this console, no files and no step limit.
    pub fn new(input: impl Read + 'io, output: impl Write + 'io) -> Self {
        Self { console: Console::new(input, output), folder: None, tail: Vec::new(), step_limit: u64::MAX, trace: None }
    }

    /// Makes a folder's files drive A.
    pub fn folder(mut self, folder: impl Into<PathBuf>) -> Self {
        self.folder = Some(folder.into());
        self
    }

    /// Adds a word to the command tail, in capitals.
    pub fn argument(mut self, word: impl AsRef<[u8]>) -> Self {
        self.tail.push(b' ');
        self.tail.extend(word.as_ref().to_ascii_uppercase());
        self
    }

    pub fn step_limit(mut self, instructions: u64) -> Self {
        self.step_limit = instructions;
        self
    }

    /// Writes a line for each instruction, with the registers that it finds.
    pub fn trace(mut self, to: impl Write + 'io) -> Self {
        self.trace = Some(Box::new(to));
        self
    }

    /// Runs a .COM file's contents, and gives its exit status. Output is delivered however the run ends.
    pub fn run(self, program: &[u8]) -> Result<u8, Stop> {
        self.run_with_progress(program).0
    }

    pub(super) fn run_with_progress(self, program: &[u8]) -> (Result<u8, Stop>, Progress) {
        let mut progress = Progress::default();
        (self.load_and_execute(program, &mut progress), progress)
    }

    fn load_and_execute(mut self, program: &[u8], progress: &mut Progress) -> Result<u8, Stop> {
        check_size(program.len()).map_err(Stop::Load)?;
        let memory = Memory::loaded(program, &self.tail).map_err(Stop::Load)?;
        let mut system = System::new(memory, self.console, self.folder);
        let ended = execute(&mut system, self.step_limit, &mut self.trace, progress);
        let status = system.shut_down();
        self.trace.map_or(Ok(()), |mut trace| trace.flush())?;
        ended.and(status.map_err(Stop::Io))
    }
}

/// How far a run got.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    pub steps: u64,
    /// Of the last instruction reached in the program's own memory.
    pub last_address: u16,
}

fn execute(
    system: &mut System,
    steps: u64,
    trace: &mut Option<Box<dyn Write + '_>>,
    progress: &mut Progress,
) -> Result<(), Stop> {
    let mut cpu = Cpu::new_8080();
    cpu.registers().set_pc(TPA);
    // The zeros there are a return address, so a program may end with RET.
    cpu.registers().set16(Reg16::SP, 0xFFFE);
    cpu.registers().set16(Reg16::AF, 0);
    loop {
        let address = cpu.registers().pc();
        if address == 0 || address >= BDOS {
            if !enter_system(system, cpu.registers())? {
                return Ok(());
            }
        } else if let Some(trace) = trace.as_mut().filter(|_| progress.steps < steps) {
            show(trace, &system.memory, cpu.registers())?;
        }
        if (TPA..BDOS).contains(&address) {
            progress.last_address = address;
        }
        if progress.steps == steps {
            return Err(Stop::StepLimit { steps, address });
        }
        progress.steps += 1;
        cpu.execute_instruction(&mut system.memory);
        if cpu.is_halted() {
            return Err(Stop::Fault(format!("halted by the HLT at {address:04X}H")));
        }
    }
}

/// Serves the call that has reached the system, and says whether the program goes on, by the RET that is there.
fn enter_system(system: &mut System, registers: &mut Registers) -> Result<bool, Stop> {
    let result = match registers.pc() {
        0 => None,
        BDOS => system.bdos(registers.get8(Reg8::C), registers.get16(Reg16::DE))?,
        address if memory::BIOS_ROUTINES.contains(&address) => {
            system.bios(address - memory::BIOS_ROUTINES.start, registers.get8(Reg8::C))?
        }
        address if (BIOS..memory::BIOS_ROUTINES.start).step_by(3).any(|entry| entry == address) => return Ok(true),
        address => return Err(Stop::Fault(format!("the program ran into CP/M's own memory, at {address:04X}H"))),
    };
    if let Some(result) = result {
        let [low, high] = result.to_le_bytes();
        registers.set16(Reg16::HL, result);
        registers.set_a(low);
        registers.set8(Reg8::B, high);
    }
    Ok(result.is_some())
}

fn show(trace: &mut dyn Write, memory: &Memory, registers: &Registers) -> io::Result<()> {
    let (address, a) = (registers.pc(), registers.a());
    let instruction = disassemble(memory.read(address));
    let [bc, de, hl, sp] = [Reg16::BC, Reg16::DE, Reg16::HL, Reg16::SP].map(|pair| registers.get16(pair));
    let flag = |(bit, letter): (u8, char)| if registers.get8(Reg8::F) >> bit & 1 == 1 { letter } else { '-' };
    let flags = String::from_iter([(7, 'S'), (6, 'Z'), (4, 'A'), (2, 'P'), (0, 'C')].map(flag));
    writeln!(trace, "{address:04X}  {instruction:14} A={a:02X} BC={bc:04X} DE={de:04X} HL={hl:04X} SP={sp:04X} {flags}")
}
