//! The simulator. A word takes one cycle, in phases: read the registers, work the ALU, test and latch addresses,
//! shift, load. So every read sees the values from before the word.

use std::io::Write;

use super::fields::{REGISTERS, spell};
use super::graph::Node;
use super::image::Image;
use super::macromemory;
use super::word::{Input, Memory, PC, Random, State, Word};
use crate::machine::{Run, Stop};

/// The scratchpad words below this belong to the standard firmware.
const FIRST_FREE: u8 = 48;

struct Processor {
    registers: [u16; 8],
    scratchpad: [u16; 256],
    written: [bool; 256],
    /// SA.
    scratchpad_address: u8,
    memory: Vec<u16>,
    /// The address of the access that is open.
    access: Option<usize>,
    /// Whether the last word was a WRIT.
    busy: bool,
    cycles: u64,
    waits: u64,
}

pub fn run(image: &Image, mut run: Run<'_>) -> Result<(), Stop> {
    let mut processor = Processor::new(&run)?;
    let result = processor.run(image, run.step_limit, &mut run.trace);
    if let Some(stats) = run.stats {
        let written = processor.written.iter().filter(|&&written| written).count();
        writeln!(stats, "cycles: {}, of which {} waiting for memory", processor.cycles, processor.waits)?;
        writeln!(stats, "scratchpad words written: {written}")?;
    }
    result?;
    Ok(macromemory::print(&processor.memory, processor.registers[usize::from(PC)], run.output)?)
}

impl Processor {
    fn new(run: &Run<'_>) -> Result<Self, Stop> {
        let (mut registers, mut memory) = ([0; 8], vec![0; macromemory::WORDS]);
        let pc = &mut registers[usize::from(PC)];
        macromemory::load(run.memory.unwrap_or_default(), &mut memory, pc).map_err(Stop::Memory)?;
        if let Some(first) = run.pc {
            *pc = first.try_into().map_err(|_| Stop::Load(format!("pc has 16 bits, and cannot hold {first}")))?;
        }
        Ok(Self {
            registers,
            scratchpad: [0; 256],
            written: [false; 256],
            scratchpad_address: 0,
            memory,
            access: None,
            busy: false,
            cycles: 0,
            waits: 0,
        })
    }

    fn run(&mut self, image: &Image, limit: u64, trace: &mut Option<&mut dyn Write>) -> Result<(), Stop> {
        let mut address = 0;
        loop {
            let node = image.store[address].as_ref().expect("an image has every word that it leads to");
            let waits = u64::from(self.busy && node.word.memory == Memory::Start);
            if self.cycles + waits >= limit {
                let message = format!("the program is still running after {limit} cycles, at microword {address:03X}");
                return Err(Stop::StepLimit(image.fault(node, message)));
            }
            self.waits += waits;
            self.cycles += waits + 1;
            let access = self.access;
            let fault = |why| Stop::Fault(image.fault(node, format!("{why}, at microword {address:03X}")));
            let output = self.step(&node.word).map_err(fault)?;
            if let Some(trace) = trace {
                writeln!(trace, "{}", self.trace_line(address, node, access))?;
            }
            if node.word.state == State::Exit {
                return Ok(());
            }
            address = if node.word.state.holds(output) { node.yes } else { node.no };
        }
    }

    /// Performs a word, and gives the ALU's output.
    fn step(&mut self, word: &Word) -> Result<u16, String> {
        let a = match word.alu.a {
            Input::Zero => 0,
            Input::Register(register) => self.registers[usize::from(register)],
            Input::Constant(constant) => constant.into(),
            Input::Scratchpad => self.scratchpad[usize::from(self.scratchpad_address)],
        };
        let output = word.alu.output(a, word.alu.b().map_or(0, |b| self.registers[usize::from(b)]));
        let shifted = word.shift.apply(output);
        self.use_memory(word.memory, output)?;
        match word.random {
            Random::LoadAddress => self.scratchpad_address = output as u8,
            Random::WriteScratchpad if self.scratchpad_address < FIRST_FREE => {
                return Err(format!("a write to scratchpad word {}, which is reserved", self.scratchpad_address));
            }
            Random::WriteScratchpad => {
                self.scratchpad[usize::from(self.scratchpad_address)] = shifted;
                self.written[usize::from(self.scratchpad_address)] = true;
            }
            Random::None | Random::Dch => {}
        }
        if let Some(register) = word.load {
            self.registers[usize::from(register)] = shifted;
        }
        Ok(output)
    }

    fn use_memory(&mut self, order: Memory, output: u16) -> Result<(), &'static str> {
        self.busy = matches!(order, Memory::Write(_));
        match order {
            Memory::None => {}
            Memory::Start if self.access.is_some() => return Err("S while a memory access is open"),
            Memory::Start => self.access = Some(usize::from(output) % macromemory::WORDS),
            Memory::Read(register) => {
                let address = self.access.take().ok_or("READ with no memory access open")?;
                self.registers[usize::from(register)] = self.memory[address];
            }
            Memory::Write(register) => {
                let address = self.access.take().ok_or("WRIT with no memory access open")?;
                self.memory[address] = self.registers[usize::from(register)];
            }
        }
        Ok(())
    }

    /// The word just performed, and what it changed. `access` is the one that was open before it.
    fn trace_line(&self, address: usize, node: &Node, access: Option<usize>) -> String {
        let word = &node.word;
        let register = |r: u8| format!(" {}={:04X}", REGISTERS[usize::from(r)], self.registers[usize::from(r)]);
        let loaded = word.load.map(register).unwrap_or_default();
        let memory = match (word.memory, access.or(self.access)) {
            (Memory::Start, Some(address)) => format!(" MA={address:04X}"),
            (Memory::Read(r), _) => register(r),
            (Memory::Write(_), Some(address)) => format!(" mem[{address:04X}]={:04X}", self.memory[address]),
            _ => String::new(),
        };
        let sa = self.scratchpad_address;
        let scratchpad = match word.random {
            Random::LoadAddress => format!(" SA={sa}"),
            Random::WriteScratchpad => format!(" pad[{sa}]={:04X}", self.scratchpad[usize::from(sa)]),
            Random::None | Random::Dch => String::new(),
        };
        let fields = spell(word, node.yes, node.no);
        format!("{:6} {address:03X} {fields} line {}{loaded}{memory}{scratchpad}", self.cycles, node.line)
    }
}
