//! Files as they really arrive. However a source was saved, it runs alike, and its faults are shown in the same place.
//!
//! Each sample here has `cafe` in a comment, and uses COUNT for the last time where a misspelling is a fault.

#![cfg(unix)]

use std::fs;
use std::path::Path;
use std::process::Output;

use assert_cmd::cargo::cargo_bin_cmd;

struct Form {
    name: &'static str,
    save: fn(&str) -> Vec<u8>,
    /// The lines that it puts before the first.
    shift: usize,
}

const fn form(name: &'static str, save: fn(&str) -> Vec<u8>) -> Form {
    Form { name, save, shift: 0 }
}

const FORMS: &[Form] = &[
    form("a byte-order mark", |text| format!("\u{feff}{text}").into()),
    form("UTF-16 from Windows", |text| utf16(&accented(text).replace('\n', "\r\n"), u16::to_le_bytes)),
    form("big-endian UTF-16", |text| utf16(text, u16::to_be_bytes)),
    form("CR", |text| text.replace('\n', "\r").into()),
    form("no last newline", |text| text.trim_end().into()),
    form("CR LF, padded by CP/M", |text| {
        let mut bytes = text.replace('\n', "\r\n").into_bytes();
        bytes.resize((bytes.len() + 1).next_multiple_of(128), 0x1a);
        bytes
    }),
    Form { shift: 2, ..form("blank lines", |text| format!("\n \t\n{text}\n\n  ").into()) },
    form("blanks at line ends", |text| text.replace('\n', " \t \n").into()),
    Form { shift: 1, ..form("form feeds", |text| format!("\x0c\n{}\x0c", text.replace('\n', "\x0c\n")).into()) },
    form("UTF-8", |text| accented(text).into()),
    form("Latin-1", |text| accented(text).chars().map(|letter| letter as u8).collect()),
];

/// This also spells "not" as the manuals do.
fn accented(text: &str) -> String {
    text.replace("cafe", "café").replace('~', "¬")
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    "\u{feff}".encode_utf16().chain(text.encode_utf16()).flat_map(order).collect()
}

fn mli(verb: &str, options: &[&str], file: &Path, bytes: &[u8]) -> Output {
    fs::create_dir_all(file.parent().unwrap()).and_then(|()| fs::write(file, bytes)).unwrap();
    cargo_bin_cmd!("mli").arg(verb).args(options).arg(file).output().unwrap()
}

/// The line and column of the first diagnostic, which must be in the file.
fn place(done: &Output, file: &Path) -> Option<(usize, usize)> {
    let said = String::from_utf8_lossy(&done.stderr);
    let (line, column) = said.lines().nth(1)?.split_once(&format!("--> {}:", file.display()))?.1.split_once(':')?;
    line.parse().ok().zip(column.parse().ok()).filter(|_| done.status.code() == Some(1))
}

fn every_form(name: &str, options: &[&str]) {
    let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/real_files").join(name);
    let text = fs::read_to_string(&sample).unwrap();
    // On these machines both streams go to the console.
    let printed =
        ["out", "err"].map(|stream| fs::read_to_string(sample.with_extension(stream)).unwrap_or_default()).concat();
    let (before, after) = text.rsplit_once("COUNT").unwrap();
    let (broken, line) = (format!("{before}CUONT{after}"), before.split('\n').count());
    let scratch = tempfile::tempdir().unwrap();
    let plain = scratch.path().join(name);
    let (_, column) = place(&mli("map", options, &plain, broken.as_bytes()), &plain).expect("a diagnostic");

    let odd = scratch.path().join("l'été \"76\" $HOME; %A1. */").join(name.to_uppercase());
    let as_it_is = form("an odd name", |text| text.into());
    let mut faults = Vec::new();
    for (Form { name, save, shift }, file) in FORMS.iter().map(|form| (form, &plain)).chain([(&as_it_is, &odd)]) {
        let ran = mli("run", options, file, &save(&text));
        if !ran.status.success()
            || String::from_utf8_lossy(&ran.stdout).replace("\r\n", "\n") != printed
            || !ran.stderr.is_empty()
        {
            faults.push(format!("with {name}, the program gave {ran:?}"));
        }
        let refused = mli("map", options, file, &save(&broken));
        if place(&refused, file) != Some((line + shift, column)) {
            faults.push(format!("with {name}, the fault at {line}:{column} gave {refused:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn lowl() {
    every_form("lowl.lwl", &["-t", "i8080"]);
}

#[test]
fn l() {
    every_form("l.l", &["-t", "i8080"]);
}

#[test]
fn ml80() {
    every_form("ml80.ml80", &[]);
}

#[test]
fn mpl() {
    every_form("mpl.mpl", &[]);
}

#[test]
fn mpls130() {
    every_form("mpls130.mpls", &[]);
}

#[test]
fn emmypl() {
    every_form("emmypl.empl", &[]);
}
