//! Any policy as a yearly one: for each year, a payment at its start and a death benefit at its
//! end.
//!
//! Payments within a year stand in at the same expected value, so the yearly recursion is exact.

use super::reserve::PolicyFlows;
use crate::contract::{Contract, Event, Frequency, Stream};
use crate::error::{Result, ensure};
use crate::numeric::SAME_TIME;
use crate::quantity::{Quantity, Real};
use crate::valuation::Life;

/// One policy year, for a life that is alive at its start.
pub(super) struct Year {
    pub(super) q: Quantity,
    /// The discount over the year.
    pub(super) v: Quantity,
    pub(super) premium: Quantity,
    pub(super) expenses: Quantity,
    /// What is paid to a survivor.
    pub(super) benefit: Quantity,
    /// With the expenses of the claim.
    pub(super) death_benefit: Quantity,
}

impl Year {
    pub(super) fn income(&self) -> Quantity {
        &self.premium - &self.expenses - &self.benefit
    }

    /// The reserve at the start that meets the year and leaves each survivor `closing`.
    pub(super) fn opening(&self, closing: &Quantity) -> Quantity {
        &self.v * (&self.q * &self.death_benefit + (1 - &self.q) * closing) - self.income()
    }
}

impl Stream {
    /// Whether it pays a known amount, on anniversaries only.
    pub(super) fn is_yearly(&self) -> bool {
        !self.is_certain
            && !self.is_by_cause()
            && self.guarantee.is_none()
            && self.defer.value().is_whole()
            && self.end::<f64>().is_none_or(|end| end.is_whole())
            && (self.frequency == Frequency::YEARLY || self.event == Event::Maturity)
            && (self.steps == Frequency::YEARLY || !self.has_steps())
    }

    /// What a yearly stream pays at time k, or for a death in the year after it.
    fn amount_in_year(&self, k: f64) -> Quantity {
        let end = self.end().unwrap_or(f64::INFINITY);
        let (within, paid) = match self.event {
            Event::AnnuityDue => (k + 0.5, k),
            Event::AnnuityImmediate | Event::Maturity => (k - 0.5, k),
            Event::Death | Event::Endowment => (k + 0.5, k + 1.0),
        };
        let is_paid = if self.event == Event::Maturity {
            k == end
        } else {
            (self.defer.value()..end).contains(&within)
        };
        if is_paid {
            &self.amount * self.pattern_at::<Quantity>(within, &paid.into(), &paid.into())
        } else {
            0.into()
        }
    }
}

impl Life {
    /// The probability of dying in the year after time k, and the discount over that year.
    pub(super) fn year_after(&self, k: f64) -> (Quantity, Quantity) {
        let (start, end) = (Quantity::from(k), Quantity::from(k + 1.0));
        let v = self.interest.v().unwrap_or_else(|_| self.interest.discount_between(&start, &end));
        (1 - self.survival(&end) / self.survival(&start), v)
    }

    /// A term certain fails between two payments of the same date, which no recursion over dates
    /// can tell apart.
    pub(super) fn check_no_term_ends(&self, stream: &Stream) -> Result<()> {
        ensure!(
            !(stream.is_in_arrears() && self.has_term_certain()),
            "payments in arrears on a status with a term certain cannot be followed year by year; \
             give the contract a `term` or a guarantee"
        );
        Ok(())
    }

    /// What a separated contract pays in the year after time k: at its start, and at its end on
    /// death.
    pub(super) fn year_of(&self, contract: &Contract, k: f64) -> Result<(Quantity, Quantity)> {
        let (mut at_start, mut on_death) = (Quantity::from(0), Quantity::from(0));
        for stream in &contract.streams {
            self.check_no_term_ends(stream)?;
            let is_idle = stream.end().is_some_and(|end: f64| end < k - SAME_TIME)
                || stream.defer.value() >= k + 1.0;
            let amount = if is_idle {
                continue;
            } else if stream.is_yearly() {
                stream.amount_in_year(k)
            } else {
                let value =
                    self.value_at(k, self.past(&stream.clone().into(), &(k + 1.0).into())?)?;
                let (q, v) = self.year_after(k);
                if stream.event.on_death() && q.value() > 0.0 { value / (v * q) } else { value }
            };
            if stream.event.on_death() {
                on_death += amount;
            } else {
                at_start += amount;
            }
        }
        Ok((at_start, on_death))
    }
}

impl PolicyFlows {
    pub(super) fn is_yearly_on_survival(&self) -> bool {
        self.streams().all(|stream| stream.event.on_death() || stream.is_yearly())
    }

    /// Records in `value` the givens that decide what is paid in which year.
    pub(super) fn shaped(&self, value: Quantity) -> Quantity {
        let times = self.streams().flat_map(|stream| {
            [Some(&stream.defer), stream.term.as_ref(), stream.guarantee.as_ref()]
        });
        let value = times.flatten().fold(value, Quantity::shaped_by);
        match self.life.horizon::<Quantity>() {
            Some(horizon) if horizon.value() <= self.end() => value.shaped_by(&horizon),
            _ => value,
        }
    }

    /// The policy years in which the cover runs.
    pub(super) fn years(&self) -> Result<Vec<Year>> {
        let end = self.end() - SAME_TIME;
        self.first_years(self.anniversaries().iter().filter(|start| start.value() < end).count())
    }

    pub(super) fn first_years(&self, count: usize) -> Result<Vec<Year>> {
        let [benefits, expenses, premiums] =
            [&self.benefits, &self.expenses, &self.premiums].map(Contract::separated);
        let year = |k: usize| {
            let (start, life) = (k as f64, &self.life);
            let (benefit, claim) = life.year_of(&benefits, start)?;
            let (expenses, settlement) = life.year_of(&expenses, start)?;
            let (premium, premium_on_death) = life.year_of(&premiums, start)?;
            let (q, v) = life.year_after(start);
            let death_benefit = claim + settlement - &self.premium * premium_on_death;
            let q = if k == 0 { self.shaped(q) } else { q };
            Ok(Year { q, v, premium: &self.premium * premium, expenses, benefit, death_benefit })
        };
        (0..count).map(year).collect()
    }

    /// The reserve at the start of each year and at the end of the last, from the last backwards.
    pub(super) fn recursion(&self, years: &[Year]) -> Result<Vec<Quantity>> {
        let mut reserves = vec![self.closing(&years.len().into())?];
        for year in years.iter().rev() {
            reserves.push(year.opening(&reserves[reserves.len() - 1]));
        }
        reserves.reverse();
        if self.is_balanced {
            reserves[0] = self.shaped(0.into());
        }
        Ok(reserves)
    }
}
