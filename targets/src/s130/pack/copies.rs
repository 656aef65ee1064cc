//! Values that are unknown, but at hand: a result that need not be worked out again, and a word of scratchpad that a
//! register holds too.

use super::combine::{passes, spellings};
use super::constants::addresses;
use super::flow::{Facts, facts_before, shared};
use super::resources::register;
use crate::s130::graph::Node;
use crate::s130::word::{Alu, Input, Random, Register, Shift, Word};

/// What SA and the registers hold, as settings of the ALU and shifter that would still give it.
#[derive(Clone, Copy, Default, PartialEq)]
struct Results {
    address: Option<Alu>,
    registers: [Option<(Alu, Shift)>; 8],
}

impl Facts for Results {
    fn shared_with(self, other: Self) -> Self {
        let address = self.address.filter(|_| self.address == other.address);
        Self { address, registers: shared(self.registers, other.registers) }
    }
}

impl Results {
    fn after(mut self, word: &Word) -> Self {
        if word.random == Random::LoadAddress {
            self.address = Some(word.alu);
        }
        if let Some(data) = word.memory.register().filter(|&data| word.writes() & register(data) != 0) {
            self.registers[usize::from(data)] = None;
        }
        if let Some(loaded) = word.load {
            self.registers[usize::from(loaded)] = Some((word.alu, word.shift));
        }
        let stands = |alu: &Alu| alu.reads() & word.writes() == 0;
        let registers = self.registers.map(|result| result.filter(|(alu, _)| stands(alu)));
        Self { address: self.address.filter(stands), registers }
    }
}

/// Removes each load, of a register or of SA, that works out again what is there already.
pub fn drop_recomputed(old: &[Node]) -> Vec<Node> {
    let results = facts_before(old, |results: Results, i| results.after(&old[i].word));
    let mut nodes = old.to_vec();
    for (Node { word, .. }, before) in nodes.iter_mut().zip(results) {
        let is_there = |loaded: Register| {
            before.registers[usize::from(loaded)] == Some((word.alu, word.shift)) || copied(word) == Some(loaded)
        };
        word.load = word.load.filter(|&loaded| !is_there(loaded));
        if word.random == Random::LoadAddress && before.address == Some(word.alu) {
            word.random = Random::None;
        }
    }
    nodes
}

/// The register whose value comes out of the shifter unchanged, if one does.
fn copied(word: &Word) -> Option<Register> {
    match (passes(word.alu)?, word.shift) {
        (Input::Register(source), Shift::None) => Some(source),
        _ => None,
    }
}

/// A word of scratchpad.
#[derive(Clone, Copy, PartialEq)]
enum Cell {
    At(u16),
    /// Wherever SA points, until that is loaded again.
    AtSa,
}

/// The word of scratchpad that each register equals.
#[derive(Clone, Copy, Default, PartialEq)]
struct Cells([Option<Cell>; 8]);

impl Facts for Cells {
    fn shared_with(self, other: Self) -> Self {
        Self(shared(self.0, other.0))
    }
}

impl Cells {
    /// `addressed` is the word that SA points to beforehand.
    fn after(self, word: &Word, addressed: Cell) -> Self {
        let stores = word.random == Random::WriteScratchpad;
        let fetches = (passes(word.alu), word.shift) == (Some(Input::Scratchpad), Shift::None);
        let is_overwritten = |cell| stores && (cell == addressed || cell == Cell::AtSa || addressed == Cell::AtSa);
        let held = |r: Register| {
            if word.writes() & register(r) != 0 {
                Some(addressed).filter(|_| word.load == Some(r) && (stores || fetches))
            } else if stores && copied(word) == Some(r) {
                Some(addressed)
            } else {
                self.0[usize::from(r)].filter(|&cell| !is_overwritten(cell))
            }
        };
        let stays = |cell: &Cell| *cell != Cell::AtSa || word.random != Random::LoadAddress;
        Self(std::array::from_fn(|r| held(r as Register).filter(stays)))
    }
}

/// Takes an operand from a register that holds it, and not from the scratchpad. Then SA may not be needed.
pub fn bypass_scratchpad(old: &[Node]) -> Vec<Node> {
    let addressed: Vec<_> = addresses(old).into_iter().map(|address| address.map_or(Cell::AtSa, Cell::At)).collect();
    let cells = facts_before(old, |cells: Cells, i| cells.after(&old[i].word, addressed[i]));
    let mut nodes = old.to_vec();
    for (i, node) in nodes.iter_mut().enumerate().filter(|(_, node)| node.word.alu.a == Input::Scratchpad) {
        let word = node.word;
        let holders = (0..8).filter(|&r| cells[i].0[usize::from(r)] == Some(addressed[i]));
        let settings = holders.flat_map(|r| spellings(Alu { a: Input::Register(r), ..word.alu }));
        node.word = settings.map(|alu| Word { alu, ..word }).find(|word| word.clash().is_none()).unwrap_or(word);
    }
    nodes
}
