//! The options that `mli` hands on to a machine, or to the commands of a recipe.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Args;

use crate::failure::{Failure, Result};

/// Those that a recipe's command can take. `-I` is missing, since `mli` itself looks for modules.
pub const FOR_COMMANDS: [&str; 9] =
    ["listing", "link-map", "no-pack", "origin", "trace", "steps", "switches", "pc", "memory"];

/// How to make a program.
#[derive(Args, Default)]
#[command(next_help_heading = "Assembling and linking")]
pub struct Making {
    /// Also look for modules in DIR
    #[arg(short = 'I', long, value_name = "DIR")]
    pub include: Vec<PathBuf>,

    /// Write the assembler's listing to FILE
    #[arg(long, value_name = "FILE")]
    pub listing: Option<PathBuf>,

    /// Write where each module lies to FILE
    #[arg(long, value_name = "FILE")]
    pub link_map: Option<PathBuf>,

    /// Link for this load address, such as 8000H or 0x8000
    #[arg(long, value_name = "ADDRESS", value_parser = number)]
    pub origin: Option<u64>,

    /// Leave each micro-operation in a word of its own
    #[arg(long)]
    pub no_pack: bool,
}

/// How to run one.
#[derive(Args, Default)]
#[command(next_help_heading = "Running")]
pub struct Running {
    /// Show each step on standard error
    #[arg(long)]
    pub trace: bool,

    /// Stop the program after N steps; 0 sets no limit
    #[arg(long, value_name = "N", value_parser = number)]
    pub steps: Option<u64>,

    /// Set the switches of the front panel
    #[arg(long, value_name = "N", value_parser = number)]
    pub switches: Option<u64>,

    /// Preset the program counter that microcode works on
    #[arg(long, value_name = "N", value_parser = number)]
    pub pc: Option<u64>,

    /// Load main memory from FILE
    #[arg(long, value_name = "FILE")]
    pub memory: Option<PathBuf>,

    /// Arguments for the program
    #[arg(last = true, value_name = "ARGS", help_heading = None)]
    pub arguments: Vec<OsString>,
}

/// An option that the user gave, by its long name, with its value. A file is named from the root.
pub type Given = (&'static str, OsString);

impl Making {
    pub fn given(&self) -> Vec<Given> {
        given([
            ("include", self.include.first().and_then(|folder| file(Some(folder)))),
            ("listing", file(self.listing.as_deref())),
            ("link-map", file(self.link_map.as_deref())),
            ("origin", decimal(self.origin)),
            ("no-pack", self.no_pack.then(OsString::new)),
        ])
    }

    pub fn outputs(&self) -> impl Iterator<Item = &Path> {
        self.listing.iter().chain(&self.link_map).map(PathBuf::as_path)
    }
}

impl Running {
    pub fn given(&self) -> Vec<Given> {
        given([
            ("trace", self.trace.then(OsString::new)),
            ("steps", decimal(self.steps)),
            ("switches", decimal(self.switches)),
            ("pc", decimal(self.pc)),
            ("memory", file(self.memory.as_deref())),
        ])
    }
}

/// Refuses the first option that nothing would take.
pub fn check_taken(given: &[Given], target: &str, takes: impl Fn(&str) -> bool) -> Result<()> {
    match given.iter().find(|(name, _)| !takes(name)) {
        Some((name, _)) => Err(Failure::Usage(format!("--{name} means nothing for the target {target}"))),
        None => Ok(()),
    }
}

fn given<const N: usize>(options: [(&'static str, Option<OsString>); N]) -> Vec<Given> {
    options.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

fn file(path: Option<&Path>) -> Option<OsString> {
    let rooted = |path: &Path| std::path::absolute(path).ok().filter(|_| !crate::files::is_standard(path));
    path.map(|path| rooted(path).unwrap_or_else(|| path.to_owned()).into())
}

fn decimal(number: Option<u64>) -> Option<OsString> {
    number.map(|number| number.to_string().into())
}

pub fn number(text: &str) -> std::result::Result<u64, &'static str> {
    let text = text.to_ascii_lowercase().replace('_', "");
    let prefixed = || {
        [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find_map(|(mark, radix)| Some((text.strip_prefix(mark)?, radix)))
    };
    let (digits, radix) = text.strip_suffix('h').map(|digits| (digits, 16)).or_else(prefixed).unwrap_or((&text, 10));
    u64::from_str_radix(digits, radix).map_err(|_| "write a whole number such as 256, 0x100, 100H or 0o400")
}
