//! Programs of several parts, and the options that a machine takes, tried with a tiny language for the 8080.

use super::*;

/// `SHOW c` prints a character, `USE name` calls a module, and anything else is assembly text.
const MACROS: &str = "\
MCINS %.
MCSKIP MT,<>
MCDEF BEGIN AS < CSEG>
MCDEF SHOW NL AS < MVI E,'%A1.'! MVI C,2! CALL 5
>
MCDEF USE NL AS < CALL ENTRY('%A1.')
>
";

const RECIPE: &str = "\
version = 1
reads = 'toy'
extensions = ['toy']
writes = 'i8080'
passes = [['toy.ml1']]
[build]
machine = 'i8080'
text = 'program.asm'
product = 'program.com'
";

/// Each statement is marked with its line.
fn toy(statements: &str) -> String {
    let marked = (1..).zip(statements.split(';')).map(|(line, statement)| format!(" LINE {line}! {statement}\n"));
    marked.collect::<String>() + "BEGIN\n"
}

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("toy/toy.ml1", MACROS).write("toy/recipe.toml", RECIPE);
    desk.write("src/main.toy", toy("SHOW a;USE ONE;USE Two;RET"));
    desk.write("src/one.TOY", toy("SHOW b;USE two;RET")).write("my lib/TWO.toy", toy("SHOW c;RET"));
    desk
}

fn with_library(desk: &Desk, words: &str) -> Assert {
    desk.command(words).args(["-t", "toy", "-I", "my lib"]).assert()
}

#[test]
fn modules_are_found_in_either_case_and_linked_once() {
    let desk = desk();
    with_library(&desk, "run src/main.toy").success().stdout("abcc").stderr("");
    with_library(&desk, "build src/main.toy --link-map - --keep kept").success().stdout(
        "area  first last   size  module\ncode  0100  010D     14  main\n\
         code  010E  0118     11  one\ncode  0119  0120      8  TWO\n",
    );
    desk.mli("sim main.com").success().stdout("abcc");
    assert!(desk.read("kept/modules/TWO/pass1.out").contains("MVI E,'c'"));
}

#[test]
fn a_missing_module_is_named_where_it_is_used() {
    let desk = desk();
    desk.mli("build src/main.toy -t toy").code(1).says("error: the module Two is missing").says("--> src/main.toy:3:");
    assert!(!desk.path("main.com").exists());
}

#[test]
fn a_given_part_beats_the_search_and_a_source_beats_its_object_file() {
    let desk = desk();
    desk.write("two.asm", " CSEG\n MVI E,'d'! MVI C,2! JMP 5\n");
    with_library(&desk, "run src/main.toy two.asm").success().stdout("abdd");
    desk.mli("asm two.asm -o src/one.rel").success();
    with_library(&desk, "run src/main.toy").success().stdout("abcc");
    desk.write("notes.txt", "").mli("run src/main.toy notes.txt -t toy").code(2).says("notes.txt cannot be part");
}

#[test]
fn parts_can_be_compiled_apart_and_linked_anywhere() {
    let desk = desk();
    desk.mli("build -c src/main.toy -t toy").success();
    desk.mli("build src/one.TOY -t toy -o one.rel").success();
    desk.mli("link main.rel").code(1).says("--> src/main.toy:3:");
    desk.write("two.asm", " CSEG\n RET\n").mli("asm -c two.asm").success();
    desk.mli("link main.rel").success();
    desk.mli("sim main.com").success().stdout("ab");
    desk.mli("run main.rel").success().stdout("ab");
    desk.mli("link two.rel --origin 8000H -o two.hex").success();
    assert_eq!(desk.read("two.hex"), ":01800000C9B6\n:00000001FF\n");
    desk.mli("link two.rel --origin 0x10000").code(1).says("no address above 0FFFFH");
    desk.write("two.rel", "junk").mli("link main.rel two.rel").code(1).says("two.rel is not an 8080 object file");
}

#[test]
fn the_line_of_a_missing_module_survives_a_preprocessor() {
    let desk = Desk::new();
    desk.write("a.ml80", "[MACRO M 'NOP;\nNOP;\nNOP;'][M][M][M]\nDECLARE GONE EXTERNAL;\nCALL GONE;\nEOF\n");
    desk.mli("build a.ml80").code(1).says("the module GONE is missing").says("--> a.ml80:5:");
    desk.mli("build -c a.ml80").success();
    desk.mli("link a.rel").code(1).says("--> a.ml80:5:");
}

