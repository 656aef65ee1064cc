//! What an expression comes to, and the little arithmetic that can be done on an address before it is linked.

use crate::i8080::link::module::{Address, Area, Base, Part};

const UNKNOWN_YET: &str = "only the linker knows this address: a number can be added or taken away, and no more";

#[derive(Clone)]
pub enum Value {
    Number(u16),
    Register(&'static str),
    Relative(Address, Part),
}

impl Value {
    /// An offset in an area of a module, or else an address.
    pub fn at(area: Option<Area>, offset: usize) -> Self {
        let offset = offset as u16;
        area.map_or(Self::Number(offset), |area| Self::Relative(Address { base: Base::Own(area), offset }, Part::Word))
    }

    pub fn number(&self) -> Result<u16, String> {
        match self {
            Self::Number(number) => Ok(*number),
            Self::Register(name) => Err(format!("expected a number, found the register {name}")),
            Self::Relative(..) => Err(UNKNOWN_YET.into()),
        }
    }

    /// The inverse of `at`.
    pub fn own_place(&self) -> Option<(Option<Area>, u16)> {
        match *self {
            Self::Number(number) => Some((None, number)),
            Self::Relative(Address { base: Base::Own(area), offset }, Part::Word) => Some((Some(area), offset)),
            _ => None,
        }
    }

    /// The result of a binary operator, if an operand is relative and the linker can finish the work.
    pub fn relative_binary(operator: &str, left: &Self, right: &Self) -> Option<Self> {
        let moved = |address: &Address, by: u16| {
            Self::Relative(Address { offset: address.offset.wrapping_add(by), ..address.clone() }, Part::Word)
        };
        match (operator, left, right) {
            ("+", Self::Relative(address, Part::Word), Self::Number(number))
            | ("+", Self::Number(number), Self::Relative(address, Part::Word)) => Some(moved(address, *number)),
            ("-", Self::Relative(address, Part::Word), Self::Number(number)) => {
                Some(moved(address, number.wrapping_neg()))
            }
            ("-", Self::Relative(a, Part::Word), Self::Relative(b, Part::Word)) if a.base == b.base => {
                Some(Self::Number(a.offset.wrapping_sub(b.offset)))
            }
            _ => None,
        }
    }

    pub fn relative_unary(operator: &str, operand: &Self) -> Option<Self> {
        let part =
            [("HIGH", Part::High), ("LOW", Part::Low), ("+", Part::Word)].into_iter().find(|row| row.0 == operator);
        let Self::Relative(address, Part::Word) = operand else { return None };
        Some(Self::Relative(address.clone(), part?.1))
    }
}
