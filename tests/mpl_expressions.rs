//! Random MPL expressions, compiled and run, against their values as worked out here from docs/mpl.md.

use std::fmt::Write;
use std::fs;

use assert_cmd::Command;
use fastrand::Rng;

const PROGRAMS: u64 = 3;
const EXPRESSIONS: usize = 250;

/// The infix operators, from the lowest priority up.
const OPERATORS: [&[&str]; 5] = [
    &["|", "XOR"],
    &["&"],
    &["<", "<=", "=", "¬=", ">=", ">"],
    &["+", "-"],
    &["*", "/", "MOD", "MULD", "DIVD", "SRA", "SRL", "SLL", "SLC"],
];
/// The priority of an operand, and of a form that needs parentheses to be one.
const OPERAND: i32 = OPERATORS.len() as i32;
const LOOSE: i32 = -1;

/// Ways to name a datum, with its bits. Each is given a random value before every expression.
const DATA: [(&str, u32); 10] = [
    ("W", 16),
    ("V", 16),
    ("WS(2)", 16),
    ("FAR", 16),
    ("P@(1)", 16),
    ("B", 8),
    ("NIBBLES(3)", 4),
    ("PAIRS(5)", 2),
    ("D", 32),
    ("DS(1)", 32),
];
const WORDS: usize = 5;

const PROLOGUE: &str = r#"M: MAIN PROCEDURE;
  DECLARE (W, WS(2), PROBE) WORD, V WORD EXTERNAL, FAR WORD BASED "C000", P POINTER TO WORD, B BYTE;
  DECLARE NIBBLES(3) BIT(4), PAIRS(5) BIT(2), (D, DS(1)) DOUBLE, TTY(7) WORD BASED "F000";
  AS_BYTE: PROCEDURE (X) BYTE; DECLARE X DOUBLE; RETURN X; END;
  AS_DOUBLE: PROCEDURE (X) DOUBLE; DECLARE X WORD; RETURN X; END;
  PUT: PROCEDURE (X); DECLARE X DOUBLE; REPEAT 4 TIMES; X = X SLC 8; TTY(2) = X; END; END;
  P = @WS;
"#;

#[derive(Clone, Copy)]
struct Value {
    number: i64,
    is_double: bool,
}

fn sized(number: i64, is_double: bool) -> Value {
    Value { number: if is_double { (number as i32).into() } else { (number as i16).into() }, is_double }
}

fn word(number: i64) -> Value {
    sized(number, false)
}

/// Gives nothing for a zero divisor.
fn operate(operator: &str, left: Value, right: Value) -> Option<Value> {
    let (a, b, either) = (left.number, right.number, left.is_double || right.is_double);
    let (width, count) = (if left.is_double { 32 } else { 16 }, u32::from(b as u16));
    let unsigned = a & ((1 << width) - 1);
    Some(match operator {
        "|" => sized(a | b, either),
        "XOR" => sized(a ^ b, either),
        "&" => sized(a & b, either),
        "+" => sized(a + b, either),
        "-" => sized(a - b, either),
        "*" => sized(a * b, either),
        "/" => sized(a.checked_div(b)?, either),
        "MULD" => sized(a * b, true),
        "DIVD" => word(a.checked_div(b)?),
        "MOD" => word((a.checked_rem(b)? + b) % b),
        "SRA" => sized(a >> count.min(63), left.is_double),
        "SRL" => sized(unsigned >> count.min(63), left.is_double),
        "SLL" => sized(a << count.min(63), left.is_double),
        "SLC" if left.is_double => sized((a as u32).rotate_left(count).into(), true),
        "SLC" => word((a as u16).rotate_left(count).into()),
        "¬=" => word((a != b).into()),
        _ => word((operator.contains(['<', '=', '>'][(a.cmp(&b) as i8 + 1) as usize])).into()),
    })
}

struct Expression {
    text: String,
    priority: i32,
    value: Value,
}

impl Expression {
    fn operand(text: String, value: Value) -> Expression {
        Expression { text, priority: OPERAND, value }
    }

    /// Its text, in parentheses only if it binds less tightly than this.
    fn at(&self, priority: i32) -> String {
        if self.priority < priority { format!("({})", self.text) } else { self.text.clone() }
    }
}

/// Makes an expression from left to right and evaluates it as it goes, so side effects come in their order.
struct Maker {
    random: Rng,
    data: [i64; DATA.len()],
    constants_only: bool,
}

impl Maker {
    fn number(&mut self) -> i64 {
        let edges = [0, 1, -1, 15, 16, 31, 32, 255, 32767, -32768, 32768, 65535, 65536, 2147483647, -2147483648];
        match self.random.u8(..4) {
            0 => edges[self.random.usize(..edges.len())],
            1 => self.random.i64(-20..20),
            2 => self.random.i16(..).into(),
            _ => self.random.i32(..).into(),
        }
    }

    fn constant(&mut self) -> Expression {
        let number = self.number() as u32;
        let (text, value) = match self.random.u8(..4) {
            0 => (format!("\"{:04X}\"", number as u16), word(number.into())),
            1 => (format!("\"(1){:02b}(3){:010o}\"", number >> 30, number << 2 >> 2), sized(number.into(), true)),
            2 => (format!("{}", number % 40), word((number % 40).into())),
            _ => (number.to_string(), sized(number.into(), number > 32767)),
        };
        Expression::operand(text, value)
    }

