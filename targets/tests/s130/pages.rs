use super::*;

const COUNT: &str = "AR PC - AP1 - L - - - - - NC - - -\n";

#[test]
fn a_full_store_says_by_how_much() {
    let made = assemble(&format!("{}{EXIT}", COUNT.repeat(1023)), false);
    assert_eq!(run(&made.bytes, "").unwrap().printed, "pc: 03FF\n");
    let text = format!("{}{EXIT}", COUNT.repeat(1030));
    assert_eq!(refusals(&text), ["line 1025: the control store is full: 1030 words are needed, 6 more than its 1024"]);
}

#[test]
fn tests_that_share_a_target_need_one_jump_for_each_further_page() {
    let text = format!(
        "{}{EXIT}Zero: AR PC - NOT - L - - - - - EXIT - - -",
        "AR PC - AM1 - L - - - - - ALUZ - Zero -\n".repeat(900)
    );
    let made = assemble(&text, false);
    assert_eq!(words(&made), 902 + 3);
    for (pc, after) in [(1, 0xFFFF), (300, 0xFFFF), (600, 0xFFFF), (900, 0xFFFF), (905, 5)] {
        assert_eq!(run(&made.bytes, &format!("pc: {pc:X}")).unwrap().printed, format!("pc: {after:04X}\n"));
    }
}

#[test]
fn groups_that_fit_no_page_together_are_split() {
    let group = |n| format!("{}{COUNT}G{n}: {COUNT}", format!("AR PC - AP1 - L - - - - - ALUZ - G{n} -\n").repeat(190));
    let made = assemble(&format!("{}{EXIT}", (0..5).map(group).collect::<String>()), false);
    assert_eq!(run(&made.bytes, "").unwrap().printed, format!("pc: {:04X}\n", 5 * 192));
}
