//! Two fast paths of the scan, over text in which no name starts. `Scan::leap` turns them on.

use super::names::Kinds;
use super::{Mark, Scan, Scanned};
use crate::definition::Definition;
use crate::environment::Environment;
use crate::structure::{After, Delimiter, choices};
use crate::text::{Char, Span};

/// The first atom from `pos` on with which a name may start, or failing that one that reaches `limit`.
/// `pos` must be the start of an atom.
#[inline]
pub(super) fn leap(environment: &Environment, chars: &[Char], mut pos: usize, limit: usize) -> usize {
    let joins = |c| environment.alphabet.joins(c);
    let (start, chars) = (pos, &chars[..limit]);
    while pos < limit {
        let Some(offset) = chars[pos..].iter().position(|&c| environment.may_start_name(c)) else { break };
        pos += offset;
        if pos == start || !joins(chars[pos]) || !joins(chars[pos - 1]) {
            return pos;
        }
        pos = environment.alphabet.atom_end(chars, pos);
    }
    // The last atom may go on in text that is not yet read.
    let mut pos = limit.max(start);
    while pos > start && joins(chars[pos - 1]) {
        pos -= 1;
    }
    pos
}

impl<T: Scanned> Scan<'_, T> {
    /// Goes on from the delimiter `last` of an outermost construction, for as long as no name starts and each
    /// delimiter is a single mark of punctuation. Returns what is expected next, unless the construction has closed.
    #[inline]
    pub(super) fn take_plain_delimiters(&mut self, definition: &Definition, last: usize) -> Option<usize> {
        let (delimiters, environment) = (&definition.structure.delimiters[..], self.environment);
        let After::Expect(mut expected) = delimiters[last].after else { return None };
        let (chars, names_count) = (self.text.chars(), self.kinds_inside(definition) != Kinds::NONE);
        let (mut pos, most_marks) = (self.pos, self.marks.capacity());
        while let Some(&c) = chars.get(pos).filter(|_| self.leap && self.marks.len() < most_marks) {
            let mut starting = choices(delimiters, expected).filter(|&choice| delimiters[choice].initial == c);
            let choice = starting.next();
            let end = environment.alphabet.atom_end(chars, pos);
            if starting.next().is_some() || (names_count && environment.find(&chars[pos..end]).is_some()) {
                break;
            }
            match choice.map(|choice| (choice, &delimiters[choice])) {
                None if end < chars.len() => pos = end,
                Some((delimiter, &Delimiter { is_character: true, after, .. }))
                    if after != After::Exclusive && !environment.alphabet.joins(c) =>
                {
                    self.marks.push(Mark { span: Span::new(pos, end), delimiter });
                    pos = end;
                    let After::Expect(next) = after else {
                        self.text.look(end - 1);
                        self.pos = end;
                        return None;
                    };
                    expected = next;
                }
                _ => break,
            }
        }
        self.pos = pos;
        Some(expected)
    }
}
