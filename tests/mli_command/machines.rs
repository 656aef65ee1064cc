//! `mli asm` and `mli sim`.

use super::*;

/// Prints its command tail and one character of input, and exits with 3.
const ECHO: &str = "\
BDOS    EQU     5
        ORG     100H
        LHLD    80H
        MVI     H,0
        LXI     D,81H
        DAD     D
        MVI     M,'$'
        MVI     C,9
        CALL    BDOS
        MVI C,1! CALL BDOS! MOV E,A! MVI C,2! CALL BDOS
        LXI D,3! MVI C,108! JMP BDOS
";

#[test]
fn an_assembled_program_has_the_tail_the_console_and_the_status() {
    let desk = Desk::new();
    desk.write("src/ECHO.ASM", ECHO.replace('\n', "\r\n") + "\x1a").mli("asm src/ECHO.ASM").success().stdout("");
    desk.command("sim ECHO.COM -- one -t").write_stdin("xy").assert().code(3).stdout(" ONE -Tx");
}

#[test]
fn hex_listing_and_symbols_are_written() {
    let desk = Desk::new();
    desk.write("a.asm", "TOP: JMP TOP\n").mli("asm a.asm -o a.hex --listing a.prn --symbols -").stdout("0000 TOP\n");
    assert_eq!(desk.read("a.hex"), ":03000000C300003A\n:00000001FF\n");
    assert_eq!(desk.read("a.prn"), "0000 C3 00 00        1  TOP: JMP TOP\n");
}

#[test]
fn bad_assembly_gets_its_lines_and_leaves_the_output_alone() {
    let desk = Desk::new();
    desk.write("a.asm", " ORG 100H\n JMP AWAY\n PUSH A\n").write("a.com", "old");
    desk.mli("asm a.asm").code(1).says("error: AWAY is not defined\n --> a.asm:2:").says("--> a.asm:3:");
    desk.write("a.asm", " ORG 100H\n DS 65100\n NOP\n")
        .mli("asm a.asm")
        .code(1)
        .says("the program takes 65101")
        .says("--> a.asm:2:");
    assert_eq!(desk.read("a.com"), "old");
}

#[test]
fn no_output_replaces_the_source_or_another() {
    let desk = Desk::new();
    desk.write("a.asm", ECHO).mli("asm a.asm --listing a.asm").code(2);
    desk.mli("asm a.asm --symbols a.com").code(2);
    assert_eq!(desk.read("a.asm"), ECHO);
}

#[test]
fn an_endless_program_is_traced_and_stopped() {
    let registers = "BC=0000 DE=0000 HL=0000 SP=FFFE -----";
    Desk::new().write("a.com", b"\x3C\xC3\x00\x01").mli("sim a.com --steps 2 --trace").code(1).stderr(format!(
        "0100  INR A          A=00 {registers}\n0101  JMP 0100H      A=01 {registers}\n\
         error: stopped at 0100H by the limit of 2 steps; --steps allows more\n--> a.com\n\n"
    ));
}

#[test]
fn what_cannot_be_loaded_is_refused() {
    let desk = Desk::new();
    desk.write("a.asm", ECHO).mli("sim a.asm").code(2).says("a.asm is not a .com file");
    desk.write("a.com", [0; 70000]).mli("sim a.com").code(1).says("takes 70000 bytes");
    desk.write("a.com", "").mli("sim a.com").code(1).says("the program is empty");
    desk.mli("sim b.com").code(1).says("cannot read b.com");
}
