//! A piece of text, compiled: the steps of its scan, from its start to its end.
//!
//! A constant label is no step. Everything before the furthest point reached has been scanned, so that
//! point says which labels a piece has passed.

use std::cell::Cell;

use super::basis::Basis;
use super::memo::Slot;
use super::plan::{Action, Number, Template, Value};
use super::sheet::{Miss, Tried, or_decline};
use crate::scan::{Found, Mark};
use crate::text::Span;

pub(crate) struct Code {
    pub(super) basis: Basis,
    pub(super) steps: Box<[Step]>,
    /// In the order of the text.
    pub(super) labels: Box<[CodeLabel]>,
    /// Places in `labels`, in the order of the labels' numbers.
    pub(super) by_number: Box<[u32]>,
    /// The steps that a search for a label cannot simply pass, in order.
    pub(super) stops: Box<[Stop]>,
    pub(super) nature: Nature,
    pub(super) patience: Patience,
    /// How many other codes it lies inside.
    pub(super) depth: u8,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Nature {
    /// The text is its own value.
    Verbatim,
    /// Each step only yields text.
    Pure,
    /// It also jumps, or sets temporaries.
    SelfContained,
    General,
}

/// Work without frames is wasted if it has to be given up, so each failure doubles the wait before the next try.
#[derive(Default)]
pub(super) struct Patience {
    failures: Cell<u32>,
    wait: Cell<u32>,
}

impl Patience {
    #[inline]
    pub fn try_now(&self) -> Tried<()> {
        let wait = self.wait.replace(self.wait.get().saturating_sub(1));
        or_decline((wait == 0).then_some(()))
    }

    /// A recursive macro fails at every level at once, and that counts as one failure.
    pub fn lose(&self) -> Miss {
        if self.wait.get() == 0 {
            self.failures.set(self.failures.get().min(23) + 1);
            self.wait.set(1 << self.failures.get());
        }
        Miss::Declined
    }
}

pub(super) struct Step {
    pub action: Action,
    /// What the scan passes in this step.
    pub span: Span,
    pub site: Option<Box<Site>>,
}

/// A call as it stands in the text, for when it needs frames.
pub(super) struct Site {
    pub found: Found,
    pub marks: Box<[Mark]>,
    /// For each argument, trimmed, a place for its own code.
    pub arguments: Box<[(Span, Slot)]>,
}

#[derive(Clone, Copy)]
pub(super) struct CodeLabel {
    pub number: i64,
    /// The text and the step that follow it.
    pub pos: usize,
    pub step: usize,
}

/// An insert whose argument has calls in it, or an `Action::Leave`.
pub(super) struct Stop {
    pub step: usize,
    pub argument: Option<Template>,
}

impl Code {
    pub(super) fn label(&self, number: i64) -> Option<CodeLabel> {
        let label = |place: u32| self.labels[place as usize];
        let found = self.by_number.binary_search_by_key(&number, |&place| label(place).number).ok()?;
        Some(label(self.by_number[found]))
    }

    /// The first stop at `step` or after it.
    pub(super) fn stop_from(&self, step: usize) -> Option<&Stop> {
        self.stops.get(self.stops.partition_point(|stop| stop.step < step))
    }

    /// The step to go on with when the scan stands at `pos`, unless that is in the middle of one.
    pub(super) fn step_after(&self, pos: usize) -> Option<usize> {
        let next = self.steps.partition_point(|step| step.span.start < pos);
        let after_label = || self.labels.binary_search_by_key(&pos, |label| label.pos).is_ok();
        let after_step = next.checked_sub(1).map(|last| &self.steps[last]);
        let after_step = after_step.is_some_and(|last| last.span.end == pos && !matches!(last.action, Action::Leave));
        (after_step || after_label()).then_some(next)
    }

    /// If the text is one insert of a number: that number.
    #[inline]
    pub(super) fn as_number(&self) -> Option<&Number> {
        match &*self.steps {
            [Step { action: Action::Value(Value::Number(number)), .. }] => Some(number),
            _ => None,
        }
    }
}
