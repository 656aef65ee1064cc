//! The forms of an assembled program: a CP/M command file, Intel HEX, a listing and a symbol table.

use super::{Assembly, Kind, Piece};
use crate::Fault;
use crate::i8080::{TPA, check_size};
use ihex::Record;

const BYTES_IN_A_RECORD: usize = 16;
const BYTES_IN_A_ROW: usize = 4;

impl Assembly {
    /// The memory from 100H to the last byte filled, with zeros in the gaps.
    pub fn com(&self) -> Result<Vec<u8>, Fault> {
        let origin = usize::from(TPA);
        let mut image = Vec::new();
        let mut end = origin;
        for Piece { line, address, kind } in &self.pieces {
            match kind {
                Kind::Bytes(bytes) => {
                    let Some(offset) = address.checked_sub(origin) else {
                        let message =
                            format!("this is at {address:04X}H, but CP/M loads a program at 100H: write ORG 100H");
                        return Err(Fault::at(*line, message));
                    };
                    image.resize(image.len().max(offset + bytes.len()), 0);
                    image[offset..][..bytes.len()].copy_from_slice(bytes);
                }
                Kind::Space(size) => end = end.max(address + size),
                Kind::Start(start) if *start != TPA => {
                    return Err(Fault::at(*line, format!("CP/M starts a program at 100H, not at {start:04X}H")));
                }
                Kind::Start(_) | Kind::Value(_) => {}
            }
        }
        if image.is_empty() {
            return Err(Fault::overall("the program has no code"));
        }
        check_size(image.len().max(end - origin)).map_err(Fault::overall)?;
        Ok(image)
    }

    /// Intel HEX. The operand of END, if there is one, makes a start address record.
    pub fn hex(&self) -> String {
        let mut records = Vec::new();
        for piece in &self.pieces {
            for (address, &byte) in (piece.address..).zip(piece.bytes()) {
                match records.last_mut() {
                    Some(Record::Data { offset, value })
                        if usize::from(*offset) + value.len() == address && value.len() < BYTES_IN_A_RECORD =>
                    {
                        value.push(byte)
                    }
                    _ => records.push(Record::Data { offset: address as u16, value: vec![byte] }),
                }
            }
            if let Kind::Start(ip) = piece.kind {
                records.push(Record::StartSegmentAddress { cs: 0, ip });
            }
        }
        records.push(Record::EndOfFile);
        ihex::create_object_file_representation(&records).expect("the records are short, and end with the end")
    }

    /// Each source line after its address, bytes and number.
    pub fn listing(&self) -> Vec<u8> {
        let mut listing = Vec::new();
        let mut pieces = self.pieces.iter().peekable();
        for (number, text) in (1..).zip(&self.lines) {
            let mut rows = std::iter::from_fn(|| pieces.next_if(|piece| piece.line == number)).flat_map(rows);
            let first = format!("{:16} {number:5}  ", rows.next().unwrap_or_default());
            listing.extend([first.as_bytes(), text].concat().trim_ascii_end());
            listing.push(b'\n');
            rows.for_each(|row| listing.extend(row.bytes().chain([b'\n'])));
        }
        listing
    }

    /// A line for each name, in alphabetical order, with its value in front.
    pub fn symbol_table(&self) -> String {
        self.symbols.iter().map(|(name, value)| format!("{value:04X} {name}\n")).collect()
    }
}

fn rows(piece: &Piece) -> Vec<String> {
    let row = |(address, bytes): (usize, &[u8])| {
        bytes.iter().fold(format!("{address:04X}"), |row, byte| format!("{row} {byte:02X}"))
    };
    match &piece.kind {
        Kind::Bytes(bytes) => {
            (piece.address..).step_by(BYTES_IN_A_ROW).zip(bytes.chunks(BYTES_IN_A_ROW)).map(row).collect()
        }
        Kind::Space(_) => vec![row((piece.address, &[]))],
        Kind::Value(value) | Kind::Start(value) => vec![format!("{value:04X} =")],
    }
}
