//! ML/I through x86-64 beside ML/I through C.

use std::path::Path;

pub fn measure(_scratch: &Path) {}
