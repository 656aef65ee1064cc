//! The one place where ML/I is run: the built-in engine, or any program with the classic command line.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Cursor, Write};
use std::path::Path;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use mli_engine::{ErrorKind, Processor};

use crate::cache::Cached;
use crate::failure::{Failure, Result};
use crate::options::Limits;
use crate::scratch;
use crate::tools::{self, Tool};

/// Stops a mapping that writes for ever before it fills the memory.
const LARGEST_OUTPUT: usize = 1 << 30;

pub enum Engine {
    BuiltIn(Limits),
    /// The words that start another ML/I.
    Other(Vec<OsString>),
}

/// What an ML/I process left behind.
pub struct Finished {
    pub outputs: Vec<Vec<u8>>,
    /// The debugging file.
    pub messages: Vec<u8>,
    pub status: u8,
    /// Only the built-in engine tells this.
    pub calls: Option<u64>,
    /// The limit that stopped it, in words that read on from the name of the pass.
    pub limit: Option<String>,
}

impl Default for Engine {
    fn default() -> Self {
        Engine::BuiltIn(Limits::default())
    }
}

impl Engine {
    /// The engine that `--ml1` asks for. A bare name is sought on PATH, as a shell would.
    pub fn chosen(program: Option<&Path>) -> Result<Engine> {
        Ok(match program {
            None => Engine::default(),
            Some(name) if name.components().count() == 1 => Engine::Other(vec![name.into()]),
            Some(path) => Engine::Other(vec![tools::absolute(path)?.into()]),
        })
    }

    pub fn within(self, limits: Limits) -> Engine {
        let Engine::Other(mut words) = self else { return Engine::BuiltIn(limits) };
        words.extend(limits.workspace.iter().flat_map(|size| ["-w".into(), size.to_string().into()]));
        Engine::Other(words)
    }

    /// Runs a pass: its macros, and the text to map.
    pub fn run_pass(&self, macros: &[u8], text: Vec<u8>, outputs: usize) -> Result<Finished> {
        let inputs = vec![macros.to_vec(), text];
        let &Engine::BuiltIn(limits) = self else { return self.run(inputs, outputs, None) };
        let mut cached = Cached::open(macros);
        let finished = run_built_in(inputs, outputs, limits, cached.as_mut().map(|cached| &mut cached.snapshot));
        cached.into_iter().for_each(Cached::keep);
        Ok(finished)
    }

    /// Runs one process on the input streams, with the given number of output files.
    pub fn run(&self, inputs: Vec<Vec<u8>>, outputs: usize, timeout: Option<Duration>) -> Result<Finished> {
        let limits = match self {
            Engine::Other(words) => return run_other(Tool::from_words(words), &inputs, outputs, timeout),
            Engine::BuiltIn(limits) => *limits,
        };
        let Some(timeout) = timeout else { return Ok(run_built_in(inputs, outputs, limits, None)) };
        // A thread cannot be stopped, so one that is out of time runs on until `mli` ends.
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || sender.send(run_built_in(inputs, outputs, limits, None)));
        receiver.recv_timeout(timeout).map_err(|_| tools::out_of_time(timeout))
    }
}

fn run_built_in(inputs: Vec<Vec<u8>>, outputs: usize, limits: Limits, snapshot: Option<&mut Vec<u8>>) -> Finished {
    let (mut outputs, mut messages) = (vec![Vec::new(); outputs], Vec::new());
    let processor = Processor::new().debugging_file(Bounded(&mut messages));
    let processor = limits.workspace.map(usize::from).into_iter().fold(processor, Processor::workspace);
    let processor = limits.max_steps.into_iter().fold(processor, Processor::max_steps);
    let processor = match snapshot {
        Some(store) => processor.snapshot(store),
        None => processor,
    };
    let processor = inputs.into_iter().fold(processor, |processor, text| processor.rewindable_input(Cursor::new(text)));
    let outcome = outputs.iter_mut().fold(processor, |processor, file| processor.output(Bounded(file))).run();
    let limit = outcome.errors().iter().find_map(|error| match error.kind {
        ErrorKind::Storage => Some(
            "filled its workspace; if it does not recurse without end and there is the memory, --workspace allows more"
                .into(),
        ),
        ErrorKind::Steps => {
            limits.max_steps.map(|steps| format!("took more than {steps} steps; --max-steps allows more"))
        }
        ErrorKind::Output => Some("wrote more than 1 GiB, or more than memory holds".into()),
        _ => None,
    });
    Finished { outputs, messages, status: outcome.exit_status(), calls: Some(outcome.calls()), limit }
}

/// The files have short names in the current folder, so that an ML/I on a small machine can open them.
fn run_other(mut ml1: Tool, inputs: &[Vec<u8>], outputs: usize, timeout: Option<Duration>) -> Result<Finished> {
    let scratch = scratch::folder()?;
    let outputs: Vec<_> = (1..=outputs).map(|number| format!("OUTPUT{number}")).collect();
    ml1.command.current_dir(scratch.path()).args(outputs.iter().flat_map(|name| ["-o", name]));
    for (number, text) in (1..).zip(inputs) {
        let name = format!("INPUT{number}");
        let path = scratch.path().join(&name);
        fs::write(&path, text).map_err(Failure::cannot("write", &path))?;
        ml1.command.arg(name);
    }
    let ran = ml1.capture(None, timeout)?;
    let (status, messages) = (ran.status, [ran.output, ran.messages].concat());
    let outputs = outputs.iter().map(|name| fs::read(scratch.path().join(name))).collect();
    match (status, outputs) {
        (0 | 254 | 255, Ok(outputs)) => Ok(Finished { outputs, messages, status, calls: None, limit: None }),
        (_, outputs) => {
            let fault = if outputs.is_err() { " and made no output file" } else { "" };
            let (name, messages) = (ml1.name(), String::from_utf8_lossy(&messages));
            let why = format!("`{name}` did not work as an ML/I: it ended with status {status}{fault}\n{messages}");
            Err(Failure::Fault(why.trim_end().into()))
        }
    }
}

struct Bounded<'a>(&'a mut Vec<u8>);

impl Write for Bounded<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() + bytes.len() > LARGEST_OUTPUT {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
