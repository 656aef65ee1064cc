//! What a program does, by the rules of docs/mpls130.md.

use std::collections::{BTreeMap, HashMap};

use crate::program::{Expression, Home, Place, Program, Statement, Variable};

/// A word whose subscript is settled.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Word<'a> {
    Named(&'a str, u16),
    Memory(u16),
    AtPc(u16),
}

const PC: Word = Word::Named("pc", 0);

enum Leaving {
    Loop,
    Program,
}

struct State<'a> {
    program: &'a Program,
    named: HashMap<Word<'a>, u16>,
    memory: BTreeMap<u16, u16>,
}

/// What `mli run` must print.
pub fn printed(program: &Program) -> String {
    let mut state = State { program, named: HashMap::from([(PC, 0)]), memory: BTreeMap::new() };
    let _ = state.perform(&program.body);
    let words = state.memory.iter().filter(|(_, value)| **value != 0);
    let lines: String = words.map(|(address, value)| format!("{address:04X}: {value:04X}\n")).collect();
    format!("{lines}pc: {:04X}\n", state.read(PC))
}

fn operate(a: u16, operator: &str, b: u16) -> u16 {
    let truth = |holds: bool| if holds { 0xFFFF } else { 0 };
    let order = (a as i16).cmp(&(b as i16));
    match operator {
        "+" => a.wrapping_add(b),
        "-" => a.wrapping_sub(b),
        "and" => a & b,
        "or" => a | b,
        "xor" => a ^ b,
        "sll" => a.checked_shl(b.into()).unwrap_or(0),
        "srl" => a.checked_shr(b.into()).unwrap_or(0),
        "slc" => a.rotate_left(b.into()),
        "src" => a.rotate_right(b.into()),
        "set" => truth(b < 16 && a >> (15 - b) & 1 == 1),
        "=" => truth(order.is_eq()),
        "<>" => truth(order.is_ne()),
        "<" => truth(order.is_lt()),
        "<=" => truth(order.is_le()),
        ">" => truth(order.is_gt()),
        ">=" => truth(order.is_ge()),
        _ => unreachable!("{operator} is no operator"),
    }
}

impl<'a> State<'a> {
    fn locate(&mut self, Place(name, subscript): &'a Place) -> Result<Word<'a>, Leaving> {
        let subscript = subscript.as_ref().map_or(Ok(0), |subscript| self.value(subscript))?;
        let global = self.program.globals.iter().find(|global| global.name == *name);
        let offset = subscript.wrapping_sub(global.and_then(|global| global.lower_bound).unwrap_or(0) as u16);
        Ok(match global {
            Some(Variable { home: Home::Memory(address), .. }) => Word::Memory(address.wrapping_add(offset)),
            Some(Variable { home: Home::Pc(distance), .. }) => Word::AtPc(distance.wrapping_add(offset)),
            None if name == "mem" => Word::Memory(subscript),
            _ => Word::Named(name, offset),
        })
    }

    fn fixed(&self, word: Word<'a>) -> Word<'a> {
        if let Word::AtPc(offset) = word { Word::Memory(self.read(PC).wrapping_add(offset)) } else { word }
    }

    fn read(&self, word: Word<'a>) -> u16 {
        match self.fixed(word) {
            Word::Memory(address) => self.memory.get(&(address & 0x7FFF)).copied().unwrap_or(0),
            named => self.named[&named],
        }
    }

    fn write(&mut self, word: Word<'a>, value: u16) {
        match self.fixed(word) {
            Word::Memory(address) => self.memory.insert(address & 0x7FFF, value),
            named => self.named.insert(named, value),
        };
    }

    fn value(&mut self, expression: &'a Expression) -> Result<u16, Leaving> {
        Ok(match expression {
            Expression::Number(number) => *number,
            Expression::Read(place) => self.locate(place).map(|word| self.read(word))?,
            Expression::Unary("not", operand) => !self.value(operand)?,
            Expression::Unary(_, operand) => self.value(operand)?.wrapping_neg(),
            Expression::Binary(left, operator, right) => operate(self.value(left)?, operator, self.value(right)?),
            Expression::Call(routine, actuals) => {
                self.call(*routine, actuals)?;
                let name = format!("r{routine}");
                *self.named.iter().find(|(word, _)| **word == Word::Named(&name, 0)).expect("it sets its result").1
            }
        })
    }

    fn call(&mut self, routine: usize, actuals: &'a [Expression]) -> Result<(), Leaving> {
        let routine = &self.program.routines[routine];
        let (mut copied_in, mut copied_back) = (Vec::new(), Vec::new());
        for ((way, formal), actual) in routine.formals.iter().zip(actuals) {
            let formal = Word::Named(&formal.name, 0);
            match actual {
                Expression::Read(place) if *way != "in" => {
                    let word = self.locate(place).map(|word| self.fixed(word))?;
                    copied_in.push((formal, self.read(word)));
                    copied_back.push((word, formal));
                }
                _ => copied_in.push((formal, self.value(actual)?)),
            }
        }
        self.named.extend(copied_in);
        self.perform(&routine.body)?;
        copied_back.into_iter().for_each(|(word, formal)| self.write(word, self.read(formal)));
        Ok(())
    }

    fn perform(&mut self, statements: &'a [Statement]) -> Result<(), Leaving> {
        statements.iter().try_for_each(|statement| match (statement, self.perform_one(statement)) {
            (Statement::For(..) | Statement::While(..) | Statement::Repeat(..), Err(Leaving::Loop)) => Ok(()),
            (_, outcome) => outcome,
        })
    }

    fn perform_one(&mut self, statement: &'a Statement) -> Result<(), Leaving> {
        match statement {
            Statement::Assign(place, value) => {
                let (word, value) = (self.locate(place)?, self.value(value)?);
                self.write(word, value);
            }
            Statement::Call(routine, actuals) => self.call(*routine, actuals)?,
            Statement::If(test, yes, no) => {
                let chosen = if self.value(test)? != 0 { yes } else { no };
                self.perform(chosen)?;
            }
            Statement::Case(selector, arms) => {
                let selector = self.value(selector)?;
                let arm = arms.iter().find(|(labels, _)| labels.contains(&selector));
                self.perform(arm.map_or(&[], |(_, body)| body))?;
            }
            Statement::For(place, first, way, last, body) => {
                let (word, first, last) = (self.locate(place)?, self.value(first)?, self.value(last)?);
                let (beyond, stride) = if *way == "to" { (">", 1) } else { ("<", 0xFFFF) };
                self.write(word, first);
                while operate(self.read(word), beyond, last) == 0 {
                    self.perform(body)?;
                    self.write(word, self.read(word).wrapping_add(stride));
                }
            }
            Statement::While(test, body) => {
                while self.value(test)? != 0 {
                    self.perform(body)?;
                }
            }
            Statement::Repeat(body, test) => loop {
                self.perform(body)?;
                if self.value(test)? != 0 {
                    break;
                }
            },
            Statement::Exit(test) if self.value(test)? != 0 => return Err(Leaving::Loop),
            Statement::Exit(_) => {}
            Statement::Return(pc) => {
                let pc = self.value(pc)?;
                self.write(PC, pc);
                return Err(Leaving::Program);
            }
        }
        Ok(())
    }
}
