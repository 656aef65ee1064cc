//! What the commands need of a machine. Adding one adds a folder, and a row to [`MACHINES`].

use std::io::{self, Read, Write};

use crate::{Fault, emmy, i8080, m32s, s130};

/// Every machine of the kit.
pub const MACHINES: &[&dyn Machine] = &[&i8080::I8080, &m32s::M32s, &s130::S130, &emmy::Emmy];

pub trait Machine: Sync {
    fn facts(&self) -> &'static Facts;

    /// Makes a program, or an object file for [`Machine::link`]. Faults come in line order.
    fn assemble(&self, text: &[u8], settings: &Assembling) -> Result<Made, Vec<Fault>>;

    /// The names that a text defines, with their values, if the assembler lists them.
    fn symbols(&self, _text: &[u8]) -> Option<String> {
        None
    }

    /// Joins object files, each given with its name, into a program.
    fn link(&self, _objects: &[(&str, &[u8])]) -> Result<Made, Vec<Fault>> {
        Err(vec![Fault::overall(format!("the {} has no linker: a program is one file", self.facts().name))])
    }

    /// Like [`Machine::link`], for a machine whose options include `origin` or `hex`.
    fn link_with(&self, objects: &[(&str, &[u8])], _settings: &Linking) -> Result<Made, Vec<Fault>> {
        self.link(objects)
    }

    /// The modules that an object file names, on a machine where a module goes by the name of its file.
    fn modules_named(&self, _object: &[u8]) -> Vec<String> {
        Vec::new()
    }

    /// Changes the source lines that an object file holds, for a source that went through a preprocessor.
    fn renumber(&self, object: &[u8], _line: &dyn Fn(usize) -> usize) -> Vec<u8> {
        object.to_vec()
    }

    /// Runs a program, and gives its exit status.
    fn run(&self, program: &[u8], run: Run<'_>) -> Result<u8, Stop>;
}

pub struct Facts {
    /// As `-t` spells it.
    pub name: &'static str,
    pub assembly_extension: &'static str,
    /// Only for a machine with a linker.
    pub object_extension: Option<&'static str>,
    pub program_extension: &'static str,
    /// Which of `no-pack`, `switches`, `pc`, `memory`, `origin`, `hex` and `arguments` mean something here.
    /// With `polling`, the input gives [`io::ErrorKind::WouldBlock`] in place of waiting.
    pub options: &'static [&'static str],
    /// The step limit, unless the user gives another.
    pub usual_steps: u64,
}

#[derive(Default)]
pub struct Assembling<'a> {
    /// The file that a compiler made the text from, to which its line directives refer.
    pub source_name: Option<&'a str>,
    /// Make an object file, and not a whole program.
    pub object: bool,
    /// Leave each operation in a word of its own.
    pub no_pack: bool,
}

#[derive(Clone, Copy, Default)]
pub struct Linking {
    /// The load address, if it is not the usual one.
    pub origin: Option<u64>,
    /// Write Intel HEX.
    pub hex: bool,
}

/// What an assembler or a linker made.
#[derive(Debug, Default)]
pub struct Made {
    pub bytes: Vec<u8>,
    /// The listing, or the link map.
    pub listing: Vec<u8>,
    /// Lines for `--stats`.
    pub stats: String,
}

/// The surroundings of one run.
pub struct Run<'a> {
    pub input: &'a mut dyn Read,
    pub output: &'a mut dyn Write,
    /// Takes a line for each step.
    pub trace: Option<&'a mut dyn Write>,
    /// Takes the figures of the run, at its end.
    pub stats: Option<&'a mut dyn Write>,
    pub step_limit: u64,
    pub arguments: Vec<Vec<u8>>,
    /// The front panel's switches.
    pub switches: Option<u64>,
    /// The first value of the program counter of the machine being emulated.
    pub pc: Option<u64>,
    /// The contents of a file to load main memory from, in the machine's own format.
    pub memory: Option<&'a [u8]>,
    /// What the program was linked from, for a machine whose programs do not hold their source lines.
    pub objects: &'a [(&'a str, &'a [u8])],
}

impl<'a> Run<'a> {
    /// A run with no limit and no options.
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write) -> Self {
        let (step_limit, arguments, objects) = (u64::MAX, Vec::new(), &[]);
        let (trace, stats, switches, pc, memory) = (None, None, None, None, None);
        Self { input, output, trace, stats, step_limit, arguments, switches, pc, memory, objects }
    }
}

/// Why a program did not run to its end.
#[derive(Debug)]
pub enum Stop {
    /// The file is no program for this machine, or a setting does not suit it.
    Load(String),
    /// The file for main memory is at fault, on the line given.
    Memory(Fault),
    /// The program went wrong, on the source line given if that is known.
    Fault(Fault),
    /// It used all its steps. The fault says where it was.
    StepLimit(Fault),
    Io(io::Error),
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
