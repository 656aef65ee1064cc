//! Drive A: the plain files of one folder whose names CP/M can spell. Links and folders are not seen.
//!
//! CP/M's files are whole records. A short last record is filled with Ctrl-Z on the way in, and that filling is dropped
//! on the way out, so the host sees ordinary text and CP/M sees every byte that it wrote.

use super::console::CTRL_Z;
use super::fcb::Name;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

pub const RECORD_SIZE: usize = 128;
/// The 32 MB that an FCB can count.
const MOST_RECORDS: u64 = 1 << 18;
/// A program need not close what it has read, so the host's files are closed when this many are open.
const MOST_OPEN: usize = 32;

pub type Record = [u8; RECORD_SIZE];

struct Open {
    file: File,
    is_written: bool,
}

pub struct Disk {
    folder: Option<PathBuf>,
    open: BTreeMap<Name, Open>,
    /// A file that is deleted and made again keeps the host's spelling.
    deleted: BTreeMap<Name, PathBuf>,
}

impl Disk {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self { folder, open: BTreeMap::new(), deleted: BTreeMap::new() }
    }

    fn folder(&self) -> io::Result<&PathBuf> {
        self.folder.as_ref().ok_or(ErrorKind::NotFound.into())
    }

    /// The files that match, in name order. Of those that differ only in case, the first stands for all.
    pub fn search(&self, pattern: Name) -> io::Result<Vec<(Name, PathBuf)>> {
        let mut found = Vec::new();
        for entry in fs::read_dir(self.folder()?)? {
            let entry = entry?;
            let name = entry.file_name().to_str().and_then(Name::of_file).filter(|name| pattern.matches(name));
            if let Some(name) = name.filter(|_| entry.file_type().is_ok_and(|kind| kind.is_file())) {
                found.push((name, entry.path()));
            }
        }
        found.sort();
        found.dedup_by_key(|file| file.0);
        Ok(found)
    }

    pub fn find(&self, pattern: Name) -> io::Result<(Name, PathBuf)> {
        self.search(pattern)?.into_iter().next().ok_or(ErrorKind::NotFound.into())
    }

    fn file(&mut self, name: Name, to_write: bool) -> io::Result<&mut File> {
        if self.open.get(&name).is_none_or(|open| to_write && !open.is_written) {
            if self.open.len() >= MOST_OPEN {
                self.close_all()?;
            }
            let file = File::options().read(true).write(to_write).open(self.find(name)?.1)?;
            self.open.insert(name, Open { file, is_written: to_write });
        }
        Ok(&mut self.open.get_mut(&name).expect("it has just been opened").file)
    }

    pub fn records(&mut self, name: Name) -> io::Result<u64> {
        let records = self.file(name, false)?.metadata()?.len().div_ceil(RECORD_SIZE as u64);
        if records < MOST_RECORDS { Ok(records) } else { Err(ErrorKind::FileTooLarge.into()) }
    }

    pub fn read(&mut self, name: Name, number: u64) -> io::Result<Option<Record>> {
        let file = self.file(name, false)?;
        file.seek(SeekFrom::Start(number * RECORD_SIZE as u64))?;
        let mut record = [CTRL_Z; RECORD_SIZE];
        let length = io::copy(&mut file.take(RECORD_SIZE as u64), &mut &mut record[..])?;
        Ok((length > 0).then_some(record))
    }

    pub fn write(&mut self, name: Name, number: u64, record: &Record) -> io::Result<()> {
        if number + 1 >= MOST_RECORDS {
            return Err(ErrorKind::FileTooLarge.into());
        }
        let file = self.file(name, true)?;
        let filling = file.seek(SeekFrom::End(0))?.wrapping_neg() as usize % RECORD_SIZE;
        file.write_all(&[CTRL_Z; RECORD_SIZE][..filling])?;
        file.seek(SeekFrom::Start(number * RECORD_SIZE as u64))?;
        file.write_all(record)
    }

    pub fn close(&mut self, name: Name) -> io::Result<()> {
        if self.open.get(&name).is_some_and(|open| open.is_written)
            && let Some(last) = self.records(name)?.checked_sub(1)
            && let Some(record) = self.read(name, last)?
        {
            // One byte stays, or the record would go too.
            let length = record.iter().rposition(|&byte| byte != CTRL_Z).unwrap_or(0) + 1;
            self.file(name, true)?.set_len(last * RECORD_SIZE as u64 + length as u64)?;
        }
        self.open.remove(&name);
        Ok(())
    }

    pub fn close_all(&mut self) -> io::Result<()> {
        self.open.keys().copied().collect::<Vec<_>>().into_iter().try_for_each(|name| self.close(name))
    }

    fn new_path(&self, name: Name) -> io::Result<PathBuf> {
        let own = self.folder()?.join(name.file().ok_or(ErrorKind::InvalidFilename)?);
        Ok(self.deleted.get(&name).cloned().unwrap_or(own))
    }

    /// Makes an empty file, unless the name is taken.
    pub fn make(&mut self, name: Name) -> io::Result<()> {
        if self.find(name).is_ok() {
            return Err(ErrorKind::AlreadyExists.into());
        }
        File::create_new(self.new_path(name)?).map(drop)
    }

    pub fn delete(&mut self, pattern: Name) -> io::Result<()> {
        self.find(pattern)?;
        for (name, path) in self.search(pattern)? {
            if fs::metadata(&path)?.permissions().readonly() {
                return Err(ErrorKind::PermissionDenied.into());
            }
            self.open.remove(&name);
            fs::remove_file(&path)?;
            self.deleted.insert(name, path);
        }
        Ok(())
    }

    pub fn rename(&mut self, old: Name, new: Name) -> io::Result<()> {
        let (old, path) = self.find(old)?;
        self.close(old)?;
        // Making it first shows that the new name hides nothing, seen or unseen.
        self.make(new)?;
        fs::rename(path, self.new_path(new)?)
    }
}
