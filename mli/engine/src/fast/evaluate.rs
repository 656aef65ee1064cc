//! Working out the values of planned calls, without frames.
//!
//! Nothing here changes the machine. Text and the count of calls go on a sheet, so whoever meets anything
//! else, an error included, can put those two back and leave the call to the plain path.

use super::code::{Code, Nature, Step};
use super::plan::{Action, Condition, Inserted, Number, Template, Value};
use crate::definition::{Definition, Meaning};
use crate::environment::Entry;
use crate::expression::{self, Fault, Form, Operands, apply, integer};
use crate::machine::{Machine, Owner};
use crate::operations::{compare, position};
use crate::symbols::SymbolId;
use crate::text::{Char, Span, push_decimal};
use crate::variables::{Bank, S, element};

/// Following arguments and macros into their own texts recurses natively, so it goes only so deep.
const DEEPEST: u32 = 12;

/// A longer text is not searched for names at each use, but left to be compiled.
const LONGEST_SEARCHED: usize = 48;

/// The machine's `values` and `performed`, taken out of it so that the rest can be read freely.
pub(super) struct Sheet {
    pub values: Vec<Char>,
    pub performed: i64,
}

impl Sheet {
    #[inline]
    pub fn state(&self) -> (usize, i64) {
        (self.values.len(), self.performed)
    }

    #[inline]
    pub fn back_to(&mut self, (len, performed): (usize, i64)) {
        self.values.truncate(len);
        self.performed = performed;
    }

    #[inline]
    pub fn push(&mut self, text: &[Char]) {
        match *text {
            [] => {}
            [c] => self.values.push(c),
            _ => self.values.extend_from_slice(text),
        }
    }
}

/// Whose arguments and temporaries are meant, and how many texts have been followed to get here.
pub(super) struct Context<'m> {
    owner: Owner,
    temporaries: &'m [i64],
    depth: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Miss {
    /// The call is for the plain path.
    Declined,
    /// A value that was taken for an integer is some other text.
    NotDigits,
}

pub(super) type Tried<T> = Result<T, Miss>;

/// A text that is lent where it lies, or `None` if it has been put on the sheet.
type Lent<'m> = Option<&'m [Char]>;

#[inline]
pub(super) fn or_decline<T>(found: Option<T>) -> Tried<T> {
    found.ok_or(Miss::Declined)
}

struct Variables<'m, 'io>(&'m Machine<'io>, &'m Context<'m>);

impl Operands for Variables<'_, '_> {
    #[inline]
    fn fetch(&mut self, bank: Bank, n: i64) -> Result<i64, Fault> {
        let variables = match bank {
            Bank::Permanent => &self.0.permanents,
            Bank::Temporary => self.1.temporaries,
            // These two lag behind until the output is written.
            Bank::System if n == S::OutputLine as i64 || n == S::AtLineStart as i64 => &[],
            Bank::System => &self.0.system.0[..],
        };
        element(n, variables.len()).map(|place| variables[place]).ok_or(Fault::IllegalValue)
    }
}

impl<'io> Machine<'io> {
    #[inline]
    pub(super) fn take_sheet(&mut self) -> Sheet {
        Sheet { values: std::mem::take(&mut self.values), performed: self.performed }
    }

    #[inline]
    pub(super) fn give_back(&mut self, sheet: Sheet) {
        // What it replaces is empty, and has nothing to free.
        std::mem::forget(std::mem::replace(&mut self.values, sheet.values));
        self.performed = sheet.performed;
    }

    /// Keeps what `work` puts on the sheet only if it succeeds.
    #[inline]
    pub(super) fn attempt<T>(&mut self, work: impl FnOnce(&Self, &mut Sheet) -> Tried<T>) -> Option<T> {
        let mut sheet = self.take_sheet();
        let before = sheet.state();
        let result = work(self, &mut sheet).inspect_err(|_| sheet.back_to(before));
        self.give_back(sheet);
        result.ok()
    }

    #[inline]
    pub(super) fn temporaries_of(&self, owner: Owner) -> Span {
        owner.map_or(Span::default(), |call| self.calls[call as usize].temporaries)
    }

