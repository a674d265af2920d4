//! The flags and `Basis` settings that a run has no use for. Each is named.
//!
//! Those that choose and read tables are judged by `Bases`, once the rows have asked for theirs.

use super::assumptions::{Assumptions, SHIFT};
use super::expenses::Rate;
use super::settings::{INTEREST_NAMES, Settings, TOTALS_BY};
use crate::calc::options::{Form, Options};
use crate::error::{Error, advice};
use crate::import::{PolicyLayout, PolicyOptions, Role};
use std::collections::HashSet;
use std::fmt::Display;

/// What a run writes, and from which policies.
#[derive(Clone, Copy)]
pub(crate) enum Job<'a> {
    Workbook(&'a PolicyLayout),
    Csv(&'a PolicyLayout),
    OnePolicy(&'a PolicyLayout),
    CellsAlone,
}

/// What a flag or a setting needs in order to have an effect.
#[derive(Clone, Copy)]
enum Need {
    Nothing,
    Policies,
    /// Totals, or a projection.
    AllPolicies,
    ResultsSheet,
    /// Cells are formulas too.
    Workbook,
    Dates,
    BirthDates,
    /// Dates of issue, or else of birth.
    DatesToCountFrom,
}

/// A flag and the settings that it overrides; either may be missing.
struct Choice {
    flag: &'static dyn Display,
    is_given: bool,
    settings: Vec<String>,
    need: Need,
}

fn choices(options: &Options) -> Vec<Choice> {
    // Named one by one, so that a new option cannot be forgotten.
    let Options {
        table,
        interest,
        fractional_ages,
        tables: _,
        policies,
        projection,
        shifts,
        totals_by,
        form,
        output: _,
        policy: _,
    } = options;
    let PolicyOptions { sheet, plan, valuation_date, age_rule, date_order, decimal: _, columns } =
        policies;
    let choice = |flag: &'static dyn Display, is_given, settings: &[&str], need| {
        let settings = settings.iter().map(|name| (*name).to_owned()).collect();
        Choice { flag, is_given, settings, need }
    };
    let (of_shifts, of_projection): (Vec<String>, Vec<String>) = Assumptions::names()
        .filter(|name| name != "projection")
        .partition(|name| name.starts_with(SHIFT));
    // It serves to read the valuation date too.
    let is_order_for_rows = date_order.is_some() && valuation_date.is_none();
    let of_tables = ["table", "table_for_male", "table_for_female"];
    vec![
        choice(&advice::TABLE, table.is_some(), &of_tables, Need::Nothing),
        choice(&advice::INTEREST, interest.is_some(), &INTEREST_NAMES, Need::Nothing),
        choice(
            &advice::FRACTIONAL_AGES,
            fractional_ages.is_some(),
            &["fractional_ages"],
            Need::Nothing,
        ),
        choice(&advice::VALUES, *form == Form::Values, &[], Need::ResultsSheet),
        choice(&advice::FORMULAS, *form == Form::Formulas, &[], Need::Workbook),
        choice(&advice::SHEET, sheet.is_some(), &[], Need::Policies),
        choice(&advice::PLAN, plan.is_some(), &["plan"], Need::Policies),
        choice(&advice::COLUMNS, !columns.is_empty(), &[], Need::Policies),
        choice(&advice::DATE_ORDER, is_order_for_rows, &[], Need::Dates),
        choice(&advice::AGE_RULE, age_rule.is_some(), &["age_rule"], Need::BirthDates),
        choice(
            &advice::VALUATION_DATE,
            valuation_date.is_some(),
            &["valuation_date"],
            Need::DatesToCountFrom,
        ),
        choice(&advice::TOTALS_BY, !totals_by.is_empty(), &[TOTALS_BY], Need::AllPolicies),
        choice(&advice::PROJECTION, projection.is_some(), &["projection"], Need::AllPolicies),
        Choice {
            settings: of_shifts,
            ..choice(&advice::SHIFTS, !shifts.is_empty(), &[], Need::AllPolicies)
        },
        Choice { settings: of_projection, ..choice(&"", false, &[], Need::AllPolicies) },
        Choice {
            settings: Rate::all().map(Rate::name).collect(),
            ..choice(&"", false, &[], Need::Policies)
        },
    ]
}

impl Job<'_> {
    /// What becomes of a flag or a setting whose need this job does not meet.
    fn fate_of(self, need: Need) -> Option<&'static str> {
        let layout = match (self, need) {
            (_, Need::Nothing) => return None,
            (Job::Csv(_), Need::ResultsSheet | Need::Workbook) => {
                return Some("was not used, as a CSV file always holds values");
            }
            (_, Need::Workbook) => return None,
            (Job::CellsAlone, _) => {
                return Some("was not used, as it is for policies and the workbook has only cells");
            }
            (Job::OnePolicy(_), Need::AllPolicies | Need::ResultsSheet) => {
                return Some("was not used, as only one policy is written");
            }
            (Job::Workbook(layout) | Job::Csv(layout) | Job::OnePolicy(layout), _) => layout,
        };
        let has = |role| layout.position(role).is_some();
        let lives = [(Role::BirthDate, Role::Age), (Role::BirthDate2, Role::Age2)];
        let has_births = lives.iter().any(|(birth, _)| has(*birth));
        let needs_births = lives.iter().any(|(birth, age)| has(*birth) && !has(*age));
        match need {
            Need::DatesToCountFrom | Need::Dates if has(Role::IssueDate) => None,
            Need::DatesToCountFrom | Need::Dates if !has_births => {
                Some("was not used, as the policies have no dates of issue or of birth")
            }
            Need::BirthDates if !has_births => {
                Some("was not used, as the policies have no dates of birth")
            }
            Need::DatesToCountFrom | Need::BirthDates if !needs_births => {
                Some("applies only to rows whose age is blank")
            }
            _ => None,
        }
    }
}

