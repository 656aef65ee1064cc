//! Scratch folders, which go when they are dropped and also when `mli` is interrupted.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::TempDir;

use crate::failure::{Failure, Result};

static FOLDERS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// An interrupt waits until the guard is dropped.
pub fn defer_interrupts() -> MutexGuard<'static, Vec<PathBuf>> {
    FOLDERS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn folder() -> Result<TempDir> {
    let mut folders = defer_interrupts();
    let made = tempfile::Builder::new().prefix("mli-").tempdir();
    let folder = made.map_err(Failure::cannot("make a scratch folder in", &std::env::temp_dir()))?;
    folders.retain(|older| older.exists());
    folders.push(folder.path().to_owned());
    Ok(folder)
}

pub fn remove_on_interrupt() {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGINT, SIGTERM};
        let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
        std::thread::spawn(move || {
            for signal in signals.forever() {
                let folders = defer_interrupts();
                folders.iter().for_each(|folder| drop(std::fs::remove_dir_all(folder)));
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    }
}
