//! Following the code of a piece of text, and passing between that and the plain scan.
//!
//! A step whose plan declines is performed with frames, just as if it had been scanned afresh.

use std::rc::Rc;

use super::brief::Brief;
use super::code::{Code, Step};
use super::plan::{Action, Define, Number, Target, Template, Value};
use super::sheet::{Arguments, Context, Miss, Sheet, Tried, or_decline};
use crate::definition::{Definition, Kind, Meaning};
use crate::environment::Entry;
use crate::expression::may_place_label;
use crate::machine::{Label, Machine, Role};
use crate::messages::Aborted;
use crate::scan::{Found, Place};
use crate::structure::is_plain_word;
use crate::text::{Char, Span, Text};
use crate::variables::{Bank, element};

/// How far a piece of text has got in its code, while it has one.
#[derive(Default)]
pub(crate) struct Progress {
    pub code: Option<Rc<Code>>,
    pub(super) next: usize,
    /// The furthest point of the text that it has jumped back from.
    furthest: usize,
}

/// Why a run of steps without frames has ended, at the step before `Progress::next`.
enum Pause {
    End,
    Frames,
    /// The budgets are due for a check, and the step at `next` is still to be done.
    Check,
    /// A definition has made the code out of date.
    Outdated,
    Jump(i64),
}

