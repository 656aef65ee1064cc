//! Reading one line: `label: MNEMONIC argument, argument ; comment`, or `name = value`.

use nom::branch::alt;
use nom::bytes::complete::{tag_no_case, take_while};
use nom::character::complete::{char, digit1, hex_digit1, one_of, satisfy, space0, u8 as small_number};
use nom::combinator::{map_opt, opt, recognize};
use nom::multi::separated_list0;
use nom::sequence::{delimited, preceded, separated_pair, terminated};
use nom::{IResult, Parser};

use crate::emmy::instructions::{Field, Register};

type Parsed<'a, T> = IResult<&'a str, T>;

/// A number, or a name with a number added to it.
#[derive(Clone, Copy)]
pub struct Expression<'a> {
    pub name: Option<&'a str>,
    pub offset: i64,
}

/// An argument, whose values are of type `V`.
#[derive(Clone, Copy)]
pub enum Argument<V> {
    Register(Register),
    Field(Register, Field),
    /// `M(R1)`
    Indirect(Register),
    /// `M(address)`
    Direct(V),
    /// `X(R1)`
    Bus(Register),
    /// `ICODE` if true, else `CCODE`.
    Flags(bool),
    Value(V),
}

pub struct Line<'a> {
    pub label: Option<&'a str>,
    pub body: Body<'a>,
}

pub enum Body<'a> {
    Empty,
    Equate(&'a str, Expression<'a>),
    /// The text of a line of the compiler's source.
    Source(usize, &'a str),
    /// The mnemonic is in capitals.
    Operation(String, Vec<Argument<Expression<'a>>>),
}

pub fn read(text: &str) -> Result<Line<'_>, String> {
    if let Ok((rest, number)) = preceded((space0, tag_no_case("SOURCE ")), decimal).parse(text) {
        return Ok(Line { label: None, body: Body::Source(number as usize, rest.strip_prefix(' ').unwrap_or(rest)) });
    }
    let statement = text.split(';').next().unwrap_or("").trim();
    let rest = match (opt(terminated(name, mark(':'))), opt(body)).parse(statement) {
        Ok(("", (label, body))) => return Ok(Line { label, body: body.unwrap_or(Body::Empty) }),
        Ok((rest, _)) => rest,
        Err(_) => statement,
    };
    Err(format!("cannot read `{:.30}`", rest.trim_start().replace(char::is_control, "?")))
}

fn body(input: &str) -> Parsed<'_, Body<'_>> {
    let equate = separated_pair(name, mark('='), expression).map(|(name, value)| Body::Equate(name, value));
    let operation = (name, separated_list0(mark(','), argument));
    alt((equate, operation.map(|(name, arguments)| Body::Operation(name.to_ascii_uppercase(), arguments)))).parse(input)
}

fn argument(input: &str) -> Parsed<'_, Argument<Expression<'_>>> {
    let opens = |letter| (space0, tag_no_case(letter), mark('('));
    let bit = || preceded(space0, small_number);
    let field = map_opt(separated_pair(bit(), mark(':'), bit()), |(high, low)| {
        (low <= high && high < 32).then_some(Field { high, low })
    });
    alt((
        delimited(opens("X"), register, mark(')')).map(Argument::Bus),
        delimited(opens("M"), register, mark(')')).map(Argument::Indirect),
        delimited(opens("M"), expression, mark(')')).map(Argument::Direct),
        (register, delimited(mark('('), field, mark(')'))).map(|(register, field)| Argument::Field(register, field)),
        map_opt(name, predefined),
        expression.map(Argument::Value),
    ))
    .parse(input)
}

/// What a name means, if it is a register or a byte of flags.
pub fn predefined<V>(name: &str) -> Option<Argument<V>> {
    match name.as_bytes() {
        [b'R' | b'r', digit @ b'0'..=b'7'] => Some(Argument::Register(digit - b'0')),
        _ if name.eq_ignore_ascii_case("CCODE") => Some(Argument::Flags(false)),
        _ if name.eq_ignore_ascii_case("ICODE") => Some(Argument::Flags(true)),
        _ => None,
    }
}

fn register(input: &str) -> Parsed<'_, Register> {
    let number = |name| match predefined::<()>(name) {
        Some(Argument::Register(register)) => Some(register),
        _ => None,
    };
    map_opt(name, number).parse(input)
}

fn expression(input: &str) -> Parsed<'_, Expression<'_>> {
    let signed = || (space0, one_of("+-"), number).map(|(_, sign, size)| if sign == '-' { -size } else { size });
    alt((
        (name, opt(signed())).map(|(name, offset)| Expression { name: Some(name), offset: offset.unwrap_or(0) }),
        alt((signed(), number)).map(|offset| Expression { name: None, offset }),
    ))
    .parse(input)
}

fn number(input: &str) -> Parsed<'_, i64> {
    let hexadecimal = map_opt(preceded(char('#'), hex_digit1), |digits| u32::from_str_radix(digits, 16).ok());
    preceded(space0, alt((hexadecimal, decimal))).map(i64::from).parse(input)
}

fn decimal(input: &str) -> Parsed<'_, u32> {
    map_opt(digit1, |digits: &str| digits.parse().ok()).parse(input)
}

fn name(input: &str) -> Parsed<'_, &str> {
    let first = satisfy(|c| c.is_ascii_alphabetic() || c == '.');
    let rest = take_while(|c: char| c.is_ascii_alphanumeric() || c == '.' || c == '_');
    preceded(space0, recognize((first, rest))).parse(input)
}

fn mark(wanted: char) -> impl Fn(&str) -> Parsed<'_, char> {
    move |input| preceded(space0, char(wanted)).parse(input)
}

impl<V> Argument<V> {
    pub fn try_map<W, E>(self, convert: impl FnOnce(V) -> Result<W, E>) -> Result<Argument<W>, E> {
        Ok(match self {
            Self::Register(register) => Argument::Register(register),
            Self::Field(register, field) => Argument::Field(register, field),
            Self::Indirect(register) => Argument::Indirect(register),
            Self::Direct(value) => Argument::Direct(convert(value)?),
            Self::Bus(register) => Argument::Bus(register),
            Self::Flags(icode) => Argument::Flags(icode),
            Self::Value(value) => Argument::Value(convert(value)?),
        })
    }
}
