//! The 64 KB, and what CP/M puts there before a program starts.

use super::fcb;
use crate::i8080::{BDOS, TPA};
use std::ops::Range;

/// The table of seventeen jumps.
pub const BIOS: u16 = 0xFF00;
/// Where they lead: one RET each.
pub const BIOS_ROUTINES: Range<u16> = BIOS + 3 * 17..BIOS + 4 * 17;
pub const COMMAND_TAIL: u16 = 0x80;

const DEFAULT_FCBS: [u16; 2] = [0x5C, 0x6C];
const LONGEST_TAIL: usize = 126;
const JMP: u8 = 0xC3;
const RET: u8 = 0xC9;

pub struct Memory(Box<[u8; 0x10000]>);

impl Memory {
    pub fn loaded(program: &[u8], tail: &[u8]) -> Result<Self, String> {
        if program.is_empty() {
            return Err("the program is empty".into());
        }
        if tail.len() > LONGEST_TAIL {
            return Err(format!("the arguments take {} characters, and CP/M has room for {LONGEST_TAIL}", tail.len()));
        }
        let mut memory = Self(Box::new([0; 0x10000]));
        memory.jump(0, BIOS + 3);
        memory.jump(5, BDOS);
        memory.write(BDOS, &[RET]);
        for (entry, routine) in (BIOS..).step_by(3).zip(BIOS_ROUTINES) {
            memory.jump(entry, routine);
            memory.write(routine, &[RET]);
        }
        let mut words = tail.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        for address in DEFAULT_FCBS {
            memory.write(address, &fcb::parse(words.next().unwrap_or_default()));
        }
        memory.write(COMMAND_TAIL, &[&[tail.len() as u8], tail].concat());
        memory.write(TPA, program);
        Ok(memory)
    }

    fn jump(&mut self, from: u16, to: u16) {
        let [low, high] = to.to_le_bytes();
        self.write(from, &[JMP, low, high]);
    }

    /// The bytes from an address, once round the memory.
    pub fn from(&self, address: u16) -> impl Iterator<Item = u8> + Clone {
        let (below, above) = self.0.split_at(address.into());
        above.iter().chain(below).copied()
    }

    pub fn read<const N: usize>(&self, address: u16) -> [u8; N] {
        std::array::from_fn(|offset| self.0[usize::from(address.wrapping_add(offset as u16))])
    }

    pub fn write(&mut self, address: u16, bytes: &[u8]) {
        for (offset, &byte) in bytes.iter().enumerate() {
            self.0[usize::from(address.wrapping_add(offset as u16))] = byte;
        }
    }
}

/// No device is on any port.
impl iz80::Machine for Memory {
    fn peek(&mut self, address: u16) -> u8 {
        self.0[usize::from(address)]
    }

    fn poke(&mut self, address: u16, value: u8) {
        self.0[usize::from(address)] = value;
    }

    fn port_in(&mut self, _: u16) -> u8 {
        0xFF
    }

    fn port_out(&mut self, _: u16, _: u8) {}
}
