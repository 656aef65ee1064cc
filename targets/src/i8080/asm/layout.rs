//! The first pass: gives each statement its address and each name its value.

use super::expression::Expression;
use super::symbols::Symbols;
use super::syntax::{Action, Datum, Statement, statements};
use super::value::Value;
use crate::i8080::link::module::Area;

pub struct Placed {
    pub line: usize,
    /// Only in a module, where `address` is an offset in it.
    pub area: Option<Area>,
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
    /// Each with its line.
    pub faults: Vec<(usize, String)>,
    /// The line of each LINE directive, and its operand.
    pub marks: Vec<(usize, usize)>,
    /// The present area, if the text is a module.
    pub area: Option<Area>,
    /// Where each area was left.
    ends: [usize; 3],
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
        let parsed: Vec<_> = lines.iter().map(|text| statements(text)).collect();
        let actions = parsed.iter().flat_map(|(found, _)| found).map(|statement| &statement.action);
        let mut up_to_end = actions.take_while(|action| !matches!(action, Action::End(_)));
        layout.area = up_to_end.any(|action| matches!(action, Action::Area(_))).then_some(Area::Code);
        for (line, (found, mut complaint)) in (1..).zip(parsed) {
            complaint = complaint.filter(|_| layout.is_assembling());
            for statement in found {
                complaint = complaint.or(layout.place(statement, line).err());
            }
            layout.faults.extend(complaint.map(|why| (line, why)));
            if layout.has_ended {
                break;
            }
        }
        layout.faults.extend(layout.conditions.iter().map(|open| (open.line, "this IF has no ENDIF".into())));
        layout.symbols.clear_variables();
        layout.settle_equates();
        layout
    }

    fn position(&self) -> Value {
        Value::at(self.area, self.here)
    }

    fn is_assembling(&self) -> bool {
        self.conditions.iter().all(|condition| condition.holds)
    }

    fn place(&mut self, Statement { label, action }: Statement, line: usize) -> Result<(), String> {
        let was_assembling = self.is_assembling();
        let here = self.position();
        let labelled =
            label.filter(|_| was_assembling).map_or(Ok(()), |name| self.symbols.define(&name, Some(here), line));
        self.follow_conditions(&action, line)?;
        if was_assembling {
            let size = self.obey(&action, line)?;
            self.placed.push(Placed { line, area: self.area, address: self.here, size, action });
            self.here += size;
        }
        labelled
    }

    fn follow_conditions(&mut self, action: &Action, line: usize) -> Result<(), String> {
        match action {
            Action::If(test) => {
                let value = if self.is_assembling() {
                    self.known_now(test, "IF").and_then(|value| value.number())
                } else {
                    Ok(0)
                };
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
            Action::Space(size) => return Ok(self.known_now(size, "DS")?.number()?.into()),
            Action::Origin(address) => return self.go_to(&self.known_now(address, "ORG")?),
            Action::Area(next) => {
                let present = self.area.ok_or("an area cannot be chosen below an END")?;
                self.ends[present as usize] = self.here;
                (self.area, self.here) = (Some(*next), self.ends[*next as usize]);
            }
            Action::Entry(_) if self.area.is_none() => return Err("only a module has an ENTRY: begin with CSEG".into()),
            Action::Line(number) => self.marks.push((line, *number)),
            Action::Equate(name, value) => {
                let value = self.symbols.evaluate(value, &self.position()).ok();
                let waits = value.is_none();
                self.symbols.define(name, value, line)?;
                self.waiting.extend(waits.then_some(self.placed.len()));
            }
            Action::Set(name, value) => {
                self.symbols.set(name, self.symbols.evaluate(value, &self.position()).ok(), line)?;
            }
            Action::End(_) => self.has_ended = true,
            Action::Nothing | Action::Entry(_) | Action::If(_) | Action::Else | Action::EndIf => {}
        }
        Ok(0)
    }

    /// Obeys ORG. In a module the gap belongs to the area, and is the statement's size.
    fn go_to(&mut self, target: &Value) -> Result<usize, String> {
        let Some(area) = self.area else {
            self.here = target.number()?.into();
            return Ok(0);
        };
        let own = target.own_place().filter(|(of, _)| of.is_none_or(|of| of == area));
        let offset = own.ok_or("ORG takes an offset in the present area")?.1;
        usize::from(offset).checked_sub(self.here).ok_or_else(|| {
            format!("cannot go back to address {offset}: the {} area has already reached {}", area.name(), self.here)
        })
    }

    /// The value of an operand on which later addresses depend.
    fn known_now(&self, operand: &Expression, directive: &str) -> Result<Value, String> {
        match operand.symbols().find(|name| self.symbols.value(name).is_none()) {
            Some(name) => Err(format!("{directive} needs the value of {name}, which is not defined above it")),
            None => self.symbols.evaluate(operand, &self.position()),
        }
    }

    fn settle_equates(&mut self) {
        let mut settle = |&index: &usize, give_up: bool| {
            let Placed { line, area, address, action: Action::Equate(name, value), .. } = &self.placed[index] else {
                unreachable!("only an EQU waits")
            };
            let value = match self.symbols.evaluate(value, &Value::at(*area, *address)) {
                Ok(value) => value,
                Err(_) if !give_up => return false,
                Err(why) => {
                    self.faults.push((*line, why));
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
