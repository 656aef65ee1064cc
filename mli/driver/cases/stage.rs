//! The folder that `mli test` shares with the `mli run` that it starts for a case.
//!
//! A fault at run time and a fault in the source both give status 1. The list of inputs tells them apart, as it is
//! written only once there is a program.

use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result};
use crate::files::{self, Kind};

pub struct Stage<'a>(pub &'a Path);

impl Stage<'_> {
    /// Where the program runs.
    pub fn workplace(&self) -> PathBuf {
        self.0.join("files")
    }

    /// Records what the build read, and makes the workplace the current folder.
    pub fn enter(&self, inputs: &[PathBuf]) -> Result<()> {
        let names = inputs.iter().filter_map(|input| Some(format!("{}\n", input.canonicalize().ok()?.display())));
        files::write(&self.0.join("inputs"), names.collect::<String>().as_bytes(), Kind::Text)?;
        std::env::set_current_dir(self.workplace()).map_err(Failure::cannot("enter", &self.workplace()))
    }

    /// What the build read, unless it failed.
    pub fn inputs(&self) -> Option<Vec<PathBuf>> {
        Some(std::fs::read_to_string(self.0.join("inputs")).ok()?.lines().map(PathBuf::from).collect())
    }
}
