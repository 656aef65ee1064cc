//! What `map`, `build` and `run` share: the route, the engine, `--keep`, and the guard on the files that are read.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use mli_targets::machine::Machine;

use crate::building;
use crate::depfile;
use crate::diagnostics::Blame;
use crate::engine::Engine;
use crate::failure::Result;
use crate::files::{self, Kind};
use crate::keep::Keep;
use crate::kit::Kit;
use crate::machines;
use crate::mapping::Mapper;
use crate::options::Job;
use crate::route::{Atlas, Route};
use crate::source::Source;
use crate::workshop::Compiler;

pub struct Task<'a> {
    kit: &'a Kit,
    job: &'a Job,
    atlas: Atlas,
    pub route: Route,
    /// The machine, if the source is assembly text or an object file and so needs no route.
    direct: Option<&'static dyn Machine>,
    engine: Engine,
    keep: Option<Keep>,
    inputs: RefCell<Vec<PathBuf>>,
}

impl<'a> Task<'a> {
    pub fn to_text(kit: &'a Kit, job: &'a Job) -> Result<Self> {
        let atlas = Atlas::new(kit)?;
        let route = atlas.route(&job.source, &job.choice)?;
        Self::new(kit, job, atlas, route, &[])
    }

    pub fn to_program(kit: &'a Kit, job: &'a Job, further: &[PathBuf]) -> Result<Self> {
        let atlas = Atlas::new(kit)?;
        let is_unrouted = |machine: &&dyn Machine| {
            let is_its_target = job
                .choice
                .target
                .as_ref()
                .is_none_or(|name| name.as_os_str().eq_ignore_ascii_case(machine.facts().name));
            is_its_target && job.choice.lang.is_none() && atlas.language_of(&job.source).is_none()
        };
        let direct = machines::of_file(&job.source).filter(is_unrouted);
        let route =
            if direct.is_some() { Route::default() } else { atlas.route_to_program(&job.source, &job.choice)? };
        Ok(Task { direct, ..Self::new(kit, job, atlas, route, further)? })
    }

    fn new(kit: &'a Kit, job: &'a Job, atlas: Atlas, route: Route, further: &[PathBuf]) -> Result<Self> {
        let mut inputs = [std::slice::from_ref(&job.source), further, &route.inputs(kit)].concat();
        inputs.extend(job.ml1.clone());
        let keep = job.keep.as_deref().map(|folder| Keep::new(folder, inputs.clone()));
        let engine = Engine::chosen(job.ml1.as_deref())?.within(job.limits);
        Ok(Task { kit, job, atlas, route, direct: None, engine, keep, inputs: inputs.into() })
    }

    pub fn mapper(&self) -> Mapper<'_> {
        Mapper { kit: self.kit, engine: &self.engine, keep: self.keep.as_ref(), stats: self.job.stats }
    }

    /// Nothing if the recipe's commands make the program.
    pub fn machine(&self) -> Result<Option<&'static dyn Machine>> {
        self.direct.map_or_else(|| Ok(building::builder(&self.route)?.1.machine()), |machine| Ok(Some(machine)))
    }

    /// A source that is in the target's language already has no pass to find its faults, so the next one is asked.
    pub fn check_unmapped(&self, source: &Source) -> Result<()> {
        let language = self.job.choice.target.as_deref().and_then(|target| self.atlas.named(target));
        match language.filter(|_| self.route.0.is_empty()).and_then(|language| self.atlas.reader_of(language)) {
            Some(reader) => Mapper { keep: None, ..self.mapper() }.map(&Route(vec![reader.clone()]), source).map(drop),
            None => Ok(()),
        }
    }

    pub fn default_output(&self, extension: &str) -> PathBuf {
        let product = self.route.builder().filter(|_| files::is_standard(&self.job.source));
        files::named_after(product.map_or(&self.job.source, |(_, build)| Path::new(&build.product)), extension)
    }

    pub fn inputs(&self) -> Vec<PathBuf> {
        self.inputs.borrow().clone()
    }

    pub fn also_reads(&self, files: impl IntoIterator<Item = PathBuf>) {
        self.inputs.borrow_mut().extend(files);
    }

    /// Refuses outputs that would wipe out an input or each other.
    pub fn guard<'p>(&self, outputs: impl IntoIterator<Item = &'p Path>) -> Result<()> {
        files::check_outputs(outputs, &self.inputs.borrow())
    }

    /// Writes the outputs, of which the last is the one that a depfile speaks of.
    pub fn deliver(&self, outputs: Vec<(&Path, &[u8])>, depfile: Option<&Path>, kind: Kind) -> Result<()> {
        let rule = outputs.last().map(|(output, _)| depfile::rule(output, &self.inputs.borrow())).unwrap_or_default();
        let outputs: Vec<_> = depfile.map(|file| (file, &rule[..])).into_iter().chain(outputs).collect();
        // Modules may have come to light since the first guard.
        self.guard(outputs.iter().map(|(file, _)| *file))?;
        files::write_together(&outputs, kind)
    }

    /// The route that takes a file to the same target as the main source.
    fn route_for(&self, file: &Path) -> Option<Route> {
        let main = &self.job.source;
        let is_alike =
            file == main || main.extension().is_some_and(|own| files::has_extension(file, &own.to_string_lossy()));
        match (self.route.builder(), self.direct) {
            (Some(_), _) if is_alike => Some(self.route.clone()),
            (Some((target, _)), _) => {
                let is_source = target.claims(file) || self.atlas.language_of(file).is_some();
                is_source.then(|| self.atlas.route_through(file, target).ok())?
            }
            (None, machine) => self.atlas.route_to_program(file, &Default::default()).ok().filter(|route| {
                let own = route.builder().and_then(|(_, build)| build.machine());
                own.zip(machine).is_some_and(|(own, machine)| own.facts().name == machine.facts().name)
            }),
        }
    }
}

impl Compiler for Task<'_> {
    /// A source with more passes ahead of it may be what the other was made from.
    fn rank(&self, file: &Path) -> Option<usize> {
        self.route_for(file).map(|route| usize::MAX - route.0.len())
    }

    fn compile(&self, file: &Path) -> Result<(Vec<u8>, Blame)> {
        let source = Source::read(file)?;
        if file == self.job.source {
            return building::blamed_text(&self.mapper(), &self.route, &source);
        }
        let route = self.route_for(file).unwrap_or_default();
        self.also_reads(route.inputs(self.kit));
        let keep = self.keep.as_ref().map(|keep| keep.for_module(file));
        Mapper { keep: keep.as_ref(), ..self.mapper() }.map_with_blame(&route, &source)
    }
}
