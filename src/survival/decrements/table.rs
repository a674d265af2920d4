//! Decrements by whole age, as life tables and each cause's share of their exits.

use super::{ByCause, ExitsWithinYear};
use crate::error::{Error, Result, ensure};
use crate::quantity::{Column, Domain, Format, Group, Heading, Quantity};
use crate::survival::causes::{Shares, check_names};
use crate::survival::table::{OLDEST_AGE, Rates};
use crate::survival::{FractionalAges, LifeTable, Lifetime};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Rates that add up to within this of 1 are meant to add up to 1.
const ROUNDING: f64 = 1e-12;
const RADIX: f64 = 100_000.0;

#[derive(Clone, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub(super) struct Table {
    stored: Stored,
    /// The cells of the dependent and of the single-decrement rates, by age and then by cause.
    dependent: Vec<Vec<Quantity>>,
    single: Vec<Vec<Quantity>>,
    /// One table of all exits, or one for each cause if those are what is uniform.
    clocks: Vec<(LifeTable, Shares)>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Stored {
    first_age: u32,
    radix: Quantity,
    rates: ByCause,
    are_dependent: bool,
    assumption: ExitsWithinYear,
}

impl From<Table> for Stored {
    fn from(table: Table) -> Self {
        table.stored
    }
}

impl Table {
    pub(super) fn dependent(first_age: u32, rates: ByCause) -> Result<Self> {
        Stored {
            first_age,
            radix: RADIX.into(),
            rates,
            are_dependent: true,
            assumption: ExitsWithinYear::Uniform,
        }
        .try_into()
    }

    pub(super) fn independent(
        first_age: u32,
        rates: ByCause,
        assumption: ExitsWithinYear,
    ) -> Result<Self> {
        Stored { first_age, radix: RADIX.into(), rates, are_dependent: false, assumption }
            .try_into()
    }

    pub(super) fn counted(first_age: u32, radix: Quantity, exits: ByCause) -> Result<Self> {
        let years = years_of(first_age, &exits)?;
        let start = radix.value();
        ensure!(
            start > 0.0 && start.is_finite(),
            "l at age {first_age} is {start}; a table must start with some lives"
        );
        let mut rates: ByCause = exits.iter().map(|(name, _)| (name.clone(), Vec::new())).collect();
        let mut lives = radix.clone();
        for (year, age) in (0..years).zip(first_age..) {
            for (name, counts) in &exits {
                let count = counts[year].value();
                ensure!(
                    count >= 0.0,
                    "the exits by `{name}` at age {age} are {count}; they must be 0 or more"
                );
            }
            let leaving: Quantity = exits.iter().map(|(_, counts)| &counts[year]).sum();
            let (gone, there) = (leaving.value(), lives.value());
            ensure!(
                gone <= there + ROUNDING * start,
                "{gone} lives leave at age {age}, but only {there} are left"
            );
            if there > ROUNDING * start {
                let exposed = if there - gone < ROUNDING * start { &leaving } else { &lives };
                for ((_, rates), (_, counts)) in rates.iter_mut().zip(&exits) {
                    rates.push(&counts[year] / exposed);
                }
            }
            lives -= leaving;
        }
        Stored {
            first_age,
            radix,
            rates,
            are_dependent: true,
            assumption: ExitsWithinYear::Uniform,
        }
        .try_into()
    }

    pub(super) fn assuming(&self, assumption: ExitsWithinYear) -> Result<Self> {
        let column = |cause: usize| self.dependent.iter().map(|row| row[cause].clone()).collect();
        let rates = if self.stored.are_dependent {
            self.stored.rates.clone()
        } else {
            self.names().enumerate().map(|(cause, name)| (name.into(), column(cause))).collect()
        };
        Stored { rates, are_dependent: true, assumption, ..self.stored.clone() }.try_into()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.stored.rates.iter().map(|(name, _)| &**name)
    }

    pub(super) fn first_age(&self) -> u32 {
        self.stored.first_age
    }

    pub(super) fn years(&self) -> u32 {
        self.dependent.len() as u32
    }

    pub(super) fn radix(&self) -> &Quantity {
        &self.stored.radix
    }

    pub(super) fn lifetimes(&self, age: &Quantity) -> Result<Vec<Lifetime>> {
        self.clocks
            .iter()
            .map(|(table, shares)| Ok(table.lifetime(age)?.split(shares.clone())))
            .collect()
    }

    /// The rate of a cause alone; 0 for one that the table does not have.
    pub(super) fn single_rate(&self, cause: &str, age: u32) -> Result<Quantity> {
        let (first, last) = (self.first_age(), self.first_age() + self.years() - 1);
        ensure!(
            (first..=last).contains(&age),
            "age {age} is outside the rates, which run from {first} to {last}"
        );
        let row = &self.single[(age - first) as usize];
        Ok(self.names().position(|name| name == cause).map_or(0.into(), |cause| row[cause].clone()))
    }
}

