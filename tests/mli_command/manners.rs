//! Fitting in: terminals, manuals and the built-in files.

use std::io::Read;
use std::os::fd::OwnedFd;

use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};

use super::*;

/// What `mli` writes to standard error when that is a terminal.
fn on_a_terminal(desk: &Desk, words: &str, no_color: &str) -> String {
    let terminal: OwnedFd = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    grantpt(&terminal).and_then(|()| unlockpt(&terminal)).unwrap();
    let screen = fs::File::options().write(true).open(ptsname(&terminal, []).unwrap().to_str().unwrap()).unwrap();
    let mut mli = std::process::Command::new(env!("CARGO_BIN_EXE_mli"));
    mli.current_dir(desk.path("")).args(words.split(' ')).env("NO_COLOR", no_color).env("TERM", "xterm");
    mli.stderr(screen).status().unwrap();
    drop(mli);
    let mut shown = Vec::new();
    // The end of a terminal's output reads as an error.
    let _ = fs::File::from(terminal).read_to_end(&mut shown);
    String::from_utf8(shown).unwrap()
}

#[test]
fn colour_is_for_a_terminal_that_wants_it() {
    let desk = Desk::new();
    desk.write("a.say", "BAD 1: error: no;\n");
    assert!(on_a_terminal(&desk, "map a.say -t say", "").starts_with("\x1b["));
    let plain = on_a_terminal(&desk, "map a.say -t say", "1");
    assert!(plain.starts_with("error: no") && !plain.contains('\x1b'), "{plain:?}");
}

#[test]
fn slow_work_has_a_progress_line_only_on_a_terminal() {
    let desk = Desk::new();
    desk.write("a.say", "").change_recipe("steps = [", "steps = [{ command = ['sleep', '2'] }, ");
    let shown = on_a_terminal(&desk, "build a.say -t say", "");
    assert!(shown.contains("s  sleep") && shown.ends_with("\x1b[2K"), "{shown:?}");
    desk.mli("build a.say -t say").success().stderr("");
}

#[test]
fn both_commands_have_man_pages_and_completions() {
    let desk = Desk::new();
    desk.mli("manuals share").success();
    for (file, words) in [
        ("man/man1/ml1.1", "debugging file"),
        ("man/man1/mli-build.1", "link\\-map"),
        ("bash-completion/completions/mli", "--depfile"),
        ("zsh/site-functions/_ml1", "--profile"),
        ("fish/vendor_completions.d/mli.fish", "no-pack"),
    ] {
        assert!(desk.read(&format!("share/{file}")).contains(words), "{file}");
    }
}

#[test]
fn a_source_already_in_the_target_language_is_checked() {
    let desk = Desk::new();
    let sound = " PRGST 'a'\n[BEGIN] GOSUB MDQUIT,X\n PRGEN\n";
    desk.write("a.lwl", sound).mli("map a.lwl -t lowl").success().stdout(sound);
    desk.write("a.lwl", sound.replace("GOSUB", "GOSBU"))
        .mli("map a.lwl -t lowl")
        .code(1)
        .stdout("")
        .says("--> a.lwl:2");
}

#[test]
fn every_language_is_listed_and_works_from_an_exported_kit() {
    let desk = Desk::new();
    desk.mli("export kit").success();
    let listed = String::from_utf8(desk.mli("list").success().get_output().stdout.clone()).unwrap();
    let samples = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/real_files");
    for (language, extension, target) in [
        ("l", "l", "c"),
        ("lowl", "lwl", "c"),
        ("ml80", "ml80", "i8080"),
        ("mpl", "mpl", "32s"),
        ("mpls130", "mpls", "s130"),
        ("emmypl", "empl", "emmy"),
    ] {
        let entry = listed.lines().skip_while(|line| !line.starts_with(&format!("{language} (.{extension}")));
        let usual = entry.take(8).find(|line| line.ends_with("(the default)"));
        assert!(usual.is_some_and(|line| line.starts_with(&format!("  -t {target} "))), "{language} in\n{listed}");
        let map = |words| desk.command(words).arg(format!("{samples}/{language}.{extension}")).assert().success();
        map("map --kit kit").stdout(map("map").get_output().stdout.clone());
    }
}
