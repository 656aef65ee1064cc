//! The command line of `mli`.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  mli run sieve.l                  map, compile and run an L program
  mli map sieve.l -t lowl          show it as LOWL
  mli map notes.txt -t my-macros   run a folder of your own macros on any text
  mli test cases                   compare each case with its expected results

Exit status: 0; 1 for a fault in the source, a recipe or a file; 2 for a wrong command line.
`mli run` passes on the status of the program.";

/// Maps, builds and runs programs with compilers written as ML/I macros
#[derive(Parser)]
#[command(name = "mli", version, after_help = EXAMPLES)]
pub struct Options {
    #[command(subcommand)]
    pub command: Command,

    /// Use a folder written by `mli export` in place of the built-in files
    #[arg(long, global = true, value_name = "DIR", display_order = 100)]
    pub kit: Option<PathBuf>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run the passes and print the text
    Map {
        #[command(flatten)]
        job: Job,
        /// Write the text to FILE
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Map, add the MD-logic and make a program
    Build {
        #[command(flatten)]
        job: Job,
        /// The program [default: named after the source, in the current folder]
        #[arg(short, long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Build in a scratch folder and run
    Run {
        #[command(flatten)]
        job: Job,
        /// Arguments for the program
        #[arg(last = true, value_name = "ARGS")]
        arguments: Vec<OsString>,
    },
    /// Build ML/I from its source in L, and check that it reproduces itself
    Bootstrap(Bootstrapping),
    /// Compare cases with their expected results
    Test(Testing),
    /// Start a port to a new machine, or check one
    #[command(subcommand)]
    Port(crate::port::Porting),
    /// Assemble 8080 text into a CP/M program or Intel HEX
    Asm(crate::asm::Assembling),
    /// Run a CP/M program on a simulated 8080
    Sim(crate::sim::Simulating),
    /// Show the languages and their targets
    List,
    /// Write out the built-in macro text, recipes, MD-logic and source of ML/I
    Export {
        /// Where to put them
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
}

/// What to map, and how.
#[derive(Args)]
pub struct Job {
    /// The file to map; `-` is standard input
    pub source: PathBuf,

    #[command(flatten)]
    pub choice: Choice,

    /// Use another ML/I in place of the built-in one
    #[arg(long, value_name = "PROGRAM")]
    pub ml1: Option<PathBuf>,

    /// Leave the source, the macro text, the text after each pass and map.sh in DIR
    #[arg(long, value_name = "DIR")]
    pub keep: Option<PathBuf>,

    /// Show the lines, macro calls and time of each step on standard error
    #[arg(long)]
    pub stats: bool,
}

/// The two ends of a route.
#[derive(Args, Clone, Default)]
pub struct Choice {
    /// A target from `mli list`, or a folder with a mapping of your own
    #[arg(short, long, value_name = "TARGET")]
    pub target: Option<PathBuf>,

    /// A language from `mli list`, or a folder that defines one [default: by the extension]
    #[arg(long, value_name = "NAME")]
    pub lang: Option<PathBuf>,
}

#[derive(Args)]
pub struct Bootstrapping {
    /// A target from `mli list`, or a folder with a port of your own
    #[arg(short, long, value_name = "TARGET")]
    pub target: Option<PathBuf>,

    /// Write the new ML/I to FILE
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Leave the joined source, the macro text, the text after each pass and map.sh in DIR
    #[arg(long, value_name = "DIR")]
    pub keep: Option<PathBuf>,

    /// Also show the time of each pass
    #[arg(long)]
    pub stats: bool,
}

#[derive(Args)]
pub struct Testing {
    /// Folders of cases, or single cases
    #[arg(required = true, value_name = "DIR")]
    pub paths: Vec<PathBuf>,

    #[command(flatten)]
    pub choice: Choice,

    /// Use another ML/I in place of the built-in one
    #[arg(long, value_name = "PROGRAM")]
    pub ml1: Option<PathBuf>,

    /// Record the present results as the expected ones
    #[arg(long)]
    pub bless: bool,

    /// How long one case may take
    #[arg(long, value_name = "SECONDS", default_value_t = 120, value_parser = clap::value_parser!(u32).range(1..))]
    pub timeout: u32,
}
