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

#[test]
fn a_byte_order_mark_is_dropped_and_marked_utf16_is_decoded() {
    let (folder, text) = (folder_with(&[]), "MCDEF x AS é\nx\n");
    let utf16 = |order: fn(u16) -> [u8; 2]| format!("\u{FEFF}{text}").encode_utf16().flat_map(order).collect();
    for bytes in [format!("\u{FEFF}{text}").into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        ml1(&folder, "").write_stdin(bytes).assert().success().stdout("é\n");
    }
    for bytes in [&b"\xEF\xBBx\n"[..], b"\xFF\n", b"\xFE\xE9\n"] {
        ml1(&folder, "").write_stdin(bytes).assert().success().stdout(bytes);
    }
    ml1(&folder, "--bytes").write_stdin("\u{FEFF}x\n").assert().stdout("\u{FEFF}x\n");
    let odd = ml1(&folder, "").write_stdin(&b"\xFF\xFEx\0y"[..]).assert().code(255);
    assert!(String::from_utf8_lossy(&odd.get_output().stderr).contains("marked as UTF-16 but is not"));

    let again = "\u{FEFF}twice\nMCSET P1=P1+1\nMCSET S10=202-P1*101\n";
    ml1(&folder_with(&[("a", again)]), "a").assert().success().stdout("twice\ntwice\n");
}

#[test]
fn utf8_makes_letters_of_the_high_bytes() {
    let folder = folder_with(&[("a", "MCDEF caf AS tea\nMCDEF thé AS chai\ncaf café thé\n")]);
    ml1(&folder, "--utf8 a").assert().success().stdout("tea café chai\n");
    ml1(&folder, "").write_stdin("MCDEF caf AS tea\ncaf café\n").assert().stdout("tea teaé\n");
}

const BRACKETS: &str = "MCINS %.\nMCSKIP MT,<>\n";

fn last_words(command: &mut Command, program: &str) -> String {
    let run = command.write_stdin(format!("{BRACKETS}{program}")).output().unwrap();
    assert_eq!(run.status.code(), Some(255), "{program:.60}");
    String::from_utf8_lossy(&run.stderr).lines().last().unwrap_or_default().to_owned()
}

#[test]
fn an_endless_process_is_stopped_by_max_steps() {
    let folder = folder_with(&[]);
    let doubling_nothing = format!("MCDEF F WITH ( ) AS <%A1.%A1.>\n{}{}", "F(".repeat(60), ")".repeat(60));
    for program in ["MCDEF x AS <%L1.MCGO L1\n>\nx", &doubling_nothing] {
        for options in ["--max-steps 10000", "--max-steps 10000 --plain"] {
            assert!(last_words(&mut ml1(&folder, options), program).contains("--max-steps"));
        }
    }
    ml1(&folder, "--max-steps 3").write_stdin("MCDEF x AS y\nx x").assert().success();
}

#[test]
#[cfg(target_os = "linux")]
fn endless_growth_ends_with_a_message_under_a_cap_on_memory() {
    let recursion = "MCDEF x AS <x>\nx";
    let doubling = "MCDEF x AS y\nMCDEF go AS <%L1.MCDEFG <t> AS t t\nMCGO L1\n>\ngo";
    let argument = "MCDEF F WITH ( ) AS <MCLENG(%A1.)F(%A1.%A1.)>\nMCSKIP ! NL\nF(some words to double)";
    let open_brackets = format!("MCDEF F WITH ( ) AS x\n{}", "F(".repeat(3_000_000));
    let commas = format!("MCDEF F N1 OPT , N1 OR ; ALL AS x\nF{}", ",".repeat(6_000_000));
    for program in [recursion, doubling, argument, "MCPVAR 100000000\n", &open_brackets, &commas] {
        let mut capped = Command::new("sh");
        capped.args(["-c", "ulimit -v 100000; exec \"$0\"", env!("CARGO_BIN_EXE_ml1")]);
        assert!(last_words(&mut capped, program).contains("-w sets its size"), "{:.60}", program);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn output_is_let_go_even_if_every_check_falls_inside_an_argument() {
    let (line, long) = ("o".repeat(4999), "a".repeat(20_000));
    let body = format!("%L1.{line}\nMCSET P2=MCLENG({long})\nMCSET P1=P1+1\nMCGO L1 IF 3000 GR P1\n");
    let mut capped = Command::new("sh");
    capped.args(["-c", "ulimit -v 30000; \"$0\" --plain | wc -l", env!("CARGO_BIN_EXE_ml1")]);
    capped.write_stdin(format!("{BRACKETS}MCDEF x AS <{body}>\nx")).assert().stdout("3001\n").stderr("");
}

#[test]
#[cfg(unix)]
fn a_closed_pipe_is_silent() {
    let mut piped = Command::new("sh");
    piped.args(["-c", "\"$0\" | head -n 1", env!("CARGO_BIN_EXE_ml1")]);
    piped.write_stdin(format!("{BRACKETS}MCDEF x AS <%L1.y\nMCGO L1\n>\nx")).assert().stdout("y\n").stderr("");
}
