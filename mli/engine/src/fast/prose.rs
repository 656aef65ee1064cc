//! Source text with no calls in it, or only those of constant macros, taken straight from the bytes read.
//!
//! Two masks of 64 bytes each, the bytes that start names and those that join into atoms, give the only
//! atoms that need looking up.

use super::byte_class::CHUNK;
use super::evaluate::Sheet;
use crate::machine::Machine;
use crate::text::{Char, NEWLINE};

/// The most bytes that are taken between two checks of the budgets.
const MOST: usize = 1 << 13;

fn copy(bytes: &[u8], sheet: &mut Sheet) {
    sheet.values.extend(bytes.iter().map(|&byte| Char::from(byte)));
}

impl Machine<'_> {
    /// Copies what it can of the lines that are waiting, if the scan stands at the start of one. False if that is nothing.
    #[inline]
    pub fn copy_prose(&mut self) -> bool {
        let environment = &self.environment;
        if !self.shortcuts || environment.may_start_name(NEWLINE) || self.pieces[0].sought.is_some() {
            return false;
        }
        let waiting = self.input.untouched(&self.system);
        // A line that starts with a call is the usual case in a mapping, and must cost next to nothing.
        if waiting.first().is_none_or(|&first| self.prose_misses >= 8 && environment.initial_bytes.has(first)) {
            self.prose_misses = self.prose_misses.wrapping_add(u8::from(!waiting.is_empty()));
            return false;
        }
        let mut sheet = self.take_sheet();
        let waiting = self.input.untouched(&self.system);
        let taken = self.copy_words(&waiting[..waiting.len().min(MOST)], &mut sheet);
        self.give_back(sheet);
        self.prose_misses = if taken == 0 { self.prose_misses.wrapping_add(1) } else { 0 };
        self.input.pass_untouched(taken, &mut self.system);
        taken > 0
    }

    /// Returns how many bytes it has dealt with. They end at the end of an atom.
    fn copy_words(&self, bytes: &[u8], sheet: &mut Sheet) -> usize {
        let (environment, letters) = (&self.environment, &self.environment.alphabet.bytes);
        let mut wanted = environment.initial_bytes;
        wanted.set(b'\r', true);
        // The last atom may go on in bytes that are not yet read.
        let bytes = &bytes[..bytes.iter().rposition(|&byte| !letters.has(byte)).map_or(0, |last| last + 1)];
        let mut copied = 0;
        for chunk in (0..bytes.len()).step_by(CHUNK) {
            let mut starts = wanted.members(&bytes[chunk..]);
            if starts == 0 {
                continue;
            }
            let joining = letters.members(&bytes[chunk..]);
            starts &= !(joining & (joining << 1 | u64::from(chunk > 0 && letters.has(bytes[chunk - 1]))));
            while starts != 0 {
                let offset = starts.trailing_zeros() as usize;
                starts &= starts - 1;
                let (start, run) = (chunk + offset, (joining >> offset).trailing_ones() as usize);
                let len = match offset + run {
                    CHUNK => bytes[start..].iter().take_while(|&&byte| letters.has(byte)).count(),
                    _ => run.max(1),
                };
                let symbol = environment.symbols.find_bytes(&bytes[start..], len).map(|id| &environment.symbols[id]);
                if symbol.is_none_or(|symbol| !symbol.has_names()) && bytes[start] != b'\r' {
                    continue;
                }
                copy(&bytes[copied..start], sheet);
                let before = sheet.state();
                let value = match symbol {
                    _ if bytes[start] == b'\r' => bytes[start..].starts_with(b"\r\n").then_some(None),
                    Some(symbol) if environment.is_word(symbol) && before.0 < self.budget.next_check + MOST => {
                        let called = environment.word_macro(symbol);
                        called.and_then(|(_, entry)| self.constant(entry, 0, sheet).ok())
                    }
                    _ => None,
                };
                let Some(lent) = value else {
                    sheet.back_to(before);
                    return start;
                };
                sheet.push(lent.unwrap_or_default());
                copied = start + len;
            }
        }
        copy(&bytes[copied..], sheet);
        bytes.len()
    }
}
