//! Opening the files that the command line names. `-` is standard input or output.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

/// The status of a process that a closed pipe has ended.
const CLOSED_PIPE: i32 = 128 + 13;

fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The inputs opened so far.
#[derive(Default)]
pub struct Files(Vec<Handle>);

impl Files {
    /// `None` for standard input.
    pub fn open(&mut self, path: &Path) -> Result<Option<File>, String> {
        if is_standard(path) {
            self.0.extend(Handle::stdin());
            return Ok(None);
        }
        let opened = File::open(path).and_then(|file| match file.metadata()?.is_dir() {
            true => Err(ErrorKind::IsADirectory.into()),
            false => Ok(file),
        });
        let file = opened.map_err(|error| format!("cannot open {}: {error}", path.display()))?;
        self.0.extend(file.try_clone().and_then(Handle::from_file));
        Ok(Some(file))
    }

    /// Refuses, before anything is written, an output that would wipe out an input.
    pub fn check_outputs<'p>(&self, paths: impl Iterator<Item = &'p PathBuf>) -> Result<(), String> {
        for path in paths.filter(|path| !is_standard(path) && fs::metadata(path).is_ok_and(|file| file.is_file())) {
            if Handle::from_path(path).is_ok_and(|output| self.0.contains(&output)) {
                return Err(format!("{} is both an input and an output", path.display()));
            }
        }
        Ok(())
    }
}

pub fn create(path: &Path) -> Result<Box<dyn Write>, String> {
    if is_standard(path) {
        return Ok(Box::new(StandardOutput));
    }
    match File::create(path) {
        Ok(file) => Ok(Box::new(file)),
        Err(error) => Err(format!("cannot create {}: {error}", path.display())),
    }
}

/// Ends the process quietly when its reader has gone, as a filter should.
struct StandardOutput;

fn unless_closed<T>(result: io::Result<T>) -> io::Result<T> {
    match result {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => std::process::exit(CLOSED_PIPE),
        result => result,
    }
}

impl Write for StandardOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(io::stdout().write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(io::stdout().flush())
    }
}
