//! Expressions, variable names and insert flags.
//!
//! Text is parsed to a flat list of items, which the fast paths keep. A fault of form is an item too,
//! so that faults are met from left to right.

use crate::text::{Char, SPACE, byte};
use crate::variables::Bank;

/// In text to be parsed ahead of time, `HOLE + i` stands for a number that is not yet known.
pub(crate) const HOLE: Char = 0x200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    IllegalValue,
    /// No such variable, argument, delimiter or label.
    Element(u8, i64),
    Overflow,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    And,
    Or,
    Multiply,
    Divide,
}

/// A step of evaluation. An operand comes before the operator that was written to its left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Item {
    Number(i64),
    Hole(usize),
    /// The operand so far is the subscript of a variable.
    Fetch(Bank),
    Negate,
    Apply(Operator),
    TooBig,
    Malformed,
}

/// What the number at the end of a text stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flag {
    Number,
    Label,
    CharacterVariable,
    Integer(Bank),
    /// `letter` is `A`, `B` or `D`.
    Text {
        letter: u8,
        evaluated: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Expression,
    /// The argument of an insert.
    Insert,
    /// The first argument of MCGO.
    Label,
    /// The first argument of MCSET.
    Variable,
}

/// Replaces `items` with those of `text`.
pub(crate) fn parse(text: &[Char], form: Form, items: &mut Vec<Item>) -> Flag {
    items.clear();
    let mut parser = Parser { text, pos: 0, items };
    let flag = parser.flag(form);
    let well_formed = match flag {
        Some(Flag::Integer(_) | Flag::CharacterVariable) => parser.operand(),
        Some(_) => parser.expression(),
        None => false,
    };
    parser.peek();
    if !well_formed || parser.pos < text.len() {
        items.push(Item::Malformed);
    }
    flag.unwrap_or(Flag::Number)
}

/// The value of a text that is only digits, too few to overflow, with perhaps a minus sign.
#[inline]
pub(crate) fn integer(text: &[Char]) -> Option<i64> {
    let (sign, digits) = match text {
        [first, rest @ ..] if byte(*first) == b'-' => (-1, rest),
        _ => (1, text),
    };
    let add_digit = |n: i64, &c: &Char| byte(c).is_ascii_digit().then(|| n * 10 + i64::from(byte(c) - b'0'));
    digits.iter().take(18).try_fold(0, add_digit).filter(|_| (1..=18).contains(&digits.len())).map(|n| sign * n)
}

/// Whether a search for a label must look further at an insert whose argument has this value.
pub(crate) fn may_place_label(argument: &[Char]) -> bool {
    argument.iter().find(|&&c| c != SPACE).is_none_or(|&c| byte(c) == b'L')
}

struct Parser<'p> {
    text: &'p [Char],
    pos: usize,
    items: &'p mut Vec<Item>,
}

fn bank(c: u8) -> Option<Bank> {
    [Bank::Permanent, Bank::Temporary, Bank::System].into_iter().find(|&bank| bank as u8 == c)
}

