//! Errors as data.

use std::fmt;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument of an operation macro or insert has an illegal value.
    IllegalValue,
    /// There is no such variable, argument, delimiter or label.
    IllegalElement,
    /// A division by zero, or a number beyond 64 bits.
    Overflow,
    /// A piece of text ended while a delimiter or a label was being sought.
    NotFound,
    /// A label is placed twice in one piece of text.
    LabelPlacedTwice,
    /// No macro name follows a warning marker.
    NameAfterWarning,
    /// The workspace is full. Fatal.
    Storage,
    /// The process has taken all the steps that it was allowed. Fatal.
    Steps,
    /// More lines went to the debugging file than S12 allows. Fatal.
    Quota,
    /// An input stream is missing, or cannot be read or rewound. Fatal.
    Input,
    /// An output file or the listing cannot be written. Fatal.
    Output,
}

/// One piece of text that was being scanned when an error arose.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The text, as the debugging file calls it: `source text`, `macro NAME` or `argument 2 of macro NAME`.
    pub text: String,
    /// The line in that text, counted from 1. For a call of several lines, the first.
    pub line: i64,
}

/// An error that ML/I reported.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Error {
    /// What went wrong.
    pub kind: ErrorKind,
    /// The message, as in the debugging file but not broken into lines of 72 characters.
    pub message: String,
    /// The pieces of text from the inside out. A long chain keeps its innermost 63 and the source text.
    pub chain: Vec<Frame>,
    /// If the workspace was full: about how many bytes the process needed by then.
    pub needed: Option<usize>,
    /// The failure of a reader or writer that lies behind it.
    pub cause: Option<std::sync::Arc<std::io::Error>>,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.message)?;
        self.chain.iter().try_for_each(|Frame { text, line }| write!(f, "\n  in line {line} of {text}"))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.cause.as_deref().map(|cause| cause as _)
    }
}
