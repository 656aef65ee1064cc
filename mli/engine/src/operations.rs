//! The operation macros and inserts.
//!
//! Evaluating an argument may take any amount of recursion, so an operation never waits for one.
//! It names the argument that it wants next, and is run again when that value is on the forwards stack.

use std::rc::Rc;

use crate::definition::{Definition, Kind, Meaning, Operation, Scope, SkipOptions};
use crate::expression::{self, Fault, Flag, Form, Item, Operands};
use crate::machine::{Learnt, Machine, Owner, Role};
use crate::messages::Aborted;
use crate::text::{Char, Span, Text, byte, push_decimal, trimmed};
use crate::variables::{Bank, element};
use crate::words::{BadAlteration, Word};

/// What an operation wants done.
enum Next {
    Evaluate(usize),
    /// The call is over, and its value is this part of `values`.
    Yield(Span),
    Number(i64),
    Insert(Flag, i64),
    Jump(i64),
    Note,
}

const DONE: Result<Next, Failure> = Ok(Next::Yield(Span { start: 0, end: 0 }));

enum Failure {
    /// Abandons the call. An illegal value is that of the argument last evaluated.
    Abandon(Fault),
    Aborted(Aborted),
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Failure::Abandon(fault)
    }
}

impl From<Aborted> for Failure {
    fn from(aborted: Aborted) -> Self {
        Failure::Aborted(aborted)
    }
}

struct Variables<'m, 'io>(&'m Machine<'io>, Owner);

impl Operands for Variables<'_, '_> {
    fn fetch(&mut self, bank: Bank, n: i64) -> Result<i64, Fault> {
        self.0.fetch(bank, n, self.1)
    }
}

/// MCSUB's position `n` in a text of `len` characters, counted from 0.
pub(crate) fn position(n: i64, len: usize) -> Option<usize> {
    element(if n > 0 { n } else { n + len as i64 }, len)
}

/// MCGO's comparison of two numbers.
pub(crate) fn compare(a: i64, relation: Word, b: i64) -> bool {
    match relation {
        Word::Gr => a > b,
        Word::Ge => a >= b,
        _ => a == b,
    }
}

