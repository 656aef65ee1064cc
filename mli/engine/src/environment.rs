//! The definitions in force.
//!
//! The chains of the symbol table show exactly what is in force: a name displaces an equal one of its kind
//! and scope. A displaced global is freed. A displaced local waits on the backwards stack, from which
//! local changes are undone when their piece of text ends, and set aside during a protected insert.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::definition::{Definition, Kind, Scope};
use crate::fast::{Brief, ByteClass, Clock};
use crate::symbols::{SymbolId, Symbols, Way};
use crate::text::{Alphabet, CHARS, Char};

/// One name of a definition.
pub(crate) struct Entry {
    pub definition: Rc<Definition>,
    /// Which of the structure's delimiters it is.
    pub name: u32,
    /// The name is one atom and the whole of its construction, so the scan need not consult the structure.
    pub lone: bool,
    pub role: NameRole,
    /// Greater is newer.
    pub serial: u64,
    pub brief: Brief,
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
    pub fn user_names(&self) -> Vec<&Entry> {
        let is_users = |entry: &&Entry| entry.role.scope != Scope::BuiltIn && !self.is_hidden(entry);
        let mut names: Vec<_> = self.symbols.entries().filter(is_users).collect();
        names.sort_by_key(|entry| (entry.serial, entry.name));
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
            // Defining a local again and again in one piece of text takes no more room than doing it once.
            let repeated = || {
                let mut recent = self.changes[depth_of_piece..].iter().rev().take(8);
                kind != Kind::Warning
                    && recent.any(|change| matches!(change, Change::Name { seat: s, .. } if *s == seat))
            };
            if scope == Scope::Local && !(other.is_some() && repeated()) {
                self.changes.push(Change::Name { seat, serial, other });
            } else if let Some(displaced) = other {
                self.size -= displaced.definition.size();
            }
        }
        if kind == Kind::Warning {
            match scope {
                Scope::Local => self.history.local_markers.push(serial),
                _ => self.history.global_markers = true,
            }
            self.clock.change_regime();
        }
    }

    /// Puts one name of a definition in force for good.
    pub fn install(&mut self, definition: &Rc<Definition>, name: usize, scope: Scope, serial: u64) {
        if let (_, Some(displaced)) = self.seat(definition, name, scope, serial) {
            self.size -= displaced.definition.size();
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
        self.size += definition.size();
        (
            seat,
            self.swap(
                seat,
                Some(Entry { definition: definition.clone(), name: name as u32, lone, role, serial, brief }),
            ),
        )
    }

    /// Frees the symbols that no name needs, once there are many.
    #[inline]
    pub fn tidy(&mut self) {
        let waiting = self.set_aside.iter().filter_map(|change| match change {
            Change::Name { seat, .. } => Some(seat.symbol),
            Change::Floor { .. } => None,
        });
        if self.symbols.is_crowded() && self.symbols.sweep(waiting) {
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
            self.size -= dropped.definition.size();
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
