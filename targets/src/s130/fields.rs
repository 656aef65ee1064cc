//! The 15 fields of a microword: their names, widths and orders, and the way from them to a `Word` and back.

use super::word::{Alu, Binary, Function, Input, Memory, Random, Shift, State, Word};

pub struct Field {
    pub name: &'static str,
    pub bits: u32,
    /// The spelling of each code, from 0, which is the default. The address fields have none.
    pub orders: &'static [&'static str],
}

pub const REGISTERS: [&str; 8] = ["AC0", "AC1", "AC2", "AC3", "GR0", "GR1", "GR2", "PC"];

const fn field(name: &'static str, bits: u32, orders: &'static [&'static str]) -> Field {
    Field { name, bits, orders }
}

/// From the most significant bits down.
pub const FIELDS: [Field; 15] = [
    field("AIN", 4, &["Z", "AR", "CON", "SPAD"]),
    field("AREG", 4, &REGISTERS),
    field("BREG", 4, &REGISTERS),
    field("ALU", 4, &["A", "AM1", "AP1", "NOT", "APB", "AMB", "AND", "OR", "XOR"]),
    field("SHIFT", 4, &["FA", "SL", "SR", "RL", "RR", "SW"]),
    field("LOAD", 1, &["N", "L"]),
    field("CARRY", 2, &["CLR"]),
    field("MA", 1, &["-", "S"]),
    field("MBUS", 2, &["-", "READ", "WRIT"]),
    field("RAND1", 3, &["-", "DCH", "LSA", "WSP"]),
    field("RAND2", 3, &["-", "BMEM"]),
    field("STATE", 6, &["NC", "ALUZ", "ALUN", "EXIT"]),
    field("PAGE", 2, &[]),
    field("TRUE", 8, &[]),
    field("FALSE", 8, &[]),
];
pub const PAGE: usize = 12;
pub const TRUE: usize = 13;
pub const FALSE: usize = 14;

// These follow the orders above.
const UNARY: [Function; 4] = [Function::Pass, Function::Decrement, Function::Increment, Function::Not];
const BINARY: [Binary; 5] = [Binary::Add, Binary::Subtract, Binary::And, Binary::Or, Binary::Xor];
const SHIFTS: [Shift; 6] = [Shift::None, Shift::Left, Shift::Right, Shift::RotateLeft, Shift::RotateRight, Shift::Swap];
const RANDOMS: [Random; 4] = [Random::None, Random::Dch, Random::LoadAddress, Random::WriteScratchpad];
const STATES: [State; 4] = [State::Continue, State::IfZero, State::IfNegative, State::Exit];

/// The code in each field, or `None` for a dash.
pub type Codes = [Option<u8>; 15];

/// What the fields order, or why they are illegal.
pub fn meaning(codes: &Codes) -> Result<Word, String> {
    for (field, code) in FIELDS[..PAGE].iter().zip(codes) {
        if let Some(code) = code.filter(|&code| usize::from(code) >= field.orders.len()) {
            return Err(format!("code {code} of {} is reserved", field.name));
        }
    }
    let [_, areg, breg, .., constant, _] = *codes;
    let [ain, _, _, alu, shift, load, _, start, bus, random, bmem, state, ..] =
        codes.map(|code| usize::from(code.unwrap_or(0)));
    let a = match ain {
        0 => Input::Zero,
        1 => Input::Register(areg.ok_or("AR needs a register in AREG")?),
        2 => Input::Constant(constant.ok_or("CON needs a number from 0 to 255 in TRUE")?),
        _ => Input::Scratchpad,
    };
    let function = match alu.checked_sub(UNARY.len()) {
        None => UNARY[alu],
        Some(binary) => Function::With(BINARY[binary], breg.ok_or("this ALU order needs a register in BREG")?),
    };
    let data = breg.ok_or("READ and WRIT need a register in BREG");
    let memory = match (start, bus, bmem) {
        (0, 0, _) => Memory::None,
        (_, 0, _) => Memory::Start,
        (1, _, _) => return Err("S cannot go with READ or WRIT".into()),
        (_, _, 0) => return Err("READ and WRIT need BMEM".into()),
        (_, 1, _) => Memory::Read(data?),
        _ => Memory::Write(data?),
    };
    let load = if load == 0 { None } else { Some(areg.ok_or("L needs a register in AREG")?) };
    let (shift, random, state) = (SHIFTS[shift], RANDOMS[random], STATES[state]);
    let word = Word { alu: Alu { a, function }, shift, load, memory, random, state };
    word.clash().map_or(Ok(word), |clash| Err(clash.into()))
}

/// The fields of a word that goes on to the address `no`, or to `yes` if its test holds. The two share a page.
pub fn codes(word: &Word, yes: usize, no: usize) -> Codes {
    fn position<T: PartialEq>(all: &[T], one: T) -> Option<u8> {
        all.iter().position(|each| *each == one).map(|code| code as u8)
    }
    let (ain, areg, constant) = match word.alu.a {
        Input::Zero => (0, None, None),
        Input::Register(register) => (1, Some(register), None),
        Input::Constant(constant) => (2, None, Some(constant)),
        Input::Scratchpad => (3, None, None),
    };
    let alu = match word.alu.function {
        Function::With(binary, _) => position(&BINARY, binary).map(|code| code + UNARY.len() as u8),
        unary => position(&UNARY, unary),
    };
    let bus = match word.memory {
        Memory::Read(_) => Some(1),
        Memory::Write(_) => Some(2),
        Memory::None | Memory::Start => None,
    };
    let goes_on = word.state != State::Exit;
    [
        Some(ain),
        areg.or(word.load),
        word.alu.b().or(word.memory.register()),
        alu,
        position(&SHIFTS, word.shift),
        Some(word.load.is_some().into()),
        Some(0),
        Some((word.memory == Memory::Start).into()),
        bus,
        position(&RANDOMS, word.random),
        bus.map(|_| 1),
        position(&STATES, word.state),
        goes_on.then_some((no >> 8) as u8),
        word.state.is_test().then_some(yes as u8).or(constant),
        goes_on.then_some(no as u8),
    ]
}

pub fn encode(codes: &Codes) -> u64 {
    FIELDS.iter().zip(codes).fold(0, |bits, (field, code)| bits << field.bits | u64::from(code.unwrap_or(0)))
}

pub fn decode(mut bits: u64) -> Codes {
    let mut codes = Codes::default();
    for (field, code) in FIELDS.iter().zip(&mut codes).rev() {
        *code = Some((bits & ((1 << field.bits) - 1)) as u8);
        bits >>= field.bits;
    }
    codes
}

/// One text for each field, in columns.
pub fn columns(text: impl Fn(usize) -> String) -> String {
    let padded = |(i, field): (usize, &Field)| format!("{:1$}", text(i), field.name.len().max(4));
    FIELDS.iter().enumerate().map(padded).collect::<Vec<_>>().join(" ")
}

/// The fields as a listing shows them: a constant in decimal, and addresses in hexadecimal.
pub fn spell(word: &Word, yes: usize, no: usize) -> String {
    let codes = codes(word, yes, no);
    columns(|i| match (i, codes[i]) {
        (_, None) => "-".into(),
        (TRUE, _) if word.state.is_test() => format!("{yes:03X}"),
        (PAGE | TRUE, Some(number)) => number.to_string(),
        (FALSE, _) => format!("{no:03X}"),
        (_, Some(code)) => FIELDS[i].orders[usize::from(code)].into(),
    })
}
