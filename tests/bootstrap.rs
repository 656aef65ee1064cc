//! ML/I in L: it reaches the fixed point, passes the engine's cases, and agrees with the engine.

#[path = "support/macro_programs.rs"]
mod macro_programs;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

use assert_cmd::Command;
use assert_cmd::cargo::cargo_bin_cmd;
use mli_engine::Processor;
use proptest::prelude::*;
use tempfile::TempDir;

/// Generation 1, and what `mli bootstrap` said while making it.
static BOOTSTRAP: LazyLock<(PathBuf, String)> = LazyLock::new(|| {
    let child = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generation-1");
    let done = cargo_bin_cmd!("mli").args(["bootstrap", "-o"]).arg(&child).assert().success();
    (child, text(&done.get_output().stderr))
});

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into()
}

fn child(words: &str) -> Command {
    let mut command = Command::new(&BOOTSTRAP.0);
    command.args(words.split_whitespace()).timeout(Duration::from_secs(120));
    command
}

fn mli(words: &str) -> Command {
    let mut command = cargo_bin_cmd!("mli");
    command.current_dir(env!("CARGO_MANIFEST_DIR")).args(words.split_whitespace());
    command
}

fn folder_with(name: &str, contents: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join(name), contents).unwrap();
    folder
}

/// The output, the debugging file and the exit status.
type Results = (String, String, Option<i32>);

fn run_child(words: &str, program: &str) -> Results {
    let done = child(words).write_stdin(program).output().unwrap();
    (text(&done.stdout), text(&done.stderr), done.status.code())
}

fn run_engine(program: &str) -> Results {
    let (mut output, mut messages) = (Vec::new(), Vec::new());
    let outcome = Processor::new().input(program.as_bytes()).output(&mut output).debugging_file(&mut messages).run();
    (text(&output), text(&messages), Some(outcome.exit_status().into()))
}

const PRELUDE: &str = "MCINS %.\nMCSKIP MT,<>\n";

#[test]
fn the_bootstrap_reaches_its_fixed_point() {
    assert!(BOOTSTRAP.1.contains("fixed point: the two mapped texts are the same"), "{}", BOOTSTRAP.1);
}

#[test]
fn the_child_passes_the_cases_of_the_engine() {
    mli("test tests/ml1 --ml1").arg(&BOOTSTRAP.0).assert().success();
}

#[test]
fn the_child_maps_and_refuses_programs_as_the_engine_does() {
    let program = "PRGSTART\nSECTION VARS,//V//\nDEC FFPT\nDEC LFPT\nENDSECT VARS\nSECTION MAIN,//M//\n\
                   [BEGIN] PRTEXT[Hello$]\nGO TO MDHALT\nENDSECT MAIN\nPRGEND\n";
    for (source, status) in [(program.into(), 0), (program.replace("MDHALT", "ASTRAY"), 1)] {
        let folder = folder_with("a.l", &source);
        let by_engine = mli("map a.l").current_dir(&folder).output().unwrap();
        let by_child = mli("map a.l --ml1").arg(&BOOTSTRAP.0).current_dir(&folder).assert().code(status);
        assert_eq!(by_child.get_output(), &by_engine);
    }
}

#[test]
fn options_and_files_may_be_mixed_attached_or_in_upper_case() {
    let folder = folder_with("a", "one\nMCSET S21=2\nMCSET S10=2\nMCNOTE end\n");
    child("-V -Ofirst a -W20000 -o - -Dnotes -l list --set S20=2 --SET=s4=1 -- -")
        .current_dir(&folder)
        .write_stdin("two\n")
        .assert()
        .success()
        .stdout("two\n")
        .stderr(concat!("ml1 ", env!("CARGO_PKG_VERSION"), ", written in L\n"));
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(["first", "notes", "list"].map(read), ["one\n", "\nend\n", "    1.   one\n    2.   two\n"]);
}

#[test]
fn a_bad_command_line_is_refused_before_any_file_is_written() {
    let folder = folder_with("a", "text\n");
    let bad = ["-x", "-o", "-w0", "-wmany", "-w1+1", "--set S25=1", "--set S1", "--set S1=S2", "--sets", "missing"];
    for words in bad.into_iter().chain(["a a a a a a", "-o- -o- -o- -o-", "-d a a"]) {
        let refusal = child(&format!("-o new {words}")).current_dir(&folder).assert().code(1);
        assert!(refusal.get_output().stderr.starts_with(b"ml1: "), "{words}");
        assert!(!folder.path().join("new").exists(), "{words}");
    }
    assert_eq!(fs::read_to_string(folder.path().join("a")).unwrap(), "text\n");
    child("-o no/such").current_dir(&folder).assert().code(1).stderr("ml1: cannot open no/such\n");
    child("--help").assert().success();
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_fatal() {
    for (words, file) in [("-o /dev/full", "output file 1"), ("-l /dev/full --set S20=1", "the listing file")] {
        let (_, messages, status) = run_child(words, "text");
        assert!(status == Some(255) && messages.contains(&format!("Error while writing to {file}\n")), "{messages}");
    }
}

#[test]
fn calls_nest_deeply_even_if_each_defines_a_local() {
    let down = "MCDEF down WITH ( ) AS <MCSET T1=%A1.\nMCDEF <one> AS 1\nMCGO L1 IF T1 GR 0\n0<>MCGO L0\n\
                %L1.%down(%T1-1.)+one.>\n";
    child("").write_stdin(format!("{PRELUDE}{down}down(200000)\n")).assert().success().stdout("200000\n");
}

#[test]
fn a_small_workspace_is_enough_for_long_input_and_repeated_definitions() {
    let again = "MCDEFG <global> AS %P1.\nMCDEF <local> AS %P1.\nMCSET C1=%P1.\nMCSET P1=P1+1\n".repeat(3000);
    let (line, comment) = ("word ".repeat(5000), "remark\n".repeat(5000));
    let program = format!("{PRELUDE}MCSKIP [ ]\nMCCVAR 1,9\n{again}[{comment}]{line}global local %C1.\n");
    child("-w 500").write_stdin(program).assert().success().stdout(format!("{line}2999 2999 2999\n"));
}

/// The stacks meet at a different step for each size.
#[test]
fn running_out_of_storage_is_reported_wherever_it_happens() {
    let endless = "MCDEF <OPT f OR g ALL N1 OPT , N1 OR ; ALL> AS <%L1.MCNOWARN<>MCDEFG x%T2. AS %A1.\n\
                   MCDEF <OPT y OR z ALL> AS 1\nMCPVAR T2\nf <<1>>,y;>\nf 1;";
    for words in 1..400 {
        let (_, messages, status) = run_child(&format!("-w {words}"), &format!("{PRELUDE}{endless}"));
        let start = "\n\nError(s)\nProcess aborted for lack of storage";
        assert!(status == Some(255) && messages.starts_with(start), "-w {words}: {status:?} {messages}");
        assert!(messages.ends_with(" of source text\n\n"), "-w {words}: {messages}");
    }
}

proptest! {
    #![proptest_config(macro_programs::seeded(300))]

    #[test]
    fn the_two_agree_on_programs(program in macro_programs::programs()) {
        prop_assert_eq!(run_child("", &program), run_engine(&program));
    }

    #[test]
    fn the_two_agree_on_jumbled_words(program in macro_programs::jumbles()) {
        prop_assert_eq!(run_child("", &program), run_engine(&program));
    }
}
