//! The memory of a linked program, as a command file or as Intel HEX.

use ihex::Record;

use crate::i8080::MEMORY;

const BYTES_IN_A_RECORD: usize = 16;

pub struct Image(Vec<Option<u8>>);

impl Image {
    pub fn new() -> Self {
        Self(vec![None; MEMORY])
    }

    pub fn fill(&mut self, address: usize, bytes: &[u8]) {
        self.0[address..].iter_mut().zip(bytes).for_each(|(cell, &byte)| *cell = Some(byte));
    }

    pub fn first(&self) -> Option<usize> {
        self.0.iter().position(Option::is_some)
    }

    pub fn filled(&self) -> usize {
        self.0.iter().flatten().count()
    }

    /// As far as the last byte filled, with zeros in the gaps.
    pub fn bytes_from(&self, origin: usize) -> Vec<u8> {
        let end = self.0.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        self.0[..end].iter().skip(origin).map(|cell| cell.unwrap_or(0)).collect()
    }

    pub fn hex(&self, start: Option<u16>) -> String {
        let mut records = Vec::new();
        for (address, byte) in self.0.iter().enumerate().filter_map(|(address, cell)| Some((address, (*cell)?))) {
            match records.last_mut() {
                Some(Record::Data { offset, value })
                    if usize::from(*offset) + value.len() == address && value.len() < BYTES_IN_A_RECORD =>
                {
                    value.push(byte)
                }
                _ => records.push(Record::Data { offset: address as u16, value: vec![byte] }),
            }
        }
        records.extend(start.map(|ip| Record::StartSegmentAddress { cs: 0, ip }));
        records.push(Record::EndOfFile);
        ihex::create_object_file_representation(&records).expect("the records are short, and end with the end")
    }
}
