//! Where the code of a text is kept, and when it is worth making.

use std::cell::{Cell, OnceCell, Ref, RefCell};
use std::rc::Rc;

use hashbrown::HashMap;

use super::code::Code;
use super::compile::Compiler;
use super::nests::Nests;
use crate::environment::Environment;
use crate::machine::{Machine, Piece, Role};
use crate::text::Span;

/// A piece of text is compiled when it is scanned for this time.
const FIRST_WAIT: u32 = 3;

/// A text gets slots for its parts when the scan has gone back over it so often.
const RETURNS: u8 = 8;

/// What is remembered of a text.
#[derive(Default)]
pub(crate) struct Memo {
    pub(super) whole: Slot,
    /// Where the latest part of the text to be evaluated began, and how often that has not moved on.
    latest_start: Cell<u32>,
    returns: Cell<u8>,
    extra: OnceCell<Box<Extra>>,
}

/// What few texts need.
#[derive(Default)]
pub(super) struct Extra {
    /// For the arguments of calls that are themselves in no code.
    parts: RefCell<HashMap<Span, Rc<Slot>>>,
    pub nests: RefCell<Option<Nests>>,
}

impl Memo {
    #[inline]
    pub(super) fn extra(&self) -> Option<&Extra> {
        self.extra.get().map(Box::as_ref)
    }

    pub(super) fn extra_made(&self) -> &Extra {
        self.extra.get_or_init(Box::default)
    }

    #[inline]
    fn part(&self, span: Span) -> Option<Rc<Slot>> {
        self.extra()?.parts.borrow().get(&span).cloned()
    }

    /// The slot for a part that is about to be scanned, if the text is gone over again and again.
    fn warm_part(&self, span: Span) -> Option<Rc<Slot>> {
        if self.returns.get() < RETURNS {
            let went_back = span.start as u32 <= self.latest_start.replace(span.start as u32);
            self.returns.set(self.returns.get() + u8::from(went_back));
            return None;
        }
        Some(self.extra_made().parts.borrow_mut().entry(span).or_default().clone())
    }
}

/// The code for one piece of text. There are two, for a text that defines a macro and then calls it.
#[derive(Default)]
pub(super) struct Slot {
    codes: RefCell<[Option<Rc<Code>>; 2]>,
    /// Scans since it was last compiled, and compilations so far.
    scans: Cell<u32>,
    compilations: Cell<u32>,
}

impl Slot {
    #[inline]
    pub fn code(&self, environment: &Environment) -> Option<Ref<'_, Rc<Code>>> {
        let holds = |code: &&Rc<Code>| code.basis.holds(environment);
        Ref::filter_map(self.codes.borrow(), |[new, old]| {
            new.as_ref().filter(holds).or_else(|| old.as_ref().filter(holds))
        })
        .ok()
    }

    /// Counts a scan without code. The wait doubles each time, so a text that keeps changing wastes little.
    fn is_due(&self, len: usize) -> bool {
        self.scans.set(self.scans.get() + 1);
        let wait = FIRST_WAIT << self.compilations.get().saturating_sub(1).min(24);
        self.scans.get() as usize >= (wait as usize).min(len.max(64))
    }

    fn keep(&self, code: Rc<Code>) {
        self.scans.set(0);
        self.compilations.set(self.compilations.get().saturating_add(1));
        let mut codes = self.codes.borrow_mut();
        codes[1] = codes[0].replace(code);
    }
}

impl Piece {
    /// The slot for argument `number` of the call that this piece is performing from its code, if that is `span`.
    #[inline]
    fn argument_slot(&self, number: usize, span: Span) -> Option<(&Slot, u8)> {
        let code = self.progress.code.as_ref()?;
        let site = code.steps.get(self.progress.next.wrapping_sub(1))?.site.as_ref()?;
        let (trimmed, slot) = site.arguments.get(number.wrapping_sub(1))?;
        (*trimmed == span).then_some((slot, code.depth + 1))
    }

    /// Hands `work` the code for that argument, if there is one that holds.
    #[inline(always)]
    pub(super) fn with_argument_code<T>(
        &self,
        environment: &Environment,
        (number, span): (usize, Span),
        work: impl FnOnce(&Code) -> T,
    ) -> Option<T> {
        let part;
        let slot = match self.argument_slot(number, span) {
            Some((slot, _)) => slot,
            None => {
                part = self.text.memo.part(span)?;
                &part
            }
        };
        let code = slot.code(environment)?;
        Some(work(&code))
    }
}

impl Machine<'_> {
    /// The code for the present piece of text, which is compiled if its time has come.
    #[inline]
    pub(super) fn code_of_piece(&mut self) -> Option<Rc<Code>> {
        let (top, part) = (self.pieces.len() - 1, OnceCell::new());
        let Piece { text, span, role, .. } = &self.pieces[top];
        let in_code = match *role {
            Role::Source => return None,
            Role::Replacement => Some((&text.memo.whole, 0)),
            Role::Operand => self.pieces[top - 1].argument_slot(self.calls[top - 1].evaluated, *span),
            Role::Inserted { call, number, .. } => self.pieces[call as usize].argument_slot(number, *span),
        };
        let (slot, depth) = match in_code {
            Some(found) => found,
            None => (&**part.get_or_init(|| text.memo.warm_part(*span)).as_ref()?, 0),
        };
        if let Some(code) = slot.code(&self.environment) {
            return Some(code.clone());
        }
        if !slot.is_due(span.end - span.start) || (*role != Role::Replacement && text.memo.is_deep_nest(*span)) {
            return None;
        }
        let compiler = Compiler::new(&mut self.environment, &mut self.structures, &self.words, &text.chars);
        let code = Rc::new(compiler.compile(*span, depth));
        slot.keep(code.clone());
        Some(code)
    }
}
