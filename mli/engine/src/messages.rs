//! The debugging file: errors, notes and the reports at the end of the process.

use std::io::{self, Write};
use std::sync::Arc;

use crate::context::{message, visible};
use crate::definition::{Kind, Meaning};
use crate::error::{Error, ErrorKind};
use crate::expression::Fault;
use crate::input::InputFault;
use crate::machine::{Machine, Role};
use crate::output::{OutputFault, Writer};
use crate::text::Char;
use crate::variables::S;

const WIDTH: usize = 72;
const LONGEST_CHAIN: usize = 64;
const MOST_ERRORS_KEPT: usize = 1000;

/// A fatal error has been reported.
pub(crate) struct Aborted;

pub(crate) struct Debugging<'io> {
    file: Writer<'io>,
    pub is_used: bool,
    column: usize,
    /// Whether lines still count against S12, and whether it has run out.
    metered: bool,
    exhausted: bool,
    pub errors: Vec<Error>,
}

impl<'io> Debugging<'io> {
    pub fn new(file: Writer<'io>) -> Self {
        Debugging { file, is_used: false, column: 0, metered: true, exhausted: false, errors: Vec::new() }
    }

    // There is nowhere to report a failure of the debugging file itself.
    fn put(&mut self, b: u8, quota: &mut i64) {
        if b != b'\n' && self.column == WIDTH {
            self.put(b'\n', quota);
        }
        if self.exhausted {
            return;
        }
        let _ = self.file.write_all(&[b]);
        self.column = if b == b'\n' { 0 } else { self.column + 1 };
        if b == b'\n' && self.metered {
            *quota = quota.saturating_sub(1);
            self.exhausted = *quota < 0;
        }
    }
}

struct Report {
    kind: ErrorKind,
    message: Vec<u8>,
    /// The line in the innermost piece of text, if the scan has gone beyond it.
    line: Option<i64>,
    needed: Option<usize>,
    cause: Option<io::Error>,
    /// What follows the context.
    ending: Vec<u8>,
}

impl Report {
    fn new(kind: ErrorKind, message: Vec<u8>) -> Self {
        Report { kind, message, line: None, needed: None, cause: None, ending: Vec::new() }
    }
}

