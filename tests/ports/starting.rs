//! `mli port new`, and what `mli port check` says on the way to a working port.

use std::collections::BTreeSet;

use super::*;

fn statements_mapped_in(file: &Path) -> BTreeSet<String> {
    let text = fs::read_to_string(file).unwrap();
    text.lines().filter_map(|line| Some(line.strip_prefix("Map ")?.split(' ').next()?.to_owned())).collect()
}

#[test]
fn the_skeleton_lists_every_statement_and_is_asked_for_its_first() {
    let desk = TempDir::new().unwrap();
    mli(desk.path(), &["port", "new", "mine"]).expect(0, "mli port check mine");
    mli(desk.path(), &["port", "check", "mine"]).expect(1, "rung 1 of ").expect(1, "PRGST is missing");

    // What two unlike targets both map is core LOWL, since their helpers differ.
    let [c, arm] = ["c", "aarch64"].map(|name| project().join("mappings/lowl").join(name).join("statements.ml1"));
    let core = &statements_mapped_in(&c) & &statements_mapped_in(&arm);
    assert_eq!(statements_mapped_in(&desk.path().join("mine/statements.ml1")), core);
}

#[test]
fn a_copy_works_from_its_own_files() {
    let desk = copy_of("i8080");
    let program = project().join("tests/lowl/programs/runs-off-the-end.lwl");
    let run = || mli(desk.path(), &["run", program.to_str().unwrap(), "-t", "mine"]);
    run().expect(255, "Last\r\n");
    edit(&desk.path().join("mine/cpm.asm"), "MVI\tC,CR!", "MVI\tC,'#'!");
    run().expect(255, "Last#\n");
    edit(&desk.path().join("mine/statements.ml1"), "\tLXI\tH,Place", "Unwritten");
    run().expect(1, "the target has no Map for LAP");
}

#[test]
fn nothing_is_overwritten_and_only_ports_are_taken() {
    let desk = copy_of("c");
    mli(desk.path(), &["port", "new", "mine"]).expect(1, "mine is not empty");
    mli(desk.path(), &["port", "new", "other", "--from", "lowl"]).expect(2, "aarch64, c, i8080, x86-64");
    assert!(!desk.path().join("other").exists());
    mli(desk.path(), &["port", "check", "other"]).expect(2, "there is no target or folder other");
    mli(desk.path(), &["port", "check", "core-lowl"]).expect(2, "is not a port");
}

#[test]
fn a_missing_tool_is_blamed_on_no_statement() {
    let outcome = mli_with(project(), &["port", "check", "aarch64"], &[("PATH", "/nowhere")]);
    assert!(!outcome.expect(1, "install the package binutils").said.contains("FAILED"));
}

#[test]
fn a_wrong_statement_is_shown_with_its_code_and_its_test() {
    let desk = copy_of("i8080");
    edit(&desk.path().join("mine/statements.ml1"), "\tINX\tH! INX H", "\tINR\tL! INR L! INR L");
    let test = "  AAL 2\n      INR\tL! INR L! INR L\n  (A should be 258)\n";
    mli(desk.path(), &["port", "check", "mine", "--keep", "kept"]).expect(1, "AAL is wrong").expect(1, test);
    assert!(fs::read_to_string(desk.path().join("kept/program.asm")).unwrap().contains("INR L! INR L"));
}

#[test]
fn a_program_that_never_ends_is_stopped() {
    let desk = copy_of("i8080");
    edit(&desk.path().join("mine/statements.ml1"), "\tJMP\tFINISH", "\tJMP\t$");
    mli(desk.path(), &["port", "check", "mine", "--timeout", "1"]).expect(1, "MDSEND is wrong: no result in 1 s");
}

#[test]
fn a_fault_that_only_a_whole_program_shows_is_found() {
    let desk = copy_of("i8080");
    edit(&desk.path().join("mine/recipe.toml"), "kit:md-logic/portable", "mute.lwl");
    fs::write(desk.path().join("mine/mute.lwl"), " PRGST 'MD-logic'\n PRGEN\n").unwrap();
    mli(desk.path(), &["port", "check", "mine"]).expect(1, "FAILED  the program extras.lwl");
}
