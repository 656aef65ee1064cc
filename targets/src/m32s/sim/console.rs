//! The console: eight words, of which the first is its status and the third its data.

use std::io::{self, ErrorKind, Read, Write};
use std::time::Duration;

pub const BYTES: usize = 16;
/// The low bytes of the two registers. The other bytes read as 0, and ignore a write.
const STATUS: usize = 1;
const DATA: usize = 5;

const INPUT_WAITING: u8 = 2;
const READY_TO_PRINT: u8 = 4;
const INPUT_ENDED: u8 = 8;

/// A program that polls so often in vain, printing nothing, is taken to be waiting for input.
const PATIENCE: u32 = 10_000;

pub struct Console<'a> {
    input: &'a mut dyn Read,
    output: &'a mut dyn Write,
    waiting: Option<u8>,
    ended: bool,
    vain_polls: u32,
}

impl<'a> Console<'a> {
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write) -> Self {
        Console { input, output, waiting: None, ended: false, vain_polls: 0 }
    }

    pub fn read(&mut self, offset: usize) -> io::Result<u8> {
        if offset != STATUS && offset != DATA {
            return Ok(0);
        }
        self.poll()?;
        Ok(match self.waiting {
            _ if offset == DATA => self.waiting.take().unwrap_or(0),
            Some(_) => READY_TO_PRINT | INPUT_WAITING,
            None if self.ended => READY_TO_PRINT | INPUT_ENDED,
            None => READY_TO_PRINT,
        })
    }

    pub fn write(&mut self, offset: usize, byte: u8) -> io::Result<()> {
        if offset == DATA {
            self.vain_polls = 0;
            self.output.write_all(&[byte])?;
        }
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    fn poll(&mut self) -> io::Result<()> {
        if self.waiting.is_some() || self.ended {
            return Ok(());
        }
        let mut byte = [0];
        match self.input.read(&mut byte) {
            Ok(0) => self.ended = true,
            Ok(_) => (self.waiting, self.vain_polls) = (Some(byte[0]), 0),
            Err(error) if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {
                self.vain_polls += 1;
                if self.vain_polls == PATIENCE {
                    // Show the prompt, and spare both the host and the step limit.
                    self.flush()?;
                    std::thread::sleep(Duration::from_millis(10));
                    self.vain_polls -= PATIENCE / 100;
                }
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }
}
