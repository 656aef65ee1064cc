//! The cycle, the bus, faults, and the files that a run reads and writes.

use std::io;

use mli_targets::Fault;
use mli_targets::emmy::Emmy;
use mli_targets::machine::{Assembling, Machine, Run, Stop};

use crate::{assemble, assemble_with};

fn run(program: &[u8], memory: &str) -> Result<Vec<u32>, Stop> {
    let (mut input, mut lights) = (io::empty(), Vec::new());
    Emmy.run(program, Run { step_limit: 1000, memory: Some(memory.as_bytes()), ..Run::new(&mut input, &mut lights) })?;
    Ok(String::from_utf8(lights).unwrap().lines().map(|line| u32::from_str_radix(line, 16).unwrap()).collect())
}

/// Runs the text, in which `SHOW` puts a register on the lights.
fn shown_with(text: &str, memory: &str) -> Result<Vec<u32>, Stop> {
    run(&assemble(&format!("MOVE R7, #FE0001 / {} / HALT", text.replace("SHOW", "MOVE X(R7),"))).bytes, memory)
}

fn shown(text: &str) -> Vec<u32> {
    shown_with(text, "").unwrap()
}

fn codes(text: &str) -> u32 {
    shown(&format!("{text} / SHOW R0"))[0] >> 24
}

fn fault(text: &str) -> Fault {
    let settings = Assembling { source_name: Some("p.empl"), ..Assembling::default() };
    match run(&assemble_with(text, &settings).bytes, "") {
        Err(Stop::Fault(fault) | Stop::StepLimit(fault)) => fault,
        other => panic!("{text}: {other:?}"),
    }
}

#[test]
fn logical_functions_have_their_truth_tables() {
    let names = "NOTA NAND IMP SETO NOR NOT EQU ORC CAND XOR MOVE OR SETZ ANDC AND KEEP".split(' ');
    let tables = names.map(|name| shown(&format!("MOVE R1, #C / {name} R1, #A / SHOW R1"))[0] & 15);
    assert_eq!(tables.collect::<Vec<_>>(), [3, 7, 11, 15, 1, 5, 9, 13, 2, 6, 10, 14, 0, 4, 8, 12]);
}

#[test]
fn a_register_count_is_its_low_six_bits() {
    let by = |count, name| shown(&format!("MOVE R1, #80000001 / MOVE R2, {count} / {name} R1, R2 / SHOW R1"))[0];
    assert_eq!([by(33, "SLL"), by(33, "SRL"), by(33, "SRA"), by(33, "RTL"), by(65, "SLL")], [0, 0, u32::MAX, 3, 2]);
}

#[test]
fn only_the_t_half_sets_the_codes() {
    assert_eq!(codes("MOVE R4, 5 / XOR R5, R4 / SUB R2, R4"), 0x80);
    assert_eq!(codes("MOVE R4, 5 / XOR R5, R4 / SYNC / SUB R2, R4"), 0x40);
    assert_eq!(codes("MOVE R0(29:25), -1 / AND R4, 0"), 0);
    assert_eq!(codes("MOVE R1, #7FFFFFFF / CMP R1, -5"), 0x80);
    assert_eq!(codes("MOVE R3, 1 / DSLL R2, 1"), 0x80);
    assert_eq!(codes("MOVE R1, -1 / MOVE R2, R1(0:0) / MOVE R2(0:0), 0"), 0x40);
}

#[test]
fn a_result_in_r0_replaces_the_codes() {
    assert_eq!(codes("MOVE R1, -1 / MOVE R0, ON / ON: NOP"), 0);
}

#[test]
fn a_failed_test_skips_the_a_half() {
    let runs = |test| shown(&format!("MOVE R0(23:16), 5 / {test} / SHOW R7")).len();
    let tests = ["ALLSET ICODE, 5", "ALLSET ICODE, 7", "ANYSET ICODE, 6", "ANYSET ICODE, 2", "ANYSET CCODE, 5"];
    assert_eq!(tests.map(runs), [1, 0, 1, 0, 0]);
    let tests = ["ALLCLEAR ICODE, 10", "ALLCLEAR ICODE, 3", "ANYCLEAR ICODE, 3", "ANYCLEAR ICODE, 5"];
    assert_eq!(tests.map(runs), [1, 0, 1, 0]);
}

