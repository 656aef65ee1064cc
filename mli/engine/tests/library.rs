//! What the text-diff cases cannot show: files that fail, limits, errors as data, and the aids.

use std::io::{self, Cursor, Read, Write};

use mli_engine::{ErrorKind, Outcome, Processor};

const PRELUDE: &str = "MCINS %.\nMCSKIP MT,<>\n";

struct Run {
    output: String,
    messages: String,
    outcome: Outcome,
}

fn run_with(processor: Processor) -> Run {
    let (mut output, mut messages) = (Vec::new(), Vec::new());

    let outcome = processor.output(&mut output).debugging_file(&mut messages).run();
    Run { output: String::from_utf8(output).unwrap(), messages: String::from_utf8(messages).unwrap(), outcome }
}

fn reading(text: &str) -> Processor<'static> {
    Processor::new().input(Cursor::new(format!("{PRELUDE}{text}")))
}

fn kinds(outcome: &Outcome) -> Vec<ErrorKind> {
    outcome.errors().iter().map(|error| error.kind).collect()
}

struct Broken;

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("broken"))
    }
}

impl Write for Broken {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(io::Error::other("broken"))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Gives one byte at each read.
struct Trickle<'t>(&'t [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

#[test]
fn reads_may_end_anywhere() {
    let text = "MCINS %.\r\nMCDEF long WITHS name ; AS x\rlonger long  name\r\n; %S2.\r\n\r\nend";
    for processor in [Processor::new().input(Trickle(text.as_bytes())), Processor::new().input(text.as_bytes())] {
        assert_eq!(run_with(processor).output, "longer x 4\n\nend\n");
    }
}

#[test]
fn calls_nest_without_the_native_stack() {
    let text =
        "MCDEF down WITH ( ) AS <MCSET T1=%A1.\nMCGO L1 IF T1 GR 0\n0<>MCGO L0\n%L1.%down(%T1-1.)+1.>\ndown(200000)\n";
    for fast in [true, false] {
        let thread = std::thread::Builder::new().stack_size(256 << 10);
        let output = thread.spawn(move || run_with(reading(text).fast_paths(fast)).output).unwrap().join().unwrap();
        assert_eq!(output, "200000\n");
    }
}

#[test]
fn whatever_grows_without_end_runs_out_of_storage() {
    for text in [
        "MCDEF again AS <again>\nagain",
        "MCDEF twice WITH ( ) AS <MCDEF t AS %A1.%A1.\ntwice(t)>\ntwice(x-)",
        "MCDEF fill AS <%L1.x MCGO L1\n>\nMCLENG(fill)",
        "MCDEF names AS <%L1.MCSET P1=P1+1\nMCDEFG n%P1. AS\nMCGO L1\n>\nnames",
        "MCDEF hide AS <%L1.MCNODEF<>MCGO L1\n>\nhide",
    ] {
        let run = run_with(reading(text).workspace(100_000));
        assert_eq!((kinds(&run.outcome)[0], run.outcome.exit_status()), (ErrorKind::Storage, 255), "{text}");
    }
}

#[test]
fn a_call_that_never_closes_is_named_when_storage_runs_out() {
    let run = run_with(Processor::new().input(b"MCLENG(".chain(io::repeat(b'.'))).workspace(100_000));
    let start =
        "\n\nError(s)\nProcess aborted for lack of storage possibly due to\nDelimiter ) of macro MCLENG ( in line 1";
    assert!(run.messages.starts_with(start), "{}", run.messages);
}

#[test]
fn redefinition_takes_no_more_room() {
    let text =
        "MCDEF loop AS <%L1.MCSET P1=P1+1\nMCDEFG <g> AS %P1.\nMCDEF <l> AS %P1.\nMCGO L1 IF 50000 GR P1\ng l>\nloop";
    assert_eq!(run_with(reading(text).workspace(4000)).output, "50000 50000\n");
}

#[test]
fn an_error_carries_its_chain_of_calls() {
    let run = run_with(reading("MCDEF inner AS <\n%1/0.>\nMCDEF outer WITH ( ) AS <%A1.>\nouter(inner)"));
    let chain = "Arithmetic overflow\n  in line 2 of macro inner\n  in line 1 of argument 1 of macro outer(\n  \
                 in line 1 of macro outer(\n  in line 6 of source text";
    assert_eq!(run.outcome.errors()[0].to_string(), chain);
    assert_eq!((kinds(&run.outcome), run.outcome.exit_status()), (vec![ErrorKind::Overflow], 254));
}

#[test]
fn failing_files_are_fatal() {
    let ending = |line| format!("\n\ndetected in\nline {line} of source text\n\nProcess aborted due to above error\n");
    for (processor, message, line) in [
        (reading("MCSET S10=2\n"), "S10 has illegal value, viz \"2\"", 4),
        (reading("MCSET S10=101\n"), "Cannot rewind input stream", 4),
        (reading("MCSET S10=2\n").input(Broken), "Error while reading input stream 2", 4),
        (reading("text\n").output(Broken), "Error while writing to output file 1", 4),
        (reading("text\n").set(20, 1).listing(Broken), "Error while writing to the listing file", 4),
    ] {
        let run = run_with(processor);
        assert_eq!(run.messages, format!("\n\nError(s)\n\n{message}{}", ending(line)));
        assert_eq!(run.outcome.exit_status(), 255);
    }
}

#[test]
fn the_quota_ends_the_process() {
    let run = run_with(reading("MCNOTE one\nMCNOTE two\nnever").set(4, 1).set(12, 3));
    assert_eq!(run.messages, "\none\n\ntwo\n\n\nError(s)\n\nDebugging file lines quota exhausted\n\n");
    assert_eq!((run.output.as_str(), run.outcome.exit_status()), ("", 255));
}

#[test]
fn the_listing_copies_output_whatever_file_takes_it() {
    let mut listing = Vec::new();
    let text = "unlisted\nMCSET S20=1\nplain\nMCSET S20=2\nMCSET S21=0\nthree %S19.\n\nMCSET S20=0\nunlisted";
    let run = run_with(reading(text).listing(&mut listing));
    assert_eq!(run.output, "unlisted\nplain\n");
    assert_eq!(String::from_utf8(listing).unwrap(), "plain\n    3.   three 3\n    4.   \n");
}

#[test]
fn a_trace_shows_place_arguments_and_value() {
    let text = "MCDEF in WITH ( , ) AS <[%A2.]>\nMCDEF out AS <\nin(a,b)>\nout";
    let traced = |only| {
        let mut trace = Vec::new();
        assert_eq!(run_with(reading(text).trace(&mut trace, only)).output, "\n[b]\n");
        String::from_utf8(trace).unwrap()
    };
    let inner = "  > in( \"a\" \"b\" at line 2 of macro out\n  < in( = \"[b]\"\n";
    assert_eq!(traced(Some("in")), inner);
    assert!(traced(None).ends_with(&format!("> out at line 6 of source text\n{inner}< out = \"\\n[b]\"\n")));
}

#[test]
fn a_profile_counts_every_call() {
    let mut profile = Vec::new();
    run_with(reading("MCDEF one AS 1\nMCDEF two AS <one one>\ntwo two two").profile(&mut profile));
    let profile = String::from_utf8(profile).unwrap();
    let calls = |name| profile.lines().find(|row| row.ends_with(name)).and_then(|row| row.split_whitespace().next());
    assert_eq!([" one", " two", " MCDEF"].map(calls), [Some("6"), Some("3"), Some("2")]);
}
