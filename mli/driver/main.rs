//! `mli`: maps, builds, runs and tests programs by following recipes.
//!
//! It knows no source language. A [`route::Route`] is a chain of [`recipe::Recipe`]s, whose passes are macro text.

mod asm;
mod bootstrap;
mod building;
mod cache;
mod cases;
mod commands;
mod depfile;
mod diagnostics;
mod difference;
mod engine;
mod failure;
mod files;
mod keep;
mod keyboard;
mod kit;
mod machines;
mod manuals;
mod mapping;
mod options;
mod origins;
mod port;
mod progress;
mod recipe;
mod route;
mod scratch;
mod settings;
mod sim;
mod source;
mod task;
mod tools;
mod workshop;

use std::process::ExitCode;

use clap::Parser;

use failure::Result;
use kit::Kit;
use options::{Command, Options};

fn main() -> ExitCode {
    scratch::remove_on_interrupt();
    ExitCode::from(run(Options::parse()).unwrap_or_else(failure::Failure::report))
}

fn run(options: Options) -> Result<u8> {
    let kit = Kit::new(options.kit)?;
    match options.command {
        Command::Map(options) => commands::map(&kit, &options)?,
        Command::Build(options) => commands::build(&kit, &options)?,
        Command::Run(options) => return commands::run(&kit, &options),
        Command::Bootstrap(options) => bootstrap::bootstrap(&kit, &options)?,
        Command::Test(testing) => cases::test(&kit, &testing)?,
        Command::Port(command) => port::port(&kit, &command)?,
        Command::Asm(options) => asm::assemble(&options)?,
        Command::Link(options) => asm::link(&options)?,
        Command::Sim(options) => return sim::simulate(&options),
        Command::List => commands::list(&kit)?,
        Command::Export { folder } => kit.export(&folder)?,
        Command::Manuals { folder } => manuals::write(&folder)?,
    }
    Ok(0)
}
