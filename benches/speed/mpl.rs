//! The MPL compiler and the 32/S model.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::race::{command, race};

/// A procedure with the usual mix of statements. Each copy has a number in place of the `#`.
const PROCEDURE: &str = r#"/* Sorts a table, and adds a check value to the total. */
SORT#: PROCEDURE (SEED) WORD;
  DECLARE LAST LITERALLY '15', TOTAL DOUBLE EXTERNAL;
  DECLARE (SEED, I, J, HELD#, TABLE(LAST)) WORD, P POINTER TO WORD;
  NEXT: PROCEDURE WORD;
    SEED = SEED * 5 + 3;
    RETURN SEED & "F";
  END NEXT;
  DO I = 0 TO LAST;
    TABLE(I) = NEXT;
  END;
  DO I = 1 TO LAST;             /* by insertion */
    HELD# = TABLE(I);
    DO J = I TO 1 BY -1;
      IF TABLE(J - 1) <= HELD# THEN GOTO FOUND;
      TABLE(J) = TABLE(J - 1);
    END;
FOUND:
    TABLE(J) = HELD#;
  END;
  P = @TABLE(2);
  IF P@(1) = 3 & TABLE(LAST)$(2:2) = 3 THEN
    TOTAL = TOTAL + 1;
  RETURN TABLE(1);
END SORT#;
"#;

/// A program of so many procedures, which calls the last so many times and prints Y if all went well.
fn program(scratch: &Path, procedures: usize, calls: usize) -> PathBuf {
    let mut text: String = (1..=procedures).map(|n| PROCEDURE.replace('#', &n.to_string())).collect();
    text += &format!(
        "M: MAIN PROCEDURE;
  DECLARE TOTAL DOUBLE EXTERNAL, SORT{procedures} EXTERNAL PROCEDURE, I WORD, TTY(7) WORD BASED \"F000\";
  TOTAL = 0;
  REPEAT {calls} TIMES; DO I = 1 TO 1000; CALL SORT{procedures}(I); END; END;
  TTY(2) = IF TOTAL = {calls} MULD 1000 THEN 'Y' ELSE 'N';
END M;\n"
    );
    let path = scratch.join(format!("sort{procedures}.mpl"));
    fs::write(&path, text).expect("the scratch folder takes files");
    path
}

fn mli(verb: &str, file: &Path) -> Command {
    command(env!("CARGO_BIN_EXE_mli"), [Path::new(verb), file])
}

fn build(source: &Path) -> Command {
    let mut build = mli("build", source);
    build.arg("-o").arg(source.with_extension("x32"));
    build
}

/// Runs what was built from the source, checks its answer, and gives the instructions that it took.
fn checked_steps(source: &Path) -> f64 {
    let run = mli("sim", &source.with_extension("x32")).arg("--stats").output().expect("mli runs");
    assert_eq!(run.stdout, b"Y", "{} gave the wrong answer", source.display());
    let stats = String::from_utf8_lossy(&run.stderr);
    let steps = stats.split_once(" instructions").and_then(|(head, _)| head.split_whitespace().last()?.parse().ok());
    steps.expect("--stats counts the instructions")
}

pub fn measure(scratch: &Path) {
    let sources = [program(scratch, 80, 1), program(scratch, 800, 1), program(scratch, 1, 100)];
    let [small, large, _] = race(sources.each_ref().map(|source| build(source)), scratch);
    let [_, _, steps] = sources.each_ref().map(|source| checked_steps(source));
    for (source, seconds) in [(&sources[0], small), (&sources[1], large)] {
        let lines = fs::read_to_string(source).expect("the source was written").lines().count();
        println!("build {lines:6} lines: {seconds:.3} s, {:.0} lines a second (target 2000)", lines as f64 / seconds);
    }
    println!("ten times the source takes {:.1} times as long (target 12)", large / small);

    let [seconds] = race([mli("sim", &sources[2].with_extension("x32"))], scratch);
    println!("simulator: {steps} instructions, {:.0} million a second (target 50)", steps / seconds / 1e6);
}
