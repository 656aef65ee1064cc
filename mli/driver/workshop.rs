//! Making a program for one of the kit's machines: assembling each part, finding the modules that it names, and linking.

use std::path::{Path, PathBuf};
use std::time::Instant;

use mli_targets::Fault;
use mli_targets::machine::{Assembling, Linking, Machine, Made};

use crate::diagnostics::Blame;
use crate::failure::{Failure, Result, tell};
use crate::files;
use crate::machines::{self, Form};
use crate::mapping::timed;
use crate::settings::Making;
use crate::source::Source;

/// What turns a source into assembly text.
pub trait Compiler {
    /// Nothing if the file is no source for this machine. Of two files of one module, the lower rank is taken.
    fn rank(&self, file: &Path) -> Option<usize>;

    fn compile(&self, file: &Path) -> Result<(Vec<u8>, Blame)>;
}

pub struct Workshop<'a> {
    pub machine: &'static dyn Machine,
    making: &'a Making,
    stats: bool,
    compiler: Option<&'a dyn Compiler>,
    /// Object files, or the program itself if the machine has no linker. The main part is the first.
    parts: Vec<Part>,
    pub sources: Vec<Blame>,
    listing: Vec<u8>,
    link_map: Vec<u8>,
}

struct Part {
    file: PathBuf,
    name: String,
    bytes: Vec<u8>,
}

impl<'a> Workshop<'a> {
    pub fn new(
        machine: &'static dyn Machine,
        making: &'a Making,
        stats: bool,
        compiler: Option<&'a dyn Compiler>,
    ) -> Self {
        let (parts, sources, listing, link_map) = Default::default();
        Workshop { machine, making, stats, compiler, parts, sources, listing, link_map }
    }

    /// Adds a source, an assembly text or an object file.
    pub fn add(&mut self, file: &Path) -> Result<()> {
        match (self.compiler.filter(|compiler| compiler.rank(file).is_some()), machines::form_of(self.machine, file)) {
            (Some(compiler), _) => {
                compiler.compile(file).and_then(|(text, blame)| self.add_compiled(file, text, blame))
            }
            (_, Some(Form::Assembly)) => self.add_assembly(&Source::read(file)?),
            (_, Some(Form::Object)) => self.add_object(file),
            _ => {
                let (file, machine) = (file.display(), self.machine.facts().name);
                Err(Failure::Usage(format!(
                    "{file} cannot be part of this program for the {machine}: see its extension"
                )))
            }
        }
    }

    pub fn add_compiled(&mut self, file: &Path, text: Vec<u8>, blame: Blame) -> Result<()> {
        let name = blame.name();
        self.sources.push(blame);
        let text = Source::new(format!("{} as {}", file.display(), self.machine.facts().name).into(), text);
        self.assemble(file, &text, Some(&name))
    }

    pub fn add_assembly(&mut self, text: &Source) -> Result<()> {
        self.sources.push(text.clone().into());
        self.assemble(&text.path, text, None)
    }

    pub fn add_object(&mut self, file: &Path) -> Result<()> {
        self.push(file, files::read(file)?);
        Ok(())
    }

    /// The main part, not linked. A later command will have only the user's own file to show its lines in.
    fn object(&self) -> Vec<u8> {
        self.machine
            .renumber(&self.parts[0].bytes, &|line| self.sources.first().map_or(line, |main| main.own_line(line)))
    }

