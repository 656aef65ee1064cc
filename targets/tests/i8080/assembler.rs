use crate::com;
use mli_targets::i8080::assemble;
use proptest::prelude::*;

fn faults(source: &str) -> Vec<String> {
    let faults = assemble(source.as_bytes()).and_then(|assembly| assembly.com().map_err(|fault| vec![fault]));
    faults.unwrap_err().iter().map(ToString::to_string).collect()
}

#[test]
fn expressions_follow_intel() {
    let cases: &[(&str, u16)] = &[
        ("10+0AH+12O+12Q+1010B+10D", 60),
        ("1111$0000b", 0xF0),
        ("2+3*4-(1+1)", 12),
        ("20-5-3", 12),
        ("-1/2", 0),
        ("(-1)/2", 0x7FFF),
        ("2*-3+1", 0xFFFB),
        ("17 MOD 5 SHL 4 SHR 1", 16),
        ("1 SHL 16", 0),
        ("HIGH 1234H+LOW 1234H", 0x46),
        ("NOT 1+1", 0xFFFD),
        ("NOT 0 AND 0FH OR 30H XOR 1", 0x3E),
        ("1+1 EQ 2 AND 3 LT -1", 0xFFFF),
        ("2 GT 2 OR 2 NE 2 OR 1 GE 2 OR 2 LE 1", 0),
        ("'AB'+''''", 0x4142 + 39),
        ("$+2", 0x102),
    ];
    for (text, value) in cases {
        assert_eq!(com(&format!(" DW {text}")), value.to_le_bytes(), "{text}");
    }
}

#[test]
fn statements_take_their_customary_forms() {
    let cases: &[(&str, &[u8])] = &[
        (" DB 'it''s; !',0,'A'+80H,-1,''", b"it's; !\0\xC1\xFF"),
        ("start: mvi a , 1 ; comment ! nop\n jmp Start", &[0x3E, 1, 0xC3, 0, 1]),
        ("LOOP DCR B\nJNZ LOOP", &[0x05, 0xC2, 0, 1]),
        ("OUT: PUSH H! X: POP D! JMP OUT", &[0xE5, 0xD1, 0xC3, 0, 1]),
        ("LONG$NAME:\n DW LONGNAME", &[0, 1]),
        ("COUNT EQU B\n INR COUNT\n MOV 0,7\n PUSH 6", &[0x04, 0x47, 0xF5]),
        (" DB X\nX EQU Y+1\nY: EQU Z-100H\nZ:", &[2]),
        ("N SET 1\n DB N\nN SET N+1\n DB N", &[1, 2]),
        (" DB 1\n DS 2\n DB 2\n DS 9", &[1, 0, 0, 2]),
        (" ORG 102H\n DB 2\n ORG 100H\n DB 1", &[1, 0, 2]),
        (" IF 0\n junk (\n IF NONE\n ELSE\n DB 1\n ENDIF\n ELSE\n DB 2\n ENDIF", &[2]),
        (" NOP\r\n END 100H\r\njunk", &[0]),
        (" NOP\r\n\x1A\x1Ajunk", &[0]),
    ];
    for (text, bytes) in cases {
        assert_eq!(com(text), *bytes, "{text}");
    }
}

