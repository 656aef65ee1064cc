//! Words as bits. Spare bits are written as 0 and ignored when read.
//!
//! ```text
//! T half             31:29  28        27:24     23:21  20:18     A half, if it takes it
//! logic, add, shift  1 2 3  constant  function  a      b         wide 17, constant 16:0
//!
//!                    31:29  28:24     23:21     20:18
//! extract, insert    4 5    low bit   to        from             width - 1 16:12
//! insert constant    6      low bit   to                         wide 17, width - 1 16:12, constant 11:0
//! test               7      ICODE 28, all 27, set 26, mask 25:18
//!
//! A half             17:15  14:12     11:0
//! two registers      0      a         transfer 6:3, b 2:0
//! the others         1..7   register or mask, and address or value
//! ```

use std::ops::RangeInclusive;

use super::instructions::{A, Field, OPERATIONS, Operand, T, TRANSFERS, Test, Word};

/// The constants that fit in the A half.
pub const SHORT_OPERANDS: RangeInclusive<i32> = -0x1_0000..=0xFFFF;
pub const SHORT_INSERTS: RangeInclusive<i32> = 0..=0xFFF;
pub const IMMEDIATES: RangeInclusive<i32> = 0..=0xFFF;
pub const INCREMENTS: RangeInclusive<i32> = -0x800..=0x7FF;

const CONSTANT: u32 = 1 << 28;
const WIDE: u32 = 1 << 17;

/// Bits `high` to `low` of a word.
fn bits(word: u32, high: u32, low: u32) -> u32 {
    word << (31 - high) >> (31 - high + low)
}

/// Bits `high` to 0, with their sign.
fn signed(word: u32, high: u32) -> i32 {
    (word << (31 - high)) as i32 >> (31 - high)
}

fn at(value: impl Into<u32>, low: u32) -> u32 {
    value.into() << low
}

impl Word {
    pub fn encode(self) -> u32 {
        self.t.encode() | self.a.encode()
    }

    /// Nothing, if either half is no instruction.
    pub fn decode(word: u32) -> Option<Word> {
        let t = T::decode(word)?;
        Some(Word { t, a: if t.takes_a_half() { A::Nop } else { A::decode(word)? } })
    }
}

impl T {
    fn encode(self) -> u32 {
        let on_field = |class: u8, to, field: Field| {
            at(class, 29) | at(field.low, 24) | at(to, 21) | at(field.high - field.low, 12)
        };
        match self {
            T::Nop => 0,
            T::Operate(operation, a, b) => {
                let operand = match b {
                    Operand::Register(b) => at(b, 18),
                    Operand::Short(value) => CONSTANT | bits(value as u32, 16, 0),
                    Operand::Wide => CONSTANT | WIDE,
                };
                at(operation as u8 >> 4, 29) | at(operation as u8 & 15, 24) | at(a, 21) | operand
            }
            T::Extract { to, from, field } => on_field(4, to, field) | at(from, 18),
            T::Insert { to, field, from: Operand::Register(from) } => on_field(5, to, field) | at(from, 18),
            T::Insert { to, field, from: Operand::Short(value) } => on_field(6, to, field) | value as u32,
            T::Insert { to, field, from: Operand::Wide } => on_field(6, to, field) | WIDE,
            T::Test(Test { icode, all, set, mask }) => {
                at(7u8, 29) | at(icode, 28) | at(all, 27) | at(set, 26) | at(mask, 18)
            }
        }
    }

