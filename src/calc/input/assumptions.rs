//! The settings of a projection, from the `Basis` sheet.

use crate::calc::options::Options;
use crate::error::{Error, Result};
use crate::import::{Cell, Setting};
use crate::portfolio::{Period, Shift};

/// Followed by what is shifted.
pub(super) const SHIFT: &str = "shift_";
const NAMES: [&str; 7] =
    ["projection", "lapses", "commission", "spot_rates", "inflation", "loading", "premium_column"];

#[derive(Clone)]
pub(crate) struct Assumptions {
    pub(crate) period: Period,
    pub(crate) lapses: Vec<f64>,
    pub(crate) commission: Vec<f64>,
    pub(crate) spot_rates: Vec<f64>,
    pub(crate) inflation: f64,
    pub(crate) loading: f64,
    pub(crate) premium_column: Option<String>,
    pub(crate) shifts: Vec<Shift>,
}

impl Assumptions {
    pub(crate) fn names() -> impl Iterator<Item = String> {
        NAMES
            .map(str::to_owned)
            .into_iter()
            .chain(Shift::NAMES.map(|name| format!("{SHIFT}{name}")))
    }

    /// Whether the setting of this name takes several rates.
    pub(super) fn takes_list(name: &str) -> bool {
        ["lapses", "commission", "spot_rates"].contains(&name) || name.starts_with(SHIFT)
    }

    /// `None` unless a projection or a shift is asked for.
    pub(crate) fn read(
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
pub(crate) fn percent(rate: f64) -> String {
    let text = crate::quantity::Format::Percent.show(rate);
    if crate::import::parse_rate(&text) == Ok(rate) { text } else { rate.to_string() }
}

impl Assumptions {
    /// Name, value and meaning of each that is set, for the `Basis` sheet of the output.
    pub(crate) fn settings(
        &self,
        premium_column: Option<&str>,
    ) -> Vec<(String, String, &'static str)> {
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
