//! A policy year by year: its recursion, the split of its premium and of its variance, and its
//! gains.

use super::Valuation;
use super::years::Year;
use crate::contract::{Stream, pure_endowment};
use crate::error::{Result, ensure};
use crate::interest::Interest;
use crate::quantity::{Format, Quantity, Schedule};

const WITHIN_YEAR: &str = "Payments within a year are shown at the same expected value: those on \
    survival at its start, and those on death at its end.";

impl Valuation {
    /// The recursion `reserve + premium − expenses − benefit = v (q × death_benefit + (1 − q) ×
    /// closing)`, with a row for the year after each `duration`. `benefit` is what a survivor
    /// receives.
    ///
    /// # Errors
    ///
    /// If the policy pays in arrears on a status with a term certain, or a year's payments cannot
    /// be valued.
    pub fn by_year(&self) -> Result<Schedule> {
        let (flows, years) = (&self.0, self.0.years()?);
        let reserves = flows.recursion(&years)?;
        let money = |table: Schedule, name, part: fn(&Year) -> &Quantity| {
            table.column_as(name, flows.format, years.iter().map(part))
        };
        let table = self.table("The policy year by year", &years);
        let table = money(
            table.column_as("v", Format::Decimals(6), years.iter().map(|year| &year.v)),
            "premium",
            |year| &year.premium,
        );
        let table =
            money(money(table, "expenses", |year| &year.expenses), "benefit", |year| &year.benefit);
        Ok(money(table, "death_benefit", |year| &year.death_benefit)
            .column_as("reserve", flows.format, &reserves[..years.len()])
            .column_as("closing", flows.format, &reserves[1..]))
    }

    /// Where each year's premium goes, after expenses and any benefit to a survivor. The
    /// `savings_premium` builds up the reserve, and the `risk_premium` insures the
    /// `amount_at_risk`: the death benefit less the `closing` reserve.
    ///
    /// # Errors
    ///
    /// As [`by_year`](Self::by_year).
    pub fn premium_split(&self) -> Result<Schedule> {
        let (years, reserves) = self.years_and_reserves()?;
        let at_risk: Vec<Quantity> = at_risk(&years, &reserves);
        let savings =
            years.iter().zip(reserves.windows(2)).map(|(year, ends)| &year.v * &ends[1] - &ends[0]);
        let risk = years.iter().zip(&at_risk).map(|(year, at_risk)| &year.v * &year.q * at_risk);
        Ok(self
            .table("Savings and risk premiums", &years)
            .column_as("closing", self.0.format, &reserves[1..])
            .column_as("amount_at_risk", self.0.format, &at_risk)
            .column_as("savings_premium", self.0.format, savings)
            .column_as("risk_premium", self.0.format, risk))
    }

    /// The split that suits a policy whose risk is survival. The `savings_premium` builds up the
    /// death benefit, and the `risk_premium` buys a pure endowment of the `survival_risk`: what the
    /// `closing` reserve exceeds it by.
    ///
    /// # Errors
    ///
    /// As [`by_year`](Self::by_year).
    pub fn survival_split(&self) -> Result<Schedule> {
        let (years, reserves) = self.years_and_reserves()?;
        let at_risk: Vec<Quantity> =
            years.iter().zip(&reserves[1..]).map(|(year, end)| end - &year.death_benefit).collect();
        let savings =
            years.iter().zip(&reserves).map(|(year, start)| &year.v * &year.death_benefit - start);
        let risk =
            years.iter().zip(&at_risk).map(|(year, at_risk)| &year.v * (1 - &year.q) * at_risk);
        Ok(self
            .table("Savings and survival risk premiums", &years)
            .column_as("closing", self.0.format, &reserves[1..])
            .column_as("survival_risk", self.0.format, &at_risk)
            .column_as("savings_premium", self.0.format, savings)
            .column_as("risk_premium", self.0.format, risk))
    }

