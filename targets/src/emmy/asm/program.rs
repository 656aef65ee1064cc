//! Sorting the lines of a text into data, code, names and what they say of the compiler's source.

use std::collections::BTreeMap;

use super::Place;
use super::symbols::{Meaning, Symbols};
use super::syntax::{self, Argument, Body, Expression, Line};
use crate::Fault;
use crate::emmy::MICROMEMORY;

pub enum Datum<'a> {
    Word(Expression<'a>),
    Space(u64),
}

impl Datum<'_> {
    pub fn size(&self) -> u64 {
        match *self {
            Datum::Word(_) => 1,
            Datum::Space(size) => size,
        }
    }
}

pub enum Step<'a> {
    Label(&'a str),
    Sync,
    Instruction(String, Vec<Argument<Expression<'a>>>),
}

#[derive(Default)]
pub struct Program<'a> {
    pub data: Vec<(Datum<'a>, Place)>,
    pub data_size: u64,
    pub code: Vec<(Step<'a>, Place)>,
    pub symbols: Symbols<'a>,
    /// The compiler's source, as far as `SOURCE` lines give it.
    pub source: BTreeMap<usize, &'a str>,
    /// The last `LINE`.
    source_line: Option<usize>,
    has_origin: bool,
    /// Every expression that an instruction or a word uses, with its line.
    mentions: Vec<(Expression<'a>, usize)>,
}

impl<'a> Program<'a> {
    pub fn read(text: &'a str) -> Result<Self, Vec<Fault>> {
        let mut program = Self::default();
        let mut faults = Vec::new();
        for (text, number) in text.lines().zip(1..) {
            let taken = syntax::read(text).and_then(|line| program.take(line, number));
            faults.extend(taken.err().map(|message| Fault::at(number, message)));
        }
        // A line that could not be read may be the one that defines a name.
        if faults.is_empty() {
            for &(expression, number) in &program.mentions {
                faults.extend(program.symbols.mention(expression).err().map(|message| Fault::at(number, message)));
            }
        }
        if faults.is_empty() { Ok(program) } else { Err(faults) }
    }

    pub fn is_compiled(&self) -> bool {
        self.source_line.is_some()
    }

    fn take(&mut self, Line { label, body }: Line<'a>, number: usize) -> Result<(), String> {
        let place = Place { line: number, source_line: self.source_line };
        if let Some(label) = label {
            if matches!(&body, Body::Operation(mnemonic, _) if mnemonic == "WORD" || mnemonic == "SPACE") {
                self.symbols.define(label, Meaning::Data(self.data_size))?;
            } else {
                self.symbols.define(label, Meaning::Code)?;
                self.code.push((Step::Label(label), place));
            }
        }
        match body {
            Body::Empty => {}
            Body::Equate(name, value) => self.symbols.define(name, Meaning::Equate(value))?,
            Body::Source(line, text) => drop(self.source.insert(line, text)),
            Body::Operation(mnemonic, arguments) => self.take_operation(mnemonic, arguments, place)?,
        }
        Ok(())
    }

    fn take_operation(
        &mut self,
        mnemonic: String,
        arguments: Vec<Argument<Expression<'a>>>,
        place: Place,
    ) -> Result<(), String> {
        let number = |most: u64| match arguments[..] {
            [Argument::Value(Expression { name: None, offset })] if (0..=most as i64).contains(&offset) => {
                Ok(offset as u64)
            }
            _ => Err(format!("{mnemonic} takes one number, from 0 to {most}")),
        };
        for argument in &arguments {
            if let Argument::Value(expression) | Argument::Direct(expression) = *argument {
                self.mentions.push((expression, place.line));
            }
        }
        match mnemonic.as_str() {
            "ORIGIN" if self.has_origin => return Err("a program has only one ORIGIN".into()),
            "ORIGIN" => (self.symbols.origin, self.has_origin) = (number(MICROMEMORY as u64 - 1)?, true),
            "LINE" => self.source_line = Some(number(u32::MAX.into())? as usize),
            "SPACE" => {
                let size = number(u32::MAX.into())?;
                self.data.push((Datum::Space(size), place));
                self.data_size += size;
            }
            "WORD" if arguments.is_empty() => return Err("WORD takes one or more values".into()),
            "WORD" => {
                for argument in arguments {
                    let Argument::Value(value) = argument else { return Err("WORD takes only values".into()) };
                    self.data.push((Datum::Word(value), place));
                    self.data_size += 1;
                }
            }
            "SYNC" if !arguments.is_empty() => return Err("SYNC takes no arguments".into()),
            "SYNC" => self.code.push((Step::Sync, place)),
            _ => self.code.push((Step::Instruction(mnemonic, arguments), place)),
        }
        Ok(())
    }
}
