//! Programs in L.

use crate::compilers::Language;

pub const LANGUAGE: Language = Language { extension: "l", program, mark: "\nl_LA", ten_lines: TEN_LINES };

const TEN_LINES: &str = "\
PRGSTART
SECTION VARS
	DEC COUNT INIT 3
ENDSECT VARS
SECTION MAIN
[BEGIN]	SET COUNT = COUNT - 1
	IF COUNT GR 0 THEN GO TO BEGIN
	GO TO MDHALT
ENDSECT MAIN
PRGEND
";

/// `@` stands for the part's number.
const PART: &str = "\
// Counts the letters from PARPT on, and stacks the count. //
SUBROUTINE SB@(PARPT) EXIT // THERE ARE NONE //
	SET TEXTPT = PARPT
	SET COUNT = 0
[LA@]	CALL MDTEST(TEXTPT)PT EXIT LB@
	SET COUNT = COUNT + 1
	SET TEXTPT = TEXTPT + OF(LCH)
	IF COUNT LE @ & TEXTPT NE FFPT THEN GO TO LA@
[LB@]	IF COUNT = 0 THEN
		SETSW FULLSW = FALSE
		EXIT FROM SB@
	END
	SET IND(FFPT + OF(LNM))NM = IND(PARPT)NM + COUNT
	STACK COUNT(NM) TEXTPT(PT) ON BSTACK
	IF IND(TEXTPT)CH = ',' THEN SETSW FULLSW = TRUE
	RETURN FROM SB@
ENDSUB

";

fn program(parts: usize) -> String {
    let calls: String = (0..parts).map(|n| format!("\tCALL SB{n}(FFPT)PT EXIT ERLSO\n")).collect();
    let routines: String = (0..parts).map(|n| PART.replace('@', &n.to_string())).collect();
    let variables = "\tDEC FFPT\n\tDEC LFPT\n\tDEC PARPT\n\tDEC TEXTPT\n\tDEC COUNT\n\tDEC FULLSW\n";
    format!(
        "PRGSTART\nSECTION VARS\n{variables}ENDSECT VARS\n\
         SECTION MAIN\n[BEGIN]{calls}[ERLSO]\tGO TO MDHALT\n{routines}ENDSECT MAIN\nPRGEND\n"
    )
}