#[test]
fn later_faults_are_diagnostics_on_the_users_line() {
    let desk = desk();
    for (statements, options, message) in [
        ("NOP;HLT", "", "halted by the HLT"),
        ("NOP;JMP $", " --steps 99", "limit of 99 steps; --steps allows more"),
        ("NOP;DS 65100", "", "more than the 65022 that CP/M has for it"),
        ("NOP;ORG 0", "", "cannot go back"),
    ] {
        desk.write("my lib/TWO.toy", toy(statements));
        let said = with_library(&desk, &format!("run src/main.toy{options}")).code(1);
        let said = said.says(message).says("--> my lib/TWO.toy:2:");
        assert!(!String::from_utf8_lossy(&said.get_output().stderr).contains("mli:"));
    }
}

#[test]
fn a_machine_takes_its_own_options_and_no_others() {
    let desk = desk();
    desk.write("a.toy", toy("NOP;RET"));
    let watched = desk.mli("run a.toy -t toy --trace --stats --listing a.prn").success();
    watched.says("0100  NOP").says("2 bytes of code").says("2 instructions run");
    assert!(desk.read("a.prn").contains("0001c C9"));
    for option in ["--no-pack", "--switches 1", "--pc 1", "--memory a.toy", "--origin 0", "--steps many"] {
        desk.mli(&format!("run a.toy -t toy {option}")).code(2).says(option.split(' ').next().unwrap());
    }
    for words in ["build a.l b.l", "run a.l b.l", "build a.l -c", "build a.l --origin 0"] {
        desk.mli(&format!("{words} -t i8080")).code(2).says("makes a whole program from one source");
    }
    desk.mli("sim a.bin").code(2).says("give -t");
    desk.mli("sim a.bin -t i8008").code(2).says("did you mean i8080?");
    desk.mli("link a b -t emmy").code(2).says("no linker");
}

#[test]
fn no_output_replaces_a_module_and_a_failure_replaces_nothing() {
    let desk = desk();
    with_library(&desk, "build src/main.toy -o src/one.TOY").code(2).says("both an input and an output");
    with_library(&desk, "build src/main.toy --listing ./main.com").code(2).says("named for two outputs");
    desk.write("old.prn", "precious");
    with_library(&desk, "build src/main.toy --listing old.prn -o absent/main.com").code(1);
    assert_eq!(desk.read("old.prn"), "precious");
}

#[test]
fn a_depfile_names_the_modules_and_mappings() {
    let desk = desk();
    with_library(&desk, "build src/main.toy --depfile main.d").success();
    let inputs = ["toy/toy.ml1", "toy/recipe.toml", "src/one.TOY", "my\\ lib/TWO.toy"];
    let rule = format!("main.com: \\\n  src/main.toy \\\n  {}\n{}:\n", inputs.join(" \\\n  "), inputs.join(":\n"));
    assert_eq!(desk.read("main.d"), rule);
    desk.mli("map src/main.toy -t toy --depfile main.d").code(2).says("needs -o");
}

#[test]
fn a_case_has_options_modules_and_faults_at_run_time() {
    let desk = desk();
    desk.write("src/cases.toml", "version = 1\ntarget = '../toy'\noptions = ['--steps', '1000']\n");
    desk.write("src/main.out", "abdd").write("src/main.options", "two.toy\n").write("src/two.toy", toy("SHOW d;RET"));
    desk.write("src/errors/absent.toy", format!("; line 2\n{}", toy("NOP;USE NOBODY")));
    desk.mli("test src").success().stdout("2 passed, 0 failed\n");

    desk.write("src/loop.toy", toy("JMP $")).write("src/loop.status", "1").mli("test src --bless").success();
    assert!(desk.read("src/loop.err").contains("limit of 1000 steps; --steps allows more\n --> loop.toy:1:"));
    desk.write("src/loop.toy", toy("USE NOBODY")).mli("test src --bless").code(1).says("the build ended with status 1");
}
