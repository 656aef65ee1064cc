//! The evaluator: a loop over explicit stacks, so that ML/I recursion never uses the native one.
//!
//! ```text
//! forwards   values       output not yet written, then the values of arguments being evaluated
//!            environment  global definitions; the source text of a call that is still open
//! backwards  pieces       the pieces of text being scanned, the source text at the bottom
//!            calls        calls[i] is the call that pieces[i] is performing
//!            marks        the argument vectors of those calls
//!            temporaries, labels, and the environment's local changes
//! ```
//!
//! All of them draw on one workspace budget.

use std::rc::Rc;

use crate::definition::{Definition, Meaning, Scope, operation_macros};
use crate::environment::Environment;
use crate::expression::{Fault, Item};
use crate::fast::{Progress, Prose};
use crate::input::{Input, Source};
use crate::messages::{Aborted, Debugging};
use crate::observe::Observer;
use crate::output::Output;
use crate::scan::{Event, Found, Mark, Place, Scan, Scratch, Stored};
use crate::snapshot::Wanted;
use crate::structure::Structures;
use crate::text::{Alphabet, Char, Span, Text};
use crate::variables::{Bank, CharacterVariables, S, System, element};
use crate::words::Words;
use crate::workspace::{BATCH, Budget};

/// The macro call, by its place in `calls`, whose arguments and temporaries a piece of text uses.
pub(crate) type Owner = Option<u32>;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Source,
    Replacement,
    /// An argument of the operation macro or insert that the piece below is performing.
    Operand,
    /// An argument or delimiter of the call `calls[call]`.
    Inserted {
        call: u32,
        number: usize,
        is_delimiter: bool,
    },
}

pub(crate) struct Piece {
    /// For the source text, a copy of the call that it is performing; `pos` is then a place in the input.
    pub text: Rc<Text>,
    pub span: Span,
    pub pos: usize,
    pub role: Role,
    pub owner: Owner,
    pub extra_lines: i64,
    /// The label being sought, and where it was asked for.
    pub sought: Option<(i64, Place)>,
    pub first_label: usize,
    /// The environment's depth when the piece began, and how many changes were set aside for it.
    pub depth: usize,
    pub set_aside: usize,
    pub progress: Progress,
}

pub(crate) struct Call {
    pub definition: Rc<Definition>,
    pub first_mark: usize,
    pub arguments: usize,
    pub begun: Place,
    /// Where its value starts in `values`.
    pub value: usize,
    pub depth: usize,
    /// A macro's share of `temporaries`.
    pub temporaries: Span,
    /// For an operation macro or insert: the argument last evaluated, or 0, where its value starts,
    /// and what has been learnt from those before.
    pub evaluated: usize,
    pub operand: usize,
    pub learnt: Learnt,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Learnt {
    pub number: i64,
    pub bank: Option<Bank>,
}

#[derive(Clone, Copy)]
pub(crate) struct Label {
    pub number: i64,
    pub pos: usize,
    pub extra_lines: i64,
}

pub(crate) struct Machine<'io> {
    pub input: Input<'io>,
    pub output: Output<'io>,
    pub debugging: Debugging<'io>,
    pub observer: Option<Observer<'io>>,
    pub snapshot: Option<Wanted<'io>>,
    pub environment: Environment,
    pub words: Words,
    pub structures: Structures,

    pub values: Vec<Char>,
    /// How much of `values` has been written.
    written: usize,
    /// How many calls are gathering the value of an argument, and where the first of those values starts.
    gathering: (usize, usize),

    pub pieces: Vec<Piece>,
    pub calls: Vec<Call>,
    pub marks: Vec<Mark>,
    pub labels: Vec<Label>,
    pub temporaries: Vec<i64>,
    pub permanents: Vec<i64>,
    pub characters: CharacterVariables,
    pub system: System,
    pub performed: i64,
    pub macro_depth: i64,

    pub scratch: Scratch,
    pub items: Vec<Item>,
    pub budget: Budget,
    /// Whether the scan may leap over text, and whether calls may go without frames, which a trace or a profile needs.
    pub leaps: bool,
    pub shortcuts: bool,
    pub prose: Option<Box<Prose>>,
}

