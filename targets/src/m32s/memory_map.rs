//! Where things lie. Addresses have 18 bits, and the code has a store of its own.
//!
//! ```text
//! 00000 shared data, then the stack    10000 tables    30000 free    3C000 devices    40000
//! ```

/// Nothing lies lower, so that no variable has the address 0.
pub const SHARED_START: usize = 2;
/// The end of what a pointer can reach.
pub const DATA_END: usize = 0x1_0000;
pub const TABLE_START: usize = DATA_END;
pub const TABLE_BYTES: usize = 0x2_0000;
pub const DEVICE_START: usize = 0x3_C000;
pub const MEMORY_END: usize = 0x4_0000;
/// As far as the longest jump reaches.
pub const CODE_BYTES: usize = 0x80_0000;
