//! The scan: from a position in a piece of text to the end of the next construction.
//!
//! Nothing is evaluated here. The scan copies plain text, steps over nested constructions whole,
//! and hands back the first call that closes, with the places of its delimiters.

mod leaps;
mod names;
mod scanned;

use std::rc::Rc;

pub(crate) use scanned::{Place, Scanned, Stored};

use crate::definition::{Definition, Kind, Meaning, SkipOptions};
use crate::environment::Environment;
use crate::fast::{Nest, Nests};
use crate::structure::{After, Part};
use crate::symbols::SymbolId;
use crate::text::{Char, NEWLINE, Span};
use leaps::leap;
use names::{Kinds, Name};
use scanned::{atom_end, skip_spaces};

/// Where a delimiter of a call stands, and which of the structure's delimiters it is.
#[derive(Clone, Copy)]
pub(crate) struct Mark {
    pub span: Span,
    pub delimiter: usize,
}

impl Mark {
    pub fn moved_back(self, by: usize) -> Mark {
        Mark { span: Span::new(self.span.start - by, self.span.end - by), ..self }
    }
}

/// A construction whose closing delimiter is still to come.
pub(crate) struct Open {
    pub definition: Rc<Definition>,
    pub name: usize,
    pub expected: usize,
    pub begun: Place,
    /// Where its name stands, and the serial of its definition.
    identity: (usize, u64),
}

/// A warning marker with no macro name after it.
pub(crate) struct Stray {
    pub atom: Span,
    pub place: Place,
}

/// A call that has closed. Its marks have been pushed.
#[derive(Clone, Copy)]
pub(crate) struct Found {
    pub symbol: SymbolId,
    /// Its place in the symbol's chain.
    pub link: usize,
    pub begun: Place,
}

pub(crate) enum Event {
    /// Text was copied or a skip has closed.
    Passed,
    Call(Found),
    /// The text has ended. What is still open is in `Scratch::open`.
    End,
    /// A stop marker cut short what is in `Scratch::open`.
    Stopped,
    /// There is no memory left to note a delimiter or an open construction in.
    Exhausted,
}

#[derive(Default)]
pub(crate) struct Scratch {
    pub open: Vec<Open>,
    pub strays: Vec<Stray>,
}

pub(crate) struct Scan<'s, T> {
    pub text: &'s mut T,
    pub pos: usize,
    /// The delimiter that follows the text in its call, if the text is an argument, and the text that holds it.
    pub following: Option<(Span, &'s [Char])>,
    /// A label is being sought.
    pub seeking: bool,
    /// Whether to leap over text in which no name can start.
    pub leap: bool,
    /// The count of calls, if those of brief macros may be done in passing.
    pub brief_calls: Option<&'s mut i64>,
    /// Where inner constructions are known to end, the most that have been open, and the furthest delimiter's end.
    pub nests: Option<&'s mut Nests>,
    pub deepest: usize,
    reach: usize,
    environment: &'s Environment,
    copied: &'s mut Vec<Char>,
    marks: &'s mut Vec<Mark>,
    scratch: &'s mut Scratch,
}

impl<'s, T: Scanned> Scan<'s, T> {
    #[inline]
    pub fn new(
        text: &'s mut T,
        pos: usize,
        environment: &'s Environment,
        copied: &'s mut Vec<Char>,
        marks: &'s mut Vec<Mark>,
        scratch: &'s mut Scratch,
    ) -> Self {
        let (following, brief_calls, nests, seeking, leap, deepest, reach) = Default::default();
        Scan {
            text,
            pos,
            following,
            seeking,
            leap,
            brief_calls,
            nests,
            deepest,
            reach,
            environment,
            copied,
            marks,
            scratch,
        }
    }

    /// Scans the construction that starts at `pos`, or else copies one atom.
    pub fn construction(&mut self) -> Event {
        let (start, atom_end) = (self.pos, self.atom_end(self.pos));
        match self.environment.find(&self.text.chars()[start..atom_end]) {
            Some(symbol) => self.construction_at(symbol, atom_end),
            None => {
                self.pos = atom_end;
                self.copy(start, atom_end);
                Event::Passed
            }
        }
    }

    /// The same, where the first atom is known.
    #[inline]
    pub fn construction_at(&mut self, symbol: SymbolId, atom_end: usize) -> Event {
        let start = std::mem::replace(&mut self.pos, atom_end);
        let name = self.best_name(symbol, Span::new(start, atom_end), self.kinds_in_open_text(false));
        match name.and_then(|name| self.past_marker(name)) {
            Some(name) => self.collect(name),
            None => {
                self.copy(start, self.pos);
                Event::Passed
            }
        }
    }