    #[inline]
    pub(super) fn context(&self, owner: Owner, temporaries: Span, depth: u32) -> Context<'_> {
        Context { owner, temporaries: &self.temporaries[temporaries.start..temporaries.end], depth }
    }

    /// The context of the text that holds `call`.
    #[inline]
    fn context_round(&self, call: usize, depth: u32) -> Tried<Context<'_>> {
        let owner = self.pieces[call].owner;
        or_decline((depth < DEEPEST).then(|| self.context(owner, self.temporaries_of(owner), depth + 1)))
    }

    // ---- Numbers ----

    #[inline(always)]
    pub(super) fn work_out(&self, number: &Number, context: &Context, sheet: &mut Sheet) -> Tried<i64> {
        match *number {
            Number::Constant(n) => Ok(n),
            Number::Temporary(place) => or_decline(context.temporaries.get(place).copied()),
            Number::Permanent(place) => or_decline(self.permanents.get(place).copied()),
            _ => self.work_out_fully(number, context, sheet),
        }
    }

    fn work_out_fully(&self, number: &Number, context: &Context, sheet: &mut Sheet) -> Tried<i64> {
        match number {
            Number::Constant(_) | Number::Temporary(_) | Number::Permanent(_) => Err(Miss::Declined),
            &Number::Field(place, offset) => {
                let subscript = context.temporaries.get(place as usize).and_then(|base| base.checked_add(offset));
                or_decline(subscript.and_then(|n| Variables(self, context).fetch(Bank::Permanent, n).ok()))
            }
            Number::Fetch(bank, subscript) => {
                let n = self.work_out(subscript, context, sheet)?;
                or_decline(Variables(self, context).fetch(*bank, n).ok())
            }
            Number::Negate(number) => or_decline(self.work_out(number, context, sheet)?.checked_neg()),
            Number::Apply(operator, operands) => {
                let a = self.work_out(&operands.0, context, sheet)?;
                or_decline(apply(a, *operator, self.work_out(&operands.1, context, sheet)?).ok())
            }
            Number::Reread(number) => rereadable(self.work_out(number, context, sheet)?),
            Number::Counted(calls, number) => {
                sheet.performed += i64::from(*calls);
                self.work_out(number, context, sheet)
            }
            Number::Length(template) => self.length(template, context, sheet),
            Number::Digits(value) => self.digits(value, context, sheet),
            Number::Either(either) => {
                let before = sheet.state();
                match self.work_out(&either.0, context, sheet) {
                    Err(Miss::NotDigits) => {
                        sheet.back_to(before);
                        self.parsed(&either.1, context, sheet)
                    }
                    result => result,
                }
            }
            Number::Parsed(template) => self.parsed(template, context, sheet),
        }
    }

    #[inline(never)]
    fn length(&self, template: &Template, context: &Context, sheet: &mut Sheet) -> Tried<i64> {
        sheet.performed += 1;
        self.with_text(template, context, sheet, |text| Ok(text.len() as i64))
    }

    #[inline(never)]
    fn digits(&self, value: &Value, context: &Context, sheet: &mut Sheet) -> Tried<i64> {
        let start = sheet.values.len();
        let lent = match value {
            Value::Inserted(inserted) if inserted.evaluated => {
                let (call, argument) = self.find_inserted(inserted, context, sheet)?;
                let as_number = self.pieces[call].with_argument_code(&self.environment, argument, |code| {
                    let number = code.as_number()?;
                    Some(self.context_round(call, context.depth).and_then(|round| self.work_out(number, &round, sheet)))
                });
                match as_number.flatten() {
                    Some(n) => return rereadable(n?),
                    None => self.argument_value(call, argument, context.depth, sheet)?,
                }
            }
            _ => self.value(value, context, sheet)?,
        };
        let n = integer(lent.unwrap_or(&sheet.values[start..]));
        sheet.values.truncate(start);
        n.ok_or(Miss::NotDigits)
    }

    #[inline(never)]
    fn parsed(&self, template: &Template, context: &Context, sheet: &mut Sheet) -> Tried<i64> {
        self.with_text(template, context, sheet, |text| {
            let mut items = Vec::new();
            expression::parse(text, Form::Expression, &mut items);
            or_decline(expression::evaluate(&items, &mut Variables(self, context)).ok())
        })
    }

    // ---- Conditions ----

    #[inline(always)]
    pub(super) fn is_taken(&self, condition: &Condition, context: &Context, sheet: &mut Sheet) -> Tried<bool> {
        match condition {
            Condition::Always => Ok(true),
            Condition::Compare(wanted, relation, a, b) => {
                let a = self.work_out(a, context, sheet)?;
                Ok(compare(a, *relation, self.work_out(b, context, sheet)?) == *wanted)
            }
            Condition::Same(wanted, texts) => {
                self.with_texts(texts, context, sheet, |a, b| Ok((a.len() == b.len() && a.iter().eq(b)) == *wanted))
            }
            Condition::InClass(wanted, texts) => self.with_texts(texts, context, sheet, |text, class| {
                Ok(or_decline(self.environment.alphabet.in_class(text, class))? == *wanted)
            }),
        }
    }

    #[inline(never)]
    fn with_texts(
        &self,
        (first, second): &(Template, Template),
        context: &Context,
        sheet: &mut Sheet,
        test: impl FnOnce(&[Char], &[Char]) -> Tried<bool>,
    ) -> Tried<bool> {
        let start = sheet.values.len();
        let first = self.template(first, context, sheet)?;
        let middle = sheet.values.len();
        let second = self.template(second, context, sheet)?;
        let holds = test(first.unwrap_or(&sheet.values[start..middle]), second.unwrap_or(&sheet.values[middle..]));
        sheet.values.truncate(start);
        holds
    }

    // ---- Texts ----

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
    fn template<'m>(&'m self, template: &'m Template, context: &Context, sheet: &mut Sheet) -> Tried<Lent<'m>> {
        sheet.performed += template.calls;
        match &template.values[..] {
            [Value::Literal(text)] => Ok(Some(text)),
            [only] => self.value(only, context, sheet),
            values => values.iter().try_for_each(|value| self.push_value(value, context, sheet)).map(|()| None),
        }
    }

    pub(super) fn push_template(&self, template: &Template, context: &Context, sheet: &mut Sheet) -> Tried<()> {
        self.template(template, context, sheet).map(|lent| sheet.push(lent.unwrap_or_default()))
    }

    #[inline]
    pub(super) fn push_value(&self, value: &Value, context: &Context, sheet: &mut Sheet) -> Tried<()> {
        // Only the plain path can report a full workspace.
        if sheet.values.len() > self.budget.next_check + (1 << 18) {
            return Err(Miss::Declined);
        }
        self.value(value, context, sheet).map(|lent| sheet.push(lent.unwrap_or_default()))
    }

    fn value<'m>(&'m self, value: &'m Value, context: &Context, sheet: &mut Sheet) -> Tried<Lent<'m>> {
        // Whoever took a call in here for an integer has had its second try.
        let mut number = |number| self.work_out(number, context, sheet).map_err(|_| Miss::Declined);
        match value {
            Value::Literal(text) => Ok(Some(text)),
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
            &Value::Macro(symbol, link) => {
                self.constant(&self.environment.symbols[symbol].chain[link], context.depth, sheet)
            }
            Value::Substring(arguments) => self.substring_value(arguments, context, sheet),
        }
    }

    #[inline]
    fn inserted_value(&self, inserted: &Inserted, context: &Context, sheet: &mut Sheet) -> Tried<Lent<'_>> {
        let (call, argument) = self.find_inserted(inserted, context, sheet)?;
        match inserted.evaluated {
            true => self.argument_value(call, argument, context.depth, sheet),
            false => Ok(Some(argument.1.of(&self.pieces[call].text.chars))),
        }
    }

    #[inline(never)]
    fn substring_value<'m>(
        &'m self,
        (text, from, to): &'m (Template, Number, Number),
        context: &Context,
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

    // ---- Other texts ----

    /// The call, and the number and span of its argument or delimiter; unless local definitions must be set aside.
    #[inline(always)]
    fn find_inserted(
        &self,
        inserted: &Inserted,
        context: &Context,
        sheet: &mut Sheet,
    ) -> Tried<(usize, (usize, Span))> {
        let n = self.work_out(&inserted.number, context, sheet).map_err(|_| Miss::Declined)?;
        let (call, span) = or_decline(self.inserted_text(inserted.letter, n, context.owner).ok())?;
        let is_hindered =
            inserted.evaluated && inserted.protected && self.calls[call].depth != self.environment.depth();
        or_decline((!is_hindered).then_some((call, (n as usize, span))))
    }

    /// Evaluates an argument of `call`, given by its number and its span.
    #[inline]
    pub(super) fn argument_value(
        &self,
        call: usize,
        argument: (usize, Span),
        depth: u32,
        sheet: &mut Sheet,
    ) -> Tried<Lent<'_>> {
        let text = argument.1.of(&self.pieces[call].text.chars);
        let from_code = self.pieces[call].with_argument_code(&self.environment, argument, |code| match code.nature {
            Nature::Verbatim => Ok(Some(text)),
            Nature::General => Err(Miss::Declined),
            _ => match &*code.steps {
                // An argument that is only handed on need not be copied.
                [Step { action: Action::Value(Value::Inserted(inserted)), .. }] => {
                    self.inserted_value(inserted, &self.context_round(call, depth)?, sheet)
                }
                _ => self.push_code(code, &self.context_round(call, depth)?, sheet).map(|()| None),
            },
        });
        from_code.unwrap_or_else(|| self.words_value(text, depth, sheet))
    }

    fn push_code(&self, code: &Code, context: &Context, sheet: &mut Sheet) -> Tried<()> {
        code.steps.iter().try_for_each(|step| match &step.action {
            Action::Copy(text, calls) => {
                sheet.performed += calls;
                sheet.push(text);
                Ok(())
            }
            Action::Value(value) => self.push_value(value, context, sheet),
            _ => Err(Miss::Declined),
        })
    }

    /// The value of a call, if the macro always gives the same.
    #[inline]
    pub(super) fn constant<'m>(&'m self, called: &'m Entry, depth: u32, sheet: &mut Sheet) -> Tried<Lent<'m>> {
        sheet.performed += 1;
        if self.environment.copy_brief(called, &mut sheet.values) {
            return Ok(None);
        }
        self.replacement_value(&called.definition, depth, sheet)
    }

    #[inline(never)]
    fn replacement_value<'m>(&'m self, called: &'m Definition, depth: u32, sheet: &mut Sheet) -> Tried<Lent<'m>> {
        // More temporaries might be more than the workspace has room for.
        let Meaning::Macro { text, temporaries: ..=64, .. } = &called.meaning else { return Err(Miss::Declined) };
        match text.memo.whole.code(&self.environment) {
            None => self.words_value(&text.chars, depth, sheet),
            Some(code) if code.nature == Nature::Verbatim => Ok(Some(&text.chars)),
            Some(code) if code.nature == Nature::Constant => {
                self.push_code(&code, &Context { owner: None, temporaries: &[], depth }, sheet).map(|()| None)
            }
            Some(_) => Err(Miss::Declined),
        }
    }

    #[inline]
    fn word_value<'m>(&'m self, symbol: SymbolId, atom: &'m [Char], depth: u32, sheet: &mut Sheet) -> Tried<Lent<'m>> {
        match self.environment.word_macro(&self.environment.symbols[symbol]) {
            Some((_, entry)) => self.constant(entry, depth, sheet),
            None => Ok(Some(atom)),
        }
    }

    /// The value of a short text that has no code, if it holds nothing but constant macros.
    #[inline]
    fn words_value<'m>(&'m self, text: &'m [Char], depth: u32, sheet: &mut Sheet) -> Tried<Lent<'m>> {
        if text.len() > LONGEST_SEARCHED {
            return Err(Miss::Declined);
        }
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
        let is_full = sheet.values.len() > self.budget.next_check + (1 << 18);
        if depth >= DEEPEST || is_full || !self.environment.is_word(&self.environment.symbols[symbol]) {
            return Err(Miss::Declined);
        }
        sheet.push(&text[..atom.start]);
        let value = self.word_value(symbol, atom.of(text), depth + 1, sheet)?;
        if atom == Span::new(0, text.len()) {
            return Ok(value);
        }
        sheet.push(value.unwrap_or_default());
        let rest = self.words_value(&text[atom.end..], depth + 1, sheet)?;
        sheet.push(rest.unwrap_or_default());
        Ok(None)
    }
}

#[inline]
fn rereadable(n: i64) -> Tried<i64> {
    or_decline((n != i64::MIN).then_some(n))
}
