//! The registers, and what each instruction does.
//!
//! The stack grows upward. A call adds a mark to the arguments, and the frame pointer is the address after it:
//!
//! ```text
//! arguments | display entry, caller's frame, level and return address | variables | loop values | operands
//! ```

use super::Halt;
use super::arithmetic::{Indicators, field_mask, modulo, rotate, shift_left, shift_right, shift_signed};
use super::memory::{Element, Memory, bit_offset};
use crate::m32s::instructions::{DEEPEST, Instruction, LOCAL, Op};
use crate::m32s::memory_map::DATA_END;
use crate::m32s::module::Procedure;

const MARK_BYTES: usize = 8;
/// A call must leave this much for operands, so that a runaway recursion is stopped at its call.
const SPARE_BYTES: usize = 32;
const ARM_BYTES: usize = 4;

pub struct Processor<'a> {
    pub memory: Memory<'a>,
    procedures: &'a [Procedure],
    /// The address of the next instruction.
    pub next: usize,
    /// The first free byte of the stack.
    pub top: usize,
    /// The newest frame of each level, and at `LOCAL` the running procedure's. It is padded to a power of two.
    display: [u16; 32],
    main_frame: u16,
    result: i32,
    indicators: Indicators,
    interrupt_mask: i32,
    switches: u16,
}

impl<'a> Processor<'a> {
    pub fn new(memory: Memory<'a>, procedures: &'a [Procedure], stack_base: u16, switches: u16) -> Self {
        Processor {
            memory,
            procedures,
            next: 0,
            top: stack_base.into(),
            display: [0; 32],
            main_frame: stack_base.wrapping_add(MARK_BYTES as u16),
            result: 0,
            indicators: Indicators::default(),
            interrupt_mask: 0,
            switches,
        }
    }

    pub fn frame(&self) -> u16 {
        self.display[usize::from(LOCAL)]
    }

    /// The word so many bytes below the top of the stack.
    #[inline(always)]
    pub fn below(&self, bytes: u16) -> i32 {
        self.memory.word((self.top as u16).wrapping_sub(bytes))
    }

    #[inline(always)]
    fn push(&mut self, value: i32) {
        self.memory.set_word(self.top as u16, value);
        self.top = self.top.wrapping_add(2);
    }

    #[inline(always)]
    fn pop(&mut self) -> i32 {
        self.top = self.top.wrapping_sub(2);
        self.below(0)
    }

    #[inline(always)]
    fn push_bits(&mut self, bits: i32, value: i32) {
        if bits == 32 {
            self.push(value >> 16);
        }
        self.push(value);
    }

    #[inline(always)]
    fn pop_bits(&mut self, bits: i32) -> i32 {
        let low = self.pop();
        if bits == 32 { (self.pop() << 16) | (low & 0xFFFF) } else { low }
    }

    #[inline(always)]
    fn pop_element(&mut self, is_based: bool, bits: i32) -> Element {
        let (index, base) = (self.pop(), self.pop());
        if is_based { Element::based(base, index, bits) } else { Element::at(base, index, bits) }
    }

