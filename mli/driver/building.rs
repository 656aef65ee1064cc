//! From mapped text to a program: adding the MD-logic, and running the recipe's tools.

use std::path::PathBuf;
use std::process::Stdio;
use std::time::Instant;

use tempfile::TempDir;

use crate::failure::{Failure, Result, tell};
use crate::files::{self, Kind};
use crate::kit::{self, Place};
use crate::mapping::Mapper;
use crate::recipe::{Build, Mapping};
use crate::route::{Atlas, Route};
use crate::scratch;
use crate::source::Source;
use crate::tools::Tool;

/// A program, which lasts as long as its scratch folder.
pub struct Product {
    pub path: PathBuf,
    _scratch: TempDir,
}

pub fn builder(route: &Route) -> Result<(&Mapping, &Build)> {
    route.builder().ok_or_else(|| Failure::Usage("that target gives text and no program: use `mli map`".into()))
}

pub fn build(mapper: &Mapper, route: &Route, source: &Source) -> Result<Product> {
    run_tools(mapper, route, &whole_text(mapper, route, source)?)
}

/// The mapped program with its MD-logic, ready for the tools.
pub fn whole_text(mapper: &Mapper, route: &Route, source: &Source) -> Result<Vec<u8>> {
    let (target, build) = builder(route)?;
    let program = mapper.map(route, source)?;
    let mut text = [kit::joined(&target.places(mapper.kit, &build.before))?, program].concat();
    for module in target.places(mapper.kit, &build.modules) {
        text.extend(map_module(mapper, target, &module)?);
    }
    text.extend(kit::joined(&target.places(mapper.kit, &build.after))?);
    if let Some(keep) = mapper.keep {
        keep.joined_text(&build.text, &text)?;
    }
    Ok(text)
}

pub fn run_tools(mapper: &Mapper, route: &Route, text: &[u8]) -> Result<Product> {
    let (target, build) = builder(route)?;
    let scratch = scratch::folder()?;
    let path = scratch.path().join(&build.product);
    files::write(&scratch.path().join(&build.text), text, Kind::Program)?;
    for step in build.steps.iter().filter(|step| build.applies(step)) {
        let started = Instant::now();
        let mut tool = Tool::new(step, target, &path)?;
        // The standard input and output belong to the program that is about to run.
        let done = tool.command.current_dir(scratch.path()).stdin(Stdio::null()).output();
        let done = done.map_err(|error| tool.not_started(error))?;
        tell([done.stdout, done.stderr].concat());
        if !done.status.success() {
            let (name, status) = (tool.name(), done.status);
            return Err(Failure::Fault(format!("`{name}` failed ({status}); --keep DIR saves the text that it read")));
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
