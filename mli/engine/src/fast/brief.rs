//! The text of a short macro, kept beside its name. A large table of names then costs two cache misses
//! a look-up, where following the definition to its text would cost four.

use crate::definition::{Definition, Meaning};
use crate::environment::{Entry, Environment};
use crate::text::Char;

const ROOM: usize = 13;

#[derive(Clone, Copy, Default)]
pub(crate) struct Brief {
    bytes: [u8; ROOM],
    len: u8,
    /// A bit for each byte that starts an atom, whatever S6 is; or 0 if the text is not held here.
    starts: u16,
}

impl Brief {
    pub fn of(definition: &Definition) -> Brief {
        let mut brief = Brief::default();
        let Meaning::Macro { text, temporaries: 3, .. } = &definition.meaning else { return brief };
        if !definition.structure.lone || text.chars.len() > ROOM {
            return brief;
        }
        let mut in_word = false;
        for (i, &c) in text.chars.iter().enumerate() {
            let Ok(byte) = u8::try_from(c) else { return Brief::default() };
            brief.bytes[i] = byte;
            brief.starts |= u16::from(!(in_word && byte.is_ascii_alphanumeric())) << i;
            in_word = byte.is_ascii_alphanumeric();
        }
        Brief { len: text.chars.len() as u8, ..brief }
    }
}

impl Environment {
    /// Adds the macro's value to `values`, if its text is brief and no name can start in it.
    #[inline]
    pub fn copy_brief(&self, entry: &Entry, values: &mut Vec<Char>) -> bool {
        let Brief { bytes, len, mut starts } = entry.brief;
        if starts == 0 {
            return false;
        }
        while starts != 0 {
            if self.may_start_name(bytes[starts.trailing_zeros() as usize].into()) {
                return false;
            }
            starts &= starts - 1;
        }
        // A copy of fixed length has no branch to mispredict.
        values.extend_from_slice(&bytes.map(Char::from));
        values.truncate(values.len() - ROOM + usize::from(len));
        true
    }
}
