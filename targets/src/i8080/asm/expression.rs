//! Intel's expressions: 16 bits, unsigned and wrapping. They are kept in postfix order.

use super::tokens::{Parsed, blanks, expected, mark, name, number, refuse, string};
use super::value::Value;
use crate::i8080::instructions::REGISTERS;
use crate::i8080::link::module::{Address, Area, Base, Export, Part};
use nom::{Parser, branch::alt, character::complete::one_of, combinator::opt, sequence::preceded};

/// A binary operator gives nothing if it divides by zero.
type Binary = fn(u16, u16) -> Option<u16>;
type Unary = fn(u16) -> u16;

/// Each operator, and how tightly it binds.
const BINARY: &[(&str, u8, Binary)] = &[
    ("OR", 1, |a, b| Some(a | b)),
    ("XOR", 1, |a, b| Some(a ^ b)),
    ("AND", 2, |a, b| Some(a & b)),
    ("EQ", 4, |a, b| truth(a == b)),
    ("NE", 4, |a, b| truth(a != b)),
    ("LT", 4, |a, b| truth(a < b)),
    ("LE", 4, |a, b| truth(a <= b)),
    ("GT", 4, |a, b| truth(a > b)),
    ("GE", 4, |a, b| truth(a >= b)),
    ("+", 5, |a, b| Some(a.wrapping_add(b))),
    ("-", 5, |a, b| Some(a.wrapping_sub(b))),
    ("*", 6, |a, b| Some(a.wrapping_mul(b))),
    ("/", 6, u16::checked_div),
    ("MOD", 6, u16::checked_rem),
    ("SHL", 6, |a, b| Some(a.checked_shl(b.into()).unwrap_or(0))),
    ("SHR", 6, |a, b| Some(a.checked_shr(b.into()).unwrap_or(0))),
];
const UNARY: &[(&str, u8, Unary)] = &[
    ("NOT", 3, |a| !a),
    ("+", 5, |a| a),
    ("-", 5, u16::wrapping_neg),
    ("HIGH", 7, |a| a >> 8),
    ("LOW", 7, |a| a & 0xFF),
];

const DEEPEST: usize = 100;

fn truth(holds: bool) -> Option<u16> {
    Some(if holds { 0xFFFF } else { 0 })
}

