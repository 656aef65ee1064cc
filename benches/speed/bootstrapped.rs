//! ML/I in L, built through C, beside m4; and its mapping beside its compilation.

use std::path::Path;

pub fn measure(_scratch: &Path) {}
