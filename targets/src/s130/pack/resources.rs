//! What a word reads and writes, from which follows the order that two words must keep.

use crate::s130::word::{Alu, Input, Memory, Random, Register, State, Word};

/// A bit for each register, and the three below.
pub type Resources = u16;
pub const SA: Resources = 1 << 8;
pub const SCRATCHPAD: Resources = 1 << 9;
/// Macromemory with its address latch. Every order for it counts as a write, so they all keep their order.
pub const MEMORY: Resources = 1 << 10;
pub const EVERYTHING: Resources = !0;

pub fn register(register: Register) -> Resources {
    1 << register
}

fn when(condition: bool, resources: Resources) -> Resources {
    if condition { resources } else { 0 }
}

impl Alu {
    pub fn reads(self) -> Resources {
        let a = match self.a {
            Input::Register(a) => register(a),
            Input::Scratchpad => SA | SCRATCHPAD,
            Input::Zero | Input::Constant(_) => 0,
        };
        a | self.b().map_or(0, register)
    }
}

impl Word {
    /// Whether an order takes the ALU's output before it is shifted.
    pub fn taps_alu(&self) -> bool {
        self.memory == Memory::Start || self.random == Random::LoadAddress || self.state.is_test()
    }

    pub fn uses_shifter(&self) -> bool {
        self.load.is_some() || self.random == Random::WriteScratchpad
    }

    pub fn uses_alu(&self) -> bool {
        self.taps_alu() || self.uses_shifter()
    }

    /// Whether it does anything but choose the next word.
    pub fn has_effect(&self) -> bool {
        self.load.is_some() || self.memory != Memory::None || self.random != Random::None || self.state == State::Exit
    }

    /// What it reads other than through the ALU.
    pub fn side_reads(&self) -> Resources {
        let data = if let Memory::Write(data) = self.memory { register(data) } else { 0 };
        data | when(self.random == Random::WriteScratchpad, SA)
    }

    pub fn reads(&self) -> Resources {
        self.side_reads() | when(self.uses_alu(), self.alu.reads())
    }

    pub fn writes(&self) -> Resources {
        let data = if let Memory::Read(data) = self.memory { register(data) } else { 0 };
        data | self.load.map_or(0, register)
            | when(self.memory != Memory::None, MEMORY)
            | when(self.random == Random::LoadAddress, SA)
            | when(self.random == Random::WriteScratchpad, SCRATCHPAD)
    }

    /// Whether the two may change places. A word that ends a block stays last.
    pub fn commutes_with(&self, other: &Self) -> bool {
        self.state == State::Continue
            && other.state == State::Continue
            && self.writes() & (other.reads() | other.writes()) == 0
            && self.reads() & other.writes() == 0
    }
}
