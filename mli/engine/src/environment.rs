//! The definitions in force.
//!
//! The chains of the symbol table show exactly what is in force: a name displaces an equal one of its kind
//! and scope. A displaced global is freed. A displaced local waits on the backwards stack, from which
//! local changes are undone when their piece of text ends, and set aside during a protected insert.

use std::cell::OnceCell;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::definition::{Definition, Kind, Scope};
use crate::fast::{Brief, ByteClass, Clock};
use crate::symbols::{Symbol, SymbolId, Symbols, Way};
use crate::text::{Alphabet, CHARS, Char};

/// One name of a definition.
pub(crate) struct Entry {
    /// For a brief macro, it may be left until `Symbol::definition` asks for it.
    pub definition: OnceCell<Rc<Definition>>,
    /// Which of the structure's delimiters it is.
    pub name: u32,
    /// The name is one atom and the whole of its construction, so the scan need not consult the structure.
    pub lone: bool,
    pub role: NameRole,
    /// Greater is newer.
    pub serial: u64,
    pub brief: Brief,
}

impl Entry {
    /// Roughly the bytes that a brief macro takes from the workspace.
    pub const BRIEF_SIZE: usize = 2 * size_of::<Symbol>();

    fn size(&self) -> usize {
        self.definition.get().filter(|_| !self.brief.is_held()).map_or(Self::BRIEF_SIZE, |definition| definition.size())
    }
}

/// A chain has at most one name in each role.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct NameRole {
    pub kind: Kind,
    pub scope: Scope,
    /// The name takes in any spaces after it.
    pub gap: bool,
}

/// Where a name stands in the symbol table.
#[derive(Clone, Copy, PartialEq)]
struct Seat {
    symbol: SymbolId,
    initial: Char,
    role: NameRole,
}

/// A local change, as what must be swapped in to undo it or, once undone, to redo it.
enum Change {
    Name { seat: Seat, serial: u64, other: Option<Entry> },
    Floor { kind: Kind, other: u64 },
}

/// What the order of past definitions still decides.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct History {
    /// By kind: local definitions older than this are hidden.
    floors: [u64; 5],
    global_markers: bool,
    /// The serials of the local warning markers, oldest first.
    local_markers: Vec<u64>,
    serial: u64,
}

pub(crate) struct Environment {
    pub alphabet: Alphabet,
    pub symbols: Symbols,
    pub clock: Clock,
    /// How many names start with each character, and the bytes for which that is not 0.
    initials: [u32; CHARS],
    pub initial_bytes: ByteClass,
    changes: Vec<Change>,
    set_aside: Vec<Change>,
    pub history: History,
    size: usize,
}

impl Environment {
    pub fn new() -> Self {
        Environment {
            alphabet: Alphabet::new(-1, false),
            symbols: Symbols::new(),
            clock: Clock::new(),
            initials: [0; CHARS],
            initial_bytes: ByteClass::default(),
            changes: Vec::new(),
            set_aside: Vec::new(),
            history: History::default(),
            size: 0,
        }
    }

    #[inline]
    pub fn may_start_name(&self, c: Char) -> bool {
        self.initials[usize::from(c)] != 0
    }

    /// The symbol for an atom with which some name starts.
    #[inline]
    pub fn find(&self, atom: &[Char]) -> Option<SymbolId> {
        if !self.may_start_name(atom[0]) {
            return None;
        }
        self.symbols.find(Way::FIRST, atom).filter(|&symbol| self.symbols[symbol].has_names())
    }

    #[inline]
    pub fn is_hidden(&self, entry: &Entry) -> bool {
        entry.role.scope == Scope::Local && entry.serial < self.history.floors[entry.role.kind as usize]
    }

    /// Whether a macro name needs a warning marker before it.
    #[inline]
    pub fn warning_mode(&self) -> bool {
        self.history.global_markers
            || self
                .history
                .local_markers
                .last()
                .is_some_and(|&serial| serial >= self.history.floors[Kind::Warning as usize])
    }

