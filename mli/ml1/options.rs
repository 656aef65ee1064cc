//! The command line of `ml1`.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

const EXAMPLES: &str = "\
Examples:
  ml1 macros.ml1                 expand one file to standard output
  cat macros.ml1 text | ml1      expand a text with macros kept apart from it
  ml1 --trace=SWAP macros.ml1    show each call of SWAP

Exit status: 0; 254 if there were errors (S5 is not 0); 255 after a fatal error;
1 for a bad command line or a file that will not open.";

/// The ML/I macro processor
#[derive(Parser)]
#[command(name = "ml1", version, disable_version_flag = true, args_override_self = true, after_help = EXAMPLES)]
pub struct Options {
    /// Input streams 1 to 5. Reading starts with the first, and S10 selects the others
    #[arg(value_name = "INPUT", default_value = "-")]
    pub inputs: Vec<PathBuf>,

    /// The next of up to four output files
    #[arg(short = 'o', short_alias = 'O', value_name = "FILE", default_value = "-")]
    pub outputs: Vec<PathBuf>,

    /// The debugging file, for notes and errors [default: standard error]
    #[arg(short = 'd', short_alias = 'D', value_name = "FILE")]
    pub debugging: Option<PathBuf>,

    /// The listing file, which S20 turns on
    #[arg(short = 'l', short_alias = 'L', value_name = "FILE")]
    pub listing: Option<PathBuf>,

    /// The size of the workspace, in words of eight bytes [default: 1 GiB]
    #[arg(short = 'w', short_alias = 'W', value_name = "WORDS")]
    pub workspace: Option<NonZeroUsize>,

    /// Print the version on standard error, and go on
    #[arg(short = 'v', short_alias = 'V')]
    pub announce: bool,

    /// Give a system variable its first value
    #[arg(long = "set", value_name = "Sn=VALUE", value_parser = setting)]
    pub settings: Vec<(usize, i64)>,

    /// Stop a process that takes more than N macro calls and inserts
    #[arg(long, value_name = "N")]
    pub max_steps: Option<u64>,

    /// Count the bytes above 127 as letters
    #[arg(long)]
    pub utf8: bool,

    /// Read a byte-order mark as text, and do not decode UTF-16
    #[arg(long)]
    pub bytes: bool,

    /// Show each macro call, or each call of NAME, on standard error
    #[arg(long, value_name = "NAME", require_equals = true)]
    pub trace: Option<Option<String>>,

    /// Show calls and time by macro on standard error
    #[arg(long)]
    pub profile: bool,

    /// Turn the fast paths off
    #[arg(long)]
    pub plain: bool,

    /// Print the version
    #[arg(long, action = clap::ArgAction::Version)]
    version: (),
}

fn setting(text: &str) -> Result<(usize, i64), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write it like S18=2")?;
    let number = name.strip_prefix(['S', 's']).and_then(|digits| digits.parse().ok()).filter(|n| (1..=24).contains(n));
    Ok((number.ok_or("the variables are S1 to S24")?, value.parse().map_err(|_| "the value must be an integer")?))
}

impl Options {
    pub fn from_command_line(words: impl Iterator<Item = OsString>) -> Result<Self, clap::Error> {
        let options = Self::try_parse_from(words)?;
        let too_many = |message| Err(Self::command().error(ErrorKind::TooManyValues, message));
        if options.inputs.len() > 5 {
            return too_many("there can be at most five inputs");
        }
        if options.outputs.len() > 4 {
            return too_many("there can be at most four outputs");
        }
        Ok(options)
    }
}
