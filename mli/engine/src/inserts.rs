//! What an insert does once its flag and number are known, and the jumps to the labels that inserts place.

use crate::definition::Meaning;
use crate::expression::{Fault, Flag};
use crate::machine::{Label, Machine, Owner, Role};
use crate::messages::Aborted;
use crate::scan::{Mark, Place};
use crate::text::{Char, Span};

const MANY_LABELS: usize = 64;

/// Where `%An.`, `%Bn.` or `%Dn.` lies in the text of a call that has these marks.
#[inline(always)]
pub(crate) fn inserted_span(letter: u8, n: i64, marks: &[Mark], text: &[Char]) -> Option<Span> {
    let n = usize::try_from(n).ok()?;
    let delimiter = marks.get(n)?.span;
    if letter == b'D' {
        return Some(delimiter);
    }
    let argument = Span::new(marks[n.checked_sub(1)?].span.end, delimiter.start);
    Some(if letter == b'B' { argument } else { argument.trimmed(text) })
}

impl Machine<'_> {
    /// Completes the innermost call, an insert of text or of a label.
    pub fn insert(&mut self, flag: Flag, n: i64) -> Result<(), Aborted> {
        let start = self.call().value;
        match flag {
            Flag::Text { letter, evaluated } => match self.inserted_text(letter, n, self.top().owner) {
                Ok((call, span)) => self.insert_text(call, span, evaluated.then_some((n as usize, letter == b'D'))),
                Err(fault) => self.abandon(fault)?,
            },
            Flag::Label if n > 0 => {
                self.finish_with(0);
                self.place_label(n)?;
            }
            Flag::Label => self.abandon(Fault::Element(b'L', n))?,
            _ => match self.locate_character_variable(n) {
                Ok(place) => {
                    self.values.truncate(start);
                    self.values.extend_from_slice(&self.characters.texts[place]);
                    self.finish_with(self.values.len() - start);
                }
                Err(fault) => self.abandon(fault)?,
            },
        }
        Ok(())
    }

    /// The call that `%An.`, `%Bn.` or `%Dn.` refers to, and the place meant in the text that holds that call.
    #[inline(always)]
    pub fn inserted_text(&self, letter: u8, n: i64, owner: Owner) -> Result<(usize, Span), Fault> {
        let found = owner.and_then(|owner| {
            let (call, text) = (&self.calls[owner as usize], &self.pieces[owner as usize].text.chars);
            let marks = &self.marks[call.first_mark..=call.first_mark + call.arguments];
            Some((owner as usize, inserted_span(letter, n, marks, text)?))
        });
        found.ok_or(Fault::Element(letter, n))
    }

    /// `evaluated_as` is the text's number and whether it is a delimiter, unless it goes in as written.
    fn insert_text(&mut self, call: usize, span: Span, evaluated_as: Option<(usize, bool)>) {
        let text = self.pieces[call].text.clone();
        self.values.truncate(self.call().value);
        let Some((number, is_delimiter)) = evaluated_as else {
            self.values.extend_from_slice(span.of(&text.chars));
            return self.finish_with(span.end - span.start);
        };
        self.stop_gathering();
        let set_aside = match self.call().definition.meaning {
            Meaning::Insert { protected: true } => self.environment.set_aside(self.calls[call].depth),
            _ => 0,
        };
        let role = Role::Inserted { call: call as u32, number, is_delimiter };
        self.push_piece(text, span, role, self.pieces[call].owner, set_aside);
    }

    #[inline]
    fn label(&self, number: i64) -> Option<Label> {
        self.labels[self.top().first_label..].iter().find(|label| label.number == number).copied()
    }

    /// The scan has just passed the insert that places label `number`.
    #[inline]
    pub fn place_label(&mut self, number: i64) -> Result<(), Aborted> {
        self.leave_code();
        let piece = self.top_mut();
        piece.sought.take_if(|(sought, _)| *sought == number);
        let (label, role) = (Label { number, pos: piece.pos, extra_lines: piece.extra_lines }, piece.role);
        match self.label(number) {
            Some(first) if first.pos != label.pos => return self.report_label_again(number),
            None if role != Role::Source => self.labels.push(label),
            _ => {}
        }
        // Code finds a label without a search.
        if self.labels.len() - self.top().first_label > MANY_LABELS {
            self.join_code();
        }
        Ok(())
    }

    #[inline]
    pub fn jump(&mut self, number: i64, asked_at: Place) {
        if self.jump_in_code(number, asked_at) {
            return;
        }
        let passed = self.label(number);
        let piece = self.top_mut();
        match passed {
            _ if number == 0 => piece.pos = piece.span.end,
            Some(label) => {
                (piece.pos, piece.extra_lines) = (label.pos, label.extra_lines);
                self.join_code();
            }
            None => piece.sought = Some((number, asked_at)),
        }
    }
}
