//! A short cut for the ordinary policy on one life: its present values straight from the
//! commutation columns, on plain numbers and with no allocation.
//!
//! It gives `None` for whatever is out of the ordinary, faults included, so that the general path
//! alone judges those. A property test holds it to that path.

use super::row::{Row, SharedExpenses};
use super::standard::StandardResults;
use crate::contract::{Frequency, Plan, PolicyRecord, PremiumTerm, Timing};
use crate::quantity::Real;
use crate::valuation::{Balance, Commutation, ExpenseValues, Kind};

/// Longer terms are left to the general path.
const LONGEST_TERM: f64 = 400.0;

#[inline(always)]
pub(super) fn results(row: &Row) -> Option<StandardResults<f64>> {
    by_whole_years(row).or_else(|| by_any_times(columns_for(row)?, row.record, row.expenses))
}

/// Those of its basis, if the policy is on one life and its amounts are ordinary.
#[inline(always)]
fn columns_for<'a>(row: &Row<'a>) -> Option<&'a Commutation> {
    let is_ordinary = row.second_basis.is_none() && has_ordinary_amounts(row.record);
    row.basis.commutation().filter(|_| is_ordinary)
}

#[inline(always)]
fn has_ordinary_amounts(record: &PolicyRecord) -> bool {
    record.second_life.is_none()
        && (record.sum_assured >= 0.0 && record.count >= 0.0 && record.count.is_finite())
        && (1..=12).contains(&record.frequency)
        && (1..=12).contains(&record.payments)
}

/// Adding 2⁵² leaves a whole number in the low bits, which is quicker than a checked conversion.
#[inline(always)]
fn whole(years: f64) -> Option<usize> {
    const SHIFT: f64 = (1u64 << 52) as f64;
    let low_bits = (years + SHIFT).to_bits() as u16;
    (f64::from(low_bits) == years).then_some(low_bits.into())
}

/// When payments are yearly and every time is whole, a time is the index of a row of D, N and M.
#[inline(always)]
pub(super) fn by_whole_years(row: &Row) -> Option<StandardResults<f64>> {
    let (record, plan) = (row.record, row.record.plan);
    let is_yearly =
        record.frequency == 1 && record.payments == 1 && record.timing == Timing::EndOfYear;
    if !is_yearly || row.expenses.is_some() {
        return None;
    }
    let rows = columns_for(row)?.rows_from(whole(record.age)?);
    let (defer, duration) = (whole(record.defer)?, whole(record.duration)?);
    let is_endowment = matches!(plan, Plan::Endowment | Plan::PureEndowment);
    let end = match record.term.filter(|_| plan != Plan::WholeLife) {
        Some(term) => defer + whole(term)?,
        // What is for life stops at the table's last row, where every column is 0.
        None if rows.last()?.d == 0.0 && !is_endowment => rows.len() - 1,
        None => return None,
    };
    let paying = match record.paying_term() {
        PremiumTerm::Years(years) => whole(years)?,
        PremiumTerm::ToEndOfCover => end,
        PremiumTerm::Single => 1,
    };
    if !(defer < end && end < rows.len() && 0 < paying && paying <= end && duration <= end) {
        return None;
    }
    let on_survival = if is_endowment { rows[end].d } else { 0.0 };
    let balance_at = |now: usize| {
        let (first, last) = (&rows[now.max(defer)], &rows[end]);
        let cover = match plan {
            Plan::Annuity => first.n - last.n,
            Plan::PureEndowment => 0.0,
            _ => first.m - last.m,
        };
        let benefits = record.sum_assured * ((cover + on_survival) / rows[now].d);
        let annuity = (rows[now.min(paying)].n - rows[paying].n) / rows[now].d;
        Balance::net(benefits, annuity)
    };
    let now = if duration > 0 { Some(balance_at(duration)) } else { None };
    let results = StandardResults::by_equivalence(balance_at(0), now, "");
    if results.is_finite() { Some(results) } else { None }
}

