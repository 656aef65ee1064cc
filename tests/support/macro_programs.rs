//! Random ML/I programs, faulty ones included.
//!
//! They always end: a macro calls and defines only those before it in `MACROS`, and jumps back draw on a count in P10.

use fastrand::Rng;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// A structure, and calls of it in which `@` stands for an argument.
const MACROS: [(&str, &[&str]); 9] = [
    ("one", &["one"]),
    ("x_y", &["x_y", "x"]),
    ("OPT two OR two WITHS ? ALL", &["two", "two ?"]),
    ("F WITH ( )", &["F(@)"]),
    ("neg OPT , N0 OR ) N0 OR NL N0 ALL", &["neg @", "neg @\n"]),
    ("G WITHS ( N1 OPT , N1 OR ) ALL", &["G(@,@)", "G (@)", "G( @ , @ ,@)"]),
    ("H OPT to OR SPACES WITH : ALL ;", &["H @ to @;", "H @  :@;"]),
    ("NL WITH - ;", &["\n-@;"]),
    ("K", &["K"]),
];

const PLAIN: [&str; 16] =
    ["a", "bc", " ", "  ", "\n", "1", "20", "-", "+", "T1", "P2", "_", "\t", "<>", "<one, >", "[a F(]"];

/// Changes to how text is read, and other rare events.
#[rustfmt::skip]
const UPSETS: [&str; 27] = [
    "MCNODEF", "MCNOSKIP", "MCNOINS", "MCNOWARN", "!MCNOWARN", "MCWARN <!>\n", "MCSKIP DT,<[ ]>\n", "MCSKIP M,<[ ]>\n",
    "MCINS U,<$ .>\n", "MCSKIP D,<one>\n", "MCINS <two .>\n", "MCSET S6=95\n", "MCSET S6=-1\n", "MCSET S1=1\n", "MCSET S1=0\n",
    "MCSET S3=1\n", "MCALTER AS TO IS\n", "MCALTER IS TO AS\n", "MCALTER <)> TO ;\n", "MCALTER <;> TO <)>\n", "MCALTER GE TO EQ\n",
    "MCDEF <MCLENG WITHS ( )> AS 7\n", "MCDEF <T1> AS 2\n", "MCDEF <A1> AS <A2>\n", "MCSTOP <_>\n", "MCSET S2=50\n", "MCPVAR 12\n",
];

const PRELUDE: &str = "MCINSG %.\nMCINSG $.\nMCSKIPG MT,<>\nMCSET S12=30000\nMCSET S18=2\nMCCVAR 2,12\n";

struct Writer(Rng);