impl<'io> Machine<'io> {
    pub fn new(input: Input<'io>, output: Output<'io>, debugging: Debugging<'io>, budget: Budget) -> Self {
        let mut machine = Machine {
            input,
            output,
            debugging,
            observer: None,
            snapshot: None,
            environment: Environment::new(),
            words: Words::new(),
            structures: Structures::default(),
            values: Vec::new(),
            written: 0,
            gathering: (0, 0),
            pieces: Vec::new(),
            calls: Vec::new(),
            marks: Vec::new(),
            labels: Vec::new(),
            temporaries: Vec::new(),
            permanents: vec![0; 10],
            characters: CharacterVariables::default(),
            system: System::new(),
            performed: 0,
            macro_depth: 0,
            scratch: Scratch::default(),
            items: Vec::new(),
            budget,
            leaps: false,
            shortcuts: false,
            prose: Some(Box::default()),
        };
        machine.define_operation_macros();
        machine.push_piece(Rc::default(), Span::default(), Role::Source, None, 0);
        machine
    }

    pub fn define_operation_macros(&mut self) {
        for definition in operation_macros(&self.words) {
            self.environment.define(definition, Scope::BuiltIn, 0);
        }
        self.environment.clock.change_regime();
    }

    #[inline]
    pub fn top(&self) -> &Piece {
        &self.pieces[self.pieces.len() - 1]
    }

    #[inline]
    pub fn top_mut(&mut self) -> &mut Piece {
        let top = self.pieces.len() - 1;
        &mut self.pieces[top]
    }

    /// The innermost call.
    #[inline]
    pub fn call(&self) -> &Call {
        &self.calls[self.calls.len() - 1]
    }

    #[inline]
    pub fn call_mut(&mut self) -> &mut Call {
        let top = self.calls.len() - 1;
        &mut self.calls[top]
    }

    /// Runs to the end of the source text.
    pub fn run(&mut self) -> Result<(), Aborted> {
        loop {
            if self.needs_check() {
                self.check()?;
            }
            let piece = self.top();
            if let Some(code) = piece.progress.code.clone() {
                self.follow(&code)?;
            } else if piece.role == Role::Source {
                if !self.scan_source()? {
                    return self.flush_output();
                }
            } else if piece.pos == piece.span.end && piece.sought.is_none() {
                self.end_piece()?;
            } else {
                self.scan_stored()?;
            }
        }
    }

    /// One step of the source text. False at its end.
    fn scan_source(&mut self) -> Result<bool, Aborted> {
        self.pieces[0].pos = self.input.forget(self.pieces[0].pos);
        if self.snapshot.is_some() {
            self.consider_snapshot()?;
        }
        if self.take_prose()? {
            return Ok(true);
        }
        if self.input.is_drained() {
            self.flush_output()?;
        }
        let (piece, text) = (&mut self.pieces[0], &mut Source { input: &mut self.input, system: &mut self.system });
        let mut scan =
            Scan::new(text, piece.pos, &self.environment, &mut self.values, &mut self.marks, &mut self.scratch);
        (scan.seeking, scan.leap) = (piece.sought.is_some(), self.leaps);
        scan.brief_calls = (self.shortcuts && !scan.seeking).then_some(&mut self.performed);
        let event = scan.run();
        piece.pos = scan.pos;
        self.report_strays()?;
        if let Some(fault) = self.input.fault.take() {
            return Err(self.abort_for_input(fault));
        }
        match event {
            Event::Passed => {}
            Event::Call(found) if self.settled_without_call(found, 0) => self.marks.clear(),
            Event::Call(found) => {
                self.hold_source_call();
                self.begin_call(found, 0)?;
            }
            Event::End | Event::Stopped => self.report_unfinished()?,
            Event::Exhausted => return Err(self.abort_for_storage(size_of_val(&self.marks[..]))),
        }
        Ok(!matches!(event, Event::End))
    }

    /// Copies a call out of the input, so that its arguments are stored text like any other.
    fn hold_source_call(&mut self) {
        let whole = Span::new(self.marks[0].span.start, self.marks[self.marks.len() - 1].span.end);
        Text::replace(&mut self.pieces[0].text, whole.of(&self.input.chars));
        self.marks.iter_mut().for_each(|mark| *mark = mark.moved_back(whole.start));
    }