impl Parser<'_> {
    fn here(&self) -> u8 {
        self.text.get(self.pos).map_or(0, |&c| byte(c))
    }

    /// The next character that is no space.
    fn peek(&mut self) -> u8 {
        while self.text.get(self.pos) == Some(&SPACE) {
            self.pos += 1;
        }
        self.here()
    }

    fn flag(&mut self, form: Form) -> Option<Flag> {
        let flag = match (form, self.peek()) {
            (Form::Insert | Form::Label, b'L') => Flag::Label,
            (Form::Insert | Form::Variable, b'C') => Flag::CharacterVariable,
            (Form::Insert, letter @ (b'A' | b'B' | b'D')) => Flag::Text { letter, evaluated: true },
            (Form::Insert, b'W') => {
                self.pos += 1;
                let letter = self.peek();
                b"ABD".contains(&letter).then_some(Flag::Text { letter, evaluated: false })?
            }
            (Form::Insert | Form::Expression, _) => return Some(Flag::Number),
            (Form::Variable, letter) => Flag::Integer(bank(letter)?),
            (Form::Label, _) => return None,
        };
        self.pos += 1;
        Some(flag)
    }

    fn expression(&mut self) -> bool {
        let mut operator = None;
        loop {
            let mut negative = false;
            while let sign @ (b'+' | b'-') = self.peek() {
                negative ^= sign == b'-';
                self.pos += 1;
            }
            if !self.operand() {
                return false;
            }
            self.items.extend(negative.then_some(Item::Negate));
            let next = match self.peek() {
                b'+' | b'-' => Some(Operator::Add),
                b'*' => Some(Operator::Multiply),
                b'/' => Some(Operator::Divide),
                b'&' => Some(Operator::And),
                b'|' => Some(Operator::Or),
                _ => None,
            };
            if next.is_some() || operator.is_some() {
                self.items.push(Item::Apply(operator.unwrap_or(Operator::Add)));
            }
            match next {
                None => return true,
                // A binary plus or minus is read again as a sign.
                Some(Operator::Add) => {}
                Some(_) => self.pos += 1,
            }
            operator = next;
        }
    }

    /// One atom: the letters of any subscripted variables, then digits.
    fn operand(&mut self) -> bool {
        let start = self.pos;
        while bank(self.here()).is_some() {
            self.pos += 1;
        }
        let letters = &self.text[start..self.pos];
        let first = match self.text.get(self.pos) {
            Some(&c) if c >= HOLE => {
                self.pos += 1;
                Item::Hole(usize::from(c - HOLE))
            }
            _ if self.here().is_ascii_digit() => self.number(),
            _ => return false,
        };
        if self.here().is_ascii_alphabetic() {
            return false;
        }
        self.items.push(first);
        self.items.extend(letters.iter().rev().filter_map(|&c| bank(byte(c))).map(Item::Fetch));
        true
    }

    fn number(&mut self) -> Item {
        let mut value = Some(0i64);
        while let digit @ b'0'..=b'9' = self.here() {
            value = value.and_then(|n| n.checked_mul(10)?.checked_add(i64::from(digit - b'0')));
            self.pos += 1;
        }
        value.map_or(Item::TooBig, Item::Number)
    }
}

pub(crate) trait Operands {
    fn fetch(&mut self, bank: Bank, n: i64) -> Result<i64, Fault>;
}

#[inline]
pub(crate) fn evaluate(items: &[Item], operands: &mut impl Operands) -> Result<i64, Fault> {
    match *items {
        [Item::Number(n)] => Ok(n),
        [Item::Number(n), Item::Fetch(bank)] => operands.fetch(bank, n),
        _ => evaluate_in_full(items, operands),
    }
}

fn evaluate_in_full(items: &[Item], operands: &mut impl Operands) -> Result<i64, Fault> {
    // The value so far is `total waiting product`.
    let (mut total, mut waiting, mut product, mut operand) = (0, Operator::Add, 0, 0);
    for item in items {
        match *item {
            Item::Number(n) => operand = n,
            Item::Fetch(bank) => operand = operands.fetch(bank, operand)?,
            Item::Negate => operand = operand.checked_neg().ok_or(Fault::Overflow)?,
            Item::Apply(operator @ (Operator::Multiply | Operator::Divide)) => {
                product = apply(product, operator, operand)?
            }
            Item::Apply(operator) => (total, waiting, product) = (apply(total, waiting, product)?, operator, operand),
            Item::TooBig => return Err(Fault::Overflow),
            Item::Malformed | Item::Hole(_) => return Err(Fault::IllegalValue),
        }
    }
    // A lone operand has no operator to apply.
    if matches!(items.last(), Some(Item::Apply(_))) { apply(total, waiting, product) } else { Ok(operand) }
}

#[inline]
pub(crate) fn apply(a: i64, operator: Operator, b: i64) -> Result<i64, Fault> {
    match operator {
        Operator::Add => a.checked_add(b),
        Operator::And => Some(a & b),
        Operator::Or => Some(a | b),
        Operator::Multiply => a.checked_mul(b),
        Operator::Divide => a.checked_div(b).map(|quotient| quotient - i64::from(a % b != 0 && (a < 0) != (b < 0))),
    }
    .ok_or(Fault::Overflow)
}
