//! The processor: what each instruction does.

use std::cmp::Ordering;

use super::Trouble;
use super::bus::Bus;
use crate::emmy::MICROMEMORY;
use crate::emmy::image::Image;
use crate::emmy::instructions::{A, Operand, Operation, Register, T, Test, Transfer, Word};

// Fields of R0.
const NEXT_WORD: u32 = 0xFFF;
const HALT: u32 = 1 << 15;
const CODES: u32 = 0xFE00_0000;
const LESS: u32 = 1 << 30;
const GREATER: u32 = 1 << 31;

pub struct Processor<'a> {
    pub registers: [u32; 8],
    pub micromemory: Box<[u32; MICROMEMORY]>,
    /// The last word decoded at each address. It is used only while micromemory still holds the same bits.
    decoded: Box<[(u32, Word); MICROMEMORY]>,
    pub bus: Bus<'a>,
}

impl<'a> Processor<'a> {
    /// The machine just after loading, with the halt bit cleared.
    pub fn new(image: &Image, bus: Bus<'a>) -> Self {
        let mut micromemory = Box::new([0; MICROMEMORY]);
        for (cell, word) in micromemory[image.origin.into()..].iter_mut().zip(&image.words) {
            *cell = word.bits;
        }
        let first_free = u32::from(image.origin) + image.words.len() as u32;
        let decoded = Box::new([(0, Word { t: T::Nop, a: A::Nop }); MICROMEMORY]);
        Self { registers: [image.entry.into(), first_free, 0, 0, 0, 0, 0, 0], micromemory, decoded, bus }
    }

    #[inline]
    pub fn is_halted(&self) -> bool {
        self.registers[0] & HALT != 0
    }

    #[inline]
    pub fn next_address(&self) -> usize {
        (self.registers[0] & NEXT_WORD) as usize
    }

    /// Runs one word, and gives the halves that ran.
    #[inline(always)]
    pub fn cycle(&mut self) -> Result<Word, Trouble> {
        let address = self.next_address();
        let bits = self.fetch();
        if self.decoded[address].0 != bits {
            self.decoded[address] = (bits, Word::decode(bits).ok_or(Trouble::NoInstruction(bits))?);
        }
        let word = self.decoded[address].1;
        if !self.t_half(word.t) {
            return Ok(Word { a: A::Nop, ..word });
        }
        self.a_half(word.a)?;
        Ok(word)
    }

    #[inline]
    fn fetch(&mut self) -> u32 {
        let address = self.next_address();
        self.jump(address as u32 + 1);
        self.micromemory[address]
    }

    #[inline]
    fn jump(&mut self, address: u32) {
        self.registers[0] = self.registers[0] & !NEXT_WORD | address & NEXT_WORD;
    }

    #[inline]
    fn register(&mut self, register: Register) -> &mut u32 {
        &mut self.registers[usize::from(register & 7)]
    }

    #[inline]
    fn cell(&mut self, address: u32) -> &mut u32 {
        &mut self.micromemory[address as usize % MICROMEMORY]
    }

    #[inline]
    fn operand(&mut self, operand: Operand) -> u32 {
        match operand {
            Operand::Register(register) => *self.register(register),
            Operand::Short(value) => value as u32,
            Operand::Wide => self.fetch(),
        }
    }

    #[inline]
    fn set_codes(&mut self, ordering: Ordering) {
        let codes = (u32::from(ordering.is_lt()) * LESS) | (u32::from(ordering.is_gt()) * GREATER);
        self.registers[0] = self.registers[0] & !CODES | codes;
    }

    /// Says whether the A half is to run.
    #[inline(always)]
    fn t_half(&mut self, t: T) -> bool {
        match t {
            T::Nop => {}
            T::Operate(operation, to, operand) => {
                let b = self.operand(operand);
                self.operate(operation, to, b);
            }
            T::Extract { to, from, field } => *self.register(to) = *self.register(from) >> field.low & field.ones(),
            T::Insert { to, field, from } => {
                let (value, mask) = (self.operand(from) << field.low, field.ones() << field.low);
                *self.register(to) = *self.register(to) & !mask | value & mask;
            }
            T::Test(Test { icode, all, set, mask }) => {
                let flags = (self.registers[0] >> if icode { 16 } else { 24 }) as u8;
                let as_wanted = mask & if set { flags } else { !flags };
                return if all { as_wanted == mask } else { as_wanted != 0 };
            }
        }
        true
    }

