//! Running a program that a port has built, and judging what it does.

use std::path::Path;
use std::time::Duration;

use crate::building;
use crate::difference;
use crate::failure::Result;
use crate::files::{self, Kind};
use crate::route::Route;
use crate::scratch;
use crate::tools::{Ran, Tool};

/// What a program is given, and what it must give.
#[derive(Default)]
pub struct Trial {
    pub arguments: Vec<String>,
    /// Files for its folder, by name.
    pub files: Vec<(String, Vec<u8>)>,
    pub input: Vec<u8>,
    pub status: u8,
    pub output: Vec<u8>,
    pub messages: Vec<u8>,
}

impl Trial {
    /// Runs the program in a scratch folder.
    pub fn run(&self, route: &Route, program: &Path, timeout: Duration) -> Result<Ran> {
        let (target, build) = building::builder(route)?;
        let folder = scratch::folder()?;
        let input = folder.path().join("standard-input");
        files::write(&input, &self.input, Kind::Text)?;
        for (name, text) in &self.files {
            files::write(&folder.path().join(name), text, Kind::Text)?;
        }
        let mut runner = Tool::runner(target, build, program)?;
        runner.command.current_dir(folder.path()).args(&self.arguments);
        runner.capture(Some(&input), Some(timeout))
    }

    /// What was wrong with a run, if anything.
    pub fn fault(&self, route: &Route, ran: &Ran) -> Option<String> {
        let has_console = route.builder().is_some_and(|(_, build)| build.console);
        let compared = |what: &str, wanted: &[u8], got: &[u8]| {
            let difference = || difference::unified("wanted", wanted, "got", got);
            (wanted != got).then(|| format!("{what} was wrong:\n{}", difference().trim_end()))
        };
        if ran.status != self.status {
            let said = String::from_utf8_lossy(if has_console && ran.messages.is_empty() {
                &ran.output
            } else {
                &ran.messages
            });
            let last_words = said.lines().last().map(|line| format!(", after writing: {line}")).unwrap_or_default();
            let signal = if (129..160).contains(&ran.status) { " (a crash, perhaps)" } else { "" };
            Some(format!("it ended with status {}{signal} and not {}{last_words}", ran.status, self.status))
        } else if has_console {
            let console = without_returns(&ran.output);
            let is_right = ran.messages.is_empty() && interleaves(&console, &self.output, &self.messages);
            let wanted = [&self.output[..], &self.messages].concat();
            compared("standard error", &[], &ran.messages)
                .or_else(|| compared("the console", &wanted, &console).filter(|_| !is_right))
        } else {
            compared("standard output", &self.output, &ran.output)
                .or_else(|| compared("standard error", &self.messages, &ran.messages))
        }
    }
}

fn without_returns(text: &[u8]) -> Vec<u8> {
    let is_return = |at: usize| text[at..].starts_with(b"\r\n");
    (0..text.len()).filter(|&at| !is_return(at)).map(|at| text[at]).collect()
}

/// Whether `text` is the other two shuffled together, each in its own order.
fn interleaves(text: &[u8], one: &[u8], other: &[u8]) -> bool {
    // Each way to account for the text so far, as the number of bytes that it takes from `one`.
    let mut ways = vec![0];
    for (at, byte) in text.iter().enumerate() {
        let onward = |taken: usize| {
            let from_other = (other.get(at - taken) == Some(byte)).then_some(taken);
            from_other.into_iter().chain((one.get(taken) == Some(byte)).then_some(taken + 1))
        };
        ways = ways.into_iter().flat_map(onward).collect();
        ways.dedup();
    }
    text.len() == one.len() + other.len() && !ways.is_empty()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_console_holds_both_streams_in_their_own_orders() {
        for console in ["aabac", "aacab", "aaabc", "acaab"] {
            assert!(interleaves(console.as_bytes(), b"aab", b"ac"), "{console}");
        }
        for console in ["abaac", "aab", "aabacc", "caaab"] {
            assert!(!interleaves(console.as_bytes(), b"aab", b"ac"), "{console}");
        }
    }
}
