//! `mli asm` and `mli link`: the assemblers and linkers by themselves.

use std::path::{Path, PathBuf};

use clap::Args;

use crate::failure::{Failure, Result};
use crate::files::{self, Kind};
use crate::machines::{self, Form};
use crate::settings::Making;
use crate::source::Source;
use crate::workshop::{Wanted, Workshop};

#[derive(Args)]
pub struct Assembling {
    /// The assembly text; `-` is standard input
    #[arg(value_name = "FILE")]
    source: PathBuf,

    /// Make an object file for `mli link`, and not a program
    #[arg(short = 'c', long)]
    object: bool,

    /// Write each name with its value to FILE
    #[arg(long, value_name = "FILE")]
    symbols: Option<PathBuf>,

    #[command(flatten)]
    shared: Shared,
}

#[derive(Args)]
pub struct Linking {
    /// Object files, with the main one first
    #[arg(required = true, value_name = "FILE")]
    objects: Vec<PathBuf>,

    #[command(flatten)]
    shared: Shared,
}

#[derive(Args)]
struct Shared {
    /// The machine [default: by the extension]
    #[arg(short, long, value_name = "MACHINE")]
    target: Option<String>,

    /// The result, in Intel HEX if FILE ends in .hex [default: named after the first file, in the current folder]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Show the sizes and the time on standard error
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    making: Making,
}

pub fn assemble(options: &Assembling) -> Result<()> {
    let Assembling { source, shared, .. } = options;
    let machine =
        machines::chosen(shared.target.as_deref(), [source].into_iter().chain(&shared.output).map(PathBuf::as_path))?;
    if machines::form_of(machine, source).is_some_and(|form| form != Form::Assembly) {
        return Err(Failure::Usage(format!("{} is not assembly text", source.display())));
    }
    let wanted = Wanted::of(machine, &shared.making, 1, options.object, shared.output.as_deref())?;
    let text = Source::read(source)?;
    let mut workshop = Workshop::new(machine, &shared.making, shared.stats, None);
    workshop.add_assembly(&text)?;
    let unlisted = || Failure::Usage(format!("the assembler of the {} lists no symbols", machine.facts().name));
    let symbols = options.symbols.as_deref().map(|file| Ok((file, machine.symbols(&text.text).ok_or_else(unlisted)?)));
    finish(workshop, wanted, shared, &text.path, symbols.transpose()?)
}

pub fn link(options: &Linking) -> Result<()> {
    let Linking { objects, shared } = options;
    let machine =
        machines::chosen(shared.target.as_deref(), objects.iter().chain(&shared.output).map(PathBuf::as_path))?;
    // Even one file is more than a machine with no linker can join.
    let wanted = Wanted::of(machine, &shared.making, objects.len().max(2), false, shared.output.as_deref())?;
    let mut workshop = Workshop::new(machine, &shared.making, shared.stats, None);
    for file in objects {
        match machines::form_of(machine, file) {
            Some(Form::Assembly) => workshop.add(file)?,
            _ => workshop.add_object(file)?,
        }
    }
    finish(workshop, wanted, shared, &objects[0], None)
}

fn finish(
    mut workshop: Workshop,
    wanted: Wanted,
    shared: &Shared,
    first: &Path,
    symbols: Option<(&Path, String)>,
) -> Result<()> {
    let output = shared.output.clone().unwrap_or_else(|| files::named_after(first, wanted.extension(workshop.machine)));
    let made = wanted.make(&mut workshop)?;
    let mut outputs = workshop.reports();
    outputs.extend(symbols.iter().map(|(file, text)| (*file, text.as_bytes())));
    outputs.push((&output, &made));
    files::check_outputs(outputs.iter().map(|(file, _)| *file), &workshop.files().collect::<Vec<_>>())?;
    files::write_together(&outputs, Kind::Text)
}
