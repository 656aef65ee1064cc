//! The P, T, S and C variables.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

use crate::text::Char;

/// The S variables that mean something, by number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum S {
    Startlines = 1,
    SourceLine = 2,
    QuietMarkers = 3,
    BareNotes = 4,
    Errors = 5,
    ExtraLetter = 6,
    Stream = 10,
    Quota = 12,
    TranslateFrom = 16,
    TranslateTo = 17,
    Reports = 18,
    OutputLine = 19,
    Listing = 20,
    Outputs = 21,
    AlsoSecondOutput = 22,
    NextStream = 23,
    AtLineStart = 24,
}

pub(crate) const SYSTEM_VARIABLES: usize = 24;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct System(pub [i64; SYSTEM_VARIABLES]);

impl System {
    pub fn new() -> Self {
        let mut system = System([0; SYSTEM_VARIABLES]);
        system[S::ExtraLetter] = -1;
        system[S::Stream] = 1;
        system[S::Quota] = 500;
        system[S::TranslateFrom] = -1;
        system[S::Outputs] = 1;
        system[S::NextStream] = 1;
        system[S::AtLineStart] = 15;
        system
    }

    /// Counters wrap, since a program may set them to anything.
    pub fn add(&mut self, variable: S, amount: i64) {
        self[variable] = self[variable].wrapping_add(amount);
    }
}

impl Index<S> for System {
    type Output = i64;

    fn index(&self, variable: S) -> &i64 {
        &self.0[variable as usize - 1]
    }
}

impl IndexMut<S> for System {
    fn index_mut(&mut self, variable: S) -> &mut i64 {
        &mut self.0[variable as usize - 1]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Bank {
    Permanent = b'P',
    Temporary = b'T',
    System = b'S',
}

/// The place of element `n` among `len` that are numbered from 1.
#[inline]
pub(crate) fn element(n: i64, len: usize) -> Option<usize> {
    usize::try_from(n).ok()?.checked_sub(1).filter(|&place| place < len)
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct CharacterVariables {
    pub texts: Vec<Vec<Char>>,
    /// The greatest length, once MCCVAR has given it.
    pub range: Option<usize>,
    /// The characters held in all.
    pub total: usize,
}

impl CharacterVariables {
    /// False if the text is too long.
    pub fn assign(&mut self, place: usize, text: &[Char]) -> bool {
        let fits = self.range.is_some_and(|range| text.len() <= range);
        if fits {
            self.total = self.total - self.texts[place].len() + text.len();
            text.clone_into(&mut self.texts[place]);
        }
        fits
    }

    pub fn storage(&self) -> usize {
        size_of_val(&self.texts[..]) + self.total * size_of::<Char>()
    }
}