    /// One step of any other piece of text, scanned afresh.
    fn scan_stored(&mut self) -> Result<(), Aborted> {
        let (top, first_mark, following) = (self.pieces.len() - 1, self.marks.len(), self.following());
        let piece = &mut self.pieces[top];
        let mut text = Stored { chars: &piece.text.chars[..piece.span.end], extra_lines: piece.extra_lines };
        let rest = Span::new(piece.pos, piece.span.end);
        let mut nests = piece.text.memo.take_nests(rest, &self.environment);
        let mut scan =
            Scan::new(&mut text, piece.pos, &self.environment, &mut self.values, &mut self.marks, &mut self.scratch);
        scan.following = following.map(|span| (span, &piece.text.chars[..]));
        (scan.seeking, scan.leap, scan.nests) = (piece.sought.is_some(), self.leaps, nests.as_mut());
        scan.brief_calls = (self.shortcuts && !scan.seeking).then_some(&mut self.performed);
        let (event, deepest) = (scan.run(), scan.deepest);
        (piece.pos, piece.extra_lines) = (scan.pos, text.extra_lines);
        if self.leaps {
            piece.text.keep_nests(nests, deepest, rest, &mut self.environment);
        }
        self.report_strays()?;
        match event {
            Event::Passed => {}
            Event::Call(found) if self.settled_without_call(found, first_mark) => self.marks.truncate(first_mark),
            Event::Call(found) => self.begin_call(found, first_mark)?,
            Event::End | Event::Stopped => self.report_unfinished()?,
            Event::Exhausted => return Err(self.abort_for_storage(size_of_val(&self.marks[..]))),
        }
        Ok(())
    }

    /// The delimiter after the present piece of text, if that is an argument.
    fn following(&self) -> Option<Span> {
        let (call, number) = match self.top().role {
            Role::Operand => (self.call(), self.call().evaluated),
            Role::Inserted { call, number, is_delimiter: false } => (&self.calls[call as usize], number),
            _ => return None,
        };
        Some(self.marks[call.first_mark + number].span)
    }

    /// True if a search steps over the call, or a fast path has given its value.
    #[inline]
    fn settled_without_call(&mut self, found: Found, first_mark: usize) -> bool {
        match self.top().sought {
            Some(_) => !matches!(self.definition(found).meaning, Meaning::Insert { .. }),
            None => self.call_in_place(found, first_mark),
        }
    }

    #[inline]
    pub fn definition(&self, found: Found) -> &Rc<Definition> {
        self.environment.symbols.definition(found.symbol, found.link)
    }

    /// Performs a call whose marks are the last from `first_mark` on.
    pub fn begin_call(&mut self, found: Found, first_mark: usize) -> Result<(), Aborted> {
        let definition = self.definition(found).clone();
        let (arguments, value, first_temporary) =
            (self.marks.len() - first_mark - 1, self.values.len(), self.temporaries.len());
        match definition.meaning {
            Meaning::Insert { .. } => self.budget.steps -= 1,
            _ => self.performed += 1,
        }
        let frames = size_of::<(Call, Piece)>() + size_of_val(&self.marks[first_mark..]);
        let replacement = match &definition.meaning {
            Meaning::Macro { text, temporaries, .. } => Some((text.clone(), *temporaries)),
            _ => None,
        };
        self.calls.push(Call {
            definition,
            first_mark,
            arguments,
            begun: found.begun,
            value,
            depth: self.environment.depth(),
            temporaries: Span::new(first_temporary, first_temporary),
            evaluated: 0,
            operand: value,
            learnt: Learnt::default(),
        });
        if self.observer.is_some() {
            self.observe_call();
        }
        let Some((text, temporaries)) = replacement else {
            self.gathering = (self.gathering.0 + 1, if self.gathering.0 == 0 { value } else { self.gathering.1 });
            self.require(frames)?;
            return self.operate();
        };
        self.require(temporaries.saturating_mul(size_of::<i64>()).saturating_add(frames))?;
        self.macro_depth += 1;
        self.temporaries.extend([arguments as i64, self.performed, self.macro_depth]);
        self.temporaries.resize(first_temporary + temporaries, 0);
        self.call_mut().temporaries.end += temporaries;
        let whole = Span::new(0, text.chars.len());
        self.push_piece(text, whole, Role::Replacement, Some(self.calls.len() as u32 - 1), 0);
        Ok(())
    }

    /// The innermost operation macro or insert has all the argument values that it wants.
    pub fn stop_gathering(&mut self) {
        self.gathering.0 -= 1;
        // Output that was written meanwhile could not be let go, and the next check may find a call gathering again.
        if self.gathering.0 == 0 && self.written > 0 {
            self.budget.next_check = 0;
        }
    }

