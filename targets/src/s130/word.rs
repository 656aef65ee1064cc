//! A microword, by what it does. `fields` spells and encodes it.

/// AC0 to AC3, GR0 to GR2 and PC, from 0.
pub type Register = u8;
pub const PC: Register = 7;

/// The ALU's A input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Input {
    #[default]
    Zero,
    Register(Register),
    Constant(u8),
    Scratchpad,
}

/// The ALU's function, with its B input if it has one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Function {
    #[default]
    Pass,
    Decrement,
    Increment,
    Not,
    With(Binary, Register),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Add,
    Subtract,
    And,
    Or,
    Xor,
}

/// All that decides the ALU's output.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Alu {
    pub a: Input,
    pub function: Function,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shift {
    #[default]
    None,
    Left,
    Right,
    RotateLeft,
    RotateRight,
    Swap,
}

/// The word's part in a macromemory access.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Memory {
    #[default]
    None,
    Start,
    Read(Register),
    Write(Register),
}

/// The orders of RAND1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Random {
    #[default]
    None,
    Dch,
    LoadAddress,
    WriteScratchpad,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum State {
    #[default]
    Continue,
    IfZero,
    IfNegative,
    Exit,
}

/// Everything in a microword but its next addresses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Word {
    pub alu: Alu,
    pub shift: Shift,
    pub load: Option<Register>,
    pub memory: Memory,
    pub random: Random,
    pub state: State,
}

impl Alu {
    pub fn b(self) -> Option<Register> {
        if let Function::With(_, b) = self.function { Some(b) } else { None }
    }

    /// The output, given the two inputs.
    pub fn output(self, a: u16, b: u16) -> u16 {
        match self.function {
            Function::Pass => a,
            Function::Decrement => a.wrapping_sub(1),
            Function::Increment => a.wrapping_add(1),
            Function::Not => !a,
            Function::With(Binary::Add, _) => a.wrapping_add(b),
            Function::With(Binary::Subtract, _) => a.wrapping_sub(b),
            Function::With(Binary::And, _) => a & b,
            Function::With(Binary::Or, _) => a | b,
            Function::With(Binary::Xor, _) => a ^ b,
        }
    }
}

impl Shift {
    pub fn apply(self, value: u16) -> u16 {
        match self {
            Self::None => value,
            Self::Left => value << 1,
            Self::Right => value >> 1,
            Self::RotateLeft => value.rotate_left(1),
            Self::RotateRight => value.rotate_right(1),
            Self::Swap => value.swap_bytes(),
        }
    }
}

impl Memory {
    /// The register that the data goes to or comes from.
    pub fn register(self) -> Option<Register> {
        if let Self::Read(register) | Self::Write(register) = self { Some(register) } else { None }
    }
}

impl State {
    pub fn is_test(self) -> bool {
        matches!(self, Self::IfZero | Self::IfNegative)
    }

    /// Whether that ALU output chooses the true address.
    pub fn holds(self, output: u16) -> bool {
        match self {
            Self::IfZero => output == 0,
            Self::IfNegative => output >= 0x8000,
            Self::Continue | Self::Exit => false,
        }
    }
}

impl Word {
    /// Why these orders cannot stand in one word, if they cannot.
    pub fn clash(&self) -> Option<&'static str> {
        if matches!(self.alu.a, Input::Constant(_)) && self.state.is_test() {
            Some("CON cannot go with a test, as both need the TRUE field")
        } else if self.load.is_some_and(|load| self.memory == Memory::Read(load)) {
            Some("READ and L cannot load the same register")
        } else if matches!((self.alu.a, self.load), (Input::Register(a), Some(load)) if a != load) {
            Some("AREG cannot name two registers")
        } else if matches!((self.alu.b(), self.memory.register()), (Some(b), Some(data)) if b != data) {
            Some("BREG cannot name two registers")
        } else {
            None
        }
    }
}
