//! The MPLS130 compiler and the quality of its code.

use std::path::Path;

pub fn measure(_scratch: &Path) {}