    #[inline]
    pub fn end_call(&mut self) {
        if self.observer.is_some() {
            self.observe_return();
        }
        if let Some(call) = self.calls.pop() {
            self.marks.truncate(call.first_mark);
            self.temporaries.truncate(call.temporaries.start);
        }
    }

    #[inline(always)]
    pub fn push_piece(&mut self, text: Rc<Text>, span: Span, role: Role, owner: Owner, set_aside: usize) {
        let (first_label, depth) = (self.labels.len(), self.environment.depth());
        self.pieces.push(Piece {
            text,
            span,
            pos: span.start,
            role,
            owner,
            extra_lines: 0,
            sought: None,
            first_label,
            depth,
            set_aside,
            progress: Progress::default(),
        });
        self.start_code();
    }

    #[inline]
    pub fn end_piece(&mut self) -> Result<(), Aborted> {
        let &Piece { role, first_label, depth, set_aside, .. } = self.top();
        self.pieces.truncate(self.pieces.len() - 1);
        self.labels.truncate(first_label);
        self.environment.unwind(depth);
        self.environment.restore(set_aside);
        if role == Role::Operand {
            return self.operate();
        }
        self.macro_depth -= i64::from(role == Role::Replacement);
        self.end_call();
        Ok(())
    }

    /// Argument `number` of `call`, untrimmed.
    #[inline]
    pub fn argument(&self, call: &Call, number: usize) -> Span {
        let marks = &self.marks[call.first_mark..];
        Span::new(marks[number - 1].span.end, marks[number].span.start)
    }

    /// The place in `temporaries` or another bank of an integer variable.
    #[inline]
    pub fn locate(&self, bank: Bank, n: i64, owner: Owner) -> Result<usize, Fault> {
        match bank {
            Bank::Permanent => element(n, self.permanents.len()),
            Bank::System => element(n, self.system.0.len()),
            Bank::Temporary => owner.and_then(|call| {
                let Span { start, end } = self.calls[call as usize].temporaries;
                Some(start + element(n, end - start)?)
            }),
        }
        .ok_or(Fault::Element(bank as u8, n))
    }

    #[inline]
    pub fn fetch(&self, bank: Bank, n: i64, owner: Owner) -> Result<i64, Fault> {
        let place = self.locate(bank, n, owner)?;
        Ok(match bank {
            Bank::Permanent => self.permanents[place],
            Bank::Temporary => self.temporaries[place],
            Bank::System => self.system.0[place],
        })
    }

    #[inline]
    pub fn store(&mut self, bank: Bank, place: usize, value: i64) -> Result<(), Aborted> {
        match bank {
            Bank::Permanent => self.permanents[place] = value,
            Bank::Temporary => self.temporaries[place] = value,
            Bank::System => return self.set_system(place + 1, value),
        }
        Ok(())
    }

    pub fn set_system(&mut self, number: usize, value: i64) -> Result<(), Aborted> {
        let is = |variable: S| variable as usize == number;
        if number >= S::OutputLine as usize {
            self.write_output()?;
        } else if is(S::Stream) || is(S::TranslateFrom) || is(S::TranslateTo) {
            self.input.unread();
        } else if is(S::ExtraLetter) && value != self.system[S::ExtraLetter] {
            self.environment.set_alphabet(Alphabet::new(value, self.environment.alphabet.is_wide));
            self.structures.forget();
        }
        self.system.0[number - 1] = value;
        Ok(())
    }

    /// Writes the text that has become output.
    pub fn write_output(&mut self) -> Result<(), Aborted> {
        let (gatherers, first_value) = self.gathering;
        let end = if gatherers == 0 { self.values.len() } else { first_value };
        let written = self.output.write(&self.values[self.written..end], &mut self.system);
        self.written = end;
        // A trace shows the value of each call, so it is kept until the call is over.
        if gatherers == 0
            && (self.calls.is_empty() || self.observer.as_ref().is_none_or(|observer| !observer.is_tracing()))
        {
            self.values.clear();
            (self.written, self.budget.next_check) = (0, self.budget.next_check.min(BATCH));
        }
        written.map_err(|fault| self.abort_for_output(fault))
    }

    pub fn flush_output(&mut self) -> Result<(), Aborted> {
        self.write_output()?;
        self.output.flush().map_err(|fault| self.abort_for_output(fault))
    }

    /// The values that still take up workspace.
    pub fn unwritten(&self) -> &[Char] {
        &self.values[self.written..]
    }
}
