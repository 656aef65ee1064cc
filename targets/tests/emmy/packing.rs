//! A case for each rule of packing.

use mli_targets::machine::Assembling;

use crate::{assemble, assemble_with, listed};

fn words(text: &str) -> Vec<String> {
    listed(&assemble(text)).into_iter().map(|(_, halves)| halves).collect()
}

#[test]
fn a_t_instruction_opens_a_new_word() {
    assert_eq!(words("XOR R5, R4 / OR R2, R4"), ["XOR R5, R4 | -", "OR R2, R4 | -"]);
}

#[test]
fn a_word_whose_a_half_is_taken_is_closed() {
    assert_eq!(words("XOR R5, 1 / NEG R2, R4"), ["XOR R5, 1", "- | NEG R2, R4"]);
    assert_eq!(words("MOVE R5, R1(3:0) / NEG R2, R4"), ["MOVE R5, R1(3:0)", "- | NEG R2, R4"]);
    assert_eq!(words("MOVE R5(3:0), R1 / NEG R2, R4"), ["MOVE R5(3:0), R1", "- | NEG R2, R4"]);
    assert_eq!(words("XOR R5, #10000 / NEG R2, R4"), ["XOR R5, #10000", "(constant)", "- | NEG R2, R4"]);
}

#[test]
fn a_word_that_writes_r0_is_closed() {
    assert_eq!(words("MOVE R0, R5 / NEG R2, R4"), ["MOVE R0, R5 | -", "- | NEG R2, R4"]);
    assert_eq!(words("CMP R0, R5 / NEG R2, R4"), ["CMP R0, R5 | NEG R2, R4"]);
}

#[test]
fn an_a_form_fills_the_open_word_and_closes_it() {
    assert_eq!(words("XOR R5, R4 / SUB R2, R4 / ADD R1, R3"), ["XOR R5, R4 | SUB R2, R4", "ADD R1, R3 | -"]);
    assert_eq!(words("XOR R5, R4 / SUB R2, 2048"), ["XOR R5, R4 | ADD R2, -2048"]);
}

#[test]
fn a_constant_too_large_for_the_a_half_goes_to_the_t_half() {
    assert_eq!(words("XOR R5, R4 / ADD R2, 2048"), ["XOR R5, R4 | -", "ADD R2, #800"]);
    assert_eq!(words("XOR R5, R4 / MOVE R2, 4096"), ["XOR R5, R4 | -", "MOVE R2, #1000"]);
    assert_eq!(words("XOR R5, R4 / MOVE R2, -1"), ["XOR R5, R4 | -", "MOVE R2, -1"]);
}

#[test]
fn with_no_open_word_the_t_form_comes_first() {
    assert_eq!(words("SUB R2, R4"), ["SUB R2, R4 | -"]);
    assert_eq!(words("MOVE R2, M(R4) / SUB R2, 1"), ["- | MOVE R2, M(R4)", "SUB R2, 1"]);
}

#[test]
fn a_sync_break_or_a_label_closes_the_word() {
    let apart = ["XOR R5, R4 | -", "SUB R2, R4 | -"];
    assert_eq!(words("XOR R5, R4 / SYNC / SYNC / SUB R2, R4"), apart);
    assert_eq!(words("XOR R5, R4 / HERE: SUB R2, R4"), apart);
}

#[test]
fn a_label_with_a_dot_closes_the_word_only_as_a_target() {
    assert_eq!(words("XOR R5, R4 / .1: SUB R2, R4"), ["XOR R5, R4 | SUB R2, R4"]);
    assert_eq!(words("XOR R5, R4 / .1: SUB R2, R4 / JNE .2 / .2 = .1"), ["XOR R5, R4 | -", "SUB R2, R4 | JNE #001"]);
}

#[test]
fn a_label_of_code_is_packed_as_any_address_would_be() {
    assert_eq!(words("A: XOR R5, R4 / MOVE R1, A"), ["XOR R5, R4 | MOVE R1, 0"]);
    assert_eq!(words("A: XOR R5, R4 / ADD R1, A"), ["XOR R5, R4 | -", "ADD R1, 0"]);
}

#[test]
fn without_packing_only_a_bit_test_shares_its_word() {
    let settings = Assembling { no_pack: true, ..Assembling::default() };
    let made = assemble_with("XOR R5, R4 / SUB R2, R4 / ANYSET ICODE, 1 / JUMP 0", &settings);
    let words: Vec<_> = listed(&made).into_iter().map(|(_, halves)| halves).collect();
    assert_eq!(words, ["XOR R5, R4 | -", "SUB R2, R4 | -", "ANYSET ICODE, #01 | JUMP #000"]);
}
