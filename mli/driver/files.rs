//! Reading folders, and writing results so that nothing is lost.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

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

/// Like `check_output`, and also refuses one file for two outputs.
pub fn check_outputs<'a>(outputs: impl IntoIterator<Item = &'a Path>, inputs: &[PathBuf]) -> Result<()> {
    let mut taken = Vec::new();
    for output in outputs.into_iter().filter(|output| !is_stream(output)) {
        check_output(output, inputs)?;
        if taken.contains(&resolved(output)) {
            return Err(Failure::Usage(format!("{} is named for two outputs", output.display())));
        }
        taken.push(resolved(output));
    }
    Ok(())
}

/// A file in the current folder. HELLO.ASM gives HELLO.COM, and hello.asm gives hello.com.
pub fn named_after(source: &Path, extension: &str) -> PathBuf {
    let in_capitals =
        source.extension().is_some_and(|own| own != own.to_ascii_lowercase() && own == own.to_ascii_uppercase());
    let extension = if in_capitals { extension.to_ascii_uppercase() } else { extension.to_owned() };
    Path::new(source.file_name().unwrap_or_default()).with_extension(extension)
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
    write_together(&[(path, bytes)], kind)
}

/// Replaces no file until all have been written in full. The last is of the kind given, and the others are text.
pub fn write_together(outputs: &[(&Path, &[u8])], last: Kind) -> Result<()> {
    for &(path, bytes) in outputs.iter().filter(|(path, _)| is_stream(path)) {
        if is_standard(path) { print(bytes) } else { fs::write(path, bytes).map_err(Failure::cannot("write", path)) }?;
    }
    let _until_renamed = scratch::defer_interrupts();
    let mut drafts = Vec::new();
    for (number, &(path, bytes)) in (1..).zip(outputs).filter(|(_, (path, _))| !is_stream(path)) {
        let kind = if number == outputs.len() { last } else { Kind::Text };
        drafts.push((path, draft(&resolved(path), bytes, kind).map_err(Failure::cannot("write", path))?));
    }
    for (path, draft) in drafts {
        draft.persist(resolved(path)).map_err(|failed| failed.error).map_err(Failure::cannot("write", path))?;
    }
    Ok(())
}

/// Standard output, a device or a pipe, which must stay what it is.
fn is_stream(path: &Path) -> bool {
    is_standard(path) || fs::metadata(path).is_ok_and(|old| !old.is_file())
}

/// The same place with no link on the way, as far as it exists.
fn resolved(path: &Path) -> PathBuf {
    let in_folder = || Some(folder_of(path).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}

fn draft(path: &Path, bytes: &[u8], kind: Kind) -> io::Result<NamedTempFile> {
    let mut options = fs::File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if kind == Kind::Program { 0o777 } else { 0o666 });
    let mut new = tempfile::Builder::new().make_in(folder_of(path), |name| options.open(name))?;
    new.as_file_mut().write_all(bytes)?;
    if let (Ok(old), Kind::Text) = (fs::metadata(path), kind) {
        new.as_file().set_permissions(old.permissions())?;
    }
    Ok(new)
}
