//! Programs in MPL, and the 32/S model.

use std::fs;
use std::path::Path;

use crate::compilers::Language;
use crate::race::{MLI, command, race};
use crate::report::at_least;

pub const LANGUAGE: Language = Language {
    extension: "mpl",
    program: |procedures| program(procedures, 1),
    mark: "by insertion",
    ten_lines: TEN_LINES,
};

const TEN_LINES: &str = "\
M: MAIN PROCEDURE;
  DECLARE (I, TOTAL) WORD;
  DECLARE TABLE(9) WORD;
  TOTAL = 0;
  DO I = 0 TO 9;
    TABLE(I) = I * I;
    IF I > 2 THEN
      TOTAL = TOTAL + TABLE(I);
  END;
END M;
";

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
fn program(procedures: usize, calls: usize) -> String {
    let mut text: String = (1..=procedures).map(|n| PROCEDURE.replace('#', &n.to_string())).collect();
    text += &format!(
        "M: MAIN PROCEDURE;
  DECLARE TOTAL DOUBLE EXTERNAL, SORT{procedures} EXTERNAL PROCEDURE, I WORD, TTY(7) WORD BASED \"F000\";
  TOTAL = 0;
  REPEAT {calls} TIMES; DO I = 1 TO 1000; CALL SORT{procedures}(I); END; END;
  TTY(2) = IF TOTAL = {calls} MULD 1000 THEN 'Y' ELSE 'N';
END M;\n"
    );
    text
}

pub fn measure(scratch: &Path) {
    let (source, built) = (scratch.join("sort.mpl"), scratch.join("sort.x32"));
    fs::write(&source, program(1, 100)).expect("the scratch folder takes files");
    let mli = |verb, file| command(MLI, [Path::new(verb), file]);
    assert!(mli("build", &source).arg("-o").arg(&built).status().expect("mli runs").success());
    let run = mli("sim", &built).arg("--stats").output().expect("mli runs");
    assert_eq!(run.stdout, b"Y", "the program gave the wrong answer");
    let stats = String::from_utf8_lossy(&run.stderr);
    let steps = stats.split_once(" instructions").and_then(|(head, _)| head.split_whitespace().last()?.parse().ok());
    let steps: f64 = steps.expect("--stats counts the instructions");
    let [seconds] = race([mli("sim", &built)], scratch);
    at_least(50.0, steps / seconds / 1e6, "32/S simulator: million instructions a second");
}
