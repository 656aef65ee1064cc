//! A two-pass assembler for Intel's syntax. `layout` reads the text and fixes the addresses, `encode` makes the bytes,
//! and `output` writes them in the forms that users ask for.

mod encode;
mod expression;
mod layout;
mod output;
mod symbols;
mod syntax;
mod tokens;

use crate::Fault;
use layout::{Layout, Placed};
use symbols::Symbols;
use syntax::Action;

const MEMORY: usize = 0x10000;

/// An assembled program.
#[derive(Debug)]
pub struct Assembly {
    lines: Vec<Vec<u8>>,
    pieces: Vec<Piece>,
    symbols: Vec<(String, u16)>,
}

/// What one statement came to.
#[derive(Debug)]
struct Piece {
    line: usize,
    address: usize,
    kind: Kind,
}

#[derive(Debug)]
enum Kind {
    Bytes(Vec<u8>),
    Space(usize),
    /// The value that EQU or SET gave.
    Value(u16),
    /// The operand of END.
    Start(u16),
}

/// Assembles a source text, or gives its faults in line order, one to a line.
pub fn assemble(source: &[u8]) -> Result<Assembly, Vec<Fault>> {
    let lines = lines(source);
    let Layout { placed, mut symbols, mut faults, .. } = Layout::of(&lines);
    let mut pieces = Vec::new();
    for statement in &placed {
        let Placed { line, address, .. } = *statement;
        match translate(statement, &mut symbols) {
            Ok(kind) => pieces.extend(kind.map(|kind| Piece { line, address, kind })),
            Err(why) => faults.push(Fault::at(line, why)),
        }
    }
    faults.extend(overflow(&placed).or_else(|| overlap(&pieces)));
    if !faults.is_empty() {
        faults.sort_by_key(|fault| fault.line);
        faults.dedup_by_key(|fault| fault.line);
        return Err(faults);
    }
    Ok(Assembly { lines: lines.into_iter().map(Vec::from).collect(), pieces, symbols: symbols.numbers() })
}

/// The lines of a text from CP/M, which ends at Ctrl-Z, or from any other system.
fn lines(source: &[u8]) -> Vec<&[u8]> {
    let text = source.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(source);
    let text = text.split(|&byte| byte == 0x1A).next().unwrap_or_default();
    let newline = if text.contains(&b'\n') { b'\n' } else { b'\r' };
    text.split_inclusive(|&byte| byte == newline).map(<[u8]>::trim_ascii_end).collect()
}

fn translate(statement: &Placed, symbols: &mut Symbols) -> Result<Option<Kind>, String> {
    let here = statement.address as u16;
    let name = match &statement.action {
        Action::Equate(name, _) => name,
        Action::Set(name, value) => {
            symbols.set(name, Some(symbols.evaluate(value, here)?), statement.line)?;
            name
        }
        Action::Space(_) => return Ok(Some(Kind::Space(statement.size))),
        Action::End(Some(start)) => return Ok(Some(Kind::Start(symbols.evaluate(start, here)?.number()?))),
        action => {
            let bytes = encode::bytes(action, here, symbols)?;
            return Ok((!bytes.is_empty()).then_some(Kind::Bytes(bytes)));
        }
    };
    Ok(symbols.value(name).and_then(|value| value.number().ok()).map(Kind::Value))
}

fn overflow(placed: &[Placed]) -> Option<Fault> {
    let extents = || placed.iter().filter(|statement| statement.size > 0);
    let start = extents().map(|statement| statement.address).min()?;
    let end = extents().map(|statement| statement.address + statement.size).max().filter(|&end| end > MEMORY)?;
    let (size, excess) = (end - start, end - MEMORY);
    Some(Fault::overall(format!("the program takes {size} bytes from {start:04X}H, {excess} more than memory holds")))
}

fn overlap(pieces: &[Piece]) -> Option<Fault> {
    let mut filled_by = vec![None; MEMORY];
    for piece in pieces {
        for (address, _) in (piece.address..).zip(piece.bytes()) {
            if let Some(line) = filled_by[address].replace(piece.line) {
                return Some(Fault::at(piece.line, format!("line {line} has already filled address {address:04X}H")));
            }
        }
    }
    None
}

impl Piece {
    fn bytes(&self) -> &[u8] {
        if let Kind::Bytes(bytes) = &self.kind { bytes } else { &[] }
    }
}
