//! Random EMMYPL expressions and conditions, compiled and run, against their values worked out here.

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use fastrand::Rng;

/// An operator's spelling and meaning. The comparisons are in `RELATIONS`, and the shifts in `shift`.
type Operator = (&'static str, fn(u32, u32) -> u32);
type Relation = (&'static str, fn(&i32, &i32) -> bool);

const OPERATORS: [Operator; 13] = [
    ("+", u32::wrapping_add),
    ("-", u32::wrapping_sub),
    ("&", |a, b| a & b),
    ("|", |a, b| a | b),
    ("~", |_, b| !b),
    ("NAND", |a, b| !(a & b)),
    ("NOR", |a, b| !(a | b)),
    ("XOR", |a, b| a ^ b),
    ("EQU", |a, b| !(a ^ b)),
    ("IMP", |a, b| !a | b),
    ("ORC", |a, b| a | !b),
    ("CAND", |a, b| !a & b),
    ("SETZ", |_, _| 0),
];
const SHIFTS: [&str; 4] = ["SLL", "RTL", "SRL", "SRA"];
const RELATIONS: [Relation; 6] =
    [("<", i32::lt), ("<=", i32::le), ("=", i32::eq), ("~=", i32::ne), (">=", i32::ge), (">", i32::gt)];

/// Either side of these, a constant is encoded differently.
const EDGES: [i32; 6] = [0, 0x800, 0x1000, 0x1_0000, 0x2_0000, i32::MAX - 1];

/// Shifts `width` bits, one place at a time.
fn shift(name: &str, mut value: u64, width: u32, count: u32) -> u64 {
    let top = 1 << (width - 1);
    for _ in 0..count % 64 {
        value = match name {
            "SLL" => (value & !top) << 1,
            "RTL" => (value & !top) << 1 | value >> (width - 1),
            "SRL" => value >> 1,
            _ => value >> 1 | value & top,
        };
    }
    value
}

/// Writes statements on R1 to R6, and follows their effect.
struct Writer {
    random: Rng,
    registers: [u32; 7],
}

impl Writer {
    fn register(&mut self) -> usize {
        self.random.usize(1..7)
    }

    fn constant(&mut self) -> (String, u32) {
        let near_edge = EDGES[self.random.usize(..EDGES.len())] + self.random.i32(-1..=1);
        let size = if self.random.bool() { near_edge.abs() } else { self.random.i32(0..) };
        let digits = if self.random.bool() { format!("{size}") } else { format!("#{size:x}") };
        if self.random.bool() { (digits, size as u32) } else { (format!("_{digits}"), -size as u32) }
    }

    fn operand(&mut self) -> (String, u32) {
        let register = self.register();
        if self.random.bool() { (format!("R{register}"), self.registers[register]) } else { self.constant() }
    }

    /// A range of bits, its lowest, and its mask.
    fn field(&mut self) -> (String, u32, u32) {
        let high = self.random.u32(..32);
        let low = self.random.u32(..=high);
        (format!("({high}:{low})"), low, (low..=high).map(|bit| 1 << bit).sum())
    }

    fn transfer(&mut self, to: usize) -> String {
        let (from, (range, low, mask)) = (self.register(), self.field());
        let field = (format!("R{from}{range}"), (self.registers[from] & mask) >> low);
        let (source, value) = if self.random.u8(..3) == 0 { field } else { self.operand() };
        let (sign, value) = [("", value), ("-", value.wrapping_neg()), ("~", !value)][self.random.usize(..3)];
        self.registers[to] = value;
        format!(" := {sign}{source}")
    }

    fn step(&mut self, to: usize) -> String {
        if self.random.u8(..4) > 0 {
            let ((name, meaning), (text, value)) = (OPERATORS[self.random.usize(..OPERATORS.len())], self.operand());
            self.registers[to] = meaning(self.registers[to], value);
            return format!(" {name} {text}");
        }
        let (name, double) = (SHIFTS[self.random.usize(..4)], matches!(to, 2 | 4) && self.random.bool());
        let (by, count) = (self.register(), self.random.u32(..if double { 64 } else { 32 }));
        let (text, count) =
            if self.random.bool() { (format!("R{by}"), self.registers[by]) } else { (count.to_string(), count) };
        if double {
            let pair = shift(name, u64::from(self.registers[to]) << 32 | u64::from(self.registers[to + 1]), 64, count);
            (self.registers[to], self.registers[to + 1]) = ((pair >> 32) as u32, pair as u32);
            return format!(" D{name} {text}");
        }
        self.registers[to] = shift(name, self.registers[to].into(), 32, count) as u32;
        format!(" {name} {text}")
    }

    fn expression(&mut self, to: usize, most_steps: usize) -> String {
        let first = if self.random.bool() { self.transfer(to) } else { self.step(to) };
        let rest: String = (0..self.random.usize(..most_steps)).map(|_| self.step(to)).collect();
        format!("R{to}{first}{rest}")
    }

    fn comparison(&mut self) -> (String, bool) {
        let (to, negated) = (self.register(), self.random.bool());
        let steps = if self.random.bool() { self.expression(to, 2) } else { format!("R{to}") };
        let ((name, holds), (text, value)) = (RELATIONS[self.random.usize(..6)], self.operand());
        let truth = holds(&(self.registers[to] as i32), &(value as i32));
        (format!("{}{steps} {name} {text}", if negated { "~" } else { "" }), truth != negated)
    }

    /// A chain stops once its answer is known, so the tests after that have no effect.
    fn condition(&mut self) -> (String, bool) {
        let (joiner, decisive) = if self.random.bool() { (" AND ", false) } else { (" OR ", true) };
        let (mut tests, mut decided) = (Vec::new(), None);
        for _ in 0..self.random.usize(1..4) {
            let (text, truth) = self.comparison();
            tests.push(text);
            decided = decided.or((truth == decisive).then_some(self.registers));
        }
        self.registers = decided.unwrap_or(self.registers);
        (tests.join(joiner), decided.is_some() == decisive)
    }

    /// A line that shows one word, and that word.
    fn line(&mut self) -> (String, u32) {
        let to = self.register();
        let statement = match self.random.u8(..6) {
            0 => {
                let ((range, low, mask), (text, value)) = (self.field(), self.operand());
                self.registers[to] = self.registers[to] & !mask | value << low & mask;
                format!("R{to}{range} := {text}")
            }
            1 => {
                let (text, truth) = self.condition();
                self.registers[to] = if truth { !self.registers[to] } else { self.registers[to].wrapping_add(1) };
                format!("IF {text} THEN R{to} := ~R{to} ELSE R{to} + 1")
            }
            _ => self.expression(to, 5),
        };
        (format!("{statement}; X(R7) := R{to};"), self.registers[to])
    }
}

#[test]
fn expressions_have_their_values() {
    let folder = tempfile::tempdir().unwrap();
    let source = folder.path().join("random.empl");
    for seed in 0..8 {
        let mut writer = Writer { random: Rng::with_seed(seed), registers: [0; 7] };
        let (lines, values): (Vec<_>, Vec<_>) = (0..400).map(|_| writer.line()).unzip();
        fs::write(&source, format!("0: BEGIN R1 := 0; R7 := #FE0001;\n{}\nEND.\n", lines.join("\n"))).unwrap();
        let packing = (seed % 4 == 3).then_some("--no-pack");
        let done = cargo_bin_cmd!("mli").arg("run").arg(&source).args(packing).assert().success().stderr("");
        let shown = String::from_utf8_lossy(&done.get_output().stdout).into_owned();
        assert_eq!(shown.lines().count(), lines.len(), "seed {seed}");
        for ((line, value), shown) in lines.iter().zip(values).zip(shown.lines()) {
            assert_eq!(shown, format!("{value:08X}"), "seed {seed}: {line}");
        }
    }
}
