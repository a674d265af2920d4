//! The `Basis` sheet, with the options laid over it.

use super::assumptions::Assumptions;
use super::expenses::{self, Rate};
use crate::calc::options::Options;
use crate::error::{Error, Result};
use crate::import::{Cell, PolicyOptions, Setting, Source};
use crate::interest::Interest;
use crate::portfolio::product::{SharedExpenses, names};
use crate::survival::FractionalAges;

pub(crate) const BASIS_SHEET: &str = Setting::SHEET;
/// Followed by a sex or a table's name as the policies write it.
pub(crate) const TABLE_FOR: &str = "table_for_";
pub(crate) const TOTALS_BY: &str = "totals_by";
/// That of formula cells, where nothing gives another. Policies are never valued at it.
const USUAL_INTEREST: f64 = 0.05;
pub(super) const INTEREST_NAMES: [&str; 3] = ["interest", "interest_rate", "i"];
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

pub(crate) struct Settings {
    pub(crate) interest: Interest,
    pub(crate) is_interest_given: bool,
    pub(crate) fractional_ages: FractionalAges,
    pub(crate) expenses: Option<SharedExpenses>,
    pub(crate) table: Option<Setting>,
    /// By what follows [`TABLE_FOR`].
    pub(crate) table_for: Vec<(String, Setting)>,
    pub(crate) policies: PolicyOptions,
    pub(crate) projection: Option<Assumptions>,
    pub(crate) totals_by: Vec<String>,
    /// Whether the workbook is one that we wrote.
    pub(crate) is_ours: bool,
    /// All that the sheet sets, whether or not an option overrides it.
    pub(super) typed: Vec<Setting>,
    /// Which of `interest`, `table` and `fractional_ages` an option or the sheet gives.
    given: Vec<&'static str>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
}

impl Settings {
    /// The names of the results that each policy's product is asked for.
    pub(crate) fn results(&self) -> Vec<&'static str> {
        let gross = names::GROSS.into_iter().filter(|_| self.expenses.is_some());
        names::NET.into_iter().chain(gross).collect()
    }

    /// Whether an option or the sheet gives this part of a basis.
    pub(crate) fn is_given(&self, name: &str) -> bool {
        self.given.contains(&name)
    }

    pub(crate) fn read(source: &mut Source, options: &Options) -> Result<Self> {
        let with_decimal = |setting: Setting| setting.or_decimal(options.policies.decimal);
        let found: Vec<Setting> = source.basis()?.into_iter().map(with_decimal).collect();
        let get =
            |names: &[&str]| found.iter().find(|setting| names.contains(&setting.name.as_str()));
        let is_ours = get(&["format_version"]).is_some();
        let (mut table_for, mut warnings) = (Vec::new(), Vec::new());
        let rate = get(&INTEREST_NAMES);
        let interest = match (options.interest, rate) {
            (None, Some(first)) => interest(first, &found, is_ours, &mut warnings)?,
            (chosen, _) => Interest::effective(chosen.unwrap_or(USUAL_INTEREST))?,
        };
        let policies = options.policies.completed_by(&found)?;
        let expenses = expenses::read(&found, &mut warnings)?.map(SharedExpenses::from);
        let known = known_names();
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
            let is_known = known.contains(&setting.name)
                || INTEREST_NAMES.contains(&name)
                || [TABLE_FOR, PolicyOptions::COLUMN_FOR].iter().any(|lead| name.starts_with(lead))
                || (is_ours && DERIVED.contains(&name));
            if !is_known {
                let unknown = setting.locate(Error::unknown("setting", name, &known));
                warnings.push(format!("{unknown}; it was not used"));
            } else if let [next, ..] = setting.further_figures()
                && !Assumptions::takes_list(name)
            {
                let message =
                    format!("`{name}` takes one value, so `{next}` after it was not used");
                warnings.push(setting.locate(Error::invalid(message)).to_string());
            }
            if let Some(key) = name.strip_prefix(TABLE_FOR) {
                table_for.push((key.to_owned(), setting.clone()));
            }
        }
        let parts = [
            ("interest", options.interest.is_some() || rate.is_some()),
            ("table", options.table.is_some()),
            ("fractional_ages", options.fractional_ages.is_some()),
        ];
        // We write `fractional_ages` whether or not the user gave it.
        let is_set = |name| !is_ours && get(&[name]).is_some();
        let given = parts.into_iter().filter(|(name, is_chosen)| *is_chosen || is_set(*name));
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
            is_ours,
            given: given.map(|(name, _)| name).collect(),
            typed: found.clone(),
            notes: Vec::new(),
            warnings,
        })
    }
}

fn known_names() -> Vec<String> {
    let own = NAMES.map(str::to_owned).into_iter();
    own.chain(Rate::all().map(Rate::name)).chain(Assumptions::names()).collect()
}

/// The rate of the first setting that gives one. It may be given again under another of its names.
fn interest(
    first: &Setting,
    all: &[Setting],
    is_ours: bool,
    warnings: &mut Vec<String>,
) -> Result<Interest> {
    let mut warn = |setting: &Setting, message: String| {
        warnings.push(setting.locate(Error::invalid(message)).to_string());
    };
    let rate = match first.rate() {
        // The cell that we wrote shows a percentage, and allows up to 100%.
        Err(_) if is_ours && first.value == Cell::Number(1.0) => {
            warn(first, format!("`{}` is 1, which is read as 100%", first.name));
            1.0
        }
        rate => rate?,
    };
    let is_rival = |other: &&Setting| {
        INTEREST_NAMES.contains(&other.name.as_str())
            && other.value != first.value
            && other.rate() != Ok(rate)
    };
    for rival in all.iter().filter(is_rival) {
        // Whoever reads the sheet takes the one named `interest` to count.
        if rival.name == "interest" {
            return Err(first.contradicted_by(rival));
        }
        warn(rival, format!("`{}` was not used, as `{}` gives the rate", rival.name, first.name));
    }
    Interest::effective(rate).map_err(|error| first.locate(error))
}

#[cfg(test)]
mod tests {
    /// That test shows of each one that it is used, refused or named.
    #[test]
    fn the_test_of_flags_lists_every_setting() {
        let test = include_str!("../../../tests/suite/calc/flags.rs");
        for name in super::known_names() {
            assert!(test.contains(&format!("(\"{name}\", ")), "list `{name}` in calc/flags.rs");
        }
    }
}
