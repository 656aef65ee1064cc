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
    /// Counted in bytes from 1.
    pub column: Option<usize>,
    /// The number that a language's manual gives this error.
    pub number: Option<u32>,
    pub message: String,
}

impl Fault {
    fn at(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), ..Self::overall(message) }
    }

    /// A fault on a line of the source that the program was compiled from.
    pub fn in_source(source: &str, line: usize, message: impl Into<String>) -> Self {
        Self { source: Some(source.to_owned()), ..Self::at(line, message) }
    }

    fn overall(message: impl Into<String>) -> Self {
        Self { line: None, source: None, column: None, number: None, message: message.into() }
    }

    pub fn numbered(self, number: u32) -> Self {
        Self { number: Some(number), ..self }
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
