//! The hash table that leads from an atom to its chain of names.
//!
//! A name of several atoms lies at the end of a path: the symbol of each further atom is found under
//! the one before. So any number of names may share their first atom, at no cost to finding one.

use std::hash::BuildHasher;
use std::ops::{Index, IndexMut};
use std::rc::Rc;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use smallvec::SmallVec;

use crate::definition::Definition;
use crate::environment::Entry;
use crate::fast::Watch;
use crate::text::{Atom, CHARS, Char};

pub(crate) type SymbolId = u32;

/// How a symbol is reached: as the first atom of a name, or after another symbol.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Way(u32);

impl Way {
    pub const FIRST: Way = Way(0);

    /// With `gap`, spaces may stand between the two atoms.
    pub fn after(symbol: SymbolId, gap: bool) -> Way {
        Way((symbol + 1) << 1 | u32::from(gap))
    }

    pub fn back(self) -> Option<(SymbolId, bool)> {
        Some(((self.0 >> 1).checked_sub(1)?, self.0 & 1 != 0))
    }
}

/// A short atom itself, with its length in the top byte; or the hash of a long one.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Key(u64, u64);

const LONGEST_IN_KEY: usize = 15;

impl Key {
    #[inline]
    fn packed(chars: u128, len: usize) -> Key {
        Key(chars as u64, (chars >> 64) as u64 | (len as u64) << 56)
    }
}

#[inline]
fn hash(hasher: &RandomState, way: Way, key: Key) -> u64 {
    hasher.hash_one((key.0, key.1 ^ u64::from(way.0) << 24))
}

/// What a look-up needs comes first, and so lies together.
#[derive(Default)]
#[repr(C)]
pub(crate) struct Symbol {
    key: Key,
    pub way: Way,
    /// For a first atom, the exclusive-or of the symbols at which its names end. If it has one name, that leads to it.
    pub ends: SymbolId,
    /// How many names go on from here: at once, and after any spaces.
    pub longer: [u32; 2],
    /// The names that end here.
    pub chain: SmallVec<[Entry; 1]>,
    /// The atom, if it is too long for the key.
    long_atom: Box<[Char]>,
    pub watch: Watch,
}

impl Symbol {
    pub fn atom(&self) -> Atom {
        let (chars, len) = (u128::from(self.key.1) << 64 | u128::from(self.key.0), (self.key.1 >> 56) as usize);
        match len {
            1 => Atom::from_slice(&[chars as Char]),
            ..=LONGEST_IN_KEY => (0..len).rev().map(|i| Char::from((chars >> (8 * i)) as u8)).collect(),
            _ => Atom::from_slice(&self.long_atom),
        }
    }

    /// The definition of one of its entries.
    #[inline]
    pub fn definition<'s>(&self, entry: &'s Entry) -> &'s Rc<Definition> {
        entry.definition.get_or_init(|| Rc::new(entry.brief.definition(&self.atom())))
    }

    fn hash(&self, hasher: &RandomState) -> u64 {
        hash(hasher, self.way, self.key)
    }

    #[inline]
    pub fn has_longer_names(&self) -> bool {
        self.longer != [0, 0]
    }

    /// The name that is this atom alone, if no other starts with it.
    #[inline]
    pub fn only_name(&self) -> Option<&Entry> {
        if let ([only], false) = (&self.chain[..], self.has_longer_names()) { Some(only) } else { None }
    }

    #[inline]
    pub fn has_names(&self) -> bool {
        !self.chain.is_empty() || self.has_longer_names()
    }
}

pub(crate) struct Symbols {
    /// The first `CHARS` are the first atoms of one character, which need no hashing.
    all: Vec<Symbol>,
    table: HashTable<SymbolId>,
    hasher: RandomState,
    free: Vec<SymbolId>,
    sweep_at: usize,
}

/// Below this many, symbols without a name are not worth sweeping away.
const FIRST_SWEEP: usize = 1 << 14;

impl Symbols {
    pub fn new() -> Self {
        Symbols {
            all: (0..CHARS).map(|c| Symbol { key: Key::packed(c as u128, 1), ..Symbol::default() }).collect(),
            table: HashTable::new(),
            hasher: RandomState::default(),
            free: Vec::new(),
            sweep_at: FIRST_SWEEP,
        }
    }

    #[inline]
    fn key(&self, atom: &[Char]) -> Key {
        match atom.len() {
            len @ ..=LONGEST_IN_KEY => Key::packed(atom.iter().fold(0, |chars, &c| chars << 8 | u128::from(c)), len),
            _ => Key(self.hasher.hash_one(atom), u64::MAX),
        }
    }

