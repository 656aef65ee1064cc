//! `ml1`: the ML/I macro processor, with the classic command line.

mod decoded;
mod files;
mod options;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use mli_engine::{ErrorKind, Processor};

use decoded::Decoded;
use files::Files;
use options::Options;

/// A process that asks for so many bytes will not be helped by `-w`.
const BEYOND_ANY_WORKSPACE: u64 = 1 << 40;

fn main() -> ExitCode {
    let options = match Options::from_command_line(std::env::args_os()) {
        Ok(options) => options,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(u8::from(error.use_stderr()));
        }
    };
    if options.announce {
        let _ = writeln!(io::stderr(), "ml1 {}", env!("CARGO_PKG_VERSION"));
    }
    match run(&options) {
        Ok(status) => ExitCode::from(status),
        Err(message) => {
            tell(message);
            ExitCode::FAILURE
        }
    }
}

/// Unlike `eprintln!`, it does not panic if standard error is closed or full.
fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "ml1: {message}");
}

fn run(options: &Options) -> Result<u8, String> {
    let outcome = configure(options)?.leak().run();
    // The classic messages have no room for the system's reason, or for a remedy.
    for error in outcome.errors() {
        match (error.kind, &error.cause) {
            (_, Some(cause)) => tell(format_args!("{}: {cause}", error.message)),
            (ErrorKind::Storage, _) if error.needed.is_some_and(|bytes| (bytes as u64) < BEYOND_ANY_WORKSPACE) => {
                tell("the workspace is full: -w sets its size, within what the system allows")
            }
            (ErrorKind::Steps, _) => tell("the limit of --max-steps was reached"),
            _ => {}
        }
    }
    Ok(outcome.exit_status())
}

fn configure(options: &Options) -> Result<Processor<'static>, String> {
    let mut files = Files::default();
    let mut processor = Processor::new().fast_paths(!options.plain).utf8_letters(options.utf8);
    for path in &options.inputs {
        processor = match files.open(path)? {
            Some(file) if options.bytes => processor.rewindable_input(file),
            Some(file) => processor.rewindable_input(Decoded::new(file)),
            None if options.bytes => processor.input(io::stdin()),
            None => processor.input(Decoded::new(io::stdin())),
        };
    }
    files.check_outputs(options.outputs.iter().chain(&options.listing).chain(&options.debugging))?;
    for path in &options.outputs {
        processor = processor.output(files::create(path)?);
    }
    if let Some(path) = &options.listing {
        processor = processor.listing(files::create(path)?);
    }
    processor = match &options.debugging {
        Some(path) => processor.debugging_file(files::create(path)?),
        None => processor.debugging_file(io::stderr()),
    };
    if let Some(words) = options.workspace {
        processor = processor.workspace(words.get());
    }
    if let Some(steps) = options.max_steps {
        processor = processor.max_steps(steps);
    }
    if let Some(name) = &options.trace {
        processor = processor.trace(io::stderr(), name.as_deref());
    }
    if options.profile {
        processor = processor.profile(io::stderr());
    }
    Ok(options.settings.iter().fold(processor, |processor, &(number, value)| processor.set(number, value)))
}
