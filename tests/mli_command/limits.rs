//! What happens at a limit: of a pass, of the memory and of the disk.

use super::*;

const PRELUDE: &str = "MCINS %.\nMCSKIP MT,<>\n";
const RECURSION: &str = "MCDEF GO AS <GO GO>\n";
const DOUBLING: &str = "MCDEF GO ; AS <MCDEFG MORE AS <GO >%WA1.%WA1.<;>\nMORE>\n";

fn desk(macros: &str) -> Desk {
    let desk = Desk::new();
    desk.write("m/m.ml1", format!("{PRELUDE}{macros}")).write("a.txt", "GO x;\n");
    desk
}

/// `mli` after a shell's `ulimit`.
fn capped(desk: &Desk, limit: &str, words: &str) -> Assert {
    let script = format!("ulimit {limit}; exec \"$0\" {words}");
    Command::new("sh").current_dir(desk.path("")).args(["-c", &script, env!("CARGO_BIN_EXE_mli")]).assert()
}

#[test]
fn a_runaway_pass_is_stopped_with_the_option_that_allows_more() {
    for macros in [RECURSION, DOUBLING] {
        let desk = desk(macros);
        desk.mli("map a.txt -t m --workspace 50000").code(1).says("--workspace allows more");
        capped(&desk, "-v 300000", "map a.txt -t m").code(1).says("a.txt: the pass m/m.ml1 filled its workspace");
    }
}

#[test]
fn an_endless_loop_is_stopped_by_the_steps_allowed() {
    let desk = desk("MCDEF GO AS <%L1.MCGO L1\n>\n");
    desk.mli("map a.txt -t m --max-steps 1000").code(1).says("took more than 1000 steps; --max-steps allows more");
    desk.mli("map a.txt -t m --max-steps 1000 --ml1 other").code(2);
}

#[test]
fn a_built_in_pass_at_its_limit_says_nothing_of_its_macros() {
    let desk = Desk::new();
    let refusal = desk.write("a.lwl", " PRGST 'a'\n").mli("map a.lwl -w 1000").code(1).says("--workspace allows more");
    assert_eq!(refusal.get_output().stderr.split_inclusive(|&byte| byte == b'\n').count(), 1);
}

#[test]
fn a_full_disk_is_an_error_that_leaves_the_old_output() {
    let desk = Desk::new();
    desk.write("a.say", "SAY more than one block\n".repeat(200)).write("out/old", "precious");
    capped(&desk, "-f 1", "map a.say -t say -o out/old").code(1).says("cannot write out/old");
    assert_eq!((desk.read("out/old"), fs::read_dir(desk.path("out")).unwrap().count()), ("precious".into(), 1));
    capped(&desk, "-f 1", "map a.say -t say > new").code(1).says("cannot write standard output");
    desk.write("a.asm", " ORG 100H\nTOP: MVI E,'x'! MVI C,2! CALL 5! JMP TOP\n");
    capped(&desk, "-f 1", "run a.asm > new").code(1).says("too large");
}

#[test]
fn a_simulator_is_silent_when_its_reader_goes() {
    let desk = Desk::new();
    desk.write("a.asm", " ORG 100H\nTOP: MVI E,'x'! MVI C,2! CALL 5! JMP TOP\n");
    capped(&desk, "-c 0", "run a.asm | head -c 3").stdout("xxx").stderr("");
}
