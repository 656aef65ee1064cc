//! Reads micro-assembly: a line holds labels, then a word of 15 fields or a directive, then a comment after `;`.

use std::collections::HashMap;

use nom::bytes::complete::{take_while, take_while1};
use nom::character::complete::{char, satisfy, space0};
use nom::combinator::recognize;
use nom::multi::many0;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::fields::{self, Codes, FALSE, FIELDS, Field, PAGE, TRUE};
use super::graph::Node;
use super::word::{Input, State, Word};
use crate::Fault;

pub struct Text<'a> {
    pub nodes: Vec<Node>,
    /// The words of each line to which a node refers, where they are known.
    pub lines: HashMap<usize, &'a str>,
    /// What `.scratchpad` declared.
    pub scratchpad: Option<usize>,
    /// The compiler's source, if the nodes refer to its lines.
    pub source_name: Option<&'a str>,
}

/// A word as it was written.
struct Row<'a> {
    word: Word,
    yes: Option<&'a str>,
    no: Option<&'a str>,
    line: usize,
    source_line: Option<usize>,
}

#[derive(Default)]
struct Reader<'a> {
    rows: Vec<Row<'a>>,
    /// The row and the line of each label, in upper case.
    labels: HashMap<String, (usize, usize)>,
    source_line: Option<usize>,
    source_lines: HashMap<usize, &'a str>,
    scratchpad: Option<usize>,
}

pub fn read<'a>(text: &'a str, source_name: Option<&'a str>) -> Result<Text<'a>, Vec<Fault>> {
    let mut reader = Reader::default();
    let numbered = || (1..).zip(text.lines());
    let mut faults: Vec<_> =
        numbered().filter_map(|(n, line)| reader.line(n, line).err().map(|why| Fault::at(n, why))).collect();
    let source_name = source_name.filter(|_| reader.rows.iter().all(|row| row.source_line.is_some()));
    let mut nodes = Vec::new();
    for (i, row) in reader.rows.iter().enumerate() {
        let line = source_name.and(row.source_line).unwrap_or(row.line);
        match reader.targets(i) {
            Ok((yes, no)) => nodes.push(Node { word: row.word, yes, no, line }),
            Err(why) => faults.push(Fault::at(row.line, why)),
        }
    }
    if reader.rows.is_empty() && faults.is_empty() {
        faults.push(Fault::overall("there is no microword"));
    }
    if !faults.is_empty() {
        faults.sort_by_key(|fault| fault.line);
        return Err(faults);
    }
    let lines = if source_name.is_some() { reader.source_lines } else { numbered().map(with_no_fields).collect() };
    Ok(Text { nodes, lines, scratchpad: reader.scratchpad, source_name })
}

/// A listing shows the fields itself, so of a hand-written line it wants only the comment.
fn with_no_fields((number, line): (usize, &str)) -> (usize, &str) {
    (number, line.split_once(';').map_or("", |(_, comment)| comment))
}

fn name(input: &str) -> IResult<&str, &str> {
    let rest = take_while(|c: char| c.is_ascii_alphanumeric() || c == '_');
    recognize((satisfy(|c| c.is_ascii_alphabetic() || c == '_'), rest)).parse(input)
}

fn labels(input: &str) -> (&str, Vec<&str>) {
    many0(delimited(space0, name, (space0, char(':')))).parse(input).unwrap_or((input, Vec::new()))
}

fn directive(input: &str) -> IResult<&str, (&str, &str)> {
    (preceded((space0, char('.')), name), preceded(space0, take_while1(|c: char| c.is_ascii_digit()))).parse(input)
}

fn code_of(line: &str) -> &str {
    line.split(';').next().unwrap_or_default().trim()
}

