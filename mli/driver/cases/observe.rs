//! Running one case.
//!
//! Only text is ever blessed. A case that does not build, ends with the wrong status, runs out of time, or is not
//! refused where it says, is an `Err`, and has no results to record.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::compare::Observed;
use super::find::{Case, Kind, lines_of};
use super::stage::Stage;
use crate::engine::Engine;
use crate::failure::{Failure, Result};
use crate::files;
use crate::kit::{self, Kit};
use crate::port::trial::Trial;
use crate::route::Atlas;
use crate::scratch;
use crate::tools::{Ran, Tool, absolute};

pub struct Bench<'a> {
    pub kit: &'a Kit,
    pub atlas: &'a Atlas,
    pub engine: &'a Engine,
    pub timeout: Duration,
    /// The files that the builds have read so far.
    pub read: Mutex<HashSet<PathBuf>>,
}

impl Ran {
    fn expect_status(&self, wanted: u8, what: &str) -> Result<()> {
        if self.status == wanted {
            return Ok(());
        }
        let messages = String::from_utf8_lossy(&self.messages);
        Err(Failure::Fault(format!("{what} ended with status {}, not {wanted}\n{messages}", self.status)))
    }

    fn results(self, case: &Case) -> Result<Vec<Observed>> {
        Ok(vec![Observed::output(case.file("out"), self.output)?, Observed::messages(case.file("err"), self.messages)?])
    }
}

