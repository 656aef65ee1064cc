//! Starting the commands of a recipe. No shell ever reads them.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{self, Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use crate::failure::{Failure, Result};
use crate::files;
use crate::recipe::{Build, Mapping, OPTIONS, Step};
use crate::scratch;
use crate::settings::Given;

pub struct Tool {
    pub command: Command,
    package: Option<String>,
}

/// What a command wrote, and how it ended.
pub struct Ran {
    pub status: u8,
    pub output: Vec<u8>,
    pub messages: Vec<u8>,
}

impl Tool {
    pub fn new(step: &Step, mapping: &Mapping, product: &Path) -> Result<Tool> {
        Tool::with_options(step, mapping, product, &[])
    }

    pub fn with_options(step: &Step, mapping: &Mapping, product: &Path, given: &[Given]) -> Result<Tool> {
        let values =
            [("{mli}", own_path()?), ("{folder}", absolute(mapping.folder.path())?), ("{program}", absolute(product)?)];
        let mut words = Vec::new();
        for word in &step.command {
            if word != OPTIONS {
                words.push(filled_in(word, &values));
                continue;
            }
            for (option, value) in given {
                let values = [&values[..], &[("{}", value.into())]].concat();
                words.extend(step.options.get(*option).into_iter().flatten().map(|word| filled_in(word, &values)));
            }
        }
        Ok(Tool { package: step.package.clone(), ..Tool::from_words(&words) })
    }

    pub fn from_words(words: &[OsString]) -> Tool {
        let mut command = Command::new(&words[0]);
        command.args(&words[1..]);
        Tool { command, package: None }
    }

    pub fn words(&self) -> Vec<OsString> {
        std::iter::once(self.command.get_program()).chain(self.command.get_args()).map(OsString::from).collect()
    }

    /// The command that runs a product.
    pub fn runner(mapping: &Mapping, build: &Build, product: &Path) -> Result<Tool> {
        Tool::runner_with(mapping, build, product, &[])
    }

    pub fn runner_with(mapping: &Mapping, build: &Build, product: &Path, given: &[Given]) -> Result<Tool> {
        if let Some(machine) = build.machine() {
            let mut mli = Tool::mli()?;
            mli.command.args(["sim", "--target", machine.facts().name]).arg(absolute(product)?).arg("--");
            return Ok(mli);
        }
        match mapping.recipe.run.iter().find(|step| build.applies(step)) {
            Some(step) => Tool::with_options(step, mapping, product, given),
            None => Ok(Tool { command: Command::new(absolute(product)?), package: None }),
        }
    }

    /// `mli` itself.
    pub fn mli() -> Result<Tool> {
        Ok(Tool { command: Command::new(own_path()?), package: None })
    }

    pub fn name(&self) -> String {
        self.command.get_program().to_string_lossy().into_owned()
    }

    /// Runs it to its end, with a file or nothing as its standard input.
    pub fn capture(&mut self, input: Option<&Path>, timeout: Option<Duration>) -> Result<Ran> {
        let scratch = scratch::folder()?;
        let (output, messages) = (scratch.path().join("out"), scratch.path().join("err"));
        let create = |path| File::create(path).map_err(Failure::cannot("create", path));
        let input = input.map(|path| File::open(path).map_err(Failure::cannot("read", path))).transpose()?;
        self.command
            .stdin(input.map_or_else(Stdio::null, Stdio::from))
            .stdout(create(&output)?)
            .stderr(create(&messages)?);
        let status = shell_status(self.wait(timeout)?);
        Ok(Ran { status, output: files::read(&output)?, messages: files::read(&messages)? })
    }

    /// Runs it to its end, with the streams as they are.
    pub fn wait(&mut self, timeout: Option<Duration>) -> Result<ExitStatus> {
        let ended = scratch::supervise(&mut self.command, timeout).map_err(|error| self.not_started(error))?;
        ended.ok_or_else(|| out_of_time(timeout.unwrap_or_default()))
    }

    pub fn not_started(&self, error: io::Error) -> Failure {
        let name = self.name();
        Failure::Fault(match (error.kind(), &self.package) {
            (ErrorKind::NotFound, Some(package)) => format!("`{name}` was not found: install the package {package}"),
            (ErrorKind::NotFound, None) => format!("`{name}` was not found: give its path, or add its folder to PATH"),
            _ => format!("cannot run `{name}`: {error}"),
        })
    }
}

pub fn out_of_time(timeout: Duration) -> Failure {
    Failure::Fault(format!("no result in {} s; --timeout allows more", timeout.as_secs()))
}

pub fn absolute(path: &Path) -> Result<PathBuf> {
    path::absolute(path).map_err(Failure::cannot("find", path))
}

fn own_path() -> Result<PathBuf> {
    std::env::current_exe().map_err(Failure::cannot("find", Path::new("mli")))
}

fn filled_in(mut word: &str, values: &[(&str, PathBuf)]) -> OsString {
    let mut result = OsString::new();
    while let Some((at, name, value)) =
        values.iter().filter_map(|(name, value)| Some((word.find(name)?, name, value))).min()
    {
        result.push(&word[..at]);
        result.push(value);
        word = &word[at + name.len()..];
    }
    result.push(word);
    result
}

/// A process's status as a shell gives it: 128 and the number of a signal that ended it.
pub fn shell_status(status: ExitStatus) -> u8 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal as u8;
    }
    status.code().map_or(1, |code| code as u8)
}
