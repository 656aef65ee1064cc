//! The text of a short macro, kept beside its name. A look-up in a large table then costs two cache misses,
//! not four, and such a macro needs no allocation until a call of it needs frames.

use std::rc::Rc;

use crate::definition::{Definition, Meaning};
use crate::environment::{Entry, Environment};
use crate::structure::Structure;
use crate::text::{Char, Text};

const ROOM: usize = 13;

#[derive(Clone, Copy, Default)]
pub(crate) struct Brief {
    bytes: [u8; ROOM],
    len: u8,
    /// A bit for each byte that starts an atom, whatever S6 is; or 0 if the text is not held here.
    starts: u16,
}

impl Brief {
    pub fn new(text: &[Char]) -> Option<Brief> {
        let (mut brief, mut in_word) = (Brief { len: text.len().try_into().ok()?, ..Brief::default() }, false);
        for (i, &c) in text.iter().enumerate() {
            let byte = u8::try_from(c).ok()?;
            *brief.bytes.get_mut(i)? = byte;
            brief.starts |= u16::from(!(in_word && byte.is_ascii_alphanumeric())) << i;
            in_word = byte.is_ascii_alphanumeric();
        }
        brief.is_held().then_some(brief)
    }

    pub fn of(definition: &Definition) -> Brief {
        match &definition.meaning {
            Meaning::Macro { text, temporaries: 3, .. } if definition.structure.lone => Brief::new(&text.chars),
            _ => None,
        }
        .unwrap_or_default()
    }

    #[inline]
    pub fn is_held(&self) -> bool {
        self.starts != 0
    }

    #[inline]
    pub fn with_text<T>(&self, work: impl FnOnce(&[Char]) -> T) -> T {
        work(&self.bytes.map(Char::from)[..self.len.into()])
    }

    /// The macro in full.
    pub fn definition(&self, name: &[Char]) -> Definition {
        let meaning = Meaning::Macro { text: Rc::new(self.with_text(Text::new)), temporaries: 3, straight: false };
        Definition { structure: Rc::new(Structure::of_atom(name)), meaning }
    }
}

impl Environment {
    /// Adds the macro's value to `values`, if its text is brief and no name can start in it.
    #[inline(always)]
    pub fn copy_brief(&self, entry: &Entry, values: &mut Vec<Char>) -> bool {
        let (Brief { bytes, len, .. }, mut starts) = (&entry.brief, entry.brief.starts);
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
        values.truncate(values.len() - ROOM + usize::from(*len));
        true
    }
}
