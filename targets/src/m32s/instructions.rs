//! The instruction set: one table, from which instructions are encoded, decoded and shown.
//!
//! An instruction is an opcode byte and an operand in one of several forms, high byte first.
//! An operation lists its forms from the shortest up, and takes the first that holds its operand.

use std::fmt;

/// The deepest level of a procedure. Level 0 is the data space itself.
pub const DEEPEST: u8 = 16;
/// Stands for the level of the running procedure.
pub const LOCAL: u8 = DEEPEST + 1;
/// The sizes of an element, in the order of their opcodes.
pub const ELEMENT_BITS: [i32; 6] = [1, 2, 4, 8, 16, 32];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Bare,
    /// 0 to 15, added to the opcode.
    Nibble,
    /// An index into [`ELEMENT_BITS`], added to the opcode.
    Element,
    /// A number in so many bytes. One byte is unsigned, and more may be either.
    Number(u8),
    /// A signed distance from the next instruction, in so many bytes.
    Jump(u8),
    /// A signed byte: an offset in the running procedure's frame.
    Local,
    /// An unsigned byte: an offset in the frame at level 1.
    Outer,
    /// A byte for the level, and a word for the offset.
    Frame,
}

macro_rules! operations {
    ($($name:ident $mnemonic:literal $(: $opcode:literal $form:ident $(($bytes:literal))?)*;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Op { $($name),* }

        impl Op {
            const ALL: &[Op] = &[$(Op::$name),*];

            pub fn named(mnemonic: &str) -> Option<Op> {
                match mnemonic { $($mnemonic => Some(Op::$name),)* _ => None }
            }

            pub fn mnemonic(self) -> &'static str {
                match self { $(Op::$name => $mnemonic),* }
            }

            pub fn forms(self) -> &'static [(u8, Form)] {
                match self { $(Op::$name => &[$(($opcode, Form::$form $(($bytes))?)),*]),* }
            }
        }
    };
}

