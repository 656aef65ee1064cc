//! A program as a tree, and its text.

use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, PartialEq)]
pub enum Home {
    Local,
    Memory(u16),
    Pc(u16),
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub wants_register: bool,
    /// Of an array, which has four elements.
    pub lower_bound: Option<i16>,
    pub home: Home,
}

/// A name, and a subscript if it is an array's.
pub struct Place(pub String, pub Option<Box<Expression>>);

pub enum Expression {
    Number(u16),
    Read(Place),
    Unary(&'static str, Box<Expression>),
    /// The function `set` counts as an operator.
    Binary(Box<Expression>, &'static str, Box<Expression>),
    Call(usize, Vec<Expression>),
}

pub enum Statement {
    Assign(Place, Expression),
    Call(usize, Vec<Expression>),
    If(Expression, Vec<Statement>, Vec<Statement>),
    Case(Expression, Vec<(Vec<u16>, Vec<Statement>)>),
    For(Place, Expression, &'static str, Expression, Vec<Statement>),
    While(Expression, Vec<Statement>),
    Repeat(Vec<Statement>, Expression),
    Exit(Expression),
    Return(Expression),
}

/// Routine n is called `rn`.
pub struct Routine {
    pub is_function: bool,
    pub formals: Vec<(&'static str, Variable)>,
    pub locals: Vec<Variable>,
    pub body: Vec<Statement>,
}

/// Every name in it is unique, and every routine sees all the globals.
pub struct Program {
    pub globals: Vec<Variable>,
    pub routines: Vec<Routine>,
    pub body: Vec<Statement>,
}

fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

fn bracketed(list: String) -> String {
    if list.is_empty() { list } else { format!("({list})") }
}

fn lines(statements: &[Statement]) -> String {
    format!("\n{}\n", joined(statements, ";\n"))
}

impl Display for Variable {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.lower_bound {
            Some(low) => write!(f, "{} : array [{low}..{}] of word", self.name, low + 3)?,
            None => write!(f, "{} : word{}", self.name, if self.wants_register { "$" } else { "" })?,
        }
        match self.home {
            Home::Local => Ok(()),
            Home::Memory(address) => write!(f, " at memory {address}"),
            Home::Pc(offset) => write!(f, " at pc {:+}", offset as i16),
        }
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self(name, Some(subscript)) => write!(f, "{name}[{subscript}]"),
            Self(name, None) => f.write_str(name),
        }
    }
}

impl Expression {
    /// The text, in brackets only if its priority is below the least that may stand there.
    fn text(&self, least: u8) -> String {
        let (priority, text) = match self {
            Self::Number(number) if number % 3 == 0 => (4, format!("#X{number:x}")),
            Self::Number(number) => (4, number.to_string()),
            Self::Read(place) => (4, place.to_string()),
            Self::Call(routine, actuals) => (4, format!("r{routine}{}", bracketed(joined(actuals, ", ")))),
            Self::Unary("not", operand) => (4, format!("not {}", operand.text(4))),
            Self::Unary(_, operand) => (1, format!("-{}", operand.text(4))),
            Self::Binary(left, "set", right) => (4, format!("set({left}, {right})")),
            Self::Binary(left, "and", right) => (3, format!("{} and {}", left.text(3), right.text(4))),
            Self::Binary(left, operator @ ("+" | "-" | "or" | "xor"), right) => {
                (2, format!("{} {operator} {}", left.text(1), right.text(3)))
            }
            Self::Binary(left, operator, right) => (0, format!("{} {operator} {}", left.text(1), right.text(1))),
        };
        if priority < least { format!("({text})") } else { text }
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(0))
    }
}

impl Display for Statement {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Assign(place, value) => write!(f, "{place} := {value}"),
            Self::Call(routine, actuals) => write!(f, "r{routine}{}", bracketed(joined(actuals, ", "))),
            Self::If(test, yes, no) => write!(f, "if {test} then{}else{}endif", lines(yes), lines(no)),
            Self::Case(selector, arms) => {
                let arms = arms.iter().map(|(labels, body)| format!("when {} :{}", joined(labels, ", "), lines(body)));
                write!(f, "case {selector} of\n{}endcase", joined(arms, ""))
            }
            Self::For(place, first, way, last, body) => {
                write!(f, "for {place} := {first} {way} {last} do{}endfor", lines(body))
            }
            Self::While(test, body) => write!(f, "while {test} do{}endwhile", lines(body)),
            Self::Repeat(body, test) => write!(f, "repeat{}until {test}", lines(body)),
            Self::Exit(test) => write!(f, "exit when {test}"),
            Self::Return(pc) => write!(f, "return({pc})"),
        }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "program random;\nvar {};", joined(&self.globals, ";\n"))?;
        for (n, routine) in self.routines.iter().enumerate() {
            let formals =
                bracketed(joined(routine.formals.iter().map(|(way, formal)| format!("{way} {formal}")), "; "));
            let (word, result) = if routine.is_function { ("function", " : word") } else { ("procedure", "") };
            writeln!(f, "{word} r{n}{formals}{result};")?;
            writeln!(f, "global {};", joined(self.globals.iter().map(|global| &global.name), ", "))?;
            writeln!(f, "var {};\nbegin{}end;", joined(&routine.locals, "; "), lines(&routine.body))?;
        }
        writeln!(f, "begin{}end.", lines(&self.body))
    }
}
