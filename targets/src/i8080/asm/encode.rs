//! The second pass: turns a statement into bytes.

use super::expression::Expression;
use super::symbols::Symbols;
use super::syntax::{Action, Datum};
use super::value::Value;
use crate::i8080::instructions::{Field, HLT, Instruction, REGISTERS};
use crate::i8080::link::module::{Address, Part};

#[derive(Debug, Default)]
pub struct Code {
    pub bytes: Vec<u8>,
    /// The places among them that the linker fills in.
    pub fixups: Vec<(usize, Part, Address)>,
}

pub fn code(action: &Action, here: &Value, symbols: &Symbols) -> Result<Code, String> {
    let value = |expression: &Expression| symbols.evaluate(expression, here);
    let mut code = Code::default();
    match action {
        Action::Instruction(instruction, operands) => {
            code.instruction(instruction, operands.iter().map(value).collect::<Result<_, _>>()?)?;
        }
        Action::Bytes(data) => {
            for datum in data {
                match datum {
                    Datum::Text(text) => code.bytes.extend(text),
                    Datum::Byte(expression) => code.byte(value(expression)?)?,
                }
            }
        }
        Action::Words(words) => words.iter().try_for_each(|word| code.word(value(word)?))?,
        _ => {}
    }
    Ok(code)
}

impl Code {
    fn instruction(&mut self, instruction: &Instruction, operands: Vec<Value>) -> Result<(), String> {
        self.bytes.push(instruction.opcode);
        for (&field, operand) in instruction.fields.iter().zip(operands) {
            match field {
                Field::Byte => self.byte(operand)?,
                Field::Word => self.word(operand)?,
                _ => {
                    let bits =
                        bits(field, &operand).map_err(|wanted| format!("{} takes {wanted}", instruction.mnemonic))?;
                    self.bytes[0] |= bits << field.bits().0;
                }
            }
        }
        if self.bytes[0] == HLT && !instruction.fields.is_empty() {
            return Err("the 8080 cannot move from M to M".into());
        }
        Ok(())
    }

    fn byte(&mut self, value: Value) -> Result<(), String> {
        match value {
            Value::Relative(_, Part::Word) => return Err("an address does not fit in a byte: take HIGH or LOW".into()),
            Value::Relative(address, part) => self.for_linker(address, part),
            _ => match value.number()? {
                number @ 0x100..0xFF00 => return Err(format!("{number} ({number:04X}H) does not fit in a byte")),
                number => self.bytes.push(number as u8),
            },
        }
        Ok(())
    }

    fn word(&mut self, value: Value) -> Result<(), String> {
        let end = self.bytes.len() + 2;
        match value {
            Value::Relative(address, part) => self.for_linker(address, part),
            _ => self.bytes.extend(value.number()?.to_le_bytes()),
        }
        self.bytes.resize(end, 0);
        Ok(())
    }

    /// The offset stands in for the address, so that a listing shows it.
    fn for_linker(&mut self, address: Address, part: Part) {
        let at = self.bytes.len();
        self.bytes.extend(part.of(address.offset));
        self.fixups.push((at, part, address));
    }
}

/// The bits for an operand that goes into the opcode, or else what it should have been.
fn bits(field: Field, operand: &Value) -> Result<u8, String> {
    // Intel lets a register's number stand for it. That of a pair is its first register's.
    let (names, step) = match field {
        Field::Pair(names) => (names, 2),
        _ => (&REGISTERS[..], 1),
    };
    let code = match *operand {
        Value::Relative(..) => None,
        Value::Register(_) if field == Field::Restart => None,
        Value::Register(name) => names.iter().position(|&known| known == name),
        Value::Number(number) => (0..names.len()).find(|code| code * step == usize::from(number)),
    };
    code.map(|code| code as u8).ok_or_else(|| match field {
        Field::Restart => "a number from 0 to 7".into(),
        _ => format!("one of the registers {}", names.join(", ")),
    })
}
