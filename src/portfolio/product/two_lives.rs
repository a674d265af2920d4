//! A row of a policy sheet that has a second life.
//!
//! With both alive, every status is a sum of the two single lives and their joint life. Yearly
//! payments on the joint life are one sum down the first life's commutation column.

use super::row::{Fault, Field, Inputs, Row};
use super::standard::StandardResults;
use crate::contract::{
    Contract, Cost, Event, Frequency, Pattern, Plan, Policy, PolicyRecord, Stream, TwoLives,
};
use crate::error::{Error, Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::{Engine, Label, Quantity, Real, Symbol, function};
use crate::survival::Lives;
use crate::valuation::{Balance, Basis, ExpenseValues, Life};

/// Longer than any table, and short of the next run of a select one.
const FOR_LIFE: f64 = 500.0;

/// How many times the first life, the second life and their joint life count in a status.
type Signs = [i8; 3];
const SECOND: Signs = [0, 1, 0];
const JOINT: Signs = [0, 0, 1];
const LAST_SURVIVOR: Signs = [1, 1, -1];
const REVERSIONARY: Signs = [0, 1, -1];

struct Couple<'a> {
    bases: [&'a Basis; 2],
    /// The first life, the second, and the two jointly.
    lives: [Life; 3],
}

/// The results for when both are alive. `terms` gives the policy that the row describes.
pub(super) fn results<R: Real>(
    row: &Row,
    second_basis: &Basis,
    inputs: &Inputs,
    terms: impl FnOnce() -> Result<Policy, Fault>,
) -> Result<StandardResults<R>, Fault> {
    let statuses = Statuses::of(row.record)?;
    let couple = Couple::new([row.basis, second_basis], inputs)?;
    let policy = terms()?;
    let premiums = policy.premium_pattern().map_err(Field::PremiumTerm.blamed())?;
    let duration = inputs.number(Field::Duration)?;
    couple.check_in_force(&policy.benefits, duration.value()).map_err(Field::Duration.blamed())?;
    let costs = match row.expenses {
        Some(shared) => {
            Some(Cost::total(shared.expenses.costs(&policy.benefits, &policy.sum(), &premiums)?))
        }
        None => None,
    };
    let balance_at = |now: &R| -> Result<Balance<R>> {
        let benefits = couple.value(&policy.benefits, statuses.benefits, now)?;
        let annuity = couple.value(&premiums, statuses.premiums, now)?;
        let expenses = match &costs {
            Some(costs) => Some(ExpenseValues {
                fixed: couple.value(&costs.fixed, statuses.in_force, now)?,
                per_premium: couple.value(&costs.per_premium, statuses.premiums, now)?,
            }),
            None => None,
        };
        Ok(Balance { benefits, annuity, expenses })
    };
    let at_issue = balance_at(&R::from(0.0))?;
    at_issue.check()?;
    let duration = R::of(&duration);
    let now = (!duration.is_always_zero()).then(|| balance_at(&duration)).transpose()?;
    let results = StandardResults::by_equivalence(at_issue, now, ", with both alive");
    if !results.is_finite() {
        return Err(Error::invalid("its values are not finite numbers").into());
    }
    Ok(results)
}

/// On which lives each part of a policy depends.
struct Statuses {
    benefits: Signs,
    premiums: Signs,
    /// While this holds, the running expenses are spent.
    in_force: Signs,
}

impl Statuses {
    fn of(record: &PolicyRecord) -> Result<Self> {
        let all = |signs| Self { benefits: signs, premiums: signs, in_force: signs };
        match record.second_life.as_ref().map(|second| second.status) {
            Some(TwoLives::Joint) => Ok(all(JOINT)),
            Some(TwoLives::LastSurvivor) => Ok(all(LAST_SURVIVOR)),
            Some(TwoLives::Reversionary) => {
                ensure!(
                    matches!(record.plan, Plan::Annuity | Plan::PureEndowment),
                    "a reversionary policy pays a survivor, so its plan must be `annuity` or \
                     `pure_endowment`, not `{}`",
                    record.plan.name()
                );
                Ok(Self { benefits: REVERSIONARY, premiums: JOINT, in_force: SECOND })
            }
            None => Err(Error::invalid("the policy has no second life")),
        }
    }
}

impl<'a> Couple<'a> {
    fn new(bases: [&'a Basis; 2], inputs: &Inputs) -> Result<Self, Fault> {
        let life =
            |basis: &Basis, age: Field| basis.life(inputs.number(age)?).map_err(age.blamed());
        let first = life(bases[0], Field::Age)?;
        let second = life(bases[1], Field::Age2)?;
        let both = Lives::new([
            ("first", first.lifetime().clone()),
            ("second", second.lifetime().clone()),
        ])?;
        let joint = both.joint()?.at_interest(first.interest());
        Ok(Self { bases, lives: [first, second, joint] })
    }

    fn check_in_force(&self, benefits: &Contract, years: f64) -> Result<()> {
        let end = benefits.end().map_or(f64::INFINITY, |end| end.value());
        ensure!(
            years <= end + SAME_TIME,
            "the duration is {years}, which is past the end of the cover at {end}"
        );
        ensure!(
            self.lives[2].survival(&years) > 0.0,
            "the duration is {years}, but the two cannot both be alive by then"
        );
        Ok(())
    }

    fn value<R: Real>(&self, contract: &Contract, signs: Signs, now: &R) -> Result<R> {
        let mut total = R::from(0.0);
        for stream in &contract.streams {
            let unit = Contract::from(Stream { amount: 1.into(), ..stream.clone() });
            let mut value = R::from(0.0);
            for (place, sign) in signs.into_iter().enumerate().filter(|(_, sign)| *sign != 0) {
                let (life, is_joint) = (&self.lives[place], place == 2);
                let part = if is_joint {
                    self.joint_value(&unit, now)?
                } else {
                    life.expected(&unit, now)?
                };
                value = if sign > 0 { value + part } else { value - part };
            }
            let label = || {
                Label::new(Symbol::words("EPV"), "value of 1 on the two lives")
                    .method("exact, from commutation columns")
                    .engine(Engine::CommutationColumns)
            };
            total = total + R::of(&stream.amount) * value.step(label);
        }
        Ok(total)
    }

    /// The value on the joint life of a contract of one stream. Few have a short formula.
    fn joint_value<R: Real>(&self, unit: &Contract, now: &R) -> Result<R> {
        let (life, stream) = (&self.lives[2], &unit.streams[0]);
        if let Some(value) = self.by_columns(stream, now) {
            return Ok(value);
        }
        let sources = || {
            let mortality = life.survival(&Quantity::literal(0.5));
            let mut sources = vec![now.quantity(), stream.defer.clone(), mortality];
            sources.extend(stream.term.clone());
            sources.extend(life.interest().v());
            sources
        };
        Ok(R::figure(life.expected(unit, &now.value())?, "valuing the joint life", sources))
    }

    /// The value on the joint life of a level yearly stream, if every time in it is a whole age.
    fn by_columns<R: Real>(&self, stream: &Stream, now: &R) -> Option<R> {
        let (columns, table) = (self.bases[0].commutation()?, self.bases[1].table()?);
        let (defer, end) = (R::of(&stream.defer), stream.end::<R>());
        let (first, second) = (self.lives[0].single()?, self.lives[1].single()?);
        let mut times = [now.value(), defer.value(), first.age.value(), second.age.value()]
            .into_iter()
            .chain(stream.end());
        let is_yearly = stream.frequency == Frequency::YEARLY || stream.event == Event::Maturity;
        if !is_yearly
            || !matches!(stream.pattern, Pattern::Level)
            || !times.all(|time| time.is_whole())
        {
            return None;
        }
        let (x, y) = (
            first.position::<R>(&columns.table).year_and_part().0,
            second.position::<R>(table).year_and_part().0,
        );
        let weight = |time: &R| {
            R::lookup(columns.discounted(), &(x.clone() + time))
                * R::lookup(&table.columns().l, &(y.clone() + time))
        };
        let later = |time: &R| if now.is_always_zero() { time.clone() } else { time.at_least(now) };
        let now = &if now.is_always_zero() { now.clone() } else { now.whole() };
        let (from, to) = (
            if defer.is_always_zero() { now.clone() } else { later(&defer) },
            end.as_ref().map(later),
        );
        let here =
            weight(now).step(|| Label::new("D_xy", "discounted joint survivors").column("joint_D"));
        let annuity = || {
            let (start, stop) =
                (x.clone() + &from, x.clone() + to.clone().unwrap_or(R::from(FOR_LIFE)));
            let sum = R::sum_over(
                [&columns.table.columns().keys, columns.discounted()],
                |[key, discounted]| {
                    // Earlier rows count for nothing, but their look-up must still land in the
                    // table.
                    let years = R::call(&function::ABS, [&(key.clone() - &x)]);
                    let is_paid =
                        R::binary(function::Operator::AtMost, &start, &key) * key.below(&stop);
                    is_paid * discounted * R::lookup(&table.columns().l, &(y.clone() + years))
                },
            );
            sum.step(|| {
                Label::new("N_xy", "sum of the discounted joint survivors").column("joint_N")
            })
        };
        let (at_end, d) =
            (to.as_ref().map_or(R::from(0.0), weight), R::of(&self.lives[0].interest().d().ok()?));
        let value = match stream.event {
            Event::AnnuityDue => annuity(),
            Event::Death => weight(&from) - at_end - d * annuity(),
            Event::Endowment => weight(&from) - d * annuity(),
            Event::Maturity => at_end,
            Event::AnnuityImmediate => return None,
        };
        // Past the end of a cover that matures, nothing is left.
        let value = match end.filter(|_| stream.event.on_maturity() && !now.is_always_zero()) {
            Some(end) => value * R::binary(function::Operator::AtMost, now, &end),
            None => value,
        };
        Some(value / here)
    }
}
