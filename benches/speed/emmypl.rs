//! The EMMYPL compiler and the EMMY model.

use std::path::Path;

pub fn measure(_scratch: &Path) {}
