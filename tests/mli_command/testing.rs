//! `test`, and its `--bless`.

use super::*;

fn desk_with_say_cases() -> Desk {
    let desk = Desk::new();
    desk.write("t/cases.toml", "version = 1\nlang = '../say'\n");
    desk
}

#[test]
fn a_macro_case_has_streams_outputs_and_messages() {
    let desk = Desk::new();
    desk.write("t/a.ml1", "one\nMCSET S21 = 2\nMCSET S10 = 2\n").write("t/a.2.ml1", "two\n");
    desk.write("t/a.out", "one\n").write("t/a.2.out", "two\n");
    desk.mli("test t").success().stdout("1 passed, 0 failed\n");
    desk.command("test t --ml1").arg(ML1).assert().success();

    desk.write("t/a.2.out", "two\r\n").write("t/a.err", "stale\n");
    desk.mli("test t").code(1).says("--- t/a.2.out\n+++ actual\n@@ -1 +1 @@\n-two\\r\n+two\n").says("-stale");
    desk.mli("test t --bless").success().stdout("wrote t/a.2.out\nremoved t/a.err\n0 passed, 0 failed, 1 blessed\n");
    desk.mli("test t/a.ml1").success();
    desk.write("t/a.status", "254\n").mli("test t").code(1).says("status 0, not 254");
}

#[test]
fn a_new_case_is_skipped_until_it_is_blessed() {
    let desk = Desk::new();
    desk.write("t/cases.toml", "version = 1\nprelude = ['../say/say.ml1']\npostlude = ['../end']\n")
        .write("t/below/a.ml1", "SAY hi\n");
    desk.write("end", "SAY bye\n");
    desk.mli("test t").code(1).says("skipped t/below/a.ml1").says("no case was run");
    desk.mli("test t/below --bless").success();
    assert_eq!(desk.read("t/below/a.out"), "echo hi\necho bye\n");
    desk.mli("test absent").code(2);
}

#[test]
fn a_program_gets_its_input_arguments_and_own_files() {
    let desk = desk_with_say_cases();
    desk.write("t/a.say", "cat - \"$1\"\nSAY spoilt > a.data\nSAY bye >&2\nexit 3\n");
    desk.write("t/a.in", "in\n").write("t/a.args", "a.data\n").write("t/a.data", "data\n").write("t/a.status", "3");
    desk.write("t/a.out", "in\ndata\n").write("t/a.err", "bye\n");
    desk.mli("test t").success().stdout("1 passed, 0 failed\n");
    assert_eq!(desk.read("t/a.data"), "data\n");
}

#[test]
fn a_mapping_that_builds_nothing_is_tested_by_its_text() {
    let desk = Desk::new();
    desk.write("m/pets.ml1", "MCDEF cat AS dog\n").write("m/a.txt", "cat\n").write("m/a.out", "dog\n");
    desk.mli("test m -t m").success().stdout("1 passed, 0 failed\n");
    desk.write("m/b.txt", "a cat\n").mli("test m -t m --bless").success();
    assert_eq!(desk.read("m/b.out"), "a dog\n");
}

#[test]
fn a_refusal_must_come_where_the_case_says() {
    let desk = desk_with_say_cases();
    desk.write("t/errors/a.say", "# line 2, error 7\nBAD 2: error[7]: no;\n").mli("test t").success();
    for text in ["BAD 1: error[7]: no;", "BAD 2: error[8]: no;", "ODD 2: warning: hmm;", "MCSET P1 = x"] {
        desk.write("t/errors/a.say", format!("# line 2, error 7\n{text}\n"));
        desk.mli("test t --bless").code(1).says("FAIL t/errors/a.say");
    }
    desk.write("t/errors/a.say", "BAD 1: error: no;\n").mli("test t").code(1).says("+error: no");
    desk.mli("test t --bless").success();
    assert!(desk.read("t/errors/a.err").starts_with("error: no\n --> a.say:1:1\n"));
}

#[test]
fn a_breakdown_is_never_blessed() {
    let desk = desk_with_say_cases();
    for (text, reason) in [
        ("BAD 1: error: no;", "the build ended with status 1"),
        ("exit 3", "the program ended with status 3"),
        ("exec sleep 60", "no result in 2 s"),
    ] {
        desk.write("t/a.say", text).write("t/a.out", "precious\n");
        desk.mli("test t --bless --timeout 2").code(1).says(reason);
        assert_eq!(desk.read("t/a.out"), "precious\n");
    }
    desk.write("t/b.ml1", "MCINS %.\nMCSKIP MT,<>\nMCDEF X AS <%L1.MCGO L1\n>\nX\n");
    desk.mli("test t/b.ml1 --bless --timeout 1").code(1).says("no result in 1 s");
    assert!(!desk.path("t/b.out").exists());
}
