//! Programs in EMMYPL, and the EMMY model.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::compilers::Language;
use crate::race::{MLI, race};
use crate::report::at_least;

pub const LANGUAGE: Language = Language { extension: "empl", program, mark: "** Part", ten_lines: TEN_LINES };

const TEN_LINES: &str = "\
0: BEGIN
  DATA TOTAL;
  R1 := 0;
  R2 := 10;
  WHILE R2 > 0 DO
    R1 + R2;
    R2 - 1;
  END;
  TOTAL := R1;
END.
";

const EMULATOR: &str = include_str!("../../examples/emmypl/stack_machine.empl");
const GUEST: &str = include_str!("../../examples/emmypl/stack_machine.hex");

/// Twenty lines, which show 6 and then 2 * @ + 3.
const PART: &str = "  ** Part @;
  DATA TABLE_@(2) = (1, 2), TOTAL_@, LOW_@ FIELD(7:0);
  PROCEDURE SHOW_@(R6);
    X(R7) := R1;
  END;
  R1 := 0; R2 := 3;
  WHILE R2 > 0 DO
    R1 + R2;
    R2 - 1;
  END;
  TOTAL_@ := R1;
  IF R1 = 6 AND R2 = 0 THEN SHOW_@ ELSE GOTO NEXT_@;
  R3 := TABLE_@(1);
  R3 := R3(LOW_@);
  CASE R3 OF 1:2;
    R1 := 0;
    R1 := @ SLL 1 + 3;
  END;
  SHOW_@;
  NEXT_@: $;
";

fn mli(folder: &Path, words: &str) -> Command {
    let mut command = Command::new(MLI);
    command.current_dir(folder).args(words.split(' '));
    command
}

fn lights(values: impl Iterator<Item = usize>) -> String {
    values.map(|value| format!("{value:08X}\n")).collect()
}

/// Only about a hundred parts fit in micromemory, but any number can be mapped.
fn program(parts: usize) -> String {
    let body: String = (0..parts).map(|n| PART.replace('@', &n.to_string())).collect();
    format!("0: BEGIN R7 := #FE0001;\n{body}END.\n")
}

/// The example's emulator, whose guest finds the primes below a limit.
pub fn measure(scratch: &Path) {
    const LIMIT: usize = 30_000;
    fs::write(scratch.join("emulator.empl"), EMULATOR).expect("a scratch file");
    fs::write(scratch.join("guest.hex"), format!("{GUEST}42: {LIMIT:X}\n")).expect("a scratch file");
    assert!(mli(scratch, "build emulator.empl").status().expect("mli runs").success());
    let stats = mli(scratch, "sim emulator.emx --memory guest.hex --stats").output().expect("mli runs").stderr;
    let stats = String::from_utf8_lossy(&stats);
    let count = stats.split_once(" words run").and_then(|(before, _)| before.split_whitespace().last());
    let words: f64 = count.and_then(|count| count.parse().ok()).expect("the figures count the words");

    let [seconds] = race([mli(scratch, "sim emulator.emx --memory guest.hex")], scratch);
    let shown = fs::read_to_string(scratch.join("output0")).expect("the output was written");
    assert_eq!(shown, lights((2..LIMIT).filter(|n| (2..=n.isqrt()).all(|d| n % d != 0))));
    at_least(50.0, words / seconds / 1e6, "EMMY simulator: million words a second");
}
