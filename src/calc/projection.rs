//! The projection that the `Basis` sheet asks for, made a batch of rows at a time.

use super::Options;
use super::rows::ValuedRow;
use super::settings::Settings;
use super::tables::Bases;
use crate::error::{Error, Result};
use crate::import::{Cell, PolicyLayout, Setting};
use crate::interest::Interest;
use crate::portfolio::{Period, Projected, ProjectedValues, Projection, Shift, sensitivities};
use crate::quantity::Schedule;
use crate::survival::LifeTable;
use crate::valuation::Basis;

/// Followed by what is shifted.
const SHIFT: &str = "shift_";
const NAMES: [&str; 7] =
    ["projection", "lapses", "commission", "spot_rates", "inflation", "loading", "premium_column"];

/// The columns that a projection adds to the results.
pub(super) const COLUMNS: [&str; 8] = [
    "premium_charged",
    "pv_premiums",
    "pv_claims",
    "pv_maturities",
    "pv_annuities",
    "pv_commission",
    "pv_expenses",
    "pv_net",
];

impl ProjectedValues {
    /// In the order of [`COLUMNS`].
    pub(super) fn in_order(&self) -> impl Iterator<Item = f64> + use<> {
        [self.premium].into_iter().chain(self.row())
    }
}

#[derive(Clone)]
pub(super) struct Assumptions {
    period: Period,
    lapses: Vec<f64>,
    commission: Vec<f64>,
    spot_rates: Vec<f64>,
    inflation: f64,
    loading: f64,
    premium_column: Option<String>,
    shifts: Vec<Shift>,
}

impl Assumptions {
    pub(super) fn names() -> impl Iterator<Item = String> {
        NAMES
            .map(str::to_owned)
            .into_iter()
            .chain(Shift::NAMES.map(|name| format!("{SHIFT}{name}")))
    }

    /// `None` unless a projection or a shift is asked for.
    pub(super) fn read(
        found: &[Setting],
        options: &Options,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Self>> {
        let get = |name: &str| found.iter().find(|setting| setting.name == name);
        let list = |name: &str, least: f64, most: f64| -> Result<Vec<f64>> {
            get(name)
                .map(Setting::list)
                .iter()
                .flatten()
                .map(|item| rate_within(item, least, most))
                .collect()
        };
        let one = |name: &str| {
            get(name).map_or(Ok(0.0), |setting| rate_within(setting, -0.99, f64::INFINITY))
        };
        let mut shifts = options.shifts.clone();
        for name in Shift::NAMES.into_iter().filter(|_| options.shifts.is_empty()) {
            for by in list(&format!("{SHIFT}{name}"), -1.0, f64::INFINITY)? {
                shifts.push(Shift::named(name, by)?);
            }
        }
        let period = Setting::unless_chosen(get("projection"), options.projection)?;
        let Some(period) = period.or((!shifts.is_empty()).then_some(Period::Monthly)) else {
            warnings.extend(NAMES.into_iter().filter_map(get).map(|setting| {
                let message =
                    format!("`{}` was not used, as `projection` is not set", setting.name);
                setting.locate(Error::invalid(message)).to_string()
            }));
            return Ok(None);
        };
        if let (Some(_), Some(loading)) = (get("premium_column"), get("loading")) {
            return Err(loading
                .locate(Error::ambiguous("give `loading` or `premium_column`, but not both")));
        }
        Ok(Some(Self {
            period,
            lapses: list("lapses", 0.0, 1.0)?,
            commission: list("commission", 0.0, f64::INFINITY)?,
            spot_rates: list("spot_rates", -0.99, f64::INFINITY)?,
            inflation: one("inflation")?,
            loading: one("loading")?,
            premium_column: get("premium_column").map(Setting::text).transpose()?,
            shifts,
        }))
    }
}

/// A cell that shows 100% or 150% holds a bare number, which is otherwise refused as ambiguous.
fn rate_within(setting: &Setting, least: f64, most: f64) -> Result<f64> {
    let may_be_large =
        !["spot_rates", "inflation", "shift_interest"].contains(&setting.name.as_str());
    let rate = match setting.value {
        Cell::Number(share) if may_be_large && share.abs() == 1.0 && setting.name != "lapses" => {
            share
        }
        _ => setting.rate()?,
    };
    let limit = match rate {
        _ if rate < least => format!("at least {}", percent(least)),
        _ if rate > most => format!("at most {}", percent(most)),
        _ => return Ok(rate),
    };
    Err(setting.locate(Error::invalid(format!(
        "{} is {}; it must be {limit}",
        setting.name,
        percent(rate)
    ))))
}

/// A percentage that reads back as the same number, or else the plain number.
fn percent(rate: f64) -> String {
    let text = crate::quantity::Format::Percent.show(rate);
    if crate::import::parse_rate(&text) == Ok(rate) { text } else { rate.to_string() }
}

/// What the rows so far add up to.
#[derive(Clone, Debug)]
pub(super) struct Outlook {
    pub(super) projected: Projected,
    /// The reserve under each shift.
    shifted: Vec<(Shift, f64)>,
    /// Name, value and meaning, for the `Basis` sheet of the output.
    pub(super) settings: Vec<(String, String, &'static str)>,
    /// Which premiums and which interest were used.
    pub(super) method: String,
}

impl Outlook {
    pub(super) fn sensitivities(&self) -> Option<Schedule> {
        (!self.shifted.is_empty())
            .then(|| sensitivities(self.projected.total().reserve(), &self.shifted))
    }
}

pub(super) struct Projector {
    projection: Projection,
    loading: f64,
    pub(super) premium_column: Option<usize>,
    pub(super) outlook: Outlook,
}

impl Projector {
    /// `headers` are those of the output.
    pub(super) fn new(
        given: &Assumptions,
        settings: &Settings,
        layout: &PolicyLayout,
        headers: &[String],
    ) -> Result<Self> {
        let interest = match &given.spot_rates[..] {
            [] => settings.interest.clone(),
            rates => Interest::spot(rates.iter().copied())?,
        };
        // Each row names its own table, so this one serves only for its assumption between whole ages.
        let basis =
            Basis::new(LifeTable::sult(), interest).fractional_ages(settings.fractional_ages);
        let projection = Projection::new(&basis, given.period)
            .lapses(given.lapses.clone())
            .commission(given.commission.clone())
            .expenses(
                settings
                    .expenses
                    .as_ref()
                    .map(|shared| shared.expenses.clone())
                    .unwrap_or_default(),
            )
            .inflation(given.inflation);
        let premium_column =
            given.premium_column.as_ref().map(|name| layout.column_named(name)).transpose()?;
        let header = premium_column.map(|position| headers[position].as_str());
        let premiums = match (header, settings.expenses.is_some()) {
            (Some(header), _) => header,
            (None, true) => "gross_premium",
            (None, false) => "net_premium",
        };
        let loading = if given.loading == 0.0 {
            String::new()
        } else {
            format!(" plus {}", percent(given.loading))
        };
        let interest =
            if given.spot_rates.is_empty() { "the rate of interest" } else { "the spot rates" };
        let outlook = Outlook {
            projected: projection.run(&[])?,
            shifted: given.shifts.iter().map(|shift| (*shift, 0.0)).collect(),
            settings: given.settings(header),
            method: format!(
                "Each policy is charged its {premiums}{loading}, and discounted at {interest} on Basis."
            ),
        };
        Ok(Self { projection, loading: given.loading, premium_column, outlook })
    }

