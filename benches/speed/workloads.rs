//! Six workloads, each written for ML/I and for GNU m4 so that the outputs are the same.

use std::path::{Path, PathBuf};
use std::{env, fs};

use fastrand::Rng;

pub struct Workload {
    pub ml1: String,
    pub m4: String,
}

/// The number multiplies the usual size.
pub type Maker = fn(&mut Rng, usize) -> Workload;

pub const ALL: [(&str, Maker); 6] = [
    ("prose", prose),
    ("words", words),
    ("statements", statements),
    ("loop", counted_loop),
    ("recursion", recursion),
    ("symbols", symbols),
];

fn workload(ml1: &str, m4: &str, text: &str) -> Workload {
    Workload { ml1: format!("MCSKIP MT,<>\nMCINS %.\n{ml1}{text}"), m4: format!("{m4}{text}") }
}

fn pick<'a>(rng: &mut Rng, choices: &'a [String]) -> &'a str {
    &choices[rng.usize(..choices.len())]
}

/// It ends in `z`, so it is none of m4's own names.
fn word(rng: &mut Rng) -> String {
    (0..rng.usize(1..=8)).map(|_| char::from(b"etaoinshrdlu"[rng.usize(..12)])).chain(['z']).collect()
}

/// Lines of twelve words, of which `share` are among `names`.
fn replacing(rng: &mut Rng, names: &[String], share: f64, lines: usize) -> Workload {
    let plain: Vec<_> = (0..5000).map(|_| word(rng)).collect();
    let any_word = |rng: &mut Rng| {
        let choices = if rng.f64() < share { names } else { &plain };
        pick(rng, choices)
    };
    let block: Vec<_> =
        (0..5000).map(|_| (0..12).map(|_| any_word(rng)).collect::<Vec<_>>().join(" ") + ".\n").collect();
    let text: String = (0..lines).map(|_| pick(rng, &block)).collect();
    let ml1: String = names.iter().enumerate().map(|(i, name)| format!("MCDEF {name} AS value{i}\n")).collect();
    let m4: String = names.iter().enumerate().map(|(i, name)| format!("define(`{name}',`value{i}')dnl\n")).collect();
    Workload { ml1: ml1 + &text, m4: m4 + &text }
}

/// Text with few calls.
fn prose(rng: &mut Rng, scale: usize) -> Workload {
    let names: Vec<_> = (0..20).map(|i| format!("NAME{i}")).collect();
    replacing(rng, &names, 0.001, 400_000 * scale)
}

/// Every other word is one of 2,000 names that look like the rest.
fn words(rng: &mut Rng, scale: usize) -> Workload {
    let names: Vec<_> = (0..2000).map(|i| format!("{}{i}", word(rng))).collect();
    replacing(rng, &names, 0.5, 150_000 * scale)
}

/// A small mapping: arguments, a nested call and a condition.
fn statements(rng: &mut Rng, scale: usize) -> Workload {
    let operands: Vec<_> = (0..40).map(|i| if i < 30 { format!("v{i}") } else { "0".into() }).collect();
    let line = |_| format!("SUM(v{},{},{})\n", rng.u32(..30), pick(rng, &operands), pick(rng, &operands));
    workload(
        "MCDEF LOAD WITHS ( ) AS <MCGO L1 IF %A1. = 0\n  mov %A1., a<>MCGO L0\n%L1.  clr a>\n\
         MCDEF SUM WITHS ( , , ) AS <LOAD(%A2.)\n  add %A3., a\n  mov a, %A1.>\n",
        "define(`LOAD',`ifelse(`$1',`0',`  clr a',`  mov $1, a')')dnl\n\
         define(`SUM',`LOAD($2)\n  add $3, a\n  mov a, $1')dnl\n",
        &(0..300_000 * scale).map(line).collect::<String>(),
    )
}

/// Arithmetic in a loop.
fn counted_loop(_: &mut Rng, scale: usize) -> Workload {
    workload(
        "MCDEF TABLE WITHS ( , ) AS <MCSET T1 = %A1.\nMCSET T2 = %A2.\n\
         %L1.%T1. %T1*3+7.\nMCSET T1 = T1+1\nMCGO L1 UNLESS T1 GR T2\n>\n",
        "define(`TABLE',`$1 eval($1*3+7)\nifelse($1,$2,,`TABLE(incr($1),$2)')')dnl\n",
        &format!("TABLE(1,{})\n", 500_000 * scale),
    )
}

/// Doubly recursive Fibonacci.
fn recursion(_: &mut Rng, scale: usize) -> Workload {
    workload(
        "MCDEF FIB WITHS ( ) AS <MCSET T1 = %A1.\nMCGO L1 IF T1 GE 2\n%T1.MCGO L0\n%L1.%FIB(%T1-1.)+FIB(%T1-2.).>\n",
        "define(`FIB',`ifelse(eval($1<2),1,$1,`eval(FIB(decr($1))+FIB(eval($1-2)))')')dnl\n",
        &"FIB(20)\n".repeat(20 * scale),
    )
}

/// A growing symbol table, with four look-ups for each definition.
fn symbols(rng: &mut Rng, scale: usize) -> Workload {
    let line = |i| format!("DECLARE(sym{i},{i}){}\n", [(); 4].map(|()| format!("sym{}", rng.usize(..=i))).join(" "));
    workload(
        "MCDEF DECLARE WITHS ( , ) AS <MCDEFG %A1. AS %A2.\n>\n",
        "define(`DECLARE',`define(`$1',`$2')')dnl\n",
        &(0..50_000 * scale).map(line).collect::<String>(),
    )
}

/// The folder with NAME.ml1 and NAME.m4 for each workload: the one in `WORKLOADS`, or else `scratch`, filled now.
pub fn folder(scratch: &Path) -> PathBuf {
    if let Some(folder) = env::var_os("WORKLOADS") {
        return folder.into();
    }
    for (name, make) in ALL {
        write(make, 1, &scratch.join(name));
    }
    scratch.into()
}

/// Writes a workload to `stem` with each of the two extensions, and gives the path of the one for ML/I.
pub fn write(make: Maker, scale: usize, stem: &Path) -> PathBuf {
    let workload = make(&mut Rng::with_seed(1), scale);
    for (extension, text) in [("ml1", workload.ml1), ("m4", workload.m4)] {
        fs::write(stem.with_extension(extension), text).expect("the scratch folder takes files");
    }
    stem.with_extension("ml1")
}
