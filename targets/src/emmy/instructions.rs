//! What a word can say: one instruction for the T machine, which transforms registers and sets the
//! condition codes, and one for the A machine, which moves data and jumps.

/// 0 to 7. R0 is the status word.
pub type Register = u8;
/// A place in micromemory.
pub type Address = u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    pub t: T,
    /// A no-op if the T instruction uses these bits itself.
    pub a: A,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum T {
    Nop,
    Operate(Operation, Register, Operand),
    Extract {
        to: Register,
        from: Register,
        field: Field,
    },
    Insert {
        to: Register,
        field: Field,
        from: Operand,
    },
    /// The A half runs only if the test holds.
    Test(Test),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum A {
    Nop,
    Transfer(Transfer, Register, Register),
    Load(Register, Address),
    Store(Register, Address),
    LoadImmediate(Register, u16),
    AddImmediate(Register, i16),
    /// The mask has a bit for each of less (4), equal (2) and greater (1).
    Jump {
        mask: u8,
        to: Address,
    },
    Call(Register, Address),
    JumpIndexed(Register, Address),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Register(Register),
    /// A constant in the A half.
    Short(i32),
    /// A constant in the next word.
    Wide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub high: u8,
    pub low: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Test {
    /// The mask covers ICODE, and not CCODE.
    pub icode: bool,
    /// Every bit of the mask must be as wanted, and not just one.
    pub all: bool,
    /// The value wanted.
    pub set: bool,
    pub mask: u8,
}

/// The discriminant is the class and the function, as they are encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    NotA = 0x10,
    Nand,
    Imp,
    SetO,
    Nor,
    Not,
    Equ,
    Orc,
    Cand,
    Xor,
    Move,
    Or,
    SetZ,
    AndC,
    And,
    Keep,
    Add = 0x20,
    Sub,
    Cmp,
    Sll = 0x30,
    Rtl,
    Srl,
    Sra,
    Dsll,
    Drtl,
    Dsrl,
    Dsra,
}

/// The A instructions with two registers, a and b. The discriminant is the encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transfer {
    Move = 1,
    Add,
    Sub,
    Negate,
    /// a := M(b)
    ReadMicro,
    /// M(a) := b
    WriteMicro,
    /// a := X(b)
    ReadBus,
    /// X(a) := b
    WriteBus,
    /// M(a) := X(b)
    BusToMicro,
    /// X(a) := M(b)
    MicroToBus,
}

pub const OPERATIONS: [(Operation, &str); 27] = {
    use Operation::*;
    [
        (NotA, "NOTA"),
        (Nand, "NAND"),
        (Imp, "IMP"),
        (SetO, "SETO"),
        (Nor, "NOR"),
        (Not, "NOT"),
        (Equ, "EQU"),
        (Orc, "ORC"),
        (Cand, "CAND"),
        (Xor, "XOR"),
        (Move, "MOVE"),
        (Or, "OR"),
        (SetZ, "SETZ"),
        (AndC, "ANDC"),
        (And, "AND"),
        (Keep, "KEEP"),
        (Add, "ADD"),
        (Sub, "SUB"),
        (Cmp, "CMP"),
        (Sll, "SLL"),
        (Rtl, "RTL"),
        (Srl, "SRL"),
        (Sra, "SRA"),
        (Dsll, "DSLL"),
        (Drtl, "DRTL"),
        (Dsrl, "DSRL"),
        (Dsra, "DSRA"),
    ]
};

pub const TRANSFERS: [Transfer; 10] = {
    use Transfer::*;
    [Move, Add, Sub, Negate, ReadMicro, WriteMicro, ReadBus, WriteBus, BusToMicro, MicroToBus]
};

/// By mask.
pub const JUMPS: [&str; 8] = ["JNEVER", "JGT", "JEQ", "JGE", "JLT", "JNE", "JLE", "JUMP"];
/// By `all` (2) and `set` (1).
pub const TESTS: [&str; 4] = ["ANYCLEAR", "ANYSET", "ALLCLEAR", "ALLSET"];

impl Operation {
    /// The greatest constant count, if this is a shift.
    pub fn longest_shift(self) -> Option<i32> {
        (self as u8 >= Self::Sll as u8).then_some(if self.is_double() { 63 } else { 31 })
    }

    pub fn is_double(self) -> bool {
        self as u8 >= Self::Dsll as u8
    }

    /// A double shift needs the high register of a pair: R2, R4 or R6.
    pub fn suits(self, register: Register) -> bool {
        !self.is_double() || matches!(register, 2 | 4 | 6)
    }
}

impl Field {
    /// As many ones as the field has bits, at the right.
    #[inline]
    pub fn ones(self) -> u32 {
        u32::MAX >> (31 - (self.high - self.low))
    }
}

impl T {
    pub fn takes_a_half(self) -> bool {
        !matches!(self, T::Nop | T::Test(_) | T::Operate(_, _, Operand::Register(_)))
    }

    pub fn takes_next_word(self) -> bool {
        matches!(self, T::Operate(_, _, Operand::Wide) | T::Insert { from: Operand::Wide, .. })
    }

    pub fn writes_status(self) -> bool {
        match self {
            T::Operate(operation, to, _) => to == 0 && operation != Operation::Cmp,
            T::Extract { to, .. } | T::Insert { to, .. } => to == 0,
            T::Nop | T::Test(_) => false,
        }
    }
}
