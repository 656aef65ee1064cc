//! The fast paths. Each gives what the plain path would, or declines and leaves no trace.
//!
//! - Text in which no name stands is copied without being scanned as a piece of its own.
//! - `memo`: a text that is scanned again keeps the steps of its scan.
//! - `plan`: a step that is a simple call also keeps its arguments, scanned and parsed.
//! - `shortcut`: such a call is performed without frames, as long as nothing in it has a side effect or fails.

mod memo;
mod plan;
mod shortcut;

pub(crate) use memo::Memo;

use crate::definition::Meaning;
use crate::environment::Environment;
use crate::machine::Machine;
use crate::scan::{Found, leap};
use crate::text::Char;

/// Whether no name starts with any atom of `text`, so that it is its own value.
#[inline]
fn is_inert(environment: &Environment, text: &[Char]) -> bool {
    let mut pos = 0;
    while pos < text.len() {
        let end = environment.alphabet.atom_end(text, pos);
        if environment.may_start_name(text[pos])
            && environment.find(&text[pos..end]).is_some_and(|symbol| !environment.chain(symbol).is_empty())
        {
            return false;
        }
        pos = if text.len() - end > 16 { leap(environment, text, end, text.len()) } else { end };
    }
    true
}

impl Machine<'_> {
    /// A trace or a profile must see every call.
    #[inline]
    pub fn takes_shortcuts(&self) -> bool {
        self.fast && self.observer.is_none()
    }

    #[inline]
    pub fn copy_if_inert(&mut self, text: &[Char]) -> bool {
        let inert = is_inert(&self.environment, text);
        if inert {
            self.values.extend_from_slice(text);
        }
        inert
    }

    /// Performs a call of a macro whose replacement text is its own value.
    #[inline]
    pub fn copy_constant_macro(&mut self, found: Found) -> bool {
        match &self.environment.chain(found.symbol)[found.link].definition.meaning {
            Meaning::Macro { text, temporaries: 3, .. } if is_inert(&self.environment, &text.chars) => {
                self.values.extend_from_slice(&text.chars);
                self.performed += 1;
                true
            }
            _ => false,
        }
    }
}
