//! The texts of a plan.

use super::plan::{Number, Template, Value};
use super::sheet::{Arguments, Context, Lent, Miss, Sheet, Tried, or_decline};
use crate::machine::Machine;
use crate::operations::position;
use crate::symbols::SymbolId;
use crate::text::{Char, Span, push_decimal};
use crate::variables::element;

/// A longer text is not searched for names at each use, but left to be compiled.
const LONGEST_SEARCHED: usize = 48;

/// The most macros that are followed one into another, or one after another, in texts that have no code.
const MOST_WORDS: u32 = 12;

impl Machine<'_> {
    /// Shows `work` the value of a template, and leaves none of it on the sheet.
    #[inline]
    pub(super) fn with_text<T>(
        &self,
        template: &Template,
        context: &Context,
        sheet: &mut Sheet,
        work: impl FnOnce(&[Char]) -> Tried<T>,
    ) -> Tried<T> {
        let start = sheet.values.len();
        let result = work(self.template(template, context, sheet)?.unwrap_or(&sheet.values[start..]));
        sheet.values.truncate(start);
        result
    }

    #[inline]
    pub(super) fn template<'m>(
        &'m self,
        template: &'m Template,
        context: &Context<'m>,
        sheet: &mut Sheet,
    ) -> Tried<Lent<'m>> {
        sheet.performed += template.calls;
        match &template.values[..] {
            [Value::Literal(text)] => Ok(Some(text)),
            [only] => self.value(only, context, sheet),
            values => values.iter().try_for_each(|value| self.push_value(value, context, sheet)).map(|()| None),
        }
    }

    pub(super) fn push_template(&self, template: &Template, context: &Context, sheet: &mut Sheet) -> Tried<()> {
        self.template(template, context, sheet).map(|lent| sheet.push_lent(lent))
    }

    #[inline]
    pub(super) fn push_value(&self, value: &Value, context: &Context, sheet: &mut Sheet) -> Tried<()> {
        let lent = match value {
            Value::Inserted(inserted) => self.inserted_value(inserted, context, sheet)?,
            _ => self.value(value, context, sheet)?,
        };
        sheet.push_lent(lent);
        sheet.has_room()
    }

    pub(super) fn value<'m>(&'m self, value: &'m Value, context: &Context<'m>, sheet: &mut Sheet) -> Tried<Lent<'m>> {
        // Whoever took a call in here for an integer has had its second try.
        let mut number = |number| self.work_out(number, context, sheet).map_err(|_| Miss::Declined);
        match value {
            Value::Literal(text) => Ok(Some(text)),
            Value::Calls(calls) => {
                sheet.performed += i64::from(*calls);
                Ok(None)
            }
            Value::Number(n) => {
                let n = number(n)?;
                push_decimal(&mut sheet.values, n);
                Ok(None)
            }
            Value::CharacterVariable(n) => {
                Ok(Some(&self.characters.texts[or_decline(element(number(n)?, self.characters.texts.len()))?]))
            }
            Value::Inserted(inserted) => self.inserted_value(inserted, context, sheet),
            Value::Word(symbol, atom) => self.word_value(*symbol, atom, context.depth, sheet),
            Value::Call(call) => {
                let called = &self.environment.symbols[call.symbol].chain[call.link];
                self.call_value(called, &Arguments::Planned(call, *context), context.depth, sheet)
            }
            Value::Substring(arguments) => self.substring_value(arguments, context, sheet),
        }
    }

    #[inline(never)]
    fn substring_value<'m>(
        &'m self,
        (text, from, to): &'m (Template, Number, Number),
        context: &Context<'m>,
        sheet: &mut Sheet,
    ) -> Tried<Lent<'m>> {
        let start = sheet.values.len();
        sheet.performed += 1;
        let lent = self.template(text, context, sheet)?;
        let len = lent.map_or(sheet.values.len() - start, <[Char]>::len);
        let mut place = |number| self.work_out(number, context, sheet).map(|n| position(n, len));
        let mut kept = Span::default();
        if let Some(from) = place(from)?
            && let Some(to) = place(to)?.filter(|&to| to >= from)
        {
            kept = Span::new(from, to + 1);
        }
        if lent.is_none() {
            sheet.values.copy_within(start + kept.start..start + kept.end, start);
            sheet.values.truncate(start + kept.end - kept.start);
        }
        Ok(lent.map(|text| kept.of(text)))
    }

    #[inline]
    fn word_value<'m>(&'m self, symbol: SymbolId, atom: &'m [Char], depth: u32, sheet: &mut Sheet) -> Tried<Lent<'m>> {
        match self.environment.word_macro(&self.environment.symbols[symbol]) {
            Some((_, entry)) => self.call_value(entry, &Arguments::Framed(None), depth, sheet),
            None => Ok(Some(atom)),
        }
    }

    /// The value of a short text that has no code, if it holds nothing but constant macros.
    #[inline]
    pub(super) fn words_value<'m>(&'m self, text: &'m [Char], depth: u32, sheet: &mut Sheet) -> Tried<Lent<'m>> {
        if text.len() > LONGEST_SEARCHED {
            return Err(Miss::Declined);
        }
        if !text.iter().any(|&c| self.environment.may_start_name(c)) {
            return Ok(Some(text));
        }
        self.searched_words_value(text, depth, sheet)
    }

    #[inline(never)]
    fn searched_words_value<'m>(&'m self, text: &'m [Char], depth: u32, sheet: &mut Sheet) -> Tried<Lent<'m>> {
        let mut pos = 0;
        while pos < text.len() {
            let end = self.environment.alphabet.atom_end(text, pos);
            if let Some(symbol) = self.environment.find(&text[pos..end]) {
                return self.words_value_from(text, (symbol, Span::new(pos, end)), depth, sheet);
            }
            pos = end;
        }
        Ok(Some(text))
    }

    /// Goes on from an atom that starts a name.
    #[inline(never)]
    fn words_value_from<'m>(
        &'m self,
        text: &'m [Char],
        (symbol, atom): (SymbolId, Span),
        depth: u32,
        sheet: &mut Sheet,
    ) -> Tried<Lent<'m>> {
        sheet.has_room()?;
        if depth >= MOST_WORDS || !self.environment.is_word(&self.environment.symbols[symbol]) {
            return Err(Miss::Declined);
        }
        sheet.push(&text[..atom.start]);
        let value = self.word_value(symbol, atom.of(text), depth + 1, sheet)?;
        if atom == Span::new(0, text.len()) {
            return Ok(value);
        }
        sheet.push_lent(value);
        let rest = self.words_value(&text[atom.end..], depth + 1, sheet)?;
        sheet.push_lent(rest);
        Ok(None)
    }
}
