//! Where the constructions in a deep nest end.
//!
//! Each level of `F(F(F(...)))` is scanned once for every level round it. With their ends known, the scan
//! steps over an inner call at once, and the whole takes linear time.

use hashbrown::HashMap;

use super::basis::{Basis, Watcher};
use super::memo::Memo;
use crate::environment::Environment;
use crate::text::{Span, Text};

/// A nest is deep when so many constructions are open at once.
const DEEP: usize = 24;

/// A short part of a deep nest is cheap to scan, and so to compile.
const SHORT: usize = 256;

#[derive(Clone, Copy)]
pub(crate) struct Nest {
    /// Where the scan goes on, and the end of the last delimiter, which is further if that is exclusive.
    pub end: usize,
    pub reach: usize,
    /// The end of the piece that it was scanned in. In a longer one, a longer delimiter might match.
    pub limit: usize,
}

pub(crate) struct Nests {
    basis: Basis,
    watched: Span,
    /// By where the name stands, and the serial of its definition.
    ends: HashMap<(usize, u64), Nest>,
}

impl Nests {
    /// The construction that a name opens, if it ends within a piece that ends at `limit`.
    pub fn get(&self, name: (usize, u64), limit: usize) -> Option<Nest> {
        self.ends.get(&name).filter(|nest| nest.reach <= limit && limit <= nest.limit).copied()
    }

    pub fn insert(&mut self, name: (usize, u64), nest: Nest) {
        self.ends.insert(name, nest);
    }
}

impl Memo {
    /// Lends out the nests, if they are known for this part of the text.
    #[inline]
    pub fn take_nests(&self, part: Span, environment: &Environment) -> Option<Nests> {
        let covers = |nests: &mut Nests| nests.watched.start <= part.start && part.end <= nests.watched.end;
        let nests = self.extra()?.nests.borrow_mut().take_if(covers)?;
        nests.basis.holds(environment).then_some(nests)
    }

    pub(super) fn is_deep_nest(&self, part: Span) -> bool {
        part.end - part.start > SHORT && self.extra().is_some_and(|extra| extra.nests.borrow().is_some())
    }
}

impl Text {
    /// After a scan of `part` that had `deepest` constructions open: takes the nests back, or starts on them.
    #[inline]
    pub fn keep_nests(&self, lent: Option<Nests>, deepest: usize, part: Span, environment: &mut Environment) {
        if lent.is_some() || (deepest >= DEEP && !environment.warning_mode()) {
            let nests = lent.unwrap_or_else(|| {
                let mut watcher = Watcher::default();
                watcher.watch_all(environment, part.of(&self.chars));
                Nests { basis: watcher.basis(environment), watched: part, ends: HashMap::new() }
            });
            self.memo.extra_made().nests.replace(Some(nests));
        }
    }
}
