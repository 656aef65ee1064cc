use super::*;

/// The code of a body, in hex and without the final RET.
fn code(body: &str) -> String {
    let program = String::from_utf8(assemble(&main_with(body)).unwrap().bytes).unwrap();
    let records = program.lines().filter_map(|line| line.strip_prefix("code "));
    records.collect::<String>().replace('"', "").strip_suffix("C1").unwrap().to_owned()
}

#[test]
fn each_operand_takes_its_shortest_form() {
    for (body, wanted) in [
        ("LIT 15|LIT 16|LIT 255|LIT 256|LIT -1", "1F201020FF21010021FFFF"),
        ("DLIT 65536", "2200010000"),
        ("LDW 1:-128|LDW 1:127|LDW 1:128|LDW 1:256|LDW 0:6", "2B802B7F2C802D0101002D000006"),
        ("GET 1|GET 32|BPUT 8", "404563"),
        ("RET 15|RET 16|TOP 255|TOP 256", "D0D10010D2FFD30100"),
        ("LAND 1:4", "D4010004"),
        ("L: JMP L|JF K|ARM L|K:", "B0FEB304BDFFFFF8"),
    ] {
        assert_eq!(code(body), wanted, "{body}");
    }
}

#[test]
fn a_jump_grows_to_reach_its_label() {
    for (distance, start) in [(127, "B07F"), (128, "B10080"), (32767, "B17FFF"), (32768, "B2008000")] {
        assert!(code(&format!("JMP L|{}L:", "NOP|".repeat(distance))).starts_with(start), "{distance}");
    }
    // The second jump's growth puts the first one's label out of reach.
    let nops = "NOP|".repeat(125);
    assert!(code(&format!("JMP A|JMP B|{nops}A:|{nops}B:")).starts_with("B10080B100FA"));
}

#[test]
fn every_faulty_line_is_reported() {
    let text = main_with("JUMP|LIT 65536|JMP NOWHERE|ADD 1|LDW 4|M: NOP|.values 1|.tabel|LIT 1 2|CALL M, 1|GET 3");
    let wanted = [
        "line 3: there is no instruction JUMP",
        "line 4: 65536 is out of range for LIT",
        "line 5: NOWHERE is not defined",
        "line 6: ADD takes no operand",
        "line 7: LDW takes LEVEL:OFFSET or a shared variable",
        "line 8: M is defined twice",
        "line 9: there is no .table to hold this",
        "line 10: there is no directive .tabel",
        "line 11: this is not a label, an instruction or a directive",
        "line 12: M takes 0 arguments, not 1",
        "line 13: 3 is out of range for GET",
    ];
    assert_eq!(messages(assemble(&text).unwrap_err()), wanted);
    assert_eq!(messages(assemble("NOP").unwrap_err()), ["line 1: this stands outside any procedure"]);
    assert_eq!(messages(assemble(".procedure P, \"P\", 1, 0, \"\"").unwrap_err()), ["the procedure P has no .end"]);
}

#[test]
fn a_text_without_source_lines_is_listed_as_it_stands() {
    let listing = assemble(&main_with("  LIT 200 ; two bytes")).unwrap().listing;
    let wanted = "       000000  20C8        LIT 200 ; two bytes\n       000002  C1          RET 0\n";
    assert_eq!(String::from_utf8(listing).unwrap(), wanted);
}

#[test]
fn code_is_listed_under_its_source_line() {
    let text = main_with(".source 1 one|.source 2 two; \"|.line 1|.list code, 1|NOP|.list code, 0|.line 2|.note done");
    let wanted = "    1  one\n       000000  01          NOP\n    2  two; \"\n       done\n";
    assert_eq!(String::from_utf8(assemble(&text).unwrap().listing).unwrap(), wanted);
}

#[test]
fn tables_are_packed_from_the_high_bits() {
    let program = assemble(&main_with(".table A, 2|.values 1, 2, 7|.table B, 16|.values -2|.zeros 2")).unwrap().bytes;
    assert!(String::from_utf8(program).unwrap().contains("constants \"6C000000FFFE000000000000\""));
}
