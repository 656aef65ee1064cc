//! What the assembler hands to the linker.

use std::path::Path;

use crate::Fault;

/// In the order in which a program holds them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Area {
    #[default]
    Code,
    Data,
    Work,
}

pub const AREAS: [Area; 3] = [Area::Code, Area::Data, Area::Work];

impl Area {
    pub fn name(self) -> &'static str {
        ["code", "data", "work"][self as usize]
    }
}

/// An address that only the linker knows.
#[derive(Clone, Debug, PartialEq)]
pub enum Base {
    Own(Area),
    Other(String, Export),
}

/// What one module can name of another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Export {
    Start(Area),
    Entry,
    /// Counted from 1.
    Parameter {
        number: u16,
        of: u16,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Address {
    pub base: Base,
    pub offset: u16,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Word,
    High,
    Low,
}

impl Part {
    pub fn of(self, address: u16) -> Vec<u8> {
        let [low, high] = address.to_le_bytes();
        match self {
            Part::Word => vec![low, high],
            Part::High => vec![high],
            Part::Low => vec![low],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub area: Area,
    pub offset: usize,
}

/// A place that the linker fills in.
#[derive(Clone, Debug, PartialEq)]
pub struct Fixup {
    pub place: Place,
    pub part: Part,
    pub address: Address,
}

#[derive(Debug, Default, PartialEq)]
pub struct Module {
    /// The file that a compiler read. Without one, `lines` are those of the assembly text.
    pub source: Option<String>,
    /// If so there is only the code area, and its offsets are addresses.
    pub is_absolute: bool,
    pub sizes: [usize; 3],
    pub bytes: Vec<(Place, Vec<u8>)>,
    pub fixups: Vec<Fixup>,
    /// Where a call goes, and then the cells of the parameters, unless there is no ENTRY.
    pub entry: Vec<Place>,
    /// The operand of END, and its line if that is known.
    pub start: Option<(Place, Option<usize>)>,
    /// Where each line's share of an area begins.
    pub lines: Vec<(Place, usize)>,
}

impl Module {
    /// The other modules that this one names, in the order of first mention.
    pub fn named(&self) -> Vec<String> {
        let mut names = Vec::new();
        for fixup in &self.fixups {
            if let Base::Other(name, _) = &fixup.address.base
                && !names.contains(name)
            {
                names.push(name.clone());
            }
        }
        names
    }

    /// The line that a place came from.
    pub fn line(&self, place: Place) -> Option<usize> {
        let earlier = self.lines.iter().filter(|(start, _)| start.area == place.area && start.offset <= place.offset);
        earlier.max_by_key(|(start, _)| start.offset).map(|&(_, line)| line)
    }

    /// `file` is the object file, or the text if that was just assembled.
    pub fn fault(&self, file: &str, line: Option<usize>, message: String) -> Fault {
        let is_object = Path::new(file).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rel"));
        match (line, &self.source) {
            (Some(line), Some(source)) => Fault::in_source(source, line, message),
            (Some(line), None) if file.is_empty() => Fault::at(line, message),
            (Some(line), None) if is_object => Fault::overall(format!("{message} (line {line} of the text of {file})")),
            (Some(line), None) => Fault::in_source(file, line, message),
            (None, _) => Fault::overall(message),
        }
    }
}
