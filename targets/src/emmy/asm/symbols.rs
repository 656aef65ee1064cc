//! Names and their values. A label of code has no address until the words are packed.

use std::collections::{HashMap, HashSet};

use super::syntax::{Expression, predefined};
use crate::emmy::MICROMEMORY;

const DEEPEST_EQUATE: usize = 1000;

#[derive(Clone, Copy)]
pub enum Meaning<'a> {
    Equate(Expression<'a>),
    /// So many words from the origin.
    Data(u64),
    Code,
}

#[derive(Clone, Copy)]
pub struct Value {
    pub number: i32,
    /// It depends on packing, so no more than its range, 0 to 4095, may decide how its instruction is packed.
    pub is_code: bool,
}

#[derive(Default)]
pub struct Symbols<'a> {
    meanings: HashMap<&'a str, Meaning<'a>>,
    /// The labels of code that something refers to.
    targets: HashSet<&'a str>,
    pub origin: u64,
    /// The data leaves no room for code. Its addresses then count as 0, so that the code can still be measured.
    pub data_overflows: bool,
    /// Empty until the code has been packed once.
    pub addresses: HashMap<&'a str, u64>,
}

impl<'a> Symbols<'a> {
    pub fn define(&mut self, name: &'a str, meaning: Meaning<'a>) -> Result<(), String> {
        if predefined::<()>(name).is_some() {
            return Err(format!("`{name}` is a part of the machine, and cannot be defined"));
        }
        match self.meanings.insert(name, meaning) {
            Some(_) => Err(format!("`{name}` is defined twice")),
            None => Ok(()),
        }
    }

    /// Checks an expression, and notes the label that it refers to.
    pub fn mention(&mut self, expression: Expression<'a>) -> Result<(), String> {
        let label = self.reduce(expression)?.name;
        self.targets.extend(label);
        Ok(())
    }

    /// A compiler makes labels in case they are needed. They begin with a dot, and count only if they are used.
    pub fn starts_word(&self, label: &str) -> bool {
        !label.starts_with('.') || self.targets.contains(label)
    }

    pub fn value(&self, expression: Expression<'a>) -> Result<Value, String> {
        let Expression { name, offset } = self.reduce(expression)?;
        let Some(label) = name else {
            let fits = (i32::MIN.into()..=u32::MAX.into()).contains(&offset);
            let value = Value { number: offset as i32, is_code: false };
            return fits.then_some(value).ok_or_else(|| format!("{offset} does not fit in 32 bits"));
        };
        let address = self.addresses.get(label).map_or(0, |&address| address as i64 + offset);
        if !(0..MICROMEMORY as i64).contains(&address) {
            return Err(format!("address {address} is outside micromemory"));
        }
        Ok(Value { number: address as i32, is_code: true })
    }

    /// Follows names until only a number or a label of code is left.
    fn reduce(&self, mut expression: Expression<'a>) -> Result<Expression<'a>, String> {
        for _ in 0..DEEPEST_EQUATE {
            let Some(name) = expression.name else { return Ok(expression) };
            let next = match *self.meanings.get(name).ok_or_else(|| format!("`{name}` is not defined"))? {
                Meaning::Code => return Ok(expression),
                Meaning::Data(_) if self.data_overflows => return Ok(Expression { name: None, offset: 0 }),
                Meaning::Data(position) => Expression { name: None, offset: (self.origin + position) as i64 },
                Meaning::Equate(value) => value,
            };
            expression = Expression { name: next.name, offset: expression.offset + next.offset };
        }
        Err(format!("a name here is defined by itself, or through more than {DEEPEST_EQUATE} others"))
    }
}
