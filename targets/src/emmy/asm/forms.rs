//! The ways in which the machine can carry out an instruction: in the T half, in the A half, or in either.

use std::ops::RangeInclusive;

use super::symbols::Value;
use super::syntax::Argument;
use crate::emmy::MICROMEMORY;
use crate::emmy::encoding::{IMMEDIATES, INCREMENTS, SHORT_INSERTS, SHORT_OPERANDS};
use crate::emmy::instructions::{
    A, Address, Field, JUMPS, OPERATIONS, Operand, Operation, Register, T, TESTS, Test, Transfer,
};

const HALT_BIT: Field = Field { high: 15, low: 15 };

#[derive(Default)]
pub struct Forms {
    pub t: Option<T>,
    pub a: Option<A>,
    /// For the next word, if the T form needs it.
    pub constant: u32,
}

pub fn forms(mnemonic: &str, arguments: &[Argument<Value>]) -> Result<Forms, String> {
    use Argument::{Flags, Register, Value};
    let wrong = |wanted| Err(format!("{mnemonic} takes {wanted}"));
    if let Some(&(operation, _)) = OPERATIONS.iter().find(|(_, name)| *name == mnemonic) {
        return match *arguments {
            [Register(a), _] if !operation.suits(a) => wrong("R2, R4 or R6, the high word of a pair"),
            [Register(a), Register(b)] => Ok(with_register(operation, a, b)),
            [Register(a), Value(value)] => with_constant(operation, a, value),
            [to, from] if operation == Operation::Move => other_move(to, from),
            _ => wrong("a register, then a register or a constant"),
        };
    }
    if let Some(mask) = JUMPS.iter().position(|&name| name == mnemonic) {
        let [Value(to)] = *arguments else { return wrong("an address") };
        return Ok(A::Jump { mask: mask as u8, to: address(to)? }.into());
    }
    if let Some(kind) = TESTS.iter().position(|&name| name == mnemonic) {
        let [Flags(icode), Value(mask)] = *arguments else { return wrong("CCODE or ICODE, then a mask") };
        let Ok(mask) = u8::try_from(mask.number) else { return wrong("a mask of 8 bits") };
        return Ok(T::Test(Test { icode, all: kind & 2 != 0, set: kind & 1 != 0, mask }).into());
    }
    match (mnemonic, arguments) {
        ("NEG", &[Register(a), Register(b)]) => Ok(A::Transfer(Transfer::Negate, a, b).into()),
        ("CALL", &[Register(link), Value(to)]) => Ok(A::Call(link, address(to)?).into()),
        ("JUMPX", &[Register(index), Value(to)]) => Ok(A::JumpIndexed(index, address(to)?).into()),
        ("NOP", []) => Ok(A::Nop.into()),
        ("HALT", []) => Ok(T::Insert { to: 0, field: HALT_BIT, from: Operand::Short(1) }.into()),
        ("NEG", _) => wrong("two registers"),
        ("CALL" | "JUMPX", _) => wrong("a register, then an address"),
        ("NOP" | "HALT", _) => wrong("no arguments"),
        _ => Err(format!("`{mnemonic}` is not an instruction")),
    }
}

fn with_register(operation: Operation, a: Register, b: Register) -> Forms {
    let transfer = match operation {
        Operation::Move => Some(Transfer::Move),
        Operation::Add => Some(Transfer::Add),
        Operation::Sub => Some(Transfer::Sub),
        _ => None,
    };
    let t = T::Operate(operation, a, Operand::Register(b));
    Forms { a: transfer.map(|transfer| A::Transfer(transfer, a, b)), ..t.into() }
}

fn with_constant(operation: Operation, register: Register, value: Value) -> Result<Forms, String> {
    let number = value.number;
    if let Some(longest) = operation.longest_shift().filter(|&longest| !(0..=longest).contains(&number)) {
        return Err(format!("the count of this shift must be 0 to {longest}"));
    }
    let increment =
        |by: i32| (!value.is_code && INCREMENTS.contains(&by)).then_some(A::AddImmediate(register, by as i16));
    let a = match operation {
        Operation::Move if IMMEDIATES.contains(&number) => Some(A::LoadImmediate(register, number as u16)),
        Operation::Add => increment(number),
        Operation::Sub => increment(number.wrapping_neg()),
        _ => None,
    };
    Ok(Forms { t: Some(T::Operate(operation, register, constant(number, SHORT_OPERANDS))), a, constant: number as u32 })
}

/// A move that involves a field, micromemory or the bus.
fn other_move(to: Argument<Value>, from: Argument<Value>) -> Result<Forms, String> {
    use Argument::{Bus, Direct, Field, Indirect, Register, Value};
    Ok(match (to, from) {
        (Register(to), Field(from, field)) => T::Extract { to, from, field }.into(),
        (Field(to, field), Register(from)) => T::Insert { to, field, from: Operand::Register(from) }.into(),
        (Field(to, field), Value(value)) => {
            let kept = value.number as u32 & field.ones();
            Forms { constant: kept, ..T::Insert { to, field, from: constant(kept as i32, SHORT_INSERTS) }.into() }
        }
        (Register(to), Direct(from)) => A::Load(to, address(from)?).into(),
        (Direct(to), Register(from)) => A::Store(from, address(to)?).into(),
        (Register(a), Indirect(b)) => A::Transfer(Transfer::ReadMicro, a, b).into(),
        (Indirect(a), Register(b)) => A::Transfer(Transfer::WriteMicro, a, b).into(),
        (Register(a), Bus(b)) => A::Transfer(Transfer::ReadBus, a, b).into(),
        (Bus(a), Register(b)) => A::Transfer(Transfer::WriteBus, a, b).into(),
        (Indirect(a), Bus(b)) => A::Transfer(Transfer::BusToMicro, a, b).into(),
        (Bus(a), Indirect(b)) => A::Transfer(Transfer::MicroToBus, a, b).into(),
        _ => return Err("no instruction moves between these two: go through a register".into()),
    })
}

fn constant(number: i32, short: RangeInclusive<i32>) -> Operand {
    if short.contains(&number) { Operand::Short(number) } else { Operand::Wide }
}

fn address(value: Value) -> Result<Address, String> {
    let inside = Address::try_from(value.number).ok().filter(|&at| usize::from(at) < MICROMEMORY);
    inside.ok_or_else(|| format!("address {} is outside micromemory", value.number))
}

impl From<T> for Forms {
    fn from(t: T) -> Self {
        Self { t: Some(t), ..Self::default() }
    }
}

impl From<A> for Forms {
    fn from(a: A) -> Self {
        Self { a: Some(a), ..Self::default() }
    }
}
