//! The second pass: turns a statement into bytes.

use super::expression::{Expression, Value};
use super::symbols::Symbols;
use super::syntax::{Action, Datum};
use crate::i8080::instructions::{Field, HLT, Instruction, REGISTERS};

pub fn bytes(action: &Action, here: u16, symbols: &Symbols) -> Result<Vec<u8>, String> {
    let value = |expression: &Expression| symbols.evaluate(expression, here);
    let mut bytes = Vec::new();
    match action {
        Action::Instruction(instruction, operands) => {
            return encode(instruction, &operands.iter().map(value).collect::<Result<Vec<_>, _>>()?);
        }
        Action::Bytes(data) => {
            for datum in data {
                match datum {
                    Datum::Text(text) => bytes.extend(text),
                    Datum::Byte(expression) => bytes.push(byte(value(expression)?)?),
                }
            }
        }
        Action::Words(words) => {
            for word in words {
                bytes.extend(value(word)?.number()?.to_le_bytes());
            }
        }
        _ => {}
    }
    Ok(bytes)
}

fn encode(instruction: &Instruction, operands: &[Value]) -> Result<Vec<u8>, String> {
    let mut bytes = vec![instruction.opcode];
    for (&field, &operand) in instruction.fields.iter().zip(operands) {
        match field {
            Field::Byte => bytes.push(byte(operand)?),
            Field::Word => bytes.extend(operand.number()?.to_le_bytes()),
            _ => {
                let code = code(field, operand).map_err(|wanted| format!("{} takes {wanted}", instruction.mnemonic))?;
                bytes[0] |= code << field.bits().0;
            }
        }
    }
    if bytes[0] == HLT && !operands.is_empty() {
        return Err("the 8080 cannot move from M to M".into());
    }
    Ok(bytes)
}

/// The bits for an operand that goes into the opcode, or else what it should have been.
fn code(field: Field, operand: Value) -> Result<u8, String> {
    // Intel lets a register's number stand for it. That of a pair is its first register's.
    let (names, step) = match field {
        Field::Pair(names) => (names, 2),
        _ => (&REGISTERS[..], 1),
    };
    let code = match operand {
        Value::Register(_) if field == Field::Restart => None,
        Value::Register(name) => names.iter().position(|&known| known == name),
        Value::Number(number) => (0..names.len()).find(|code| code * step == usize::from(number)),
    };
    code.map(|code| code as u8).ok_or_else(|| match field {
        Field::Restart => "a number from 0 to 7".into(),
        _ => format!("one of the registers {}", names.join(", ")),
    })
}

fn byte(value: Value) -> Result<u8, String> {
    let number = value.number()?;
    match number.to_be_bytes() {
        [0 | 0xFF, low] => Ok(low),
        _ => Err(format!("{number} ({number:04X}H) does not fit in a byte")),
    }
}
