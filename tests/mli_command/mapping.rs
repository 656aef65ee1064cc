//! `map`, diagnostics, recipes, `--keep`, `--ml1` and `export`.

use std::process::{Command, Stdio};

use super::*;

#[test]
fn a_folder_of_plain_macros_maps_any_text() {
    let desk = Desk::new();
    desk.write("m/1.ml1", "\u{feff}MCDEF cat AS dog").write("m/2.ML1", "MCDEF pet AS cat\r\n");
    desk.write("a.txt", b"\xff\xfep\0e\0t\0\r\0\n\0c\0a\0t\0\x1a\0");
    desk.mli("map a.txt -t m").success().stdout("dog\ndog\n").stderr("");
    desk.command("map - -t m").write_stdin("my cat").assert().success().stdout("my dog\n");
    desk.mli("map a.txt -t m --stats").stdout("dog\ndog\n").says("m/2.ML1: 2 lines in, 2 out, 7 calls");
    desk.write("a.txt", "\nMCSET P1 = x\n").mli("map a.txt -t m").code(1).stdout("").says("illegal value");
}

#[test]
fn a_wrong_command_line_gives_status_2() {
    let desk = Desk::new();
    desk.write("a.txt", "").write("empty/notes", "");
    desk.mli("map a.txt").code(2).says("cannot tell the language of a.txt");
    desk.mli("map a.txt -t nowhere").code(2).says("no target or folder nowhere");
    desk.mli("map a.txt --lang nothing").code(2).says("no language or folder nothing");
    desk.mli("map a.txt -t lwol").code(2).says("did you mean lowl?");
    desk.mli("map a.txt --lang LOW").code(2).says("did you mean lowl?");
    desk.mli("map a.txt -t empty").code(2).says("neither a recipe.toml nor a .ml1 file");
    desk.mli("list --kit empty").code(2);
    desk.mli("map absent.say -t say").code(1).says("cannot read absent.say");
}

#[test]
fn diagnostics_come_in_order_with_their_lines() {
    let desk = Desk::new();
    let long = "word ".repeat(30) + "end";
    let notes = format!("BAD 3: error: {long};BAD 1:6: error[79]: first;BAD 1:6: error[79]: first;\n");
    desk.write("a.say", [b"caf\xe9 here\n", notes.as_bytes(), b"  last\n"].concat());
    let first = "error[79]: first\n --> a.say:1:6\n  |\n1 | café here\n  |      ^^^^\n\n";
    let second = format!("error: {long}\n --> a.say:3:3\n  |\n3 |   last\n  |   ^^^^\n\n");
    desk.mli("map a.say -t say").code(1).stdout("").stderr(format!("{first}{second}"));
}

#[test]
fn a_place_outside_the_text_is_still_drawn() {
    let desk = Desk::new();
    for place in ["0:0", "1:2", "1:999", "2", "999:999"] {
        desk.write("a.say", format!("é BAD {place}: error: lost;\n\n"));
        desk.mli("map a.say -t say").code(1).says("error: lost\n --> a.say:");
    }
}

#[test]
fn a_warning_does_not_stop_the_route() {
    let desk = Desk::new();
    desk.write("a.say", "ODD 1: warning: hmm;SAY hi\n");
    desk.mli("map a.say -t say").success().stdout("echo hi\n").says("warning: hmm");
}

#[test]
fn a_later_recipe_blames_the_text_that_it_read() {
    let desk = Desk::new();
    let recipe = "version = 1\nwrites = 'say'\npasses = [['x.ml1']]\n";
    desk.write("x/recipe.toml", recipe).write("x/x.ml1", "MCDEF oops AS BAD 1: error: no;\n").write("a.x", "oops\n");
    desk.mli("map a.x --lang x -t say").code(1).says("--> a.x as say:1:1");
    desk.write("x/recipe.toml", format!("{recipe}keeps-lines = true"));
    desk.mli("map a.x --lang x -t say").code(1).says("--> a.x:1:1\n  |\n1 | oops");
}

#[test]
fn no_file_is_lost() {
    let desk = Desk::new();
    desk.write("a.say", "SAY hi\r\n").write("bad.say", "BAD 1: error: no;").write("old", "precious");
    for words in ["map a.say -o ./a.say", "build a.say -o a.say", "map a.say -o say/say.ml1", "map a.say --keep ."] {
        desk.mli(&format!("{words} -t say")).code(2).says("both an input and an output");
    }
    desk.mli("map bad.say -t say -o old").code(1);
    desk.mli("build bad.say -t say -o old").code(1);
    assert_eq!(
        [desk.read("a.say"), desk.read("say/say.ml1"), desk.read("old")],
        ["SAY hi\r\n", SAY_MACROS, "precious"]
    );

    std::os::unix::fs::symlink("old", desk.path("link")).unwrap();
    desk.mli("map a.say -t say -o link").success();
    assert_eq!(desk.read("old"), "echo hi\n");
    desk.mli("map a.say -t say -o absent/file").code(1).says("cannot write absent/file");
}

