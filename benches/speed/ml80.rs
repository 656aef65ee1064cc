//! M80 and L80.

use std::path::Path;

pub fn measure(_scratch: &Path) {}
