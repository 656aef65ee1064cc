//! The fast paths. Each gives what the plain path would, or declines and leaves no trace.
//! docs/engine.md says how they fit together.

mod arguments;
mod basis;
mod brief;
mod byte_class;
mod calls;
mod code;
mod compile;
mod memo;
mod nests;
mod numbers;
mod plan;
mod planner;
mod prose;
mod run;
mod sheet;
mod texts;

pub(crate) use basis::{Clock, Watch};
pub(crate) use brief::Brief;
pub(crate) use byte_class::ByteClass;
pub(crate) use memo::Memo;
pub(crate) use nests::{Nest, Nests};
pub(crate) use prose::Prose;
pub(crate) use run::Progress;
