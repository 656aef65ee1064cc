//! The forms of an assembled text: a module for the linker, a program, a listing and a symbol table.

use super::{Assembly, Kind, Piece};
use crate::Fault;
use crate::i8080::link::Program;
use crate::i8080::link::module::{Area, Fixup, Module, Place};
use crate::machine::{Linking, Made};

const BYTES_IN_A_ROW: usize = 4;

impl Assembly {
    /// The memory from 100H to the last byte filled, with zeros in the gaps.
    pub fn com(&self) -> Result<Vec<u8>, Fault> {
        self.linked(&Linking::default()).map(|made| made.bytes).map_err(|mut faults| faults.remove(0))
    }

    /// Intel HEX. The operand of END, if there is one, makes a start address record.
    pub fn hex(&self) -> Result<String, Fault> {
        let made = self.linked(&Linking { hex: true, origin: None }).map_err(|mut faults| faults.remove(0))?;
        Ok(String::from_utf8_lossy(&made.bytes).into_owned())
    }

    pub(in crate::i8080) fn linked(&self, settings: &Linking) -> Result<Made, Vec<Fault>> {
        Program::lay_out(&[("", self.module())], settings).map_err(|fault| vec![fault])?.link()
    }

    pub(in crate::i8080) fn module(&self) -> Module {
        let mut module =
            Module { source: self.origins.source.clone(), is_absolute: !self.is_module, ..Module::default() };
        for &Piece { line, place, ref kind } in &self.pieces {
            let size = match kind {
                Kind::Code(code) => {
                    add_bytes(&mut module, place, &code.bytes);
                    module.fixups.extend(code.fixups.iter().map(|(within, part, address)| {
                        let place = Place { offset: place.offset + within, ..place };
                        Fixup { place, part: *part, address: address.clone() }
                    }));
                    code.bytes.len()
                }
                Kind::Space(size) if self.is_module && place.area != Area::Work => {
                    add_bytes(&mut module, place, &vec![0; *size]);
                    *size
                }
                Kind::Space(size) => *size,
                Kind::Start(start) => {
                    module.start = Some((*start, self.origins.line(line)));
                    0
                }
                Kind::Entry(places) => {
                    module.entry = places.clone();
                    0
                }
                Kind::Value(_) => 0,
            };
            if size > 0 {
                let end = &mut module.sizes[place.area as usize];
                *end = (place.offset + size).max(*end);
                module.lines.extend(self.origins.line(line).map(|line| (place, line)));
            }
        }
        module
            .lines
            .dedup_by(|next, last| (next.0.area, next.1) == (last.0.area, last.1) && next.0.offset > last.0.offset);
        module
    }

    /// Each source line after its address, bytes and number.
    pub fn listing(&self) -> Vec<u8> {
        let mut listing = Vec::new();
        let mut pieces = self.pieces.iter().peekable();
        for (number, text) in (1..).zip(&self.lines) {
            let mut rows =
                std::iter::from_fn(|| pieces.next_if(|piece| piece.line == number)).flat_map(|piece| self.rows(piece));
            let width = 16 + usize::from(self.is_module);
            let first = format!("{:width$} {number:5}  ", rows.next().unwrap_or_default());
            listing.extend([first.as_bytes(), text].concat().trim_ascii_end());
            listing.push(b'\n');
            rows.for_each(|row| listing.extend(row.bytes().chain([b'\n'])));
        }
        listing
    }

    /// A line for each name, in alphabetical order, with its value in front.
    pub fn symbol_table(&self) -> String {
        self.symbols.iter().map(|(name, area, value)| format!("{value:04X}{} {name}\n", letter(*area))).collect()
    }

    fn rows(&self, piece: &Piece) -> Vec<String> {
        let area = letter(self.is_module.then_some(piece.place.area));
        let row = |(address, bytes): (usize, &[u8])| {
            bytes.iter().fold(format!("{address:04X}{area}"), |row, byte| format!("{row} {byte:02X}"))
        };
        match &piece.kind {
            Kind::Code(code) => {
                (piece.place.offset..).step_by(BYTES_IN_A_ROW).zip(code.bytes.chunks(BYTES_IN_A_ROW)).map(row).collect()
            }
            Kind::Space(_) => vec![row((piece.place.offset, &[]))],
            Kind::Value(value) => vec![format!("{value:04X} =")],
            Kind::Start(start) => vec![format!("{:04X} =", start.offset)],
            Kind::Entry(_) => Vec::new(),
        }
    }
}

/// Marks an offset in an area.
fn letter(area: Option<Area>) -> &'static str {
    area.map_or("", |area| &area.name()[..1])
}

fn add_bytes(module: &mut Module, place: Place, bytes: &[u8]) {
    match module.bytes.last_mut() {
        Some((start, run)) if start.area == place.area && start.offset + run.len() == place.offset => run.extend(bytes),
        _ => module.bytes.push((place, bytes.to_vec())),
    }
}