    /// Scans up to the next event, and leaves `pos` after it.
    pub fn run(&mut self) -> Event {
        let mut start = self.pos;
        if self.text.look(start).is_none() {
            return Event::End;
        }
        let kinds = self.kinds_in_open_text(self.seeking);
        let limit = self.text.chars().len();
        loop {
            if self.leap {
                self.pos = leap(self.environment, self.text.chars(), self.pos, limit);
            }
            if self.pos >= limit {
                self.copy(start, self.pos);
                return Event::Passed;
            }
            let (here, atom_end) = (self.pos, self.atom_end(self.pos));
            let Some(name) = self.name_at(here, atom_end, kinds) else {
                self.pos = atom_end;
                continue;
            };
            if name.entry.role.kind == Kind::Stop {
                return Event::Stopped;
            }
            if let Some(name) = self.past_marker(name) {
                self.copy(start, here);
                match &mut self.brief_calls {
                    Some(calls)
                        if !self.environment.warning_mode() && self.environment.copy_brief(name.entry, self.copied) =>
                    {
                        **calls += 1
                    }
                    _ => return self.collect(name),
                }
                (start, self.pos) = (name.span.end, name.span.end);
            }
        }
    }

    fn copy(&mut self, start: usize, end: usize) {
        if !self.seeking {
            self.copied.extend_from_slice(&self.text.chars()[start..end]);
        }
    }

    #[inline]
    fn atom_end(&mut self, start: usize) -> usize {
        atom_end(self.environment, self.text, start)
    }

    /// Passes an inner name, and opens its construction unless the name is the whole of it.
    fn open(&mut self, name: Name<'s>) {
        self.pos = name.span.end;
        if name.entry.lone {
            return;
        }
        let After::Expect(expected) = self.definition(name).structure.delimiters[name.entry.name as usize].after else {
            return;
        };
        let identity = (name.span.start, name.entry.serial);
        if let Some(nest) = self.nests.as_ref().and_then(|n| n.get(identity, self.text.chars().len())) {
            (self.pos, self.reach) = (nest.end, self.reach.max(nest.reach));
            return;
        }
        self.push_open(name, expected);
    }

    fn push_open(&mut self, name: Name<'s>, expected: usize) {
        let (definition, identity) = (self.definition(name).clone(), (name.span.start, name.entry.serial));
        let begun = self.text.place(name.first_atom_end);
        self.scratch.open.push(Open { definition, name: name.entry.name as usize, expected, begun, identity });
        self.deepest = self.deepest.max(self.scratch.open.len());
    }

    /// Scans from an outermost name to its closing delimiter.
    fn collect(&mut self, name: Name<'s>) -> Event {
        let first_mark = self.marks.len();
        let begun = self.text.place(name.first_atom_end);
        self.marks.push(Mark { span: name.span, delimiter: name.entry.name as usize });
        if name.entry.lone && name.entry.role.kind == Kind::Macro {
            self.pos = name.span.end;
            return Event::Call(Found { symbol: name.symbol, link: name.link, begun });
        }
        let definition = &**self.definition(name);
        self.pos = name.span.end;
        let mut cut_short = None;
        if let Some(expected) = self.take_plain_delimiters(definition, name.entry.name as usize) {
            self.push_open(name, expected);
            cut_short = self.close_all();
        }
        if let Meaning::Skip(options) = definition.meaning {
            self.copy_skip(options, first_mark);
        } else if cut_short.is_none() {
            // A name can be exclusive too. Where no call is performed, scanning it again could never end.
            if definition.structure.delimiters[name.entry.name as usize].after == After::Exclusive && !self.seeking {
                self.pos = name.span.start;
            }
            return Event::Call(Found { symbol: name.symbol, link: name.link, begun });
        }
        self.marks.truncate(first_mark);
        cut_short.unwrap_or(Event::Passed)
    }

    fn copy_skip(&mut self, options: SkipOptions, first_mark: usize) {
        for i in first_mark..self.marks.len() {
            // An exclusive delimiter, or none at all, lies beyond what has been passed.
            let span = self.marks[i].span;
            if span.end > self.pos {
                break;
            }
            if options.delimiters {
                self.copy(span.start, span.end);
            }
            if options.text {
                self.copy(span.end, self.marks.get(i + 1).map_or(self.pos, |next| next.span.start.min(self.pos)));
            }
        }
    }

