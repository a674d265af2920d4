//! The expenses on the `Basis` sheet.

use crate::contract::{Expenses, Per};
use crate::error::{Error, Result};
use crate::import::{Cell, Setting};
use crate::quantity::{Domain, Format, Quantity, given};

/// Commission can exceed the first year's premium, but a number from here on is a percentage
/// without its sign.
const MOST_INITIAL_SHARE: f64 = 2.0;

/// One of the six settings.
#[derive(Clone, Copy)]
pub(crate) struct Rate {
    is_initial: bool,
    per: Per,
}

impl Rate {
    pub(crate) fn all() -> impl Iterator<Item = Rate> {
        [true, false]
            .into_iter()
            .flat_map(|is_initial| Per::ALL.map(|per| Rate { is_initial, per }))
    }

    pub(crate) fn name(self) -> String {
        format!("{}_{}", if self.is_initial { "initial" } else { "renewal" }, self.per.name())
    }

    pub(crate) fn meaning(self) -> &'static str {
        match (self.is_initial, self.per) {
            (true, Per::Policy) => "Expense at issue",
            (true, Per::Premium) => "Share of each premium of the first year",
            (true, Per::Sum) => "Share of the sum assured, at issue",
            (false, Per::Policy) => "Expense at the start of each later year of cover",
            (false, Per::Premium) => "Share of each later premium",
            (false, Per::Sum) => "Share of the sum assured, in each later year",
        }
    }

    pub(crate) fn of(self, expenses: &Expenses) -> &Quantity {
        &(if self.is_initial { &expenses.initial } else { &expenses.renewal })[self.per as usize]
    }

    pub(crate) fn format(self) -> Format {
        if self.per == Per::Policy { Format::Money } else { Format::Percent }
    }

    /// The values for which no row's expenses can take its whole premium.
    pub(crate) fn domain(self) -> Domain {
        Domain {
            min: 0.0,
            max: if self.per == Per::Policy { f64::INFINITY } else { 0.99 },
            whole: false,
        }
    }

    fn read(self, setting: &Setting, warnings: &mut Vec<String>) -> Result<f64> {
        let refused = |message: String| Err(setting.locate(Error::invalid(message)));
        let (name, may_exceed_1) = (self.name(), self.is_initial && self.per == Per::Premium);
        let value = match setting.value {
            _ if self.per == Per::Policy => setting.number()?,
            Cell::Number(share) if may_exceed_1 && (1.0..MOST_INITIAL_SHARE).contains(&share) => {
                warnings.push(format!(
                    "{name} is {share}, which is read as {}",
                    Format::Percent.show(share)
                ));
                share
            }
            _ => setting.rate()?,
        };
        if value < 0.0 {
            return refused(format!("{name} is {value}; an expense must be 0 or more"));
        }
        if self.per == Per::Premium && value >= if may_exceed_1 { MOST_INITIAL_SHARE } else { 1.0 }
        {
            return refused(format!(
                "{name} is {}, so the expenses take the whole premium",
                Format::Percent.show(value)
            ));
        }
        Ok(value)
    }
}

/// `None` if no expense is set. Otherwise all six are givens, so that a workbook has a cell for
/// each.
pub(crate) fn read(settings: &[Setting], warnings: &mut Vec<String>) -> Result<Option<Expenses>> {
    let (mut expenses, mut is_set) = (Expenses::new(), false);
    for rate in Rate::all() {
        let name = rate.name();
        let setting = settings.iter().find(|setting| setting.name == name);
        let value = given(&name, setting.map_or(Ok(0.0), |setting| rate.read(setting, warnings))?);
        expenses = if rate.is_initial {
            expenses.initial(rate.per, value)
        } else {
            expenses.renewal(rate.per, value)
        };
        is_set |= setting.is_some();
    }
    Ok(is_set.then_some(expenses))
}
