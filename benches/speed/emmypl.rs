//! The EMMYPL compiler and the EMMY model.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::race::race;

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
    let mut command = Command::new(env!("CARGO_BIN_EXE_mli"));
    command.current_dir(folder).args(words.split(' '));
    command
}

/// The best time of a command, and what it printed.
fn timed(scratch: &Path, words: &str) -> (f64, String) {
    let [seconds] = race([mli(scratch, words)], scratch);
    (seconds, fs::read_to_string(scratch.join("output0")).expect("the output was written"))
}

fn lights(values: impl Iterator<Item = usize>) -> String {
    values.map(|value| format!("{value:08X}\n")).collect()
}

/// Only the first program fits in micromemory. It is run too, and the longer ones are only mapped.
fn compiler(scratch: &Path) {
    println!("{:>8}{:>10}{:>12}", "lines", "seconds", "lines/s");
    for parts in [100, 400, 1600] {
        let body: String = (0..parts).map(|n| PART.replace('@', &n.to_string())).collect();
        fs::write(scratch.join("parts.empl"), format!("0: BEGIN R7 := #FE0001;\n{body}END.\n"))
            .expect("a scratch file");
        if parts == 100 {
            let shown = mli(scratch, "run parts.empl").output().expect("mli runs").stdout;
            assert_eq!(String::from_utf8_lossy(&shown), lights((0..parts).flat_map(|n| [6, 2 * n + 3])));
        }
        let (seconds, assembly) = timed(scratch, "map parts.empl");
        assert_eq!(assembly.matches("  CALL R6, ").count(), 2 * parts);
        let lines = body.lines().count();
        println!("{lines:8}{seconds:10.3}{:12.0}", lines as f64 / seconds);
    }
}

/// The example's emulator, whose guest finds the primes below a limit.
fn simulator(scratch: &Path) {
    const LIMIT: usize = 30_000;
    fs::write(scratch.join("emulator.empl"), EMULATOR).expect("a scratch file");
    fs::write(scratch.join("guest.hex"), format!("{GUEST}42: {LIMIT:X}\n")).expect("a scratch file");
    assert!(mli(scratch, "build emulator.empl").status().expect("mli runs").success());
    let stats = mli(scratch, "sim emulator.emx --memory guest.hex --stats").output().expect("mli runs").stderr;
    let stats = String::from_utf8_lossy(&stats);
    let count = stats.split_once(" words run").and_then(|(before, _)| before.split_whitespace().last());
    let words: f64 = count.and_then(|count| count.parse().ok()).expect("the figures count the words");

    let (seconds, shown) = timed(scratch, "sim emulator.emx --memory guest.hex");
    assert_eq!(shown, lights((2..LIMIT).filter(|n| (2..=n.isqrt()).all(|d| n % d != 0))));
    println!("simulator: {words} words in {seconds:.3} s, {:.0} million a second", words / seconds / 1e6);
}

pub fn measure(scratch: &Path) {
    compiler(scratch);
    simulator(scratch);
}
