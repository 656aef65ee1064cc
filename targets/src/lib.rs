//! The machines of the kit, one module each, with their assemblers and simulators.

pub mod emmy;
pub mod i8080;
pub mod m32s;
pub mod machine;
pub mod s130;

use std::fmt;

/// Why a text was refused, or a program stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The line, from 1, unless the fault is in the program as a whole.
    pub line: Option<usize>,
    /// The compiler's source file, if the line is one of its lines and not of the text that was read.
    pub source: Option<String>,
    pub message: String,
}

impl Fault {
    fn at(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), source: None, message: message.into() }
    }

    /// A fault on a line of the source that the program was compiled from.
    pub fn in_source(source: &str, line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), source: Some(source.to_owned()), message: message.into() }
    }

    fn overall(message: impl Into<String>) -> Self {
        Self { line: None, source: None, message: message.into() }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "line {line}: {}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

impl std::error::Error for Fault {}