impl Writer {
    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.0.usize(..choices.len())].to_string()
    }

    /// Text that may call the first `macros` macros, with constructions nested up to `depth`.
    fn text(&mut self, macros: usize, depth: u32) -> String {
        (0..self.0.u32(..=depth + 1)).map(|_| self.item(macros, depth)).collect()
    }

    fn item(&mut self, macros: usize, depth: u32) -> String {
        let Some(depth) = depth.checked_sub(1) else {
            return if self.0.bool() { self.pick(&PLAIN) } else { self.insert(macros, 0) };
        };
        let marker = if self.0.u32(..25) == 0 { " !" } else { " " };
        let item = match self.0.u32(..40) {
            0..=11 if macros > 0 => self.call(macros, depth),
            12..=14 if macros > 0 => self.definition(macros, depth),
            15..=17 => {
                let variable =
                    self.pick(&["P1", "P2", "P3", "T1", "T2", "T3", "T4", "C1", "CT1", "P%1+1.", "S9", "P11"]);
                format!("MCSET {variable} = {}\n", self.expression(macros, depth))
            }
            18..=20 => self.skip_ahead(macros, depth),
            21 => {
                let (label, body) = (self.0.u32(4..7), self.text(macros, depth));
                format!("%L{label}.{body}\n\nMCSET P10=P10+1\nMCGO L{label} IF 20 GR P10\n")
            }
            22 => format!("MCLENG({})", self.text(macros, depth)),
            23 => {
                let text = self.text(macros, depth);
                format!("MCSUB({text},{},{})", self.expression(macros, 0), self.expression(macros, 0))
            }
            24 | 25 => self.pick(&UPSETS),
            26 if self.0.u32(..4) == 0 => format!("MCNOTE {}\n", self.text(macros, 0)),
            27..=33 => return self.insert(macros, depth),
            _ => return self.pick(&PLAIN),
        };
        format!("{marker}{item} ")
    }

    fn call(&mut self, macros: usize, depth: u32) -> String {
        let which = self.0.usize(..macros);
        let mut form = self.pick(MACROS[which].1);
        if self.0.u32(..60) == 0 {
            form.pop();
        }
        let argument =
            |this: &mut Self| if this.0.bool() { this.text(macros, depth) } else { this.expression(macros, depth) };
        form.chars().map(|c| if c == '@' { argument(self) } else { c.to_string() }).collect()
    }

    fn definition(&mut self, macros: usize, depth: u32) -> String {
        let which = self.0.usize(..macros);
        self.definition_of(which, depth)
    }

    fn definition_of(&mut self, which: usize, depth: u32) -> String {
        let head = self.pick(&["MCDEF", "MCDEF", "MCDEFG", "MCDEF 4 VARS"]);
        let scan = if self.0.u32(..12) == 0 { "SSAS" } else { "AS" };
        let body = if self.0.u32(..5) == 0 { self.pick(&["3", "P1", "word", ""]) } else { self.text(which, depth + 1) };
        format!("{head} <{}> {scan} <{body}>\n", MACROS[which].0)
    }

    fn skip_ahead(&mut self, macros: usize, depth: u32) -> String {
        let label = self.0.u64(100..10_000);
        let condition = match self.pick(&["=", "BC", "EN", "GR", "GE", ""]).as_str() {
            "" => String::new(),
            "BC" => format!("IF {} BC {}", self.text(macros, 0), self.pick(&["I", "L", "N", "N", "%A1."])),
            "=" => format!("UNLESS {} = {}", self.text(macros, 0), self.text(macros, 0)),
            relation => format!("IF {} {relation} {}", self.expression(macros, depth), self.expression(macros, 0)),
        };
        let target = if self.0.u32(..12) == 0 { self.pick(&["0", "0", "99", "-1"]) } else { label.to_string() };
        format!("MCGO L{target} {condition}\n{}%L{label}.", self.text(macros, depth))
    }

    fn insert(&mut self, macros: usize, depth: u32) -> String {
        let argument = match self.0.u32(..10) {
            0..=5 => {
                self.pick(&["A1", "A1", "A2", "B1", "AT1", "WA1", "WB1", "WD0", "WDT1", "C1", "A%T1.", "S19", "S2"])
            }
            _ => self.expression(macros, depth),
        };
        format!("{}{argument}.", self.pick(&["%", "%", "$"]))
    }

    fn expression(&mut self, macros: usize, depth: u32) -> String {
        let operand = match self.0.u32(..12) {
            0 | 1 if depth > 0 => self.insert(macros, depth - 1),
            2 if depth > 0 && macros > 0 => self.call(macros, depth - 1),
            3 => self.pick(&["%A1.", "MCLENG(%WA1.)", "P%T1.", "1%P1.", "%-2.", "PP1", "9223372036854775807", "S24"]),
            _ => self.pick(&["0", "1", "2", "3", "-1", "7", "P1", "P2", "T1", "T2", "T3"]),
        };
        match self.0.u32(..3) {
            0 => operand + &self.pick(&["+", " - ", "*", "/", "&", "|", "-"]) + &self.expression(macros, depth),
            _ => operand,
        }
    }
}

/// A part of a program. Calls are made several times, so that what is remembered of a text is put to use.
fn part(seed: u64) -> String {
    let mut writer = Writer(Rng::with_seed(seed));
    match writer.0.u32(..8) {
        0 | 1 => writer.definition(MACROS.len(), 2),
        2 => writer.item(MACROS.len(), 2),
        _ => format!("{}\n", writer.call(MACROS.len(), 1)).repeat(3),
    }
}

pub fn programs() -> impl Strategy<Value = String> {
    (any::<u64>(), prop::collection::vec(any::<u64>(), 0..16)).prop_map(|(first, parts)| {
        let mut writer = Writer(Rng::with_seed(first));
        let definitions: String = (0..MACROS.len()).map(|which| writer.definition_of(which, 2)).collect();
        format!("{PRELUDE}{definitions}{}", parts.into_iter().map(part).collect::<String>())
    })
}

/// What the arguments of operation macros and inserts are made of.
#[rustfmt::skip]
const REPRESENTATION: [&str; 22] = [
    "a", "a", "b", "c", ";", ";", "+", "NL", "SL", "SPACE", "SPACES", "TAB", "WITH", "WITHS", "OPT", "OR", "ALL", "N0", "N1",
    "N01", "N2", "N1x",
];
#[rustfmt::skip]
const EXPRESSION: [&str; 24] = [
    "0", "1", "2", "13", "4000", "9223372036854775807", "P1", "S2", "S19", "S24", "P", "T", "C", "L", "A", "W", "D", "+", "-",
    "-", "*", "/", "&", " ",
];
#[rustfmt::skip]
const TEXT: [&str; 22] = [
    "a", "a ", "b ", "c ", ";", "+", " ", "  ", "\n", "\r\n", "\r", "\t", "<", ">", "!", "%S2.", "%L1.", "F(", ")", ",", "_", "é",
];
#[rustfmt::skip]
const SETTINGS: [&str; 14] = [
    "S1=1", "S1=0", "S2=7", "S3=1", "S4=1", "S6=95", "S10=0", "S12=20", "S16=59", "S16=10", "S17=10", "S17=43", "S21=0", "S21=3",
];
#[rustfmt::skip]
const WORDS: [&str; 14] = ["N", "NL", "OR", "WITH", "SPACE", "TO", "=", ",", "AS", "a", "+", "c", "longer", "a b"];

