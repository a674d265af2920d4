//! The tables that come with the library.

use super::LifeTable;
use super::table::Rates;
use crate::error::{Error, Result};
use crate::quantity::Quantity;
use std::sync::LazyLock;

const LAST_AGE: u32 = 130;
/// Makeham's law μ = A + B cˣ of the standard survival models.
const A: f64 = 0.00022;
const B: f64 = 2.7e-6;
const C: f64 = 1.124;
/// In the select years, μ at duration s is multiplied by 0.9^(2 − s).
const SELECT_FACTOR: f64 = 0.9;
const SELECT_YEARS: u32 = 2;

impl LifeTable {
    pub(crate) const BUILT_IN: [&str; 3] = ["gerber", "sult", "sssm"];

    /// The built-in table of this name: `gerber`, `sult` or `sssm`.
    ///
    /// # Errors
    ///
    /// If the name is none of those.
    pub fn built_in(name: &str) -> Result<Self> {
        match name.trim().to_lowercase().as_str() {
            "gerber" => Ok(Self::gerber()),
            "sult" => Ok(Self::sult()),
            "sssm" => Ok(Self::sssm()),
            _ => Err(Error::unknown("built-in table", name, Self::BUILT_IN)),
        }
    }

    /// The Illustrative Life Table of Gerber, *Life Insurance Mathematics*, appendix E: ages 0 to
    /// 99.
    pub fn gerber() -> Self {
        static TABLE: LazyLock<LifeTable> = LazyLock::new(|| {
            let lines = include_str!("../../data/gerber_illustrative_life_table.csv").lines();
            let survivors = lines.filter_map(|line| line.split_once(',')?.1.trim().parse().ok());
            let survivors: Vec<f64> = survivors.chain([0.0]).collect();
            let rates = survivors.windows(2).map(|l| ((l[0] - l[1]) / l[0]).into()).collect();
            LifeTable::unchecked(Rates {
                name: "gerber".into(),
                radix: survivors[0],
                ..Rates::ultimate(0, rates)
            })
        });
        TABLE.clone()
    }

    /// The Standard Ultimate Life Table of Dickson, Hardy and Waters, *Actuarial Mathematics for
    /// Life Contingent Risks*: whole-age rates to 130 from μ = 0.00022 + 2.7 × 10⁻⁶ × 1.124ˣ.
    pub fn sult() -> Self {
        static TABLE: LazyLock<LifeTable> =
            LazyLock::new(|| LifeTable::unchecked(standard_ultimate("sult")));
        TABLE.clone()
    }

    /// Their Standard Select Survival Model: the same law with two select years, in which μ at
    /// duration s is multiplied by 0.9^(2 − s).
    pub fn sssm() -> Self {
        static TABLE: LazyLock<LifeTable> = LazyLock::new(|| {
            let row = |age: u32| {
                let years = (0..SELECT_YEARS).filter(move |since| age + since <= LAST_AGE);
                years.map(move |since| {
                    rate(
                        age + since,
                        SELECT_FACTOR.powf(f64::from(SELECT_YEARS - since)),
                        1.0 / SELECT_FACTOR,
                    )
                })
            };
            let select = (0..=LAST_AGE).map(|age| row(age).collect()).collect();
            LifeTable::unchecked(Rates { select, ..standard_ultimate("sssm") })
        });
        TABLE.clone()
    }
}

fn standard_ultimate(name: &str) -> Rates {
    let rates = (0..=LAST_AGE).map(|age| rate(age, 1.0, 1.0)).collect();
    // The published table has 100,000 lives at age 20.
    let radix = 100_000.0 * (20.0 * A + B * (C.powi(20) - 1.0) / C.ln()).exp();
    Rates { name: name.into(), radix, ..Rates::ultimate(0, rates) }
}

/// q at an age when μ, u into the year, is multiplied by `factor` × `growth`ᵘ.
fn rate(age: u32, factor: f64, growth: f64) -> Quantity {
    let mean_power = |base: f64| if base == 1.0 { 1.0 } else { (base - 1.0) / base.ln() };
    let hazard =
        factor * (A * mean_power(growth) + B * C.powf(age.into()) * mean_power(growth * C));
    (-(-hazard).exp_m1()).into()
}