    #[inline]
    fn find_key(&self, way: Way, key: Key, long_atom: &[Char]) -> Option<SymbolId> {
        let is_it = |&id: &SymbolId| {
            let symbol = &self[id];
            symbol.key == key && symbol.way == way && (long_atom.is_empty() || *symbol.long_atom == *long_atom)
        };
        self.table.find(hash(&self.hasher, way, key), is_it).copied()
    }

    #[inline]
    pub fn find(&self, way: Way, atom: &[Char]) -> Option<SymbolId> {
        match *atom {
            [c] if way == Way::FIRST => Some(c.into()),
            _ => self.find_key(way, self.key(atom), if atom.len() > LONGEST_IN_KEY { atom } else { &[] }),
        }
    }

    /// As `find`, for a first atom that is the first `len` of some bytes.
    #[inline]
    pub fn find_bytes(&self, bytes: &[u8], len: usize) -> Option<SymbolId> {
        match (bytes.first_chunk(), len) {
            (_, 1) => Some(bytes[0].into()),
            (Some(&window), ..=LONGEST_IN_KEY) => {
                self.find_key(Way::FIRST, Key::packed(u128::from_be_bytes(window) >> (128 - 8 * len), len), &[])
            }
            _ => self.find(Way::FIRST, &bytes[..len].iter().map(|&b| b.into()).collect::<SmallVec<[Char; 32]>>()),
        }
    }

    pub fn intern(&mut self, way: Way, atom: &[Char]) -> SymbolId {
        self.find(way, atom).unwrap_or_else(|| {
            let key = self.key(atom);
            let long_atom = if atom.len() > LONGEST_IN_KEY { atom.into() } else { Box::default() };
            let id = self.free.pop().unwrap_or_else(|| {
                self.all.push(Symbol::default());
                self.all.len() as SymbolId - 1
            });
            self[id] = Symbol { key, way, long_atom, ..Symbol::default() };
            let Self { all, table, hasher, .. } = self;
            table.insert_unique(hash(hasher, way, key), id, |&id| all[id as usize].hash(hasher));
            id
        })
    }

    #[inline]
    pub fn definition(&self, symbol: SymbolId, link: usize) -> &Rc<Definition> {
        self[symbol].definition(&self[symbol].chain[link])
    }

    pub fn reserve(&mut self, more: usize) {
        let Self { all, table, hasher, .. } = self;
        table.reserve(more, |&id| all[id as usize].hash(hasher));
        all.reserve(more);
    }

    pub fn entries(&self) -> impl Iterator<Item = (&Entry, &Rc<Definition>)> {
        self.all.iter().flat_map(|symbol| symbol.chain.iter().map(|entry| (entry, symbol.definition(entry))))
    }

    /// `watched` is how many symbols without a name may still be in use by the fast paths.
    pub fn is_crowded(&self, watched: usize) -> bool {
        self.table.len() >= self.sweep_at.max(2 * watched)
    }

    /// Frees the symbols that have no name, but for the `kept` and those on the way to them. True if there were any.
    pub fn sweep(&mut self, kept: impl Iterator<Item = SymbolId>) -> bool {
        let mut wanted: Vec<bool> = self.all.iter().map(Symbol::has_names).collect();
        for symbol in kept {
            let path = std::iter::successors(Some(symbol), |&id| Some(self[id].way.back()?.0));
            path.for_each(|id| wanted[id as usize] = true);
        }
        // Freeing costs the fast paths all that they remember, so it must be worth it.
        let worth_it = self.table.iter().filter(|&&id| !wanted[id as usize]).count() > self.table.len() / 2;
        if worth_it {
            for id in self.table.extract_if(|&mut id| !wanted[id as usize]) {
                self.all[id as usize] = Symbol::default();
                self.free.push(id);
            }
        }
        self.sweep_at = FIRST_SWEEP.max(4 * self.table.len());
        worth_it
    }
}

impl Index<SymbolId> for Symbols {
    type Output = Symbol;

    #[inline]
    fn index(&self, id: SymbolId) -> &Symbol {
        &self.all[id as usize]
    }
}

impl IndexMut<SymbolId> for Symbols {
    #[inline]
    fn index_mut(&mut self, id: SymbolId) -> &mut Symbol {
        &mut self.all[id as usize]
    }
}
