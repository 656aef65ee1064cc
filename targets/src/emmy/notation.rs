//! Words as the assembler's instructions, for listings and traces.

use super::instructions::{A, Field, JUMPS, OPERATIONS, Operand, T, TESTS, Test, Transfer, Word};

/// The columns that [`halves`] fills.
pub const HALVES_WIDTH: usize = 46;

/// The two halves side by side. `next` is the word after this one, which may hold its constant.
pub fn halves(word: Word, next: u32) -> String {
    let a = if word.t.takes_a_half() { String::new() } else { a_half(word.a) };
    format!("{:26}{a:20}", t_half(word.t, next))
}

fn number(value: i32) -> String {
    if (-255..=255).contains(&value) { value.to_string() } else { format!("#{value:X}") }
}

fn t_half(t: T, next: u32) -> String {
    let operand = |operand| match operand {
        Operand::Register(register) => format!("R{register}"),
        Operand::Short(value) => number(value),
        Operand::Wide => number(next as i32),
    };
    match t {
        T::Nop => "-".into(),
        T::Operate(operation, a, b) => {
            let name = OPERATIONS.iter().find(|(known, _)| *known == operation).map_or("", |(_, name)| name);
            format!("{name} R{a}, {}", operand(b))
        }
        T::Extract { to, from, field: Field { high, low } } => format!("MOVE R{to}, R{from}({high}:{low})"),
        T::Insert { to, field: Field { high, low }, from } => format!("MOVE R{to}({high}:{low}), {}", operand(from)),
        T::Test(Test { icode, all, set, mask }) => {
            let name = TESTS[usize::from(all) * 2 + usize::from(set)];
            format!("{name} {}, #{mask:02X}", if icode { "ICODE" } else { "CCODE" })
        }
    }
}

fn a_half(a: A) -> String {
    match a {
        A::Nop => "-".into(),
        A::Transfer(transfer, a, b) => match transfer {
            Transfer::Move => format!("MOVE R{a}, R{b}"),
            Transfer::Add => format!("ADD R{a}, R{b}"),
            Transfer::Sub => format!("SUB R{a}, R{b}"),
            Transfer::Negate => format!("NEG R{a}, R{b}"),
            Transfer::ReadMicro => format!("MOVE R{a}, M(R{b})"),
            Transfer::WriteMicro => format!("MOVE M(R{a}), R{b}"),
            Transfer::ReadBus => format!("MOVE R{a}, X(R{b})"),
            Transfer::WriteBus => format!("MOVE X(R{a}), R{b}"),
            Transfer::BusToMicro => format!("MOVE M(R{a}), X(R{b})"),
            Transfer::MicroToBus => format!("MOVE X(R{a}), M(R{b})"),
        },
        A::Load(register, address) => format!("MOVE R{register}, M(#{address:03X})"),
        A::Store(register, address) => format!("MOVE M(#{address:03X}), R{register}"),
        A::LoadImmediate(register, value) => format!("MOVE R{register}, {}", number(value.into())),
        A::AddImmediate(register, value) => format!("ADD R{register}, {value}"),
        A::Jump { mask, to } => format!("{} #{to:03X}", JUMPS[usize::from(mask)]),
        A::Call(register, address) => format!("CALL R{register}, #{address:03X}"),
        A::JumpIndexed(register, address) => format!("JUMPX R{register}, #{address:03X}"),
    }
}
