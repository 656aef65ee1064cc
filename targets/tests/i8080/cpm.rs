use crate::com;
use mli_targets::i8080::Cpm;
use std::fs;
use std::path::Path;

/// Copies the first file of the command tail over the second, and exits with 1 if it cannot.
const COPY: &str = "
    LXI H,6CH! LXI D,TO! MVI B,12
NAME: MOV A,M! STAX D! INX H! INX D! DCR B! JNZ NAME
    LXI D,5CH! MVI C,15! CALL TRY
    LXI D,TO! MVI C,19! CALL 5
    LXI D,TO! MVI C,22! CALL TRY
NEXT: LXI D,5CH! MVI C,20! CALL 5! ORA A! JNZ DONE
    LXI D,TO! MVI C,21! CALL TRY! JMP NEXT
DONE: LXI D,TO! MVI C,16
TRY: CALL 5! ORA A! RZ
    LXI D,1! MVI C,108! CALL 5! RST 0
TO: DS 36";

fn console(program: &str, input: &[u8], arguments: &[&str]) -> Vec<u8> {
    let mut output = Vec::new();
    let machine = arguments.iter().fold(Cpm::new(input, &mut output), Cpm::argument);
    assert_eq!(machine.step_limit(100_000).run(&com(program)).unwrap(), 0);
    output
}

fn dump(address: &str, length: usize) -> String {
    format!(
        "\n LXI H,{address}\nDUMP: PUSH H! MOV E,M! MVI C,2! CALL 5! POP H! INX H! MOV A,L! CPI LOW({address}+{length})! JNZ DUMP! RET"
    )
}

fn in_folder(folder: &Path, program: &str, from: &str, to: &str) -> u8 {
    Cpm::new(&b""[..], Vec::new()).folder(folder).argument(from).argument(to).run(&com(program)).unwrap()
}

fn files(folder: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn stop(program: &str) -> String {
    Cpm::new(&b""[..], Vec::new()).step_limit(1000).run(&com(program)).unwrap_err().to_string()
}

#[test]
fn console_input_is_unechoed_and_ends_in_ctrl_z() {
    let echo = " MVI C,1! CALL 5! MOV E,A! MVI C,2! CALL 5\n".repeat(5) + " RET";
    assert_eq!(console(&echo, b"a\xFF\n", &[]), b"a\xFF\n\x1A\x1A");
}

#[test]
fn lines_are_read_without_their_ends() {
    let read = |line| format!(" LXI D,{line}! MVI A,3! STAX D! MVI C,10! CALL 5\n");
    let program = ["200H", "205H", "20AH", "20FH"].map(read).concat() + &dump("200H", 18);
    assert_eq!(console(&program, b"ab\r\ncdef", &[]), b"\x03\x02ab\0\x03\x03cde\x03\x01f\0\0\x03\x01\x1A");
}

#[test]
fn a_key_comes_only_to_a_program_that_waits() {
    let poll = "POLL: MVI E,0FFH! MVI C,6! CALL 5! ORA A";
    assert_eq!(console(&format!("{poll}! MOV E,A! MVI C,2! JMP 5"), b"k", &[]), b"\0");
    assert_eq!(console(&format!("{poll}! JZ POLL! MOV E,A! MVI C,2! JMP 5"), b"k", &[]), b"k");
}

#[test]
fn the_bios_has_the_console() {
    assert_eq!(console(" LHLD 1! MVI L,12! MVI C,'x'! PCHL", b"", &[]), b"x");
}

#[test]
fn arguments_fill_the_tail_and_the_default_fcbs() {
    let arguments = ["b:one.txt", "t*.c", "-x"];
    assert_eq!(console(&dump("80H", 20), b"", &arguments), b"\x12 B:ONE.TXT T*.C -X\0");
    assert_eq!(console(&dump("5CH", 28), b"", &arguments), b"\x02ONE     TXT\0\0\0\0\0T???????C  ");
    let refusal = Cpm::new(&b""[..], Vec::new()).argument("x".repeat(126)).run(&[0xC9]).unwrap_err();
    assert_eq!(refusal.to_string(), "the arguments take 127 characters, and CP/M has room for 126");
}

#[test]
fn the_return_code_is_the_exit_status() {
    for (code, status) in [("0", 0), ("7", 7), ("0FFFEH", 254), ("0FF00H", 255), ("0FFFFH", 0)] {
        let program = com(&format!(" LXI D,{code}! MVI C,108! CALL 5! MVI C,0! CALL 5! HLT"));
        assert_eq!(Cpm::new(&b""[..], Vec::new()).run(&program).unwrap(), status, "{code}");
    }
}

#[test]
fn a_run_that_goes_wrong_says_where() {
    assert_eq!(stop(" NOP! JMP $"), "stopped at 0101H by the limit of 1000 steps");
    assert_eq!(stop(" NOP! HLT"), "halted by the HLT at 0101H");
    assert_eq!(stop(" MVI C,99! CALL 5"), "the program called BDOS function 99, which this machine lacks");
    assert_eq!(stop(" JMP 0FFF0H"), "the program ran into CP/M's own memory, at FFF0H");
    assert_eq!(stop(" MVI C,9! CALL 5"), "the text to print at 0000H has no $ to end it");
}

#[test]
fn files_of_any_length_are_copied_exactly() {
    let folder = tempfile::tempdir().unwrap();
    for length in [0, 1, 127, 128, 129, 16384, 600_001] {
        let bytes: Vec<u8> = (0..length).map(|n| (n % 251) as u8).collect();
        fs::write(folder.path().join("In.dat"), &bytes).unwrap();
        assert_eq!(in_folder(folder.path(), COPY, "in.dat", "out"), 0);
        assert!(fs::read(folder.path().join("OUT")).unwrap() == bytes, "{length} bytes");
    }
}

#[test]
fn a_replaced_file_keeps_its_spelling() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a"), "new").unwrap();
    fs::write(folder.path().join("b.txt"), "the old text").unwrap();
    assert_eq!(in_folder(folder.path(), COPY, "a", "b.txt"), 0);
    assert_eq!(files(folder.path()), ["a", "b.txt"]);
    assert_eq!(fs::read(folder.path().join("b.txt")).unwrap(), b"new");
}

