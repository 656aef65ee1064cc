//! Reads statements: `[label:] [operation [operand, ...]] [; comment]`, with `!` between two on a line.

use super::expression::{Expression, expression};
use super::tokens::{Complaint, Parsed, blanks, expected, mark, name, refuse, string};
use crate::i8080::instructions::Instruction;
use crate::i8080::link::module::Area;
use nom::character::complete::usize as line_number;
use nom::sequence::{preceded, terminated};
use nom::{Parser, combinator::opt, multi::separated_list1};

/// LINE and ENTRY are left out, as older texts use them for labels.
const DIRECTIVES: [&str; 13] =
    ["CSEG", "DSEG", "WSEG", "ORG", "EQU", "SET", "DB", "DW", "DS", "IF", "ELSE", "ENDIF", "END"];

pub struct Statement {
    pub label: Option<String>,
    pub action: Action,
}

pub enum Action {
    Nothing,
    Instruction(Instruction, Vec<Expression>),
    Bytes(Vec<Datum>),
    Words(Vec<Expression>),
    Space(Expression),
    Origin(Expression),
    Equate(String, Expression),
    Set(String, Expression),
    If(Expression),
    Else,
    EndIf,
    End(Option<Expression>),
    Area(Area),
    Entry(Vec<Expression>),
    Line(usize),
}

pub enum Datum {
    Text(Vec<u8>),
    Byte(Expression),
}

/// The statements of a line. One that is faulty ends the line, and keeps its label so that the uses of that stay quiet.
pub fn statements(line: &[u8]) -> (Vec<Statement>, Option<String>) {
    let mut found = Vec::new();
    let (mut input, mut at_margin) = (line, !line.first().is_some_and(u8::is_ascii_whitespace));
    loop {
        let (rest, mut label) = label(input, at_margin);
        let parsed = terminated(|input| action(input, &mut label), end).parse(rest);
        match parsed {
            Ok((rest, action)) => {
                found.push(Statement { label, action });
                let [b'!', next @ ..] = rest else { return (found, None) };
                (input, at_margin) = (next, false);
            }
            Err(error) => {
                let is_if = name(rest).is_ok_and(|(_, word)| word == "IF");
                found.push(Statement { label, action: if is_if { faulty_if() } else { Action::Nothing } });
                let (nom::Err::Failure(Complaint(why)) | nom::Err::Error(Complaint(why))) = error else {
                    unreachable!("the parsers take complete lines")
                };
                return (found, Some(why));
            }
        }
    }
}

/// Stands for an IF that cannot be read, since its ENDIF needs a partner.
fn faulty_if() -> Action {
    Action::If(expression(b"0").expect("0 is an expression").1)
}

/// A label needs its colon unless EQU or SET follows, or it stands at the margin before an operation.
fn label(input: &[u8], at_margin: bool) -> (&[u8], Option<String>) {
    let Ok((rest, first)) = name(input) else { return (input, None) };
    if let Ok((rest, _)) = mark(':')(rest) {
        return (rest, Some(first));
    }
    let is_operation = |word: &str| DIRECTIVES.contains(&word) || Instruction::named(word).is_some();
    match name(rest) {
        Ok((_, second)) if second == "EQU" || second == "SET" => (rest, Some(first)),
        Ok((_, second)) if at_margin && !is_operation(&first) && is_operation(&second) => (rest, Some(first)),
        _ => (input, None),
    }
}

fn end(input: &[u8]) -> Parsed<'_, ()> {
    match blanks(input)?.0 {
        rest @ ([] | [b';' | b'!', ..]) => Ok((rest, ())),
        rest => expected("the end of the statement", rest),
    }
}

/// EQU and SET take the label for their own.
fn action<'a>(input: &'a [u8], label: &mut Option<String>) -> Parsed<'a, Action> {
    let Ok((rest, operation)) = name(input) else {
        return if end(input).is_ok() { Ok((input, Action::Nothing)) } else { expected("an instruction", input) };
    };
    let is_bare = end(rest).is_ok();
    match &*operation {
        "DB" => separated_list1(mark(','), datum).map(Action::Bytes).parse(rest),
        "DW" => separated_list1(mark(','), expression).map(Action::Words).parse(rest),
        "DS" => expression.map(Action::Space).parse(rest),
        "ORG" => expression.map(Action::Origin).parse(rest),
        "EQU" | "SET" => {
            let (rest, value) = terminated(expression, end).parse(rest)?;
            let Some(name) = label.take() else { return refuse(format!("{operation} needs a name before it")) };
            Ok((rest, if operation == "EQU" { Action::Equate(name, value) } else { Action::Set(name, value) }))
        }
        "IF" => expression.map(Action::If).parse(rest),
        "CSEG" => Ok((rest, Action::Area(Area::Code))),
        "DSEG" => Ok((rest, Action::Area(Area::Data))),
        "WSEG" => Ok((rest, Action::Area(Area::Work))),
        "ENTRY" => separated_list1(mark(','), expression).map(Action::Entry).parse(rest),
        "LINE" => {
            preceded(blanks, line_number).map(Action::Line).parse(rest).or_else(|_| expected("a line number", rest))
        }
        "ELSE" => Ok((rest, Action::Else)),
        "ENDIF" => Ok((rest, Action::EndIf)),
        "END" if is_bare => Ok((rest, Action::End(None))),
        "END" => expression.map(|start| Action::End(Some(start))).parse(rest),
        _ => {
            let Some(instruction) = Instruction::named(&operation) else {
                return refuse(format!("{operation} is not an 8080 instruction or a directive"));
            };
            let (rest, operands) =
                if is_bare { (rest, vec![]) } else { separated_list1(mark(','), expression).parse(rest)? };
            end(rest)?;
            if operands.len() != instruction.fields.len() {
                let wanted = ["no operand", "one operand", "two operands"][instruction.fields.len()];
                return refuse(format!("{operation} takes {wanted}"));
            }
            Ok((rest, Action::Instruction(instruction, operands)))
        }
    }
}

/// A string is text unless it is the start of an expression, as in `'A'+80H`.
fn datum(input: &[u8]) -> Parsed<'_, Datum> {
    match opt(string).parse(input)? {
        (rest, Some(text)) if end(rest).is_ok() || mark(',')(rest).is_ok() => Ok((rest, Datum::Text(text))),
        _ => expression.map(Datum::Byte).parse(input),
    }
}
