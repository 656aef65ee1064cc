use super::*;

fn object(source: &str, text: &str) -> Vec<u8> {
    let settings = Assembling { source_name: Some(source), object: true, ..Assembling::default() };
    M32s.assemble(text.replace('|', "\n").as_bytes(), &settings).unwrap().bytes
}

fn link(main_body: &str, other: &str) -> Result<Made, Vec<Fault>> {
    M32s.link(&[("a.o32", &object("a.mpl", &main_with(main_body))), ("b.o32", &object("b.mpl", other))])
}

/// Adds the high word of its first argument, its second, a shared word and a constant.
const SUM: &str = ".procedure S, \"SUM\", 1, 0, \"DW\"|.line 7|.export $SUM, \"WORD\"|.common $X, \"WORD\", 2
    .table K, 16|.values 1000|LDW 1:-14|LDW 1:-10|ADD|LDW $X|ADD|LIT K|LIT 0|BGET 16|ADD|SETR|RET 6|.end";

#[test]
fn modules_share_data_and_procedures_and_arguments_are_converted() {
    let call = "LIT -5|ARG $SUM, 1|DLIT 65556|DARG $SUM, 2|CALL $SUM, 2|GETR";
    let shared = ".import $SUM, \"\"|.common $X, \"WORD\", 2|.table K, 8|.values 9";
    let made = link(&format!("{shared}|LIT 300|STW $X|{call}|{PRINT}"), SUM).unwrap();
    assert_eq!(run(&made.bytes, b"").unwrap(), (-1 + 20 + 300 + 1000_i16).to_be_bytes());
    assert!(made.listing.starts_with(b"data  000002  X, 2 bytes\ncode  000000  M, procedure 0\n"));
}

#[test]
fn disagreements_are_reported_at_the_later_declaration() {
    for (body, wanted) in [
        (".common $X, \"BYTE\", 2", "b.mpl line 7: X is WORD here, but BYTE at a.mpl:3"),
        (".import $X, \"\"", "b.mpl line 7: X is WORD here, but a procedure at a.mpl:3"),
        (".import $SUM, \"BYTE\"", "b.mpl line 7: SUM is a WORD procedure here, but a BYTE procedure at a.mpl:3"),
        (".export $SUM, \"WORD\"", "b.mpl line 7: SUM is already defined, at a.mpl:3"),
        (".import $LOST, \"\"|.import $LOST, \"\"|CALL $LOST, 0", "a.mpl line 3: the procedure LOST is never defined"),
        (".import $SUM, \"\"|CALL $SUM, 1", "a.mpl line 4: SUM takes 2 arguments, not 1"),
        (".common $BIG, \"\", 65532", "b.mpl line 7: X does not fit in the 65536 bytes of the data space"),
    ] {
        assert_eq!(messages(link(body, SUM).unwrap_err()), [wanted]);
    }
}

#[test]
fn a_program_has_one_main_procedure_which_cannot_be_called() {
    let twice = link("", &main_with("")).unwrap_err();
    assert_eq!(messages(twice), ["b.mpl line 1: the program already has a MAIN procedure, M"]);
    let none = M32s.link(&[("b.o32", &object("b.mpl", SUM))]).unwrap_err();
    assert_eq!(messages(none), ["b.mpl line 7: the program has no MAIN procedure"]);
    let called = link(".export $M, \"\"", ".procedure P, \"P\", 1, 0, \"\"|.import $M, \"\"|CALL $M, 0|.end");
    assert_eq!(messages(called.unwrap_err()), ["b.mpl line 3: M is the MAIN procedure, which cannot be called"]);
}

#[test]
fn another_version_or_kind_of_file_is_refused() {
    let refusal = |bytes: &[u8]| messages(M32s.link(&[("a.o32", bytes)]).unwrap_err()).concat();
    assert_eq!(refusal(b"32S object 2\n"), "a.o32: this 32/S object file has version 2, and only version 1 is known");
    assert_eq!(refusal(b"32S program 1\n"), "a.o32: this is not a 32/S object file");
    assert_eq!(refusal(b"32S object 1\ncode \"01\"\n"), "a.o32: this 32/S object file is damaged or cut short");
}

#[test]
fn damaged_files_never_cause_a_panic() {
    let calls = ".import $SUM, \"\"|LIT 1|ARG $SUM, 1|LIT 2|CALL $SUM, 2|L: LAND 1:20|LIT 0|CASE 1|ARM K|K:";
    let (first, second) = (object("a.mpl", &main_with(calls)), object("b.mpl", SUM));
    let (mut random, mut refused, mut ran) = (fastrand::Rng::with_seed(32), 0, 0);
    for _ in 0..3000 {
        let mut objects = [first.clone(), second.clone()];
        for _ in 0..random.usize(1..4) {
            let bytes = &mut objects[random.usize(..2)];
            let at = random.usize(..bytes.len());
            if bytes[at].is_ascii_hexdigit() {
                bytes[at] = b"0123456789ABCDEF"[random.usize(..16)];
            }
        }
        match M32s.link(&[("a", &objects[0]), ("b", &objects[1])]) {
            Ok(made) => ran += usize::from(run(&made.bytes, b"").is_ok()),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 100 && ran > 100, "{refused} refused, {ran} ran");
}
