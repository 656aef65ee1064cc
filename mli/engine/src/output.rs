//! The output files and the listing.

use std::io::{self, Write};

use crate::text::{Char, STARTLINE};
use crate::variables::{S, System};

/// Macros that write more than this before they read their text get no snapshot.
const LONGEST_RECORD: usize = 1 << 20;

pub(crate) type Writer<'io> = io::BufWriter<Box<dyn Write + 'io>>;

/// A file that would not take what was written: an output by its number, or else the listing.
pub(crate) struct OutputFault(pub Option<usize>, pub io::Error);

pub(crate) struct Output<'io> {
    files: Vec<Writer<'io>>,
    listing: Option<Writer<'io>>,
    pub at_line_start: bool,
    bytes: Vec<u8>,
    /// What each file has been given, while that is wanted for a snapshot.
    record: Option<Vec<Vec<u8>>>,
}

impl<'io> Output<'io> {
    pub fn new(files: Vec<Writer<'io>>, listing: Option<Writer<'io>>) -> Self {
        Output { files, listing, at_line_start: true, bytes: Vec::new(), record: None }
    }

    pub fn record(&mut self) {
        self.record = Some(vec![Vec::new(); self.files.len()]);
    }

    pub fn take_record(&mut self) -> Option<Vec<Vec<u8>>> {
        self.record.take()
    }

    pub fn replay(&mut self, record: &[&[u8]]) -> Result<(), OutputFault> {
        let mut files = (1..).zip(&mut self.files).zip(record);
        files.try_for_each(|((number, file), bytes)| {
            file.write_all(bytes).map_err(|error| OutputFault(Some(number), error))
        })
    }

    pub fn write(&mut self, chars: &[Char], system: &mut System) -> Result<(), OutputFault> {
        self.bytes.clear();
        if chars.iter().fold(0, |bits, c| bits | c) & STARTLINE == 0 {
            self.bytes.extend(chars.iter().map(|&c| c as u8));
        } else {
            self.bytes.extend(chars.iter().filter_map(|&c| u8::try_from(c).ok()));
        }
        let Some((&last, before_last)) = self.bytes.split_last() else { return Ok(()) };
        let lines_begun = usize::from(self.at_line_start) + memchr::memchr_iter(b'\n', before_last).count();
        self.list(system).map_err(|error| OutputFault(None, error))?;
        system.add(S::OutputLine, lines_begun as i64);
        self.at_line_start = last == b'\n';
        let chosen = system[S::Outputs] | if system[S::AlsoSecondOutput] != 0 { 2 } else { 0 };
        for (i, file) in self.files.iter_mut().enumerate().take(4).filter(|(i, _)| chosen >> i & 1 != 0) {
            system[S::AtLineStart] = system[S::AtLineStart] & !(1 << i) | i64::from(self.at_line_start) << i;
            file.write_all(&self.bytes).map_err(|error| OutputFault(Some(i + 1), error))?;
            self.record.take_if(|record| record[i].len() > LONGEST_RECORD);
            self.record.iter_mut().for_each(|record| record[i].extend_from_slice(&self.bytes));
        }
        Ok(())
    }

    fn list(&mut self, system: &System) -> io::Result<()> {
        let Some(listing) = self.listing.as_mut().filter(|_| system[S::Listing] != 0) else { return Ok(()) };
        let mut number = system[S::OutputLine];
        for (i, line) in self.bytes.split_inclusive(|&b| b == b'\n').enumerate() {
            if system[S::Listing] == 2 && (i > 0 || self.at_line_start) {
                number = number.wrapping_add(1);
                write!(listing, "{number:5}.   ")?;
            }
            listing.write_all(line)?;
        }
        Ok(())
    }

    /// Flushes every file, and returns the first fault.
    pub fn flush(&mut self) -> Result<(), OutputFault> {
        let files = self.files.iter_mut().enumerate().map(|(i, file)| (Some(i + 1), file));
        let mut result = Ok(());
        for (number, file) in files.chain(self.listing.iter_mut().map(|listing| (None, listing))) {
            result = result.and(file.flush().map_err(|error| OutputFault(number, error)));
        }
        result
    }
}