    fn expression(&mut self, depth: u32) -> Option<Expression> {
        if depth == 0 {
            let which = self.random.usize(..DATA.len());
            let datum = Expression::operand(DATA[which].0.into(), sized(self.data[which], DATA[which].1 == 32));
            return Some(if self.constants_only || self.random.bool() { self.constant() } else { datum });
        }
        let depth = self.random.u32(depth / 2..depth);
        match self.random.u8(..if self.constants_only { 10 } else { 14 }) {
            0 => self.conditional(depth),
            1 => self.prefix(depth),
            10 | 11 => self.function(depth),
            12 => self.field(),
            13 => self.assignment(depth),
            _ => self.infix(depth),
        }
    }

    fn infix(&mut self, depth: u32) -> Option<Expression> {
        let priority = self.random.i32(0..OPERAND + 2).min(OPERAND - 1);
        let operator = self.random.choice(OPERATORS[priority as usize])?;
        let (left, right) = (self.expression(depth)?, self.expression(depth)?);
        let text = format!("{} {operator} {}", left.at(priority), right.at(priority + 1));
        Some(Expression { text, priority, value: operate(operator, left.value, right.value)? })
    }

    fn prefix(&mut self, depth: u32) -> Option<Expression> {
        let operand = self.expression(depth)?;
        let Value { number, is_double } = operand.value;
        let (operator, number) = self.random.choice([('+', number), ('-', -number), ('¬', !number)])?;
        Some(Expression::operand(format!("{operator}{}", operand.at(OPERAND)), sized(number, is_double)))
    }

    fn conditional(&mut self, depth: u32) -> Option<Expression> {
        let condition = self.expression(depth)?;
        let before = self.data;
        let first = self.expression(depth)?;
        let after_first = std::mem::replace(&mut self.data, before);
        let second = self.expression(depth)?;
        let mut chosen = second.value;
        if condition.value.number & 1 == 1 {
            (chosen, self.data) = (first.value, after_first);
        }
        let text = format!("IF {} THEN {} ELSE {}", condition.text, first.text, second.text);
        let value = sized(chosen.number, first.value.is_double || second.value.is_double);
        Some(Expression { text, priority: LOOSE, value })
    }

    fn function(&mut self, depth: u32) -> Option<Expression> {
        let argument = self.expression(depth)?;
        let (whole, low) = (argument.value.number, word(argument.value.number).number);
        let (name, value) = self.random.choice([
            ("HIGH", word(whole >> 16)),
            ("LOW", word(whole)),
            ("ABS", word(low.abs())),
            ("AS_BYTE", word(whole & 255)),
            ("AS_DOUBLE", sized(low, true)),
        ])?;
        Some(Expression::operand(format!("{name}({})", argument.text), value))
    }

    /// One of the words, and a field of it: the text, the mask and the position.
    fn some_field(&mut self) -> (usize, String, i64, u32) {
        let (which, width) = (self.random.usize(..WORDS), self.random.u32(1..=16));
        let position = self.random.u32(..=16 - width);
        (which, format!("{}$({width}:{position})", DATA[which].0), ((1 << width) - 1) << position, position)
    }

    fn field(&mut self) -> Option<Expression> {
        let (which, text, mask, position) = self.some_field();
        Some(Expression::operand(text, word((self.data[which] & mask) >> position)))
    }

    fn assignment(&mut self, depth: u32) -> Option<Expression> {
        let (which, mut target, mut mask, mut position) = self.some_field();
        if self.random.bool() {
            (target, mask, position) = (DATA[which].0.into(), -1, 0);
        }
        let source = self.expression(depth)?;
        self.data[which] = (self.data[which] & !mask) | ((source.value.number << position) & mask);
        let text = format!("{target} := {}", source.text);
        Some(Expression { text, priority: LOOSE, value: word(source.value.number) })
    }

    /// A line that sets the data and prints an expression, and the value that it must print.
    fn line(&mut self) -> Option<(String, i32)> {
        let mut line = String::new();
        for (which, (name, bits)) in DATA.into_iter().enumerate() {
            let number = self.number();
            self.data[which] = number & ((1 << bits) - 1);
            write!(line, "{name} = {number}; ").unwrap();
        }
        self.constants_only = self.random.u8(..3) == 0;
        let Expression { text, value, .. } = self.expression(5)?;
        if self.constants_only {
            // The compiler works out a constant width itself. If it gets another value, it refuses this field.
            write!(line, "PROBE$(17 - (({text}) = {}):0) = 0; ", value.number).unwrap();
        }
        Some((format!("{line}CALL PUT({text});\n"), value.number as i32))
    }
}

#[test]
fn random_expressions_have_their_values() {
    for seed in 0..PROGRAMS {
        let mut maker = Maker { random: Rng::with_seed(seed), data: [0; DATA.len()], constants_only: false };
        let lines: Vec<_> = std::iter::repeat_with(|| maker.line()).flatten().take(EXPRESSIONS).collect();
        let body: String = lines.iter().map(|line| line.0.as_str()).collect();
        let scratch = tempfile::tempdir().unwrap();
        let source = scratch.path().join("random.mpl");
        fs::write(&source, format!("{PROLOGUE}{body}END M;\n")).unwrap();

        let run = Command::new(env!("CARGO_BIN_EXE_mli")).arg("run").arg(&source).assert().success().stderr("");
        let printed = &run.get_output().stdout;
        assert_eq!(printed.len(), 4 * EXPRESSIONS);
        for ((line, wanted), bytes) in lines.iter().zip(printed.chunks(4)) {
            assert_eq!(i32::from_be_bytes(bytes.try_into().unwrap()), *wanted, "seed {seed}: {line}");
        }
    }
}
