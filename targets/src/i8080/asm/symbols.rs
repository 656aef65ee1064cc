//! The symbol table.

use super::expression::{Expression, is_reserved};
use super::value::Value;
use crate::i8080::link::module::Area;
use std::collections::HashMap;

struct Symbol {
    /// Missing while an EQU waits for a later definition.
    value: Option<Value>,
    line: usize,
    is_variable: bool,
}

#[derive(Default)]
pub struct Symbols(HashMap<String, Symbol>);

impl Symbols {
    pub fn define(&mut self, name: &str, value: Option<Value>, line: usize) -> Result<(), String> {
        self.insert(name, Symbol { value, line, is_variable: false })
    }

    /// Gives a value that a later SET may change.
    pub fn set(&mut self, name: &str, value: Option<Value>, line: usize) -> Result<(), String> {
        self.insert(name, Symbol { value, line, is_variable: true })
    }

    fn insert(&mut self, name: &str, symbol: Symbol) -> Result<(), String> {
        if is_reserved(name) {
            return Err(format!("{name} is a register or an operator, and cannot be defined"));
        }
        if let Some(old) = self.0.get(name).filter(|old| !(old.is_variable && symbol.is_variable)) {
            return Err(format!("{name} is already defined, on line {}", old.line));
        }
        self.0.insert(name.to_owned(), symbol);
        Ok(())
    }

    /// Gives an EQU the value that it was waiting for.
    pub fn settle(&mut self, name: &str, value: Value) {
        self.0.get_mut(name).expect("a waiting name is in the table").value = Some(value);
    }

    /// Forgets what SET has done, since each pass does it afresh.
    pub fn clear_variables(&mut self) {
        self.0.values_mut().filter(|symbol| symbol.is_variable).for_each(|symbol| symbol.value = None);
    }

    pub fn value(&self, name: &str) -> Option<&Value> {
        self.0.get(name)?.value.as_ref()
    }

    pub fn evaluate(&self, expression: &Expression, here: &Value) -> Result<Value, String> {
        expression.evaluate(here, |name| match self.0.get(name) {
            Some(symbol) => symbol.value.clone().ok_or_else(|| format!("{name} has no value at this point")),
            None => Err(format!("{name} is not defined")),
        })
    }

    /// The names that stand for numbers or for offsets in an area, in alphabetical order.
    pub fn places(self) -> Vec<(String, Option<Area>, u16)> {
        let place =
            |(name, symbol): (String, Symbol)| symbol.value?.own_place().map(|(area, value)| (name, area, value));
        let mut places: Vec<_> = self.0.into_iter().filter_map(place).collect();
        places.sort_by(|a, b| a.0.cmp(&b.0));
        places
    }
}
