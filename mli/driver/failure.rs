//! Why a command stops, and the exit status for each reason.

use std::io::{self, Write};
use std::path::Path;

pub type Result<T> = std::result::Result<T, Failure>;

/// The statuses of a process that SIGINT or SIGPIPE has ended.
pub const INTERRUPTED: u8 = 128 + 2;
pub const CLOSED_PIPE: u8 = 128 + 13;

#[derive(Debug)]
pub enum Failure {
    /// The command line asks for something that cannot be.
    Usage(String),
    /// A file, recipe or tool is at fault.
    Fault(String),
    /// The reason has been shown already.
    Reported,
    /// The reader of standard output has gone.
    ClosedPipe,
}

impl Failure {
    /// For `map_err`: `cannot ACTION PATH: reason`.
    pub fn cannot(action: &str, path: &Path) -> impl FnOnce(io::Error) -> Failure {
        move |error| Failure::Fault(format!("cannot {action} {}: {error}", path.display()))
    }

    /// Tells the user, and gives the exit status.
    pub fn report(self) -> u8 {
        let (status, message) = match self {
            Failure::Usage(message) => (2, message),
            Failure::Fault(message) => (1, message),
            Failure::Reported => return 1,
            Failure::ClosedPipe => return CLOSED_PIPE,
        };
        tell(format!("mli: {message}\n"));
        status
    }
}

/// Words to put after an unknown name: the nearest known one, if any is near.
pub fn did_you_mean<'a>(unknown: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let unknown = unknown.to_lowercase();
    let likeness = |name: &str| {
        let one_slip = strsim::damerau_levenshtein(&unknown, name) <= 1;
        strsim::jaro_winkler(&unknown, name) + f64::from(one_slip)
    };
    let nearest = known.into_iter().map(|name| (likeness(name), name)).max_by(|a, b| a.0.total_cmp(&b.0));
    nearest
        .filter(|(likeness, _)| *likeness > 0.75)
        .map(|(_, name)| format!(" (did you mean {name}?)"))
        .unwrap_or_default()
}

/// Writes to standard error. Unlike `eprint!`, it does not panic if that is closed.
pub fn tell(text: impl AsRef<[u8]>) {
    let _ = io::stderr().write_all(text.as_ref());
}
