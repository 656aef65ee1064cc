//! Calling a macro without frames, where it changes nothing but its own temporaries.

use super::code::{Code, Nature};
use super::plan::{Action, Target};
use super::sheet::{Arguments, Context, Lent, Miss, Sheet, Tried, or_decline};
use crate::definition::Meaning;
use crate::environment::Entry;
use crate::machine::Machine;
use crate::text::Char;

/// A macro with more temporaries is given frames.
const MOST_TEMPORARIES: usize = 24;

impl Machine<'_> {
    #[inline]
    pub(super) fn call_value<'m>(
        &'m self,
        called: &'m Entry,
        arguments: &Arguments,
        depth: u32,
        sheet: &mut Sheet,
    ) -> Tried<Lent<'m>> {
        sheet.performed += 1;
        if self.environment.copy_brief(called, &mut sheet.values) {
            return Ok(None);
        }
        match called.definition.get() {
            Some(definition) => self.replacement_value(&definition.meaning, arguments, depth, sheet),
            None => called.brief.with_text(|text| {
                self.uncompiled_value(text, depth, sheet).map(|lent| sheet.push_lent(lent)).map(|()| None)
            }),
        }
    }

    fn uncompiled_value<'m>(&'m self, text: &'m [Char], depth: u32, sheet: &mut Sheet) -> Tried<Lent<'m>> {
        sheet.macro_depth += 1;
        let value = self.words_value(text, depth, sheet);
        sheet.macro_depth -= 1;
        value
    }

    #[inline(never)]
    fn replacement_value<'m>(
        &'m self,
        meaning: &'m Meaning,
        arguments: &Arguments,
        depth: u32,
        sheet: &mut Sheet,
    ) -> Tried<Lent<'m>> {
        let &Meaning::Macro { ref text, temporaries: count @ ..=MOST_TEMPORARIES, .. } = meaning else {
            return Err(Miss::Declined);
        };
        let Some(code) = text.memo.whole.code(&self.environment) else {
            return self.uncompiled_value(&text.chars, depth, sheet);
        };
        match code.nature {
            Nature::Verbatim => return Ok(Some(&text.chars)),
            Nature::General => return Err(Miss::Declined),
            _ => code.patience.try_now()?,
        }
        let mut temporaries = [0; MOST_TEMPORARIES];
        sheet.macro_depth += 1;
        temporaries[..3].copy_from_slice(&[arguments.count(), sheet.performed, sheet.macro_depth]);
        let done = self.run_apart(&code, arguments, &mut temporaries[..count], depth, sheet);
        sheet.macro_depth -= 1;
        done.map(|()| None).map_err(|_| code.patience.lose())
    }

    #[inline]
    fn run_apart(
        &self,
        code: &Code,
        arguments: &Arguments,
        temporaries: &mut [i64],
        depth: u32,
        sheet: &mut Sheet,
    ) -> Tried<()> {
        let may_go_on =
            |sheet: &Sheet| sheet.has_room().and(or_decline((sheet.performed <= self.budget.steps).then_some(())));
        may_go_on(sheet)?;
        let mut next = 0;
        while let Some(step) = code.steps.get(next) {
            next += 1;
            let context = Context { arguments, temporaries, depth };
            match &step.action {
                Action::Copy(text, calls) => sheet.copy(text, *calls),
                Action::Value(value) => self.push_value(value, &context, sheet)?,
                Action::SetTemporary(place, value) => {
                    sheet.performed += 1;
                    let value = self.work_out(value, &context, sheet)?;
                    *or_decline(temporaries.get_mut(*place))? = value;
                }
                Action::Go(condition, target) => {
                    sheet.performed += 1;
                    next = match *target {
                        _ if !self.is_taken(condition, &context, sheet)? => next,
                        Target::Ahead(to) => to,
                        Target::Back(to) => may_go_on(sheet).map(|()| to)?,
                        Target::Label(_) => return Err(Miss::Declined),
                    };
                }
                _ => return Err(Miss::Declined),
            }
        }
        Ok(())
    }

    /// Evaluates a text whose steps only yield text.
    pub(super) fn push_steps(&self, code: &Code, context: &Context, sheet: &mut Sheet) -> Tried<()> {
        code.steps.iter().try_for_each(|step| match &step.action {
            Action::Copy(text, calls) => {
                sheet.copy(text, *calls);
                Ok(())
            }
            Action::Value(value) => self.push_value(value, context, sheet),
            _ => Err(Miss::Declined),
        })
    }
}

impl Arguments<'_> {
    /// A word has no marks, so an insert of its name is declined.
    fn count(&self) -> i64 {
        match self {
            Arguments::Framed(_) => 0,
            Arguments::Planned(call, _) => call.marks.len() as i64 - 1,
            Arguments::Written(_, marks) => marks.len() as i64 - 1,
        }
    }
}