#[test]
fn a_program_can_rewrite_a_word_that_has_already_run() {
    // #3A200002 is MOVE R1, 2.
    let text = "AGAIN: MOVE R1, 1 / SHOW R1 / MOVE R2, #3A200002 / MOVE M(AGAIN), R2 / CMP R1, 1 / JEQ AGAIN";
    assert_eq!(shown(text), [1, 2]);
}

#[test]
fn the_bus_takes_24_bits_and_the_lights_can_be_read() {
    assert_eq!(shown("MOVE R1, #7F00FFFF / MOVE X(R1), R7 / MOVE R1, #FFFF / MOVE R2, X(R1) / SHOW R2"), [0xFE0001]);
    assert_eq!(shown("MOVE R1, 9 / SHOW R1 / MOVE R2, X(R7) / SHOW R2"), [9, 9]);
}

#[test]
fn main_memory_is_loaded_from_a_file() {
    let text =
        "MOVE R2, X(R3) / SHOW R2 / MOVE R3, #FFFE / MOVE R2, X(R3) / SHOW R2 / ADD R3, 1 / MOVE R2, X(R3) / SHOW R2";
    assert_eq!(shown_with(text, "; a remark: yes\r\n#1f\nFFFE:ffffffff\n\t7 ; last").unwrap(), [0x1F, u32::MAX, 7]);
    for (memory, expected) in [
        ("1\n2 xyz", "line 2: `xyz` is not a hexadecimal number of up to 32 bits"),
        ("100000000", "line 1: `100000000` is not a hexadecimal number of up to 32 bits"),
        ("FFFF: 1 2", "line 1: address 10000 is beyond main memory, which ends at FFFF"),
    ] {
        assert!(
            matches!(shown_with(text, memory), Err(Stop::Memory(fault)) if fault.to_string() == expected),
            "{memory}"
        );
    }
}

#[test]
fn a_fault_names_the_line_of_its_own_half() {
    let message =
        "cannot write to bus address #10000: main memory ends at #FFFF, and the lights are #FE0001 (word #002)";
    let text = "LINE 7 / MOVE R1, #10000 / LINE 8 / XOR R2, R2 / LINE 9 / MOVE X(R1), R2";
    assert_eq!(fault(text), Fault::in_source("p.empl", 9, message));
    let message = "#4F000000 is not an instruction (word #000)";
    assert_eq!(fault("LINE 3 / A: WORD #4F000000 / LINE 4 / JUMP A"), Fault::in_source("p.empl", 3, message));
}

#[test]
fn the_step_limit_says_where_the_program_was() {
    assert_eq!(fault("NOP / A: JUMP A").to_string(), "still running after 1000 steps (word #001, from line 2)");
    assert_eq!(fault("NOP").to_string(), "still running after 1000 steps (word #3E8, outside the program)");
}

#[test]
fn the_trace_and_the_figures() {
    let program = assemble("MOVE R2, R1 / MOVE X(R3), R2 / HALT").bytes;
    let (mut input, mut lights, mut trace, mut stats) = (io::empty(), Vec::new(), Vec::new(), Vec::new());
    let run = Run { trace: Some(&mut trace), stats: Some(&mut stats), ..Run::new(&mut input, &mut lights) };
    Emmy.run(&program, run).unwrap();
    let expected = "\
000     1  MOVE R2, R1               MOVE X(R3), R2       R0=80000001 R2=00000002
001     3  MOVE R0(15:15), 1                              R0=80008002
";
    assert_eq!(String::from_utf8_lossy(&trace), expected);
    assert_eq!(String::from_utf8_lossy(&stats), "2 words run: 2 T instructions, 1 A instructions, 1 bus cycles\n");
}

#[test]
fn a_damaged_program_is_refused() {
    let good = String::from_utf8(assemble("NOP / HALT").bytes).unwrap();
    for (program, expected) in [
        ("HALT".into(), "this is not an EMMY program"),
        (good.replace("emmy 1", "emmy 2"), "the EMMY program is in format 2, and only 1 can be read"),
        (good.replace("origin 000", "origin FFF"), "the EMMY program is damaged or cut short"),
        (good.replace("CF000001 2 2\n", ""), "the EMMY program is damaged or cut short"),
    ] {
        assert!(matches!(run(program.as_bytes(), ""), Err(Stop::Load(message)) if message == expected), "{program}");
    }
}