    /// The names that the user has defined and that are in force, oldest first.
    pub fn user_names(&self) -> Vec<(&Entry, &Rc<Definition>)> {
        let is_users = |entry: &Entry| entry.role.scope != Scope::BuiltIn && !self.is_hidden(entry);
        let mut names: Vec<_> = self.symbols.entries().filter(|(entry, _)| is_users(entry)).collect();
        names.sort_by_key(|(entry, _)| (entry.serial, entry.name));
        names
    }

    pub fn set_alphabet(&mut self, alphabet: Alphabet) {
        self.alphabet = alphabet;
        self.clock.change_regime();
    }

    /// `depth_of_piece` is what `depth` gave when the present piece of text began.
    pub fn define(&mut self, definition: Definition, scope: Scope, depth_of_piece: usize) {
        self.tidy();
        let definition = Rc::new(definition);
        let (kind, structure) = (definition.kind(), &definition.structure);
        self.history.serial += 1;
        let serial = self.history.serial;
        for name in structure.choices(0) {
            let (seat, other) = self.seat(&definition, name, scope, serial);
            self.remember(seat, other, depth_of_piece);
        }
        if kind == Kind::Warning {
            match scope {
                Scope::Local => self.history.local_markers.push(serial),
                _ => self.history.global_markers = true,
            }
            self.clock.change_regime();
        }
    }

    /// As `define`, for a macro whose name is one atom and whose text is brief.
    pub fn define_brief(&mut self, atom: &[Char], brief: Brief, scope: Scope, depth_of_piece: usize) {
        self.tidy();
        self.history.serial += 1;
        let (role, serial) = (NameRole { kind: Kind::Macro, scope, gap: false }, self.history.serial);
        let seat = Seat { symbol: self.symbols.intern(Way::FIRST, atom), initial: atom[0], role };
        self.size += Entry::BRIEF_SIZE;
        let other =
            self.swap(seat, Some(Entry { definition: OnceCell::new(), name: 0, lone: true, role, serial, brief }));
        self.remember(seat, other, depth_of_piece);
    }

    /// Keeps what the newest name has displaced, if that will be wanted back.
    fn remember(&mut self, seat: Seat, other: Option<Entry>, depth_of_piece: usize) {
        // Defining a local again and again in one piece of text takes no more room than doing it once.
        let is_again = |change: &Change| matches!(change, Change::Name { seat: earlier, .. } if *earlier == seat);
        let repeated =
            || seat.role.kind != Kind::Warning && self.changes[depth_of_piece..].iter().rev().take(8).any(is_again);
        if seat.role.scope == Scope::Local && !(other.is_some() && repeated()) {
            self.changes.push(Change::Name { seat, serial: self.history.serial, other });
        } else if let Some(displaced) = other {
            self.size -= displaced.size();
        }
    }

    /// Puts one name of a definition in force for good.
    pub fn install(&mut self, definition: &Rc<Definition>, name: usize, scope: Scope, serial: u64) {
        if let (_, Some(displaced)) = self.seat(definition, name, scope, serial) {
            self.size -= displaced.size();
        }
    }

    /// Seats one name of a definition. Returns the seat, and what was in it.
    fn seat(&mut self, definition: &Rc<Definition>, name: usize, scope: Scope, serial: u64) -> (Seat, Option<Entry>) {
        let parts = &definition.structure.delimiters[name].parts;
        let (mut way, mut symbol) = (Way::FIRST, 0);
        for part in parts {
            symbol = self.symbols.intern(way, &part.atom);
            way = Way::after(symbol, part.gap);
        }
        let role = NameRole { kind: definition.kind(), scope, gap: parts[parts.len() - 1].gap };
        let (lone, brief) = (definition.structure.lone, Brief::of(definition));
        let seat = Seat { symbol, initial: parts[0].atom[0], role };
        let entry = Entry { definition: definition.clone().into(), name: name as u32, lone, role, serial, brief };
        self.size += entry.size();
        (seat, self.swap(seat, Some(entry)))
    }

