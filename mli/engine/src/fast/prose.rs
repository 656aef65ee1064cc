//! Source text taken straight from the bytes read, as long as each call in it ends on its own line.
//!
//! Two masks of 64 bytes each, the bytes that start names and those that join into atoms, give the only
//! atoms that need looking up.

use super::byte_class::{ByteClass, CHUNK};
use super::sheet::{Arguments, Sheet};
use crate::definition::Kind;
use crate::machine::Machine;
use crate::messages::Aborted;
use crate::scan::{Event, Found, Mark, Place, Scan, Scanned, Scratch};
use crate::symbols::SymbolId;
use crate::text::{Char, NEWLINE, Text};

/// The most bytes that are taken between two checks of the budgets, and the most in one call.
const MOST: usize = 1 << 13;
const LONGEST_CALL: usize = 200;

/// After so many tries in a row that took nothing, only one in `RARELY` is made.
const PATIENCE: u8 = 8;
const RARELY: u8 = 32;

/// The room for scanning one call.
pub(crate) struct Prose {
    names: [Atom; CHUNK],
    window: Window,
    marks: Vec<Mark>,
    scratch: Scratch,
    misses: u8,
}

impl Default for Prose {
    fn default() -> Self {
        let (window, marks, scratch, misses) = Default::default();
        Prose { names: [Atom::default(); CHUNK], window, marks, scratch, misses }
    }
}

#[derive(Clone, Copy, Default)]
struct Atom {
    start: u16,
    len: u16,
    symbol: Option<SymbolId>,
}

/// The rest of a line, and how much of it the scan has looked at.
#[derive(Default)]
struct Window {
    chars: Vec<Char>,
    seen: usize,
}

impl Scanned for Window {
    const IS_SOURCE: bool = true;

    fn chars(&self) -> &[Char] {
        &self.chars
    }

    #[inline]
    fn look(&mut self, pos: usize) -> Option<Char> {
        self.seen = self.seen.max(pos + 1);
        self.chars.get(pos).copied()
    }

    fn place(&self, _: usize) -> Place {
        Place::default()
    }

    fn count_extra_line(&mut self) {}
}

/// What became of an atom that starts a name.
enum Taken {
    /// So many bytes have been dealt with.
    Done(usize),
    /// They are a call that needs frames. It is in the window.
    Call(Found, usize),
    Nothing,
}

#[inline]
fn copy(bytes: &[u8], to: &mut Vec<Char>) {
    match *bytes {
        [] => {}
        [byte] => to.push(byte.into()),
        _ => to.extend(bytes.iter().map(|&byte| Char::from(byte))),
    }
}

