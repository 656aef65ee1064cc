//! The first pass: gives each statement its address and each name its value.

use super::expression::{Expression, Value};
use super::symbols::Symbols;
use super::syntax::{Action, Datum, Statement, statements};
use crate::Fault;

pub struct Placed {
    pub line: usize,
    pub address: usize,
    pub size: usize,
    pub action: Action,
}

/// An IF whose ENDIF is still to come.
struct Condition {
    line: usize,
    holds: bool,
    has_else: bool,
}

#[derive(Default)]
pub struct Layout {
    pub placed: Vec<Placed>,
    pub symbols: Symbols,
    pub faults: Vec<Fault>,
    /// It may pass the end of memory, so that the excess can be reported.
    here: usize,
    conditions: Vec<Condition>,
    /// The EQUs, as places in `placed`, that use a name defined after them.
    waiting: Vec<usize>,
    has_ended: bool,
}

impl Layout {
    pub fn of(lines: &[&[u8]]) -> Self {
        let mut layout = Self::default();
        for (line, text) in (1..).zip(lines) {
            let (found, mut complaint) = statements(text);
            complaint = complaint.filter(|_| layout.is_assembling());
            for statement in found {
                complaint = complaint.or(layout.place(statement, line).err());
            }
            layout.faults.extend(complaint.map(|why| Fault::at(line, why)));
            if layout.has_ended {
                break;
            }
        }
        layout.faults.extend(layout.conditions.iter().map(|open| Fault::at(open.line, "this IF has no ENDIF")));
        layout.symbols.clear_variables();
        layout.settle_equates();
        layout
    }

    fn is_assembling(&self) -> bool {
        self.conditions.iter().all(|condition| condition.holds)
    }

    fn place(&mut self, Statement { label, action }: Statement, line: usize) -> Result<(), String> {
        let was_assembling = self.is_assembling();
        let here = Value::Number(self.here as u16);
        let labelled =
            label.filter(|_| was_assembling).map_or(Ok(()), |name| self.symbols.define(&name, Some(here), line));
        self.follow_conditions(&action, line)?;
        if was_assembling {
            let size = self.obey(&action, line)?;
            self.placed.push(Placed { line, address: self.here, size, action });
            self.here += size;
        }
        labelled
    }

    fn follow_conditions(&mut self, action: &Action, line: usize) -> Result<(), String> {
        match action {
            Action::If(test) => {
                let value = if self.is_assembling() { self.known_now(test, "IF") } else { Ok(0) };
                // As in Intel's assembler, only the lowest bit counts.
                let holds = value.as_ref().is_ok_and(|value| value & 1 == 1);
                self.conditions.push(Condition { line, holds, has_else: false });
                value?;
            }
            Action::Else => {
                let open = self.conditions.last_mut().filter(|open| !open.has_else).ok_or("this ELSE has no IF")?;
                (open.holds, open.has_else) = (!open.holds, true);
            }
            Action::EndIf => _ = self.conditions.pop().ok_or("this ENDIF has no IF")?,
            _ => {}
        }
        Ok(())
    }

    /// Does what a statement asks of this pass, and gives its size.
    fn obey(&mut self, action: &Action, line: usize) -> Result<usize, String> {
        match action {
            Action::Instruction(instruction, _) => return Ok(instruction.size()),
            Action::Bytes(data) => {
                return Ok(data.iter().map(|datum| if let Datum::Text(text) = datum { text.len() } else { 1 }).sum());
            }
            Action::Words(words) => return Ok(2 * words.len()),
            Action::Space(size) => return Ok(self.known_now(size, "DS")?.into()),
            Action::Origin(address) => self.here = self.known_now(address, "ORG")?.into(),
            Action::Equate(name, value) => {
                let value = self.symbols.evaluate(value, self.here as u16).ok();
                self.symbols.define(name, value, line)?;
                self.waiting.extend(value.is_none().then_some(self.placed.len()));
            }
            Action::Set(name, value) => {
                self.symbols.set(name, self.symbols.evaluate(value, self.here as u16).ok(), line)?;
            }
            Action::End(_) => self.has_ended = true,
            Action::Nothing | Action::If(_) | Action::Else | Action::EndIf => {}
        }
        Ok(0)
    }

    /// The value of an operand on which later addresses depend.
    fn known_now(&self, operand: &Expression, directive: &str) -> Result<u16, String> {
        match operand.symbols().find(|name| self.symbols.value(name).is_none()) {
            Some(name) => Err(format!("{directive} needs the value of {name}, which is not defined above it")),
            None => self.symbols.evaluate(operand, self.here as u16)?.number(),
        }
    }

    fn settle_equates(&mut self) {
        let mut settle = |&index: &usize, give_up: bool| {
            let Placed { line, address, action: Action::Equate(name, value), .. } = &self.placed[index] else {
                unreachable!("only an EQU waits")
            };
            let value = match self.symbols.evaluate(value, *address as u16) {
                Ok(value) => value,
                Err(_) if !give_up => return false,
                Err(why) => {
                    self.faults.push(Fault::at(*line, why));
                    Value::Number(0)
                }
            };
            self.symbols.settle(name, value);
            true
        };
        // Last first, since each waits for something below it.
        self.waiting.reverse();
        while !self.waiting.is_empty() {
            let count = self.waiting.len();
            self.waiting.retain(|index| !settle(index, false));
            if self.waiting.len() == count {
                settle(&self.waiting.remove(0), true);
            }
        }
    }
}
