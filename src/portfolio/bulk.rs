//! Valuation on plain numbers, with no allocation for a policy that fits the commutation columns.

use super::Fault;
use crate::contract::{Expenses, Frequency, Plan, PolicyRecord, Timing};
use crate::error::Result;
use crate::quantity::Real;
use crate::valuation::{Basis, Kind};
use serde::{Deserialize, Serialize};

/// The values of one policy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PolicyValues {
    /// The net single premium at issue.
    pub single_premium: f64,
    /// The net premium for a year.
    pub net_premium: f64,
    /// The net reserve at the policy's duration.
    pub reserve: f64,
    /// The premium for a year that meets the expenses too. Without expenses it is the net premium.
    pub gross_premium: f64,
    /// The reserve for the benefits and the expenses, against the gross premium.
    pub gross_reserve: f64,
}

/// Expenses that many policies share, with their rates read once.
#[derive(Clone)]
pub(crate) struct SharedExpenses {
    pub(crate) expenses: Expenses,
    /// Per policy, per premium and per sum, in the first year and later; `None` if there is more to them.
    rates: Option<[[f64; 3]; 2]>,
}

impl From<Expenses> for SharedExpenses {
    fn from(expenses: Expenses) -> Self {
        Self { rates: expenses.by_year(), expenses }
    }
}

/// Adding 2⁵² leaves a whole number in the low bits, which is quicker than a checked conversion.
#[inline(always)]
fn whole(years: f64) -> Option<usize> {
    const SHIFT: f64 = (1u64 << 52) as f64;
    let low_bits = (years + SHIFT).to_bits() as u16;
    (f64::from(low_bits) == years).then_some(low_bits.into())
}

impl PolicyRecord {
    #[inline]
    fn has_ordinary_amounts(&self) -> bool {
        self.second_life.is_none()
            && (self.sum_assured >= 0.0 && self.count >= 0.0 && self.count.is_finite())
            && (1..=12).contains(&self.frequency)
            && (1..=12).contains(&self.payments)
    }

    #[inline]
    fn cover(&self) -> Kind {
        match (self.plan, self.timing) {
            (Plan::Annuity, _) => Kind::Annuity(Frequency::PerYear(self.payments)),
            (_, Timing::EndOfYear) => Kind::Death(Frequency::YEARLY),
            (_, Timing::AtDeath) => Kind::Death(Frequency::Continuous),
        }
    }

    /// Until when premiums are paid, if the cover stops at `end`, and how many a year.
    #[inline]
    fn premiums(&self, end: Option<f64>) -> (Option<f64>, u32) {
        match (self.premium_term, self.plan) {
            (None, Plan::Annuity) if self.defer == 0.0 => (Some(1.0), 1),
            (None, Plan::Annuity) => (Some(self.defer), self.frequency),
            (years, _) => (years.or(end), self.frequency),
        }
    }
}

impl Basis {
    /// The values of a row of a policy sheet, without their working. They are the numbers of
    /// [`Basis::price_record`], found far faster.
    #[inline]
    pub fn value_record(&self, record: &PolicyRecord) -> Result<PolicyValues> {
        self.values_or_fault(record, None).map_err(|fault| fault.error)
    }

    /// The same, with the gross premium and the gross reserve for these expenses.
    pub fn value_record_with(
        &self,
        record: &PolicyRecord,
        expenses: &Expenses,
    ) -> Result<PolicyValues> {
        self.values_or_fault(record, Some(&expenses.clone().into())).map_err(|fault| fault.error)
    }

    #[inline]
    pub(crate) fn values_or_fault(
        &self,
        record: &PolicyRecord,
        expenses: Option<&SharedExpenses>,
    ) -> Result<PolicyValues, Fault> {
        if let Some(values) = expenses.map_or_else(|| self.by_whole_years(record), |_| None) {
            return Ok(values);
        }
        self.by_look_ups(record, expenses).map_or_else(|| self.by_pricing(record, expenses), Ok)
    }

    #[cold]
    fn by_pricing(
        &self,
        record: &PolicyRecord,
        expenses: Option<&SharedExpenses>,
    ) -> Result<PolicyValues, Fault> {
        let policy = record.terms().price(self, expenses.map(|shared| &shared.expenses))?;
        Ok(PolicyValues {
            single_premium: policy.single_premium().value(),
            net_premium: policy.net_premium().value(),
            reserve: record.terms().reserve(&policy.net())?.value(),
            gross_premium: policy.gross_premium().value(),
            gross_reserve: record.terms().reserve(&policy.gross())?.value(),
        })
    }

