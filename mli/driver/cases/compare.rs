//! Holding a result against the file that says what it should be.

use std::fs;
use std::path::PathBuf;

use crate::difference;
use crate::failure::{Failure, Result};
use crate::files::{self, Kind};

pub struct Observed {
    file: PathBuf,
    /// `None` if there is no such file.
    expected: Option<Vec<u8>>,
    actual: Vec<u8>,
    /// Whether having no file is the way to expect nothing.
    optional: bool,
}

impl Observed {
    pub fn output(file: PathBuf, actual: Vec<u8>) -> Result<Observed> {
        let expected = file.exists().then(|| files::read(&file)).transpose()?;
        Ok(Observed { file, expected, actual, optional: false })
    }

    pub fn messages(file: PathBuf, actual: Vec<u8>) -> Result<Observed> {
        Ok(Observed { optional: true, ..Observed::output(file, actual)? })
    }

    pub fn is_as_expected(&self) -> bool {
        self.expected.as_ref().map_or(self.optional && self.actual.is_empty(), |expected| *expected == self.actual)
    }

    /// Records the result, and says so.
    pub fn bless(&self) -> Result<String> {
        if self.optional && self.actual.is_empty() {
            fs::remove_file(&self.file).map_err(Failure::cannot("remove", &self.file))?;
            return Ok(format!("removed {}\n", self.file.display()));
        }
        files::write(&self.file, &self.actual, Kind::Text)?;
        Ok(format!("wrote {}\n", self.file.display()))
    }

    pub fn difference(&self) -> String {
        let name = self.file.to_string_lossy();
        if self.expected.is_none() && self.actual.is_empty() {
            return format!("{name} is missing; it would be empty\n");
        }
        difference::unified(&name, self.expected.as_deref().unwrap_or_default(), "actual", &self.actual)
    }
}
