//! The assembler. It reads the statements, chooses a form for each instruction, and lists the result.

mod layout;
mod listing;
mod read;

use std::collections::HashMap;

use super::instructions::Op;
use super::module::Module;
use super::syntax::Operand;
use crate::Fault;

/// An assembly text, read but not yet laid out.
#[derive(Default)]
struct Unit<'a> {
    /// All but its code, and whatever depends on addresses in the code.
    module: Module,
    statements: Vec<Statement<'a>>,
    names: HashMap<&'a str, Meaning<'a>>,
    /// The first statement of each procedure.
    entries: Vec<usize>,
    listing: listing::Listing<'a>,
}

#[derive(Clone, Copy)]
enum Meaning<'a> {
    /// The statement that it stands before.
    Label(usize),
    SameAs(&'a str),
    Procedure(u16),
    /// Its base, counted from that of the module's first table.
    Table(u16),
    /// An index into [`Module::shared`].
    Shared(u32),
}

struct Statement<'a> {
    action: Action<'a>,
    /// Its line in the assembly text, and the source line that it came from.
    line: usize,
    source_line: u32,
    /// The level of the procedure that holds it.
    level: u8,
}

#[derive(Clone, Copy)]
enum Action<'a> {
    Instruction(Op, Option<Operand<'a>>),
    Call {
        procedure: &'a str,
        arguments: u16,
    },
    /// Gives the value on top of the stack, which has so many bits, the size of a parameter.
    Argument {
        procedure: &'a str,
        number: u16,
        bits: u8,
    },
}

/// Makes an object module and its listing.
pub fn assemble(text: &[u8], source_name: Option<&str>) -> Result<(Module, Vec<u8>), Vec<Fault>> {
    let (mut unit, mut faults) = read::read(text);
    let addresses = layout::lay_out(&mut unit, &mut faults);
    if !faults.is_empty() {
        faults.sort_by_key(|fault| fault.line);
        return Err(faults);
    }
    unit.module.sources.push((0, source_name.unwrap_or_default().to_owned()));
    let listing = unit.listing.print(&unit.module, &addresses);
    Ok((unit.module, listing))
}
