//! The calls that a program makes on CP/M. Each gives a result, or nothing if it ends the program.

use super::Stop;
use super::console::Console;
use super::disk::{Disk, RECORD_SIZE};
use super::fcb::{self, Name};
use super::memory::{COMMAND_TAIL, Memory};
use std::io::{self, ErrorKind};
use std::path::PathBuf;

const VERSION: u16 = 0x22;
const READY: u16 = 0xFF;
const FAILED: u16 = 0xFF;
const END_OF_FILE: u16 = 1;
const DISK_FULL: u16 = 2;
const RECORDS_IN_AN_EXTENT: u64 = 128;
const EXTENTS_IN_A_MODULE: u64 = 32;

pub struct System<'io> {
    pub memory: Memory,
    console: Console<'io>,
    disk: Disk,
    /// Where records are read to and written from.
    dma: u16,
    /// The files that a search has still to give, last first.
    found: Vec<Name>,
    return_code: u16,
}

impl<'io> System<'io> {
    pub fn new(memory: Memory, console: Console<'io>, folder: Option<PathBuf>) -> Self {
        Self { memory, console, disk: Disk::new(folder), dma: COMMAND_TAIL, found: Vec::new(), return_code: 0 }
    }

    /// Delivers all output, and gives the exit status.
    pub fn shut_down(mut self) -> io::Result<u8> {
        self.disk.close_all().and(self.console.flush())?;
        // FF00H is CP/M 3's plain failure, and must not read as success.
        Ok(if self.return_code == 0xFF00 { 255 } else { self.return_code as u8 })
    }

    pub fn bios(&mut self, entry: u16, c: u8) -> Result<Option<u16>, Stop> {
        match entry {
            0 | 1 => Ok(None),
            2 => self.bdos(11, 0),
            3 => self.bdos(1, 0),
            4 => self.bdos(2, c.into()),
            _ => Err(Stop::Fault(format!("the program called BIOS entry {entry}, which this machine lacks"))),
        }
    }

    pub fn bdos(&mut self, function: u8, de: u16) -> Result<Option<u16>, Stop> {
        let e = de as u8;
        let mut result = 0;
        match (function, e) {
            (0, _) => return Ok(None),
            (1, _) | (6, 0xFD) => result = self.console.read()?.into(),
            (6, 0xFF) if self.console.has_key() => result = self.console.read()?.into(),
            (6, 0xFF) => {}
            (11, _) | (6, 0xFE) => result = if self.console.has_key() { READY } else { 0 },
            (2 | 6, _) => self.console.write(&[e])?,
            (9, _) => self.print_string(de)?,
            (10, _) => {
                let [room] = self.memory.read(de);
                let line = self.console.read_line(room.into())?;
                self.memory.write(de.wrapping_add(1), &[&[line.len() as u8], &line[..]].concat());
            }
            (12, _) => result = VERSION,
            (13, _) => self.dma = COMMAND_TAIL,
            (14, 1..) => result = FAILED,
            // The drive is A and the user is 0.
            (14 | 25, _) | (32, 0 | 0xFF) => {}
            (18, _) => result = self.next_found(),
            (24, _) => result = 1,
            (26, _) => self.dma = de,
            (15..=17 | 19..=23 | 33..=36 | 40, _) => result = self.file_call(function, de)?,
            (108, _) if de == 0xFFFF => result = self.return_code,
            (108, _) => self.return_code = de,
            _ => {
                return Err(Stop::Fault(format!(
                    "the program called BDOS function {function}, which this machine lacks"
                )));
            }
        }
        Ok(Some(result))
    }

    fn print_string(&mut self, address: u16) -> Result<(), Stop> {
        let text = self.memory.from(address);
        let Some(length) = text.clone().position(|byte| byte == b'$') else {
            return Err(Stop::Fault(format!("the text to print at {address:04X}H has no $ to end it")));
        };
        Ok(self.console.write(&text.take(length).collect::<Vec<_>>())?)
    }

