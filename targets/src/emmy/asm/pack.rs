//! Packing instructions into words, in the order written:
//!
//! 1. A T instruction opens a word, which stays open if its A half is free and it does not write R0.
//! 2. An instruction with an A form fills the open word and closes it.
//! 3. With no open word, the T form is used if there is one, and else the A form beside a T no-op.
//! 4. `SYNC`, a label or a jump target closes the open word.

use super::forms::Forms;
use super::{Cell, Contents, Place};
use crate::emmy::instructions::{A, T, Word};

pub struct Packer {
    pub cells: Vec<Cell>,
    /// The T instruction of the last word, while its A half is free.
    open: Option<T>,
    no_pack: bool,
}

impl Packer {
    pub fn new(no_pack: bool) -> Self {
        Self { cells: Vec::new(), open: None, no_pack }
    }

    pub fn add(&mut self, forms: Forms, place: Place) -> Result<(), String> {
        if let (Some(t), Some(a), Some(cell)) = (self.open, forms.a, self.cells.last_mut()) {
            (cell.contents, cell.a_place) = (Contents::Instructions(Word { t, a }), place);
            self.open = None;
            return Ok(());
        }
        self.close()?;
        let Some(t) = forms.t else {
            self.cells.push(Cell::new(Contents::Instructions(Word { t: T::Nop, a: forms.a.unwrap_or(A::Nop) }), place));
            return Ok(());
        };
        self.cells.push(Cell::new(Contents::Instructions(Word { t, a: A::Nop }), place));
        if t.takes_next_word() {
            self.cells.push(Cell::new(Contents::Constant(forms.constant), place));
        }
        let may_share = !self.no_pack && !t.takes_a_half() && !t.writes_status();
        self.open = (may_share || matches!(t, T::Test(_))).then_some(t);
        Ok(())
    }

    pub fn close(&mut self) -> Result<(), String> {
        match self.open.take() {
            Some(T::Test(_)) => Err("a bit test must be followed at once by an instruction for the A half".into()),
            _ => Ok(()),
        }
    }
}