    /// Gives each valued row its present values, or the reason that it has none.
    pub(super) fn project(
        &mut self,
        rows: &mut [ValuedRow],
        layout: &PolicyLayout,
        bases: &Bases,
    ) -> Result<()> {
        let (mut records, mut premiums, mut outcomes) = (Vec::new(), Vec::new(), Vec::new());
        let names: Vec<_> =
            bases.used.iter().map(|used| std::sync::Arc::<str>::from(used.table.name())).collect();
        for ValuedRow { number, cells, outcome, projected } in rows {
            let Ok(valued) = outcome else { continue };
            let loaded = Ok((1.0 + self.loading) * valued.values.gross_premium);
            match self
                .premium_column
                .map_or(loaded, |position| layout.amount(*number, cells, position))
            {
                Ok(premium) => {
                    let mut record = valued.record.clone();
                    record.table = Some(names[valued.basis].clone());
                    records.push(record);
                    premiums.push(premium);
                    outcomes.push((*number, projected));
                }
                Err(error) => {
                    *projected = Some(Err(not_projected(&error, error.cell().map(str::to_owned))))
                }
            }
        }
        let on_tables = |projection: Projection, used: &super::tables::Used| {
            projection.table_for(used.table.name(), &used.table)
        };
        let projection =
            bases.used.iter().fold(self.projection.clone().premiums(premiums), on_tables);
        let (projected, faults) = projection.run_where_possible(&records)?;
        for ((_, outcome), values) in outcomes.iter_mut().zip(projected.policies()) {
            **outcome = Some(Ok(*values));
        }
        for (place, error) in faults {
            let (number, outcome) = &mut outcomes[place];
            **outcome =
                Some(Err(not_projected(&error, Some(layout.first_cell(*number).to_string()))));
        }
        self.outlook.projected.absorb(&projected);
        for (shift, reserve) in &mut self.outlook.shifted {
            *reserve +=
                shift.apply(projection.clone())?.run_where_possible(&records)?.0.total().reserve();
        }
        Ok(())
    }
}

fn not_projected(cause: &Error, cell: Option<String>) -> Error {
    cell.into_iter().fold(
        Error::invalid(format!("valued, but not projected: {}", cause.message())),
        Error::at_cell,
    )
}

impl Assumptions {
    fn settings(&self, premium_column: Option<&str>) -> Vec<(String, String, &'static str)> {
        let list =
            |rates: &[f64]| rates.iter().map(|rate| percent(*rate)).collect::<Vec<_>>().join("; ");
        let unless_zero = |rate: f64| if rate == 0.0 { String::new() } else { percent(rate) };
        let described = [
            (self.period.name().to_owned(), "The period of the projection"),
            (list(&self.lapses), "Yearly rates by policy year; the last continues"),
            (list(&self.commission), "Shares of premiums by policy year; the last continues"),
            (list(&self.spot_rates), "For terms of 1, 2, … years; in the projection only"),
            (unless_zero(self.inflation), "Of the expenses per policy; in the projection only"),
            (unless_zero(self.loading), "Added to the premiums in the projection"),
            (
                premium_column.unwrap_or_default().to_owned(),
                "The premiums for a year in the projection",
            ),
        ];
        let shifts = Shift::NAMES.map(|name| {
            let parts = self.shifts.iter().map(|shift| shift.parts());
            let sizes: Vec<f64> = parts.filter(|(of, _)| *of == name).map(|(_, by)| by).collect();
            (list(&sizes), "Each is a row of the sensitivities")
        });
        let all = Self::names().zip(described.into_iter().chain(shifts));
        all.filter(|(_, (value, _))| !value.is_empty())
            .map(|(name, (value, meaning))| (name, value, meaning))
            .collect()
    }
}
