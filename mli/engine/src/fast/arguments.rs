//! Inserting arguments and delimiters, without frames.

use super::code::{Code, Nature, Step};
use super::plan::{Action, Inserted, Number, Value};
use super::sheet::{Arguments, Context, Lent, Miss, Sheet, Tried, or_decline};
use crate::inserts::inserted_span;
use crate::machine::{Machine, Owner};
use crate::text::Span;

/// A chain of arguments, each handed on from the call before, is followed only so far. What is done
/// before the plain path has to take over is done again at each link.
const LONGEST_CHAIN: u32 = 12;

impl Machine<'_> {
    #[inline]
    pub(super) fn inserted_value<'m>(
        &'m self,
        inserted: &Inserted,
        context: &Context<'m>,
        sheet: &mut Sheet,
    ) -> Tried<Lent<'m>> {
        let n = self.subscript(inserted, context, sheet)?;
        self.numbered_value(inserted, n, context, sheet)
    }

    /// As `inserted_value`, but an argument that is one insert of a number gives that, and not its digits.
    #[inline]
    pub(super) fn inserted_number<'m>(
        &'m self,
        inserted: &Inserted,
        context: &Context<'m>,
        sheet: &mut Sheet,
    ) -> Tried<Result<i64, Lent<'m>>> {
        let n = self.subscript(inserted, context, sheet)?;
        let number = match *context.arguments {
            Arguments::Planned(call, round) => match call.template(inserted, n) {
                Some(template) if template.calls == 0 => match &template.values[..] {
                    [Value::Number(number)] => {
                        Some(sheet.has_room().and_then(|()| self.work_out(number, &round, sheet)))
                    }
                    _ => None,
                },
                _ => None,
            },
            Arguments::Framed(owner) if inserted.evaluated => {
                let (call, span) = self.find_framed(inserted, n, owner)?;
                let number = |code: &Code| Some(self.number_round(call, code.as_number()?, context.depth, sheet));
                self.pieces[call].with_argument_code(&self.environment, (n as usize, span), number).flatten()
            }
            _ => None,
        };
        match number {
            Some(number) => number.map(Ok),
            None => self.numbered_value(inserted, n, context, sheet).map(Err),
        }
    }

    #[inline(always)]
    fn subscript(&self, inserted: &Inserted, context: &Context, sheet: &mut Sheet) -> Tried<i64> {
        self.work_out(&inserted.number, context, sheet).map_err(|_| Miss::Declined)
    }

    fn numbered_value<'m>(
        &'m self,
        inserted: &Inserted,
        n: i64,
        context: &Context<'m>,
        sheet: &mut Sheet,
    ) -> Tried<Lent<'m>> {
        let (text, marks) = match context.arguments {
            Arguments::Written(text, marks) => (*text, *marks),
            Arguments::Planned(call, round) => match call.template(inserted, n) {
                Some(template) => return sheet.has_room().and_then(|()| self.template(template, round, sheet)),
                None => (&*call.text, &*call.marks),
            },
            &Arguments::Framed(owner) => return self.framed_value(inserted, n, owner, context.depth, sheet),
        };
        let text = or_decline(inserted_span(inserted.letter, n, marks, text))?.of(text);
        if inserted.evaluated { self.words_value(text, context.depth, sheet) } else { Ok(Some(text)) }
    }

    #[inline(always)]
    fn framed_value(
        &self,
        inserted: &Inserted,
        n: i64,
        owner: Owner,
        depth: u32,
        sheet: &mut Sheet,
    ) -> Tried<Lent<'_>> {
        let (call, span) = self.find_framed(inserted, n, owner)?;
        match inserted.evaluated {
            true => self.argument_value(call, (n as usize, span), depth, sheet),
            false => Ok(Some(span.of(&self.pieces[call].text.chars))),
        }
    }

    /// The call, and the span of its argument or delimiter; unless local definitions must be set aside for that.
    #[inline(always)]
    fn find_framed(&self, inserted: &Inserted, n: i64, owner: Owner) -> Tried<(usize, Span)> {
        let (call, span) = or_decline(self.inserted_text(inserted.letter, n, owner).ok())?;
        let is_hindered =
            inserted.evaluated && inserted.protected && self.calls[call].depth != self.environment.depth();
        or_decline((!is_hindered).then_some((call, span)))
    }

    /// Does `work` in the context of the text that holds `call`.
    #[inline]
    fn round<T>(&self, call: usize, depth: u32, work: impl FnOnce(&Context) -> Tried<T>) -> Tried<T> {
        or_decline((depth < LONGEST_CHAIN).then_some(()))?;
        let owner = self.pieces[call].owner;
        work(&self.context(&Arguments::Framed(owner), self.temporaries_of(owner), depth + 1))
    }

    #[inline]
    fn number_round(&self, call: usize, number: &Number, depth: u32, sheet: &mut Sheet) -> Tried<i64> {
        self.round(call, depth, |round| self.work_out(number, round, sheet))
    }

    /// Evaluates an argument of `call`, given by its number and its span.
    pub(super) fn argument_value(
        &self,
        call: usize,
        argument: (usize, Span),
        depth: u32,
        sheet: &mut Sheet,
    ) -> Tried<Lent<'_>> {
        let text = argument.1.of(&self.pieces[call].text.chars);
        let from_code = |code: &Code| match (code.nature, &*code.steps) {
            (Nature::Verbatim, _) => Ok(Some(text)),
            (Nature::SelfContained | Nature::General, _) => Err(Miss::Declined),
            // An argument that is only handed on need not be copied.
            (_, [Step { action: Action::Value(Value::Inserted(inserted)), .. }]) => {
                let n = self.round(call, depth, |round| self.subscript(inserted, round, sheet))?;
                self.framed_value(inserted, n, self.pieces[call].owner, depth + 1, sheet)
            }
            _ => self.round(call, depth, |round| self.push_steps(code, round, sheet)).map(|()| None),
        };
        let from_code = self.pieces[call].with_argument_code(&self.environment, argument, from_code);
        from_code.unwrap_or_else(|| self.words_value(text, depth, sheet))
    }
}