    /// Scans until nothing is open, or returns what prevents that.
    fn close_all(&mut self) -> Option<Event> {
        while let Some(innermost) = self.scratch.open.last() {
            let (definition, expected) = (innermost.definition.clone(), innermost.expected);
            if self.scratch.open.try_reserve(1).and(self.marks.try_reserve(1)).is_err() {
                return Some(Event::Exhausted);
            }
            let kinds = self.kinds_inside(&definition);
            loop {
                let start = self.pos;
                if self.text.look(start).is_none() {
                    return (!self.close_by_following()).then_some(Event::End);
                }
                let atom_end = self.atom_end(start);
                let delimiter =
                    delimiter_at(self.environment, self.text, &definition, expected, Span::new(start, atom_end));
                let name = if kinds == Kinds::NONE { None } else { self.name_at(start, atom_end, kinds) };
                match (delimiter, name) {
                    (Some((mark, after)), name)
                        if after == After::Exclusive || name.is_none_or(|name| name.span.end <= mark.span.end) =>
                    {
                        self.accept(mark, after);
                    }
                    (_, Some(name)) if name.entry.role.kind == Kind::Stop => return Some(Event::Stopped),
                    (_, Some(name)) => {
                        if let Some(name) = self.past_marker(name) {
                            self.open(name);
                        }
                    }
                    (_, None) => {
                        self.pos = atom_end;
                        continue;
                    }
                }
                break;
            }
        }
        None
    }

    /// Takes a delimiter of the innermost construction.
    fn accept(&mut self, mark: Mark, after: After) {
        let open = &mut self.scratch.open;
        if open.len() == 1 {
            self.marks.push(mark);
        }
        if after != After::Exclusive {
            self.pos = mark.span.end;
        }
        self.reach = self.reach.max(mark.span.end);
        if let (After::Expect(next), Some(innermost)) = (after, open.last_mut()) {
            innermost.expected = next;
        } else if let (Some(closed), Some(nests)) = (open.pop(), &mut self.nests) {
            nests.insert(closed.identity, Nest { end: self.pos, reach: self.reach, limit: self.text.chars().len() });
        }
    }

    /// At the end of an argument, tries the delimiter after it as an exclusive delimiter of all that is open.
    fn close_by_following(&mut self) -> bool {
        let Some((span, chars)) = self.following else { return false };
        let mut following = Stored { chars: &chars[..span.end], extra_lines: 0 };
        let atom = Span::new(span.start, atom_end(self.environment, &mut following, span.start));
        while let Some(open) = self.scratch.open.last() {
            match delimiter_at(self.environment, &mut following, &open.definition, open.expected, atom) {
                Some((mark, After::Exclusive)) => self.accept(mark, After::Exclusive),
                _ => {
                    if chars[span.start] == NEWLINE {
                        self.text.count_extra_line();
                    }
                    return false;
                }
            }
        }
        true
    }
}

/// Where a delimiter ends, given that its first atom ends at `pos`.
#[inline]
fn match_rest(environment: &Environment, text: &mut impl Scanned, parts: &[Part], mut pos: usize) -> Option<usize> {
    for (i, part) in parts.iter().enumerate() {
        if i > 0 {
            text.look(pos)?;
            let end = atom_end(environment, text, pos);
            if !text.chars()[pos..end].iter().eq(&part.atom) {
                return None;
            }
            pos = end;
        }
        if part.gap {
            pos = skip_spaces(text, pos);
        }
    }
    Some(pos)
}

/// The best of the `expected` delimiters that starts with `atom`: an exclusive one, then the longest.
#[inline]
fn delimiter_at(
    environment: &Environment,
    text: &mut impl Scanned,
    definition: &Definition,
    expected: usize,
    atom: Span,
) -> Option<(Mark, After)> {
    let rank = |after, end| (after == After::Exclusive, end);
    let (initial, mut best): (_, Option<(Mark, After)>) = (text.chars()[atom.start], None);
    for choice in definition.structure.choices(expected) {
        let delimiter = &definition.structure.delimiters[choice];
        if initial == delimiter.initial
            && atom.of(text.chars()).iter().eq(&delimiter.parts[0].atom)
            && let Some(end) = match_rest(environment, text, &delimiter.parts, atom.end)
            && best.is_none_or(|(mark, after)| rank(delimiter.after, end) > rank(after, mark.span.end))
        {
            best = Some((Mark { span: Span::new(atom.start, end), delimiter: choice }, delimiter.after));
        }
    }
    best
}
