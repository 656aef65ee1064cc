//! Scanning a piece of text ahead of time, into code.

use super::basis::{Standing, Watcher};
use super::code::{Code, CodeLabel, Nature, Site, Step, Stop};
use super::memo::Slot;
use super::plan::{Action, Number, Target, Template, Value};
use crate::definition::{Definition, Meaning};
use crate::environment::Environment;
use crate::expression::{self, Flag, Form};
use crate::scan::{Event, Found, Mark, Place, Scan, Scratch, Stored};
use crate::structure::Structures;
use crate::symbols::SymbolId;
use crate::text::{Char, Span};
use crate::words::Words;

/// Dropping a code drops those of its arguments natively, so they nest only so deep.
const DEEPEST_CODE: u8 = 16;

/// A longer replacement text is not copied into the code of its callers.
const LONGEST_CONSTANT: usize = 256;

pub(super) struct Compiler<'c> {
    pub environment: &'c mut Environment,
    pub structures: &'c mut Structures,
    pub words: &'c Words,
    pub chars: &'c [Char],
    /// How many calls lie round the text that is being planned.
    pub nesting: usize,
    watcher: Watcher,
    scratch: Scratch,
}

/// Text that always stands for the same, and the calls of constant macros in it.
#[derive(Default)]
pub(super) struct Literal {
    pub chars: Vec<Char>,
    pub calls: i64,
}

/// What a run of literal text ends at.
pub(super) enum Met {
    End,
    Word(SymbolId),
    Call(Found, Vec<Mark>),
    /// An error, or something that depends on what follows the text or on whether a label is being sought.
    Trouble,
}

impl<'c> Compiler<'c> {
    pub fn new(
        environment: &'c mut Environment,
        structures: &'c mut Structures,
        words: &'c Words,
        chars: &'c [Char],
    ) -> Self {
        environment.tidy();
        let (watcher, scratch) = Default::default();
        Compiler { environment, structures, words, chars, nesting: 0, watcher, scratch }
    }

    #[inline(never)]
    pub fn compile(mut self, whole: Span, depth: u8) -> Code {
        let (mut steps, mut labels, mut stops) = (Vec::new(), Vec::new(), Vec::new());
        let (mut rest, mut numbers) = (whole, hashbrown::HashSet::new());
        while rest.start < rest.end {
            let start = rest.start;
            let (Literal { chars, calls }, met, span) = self.scan(rest);
            if !chars.is_empty() || calls > 0 {
                let action = Action::Copy(chars.into(), calls);
                steps.push(Step { action, span: Span::new(start, span.start), site: None });
            }
            rest.start = span.end;
            let (action, site) = match met {
                Met::End => break,
                Met::Trouble => (Action::Leave, None),
                Met::Word(symbol) => {
                    let found = Found { symbol, link: 0, begun: Place { pos: span.end, lines: 1 } };
                    let site = self.site(found, vec![Mark { span, delimiter: 0 }], depth);
                    (Action::Value(Value::Word(symbol, span.of(self.chars).into())), Some(site))
                }
                Met::Call(found, marks) => match self.insert_role(found, &marks) {
                    InsertRole::Label(number) if numbers.insert(number) => {
                        labels.push(CodeLabel { number, pos: span.end, step: steps.len() });
                        continue;
                    }
                    InsertRole::Label(_) => (Action::Leave, None),
                    role => {
                        if let InsertRole::Stop(argument) = role {
                            stops.push(Stop { step: steps.len(), argument });
                        }
                        (self.plan(found, &marks).unwrap_or(Action::Call), Some(self.site(found, marks, depth)))
                    }
                },
            };
            if site.is_none() {
                stops.push(Stop { step: steps.len(), argument: None });
                rest.start = rest.end;
            }
            steps.push(Step { action, span, site });
        }
        let mut by_number: Box<[u32]> = (0..labels.len() as u32).collect();
        by_number.sort_unstable_by_key(|&place| labels[place as usize].number);
        let nature = nature(&steps, whole.of(self.chars));
        let basis = self.watcher.basis(self.environment);
        let (steps, labels, stops) = (steps.into(), labels.into(), stops.into());
        with_jumps_resolved(Code {
            basis,
            steps,
            labels,
            by_number,
            stops,
            nature,
            patience: Default::default(),
            depth,
        })
    }

