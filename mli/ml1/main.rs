//! `ml1`: the ML/I macro processor, with the classic command line.

mod files;
mod options;

use std::io;
use std::process::ExitCode;

use mli_engine::Processor;

use files::Files;
use options::Options;

fn main() -> ExitCode {
    let options = match Options::from_command_line(std::env::args_os()) {
        Ok(options) => options,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(u8::from(error.use_stderr()));
        }
    };
    if options.announce {
        eprintln!("ml1 {}", env!("CARGO_PKG_VERSION"));
    }
    match run(&options) {
        Ok(status) => ExitCode::from(status),
        Err(message) => {
            eprintln!("ml1: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> Result<u8, String> {
    let outcome = configure(options)?.run();
    // The classic messages have no room for the system's reason.
    for error in outcome.errors() {
        if let Some(cause) = &error.cause {
            eprintln!("ml1: {}: {cause}", error.message);
        }
    }
    Ok(outcome.exit_status())
}

fn configure(options: &Options) -> Result<Processor<'static>, String> {
    let mut files = Files::default();
    let mut processor = Processor::new().fast_paths(!options.plain);
    for path in &options.inputs {
        processor = match files.open(path)? {
            Some(file) => processor.rewindable_input(file),
            None => processor.input(io::stdin()),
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
    if let Some(name) = &options.trace {
        processor = processor.trace(io::stderr(), name.as_deref());
    }
    if options.profile {
        processor = processor.profile(io::stderr());
    }
    Ok(options.settings.iter().fold(processor, |processor, &(number, value)| processor.set(number, value)))
}
