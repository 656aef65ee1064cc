//! The definitions in force.
//!
//! A hash table leads from an atom to its symbol, and the symbol's chain holds the names that start
//! with that atom. The chains show exactly what is in force: a name displaces an equal one of its kind
//! and scope. A displaced global is freed. A displaced local waits on the backwards stack, from which
//! local changes are undone when their piece of text ends, and set aside during a protected insert.

use std::hash::BuildHasher;
use std::rc::Rc;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use smallvec::SmallVec;

use crate::definition::{Definition, Kind, Scope};
use crate::structure::Part;
use crate::text::{Alphabet, Atom, CHARS, Char};

pub(crate) type SymbolId = usize;

/// One name of a definition.
pub(crate) struct Entry {
    pub definition: Rc<Definition>,
    /// Which of the structure's delimiters it is.
    pub name: usize,
    /// The name is one atom and the whole of its construction, so the scan need not consult the structure.
    pub lone: bool,
    pub kind: Kind,
    pub scope: Scope,
    /// Greater is newer.
    pub serial: u64,
}

impl Entry {
    pub fn parts(&self) -> &[Part] {
        &self.definition.structure.delimiters[self.name].parts
    }

    fn displaces(&self, other: &Entry) -> bool {
        (self.kind, self.scope) == (other.kind, other.scope) && self.parts() == other.parts()
    }
}

#[derive(Default)]
struct Symbol {
    atom: Atom,
    chain: SmallVec<[Entry; 1]>,
    /// The regime in which a remembered scan last came to depend on this symbol, or 0.
    watched: u64,
    /// While watched in the present regime: the same again only if the chain is scanned in the same way.
    shape: u64,
}

/// A local change, as what must be swapped in to undo it or, once undone, to redo it.
enum Change {
    /// `name` is the entry that the change is about. It is kept to find that entry's place in the chain.
    Name {
        symbol: SymbolId,
        name: Entry,
        other: Option<Entry>,
    },
    Floor {
        kind: Kind,
        other: u64,
    },
}

pub(crate) struct Environment {
    pub alphabet: Alphabet,
    /// The first `CHARS` symbols are the atoms of one character, which need no hashing.
    symbols: Vec<Symbol>,
    table: HashTable<SymbolId>,
    hasher: RandomState,
    /// How many names start with each character.
    initials: [u32; CHARS],
    changes: Vec<Change>,
    set_aside: Vec<Change>,
    /// By kind: local definitions older than this are hidden.
    floors: [u64; 5],
    global_markers: bool,
    /// The serials of the local warning markers, oldest first.
    local_markers: Vec<u64>,
    serial: u64,
    /// Rises when any text may read differently.
    pub regime: u64,
    /// Rises with `regime`, and when the shape of a watched symbol changes.
    pub epoch: u64,
    size: usize,
}

impl Environment {
    pub fn new() -> Self {
        Environment {
            alphabet: Alphabet::with_extra_letter(-1),
            symbols: (0..CHARS).map(|_| Symbol::default()).collect(),
            table: HashTable::new(),
            hasher: RandomState::default(),
            initials: [0; CHARS],
            changes: Vec::new(),
            set_aside: Vec::new(),
            floors: [0; 5],
            global_markers: false,
            local_markers: Vec::new(),
            serial: 0,
            regime: 1,
            epoch: 0,
            size: 0,
        }
    }

    #[inline]
    pub fn may_start_name(&self, c: Char) -> bool {
        self.initials[usize::from(c)] != 0
    }

    #[inline]
    pub fn find(&self, atom: &[Char]) -> Option<SymbolId> {
        match atom {
            &[c] => Some(usize::from(c)),
            _ => self.table.find(self.hasher.hash_one(atom), |&id| self.symbols[id].atom.iter().eq(atom)).copied(),
        }
    }

    fn intern(&mut self, atom: &[Char]) -> SymbolId {
        self.find(atom).unwrap_or_else(|| {
            let Self { symbols, table, hasher, .. } = self;
            let id = symbols.len();
            symbols.push(Symbol { atom: atom.into(), ..Symbol::default() });
            table.insert_unique(hasher.hash_one(atom), id, |&id| hasher.hash_one(&*symbols[id].atom));
            self.size += size_of::<Symbol>() + size_of_val(atom);
            id
        })
    }

    /// The symbol for `atom`. From now on a change to its shape raises the epoch.
    pub fn watch(&mut self, atom: &[Char]) -> SymbolId {
        let id = self.intern(atom);
        if std::mem::replace(&mut self.symbols[id].watched, self.regime) != self.regime {
            self.symbols[id].shape = self.new_shape(id);
        }
        id
    }

    #[inline]
    pub fn shape(&self, symbol: SymbolId) -> u64 {
        self.symbols[symbol].shape
    }