impl Machine<'_> {
    fn say(&mut self, bytes: impl AsRef<[u8]>) {
        self.debugging.is_used = true;
        for &b in bytes.as_ref() {
            self.debugging.put(b, &mut self.system[S::Quota]);
        }
    }

    fn lines_of(&self, piece: usize, innermost_line: Option<i64>) -> (i64, i64) {
        innermost_line.filter(|_| piece + 1 == self.pieces.len()).map_or_else(|| self.lines(piece), |line| (line, line))
    }

    fn say_context(&mut self, innermost_line: Option<i64>) {
        self.say("\n\ndetected in\n");
        if self.calls.len() == self.pieces.len() {
            self.say(self.described_call(self.calls.len() - 1));
        }
        for piece in (0..self.pieces.len()).rev() {
            if self.debugging.exhausted {
                break;
            }
            self.say(self.context_entry(piece, self.lines_of(piece, innermost_line)));
        }
    }

    /// Counts an error and keeps it as data.
    fn record(&mut self, report: &mut Report) {
        self.system.add(S::Errors, 1);
        let fatal = matches!(
            report.kind,
            ErrorKind::Storage | ErrorKind::Steps | ErrorKind::Quota | ErrorKind::Input | ErrorKind::Output
        );
        if fatal || self.debugging.errors.len() < MOST_ERRORS_KEPT {
            let pieces = (1..self.pieces.len()).rev().take(LONGEST_CHAIN - 1).chain([0]);
            let chain = pieces.map(|piece| self.frame(piece, self.lines_of(piece, report.line).0)).collect();
            let message = String::from_utf8_lossy(report.message.trim_ascii()).into_owned();
            self.debugging.errors.push(Error {
                kind: report.kind,
                message,
                chain,
                needed: report.needed,
                cause: report.cause.take().map(Arc::new),
            });
        }
    }

    fn report(&mut self, mut report: Report) -> Result<(), Aborted> {
        // On a terminal, a message belongs after the output that led up to it.
        if report.kind != ErrorKind::Output {
            self.flush_output()?;
        }
        self.record(&mut report);
        self.say("\n\nError(s)\n");
        self.say(report.message);
        self.say_context(report.line);
        self.say(report.ending);
        self.end_message()
    }

    fn end_message(&mut self) -> Result<(), Aborted> {
        let exhausted = std::mem::take(&mut self.debugging.exhausted);
        if exhausted {
            let mut report = Report::new(ErrorKind::Quota, message!("Debugging file lines quota exhausted"));
            self.debugging.metered = false;
            self.record(&mut report);
            self.say(message!("\n\nError(s)\n\n", report.message, "\n\n"));
        }
        let _ = self.debugging.file.flush();
        if exhausted { Err(Aborted) } else { Ok(()) }
    }

    pub fn note(&mut self, text: &[Char]) -> Result<(), Aborted> {
        self.flush_output()?;
        self.say(message!("\n", visible(text)));
        if self.system[S::BareNotes] == 0 {
            self.say_context(None)
        } else {
            self.say("\n")
        }
        self.end_message()
    }

    /// The innermost call, an operation macro or insert, has failed.
    pub fn report_abandoned(&mut self, fault: Fault) -> Result<(), Aborted> {
        let mut report = match fault {
            Fault::IllegalValue => {
                let start = format!("Argument {} has illegal value, viz \"", self.call().evaluated);
                Report::new(ErrorKind::IllegalValue, message!(start, self.quoted(self.operand()), "\""))
            }
            Fault::Element(letter, n) => {
                Report::new(ErrorKind::IllegalElement, message!([letter], format!("{n} is illegal macro element")))
            }
            Fault::Overflow => Report::new(ErrorKind::Overflow, message!("Arithmetic overflow")),
        };
        let noun = if matches!(self.call().definition.meaning, Meaning::Insert { .. }) { "Insert " } else { "Macro " };
        report.ending = message!(noun, self.call_name(self.calls.len() - 1), " aborted due to above error\n\n");
        self.report(report)
    }

    pub fn report_label_again(&mut self, number: i64) -> Result<(), Aborted> {
        self.report(Report::new(ErrorKind::LabelPlacedTwice, format!("Label {number} is multiply-defined").into()))
    }

    /// Reports the warning markers without a macro name that the scan has just met.
    #[inline]
    pub fn report_strays(&mut self) -> Result<(), Aborted> {
        if self.scratch.strays.is_empty() { Ok(()) } else { self.report_each_stray() }
    }

    #[cold]
    fn report_each_stray(&mut self) -> Result<(), Aborted> {
        for stray in std::mem::take(&mut self.scratch.strays) {
            if self.system[S::QuietMarkers] == 0 {
                let text = if self.top().role == Role::Source { &self.input.chars[..] } else { &self.top().text.chars };
                let message =
                    message!("Illegal macro name after warning, viz \"", self.quoted(stray.atom.of(text)), "\"");
                let line = Some(self.line(self.pieces.len() - 1, stray.place));
                self.report(Report { line, ..Report::new(ErrorKind::NameAfterWarning, message) })?;
            }
        }
        Ok(())
    }

    /// Gives up on the open constructions and the label sought, and returns a line for each.
    fn take_unfinished(&mut self) -> Vec<u8> {
        let top = self.pieces.len() - 1;
        let mut lines = Vec::new();
        // More lines than the quota allows would never be shown.
        let most = usize::try_from(self.system[S::Quota]).unwrap_or(0).saturating_add(1);
        for open in std::mem::take(&mut self.scratch.open).iter().rev().take(most) {
            let definition = &open.definition;
            let choices: Vec<_> =
                definition.structure.choices(open.expected).map(|i| self.spelling(definition, i)).collect();
            lines.extend(message!(
                "Delimiter ",
                choices.join(&b" or "[..]),
                format!(" of {} ", definition.kind().noun()),
                self.spelling(definition, open.name),
                format!(" in line {} of current text not found\n", self.line(top, open.begun)),
            ));
        }
        if let Some((label, place)) = self.top_mut().sought.take() {
            let line = self.line(top, place);
            lines.extend(format!("Label {label} referenced in line {line} of current text not found\n").bytes());
        }
        lines
    }

    /// The text has ended, or a stop marker has been met.
    pub fn report_unfinished(&mut self) -> Result<(), Aborted> {
        let lines = self.take_unfinished();
        if lines.is_empty() { Ok(()) } else { self.report(Report::new(ErrorKind::NotFound, lines)) }
    }

    #[cold]
    pub fn abort_for_storage(&mut self, needed: usize) -> Aborted {
        let lines = self.take_unfinished();
        let because = if lines.is_empty() { "" } else { " possibly due to\n" };
        let message = message!("Process aborted for lack of storage", because, lines);
        let _ = self.report(Report { needed: Some(needed), ..Report::new(ErrorKind::Storage, message) });
        Aborted
    }

    fn abort(&mut self, kind: ErrorKind, message: String, cause: Option<io::Error>) -> Aborted {
        let ending = message!("Process aborted due to above error\n");
        let _ = self.report(Report { cause, ending, ..Report::new(kind, message!("\n", message)) });
        Aborted
    }

    #[cold]
    pub fn abort_for_steps(&mut self) -> Aborted {
        self.abort(ErrorKind::Steps, "Step limit reached".into(), None)
    }

    #[cold]
    pub fn abort_for_input(&mut self, fault: InputFault) -> Aborted {
        let (message, cause) = match fault {
            InputFault::Storage => return self.abort_for_storage(size_of_val(&self.input.chars[..])),
            InputFault::NoSuchStream(n) => (format!("S10 has illegal value, viz \"{n}\""), None),
            InputFault::CannotRewind => ("Cannot rewind input stream".into(), None),
            InputFault::Unreadable(n, cause) => (format!("Error while reading input stream {n}"), Some(cause)),
        };
        self.abort(ErrorKind::Input, message, cause)
    }

    #[cold]
    pub fn abort_for_output(&mut self, OutputFault(number, cause): OutputFault) -> Aborted {
        let file = number.map_or("the listing file".into(), |n| format!("output file {n}"));
        self.abort(ErrorKind::Output, format!("Error while writing to {file}"), Some(cause))
    }

    /// What S18 asks for.
    pub fn report_end_of_process(&mut self) {
        self.debugging.metered = false;
        if self.system[S::Reports] & 1 != 0 {
            self.say(self.list_of_names());
        }
        if self.system[S::Reports] & 2 != 0 {
            let count = |n: i64, noun| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
            let (lines, calls) =
                (count(self.system[S::SourceLine].wrapping_sub(1), "line"), count(self.performed, "call"));
            self.say(format!("\nAt end of process: {lines}, {calls}\n"));
        }
        let _ = self.debugging.file.flush();
    }

    fn list_of_names(&self) -> Vec<u8> {
        let names = self.environment.user_names();
        let mut list = Vec::new();
        for kind in Kind::ALL {
            list.extend(format!("\nDefined {}s:\n", kind.noun()).bytes());
            for (entry, definition) in names.iter().filter(|(entry, _)| entry.role.kind == kind) {
                list.extend(message!("  ", self.spelling(definition, entry.name as usize), "\n"));
            }
        }
        list
    }
}
