//! A row of a policy sheet that has a second life.
//!
//! With both alive, every status is a sum of the two single lives and their joint life. Yearly
//! payments on the joint life are one sum down the first life's commutation column.

use super::{Fault, Field, PolicyValues, Terms};
use crate::contract::{
    Contract, Event, Expenses, Frequency, Pattern, Plan, PolicyRecord, Stream, TwoLives,
};
use crate::error::{Error, Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::{Label, Quantity, Real, Symbol, function};
use crate::survival::Lives;
use crate::valuation::{Basis, Life};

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

impl<F: Fn(Field, f64) -> Quantity> Terms<'_, F> {
    /// The single premium, the net premium and the reserve with both alive; with expenses, the gross two as well.
    pub(crate) fn on_two_lives<R: Real>(
        &self,
        bases: [&Basis; 2],
        expenses: Option<&Expenses>,
    ) -> Result<Vec<R>, Fault> {
        let unblamed = |error| Fault { field: None, error };
        let (paid_on, premiums_on, in_force) = statuses(self.record).map_err(unblamed)?;
        let life =
            |basis: &Basis, field: Field| basis.life(self.number(field)?).map_err(field.blamed());
        let (first, second) = (life(bases[0], Field::Age)?, life(bases[1], Field::Age2)?);
        let both = Lives::new([
            ("first", first.lifetime().clone()),
            ("second", second.lifetime().clone()),
        ]);
        let joint =
            both.and_then(|both| both.joint()).map_err(unblamed)?.at_interest(first.interest());
        let couple = Couple { bases, lives: [first, second, joint] };

        let policy = self.policy()?;
        let (benefits, premiums) =
            (&policy.benefits, policy.premium_pattern().map_err(Field::PremiumTerm.blamed())?);
        let duration = self.number(Field::Duration)?;
        couple.check_in_force(benefits, duration.value()).map_err(Field::Duration.blamed())?;
        let results = || -> Result<Vec<R>> {
            let times = [R::from(0.0), R::of(&duration)];
            let values = |contract: &Contract, signs| -> Result<[R; 2]> {
                Ok([
                    couple.value(contract, signs, &times[0])?,
                    couple.value(contract, signs, &times[1])?,
                ])
            };
            let reserve = |value: R, name| match times[1].is_always_zero() {
                true => R::from(0.0),
                false => value.step(|| Label::new("V", name)),
            };
            let ([cost, cost_now], [income, income_now]) =
                (values(benefits, paid_on)?, values(&premiums, premiums_on)?);
            let cost = cost.step(|| Label::new(Symbol::words("NSP"), "net single premium"));
            let premium = (cost.clone() / &income).step(|| Label::new("P", "net premium a year"));
            let net = reserve(
                cost_now.clone() - premium.clone() * &income_now,
                "net reserve, with both alive",
            );
            let mut results = vec![cost.clone(), premium, net];
            let Some(expenses) = expenses else { return Ok(results) };

            let (mut fixed, mut shares) = (Contract::NOTHING, Contract::NOTHING);
            for class in expenses.costs(benefits, &policy.sum(), &premiums)? {
                (fixed, shares) = (fixed + class.fixed, shares + class.per_premium);
            }
            let ([fixed, fixed_now], [spent, spent_now]) =
                (values(&fixed, in_force)?, values(&shares, premiums_on)?);
            ensure!(
                spent.value() < income.value() * (1.0 - 1e-12),
                "the expenses take all the premiums, so none can meet the benefits"
            );
            let gross = ((cost + fixed) / (income - spent))
                .step(|| Label::new("G", "gross premium a year"));
            let held = cost_now + fixed_now - gross.clone() * (income_now - spent_now);
            results.extend([gross, reserve(held, "gross reserve, with both alive")]);
            Ok(results)
        };
        results().map_err(unblamed)
    }
}

/// The statuses of the benefits, of the premiums, and of the running expenses.
fn statuses(record: &PolicyRecord) -> Result<(Signs, Signs, Signs)> {
    match record.second_life.as_ref().map(|second| second.status) {
        Some(TwoLives::Joint) => Ok((JOINT, JOINT, JOINT)),
        Some(TwoLives::LastSurvivor) => Ok((LAST_SURVIVOR, LAST_SURVIVOR, LAST_SURVIVOR)),
        Some(TwoLives::Reversionary) => {
            ensure!(
                matches!(record.plan, Plan::Annuity | Plan::PureEndowment),
                "a reversionary policy pays a survivor, so its plan must be `annuity` or `pure_endowment`, not `{}`",
                record.plan.name()
            );
            Ok((REVERSIONARY, JOINT, SECOND))
        }
        None => Err(Error::invalid("the policy has no second life")),
    }
}

impl Couple<'_> {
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
                let part = match is_joint.then(|| self.by_columns(stream, now)) {
                    None => life.expected(&unit, now)?,
                    Some(Some(short)) => short,
                    Some(None) => R::figure(
                        life.expected(&unit, &now.value())?,
                        "valuing the joint life",
                        || {
                            let terms = [
                                now.quantity(),
                                stream.defer.clone(),
                                life.survival(&Quantity::literal(0.5)),
                            ];
                            terms
                                .into_iter()
                                .chain(stream.term.clone())
                                .chain(life.interest().v())
                                .collect()
                        },
                    ),
                };
                value = if sign > 0 { value + part } else { value - part };
            }
            let label = || {
                Label::new(Symbol::words("EPV"), "value of 1 on the two lives")
                    .method("exact, from commutation columns")
            };
            total = total + R::of(&stream.amount) * value.step(label);
        }
        Ok(total)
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
                    // Earlier rows count for nothing, but their look-up must still land in the table.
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

impl Basis {
    /// The values of a row of a policy sheet that has a second life, who is on the basis `second`.
    /// The reserves are those for when both are alive.
    pub fn value_two_lives(
        &self,
        second: &Basis,
        record: &PolicyRecord,
        expenses: Option<&Expenses>,
    ) -> Result<PolicyValues> {
        let rates = [self, second].map(|basis| basis.interest().i().map(|i| i.value()).ok());
        ensure!(
            rates[0].is_some() && rates[0] == rates[1],
            "the two bases must have the same flat rate of interest"
        );
        self.two_lives_or_fault(second, record, expenses).map_err(|fault| fault.error)
    }

    pub(crate) fn two_lives_or_fault(
        &self,
        second: &Basis,
        record: &PolicyRecord,
        expenses: Option<&Expenses>,
    ) -> Result<PolicyValues, Fault> {
        let values = record.terms().on_two_lives::<f64>([self, second], expenses)?;
        if values.iter().any(|value| !value.is_finite()) {
            return Err(Fault {
                field: None,
                error: Error::invalid("its values are not finite numbers"),
            });
        }
        let gross = if expenses.is_some() { 3 } else { 1 };
        Ok(PolicyValues {
            single_premium: values[0],
            net_premium: values[1],
            reserve: values[2],
            gross_premium: values[gross],
            gross_reserve: values[gross + 1],
        })
    }
}
