//! Looks up the operands, gives each instruction its shortest form, and lays down the code.

use super::{Action, Meaning, Statement, Unit};
use crate::Fault;
use crate::m32s::instructions::{DEEPEST, Form, LOCAL, Op};
use crate::m32s::memory_map::CODE_BYTES;
use crate::m32s::module::{Fixup, Need, Procedure, Role};
use crate::m32s::syntax::Operand;

#[derive(Default)]
struct Piece {
    /// The forms that may still do, of which the first is in use. With none, there is no code.
    forms: &'static [(u8, Form)],
    level: u8,
    value: i64,
    /// For a jump, the statement that it goes to.
    target: Option<usize>,
    need: Option<Need>,
}

impl Piece {
    fn new(op: Op, level: u8, value: i64) -> Result<Piece, String> {
        let first = op.forms().iter().position(|(_, form)| form.holds(level, value));
        let first = first.ok_or_else(|| format!("{value} is out of range for {}", op.mnemonic()))?;
        Ok(Piece { forms: &op.forms()[first..], level, value, ..Piece::default() })
    }

    /// An instruction for the linker to finish. It takes the longest form, as its value is not known.
    fn unfinished(op: Op, value: u16, need: Need) -> Piece {
        Piece { forms: &op.forms()[op.forms().len() - 1..], value: value.into(), need: Some(need), ..Piece::default() }
    }

    fn length(&self) -> usize {
        self.forms.first().map_or(0, |(_, form)| form.length())
    }
}

/// Fills in the unit's module, and gives the address of each statement and of the end of the code.
pub fn lay_out(unit: &mut Unit, faults: &mut Vec<Fault>) -> Vec<usize> {
    let piece = |statement: &Statement| {
        unit.piece(statement).unwrap_or_else(|message| {
            faults.push(Fault::at(statement.line, message));
            Piece::default()
        })
    };
    let mut pieces: Vec<Piece> = unit.statements.iter().map(piece).collect();
    let addresses = stretch_jumps(&mut pieces);
    if addresses[pieces.len()] > CODE_BYTES {
        faults.push(Fault::overall(format!("the code takes more than {CODE_BYTES} bytes")));
    }
    let module = &mut unit.module;
    for (piece, statement) in pieces.iter().zip(&unit.statements) {
        let Some(&(opcode, form)) = piece.forms.first() else { continue };
        if module.lines.last().is_none_or(|last| last.1 != statement.source_line) {
            module.lines.push((module.code.len() as u32, statement.source_line));
        }
        form.encode(opcode, piece.level, piece.value, &mut module.code);
        let address = (module.code.len() - form.length().min(2)) as u32;
        module.fixups.extend(piece.need.map(|need| Fixup { address, need }));
    }
    for (procedure, &first) in module.procedures.iter_mut().zip(&unit.entries) {
        procedure.entry = addresses[first] as u32;
    }
    addresses
}

/// Jumps start short, and grow until each reaches its label.
fn stretch_jumps(pieces: &mut [Piece]) -> Vec<usize> {
    loop {
        let mut addresses = vec![0];
        pieces.iter().for_each(|piece| addresses.push(addresses[addresses.len() - 1] + piece.length()));
        let mut settled = true;
        for (piece, &next) in pieces.iter_mut().zip(&addresses[1..]) {
            let Some(target) = piece.target else { continue };
            piece.value = addresses[target] as i64 - next as i64;
            if piece.forms.len() > 1 && !piece.forms[0].1.holds(0, piece.value) {
                piece.forms = &piece.forms[1..];
                settled = false;
            }
        }
        if settled {
            return addresses;
        }
    }
}

/// A procedure of this module, or an index into its shared names.
enum Callee {
    Here(u16),
    Elsewhere(u32),
}

impl Unit<'_> {
    fn meaning(&self, name: &str) -> Result<Meaning<'_>, String> {
        let find = |name| self.names.get(name).copied().ok_or_else(|| format!("{name} is not defined"));
        match find(name)? {
            Meaning::SameAs(label) => find(label),
            meaning => Ok(meaning),
        }
    }

    fn callee(&self, name: &str) -> Result<Callee, String> {
        let not_one = || Err(format!("{name} is not a procedure"));
        match self.meaning(name)? {
            Meaning::Procedure(number) => Ok(Callee::Here(number)),
            Meaning::Shared(shared) => match self.module.shared[shared as usize].role {
                Role::Export { procedure } => Ok(Callee::Here(procedure)),
                Role::Import => Ok(Callee::Elsewhere(shared)),
                Role::Common { .. } => not_one(),
            },
            _ => not_one(),
        }
    }

    fn procedure(&self, number: u16) -> &Procedure {
        &self.module.procedures[usize::from(number)]
    }

    fn piece(&self, statement: &Statement) -> Result<Piece, String> {
        match statement.action {
            Action::Instruction(op, operand) => self.instruction(op, operand, statement.level),
            Action::Call { procedure, arguments } => Ok(match self.callee(procedure)? {
                Callee::Here(number) => {
                    self.procedure(number).check_count(arguments)?;
                    Piece::unfinished(Op::Call, number, Need::Procedure)
                }
                Callee::Elsewhere(shared) => Piece::unfinished(Op::Call, 0, Need::Call { shared, arguments }),
            }),
            Action::Argument { procedure, number, bits } => match self.callee(procedure)? {
                Callee::Here(callee) => match self.procedure(callee).conversion(number, bits) {
                    Op::Nop => Ok(Piece::default()),
                    op => Piece::new(op, 0, 0),
                },
                Callee::Elsewhere(shared) => Ok(Piece::unfinished(Op::Nop, 0, Need::Argument { shared, number, bits })),
            },
        }
    }

    fn instruction(&self, op: Op, operand: Option<Operand>, own_level: u8) -> Result<Piece, String> {
        let longest = op.forms().last().map_or(Form::Bare, |&(_, form)| form);
        let misfit = || {
            let wanted = match longest {
                Form::Bare => "no operand",
                Form::Jump(_) => "a label",
                Form::Frame => "LEVEL:OFFSET or a shared variable",
                _ => "a number",
            };
            Err(format!("{} takes {wanted}", op.mnemonic()))
        };
        match (longest, operand) {
            (Form::Bare, None) => Piece::new(op, 0, 0),
            (Form::Element | Form::Number(_), Some(Operand::Number(value))) => Piece::new(op, 0, value),
            (Form::Frame, Some(Operand::Place(level @ 0..=DEEPEST, offset))) => {
                let is_near = level == own_level && op != Op::Land && Form::Local.holds(LOCAL, offset);
                Piece::new(op, if is_near { LOCAL } else { level }, offset)
            }
            (_, Some(Operand::Name(name))) => match (longest, self.meaning(name)?) {
                (Form::Jump(_), Meaning::Label(target)) => Ok(Piece { target: Some(target), ..Piece::new(op, 0, 0)? }),
                (Form::Number(2), Meaning::Procedure(number)) => Ok(Piece::unfinished(op, number, Need::Procedure)),
                (Form::Number(2), Meaning::Table(base)) => Ok(Piece::unfinished(op, base, Need::Table)),
                (Form::Number(2) | Form::Frame, Meaning::Shared(shared)) => {
                    Ok(Piece::unfinished(op, 0, Need::Value { shared }))
                }
                _ => misfit(),
            },
            _ => misfit(),
        }
    }
}