    /// Scans `rest` to the end of the first thing that is not literal. The span is that thing's.
    pub fn scan(&mut self, rest: Span) -> (Literal, Met, Span) {
        let (chars, mut literal, mut pos) = (&self.chars[..rest.end], Literal::default(), rest.start);
        while pos < rest.end {
            let atom = Span::new(pos, self.environment.alphabet.atom_end(chars, pos));
            let (symbol, standing) = self.watcher.watch(self.environment, atom.of(chars));
            if standing == Standing::Word {
                return (literal, Met::Word(symbol), atom);
            }
            let (copied, mut marks) = (literal.chars.len(), Vec::new());
            let mut text = Stored { chars, extra_lines: 0 };
            let mut scan =
                Scan::new(&mut text, pos, self.environment, &mut literal.chars, &mut marks, &mut self.scratch);
            let (event, end) = (scan.construction(), scan.pos);
            // What an argument holds is watched when the whole call is.
            if self.nesting == 0 && end > atom.end {
                self.watcher.watch_all(self.environment, &chars[atom.end..end]);
            }
            let is_clean = self.scratch.open.is_empty() && self.scratch.strays.is_empty() && end > pos;
            match event {
                Event::Passed if is_clean => {}
                Event::Call(found) if is_clean => {
                    let constant = standing == Standing::Steady && marks.len() == 1;
                    if !(constant && self.copy_constant(found, &mut literal)) {
                        return (literal, Met::Call(found, marks), Span::new(pos, end));
                    }
                }
                _ => {
                    literal.chars.truncate(copied);
                    self.scratch = Scratch::default();
                    return (literal, Met::Trouble, Span::new(pos, rest.end));
                }
            }
            pos = end;
        }
        (literal, Met::End, Span::new(pos, pos))
    }

    pub fn definition(&self, found: Found) -> &Definition {
        self.environment.symbols.definition(found.symbol, found.link)
    }

    /// Does now the call of a steady macro whose text holds no name, and is not known ever to have held one.
    fn copy_constant(&mut self, found: Found, literal: &mut Literal) -> bool {
        let Meaning::Macro { text, temporaries: 3, .. } = &self.definition(found).meaning else { return false };
        let (text, mut pos) = (text.clone(), 0);
        while pos < text.chars.len() {
            let end = self.environment.alphabet.atom_end(&text.chars, pos);
            let (symbol, standing) = self.watcher.watch(self.environment, &text.chars[pos..end]);
            if standing != Standing::Steady || self.environment.symbols[symbol].has_names() || end > LONGEST_CONSTANT {
                return false;
            }
            pos = end;
        }
        literal.chars.extend_from_slice(&text.chars);
        literal.calls += 1;
        true
    }

    fn site(&self, found: Found, marks: Vec<Mark>, depth: u8) -> Box<Site> {
        let argument = |pair: &[Mark]| Span::new(pair[0].span.end, pair[1].span.start).trimmed(self.chars);
        let arguments = marks.windows(2).filter(|_| depth < DEEPEST_CODE).map(|pair| (argument(pair), Slot::default()));
        Box::new(Site { found, arguments: arguments.collect(), marks: marks.into() })
    }

    fn insert_role(&mut self, found: Found, marks: &[Mark]) -> InsertRole {
        if !matches!(self.definition(found).meaning, Meaning::Insert { .. }) {
            return InsertRole::Passed;
        }
        let argument = self.template(marks, 1);
        let Some(text) = argument.as_ref().filter(|argument| argument.calls == 0).and_then(Template::literal) else {
            return InsertRole::Stop(argument);
        };
        let mut items = Vec::new();
        match (expression::parse(text, Form::Insert, &mut items), &items[..]) {
            (Flag::Label, &[expression::Item::Number(number)]) if number > 0 => InsertRole::Label(number),
            _ if expression::may_place_label(text) => InsertRole::Stop(None),
            _ => InsertRole::Passed,
        }
    }
}

/// What a call means to a search for a label.
enum InsertRole {
    Passed,
    Label(i64),
    Stop(Option<Template>),
}

fn nature(steps: &[Step], text: &[Char]) -> Nature {
    let of_step = |step: &Step| match &step.action {
        Action::Copy(copied, 0) if **copied == *text => Nature::Verbatim,
        Action::Copy(..) | Action::Value(_) => Nature::Pure,
        Action::SetTemporary(..) | Action::Go(..) => Nature::SelfContained,
        _ => Nature::General,
    };
    let least = if steps.is_empty() && !text.is_empty() { Nature::Pure } else { Nature::Verbatim };
    steps.iter().map(of_step).fold(least, |most, nature| if nature > most { nature } else { most })
}

fn with_jumps_resolved(mut code: Code) -> Code {
    for here in 0..code.steps.len() {
        let Action::Go(_, Target::Label(Number::Constant(number))) = code.steps[here].action else { continue };
        let resolved = match code.label(number).map(|label| label.step) {
            _ if number == 0 => Target::Ahead(code.steps.len()),
            Some(step) if step <= here => Target::Back(step),
            Some(step) if code.stop_from(here).is_none_or(|stop| stop.step >= step) => Target::Ahead(step),
            _ => continue,
        };
        if let Action::Go(_, target) = &mut code.steps[here].action {
            *target = resolved;
        }
    }
    code
}
