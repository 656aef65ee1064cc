//! The files that come with `mli`, and one way to read a file whether it is among them or on disk.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

use include_dir::{Dir, DirEntry, include_dir};

use crate::failure::{Failure, Result};
use crate::files::{self, Kind};
use crate::source::decode;

static EMBEDDED: &[(&str, Dir)] = &[
    ("mappings", include_dir!("$CARGO_MANIFEST_DIR/mappings")),
    ("md-logic", include_dir!("$CARGO_MANIFEST_DIR/md-logic")),
    ("l-source", include_dir!("$CARGO_MANIFEST_DIR/l-source")),
];

/// The embedded files, or an exported copy that stands in for them.
pub struct Kit {
    pub copy: Option<PathBuf>,
}

impl Kit {
    pub fn new(copy: Option<PathBuf>) -> Result<Kit> {
        match copy {
            Some(copy) if !copy.join("mappings").is_dir() => {
                Err(Failure::Usage(format!("{} is not a folder written by `mli export`", copy.display())))
            }
            copy => Ok(Kit { copy }),
        }
    }

    pub fn place(&self, path: &str) -> Place {
        match &self.copy {
            Some(copy) => Place::Disk(copy.join(path)),
            None => Place::Embedded(path.into()),
        }
    }

    /// What a path in a recipe stands for.
    pub fn resolve(&self, folder: &Place, path: &str) -> Place {
        path.strip_prefix("kit:").map_or_else(|| folder.join(path), |path| self.place(path))
    }

    /// Writes everything out, unless that would undo someone's edits.
    pub fn export(&self, folder: &Path) -> Result<()> {
        let mut copies = Vec::new();
        for (top, _) in EMBEDDED {
            let root = self.place(top);
            for file in root.files()? {
                let within = file.path().strip_prefix(root.path()).unwrap_or(file.path());
                copies.push((folder.join(top).join(within), file.bytes()?));
            }
        }
        for (path, bytes) in &copies {
            if path.exists() && files::read(path)? != *bytes {
                return Err(Failure::Fault(format!("{} exists and differs, so nothing is written", path.display())));
            }
        }
        for (path, bytes) in &copies {
            files::make_folder(files::folder_of(path))?;
            files::write(path, bytes, Kind::Text)?;
        }
        Ok(())
    }
}

/// A file or folder.
#[derive(Clone)]
pub enum Place {
    Embedded(PathBuf),
    Disk(PathBuf),
}

impl Place {
    pub fn path(&self) -> &Path {
        let (Place::Embedded(path) | Place::Disk(path)) = self;
        path
    }

    pub fn on_disk(&self) -> Option<PathBuf> {
        matches!(self, Place::Disk(_)).then(|| self.path().to_owned())
    }

    pub fn parent(&self) -> Place {
        let folder = files::folder_of(self.path()).to_owned();
        if matches!(self, Place::Disk(_)) { Place::Disk(folder) } else { Place::Embedded(folder) }
    }

    pub fn join(&self, name: &str) -> Place {
        let Place::Embedded(folder) = self else { return Place::Disk(self.path().join(name)) };
        let mut path = folder.clone();
        for part in Path::new(name).components() {
            match part {
                Component::ParentDir => drop(path.pop()),
                part => path.push(part),
            }
        }
        Place::Embedded(path)
    }

    /// The file itself, or all files in and below the folder, in name order.
    pub fn files(&self) -> Result<Vec<Place>> {
        match self {
            Place::Disk(path) if path.is_dir() => {
                let below = files::entries(path)?.into_iter().map(|entry| Place::Disk(entry).files());
                Ok(below.collect::<Result<Vec<_>>>()?.concat())
            }
            Place::Disk(_) => Ok(vec![self.clone()]),
            Place::Embedded(path) => {
                let below = EMBEDDED_FILES.range(path.clone()..).take_while(|(file, _)| file.starts_with(path));
                Ok(below.map(|(file, _)| Place::Embedded(file.clone())).collect())
            }
        }
    }

    pub fn bytes(&self) -> Result<Vec<u8>> {
        let Place::Embedded(wanted) = self else { return files::read(self.path()) };
        EMBEDDED_FILES
            .get(wanted)
            .map(|bytes| bytes.to_vec())
            .ok_or_else(|| Failure::Fault(format!("there is no file {self}")))
    }

    pub fn text(&self) -> Result<Vec<u8>> {
        let mut text = decode(&self.bytes()?, self.path())?;
        // Another file may be joined on after it.
        if text.last().is_some_and(|&last| last != b'\n') {
            text.push(b'\n');
        }
        Ok(text)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Place::Embedded(path) => write!(f, "kit:{}", path.display()),
            Place::Disk(path) => path.display().fmt(f),
        }
    }
}

/// The decoded texts of several files, one after another.
pub fn joined(places: &[Place]) -> Result<Vec<u8>> {
    let mut text = Vec::new();
    for place in places {
        // A folder stands for its macro text. Anything else is read as it is, or reported.
        let mut parts = place.files()?;
        parts.retain(|part| files::has_extension(part.path(), "ml1"));
        for part in if parts.is_empty() { std::slice::from_ref(place) } else { &parts } {
            text.extend(part.text()?);
        }
    }
    Ok(text)
}

static EMBEDDED_FILES: LazyLock<BTreeMap<PathBuf, &[u8]>> = LazyLock::new(|| embedded().into_iter().collect());

fn embedded() -> Vec<(PathBuf, &'static [u8])> {
    let mut found = Vec::new();
    let mut folders: Vec<_> = EMBEDDED.iter().map(|(top, folder)| (Path::new(top), folder)).collect();
    while let Some((top, folder)) = folders.pop() {
        for entry in folder.entries() {
            match entry {
                DirEntry::Dir(inner) => folders.push((top, inner)),
                DirEntry::File(file) => found.push((top.join(file.path()), file.contents())),
            }
        }
    }
    found
}