impl Bench<'_> {
    pub fn observe(&self, case: &Case) -> Result<Vec<Observed>> {
        match case.kind {
            Kind::Macros => self.macros(case),
            Kind::Program => self.program(case),
            Kind::Refusal => self.refusal(case),
        }
    }

    fn macros(&self, case: &Case) -> Result<Vec<Observed>> {
        let (prelude, postlude) = (kit::joined(&case.settings.prelude)?, kit::joined(&case.settings.postlude)?);
        let mut inputs = vec![[prelude, files::read(&case.source)?, postlude].concat()];
        for stream in case.further_files("ml1", 5) {
            inputs.push(files::read(&stream)?);
        }
        let outputs = [vec![case.file("out")], case.further_files("out", 4)].concat();
        let finished = self.engine.run(inputs, outputs.len(), Some(self.timeout))?;
        if let Some(wanted) = stated_status(case)? {
            Ran { status: finished.status, output: Vec::new(), messages: finished.messages.clone() }
                .expect_status(wanted, "ML/I")?;
        }
        let outputs = outputs.into_iter().zip(finished.outputs).map(|(file, text)| Observed::output(file, text));
        outputs.chain([Observed::messages(case.file("err"), finished.messages)]).collect()
    }

    fn program(&self, case: &Case) -> Result<Vec<Observed>> {
        let (ran, was_run) = self.attempt(case)?;
        match (was_run, self.builds(case)?) {
            (true, _) => ran.expect_status(stated_status(case)?.unwrap_or(0), "the program")?,
            (false, builds) => ran.expect_status(0, if builds { "the build" } else { "the mapping" })?,
        }
        let route = self.atlas.route(&case.source, &case.settings.choice)?;
        if route.builder().is_some_and(|(_, build)| build.console) {
            // Two files cannot be made from one console, so there is nothing to bless.
            let expected = |extension| fs::read(case.file(extension)).unwrap_or_default();
            let trial =
                Trial { status: ran.status, output: expected("out"), messages: expected("err"), ..Trial::default() };
            return trial.fault(&route, &ran).map_or(Ok(Vec::new()), |fault| Err(Failure::Fault(fault + "\n")));
        }
        ran.results(case)
    }

    fn refusal(&self, case: &Case) -> Result<Vec<Observed>> {
        let (mapped, was_run) = self.attempt(case)?;
        if was_run {
            return Err(Failure::Fault("a source that must be refused was built".into()));
        }
        mapped.expect_status(1, "a source that must be refused")?;
        let messages = String::from_utf8_lossy(&mapped.messages);
        let header = lines_of(&case.source).unwrap_or_default().into_iter().next().unwrap_or_default();
        let place = format!("--> {}:", case.source.file_name().unwrap_or_default().display());
        let (line, number) = (number_after("line ", &header), number_after("error ", &header));
        let first_line = number_after(&place, &messages);
        let has_number = number.is_none_or(|number| messages.contains(&format!("error[{number}]")));
        if first_line.is_none() || (line.is_some() && (first_line != line || !has_number)) {
            let wanted = if line.is_some() { &header } else { "a diagnostic" };
            return Err(Failure::Fault(format!("wanted {wanted}\n{messages}")));
        }
        // A first line that places the fault is expectation enough.
        if line.is_some() && !case.file("err").exists() {
            return Ok(Vec::new());
        }
        Ok(vec![Observed::messages(case.file("err"), mapped.messages)?])
    }

    fn builds(&self, case: &Case) -> Result<bool> {
        Ok(self.atlas.route(&case.source, &case.settings.choice)?.builder().is_some())
    }

    /// Takes a source as far as its target goes, and says whether that was as far as running it.
    fn attempt(&self, case: &Case) -> Result<(Ran, bool)> {
        if !self.builds(case)? {
            return Ok((self.mli("map", case)?.capture(None, Some(self.timeout))?, false));
        }
        let scratch = scratch::folder()?;
        let stage = Stage(scratch.path());
        copy_case(case, &stage.workplace())?;
        let mut mli = self.mli("run", case)?;
        mli.command.arg("--as-case").arg(scratch.path()).arg("--").args(lines_of(&case.file("args"))?);
        let input = Some(case.file("in")).filter(|input| input.exists());
        let ran = mli.capture(input.as_deref(), Some(self.timeout))?;
        let Some(inputs) = stage.inputs() else { return Ok((ran, false)) };
        self.read.lock().unwrap_or_else(PoisonError::into_inner).extend(inputs);
        Ok((ran, true))
    }

    /// `mli VERB` in the case's folder, so that messages do not depend on where the cases lie.
    fn mli(&self, verb: &str, case: &Case) -> Result<Tool> {
        let mut mli = Tool::mli()?;
        let name = Path::new(case.source.file_name().unwrap_or_default());
        let name = if name.to_string_lossy().starts_with('-') { &Path::new(".").join(name) } else { name };
        mli.command.current_dir(files::folder_of(&case.source)).arg(verb).arg(name).args(case.options()?);
        let choice = &case.settings.choice;
        for (option, value) in [("--target", &choice.target), ("--lang", &choice.lang), ("--kit", &self.kit.copy)] {
            match value {
                Some(name) if option != "--kit" && self.atlas.named(name).is_some() => {
                    mli.command.arg(option).arg(name)
                }
                Some(folder) => mli.command.arg(option).arg(absolute(folder)?),
                None => continue,
            };
        }
        if let Engine::Other(words) = self.engine {
            mli.command.arg("--ml1").arg(&words[0]);
        }
        Ok(mli)
    }
}

/// Gives a program its own copies of the files NAME.*, to read or to spoil.
fn copy_case(case: &Case, workplace: &Path) -> Result<()> {
    files::make_folder(workplace)?;
    let prefix = [case.source.file_stem().unwrap_or_default().as_encoded_bytes(), b"."].concat();
    for file in files::entries(files::folder_of(&case.source))? {
        if let Some(name) =
            file.file_name().filter(|name| name.as_encoded_bytes().starts_with(&prefix) && file.is_file())
        {
            fs::write(workplace.join(name), files::read(&file)?).map_err(Failure::cannot("copy", &file))?;
        }
    }
    Ok(())
}

fn stated_status(case: &Case) -> Result<Option<u8>> {
    let file = case.file("status");
    let stated = lines_of(&file)?.first().map(|line| line.trim().parse()).transpose();
    stated.map_err(|_| Failure::Fault(format!("{} must hold a number from 0 to 255", file.display())))
}

fn number_after(word: &str, text: &str) -> Option<usize> {
    text.split(word).skip(1).find_map(|rest| rest.split(|next: char| !next.is_ascii_digit()).next()?.parse().ok())
}
