//! The command line of `mli`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::settings::{Making, Running};

const EXAMPLES: &str = "\
Examples:
  mli run sieve.l                  map, compile and run an L program
  mli map sieve.l -t lowl          show it as LOWL
  mli build hello.ml80             make a CP/M program
  mli map notes.txt -t my-macros   run a folder of your own macros on any text
  mli test cases                   compare each case with its expected results

Exit status: 0; 1 for a fault in the source, a recipe or a file; 2 for a wrong command line.
`mli run` passes on the status of the program.";

const MAP_EXAMPLES: &str = "\
Examples:
  mli map sieve.l -t x86-64        show the assembly text
  mli map game.ml80 -t l80         expand the M80 macros, and stop there
  mli map sieve.l --keep kept      leave a script that does the same with ml1 alone";

const BUILD_EXAMPLES: &str = "\
Examples:
  mli build sieve.l -t aarch64                        make ./sieve
  mli build main.mpl queue.mpl --listing main.lst     link two sources
  mli build rom.ml80 -I lib --origin 0 -o rom.hex     link the modules that it names, for a ROM";

const RUN_EXAMPLES: &str = "\
Examples:
  mli run sieve.l -t i8080 < input        run it on the simulated CP/M machine
  mli run copy.ml80 -- a.txt b.txt        pass it arguments
  mli run sum.mpls --trace --steps 20     watch its first steps";

const TEST_EXAMPLES: &str = "\
Examples:
  mli test cases                   run all cases in and below a folder
  mli test cases/new.l --bless     record the results of one
  mli test cases -t x86-64         run them on another target";

const ASM_EXAMPLES: &str = "\
Examples:
  mli asm hello.asm --listing -    make hello.com, and show the listing
  mli asm -c banner.asm            make the object file banner.rel";

const LINK_EXAMPLES: &str = "\
Examples:
  mli link main.rel banner.rel --link-map -       make main.com, and show the map
  mli link main.rel --origin 8000H -o main.hex    find the other modules beside it";

const SIM_EXAMPLES: &str = "\
Examples:
  mli sim hello.com -- notes.txt            run it in the current folder, with a command tail
  mli sim hello.com --trace --steps 20      watch its first steps";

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
    #[command(after_help = MAP_EXAMPLES)]
    Map(MappingOnly),
    /// Map, add the MD-logic and make a program
    #[command(after_help = BUILD_EXAMPLES)]
    Build(Building),
    /// Build in a scratch folder and run
    #[command(after_help = RUN_EXAMPLES)]
    Run(Launching),
    /// Build ML/I from its source in L, and check that it reproduces itself
    Bootstrap(Bootstrapping),
    /// Compare cases with their expected results
    #[command(after_help = TEST_EXAMPLES)]
    Test(Testing),
    /// Start a port to a new machine, or check one
    #[command(subcommand)]
    Port(crate::port::Porting),
    /// Assemble a text into a program or an object file
    #[command(after_help = ASM_EXAMPLES)]
    Asm(crate::asm::Assembling),
    /// Join object files into a program
    #[command(after_help = LINK_EXAMPLES)]
    Link(crate::asm::Linking),
    /// Run a program on a simulated machine
    #[command(after_help = SIM_EXAMPLES)]
    Sim(crate::sim::Simulating),
    /// Show the languages and their targets
    List,
    /// Write out the built-in macro text, recipes, MD-logic and source of ML/I
    Export {
        /// Where to put them
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
    /// Write man pages and shell completions for mli and ml1
    Manuals {
        /// A folder such as /usr/local/share
        #[arg(value_name = "DIR")]
        folder: PathBuf,
    },
}

#[derive(Args)]
pub struct MappingOnly {
    #[command(flatten)]
    pub job: Job,

    /// Write the text to FILE
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Write a rule for make or ninja, which names all the files that were read, to FILE
    #[arg(long, value_name = "FILE")]
    pub depfile: Option<PathBuf>,
}

#[derive(Args)]
pub struct Building {
    /// The program, in Intel HEX if FILE ends in .hex [default: named after the source, in the current folder]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// Make an object file for `mli link`, and not a program
    #[arg(short = 'c', long)]
    pub object: bool,

    /// Write a rule for make or ninja, which names all the files that were read, to FILE
    #[arg(long, value_name = "FILE")]
    pub depfile: Option<PathBuf>,

    #[command(flatten)]
    pub program: Program,
}

#[derive(Args)]
pub struct Launching {
    /// How `mli test` runs a case
    #[arg(long, hide = true, value_name = "DIR")]
    pub as_case: Option<PathBuf>,

    #[command(flatten)]
    pub program: Program,

    #[command(flatten)]
    pub running: Running,
}

/// What to make a program from, and how.
#[derive(Args)]
pub struct Program {
    #[command(flatten)]
    pub job: Job,

    /// Further sources, assembly texts or object files to link with it
    #[arg(value_name = "MORE")]
    pub further: Vec<PathBuf>,

    #[command(flatten)]
    pub making: Making,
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

    #[command(flatten)]
    pub limits: Limits,
}

/// What one pass may use.
#[derive(Args, Clone, Copy, Default, PartialEq)]
pub struct Limits {
    /// The workspace of each pass, in words of eight bytes [default: 1 GiB]
    #[arg(short, long, value_name = "WORDS")]
    pub workspace: Option<NonZeroUsize>,

    /// Stop a pass after about N macro calls and inserts
    #[arg(long, value_name = "N", conflicts_with = "ml1")]
    pub max_steps: Option<u64>,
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
