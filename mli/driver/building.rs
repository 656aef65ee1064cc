//! From mapped text to a program: adding the MD-logic, and running the recipe's commands.

use std::path::{Path, PathBuf};
use std::time::Instant;

use tempfile::TempDir;

use crate::diagnostics::Blame;
use crate::failure::{Failure, Result, tell};
use crate::files::{self, Kind};
use crate::kit::{self, Place};
use crate::mapping::Mapper;
use crate::progress::Progress;
use crate::recipe::{Build, Mapping, Step};
use crate::route::{Atlas, Route};
use crate::scratch;
use crate::settings::{Given, Making, check_taken};
use crate::source::Source;
use crate::tools::Tool;
use crate::workshop::Workshop;

/// A program, which lasts as long as its scratch folder.
pub struct Product {
    pub path: PathBuf,
    _scratch: TempDir,
}

pub fn builder(route: &Route) -> Result<(&Mapping, &Build)> {
    route.builder().ok_or_else(|| Failure::Usage("that target gives text and no program: use `mli map`".into()))
}

/// For a target that has no linker to offer, or that adds its MD-logic to each text.
pub fn no_linking(target: &Mapping) -> Failure {
    Failure::Usage(format!("the target {} makes a whole program from one source", name_of(target)))
}

fn name_of(target: &Mapping) -> String {
    target.recipe.writes.clone().unwrap_or_else(|| target.folder.to_string())
}

/// Refuses what none of a recipe's commands takes.
pub fn check_options(target: &Mapping, build: &Build, making: &[Given], running: &[Given], links: bool) -> Result<()> {
    if links {
        return Err(no_linking(target));
    }
    let name = name_of(target);
    let applies = |step: &&Step| build.applies(step);
    check_taken(making, &name, |option| {
        build.steps.iter().filter(applies).any(|step| step.options.contains_key(option))
    })?;
    check_taken(running, &name, |option| {
        target.recipe.run.iter().find(applies).is_some_and(|step| step.options.contains_key(option))
    })
}

/// The mapped program with its MD-logic, ready for the tools.
pub fn whole_text(mapper: &Mapper, route: &Route, source: &Source) -> Result<Vec<u8>> {
    blamed_text(mapper, route, source).map(|(text, _)| text)
}

pub fn blamed_text(mapper: &Mapper, route: &Route, source: &Source) -> Result<(Vec<u8>, Blame)> {
    let (target, build) = builder(route)?;
    let (program, blame) = mapper.map_with_blame(route, source)?;
    let mut text = [kit::joined(&target.places(mapper.kit, &build.before))?, program].concat();
    for module in target.places(mapper.kit, &build.modules) {
        text.extend(map_module(mapper, target, &module)?);
    }
    text.extend(kit::joined(&target.places(mapper.kit, &build.after))?);
    if let Some(keep) = mapper.keep {
        keep.joined_text(&build.text, &text)?;
    }
    Ok((text, blame))
}

/// Makes a program from the whole text, with no options.
pub fn run_tools(mapper: &Mapper, route: &Route, text: &[u8]) -> Result<Product> {
    let (_, build) = builder(route)?;
    let Some(machine) = build.machine() else { return run_steps(mapper, route, text, &[]) };
    let (making, scratch) = (Making::default(), scratch::folder()?);
    let mut workshop = Workshop::new(machine, &making, mapper.stats, None);
    workshop.add_assembly(&Source::new(Path::new(&build.text).to_owned(), text.to_vec()))?;
    let path = scratch.path().join(&build.product);
    files::write(&path, &workshop.link(false)?, Kind::Text)?;
    Ok(Product { path, _scratch: scratch })
}

pub fn run_steps(mapper: &Mapper, route: &Route, text: &[u8], given: &[Given]) -> Result<Product> {
    let (target, build) = builder(route)?;
    let scratch = scratch::folder()?;
    let path = scratch.path().join(&build.product);
    files::write(&scratch.path().join(&build.text), text, Kind::Program)?;
    for step in build.steps.iter().filter(|step| build.applies(step)) {
        let started = Instant::now();
        let mut tool = Tool::with_options(step, target, &path, given)?;
        tool.command.current_dir(scratch.path());
        let progress = Progress::of(&tool.name());
        // The standard input and output belong to the program that is about to run.
        let done = tool.capture(None, None)?;
        drop(progress);
        tell([done.output, done.messages].concat());
        if done.status != 0 {
            let (name, status) = (tool.name(), done.status);
            return Err(Failure::Fault(format!(
                "`{name}` failed with status {status}; --keep DIR saves the text that it read"
            )));
        }
        mapper.note(started, &step.command.join(" "));
    }
    if !path.is_file() {
        return Err(Failure::Fault(format!("the steps of the recipe in {} made no {}", target.folder, build.product)));
    }
    Ok(Product { path, _scratch: scratch })
}

fn map_module(mapper: &Mapper, target: &Mapping, module: &Place) -> Result<Vec<u8>> {
    let atlas = Atlas::new(mapper.kit)?;
    let mut parts = module.files()?;
    parts.retain(|part| target.claims(part.path()) || atlas.language_of(part.path()).is_some());
    let first = parts.first().ok_or_else(|| Failure::Fault(format!("the module {module} has no source file")))?;
    let route = atlas.route_through(first.path(), target)?;
    let source = Source::joined(module.path().to_owned(), &parts)?;
    Mapper { keep: None, ..*mapper }.map(&route, &source)
}
