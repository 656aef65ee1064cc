//! `mli`: maps, builds, runs and tests programs by following recipes.
//!
//! It knows no source language. A [`route::Route`] is a chain of [`recipe::Recipe`]s, whose passes are macro text.

mod asm;
mod bootstrap;
mod building;
mod cases;
mod commands;
mod diagnostics;
mod difference;
mod engine;
mod failure;
mod files;
mod keep;
mod kit;
mod mapping;
mod options;
mod origins;
mod port;
mod recipe;
mod route;
mod scratch;
mod sim;
mod source;
mod tools;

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
        Command::Map { job, output } => commands::map(&kit, &job, output.as_deref())?,
        Command::Build { job, output } => commands::build(&kit, &job, output)?,
        Command::Run { job, arguments } => return commands::run(&kit, &job, &arguments),
        Command::Bootstrap(options) => bootstrap::bootstrap(&kit, &options)?,
        Command::Test(testing) => cases::test(&kit, &testing)?,
        Command::Port(command) => port::port(&kit, &command)?,
        Command::Asm(options) => asm::assemble(&options)?,
        Command::Sim(options) => return sim::simulate(&options),
        Command::List => commands::list(&kit)?,
        Command::Export { folder } => kit.export(&folder)?,
    }
    Ok(0)
}
