//! The MPL compiler and the 32/S model.

use std::path::Path;

pub fn measure(_scratch: &Path) {}
