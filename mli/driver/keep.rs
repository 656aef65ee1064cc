//! `--keep DIR`: all that is needed to repeat a mapping with `ml1` alone.

use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result};
use crate::files::{self, Kind};
use crate::mapping::Pass;
use crate::source::Source;

const SCRIPT: &str = "map.sh";

pub struct Keep {
    folder: PathBuf,
    /// The files that the command reads, which must not be written over.
    inputs: Vec<PathBuf>,
}

fn macros_name(index: usize) -> String {
    format!("pass{}.ml1", index + 1)
}

fn result_name(index: usize) -> String {
    format!("pass{}.out", index + 1)
}

impl Keep {
    pub fn new(folder: &Path, inputs: Vec<PathBuf>) -> Keep {
        Keep { folder: folder.to_owned(), inputs }
    }

    /// A further source has a folder to itself.
    pub fn for_module(&self, source: &Path) -> Keep {
        let folder = self.folder.join("modules").join(source.file_stem().unwrap_or_default());
        Keep { folder, inputs: [&self.inputs[..], &[source.to_owned()]].concat() }
    }

    /// Writes the source, the macro text and the script, so that they are there even if a pass fails.
    pub fn begin(&self, source: &Source, passes: &[Pass]) -> Result<()> {
        let name = Path::new(source.path.file_name().unwrap_or_default());
        let mut ours = (0..passes.len()).flat_map(|index| [macros_name(index), result_name(index)]);
        if name == Path::new(SCRIPT) || ours.any(|own| name == Path::new(&own)) {
            return Err(Failure::Usage(format!("--keep needs the name {} for a file of its own", name.display())));
        }
        files::make_folder(&self.folder)?;
        // The source may already lie in the folder, with nothing to decode.
        if files::read(&self.folder.join(name)).ok().as_ref() != Some(&source.text) {
            self.write(name, &source.text, Kind::Text)?;
        }
        for (index, pass) in passes.iter().enumerate() {
            self.write(macros_name(index), &pass.macros, Kind::Text)?;
        }
        self.write(SCRIPT, &script(name, passes.len()), Kind::Program)
    }

    pub fn result(&self, index: usize, text: &[u8]) -> Result<()> {
        self.write(result_name(index), text, Kind::Text)
    }

    /// Keeps the text that a build hands to its tools.
    pub fn joined_text(&self, name: &str, text: &[u8]) -> Result<()> {
        files::make_folder(&self.folder.join("build"))?;
        self.write(Path::new("build").join(name), text, Kind::Text)
    }

    fn write(&self, name: impl AsRef<Path>, bytes: &[u8], kind: Kind) -> Result<()> {
        let path = self.folder.join(name);
        files::check_output(&path, &self.inputs)?;
        files::write(&path, bytes, kind)
    }
}

fn script(source: &Path, passes: usize) -> Vec<u8> {
    let mut script =
        b"#!/bin/sh\n# Run in this folder, it repeats the mapping. ML1 may name any ML/I.\nset -e\n".to_vec();
    let mut input = quoted(source);
    for index in 0..passes {
        script.extend(format!("${{ML1:-ml1}} {} ", macros_name(index)).bytes());
        script.extend(input);
        script.extend(format!(" > {}\n", result_name(index)).bytes());
        input = result_name(index).into_bytes();
    }
    [&script[..], b"cat ", &input, b"\n"].concat()
}

/// One word for the shell, which cannot be taken for an option.
fn quoted(name: &Path) -> Vec<u8> {
    let pieces: Vec<_> = name.as_os_str().as_encoded_bytes().split(|&byte| byte == b'\'').collect();
    [b"'./", &pieces.join(&b"'\\''"[..])[..], b"'"].concat()
}
