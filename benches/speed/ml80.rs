//! M80 and L80: source lines a second, and how the time grows with the source.

use crate::race::{command, race};
use std::fs;
use std::path::Path;

const MACROS: &str = "\
[INT N][MACRO SWAP X Y 'A=[X]; [X]=[Y]; [Y]=A']
";

/// One procedure, and a call of it. `@` stands for its number.
const UNIT: &str = "\
/* Adds up a table, and counts the entries that are over a limit. */
DECLARE TABLE@(8) BYTE INITIAL('SOME',1,2,3,0FFH), TOTAL@(2) BYTE;
SUM@: PROCEDURE(FROM,LIMIT);
    DECLARE OVER BYTE;
    OVER=(A=0); DE=0;
    DO B=8 BY B=B-1 WHILE (A=B\\A) !ZERO;
        HL=FROM;
        IF (A=LIMIT; A::M(HL)) CY THEN
            OVER=(A=OVER+1)
        ELSE DO;
            E=(A=E+M(HL));  /* the low byte */
            D=(A=D++0);
        END;
        FROM=(HL=HL+1);
    END;
    [SWAP 'D' 'E'];
    TOTAL@=(HL=DE);
END SUM@;
[N:=N+1]
CALL SUM@(.TABLE@,[DEC N%100]);
";

fn program(units: usize) -> String {
    let body: String = (0..units).map(|unit| UNIT.replace('@', &unit.to_string())).collect();
    format!("{MACROS}{body}EOF\n")
}

pub fn measure(scratch: &Path) {
    let sizes = [100, 1000];
    let commands = sizes.map(|units| {
        let source = scratch.join(format!("sums{units}.ml80"));
        fs::write(&source, program(units)).expect("the scratch folder takes files");
        command(env!("CARGO_BIN_EXE_mli"), [Path::new("map"), &source])
    });
    let seconds = race(commands, scratch);
    for (i, units) in sizes.into_iter().enumerate() {
        let assembly = fs::read_to_string(scratch.join(format!("output{i}"))).expect("the output was written");
        assert_eq!(assembly.matches("\tCALL\tSUM").count(), units, "each procedure is called");
        assert_eq!(assembly.matches("\tMOV\tD,E\n").count(), units, "each macro is expanded");
        let lines = program(units).lines().count();
        println!("{lines:6} lines: {:.3} s, {:.0} lines a second", seconds[i], lines as f64 / seconds[i]);
    }
    println!("ten times the source takes {:.1} times as long", seconds[1] / seconds[0]);
}
