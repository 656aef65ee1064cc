//! A two-pass assembler for Intel's syntax. `layout` reads the text and fixes the addresses, `encode` makes the bytes,
//! and `output` writes them in the forms that users ask for.

mod encode;
mod expression;
mod layout;
mod output;
mod symbols;
mod syntax;
mod tokens;
mod value;

use super::link::module::{Area, Place};
use super::{MEMORY, beyond_memory};
use crate::Fault;
use encode::Code;
use expression::Expression;
use layout::{Layout, Placed};
use symbols::Symbols;
use syntax::Action;
use value::Value;

/// An assembled program or module.
#[derive(Debug)]
pub struct Assembly {
    lines: Vec<Vec<u8>>,
    pieces: Vec<Piece>,
    symbols: Vec<(String, Option<Area>, u16)>,
    is_module: bool,
    origins: Origins,
}

/// What one statement came to.
#[derive(Debug)]
struct Piece {
    line: usize,
    /// Outside a module, an address in the code area.
    place: Place,
    kind: Kind,
}

#[derive(Debug)]
enum Kind {
    Code(Code),
    Space(usize),
    /// The value that EQU or SET gave.
    Value(u16),
    /// The operand of END.
    Start(Place),
    Entry(Vec<Place>),
}

/// How the lines of a compiler's text lead back to its source.
#[derive(Debug)]
struct Origins {
    source: Option<String>,
    /// The line of each LINE directive, and its operand.
    marks: Vec<(usize, usize)>,
}

impl Origins {
    /// The line that a user knows, if any.
    fn line(&self, line: usize) -> Option<usize> {
        let marks_above = self.marks.partition_point(|&(at, _)| at <= line);
        if self.source.is_some() { self.marks[..marks_above].last().map(|mark| mark.1) } else { Some(line) }
    }

    fn fault(&self, line: usize, message: String) -> Fault {
        match self.source.as_ref().zip(self.line(line)) {
            Some((source, line)) => Fault::in_source(source, line, message),
            None => Fault::at(line, message),
        }
    }
}

/// Assembles a source text, or gives its faults in line order, one to a line.
pub fn assemble(source: &[u8]) -> Result<Assembly, Vec<Fault>> {
    assemble_compiled(source, None)
}

/// Like `assemble`, for a text whose LINE directives refer to the file named.
pub fn assemble_compiled(text: &[u8], source: Option<&str>) -> Result<Assembly, Vec<Fault>> {
    // A compiler's text has no padding, but its comments may quote a Ctrl-Z.
    let lines = lines(if source.is_some() { text } else { unpadded(text) });
    let Layout { placed, mut symbols, mut faults, marks, area, .. } = Layout::of(&lines);
    let origins = Origins { source: source.map(str::to_owned), marks };
    let mut pieces = Vec::new();
    for statement in &placed {
        let place = Place { area: statement.area.unwrap_or_default(), offset: statement.address };
        match translate(statement, &mut symbols) {
            Ok(kind) => pieces.extend(kind.map(|kind| Piece { line: statement.line, place, kind })),
            Err(why) => faults.push((statement.line, why)),
        }
    }
    faults.extend(match area {
        Some(_) => module_overflow(&placed),
        None => overflow(&placed).or_else(|| overlap(&pieces)),
    });
    let mut entries = pieces.iter().filter(|piece| matches!(piece.kind, Kind::Entry(_)));
    faults.extend(entries.nth(1).map(|second| (second.line, "a module has only one ENTRY".into())));
    if !faults.is_empty() {
        let mut faults: Vec<_> = faults.into_iter().map(|(line, why)| origins.fault(line, why)).collect();
        faults.sort_by_key(|fault| (fault.source.is_some(), fault.line));
        faults.dedup_by_key(|fault| (fault.source.is_some(), fault.line));
        return Err(faults);
    }
    let lines = lines.into_iter().map(Vec::from).collect();
    Ok(Assembly { lines, pieces, symbols: symbols.places(), is_module: area.is_some(), origins })
}

/// A text from CP/M ends at Ctrl-Z.
fn unpadded(text: &[u8]) -> &[u8] {
    text.split(|&byte| byte == 0x1A).next().unwrap_or_default()
}

fn lines(source: &[u8]) -> Vec<&[u8]> {
    let text = source.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(source);
    let newline = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    text.split_inclusive(|&byte| byte == newline).map(<[u8]>::trim_ascii_end).collect()
}

fn translate(statement: &Placed, symbols: &mut Symbols) -> Result<Option<Kind>, String> {
    let here = Value::at(statement.area, statement.address);
    let own_place = |operand: &Expression| match symbols.evaluate(operand, &here)?.own_place() {
        Some((area, offset)) if area.is_some() == statement.area.is_some() => {
            Ok(Place { area: area.unwrap_or_default(), offset: offset.into() })
        }
        _ => Err(String::from("expected an address in this text, such as a label")),
    };
    let name = match &statement.action {
        Action::Equate(name, _) => name,
        Action::Set(name, value) => {
            symbols.set(name, Some(symbols.evaluate(value, &here)?), statement.line)?;
            name
        }
        Action::Space(_) => return Ok(Some(Kind::Space(statement.size))),
        Action::Origin(_) => return Ok((statement.size > 0).then_some(Kind::Space(statement.size))),
        Action::End(Some(start)) => return Ok(Some(Kind::Start(own_place(start)?))),
        Action::Entry(places) => return Ok(Some(Kind::Entry(places.iter().map(own_place).collect::<Result<_, _>>()?))),
        action => {
            let code = encode::code(action, &here, symbols)?;
            return match statement.area {
                _ if code.bytes.is_empty() => Ok(None),
                Some(Area::Work) => Err("the work area holds no bytes of its own: it takes only DS".into()),
                None if !code.fixups.is_empty() => Err("only a module can name another: begin with CSEG".into()),
                _ => Ok(Some(Kind::Code(code))),
            };
        }
    };
    Ok(symbols.value(name).and_then(Value::own_place).map(|(_, value)| Kind::Value(value)))
}

fn overflow(placed: &[Placed]) -> Option<(usize, String)> {
    let extents = || placed.iter().filter(|statement| statement.size > 0);
    let first_beyond = extents().find(|statement| statement.address + statement.size > MEMORY)?;
    let start = extents().map(|statement| statement.address).min()?;
    let end = extents().map(|statement| statement.address + statement.size).max()?;
    Some((first_beyond.line, beyond_memory(start, end)))
}

/// Wherever it is loaded, a module must be smaller than the memory.
fn module_overflow(placed: &[Placed]) -> Option<(usize, String)> {
    let mut size = 0;
    let first_beyond = placed.iter().find(|statement| {
        size += statement.size;
        size > MEMORY
    })?;
    let size: usize = placed.iter().map(|statement| statement.size).sum();
    Some((first_beyond.line, format!("the module takes {size} bytes, {} more than memory holds", size - MEMORY)))
}

fn overlap(pieces: &[Piece]) -> Option<(usize, String)> {
    let mut filled_by = vec![None; MEMORY];
    for piece in pieces {
        let Kind::Code(code) = &piece.kind else { continue };
        for (address, _) in (piece.place.offset..).zip(&code.bytes) {
            if let Some(line) = filled_by[address].replace(piece.line) {
                return Some((piece.line, format!("line {line} has already filled address {address:04X}H")));
            }
        }
    }
    None
}
