//! Characters, atoms and stored texts.
//!
//! A character is wider than a byte because the startline is no byte value.

use std::rc::Rc;

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::fast::{ByteClass, Memo};

pub(crate) type Char = u16;
/// Most atoms are short enough to be held in place, which saves a cache miss at each look-up.
pub(crate) type Atom = SmallVec<[Char; 12]>;

pub(crate) const SPACE: Char = b' ' as Char;
pub(crate) const TAB: Char = b'\t' as Char;
pub(crate) const NEWLINE: Char = b'\n' as Char;
pub(crate) const STARTLINE: Char = 256;
/// The number of different characters.
pub(crate) const CHARS: usize = 257;

pub(crate) fn widen(text: &str) -> Atom {
    text.bytes().map(Char::from).collect()
}

/// The byte that `c` is, or 0 for what is no byte.
pub(crate) fn byte(c: Char) -> u8 {
    u8::try_from(c).unwrap_or(0)
}

pub(crate) fn push_decimal(text: &mut Vec<Char>, n: i64) {
    text.extend(itoa::Buffer::new().format(n).bytes().map(Char::from));
}

pub(crate) fn count_newlines(text: &[Char]) -> i64 {
    text.iter().filter(|&&c| c == NEWLINE).count() as i64
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Span { start, end }
    }

    pub fn of(self, text: &[Char]) -> &[Char] {
        &text[self.start..self.end]
    }

    #[inline]
    pub fn trimmed(mut self, text: &[Char]) -> Self {
        while self.start < self.end && text[self.start] == SPACE {
            self.start += 1;
        }
        while self.start < self.end && text[self.end - 1] == SPACE {
            self.end -= 1;
        }
        self
    }
}

pub(crate) fn trimmed(text: &[Char]) -> &[Char] {
    Span::new(0, text.len()).trimmed(text).of(text)
}

/// A replacement text, or the text of a call that was read from the source.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Text {
    pub chars: Atom,
    #[serde(skip)]
    pub memo: Memo,
}

impl Text {
    pub fn new(chars: &[Char]) -> Self {
        Text { chars: Atom::from_slice(chars), memo: Memo::default() }
    }

    /// Makes `held` another text, in the same allocation if nothing else has it.
    pub fn replace(held: &mut Rc<Text>, chars: &[Char]) {
        let Some(text) = Rc::get_mut(held) else { return *held = Rc::new(Text::new(chars)) };
        text.chars.clear();
        text.chars.extend_from_slice(chars);
        text.memo = Memo::default();
    }
}

/// Which characters join into atoms: letters, digits and the one in S6.
pub(crate) struct Alphabet {
    joining: [bool; CHARS],
    pub bytes: ByteClass,
    /// Whether the bytes above 127 are letters too.
    pub is_wide: bool,
}

impl Alphabet {
    pub fn new(extra_letter: i64, is_wide: bool) -> Self {
        let mut alphabet = Alphabet { joining: [false; CHARS], bytes: ByteClass::default(), is_wide };
        for b in 0..=u8::MAX {
            let joins = b.is_ascii_alphanumeric() || i64::from(b) == extra_letter || (is_wide && !b.is_ascii());
            alphabet.joining[usize::from(b)] = joins;
            alphabet.bytes.set(b, joins);
        }
        alphabet
    }

    #[inline]
    pub fn joins(&self, c: Char) -> bool {
        self.joining[usize::from(c)]
    }

    /// The end of the atom that starts at `start`, which must lie in `text`.
    #[inline]
    pub fn atom_end(&self, text: &[Char], start: usize) -> usize {
        let mut end = start + 1;
        if self.joins(text[start]) {
            while end < text.len() && self.joins(text[end]) {
                end += 1;
            }
        }
        end
    }

    pub fn is_one_atom(&self, text: &[Char]) -> bool {
        !text.is_empty() && self.atom_end(text, 0) == text.len()
    }

    /// MCGO's `BC` test, or `None` if there is no such class.
    pub fn in_class(&self, text: &[Char], class: &[Char]) -> Option<bool> {
        let digit = |&c: &Char| byte(c).is_ascii_digit();
        let &[class] = trimmed(class) else { return None };
        Some(match byte(class) {
            b'I' => !text.is_empty() && text.iter().all(|&c| self.joins(c)),
            b'L' => !text.is_empty() && text.iter().all(|c| self.joins(*c) && !digit(c)),
            b'N' => {
                let signs = text.iter().take_while(|&&c| matches!(byte(c), b'+' | b'-')).count();
                signs < text.len() && text[signs..].iter().all(digit)
            }
            _ => return None,
        })
    }
}
