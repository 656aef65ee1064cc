//! Relocatable modules, object files and the linker.

use mli_targets::Fault;
use mli_targets::i8080::I8080;
use mli_targets::machine::{Assembling, Linking, Machine, Made, Run, Stop};

const MAIN: &str = "\
        CSEG
        LINE    3
        LXI     H,HELLO
        SHLD    PARAM('Show',1,1)
        LINE    4
        CALL    ENTRY('Show')
        LDA     DATA('Show')+1
        JMP     CODE('Show')
        DSEG
HELLO:  DB      'Hi$'
        WSEG
        DS      5
";

const SHOW: &str = "\
        JMP     PAST
        ENTRY   SHOW,TEXT
        WSEG
TEXT:   DS      2
        CSEG
        LINE    7
SHOW:   LHLD    TEXT
        XCHG! MVI C,9! JMP 5
        LINE    8
PAST:   HLT
        DSEG
        DB      1,2
";

fn object(source: &str, text: &str) -> Result<Vec<u8>, Vec<Fault>> {
    let settings = Assembling { source_name: Some(source), object: true, ..Assembling::default() };
    I8080.assemble(text.as_bytes(), &settings).map(|made| made.bytes)
}

fn link(texts: &[(&str, &str)], settings: Linking) -> Result<Made, Vec<Fault>> {
    let objects: Vec<_> = texts.iter().map(|(name, text)| object(name, text)).collect::<Result<_, _>>()?;
    let named: Vec<_> = texts.iter().zip(&objects).map(|((name, _), bytes)| (*name, &bytes[..])).collect();
    I8080.link_with(&named, &settings)
}

fn refusal(texts: &[(&str, &str)]) -> Vec<String> {
    let faults = link(texts, Linking::default()).unwrap_err();
    faults.iter().map(|fault| format!("{} {fault}", fault.source.as_deref().unwrap_or("-"))).collect()
}

#[test]
fn code_comes_first_then_data_then_work() {
    let made = link(&[("main.x", MAIN), ("lib/SHOW.x", SHOW)], Linking::default()).unwrap();
    let main = [0x21, 0x1C, 1, 0x22, 0x26, 1, 0xCD, 0x12, 1, 0x3A, 0x20, 1, 0xC3, 0x0F, 1];
    let show = [0xC3, 0x1B, 1, 0x2A, 0x26, 1, 0xEB, 0x0E, 9, 0xC3, 5, 0, 0x76];
    assert_eq!(made.bytes, [&main[..], &show, b"Hi$\x01\x02"].concat());
    let map = "area  first last   size  module\n\
               code  0100  010E     15  main\ncode  010F  011B     13  SHOW\n\
               data  011C  011E      3  main\ndata  011F  0120      2  SHOW\n\
               work  0121  0125      5  main\nwork  0126  0127      2  SHOW\n";
    assert_eq!(String::from_utf8(made.listing).unwrap(), map);
}

#[test]
fn a_module_goes_to_any_address() {
    let text = " CSEG\nTOP: MVI A,HIGH (LAST+1)\n MVI B,LOW LAST\n ORG 6\nLAST: DW LAST-TOP,$";
    let at = |hex| link(&[("a", text)], Linking { origin: Some(0x20F9), hex }).unwrap().bytes;
    assert_eq!(at(false), [0x3E, 0x21, 6, 0xFF, 0, 0, 6, 0, 0xFF, 0x20]);
    assert_eq!(at(true), b":0A20F9003E2106FF00000600FF2054\n:00000001FF\n");
}

#[test]
fn a_run_time_fault_names_its_module_and_line() {
    let (main, show) = (object("main.x", MAIN).unwrap(), object("it's 100%\n.x", SHOW).unwrap());
    assert_eq!(I8080.modules_named(&main), ["Show"]);
    let objects = [("main.rel", &main[..]), ("show.rel", &show[..])];
    let program = I8080.link(&objects).unwrap().bytes;
    let (mut input, mut output) = (std::io::empty(), Vec::new());
    let stop = I8080.run(&program, Run { objects: &objects, ..Run::new(&mut input, &mut output) });
    let Err(Stop::Fault(fault)) = stop else { panic!("{stop:?}") };
    assert_eq!(fault, Fault::in_source("it's 100%\n.x", 8, "halted by the HLT at 011BH"));
    assert_eq!(output, b"Hi");
}

#[test]
fn the_linker_refuses_on_the_line_of_the_source() {
    let missing = "main line 3: the module Show is missing: put its file beside this one, or give -I DIR";
    assert_eq!(refusal(&[("main", MAIN)]), [missing]);
    let count = "main line 3: the module Show takes no arguments, and this call gives 1";
    assert_eq!(refusal(&[("main", MAIN), ("Show", " CSEG\n RET")]), [count]);
    let big = "b line 2: the program takes 65023 bytes, 1 more than the 65022 that CP/M has for it";
    assert_eq!(refusal(&[("a", " CSEG\n DS 23"), ("b", " WSEG\n LINE 1\n DS 9\n LINE 2\n DS 64991")]), [big]);
    assert_eq!(refusal(&[("x/a", " CSEG"), ("y/a", " CSEG")]), ["- x/a and y/a are both the module a"]);
    assert!(refusal(&[("a", " CSEG"), ("b", " ORG 100H\n RET")])[0].contains("b has fixed addresses"));
}

#[test]
fn the_assembler_refuses_what_cannot_be_relocated() {
    for (text, reason) in [
        (" CSEG\nX: DW X*2", "only the linker knows"),
        (" CSEG\nX: DSEG\nY: DW Y-X", "only the linker knows"),
        (" CSEG\nX: MVI A,X", "take HIGH or LOW"),
        (" WSEG\n DB 1", "takes only DS"),
        (
            " CSEG\n LXI H,0\n LINE 9\n ORG 2",
            "a line 9: cannot go back to address 2: the code area has already reached 3",
        ),
        (" CSEG\n DS 40000\n WSEG\n DS 40000", "the module takes 80000 bytes, 14464 more"),
        (" CSEG\nX: ENTRY X\n ENTRY X", "only one ENTRY"),
        (" CSEG\n ENTRY 5", "expected an address in this text"),
        (" CSEG\n DW PARAM('X',3,2)", "PARAM takes"),
        (" ORG 100H\n JMP CODE('X')", "begin with CSEG"),
        (" LINE X", "expected a line number"),
    ] {
        let faults = refusal(&[("a", text)]);
        assert!(faults.len() == 1 && faults[0].contains(reason), "{text}: {faults:?}");
    }
}

#[test]
fn the_new_words_are_still_good_names() {
    assert_eq!(crate::com("LINE DB 1\nENTRY DW LINE,CODE\nCODE EQU ENTRY"), [1, 0, 1, 1, 1]);
}

#[test]
fn a_damaged_object_file_is_refused() {
    let sound = String::from_utf8(object("main.x", MAIN).unwrap()).unwrap();
    for (old, new, reason) in [
        ("mli-object", "", "a.rel is not an 8080 object file"),
        ("i8080 1", "i8080 2", "a.rel has version 2"),
        ("\nend\n", "", "a.rel is cut short"),
        ("sizes 15", "sizes 14", "its parts do not agree"),
        ("param1/1", "param0/1", "a.rel is damaged at line 7"),
    ] {
        let faults = I8080.link(&[("a.rel", sound.replace(old, new).as_bytes())]).unwrap_err();
        assert!(faults[0].message.contains(reason), "{faults:?}");
    }
}
