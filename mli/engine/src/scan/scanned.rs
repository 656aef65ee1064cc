//! Text as the scan sees it: held whole, or read as it is looked at.

use crate::environment::Environment;
use crate::text::{Char, SPACE};

/// A point in a piece of text. Its line is `lines` plus the newlines between the piece's start and `pos`,
/// which are counted only when a message needs them. In source text `lines` is the whole of it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    pub pos: usize,
    pub lines: i64,
}

/// Text to scan, which may have to be read first.
pub(crate) trait Scanned {
    const IS_SOURCE: bool;
    /// The text at hand.
    fn chars(&self) -> &[Char];
    /// Looks at one character, reading on if need be.
    fn look(&mut self, pos: usize) -> Option<Char>;
    fn place(&self, pos: usize) -> Place;
    /// Counts a newline that is only looked at.
    fn count_extra_line(&mut self);
}

/// A piece of text that is held whole.
pub(crate) struct Stored<'t> {
    /// The text up to the piece's end.
    pub chars: &'t [Char],
    pub extra_lines: i64,
}

impl Scanned for Stored<'_> {
    const IS_SOURCE: bool = false;

    fn chars(&self) -> &[Char] {
        self.chars
    }

    fn look(&mut self, pos: usize) -> Option<Char> {
        self.chars.get(pos).copied()
    }

    fn place(&self, pos: usize) -> Place {
        Place { pos, lines: 1 + self.extra_lines }
    }

    fn count_extra_line(&mut self) {
        self.extra_lines += 1;
    }
}

#[inline(always)]
pub(super) fn atom_end(environment: &Environment, text: &mut impl Scanned, start: usize) -> usize {
    let joins = |c| environment.alphabet.joins(c);
    if !text.look(start).is_some_and(joins) {
        return start + 1;
    }
    let mut end = environment.alphabet.atom_end(text.chars(), start);
    while text.look(end).is_some_and(joins) {
        end += 1;
    }
    end
}

pub(super) fn skip_spaces(text: &mut impl Scanned, mut pos: usize) -> usize {
    while text.look(pos) == Some(SPACE) {
        pos += 1;
    }
    pos
}