/// For any frequency of payments, and any duration.
#[inline(never)]
fn by_any_times(
    columns: &Commutation,
    record: &PolicyRecord,
    expenses: Option<&SharedExpenses>,
) -> Option<StandardResults<f64>> {
    let PolicyRecord { plan, age, sum_assured, defer, duration, .. } = *record;
    let term = record.term.filter(|_| plan != Plan::WholeLife);
    let end = term.map(|term| defer + term);
    let last = end.unwrap_or(f64::MAX);
    let is_ordinary = (age.is_whole() && defer.is_whole() && defer >= 0.0)
        && term.is_none_or(|term| term > 0.0 && term < LONGEST_TERM)
        && record.premium_term.is_none_or(|years| years > 0.0 && years <= last.min(LONGEST_TERM))
        && (duration == 0.0 || (1e-6..=last).contains(&duration));
    if !is_ordinary || columns.table.check_start(age, 0.0).is_err() {
        return None;
    }
    let rates = match expenses {
        Some(shared) => Some(shared.rates?),
        None => None,
    };
    let (paying, premiums_a_year) = match record.paying_term() {
        PremiumTerm::Years(years) => (Some(years), record.frequency),
        PremiumTerm::ToEndOfCover => (end, record.frequency),
        PremiumTerm::Single => (Some(1.0), 1),
    };
    let premiums = Kind::Annuity(Frequency::PerYear(premiums_a_year));
    let cover = match (plan, record.timing) {
        (Plan::Annuity, _) => Kind::Annuity(Frequency::PerYear(record.payments)),
        (_, Timing::EndOfYear) => Kind::Death(Frequency::YEARLY),
        (_, Timing::AtDeath) => Kind::Death(Frequency::Continuous),
    };
    let start = columns.table.position(&age, &0.0);
    let balance_at = |now: f64| {
        let survivors = columns.discounted_at(&start.after(&now));
        let level = |kind, from: f64, to: Option<f64>| {
            columns.level(kind, &start, &now, &from, to.as_ref())
        };
        let benefits = match plan {
            Plan::PureEndowment => columns.single(&start, &now, &end?),
            Plan::Endowment => level(cover, defer, end) + columns.single(&start, &now, &end?),
            _ => level(cover, defer, end),
        };
        let annuity = level(premiums, 0.0, paying) / survivors;
        let expenses = rates.map(|[initial, renewal]| {
            let later_years = Kind::Annuity(Frequency::YEARLY);
            let later_years = level(later_years, 1.0, end.map(|end| end.max(1.0))) / survivors;
            let first_year_end = paying.map_or(1.0, |years| years.min(1.0));
            let first_premiums = level(premiums, 0.0, Some(first_year_end)) / survivors;
            let at_issue = if now == 0.0 { initial.fixed(sum_assured) } else { 0.0 };
            ExpenseValues {
                fixed: at_issue + renewal.fixed(sum_assured) * later_years,
                per_premium: renewal.per_premium * annuity
                    + (initial.per_premium - renewal.per_premium) * first_premiums,
            }
        });
        Some(Balance { benefits: sum_assured * (benefits / survivors), annuity, expenses })
    };
    let at_issue = balance_at(0.0).filter(|balance| balance.check().is_ok())?;
    let now = if duration == 0.0 { None } else { Some(balance_at(duration)?) };
    Some(StandardResults::by_equivalence(at_issue, now, "")).filter(StandardResults::is_finite)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::contract::{Expenses, Per};
    use crate::portfolio::product::{Inputs, product_of};
    use crate::prelude::{Basis, FractionalAges, Interest, LifeTable};

    fn random_record(random: &mut fastrand::Rng, is_yearly: bool) -> PolicyRecord {
        let plan = random.choice(Plan::ALL).unwrap();
        let mut record = PolicyRecord::new(plan, random.u8(20..70).into(), 1000.0);
        let term = random.u8(1..40);
        record.term = (random.u8(..8) > 0).then_some(term.into());
        record.defer = random.choice([0.0, 0.0, 1.0, 7.0]).unwrap();
        record.premium_term = random.bool().then(|| random.u8(1..=term).into());
        record.duration = random.u8(..=term).into();
        if !is_yearly {
            record.duration *= random.choice([0.0, 1.0, 0.25, 0.37]).unwrap();
            record.frequency = random.choice([1, 4, 12]).unwrap();
            record.payments = random.choice([1, 12]).unwrap();
            record.timing = random.choice([Timing::EndOfYear, Timing::AtDeath]).unwrap();
        }
        record
    }

    #[test]
    fn both_short_cuts_serve_most_policies_and_agree_with_the_general_path() {
        const CASES: usize = 600;
        let interest = Interest::effective(0.04).unwrap();
        let bases = [
            Basis::new(LifeTable::gerber(), &interest),
            Basis::new(LifeTable::sssm(), &interest).fractional_ages(FractionalAges::ConstantForce),
        ];
        let expenses = Expenses::classical(0.02, 0.03, 0.001).initial(Per::Premium, 0.4);
        let expenses = SharedExpenses::from(expenses.renewal(Per::Policy, 5));
        let mut random = fastrand::Rng::with_seed(1);
        for is_yearly in [true, false] {
            let mut served = 0;
            for _ in 0..CASES {
                let record = random_record(&mut random, is_yearly);
                let basis = random.choice(&bases).unwrap();
                let row = basis.row(&record, (!is_yearly && random.bool()).then_some(&expenses));
                let columns = basis.commutation().unwrap();
                let quick = if is_yearly {
                    by_whole_years(&row)
                } else {
                    by_any_times(columns, &record, row.expenses)
                };
                let Some(quick) = quick.map(StandardResults::named) else { continue };
                served += 1;
                let general = product_of(&record).results(&row, &Inputs::plain(&record));
                let general = general.map_err(|fault| fault.error).unwrap().values();
                assert_eq!(quick.iter().count(), general.iter().count());
                for (name, value) in quick.iter() {
                    let gap = (value - general.get(name).unwrap()).abs();
                    assert!(gap < 1e-8, "{name} differs by {gap} for {record:?}");
                }
            }
            assert!(served > CASES * 4 / 5, "only {served} were served");
        }
    }
}
