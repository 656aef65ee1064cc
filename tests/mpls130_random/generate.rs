//! Random programs that end, read nothing undefined and stay inside their arrays.
//!
//! The global `k` is always from 0 to 3, for subscripts. Loops count in variables that nothing else assigns.

use fastrand::Rng;

use crate::program::Expression::{self, Number, Read};
use crate::program::{Home, Place, Program, Routine, Statement, Variable};

const OPERATORS: [&str; 20] = [
    "+", "+", "-", "-", "and", "and", "or", "or", "xor", "sll", "srl", "slc", "src", "set", "=", "<>", "<", "<=", ">",
    ">=",
];
const EDGES: [u16; 14] = [0, 1, 2, 255, 256, 510, 0x12FF, 0x7F00, 0x7FFF, 0x8000, 0x8001, 0xFF00, 0xFFFE, 0xFFFF];

pub struct Generator {
    random: Rng,
    globals: Vec<Variable>,
    routines: Vec<Routine>,
    /// The scalars that the present routine may assign.
    scalars: Vec<String>,
    /// Its loop counters that are not in use.
    counters: Vec<String>,
    loops: usize,
    logged: u16,
}

fn scalar(name: &str) -> Place {
    Place(name.into(), None)
}

fn element(name: &str, subscript: Expression) -> Place {
    Place(name.into(), Some(subscript.into()))
}

