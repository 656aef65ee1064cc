//! `mli bootstrap`: ML/I builds ML/I, and the result must map its own source just as its parent did.

use std::path::Path;
use std::time::Instant;

use crate::building;
use crate::difference;
use crate::engine::Engine;
use crate::failure::{Failure, Result, tell};
use crate::files::{self, Kind};
use crate::keep::Keep;
use crate::kit::Kit;
use crate::mapping::{Mapper, timed};
use crate::options::{Bootstrapping, Choice};
use crate::route::Atlas;
use crate::source::Source;
use crate::tools::Tool;

/// The joined source goes by this name.
const SOURCE: &str = "ml1.l";

pub fn bootstrap(kit: &Kit, options: &Bootstrapping) -> Result<()> {
    let choice = Choice { target: options.target.clone(), lang: None };
    let route = Atlas::new(kit)?.route_to_program(Path::new(SOURCE), &choice)?;
    let (target, build) = building::builder(&route)?;
    let mut parts = kit.place("l-source").files()?;
    parts.retain(|part| files::has_extension(part.path(), "l"));
    if parts.is_empty() {
        return Err(Failure::Fault(format!("{} holds no .l file", kit.place("l-source"))));
    }
    let mut inputs = route.inputs(kit);
    inputs.extend(parts.iter().filter_map(|part| part.on_disk()));
    if let Some(output) = &options.output {
        files::check_output(output, &inputs)?;
    }
    let source = Source::joined(SOURCE.into(), &parts)?;
    let keep = options.keep.as_deref().map(|folder| Keep::new(folder, inputs));

    let parent = Mapper { kit, engine: &Engine::BuiltIn, keep: keep.as_ref(), stats: options.stats };
    let first =
        step("the built-in engine maps l-source and the MD-logic", || building::whole_text(&parent, &route, &source))?;
    let product = step("that text is built, giving generation 1", || building::run_tools(&parent, &route, &first))?;

    let engine = &Engine::Other(Tool::runner(target, build, &product.path)?.words());
    let child = Mapper { engine, keep: None, ..parent };
    let second = step("generation 1 maps the same source", || building::whole_text(&child, &route, &source))?;
    if first != second {
        tell(difference::unified("by the built-in engine", &first, "by generation 1", &second));
        return Err(Failure::Fault("no fixed point: the two mapped texts differ".into()));
    }
    tell(format!("fixed point: the two mapped texts are the same {} bytes\n", first.len()));
    options.output.iter().try_for_each(|output| files::write(output, &files::read(&product.path)?, Kind::Program))
}

fn step<T>(what: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let started = Instant::now();
    let result = work();
    tell(timed(started, &format!("{what}{}", if result.is_ok() { "" } else { ": failed" })));
    result
}
