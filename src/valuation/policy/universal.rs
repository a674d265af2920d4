//! Universal life: an account that earns interest and pays for its own insurance.

use super::{ExperienceBasis, ProfitTest, format_for};
use crate::contract::{Policy, annuity_due, insurance, pure_endowment};
use crate::error::{Result, ensure};
use crate::interest::Interest;
use crate::quantity::{Format, Quantity, Schedule};
use crate::valuation::Life;

/// The terms of a universal life policy. In each list but that of the premiums, the last entry
/// serves all later years.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(45)?;
/// let terms = UniversalLife::level([100_000])
///     .premiums([2250; 20])
///     .fixed_charges([48])
///     .corridor([2.0]);
/// let account = life.account(&terms, Interest::effective(0.05)?)?.schedule();
/// let multiple = account.get("death_benefit", 20)? / account.get("account_value", 20)?;
/// assert!((multiple.value() - 2.0).abs() < 1e-12);
/// # Ok::<(), lifesheet::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct UniversalLife {
    cover: Vec<Quantity>,
    is_additional: bool,
    premiums: Vec<Quantity>,
    fixed_charges: Vec<Quantity>,
    premium_charges: Vec<Quantity>,
    corridor: Vec<Quantity>,
    surrender_charges: Vec<Quantity>,
}

fn listed(by_year: impl IntoIterator<Item = impl Into<Quantity>>) -> Vec<Quantity> {
    by_year.into_iter().map(Into::into).collect()
}

/// The entry for the year after time k, which must be at least `least`, as it is by default.
fn entry(what: &str, list: &[Quantity], k: usize, least: f64) -> Result<Quantity> {
    let entry = list.get(k).or(list.last()).cloned().unwrap_or(least.into());
    let value = entry.value();
    ensure!(
        value >= least && value.is_finite(),
        "{what} of year {} is {value}; it must be {least} or more",
        k + 1
    );
    Ok(entry)
}

impl UniversalLife {
    /// Option A: the death benefit is the face amount of each year, and the account is part of it.
    pub fn level(face: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self {
            cover: listed(face),
            is_additional: false,
            premiums: Vec::new(),
            fixed_charges: Vec::new(),
            premium_charges: Vec::new(),
            corridor: Vec::new(),
            surrender_charges: Vec::new(),
        }
    }

    /// Option B: the death benefit is the account, and this amount of each year on top.
    pub fn additional(amount: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self { is_additional: true, ..Self::level(amount) }
    }

    /// The premium at the start of each year. The account is followed for as many years as are
    /// listed.
    pub fn premiums(self, by_year: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self { premiums: listed(by_year), ..self }
    }

    /// The amount that is charged for expenses at the start of each year.
    pub fn fixed_charges(self, by_year: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self { fixed_charges: listed(by_year), ..self }
    }

    /// The share of each year's premium that is charged for expenses.
    pub fn premium_charges(self, by_year: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self { premium_charges: listed(by_year), ..self }
    }

    /// The death benefit of each year is at least this multiple of the account.
    pub fn corridor(self, by_year: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self { corridor: listed(by_year), ..self }
    }

    /// What is kept back on a surrender at the end of each year.
    pub fn surrender_charges(self, by_year: impl IntoIterator<Item = impl Into<Quantity>>) -> Self {
        Self { surrender_charges: listed(by_year), ..self }
    }
}

/// The account of a [`UniversalLife`] policy, year by year.
#[derive(Clone)]
pub struct Account {
    life: Life,
    schedule: Schedule,
}

const COLUMNS: [&str; 7] = [
    "premium",
    "expense_charge",
    "cost_of_insurance",
    "interest",
    "account_value",
    "death_benefit",
    "cash_value",
];

