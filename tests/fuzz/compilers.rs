//! Each compiler, as far as a program where the kit has the tools for that.

use std::process::Output;

use super::*;

/// An extension, and the command that takes it furthest.
const LANGUAGES: [(&str, &str); 7] = [
    ("lwl", "map"),
    ("l", "map"),
    ("m80", "map -t l80"),
    ("ml80", "build"),
    ("mpl", "build"),
    ("mpls", "build"),
    ("empl", "build"),
];

fn chosen() -> impl Iterator<Item = (&'static str, &'static str)> {
    LANGUAGES.into_iter().filter(|(extension, _)| is_chosen(extension))
}

impl Campaign {
    fn compile(&mut self, extension: &str, command: &str, text: &[u8]) {
        let (folder, name) = (tempfile::tempdir().unwrap(), format!("damaged.{extension}"));
        fs::write(folder.path().join(&name), text).unwrap();
        let done = mli(folder.path(), &command.split(' ').chain([&*name]).collect::<Vec<_>>());
        if !is_orderly(&done, &name) {
            self.found(extension, text, &format!("{}\n{}", done.status, String::from_utf8_lossy(&done.stderr)));
        }
    }
}

/// Whether all that was said is diagnostics on the user's file, and the status agrees with them.
fn is_orderly(done: &Output, name: &str) -> bool {
    let said = String::from_utf8_lossy(&done.stderr);
    let is_diagnostic = |paragraph: &str| {
        let mut lines = paragraph.lines();
        let (title, place) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
        let after_name = place.trim_start().strip_prefix("--> ").and_then(|place| place.strip_prefix(name));
        (title.starts_with("error") || title.starts_with("warning"))
            && after_name.is_some_and(|rest| rest.is_empty() || rest.starts_with(':'))
    };
    let has_error = said.lines().any(|line| line.starts_with("error"));
    said.split_terminator("\n\n").all(|paragraph| is_diagnostic(paragraph) || paragraph.starts_with("mli: and "))
        && done.status.code() == Some(has_error.into())
}

#[test]
fn damaged_sources_get_diagnostics() {
    let mut campaign = Campaign::new();
    for (extension, command) in chosen() {
        let samples = contents(&samples(extension));
        for _ in campaign.trials(8) {
            let text = campaign.damaged(&samples);
            campaign.compile(extension, command, &text);
        }
    }
    campaign.end();
}

#[test]
fn files_that_are_no_program_at_all_get_diagnostics() {
    let mut campaign = Campaign::new();
    let binary: Vec<_> = std::iter::repeat_with(|| campaign.random.u8(..)).take(2000).collect();
    for (extension, command) in chosen() {
        for text in [&b""[..], &binary, &b"([".repeat(2000)] {
            campaign.compile(extension, command, text);
        }
    }
    campaign.end();
}
