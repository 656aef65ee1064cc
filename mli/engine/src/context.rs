//! How messages speak of texts, names, calls and places.

use crate::definition::Definition;
use crate::error::Frame;
use crate::machine::{Machine, Role};
use crate::scan::Place;
use crate::text::{Char, NEWLINE, count_newlines};
use crate::words::LAYOUT;

/// The bytes of a text, with each startline shown.
pub(crate) fn visible(text: &[Char]) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(text.len());
    for &c in text {
        match u8::try_from(c) {
            Ok(b) => bytes.push(b),
            Err(_) => bytes.extend(b"(SL)"),
        }
    }
    bytes
}

/// Joins strings and bytes into the bytes of a message, which need not be UTF-8.
macro_rules! message {
    ($($part:expr),* $(,)?) => { [$(AsRef::<[u8]>::as_ref(&$part)),*].concat() };
}
pub(crate) use message;

impl Machine<'_> {
    pub fn quoted(&self, text: &[Char]) -> Vec<u8> {
        match LAYOUT.iter().find(|(_, c)| text == [*c]) {
            Some(&(keyword, _)) => message!("(", visible(self.words.spelling(keyword)), ")"),
            None if text.is_empty() => message!("(null)"),
            None if text.len() > 64 => message!(visible(&text[..28]), "  ---  ", visible(&text[text.len() - 28..])),
            None => visible(text),
        }
    }

    /// A name or other delimiter, as it was defined.
    pub fn spelling(&self, definition: &Definition, delimiter: usize) -> Vec<u8> {
        let parts = &definition.structure.delimiters[delimiter].parts;
        let gap = |i: usize| if parts[i].gap && i + 1 < parts.len() { " " } else { "" };
        parts.iter().enumerate().flat_map(|(i, part)| message!(self.quoted(&part.atom), gap(i))).collect()
    }

    pub fn call_name(&self, call: usize) -> Vec<u8> {
        let call = &self.calls[call];
        self.spelling(&call.definition, self.marks[call.first_mark].delimiter)
    }

    /// `macro NAME` or `insert NAME`.
    fn call_title(&self, call: usize) -> Vec<u8> {
        message!(self.calls[call].definition.kind().noun(), " ", self.call_name(call))
    }

    /// The arguments of a call, quoted.
    pub fn quoted_arguments(&self, call: usize) -> impl Iterator<Item = Vec<u8>> {
        let (text, call) = (&self.pieces[call].text.chars, &self.calls[call]);
        (1..=call.arguments).map(move |n| self.quoted(self.argument(call, n).of(text)))
    }

    fn call_arguments(&self, call: usize) -> Vec<u8> {
        let mut bytes =
            message!(if self.calls[call].arguments == 0 { " with no arguments" } else { " with arguments" });
        for (i, argument) in self.quoted_arguments(call).enumerate() {
            bytes.extend(message!(format!("\n  {}) ", i + 1), argument));
        }
        message!(bytes, "\ncalled from\n")
    }

    pub fn described_call(&self, call: usize) -> Vec<u8> {
        message!(self.call_title(call), self.call_arguments(call))
    }

    pub fn line(&self, piece: usize, place: Place) -> i64 {
        let piece = &self.pieces[piece];
        match piece.role {
            Role::Source => place.lines,
            _ => place.lines + count_newlines(&piece.text.chars[piece.span.start..place.pos]),
        }
    }

    /// The lines of the call that a piece is performing, or else its line count twice over.
    pub fn lines(&self, index: usize) -> (i64, i64) {
        let piece = &self.pieces[index];
        let (count, is_after_newline) = match piece.role {
            Role::Source => (self.input.line_at(piece.pos), self.input.is_after_newline(piece.pos)),
            _ => (
                self.line(index, Place { pos: piece.pos, lines: 1 + piece.extra_lines }),
                piece.text.chars[..piece.pos].ends_with(&[NEWLINE]),
            ),
        };
        let Some(call) = self.calls.get(index) else { return (count, count) };
        let first = self.line(index, call.begun);
        (first, count.wrapping_sub(i64::from(count != first && is_after_newline)))
    }

    pub fn piece_title(&self, piece: usize) -> Vec<u8> {
        let part = |noun, number, call| message!(format!("{noun} {number} of "), self.call_title(call));
        match self.pieces[piece].role {
            Role::Source => message!("source text"),
            Role::Replacement => self.call_title(piece - 1),
            Role::Operand => part("argument", self.calls[piece - 1].evaluated, piece - 1),
            Role::Inserted { call, number, is_delimiter } => {
                part(if is_delimiter { "delimiter" } else { "argument" }, number, call as usize)
            }
        }
    }

    /// A piece's entry in the context of a message.
    pub fn context_entry(&self, piece: usize, (first, last): (i64, i64)) -> Vec<u8> {
        let lines = if first == last { format!("line {first} of ") } else { format!("lines {first} to {last} of ") };
        let rest = match self.pieces[piece].role {
            Role::Source => message!("\n\n"),
            Role::Replacement => self.call_arguments(piece - 1),
            Role::Operand => message!(" evaluated in\n", self.described_call(piece - 1)),
            Role::Inserted { .. } => message!(" evaluated in\n"),
        };
        message!(lines, self.piece_title(piece), rest)
    }

    pub fn frame(&self, piece: usize, line: i64) -> Frame {
        Frame { text: String::from_utf8_lossy(&self.piece_title(piece)).into_owned(), line }
    }
}
