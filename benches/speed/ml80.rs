//! Programs in ML80.

use crate::compilers::Language;

pub const LANGUAGE: Language = Language { extension: "ml80", program, mark: "\tCALL\tSUM", ten_lines: TEN_LINES };

const TEN_LINES: &str = "\
[MACRO LIMIT '10']
DECLARE TOTAL BYTE;
A=0;
DO B=[LIMIT] BY B=B-1 WHILE (A::B) !ZERO;
    A=A+B;
    TOTAL=A;
END;
IF (A::55) ZERO THEN
    TOTAL=(A=1);
EOF
";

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
