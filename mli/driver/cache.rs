//! Snapshots of the engine after it has read a pass's macros, kept between runs.
//!
//! The engine checks a snapshot against the macros before it uses one, so a stale, damaged or missing file
//! costs only time. For the same reason no failure here is reported.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use tempfile::NamedTempFile;

const EXTENSION: &str = "snapshot";

/// Beyond this many, the oldest files are removed.
const MOST_FILES: usize = 64;

pub struct Cached {
    path: PathBuf,
    pub snapshot: Vec<u8>,
    /// The snapshot as it was found.
    found: Vec<u8>,
}

fn folder() -> Option<PathBuf> {
    let absolute = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    match env::var_os("MLI_CACHE") {
        Some(chosen) => (!chosen.is_empty()).then(|| chosen.into()),
        None => Some(absolute("XDG_CACHE_HOME").or_else(|| Some(absolute("HOME")?.join(".cache")))?.join("mli")),
    }
}

impl Cached {
    /// `None` if there is to be no cache.
    pub fn open(macros: &[u8]) -> Option<Cached> {
        let (folder, program) = (folder()?, env::current_exe().and_then(fs::metadata).ok()?);
        // Another build of `mli` may run the same macros differently.
        let mut hasher = DefaultHasher::new();
        (macros, program.len(), program.modified().ok()?).hash(&mut hasher);
        let path = folder.join(format!("{:016x}.{EXTENSION}", hasher.finish()));
        let snapshot = fs::read(&path).unwrap_or_default();
        Some(Cached { path, found: snapshot.clone(), snapshot })
    }

    /// Keeps the snapshot, if the engine has taken a new one.
    pub fn keep(self) {
        if let Some(folder) = self.path.parent().filter(|_| !self.snapshot.is_empty() && self.snapshot != self.found) {
            let _ = self.write(folder).and_then(|()| remove_oldest(folder));
        }
    }

    fn write(&self, folder: &Path) -> io::Result<()> {
        fs::create_dir_all(folder)?;
        let mut file = NamedTempFile::new_in(folder)?;
        file.write_all(&self.snapshot)?;
        file.persist(&self.path).map(drop).map_err(|failure| failure.error)
    }
}

fn remove_oldest(folder: &Path) -> io::Result<()> {
    let paths = fs::read_dir(folder)?.filter_map(|entry| Some(entry.ok()?.path()));
    let snapshots = paths.filter(|path| path.extension().is_some_and(|extension| extension == EXTENSION));
    let mut dated: Vec<_> =
        snapshots.filter_map(|path| Some((fs::metadata(&path).ok()?.modified().ok()?, path))).collect();
    dated.sort();
    dated.iter().rev().skip(MOST_FILES).try_for_each(|(_, path)| fs::remove_file(path))
}