#[rustfmt::skip]
operations! {
    Illegal "?";
    Nop "NOP": 0x01 Bare; Pnop "PNOP": 0x02 Bare; Wait "WAIT": 0x03 Bare; Trap "TRAP": 0x04 Bare;
    Supervisor "SVC": 0x05 Bare; Resume "RESUME": 0x06 Bare; Micro "MICRO": 0x07 Number(2);
    SwapMask "XIM": 0x08 Bare; Switches "SWITCH": 0x09 Bare; Carry "CARRY": 0x0A Bare;
    Overflow "OVFL": 0x0B Bare;

    Literal "LIT": 0x10 Nibble: 0x20 Number(1): 0x21 Number(2); DoubleLiteral "DLIT": 0x22 Number(4);
    Tuck "TUCK": 0x23 Number(1); Extend "EXT": 0x24 Bare; ExtendUnder "EXTU": 0x25 Bare;
    Low "LOW": 0x26 Bare; Drop "DROP": 0x27 Bare;

    LoadByte "LDB": 0x28 Local: 0x29 Outer: 0x2A Frame;
    LoadWord "LDW": 0x2B Local: 0x2C Outer: 0x2D Frame;
    LoadDouble "LDD": 0x2E Local: 0x2F Outer: 0x30 Frame;
    StoreByte "STB": 0x31 Local: 0x32 Outer: 0x33 Frame;
    StoreWord "STW": 0x34 Local: 0x35 Outer: 0x36 Frame;
    StoreDouble "STD": 0x37 Local: 0x38 Outer: 0x39 Frame;
    AddToWord "ADW": 0x3A Local: 0x3B Outer: 0x3C Frame;
    LoadAddress "LDA": 0x3D Local: 0x3E Outer: 0x3F Frame;

    Get "GET": 0x40 Element; Put "PUT": 0x48 Element; Index "INDEX": 0x50 Element;
    GetBased "BGET": 0x58 Element; PutBased "BPUT": 0x60 Element;
    AddTo "ADTO": 0x68 Bare; GetField "GETF": 0x69 Bare; PutField "PUTF": 0x6A Bare;
    AddToBased "BADTO": 0x6B Bare; GetFieldBased "BGETF": 0x6C Bare; PutFieldBased "BPUTF": 0x6D Bare;

    Add "ADD": 0x70 Bare; Subtract "SUB": 0x71 Bare; Multiply "MUL": 0x72 Bare; Divide "DIV": 0x73 Bare;
    Modulo "MOD": 0x74 Bare; And "AND": 0x75 Bare; Or "OR": 0x76 Bare; Xor "XOR": 0x77 Bare;
    Equal "EQ": 0x78 Bare; Unequal "NE": 0x79 Bare; Less "LT": 0x7A Bare; AtMost "LE": 0x7B Bare;
    Greater "GT": 0x7C Bare; AtLeast "GE": 0x7D Bare; Negate "NEG": 0x7E Bare; Not "NOT": 0x7F Bare;
    ShiftSigned "SRA": 0x80 Bare; ShiftRight "SRL": 0x81 Bare; ShiftLeft "SLL": 0x82 Bare;
    Rotate "SLC": 0x83 Bare; SetResult "SETR": 0x84 Bare; GetResult "GETR": 0x85 Bare;
    Absolute "ABS": 0x86 Bare;

    DAdd "DADD": 0x90 Bare; DSubtract "DSUB": 0x91 Bare; DMultiply "DMUL": 0x92 Bare;
    DDivide "DDIV": 0x93 Bare; DModulo "DMOD": 0x94 Bare; DAnd "DAND": 0x95 Bare; DOr "DOR": 0x96 Bare;
    DXor "DXOR": 0x97 Bare; DEqual "DEQ": 0x98 Bare; DUnequal "DNE": 0x99 Bare; DLess "DLT": 0x9A Bare;
    DAtMost "DLE": 0x9B Bare; DGreater "DGT": 0x9C Bare; DAtLeast "DGE": 0x9D Bare;
    DNegate "DNEG": 0x9E Bare; DNot "DNOT": 0x9F Bare; DShiftSigned "DSRA": 0xA0 Bare;
    DShiftRight "DSRL": 0xA1 Bare; DShiftLeft "DSLL": 0xA2 Bare; DRotate "DSLC": 0xA3 Bare;
    DSetResult "DSETR": 0xA4 Bare; DGetResult "DGETR": 0xA5 Bare; DivideToWord "DIVD": 0xA6 Bare;

    Jump "JMP": 0xB0 Jump(1): 0xB1 Jump(2): 0xB2 Jump(3);
    JumpIfEven "JF": 0xB3 Jump(1): 0xB4 Jump(2): 0xB5 Jump(3);
    JumpIfPast "FOR": 0xB6 Jump(1): 0xB7 Jump(2): 0xB8 Jump(3);
    CountDown "REP": 0xB9 Jump(1): 0xBA Jump(2): 0xBB Jump(3);
    Case "CASE": 0xBC Number(2); Arm "ARM": 0xBD Jump(3);
    Call "CALL": 0xC0 Number(2); Return "RET": 0xC1 Nibble: 0xD1 Number(2);
    Top "TOP": 0xD2 Number(1): 0xD3 Number(2); Land "LAND": 0xD4 Frame;
}

impl Form {
    pub fn length(self) -> usize {
        match self {
            Form::Bare | Form::Nibble | Form::Element => 1,
            Form::Local | Form::Outer => 2,
            Form::Number(bytes) | Form::Jump(bytes) => 1 + usize::from(bytes),
            Form::Frame => 4,
        }
    }

