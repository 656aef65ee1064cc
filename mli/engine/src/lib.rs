//! The ML/I macro processor as a library.
//!
//! A [`Processor`] reads any [`Read`](std::io::Read) and writes any [`Write`](std::io::Write).
//! There is no global state, so processes may run side by side.
//!
//! ```
//! use mli_engine::{ErrorKind, Processor};
//!
//! let source = "MCINS %.\nMCSKIP MT,<>\nMCDEF half WITH ( ) AS <%%A1./2.>\nhalf(84) half(x)\n";
//! let mut output = Vec::new();
//! let outcome = Processor::new().input(source.as_bytes()).output(&mut output).run();
//!
//! assert_eq!(output, b"42 \n");
//! let error = &outcome.errors()[0];
//! assert_eq!(error.kind, ErrorKind::IllegalValue);
//! assert_eq!(error.chain[0].text, "macro half(");
//! assert_eq!((error.chain[1].text.as_str(), error.chain[1].line), ("source text", 4));
//! ```

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod context;
mod definition;
mod environment;
mod error;
mod expression;
mod fast;
mod input;
mod inserts;
mod machine;
mod messages;
mod observe;
mod operations;
mod output;
mod processor;
mod scan;
mod snapshot;
mod structure;
mod symbols;
mod text;
mod variables;
mod words;
mod workspace;

pub use error::{Error, ErrorKind, Frame};
pub use processor::{Outcome, Processor};
