//! What work without frames is done on.
//!
//! Such work changes nothing in the machine. Text and the count of calls go on a sheet, so whoever meets anything
//! else, an error included, can put those two back and leave the call to the plain path.

use super::plan::PlannedCall;
use crate::machine::{Machine, Owner};
use crate::scan::Mark;
use crate::text::{Char, Span};

/// How much of the native stack it may use, in bytes, and how far it may write past the next check of the workspace.
const MOST_STACK: usize = 1 << 16;
const MOST_OVERRUN: usize = 1 << 18;

/// The machine's `values` and `performed`, taken out of it so that the rest can be read freely.
pub(super) struct Sheet {
    pub values: Vec<Char>,
    pub performed: i64,
    /// Calls of defined macros in progress.
    pub macro_depth: i64,
    most_values: usize,
}

impl Sheet {
    /// Whether there is still room on it and on the native stack, at the foot of which it lies.
    #[inline]
    pub fn has_room(&self) -> Tried<()> {
        let stack_used = std::ptr::from_ref(self).addr().abs_diff(std::ptr::from_ref(&self.values.len()).addr());
        or_decline((self.values.len() <= self.most_values && stack_used <= MOST_STACK).then_some(()))
    }

    #[inline]
    pub fn state(&self) -> (usize, i64) {
        (self.values.len(), self.performed)
    }

    #[inline]
    pub fn back_to(&mut self, (len, performed): (usize, i64)) {
        self.values.truncate(len);
        self.performed = performed;
    }

    #[inline]
    pub fn push(&mut self, text: &[Char]) {
        match *text {
            [] => {}
            [c] => self.values.push(c),
            _ => self.values.extend_from_slice(text),
        }
    }

    /// Literal text, and the calls that went to make it.
    #[inline]
    pub fn copy(&mut self, text: &[Char], calls: i64) {
        self.performed += calls;
        self.push(text);
    }

    #[inline]
    pub fn push_lent(&mut self, lent: Lent) {
        if let Some(text) = lent {
            self.push(text);
        }
    }
}

/// The arguments and temporaries that a text means, and how many texts with frames have been followed to get to it.
#[derive(Clone, Copy)]
pub(super) struct Context<'m> {
    pub arguments: &'m Arguments<'m>,
    pub temporaries: &'m [i64],
    pub depth: u32,
}

pub(super) enum Arguments<'m> {
    Framed(Owner),
    /// Those of a call in a code, with the context of that code.
    Planned(&'m PlannedCall, Context<'m>),
    /// Those of a call that has just been scanned: its text and its marks.
    Written(&'m [Char], &'m [Mark]),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Miss {
    /// The call is for the plain path.
    Declined,
    /// A value that was taken for an integer is some other text.
    NotDigits,
}

pub(super) type Tried<T> = Result<T, Miss>;

/// A text that is lent where it lies, or `None` if it has been put on the sheet.
pub(super) type Lent<'m> = Option<&'m [Char]>;

#[inline]
pub(super) fn or_decline<T>(found: Option<T>) -> Tried<T> {
    found.ok_or(Miss::Declined)
}

impl Machine<'_> {
    #[inline]
    pub(super) fn take_sheet(&mut self) -> Sheet {
        Sheet {
            values: std::mem::take(&mut self.values),
            performed: self.performed,
            macro_depth: self.macro_depth,
            most_values: self.budget.next_check + MOST_OVERRUN,
        }
    }

    #[inline]
    pub(super) fn give_back(&mut self, sheet: Sheet) {
        // What it replaces is empty, and has nothing to free.
        std::mem::forget(std::mem::replace(&mut self.values, sheet.values));
        self.performed = sheet.performed;
    }

    /// Keeps what `work` puts on the sheet only if it succeeds.
    #[inline]
    pub(super) fn attempt<T>(&mut self, work: impl FnOnce(&Self, &mut Sheet) -> Tried<T>) -> Option<T> {
        let mut sheet = self.take_sheet();
        let before = sheet.state();
        let result = work(self, &mut sheet).inspect_err(|_| sheet.back_to(before));
        self.give_back(sheet);
        result.ok()
    }

    #[inline]
    pub(super) fn temporaries_of(&self, owner: Owner) -> Span {
        owner.map_or(Span::default(), |call| self.calls[call as usize].temporaries)
    }

    /// The context of a text that has frames.
    #[inline]
    pub(super) fn context<'m>(&'m self, arguments: &'m Arguments, temporaries: Span, depth: u32) -> Context<'m> {
        Context { arguments, temporaries: &self.temporaries[temporaries.start..temporaries.end], depth }
    }
}
