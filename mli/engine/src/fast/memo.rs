//! Remembered scans.
//!
//! A step is what the scan found from one position: text to copy, then perhaps a call. It holds for as long
//! as the regime is the same and every atom in it has a symbol of the same shape. While the epoch stands
//! still, none of that needs checking.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::plan::{Plan, Planner};
use crate::environment::{Environment, SymbolId};
use crate::machine::{Machine, Owner};
use crate::messages::Aborted;
use crate::scan::{Found, Mark, Place};
use crate::text::{Char, Span, Text};

#[derive(Default)]
pub(crate) struct Memo {
    /// The position at which the latest piece of this text began, plus one.
    latest_start: Cell<usize>,
    /// Some of the text is being scanned a second time, so its steps are worth keeping.
    hot: Cell<bool>,
    /// By the position at which they start.
    steps: RefCell<Vec<Option<Rc<Step>>>>,
}

impl Memo {
    /// A piece of the text begins at `start`. Going back over it makes it hot.
    #[inline]
    pub fn warm(&self, start: usize) {
        if start < self.latest_start.replace(start + 1) {
            self.heat();
        }
    }

    #[inline]
    pub fn heat(&self) {
        self.hot.set(true);
    }
}

pub(super) struct Step {
    /// The end of the piece of text that it was scanned in.
    piece_end: usize,
    regime: u64,
    /// The epoch at which it was last known to hold.
    checked: Cell<u64>,
    shapes: Box<[(SymbolId, u64)]>,
    /// `None` if the scan meets an error, which the plain path must report.
    pub stretch: Option<Stretch>,
}

pub(super) struct Stretch {
    pub copied: Box<[Char]>,
    pub call: Option<Site>,
    pub next: usize,
}

/// A call as it stands in a text.
pub(super) struct Site {
    pub found: Found,
    pub marks: Box<[Mark]>,
    pub plan: Plan,
}

impl Step {
    #[inline]
    fn holds(&self, piece_end: usize, environment: &Environment) -> bool {
        self.piece_end == piece_end && (self.checked.get() == environment.epoch || self.recheck(environment))
    }

    fn recheck(&self, environment: &Environment) -> bool {
        let holds = self.regime == environment.regime
            && self.shapes.iter().all(|&(symbol, shape)| environment.shape(symbol) == shape);
        if holds {
            self.checked.set(environment.epoch);
        }
        holds
    }
}

impl Machine<'_> {
    /// The step at the start of `rest`, if the text is hot.
    #[inline]
    pub(super) fn step_at(&mut self, text: &Text, rest: Span) -> Option<Rc<Step>> {
        if let Some(Some(step)) = text.memo.steps.borrow().get(rest.start)
            && step.holds(rest.end, &self.environment)
        {
            return Some(step.clone());
        }
        (text.memo.hot.get() && rest.start < rest.end).then(|| self.remember_step(text, rest))
    }

    #[inline(never)]
    fn remember_step(&mut self, text: &Text, rest: Span) -> Rc<Step> {
        let stretch = Planner::new(&self.environment, &text.chars).stretch(rest);
        let scanned = &text.chars[..rest.end];
        let (mut symbols, mut pos) = (Vec::new(), rest.start);
        // A step that declines is right whatever the definitions, so it watches none.
        while pos < stretch.as_ref().map_or(0, |stretch| stretch.next) {
            let end = self.environment.alphabet.atom_end(scanned, pos);
            symbols.push(self.environment.watch(&scanned[pos..end]));
            pos = end;
        }
        symbols.sort_unstable();
        symbols.dedup();
        let step = Rc::new(Step {
            piece_end: rest.end,
            regime: self.environment.regime,
            checked: Cell::new(self.environment.epoch),
            shapes: symbols.into_iter().map(|symbol| (symbol, self.environment.shape(symbol))).collect(),
            stretch,
        });
        let mut steps = text.memo.steps.borrow_mut();
        if steps.len() <= rest.start {
            steps.resize(rest.start + 1, None);
        }
        steps[rest.start] = Some(step.clone());
        step
    }

    /// Takes remembered steps in the present piece of text, up to its end or a call that needs frames.
    /// False if the next step must be scanned afresh.
    pub fn follow_memo(&mut self) -> Result<bool, Aborted> {
        let (text, owner) = (self.top().text.clone(), self.top().owner);
        loop {
            let piece = self.top();
            let Some(step) = self.step_at(&text, Span::new(piece.pos, piece.span.end)) else { return Ok(false) };
            let Some(stretch) = &step.stretch else { return Ok(false) };
            let piece = self.top_mut();
            piece.pos = stretch.next;
            if piece.sought.is_none() {
                self.push_literal(&stretch.copied);
            }
            if let Some(site) = &stretch.call
                && !self.perform_in_place(site, owner)?
            {
                return Ok(true);
            }
            if self.top().pos == self.top().span.end || self.needs_check() {
                return Ok(true);
            }
        }
    }

    /// Performs a call. False if it has been begun in the ordinary way.
    #[inline]
    fn perform_in_place(&mut self, site: &Site, owner: Owner) -> Result<bool, Aborted> {
        let begun = Place { pos: site.found.begun.pos, lines: 1 + self.top().extra_lines };
        if self.takes_shortcuts() && self.try_plan(&site.plan, owner, begun)? {
            return Ok(true);
        }
        if self.top().sought.is_some() && self.settled_without_call(site.found) {
            return Ok(true);
        }
        let first_mark = self.marks.len();
        self.marks.extend_from_slice(&site.marks);
        self.begin_call(Found { begun, ..site.found }, first_mark)?;
        Ok(false)
    }
}
