//! What a policy sheet does not say for itself.

use super::AgeRule;
use crate::contract::Plan;
use crate::error::Result;
use crate::import::Setting;
use crate::import::parse::{DateOrder, Decimal};
use jiff::civil::Date;

/// What a policy sheet does not say for itself. What is set here overrides its workbook's `Basis`
/// sheet.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PolicyOptions {
    /// The sheet to read, where several hold policies.
    pub sheet: Option<String>,
    /// The plan of rows that name none.
    pub plan: Option<Plan>,
    /// The date to which durations run from the dates of issue.
    pub valuation_date: Option<Date>,
    /// How a date of birth becomes an age; the age last birthday if not given.
    pub age_rule: Option<AgeRule>,
    /// Whether the day or the month comes first, where the dates do not show it.
    pub date_order: Option<DateOrder>,
    /// The decimal mark of numbers stored as text, where they do not show it.
    pub decimal: Option<Decimal>,
    /// Our name of a column, and the sheet's header for it. An empty header leaves it without one.
    pub columns: Vec<(String, String)>,
}

impl PolicyOptions {
    /// A setting's name starts with this, and ends with our name of a column.
    pub(crate) const COLUMN_FOR: &str = "column_for_";
    /// The value of such a setting which says that the sheet has no such column.
    pub(crate) const NO_COLUMN: &str = "(none)";

    /// Takes what is not set from the settings of a `Basis` sheet.
    pub(crate) fn completed_by(&self, settings: &[Setting]) -> Result<Self> {
        let get = |name: &str| settings.iter().find(|setting| setting.name == name);
        let mut options = self.clone();
        options.plan = Setting::unless_chosen(get("plan"), self.plan)?;
        options.age_rule = Setting::unless_chosen(get("age_rule"), self.age_rule)?;
        if let (None, Some(setting)) = (self.valuation_date, get("valuation_date")) {
            options.valuation_date = Some(setting.date(self.date_order)?);
        }
        for setting in settings {
            if let Some(ours) = setting.name.strip_prefix(Self::COLUMN_FOR)
                && options.columns.iter().all(|(known, _)| known != ours)
            {
                let theirs = Some(setting.text()?).filter(|header| header != Self::NO_COLUMN);
                options.columns.push((ours.to_owned(), theirs.unwrap_or_default()));
            }
        }
        Ok(options)
    }
}