#[test]
fn each_fault_gets_one_message_and_its_line() {
    let deep = format!(" DB {}1", "(".repeat(100_000));
    let cases = [
        (" FOO A", "FOO is not an 8080 instruction or a directive"),
        ("RETT", "RETT is not an 8080 instruction or a directive"),
        (" MOV A", "MOV takes two operands"),
        (" MOV A B", "expected the end of the statement, found `B`"),
        (" MOV A,", "expected an operand at the end of the statement"),
        (" MOV M,M", "the 8080 cannot move from M to M"),
        (" PUSH SP", "PUSH takes one of the registers B, D, H, PSW"),
        (" LDAX H", "LDAX takes one of the registers B, D"),
        (" RST 8", "RST takes a number from 0 to 7"),
        (" MVI A,B", "expected a number, found the register B"),
        (" MVI A,256", "256 (0100H) does not fit in a byte"),
        (" JMP AWAY", "AWAY is not defined"),
        (" DW 65536", "65536 does not fit in 16 bits"),
        (" DW 12AB", "12AB is not a number"),
        (" DW 'ABC'", "a string that stands for a number has one or two characters"),
        (" DW 1/0", "division by zero"),
        (" DW (1", "expected `)` at the end of the statement"),
        ("X: DB 'open\n DW X", "the string has no closing quote"),
        (" 42", "expected an instruction, found `42`"),
        ("TOP: NOP", "TOP is already defined, on line 1"),
        ("H: NOP", "H is a register or an operator, and cannot be defined"),
        (" EQU 1", "EQU needs a name before it"),
        ("X EQU X+1\n DW X", "X has no value at this point"),
        ("X EQU NONE\n DW X", "NONE is not defined"),
        (" DS X\nX EQU 1", "DS needs the value of X, which is not defined above it"),
        (" IF 1", "this IF has no ENDIF"),
        (" IF +\n ENDIF", "expected an operand at the end of the statement"),
        (" ELSE", "this ELSE has no IF"),
        (" ORG 100H! NOP", "line 1 has already filled address 0100H"),
        (" ORG 0! NOP", "this is at 0000H, but CP/M loads a program at 100H: write ORG 100H"),
        (" END 200H", "CP/M starts a program at 100H, not at 0200H"),
        (&deep, "the expression is nested more than 100 deep"),
    ];
    for (text, message) in cases {
        assert_eq!(faults(&format!(" ORG 100H! TOP: NOP\n{text}")), [format!("line 2: {message}")]);
    }
}

#[test]
fn faults_of_both_passes_come_in_line_order() {
    assert_eq!(faults(" JMP X\n RET 1"), ["line 1: X is not defined", "line 2: RET takes no operand"]);
}

#[test]
fn a_program_must_fit_below_the_bdos() {
    assert_eq!(com(" DS 65021\n NOP").len(), 65022);
    let message = "line 3: the program takes 65023 bytes, 1 more than the 65022 that CP/M has for it";
    assert_eq!(faults(" ORG 100H\n NOP\n DS 65022"), [message]);
    let message = "line 2: the program takes 65537 bytes from 0100H, 257 more than memory holds";
    assert_eq!(faults(" ORG 100H\n DS 65535\n DW 0"), [message]);
    assert_eq!(faults("; nothing"), ["the program has no code"]);
}

#[test]
fn the_listing_symbols_and_hex_agree() {
    let source = "BDOS EQU 5\n ORG 100H\nGO: JMP BDOS ; away\n\nROOM: DS 2\n DB 'Hello'\n END GO\n";
    let assembly = assemble(source.as_bytes()).unwrap();
    let listing = "\
0005 =               1  BDOS EQU 5
                     2   ORG 100H
0100 C3 05 00        3  GO: JMP BDOS ; away
                     4
0103                 5  ROOM: DS 2
0105 48 65 6C 6C     6   DB 'Hello'
0109 6F
0100 =               7   END GO
";
    assert_eq!(String::from_utf8(assembly.listing()).unwrap(), listing);
    assert_eq!(assembly.symbol_table(), "0005 BDOS\n0100 GO\n0103 ROOM\n");
    assert_eq!(assembly.hex().unwrap(), ":03010000C3050034\n:0501050048656C6C6F01\n:0400000300000100F8\n:00000001FF\n");
}

proptest! {
    #[test]
    fn any_text_is_assembled_or_refused_at_one_of_its_lines(
        source in "((X|Y:|é)? (ORG|DS|DB|DW|EQU|SET|IF|ELSE|ENDIF|END|MOV|LXI|RST) ([XYAM$,'()*/+!-]|0FFFFH|[0-9]| NOT ){0,4}\n){1,5}"
    ) {
        match assemble(source.as_bytes()) {
            Ok(assembly) => {
                prop_assert!(assembly.hex().unwrap().ends_with(":00000001FF\n") && !assembly.listing().is_empty());
                prop_assert!(assembly.com().map_or(true, |image| !image.is_empty()));
            }
            Err(faults) => prop_assert!(faults.iter().all(|fault| fault.line <= Some(source.lines().count()))),
        }
    }
}
