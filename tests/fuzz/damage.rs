//! The ways in which a text is damaged. Most work on whole words and lines, so as to get past the tokeniser.

use fastrand::Rng;

/// What ML/I, the macro library, a C compiler or an assembler might take for its own.
const AWKWARD: &[&str] = &[
    "MCDEF",
    "MCSET S5 = 1",
    "MCGO L0",
    "%A1.",
    "%",
    "<",
    ">",
    "@",
    "$",
    "//",
    "/*",
    "*/",
    "??/",
    "\\",
    "'",
    "\"",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ";",
    ",",
    ":",
    "!",
    "#",
    "-",
    "\n",
    "\0",
    "\t",
    "\x0c",
    "\x1a",
    "é",
    "¬",
    "EndRoutine",
    "Return",
];
const NUMBERS: &[&str] = &[
    "0",
    "1",
    "-1",
    "16",
    "255",
    "256",
    "4096",
    "32767",
    "32768",
    "65535",
    "65536",
    "2147483648",
    "4294967296",
    "9223372036854775807",
    "9223372036854775808",
    "99999999999999999999999",
];

pub fn damaged(sample: &[u8], donor: &[u8], random: &mut Rng) -> Vec<u8> {
    (0..random.usize(1..=3)).fold(sample.to_vec(), |text, _| once(&text, donor, random))
}

fn once(text: &[u8], donor: &[u8], random: &mut Rng) -> Vec<u8> {
    let cut = [words, words, words, lines][random.usize(..4)];
    let (mut pieces, gifts) = (cut(text), cut(if random.bool() { text } else { donor }));
    let (Some(at), Some(gift)) = (random.choice(0..pieces.len()), random.choice(gifts)) else { return donor.to_vec() };
    let byte = [random.u8(..)];
    match random.usize(..16) {
        0..=2 => _ = pieces.remove(at),
        3..=4 => pieces.insert(at, gift),
        5..=6 => pieces[at] = gift,
        7..=9 => replace_like(&mut pieces, u8::is_ascii_alphabetic, None, random),
        10..=11 => replace_like(&mut pieces, u8::is_ascii_digit, random.choice(NUMBERS).copied(), random),
        12..=13 => pieces.insert(at, AWKWARD[random.usize(..AWKWARD.len())].as_bytes()),
        14 => pieces[at] = &byte,
        _ => pieces.truncate(at),
    }
    pieces.concat()
}

/// Puts a text, or else another piece of its kind, in the place of a name or a number.
fn replace_like<'a>(pieces: &mut [&'a [u8]], starts: fn(&u8) -> bool, text: Option<&'a str>, random: &mut Rng) {
    let alike: Vec<_> = (0..pieces.len()).filter(|&at| starts(&pieces[at][0])).collect();
    if let (Some(&to), Some(&from)) = (random.choice(&alike), random.choice(&alike)) {
        pieces[to] = text.map_or(pieces[from], str::as_bytes);
    }
}

fn lines(text: &[u8]) -> Vec<&[u8]> {
    text.split_inclusive(|&byte| byte == b'\n').collect()
}

fn words(text: &[u8]) -> Vec<&[u8]> {
    text.chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric() || [*a, *b] == *b"  ").collect()
}
