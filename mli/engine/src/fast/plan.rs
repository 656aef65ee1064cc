//! Scanning ahead of time: the steps of a text, and plans for the calls that may need no frames.

use super::memo::{Site, Stretch};
use crate::definition::{Meaning, Operation};
use crate::environment::Environment;
use crate::expression::{self, Flag, Form, HOLE, Item};
use crate::scan::{Event, Found, Mark, Scan, Scratch, Stored};
use crate::text::{Char, Span};
use crate::words::Word;

/// Planning recurses natively, so it follows calls in arguments only so deep.
const DEEPEST: usize = 6;

pub(super) enum Plan {
    /// The call must be performed in the ordinary way.
    None,
    Value(Value),
    /// An insert that places this label.
    Label(i64),
    Set(Parsed, Parsed),
    Go(Parsed, Option<Box<Condition>>),
}

/// A call that only yields text.
pub(super) enum Value {
    Insert { argument: Parsed, protected: bool },
    Macro(Found),
    Length(Template),
    Substring(Box<(Template, Parsed, Parsed)>),
}

/// An argument, as literal text with calls standing in it.
#[derive(Default)]
pub(super) struct Template {
    /// Each call, with the text before it.
    pub calls: Vec<(Box<[Char]>, Value)>,
    pub tail: Box<[Char]>,
}

/// An argument that is to be read as a number, with its flag.
pub(super) struct Parsed {
    pub template: Template,
    pub form: Form,
    /// How it reads if each of its calls yields a number. Call `i` is hole `i`.
    pub reading: Option<(Flag, Box<[Item]>)>,
}

pub(super) struct Condition {
    pub wanted: bool,
    pub relation: Word,
    pub left: Parsed,
    pub right: Parsed,
}

impl Plan {
    /// Whether a search for a label passes the call with no effect. An insert's argument is evaluated even then.
    pub fn is_passed_over(&self) -> bool {
        match self {
            Plan::Value(Value::Insert { argument: Parsed { template, reading, .. }, .. }) => {
                template.calls.is_empty() && reading.as_ref().is_some_and(|(flag, _)| *flag != Flag::Label)
            }
            Plan::Value(_) | Plan::Set(..) | Plan::Go(..) => true,
            Plan::None | Plan::Label(_) => false,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Planner<'p> {
    environment: &'p Environment,
    chars: &'p [Char],
    depth: usize,
}

impl<'p> Planner<'p> {
    pub fn new(environment: &'p Environment, chars: &'p [Char]) -> Self {
        Planner { environment, chars, depth: 0 }
    }

    /// Scans to the end of the next call, or of `rest`. `None` if that meets an error or needs what follows `rest`.
    pub fn stretch(self, rest: Span) -> Option<Stretch> {
        let (mut copied, mut marks, mut scratch) = (Vec::new(), Vec::new(), Scratch::default());
        let mut scan = Scan {
            text: &mut Stored { chars: &self.chars[..rest.end], extra_lines: 0 },
            pos: rest.start,
            following: None,
            seeking: false,
            leap: true,
            environment: self.environment,
            copied: &mut copied,
            marks: &mut marks,
            scratch: &mut scratch,
        };
        let found = loop {
            match scan.run() {
                Event::Passed => {}
                Event::Call(found) => break Some(found),
                Event::End | Event::Stopped => break None,
            }
        };
        let next = scan.pos;
        if !scratch.open.is_empty() || !scratch.strays.is_empty() {
            return None;
        }
        // An exclusive name is scanned again or not, according to whether a label is being sought.
        if marks.first().is_some_and(|name| name.span.start == next) {
            return None;
        }
        let call = found.map(|found| Site {
            found,
            plan: self.plan(found, &marks).unwrap_or(Plan::None),
            marks: marks.into(),
        });
        Some(Stretch { copied: copied.into(), call, next })
    }

    fn plan(self, found: Found, marks: &[Mark]) -> Option<Plan> {
        let definition = &self.environment.chain(found.symbol)[found.link].definition;
        let template = |n: usize| self.template(Span::new(marks[n - 1].span.end, marks[n].span.start));
        let parsed = |n, form| template(n).map(|template| Parsed::new(template, form));
        let number = |n| parsed(n, Form::Expression);
        Some(match definition.meaning {
            Meaning::Macro { .. } if marks.len() == 1 => Plan::Value(Value::Macro(found)),
            Meaning::Insert { protected } => {
                let argument = parsed(1, Form::Insert)?;
                match argument.reading.as_ref().map(|(flag, items)| (flag, &items[..])) {
                    Some((Flag::Label, &[Item::Number(label)])) if label > 0 => Plan::Label(label),
                    _ => Plan::Value(Value::Insert { argument, protected }),
                }
            }
            Meaning::Operation(Operation::Length) => Plan::Value(Value::Length(template(1)?)),
            Meaning::Operation(Operation::Substring) => {
                Plan::Value(Value::Substring(Box::new((template(1)?, number(2)?, number(3)?))))
            }
            Meaning::Operation(Operation::Set) => Plan::Set(parsed(1, Form::Variable)?, number(2)?),
            Meaning::Operation(Operation::Go) if marks.len() == 2 => Plan::Go(parsed(1, Form::Label)?, None),
            Meaning::Operation(Operation::Go) => {
                let (wanted, relation) =
                    (definition.word(marks[1].delimiter)? == Word::If, definition.word(marks[2].delimiter)?);
                let condition = Condition { wanted, relation, left: number(2)?, right: number(3)? };
                Plan::Go(parsed(1, Form::Label)?, Some(Box::new(condition)))
            }
            _ => return None,
        })
    }

    fn template(self, argument: Span) -> Option<Template> {
        let inner = (self.depth < DEEPEST).then_some(Planner { depth: self.depth + 1, ..self })?;
        let (mut rest, mut template) = (argument.trimmed(self.chars), Template::default());
        while rest.start < rest.end {
            let Stretch { copied, call, next } = inner.stretch(rest)?;
            match call.map(|site| site.plan) {
                Some(Plan::Value(value)) => template.calls.push((copied, value)),
                Some(_) => return None,
                None => template.tail = copied,
            }
            rest.start = next;
        }
        Some(template)
    }
}

impl Parsed {
    fn new(template: Template, form: Form) -> Self {
        let mut text = Vec::new();
        for ((before, _), hole) in template.calls.iter().zip(HOLE..Char::MAX) {
            text.extend_from_slice(before);
            text.push(hole);
        }
        text.extend_from_slice(&template.tail);
        let mut items = Vec::new();
        let flag = expression::parse(&text, form, &mut items);
        let holes = items.iter().filter(|item| matches!(item, Item::Hole(_))).count();
        let readable = holes == template.calls.len() && !items.contains(&Item::Malformed);
        Parsed { template, form, reading: readable.then(|| (flag, items.into())) }
    }
}
