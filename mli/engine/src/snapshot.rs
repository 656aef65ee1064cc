//! Snapshots: the state of a process that has read its macros from stream 1, and nothing else yet.
//!
//! A snapshot holds the bytes that led to it, so one that does not suit a process is simply not used.

use std::hash::BuildHasher;
use std::rc::Rc;

use foldhash::quality::FixedState;
use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

use crate::definition::{Definition, Meaning, Scope};
use crate::environment::{Entry, History};
use crate::machine::Machine;
use crate::messages::Aborted;
use crate::structure::Structure;
use crate::text::Alphabet;
use crate::variables::{CharacterVariables, S, System};
use crate::words::Words;

/// Macros that take fewer calls than this are read again sooner than they are restored.
const WORTH_IT: i64 = 1000;

/// Where a snapshot is to go, and all but stream 1 that it depends on.
pub(crate) struct Wanted<'io> {
    pub store: &'io mut Vec<u8>,
    pub settings: String,
}

#[derive(Serialize, Deserialize)]
struct Snapshot<'s> {
    settings: &'s str,
    read: &'s [u8],
    #[serde(borrow)]
    written: Vec<&'s [u8]>,
    at_line_start: bool,
    line: i64,
    performed: i64,
    system: System,
    permanents: Vec<i64>,
    characters: CharacterVariables,
    words: Words,
    history: History,
    structures_parsed: u64,
    structures: Vec<Rc<Structure>>,
    /// Each with its place in `structures`.
    meanings: Vec<(usize, Meaning)>,
    /// A place in `meanings`, the name's own delimiter, its scope and its serial.
    names: Vec<(usize, u32, Scope, u64)>,
}

/// Guards against a damaged store, and one from another version.
fn seal(body: &[u8]) -> [u8; 8] {
    FixedState::default().hash_one((env!("CARGO_PKG_VERSION"), body)).to_le_bytes()
}

/// The place of `shared` in a list, which `add` lengthens if it is not yet there.
fn place<T>(places: &mut HashMap<*const T, usize>, shared: &Rc<T>, add: impl FnOnce()) -> usize {
    let next = places.len();
    *places.entry(Rc::as_ptr(shared)).or_insert_with(|| {
        add();
        next
    })
}

impl<'io> Machine<'io> {
    /// Starts from the snapshot in the store, or else gets ready to take one.
    pub fn use_snapshot(&mut self, wanted: Wanted<'io>) -> Result<(), Aborted> {
        let body = wanted.store.split_first_chunk().filter(|(first, body)| **first == seal(body));
        let snapshot = body.and_then(|(_, body)| postcard::from_bytes::<Snapshot>(body).ok());
        if let Some(snapshot) =
            snapshot.filter(|s| s.settings == wanted.settings && self.input.skip_start(s.read, s.line))
        {
            return self.restore(snapshot);
        }
        wanted.store.clear();
        self.input.record();
        self.output.record();
        self.snapshot = Some(wanted);
        Ok(())
    }

    /// Called between two steps of the source text. It takes the snapshot once stream 1 has no more to give.
    #[cold]
    pub fn consider_snapshot(&mut self) -> Result<(), Aborted> {
        if self.input.is_within_first_stream(&self.system) {
            return Ok(());
        }
        self.write_output()?;
        let (read, written) = (self.input.take_record(), self.output.take_record());
        let is_clean = self.pieces[0].sought.is_none() && !self.debugging.is_used && self.performed >= WORTH_IT;
        if let (Some(wanted), Some(read), Some(written), true) = (self.snapshot.take(), read, written, is_clean) {
            let written = written.iter().map(Vec::as_slice).collect();
            if let Ok(body) = postcard::to_stdvec(&self.capture(&wanted.settings, &read, written)) {
                *wanted.store = [&seal(&body)[..], &body].concat();
            }
        }
        Ok(())
    }

    fn capture<'s>(&self, settings: &'s str, read: &'s [u8], written: Vec<&'s [u8]>) -> Snapshot<'s> {
        let (mut structures, mut meanings, mut names) = (Vec::new(), Vec::new(), Vec::new());
        let (mut structure_places, mut meaning_places) = (HashMap::new(), HashMap::new());
        for (Entry { name, role, serial, .. }, definition) in self.environment.symbols.entries() {
            let Definition { structure, meaning } = &**definition;
            let structure = place(&mut structure_places, structure, || structures.push(structure.clone()));
            let meaning = place(&mut meaning_places, definition, || meanings.push((structure, meaning.clone())));
            names.push((meaning, *name, role.scope, *serial));
        }
        Snapshot {
            settings,
            read,
            written,
            at_line_start: self.output.at_line_start,
            line: self.input.line_at(0),
            performed: self.performed,
            system: self.system.clone(),
            permanents: self.permanents.clone(),
            characters: self.characters.clone(),
            words: self.words.clone(),
            history: self.environment.history.clone(),
            structures_parsed: self.structures.parsed,
            structures,
            meanings,
            names,
        }
    }

    /// Local definitions of the source text last as long as the process, so their undoing need not be restored.
    fn restore(&mut self, snapshot: Snapshot) -> Result<(), Aborted> {
        let Snapshot { structures, meanings, .. } = snapshot;
        let definition =
            |(place, meaning): (usize, _)| Rc::new(Definition { structure: structures[place].clone(), meaning });
        let definitions: Vec<_> = meanings.into_iter().map(definition).collect();
        self.environment.symbols.reserve(2 * snapshot.names.len());
        for (place, name, scope, serial) in snapshot.names {
            self.environment.install(&definitions[place], name as usize, scope, serial);
        }
        self.environment.history = snapshot.history;
        self.environment
            .set_alphabet(Alphabet::new(snapshot.system[S::ExtraLetter], self.environment.alphabet.is_wide));
        (self.system, self.permanents, self.characters) = (snapshot.system, snapshot.permanents, snapshot.characters);
        (self.words, self.performed) = (snapshot.words, snapshot.performed);
        (self.structures.parsed, self.output.at_line_start) = (snapshot.structures_parsed, snapshot.at_line_start);
        self.output.replay(&snapshot.written).map_err(|fault| self.abort_for_output(fault))
    }
}
