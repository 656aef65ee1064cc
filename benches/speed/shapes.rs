//! Programs that would take quadratic time in a simple engine. Each is run at two sizes.

use std::fs;
use std::path::Path;

use crate::race::{ML1, command, peak_megabytes, race};
use crate::report::{at_most, times};

/// Gives a program of size `n`, and its output.
type Shape = fn(usize) -> (String, String);

const SHAPES: [(&str, usize, Shape); 9] = [
    ("walking 100,000 arguments", 100_000, walking_arguments),
    ("MCSUB through 1,000,000 characters", 1_000_000, stepping_through_text),
    ("100,000 names with one first atom", 100_000, sharing_a_first_atom),
    ("100,000 jumps over 100,000 calls", 100_000, jumping_far),
    ("100,000 labels in one text", 100_000, many_labels),
    ("a nest of 200,000 calls", 200_000, nesting),
    ("a new global before each call of a large macro", 100_000, |n| between_calls(n, "MCDEFG new%P1. AS 1")),
    ("a throwaway local before each", 100_000, |n| between_calls(n, "MCDEF <spare WITH ( )> AS %P1.")),
    ("one global redefined 1,000,000 times", 1_000_000, redefining),
];

/// A macro that evaluates `body` with P1 from 1 to `n`, and a call of it.
fn repeated(n: usize, body: &str) -> String {
    format!("MCDEF REPEAT AS <%L1.MCSET P1 = P1+1\n{body}<>MCGO L1 IF {n} GR P1\n>\nREPEAT\n")
}

fn walking_arguments(n: usize) -> (String, String) {
    let definition = "MCDEF BACK WITH ( N1 OPT , N1 OR ) ALL AS <%L1.%AT1. MCSET T1 = T1-1\nMCGO L1 IF T1 GR 0\n>\n";
    let words: Vec<_> = (0..n).map(|i| format!("w{i}")).collect();
    let backwards: String = words.iter().rev().map(|word| format!("{word} ")).collect();
    (format!("{definition}BACK({})\n", words.join(",")), backwards + "\n")
}

fn stepping_through_text(n: usize) -> (String, String) {
    let definition =
        "MCDEF SPELL WITH ( ) AS <%L1.MCSUB(%A1.,T1,T1)-MCSET T1 = T1+1\nMCGO L1 IF MCLENG(%A1.) GE T1\n>\n";
    (format!("{definition}SPELL({})\n", "abc;".repeat(n / 4)), "a-b-c-;-".repeat(n / 4) + "\n")
}

fn sharing_a_first_atom(n: usize) -> (String, String) {
    let definitions: String = (0..n).map(|i| format!("MCDEF <field WITH . WITH f{i}> AS {i}\n")).collect();
    let calls: String = (0..n).map(|i| format!("field.f{i}\n")).collect();
    (definitions + &calls, (0..n).map(|i| format!("{i}\n")).collect())
}

fn jumping_far(n: usize) -> (String, String) {
    (repeated(n, &format!("MCGO L2\n{}%L2.x", "%P1. MCSET P2 = 1\n".repeat(n))), "x".repeat(n) + "\n")
}

fn many_labels(n: usize) -> (String, String) {
    let body: String = (1..=n).map(|i| format!("MCGO L{i}\nnever%L{i}.x<>")).collect();
    (format!("MCDEF RUN AS <{body}>\nRUN\n"), "x".repeat(n) + "\n")
}

fn nesting(n: usize) -> (String, String) {
    let nest = |open: &str, close: &str| format!("{}x{}\n", open.repeat(n), close.repeat(n));
    (format!("MCDEF F WITH ( ) AS <[%A1.]>\n{}", nest("F(", ")")), nest("[", "]"))
}

/// The macro grows with `n` too, but each call jumps over nearly all of it.
fn between_calls(n: usize, definition: &str) -> (String, String) {
    let body: String = (0..n / 10).map(|i| format!("word{i} spare(%P1.) MCSET P2 = {i}\n")).collect();
    let macros = format!("MCDEF LARGE AS <MCGO L1\n{body}%L1.x>\nMCDEF ONCE AS <{definition}\nLARGE>\n");
    (macros + &repeated(n, "ONCE"), "x".repeat(n) + "\n")
}

fn redefining(n: usize) -> (String, String) {
    let body = "MCDEFG <LATEST> AS <MCSUB(v>%P1.<,2,0)>\nMCSET P2 = LATEST + LATEST + LATEST + LATEST\n";
    (repeated(n, body) + "%P2.\n", format!("\n{}\n", 4 * n))
}

pub fn measure(scratch: &Path) {
    for (name, n, shape) in SHAPES {
        let files = [n, n / 10].map(|n| {
            let ((program, output), file) = (shape(n), scratch.join(format!("shape{n}.ml1")));
            fs::write(&file, format!("MCINS %.\nMCSKIP MT,<>\n{program}")).expect("the scratch folder takes files");
            assert!(command(ML1, [&file]).output().expect("ml1 runs").stdout == output.as_bytes(), "{name} went wrong");
            file
        });
        let [large, small] = race(files.each_ref().map(|file| command(ML1, [file])), scratch);
        at_most(20.0, large / small, &format!("{name} / a tenth {}", times(large, small)));
        if name.contains("redefined") {
            let [large, small] = files.map(|file| peak_megabytes(ML1, &file));
            at_most(1.2, large / small, &format!("the same: resident memory ({large:.1} MB / {small:.1} MB)"));
        }
    }
}