    #[inline(always)]
    pub fn execute(&mut self, Instruction { op, length, level, value }: Instruction) -> Result<(), Halt> {
        /// Pops the operands, which are written in the order of their pushing, and pushes the result.
        macro_rules! apply {
            ($a:ident: $bits:literal => $result_bits:literal, $result:expr) => {{
                let $a = self.pop_bits($bits);
                let result = $result;
                self.push_bits($result_bits, result.into());
            }};
            ($a:ident: $a_bits:literal, $b:ident: $b_bits:literal => $result_bits:literal, $result:expr) => {{
                let $b = self.pop_bits($b_bits);
                apply!($a: $a_bits => $result_bits, $result)
            }};
        }
        let place = self.display[usize::from(level) % self.display.len()].wrapping_add(value as u16);
        self.next += usize::from(length);
        match op {
            Op::Literal => self.push(value),
            Op::DoubleLiteral => self.push_bits(32, value),
            Op::Tuck => self.tuck(value as u16),
            Op::Extend => apply!(a: 16 => 32, a),
            Op::ExtendUnder => {
                let upper = self.pop_bits(32);
                apply!(a: 16 => 32, a);
                self.push_bits(32, upper);
            }
            Op::Low => apply!(a: 32 => 16, a),
            Op::Drop => _ = self.pop(),

            Op::LoadByte => self.push(self.memory.byte(place)),
            Op::LoadWord => self.push(self.memory.word(place)),
            Op::LoadDouble => self.push_bits(32, self.memory.double(place)),
            Op::LoadAddress => self.push(place.into()),
            Op::StoreByte => {
                let byte = self.pop();
                self.memory.set_byte(place, byte);
            }
            Op::StoreWord => {
                let word = self.pop();
                self.memory.set_word(place, word);
            }
            Op::StoreDouble => {
                let double = self.pop_bits(32);
                self.memory.set_double(place, double);
            }
            Op::AddToWord => {
                let addend = self.pop();
                self.memory.set_word(place, self.indicators.add::<16>(self.memory.word(place), addend));
            }

            Op::Index => apply!(address: 16, index: 16 => 16, address + (bit_offset(index, value) >> 3)),
            Op::Get | Op::GetBased => {
                let element = self.pop_element(op == Op::GetBased, value);
                let found = self.memory.get(element)?;
                self.push_bits(value, found);
            }
            Op::Put | Op::PutBased => {
                let (new, element) = (self.pop_bits(value), self.pop_element(op == Op::PutBased, value));
                self.memory.put(element, new)?;
            }
            Op::AddTo | Op::AddToBased => {
                let (addend, element) = (self.pop(), self.pop_element(op == Op::AddToBased, 16));
                let old = self.memory.get(element)? as i16;
                self.memory.put(element, self.indicators.add::<16>(old.into(), addend))?;
            }
            Op::GetField | Op::GetFieldBased => {
                let (position, width, element) = (self.pop(), self.pop(), self.pop_element(op != Op::GetField, 16));
                let field = field_mask(width, position)? & self.memory.get(element)?;
                self.push(field >> position);
            }
            Op::PutField | Op::PutFieldBased => {
                let (new, position, width) = (self.pop(), self.pop(), self.pop());
                let (mask, element) = (field_mask(width, position)?, self.pop_element(op != Op::PutField, 16));
                let others = self.memory.get(element)? & !mask;
                self.memory.put(element, others | ((new << position) & mask))?;
            }

            Op::Add => apply!(a: 16, b: 16 => 16, self.indicators.add::<16>(a, b)),
            Op::DAdd => apply!(a: 32, b: 32 => 32, self.indicators.add::<32>(a, b)),
            Op::Subtract => apply!(a: 16, b: 16 => 16, self.indicators.subtract::<16>(a, b)),
            Op::DSubtract => apply!(a: 32, b: 32 => 32, self.indicators.subtract::<32>(a, b)),
            Op::Multiply => apply!(a: 16, b: 16 => 16, self.indicators.multiply::<16>(a, b)),
            Op::DMultiply => apply!(a: 32, b: 32 => 32, self.indicators.multiply::<32>(a, b)),
            Op::Divide => apply!(a: 16, b: 16 => 16, self.indicators.divide::<16>(a, b)?),
            Op::DDivide => apply!(a: 32, b: 32 => 32, self.indicators.divide::<32>(a, b)?),
            Op::DivideToWord => apply!(a: 32, b: 32 => 16, self.indicators.divide::<16>(a, b)?),
            Op::Modulo => apply!(a: 16, b: 16 => 16, modulo(a, b)?),
            Op::DModulo => apply!(a: 32, b: 32 => 16, modulo(a, b)?),
            Op::Negate => apply!(a: 16 => 16, self.indicators.cut::<16>(-i64::from(a))),
            Op::DNegate => apply!(a: 32 => 32, self.indicators.cut::<32>(-i64::from(a))),
            Op::Absolute => apply!(a: 16 => 16, self.indicators.cut::<16>(a.abs().into())),
            Op::And => apply!(a: 16, b: 16 => 16, a & b),
            Op::DAnd => apply!(a: 32, b: 32 => 32, a & b),
            Op::Or => apply!(a: 16, b: 16 => 16, a | b),
            Op::DOr => apply!(a: 32, b: 32 => 32, a | b),
            Op::Xor => apply!(a: 16, b: 16 => 16, a ^ b),
            Op::DXor => apply!(a: 32, b: 32 => 32, a ^ b),
            Op::Not => apply!(a: 16 => 16, !a),
            Op::DNot => apply!(a: 32 => 32, !a),
            Op::Equal => apply!(a: 16, b: 16 => 16, a == b),
            Op::DEqual => apply!(a: 32, b: 32 => 16, a == b),
            Op::Unequal => apply!(a: 16, b: 16 => 16, a != b),
            Op::DUnequal => apply!(a: 32, b: 32 => 16, a != b),
            Op::Less => apply!(a: 16, b: 16 => 16, a < b),
            Op::DLess => apply!(a: 32, b: 32 => 16, a < b),
            Op::AtMost => apply!(a: 16, b: 16 => 16, a <= b),
            Op::DAtMost => apply!(a: 32, b: 32 => 16, a <= b),
            Op::Greater => apply!(a: 16, b: 16 => 16, a > b),
            Op::DGreater => apply!(a: 32, b: 32 => 16, a > b),
            Op::AtLeast => apply!(a: 16, b: 16 => 16, a >= b),
            Op::DAtLeast => apply!(a: 32, b: 32 => 16, a >= b),
            Op::ShiftSigned => apply!(a: 16, count: 16 => 16, shift_signed(a, count as u16)),
            Op::DShiftSigned => apply!(a: 32, count: 16 => 32, shift_signed(a, count as u16)),
            Op::ShiftRight => apply!(a: 16, count: 16 => 16, shift_right::<16>(a, count as u16)),
            Op::DShiftRight => apply!(a: 32, count: 16 => 32, shift_right::<32>(a, count as u16)),
            Op::ShiftLeft => apply!(a: 16, count: 16 => 16, shift_left(a, count as u16)),
            Op::DShiftLeft => apply!(a: 32, count: 16 => 32, shift_left(a, count as u16)),
            Op::Rotate => apply!(a: 16, count: 16 => 16, rotate::<16>(a, count as u16)),
            Op::DRotate => apply!(a: 32, count: 16 => 32, rotate::<32>(a, count as u16)),

            Op::Jump | Op::Arm => self.next = value as usize,
            Op::JumpIfEven => {
                if self.pop() & 1 == 0 {
                    self.next = value as usize;
                }
            }
            Op::JumpIfPast => {
                let (current, step, limit) = (self.pop(), self.below(2), self.below(4));
                if if step < 0 { current < limit } else { current > limit } {
                    self.next = value as usize;
                }
            }
            Op::CountDown => {
                if self.below(2) < 1 {
                    self.next = value as usize;
                } else {
                    apply!(count: 16 => 16, count - 1);
                }
            }
            Op::Case => match self.pop() {
                selector if (0..value).contains(&selector) => self.next += ARM_BYTES * selector as usize,
                selector => return Err(Halt::Case { selector, arms: value }),
            },
            Op::Call => self.call(value as u16)?,
            Op::Return => {
                let frame = self.frame();
                self.next = self.leave()?;
                self.top = usize::from(frame).wrapping_sub(MARK_BYTES + value as usize);
            }
            Op::Top => self.top = usize::from(self.frame()) + value as usize,
            Op::Land => {
                let frame = place.wrapping_sub(value as u16);
                while self.frame() > frame {
                    self.leave()?;
                }
                self.top = usize::from(frame) + value as usize;
            }
            Op::SetResult => self.result = self.pop(),
            Op::DSetResult => self.result = self.pop_bits(32),
            Op::GetResult => self.push(self.result),
            Op::DGetResult => self.push_bits(32, self.result),

            Op::Carry => self.push(self.indicators.carry.into()),
            Op::Overflow => self.push(self.indicators.overflow.into()),
            Op::Switches => self.push(self.switches.into()),
            Op::SwapMask => apply!(mask: 16 => 16, std::mem::replace(&mut self.interrupt_mask, mask)),
            Op::Nop | Op::Pnop => {}
            // No device raises an interrupt, so the wait would never end.
            Op::Wait => return Err(Halt::Finished),
            Op::Trap => return Err(Halt::Unserved("TRAP")),
            Op::Supervisor => return Err(Halt::Unserved("SUPERVISOR")),
            Op::Resume => return Err(Halt::Unserved("RESUME")),
            Op::Micro => return Err(Halt::Micro(value)),
            Op::Illegal => return Err(Halt::Illegal),
        }
        Ok(())
    }

