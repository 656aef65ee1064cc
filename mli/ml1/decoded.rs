//! Inputs that start with a byte-order mark. The mark is dropped, and UTF-16 becomes UTF-8.

use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom};

use encoding_rs::{Encoding, UTF_8};

const MARKS: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];

pub struct Decoded<R> {
    file: R,
    /// What comes before the rest of the file, once its start has been looked at.
    head: Option<Cursor<Vec<u8>>>,
}

impl<R: Read> Decoded<R> {
    pub fn new(file: R) -> Self {
        Decoded { file, head: None }
    }

    fn read_head(&mut self) -> io::Result<Vec<u8>> {
        // A byte at a time, so that a terminal is not asked for more than has been typed.
        let mut head = Vec::new();
        while MARKS.iter().any(|mark| mark.starts_with(&head) && mark.len() > head.len()) {
            if self.file.by_ref().take(1).read_to_end(&mut head)? == 0 {
                break;
            }
        }
        let Some((encoding, _)) = Encoding::for_bom(&head) else { return Ok(head) };
        let mut rest = Vec::new();
        if encoding != UTF_8 {
            self.file.read_to_end(&mut rest)?;
        }
        match encoding.decode_without_bom_handling_and_without_replacement(&rest) {
            Some(text) => Ok(text.into_owned().into_bytes()),
            None => Err(io::Error::new(
                ErrorKind::InvalidData,
                "it is marked as UTF-16 but is not; --bytes reads it as it is",
            )),
        }
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let head = match &mut self.head {
            Some(head) => head,
            None => {
                let head = self.read_head()?;
                self.head.insert(Cursor::new(head))
            }
        };
        match head.read(buffer)? {
            0 => self.file.read(buffer),
            len => Ok(len),
        }
    }
}

/// ML/I only ever goes back to the start.
impl<R: Seek> Seek for Decoded<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.head = None;
        self.file.seek(to)
    }
}