impl Machine<'_> {
    /// Takes the innermost call, an operation macro or insert, as far as it can go.
    pub fn operate(&mut self) -> Result<(), Aborted> {
        loop {
            let next = match self.call().definition.meaning {
                Meaning::Operation(operation) => self.step(operation),
                _ => self.read_insert(),
            };
            let start = self.call().value;
            match next {
                Ok(Next::Evaluate(number)) if self.evaluate_argument(number) => continue,
                Ok(Next::Evaluate(_)) => return Ok(()),
                Ok(Next::Yield(span)) => {
                    self.values.copy_within(span.start..span.end, start);
                    self.finish_with(span.end - span.start);
                }
                Ok(Next::Number(n)) => {
                    self.values.truncate(start);
                    push_decimal(&mut self.values, n);
                    self.finish_with(self.values.len() - start);
                }
                Ok(Next::Insert(flag, n)) => return self.insert(flag, n),
                Ok(Next::Jump(label)) => {
                    let begun = self.call().begun;
                    self.finish_with(0);
                    self.jump(label, begun);
                }
                Ok(Next::Note) => {
                    let note = self.operand().to_vec();
                    self.finish_with(0);
                    self.note(&note)?;
                }
                Err(Failure::Abandon(fault)) => self.abandon(fault)?,
                Err(Failure::Aborted(aborted)) => return Err(aborted),
            }
            return Ok(());
        }
    }

    /// Ends the innermost call, whose value is the first `len` characters that it has gathered.
    pub fn finish_with(&mut self, len: usize) {
        self.values.truncate(self.call().value + len);
        self.stop_gathering();
        self.end_call();
    }

    pub fn abandon(&mut self, fault: Fault) -> Result<(), Aborted> {
        self.report_abandoned(fault)?;
        self.finish_with(0);
        Ok(())
    }

    /// Starts on an argument. True if its value is there already.
    fn evaluate_argument(&mut self, number: usize) -> bool {
        let operand = self.values.len();
        let call = self.call_mut();
        (call.evaluated, call.operand) = (number, operand);
        let span = self.argument(self.call(), number).trimmed(&self.top().text.chars);
        let at_once = self.evaluate_in_place(self.calls.len() - 1, number, span);
        if !at_once {
            self.push_piece(self.top().text.clone(), span, Role::Operand, self.top().owner, 0);
        }
        at_once
    }

    /// The value of the argument last evaluated.
    pub fn operand(&self) -> &[Char] {
        &self.values[self.call().operand..]
    }

    /// The values of those before it, run together.
    fn earlier_operands(&self) -> &[Char] {
        &self.values[self.call().value..self.call().operand]
    }

    fn drop_operand(&mut self) {
        self.values.truncate(self.call().operand);
    }

    fn parse_operand(&mut self, form: Form) -> Flag {
        let start = self.call().operand;
        expression::parse(&self.values[start..], form, &mut self.items)
    }

    fn evaluate_parsed(&mut self) -> Result<i64, Failure> {
        // Some S variables tell of the output, which must therefore be up to date.
        if self.items.contains(&Item::Fetch(Bank::System)) {
            self.write_output()?;
        }
        Ok(expression::evaluate(&self.items, &mut Variables(self, self.top().owner))?)
    }

    fn number(&mut self) -> Result<i64, Failure> {
        if let Some(n) = expression::integer(self.operand()) {
            return Ok(n);
        }
        self.parse_operand(Form::Expression);
        self.evaluate_parsed()
    }

    /// Keeps the operand's value as a number for a later step.
    fn learn(&mut self, number: i64, bank: Option<Bank>) {
        self.call_mut().learnt = Learnt { number, bank };
        self.drop_operand();
    }

    fn word(&self, delimiter: usize) -> Option<Word> {
        self.call().definition.word(self.marks[self.call().first_mark + delimiter].delimiter)
    }

    fn step(&mut self, operation: Operation) -> Result<Next, Failure> {
        match (operation, self.call().evaluated) {
            (Operation::Hide(kind), _) => {
                self.environment.hide(kind);
                DONE
            }
            (Operation::Define(Kind::Macro, scope), _) => self.define_macro(scope),
            (Operation::Go, _) => self.go(),
            (Operation::Alter, _) => self.alter(),
            (_, 0) => Ok(Next::Evaluate(1)),
            (Operation::Define(kind, scope), _) => self.define_other(kind, scope),
            (Operation::Set, _) => self.set(),
            (Operation::Substring, _) => self.substring(),
            (Operation::Length, _) => Ok(Next::Number(self.operand().len() as i64)),
            (Operation::Note, _) => Ok(Next::Note),
            (Operation::CharacterVariables, _) => self.add_character_variables(),
            (Operation::PermanentVariables, _) => {
                let count = usize::try_from(self.number()?).unwrap_or(0).max(self.permanents.len());
                self.require((count - self.permanents.len()).saturating_mul(size_of::<i64>()))?;
                self.permanents.resize(count, 0);
                DONE
            }
        }
    }

    fn read_insert(&mut self) -> Result<Next, Failure> {
        if self.call().evaluated == 0 {
            return Ok(Next::Evaluate(1));
        }
        if self.top().sought.is_some() && !expression::may_place_label(self.operand()) {
            return DONE;
        }
        if let Some(n) = expression::integer(self.operand()) {
            return Ok(Next::Number(n));
        }
        let flag = self.parse_operand(Form::Insert);
        let n = self.evaluate_parsed()?;
        Ok(if flag == Flag::Number { Next::Number(n) } else { Next::Insert(flag, n) })
    }

    fn define_macro(&mut self, scope: Scope) -> Result<Next, Failure> {
        let (evaluated, last) = (self.call().evaluated, self.call().arguments);
        match evaluated {
            0 if last == 3 => Ok(Next::Evaluate(1)),
            0 => Ok(Next::Evaluate(last)),
            1 if last == 3 => {
                let count = self.number()?;
                self.learn(count, None);
                Ok(Next::Evaluate(last))
            }
            _ if evaluated == last => Ok(Next::Evaluate(last - 1)),
            _ => {
                let meaning = Meaning::Macro {
                    text: Rc::new(Text::new(self.earlier_operands())),
                    temporaries: usize::try_from(self.call().learnt.number).unwrap_or(0).max(3),
                    straight: self.word(last - 1) == Some(Word::Ssas),
                };
                self.define(meaning, scope)
            }
        }
    }

    fn define_other(&mut self, kind: Kind, scope: Scope) -> Result<Next, Failure> {
        let is_options = self.call().evaluated < self.call().arguments;
        let options = if is_options { self.operand() } else { self.earlier_operands() };
        let has = |letter: u8| options.contains(&Char::from(letter));
        let (meaning, legal) = match kind {
            Kind::Insert => (
                Meaning::Insert { protected: !has(b'U') },
                matches!(trimmed(options), &[c] if b"PU".contains(&byte(c))),
            ),
            Kind::Skip => (
                Meaning::Skip(SkipOptions { delimiters: has(b'D'), text: has(b'T'), matched: has(b'M') }),
                options.iter().all(|&c| b"DTM ".contains(&byte(c))),
            ),
            Kind::Warning => (Meaning::Warning, false),
            _ => (Meaning::Stop, false),
        };
        match (is_options, legal) {
            (true, true) => Ok(Next::Evaluate(2)),
            (true, false) => Err(Fault::IllegalValue.into()),
            (false, _) => self.define(meaning, scope),
        }
    }

    /// The operand is the structure representation.
    fn define(&mut self, meaning: Meaning, scope: Scope) -> Result<Next, Failure> {
        let representation = &self.values[self.call().operand..];
        let structure = self.structures.get(representation, &self.words, &self.environment.alphabet);
        let structure = structure.filter(|structure| match meaning {
            Meaning::Insert { .. } => structure.plain && structure.delimiters.len() == 2,
            Meaning::Warning | Meaning::Stop => structure.plain && structure.delimiters.len() == 1,
            _ => true,
        });
        let definition = Definition { structure: structure.ok_or(Fault::IllegalValue)?, meaning };
        self.require(definition.size())?;
        self.environment.define(definition, scope, self.top().depth);
        DONE
    }

    fn set(&mut self) -> Result<Next, Failure> {
        if self.call().evaluated == 1 {
            let flag = self.parse_operand(Form::Variable);
            if self.items.contains(&Item::Malformed) {
                return Err(Fault::IllegalValue.into());
            }
            let n = self.evaluate_parsed()?;
            match flag {
                Flag::Integer(bank) => self.learn(self.locate(bank, n, self.top().owner)? as i64, Some(bank)),
                _ => self.learn(self.locate_character_variable(n)? as i64, None),
            }
            return Ok(Next::Evaluate(2));
        }
        let (Learnt { number: place, bank }, operand) = (self.call().learnt, self.call().operand);
        match bank {
            Some(bank) => {
                let value = self.number()?;
                self.store(bank, place as usize, value)?;
            }
            None if self.characters.assign(place as usize, &self.values[operand..]) => {
                self.require(size_of_val(self.operand()))?
            }
            None => return Err(Fault::IllegalValue.into()),
        }
        DONE
    }

    pub fn locate_character_variable(&self, n: i64) -> Result<usize, Fault> {
        element(n, self.characters.texts.len()).ok_or(Fault::Element(b'C', n))
    }

    fn go(&mut self) -> Result<Next, Failure> {
        let evaluated = self.call().evaluated;
        if evaluated == 0 {
            return Ok(Next::Evaluate(self.call().arguments.min(2)));
        }
        if evaluated == 1 {
            self.parse_operand(Form::Label);
            return match self.evaluate_parsed()? {
                label if label < 0 || (label == 0 && self.top().role == Role::Source) => {
                    Err(Fault::Element(b'L', label).into())
                }
                label => Ok(Next::Jump(label)),
            };
        }
        let holds = match (self.word(2), evaluated) {
            (Some(Word::Equals | Word::Bc), 2) => return Ok(Next::Evaluate(3)),
            (Some(Word::Equals), _) => self.earlier_operands() == self.operand(),
            (Some(Word::Bc), _) => self
                .environment
                .alphabet
                .in_class(self.earlier_operands(), self.operand())
                .ok_or(Fault::IllegalValue)?,
            (Some(relation), 3) => compare(self.call().learnt.number, relation, self.number()?),
            _ => {
                let first = self.number()?;
                self.learn(first, None);
                return Ok(Next::Evaluate(3));
            }
        };
        if holds == (self.word(1) == Some(Word::If)) { Ok(Next::Evaluate(1)) } else { DONE }
    }

    fn substring(&mut self) -> Result<Next, Failure> {
        if self.call().evaluated == 1 {
            return Ok(Next::Evaluate(2));
        }
        let Some(place) = position(self.number()?, self.earlier_operands().len()) else { return DONE };
        if self.call().evaluated == 2 {
            self.learn(place as i64, None);
            return Ok(Next::Evaluate(3));
        }
        let (text, from) = (self.call().value, self.call().learnt.number as usize);
        if place < from { DONE } else { Ok(Next::Yield(Span::new(text + from, text + place + 1))) }
    }

    fn add_character_variables(&mut self) -> Result<Next, Failure> {
        let number = self.number()?;
        if self.call().evaluated < self.call().arguments {
            self.learn(number, None);
            return Ok(Next::Evaluate(2));
        }
        let (count, range) = match self.call().evaluated {
            1 => (number, self.characters.range),
            _ => (self.call().learnt.number, usize::try_from(number).ok()),
        };
        if range.is_none() || self.characters.range.is_some_and(|first| Some(first) != range) {
            return Err(Fault::IllegalValue.into());
        }
        let have = self.characters.texts.len();
        let count = usize::try_from(count).unwrap_or(0).max(have);
        self.require((count - have).saturating_mul(size_of::<Vec<Char>>()))?;
        self.characters.range = range;
        self.characters.texts.resize(count, Vec::new());
        DONE
    }

    fn alter(&mut self) -> Result<Next, Failure> {
        let (evaluated, start, operand) = (self.call().evaluated, self.call().value, self.call().operand);
        match evaluated {
            0 => return Ok(Next::Evaluate(2)),
            _ if !self.environment.alphabet.is_one_atom(self.operand()) => return Err(Fault::IllegalValue.into()),
            2 => return Ok(Next::Evaluate(1)),
            _ => {}
        }
        let (new, old) = self.values[start..].split_at(operand - start);
        match self.words.alter(old, new, &self.environment.alphabet) {
            Ok(()) => {
                self.structures.forget();
                self.define_operation_macros();
                return DONE;
            }
            Err(BadAlteration::NoSuchWord) => {}
            // The fault lies with the new word, so that becomes the operand again.
            Err(BadAlteration::UnfitSpelling) => {
                self.drop_operand();
                let call = self.call_mut();
                (call.evaluated, call.operand) = (2, start);
            }
        }
        Err(Fault::IllegalValue.into())
    }
}
