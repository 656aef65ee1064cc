//! `mli port`: starting a port, and checking one. docs/porting.md is the guide.

mod check;
mod ladder;
mod new;
pub mod trial;

use std::path::PathBuf;

use clap::{Args, Subcommand};

use crate::failure::Result;
use crate::kit::Kit;

/// The language that a target's templates read.
pub const CORE_LOWL: &str = "core-lowl";

#[derive(Subcommand)]
pub enum Porting {
    /// Write a skeleton of a port, with every statement and primitive explained
    New {
        /// Where to put it: a new or empty folder
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Start from a copy of a built-in target instead
        #[arg(long, value_name = "TARGET")]
        from: Option<PathBuf>,
    },
    /// Try each statement, then whole programs, then the bootstrap, and stop at the first fault
    Check(Checking),
}

#[derive(Args)]
pub struct Checking {
    /// A folder with a port, or a target from `mli list`
    #[arg(value_name = "TARGET")]
    target: PathBuf,

    /// Stop after the whole programs
    #[arg(long)]
    no_bootstrap: bool,

    /// Leave the text of the program that fails in DIR
    #[arg(long, value_name = "DIR")]
    keep: Option<PathBuf>,

    /// How long each small program may run
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
}

pub fn port(kit: &Kit, command: &Porting) -> Result<()> {
    match command {
        Porting::New { folder, from } => new::start(kit, folder, from.as_deref()),
        Porting::Check(options) => check::check(kit, options),
    }
}