    /// Hattendorff's split of the variance of the loss at issue. `variance` is that of the loss of
    /// the year after the `duration`, valued then but seen from issue; `term` is the same
    /// discounted to issue. The terms add up to the variance of the whole loss.
    ///
    /// # Errors
    ///
    /// As [`by_year`](Self::by_year), and if a year's variance is not finite or does not converge.
    pub fn variance_by_year(&self) -> Result<Schedule> {
        let (years, reserves) = self.years_and_reserves()?;
        let flows = &self.0;
        let life = &flows.life;
        let at_risk = at_risk(&years, &reserves);
        let outgo = flows.net_outgo();
        let is_yearly = flows.streams().all(Stream::is_yearly);
        let last = years.len() as f64;
        let goes_on = flows.end() > last && life.survival(&last) > 0.0;
        let variance = |(k, year): (usize, &Year)| {
            let (start, end) = (Quantity::from(k), Quantity::from(k + 1));
            let for_a_survivor = if goes_on && k + 1 == years.len() {
                self.loss_at(k)?.variance()?
            } else if is_yearly {
                (&year.v * &at_risk[k]).pow(2) * &year.q * (1 - &year.q)
            } else {
                let this_year = life.past(&outgo, &end)? + pure_endowment(&end) * &reserves[k + 1];
                life.present_value_at(k, this_year)?.variance()?
            };
            Ok(life.survival(&start) * for_a_survivor)
        };
        let variances = years.iter().enumerate().map(variance).collect::<Result<Vec<_>>>()?;
        let discount = |k: usize| life.interest.discount_between::<Quantity>(&0.into(), &k.into());
        let terms = variances.iter().enumerate().map(|(k, variance)| discount(k).pow(2) * variance);
        let table = self
            .table("Variance of the loss by year", &years)
            .column_as("closing", flows.format, &reserves[1..])
            .column_as("amount_at_risk", flows.format, &at_risk)
            .column_as("variance", flows.format, &variances)
            .column_as("term", flows.format, terms);
        Ok(if goes_on { table.note("The last row holds all later years too.") } else { table })
    }

    /// The gain at the end of each `year` on one policy, when this interest is earned: `gain` if
    /// the life survives, and `gain_on_death` if it dies in that year.
    ///
    /// The first splits in two ways: into `interest_gain` and `mortality_gain`, or into
    /// `savings_gain` and `risk_gain`. On death, the second part of each is lower by the amount at
    /// risk. [`ProfitTest::gains`](super::ProfitTest::gains) splits the expected gain of a
    /// portfolio.
    ///
    /// # Errors
    ///
    /// If a payment is not on an anniversary, is guaranteed or depends on the cause of death, or as
    /// [`by_year`](Self::by_year).
    pub fn technical_gains(&self, earned: impl Into<Interest>) -> Result<Schedule> {
        let (years, reserves) = self.years_and_reserves()?;
        let earned = earned.into();
        ensure!(
            self.0.streams().all(Stream::is_yearly),
            "the gain on one policy needs payments on anniversaries only; a profit test takes any"
        );
        let row = |(k, year): (usize, &Year)| {
            let growth = 1 / earned.discount_between::<Quantity>(&k.into(), &(k + 1).into());
            let closing = &reserves[k + 1];
            let fund = &reserves[k] + year.income();
            let excess = &growth - 1 / &year.v;
            let claims = &year.q * (&year.death_benefit - closing);
            let (gain, on_death) =
                (&fund * &growth - closing, &fund * &growth - &year.death_benefit);
            [
                gain,
                on_death,
                fund * &excess,
                claims.clone(),
                &year.v * closing * excess,
                &year.v * claims * growth,
            ]
        };
        let rows: Vec<[Quantity; 6]> = years.iter().enumerate().map(row).collect();
        let table = Schedule::new("Technical gains").column("year", 1..=years.len());
        let table = table.column_as("closing", self.0.format, &reserves[1..]);
        let names = [
            "gain",
            "gain_on_death",
            "interest_gain",
            "mortality_gain",
            "savings_gain",
            "risk_gain",
        ];
        Ok(names.into_iter().enumerate().fold(table, |table, (place, name)| {
            table.column_as(name, self.0.format, rows.iter().map(|row| &row[place]))
        }))
    }

    fn years_and_reserves(&self) -> Result<(Vec<Year>, Vec<Quantity>)> {
        let years = self.0.years()?;
        let reserves = self.0.recursion(&years)?;
        Ok((years, reserves))
    }

    fn table(&self, title: &str, years: &[Year]) -> Schedule {
        let table = Schedule::new(title).column("duration", 0..years.len());
        let table = table.column_as("q", Format::Decimals(6), years.iter().map(|year| &year.q));
        if self.0.streams().all(Stream::is_yearly) { table } else { table.note(WITHIN_YEAR) }
    }
}

fn at_risk(years: &[Year], reserves: &[Quantity]) -> Vec<Quantity> {
    years.iter().zip(&reserves[1..]).map(|(year, closing)| &year.death_benefit - closing).collect()
}