impl Writer {
    fn jumble(&mut self, words: &[&str], most: u32, between: &str) -> String {
        (0..self.0.u32(..=most)).map(|_| self.pick(words)).collect::<Vec<_>>().join(between)
    }

    /// A representation that is legal more often than a jumble is.
    fn representation(&mut self) -> String {
        let shapes = [
            "@",
            "@ @",
            "@ @ N0",
            "@ OPT @ OR @ ALL",
            "OPT @ OR @ @ ALL",
            "@ N1 OPT @ N1 OR @ N0 OR @ ALL",
            "?",
            "@ @ ?",
        ];
        let slot = |this: &mut Self, c| match c {
            '@' => {
                let tie = this.pick(&[" WITH ", " WITHS "]);
                this.pick(&REPRESENTATION[..12]) + &tie + &this.jumble(&REPRESENTATION[..12], 2, &tie) + "."
            }
            '?' => this.jumble(&REPRESENTATION, 7, " "),
            _ => c.to_string(),
        };
        let shape = self.pick(&shapes);
        let written: String = shape.chars().map(|c| slot(self, c)).collect();
        let written = if shape == "?" { written.replace("N0", "N2") } else { written };
        written.replace(" WITHS .", "").replace(" WITH .", "").replace('.', "")
    }

    /// No replacement text holds a call, no jump goes back and no name is exclusive, so these end too.
    fn jumbled_line(&mut self) -> String {
        let number = |this: &mut Self| this.jumble(&EXPRESSION, 4, "");
        match self.0.u32(..24) {
            0..=3 => {
                let (head, scan) = (self.pick(&["MCDEF", "MCDEFG"]), self.pick(&["AS", "AS", "SSAS"]));
                format!("{head} <{}> {scan} <[%T1.%WD0.%WDT1.%WBT1.]>\n", self.representation())
            }
            4 => format!("MCSKIP {},<{}>\n", self.jumble(&["D", "T", "M", " "], 3, ""), self.representation()),
            5 => format!("{} <{}>\n", self.pick(&["MCINS", "MCINS U,", "MCWARN", "MCSTOP"]), self.representation()),
            6 => format!("MCSET {}\n", self.pick(&SETTINGS)),
            7 => format!("MCSET {}={}\n", self.pick(&["P1", "C1", "PP1", "C 1", "P1+1", "CP1"]), number(self)),
            8 | 9 => format!("%{}.", number(self)),
            10 => format!("MCSUB(abcdef,{},{})", number(self), number(self)),
            11 => format!("MCALTER <{}> TO <{}>\n", self.pick(&WORDS), self.pick(&WORDS)),
            12 => self.pick(&["MCNODEF ", "MCNOSKIP ", "MCNOTE a\n", "MCCVAR 3\n", "MCCVAR 3,4\n"]),
            13 => {
                let label = self.0.u32(100..30_000);
                format!("MCGO L{label}\n{}%L{label}.", self.jumble(&TEXT, 8, ""))
            }
            _ => self.jumble(&TEXT, 12, ""),
        }
    }
}

/// Programs with little sense in them, which try the corners of structures, expressions and input.
#[allow(dead_code, reason = "not every test that shares this file uses it")]
pub fn jumbles() -> impl Strategy<Value = String> {
    prop::collection::vec(any::<u64>(), 0..24).prop_map(|seeds| {
        let lines: String = seeds.into_iter().map(|seed| Writer(Rng::with_seed(seed)).jumbled_line()).collect();
        // With its keywords respelt, a representation could make a name exclusive.
        let lines = if lines.contains("MCALTER") { lines.replace("N0", "N2") } else { lines };
        format!("{PRELUDE}MCSET S18=3\nMCDEFG F WITH ( ) AS <{{%A1.}}>\n{lines}")
    })
}

/// `cases` programs from a fixed seed, unless `PROPTEST_CASES` or `PROPTEST_RNG_SEED` asks for others.
pub fn seeded(cases: u32) -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1966);
    }
    config
}
