//! The console: bytes pass unchanged and unechoed, and the end of the input reads as Ctrl-Z for ever.

use std::io::{self, BufRead, BufReader, LineWriter, Read, Write};

pub const CTRL_Z: u8 = 0x1A;

/// A program that asks this often for a key, and writes nothing, is waiting for one. Others are only looking for a
/// request to stop, and must neither block nor swallow the input.
const POLLS_OF_A_WAIT: u32 = 100;

pub struct Console<'io> {
    input: BufReader<Box<dyn Read + 'io>>,
    output: LineWriter<Box<dyn Write + 'io>>,
    has_ended: bool,
    polls: u32,
}

impl<'io> Console<'io> {
    pub fn new(input: impl Read + 'io, output: impl Write + 'io) -> Self {
        Self {
            input: BufReader::new(Box::new(input)),
            output: LineWriter::new(Box::new(output)),
            has_ended: false,
            polls: 0,
        }
    }

    pub fn has_key(&mut self) -> bool {
        self.polls = self.polls.saturating_add(1);
        self.polls >= POLLS_OF_A_WAIT
    }

    fn peek(&mut self) -> io::Result<Option<u8>> {
        if self.input.buffer().is_empty() && !self.has_ended {
            self.flush()?;
            self.has_ended = self.input.fill_buf()?.is_empty();
        }
        Ok(self.input.buffer().first().copied())
    }

    pub fn read(&mut self) -> io::Result<u8> {
        self.polls = 0;
        Ok(self.peek()?.inspect(|_| self.input.consume(1)).unwrap_or(CTRL_Z))
    }

    /// A line without its end, or as much of it as there is room for. After the last line comes one of Ctrl-Z alone.
    pub fn read_line(&mut self, room: usize) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        if self.peek()?.is_none() && room > 0 {
            line.push(CTRL_Z);
        }
        while line.len() < room && !matches!(self.peek()?, None | Some(b'\r' | b'\n')) {
            line.push(self.read()?);
        }
        for end in *b"\r\n" {
            if self.peek()? == Some(end) {
                self.read()?;
            }
        }
        Ok(line)
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.polls = 0;
        self.output.write_all(bytes)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
