//! The expressions and conditions of a plan.

use super::plan::{Condition, Number, Template, Value};
use super::sheet::{Context, Miss, Sheet, Tried, or_decline};
use crate::expression::{self, Fault, Form, Operands, apply, integer};
use crate::machine::Machine;
use crate::operations::compare;
use crate::text::Char;
use crate::variables::{Bank, S, element};

struct Variables<'m, 'io>(&'m Machine<'io>, &'m Context<'m>);

impl Operands for Variables<'_, '_> {
    #[inline]
    fn fetch(&mut self, bank: Bank, n: i64) -> Result<i64, Fault> {
        let variables = match bank {
            Bank::Permanent => &self.0.permanents,
            Bank::Temporary => self.1.temporaries,
            // These lag behind until the input is passed, or the output written.
            Bank::System if [S::SourceLine, S::OutputLine, S::AtLineStart].map(|s| s as i64).contains(&n) => &[],
            Bank::System => &self.0.system.0[..],
        };
        element(n, variables.len()).map(|place| variables[place]).ok_or(Fault::IllegalValue)
    }
}

#[inline]
fn rereadable(n: i64) -> Tried<i64> {
    or_decline((n != i64::MIN).then_some(n))
}

impl Machine<'_> {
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
            Number::Counted(before, after, number) => {
                sheet.performed += i64::from(*before);
                self.work_out(number, context, sheet).inspect(|_| sheet.performed += i64::from(*after))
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
            Value::Inserted(inserted) => match self.inserted_number(inserted, context, sheet)? {
                Ok(n) => return rereadable(n),
                Err(lent) => lent,
            },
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
}
