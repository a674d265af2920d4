//! A refund of the premiums paid, as a death benefit for a premium of 1 a year.

use crate::contract::{Contract, Frequency, Pattern, Policy, Refund, insurance};
use crate::error::advice::REFUNDING;
use crate::error::{Error, Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::{Quantity, Real};
use crate::valuation::Life;
use crate::valuation::payments::payment_after_death;

impl Life {
    pub(super) fn refunds(&self, policy: &Policy, premiums: &Contract) -> Result<Contract> {
        policy.refunds.iter().try_fold(Contract::NOTHING, |all, refund| {
            let payments = match refund {
                Refund::Payments(payments) => payments.clone(),
                Refund::Paid { years, rate } => {
                    self.premiums_returned(&policy.benefits, premiums, years, rate)?
                }
            };
            payments.check()?;
            Ok(all + payments)
        })
    }

    fn premiums_returned(
        &self,
        benefits: &Contract,
        premiums: &Contract,
        years: &Quantity,
        rate: &Quantity,
    ) -> Result<Contract> {
        years.check_years("the term of the refund")?;
        let (term, cover) =
            (years.value(), benefits.end().map_or(f64::INFINITY, |end| end.value()));
        ensure!(
            term <= cover + SAME_TIME,
            "the refund runs for {term} years, which is longer than the cover of {cover}"
        );
        ensure!(
            rate.value() > -1.0,
            "the interest on the refund is {}; it must be above -1",
            rate.value()
        );
        if premiums.streams.iter().any(|stream| stream.is_continuous()) {
            return continuous_returned(premiums, years, rate);
        }
        let timing =
            benefits.death_cover().map_or(Frequency::YEARLY, |cover| cover.streams[0].frequency);
        let (cover, paid) = (insurance().per_year(timing), premiums.before(years));
        let instalments = self.lump_sums::<Quantity>(&paid)?;
        let steps = paid
            .streams
            .iter()
            .map(|stream| (1.0 / stream.frequency.period()).round())
            .fold(1.0, f64::max);
        let is_on_a_step = |time: f64| (time * steps - (time * steps).round()).abs() < SAME_TIME;
        ensure!(
            instalments.iter().all(|(time, _)| is_on_a_step(*time)),
            "to refund premiums that fall due at uneven times, describe the refund with {REFUNDING}"
        );
        let growth = 1 + rate;
        let refund = match timing {
            Frequency::Continuous if !rate.is_always_zero() => {
                instalments.iter().fold(Contract::NOTHING, |all, (time, amount)| {
                    all + cover
                        .clone()
                        .defer(*time)
                        .term(years - *time)
                        .growing(rate)
                        .steps_continuously()
                        * amount
                })
            }
            _ => {
                let m = if let Frequency::PerYear(m) = timing { m } else { 1 };
                // Each step lies within one period of premiums, and within one of claims.
                let steps = (1..=m)
                    .map(|times| times * steps as u32)
                    .find(|steps| steps % m == 0)
                    .unwrap_or(m);
                let (mut instalments, mut at_issue) =
                    (instalments.into_iter().peekable(), Quantity::from(0));
                let amounts =
                    (0..(term * f64::from(steps) - SAME_TIME).ceil() as u32).map(|step| {
                        let within = (f64::from(step) + 0.5) / f64::from(steps);
                        while let Some((time, amount)) =
                            instalments.next_if(|(time, _)| *time < within)
                        {
                            at_issue += amount * growth.pow(-time);
                        }
                        &at_issue * growth.pow(payment_after_death(within, m))
                    });
                cover.term(years).steps_per_year(steps).amounts(amounts)
            }
        };
        let shapes = paid.streams.iter().flat_map(|stream| stream.end::<Quantity>());
        Ok(refund * shapes.fold(Quantity::from(1), |one, end| one.shaped_by(&end)))
    }
}

fn continuous_returned(premiums: &Contract, years: &Quantity, rate: &Quantity) -> Result<Contract> {
    let [stream] = &premiums.streams[..] else { return Err(varying()) };
    if !matches!(stream.pattern, Pattern::Level) || stream.defer.value() != 0.0 {
        return Err(varying());
    }
    let (paying, delta) = (stream.term.clone().unwrap_or(years.clone()), (1 + rate).ln());
    let fund = move |time: &Quantity| {
        let paid_for = time.min(&paying);
        &paid_for * (-&delta * &paid_for).exp_relative() * (&delta * time).exp()
    };
    Ok(insurance().at_death().term(years).amount_at(fund) * &stream.amount)
}

fn varying() -> Error {
    Error::invalid(format!(
        "to refund continuous premiums that vary, describe the refund with {REFUNDING}"
    ))
}