    /// Puts a copy of the top word beneath the `words` that lie under it.
    #[inline(always)]
    fn tuck(&mut self, words: u16) {
        let copy = self.below(2);
        self.push(copy);
        for depth in 2..=words + 1 {
            self.memory.set_word((self.top as u16).wrapping_sub(2 * depth), self.below(2 * depth + 2));
        }
        self.memory.set_word((self.top as u16).wrapping_sub(2 * words + 4), copy);
    }

    #[inline(always)]
    pub fn call(&mut self, number: u16) -> Result<(), Halt> {
        let callee = self.procedures.get(usize::from(number)).ok_or(Halt::Illegal)?;
        let (frame, level) = (self.top + MARK_BYTES, usize::from(callee.level));
        if frame + usize::from(callee.frame) + SPARE_BYTES > DATA_END {
            return Err(Halt::StackOverflow);
        }
        self.push(self.display[level].into());
        self.push(self.frame().into());
        self.push_bits(32, ((level << 24) | self.next) as i32);
        (self.display[level], self.display[usize::from(LOCAL)]) = (frame as u16, frame as u16);
        (self.top, self.next) = (frame + usize::from(callee.frame), callee.entry as usize);
        Ok(())
    }

    /// Undoes the newest mark, and gives its return address. A stray store may have changed the mark.
    #[inline(always)]
    fn leave(&mut self) -> Result<usize, Halt> {
        let frame = self.frame();
        if frame == self.main_frame {
            return Err(Halt::Finished);
        }
        let caller = self.memory.word(frame.wrapping_sub(6)) as u16;
        let link = self.memory.double(frame.wrapping_sub(4));
        let level = (link >> 24) as u8;
        if !(1..=DEEPEST).contains(&level) || !(self.main_frame..frame).contains(&caller) {
            return Err(Halt::DamagedMark);
        }
        self.display[usize::from(level)] = self.memory.word(frame.wrapping_sub(8)) as u16;
        self.display[usize::from(LOCAL)] = caller;
        Ok(link as usize & 0xFF_FFFF)
    }
}