impl Machine<'_> {
    /// A piece of text has just begun.
    #[inline]
    pub fn start_code(&mut self) {
        if self.shortcuts {
            self.top_mut().progress.code = self.code_of_piece();
        }
    }

    /// Takes up the code part of the way through, if it agrees with what the plain scan has found so far.
    pub fn join_code(&mut self) {
        let Some(code) = self.shortcuts.then(|| self.code_of_piece()).flatten() else { return };
        let piece = self.top();
        let (passed, Some(next)) = (&self.labels[piece.first_label..], code.step_after(piece.pos)) else { return };
        let agrees = piece.extra_lines == 0
            && passed.len() <= code.labels.len()
            && code.labels.get(passed.len()).is_none_or(|label| label.pos > piece.pos)
            && passed.iter().zip(&code.labels).all(|(a, b)| (a.number, a.pos, a.extra_lines) == (b.number, b.pos, 0));
        if agrees {
            let furthest = passed.last().map_or(0, |label| label.pos);
            self.labels.truncate(piece.first_label);
            self.top_mut().progress = Progress { code: Some(code), next, furthest };
        }
    }

    /// Goes over to the plain scan, which must be told of the labels passed.
    #[inline]
    pub fn leave_code(&mut self) {
        let piece = self.top_mut();
        if let Some(code) = piece.progress.code.take() {
            let reached = piece.pos.max(piece.progress.furthest);
            let passed = code.labels.iter().take_while(|label| label.pos <= reached);
            self.labels.extend(passed.map(|label| Label { number: label.number, pos: label.pos, extra_lines: 0 }));
        }
    }

    /// MCGO, in a piece of text that has code. False if it has none.
    pub fn jump_in_code(&mut self, number: i64, asked_at: Place) -> bool {
        let piece = self.top_mut();
        let Some(code) = &piece.progress.code else { return false };
        let reached = piece.pos.max(piece.progress.furthest);
        match code.label(number).filter(|label| label.pos <= reached) {
            _ if number == 0 => (piece.pos, piece.progress.next) = (piece.span.end, code.steps.len()),
            Some(label) => (piece.pos, piece.progress.next, piece.progress.furthest) = (label.pos, label.step, reached),
            None => piece.sought = Some((number, asked_at)),
        }
        true
    }

    /// Goes on with the present piece of text, up to its end or a call that needs frames.
    #[inline]
    pub fn follow(&mut self, code: &Code) -> Result<(), Aborted> {
        if !code.basis.holds(&self.environment) {
            self.leave_code();
            self.join_code();
            return Ok(());
        }
        if let Some((label, _)) = self.top().sought {
            return self.seek(code, label);
        }
        let mut sheet = self.take_sheet();
        let (pause, next) = self.run_steps(code, &mut sheet);
        self.give_back(sheet);
        let piece = self.top_mut();
        piece.progress.next = next;
        match pause {
            Pause::End => return self.end_piece(),
            Pause::Frames => return self.perform_with_frames(&code.steps[next - 1]),
            Pause::Check => piece.pos = code.steps[next].span.start,
            Pause::Outdated => piece.pos = code.steps[next - 1].span.end,
            Pause::Jump(label) => {
                let step = &code.steps[next - 1];
                piece.pos = step.span.end;
                self.jump_in_code(label, step.site.as_ref().map(|site| site.found.begun).unwrap_or_default());
            }
        }
        Ok(())
    }

    #[inline]
    fn run_steps(&mut self, code: &Code, sheet: &mut Sheet) -> (Pause, usize) {
        let (owner, mut next) = (self.top().owner, self.top().progress.next);
        let (arguments, temporaries) = (Arguments::Framed(owner), self.temporaries_of(owner));
        while let Some(step) = code.steps.get(next) {
            next += 1;
            let (before, context) = (sheet.state(), self.context(&arguments, temporaries, 0));
            let done = match &step.action {
                Action::Copy(text, calls) => {
                    sheet.copy(text, *calls);
                    continue;
                }
                Action::Value(value) => self.push_value(value, &context, sheet),
                &Action::SetTemporary(place, ref value) if place < temporaries.end - temporaries.start => {
                    sheet.performed += 1;
                    self.work_out(value, &context, sheet).map(|n| self.temporaries[temporaries.start + place] = n)
                }
                Action::Set(bank, subscript, value) => {
                    self.assignment(subscript, value, &context, sheet).and_then(|(n, value)| {
                        let variables = match bank {
                            Bank::Permanent => &mut self.permanents[..],
                            _ => &mut self.temporaries[temporaries.start..temporaries.end],
                        };
                        or_decline(element(n, variables.len())).map(|place| variables[place] = value)
                    })
                }
                Action::Go(condition, target) => {
                    sheet.performed += 1;
                    match (self.is_taken(condition, &context, sheet), target) {
                        (Ok(false), _) => continue,
                        (Ok(true), &Target::Ahead(to)) => {
                            next = to;
                            continue;
                        }
                        (Ok(true), &Target::Back(to)) => {
                            let progress = &mut self.top_mut().progress;
                            (progress.furthest, next) = (progress.furthest.max(step.span.end), to);
                            if self.budget.is_due(sheet.values.len(), sheet.performed) {
                                return (Pause::Check, next);
                            }
                            continue;
                        }
                        (Ok(true), Target::Label(label)) => match self.work_out(label, &context, sheet) {
                            Ok(label @ 0..) => return (Pause::Jump(label), next),
                            _ => Err(Miss::Declined),
                        },
                        (Err(miss), _) => Err(miss),
                    }
                }
                Action::SetText(subscript, text) => self.set_text(subscript, text, &arguments, sheet),
                Action::Define(define) => match self.define_planned(define, &arguments, sheet) {
                    Ok(()) if !code.basis.holds(&self.environment) => return (Pause::Outdated, next),
                    done => done,
                },
                Action::SetTemporary(..) | Action::Call | Action::Leave => return (Pause::Frames, next),
            };
            if done.is_err() {
                sheet.back_to(before);
                return (Pause::Frames, next);
            }
        }
        (Pause::End, next)
    }

    #[inline]
    fn assignment(
        &self,
        subscript: &Number,
        value: &Number,
        context: &Context,
        sheet: &mut Sheet,
    ) -> Tried<(i64, i64)> {
        sheet.performed += 1;
        Ok((self.work_out(subscript, context, sheet)?, self.work_out(value, context, sheet)?))
    }

    fn own_context<'m>(&'m self, arguments: &'m Arguments) -> Context<'m> {
        self.context(arguments, self.temporaries_of(self.top().owner), 0)
    }

    #[inline(never)]
    fn set_text(&mut self, subscript: &Number, text: &Template, arguments: &Arguments, sheet: &mut Sheet) -> Tried<()> {
        let (start, context) = (sheet.values.len(), self.own_context(arguments));
        sheet.performed += 1;
        let place = or_decline(element(self.work_out(subscript, &context, sheet)?, self.characters.texts.len()))?;
        self.push_template(text, &context, sheet)?;
        let text = &sheet.values[start..];
        let growth = text.len().saturating_sub(self.characters.texts[place].len()) * size_of::<Char>();
        or_decline((self.budget.affords(growth) && self.characters.assign(place, text)).then_some(()))?;
        sheet.values.truncate(start);
        Ok(())
    }

    #[inline(never)]
    fn define_planned(&mut self, define: &Define, arguments: &Arguments, sheet: &mut Sheet) -> Tried<()> {
        let (start, context) = (sheet.values.len(), self.own_context(arguments));
        sheet.performed += 1;
        self.push_template(&define.text, &context, sheet)?;
        let middle = sheet.values.len();
        self.push_template(&define.representation, &context, sheet)?;
        let (text, representation) = sheet.values[start..].split_at(middle - start);
        let (alphabet, depth) = (&self.environment.alphabet, self.top().depth);
        let is_word = || is_plain_word(representation, &self.words, alphabet);
        if let Some(brief) = Brief::new(text).filter(|_| is_word()) {
            or_decline(self.budget.affords(Entry::BRIEF_SIZE).then_some(()))?;
            self.environment.define_brief(representation, brief, define.scope, depth);
            sheet.values.truncate(start);
            return Ok(());
        }
        let structure = or_decline(
            define.structure.clone().or_else(|| self.structures.get(representation, &self.words, alphabet)),
        )?;
        let text = Rc::new(Text::new(text));
        let meaning = Meaning::Macro { text, temporaries: 3, straight: define.straight };
        let definition = Definition { structure, meaning };
        or_decline(self.budget.affords(definition.size()).then_some(()))?;
        self.environment.define(definition, define.scope, depth);
        sheet.values.truncate(start);
        Ok(())
    }

    #[inline]
    fn perform_with_frames(&mut self, step: &Step) -> Result<(), Aborted> {
        let Some(site) = &step.site else {
            self.top_mut().pos = step.span.start;
            self.leave_code();
            return Ok(());
        };
        self.top_mut().pos = step.span.end;
        let mut found = site.found;
        if let Action::Value(Value::Word(symbol, atom)) = &step.action {
            let Some((link, _)) = self.environment.word_macro(&self.environment.symbols[*symbol]) else {
                self.values.extend_from_slice(atom);
                return Ok(());
            };
            found.link = link;
        }
        let first_mark = self.marks.len();
        self.marks.extend(site.marks.iter().copied());
        self.begin_call(found, first_mark)
    }

    /// Takes a search for a label to the label, or through the next insert that has to be evaluated.
    fn seek(&mut self, code: &Code, number: i64) -> Result<(), Aborted> {
        let piece = self.top_mut();
        let stop = code.stop_from(piece.progress.next);
        let label = code.label(number).filter(|label| label.pos > piece.pos);
        if let Some(label) = label.filter(|label| stop.is_none_or(|stop| label.step <= stop.step)) {
            (piece.sought, piece.pos, piece.progress.next) = (None, label.pos, label.step);
            return Ok(());
        }
        let Some(stop) = stop else {
            piece.pos = piece.span.end;
            self.leave_code();
            return Ok(());
        };
        let step = &code.steps[stop.step];
        (piece.pos, piece.progress.next) = (step.span.end, stop.step + 1);
        let passed = self.attempt(|machine, sheet| {
            let no_label = |text: &[Char]| or_decline((!may_place_label(text)).then_some(()));
            machine.with_text(
                or_decline(stop.argument.as_ref())?,
                &machine.own_context(&Arguments::Framed(machine.top().owner)),
                sheet,
                no_label,
            )
        });
        if passed.is_some() { Ok(()) } else { self.perform_with_frames(step) }
    }

    /// Evaluates an argument or delimiter of `call` without a piece of text of its own. False if it needs one.
    #[inline]
    pub fn evaluate_in_place(&mut self, call: usize, number: usize, span: Span) -> bool {
        let work = |machine: &Self, sheet: &mut Sheet| {
            machine.argument_value(call, (number, span), 0, sheet).map(|lent| sheet.push_lent(lent))
        };
        self.shortcuts && self.attempt(work).is_some()
    }

    /// Performs a call that has just been scanned, and whose marks start at `first_mark`. False if it needs frames.
    #[inline]
    pub fn call_in_place(&mut self, found: Found, first_mark: usize) -> bool {
        let work = |machine: &Self, sheet: &mut Sheet| {
            let (called, piece) = (&machine.environment.symbols[found.symbol].chain[found.link], machine.top());
            let text = if piece.role == Role::Source { &machine.input.chars[..] } else { &piece.text.chars };
            or_decline((called.role.kind == Kind::Macro).then_some(()))?;
            let arguments = Arguments::Written(text, &machine.marks[first_mark..]);
            machine.call_value(called, &arguments, 0, sheet).map(|lent| sheet.push_lent(lent))
        };
        self.shortcuts && self.attempt(work).is_some()
    }
}