    fn decode(word: u32) -> Option<T> {
        let byte = |high, low| bits(word, high, low) as u8;
        let (class, a, b) = (byte(31, 29), byte(23, 21), byte(20, 18));
        let field = Some(Field { high: byte(28, 24) + byte(16, 12), low: byte(28, 24) }).filter(|f| f.high < 32);
        let constant = |short| if word & WIDE == 0 { Operand::Short(short) } else { Operand::Wide };
        Some(match class {
            0 => T::Nop,
            1..=3 => {
                let code = class << 4 | byte(27, 24);
                let &(operation, _) = OPERATIONS.iter().find(|(known, _)| *known as u8 == code && known.suits(a))?;
                let operand = if word & CONSTANT == 0 { Operand::Register(b) } else { constant(signed(word, 16)) };
                T::Operate(operation, a, operand)
            }
            4 => T::Extract { to: a, from: b, field: field? },
            5 => T::Insert { to: a, field: field?, from: Operand::Register(b) },
            6 => T::Insert { to: a, field: field?, from: constant(bits(word, 11, 0) as i32) },
            _ => {
                let flag = |bit| byte(bit, bit) == 1;
                T::Test(Test { icode: flag(28), all: flag(27), set: flag(26), mask: byte(25, 18) })
            }
        })
    }
}

impl A {
    fn encode(self) -> u32 {
        let (opcode, first, rest): (u8, u8, u16) = match self {
            A::Nop => (0, 0, 0),
            A::Transfer(transfer, a, b) => (0, a, u16::from((transfer as u8) << 3 | b)),
            A::Load(register, address) => (1, register, address),
            A::Store(register, address) => (2, register, address),
            A::LoadImmediate(register, value) => (3, register, value),
            A::AddImmediate(register, value) => (4, register, value as u16 & 0xFFF),
            A::Jump { mask, to } => (5, mask, to),
            A::Call(register, address) => (6, register, address),
            A::JumpIndexed(register, address) => (7, register, address),
        };
        at(opcode, 15) | at(first, 12) | at(rest, 0)
    }

    fn decode(word: u32) -> Option<A> {
        let (first, rest) = (bits(word, 14, 12) as u8, bits(word, 11, 0) as u16);
        Some(match bits(word, 17, 15) {
            0 => match bits(word, 6, 3) as usize {
                0 => A::Nop,
                code => A::Transfer(*TRANSFERS.get(code - 1)?, first, bits(word, 2, 0) as u8),
            },
            1 => A::Load(first, rest),
            2 => A::Store(first, rest),
            3 => A::LoadImmediate(first, rest),
            4 => A::AddImmediate(first, signed(word, 11) as i16),
            5 => A::Jump { mask: first, to: rest },
            6 => A::Call(first, rest),
            _ => A::JumpIndexed(first, rest),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many of the words are instructions with no spare bit set. Each instruction must survive encoding.
    fn count_exact(words: impl Iterator<Item = u32>) -> usize {
        let decoded = words.filter_map(|bits| Some((bits, Word::decode(bits)?)));
        decoded
            .inspect(|&(bits, word)| assert_eq!(Word::decode(word.encode()), Some(word), "{bits:08X}"))
            .filter(|&(bits, word)| word.encode() == bits)
            .count()
    }

    #[test]
    fn every_a_half_survives_encoding() {
        assert_eq!(count_exact(0..1 << 18), 1 + 10 * 8 * 8 + 7 * 8 * 4096);
    }

    #[test]
    fn every_t_half_survives_encoding() {
        // Eight registers and a constant, after any register, or after one of three pairs.
        let operations = (23 * 8 + 4 * 3) * 9;
        let single_bit_fields = 32 * 8 * (8 + 8 + 1);
        assert_eq!(count_exact((0..1 << 14).map(|t| t << 18)), 1 + operations + single_bit_fields + 8 * 256);
    }

    #[test]
    fn every_constant_and_width_survives_encoding() {
        let (add, insert_at_bit_8) = (0x5020_0000, 0xC820_0000);
        assert_eq!(count_exact((0..1 << 18).map(|a| add | a)), SHORT_OPERANDS.count() + 1);
        assert_eq!(count_exact((0..1 << 18).map(|a| insert_at_bit_8 | a)), 24 * (SHORT_INSERTS.count() + 1));
    }
}
