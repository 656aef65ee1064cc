use std::io::{self, Read};

use super::*;

fn program(body: &str) -> Vec<u8> {
    assemble(&main_with(body)).unwrap().bytes
}

/// The words that a body leaves on the stack, from the top down.
fn words(body: &str, count: usize, input: &[u8]) -> Vec<i16> {
    let output = run(&program(&format!("{body}{}", format!("|{PRINT}").repeat(count))), input).unwrap();
    output.chunks(2).map(|pair| i16::from_be_bytes([pair[0], pair[1]])).collect()
}

#[test]
fn instructions_leave_their_results() {
    let cases: &[(&str, &[i16])] = &[
        ("LIT 1|LIT 2|LIT 3|TUCK 2", &[3, 2, 1, 3]),
        ("LIT 7|TUCK 0", &[7, 7]),
        ("LIT -2|DLIT 5|EXTU", &[5, 0, -2, -1]),
        ("LIT -7|LIT 2|MOD|LIT 7|LIT -2|MOD|LIT -7|LIT 2|DIV", &[-3, -1, 1]),
        ("LIT -32768|LIT -1|DIV|OVFL", &[1, -32768]),
        ("DLIT -2147483648|DLIT -1|DMOD", &[0]),
        ("DLIT 100000|DLIT 1|DIVD|OVFL", &[1, -31072]),
        ("DLIT -1|DLIT 1|DADD|CARRY|OVFL", &[0, 1, 0, 0]),
        ("LIT 3|LIT 3|SUB|CARRY|LIT 2|LIT 3|SUB|CARRY", &[0, -1, 1, 0]),
        ("LIT -1|LIT 16|SRL|LIT -4|LIT -1|SRA|LIT -32767|LIT 17|SLC", &[3, -1, 0]),
        ("LDA 1:2|LIT 5|LIT 7|PUT 2|LDW 1:2", &[0x0030]),
        ("LIT -1|STW 1:2|LDA 1:2|LIT 0|LIT 4|LIT 8|LIT 0|PUTF|LDW 1:2", &[0xF0FF_u16 as i16]),
        ("LIT 49153|LIT -2|LIT 9|BPUT 16|LIT 49152|LIT 1|BGET 8", &[9]),
        ("LIT 5|XIM|LIT 0|XIM", &[5, 0]),
    ];
    for &(body, wanted) in cases {
        assert_eq!(words(body, wanted.len(), b""), wanted, "{body}");
    }
}

#[test]
fn the_console_tells_when_input_waits_and_when_it_has_ended() {
    let (status, data) = ("LIT 61440|LIT 0|BGET 16", "LIT 61440|LIT 2|BGET 16");
    assert_eq!(words(&format!("{status}|{data}|{status}|{data}"), 4, b"\xFF"), [0, 12, 255, 6]);
}

#[test]
fn an_input_with_nothing_to_offer_does_not_hold_up_printing() {
    struct Silent;
    impl Read for Silent {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::WouldBlock.into())
        }
    }
    let mut output = Vec::new();
    M32s.run(&program(&format!("LIT 61440|LIT 0|BGET 16|{PRINT}")), Run::new(&mut Silent, &mut output)).unwrap();
    assert_eq!(output, [0, 4]);
}

#[test]
fn faults_name_the_source_line() {
    let inner = |body: &str| format!("CALL P, 0|.procedure P, \"P\", 2, 0, \"\"|{body}|.end");
    for (body, wanted) in [
        ("LIT 1|LIT 0|MOD", "division by zero"),
        ("LIT 2|CASE 2", "the CASE selector 2 is out of range 0 to 1"),
        ("L: LIT 1|JMP L", "stack overflow"),
        (&inner("CALL P, 0"), "stack overflow"),
        (&inner("LIT 0|STW 2:-4|RET 0"), "overwritten its stack mark"),
        ("LDA 1:0|LIT 0|LIT 9|LIT 8|GETF", "a field of 9 bits at bit 8 does not fit in a word"),
        ("LIT 61440|LIT 8|BGET 16", "there is no device at the address 3C010 hex"),
        ("TRAP", "TRAP needs an operating system"),
        ("MICRO 256", "MICRO needs microcode at 100 hex"),
    ] {
        let Err(Stop::Fault(fault)) = run(&program(&format!("NOP|.line 42|{body}|.line 43")), b"") else {
            panic!("{body} did not fault")
        };
        assert!(fault.message.contains(wanted), "{body}: {fault}");
        assert_eq!((fault.source.as_deref(), fault.line), (Some("a.mpl"), Some(42)));
    }
}

#[test]
fn a_run_can_be_traced_counted_and_limited() {
    let (mut input, mut output, mut trace, mut stats) = (io::empty(), Vec::new(), Vec::new(), Vec::new());
    let mut run = Run { step_limit: 3, switches: Some(0xABC), ..Run::new(&mut input, &mut output) };
    run.trace = Some(&mut trace);
    run.stats = Some(&mut stats);
    let stop = M32s.run(&program("SWITCH|L: JMP L"), run);
    assert!(matches!(stop, Err(Stop::StepLimit(Fault { line: Some(4), .. }))));
    let wanted = "line 3     000000  SWITCH           frame 000A  top 001E: 0000 0000\n".to_owned()
        + &"line 4     000001  JMP 000001       frame 000A  top 0020: 0000 0ABC\n".repeat(2);
    assert_eq!(String::from_utf8(trace).unwrap(), wanted);
    assert_eq!(stats, b"3 instructions, 30 bytes of stack\n");
}