enum Term {
    Constant(Value),
    Symbol(String),
    Here,
    Unary(&'static str, Unary),
    Binary(&'static str, Binary),
}

pub struct Expression(Vec<Term>);

impl Expression {
    pub fn symbols(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter_map(|term| if let Term::Symbol(name) = term { Some(&**name) } else { None })
    }

    pub fn evaluate(&self, here: &Value, look_up: impl Fn(&str) -> Result<Value, String>) -> Result<Value, String> {
        let mut stack: Vec<Value> = Vec::new();
        for term in &self.0 {
            let mut operand = || stack.pop().expect("operands come before their operator");
            let value = match term {
                Term::Constant(value) => value.clone(),
                Term::Symbol(name) => look_up(name)?,
                Term::Here => here.clone(),
                Term::Unary(word, apply) => {
                    let operand = operand();
                    match Value::relative_unary(word, &operand) {
                        Some(value) => value,
                        None => Value::Number(apply(operand.number()?)),
                    }
                }
                Term::Binary(word, apply) => {
                    let (right, left) = (operand(), operand());
                    match Value::relative_binary(word, &left, &right) {
                        Some(value) => value,
                        None => Value::Number(apply(left.number()?, right.number()?).ok_or("division by zero")?),
                    }
                }
            };
            stack.push(value);
        }
        Ok(stack.swap_remove(0))
    }
}

fn register(name: &str) -> Option<Value> {
    REGISTERS.into_iter().chain(["SP", "PSW"]).find(|&register| register == name).map(Value::Register)
}

/// Whether the name already means something in an expression.
pub fn is_reserved(name: &str) -> bool {
    register(name).is_some() || BINARY.iter().any(|row| row.0 == name) || UNARY.iter().any(|row| row.0 == name)
}

pub fn expression(input: &[u8]) -> Parsed<'_, Expression> {
    let mut terms = Vec::new();
    let (rest, ()) = tighter_than(0, input, 0, &mut terms)?;
    Ok((rest, Expression(terms)))
}

type Operator<F> = (&'static str, u8, F);

fn operator<'a, F: Copy>(table: &[Operator<F>], input: &'a [u8]) -> Option<(&'a [u8], Operator<F>)> {
    let (rest, word) = alt((name, preceded(blanks, one_of("+-*/")).map(String::from))).parse(input).ok()?;
    table.iter().find(|row| row.0 == word).map(|&row| (rest, row))
}

/// Reads as far as the next operator that binds no tighter than `floor`.
fn tighter_than<'a>(floor: u8, input: &'a [u8], depth: usize, terms: &mut Vec<Term>) -> Parsed<'a, ()> {
    if depth > DEEPEST {
        return refuse(format!("the expression is nested more than {DEEPEST} deep"));
    }
    let mut input = if let Some((rest, (word, binding, apply))) = operator(UNARY, input) {
        let (rest, ()) = tighter_than(binding.max(floor), rest, depth + 1, terms)?;
        terms.push(Term::Unary(word, apply));
        rest
    } else if let Ok((rest, _)) = mark('(')(input) {
        let (rest, ()) = tighter_than(0, rest, depth + 1, terms)?;
        mark(')')(rest).or_else(|_| expected("`)`", rest))?.0
    } else {
        let (rest, term) = primary(input)?;
        terms.push(term);
        rest
    };
    while let Some((rest, (word, binding, apply))) = operator(BINARY, input).filter(|(_, row)| row.1 > floor) {
        (input, ()) = tighter_than(binding, rest, depth + 1, terms)?;
        terms.push(Term::Binary(word, apply));
    }
    Ok((input, ()))
}

fn primary(input: &[u8]) -> Parsed<'_, Term> {
    let constant = |number| Term::Constant(Value::Number(number));
    let symbol = name.map(|name| register(&name).map_or(Term::Symbol(name), Term::Constant));
    match opt(alt((other_module, symbol, alt((number, characters)).map(constant), mark('$').map(|_| Term::Here))))
        .parse(input)?
    {
        (rest, Some(term)) => Ok((rest, term)),
        _ => expected("an operand", input),
    }
}

/// `CODE('X')`, `DATA('X')`, `ENTRY('X')` or `PARAM('X',i,n)`. Without the bracket these are names like any other.
fn other_module(input: &[u8]) -> Parsed<'_, Term> {
    let (rest, (word, _, module)) = (name, mark('('), string).parse(input)?;
    let (rest, export) = match &*word {
        "CODE" => (rest, Export::Start(Area::Code)),
        "DATA" => (rest, Export::Start(Area::Data)),
        "ENTRY" => (rest, Export::Entry),
        "PARAM" => match opt((preceded(mark(','), number), preceded(mark(','), number))).parse(rest)? {
            (rest, Some((number, of))) if (1..=of).contains(&number) => (rest, Export::Parameter { number, of }),
            _ => return refuse("PARAM takes a module, a parameter's number from 1, and the count of its parameters"),
        },
        _ => return refuse(format!("{word} is not CODE, DATA, ENTRY or PARAM")),
    };
    let (rest, _) = mark(')')(rest).or_else(|_| expected("`)`", rest))?;
    let base = Base::Other(String::from_utf8_lossy(&module).into_owned(), export);
    Ok((rest, Term::Constant(Value::Relative(Address { base, offset: 0 }, Part::Word))))
}

fn characters(input: &[u8]) -> Parsed<'_, u16> {
    let (rest, text) = string(input)?;
    match text[..] {
        [low] => Ok((rest, low.into())),
        [high, low] => Ok((rest, u16::from_be_bytes([high, low]))),
        _ => refuse("a string that stands for a number has one or two characters"),
    }
}
