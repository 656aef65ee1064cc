//! Recognising names: which kinds count at a point, and which of those that match wins.

use std::rc::Rc;

use smallvec::SmallVec;

use super::scanned::skip_spaces;
use super::{Scan, Scanned, Stray};
use crate::definition::{Definition, Kind, Meaning, SkipOptions};
use crate::environment::Entry;
use crate::symbols::{SymbolId, Way};
use crate::text::{NEWLINE, Span};

/// The kinds of name that count, a bit for each.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Kinds(u8);

impl Kinds {
    pub(super) const NONE: Kinds = Kinds(0);

    pub(super) fn with(self, kind: Kind) -> Kinds {
        Kinds(self.0 | 1 << kind as u8)
    }

    pub(super) fn has(self, kind: Kind) -> bool {
        self.with(kind) == self
    }
}

#[derive(Clone, Copy)]
pub(super) struct Name<'e> {
    pub entry: &'e Entry,
    pub symbol: SymbolId,
    pub link: usize,
    pub first_atom_end: usize,
    pub span: Span,
}

impl<'s, T: Scanned> Scan<'s, T> {
    pub(super) fn kinds_in_open_text(&self, stoppable: bool) -> Kinds {
        let callable = if self.environment.warning_mode() { Kind::Warning } else { Kind::Macro };
        let kinds = Kinds::NONE.with(callable).with(Kind::Insert).with(Kind::Skip);
        if T::IS_SOURCE && stoppable { kinds.with(Kind::Stop) } else { kinds }
    }

    pub(super) fn kinds_inside(&self, definition: &Definition) -> Kinds {
        let always = if T::IS_SOURCE { Kinds::NONE.with(Kind::Stop) } else { Kinds::NONE };
        match definition.meaning {
            Meaning::Skip(SkipOptions { matched: true, .. }) => always.with(Kind::Skip),
            Meaning::Skip(_) | Meaning::Macro { straight: true, .. } => always,
            _ => self.kinds_in_open_text(true),
        }
    }

    /// The best name that starts with the atom `start..atom_end`.
    #[inline(always)]
    pub(super) fn name_at(&mut self, start: usize, atom_end: usize, kinds: Kinds) -> Option<Name<'s>> {
        let symbol = self.environment.find(&self.text.chars()[start..atom_end])?;
        self.best_name(symbol, Span::new(start, atom_end), kinds)
    }

    /// Follows the paths from the symbol of a first atom. Even names that do not count are tried, since that
    /// decides how far the input is read.
    #[inline]
    pub(super) fn best_name(&mut self, first: SymbolId, atom: Span, kinds: Kinds) -> Option<Name<'s>> {
        let (environment, mut best): (_, Option<Name>) = (self.environment, None);
        let (mut here, mut others) = (Some((first, atom.end)), SmallVec::<[_; 2]>::new());
        while let Some((symbol, pos)) = here.take().or_else(|| others.pop()) {
            for (link, entry) in environment.symbols[symbol].chain.iter().enumerate() {
                let end = if entry.role.gap { skip_spaces(self.text, pos) } else { pos };
                let rank = |entry: &Entry, end| (end, entry.role.scope, entry.serial);
                if kinds.has(entry.role.kind)
                    && !environment.is_hidden(entry)
                    && best.is_none_or(|best| rank(entry, end) > rank(best.entry, best.span.end))
                {
                    best =
                        Some(Name { entry, symbol, link, first_atom_end: atom.end, span: Span::new(atom.start, end) });
                }
            }
            for gap in [false, true] {
                if environment.symbols[symbol].longer[usize::from(gap)] != 0
                    && let Some(next) = self.next_symbol(Way::after(symbol, gap), pos, gap)
                    && let Some(other) = here.replace(next)
                {
                    others.push(other);
                }
            }
        }
        best
    }

    /// The symbol that the atom at `pos` leads to, and the end of that atom.
    #[inline]
    pub(super) fn next_symbol(&mut self, way: Way, pos: usize, gap: bool) -> Option<(SymbolId, usize)> {
        let start = if gap { skip_spaces(self.text, pos) } else { pos };
        self.text.look(start)?;
        let end = self.atom_end(start);
        Some((self.environment.symbols.find(way, &self.text.chars()[start..end])?, end))
    }

    /// For a warning marker, the macro name after it; without one, passes the marker as text. Any other name is itself.
    #[inline(always)]
    pub(super) fn past_marker(&mut self, name: Name<'s>) -> Option<Name<'s>> {
        if name.entry.role.kind != Kind::Warning {
            return Some(name);
        }
        let start = skip_spaces(self.text, name.span.end);
        let first = self.text.look(start);
        let end = if first.is_some() { self.atom_end(start) } else { start };
        let found = first.and_then(|_| self.name_at(start, end, Kinds::NONE.with(Kind::Macro)));
        if found.is_none() {
            if first == Some(NEWLINE) {
                self.text.count_extra_line();
            }
            self.scratch.strays.push(Stray { atom: Span::new(start, end), place: self.text.place(start) });
            self.pos = start;
        }
        found
    }

    #[inline]
    pub(super) fn definition(&self, name: Name<'s>) -> &'s Rc<Definition> {
        self.environment.symbols[name.symbol].definition(name.entry)
    }
}
