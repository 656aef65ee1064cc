//! Plans: calls with their arguments scanned and parsed, so that they can be performed without frames.

use std::rc::Rc;

use crate::definition::Scope;
use crate::expression::Operator;
use crate::scan::Mark;
use crate::structure::Structure;
use crate::symbols::SymbolId;
use crate::text::Char;
use crate::variables::{Bank, element};
use crate::words::Word;

/// What one step of a text does.
#[repr(u8)]
pub(super) enum Action {
    /// Text that stands for itself, and the calls of constant macros that went to make it.
    Copy(Box<[Char]>, i64),
    Value(Value),
    /// The place is counted from 0.
    SetTemporary(usize, Number),
    /// The first number is the subscript.
    Set(Bank, Number, Number),
    SetText(Number, Box<Template>),
    Go(Condition, Target),
    Define(Box<Define>),
    /// A call that needs frames.
    Call,
    /// From here on the text is for the plain path, which has an error to report.
    Leave,
}

/// Literal text, or a call that does nothing but yield text.
#[derive(Clone)]
#[repr(u8)]
pub(super) enum Value {
    Literal(Box<[Char]>),
    /// Calls whose text is in a literal already. They are counted in their place, since T2 shows it.
    Calls(u32),
    Number(Number),
    CharacterVariable(Number),
    Inserted(Inserted),
    /// An atom that is a macro at some times and plain text at others.
    Word(SymbolId, Box<[Char]>),
    Call(Rc<PlannedCall>),
    Substring(Box<(Template, Number, Number)>),
}

/// A call of a macro, which may turn out to do nothing but yield text.
pub(super) struct PlannedCall {
    pub symbol: SymbolId,
    pub link: usize,
    /// The call as it is written, and its delimiters in that.
    pub text: Box<[Char]>,
    pub marks: Box<[Mark]>,
    /// Each argument, trimmed, if that only yields text.
    pub arguments: Box<[Option<Template>]>,
}

impl PlannedCall {
    /// The template that an insert with the subscript `n` asks for, if it asks for one.
    #[inline]
    pub fn template(&self, inserted: &Inserted, n: i64) -> Option<&Template> {
        let place = element(n, self.arguments.len()).filter(|_| inserted.evaluated && inserted.letter == b'A')?;
        self.arguments[place].as_ref()
    }
}

/// An argument or a delimiter. `letter` is `A`, `B` or `D`.
#[derive(Clone)]
pub(super) struct Inserted {
    pub letter: u8,
    pub evaluated: bool,
    pub protected: bool,
    pub number: Number,
}

/// An argument, as the values that make up its own.
#[derive(Clone, Default)]
pub(super) struct Template {
    pub values: Vec<Value>,
    /// As `Value::Calls`, for those that come before all else.
    pub calls: i64,
}

impl Template {
    /// Its text, if that is always the same.
    pub fn literal(&self) -> Option<&[Char]> {
        match &self.values[..] {
            [] => Some(&[]),
            [Value::Literal(text)] => Some(text),
            _ => None,
        }
    }
}

/// An expression. A nested insert is part of the tree, so its digits are never written.
#[derive(Clone)]
#[repr(u8)]
pub(super) enum Number {
    Constant(i64),
    /// These three have a place, counted from 0.
    Temporary(usize),
    Permanent(usize),
    /// The P variable whose subscript is that T variable plus a constant.
    Field(u32, i64),
    Fetch(Bank, Box<Number>),
    Negate(Box<Number>),
    Apply(Operator, Box<(Number, Number)>),
    /// The number as it is read back from its digits, which the least integer cannot be.
    Reread(Box<Number>),
    /// The number, with so many macro calls before it and after it.
    Counted(u16, u16, Box<Number>),
    Length(Box<Template>),
    /// A value that is taken to be an integer.
    Digits(Box<Value>),
    /// The number, unless some `Digits` in it is no integer; then the template, parsed.
    Either(Box<(Number, Template)>),
    Parsed(Box<Template>),
}

/// When a jump is taken. The flag is false for `UNLESS`.
#[repr(u8)]
pub(super) enum Condition {
    Always,
    Compare(bool, Word, Number, Number),
    Same(bool, Box<(Template, Template)>),
    InClass(bool, Box<(Template, Template)>),
}

pub(super) enum Target {
    /// A later step, with nothing on the way that a search for the label would evaluate.
    Ahead(usize),
    Back(usize),
    /// The label must be looked up, or sought.
    Label(Number),
}

/// An MCDEF or MCDEFG without `VARS`.
pub(super) struct Define {
    pub scope: Scope,
    pub straight: bool,
    pub text: Template,
    pub representation: Template,
    /// If the representation is always the same.
    pub structure: Option<Rc<Structure>>,
}