#[test]
fn a_closed_pipe_is_silent() {
    let desk = Desk::new();
    desk.write("a.say", "more than a pipe holds\n".repeat(20_000));
    let mut mli = Command::new(env!("CARGO_BIN_EXE_mli"));
    mli.current_dir(desk.path("")).args(["map", "a.say", "-t", "say"]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = mli.spawn().unwrap();
    drop(child.stdout.take());
    Assert::new(child.wait_with_output().unwrap()).code(141).stderr("");
}

#[test]
fn a_faulty_recipe_is_refused_with_the_reason() {
    let desk = Desk::new();
    desk.write("a.say", "");
    for (old, new, reason) in [
        ("writes", "wrights", "recipe.toml:4: unknown field `wrights`"),
        ("version = 1", "version = 2\nnew = 1", "has version 2"),
        ("version = 1", "", "missing field `version`"),
        (r#"[["say.ml1"]]"#, "[[]]", "each pass a file"),
        ("say.ml1", "gone.ml1", "cannot read say/gone.ml1"),
        ("say.ml1", "kit:gone.ml1", "no file kit:gone.ml1"),
        (r#"["sh", "{program}"]"#, r#""sh {program}""#, "expected a sequence"),
        (r#"["sh", "{program}"]"#, "[]", "is empty"),
        (r#"text = "text.sh""#, r#"text = "../text.sh""#, "no folder"),
        ("[[run]]", "[[run]]\non = 'cross'", "needs a `host`"),
        ("[[run]]", "[[run]]\noptions = { trace = [] }", "needs the word {options}"),
        (r#""{program}"]"#, "'{options}']\noptions = { tarce = [] }", "`tarce` is not one of the options"),
        ("[build]", "[build]\nmachine = 'i8080'", "cannot go with it"),
    ] {
        desk.change_recipe(old, new);
        desk.mli("map a.say -t say").code(1).says(reason);
    }
}

#[test]
fn a_table_of_origins_moves_later_diagnostics_to_the_source() {
    let desk = Desk::new();
    let recipe =
        "version = 1\nreads = 'pre'\nextensions = ['pre']\nwrites = 'say'\norigins = true\npasses = [['pre.ml1']]";
    let macros = "MCDEF PAIR AS BAD 2:1: error: no;\nMCSET S21 = 2\n0 made 1:3\nMCSET S21 = 1\nSAY 0\n";
    desk.write("pre/recipe.toml", recipe).write("pre/pre.ml1", macros).write("a.pre", "  PAIR\nSAY 2\n");
    desk.mli("map a.pre --lang pre -t say").code(1).says("a.pre:1:3");
    desk.write("pre/pre.ml1", macros.replace("made", "moved"));
    desk.mli("map a.pre --lang pre -t say").code(1).says("malformed table of origins");
}

#[test]
fn the_kept_script_repeats_the_mapping_on_any_source() {
    let desk = Desk::new();
    let name = "-it's $(é) \"a\".say";
    desk.change_recipe(r#"[["say.ml1"]]"#, r#"[["say.ml1"], ["more.ml1"]]"#);
    desk.write("say/more.ml1", "MCDEF echo AS print\n").write(name, "\u{feff}SAY one");
    desk.command("map -t say --keep kept --").arg(name).assert().success().stdout("print one\n");
    assert_eq!([desk.read(&format!("kept/{name}")), desk.read("kept/pass1.out")], ["SAY one", "echo one\n"]);

    let script =
        || assert_cmd::Command::new("sh").arg("map.sh").current_dir(desk.path("kept")).env("ML1", ML1).assert();
    script().success().stdout("print one\n");
    desk.write(&format!("kept/{name}"), "SAY two\n");
    script().success().stdout("print two\n");
    desk.write(&format!("kept/{name}"), "BAD 1: error: no;\n");
    script().failure().stdout("");

    desk.write("pass1.out", "").mli("map pass1.out -t say --keep kept").code(2);
}

#[test]
fn another_ml1_can_run_the_passes() {
    let desk = Desk::new();
    let map = |program: &str| desk.command("map a.say -t say --ml1").arg(program).assert();
    desk.write("a.say", "SAY hi\n");
    map(ML1).success().stdout("echo hi\n");
    map("true").code(1).says("`true` did not work as an ML/I");
    map("./absent").code(1).says("was not found");
    desk.write("a.say", "BAD 1: error: no;\n");
    map(ML1).code(1).says("--> a.say:1:1");
}

#[test]
fn an_exported_kit_stands_in_and_keeps_its_edits() {
    let desk = Desk::new();
    desk.mli("export kit").success();
    desk.mli("export kit").success();
    desk.mli("list --kit kit").success().stdout(desk.mli("list").success().get_output().stdout.clone());
    desk.write("kit/mappings/lib/run.ml1", "edited").mli("export kit").code(1).says("run.ml1 exists and differs");
    assert_eq!(desk.read("kit/mappings/lib/run.ml1"), "edited");

    fs::rename(desk.path("say"), desk.path("kit/mappings/say")).unwrap();
    desk.mli("list --kit kit").says("say (.say)\n  -t script");
    desk.write("A.SAY", "SAY hi\n").mli("run A.SAY -t script --kit kit").success().stdout("hi\n");
}
