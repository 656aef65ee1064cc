//! Performing planned calls without frames.
//!
//! Up to its last act, such a call only adds to `values` and to the count of calls. So whenever it meets
//! anything else, an error included, those two are put back and the plain path starts it again.

use super::plan::{Condition, Parsed, Plan, Template, Value};
use crate::expression::{self, Fault, Flag, Operands};
use crate::machine::{Machine, Owner};
use crate::messages::Aborted;
use crate::operations::{compare, position};
use crate::scan::Place;
use crate::text::{Char, Span, byte, push_decimal};
use crate::variables::{Bank, S};
use crate::words::Word;

/// Following arguments into the texts that gave them recurses natively, so it goes only so deep.
const DEEPEST: u32 = 8;

/// Whose arguments and temporaries are meant, and how many arguments have been followed to get here.
#[derive(Clone, Copy)]
struct Context {
    owner: Owner,
    depth: u32,
}

/// The last act of a planned call.
enum Act {
    Nothing,
    Store(Bank, usize, i64),
    Jump(i64),
}

struct Holes<'h, 'io> {
    machine: &'h mut Machine<'io>,
    template: &'h Template,
    context: Context,
}

impl Operands for Holes<'_, '_> {
    #[inline]
    fn fetch(&mut self, bank: Bank, n: i64) -> Result<i64, Fault> {
        // These two lag behind until the output is written.
        if bank == Bank::System && (n == S::OutputLine as i64 || n == S::AtLineStart as i64) {
            return Err(Fault::IllegalValue);
        }
        self.machine.fetch(bank, n, self.context.owner)
    }

    fn hole(&mut self, i: usize) -> Result<i64, Fault> {
        // The least integer cannot be read back from its digits.
        self.machine
            .value_as_number(&self.template.calls[i].1, self.context)
            .filter(|&n| n != i64::MIN)
            .ok_or(Fault::IllegalValue)
    }
}

/// The value of text that is only digits, and too few to overflow.
fn digits(text: &[Char]) -> Option<i64> {
    if !(1..=18).contains(&text.len()) {
        return None;
    }
    text.iter().try_fold(0, |n, &c| byte(c).is_ascii_digit().then(|| n * 10 + i64::from(byte(c) - b'0')))
}

