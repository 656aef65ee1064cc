//! What a remembered scan depends on, and how a change of definition is noticed.
//!
//! The atoms of such a text are *watched*. An atom is *steady* until its names change while it is watched,
//! and all that is known of a steady one may be relied on. After that only its *shape* is: how its names
//! are scanned. So a global used as a variable, or a throwaway local, costs one rescan and no more.

use std::cell::Cell;

use crate::definition::Kind;
use crate::environment::{Entry, Environment};
use crate::symbols::{Symbol, SymbolId, Way};
use crate::text::Char;

/// The shape of an atom that is a whole macro call or plain text. Either way, the text round it scans alike.
const WORD: u64 = 0;
/// No definition has this shape, nor any of the unique ones that count down from it.
const NAMELESS: u64 = u64::MAX;

pub(crate) struct Clock {
    /// Rises when any text may read differently.
    regime: u64,
    /// Rises with `regime`, and when an atom stops being steady.
    era: u64,
    /// Rises with `era`, and when a shape changes.
    epoch: u64,
    unique_shape: u64,
    /// The most atoms that one text has had watched.
    pub longest_watch: usize,
}

impl Clock {
    pub fn new() -> Self {
        Clock { regime: 1, era: 0, epoch: 0, unique_shape: NAMELESS, longest_watch: 0 }
    }

    pub fn change_regime(&mut self) {
        self.regime += 1;
        self.era += 1;
        self.epoch += 1;
    }
}

#[derive(Default)]
pub(crate) struct Watch {
    /// Twice the regime in which it was last watched, plus one if it has changed since.
    state: u64,
    shape: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Standing {
    Steady,
    /// It may become a macro without arguments, or stop being one.
    Word,
    /// Its names may be redefined, with the same structures.
    Shaped,
}

impl Environment {
    /// A name that starts with `first` has come, gone or been redefined.
    #[inline]
    pub fn note_change(&mut self, first: SymbolId) {
        if self.symbols[first].watch.state >> 1 == self.clock.regime {
            let new = Watch { state: self.clock.regime << 1 | 1, shape: self.shape(first) };
            let (state, shape) = (new.state, new.shape);
            let old = std::mem::replace(&mut self.symbols[first].watch, new);
            self.clock.era += u64::from(old.state != state);
            self.clock.epoch += u64::from(old.state != state || old.shape != shape);
        }
    }

    fn shape(&mut self, first: SymbolId) -> u64 {
        let symbol = &self.symbols[first];
        if self.is_word(symbol) {
            return WORD;
        }
        match symbol.chain.len() as u32 + symbol.longer[0] + symbol.longer[1] {
            0 => return NAMELESS,
            1 if !self.is_hidden(&self.symbols[symbol.ends].chain[0]) => {
                return self.symbols.definition(symbol.ends, 0).shape();
            }
            _ => self.clock.unique_shape -= 1,
        }
        self.clock.unique_shape
    }

    /// Whether the atom can be nothing but plain text or a whole macro call.
    #[inline]
    pub(super) fn is_word(&self, symbol: &Symbol) -> bool {
        !symbol.has_longer_names()
            && symbol.chain.iter().all(|entry| entry.lone && entry.role.kind == Kind::Macro)
            && !self.warning_mode()
    }

    /// For such a word: the macro that it calls, if any, with its place in the chain.
    #[inline]
    pub(super) fn word_macro<'e>(&self, symbol: &'e Symbol) -> Option<(usize, &'e Entry)> {
        match &symbol.chain[..] {
            [only] => (!self.is_hidden(only)).then_some((0, only)),
            chain => {
                chain.iter().enumerate().filter(|(_, entry)| !self.is_hidden(entry)).max_by_key(|(_, e)| e.role.scope)
            }
        }
    }
}

/// Gathers the atoms that a scan depends on.
#[derive(Default)]
pub(super) struct Watcher(Vec<SymbolId>);

impl Watcher {
    pub fn watch(&mut self, environment: &mut Environment, atom: &[Char]) -> (SymbolId, Standing) {
        let symbol = environment.symbols.intern(Way::FIRST, atom);
        self.0.push(symbol);
        environment.clock.longest_watch = environment.clock.longest_watch.max(self.0.len());
        let (regime, watch) = (environment.clock.regime, &mut environment.symbols[symbol].watch);
        if watch.state >> 1 != regime {
            watch.state = regime << 1;
        }
        match (watch.state & 1, watch.shape) {
            (0, _) => (symbol, Standing::Steady),
            (_, WORD) => (symbol, Standing::Word),
            _ => (symbol, Standing::Shaped),
        }
    }

    pub fn watch_all(&mut self, environment: &mut Environment, text: &[Char]) {
        let mut pos = 0;
        while pos < text.len() {
            let end = environment.alphabet.atom_end(text, pos);
            self.watch(environment, &text[pos..end]);
            pos = end;
        }
    }

    pub fn basis(mut self, environment: &Environment) -> Basis {
        self.0.sort_unstable();
        self.0.dedup();
        let watch = |symbol: SymbolId| &environment.symbols[symbol].watch;
        let shapes = self.0.extract_if(.., |symbol| watch(*symbol).state & 1 != 0);
        let shapes = shapes.map(|symbol| (symbol, watch(symbol).shape)).collect();
        let Clock { regime, era, epoch, .. } = environment.clock;
        Basis { regime, era: Cell::new(era), epoch: Cell::new(epoch), steady: self.0.into(), shapes }
    }
}

pub(super) struct Basis {
    regime: u64,
    /// When `steady` was last found to be so, and when the whole was last found to hold.
    era: Cell<u64>,
    epoch: Cell<u64>,
    steady: Box<[SymbolId]>,
    shapes: Box<[(SymbolId, u64)]>,
}

impl Basis {
    #[inline]
    pub fn holds(&self, environment: &Environment) -> bool {
        self.epoch.get() == environment.clock.epoch || self.recheck(environment)
    }

    #[inline(never)]
    fn recheck(&self, environment: &Environment) -> bool {
        let (clock, watch) = (&environment.clock, |symbol: SymbolId| &environment.symbols[symbol].watch);
        if self.era.get() != clock.era {
            if self.regime != clock.regime || self.steady.iter().any(|&symbol| watch(symbol).state & 1 != 0) {
                return false;
            }
            self.era.set(clock.era);
        }
        let holds = self.shapes.iter().all(|&(symbol, shape)| watch(symbol).shape == shape);
        if holds {
            self.epoch.set(clock.epoch);
        }
        holds
    }
}