fn years_of(first_age: u32, columns: &ByCause) -> Result<usize> {
    check_names("cause", columns.iter().map(|(name, _)| &**name))?;
    let (first, years) = (&columns[0].0, columns[0].1.len());
    ensure!(years > 0, "the cause `{first}` has no figures");
    for (name, cells) in columns {
        ensure!(
            cells.len() == years,
            "`{name}` has {} ages, but `{first}` has {years}",
            cells.len()
        );
    }
    let end = first_age as usize + years;
    ensure!(
        end <= OLDEST_AGE as usize,
        "the table runs to age {}; the limit is {OLDEST_AGE}",
        end - 1
    );
    Ok(years)
}

impl TryFrom<Stored> for Table {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self> {
        let Stored { first_age, are_dependent, assumption, .. } = stored;
        let years = years_of(first_age, &stored.rates)?;
        for (name, rates) in &stored.rates {
            for (age, rate) in (first_age..).zip(rates.iter().map(Quantity::value)) {
                ensure!(
                    (0.0..=1.0).contains(&rate),
                    "the rate of `{name}` at age {age} is {rate}; it must lie from 0 to 1"
                );
            }
        }
        let group = Group::new(if are_dependent {
            "Dependent rates of exit"
        } else {
            "Single-decrement rates of exit"
        });
        // The row after the last holds no share for any cause, and any later age lands on it.
        let ages = (first_age..).take(years + 1).map(Into::into).collect();
        let ages = Column::new(&group, Heading::new("age").symbol("x"), None, ages);
        let column = |heading: Heading, cells| {
            Column::new(&group, heading.format(Format::Decimals(6)), Some(&ages), cells)
        };
        let input = Some(Domain { min: 0.0, max: 1.0, whole: false });
        let given: Vec<Column> = (stored.rates.iter())
            .map(|(name, rates)| {
                column(Heading { input, ..Heading::new(format!("q_{name}")) }, rates.clone())
            })
            .collect();

        let (mut dependent, mut single, mut totals) = (Vec::new(), Vec::new(), Vec::new());
        for (year, age) in (0..years).zip(first_age..) {
            let row: Vec<Quantity> = given.iter().map(|rates| rates.cell(year)).collect();
            let rates =
                if are_dependent { row.clone() } else { assumption.dependent(&row, age)? };
            let total: Quantity = rates.iter().sum();
            ensure!(
                total.value() <= 1.0 + ROUNDING,
                "the rates at age {age} add up to {}; they must not exceed 1",
                total.value()
            );
            let total = if total.value() > 1.0 - ROUNDING {
                Quantity::from(1).shaped_by(&total)
            } else {
                total
            };
            single.push(if are_dependent { assumption.single(&rates, &total, age)? } else { row });
            dependent.push(rates);
            totals.push(total);
        }

        let table = |name: String, rates| {
            LifeTable::new(Rates {
                name,
                radix: stored.radix.value(),
                ..Rates::ultimate(first_age, rates)
            })
        };
        let share = |name: &Arc<str>, cells: Vec<Quantity>| {
            let heading =
                Heading::new(format!("share_{name}")).meaning("share of the year's exits");
            (name.clone(), column(heading, [cells, vec![0.into()]].concat()))
        };
        let causes = stored.rates.iter().map(|(name, _)| name).enumerate();
        let clocks = if assumption == ExitsWithinYear::UniformInSingleTables {
            let alone = |(cause, name): (usize, &Arc<str>)| {
                let rates = single.iter().map(|row| row[cause].clone()).collect();
                Ok((
                    table(format!("{name} alone"), rates)?,
                    Shares::from([share(name, vec![1.into(); years])]),
                ))
            };
            causes.map(alone).collect::<Result<_>>()?
        } else {
            let part = |cause: usize, row: &[Quantity], total: &Quantity| {
                total.is_equal_to(0).choose(0, &row[cause] / total)
            };
            let shares = causes.map(|(cause, name)| {
                share(
                    name,
                    dependent
                        .iter()
                        .zip(&totals)
                        .map(|(row, total)| part(cause, row, total))
                        .collect(),
                )
            });
            let is_uniform = assumption == ExitsWithinYear::Uniform;
            let within =
                if is_uniform { FractionalAges::Uniform } else { FractionalAges::ConstantForce };
            vec![(
                table("all exits".to_owned(), totals.clone())?.fractional_ages(within),
                shares.collect(),
            )]
        };
        Ok(Self { stored, dependent, single, clocks })
    }
}
