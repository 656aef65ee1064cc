//! Running the passes of a route, each on the text that the one before it wrote.

use std::time::Instant;

use crate::diagnostics::{Blame, Report};
use crate::engine::{Engine, Finished};
use crate::failure::{Failure, Result, tell};
use crate::keep::Keep;
use crate::kit::{self, Kit};
use crate::origins::Origins;
use crate::progress::Progress;
use crate::route::Route;
use crate::source::{Source, count_lines};

/// Goes before the macro text, so that the text to map is read after it, and its own lines are counted from 1.
const OPENING: &[u8] = b"MCSET S23 = 2\nMCSET S2 = 0\n";

pub struct Pass {
    /// The last of its files that is not from a library.
    pub name: String,
    pub macros: Vec<u8>,
    /// If this pass counts lines in its own input and not in an earlier text, the language of that input.
    renumbers: Option<String>,
    /// It writes a table of origins to output file 2.
    origins: bool,
    /// It comes with `mli`, so that ML/I's account of its calls would mean nothing to the user.
    built_in: bool,
}

/// What every step of a command needs.
#[derive(Clone, Copy)]
pub struct Mapper<'a> {
    pub kit: &'a Kit,
    pub engine: &'a Engine,
    pub keep: Option<&'a Keep>,
    pub stats: bool,
}

impl Mapper<'_> {
    pub fn map(&self, route: &Route, source: &Source) -> Result<Vec<u8>> {
        self.map_with_blame(route, source).map(|(text, _)| text)
    }

    /// Also gives the text that the line numbers in the result refer to.
    pub fn map_with_blame(&self, route: &Route, source: &Source) -> Result<(Vec<u8>, Blame)> {
        let passes = self.passes(route)?;
        if let Some(keep) = self.keep {
            keep.begin(source, &passes)?;
        }
        let (mut text, mut blame) = (source.text.clone(), Blame::from(source.clone()));
        for (index, pass) in passes.iter().enumerate() {
            if let Some(language) = &pass.renumbers {
                blame = Source::new(format!("{} as {language}", source.path.display()).into(), text.clone()).into();
            }
            let (started, lines_in) = (Instant::now(), count_lines(&text));
            let progress = Progress::of(&format!("{}: pass {} of {}", source.path.display(), index + 1, passes.len()));
            let mut finished = self.engine.run_pass(&pass.macros, text, 1 + usize::from(pass.origins))?;
            drop(progress);
            text = finished.outputs.swap_remove(0);
            let calls = finished.calls.map(|calls| format!(", {calls} calls")).unwrap_or_default();
            self.note(started, &format!("{}: {lines_in} lines in, {} out{calls}", pass.name, count_lines(&text)));
            if let Some(keep) = self.keep {
                keep.result(index, &text)?;
            }
            judge(pass, &finished, &blame)?;
            if let Some(table) = finished.outputs.pop() {
                let malformed = || Failure::Fault(format!("the pass {} wrote a malformed table of origins", pass.name));
                blame.origins.push(Origins::read(&table, &text).ok_or_else(malformed)?.into());
            }
        }
        Ok((text, blame))
    }

    /// A line of `--stats`.
    pub fn note(&self, started: Instant, step: &str) {
        if self.stats {
            tell(timed(started, step));
        }
    }

    fn passes(&self, route: &Route) -> Result<Vec<Pass>> {
        let (mut passes, mut renumbers) = (Vec::new(), None);
        for mapping in &route.0 {
            let built_in = mapping.folder.on_disk().is_none();
            for (number, paths) in (1..).zip(&mapping.recipe.passes) {
                let places = mapping.places(self.kit, paths);
                let own = paths.iter().rposition(|path| !path.starts_with("kit:")).unwrap_or(paths.len() - 1);
                let name = places[own].to_string();
                let macros = [OPENING, &kit::joined(&places)?].concat();
                let origins = mapping.recipe.origins && number == mapping.recipe.passes.len();
                passes.push(Pass { name, macros, renumbers: renumbers.take(), origins, built_in });
            }
            if !mapping.recipe.keeps_lines && !mapping.recipe.origins {
                renumbers = Some(mapping.recipe.writes.clone().unwrap_or_else(|| "mapped".into()));
            }
        }
        Ok(passes)
    }
}

pub fn timed(started: Instant, step: &str) -> String {
    format!("{:8.3} s  {step}\n", started.elapsed().as_secs_f64())
}

/// Shows what a pass had to say, and stops the route if it found a fault.
fn judge(pass: &Pass, finished: &Finished, blame: &Blame) -> Result<()> {
    let (report, file) = (Report::read(&finished.messages), blame.source.path.display());
    let has_errors = report.has_errors();
    // Whatever went wrong after a fault was reported may be a result of it. With `--kit`, all is shown.
    let is_explained = has_errors || finished.limit.is_some();
    blame.show(if pass.built_in && is_explained { report.without_raw_messages() } else { report });
    if let Some(limit) = &finished.limit {
        return Err(Failure::Fault(format!("{file}: the pass {} {limit}", pass.name)));
    }
    if has_errors {
        return Err(Failure::Reported);
    }
    if finished.status != 0 {
        let lines = count_lines(&pass.macros) - count_lines(OPENING);
        return Err(Failure::Fault(format!(
            "the pass {} failed on {file}\n\
             Unless the pass sets S2, ML/I calls its macro text lines 1 to {lines}, and counts on through {file}",
            pass.name
        )));
    }
    Ok(())
}
