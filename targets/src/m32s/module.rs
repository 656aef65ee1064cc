//! What the assembler and the linker make, and the loader text in which it is stored.
//!
//! A program is a module that has a main procedure, and nothing left to fill in.

use std::fmt::Write;

use super::instructions::{DEEPEST, Op};
use super::syntax::{self, Operand, fit, quote, unquote};

const VERSION: u32 = 1;
const BYTES_IN_RECORD: usize = 32;

#[derive(Default)]
pub struct Module {
    pub code: Vec<u8>,
    /// Tables, each a multiple of four bytes long.
    pub constants: Vec<u8>,
    /// The procedure reference table.
    pub procedures: Vec<Procedure>,
    /// The source file and the source line of the code from each address on.
    pub sources: Vec<(u32, String)>,
    pub lines: Vec<(u32, u32)>,
    pub shared: Vec<Shared>,
    pub fixups: Vec<Fixup>,
    /// The main procedure.
    pub main: Option<u16>,
    /// In a program: the first address above the shared data.
    pub stack_base: u16,
}

#[derive(Clone)]
pub struct Procedure {
    pub name: String,
    pub entry: u32,
    pub level: u8,
    /// The bytes of its variables.
    pub frame: u16,
    /// A `W` or a `D` for each.
    pub parameters: String,
}

impl Procedure {
    pub fn check_count(&self, arguments: u16) -> Result<(), String> {
        match self.parameters.len() {
            wanted if wanted == usize::from(arguments) => Ok(()),
            1 => Err(format!("{} takes 1 argument, not {arguments}", self.name)),
            wanted => Err(format!("{} takes {wanted} arguments, not {arguments}", self.name)),
        }
    }

    /// What gives an argument of so many bits the size of its parameter. They are numbered from 1.
    pub fn conversion(&self, number: u16, bits: u8) -> Op {
        match (bits, self.parameters.as_bytes().get(usize::from(number).wrapping_sub(1))) {
            (16, Some(b'D')) => Op::Extend,
            (32, Some(b'W')) => Op::Low,
            _ => Op::Nop,
        }
    }
}

/// One declaration of a name that modules share.
pub struct Shared {
    pub name: String,
    pub role: Role,
    /// The compiler's words for the data, or for the procedure's result. Declarations must agree in them.
    pub shape: String,
    pub line: u32,
    /// From 1, or 0 if it is not known.
    pub column: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Common { bytes: u16 },
    Import,
    Export { procedure: u16 },
}

pub struct Fixup {
    pub address: u32,
    pub need: Need,
}

/// What the linker must put into the code. A `shared` is an index into [`Module::shared`].
#[derive(Clone, Copy)]
pub enum Need {
    /// A word that counts from the module's first procedure.
    Procedure,
    /// A word that counts from the base of the module's tables.
    Table,
    /// A word: the address of data, or the number of a procedure.
    Value { shared: u32 },
    /// The same for a procedure, which must take so many arguments.
    Call { shared: u32, arguments: u16 },
    /// An opcode, which gives an argument of so many bits the size of its parameter.
    Argument { shared: u32, number: u16, bits: u8 },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Object,
    Program,
}

impl Kind {
    fn word(self) -> &'static str {
        if self == Kind::Object { "object" } else { "program" }
    }
}

impl Module {
    /// The source file, if it is known, and the line from which the code at this address came.
    pub fn origin(&self, address: u32) -> (Option<&str>, u32) {
        fn in_force<T>(changes: &[(u32, T)], address: u32) -> Option<&T> {
            changes[..changes.partition_point(|change| change.0 <= address)].last().map(|change| &change.1)
        }
        let source = in_force(&self.sources, address).map(String::as_str).filter(|name| !name.is_empty());
        (source, in_force(&self.lines, address).copied().unwrap_or(0))
    }

    pub fn write(&self, kind: Kind) -> String {
        let mut text = format!("32S {} {VERSION}\n", kind.word());
        let mut record = |record: std::fmt::Arguments| writeln!(text, "{record}").expect("a string takes any text");
        for (word, bytes) in [("code", &self.code), ("constants", &self.constants)] {
            bytes.chunks(BYTES_IN_RECORD).for_each(|bytes| record(format_args!("{word} \"{}\"", hex(bytes))));
        }
        for Procedure { name, entry, level, frame, parameters } in &self.procedures {
            record(format_args!("procedure {}, {entry}, {level}, {frame}, \"{parameters}\"", quote(name)));
        }
        for Shared { name, role, shape, line, column } in &self.shared {
            let declaration = format!("{}, {}, {line}, {column}", quote(name), quote(shape));
            match role {
                Role::Common { bytes } => record(format_args!("common {declaration}, {bytes}")),
                Role::Import => record(format_args!("import {declaration}")),
                Role::Export { procedure } => record(format_args!("export {declaration}, {procedure}")),
            }
        }
        for Fixup { address, need } in &self.fixups {
            match need {
                Need::Procedure => record(format_args!("fix_procedure {address}")),
                Need::Table => record(format_args!("fix_table {address}")),
                Need::Value { shared } => record(format_args!("fix_value {address}, {shared}")),
                Need::Call { shared, arguments } => record(format_args!("fix_call {address}, {shared}, {arguments}")),
                Need::Argument { shared, number, bits } => {
                    record(format_args!("fix_argument {address}, {shared}, {number}, {bits}"));
                }
            }
        }
        self.sources.iter().for_each(|(address, name)| record(format_args!("source {address}, {}", quote(name))));
        self.lines.iter().for_each(|(address, line)| record(format_args!("line {address}, {line}")));
        self.main.iter().for_each(|main| record(format_args!("main {main}")));
        record(format_args!("end {}", self.stack_base));
        text
    }

