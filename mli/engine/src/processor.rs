//! Setting up a process, and its outcome.

use std::io::{self, BufWriter, Read, Seek, Write};

use crate::error::Error;
use crate::input::{Input, Reader};
use crate::machine::Machine;
use crate::messages::Debugging;
use crate::observe::{Observer, Trace};
use crate::output::{Output, Writer};
use crate::snapshot::Wanted;
use crate::text::Alphabet;
use crate::variables::{S, SYSTEM_VARIABLES};
use crate::workspace::Budget;

const WORD: usize = 8;

fn buffered<'io>(writer: impl Write + 'io) -> Writer<'io> {
    BufWriter::new(Box::new(writer))
}

/// One ML/I process: give it its files and settings, then [`run`](Self::run) it.
///
/// It does its own buffering. A file that is not given takes nothing.
#[must_use]
pub struct Processor<'io> {
    inputs: Vec<Reader<'io>>,
    outputs: Vec<Writer<'io>>,
    listing: Option<Writer<'io>>,
    debugging: Writer<'io>,
    observer: Option<Observer<'io>>,
    snapshot: Option<&'io mut Vec<u8>>,
    settings: Vec<(usize, i64)>,
    workspace: usize,
    steps: i64,
    wide_letters: bool,
    fast: bool,
    frees_memory: bool,
}

impl Default for Processor<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'io> Processor<'io> {
    /// A process with no files and a workspace of 1 GiB.
    pub fn new() -> Self {
        Processor {
            inputs: Vec::new(),
            outputs: Vec::new(),
            listing: None,
            debugging: buffered(io::sink()),
            observer: None,
            snapshot: None,
            settings: Vec::new(),
            workspace: 1 << 30,
            steps: i64::MAX,
            wide_letters: false,
            fast: true,
            frees_memory: true,
        }
    }

    /// Adds the next input stream. Reading starts with the first, and S10 selects another.
    pub fn input(mut self, reader: impl Read + 'io) -> Self {
        self.inputs.push(Reader::Once(Box::new(reader)));
        self
    }

    /// Adds the next input stream, as one that S10 may also rewind.
    pub fn rewindable_input(mut self, reader: impl Read + Seek + 'io) -> Self {
        self.inputs.push(Reader::Rewindable(Box::new(reader)));
        self
    }

    /// Adds the next output file. S21 selects among the first four.
    pub fn output(mut self, writer: impl Write + 'io) -> Self {
        self.outputs.push(buffered(writer));
        self
    }

    /// Sets the listing file, which S20 turns on.
    pub fn listing(mut self, writer: impl Write + 'io) -> Self {
        self.listing = Some(buffered(writer));
        self
    }

    /// Sets the file for notes and error messages.
    pub fn debugging_file(mut self, writer: impl Write + 'io) -> Self {
        self.debugging = buffered(writer);
        self
    }

    /// Limits the workspace to `words` of eight bytes. It is allocated only as it is needed.
    pub fn workspace(mut self, words: usize) -> Self {
        self.workspace = words.saturating_mul(WORD);
        self
    }

    /// Stops a process that goes on for more than `steps` macro calls and inserts. It may get somewhat further.
    pub fn max_steps(mut self, steps: u64) -> Self {
        self.steps = steps.try_into().unwrap_or(i64::MAX);
        self
    }

    /// Makes letters of the bytes above 127, so that a word of UTF-8 is one atom.
    pub fn utf8_letters(mut self, on: bool) -> Self {
        self.wide_letters = on;
        self
    }

    /// Gives the system variable S`number` its first value.
    ///
    /// # Panics
    ///
    /// Unless `number` is from 1 to 24.
    pub fn set(mut self, number: usize, value: i64) -> Self {
        assert!((1..=SYSTEM_VARIABLES).contains(&number), "there is no variable S{number}");
        self.settings.push((number, value));
        self
    }

    /// Turns the fast paths off or on. Only the speed differs.
    pub fn fast_paths(mut self, on: bool) -> Self {
        self.fast = on;
        self
    }

    /// Writes each macro call with its place, arguments and value, or only the calls of the macro named.
    pub fn trace(mut self, writer: impl Write + 'io, only: Option<&str>) -> Self {
        self.observer.get_or_insert_default().trace = Some(Trace { file: buffered(writer), only: only.map(Vec::from) });
        self
    }

    /// Writes a table of calls and time by macro when the process ends.
    pub fn profile(mut self, writer: impl Write + 'io) -> Self {
        self.observer.get_or_insert_default().profile = Some(buffered(writer));
        self
    }

    /// Saves the time that a long text of macros in stream 1 takes, when it is used on one text after another.
    ///
    /// If `store` is from a process with the same settings whose stream 1 began alike, this one starts where that one
    /// turned to another stream. If not, `store` is filled for the next, or left empty. The results are the same.
    pub fn snapshot(mut self, store: &'io mut Vec<u8>) -> Self {
        self.snapshot = Some(store);
        self
    }

    /// Leaves the definitions in memory when the process ends, which is quicker if the program is about to exit.
    pub fn leak(mut self) -> Self {
        self.frees_memory = false;
        self
    }

    /// Runs the process to the end of its input, or to a fatal error.
    pub fn run(self) -> Outcome {
        let is_watched = self.listing.is_some() || self.observer.is_some();
        let wanted = self.snapshot.filter(|_| !is_watched).map(|store| {
            let settings = (&self.settings, self.outputs.len(), self.workspace, self.steps, self.wide_letters);
            Wanted { store, settings: format!("{settings:?}") }
        });
        let (input, output) = (Input::new(self.inputs, self.workspace), Output::new(self.outputs, self.listing));
        let mut machine =
            Machine::new(input, output, Debugging::new(self.debugging), Budget::new(self.workspace, self.steps));
        (machine.leaps, machine.shortcuts) = (self.fast, self.fast && self.observer.is_none());
        machine.observer = self.observer;
        machine.environment.set_alphabet(Alphabet::new(-1, self.wide_letters));
        let result = self.settings.iter().try_for_each(|&(number, value)| machine.set_system(number, value));
        let result = result.and_then(|()| wanted.map_or(Ok(()), |wanted| machine.use_snapshot(wanted)));
        let aborted = result.and_then(|()| machine.run()).is_err();
        machine.report_end_of_process();
        let _ = machine.observer.take().map(Observer::write_profile);
        let exit_status = match machine.system[S::Errors] {
            _ if aborted => 255,
            0 => 0,
            _ => 254,
        };
        if !self.frees_memory {
            std::mem::forget(machine.environment);
        }
        Outcome { exit_status, calls: machine.performed as u64, errors: machine.debugging.errors }
    }
}

/// How a process ended.
#[derive(Debug)]
#[must_use]
pub struct Outcome {
    exit_status: u8,
    calls: u64,
    errors: Vec<Error>,
}

impl Outcome {
    /// 0; 254 if S5, the count of errors, is not 0; 255 after a fatal error.
    pub fn exit_status(&self) -> u8 {
        self.exit_status
    }

    /// The macro calls performed, operation macros included.
    pub fn calls(&self) -> u64 {
        self.calls
    }

    /// The first thousand errors, and any fatal ones, in order.
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }
}