    #[inline(always)]
    fn operate(&mut self, operation: Operation, to: Register, b: u32) {
        let (a, count) = (*self.register(to), b & 63);
        let result = match operation {
            Operation::NotA => !a,
            Operation::Nand => !(a & b),
            Operation::Imp => !a | b,
            Operation::SetO => u32::MAX,
            Operation::Nor => !(a | b),
            Operation::Not => !b,
            Operation::Equ => !(a ^ b),
            Operation::Orc => a | !b,
            Operation::Cand => !a & b,
            Operation::Xor => a ^ b,
            Operation::Move => b,
            Operation::Or => a | b,
            Operation::SetZ => 0,
            Operation::AndC => a & !b,
            Operation::And => a & b,
            Operation::Keep => a,
            Operation::Add => a.wrapping_add(b),
            Operation::Sub => a.wrapping_sub(b),
            Operation::Cmp => return self.set_codes((a as i32).cmp(&(b as i32))),
            Operation::Sll => a.unbounded_shl(count),
            Operation::Rtl => a.rotate_left(count),
            Operation::Srl => a.unbounded_shr(count),
            Operation::Sra => (a as i32).unbounded_shr(count) as u32,
            Operation::Dsll => return self.shift_pair(to, |pair| pair << count),
            Operation::Drtl => return self.shift_pair(to, |pair| pair.rotate_left(count)),
            Operation::Dsrl => return self.shift_pair(to, |pair| pair >> count),
            Operation::Dsra => return self.shift_pair(to, |pair| (pair as i64 >> count) as u64),
        };
        // The codes come first, so that a result in R0 replaces them.
        self.set_codes((result as i32).cmp(&0));
        *self.register(to) = result;
    }

    fn shift_pair(&mut self, high: Register, shift: impl Fn(u64) -> u64) {
        let pair = shift(u64::from(*self.register(high)) << 32 | u64::from(*self.register(high + 1)));
        *self.register(high) = (pair >> 32) as u32;
        *self.register(high + 1) = pair as u32;
        self.set_codes((pair as i64).cmp(&0));
    }

    #[inline(always)]
    fn a_half(&mut self, instruction: A) -> Result<(), Trouble> {
        match instruction {
            A::Nop => {}
            A::Transfer(transfer, to, from) => self.transfer(transfer, to, from)?,
            A::Load(register, address) => *self.register(register) = *self.cell(address.into()),
            A::Store(register, address) => *self.cell(address.into()) = *self.register(register),
            A::LoadImmediate(register, value) => *self.register(register) = value.into(),
            A::AddImmediate(register, value) => {
                *self.register(register) = self.register(register).wrapping_add_signed(value.into());
            }
            A::Jump { mask, to } => {
                // Bits 31:30 are 00 for equal, 01 for less, and otherwise greater.
                if mask & [2, 4, 1, 1][(self.registers[0] >> 30) as usize] != 0 {
                    self.jump(to.into());
                }
            }
            A::Call(link, address) => {
                *self.register(link) = self.registers[0];
                self.jump(address.into());
            }
            A::JumpIndexed(index, address) => {
                let target = self.register(index).wrapping_add(address.into());
                self.jump(target);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn transfer(&mut self, transfer: Transfer, to: Register, from: Register) -> Result<(), Trouble> {
        let (a, b) = (*self.register(to), *self.register(from));
        match transfer {
            Transfer::Move => *self.register(to) = b,
            Transfer::Add => *self.register(to) = a.wrapping_add(b),
            Transfer::Sub => *self.register(to) = a.wrapping_sub(b),
            Transfer::Negate => *self.register(to) = b.wrapping_neg(),
            Transfer::ReadMicro => *self.register(to) = *self.cell(b),
            Transfer::WriteMicro => *self.cell(a) = b,
            Transfer::ReadBus => *self.register(to) = self.bus.read(b)?,
            Transfer::WriteBus => self.bus.write(a, b)?,
            Transfer::BusToMicro => *self.cell(a) = self.bus.read(b)?,
            Transfer::MicroToBus => {
                let value = *self.cell(b);
                self.bus.write(a, value)?;
            }
        }
        Ok(())
    }
}