    pub fn objects(&self) -> Vec<(&str, &[u8])> {
        self.parts.iter().map(|part| (&*part.name, &*part.bytes)).collect()
    }

    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.parts.iter().map(|part| part.file.clone())
    }

    pub fn link(&mut self, hex: bool) -> Result<Vec<u8>> {
        if !machines::has_linker(self.machine) {
            return Ok(self.parts[0].bytes.clone());
        }
        self.add_named_modules()?;
        let started = Instant::now();
        let linked = self.machine.link_with(&self.objects(), &Linking { origin: self.making.origin, hex });
        let made = linked.map_err(|faults| self.refuse(&faults))?;
        self.note(started, "link", &made);
        self.link_map = made.listing;
        Ok(made.bytes)
    }

    /// The listing and the link map, if they are wanted, each with its file.
    pub fn reports(&self) -> Vec<(&Path, &[u8])> {
        let both = [(&self.making.listing, &self.listing), (&self.making.link_map, &self.link_map)];
        both.into_iter().filter_map(|(file, text)| Some((file.as_deref()?, &text[..]))).collect()
    }

    fn refuse(&self, faults: &[Fault]) -> Failure {
        machines::refuse(faults, &self.sources, None, &self.parts[0].file)
    }

    fn assemble(&mut self, file: &Path, text: &Source, source_name: Option<&str>) -> Result<()> {
        let settings =
            Assembling { source_name, object: machines::has_linker(self.machine), no_pack: self.making.no_pack };
        let started = Instant::now();
        let assembled = self.machine.assemble(&text.text, &settings);
        let made = assembled.map_err(|faults| machines::refuse(&faults, &self.sources, Some(text), file))?;
        self.note(started, &format!("assemble {}", file.display()), &made);
        if !self.listing.is_empty() {
            self.listing.extend(format!("\n{}\n", file.display()).bytes());
        }
        self.listing.extend(made.listing);
        self.push(file, made.bytes);
        Ok(())
    }

    fn push(&mut self, file: &Path, bytes: Vec<u8>) {
        self.parts.push(Part { file: file.to_owned(), name: file.to_string_lossy().into_owned(), bytes });
    }

    fn note(&self, started: Instant, step: &str, made: &Made) {
        if self.stats {
            tell(timed(started, step) + &made.stats);
        }
    }

    /// One that cannot be found is left for the linker, which knows the line that names it.
    fn add_named_modules(&mut self) -> Result<()> {
        let given = self.parts.len();
        let mut next = 0;
        while let Some(user) = self.parts.get(next) {
            let beside = files::folder_of(&user.file).to_owned();
            for name in self.machine.modules_named(&user.bytes) {
                let is_given = self.parts[1..given].iter().any(|part| stem(&part.file).eq_ignore_ascii_case(&name));
                let is_here = |name: &str| self.parts.iter().any(|part| stem(&part.file) == name);
                if !is_given
                    && !is_here(&name)
                    && let Some(file) = self.find(&name, &beside)?.filter(|file| !is_here(stem(file)))
                {
                    self.add(&file)?;
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// In the first folder that has one: a file of just that spelling before any other, and a source before its products.
    fn find(&self, module: &str, beside: &Path) -> Result<Option<PathBuf>> {
        let preference = |file: &Path| {
            let rank = self.compiler.and_then(|compiler| compiler.rank(file));
            let form = machines::form_of(self.machine, file).filter(|form| *form != Form::Program && rank.is_none());
            (rank.is_some() || form.is_some()).then(|| (stem(file) != module, form, rank))
        };
        let folders = [beside, files::folder_of(&self.parts[0].file)].into_iter();
        for folder in folders.chain(self.making.include.iter().map(PathBuf::as_path)) {
            let namesakes = files::entries(folder)?
                .into_iter()
                .filter(|file| stem(file).eq_ignore_ascii_case(module) && file.is_file());
            if let Some((_, file)) = namesakes.filter_map(|file| Some((preference(&file)?, file))).min() {
                return Ok(Some(file.strip_prefix(".").map_or(file.clone(), Path::to_owned)));
            }
        }
        Ok(None)
    }
}

fn stem(file: &Path) -> &str {
    file.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
}

/// What `-c` and the output's extension ask for.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Program,
    Hex,
    Object,
}

impl Wanted {
    pub fn of(
        machine: &dyn Machine,
        making: &Making,
        parts: usize,
        object: bool,
        output: Option<&Path>,
    ) -> Result<Wanted> {
        let name = machine.facts().name;
        let object = object || output.is_some_and(|output| machines::form_of(machine, output) == Some(Form::Object));
        let hex = output.is_some_and(|output| files::has_extension(output, "hex"));
        machines::check_options(machine, &making.given())?;
        Err(Failure::Usage(match () {
            _ if (object || parts > 1) && !machines::has_linker(machine) => {
                format!("the {name} has no linker: a program is one file")
            }
            _ if hex && !machine.facts().options.contains(&"hex") => format!("the {name} has no Intel HEX form"),
            _ if object && (parts > 1 || hex || making.origin.is_some() || making.link_map.is_some()) => {
                "an object file is made from one source, and is not linked".into()
            }
            _ if object => return Ok(Wanted::Object),
            _ => return Ok(if hex { Wanted::Hex } else { Wanted::Program }),
        }))
    }

    pub fn extension(self, machine: &dyn Machine) -> &'static str {
        let facts = machine.facts();
        facts.object_extension.filter(|_| self == Wanted::Object).unwrap_or(facts.program_extension)
    }

    pub fn make(self, workshop: &mut Workshop) -> Result<Vec<u8>> {
        if self == Wanted::Object { Ok(workshop.object()) } else { workshop.link(self == Wanted::Hex) }
    }
}
