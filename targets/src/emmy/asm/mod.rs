//! The assembler. Data is laid out from the origin and the code follows it. The code is packed
//! twice: once to find the addresses of its labels, and again to use them.

mod forms;
mod listing;
mod pack;
mod program;
mod symbols;
mod syntax;

use std::collections::HashMap;

use super::MICROMEMORY;
use super::image::{Image, Loaded};
use super::instructions::{A, Address, T, Word};
use crate::Fault;
use crate::machine::{Assembling, Made};
use pack::Packer;
use program::{Datum, Program, Step};

/// Where something was written.
#[derive(Clone, Copy)]
struct Place {
    line: usize,
    source_line: Option<usize>,
}

/// A word of the program.
#[derive(Clone, Copy)]
struct Cell {
    contents: Contents,
    t_place: Place,
    a_place: Place,
}

#[derive(Clone, Copy, PartialEq)]
enum Contents {
    Instructions(Word),
    /// The operand of the word before.
    Constant(u32),
    Data(u32),
    /// The first of so many zeros, or with 0 a later one.
    Space(u64),
}

pub fn assemble(text: &[u8], settings: &Assembling) -> Result<Made, Vec<Fault>> {
    let text = readable(text);
    let mut program = Program::read(&text)?;
    let entry = program.symbols.origin + program.data_size;
    program.symbols.data_overflows = entry >= MICROMEMORY as u64;
    let (code, addresses) = pack(&program, entry, settings)?;
    check_size(&program, &code, settings).map_err(|fault| vec![fault])?;
    program.symbols.addresses = addresses;
    let mut cells = lay_out_data(&program)?;
    cells.extend(pack(&program, entry, settings)?.0);

    let origin = program.symbols.origin as Address;
    let source = settings.source_name.filter(|_| program.is_compiled()).map(str::to_owned);
    let image = Image { source, origin, entry: entry as Address, words: cells.iter().map(Cell::loaded).collect() };
    let lines = if program.is_compiled() { program.source } else { (1..).zip(text.lines()).collect() };
    let listing = listing::listing(origin, &cells, lines).into_bytes();
    Ok(Made { bytes: image.write(), listing, stats: stats(&cells, code.len(), origin) })
}

/// A line that is not UTF-8 is taken to be Latin-1.
fn readable(text: &[u8]) -> String {
    let latin1 = |line: &[u8]| line.iter().copied().map(char::from).collect::<String>();
    let lines = text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text).split_inclusive(|&byte| byte == b'\n');
    lines.map(|line| str::from_utf8(line).map_or_else(|_| latin1(line), str::to_owned)).collect()
}

type Labels<'a> = HashMap<&'a str, u64>;

fn pack<'a>(program: &Program<'a>, entry: u64, settings: &Assembling) -> Result<(Vec<Cell>, Labels<'a>), Vec<Fault>> {
    let (mut packer, mut labels, mut faults) = (Packer::new(settings.no_pack), Labels::new(), Vec::new());
    for (step, place) in &program.code {
        let done = match step {
            Step::Label(label) if !program.symbols.starts_word(label) => Ok(()),
            Step::Label(label) => {
                labels.insert(label, entry + packer.cells.len() as u64);
                packer.close()
            }
            Step::Sync => packer.close(),
            Step::Instruction(mnemonic, arguments) => arguments
                .iter()
                .map(|argument| argument.try_map(|expression| program.symbols.value(expression)))
                .collect::<Result<Vec<_>, _>>()
                .and_then(|arguments| packer.add(forms::forms(mnemonic, &arguments)?, *place)),
        };
        faults.extend(done.err().map(|message| Fault::at(place.line, message)));
    }
    if let (Err(message), Some(last)) = (packer.close(), packer.cells.last()) {
        faults.push(Fault::at(last.t_place.line, message));
    }
    if faults.is_empty() { Ok((packer.cells, labels)) } else { Err(faults) }
}

/// Blames the first word that does not fit.
fn check_size(program: &Program, code: &[Cell], settings: &Assembling) -> Result<(), Fault> {
    if code.is_empty() {
        return Err(Fault::overall("the program has no instructions"));
    }
    let origin = program.symbols.origin;
    let (size, room) = (program.data_size + code.len() as u64, MICROMEMORY as u64 - origin);
    let data = program.data.iter().map(|(datum, place)| (datum.size(), *place));
    let mut used = 0;
    let Some((_, place)) = data.chain(code.iter().map(|cell| (1, cell.t_place))).find(|(size, _)| {
        used += size;
        used > room
    }) else {
        return Ok(());
    };
    let over = size - room;
    let message = format!(
        "the program does not fit: it takes {size} words, {over} more than the {room} from #{origin:03X} to the end of micromemory"
    );
    Err(match (settings.source_name, place.source_line) {
        (Some(source), Some(line)) => Fault::in_source(source, line, message),
        _ => Fault::at(place.line, message),
    })
}

fn lay_out_data(program: &Program) -> Result<Vec<Cell>, Vec<Fault>> {
    let mut cells = Vec::new();
    for (datum, place) in &program.data {
        match *datum {
            Datum::Word(expression) => {
                let value =
                    program.symbols.value(expression).map_err(|message| vec![Fault::at(place.line, message)])?;
                cells.push(Cell::new(Contents::Data(value.number as u32), *place));
            }
            Datum::Space(size) => {
                cells.extend((0..size).map(|n| Cell::new(Contents::Space(if n == 0 { size } else { 0 }), *place)));
            }
        }
    }
    Ok(cells)
}

fn stats(cells: &[Cell], code: usize, origin: Address) -> String {
    let is_shared =
        |cell: &&Cell| matches!(cell.contents, Contents::Instructions(Word { t, a }) if t != T::Nop && a != A::Nop);
    let (shared, data) = (cells.iter().filter(is_shared).count(), cells.len() - code);
    let free = MICROMEMORY - usize::from(origin) - cells.len();
    format!("{code} words of code ({shared} hold two instructions), {data} of data, {free} free above them\n")
}

impl Place {
    /// The line that the user wrote.
    fn shown(self) -> usize {
        self.source_line.unwrap_or(self.line)
    }
}

impl Cell {
    fn new(contents: Contents, place: Place) -> Self {
        Self { contents, t_place: place, a_place: place }
    }

    fn bits(&self) -> u32 {
        match self.contents {
            Contents::Instructions(word) => word.encode(),
            Contents::Constant(bits) | Contents::Data(bits) => bits,
            Contents::Space(_) => 0,
        }
    }

    fn loaded(&self) -> Loaded {
        Loaded { bits: self.bits(), t_line: self.t_place.shown(), a_line: self.a_place.shown() }
    }
}
