//! The words of the assembly language: names, numbers and strings.

use nom::{
    Parser,
    branch::alt,
    bytes::complete::{tag, take_while},
    character::complete::{char, satisfy},
    combinator::{recognize, value, verify},
    error::{ErrorKind, ParseError},
    multi::many0,
    number::complete::u8 as any_byte,
    sequence::preceded,
};

pub type Parsed<'a, T> = nom::IResult<&'a [u8], T, Complaint>;

/// What is wrong with a line. It is empty while another reading may yet succeed.
#[derive(Debug, Default)]
pub struct Complaint(pub String);

impl ParseError<&[u8]> for Complaint {
    fn from_error_kind(_: &[u8], _: ErrorKind) -> Self {
        Self::default()
    }

    fn append(_: &[u8], _: ErrorKind, other: Self) -> Self {
        other
    }
}

pub fn refuse<'a, T>(message: impl Into<String>) -> Parsed<'a, T> {
    Err(nom::Err::Failure(Complaint(message.into())))
}

pub fn expected<'a, T>(what: &str, input: &[u8]) -> Parsed<'a, T> {
    let found = input.trim_ascii_start().split(u8::is_ascii_whitespace).next().unwrap_or_default();
    match found {
        [] | [b';', ..] => refuse(format!("expected {what} at the end of the statement")),
        _ => {
            let shown: String = String::from_utf8_lossy(found).chars().take(20).collect();
            refuse(format!("expected {what}, found `{}`", shown.replace(char::is_control, "?")))
        }
    }
}

pub fn blanks(input: &[u8]) -> Parsed<'_, &[u8]> {
    take_while(|byte: u8| byte.is_ascii_whitespace())(input)
}

pub fn mark(wanted: char) -> impl Fn(&[u8]) -> Parsed<'_, char> {
    move |input| preceded(blanks, char(wanted)).parse(input)
}

/// A run of name characters, in capitals and without the dollar signs that may space it out.
fn word(starts: fn(char) -> bool, input: &[u8]) -> Parsed<'_, String> {
    let rest = take_while(|byte: u8| byte.is_ascii_alphanumeric() || b"?@_.$".contains(&byte));
    preceded(blanks, recognize((satisfy(starts), rest)))
        .map(|text: &[u8]| text.iter().filter(|&&b| b != b'$').map(|b| char::from(b.to_ascii_uppercase())).collect())
        .parse(input)
}

pub fn name(input: &[u8]) -> Parsed<'_, String> {
    word(|c| c.is_ascii_alphabetic() || "?@_.".contains(c), input)
}

pub fn number(input: &[u8]) -> Parsed<'_, u16> {
    let (rest, text) = word(|c| c.is_ascii_digit(), input)?;
    let (digits, radix) = match text.split_at(text.len() - 1) {
        (digits, "H") => (digits, 16),
        (digits, "D") => (digits, 10),
        (digits, "O" | "Q") => (digits, 8),
        (digits, "B") => (digits, 2),
        _ => (&*text, 10),
    };
    match u16::from_str_radix(digits, radix) {
        Ok(number) => Ok((rest, number)),
        Err(_) if digits.chars().all(|c| c.is_digit(radix)) => refuse(format!("{text} does not fit in 16 bits")),
        Err(_) => refuse(format!("{text} is not a number")),
    }
}

pub fn string(input: &[u8]) -> Parsed<'_, Vec<u8>> {
    let character = alt((value(b'\'', tag("''")), verify(any_byte, |&byte| byte != b'\'')));
    match preceded(mark('\''), many0(character)).parse(input)? {
        ([b'\'', rest @ ..], text) => Ok((rest, text)),
        _ => refuse("the string has no closing quote"),
    }
}