/// A sentence for each flag and setting that has no effect on this job.
pub(crate) fn unused(options: &Options, settings: &Settings, job: Job) -> Vec<String> {
    let mut notes = Vec::new();
    let mut choices = choices(options);
    let is_for_column = |name: &&String| name.starts_with(PolicyOptions::COLUMN_FOR);
    for name in settings.typed.iter().map(|setting| &setting.name).filter(is_for_column) {
        let is_its_flag =
            |(ours, _): &(String, String)| name[PolicyOptions::COLUMN_FOR.len()..] == *ours;
        let is_given = options.policies.columns.iter().any(is_its_flag);
        let settings = vec![name.clone()];
        choices.push(Choice { flag: &advice::COLUMNS, is_given, settings, need: Need::Policies });
    }
    for Choice { flag, is_given, settings: names, need } in choices {
        let fate = job.fate_of(need);
        if is_given {
            notes.extend(fate.map(|fate| format!("{flag} {fate}.")));
        }
        let overridden = is_given.then(|| format!("was not used, as {flag} overrides it"));
        let Some(fate) = overridden.as_deref().or(fate) else { continue };
        for setting in settings.typed.iter().filter(|setting| names.contains(&setting.name)) {
            let note = Error::invalid(format!("`{}` {fate}.", setting.name));
            notes.push(setting.locate(note).to_string());
        }
    }
    // `--column` is one choice for the flag, and one for each of its settings.
    let mut said = HashSet::new();
    notes.retain(|note| said.insert(note.clone()));
    notes.extend(repeated_columns(&options.policies.columns));
    notes
}

fn repeated_columns(columns: &[(String, String)]) -> impl Iterator<Item = String> {
    columns.iter().enumerate().filter_map(|(place, (ours, theirs))| {
        let (_, first) = columns[..place].iter().find(|(known, _)| known == ours)?;
        let note = format!(
            "{} gives `{ours}` twice, as `{first}` and as `{theirs}`; only one is read.",
            advice::COLUMNS
        );
        (first != theirs).then_some(note)
    })
}
