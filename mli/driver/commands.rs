//! `map`, `build`, `run` and `list`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::building;
use crate::engine::Engine;
use crate::failure::{CLOSED_PIPE, INTERRUPTED, Result, tell};
use crate::files::{self, Kind};
use crate::keep::Keep;
use crate::kit::Kit;
use crate::mapping::Mapper;
use crate::options::Job;
use crate::route::{Atlas, Route};
use crate::source::Source;
use crate::tools::{Tool, shell_status};

pub fn map(kit: &Kit, job: &Job, output: Option<&Path>) -> Result<()> {
    let route = Atlas::new(kit)?.route(&job.source, &job.choice)?;
    let text = perform(kit, job, &route, output, |mapper, source| mapper.map(&route, source))?;
    files::write(output.unwrap_or(Path::new("-")), &text, Kind::Text)
}

pub fn build(kit: &Kit, job: &Job, output: Option<PathBuf>) -> Result<()> {
    let route = Atlas::new(kit)?.route_to_program(&job.source, &job.choice)?;
    let (_, build) = building::builder(&route)?;
    let output = output.unwrap_or_else(|| default_output(&job.source, Path::new(&build.product)));
    let product = perform(kit, job, &route, Some(&output), |mapper, source| building::build(mapper, &route, source))?;
    files::write(&output, &files::read(&product.path)?, Kind::Program)
}

/// Gives the program's exit status.
pub fn run(kit: &Kit, job: &Job, arguments: &[OsString]) -> Result<u8> {
    let route = Atlas::new(kit)?.route_to_program(&job.source, &job.choice)?;
    let (target, build) = building::builder(&route)?;
    let product = perform(kit, job, &route, None, |mapper, source| building::build(mapper, &route, source))?;
    let mut runner = Tool::runner(target, build, &product.path)?;
    let status = runner.command.args(arguments).status().map_err(|error| runner.not_started(error))?;
    if status.code().is_none() && ![INTERRUPTED, CLOSED_PIPE].contains(&shell_status(status)) {
        tell(format!("mli: the program was ended by {status}\n"));
    }
    Ok(shell_status(status))
}

pub fn list(kit: &Kit) -> Result<()> {
    let atlas = Atlas::new(kit)?;
    let mut text = String::new();
    for recipe in atlas.0.iter().map(|mapping| &mapping.recipe).filter(|recipe| !recipe.extensions.is_empty()) {
        let language = recipe.reads.as_deref().unwrap_or_default();
        text += &format!("{language} (.{})\n", recipe.extensions.join(", ."));
        for (target, last) in atlas.targets(language) {
            let default = if atlas.default_target(language) == Some(target) { " (the default)" } else { "" };
            text += &format!("  -t {target:10} {}{default}\n", last.recipe.description);
        }
    }
    files::print(text)
}

/// What the three commands share: guarding the inputs, reading the source, `--keep` and `--stats`.
fn perform<T>(
    kit: &Kit,
    job: &Job,
    route: &Route,
    output: Option<&Path>,
    work: impl FnOnce(&Mapper, &Source) -> Result<T>,
) -> Result<T> {
    let mut inputs = route.inputs(kit);
    inputs.push(job.source.clone());
    inputs.extend(job.ml1.clone());
    if let Some(output) = output {
        files::check_output(output, &inputs)?;
    }
    let source = Source::read(&job.source)?;
    let keep = job.keep.as_deref().map(|folder| Keep::new(folder, inputs));
    let engine = &Engine::chosen(job.ml1.as_deref())?;
    work(&Mapper { kit, engine, keep: keep.as_ref(), stats: job.stats }, &source)
}

fn default_output(source: &Path, product: &Path) -> PathBuf {
    match source.file_name() {
        Some(name) if !files::is_standard(source) => {
            Path::new(name).with_extension(product.extension().unwrap_or_default())
        }
        _ => product.to_owned(),
    }
}
