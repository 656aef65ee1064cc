use super::*;

#[test]
fn the_fields_fill_56_bits_in_their_order() {
    let text = "L: SPAD PC GR2 XOR SW L CLR - WRIT WSP BMEM ALUN - M L\nM: con ac1 - not rr l - s - lsa - nc - 200 l";
    let image = String::from_utf8(assemble(text, false).bytes).unwrap();
    // 3 7 6 8 5, then 1 00 0 10 011 001 000010 00 01 00; and 2 1 0 3 4, then 1 00 1 00 010 000 000000 00 C8 00.
    assert_eq!(image, "S130-WCS 1\n000 37685899080100 1\n001 2103491000C800 2\nend\n");
}

#[test]
fn illegal_words_are_refused() {
    for (word, why) in [
        ("CON - - A - N - - - - - ALUZ - 5 -", "CON cannot go with a test"),
        ("CON - - A - N - - - - - ALUN - - -", "CON cannot go with a test"),
        ("Z - AC0 A - N - S READ - BMEM NC - - -", "S cannot go with READ or WRIT"),
        ("Z - AC0 A - N - S WRIT - BMEM NC - - -", "S cannot go with READ or WRIT"),
        ("- - AC0 - - N - - WRIT - - NC - - -", "READ and WRIT need BMEM"),
        ("Z AC0 AC0 A - L - - READ - BMEM NC - - -", "READ and L cannot load the same register"),
        ("CON AC0 - A - L - - - - - NC - 256 -", "CON needs a number from 0 to 255"),
        ("CON AC0 - A - L - - - - - NC - - -", "CON needs a number from 0 to 255"),
        ("AR - - A - N - - - - - NC - - -", "AR needs a register"),
        ("Z - - A - L - - - - - NC - - -", "L needs a register"),
        ("Z AC0 - APB - L - - - - - NC - - -", "this ALU order needs a register"),
        ("- - - - - - - - READ - BMEM NC - - -", "READ and WRIT need a register"),
        ("AR AC4 - A - N - - - - - NC - - -", "AREG cannot be AC4"),
        ("Z - - A - N SET - - - - NC - - -", "CARRY cannot be SET"),
        ("Z - - A - N - - - - - NC 1 - -", "PAGE must be a dash"),
        ("Z - - A - N - - - - - NC - X -", "TRUE must be a dash"),
        ("Z - - A - N - - - - - EXIT - - X", "FALSE must be a dash"),
        ("Z - - A - N - - - - - NC - - X", "the label X is not defined"),
        ("AR GR2 - A - N CLR S - - - NC -", "a microword has 15 fields, and this line has 13"),
        (".origin 5", "a directive is"),
        (".line 99999999999999999999999", "99999999999999999999999 is too large"),
    ] {
        let faults = refusals(&format!("; a comment\n{word}\n{EXIT}"));
        assert!(faults.len() == 1 && faults[0].starts_with(&format!("line 2: {why}")), "{word}: {faults:?}");
    }
}

#[test]
fn every_fault_is_reported_in_line_order() {
    let jump = |label| format!("- - - - - - - - - - - NC - - {label}\n");
    let faults = refusals(&format!("A: {}a: {}junk\n{}End:", jump("End"), jump("A"), jump("-")));
    let expected = [
        "line 1: no word follows the label End: end the program with an EXIT",
        "line 2: the label a is already on line 1",
        "line 3: a microword has 15 fields, and this line has 1",
        "line 4: no word follows this one: it needs EXIT, or a label to go to",
    ];
    assert_eq!(faults, expected);
    assert_eq!(refusals("; nothing\n"), ["there is no microword"]);
}

#[test]
fn the_listing_shows_each_source_line_once() {
    let load = "CON AC0 - A - L - - - - - NC - 7 -\n";
    let text = format!(".source 4 a := 7; -- seven\n.line 4\n{load}{load}.line 5\n{EXIT}");
    let settings = Assembling { source_name: Some("p.mpls"), no_pack: true, ..Assembling::default() };
    let listing = String::from_utf8(S130.assemble(text.as_bytes(), &settings).unwrap().listing).unwrap();
    let lines: Vec<_> = listing.lines().collect();
    assert!(lines[1].starts_with("000 20000800000701 CON  AC0 ") && lines[1].ends_with(" 4  a := 7; -- seven"));
    assert!(lines[2].ends_with(" 4") && lines[3].ends_with(" 5"), "{listing}");
}

#[test]
fn damaged_images_are_refused() {
    for (image, why) in [
        ("", "no control store image"),
        ("S130-WCS 2\nend\n", "version 2"),
        ("S130-WCS 1\n000 000000000C0000 1\n", "cut short"),
        ("S130-WCS 1\nend\n", "lacks the word at 000"),
        ("S130-WCS 1\n000 00000000000001 1\nend\n", "lacks the word at 001"),
        ("S130-WCS 1\n000 F00000000C0000 1\nend\n", "code 15 of AIN is reserved"),
        ("S130-WCS 1\n000 20000000040000 1\nend\n", "CON cannot go with a test"),
        ("S130-WCS 1\n400 000000000C0000 1\nend\n", "line 2 of the image is damaged"),
    ] {
        let stop = run(image.as_bytes(), "").unwrap_err();
        assert!(matches!(&stop, Stop::Load(message) if message.contains(why)), "{image}: {stop:?}");
    }
}