    /// Whether it can hold this operand. Only the forms for variables look at the level.
    pub fn holds(self, level: u8, value: i64) -> bool {
        let half = |bytes: u8| 1_i64 << (8 * bytes - 1);
        match self {
            Form::Bare => true,
            Form::Nibble => (0..16).contains(&value),
            Form::Element => ELEMENT_BITS.iter().any(|&bits| i64::from(bits) == value),
            Form::Number(1) => (0..256).contains(&value),
            Form::Number(bytes) => (-half(bytes)..2 * half(bytes)).contains(&value),
            Form::Jump(bytes) => (-half(bytes)..half(bytes)).contains(&value),
            Form::Local => level == LOCAL && (-128..128).contains(&value),
            Form::Outer => level == 1 && (0..256).contains(&value),
            Form::Frame => (-0xFFFF..=0xFFFF).contains(&value),
        }
    }

    /// Appends an instruction whose operand this form holds.
    pub fn encode(self, opcode: u8, level: u8, value: i64, code: &mut Vec<u8>) {
        let element = || ELEMENT_BITS.iter().take_while(|&&bits| i64::from(bits) != value).count() as u8;
        let low_bytes = |count: usize| value.to_be_bytes().into_iter().skip(8 - count);
        match self {
            Form::Nibble => code.push(opcode + value as u8),
            Form::Element => code.push(opcode + element()),
            Form::Frame => code.extend([opcode, level].into_iter().chain(low_bytes(2))),
            _ => code.extend([opcode].into_iter().chain(low_bytes(self.length() - 1))),
        }
    }

    fn opcodes(self) -> u8 {
        match self {
            Form::Nibble => 16,
            Form::Element => ELEMENT_BITS.len() as u8,
            _ => 1,
        }
    }
}

/// An instruction with its form taken off. The value of a jump is the address that it goes to.
#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub op: Op,
    pub length: u8,
    pub level: u8,
    pub value: i32,
}

impl Instruction {
    pub const ILLEGAL: Instruction = Instruction { op: Op::Illegal, length: 1, level: 0, value: 0 };
}

/// What the machine would find at each address of the code, whether or not an instruction starts there.
pub fn decode(code: &[u8]) -> Vec<Instruction> {
    let mut meanings = [None; 256];
    for &op in Op::ALL {
        for &(first, form) in op.forms() {
            (0..form.opcodes()).for_each(|extra| meanings[usize::from(first + extra)] = Some((op, form, extra)));
        }
    }
    let at = |address: usize| {
        let (op, form, extra) = meanings[usize::from(code[address])]?;
        let next = address + form.length();
        let operand = code.get(address + 1..next)?;
        let number = |start: i32, bytes: &[u8]| bytes.iter().fold(start, |high, &low| (high << 8) | i32::from(low));
        let signed = || number((operand[0] as i8).into(), &operand[1..]);
        let (level, value) = match form {
            Form::Bare | Form::Nibble => (0, extra.into()),
            Form::Element => (0, ELEMENT_BITS[usize::from(extra)]),
            Form::Number(_) => (0, number(0, operand)),
            Form::Jump(_) => (0, next as i32 + signed()),
            Form::Local => (LOCAL, signed()),
            Form::Outer => (1, number(0, operand)),
            Form::Frame => (operand[0], number(0, &operand[1..])),
        };
        (level <= LOCAL).then_some(Instruction { op, length: form.length() as u8, level, value })
    };
    (0..code.len()).map(|address| at(address).unwrap_or(Instruction::ILLEGAL)).collect()
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mnemonic, value) = (self.op.mnemonic(), self.value);
        f.pad(&match self.op.forms().last().map_or(Form::Bare, |&(_, form)| form) {
            Form::Bare => mnemonic.to_owned(),
            Form::Jump(_) => format!("{mnemonic} {value:06X}"),
            Form::Frame if self.level == LOCAL => format!("{mnemonic} local:{value}"),
            Form::Frame => format!("{mnemonic} {}:{value}", self.level),
            _ => format!("{mnemonic} {value}"),
        })
    }
}
