//! The engine's fast paths give what its plain path gives.

#[path = "support/macro_programs.rs"]
mod macro_programs;

use mli_engine::Processor;
use proptest::prelude::*;

fn run(program: &str, fast: bool) -> (String, String, u8) {
    let (mut output, mut messages) = (Vec::new(), Vec::new());
    let processor = Processor::new().input(program.as_bytes()).output(&mut output).debugging_file(&mut messages);
    let status = processor.fast_paths(fast).run().exit_status();
    (String::from_utf8_lossy(&output).into(), String::from_utf8_lossy(&messages).into(), status)
}

proptest! {
    #![proptest_config(macro_programs::seeded(2000))]

    #[test]
    fn fast_and_plain_agree(program in macro_programs::programs()) {
        prop_assert_eq!(run(&program, true), run(&program, false));
    }
}
