//! The `Basis` sheet, with the options laid over it.

use super::Options;
use super::expenses::{self, Rate};
use super::projection::Assumptions;
use crate::error::{Error, Result};
use crate::import::{PolicyOptions, Setting, Source};
use crate::interest::Interest;
use crate::portfolio::SharedExpenses;
use crate::survival::FractionalAges;

pub(super) const SHEET: &str = Setting::SHEET;
/// Followed by a sex or a table's name as the policies write it.
pub(super) const TABLE_FOR: &str = "table_for_";
pub(super) const TOTALS_BY: &str = "totals_by";
/// That of formula cells, where nothing gives another. Policies are never valued at it.
const USUAL_INTEREST: f64 = 0.05;
const NAMES: [&str; 8] = [
    "interest",
    "table",
    "fractional_ages",
    "valuation_date",
    "plan",
    "age_rule",
    TOTALS_BY,
    "format_version",
];
/// What our own `Basis` sheets compute from their settings.
const DERIVED: [&str; 4] =
    ["discount_factor", "force_of_interest", "factor_for_payment_at_death", "basis_unchanged"];

pub(super) struct Settings {
    pub(super) interest: Interest,
    pub(super) is_interest_given: bool,
    pub(super) fractional_ages: FractionalAges,
    pub(super) expenses: Option<SharedExpenses>,
    pub(super) table: Option<Setting>,
    /// By what follows [`TABLE_FOR`].
    pub(super) table_for: Vec<(String, Setting)>,
    pub(super) policies: PolicyOptions,
    pub(super) projection: Option<Assumptions>,
    pub(super) totals_by: Vec<String>,
    /// Whether the workbook is one that we wrote.
    pub(super) is_ours: bool,
    pub(super) warnings: Vec<String>,
}

impl Settings {
    pub(super) fn read(source: &mut Source, options: &Options) -> Result<Self> {
        let found = source.basis()?;
        let get =
            |names: &[&str]| found.iter().find(|setting| names.contains(&setting.name.as_str()));
        let rate = get(&["interest", "interest_rate", "i"]);
        let interest = match (options.interest, rate) {
            (None, Some(setting)) => {
                Interest::effective(setting.rate()?).map_err(|error| setting.locate(error))?
            }
            (chosen, _) => Interest::effective(chosen.unwrap_or(USUAL_INTEREST))?,
        };
        let policies = options.policies.completed_by(&found)?;
        let (mut table_for, mut warnings) = (Vec::new(), Vec::new());
        let expenses = expenses::read(&found, &mut warnings)?.map(SharedExpenses::from);
        let known: Vec<String> = NAMES
            .map(str::to_owned)
            .into_iter()
            .chain(Rate::all().map(Rate::name))
            .chain(Assumptions::names())
            .collect();
        let projection =
            Assumptions::read(&found, options, &mut warnings)?.filter(|_| options.policy.is_none());
        let totals_by = match get(&[TOTALS_BY]).filter(|_| options.totals_by.is_empty()) {
            Some(setting) => {
                setting.text()?.split(';').map(|name| name.trim().to_owned()).collect()
            }
            None => options.totals_by.clone(),
        };
        for setting in &found {
            let name = setting.name.as_str();
            if let Some(key) = name.strip_prefix(TABLE_FOR) {
                table_for.push((key.to_owned(), setting.clone()));
            } else if !known.contains(&setting.name)
                && !name.starts_with(PolicyOptions::COLUMN_FOR)
                && !DERIVED.contains(&name)
                && rate.is_none_or(|rate| rate.name != name)
            {
                warnings.push(format!(
                    "{}; it was not used",
                    setting.locate(Error::unknown("setting", name, &known))
                ));
            }
        }
        Ok(Self {
            interest,
            is_interest_given: options.interest.is_some() || rate.is_some(),
            expenses,
            fractional_ages: Setting::unless_chosen(
                get(&["fractional_ages"]),
                options.fractional_ages,
            )?
            .unwrap_or_default(),
            table: get(&["table"]).cloned(),
            table_for,
            policies,
            projection,
            totals_by,
            is_ours: get(&["format_version"]).is_some(),
            warnings,
        })
    }
}
