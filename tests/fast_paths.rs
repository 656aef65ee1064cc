//! The engine's fast paths give what its plain path gives.

#[path = "support/macro_programs.rs"]
mod macro_programs;

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use fastrand::Rng;
use mli_engine::{ErrorKind, Processor};
use proptest::prelude::*;

/// The output, the debugging file, the exit status and the count of calls; or `None` if a budget ran out.
type Results = Option<(String, String, u8, u64)>;

fn results(processor: Processor<'_>) -> Results {
    let (mut output, mut messages) = (Vec::new(), Vec::new());
    let processor = processor.output(&mut output).debugging_file(&mut messages);
    let outcome = processor.workspace(1 << 22).max_steps(2_000_000).run();
    let text = |bytes: &[u8]| bytes.escape_ascii().to_string();
    let ran_out = outcome.errors().iter().any(|error| matches!(error.kind, ErrorKind::Steps | ErrorKind::Storage));
    (!ran_out).then(|| (text(&output), text(&messages), outcome.exit_status(), outcome.calls()))
}

/// Hands its bytes over so many at a time.
struct Trickle<'b>(&'b [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

/// The results with the fast paths and without.
fn both_ways(program: &[u8], at_a_time: usize) -> [Results; 2] {
    [true, false].map(|fast| results(Processor::new().input(Trickle(program, at_a_time)).fast_paths(fast)))
}

fn agree(program: &str, at_a_time: usize) -> Result<(), TestCaseError> {
    let [fast, plain] = both_ways(program.as_bytes(), at_a_time);
    prop_assume!(plain.is_some());
    prop_assert_eq!(fast, plain);
    Ok(())
}

fn text_of(pieces: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(pieces), 0..most).prop_map(|pieces| pieces.concat())
}

/// Calls of the random programs' macros, and changes between them.
#[rustfmt::skip]
const MORE_CALLS: [&str; 20] = [
    " one ", " two ? ", " x_y ", " K\n", " K\n", " K\n", " F(2) ", " F(one) ", " F(%P1.+1) ", " neg -3\n", " G(1,T1,two) ",
    " G( F(3) ) ", " H 2 to G(4,5); ", "\n-7;", "MCSET P10=0\n", "MCSET P1=P1+1\n", "MCDEF <one> AS %P1.\n",
    "MCDEFG <a> AS <one>\n", "MCDEF <T1> AS <P1>\n", "MCDEF <F WITH ( )> AS <%A1.%P2.>\n",
];

/// Plain text, constant macros, and whatever tells how far the input has been read.
#[rustfmt::skip]
const PROSE: [&str; 42] = [
    "where ", "pair(a,short)", "pair(where,\n)", "pair (", ",", ")", "line x\n", "MCSET S2=7 ;",
    "word ", "a", "b", "1", " ", "\n", "\n", "\n", "\r\n", "\r", "_", "é", "-", "short", "long", "nested", "empty",
    "aNameOfSixteen16", "aNameOfFifteen5", "aVeryLongNameThatGoesOnForMoreThanSixtyFourBytesWhichIsTheSizeOfAChunk",
    "some plain words that are long enough to fill a good part of a chunk ", "%S2.", "%S19.", "%T1.", "<short\n>",
    "MCSET S6=95\n", "MCSET S6=-1\n", "MCSET S1=1\n", "MCSET S1=0\n", "MCDEF <v> AS w\n", "MCDEF <-> AS <>\n",
    "MCDEF <short WITH - ;> AS !\n", "MCNODEF", "MCGO L1\nshort\n%L1.",
];

const CONSTANTS: &str = "MCINSG %.\nMCSKIPG MT,<>\nMCSET S18=2\nMCSET S12=9999\nMCDEF short AS v.1\nMCDEF empty AS\n\
    MCDEF where AS <%S2.:%S19.:%T2.:%T3.>\nMCDEF pair WITHS ( , ) AS <%A2.%T2.%WD0.%B1.>\nMCDEF line NL AS <%A1.%P0.>\n\
    MCDEFG long AS a text of more than thirteen bytes\nMCDEF nested AS <(short long)>\nMCDEF aNameOfSixteen16 AS 16\n\
    MCDEF aNameOfFifteen5 AS 15\nMCDEF aVeryLongNameThatGoesOnForMoreThanSixtyFourBytesWhichIsTheSizeOfAChunk AS 70\n";

const NESTING: &str = "MCINS %.\nMCINS U,$.\nMCSKIP MT,<>\nMCSET S18=2\nMCDEF F WITH ( ) AS <[%A1.]>\n\
    MCDEF G WITHS ( , OPT ) OR ) WITH SPACES ALL AS <%A2.%WA1.>\nMCDEF neg OPT ) N0 OR , N0 OR NL N0 ALL AS <-%B1.>\n\
    MCDEF own WITH ( ) AS <MCDEF <a> AS b\n$A1.>\nMCDEF other WITH ( ) AS <MCDEF <F WITH ( ;> AS !\n$A1.>\n";

