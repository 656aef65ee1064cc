//! Choosing a row of the table of machines, and showing the faults that it finds.

use std::path::Path;

use mli_targets::Fault;
use mli_targets::machine::{MACHINES, Machine};

use crate::diagnostics::{self, Blame, Report};
use crate::failure::{Failure, Result, did_you_mean};
use crate::files;
use crate::settings::{Given, check_taken};
use crate::source::Source;

/// What a file is to a machine, going by its extension.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    Assembly,
    Object,
    Program,
}

pub fn form_of(machine: &dyn Machine, file: &Path) -> Option<Form> {
    let facts = machine.facts();
    let forms = [
        (Some(facts.assembly_extension), Form::Assembly),
        (facts.object_extension, Form::Object),
        (Some(facts.program_extension), Form::Program),
    ];
    forms
        .into_iter()
        .find(|(extension, _)| extension.is_some_and(|known| files::has_extension(file, known)))
        .map(|row| row.1)
}

pub fn of_file(file: &Path) -> Option<&'static dyn Machine> {
    MACHINES.iter().copied().find(|machine| form_of(*machine, file).is_some())
}

pub fn named(name: &str) -> std::result::Result<&'static dyn Machine, String> {
    let found = MACHINES.iter().copied().find(|machine| machine.facts().name.eq_ignore_ascii_case(name));
    found.ok_or_else(|| {
        format!("there is no machine {name}{}; there are {}", did_you_mean(name, names()), names().join(", "))
    })
}

/// The machine that `-t` names, or else the one that a file is for.
pub fn chosen<'a>(name: Option<&str>, files: impl IntoIterator<Item = &'a Path>) -> Result<&'static dyn Machine> {
    let unknown =
        || format!("the file's extension does not tell the machine: give -t with one of {}", names().join(", "));
    name.map_or_else(|| files.into_iter().find_map(of_file).ok_or_else(unknown), named).map_err(Failure::Usage)
}

fn names() -> Vec<&'static str> {
    MACHINES.iter().map(|machine| machine.facts().name).collect()
}

pub fn has_linker(machine: &dyn Machine) -> bool {
    machine.facts().object_extension.is_some()
}

pub fn check_options(machine: &dyn Machine, given: &[Given]) -> Result<()> {
    check_taken(given, machine.facts().name, |option| match option {
        "listing" | "trace" | "steps" => true,
        "link-map" | "include" => has_linker(machine),
        _ => machine.facts().options.contains(&option),
    })
}

/// Draws each fault on its line: in the source that it names, or else in `text`. One with no line goes to `whole`.
pub fn refuse(faults: &[Fault], sources: &[Blame], text: Option<&Source>, whole: &Path) -> Failure {
    for group in faults.chunk_by(|a, b| (&a.source, a.line.is_some()) == (&b.source, b.line.is_some())) {
        let report = Report::of_faults(group);
        let blame = match &group[0].source {
            Some(name) => sources.iter().find(|blame| blame.name() == *name).cloned().or_else(|| from_disk(name)),
            None => text.cloned().map(Blame::from),
        };
        match blame.filter(|_| group[0].line.is_some()) {
            Some(blame) => blame.show(report),
            None => group.iter().for_each(|fault| {
                let file = fault.source.as_deref().map_or(whole, Path::new);
                diagnostics::show_without_text(file, fault);
            }),
        }
    }
    Failure::Reported
}

/// A source that an object file or a program remembers, if it is still there.
fn from_disk(name: &str) -> Option<Blame> {
    Source::read(Some(Path::new(name)).filter(|path| path.is_file())?).ok().map(Blame::from)
}
