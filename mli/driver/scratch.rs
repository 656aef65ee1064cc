//! What must not outlive `mli`, even when it is interrupted: scratch folders, and the commands that it starts.

use std::io;
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tempfile::TempDir;
use wait_timeout::ChildExt;

use crate::failure::{Failure, Result};

/// How long a command has to tidy up after it is asked to end.
const GRACE: Duration = Duration::from_secs(2);

pub struct Leftovers {
    folders: Vec<PathBuf>,
    children: Vec<u32>,
}

static LEFTOVERS: Mutex<Leftovers> = Mutex::new(Leftovers { folders: Vec::new(), children: Vec::new() });

/// An interrupt waits until the guard is dropped.
pub fn defer_interrupts() -> MutexGuard<'static, Leftovers> {
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn folder() -> Result<TempDir> {
    let folders = &mut defer_interrupts().folders;
    let (made, place) = (std::path::absolute(std::env::temp_dir()), std::env::temp_dir());
    let made = made.and_then(|place| tempfile::Builder::new().prefix("mli-").tempdir_in(place));
    let folder = made.map_err(Failure::cannot("make a scratch folder in", &place))?;
    folders.retain(|older| older.exists());
    folders.push(folder.path().to_owned());
    Ok(folder)
}

/// Runs a command to its end. It gives nothing if the command had to be stopped for lack of time.
pub fn supervise(command: &mut Command, timeout: Option<Duration>) -> io::Result<Option<ExitStatus>> {
    let mut child = {
        let mut leftovers = defer_interrupts();
        command.spawn().inspect(|child| leftovers.children.push(child.id()))?
    };
    let ended = match timeout {
        None => child.wait().map(Some),
        Some(timeout) => child.wait_timeout(timeout).inspect(|status| status.map_or_else(|| stop(&mut child), drop)),
    };
    defer_interrupts().children.retain(|&id| id != child.id());
    ended
}

fn stop(child: &mut Child) {
    #[cfg(unix)]
    let _ = rustix::process::kill_process(rustix::process::Pid::from_child(child), rustix::process::Signal::TERM);
    if !matches!(child.wait_timeout(GRACE), Ok(Some(_))) {
        let _ = child.kill().and_then(|()| child.wait());
    }
}

#[cfg(not(unix))]
pub fn remove_on_interrupt() {}

#[cfg(unix)]
pub fn remove_on_interrupt() {
    use rustix::process::{Pid, Signal, kill_process, test_kill_process};
    use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};

    // Caught, the signal of a file that has grown too large turns into an error from the write.
    let _ = signal_hook::flag::register(SIGXFSZ, std::sync::Arc::default());
    let Ok(mut signals) = signal_hook::iterator::Signals::new([SIGINT, SIGTERM]) else { return };
    std::thread::spawn(move || {
        for signal in signals.forever() {
            // While this is held, a thread that sees its child end cannot go on to report it.
            let leftovers = defer_interrupts();
            let children = || leftovers.children.iter().filter_map(|&id| Pid::from_raw(id as i32));
            for child in children() {
                let _ = kill_process(child, if signal == SIGINT { Signal::INT } else { Signal::TERM });
            }
            let asked = std::time::Instant::now();
            while asked.elapsed() < GRACE && children().any(|child| test_kill_process(child).is_ok()) {
                std::thread::sleep(Duration::from_millis(5));
            }
            leftovers.folders.iter().for_each(|folder| drop(std::fs::remove_dir_all(folder)));
            crate::progress::clear();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    });
}
