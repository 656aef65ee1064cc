//! Decoding a file: the only thing that is done to a source before ML/I sees it.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8};

use crate::failure::{Failure, Result};
use crate::files;
use crate::kit::Place;

const CONTROL_Z: u8 = 0x1a;
const CPM_RECORD: usize = 128;

/// Decoded text, and the name that diagnostics give it.
#[derive(Clone)]
pub struct Source {
    pub path: PathBuf,
    pub text: Vec<u8>,
    /// If it was joined from several files, the name of each and the number of lines before it.
    parts: Vec<(PathBuf, usize)>,
}

impl Source {
    pub fn new(path: PathBuf, text: Vec<u8>) -> Source {
        Source { path, text, parts: Vec::new() }
    }

    pub fn joined(path: PathBuf, files: &[Place]) -> Result<Source> {
        let mut source = Source::new(path, Vec::new());
        for file in files {
            source.parts.push((file.path().to_owned(), count_lines(&source.text)));
            source.text.extend(file.text()?);
        }
        Ok(source)
    }

    /// The file that a line of the text came from, and its number there.
    pub fn origin(&self, line: usize) -> (&Path, usize) {
        let part = self.parts.iter().rfind(|(_, before)| *before < line);
        part.map_or((&self.path, line), |(path, before)| (path, line - before))
    }

    pub fn read(path: &Path) -> Result<Source> {
        if files::is_standard(path) {
            let (path, mut bytes) = (PathBuf::from("stdin"), Vec::new());
            io::stdin().read_to_end(&mut bytes).map_err(Failure::cannot("read", &path))?;
            return decode(&bytes, &path).map(|text| Source::new(path, text));
        }
        Ok(Source::new(path.to_owned(), decode(&files::read(path)?, path)?))
    }
}

/// Drops a byte-order mark and CP/M's padding, turns marked UTF-16 into UTF-8, and makes each line end a newline.
/// All other bytes stay as they are.
pub fn decode(bytes: &[u8], path: &Path) -> Result<Vec<u8>> {
    match Encoding::for_bom(bytes) {
        None => Ok(with_newlines(unpadded(bytes))),
        Some((encoding, mark)) if encoding == UTF_8 => Ok(with_newlines(unpadded(&bytes[mark..]))),
        Some((encoding, mark)) => match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
            Some(text) => Ok(with_newlines(unpadded(text.as_bytes()))),
            None => Err(Failure::Fault(format!("{} is marked as UTF-16, but is damaged", path.display()))),
        },
    }
}

/// CP/M ends a text with Ctrl-Z, and the rest of that record may hold anything. A Ctrl-Z elsewhere is text.
fn unpadded(bytes: &[u8]) -> &[u8] {
    let Some(end) = bytes.iter().position(|&byte| byte == CONTROL_Z) else { return bytes };
    let rest = &bytes[end..];
    let in_last_record = bytes.len().is_multiple_of(CPM_RECORD) && rest.len() <= CPM_RECORD;
    let only_padding = rest.iter().all(|byte| matches!(*byte, CONTROL_Z | 0 | b'\r' | b'\n'));
    if in_last_record || only_padding { &bytes[..end] } else { bytes }
}

fn with_newlines(bytes: &[u8]) -> Vec<u8> {
    if !bytes.contains(&b'\r') {
        return bytes.to_vec();
    }
    let mut text = Vec::with_capacity(bytes.len());
    for (at, &byte) in bytes.iter().enumerate() {
        match byte {
            b'\r' if bytes.get(at + 1) == Some(&b'\n') => {}
            b'\r' => text.push(b'\n'),
            _ => text.push(byte),
        }
    }
    text
}

pub fn count_lines(text: &[u8]) -> usize {
    text.split_inclusive(|&byte| byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> Vec<u8> {
        decode(bytes, Path::new("file")).unwrap()
    }

    #[test]
    fn every_form_of_a_text_decodes_alike() {
        let mut stale_record = b"a\r\nb\r\n\x1a".to_vec();
        stale_record.resize(CPM_RECORD, b'x');
        let forms: [&[u8]; 7] = [
            b"a\nb\n",
            b"a\rb\r",
            b"\xef\xbb\xbfa\r\nb\r\n",
            b"\xff\xfea\0\r\0\n\0b\0\n\0",
            b"\xfe\xff\0a\0\n\0b\0\n\0\x1a",
            b"a\nb\n\x1a\x1a\0",
            &stale_record,
        ];
        for form in forms {
            assert_eq!(decoded(form), b"a\nb\n", "{form:?}");
        }
    }

    #[test]
    fn other_bytes_stay() {
        for text in [&b""[..], b"caf\xe9 \xc2\xac\x0c \n", b"a\x1ab\n", b"no last newline"] {
            assert_eq!(decoded(text), text);
        }
    }

    #[test]
    fn damaged_utf16_is_refused() {
        assert!(decode(b"\xff\xfea\0b", Path::new("file")).is_err());
    }
}