impl Life {
    /// Follows the account of a universal life policy that is credited with this interest. The cost
    /// of insurance is the amount at risk at the end of the year, at this life's mortality and
    /// interest.
    ///
    /// # Errors
    ///
    /// If no premiums are listed or they run past the last survivor, an entry is negative or not
    /// finite, a corridor factor is below 1, or a level benefit costs as much as it pays in some
    /// year.
    pub fn account(&self, terms: &UniversalLife, credited: impl Into<Interest>) -> Result<Account> {
        let credited = credited.into();
        let mut value = Quantity::from(0);
        let (mut rows, mut rates) = (Vec::new(), Vec::new());
        ensure!(
            !terms.premiums.is_empty(),
            "list the premium of each year that the account is to be followed for"
        );
        for k in 0..terms.premiums.len() {
            self.check_alive_at(&k.into())?;
            let premium = entry("the premium", &terms.premiums, k, 0.0)?;
            let cover = entry("the cover", &terms.cover, k, 0.0)?;
            let charge = entry("the fixed charge", &terms.fixed_charges, k, 0.0)?
                + entry("the premium charge", &terms.premium_charges, k, 0.0)? * &premium;
            let excess = entry("the corridor factor", &terms.corridor, k, 1.0)? - 1;
            let (q, v) = self.year_after(k as f64);
            let growth = 1 / credited.discount_between::<Quantity>(&k.into(), &(k + 1).into());
            // The account ends at `saved` less `price` times the amount at risk, which depends on
            // that end.
            let saved = (&value + &premium - &charge) * &growth;
            let price = &v * &q * &growth;
            ensure!(
                terms.is_additional || price.value() < 1.0 - 1e-12,
                "in year {} the insurance costs all that it pays, so no account can meet a level \
                 benefit",
                k + 1
            );
            let agreed = if terms.is_additional { cover } else { (cover - &saved) / (1 - &price) };
            let at_risk = agreed.max(&excess * &saved / (1 + &excess * &price)).max(0);
            let cost = v * &q * &at_risk;
            let invested = &value + &premium - &charge - &cost;
            let interest = &invested * (growth - 1);
            value = (invested + &interest).finite()?;
            let cash =
                (&value - entry("the surrender charge", &terms.surrender_charges, k, 0.0)?).max(0);
            rows.push([premium, charge, cost, interest, value.clone(), &value + at_risk, cash]);
            rates.push(q);
        }
        let format = format_for(rows[0][5].value());
        let table = Schedule::new("Universal life account").column("year", 1..=rows.len());
        let table = table.column_as("q", Format::Decimals(6), rates);
        let table = COLUMNS.into_iter().enumerate().fold(table, |table, (place, name)| {
            table.column_as(name, format, rows.iter().map(|row| &row[place]))
        });
        let schedule =
            match rows.iter().position(|row| row[4].value() < -1e-9 * row[5].value().abs()) {
                Some(k) => table.note(&format!(
                    "The account is overdrawn in year {}, when the policy would lapse.",
                    k + 1
                )),
                None => table,
            };
        Ok(Account { life: self.clone(), schedule })
    }
}

impl Account {
    /// For each `year`: the `premium`, `expense_charge` and `cost_of_insurance` at its start, and
    /// the `interest`, `account_value`, `death_benefit` and `cash_value` at its end.
    pub fn schedule(&self) -> Schedule {
        self.schedule.clone()
    }

    /// The insurer's profit, with the account as the reserve. A lapse is paid the cash value unless
    /// the experience says otherwise, and all who are left take it at the end.
    ///
    /// # Errors
    ///
    /// If no premium is ever paid, or as
    /// [`PricedPolicy::profit_test`](crate::valuation::PricedPolicy::profit_test).
    pub fn profit_test(&self, experience: impl Into<ExperienceBasis>) -> Result<ProfitTest> {
        let mut experience = experience.into();
        let cells = |name| self.schedule.cells(name);
        let years = self.schedule.rows();
        let cash = cells("cash_value")?;
        let benefits =
            insurance().amounts(cells("death_benefit")?) + pure_endowment(years) * &cash[years - 1];
        let policy = self
            .life
            .price(Policy::new(benefits).premiums(annuity_due().amounts(cells("premium")?)))?;
        if experience.surrender_values.is_empty() {
            experience.surrender_values = cash;
        }
        let opening = [0.into()].into_iter().chain(cells("account_value")?);
        policy.charging(1)?.profit_test(experience)?.holding_amounts(opening)
    }
}