impl<'a> Reader<'a> {
    fn line(&mut self, line: usize, text: &'a str) -> Result<(), String> {
        let (rest, labels) = labels(text);
        let mut result = Ok(());
        for label in labels {
            if let Some((_, first)) = self.labels.insert(label.to_ascii_uppercase(), (self.rows.len(), line)) {
                result = Err(format!("the label {label} is already on line {first}"));
            }
        }
        match code_of(rest) {
            "" => result,
            code if code.starts_with('.') => result.and(self.directive(rest)),
            code => {
                // A faulty word keeps its place, as one that leads nowhere, so that it gives one message.
                let word = Word { state: State::Exit, ..Word::default() };
                let mut row = Row { word, yes: None, no: None, line, source_line: self.source_line };
                result = result.and(microword(code).map(|read| (row.word, row.yes, row.no) = read));
                self.rows.push(row);
                result
            }
        }
    }

    fn directive(&mut self, text: &'a str) -> Result<(), String> {
        const USAGE: &str = "a directive is .line N, .source N TEXT or .scratchpad N";
        let (rest, (name, digits)) = directive(text).map_err(|_| USAGE)?;
        let number = digits.parse().map_err(|_| format!("{digits} is too large"))?;
        match (&*name.to_ascii_lowercase(), code_of(rest)) {
            ("source", _) => drop(self.source_lines.insert(number, rest)),
            ("line", "") => self.source_line = Some(number),
            ("scratchpad", "") => self.scratchpad = Some(number),
            _ => return Err(USAGE.into()),
        }
        Ok(())
    }

    fn targets(&self, i: usize) -> Result<(usize, usize), String> {
        let row = &self.rows[i];
        let target = |label: Option<&str>| {
            let Some(label) = label else {
                return Some(i + 1)
                    .filter(|&next| next < self.rows.len())
                    .ok_or_else(|| "no word follows this one: it needs EXIT, or a label to go to".to_owned());
            };
            match self.labels.get(&label.to_ascii_uppercase()) {
                Some(&(row, _)) if row < self.rows.len() => Ok(row),
                Some(_) => Err(format!("no word follows the label {label}: end the program with an EXIT")),
                None => Err(format!("the label {label} is not defined")),
            }
        };
        match row.word.state {
            State::Exit => Ok((0, 0)),
            State::Continue => target(row.no).map(|no| (no, no)),
            State::IfZero | State::IfNegative => Ok((target(row.yes)?, target(row.no)?)),
        }
    }
}

/// The word, and the labels in TRUE and FALSE.
fn microword(code: &str) -> Result<(Word, Option<&str>, Option<&str>), String> {
    let texts: Vec<_> = code.split_whitespace().map(|text| Some(text).filter(|&text| text != "-")).collect();
    if texts.len() != FIELDS.len() {
        return Err(format!("a microword has {} fields, and this line has {}", FIELDS.len(), texts.len()));
    }
    let mut codes = Codes::default();
    for (i, field) in FIELDS[..PAGE].iter().enumerate() {
        codes[i] = texts[i].map(|text| order(field, text)).transpose()?;
    }
    // With a test, any constant will do to have the clash reported.
    let has_test = texts[PAGE - 1].is_some_and(|state| state.to_ascii_uppercase().starts_with("ALU"));
    codes[TRUE] = if has_test { Some(0) } else { texts[TRUE].and_then(|text| text.parse().ok()) };
    let word = fields::meaning(&codes)?;
    if texts[PAGE].is_some() {
        Err("PAGE must be a dash, as the assembler chooses the pages".into())
    } else if texts[TRUE].is_some() && !has_test && !matches!(word.alu.a, Input::Constant(_)) {
        Err("TRUE must be a dash in a word with neither a test nor CON".into())
    } else if texts[FALSE].is_some() && word.state == State::Exit {
        Err("FALSE must be a dash in a word with EXIT".into())
    } else {
        Ok((word, texts[TRUE], texts[FALSE]))
    }
}

fn order(field: &Field, text: &str) -> Result<u8, String> {
    let code = field.orders.iter().position(|order| order.eq_ignore_ascii_case(text));
    code.map(|code| code as u8).ok_or_else(|| {
        let orders: Vec<_> = field.orders.iter().copied().filter(|&order| order != "-").collect();
        format!("{} cannot be {text}: it takes {} or a dash", field.name, orders.join(", "))
    })
}