    pub fn read(bytes: &[u8], kind: Kind) -> Result<Module, String> {
        let what = if kind == Kind::Object { "32/S object file" } else { "32/S program" };
        let text = String::from_utf8_lossy(bytes);
        let mut lines = text.lines();
        let heading = lines.next().and_then(|line| line.strip_prefix(&format!("32S {} ", kind.word())));
        match heading {
            None => return Err(format!("this is not a {what}")),
            Some(version) if version != VERSION.to_string() => {
                return Err(format!("this {what} has version {version}, and only version {VERSION} is known"));
            }
            Some(_) => {}
        }
        let (mut module, mut ended) = (Module::default(), false);
        for (line, number) in lines.zip(2..) {
            let record = syntax::line(line).filter(|record| !ended && module.take(record).is_some());
            ended = record.ok_or_else(|| format!("this {what} is damaged at line {number}"))?.word == "end";
        }
        if ended && module.is_sound() { Ok(module) } else { Err(format!("this {what} is damaged or cut short")) }
    }

    fn take(&mut self, record: &syntax::Line) -> Option<()> {
        use Operand::{Number, Text};
        fn n<T: TryFrom<i64>>(number: i64) -> Option<T> {
            fit(number).ok()
        }
        match (record.word, &record.operands[..]) {
            ("code", &[Text(digits)]) => self.code.extend(unhex(digits)?),
            ("constants", &[Text(digits)]) => self.constants.extend(unhex(digits)?),
            ("procedure", &[Text(name), Number(entry), Number(level), Number(frame), Text(parameters)]) => {
                let (name, parameters) = (unquote(name), parameters.to_owned());
                let (entry, level, frame) = (n(entry)?, n(level)?, n(frame)?);
                self.procedures.push(Procedure { name, entry, level, frame, parameters });
            }
            (word, &[Text(name), Text(shape), Number(line), Number(column), ref more @ ..]) => {
                let role = match (word, more) {
                    ("common", &[Number(bytes)]) => Role::Common { bytes: n(bytes)? },
                    ("import", []) => Role::Import,
                    ("export", &[Number(procedure)]) => Role::Export { procedure: n(procedure)? },
                    _ => return None,
                };
                let (line, column) = (n(line)?, n(column)?);
                self.shared.push(Shared { name: unquote(name), role, shape: unquote(shape), line, column });
            }
            ("source", &[Number(address), Text(name)]) => self.sources.push((n(address)?, unquote(name))),
            ("line", &[Number(address), Number(line)]) => self.lines.push((n(address)?, n(line)?)),
            ("main", &[Number(procedure)]) => self.main = Some(n(procedure)?),
            ("end", &[Number(address)]) => self.stack_base = n(address)?,
            (word, &[Number(address), ref more @ ..]) => {
                let need = match (word, more) {
                    ("fix_procedure", []) => Need::Procedure,
                    ("fix_table", []) => Need::Table,
                    ("fix_value", &[Number(shared)]) => Need::Value { shared: n(shared)? },
                    ("fix_call", &[Number(shared), Number(count)]) => {
                        Need::Call { shared: n(shared)?, arguments: n(count)? }
                    }
                    ("fix_argument", &[Number(shared), Number(number), Number(bits)]) => {
                        Need::Argument { shared: n(shared)?, number: n(number)?, bits: n(bits)? }
                    }
                    _ => return None,
                };
                self.fixups.push(Fixup { address: n(address)?, need });
            }
            _ => return None,
        }
        Some(())
    }

    /// Whether every index and address in it leads somewhere.
    fn is_sound(&self) -> bool {
        let is_procedure = |number: u16| usize::from(number) < self.procedures.len();
        let fixup_is_sound = |fixup: &Fixup| {
            let (bytes, shared) = match fixup.need {
                Need::Procedure | Need::Table => (2, None),
                Need::Value { shared } | Need::Call { shared, .. } => (2, Some(shared)),
                Need::Argument { shared, .. } => (1, Some(shared)),
            };
            fixup.address as usize + bytes <= self.code.len()
                && shared.is_none_or(|shared| (shared as usize) < self.shared.len())
        };
        let is_address = |address: u32| address as usize <= self.code.len();
        self.main.is_none_or(is_procedure)
            && self.procedures.iter().all(|it| (1..=DEEPEST).contains(&it.level) && is_address(it.entry))
            && self.shared.iter().all(|it| !matches!(it.role, Role::Export { procedure } if !is_procedure(procedure)))
            && self.fixups.iter().all(fixup_is_sound)
            && self.lines.iter().map(|it| it.0).chain(self.sources.iter().map(|it| it.0)).all(is_address)
    }
}

pub fn hex(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits.map(|digit| char::from(b"0123456789ABCDEF"[usize::from(digit)])).collect()
}

fn unhex(digits: &str) -> Option<Vec<u8>> {
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(digits.get(at..at + 2)?, 16).ok()).collect()
}
