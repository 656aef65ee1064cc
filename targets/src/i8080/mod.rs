//! The Intel 8080: an assembler, a linker, and a CP/M machine to run their output.
//!
//! ```
//! use mli_targets::i8080::{Cpm, assemble};
//!
//! let source = " ORG 100H \n LXI D,TEXT \n MVI C,9 \n JMP 5 \n TEXT: DB 'Hello$'";
//! let program = assemble(source.as_bytes()).unwrap().com().unwrap();
//! let mut console = Vec::new();
//! let status = Cpm::new(std::io::empty(), &mut console).run(&program).unwrap();
//! assert_eq!((status, &console[..]), (0, &b"Hello"[..]));
//! ```

mod asm;
mod cpm;
mod instructions;
mod link;
mod machine;

pub use asm::{Assembly, assemble};
pub use cpm::{Cpm, Stop};
pub use machine::I8080;

const MEMORY: usize = 0x10000;
/// Where CP/M loads and starts a program.
const TPA: u16 = 0x100;
/// The entry of the BDOS, and so the end of the memory that a program may use.
const BDOS: u16 = 0xFEFE;

fn beyond_memory(start: usize, end: usize) -> String {
    format!("the program takes {} bytes from {start:04X}H, {} more than memory holds", end - start, end - MEMORY)
}

/// Says by how much a CP/M program of `size` bytes is too large, if it is.
fn check_size(size: usize) -> Result<(), String> {
    let room = usize::from(BDOS - TPA);
    if size <= room {
        return Ok(());
    }
    Err(format!("the program takes {size} bytes, {} more than the {room} that CP/M has for it", size - room))
}