#[test]
fn files_are_renamed_found_measured_and_read_at_random() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.x"), [[1; 128], [2; 128], [3; 128]].concat()).unwrap();
    fs::write(folder.path().join("b.x"), "").unwrap();
    let run = |calls: &str, from, to| {
        let program = format!("{calls}! MOV E,A! MVI D,0! MVI C,108! JMP 5\nFILE: LXI D,5CH! JMP 5");
        in_folder(folder.path(), &program, from, to)
    };
    assert_eq!(run(" MVI C,23! CALL FILE", "a.x", "b.x"), 255);
    assert_eq!(run(" MVI C,23! CALL FILE", "a.x", "c.x"), 0);
    assert_eq!(files(folder.path()), ["C.X", "b.x"]);
    assert_eq!(run(" MVI C,17! CALL FILE! MVI C,18! CALL FILE! LDA 81H", "*.x", ""), b'C');
    assert_eq!(run(" MVI C,35! CALL FILE! LDA 7DH", "c.x", ""), 3);
    assert_eq!(run(" MVI A,1! STA 7DH! MVI C,33! CALL FILE! LDA 80H", "c.x", ""), 2);
}

#[test]
fn nothing_outside_the_folder_is_reached() {
    let outer = tempfile::tempdir().unwrap();
    let folder = outer.path().join("in");
    fs::create_dir_all(folder.join("D")).unwrap();
    for file in ["X", "in/A", "in/D/X"] {
        fs::write(outer.path().join(file), file).unwrap();
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink("../X", folder.join("LINK")).unwrap();
    #[cfg(not(unix))]
    fs::create_dir(folder.join("LINK")).unwrap();
    for name in ["../X", "D/X", "D", "LINK", "B:A"] {
        assert_eq!(in_folder(&folder, COPY, name, "B"), 1, "from {name}");
        assert_eq!(in_folder(&folder, COPY, "A", name), 1, "to {name}");
    }
    let make = " LXI D,FCB! MVI C,22! CALL 5! MOV E,A! MVI D,0! MVI C,108! JMP 5\nFCB: DB 0,'../Y       '! DS 24";
    assert_eq!(in_folder(&folder, make, "", ""), 255);
    assert_eq!(files(outer.path()), ["X", "in"]);
    assert_eq!(files(&folder), ["A", "D", "LINK"]);
    assert_eq!(fs::read(outer.path().join("X")).unwrap(), b"X");
}
