//! Making the plan for a call. `None` means that it needs frames.

use super::code::Nature;
use super::compile::{Compiler, Met};
use super::plan::{Action, Condition, Define, Inserted, Number, PlannedCall, Target, Template, Value};
use crate::definition::{Kind, Meaning, Operation, Scope};
use crate::expression::{self, Flag, Form, HOLE, Item, Operator};
use crate::scan::{Found, Mark};
use crate::text::{Char, Span};
use crate::variables::Bank;
use crate::words::Word;

/// Plans are made and followed by native recursion, so calls nest only so deep in them, and expressions are only so long.
const DEEPEST: usize = 6;
const MOST_ITEMS: usize = 64;

/// The plan of a call holds a copy of it.
const LONGEST_CALL: usize = 1024;

impl Compiler<'_> {
    pub(super) fn plan(&mut self, found: Found, marks: &[Mark]) -> Option<Action> {
        let definition = self.definition(found);
        let word = |n: usize| definition.word(marks.get(n)?.delimiter);
        let (first_word, second_word) = (word(1), word(2));
        let value = match definition.meaning {
            Meaning::Macro { straight, .. } => Value::Call(self.call(found, marks, straight)?.into()),
            Meaning::Insert { protected } => match read(self.template(marks, 1)?, Form::Insert)? {
                (Flag::Number, number) => Value::Number(number),
                (Flag::CharacterVariable, number) => Value::CharacterVariable(number),
                (Flag::Text { letter, evaluated }, number) => {
                    Value::Inserted(Inserted { letter, evaluated, protected, number })
                }
                _ => return None,
            },
            Meaning::Operation(Operation::Length) => Value::Number(Number::Length(self.template(marks, 1)?.into())),
            Meaning::Operation(Operation::Substring) => {
                Value::Substring(Box::new((self.template(marks, 1)?, self.number(marks, 2)?, self.number(marks, 3)?)))
            }
            Meaning::Operation(Operation::Set) => return self.assignment(marks),
            Meaning::Operation(Operation::Go) => return self.jump(marks, first_word == Some(Word::If), second_word),
            Meaning::Operation(Operation::Define(Kind::Macro, scope)) if marks.len() == 3 => {
                return self.macro_definition(marks, scope, first_word == Some(Word::Ssas));
            }
            _ => return None,
        };
        Some(Action::Value(value))
    }

    fn call(&mut self, found: Found, marks: &[Mark], straight: bool) -> Option<PlannedCall> {
        let whole = Span::new(marks[0].span.start, marks[marks.len() - 1].span.end);
        if whole.end - whole.start > LONGEST_CALL || self.is_known_to_need_frames(found) {
            return None;
        }
        // The arguments of a straight-scan macro are seldom meant to be evaluated.
        let arguments = (1..marks.len()).map(|n| if straight { None } else { self.template(marks, n) }).collect();
        let marks = marks.iter().map(|mark| mark.moved_back(whole.start)).collect();
        Some(PlannedCall {
            symbol: found.symbol,
            link: found.link,
            text: whole.of(self.chars).into(),
            marks,
            arguments,
        })
    }

    fn is_known_to_need_frames(&self, found: Found) -> bool {
        let Meaning::Macro { text, .. } = &self.definition(found).meaning else { return true };
        text.memo.whole.code(self.environment).is_some_and(|code| code.nature == Nature::General)
    }

    fn assignment(&mut self, marks: &[Mark]) -> Option<Action> {
        Some(match read(self.template(marks, 1)?, Form::Variable)? {
            // Setting an S variable may write the output, which may fail, and a message needs the call's frame.
            (Flag::Integer(Bank::System), _) => return None,
            (Flag::Integer(Bank::Temporary), Number::Constant(n @ 1..)) => {
                Action::SetTemporary(usize::try_from(n - 1).ok()?, self.number(marks, 2)?)
            }
            (Flag::Integer(bank), subscript) => Action::Set(bank, subscript, self.number(marks, 2)?),
            (_, subscript) => Action::SetText(subscript, self.template(marks, 2)?.into()),
        })
    }

    fn jump(&mut self, marks: &[Mark], wanted: bool, relation: Option<Word>) -> Option<Action> {
        let mut texts = || Some(Box::new((self.template(marks, 2)?, self.template(marks, 3)?)));
        let condition = match relation {
            None => Condition::Always,
            Some(Word::Equals) => Condition::Same(wanted, texts()?),
            Some(Word::Bc) => Condition::InClass(wanted, texts()?),
            Some(relation) => Condition::Compare(wanted, relation, self.number(marks, 2)?, self.number(marks, 3)?),
        };
        Some(Action::Go(condition, Target::Label(read(self.template(marks, 1)?, Form::Label)?.1)))
    }

    fn macro_definition(&mut self, marks: &[Mark], scope: Scope, straight: bool) -> Option<Action> {
        let (text, representation) = (self.template(marks, 2)?, self.template(marks, 1)?);
        let structure = match representation.literal() {
            Some(written) => Some(self.structures.get(written, self.words, &self.environment.alphabet)?),
            None => None,
        };
        Some(Action::Define(Box::new(Define { scope, straight, text, representation, structure })))
    }

    fn number(&mut self, marks: &[Mark], argument: usize) -> Option<Number> {
        Some(read(self.template(marks, argument)?, Form::Expression)?.1)
    }

    /// An argument of an operation macro or insert, if all the calls in it only yield text.
    pub(super) fn template(&mut self, marks: &[Mark], argument: usize) -> Option<Template> {
        if self.nesting == DEEPEST {
            return None;
        }
        self.nesting += 1;
        let span = Span::new(marks[argument - 1].span.end, marks[argument].span.start);
        let template = self.template_of(span.trimmed(self.chars));
        self.nesting -= 1;
        template
    }

    fn template_of(&mut self, mut rest: Span) -> Option<Template> {
        let mut template = Template::default();
        loop {
            let (literal, met, span) = self.scan(rest);
            match literal.calls {
                0 => {}
                calls if template.values.is_empty() => template.calls = calls,
                calls => template.values.push(Value::Calls(calls.try_into().ok()?)),
            }
            template.values.extend((!literal.chars.is_empty()).then(|| Value::Literal(literal.chars.into())));
            template.values.push(match met {
                Met::End => return Some(template),
                Met::Trouble => return None,
                Met::Word(symbol) => Value::Word(symbol, span.of(self.chars).into()),
                Met::Call(found, marks) => match self.plan(found, &marks)? {
                    Action::Value(value) => value,
                    _ => return None,
                },
            });
            rest.start = span.end;
        }
    }
}