impl Machine<'_> {
    /// False if the call is left to the plain path.
    #[inline]
    pub(super) fn try_plan(&mut self, plan: &Plan, owner: Owner, begun: Place) -> Result<bool, Aborted> {
        let context = Context { owner, depth: 0 };
        let before = (self.values.len(), self.performed);
        let act = match plan {
            Plan::Label(label) => return self.place_label(*label).map(|()| true),
            _ if self.top().sought.is_some() => return Ok(plan.is_passed_over()),
            Plan::None => return Ok(false),
            Plan::Value(value) => self.push_value(value, context).map(|()| Act::Nothing),
            Plan::Set(variable, value) => self.plan_set(variable, value, context),
            Plan::Go(label, condition) => self.plan_go(label, condition.as_deref(), context),
        };
        match act {
            Some(Act::Nothing) => {}
            Some(Act::Store(bank, place, value)) => self.store(bank, place, value)?,
            Some(Act::Jump(label)) => self.jump(label, begun),
            None => {
                self.back_to(before);
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn back_to(&mut self, (len, performed): (usize, i64)) {
        self.values.truncate(len);
        self.performed = performed;
    }

    #[inline]
    fn plan_set(&mut self, variable: &Parsed, value: &Parsed, context: Context) -> Option<Act> {
        self.performed += 1;
        match self.read(variable, context)? {
            // Setting an S variable may write the output, which may fail, and a message needs the call's frame.
            (Flag::Integer(Bank::System), _) => None,
            (Flag::Integer(bank), n) => {
                Some(Act::Store(bank, self.locate(bank, n, context.owner).ok()?, self.read(value, context)?.1))
            }
            (_, n) => {
                let (place, start) = (self.locate_character_variable(n).ok()?, self.values.len());
                self.push_template(&value.template, context)?;
                let text = &self.values[start..];
                // Text that takes more room than the old is for the plain path, which checks the workspace.
                (text.len() <= self.characters.texts[place].capacity() && self.characters.assign(place, text))
                    .then_some(())?;
                self.values.truncate(start);
                Some(Act::Nothing)
            }
        }
    }

    #[inline]
    fn plan_go(&mut self, label: &Parsed, condition: Option<&Condition>, context: Context) -> Option<Act> {
        self.performed += 1;
        if let Some(condition) = condition
            && self.holds(condition, context)? != condition.wanted
        {
            return Some(Act::Nothing);
        }
        let (_, label) = self.read(label, context)?;
        (label >= 0).then_some(Act::Jump(label))
    }

    #[inline]
    fn holds(&mut self, Condition { relation, left, right, .. }: &Condition, context: Context) -> Option<bool> {
        if !matches!(relation, Word::Equals | Word::Bc) {
            return Some(compare(self.read(left, context)?.1, *relation, self.read(right, context)?.1));
        }
        let start = self.values.len();
        self.push_template(&left.template, context)?;
        let middle = self.values.len();
        self.push_template(&right.template, context)?;
        let (left, right) = self.values[start..].split_at(middle - start);
        let holds = if *relation == Word::Equals {
            left.iter().eq(right)
        } else {
            self.environment.alphabet.in_class(left, right)?
        };
        self.values.truncate(start);
        Some(holds)
    }

    #[inline]
    fn read(&mut self, parsed: &Parsed, context: Context) -> Option<(Flag, i64)> {
        if let Some((flag, items)) = &parsed.reading {
            let before = (self.values.len(), self.performed);
            match expression::evaluate(items, &mut Holes { machine: self, template: &parsed.template, context }) {
                Ok(n) => return Some((*flag, n)),
                Err(_) => self.back_to(before),
            }
        }
        self.read_as_text(parsed, context)
    }

    /// For an argument whose calls yield something other than numbers.
    #[inline(never)]
    fn read_as_text(&mut self, Parsed { template, form, .. }: &Parsed, context: Context) -> Option<(Flag, i64)> {
        let start = self.values.len();
        self.push_template(template, context)?;
        let mut items = std::mem::take(&mut self.items);
        let flag = expression::parse(&self.values[start..], *form, &mut items);
        self.values.truncate(start);
        let n = expression::evaluate(&items, &mut Holes { machine: self, template, context });
        self.items = items;
        Some((flag, n.ok()?))
    }

    /// The number that a call yields, without its digits being written where that can be helped.
    fn value_as_number(&mut self, value: &Value, context: Context) -> Option<i64> {
        let start = self.values.len();
        match value {
            Value::Insert { argument, protected } => match self.read(argument, context)? {
                (Flag::Number, n) => return Some(n),
                (flag, n) => self.push_inserted(flag, n, *protected, context)?,
            },
            Value::Length(template) => return self.length(template, context),
            _ => self.push_value(value, context)?,
        }
        let n = digits(&self.values[start..]);
        self.values.truncate(start);
        n
    }

    fn length(&mut self, template: &Template, context: Context) -> Option<i64> {
        let start = self.values.len();
        self.performed += 1;
        self.push_template(template, context)?;
        let len = self.values.len() - start;
        self.values.truncate(start);
        Some(len as i64)
    }

    #[inline]
    fn push_template(&mut self, template: &Template, context: Context) -> Option<()> {
        for (before, value) in &template.calls {
            self.push_literal(before);
            self.push_value(value, context)?;
        }
        self.push_literal(&template.tail);
        Some(())
    }

    #[inline]
    pub(super) fn push_literal(&mut self, text: &[Char]) {
        match *text {
            [] => {}
            [c] => self.values.push(c),
            _ => self.values.extend_from_slice(text),
        }
    }

    fn push_value(&mut self, value: &Value, context: Context) -> Option<()> {
        match value {
            Value::Insert { argument, protected } => {
                let (flag, n) = self.read(argument, context)?;
                self.push_inserted(flag, n, *protected, context)
            }
            Value::Macro(found) => self.copy_constant_macro(*found).then_some(()),
            Value::Length(template) => self.length(template, context).map(|len| push_decimal(&mut self.values, len)),
            Value::Substring(arguments) => self.push_substring(arguments, context),
        }
    }

    fn push_substring(&mut self, (text, from, to): &(Template, Parsed, Parsed), context: Context) -> Option<()> {
        let start = self.values.len();
        self.performed += 1;
        self.push_template(text, context)?;
        let len = self.values.len() - start;
        let mut kept = 0;
        if let Some(from) = position(self.read(from, context)?.1, len)
            && let Some(to) = position(self.read(to, context)?.1, len).filter(|&to| to >= from)
        {
            self.values.copy_within(start + from..=start + to, start);
            kept = to - from + 1;
        }
        self.values.truncate(start + kept);
        Some(())
    }

    #[inline]
    fn push_inserted(&mut self, flag: Flag, n: i64, protected: bool, context: Context) -> Option<()> {
        // Only the plain path can report a full workspace.
        if self.values.len() > self.workspace / 4 {
            return None;
        }
        match flag {
            Flag::Number => push_decimal(&mut self.values, n),
            Flag::CharacterVariable => {
                let place = self.locate_character_variable(n).ok()?;
                self.values.extend_from_slice(&self.characters.texts[place]);
            }
            Flag::Text { letter, evaluated } => {
                let (call, span) = self.inserted_text(letter, n, context.owner).ok()?;
                if evaluated && protected && self.calls[call].depth != self.environment.depth() {
                    return None;
                }
                let text = span.of(&self.pieces[call].text.chars);
                if evaluated && !super::is_inert(&self.environment, text) {
                    return self.push_argument(call, span, context.depth);
                }
                self.values.extend_from_slice(text);
            }
            Flag::Label | Flag::Integer(_) => return None,
        }
        Some(())
    }

    /// Evaluates part of the text that holds `call`, from its remembered steps.
    fn push_argument(&mut self, call: usize, mut rest: Span, depth: u32) -> Option<()> {
        let context = (depth < DEEPEST).then(|| Context { owner: self.pieces[call].owner, depth: depth + 1 })?;
        let text = self.pieces[call].text.clone();
        while rest.start < rest.end {
            let step = self.step_at(&text, rest)?;
            let stretch = step.stretch.as_ref()?;
            self.push_literal(&stretch.copied);
            match stretch.call.as_ref().map(|site| &site.plan) {
                Some(Plan::Value(value)) => self.push_value(value, context)?,
                Some(_) => return None,
                None => {}
            }
            rest.start = stretch.next;
        }
        Some(())
    }
}
