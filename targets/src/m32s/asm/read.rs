//! Reads the lines of an assembly text, and carries out its directives.

use super::{Action, Meaning, Statement, Unit};
use crate::Fault;
use crate::m32s::instructions::{DEEPEST, ELEMENT_BITS, Op};
use crate::m32s::memory_map::TABLE_BYTES;
use crate::m32s::module::{Procedure, Role, Shared};
use crate::m32s::syntax::Operand::{self, Name, Number, Text};
use crate::m32s::syntax::{self, fit, unquote};

/// Each directive, and each instruction whose operands are not plain, with what it takes.
const USAGES: &[(&str, &str)] = &[
    (".line", "NUMBER"),
    (".column", "NUMBER"),
    (".same", "NAME, LABEL"),
    (".procedure", "NAME, \"TITLE\", LEVEL, BYTES, \"PARAMETERS\""),
    (".end", "nothing"),
    (".main", "nothing"),
    (".export", "$NAME, \"SHAPE\""),
    (".import", "$NAME, \"SHAPE\""),
    (".common", "$NAME, \"SHAPE\", BYTES"),
    (".table", "NAME, BITS"),
    (".values", "NUMBER, ..."),
    (".zeros", "COUNT"),
    (".list", "source, numbers, code or records, then 0 or 1"),
    (".page", "nothing"),
    (".source", "a line number, a space and any text"),
    (".note", "a space and any text"),
    ("CALL", "PROCEDURE, COUNT"),
    ("ARG", "PROCEDURE, NUMBER"),
    ("DARG", "PROCEDURE, NUMBER"),
];

#[derive(Default)]
struct Reader<'a> {
    unit: Unit<'a>,
    line: usize,
    source_line: Option<u32>,
    /// The source column of the next shared name, or 0.
    column: u32,
    /// The procedures that have begun and not ended.
    open: Vec<u16>,
    /// The bits in an element of the latest table, and the bits laid down in all tables.
    element_bits: Option<usize>,
    table_bits: usize,
}

pub fn read(text: &[u8]) -> (Unit<'_>, Vec<Fault>) {
    let (mut reader, mut faults) = (Reader::default(), Vec::new());
    for line in text.split(|&byte| byte == b'\n') {
        reader.line += 1;
        if let Err(message) = reader.take(line.strip_suffix(b"\r").unwrap_or(line)) {
            faults.push(Fault::at(reader.line, message));
        }
    }
    if let Some(&open) = reader.open.last() {
        let name = &reader.unit.module.procedures[usize::from(open)].name;
        faults.push(Fault::overall(format!("the procedure {name} has no .end")));
    }
    (reader.unit, faults)
}

impl<'a> Reader<'a> {
    fn take(&mut self, bytes: &'a [u8]) -> Result<(), String> {
        let bytes = bytes.trim_ascii_start();
        if let Some(text) = bytes.strip_prefix(b".note ") {
            self.unit.listing.note(self.source_line(), text);
            return Ok(());
        }
        if let Some(rest) = bytes.strip_prefix(b".source ") {
            let mut parts = rest.splitn(2, |&byte| byte == b' ');
            let number = parts.next().and_then(|digits| str::from_utf8(digits).ok()?.parse().ok());
            self.unit.listing.source(number.ok_or_else(|| misused(".source"))?, parts.next().unwrap_or_default());
            return Ok(());
        }
        // Only a comment may hold bytes that are not UTF-8.
        let text = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let line = syntax::line(text).filter(|_| text.len() == bytes.len() || text.contains(';'));
        let line = line.ok_or("this is not a label, an instruction or a directive")?;
        if let Some(label) = line.label {
            self.define(label, Meaning::Label(self.unit.statements.len()))?;
        }
        match line.word {
            "" => Ok(()),
            word if word.starts_with('.') => self.directive(word, &line.operands),
            word => self.instruction(word, &line.operands, text),
        }
    }

    fn source_line(&self) -> u32 {
        self.source_line.unwrap_or(self.line as u32)
    }

    fn define(&mut self, name: &'a str, meaning: Meaning<'a>) -> Result<(), String> {
        if self.unit.names.contains_key(name) {
            return Err(format!("{name} is defined twice"));
        }
        self.unit.names.insert(name, meaning);
        Ok(())
    }

    fn procedure(&self) -> Result<u16, String> {
        self.open.last().copied().ok_or_else(|| "this stands outside any procedure".to_owned())
    }

