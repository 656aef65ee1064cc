//! Every form of instruction: its bits, as docs/emmy.md lays them out, and the same text back from them.

use mli_targets::emmy::Emmy;
use mli_targets::machine::{Machine, Run};

use crate::{assemble, listed};

/// The halves that the simulator decodes from these words, as its trace shows them.
fn decoded(words: &[u32]) -> (String, String) {
    let rows: String = words.iter().map(|bits| format!("{bits:08X} 1 1\n")).collect();
    let program = format!("emmy 1\nsource\norigin 0\nentry 0\nwords {}\n{rows}", words.len());
    let (mut input, mut output, mut trace) = (std::io::empty(), Vec::new(), Vec::new());
    let run = Run { trace: Some(&mut trace), step_limit: 1, ..Run::new(&mut input, &mut output) };
    Emmy.run(program.as_bytes(), run).ok();
    let trace = String::from_utf8(trace).unwrap();
    (trace[11..37].trim().into(), trace[37..57].trim().into())
}

fn bits(text: &str) -> Vec<u32> {
    listed(&assemble(text)).into_iter().map(|(bits, _)| bits).collect()
}

fn check_t(text: &str, words: &[u32]) {
    assert_eq!(bits(text), words, "{text}");
    assert_eq!(decoded(words).0, text);
}

fn check_a(text: &str, half: u32) {
    let word = 0x2FFC_0000 | half;
    assert_eq!(bits(&format!("KEEP R7, R7 / {text}")), [word], "{text}");
    assert_eq!(decoded(&[word]), ("KEEP R7, R7".into(), text.into()));
}

#[test]
fn operations_with_each_kind_of_operand() {
    let classes = [
        "NOTA NAND IMP SETO NOR NOT EQU ORC CAND XOR MOVE OR SETZ ANDC AND KEEP",
        "ADD SUB CMP",
        "SLL RTL SRL SRA DSLL DRTL DSRL DSRA",
    ];
    for (class, names) in (1..).zip(classes) {
        for (function, name) in (0..).zip(names.split(' ')) {
            let word = class << 29 | function << 24 | 6 << 21;
            check_t(&format!("{name} R6, R5"), &[word | 5 << 18]);
            check_t(&format!("{name} R6, 31"), &[word | 1 << 28 | 31]);
            if class != 3 {
                check_t(&format!("{name} R6, -2"), &[word | 1 << 28 | 0x1_FFFE]);
                check_t(&format!("{name} R6, #12345678"), &[word | 1 << 28 | 1 << 17, 0x1234_5678]);
            }
        }
    }
}

#[test]
fn constants_go_wide_beyond_17_bits() {
    check_t("XOR R1, #FFFF", &[0x3920_FFFF]);
    check_t("XOR R1, #10000", &[0x3922_0000, 0x1_0000]);
    check_t("XOR R1, #FFFF0000", &[0x3921_0000]);
    check_t("XOR R1, #FFFEFFFF", &[0x3922_0000, 0xFFFE_FFFF]);
}

#[test]
fn fields() {
    check_t("MOVE R1, R2(11:4)", &[0x8428_7000]);
    check_t("MOVE R7, R7(31:0)", &[0x80FD_F000]);
    check_t("MOVE R1(31:31), R2", &[0xBF28_0000]);
    check_t("MOVE R3(19:4), #FFF", &[0xC460_FFFF]);
    check_t("MOVE R3(19:4), #1000", &[0xC462_F000, 0x1000]);
    assert_eq!(bits("MOVE R3(7:4), -1"), [0xC460_300F]);
    assert_eq!(bits("HALT"), [0xCF00_0001]);
}

#[test]
fn bit_tests() {
    for (kind, name) in (0..).zip(["ANYCLEAR", "ANYSET", "ALLCLEAR", "ALLSET"]) {
        for (icode, flags) in (0..).zip(["CCODE", "ICODE"]) {
            let (text, word) = (format!("{name} {flags}, #A5"), 7 << 29 | icode << 28 | kind << 26 | 0xA5 << 18);
            assert_eq!(bits(&format!("{text} / NOP")), [word]);
            assert_eq!(decoded(&[word]), (text, "-".into()));
        }
    }
}

#[test]
fn a_half_with_two_registers() {
    let transfers = [
        "MOVE R3, R5",
        "ADD R3, R5",
        "SUB R3, R5",
        "NEG R3, R5",
        "MOVE R3, M(R5)",
        "MOVE M(R3), R5",
        "MOVE R3, X(R5)",
        "MOVE X(R3), R5",
        "MOVE M(R3), X(R5)",
        "MOVE X(R3), M(R5)",
    ];
    for (code, text) in (1..).zip(transfers) {
        check_a(text, 3 << 12 | code << 3 | 5);
    }
    assert_eq!(bits("NOP"), [0]);
}

#[test]
fn a_half_with_twelve_bits() {
    check_a("MOVE R2, M(#ABC)", 0x0_AABC);
    check_a("MOVE M(#ABC), R2", 0x1_2ABC);
    check_a("MOVE R2, #FFF", 0x1_AFFF);
    check_a("ADD R2, 2047", 0x2_27FF);
    check_a("ADD R2, -2048", 0x2_2800);
    for (mask, name) in (0..).zip(["JNEVER", "JGT", "JEQ", "JGE", "JLT", "JNE", "JLE", "JUMP"]) {
        check_a(&format!("{name} #123"), 0x2_8123 | mask << 12);
    }
    check_a("CALL R6, #123", 0x3_6123);
    check_a("JUMPX R1, #123", 0x3_9123);
}