/// What goes before and after the inner part of a nest.
#[rustfmt::skip]
const LEVELS: [(&str, &str); 10] = [
    ("F(", ")"), ("F( a ", " )"), ("G (1,", ")  "), ("G(F(2),", ")"), ("F(neg ", ")"), ("own(", ")"), ("F(<)>", ")"),
    ("MCSUB(x", ",1,0)"), ("F(", "a)"), ("F(F(a)", ")"),
];

fn nests() -> impl Strategy<Value = String> {
    (prop::collection::vec(prop::sample::select(&LEVELS[..]), 20..70), 0..200usize).prop_map(|(mut levels, odd)| {
        levels.get_mut(odd).into_iter().for_each(|level| *level = ("other(", ")"));
        let nest = levels.iter().fold("a".to_owned(), |inner, (before, after)| format!("{before}{inner}{after}"));
        format!("{NESTING}MCDEF again AS <{nest}\n>\n{nest}\nagain again again again\n")
    })
}

proptest! {
    #![proptest_config(macro_programs::seeded(1000))]

    #[test]
    fn on_random_programs(program in macro_programs::programs(), more in text_of(&MORE_CALLS, 60)) {
        agree(&(program + "\n" + &more), usize::MAX)?;
    }

    #[test]
    fn on_prose(text in text_of(&PROSE, 120), at_a_time in prop_oneof![1..200usize, Just(usize::MAX)]) {
        agree(&format!("{CONSTANTS}{text}"), at_a_time)?;
    }
}

proptest! {
    #![proptest_config(macro_programs::seeded(150))]

    #[test]
    fn on_deep_nests(program in nests()) {
        agree(&program, usize::MAX)?;
    }

    #[test]
    fn from_a_snapshot(program in macro_programs::programs(), more in text_of(&MORE_CALLS, 20), lines in 0..40usize) {
        let split = program.split_inclusive('\n').take(lines).map(str::len).sum();
        let macros = format!("MCSET S23=2\n{}{}", "MCSET P9=P9+1\n".repeat(1000), &program[..split]);
        let run = |text: &str, store: &mut Vec<u8>| {
            results(Processor::new().input(macros.as_bytes()).input(text.as_bytes()).snapshot(store))
        };
        let (text, mut store) = (format!("{}\n{more}%P9.", &program[split..]), Vec::new());
        run("another text\n", &mut store);
        prop_assert!(lines > 6 || !store.is_empty());
        prop_assert_eq!(run(&text, &mut store), results(Processor::new().input(macros.as_bytes()).input(text.as_bytes())));
    }
}

#[test]
fn a_snapshot_that_does_not_suit_is_not_used() {
    let run = |word: &str, store: &mut Vec<u8>| {
        let macros = format!("{}MCDEF x AS {word}\nMCSET S10=2\n", "MCSET P1=1\n".repeat(1000));
        results(Processor::new().input(macros.as_bytes()).input(&b"x"[..]).snapshot(store)).map(|results| results.0)
    };
    let mut store = Vec::new();
    assert_eq!(run("one", &mut store).as_deref(), Some("one\\n"));
    assert_eq!(run("two", &mut store).as_deref(), Some("two\\n"));
    let whole = store.clone();
    for place in (0..whole.len()).step_by(97) {
        store[place] ^= 1;
        assert_eq!(run("two", &mut store).as_deref(), Some("two\\n"));
        assert_eq!(store.len(), whole.len(), "it is taken again");
    }
}

#[test]
fn while_unused_symbols_are_swept_away() {
    let program = "MCINS %.\nMCSKIP MT,<>\n\
        MCDEF once AS <MCDEF name%P1. WITH ! AS <%P1.>\nMCDEF call AS name%P1.!\nMCSET P2 = P2 + call\n>\n\
        MCDEF many AS <%L1.MCSET P1 = P1+1\nonce<>MCGO L1 IF 30000 GR P1\n>\n\
        MCDEF outer ; AS <MCDEF <kept WITH - WITH aside> AS back\n%A1. kept-aside>\nouter many; %P2.";
    let [fast, plain] = both_ways(program.as_bytes(), usize::MAX);
    assert_eq!(plain.as_ref().map(|results| results.0.as_str()), Some(" back 450015000\\n"));
    assert_eq!(fast, plain);
}

#[test]
fn on_damaged_cases() {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/ml1/recorded")).unwrap();
    let mut paths: Vec<_> = folder.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "ml1"));
    paths.sort();
    let cases: Vec<_> = paths.iter().map(|path| fs::read(path).unwrap()).filter(|case| case.len() > 1).collect();
    let (mut rng, mut compared, tries) = (Rng::with_seed(1966), 0, macro_programs::seeded(600).cases);
    for _ in 0..tries {
        let mut case = rng.choice(&cases).unwrap().clone();
        for _ in 0..rng.usize(1..4) {
            let (donor, start) = (rng.choice(&cases).unwrap(), rng.usize(..=case.len()));
            let (end, from) = (case.len().min(start + rng.usize(..8)), rng.usize(..donor.len()));
            case.splice(start..end, donor[from..].iter().take(rng.usize(..30)).copied());
        }
        if let [Some(fast), Some(plain)] = both_ways(&case, usize::MAX) {
            assert_eq!(fast, plain, "{}", case.escape_ascii());
            compared += 1;
        }
    }
    assert!(compared > tries / 2);
}