    fn new_shape(&mut self, symbol: SymbolId) -> u64 {
        match self.chain(symbol) {
            [] => 0,
            [only] if !self.is_hidden(only) => only.definition.shape(),
            // Counting down from the top keeps clear of the definitions' own shapes.
            _ => {
                self.serial += 1;
                u64::MAX - self.serial
            }
        }
    }

    #[inline]
    pub fn chain(&self, symbol: SymbolId) -> &[Entry] {
        &self.symbols[symbol].chain
    }

    #[inline]
    pub fn is_hidden(&self, entry: &Entry) -> bool {
        entry.scope == Scope::Local && entry.serial < self.floors[entry.kind as usize]
    }

    /// Whether a macro name needs a warning marker before it.
    #[inline]
    pub fn warning_mode(&self) -> bool {
        self.global_markers
            || self.local_markers.last().is_some_and(|&serial| serial >= self.floors[Kind::Warning as usize])
    }

    /// The names that the user has defined and that are in force, oldest first.
    pub fn user_names(&self) -> Vec<&Entry> {
        let all = self.symbols.iter().flat_map(|symbol| &symbol.chain);
        let mut names: Vec<_> = all.filter(|entry| entry.scope != Scope::BuiltIn && !self.is_hidden(entry)).collect();
        names.sort_by_key(|entry| (entry.serial, entry.name));
        names
    }

    pub fn set_extra_letter(&mut self, code: i64) {
        self.alphabet = Alphabet::with_extra_letter(code);
        self.change_regime();
    }

    pub fn change_regime(&mut self) {
        self.regime += 1;
        self.epoch += 1;
    }

    /// `depth_of_piece` is what `depth` gave when the present piece of text began.
    pub fn define(&mut self, definition: Definition, scope: Scope, depth_of_piece: usize) {
        let definition = Rc::new(definition);
        let kind = definition.kind();
        self.serial += 1;
        let serial = self.serial;
        for name in definition.structure.choices(0) {
            let lone = definition.structure.is_lone_atom();
            let entry = || Entry { definition: definition.clone(), name, lone, kind, scope, serial };
            let symbol = self.intern(&definition.structure.delimiters[name].parts[0].atom);
            let new = entry();
            self.size += definition.size();
            let old = self.swap(symbol, &entry(), Some(new));
            // Defining a local again and again in one piece of text takes no more room than doing it once.
            let repeated = match (&old, self.changes[depth_of_piece..].last_mut()) {
                (Some(old), Some(Change::Name { name, .. })) if kind != Kind::Warning && name.displaces(old) => {
                    *name = entry();
                    true
                }
                _ => false,
            };
            if scope == Scope::Local && !repeated {
                self.changes.push(Change::Name { symbol, name: entry(), other: old });
            } else if let Some(old) = old {
                self.size -= old.definition.size();
            }
        }
        if kind == Kind::Warning {
            match scope {
                Scope::Local => self.local_markers.push(serial),
                _ => self.global_markers = true,
            }
            self.change_regime();
        }
    }

    /// Puts `new` in the place that `name` has in its chain, and returns what was there.
    fn swap(&mut self, symbol: SymbolId, name: &Entry, new: Option<Entry>) -> Option<Entry> {
        let chain = &mut self.symbols[symbol].chain;
        let initials = &mut self.initials[usize::from(name.parts()[0].atom[0])];
        let old = match (chain.iter().position(|entry| name.displaces(entry)), new) {
            (Some(place), Some(new)) => Some(std::mem::replace(&mut chain[place], new)),
            (Some(place), None) => {
                *initials -= 1;
                Some(chain.remove(place))
            }
            (None, new) => {
                *initials += u32::from(new.is_some());

                chain.extend(new);
                None
            }
        };
        if self.symbols[symbol].watched == self.regime {
            let shape = self.new_shape(symbol);
            self.epoch += u64::from(std::mem::replace(&mut self.symbols[symbol].shape, shape) != shape);
        }
        old
    }

    /// MCNODEF and its like.
    pub fn hide(&mut self, kind: Kind) {
        self.serial += 1;
        let other = std::mem::replace(&mut self.floors[kind as usize], self.serial);
        self.changes.push(Change::Floor { kind, other });
        self.change_regime();
    }

    /// Undoes a change that is in force, or redoes one that is not.
    fn toggle(&mut self, change: &mut Change) {
        match change {
            Change::Name { symbol, name, other } => {
                *other = self.swap(*symbol, name, other.take());
                if name.kind == Kind::Warning {
                    if self.local_markers.pop_if(|serial| *serial == name.serial).is_none() {
                        self.local_markers.push(name.serial);
                    }
                    self.change_regime();
                }
            }
            Change::Floor { kind, other } => {
                std::mem::swap(&mut self.floors[*kind as usize], other);
                self.change_regime();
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
        while self.depth() > depth
            && let Some(mut change) = self.changes.pop()
        {
            self.toggle(&mut change);
            if let Change::Name { name, .. } = change {
                self.size -= name.definition.size();
            }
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