    /// A failure is the program's to handle, except in reading: CP/M could only call that the end of the file.
    fn file_call(&mut self, function: u8, fcb: u16) -> io::Result<u16> {
        let Some(name) = Name::in_fcb(self.memory.read(fcb)) else { return Ok(FAILED) };
        let done = |outcome: io::Result<()>| outcome.map_or(FAILED, |()| 0);
        Ok(match function {
            15 => done(self.open(fcb, name)),
            16 => done(self.disk.close(name).and(self.disk.find(name).map(drop))),
            17 => {
                self.found = self.disk.search(name).unwrap_or_default().into_iter().rev().map(|file| file.0).collect();
                self.next_found()
            }
            19 => done(self.disk.delete(name)),
            20 => self.read(fcb, name, self.position(fcb), 1)?,
            21 => self.write(fcb, name, self.position(fcb), 1),
            22 => done(self.disk.make(name).and_then(|()| self.open(fcb, name))),
            23 => {
                let new = Name::in_fcb(self.memory.read(fcb.wrapping_add(fcb::SECOND_NAME)));
                new.map_or(FAILED, |new| done(self.disk.rename(name, new)))
            }
            33 => self.read(fcb, name, self.random_record(fcb), 0)?,
            34 | 40 => self.write(fcb, name, self.random_record(fcb), 0),
            35 => done(self.disk.records(name).map(|records| self.set_random_record(fcb, records))),
            _ => {
                self.set_random_record(fcb, self.position(fcb));
                0
            }
        })
    }

    fn open(&mut self, fcb: u16, pattern: Name) -> io::Result<()> {
        let (name, _) = self.disk.find(pattern)?;
        let records = self.disk.records(name)?;
        self.memory.write(fcb.wrapping_add(1), &name.0);
        self.set_field(fcb, fcb::MODULE, 0);
        let before = self.field(fcb, fcb::EXTENT) * RECORDS_IN_AN_EXTENT;
        self.set_field(fcb, fcb::RECORD_COUNT, records.saturating_sub(before).min(RECORDS_IN_AN_EXTENT));
        Ok(())
    }

    /// Puts the search's next directory entry first in the DMA buffer.
    fn next_found(&mut self) -> u16 {
        let Some(name) = self.found.pop() else { return FAILED };
        let mut entries = [0xE5; RECORD_SIZE];
        entries[..32].fill(0);
        entries[1..12].copy_from_slice(&name.0);
        entries[usize::from(fcb::RECORD_COUNT)] = self.disk.records(name).unwrap_or(0).min(RECORDS_IN_AN_EXTENT) as u8;
        self.memory.write(self.dma, &entries);
        0
    }

    fn read(&mut self, fcb: u16, name: Name, number: u64, advance: u64) -> io::Result<u16> {
        match self.disk.read(name, number) {
            Ok(Some(record)) => self.memory.write(self.dma, &record),
            Ok(None) => return Ok(END_OF_FILE),
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(END_OF_FILE),
            Err(error) => return Err(error),
        }
        self.set_position(fcb, number + advance);
        Ok(0)
    }

    fn write(&mut self, fcb: u16, name: Name, number: u64, advance: u64) -> u16 {
        if self.disk.write(name, number, &self.memory.read(self.dma)).is_err() {
            return DISK_FULL;
        }
        self.set_position(fcb, number + advance);
        0
    }

    fn field(&self, fcb: u16, offset: u16) -> u64 {
        self.memory.read::<1>(fcb.wrapping_add(offset))[0].into()
    }

    fn set_field(&mut self, fcb: u16, offset: u16, value: u64) {
        self.memory.write(fcb.wrapping_add(offset), &[value as u8]);
    }

    /// The number of the next record in sequence.
    fn position(&self, fcb: u16) -> u64 {
        let extent = self.field(fcb, fcb::MODULE) * EXTENTS_IN_A_MODULE + self.field(fcb, fcb::EXTENT);
        extent * RECORDS_IN_AN_EXTENT + self.field(fcb, fcb::RECORD)
    }

    fn set_position(&mut self, fcb: u16, number: u64) {
        let extent = number / RECORDS_IN_AN_EXTENT;
        self.set_field(fcb, fcb::RECORD, number % RECORDS_IN_AN_EXTENT);
        self.set_field(fcb, fcb::EXTENT, extent % EXTENTS_IN_A_MODULE);
        self.set_field(fcb, fcb::MODULE, extent / EXTENTS_IN_A_MODULE);
    }

    fn random_record(&self, fcb: u16) -> u64 {
        let [low, middle, high] = self.memory.read(fcb.wrapping_add(fcb::RANDOM_RECORD));
        u32::from_le_bytes([low, middle, high, 0]).into()
    }

    fn set_random_record(&mut self, fcb: u16, number: u64) {
        self.memory.write(fcb.wrapping_add(fcb::RANDOM_RECORD), &number.to_le_bytes()[..3]);
    }
}
