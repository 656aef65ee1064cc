//! Running a program: the step limit, the trace, the figures, and where a fault happened.

mod bus;
mod processor;

use std::io::{self, Write};

use super::MICROMEMORY;
use super::image::{Image, Loaded};
use super::instructions::{A, T, Word};
use super::notation::halves;
use crate::Fault;
use crate::machine::{Run, Stop};
use bus::Bus;
use processor::Processor;

/// Why a word did not run to its end.
enum Trouble {
    Bus(&'static str, u32),
    NoInstruction(u32),
    StepLimit,
    Io(io::Error),
}

#[derive(Default)]
struct Counts {
    words: u64,
    t_instructions: u64,
    a_instructions: u64,
}

pub fn run(image: &Image, run: Run<'_>) -> Result<(), Stop> {
    let mut bus = Bus::new(run.output);
    bus.load(run.memory.unwrap_or_default()).map_err(Stop::Memory)?;
    let mut processor = Processor::new(image, bus);
    let mut counts = Counts::default();
    let ending = match run.trace {
        Some(trace) => {
            repeat(&mut processor, run.step_limit, |p| traced_cycle(p, image, trace).map(|word| counts.add(word)))
        }
        None if run.stats.is_some() => {
            repeat(&mut processor, run.step_limit, |p| p.cycle().map(|word| counts.add(word)))
        }
        None => repeat(&mut processor, run.step_limit, |p| p.cycle().map(drop)),
    };
    if let Some(stats) = run.stats {
        let (Counts { words, t_instructions, a_instructions }, cycles) = (counts, processor.bus.cycles);
        writeln!(
            stats,
            "{words} words run: {t_instructions} T instructions, {a_instructions} A instructions, {cycles} bus cycles"
        )?;
    }
    ending.map_err(|(address, trouble)| explain(trouble, address, image, run.step_limit))
}

/// Runs words until the machine halts. Trouble comes with the address of its word.
#[inline(never)]
fn repeat(
    processor: &mut Processor,
    limit: u64,
    mut cycle: impl FnMut(&mut Processor) -> Result<(), Trouble>,
) -> Result<(), (usize, Trouble)> {
    for _ in 0..limit {
        let address = processor.next_address();
        cycle(processor).map_err(|trouble| (address, trouble))?;
        if processor.is_halted() {
            return Ok(());
        }
    }
    Err((processor.next_address(), Trouble::StepLimit))
}

impl Counts {
    fn add(&mut self, word: Word) {
        self.words += 1;
        self.t_instructions += u64::from(word.t != T::Nop);
        self.a_instructions += u64::from(word.a != A::Nop);
    }
}

/// Writes the word's address, source line and halves, then R0 and whichever other registers it changed.
fn traced_cycle(processor: &mut Processor, image: &Image, trace: &mut dyn Write) -> Result<Word, Trouble> {
    let (address, before) = (processor.next_address(), processor.registers);
    let (bits, next) = (processor.micromemory[address], processor.micromemory[(address + 1) % MICROMEMORY]);
    let text = halves(Word::decode(bits).ok_or(Trouble::NoInstruction(bits))?, next);
    let line = image.word_at(address).map_or(String::new(), |word| word.t_line.to_string());
    let outcome = processor.cycle();
    let changed = processor.registers.iter().enumerate().filter(|&(n, &now)| n == 0 || now != before[n]);
    let changes: String = changed.map(|(n, now)| format!(" R{n}={now:08X}")).collect();
    writeln!(trace, "{address:03X} {line:>5}  {text}{changes}").map_err(Trouble::Io)?;
    outcome
}

fn explain(trouble: Trouble, address: usize, image: &Image, limit: u64) -> Stop {
    let fault = |what: String, line_of: fn(Loaded) -> usize| match (image.word_at(address).map(line_of), &image.source)
    {
        (Some(line), Some(source)) => Fault::in_source(source, line, format!("{what} (word #{address:03X})")),
        (Some(line), None) => Fault::overall(format!("{what} (word #{address:03X}, from line {line})")),
        (None, _) => Fault::overall(format!("{what} (word #{address:03X}, outside the program)")),
    };
    match trouble {
        Trouble::Bus(verb, at) => {
            let what =
                format!("cannot {verb} bus address #{at:X}: main memory ends at #FFFF, and the lights are #FE0001");
            Stop::Fault(fault(what, |word| word.a_line))
        }
        Trouble::NoInstruction(bits) => {
            Stop::Fault(fault(format!("#{bits:08X} is not an instruction"), |word| word.t_line))
        }
        Trouble::StepLimit => Stop::StepLimit(fault(format!("still running after {limit} steps"), |word| word.t_line)),
        Trouble::Io(error) => Stop::Io(error),
    }
}
