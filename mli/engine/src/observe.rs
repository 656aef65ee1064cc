//! Aids for writing macros: a trace of the calls, and a profile.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use crate::context::message;
use crate::definition::Kind;
use crate::machine::Machine;
use crate::output::Writer;

/// Deeper calls are not indented further, or a trace would grow with the square of the depth.
const DEEPEST_INDENT: usize = 40;

pub(crate) struct Trace<'io> {
    pub file: Writer<'io>,
    pub only: Option<Vec<u8>>,
}

#[derive(Default)]
struct Tally {
    calls: u64,
    in_progress: usize,
    own: Duration,
    total: Duration,
}

/// A macro call in progress.
struct Running {
    name: Vec<u8>,
    started: Instant,
    in_inner_calls: Duration,
}

#[derive(Default)]
pub(crate) struct Observer<'io> {
    pub trace: Option<Trace<'io>>,
    pub profile: Option<Writer<'io>>,
    tallies: BTreeMap<Vec<u8>, Tally>,
    running: Vec<Running>,
}

impl Observer<'_> {
    pub fn is_tracing(&self) -> bool {
        self.trace.is_some()
    }

    /// A name matches with or without the bracket or other punctuation that ends it.
    fn traces(&self, name: &[u8]) -> bool {
        let names =
            |only: &[u8]| name.strip_prefix(only).is_some_and(|rest| !rest.iter().any(u8::is_ascii_alphanumeric));
        self.trace.as_ref().is_some_and(|trace| trace.only.as_deref().is_none_or(names))
    }

    fn write_trace(&mut self, line: Option<Vec<u8>>) {
        if let (Some(trace), Some(line)) = (&mut self.trace, line) {
            let indent = "  ".repeat(self.running.len().min(DEEPEST_INDENT));
            let shown: Vec<_> = line.split(|&b| b == b'\n').collect();
            // An aid that cannot be written is no reason to stop the process.
            let _ = trace
                .file
                .write_all(&message!(indent, shown.join(&b"\\n"[..]), "\n"))
                .and_then(|()| trace.file.flush());
        }
    }

    fn enter(&mut self, name: Vec<u8>) {
        let tally = self.tallies.entry(name.clone()).or_default();
        tally.calls += 1;
        tally.in_progress += 1;
        self.running.push(Running { name, started: Instant::now(), in_inner_calls: Duration::ZERO });
    }

    fn leave(&mut self) {
        let Some(call) = self.running.pop() else { return };
        let elapsed = call.started.elapsed();
        if let Some(caller) = self.running.last_mut() {
            caller.in_inner_calls += elapsed;
        }
        let tally = self.tallies.entry(call.name).or_default();
        tally.own += elapsed.saturating_sub(call.in_inner_calls);
        tally.in_progress -= 1;
        // The time of a recursive call is already part of the outermost one's.
        if tally.in_progress == 0 {
            tally.total += elapsed;
        }
    }

    pub fn write_profile(mut self) -> io::Result<()> {
        while !self.running.is_empty() {
            self.leave();
        }
        let Some(mut file) = self.profile else { return Ok(()) };
        let mut rows: Vec<_> = self.tallies.iter().collect();
        rows.sort_by_key(|(_, tally)| Reverse(tally.own));
        writeln!(file, "{:>12} {:>12} {:>12}  macro", "calls", "own ms", "total ms")?;
        for (name, Tally { calls, own, total, .. }) in rows {
            let (own, total) = (own.as_secs_f64() * 1e3, total.as_secs_f64() * 1e3);
            file.write_all(&message!(format!("{calls:12} {own:12.3} {total:12.3}  "), name, "\n"))?;
        }
        file.flush()
    }
}

impl Machine<'_> {
    /// If the innermost call is of a macro: its name, and whether it is traced.
    fn observed_call(&self) -> Option<(Vec<u8>, bool)> {
        let observer = self.observer.as_ref().filter(|_| self.call().definition.kind() == Kind::Macro)?;
        let name = self.call_name(self.calls.len() - 1);
        let traced = observer.traces(&name);
        Some((name, traced))
    }

    #[cold]
    pub fn observe_call(&mut self) {
        let Some((name, traced)) = self.observed_call() else { return };
        let call = self.calls.len() - 1;
        let line = traced.then(|| {
            let arguments: Vec<u8> = self.quoted_arguments(call).flat_map(|text| message!(" \"", text, "\"")).collect();
            message!("> ", name, arguments, format!(" at line {} of ", self.lines(call).0), self.piece_title(call))
        });
        if let Some(observer) = &mut self.observer {
            observer.write_trace(line);
            observer.enter(name);
        }
    }

    #[cold]
    pub fn observe_return(&mut self) {
        let Some((name, traced)) = self.observed_call() else { return };
        let line = traced.then(|| message!("< ", name, " = \"", self.quoted(&self.values[self.call().value..]), "\""));
        if let Some(observer) = &mut self.observer {
            observer.leave();
            observer.write_trace(line);
        }
    }
}
