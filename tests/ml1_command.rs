//! The command line of `ml1`.

use std::fs;

use assert_cmd::Command;
use tempfile::TempDir;

fn folder_with(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

fn ml1(folder: &TempDir, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ml1"));
    command.current_dir(folder).args(words.split_whitespace());
    command
}

#[test]
fn options_and_files_may_be_mixed_attached_or_in_upper_case() {
    let folder = folder_with(&[("a", "one\nMCSET S21=2\nMCSET S10=2\nMCNOTE end\n")]);
    let run = ml1(&folder, "-V -Ofirst a -W20000 -o - - -Dnotes -l list --set S20=1 --set s4=1")
        .write_stdin("two\n")
        .assert();
    run.success().stdout("two\n").stderr(concat!("ml1 ", env!("CARGO_PKG_VERSION"), "\n"));
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(["first", "notes", "list"].map(read), ["one\n", "\nend\n", "one\ntwo\n"]);
}

#[test]
fn the_exit_status_tells_how_it_ended() {
    let folder = folder_with(&[("a", "")]);
    ml1(&folder, "").write_stdin("MCSET P0=1").assert().code(254);
    ml1(&folder, "-w 5000").write_stdin("MCDEF x AS x\nx").assert().code(255);
    ml1(&folder, "--help").assert().code(0);
    for bad in [
        "-x",
        "-o",
        "-w0",
        "-wmany",
        "--set S25=1",
        "--set S1",
        "a a a a a a",
        "-o- -o- -o- -o- -o-",
        "missing",
        ".",
        "-o no/such",
    ] {
        assert!(!ml1(&folder, bad).assert().code(1).get_output().stderr.is_empty(), "{bad}");
    }
}

#[test]
fn an_input_is_never_overwritten() {
    let folder = folder_with(&[("a", "text\n")]);
    ml1(&folder, "a -o b -d ./a").assert().code(1).stderr("ml1: ./a is both an input and an output\n");
    assert_eq!(fs::read_to_string(folder.path().join("a")).unwrap(), "text\n");
    assert!(!folder.path().join("b").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_fatal() {
    let run = ml1(&folder_with(&[]), "-o /dev/full").write_stdin("text").assert().code(255);
    assert!(String::from_utf8_lossy(&run.get_output().stderr).contains("output file 1: No space left"));
}

#[test]
fn the_aids_write_to_standard_error() {
    let folder = folder_with(&[("a", "MCDEF x AS y\nx\n")]);
    ml1(&folder, "--trace=x a").assert().stdout("y\n").stderr("> x at line 2 of source text\n< x = \"y\"\n");
    assert!(ml1(&folder, "--profile a").assert().stdout("y\n").get_output().stderr.starts_with(b"       calls"));
}
