//! Reading folders, and writing results so that nothing is lost.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result};
use crate::scratch;

pub fn is_standard(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// The folder that holds a file, which is `.` for a bare name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).map_err(Failure::cannot("read", path))
}

/// What a folder holds, in name order, leaving out hidden files.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let all = fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let all = all.map_err(Failure::cannot("read", folder))?;
    let visible = all.iter().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> = visible.map(fs::DirEntry::path).collect();
    paths.sort();
    Ok(paths)
}

pub fn make_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).map_err(Failure::cannot("create", path))
}

/// Refuses an output that would wipe out one of the inputs.
pub fn check_output(output: &Path, inputs: &[PathBuf]) -> Result<()> {
    let is_output = |input: &PathBuf| input.is_file() && same_file::is_same_file(input, output).unwrap_or(false);
    if output.is_file() && inputs.iter().any(is_output) {
        return Err(Failure::Usage(format!("{} is both an input and an output", output.display())));
    }
    Ok(())
}

pub fn print(bytes: impl AsRef<[u8]>) -> Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()).map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::Fault(format!("cannot write standard output: {error}")),
    })
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Text,
    Program,
}

/// Replaces a file whole or not at all. `-` is standard output.
pub fn write(path: &Path, bytes: &[u8], kind: Kind) -> Result<()> {
    if is_standard(path) {
        return print(bytes);
    }
    replace(path, bytes, kind).map_err(Failure::cannot("write", path))
}

fn replace(path: &Path, bytes: &[u8], kind: Kind) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    // A device or pipe must stay what it is.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let _until_renamed = scratch::defer_interrupts();
    let mut options = fs::File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if kind == Kind::Program { 0o777 } else { 0o666 });
    let mut new = tempfile::Builder::new().make_in(folder_of(&path), |name| options.open(name))?;
    new.as_file_mut().write_all(bytes)?;
    if let (Some(old), Kind::Text) = (old, kind) {
        new.as_file().set_permissions(old.permissions())?;
    }
    new.persist(&path).map(drop).map_err(|failed| failed.error)
}