impl Machine<'_> {
    /// Takes what it can of the bytes that are waiting, if the scan has looked at none of them. False if that is nothing.
    #[inline]
    pub fn take_prose(&mut self) -> Result<bool, Aborted> {
        let is_plain = self.shortcuts && self.pieces[0].sought.is_none() && !self.environment.warning_mode();
        if !is_plain || self.input.untouched(&self.system).is_empty() {
            return Ok(false);
        }
        let Some(mut prose) = self.prose.take() else { return Ok(false) };
        prose.misses = prose.misses.wrapping_add(1);
        let (mut taken, mut call) = (0, None);
        if prose.misses <= PATIENCE || prose.misses.is_multiple_of(RARELY) {
            let mut sheet = self.take_sheet();
            let waiting = self.input.untouched(&self.system);
            (taken, call) = self.take_bytes(&waiting[..waiting.len().min(MOST)], &mut prose, &mut sheet);
            self.give_back(sheet);
            self.input.pass_untouched(taken, &mut self.system);
            prose.misses *= u8::from(taken == 0);
        }
        if call.is_some() {
            self.hold(&prose);
        }
        self.prose = Some(prose);
        call.map_or(Ok(()), |found| {
            let past_name = self.pieces[0].text.chars[0] != NEWLINE;
            let lines = self.input.line_at(0).wrapping_sub(i64::from(self.input.at_line_start && past_name));
            self.begin_call(Found { begun: Place { pos: 0, lines }, ..found }, 0)
        })?;
        Ok(taken > 0)
    }

    /// Makes the call in the window the one that the source text is performing.
    fn hold(&mut self, prose: &Prose) {
        self.marks.extend_from_slice(&prose.marks);
        Text::replace(&mut self.pieces[0].text, &prose.window.chars[..prose.window.seen]);
    }

    /// Returns how many bytes it has dealt with, and the call that they end with, if that needs frames.
    fn take_bytes(&self, bytes: &[u8], prose: &mut Prose, sheet: &mut Sheet) -> (usize, Option<Found>) {
        let (letters, mut wanted) = (&self.environment.alphabet.bytes, self.environment.initial_bytes);
        wanted.set(b'\r', true);
        // The last atom may go on in bytes that are not yet read.
        let bytes = &bytes[..bytes.iter().rposition(|&byte| !letters.has(byte)).map_or(0, |last| last + 1)];
        let (mut copied, mut chunk) = (0, 0);
        while chunk < bytes.len() {
            let count = self.find_names(bytes, chunk, &wanted, &mut prose.names);
            for i in 0..count {
                let Atom { start, len, symbol } = prose.names[i];
                let (start, len) = (usize::from(start), usize::from(len));
                if start < copied {
                    continue;
                }
                copy(&bytes[copied..start], &mut sheet.values);
                match self.take_name(symbol, &bytes[start..], len, prose, sheet) {
                    Taken::Done(len) => copied = start + len,
                    Taken::Call(found, len) => return (start + len, Some(found)),
                    Taken::Nothing => return (start, None),
                }
            }
            chunk = copied.max(chunk + CHUNK);
        }
        copy(&bytes[copied..], &mut sheet.values);
        (bytes.len(), None)
    }

    /// Lists the atoms of a chunk that start names, and any CR. Looking them all up at once lets their cache misses overlap.
    #[inline]
    fn find_names(&self, bytes: &[u8], chunk: usize, wanted: &ByteClass, names: &mut [Atom]) -> usize {
        let (symbols, letters) = (&self.environment.symbols, &self.environment.alphabet.bytes);
        let (mut starts, mut count) = (wanted.members(&bytes[chunk..]), 0);
        if starts == 0 {
            return 0;
        }
        let joining = letters.members(&bytes[chunk..]);
        starts &= !(joining & (joining << 1 | u64::from(chunk > 0 && letters.has(bytes[chunk - 1]))));
        while starts != 0 {
            let offset = starts.trailing_zeros() as usize;
            starts &= starts - 1;
            let (start, run) = (chunk + offset, (joining >> offset).trailing_ones() as usize);
            let len = match offset + run {
                CHUNK => run + bytes[start + run..].iter().take_while(|&&byte| letters.has(byte)).count(),
                _ => run.max(1),
            };
            let symbol = symbols.find_bytes(&bytes[start..], len).filter(|&symbol| symbols[symbol].has_names());
            names[count] = Atom { start: start as u16, len: len as u16, symbol };
            count += usize::from(symbol.is_some() | (bytes[start] == b'\r'));
        }
        count
    }

    #[inline]
    fn take_name(
        &self,
        symbol: Option<SymbolId>,
        bytes: &[u8],
        len: usize,
        prose: &mut Prose,
        sheet: &mut Sheet,
    ) -> Taken {
        let (environment, before) = (&self.environment, sheet.state());
        let Some(symbol) = symbol.filter(|_| bytes[0] != b'\r') else {
            let is_dropped = bytes.starts_with(b"\r\n") && !environment.may_start_name(NEWLINE);
            return if is_dropped { Taken::Done(1) } else { Taken::Nothing };
        };
        if before.0 >= self.budget.next_check + MOST || before.1 > self.budget.steps {
            return Taken::Nothing;
        }
        if let Some(only) = environment.symbols[symbol].only_name()
            && !environment.is_hidden(only)
            && environment.copy_brief(only, &mut sheet.values)
        {
            sheet.performed += 1;
            return Taken::Done(len);
        }
        self.take_construction(symbol, bytes, len, prose, sheet)
    }

    #[inline(never)]
    fn take_construction(
        &self,
        symbol: SymbolId,
        bytes: &[u8],
        len: usize,
        prose: &mut Prose,
        sheet: &mut Sheet,
    ) -> Taken {
        let (Prose { window, marks, scratch, .. }, before) = (prose, sheet.state());
        let bytes = &bytes[..bytes.len().min(LONGEST_CALL)];
        let line =
            memchr::memchr2(b'\n', b'\r', bytes).map_or(bytes.len(), |end| end + usize::from(bytes[end] == b'\n'));
        if line < len {
            return Taken::Nothing;
        }
        window.chars.clear();
        marks.clear();
        window.seen = len;
        copy(&bytes[..line], &mut window.chars);
        let mut scan = Scan::new(window, 0, &self.environment, &mut sheet.values, marks, scratch);
        scan.leap = true;
        let (event, end) = (scan.construction_at(symbol, len), scan.pos);
        let taken = match event {
            _ if window.seen > line || end == 0 => Taken::Nothing,
            Event::Passed => return Taken::Done(end),
            Event::Call(found) => {
                let called = &self.environment.symbols[found.symbol].chain[found.link];
                let arguments = Arguments::Written(&window.chars, marks);
                match (called.role.kind == Kind::Macro).then(|| self.call_value(called, &arguments, 0, sheet)) {
                    Some(Ok(lent)) => {
                        sheet.push_lent(lent);
                        return Taken::Done(end);
                    }
                    // A character that has been looked at must stay read, whatever the call does to the input.
                    _ if window.seen == end && !self.environment.alphabet.joins(window.chars[end - 1]) => {
                        Taken::Call(found, end)
                    }
                    _ => Taken::Nothing,
                }
            }
            _ => Taken::Nothing,
        };
        scratch.open.clear();
        sheet.back_to(before);
        taken
    }
}