    /// Frees the symbols that no name needs, once there are many.
    #[inline]
    pub fn tidy(&mut self) {
        let waiting = self.set_aside.iter().filter_map(|change| match change {
            Change::Name { seat, .. } => Some(seat.symbol),
            Change::Floor { .. } => None,
        });
        // An atom that is worth a symbol takes at least six bytes of a definition's text.
        let watched = self.clock.longest_watch + self.size / 6;
        if self.symbols.is_crowded(watched) && self.symbols.sweep(waiting) {
            self.clock.change_regime();
        }
    }

    /// Puts `new` in a seat, and returns what was there.
    fn swap(&mut self, seat: Seat, new: Option<Entry>) -> Option<Entry> {
        let (chain, gained) = (&mut self.symbols[seat.symbol].chain, i32::from(new.is_some()));
        let old = match (chain.iter().position(|entry| entry.role == seat.role), new) {
            (Some(place), Some(new)) => Some(std::mem::replace(&mut chain[place], new)),
            (Some(place), None) => Some(chain.remove(place)),
            (None, Some(new)) => {
                chain.push(new);
                None
            }
            (None, None) => None,
        };
        let first = self.count(seat, gained - i32::from(old.is_some()));
        self.note_change(first);
        old
    }

    /// Counts a name in or out, all along its path. Returns the symbol of its first atom.
    fn count(&mut self, seat: Seat, change: i32) -> SymbolId {
        let mut first = seat.symbol;
        while let Some((before, gap)) = self.symbols[first].way.back() {
            let longer = &mut self.symbols[before].longer[usize::from(gap)];
            (*longer, first) = (longer.wrapping_add_signed(change), before);
        }
        if change != 0 {
            self.symbols[first].ends ^= seat.symbol;
            let names = &mut self.initials[usize::from(seat.initial)];
            *names = names.wrapping_add_signed(change);
            if let Ok(byte) = u8::try_from(seat.initial) {
                self.initial_bytes.set(byte, *names != 0);
            }
        }
        first
    }

    /// MCNODEF and its like.
    pub fn hide(&mut self, kind: Kind) {
        self.history.serial += 1;
        let other = std::mem::replace(&mut self.history.floors[kind as usize], self.history.serial);
        self.changes.push(Change::Floor { kind, other });
        self.clock.change_regime();
    }

    /// Undoes a change that is in force, or redoes one that is not.
    fn toggle(&mut self, change: &mut Change) {
        match change {
            Change::Name { seat, serial, other } => {
                *other = self.swap(*seat, other.take());
                if seat.role.kind == Kind::Warning {
                    if self.history.local_markers.pop_if(|newest| newest == serial).is_none() {
                        self.history.local_markers.push(*serial);
                    }
                    self.clock.change_regime();
                }
            }
            Change::Floor { kind, other } => {
                std::mem::swap(&mut self.history.floors[*kind as usize], other);
                self.clock.change_regime();
            }
        }
    }

    /// The number of local changes in force.
    #[inline]
    pub fn depth(&self) -> usize {
        self.changes.len()
    }

    /// Drops the local changes made since `depth`.
    #[inline]
    pub fn unwind(&mut self, depth: usize) {
        while self.depth() > depth {
            self.drop_change();
        }
    }

    fn drop_change(&mut self) {
        let Some(mut change) = self.changes.pop() else { return };
        self.toggle(&mut change);
        if let Change::Name { other: Some(dropped), .. } = change {
            self.size -= dropped.size();
        }
    }

    /// Undoes the local changes made since `depth`, until `restore` is called with the count returned.
    #[inline]
    pub fn set_aside(&mut self, depth: usize) -> usize {
        let before = self.set_aside.len();
        while self.depth() > depth
            && let Some(mut change) = self.changes.pop()
        {
            self.toggle(&mut change);
            self.set_aside.push(change);
        }
        self.set_aside.len() - before
    }

    #[inline]
    pub fn restore(&mut self, count: usize) {
        for _ in 0..count {
            if let Some(mut change) = self.set_aside.pop() {
                self.toggle(&mut change);
                self.changes.push(change);
            }
        }
    }

    /// The bytes of workspace in use.
    pub fn storage(&self) -> usize {
        self.size + self.changes.len() * size_of::<Change>()
    }
}
