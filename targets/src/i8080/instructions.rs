//! The instruction set, as one table that serves the assembler and the trace.

/// What an operand is, and where it goes in the instruction.
#[derive(Clone, Copy, PartialEq)]
pub enum Field {
    /// A register, in bits 3 to 5.
    Destination,
    /// A register, in bits 0 to 2.
    Source,
    /// One of these register pairs, in bits 4 and 5.
    Pair(&'static [&'static str]),
    /// A number up to 7, in bits 3 to 5.
    Restart,
    Byte,
    Word,
}
use Field::*;

pub const REGISTERS: [&str; 8] = ["B", "C", "D", "E", "H", "L", "M", "A"];
pub const HLT: u8 = 0x76;

const PAIR: Field = Pair(&["B", "D", "H", "SP"]);
const STACKED: Field = Pair(&["B", "D", "H", "PSW"]);
const POINTER: Field = Pair(&["B", "D"]);

type Opcode = (&'static str, u8);

/// The mnemonics that take each list of operands, and their opcodes with every field 0.
#[rustfmt::skip]
const TABLE: &[(&[Field], &[Opcode])] = &[
    (&[], &[
        ("NOP", 0x00), ("RLC", 0x07), ("RRC", 0x0F), ("RAL", 0x17), ("RAR", 0x1F), ("DAA", 0x27), ("CMA", 0x2F),
        ("STC", 0x37), ("CMC", 0x3F), ("HLT", HLT), ("RET", 0xC9), ("XTHL", 0xE3), ("PCHL", 0xE9), ("XCHG", 0xEB),
        ("DI", 0xF3), ("SPHL", 0xF9), ("EI", 0xFB),
        ("RNZ", 0xC0), ("RZ", 0xC8), ("RNC", 0xD0), ("RC", 0xD8), ("RPO", 0xE0), ("RPE", 0xE8), ("RP", 0xF0), ("RM", 0xF8),
    ]),
    (&[Destination, Source], &[("MOV", 0x40)]),
    (&[Destination, Byte], &[("MVI", 0x06)]),
    (&[Destination], &[("INR", 0x04), ("DCR", 0x05)]),
    (&[Source], &[
        ("ADD", 0x80), ("ADC", 0x88), ("SUB", 0x90), ("SBB", 0x98), ("ANA", 0xA0), ("XRA", 0xA8), ("ORA", 0xB0), ("CMP", 0xB8),
    ]),
    (&[Byte], &[
        ("ADI", 0xC6), ("ACI", 0xCE), ("SUI", 0xD6), ("SBI", 0xDE), ("ANI", 0xE6), ("XRI", 0xEE), ("ORI", 0xF6), ("CPI", 0xFE),
        ("OUT", 0xD3), ("IN", 0xDB),
    ]),
    (&[PAIR, Word], &[("LXI", 0x01)]),
    (&[PAIR], &[("INX", 0x03), ("DAD", 0x09), ("DCX", 0x0B)]),
    (&[STACKED], &[("POP", 0xC1), ("PUSH", 0xC5)]),
    (&[POINTER], &[("STAX", 0x02), ("LDAX", 0x0A)]),
    (&[Word], &[
        ("SHLD", 0x22), ("LHLD", 0x2A), ("STA", 0x32), ("LDA", 0x3A), ("JMP", 0xC3), ("CALL", 0xCD),
        ("JNZ", 0xC2), ("JZ", 0xCA), ("JNC", 0xD2), ("JC", 0xDA), ("JPO", 0xE2), ("JPE", 0xEA), ("JP", 0xF2), ("JM", 0xFA),
        ("CNZ", 0xC4), ("CZ", 0xCC), ("CNC", 0xD4), ("CC", 0xDC), ("CPO", 0xE4), ("CPE", 0xEC), ("CP", 0xF4), ("CM", 0xFC),
    ]),
    (&[Restart], &[("RST", 0xC7)]),
];

#[derive(Clone, Copy)]
pub struct Instruction {
    pub mnemonic: &'static str,
    pub opcode: u8,
    pub fields: &'static [Field],
}

impl Field {
    /// The position and mask of the field's bits in the opcode.
    pub fn bits(self) -> (u8, u8) {
        match self {
            Destination | Restart => (3, 7),
            Source => (0, 7),
            Pair(names) => (4, names.len() as u8 - 1),
            Byte | Word => (0, 0),
        }
    }
}

impl Instruction {
    fn all() -> impl Iterator<Item = Self> {
        TABLE
            .iter()
            .flat_map(|&(fields, row)| row.iter().map(move |&(mnemonic, opcode)| Self { mnemonic, opcode, fields }))
    }

    pub fn named(mnemonic: &str) -> Option<Self> {
        Self::all().find(|instruction| instruction.mnemonic == mnemonic)
    }

    pub fn size(&self) -> usize {
        match self.fields.last() {
            Some(Word) => 3,
            Some(Byte) => 2,
            _ => 1,
        }
    }

    fn has_opcode(&self, opcode: u8) -> bool {
        let operands = self.fields.iter().map(|field| field.bits()).fold(0, |all, (shift, mask)| all | mask << shift);
        opcode & !operands == self.opcode
    }
}

/// The instruction that starts with these bytes, in a form that the assembler reads.
pub fn disassemble([opcode, low, high]: [u8; 3]) -> String {
    let Some(instruction) = Instruction::all().find(|instruction| instruction.has_opcode(opcode)) else {
        return format!("DB {}", hex(opcode.into(), 2));
    };
    let operand = |field: &Field| {
        let (shift, mask) = field.bits();
        let index = usize::from(opcode >> shift & mask);
        match field {
            Destination | Source => REGISTERS[index].to_owned(),
            Pair(names) => names[index].to_owned(),
            Restart => index.to_string(),
            Byte => hex(low.into(), 2),
            Word => hex(u16::from_le_bytes([low, high]), 4),
        }
    };
    let operands: Vec<_> = instruction.fields.iter().map(operand).collect();
    format!("{} {}", instruction.mnemonic, operands.join(",")).trim_end().to_owned()
}

fn hex(number: u16, width: usize) -> String {
    let digits = format!("{number:0width$X}H");
    if digits.starts_with(char::is_alphabetic) { format!("0{digits}") } else { digits }
}