fn binary(left: Expression, operator: &'static str, right: Expression) -> Expression {
    Expression::Binary(left.into(), operator, right.into())
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let (globals, routines, scalars, counters) = Default::default();
        Self { random: Rng::with_seed(seed), globals, routines, scalars, counters, loops: 0, logged: 0 }
    }

    /// Stores the values of many expressions.
    pub fn expressions(mut self) -> Program {
        self.declare_globals();
        let mut body = self.set_globals();
        for _ in 0..14 {
            let value = self.expression(3);
            body.push(self.log(value));
        }
        Program { globals: self.globals, routines: self.routines, body }
    }

    pub fn program(mut self) -> Program {
        self.declare_globals();
        let shared = self.scalars.clone();
        for n in 0..self.random.usize(1..4) {
            let routine = self.routine(n);
            self.routines.push(routine);
            self.scalars = shared.clone();
        }
        let mut body = self.set_globals();
        let counters = self.counters("c");
        self.globals.extend(counters);
        body.extend((0..3).flat_map(|_| self.statement(2)));
        for n in 0..self.routines.len() {
            let actuals = self.actuals(n, 2);
            let is_function = self.routines[n].is_function;
            body.push(if is_function { self.log(Expression::Call(n, actuals)) } else { Statement::Call(n, actuals) });
        }
        body.extend(shared.iter().map(|name| self.log(Read(scalar(name)))));
        let low = self.globals.iter().find_map(|global| global.lower_bound).expect("there is an array") as u16;
        body.extend((0..4).map(|n| self.log(Read(element("t", Number(low.wrapping_add(n)))))));
        Program { globals: self.globals, routines: self.routines, body }
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }

    fn log(&mut self, value: Expression) -> Statement {
        self.logged += 1;
        Statement::Assign(element("mem", Number(0x80 + self.logged)), value)
    }

    // ---- Declarations ----

    fn variable(&mut self, name: String) -> Variable {
        Variable { name, wants_register: self.random.bool(), lower_bound: None, home: Home::Local }
    }

    fn counters(&mut self, prefix: &str) -> Vec<Variable> {
        self.counters = (0..2).map(|n| format!("{prefix}{n}")).collect();
        self.counters.clone().into_iter().map(|name| self.variable(name)).collect()
    }

    fn declare_globals(&mut self) {
        let near_pc = [0, 1, 9, 300, 0xFFFF, 0xFFF0];
        for n in 0..self.random.u16(2..9) {
            let mut variable = self.variable(format!("g{n}"));
            match self.random.u8(..6) {
                0 => variable.home = Home::Memory(self.pick(&[0x20, 0x1230, 0x7FE0]) + n),
                1 if !variable.wants_register => variable.home = Home::Pc(self.pick(&near_pc)),
                _ => {}
            }
            self.scalars.push(variable.name.clone());
            self.globals.push(variable);
        }
        let k = self.variable("k".into());
        self.globals.push(k);
        let homes = [Home::Local, Home::Memory(self.pick(&[0, 0x300, 0x7FFC])), Home::Pc(self.pick(&near_pc))];
        for (name, home) in ["t", "u", "v"].into_iter().zip(homes) {
            let lower_bound = Some(self.pick(&[0, 0, 1, -2, 49, 1000, -300]));
            self.globals.push(Variable { name: name.into(), wants_register: false, lower_bound, home });
        }
    }

    fn set_globals(&mut self) -> Vec<Statement> {
        let mut body = vec![Statement::Assign(scalar("pc"), Number(0x500))];
        for Variable { name, lower_bound, .. } in self.globals.clone() {
            match lower_bound {
                Some(low) => {
                    let set = |n| Statement::Assign(element(&name, Number((low + n) as u16)), self.number());
                    body.extend((0..4).map(set));
                }
                None if name == "k" => body.push(Statement::Assign(scalar("k"), Number(self.random.u16(..4)))),
                None => body.push(Statement::Assign(scalar(&name), self.number())),
            }
        }
        body
    }

    fn routine(&mut self, n: usize) -> Routine {
        let (mut formals, mut body) = (Vec::new(), Vec::new());
        for i in 0..self.random.usize(..4) {
            let (way, name) = (self.pick(&["in", "in", "out", "inout"]), format!("f{n}_{i}"));
            if way == "out" {
                body.push(Statement::Assign(scalar(&name), self.expression(0)));
            }
            body.push(self.log(Read(scalar(&name))));
            self.scalars.push(name.clone());
            formals.push((way, self.variable(name)));
        }
        let locals = self.counters(&format!("c{n}_"));
        body.extend((0..2).flat_map(|_| self.statement(1)));
        let is_function = self.random.u8(..3) > 0;
        if is_function {
            body.push(Statement::Assign(scalar(&format!("r{n}")), self.expression(1)));
        }
        Routine { is_function, formals, locals, body }
    }

    // ---- Expressions ----

    fn number(&mut self) -> Expression {
        Number(match self.random.u8(..3) {
            0 => self.pick(&EDGES),
            1 => self.random.u16(..18),
            _ => self.random.u16(..),
        })
    }

    fn below_four(&mut self, depth: u8) -> Expression {
        match self.random.u8(..3) {
            0 => Number(self.random.u16(..4)),
            1 if depth > 0 => binary(self.expression(depth - 1), "and", Number(3)),
            _ => Read(scalar("k")),
        }
    }

    fn place(&mut self, depth: u8) -> Place {
        let name = self.pick(&["t", "u", "v", "mem"]);
        if self.random.u8(..3) > 0 {
            return scalar(&self.pick(&self.scalars.clone()));
        }
        let array = self.globals.iter().find(|global| global.name == name);
        let low = array.and_then(|array| array.lower_bound).unwrap_or(0x300) as u16;
        element(name, binary(self.below_four(depth), "+", Number(low)))
    }

    fn callee(&mut self, is_function: bool) -> Option<usize> {
        let candidates: Vec<_> =
            (0..self.routines.len()).filter(|&n| self.routines[n].is_function == is_function).collect();
        self.random.choice(candidates)
    }

    fn actuals(&mut self, routine: usize, depth: u8) -> Vec<Expression> {
        let ways: Vec<_> = self.routines[routine].formals.iter().map(|(way, _)| *way).collect();
        ways.into_iter().map(|way| if way == "in" { self.expression(depth) } else { Read(self.place(depth)) }).collect()
    }

    fn expression(&mut self, depth: u8) -> Expression {
        let function = self.callee(true);
        match (self.random.u8(..if depth == 0 { 4 } else { 18 }), function) {
            (0, _) => self.number(),
            (1, _) if self.random.u8(..4) == 0 => Read(scalar(self.pick(&["pc", "k"]))),
            (1..=3, _) => Read(self.place(depth)),
            (4 | 5, _) => Expression::Unary(self.pick(&["not", "-"]), self.expression(depth - 1).into()),
            (6..=8, Some(function)) => Expression::Call(function, self.actuals(function, depth - 1)),
            (choice, _) => {
                let (left, operator) = (self.expression(depth - 1), self.pick(&OPERATORS));
                let right = match choice {
                    9 | 10 => self.number(),
                    11 if operator.starts_with('s') => self.below_four(depth),
                    _ => self.expression(depth - 1),
                };
                binary(left, operator, right)
            }
        }
    }

    // ---- Statements ----

    fn statements(&mut self, depth: u8) -> Vec<Statement> {
        (0..self.random.usize(..3)).flat_map(|_| self.statement(depth)).collect()
    }

    fn statement(&mut self, depth: u8) -> Vec<Statement> {
        let procedure = self.callee(false);
        vec![match (self.random.u8(..if depth == 0 { 10 } else { 16 }), procedure) {
            (0, _) => Statement::Assign(scalar("k"), self.below_four(2)),
            (1, _) => Statement::Assign(scalar("pc"), binary(self.below_four(2), "+", Number(0x500))),
            (2 | 3, Some(procedure)) => Statement::Call(procedure, self.actuals(procedure, 1)),
            (4, _) if self.loops > 0 => Statement::Exit(self.expression(2)),
            (5, _) if self.random.u8(..10) == 0 => Statement::Return(self.expression(1)),
            (10 | 11, _) => Statement::If(self.expression(2), self.statements(depth - 1), self.statements(depth - 1)),
            (12, _) => {
                let mut labels = [0, 1, 2, 3, 1000, 0xFFFF];
                self.random.shuffle(&mut labels);
                let arms = labels[..5].chunks(2).map(|labels| (labels.to_vec(), self.statements(depth - 1))).collect();
                Statement::Case(self.below_four(2), arms)
            }
            (13.., _) => return self.repetition(depth - 1),
            _ => Statement::Assign(self.place(2), self.expression(2)),
        }]
    }

    fn repetition(&mut self, depth: u8) -> Vec<Statement> {
        let name = self.counters.pop().expect("there is a counter for each depth");
        let counter = || Read(scalar(&name));
        self.loops += 1;
        let mut body = vec![self.log(counter())];
        body.extend(self.statements(depth));
        self.loops -= 1;
        let count = Statement::Assign(scalar(&name), binary(counter(), "+", Number(1)));
        let start = Statement::Assign(scalar(&name), Number(0));
        let mut statements = match self.random.u8(..4) {
            0 => {
                body.push(count);
                vec![
                    start,
                    Statement::While(binary(binary(counter(), "<", Number(3)), "and", self.expression(1)), body),
                ]
            }
            1 => {
                body.push(count);
                vec![
                    start,
                    Statement::Repeat(body, binary(self.expression(1), "or", binary(counter(), ">", Number(2)))),
                ]
            }
            way => {
                let base = self.pick(&[0, 0xFFFE, 0x7FFA]);
                let [first, last] = [(); 2].map(|()| binary(self.below_four(2), "+", Number(base)));
                if way == 2 && self.random.u8(..4) == 0 {
                    body.push(count);
                }
                vec![Statement::For(scalar(&name), first, if way == 2 { "to" } else { "downto" }, last, body)]
            }
        };
        statements.push(self.log(counter()));
        self.counters.push(name);
        statements
    }
}