    fn instruction(&mut self, word: &str, operands: &[Operand<'a>], text: &'a str) -> Result<(), String> {
        let action = match (word, operands) {
            ("CALL", &[Name(procedure), Number(count)]) => Action::Call { procedure, arguments: fit(count)? },
            ("ARG" | "DARG", &[Name(procedure), Number(number @ 1..)]) => {
                Action::Argument { procedure, number: fit(number)?, bits: if word == "ARG" { 16 } else { 32 } }
            }
            ("CALL" | "ARG" | "DARG", _) => return Err(misused(word)),
            _ => {
                let op = Op::named(word).ok_or_else(|| format!("there is no instruction {word}"))?;
                if operands.len() > 1 {
                    return Err(format!("{word} has too many operands"));
                }
                Action::Instruction(op, operands.first().copied())
            }
        };
        let level = self.unit.module.procedures[usize::from(self.procedure()?)].level;
        let source_line = self.source_line();
        self.unit.listing.statement(source_line, self.unit.statements.len(), text);
        self.unit.statements.push(Statement { action, line: self.line, source_line, level });
        Ok(())
    }

    fn directive(&mut self, word: &str, operands: &[Operand<'a>]) -> Result<(), String> {
        match (word, operands) {
            (".line", &[Number(line)]) => self.source_line = Some(fit(line)?),
            (".column", &[Number(column)]) => self.column = fit(column)?,
            (".same", &[Name(name), Name(label)]) => self.define(name, Meaning::SameAs(label))?,
            (".procedure", &[Name(name), Text(title), Number(level), Number(frame), Text(parameters)]) => {
                let (level, frame, parameters) = (fit(level)?, fit(frame)?, parameters.to_owned());
                self.begin(name, Procedure { name: unquote(title), entry: 0, level, frame, parameters })?;
            }
            (".end", []) => self.procedure().map(|_| _ = self.open.pop())?,
            (".main", []) if self.unit.module.main.is_some() => return Err("there is a .main already".into()),
            (".main", []) => self.unit.module.main = Some(self.procedure()?),
            (".export", &[Name(name), Text(shape)]) => {
                self.share(name, shape, Role::Export { procedure: self.procedure()? })?;
            }
            (".import", &[Name(name), Text(shape)]) => self.share(name, shape, Role::Import)?,
            (".common", &[Name(name), Text(shape), Number(bytes)]) => {
                self.share(name, shape, Role::Common { bytes: fit(bytes)? })?;
            }
            (".table", &[Name(name), Number(bits)]) if ELEMENT_BITS.contains(&fit(bits)?) => {
                self.table_bits = 8 * self.unit.module.constants.len();
                self.element_bits = Some(bits as usize);
                self.define(name, Meaning::Table((self.table_bits / 32) as u16))?;
            }
            (".values", _) => operands.iter().try_for_each(|operand| match operand {
                Number(value) => self.lay_down(*value),
                _ => Err(misused(word)),
            })?,
            (".zeros", &[Number(count @ 0..)]) => (0..count).try_for_each(|_| self.lay_down(0))?,
            (".list", &[Name(what), Number(on @ 0..=1)]) => {
                *self.unit.listing.switch(what).ok_or_else(|| misused(word))? = on == 1;
            }
            (".page", []) => self.unit.listing.page(),
            _ => return Err(misused(word)),
        }
        Ok(())
    }

    fn begin(&mut self, name: &'a str, procedure: Procedure) -> Result<(), String> {
        let number = fit(self.unit.entries.len() as i64).map_err(|_| "there are too many procedures")?;
        let level_fits = (1..=DEEPEST).contains(&procedure.level);
        let sizes_fit = procedure.parameters.chars().all(|size| "WD".contains(size));
        self.unit.module.procedures.push(procedure);
        self.unit.entries.push(self.unit.statements.len());
        self.open.push(number);
        if !level_fits {
            return Err(format!("a level is from 1 to {DEEPEST}"));
        }
        if !sizes_fit {
            return Err("each parameter is a W or a D".into());
        }
        self.define(name, Meaning::Procedure(number))
    }

    /// A shared name may be declared many times. Here it stands for its definition, or else its first declaration.
    fn share(&mut self, written: &'a str, shape: &str, role: Role) -> Result<(), String> {
        let name = written.strip_prefix('$').ok_or("a shared name starts with $")?.to_owned();
        let declared = Meaning::Shared(self.unit.module.shared.len() as u32);
        let meaning = self.unit.names.entry(written).or_insert(declared);
        if !matches!(meaning, Meaning::Shared(_)) {
            return Err(format!("{written} is defined twice"));
        }
        if matches!(role, Role::Export { .. }) {
            *meaning = declared;
        }
        let (line, column) = (self.source_line(), std::mem::take(&mut self.column));
        self.unit.module.shared.push(Shared { name, role, shape: unquote(shape), line, column });
        Ok(())
    }

    /// Adds the low bits of a value to the latest table.
    fn lay_down(&mut self, value: i64) -> Result<(), String> {
        let bits = self.element_bits.ok_or("there is no .table to hold this")?;
        if self.table_bits + bits > 8 * TABLE_BYTES {
            return Err(format!("the tables take more than {TABLE_BYTES} bytes"));
        }
        let constants = &mut self.unit.module.constants;
        constants.resize((self.table_bits + bits).div_ceil(32) * 4, 0);
        for bit in (0..bits).rev() {
            constants[self.table_bits / 8] |= ((value >> bit) as u8 & 1) << (7 - self.table_bits % 8);
            self.table_bits += 1;
        }
        Ok(())
    }
}

fn misused(word: &str) -> String {
    match USAGES.iter().find(|usage| usage.0 == word) {
        Some((_, operands)) => format!("{word} takes {operands}"),
        None => format!("there is no directive {word}"),
    }
}
