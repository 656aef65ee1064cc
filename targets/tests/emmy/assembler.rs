//! Layout, listings and refusals.

use mli_targets::Fault;
use mli_targets::emmy::Emmy;
use mli_targets::machine::{Assembling, Machine};
use proptest::prelude::*;

use crate::{assemble, lines};

fn refusal(text: &str) -> String {
    let faults = Emmy.assemble(&lines(text), &Assembling::default()).expect_err(text);
    faults.iter().map(Fault::to_string).collect::<Vec<_>>().join("; ")
}

#[test]
fn data_comes_first_and_code_follows() {
    let made = assemble("origin #100 / GO: move r1, M(B+1) ; a remark / A: WORD -1, GO / B: SPACE 2 / HALT");
    let words = "FFFFFFFF 3 3\n00000104 3 3\n00000000 4 4\n00000000 4 4\n00009103 2 2\nCF000001 5 5\n";
    assert_eq!(
        String::from_utf8_lossy(&made.bytes),
        format!("emmy 1\nsource \norigin 100\nentry 104\nwords 6\n{words}")
    );
    assert_eq!(made.stats, "2 words of code (0 hold two instructions), 4 of data, 3834 free above them\n");
}

#[test]
fn the_listing_shows_a_compilers_source() {
    let text = "SOURCE 1 ** a; b / SOURCE 2   two / SOURCE 3 three / SOURCE 4 four / \
                LINE 2 / MOVE R1, #123456 / XOR R1, R2 / LINE 3 / NEG R1, R1 / LINE 4 / SPACE 5";
    let expected = "\
AT   WORD      T HALF                    A HALF               LINE  SOURCE
                                                                 1  ** a; b
005  3A220000  MOVE R1, #123456                                  2    two
006  00123456  (constant)
007  29281021  XOR R1, R2                NEG R1, R1
                                                                 3  three
000  00000000  (data, 5 words)                                   4  four
";
    assert_eq!(String::from_utf8_lossy(&assemble(text).listing), expected);
}

#[test]
fn a_program_that_does_not_fit_says_by_how_much() {
    assemble("ORIGIN 4094 / WORD 1 / HALT");
    let over = |size, by| {
        format!(
            "the program does not fit: it takes {size} words, {by} more than the 2 from #FFE to the end of micromemory"
        )
    };
    assert_eq!(refusal("ORIGIN 4094 / WORD 1 / NOP / NOP / HALT"), format!("line 4: {}", over(4, 2)));
    assert_eq!(
        refusal("ORIGIN 4094 / SPACE 2000000000 / A: WORD 1 / MOVE R1, M(A)"),
        format!("line 2: {}", over(2000000002, 2000000000))
    );

    let settings = Assembling { source_name: Some("big.empl"), ..Assembling::default() };
    let faults = Emmy.assemble(&lines("ORIGIN 4094 / LINE 70 / SPACE 2 / LINE 71 / HALT"), &settings).unwrap_err();
    assert_eq!(faults, [Fault::in_source("big.empl", 71, over(3, 1))]);
}

#[test]
fn faults_name_their_lines() {
    for (text, expected) in [
        ("", "the program has no instructions"),
        (
            "NOP / FROB R1 / MOVE R1",
            "line 2: `FROB` is not an instruction; line 3: MOVE takes a register, then a register or a constant",
        ),
        ("MOVE R1, R2(0:7)", "line 1: cannot read `(0:7)`"),
        ("MOVE R1, 4294967296", "line 1: cannot read `, 4294967296`"),
        ("MOVE R1, -4294967295", "line 1: -4294967295 does not fit in 32 bits"),
        ("MOVE M(R1), M(R2)", "line 1: no instruction moves between these two: go through a register"),
        ("MOVE R1, M(4096)", "line 1: address 4096 is outside micromemory"),
        ("A: JUMP A-1", "line 1: address -1 is outside micromemory"),
        ("JUMP AWAY", "line 1: `AWAY` is not defined"),
        ("A: NOP / A = 1", "line 2: `A` is defined twice"),
        ("R1: NOP", "line 1: `R1` is a part of the machine, and cannot be defined"),
        ("A = B / B = A / JUMP A", "line 3: a name here is defined by itself, or through more than 1000 others"),
        ("DSLL R3, 1", "line 1: DSLL takes R2, R4 or R6, the high word of a pair"),
        ("SLL R3, 32", "line 1: the count of this shift must be 0 to 31"),
        ("ANYSET ICODE, 256", "line 1: ANYSET takes a mask of 8 bits"),
        (
            "ANYSET ICODE, 1 / XOR R1, R1",
            "line 2: a bit test must be followed at once by an instruction for the A half",
        ),
        ("ANYSET ICODE, 1", "line 1: a bit test must be followed at once by an instruction for the A half"),
        ("ORIGIN 4096", "line 1: ORIGIN takes one number, from 0 to 4095"),
        ("ORIGIN 1 / ORIGIN 2", "line 2: a program has only one ORIGIN"),
    ] {
        assert_eq!(refusal(text), expected);
    }
}

proptest! {
    #[test]
    fn any_text_is_assembled_or_refused(
        text in r"((A:|\.1:)? (MOVE|ADD|DSRA|JUMP|ALLSET|WORD|SPACE|ORIGIN|A =|é) (R[0-8]|M\(A\)|X\(R1\)|A\+9|ICODE|-?[0-9]{1,10})(, (R2|R2\(31:0\)|A|#[0-9A-F]{1,8}))?\n){0,4}"
    ) {
        match Emmy.assemble(text.as_bytes(), &Assembling::default()) {
            Ok(made) => prop_assert!(made.bytes.starts_with(b"emmy 1\n")),
            Err(faults) => prop_assert!(!faults.is_empty() && faults.is_sorted_by_key(|fault| fault.line)),
        }
    }
}