/// Parses an argument now, taking each call in it to yield an integer.
fn read(template: Template, form: Form) -> Option<(Flag, Number)> {
    let (mut text, mut holes, mut calls) = (Vec::new(), Vec::new(), u16::try_from(template.calls).ok()?);
    for value in &template.values {
        match value {
            Value::Literal(literal) => text.extend_from_slice(literal),
            Value::Calls(more) => calls = (*more).try_into().ok()?,
            _ => {
                text.push(HOLE + holes.len().min(MOST_ITEMS) as Char);
                holes.push((std::mem::take(&mut calls), value));
            }
        }
    }
    let mut items = Vec::new();
    let flag = expression::parse(&text, form, &mut items);
    let is_sure = holes.iter().all(|(_, value)| matches!(value, Value::Number(_)));
    let tree = tree(&items, &holes).map(|tree| counted(0, calls, tree));
    // If a call yields something else, the text can be parsed again only as a plain expression.
    let is_expression = matches!(form, Form::Expression | Form::Insert) && flag == Flag::Number;
    let number = match tree {
        Some(tree) if is_sure || !is_expression => tree,
        Some(tree) => Number::Either(Box::new((tree, template))),
        None if is_expression => Number::Parsed(template.into()),
        None => return None,
    };
    Some((flag, number))
}

/// Follows `expression::evaluate`, building what that would work out.
fn tree(items: &[Item], holes: &[(u16, &Value)]) -> Option<Number> {
    let (mut total, mut waiting, mut product, mut operand) = (None, Operator::Add, None, None);
    let combined = |a: Option<Number>, operator, b: Option<Number>| match (a, b) {
        (Some(a), Some(b)) => Some(Number::Apply(operator, Box::new((a, b)))),
        (_, b) => b,
    };
    for item in items.get(..).filter(|items| items.len() <= MOST_ITEMS)? {
        match *item {
            Item::Number(n) => operand = Some(Number::Constant(n)),
            Item::Hole(i) => {
                let number = match holes[i].1.clone() {
                    Value::Number(number) => inserted(number),
                    value => Number::Digits(value.into()),
                };
                operand = Some(counted(holes[i].0, 0, number))
            }
            Item::Fetch(bank) => operand = Some(fetched(bank, operand?)),
            Item::Negate => {
                operand = Some(match operand? {
                    Number::Constant(n) => Number::Constant(-n),
                    number => Number::Negate(number.into()),
                })
            }
            Item::Apply(operator @ (Operator::Multiply | Operator::Divide)) => {
                product = combined(product, operator, operand.take())
            }
            Item::Apply(operator) => {
                (total, waiting, product) = (combined(total, waiting, product), operator, operand.take())
            }
            Item::TooBig | Item::Malformed => return None,
        }
    }
    operand.or_else(|| combined(total, waiting, product))
}

fn counted(before: u16, after: u16, number: Number) -> Number {
    if (before, after) == (0, 0) { number } else { Number::Counted(before, after, number.into()) }
}

/// A number that a nested insert yields.
fn inserted(number: Number) -> Number {
    match number {
        Number::Constant(_) | Number::Length(_) => number,
        _ => Number::Reread(number.into()),
    }
}

fn fetched(bank: Bank, subscript: Number) -> Number {
    // No variable has the least integer for its subscript.
    let subscript = match subscript {
        Number::Reread(number) => *number,
        other => other,
    };
    let place = |n: i64| usize::try_from(n).ok()?.checked_sub(1);
    let simple = match (bank, &subscript) {
        (Bank::Temporary, &Number::Constant(n)) => place(n).map(Number::Temporary),
        (Bank::Permanent, &Number::Constant(n)) => place(n).map(Number::Permanent),
        (Bank::Permanent, &Number::Temporary(place)) => place.try_into().ok().map(|place| Number::Field(place, 0)),
        (Bank::Permanent, Number::Apply(Operator::Add, operands)) => match **operands {
            (Number::Temporary(place), Number::Constant(n)) => {
                place.try_into().ok().map(|place| Number::Field(place, n))
            }
            _ => None,
        },
        _ => None,
    };
    simple.unwrap_or_else(|| Number::Fetch(bank, subscript.into()))
}