    /// The sums of `by_look_ups` when payments are yearly and every time is whole, and so a row's index.
    #[inline(always)]
    fn by_whole_years(&self, record: &PolicyRecord) -> Option<PolicyValues> {
        let plan = record.plan;
        let is_yearly =
            record.frequency == 1 && record.payments == 1 && record.timing == Timing::EndOfYear;
        if !is_yearly || !record.has_ordinary_amounts() {
            return None;
        }
        let rows = self.commutation()?.rows_from(whole(record.age)?);
        let (defer, duration) = (whole(record.defer)?, whole(record.duration)?);
        let is_endowment = matches!(plan, Plan::Endowment | Plan::PureEndowment);
        let end = match record.term.filter(|_| plan != Plan::WholeLife) {
            Some(term) => defer + whole(term)?,
            // What is for life stops at the table's last row, where every column is 0.
            None if rows.last()?.d == 0.0 && !is_endowment => rows.len() - 1,
            None => return None,
        };
        let paying = record.premiums(None).0.map_or(Some(end), whole)?;
        if !(defer < end && end < rows.len() && 0 < paying && paying <= end && duration <= end) {
            return None;
        }
        let on_survival = if is_endowment { rows[end].d } else { 0.0 };
        let values_at = |now: usize| {
            let (first, last) = (&rows[now.max(defer)], &rows[end]);
            let cover = match plan {
                Plan::Annuity => first.n - last.n,
                Plan::PureEndowment => 0.0,
                _ => first.m - last.m,
            };
            let annuity = rows[now.min(paying)].n - rows[paying].n;
            (record.sum_assured * ((cover + on_survival) / rows[now].d), annuity / rows[now].d)
        };
        let (single_premium, annuity_at_issue) = values_at(0);
        let net_premium = single_premium / annuity_at_issue;
        let (benefits_now, annuity_now) =
            if duration == 0 { (0.0, 0.0) } else { values_at(duration) };
        let reserve = benefits_now - net_premium * annuity_now;
        let values = PolicyValues {
            single_premium,
            net_premium,
            reserve,
            gross_premium: net_premium,
            gross_reserve: reserve,
        };
        (net_premium + reserve).is_finite().then_some(values)
    }

    /// `None` for whatever is out of the ordinary, faults included, so that one place judges those.
    #[inline(never)]
    fn by_look_ups(
        &self,
        record: &PolicyRecord,
        expenses: Option<&SharedExpenses>,
    ) -> Option<PolicyValues> {
        let PolicyRecord { plan, age, sum_assured, defer, duration, .. } = *record;
        let columns = self.commutation()?;
        let term = record.term.filter(|_| plan != Plan::WholeLife);
        let end = term.map(|term| defer + term);
        let (paying, premiums) = record.premiums(end);
        let last = end.unwrap_or(f64::MAX);
        let is_ordinary = record.has_ordinary_amounts()
            && (age.is_whole() && defer.is_whole() && defer >= 0.0)
            && term.is_none_or(|term| term > 0.0 && term < 400.0)
            && record.premium_term.is_none_or(|years| years > 0.0 && years <= last.min(400.0))
            && (0.0..=last).contains(&duration);
        if !is_ordinary || columns.table.check_start(age, 0.0).is_err() {
            return None;
        }
        let start = columns.table.position(&age, &0.0);
        let cover = record.cover();
        let values_at = |now: f64| {
            let level = || columns.level(cover, &start, &now, &defer, end.as_ref());
            let benefits = match plan {
                Plan::PureEndowment => columns.single(&start, &now, &end?),
                Plan::Endowment => level() + columns.single(&start, &now, &end?),
                _ => level(),
            };
            let annuity = columns.level(
                Kind::Annuity(Frequency::PerYear(premiums)),
                &start,
                &now,
                &0.0,
                paying.as_ref(),
            );
            let survivors = columns.discounted_at(&start.after(&now));
            Some((sum_assured * (benefits / survivors), annuity / survivors))
        };
        let (single_premium, annuity) = values_at(0.0)?;
        let net_premium = single_premium / annuity;
        let (benefits_now, annuity_now) =
            if duration == 0.0 { (0.0, 0.0) } else { values_at(duration)? };
        let reserve = benefits_now - net_premium * annuity_now;
        let (mut gross_premium, mut gross_reserve) = (net_premium, reserve);
        if let Some(expenses) = expenses {
            let [[at_issue, first_share, first_per_sum], [each_year, share, per_sum]] =
                expenses.rates?;
            let (cover_end, first_year_end) =
                (end.map(|end| end.max(1.0)), paying.map_or(1.0, |years| years.min(1.0)));
            // The renewal expenses to come, and what is left of premiums of 1 after their own expenses.
            let costs_at = |now: f64, annuity: f64| {
                let level = |m, from: f64, to| {
                    columns.level(Kind::Annuity(Frequency::PerYear(m)), &start, &now, &from, to)
                };
                let survivors = columns.discounted_at(&start.after(&now));
                let first_year = level(premiums, 0.0, Some(&first_year_end)) / survivors;
                let renewals = (each_year + per_sum * sum_assured)
                    * (level(1, 1.0, cover_end.as_ref()) / survivors);
                (renewals, annuity - share * annuity - (first_share - share) * first_year)
            };
            let (renewals, kept) =
                Some(costs_at(0.0, annuity)).filter(|(_, kept)| *kept > 1e-9 * annuity)?;
            gross_premium =
                (single_premium + at_issue + first_per_sum * sum_assured + renewals) / kept;
            if duration > 0.0 {
                let (renewals, kept) =
                    Some(costs_at(duration, annuity_now)).filter(|_| duration > 1e-6)?;
                gross_reserve = benefits_now + renewals - gross_premium * kept;
            }
        }
        let values =
            PolicyValues { single_premium, net_premium, reserve, gross_premium, gross_reserve };
        (net_premium + reserve + gross_premium + gross_reserve).is_finite().then_some(values)
    }

    /// How the table was closed, if that reaches this policy's values through a life of this age.
    pub(crate) fn closing_note(&self, record: &PolicyRecord, age: f64) -> Option<String> {
        let end = super::Field::Term.of(record).map_or(f64::INFINITY, |term| record.defer + term);
        let last_payment =
            if record.plan == Plan::Annuity { end - 1.0 / f64::from(record.payments) } else { end };
        if age + last_payment <= self.table()?.last_age(age).into() {
            return None;
        }
        self.life(age).ok()?.notes_until(last_payment).pop()
    }
}
