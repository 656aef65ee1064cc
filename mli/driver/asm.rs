//! `mli asm`: the assembler by itself.

use std::path::{Path, PathBuf};

use clap::Args;
use mli_targets::{Fault, i8080};

use crate::diagnostics::Report;
use crate::failure::{Failure, Result};
use crate::files::{self, Kind};
use crate::source::Source;

#[derive(Args)]
pub struct Assembling {
    /// The assembly text; `-` is standard input
    #[arg(value_name = "FILE")]
    source: PathBuf,

    /// The program, in Intel HEX if FILE ends in .hex [default: a .com file named after the source, in the current folder]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Write each line with its address and bytes to FILE
    #[arg(long, value_name = "FILE")]
    listing: Option<PathBuf>,

    /// Write each name with its value to FILE
    #[arg(long, value_name = "FILE")]
    symbols: Option<PathBuf>,
}

pub fn assemble(options: &Assembling) -> Result<()> {
    let source = Source::read(&options.source)?;
    let output = options.output.clone().unwrap_or_else(|| default_output(&source.path));
    check_outputs(options, &output)?;
    let assembly = i8080::assemble(&source.text).map_err(|faults| refusal(&source, faults))?;
    let program = match files::has_extension(&output, "hex") {
        true => assembly.hex().map_err(|fault| refusal(&source, vec![fault]))?.into_bytes(),
        false => assembly.com().map_err(|fault| refusal(&source, vec![fault]))?,
    };
    options.listing.iter().try_for_each(|path| files::write(path, &assembly.listing(), Kind::Text))?;
    options.symbols.iter().try_for_each(|path| files::write(path, assembly.symbol_table().as_bytes(), Kind::Text))?;
    files::write(&output, &program, Kind::Text)
}

/// HELLO.ASM gives HELLO.COM, and hello.asm gives hello.com.
fn default_output(source: &Path) -> PathBuf {
    let in_capitals = source.extension().is_some_and(|extension| extension == extension.to_ascii_uppercase());
    Path::new(source.file_name().unwrap_or_default()).with_extension(if in_capitals { "COM" } else { "com" })
}

fn check_outputs(options: &Assembling, program: &Path) -> Result<()> {
    let mut taken = Vec::new();
    for path in [Some(program), options.listing.as_deref(), options.symbols.as_deref()].into_iter().flatten() {
        files::check_output(path, std::slice::from_ref(&options.source))?;
        if taken.contains(&path) && !files::is_standard(path) {
            return Err(Failure::Usage(format!("{} is named for two outputs", path.display())));
        }
        taken.push(path);
    }
    Ok(())
}

fn refusal(source: &Source, faults: Vec<Fault>) -> Failure {
    Report::of_errors(faults.iter().filter_map(|fault| Some((fault.line?, fault.message.clone())))).show(source);
    let overall = faults.iter().find(|fault| fault.line.is_none());
    overall.map_or(Failure::Reported, |fault| Failure::Fault(format!("{}: {fault}", source.path.display())))
}
