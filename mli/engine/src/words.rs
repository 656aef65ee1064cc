//! The system words, which MCALTER may respell.

use serde::{Deserialize, Serialize};

use crate::text::{Alphabet, Atom, Char, NEWLINE, SPACE, STARTLINE, TAB, widen};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[rustfmt::skip]
pub(crate) enum Word {
    // Delimiters of operation macros.
    Vars, As, Ssas, If, Unless, Ge, Gr, En, Bc, Equals, To, Comma, Close, EndOfLine,
    // Keywords of structure representations.
    Space, Tab, Nl, Sl, Spaces, With, Withs, Opt, Or, All, NodeLetter,
}

use Word::*;

#[rustfmt::skip]
const ORIGINALS: [(Word, &str); 25] = [
    (Vars, "VARS"), (As, "AS"), (Ssas, "SSAS"), (If, "IF"), (Unless, "UNLESS"),
    (Ge, "GE"), (Gr, "GR"), (En, "EN"), (Bc, "BC"), (Equals, "="),
    (To, "TO"), (Comma, ","), (Close, ")"), (EndOfLine, "\n"),
    (Space, "SPACE"), (Tab, "TAB"), (Nl, "NL"), (Sl, "SL"), (Spaces, "SPACES"),
    (With, "WITH"), (Withs, "WITHS"), (Opt, "OPT"), (Or, "OR"), (All, "ALL"), (NodeLetter, "N"),
];

pub(crate) const LAYOUT: [(Word, Char); 4] = [(Space, SPACE), (Tab, TAB), (Nl, NEWLINE), (Sl, STARTLINE)];

pub(crate) enum BadAlteration {
    NoSuchWord,
    UnfitSpelling,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Words([Atom; 25]);

impl Words {
    pub fn new() -> Self {
        Words(ORIGINALS.map(|(_, spelling)| widen(spelling)))
    }

    pub fn spelling(&self, word: Word) -> &[Char] {
        &self.0[word as usize]
    }

    /// The keyword of structure representations that `atom` is, if any.
    pub fn keyword(&self, atom: &[Char]) -> Option<Word> {
        (Space as usize..=All as usize).find(|&i| *self.0[i] == *atom).map(|i| ORIGINALS[i].0)
    }

    /// Respells every word that reads `old`, or none of them.
    pub fn alter(&mut self, old: &[Char], new: &[Char], alphabet: &Alphabet) -> Result<(), BadAlteration> {
        let chosen: Vec<_> = ORIGINALS.iter().filter(|(word, _)| self.spelling(*word) == old).collect();
        if chosen.is_empty() {
            return Err(BadAlteration::NoSuchWord);
        }
        let fits = |word, original: &str| new.len() <= original.len() && (word != NodeLetter || alphabet.joins(new[0]));
        if !chosen.iter().all(|(word, original)| fits(*word, original)) {
            return Err(BadAlteration::UnfitSpelling);
        }
        for (word, _) in chosen {
            self.0[*word as usize] = new.into();
        }
        Ok(())
    }
}
