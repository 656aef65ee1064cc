//! One line of assembly text. The records of an object file or a program have the same shape.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_while};
use nom::character::complete::{char, i64 as integer, satisfy, space0, u8 as level};
use nom::combinator::{eof, map, opt, recognize, rest};
use nom::multi::{many0_count, separated_list0};
use nom::sequence::{delimited, preceded, separated_pair, terminated};
use nom::{IResult, Parser};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand<'a> {
    Number(i64),
    Name(&'a str),
    /// As written between its quotes.
    Text(&'a str),
    /// A level and an offset.
    Place(u8, i64),
}

pub struct Line<'a> {
    pub label: Option<&'a str>,
    /// Empty if the line has no statement.
    pub word: &'a str,
    pub operands: Vec<Operand<'a>>,
}

fn name(text: &str) -> IResult<&str, &str> {
    let first = satisfy(|c| c.is_ascii_alphabetic() || "$._#".contains(c));
    recognize((first, take_while(|c: char| c.is_ascii_alphanumeric() || "_#".contains(c)))).parse(text)
}

fn operand(text: &str) -> IResult<&str, Operand<'_>> {
    let quoted = delimited(char('"'), recognize(many0_count(alt((is_not("\""), tag("\"\""))))), char('"'));
    let place = map(separated_pair(level, char(':'), integer), |(level, offset)| Operand::Place(level, offset));
    let any = alt((place, map(integer, Operand::Number), map(name, Operand::Name), map(quoted, Operand::Text)));
    delimited(space0, any, space0).parse(text)
}

/// Reads `label: WORD operand, operand ; comment`, of which each part is optional.
pub fn line(text: &str) -> Option<Line<'_>> {
    let label = preceded(space0, opt(terminated(name, char(':'))));
    let statement = preceded(space0, opt((name, separated_list0(char(','), operand))));
    let end = preceded(space0, alt((eof, preceded(char(';'), rest))));
    let (_, (label, statement, _)) = (label, statement, end).parse(text).ok()?;
    let (word, operands) = statement.unwrap_or_default();
    Some(Line { label, word, operands })
}

pub fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\"").replace(['\n', '\r'], "?"))
}

pub fn unquote(written: &str) -> String {
    written.replace("\"\"", "\"")
}

/// A number as the type that it has to fit.
pub fn fit<T: TryFrom<i64>>(number: i64) -> Result<T, String> {
    T::try_from(number).map_err(|_| format!("{number} is out of range"))
}
