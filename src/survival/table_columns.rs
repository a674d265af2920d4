//! A table as columns that formulas look up.
//!
//! An ultimate table is one run of rows, keyed by age. A select table is one run for each age at
//! selection, keyed by 1000 × that age + the years since, so that one look-up serves both kinds.
//! Every run ends in a row with no survivors, on which any later key lands.

use super::LifeTable;
use super::table::{OLDEST_AGE, Rates};
use crate::error::{Error, Result, ensure};
use crate::quantity::{
    Column, Domain, Format, Group, Heading, Quantity, Real, Requirement, Schedule, Symbol,
};
use std::ops::RangeInclusive;
use std::sync::Arc;

const KEYS_PER_RUN: f64 = 1000.0;
const PROBABILITY: Domain = Domain { min: 0.0, max: 1.0, whole: false };

pub(crate) struct TableColumns {
    /// The rates as published: for a select table, its grid and then its ultimate column.
    pub(crate) published: Vec<Column>,
    pub(crate) keys: Column,
    /// The attained age of each row.
    pub(crate) ages: Column,
    pub(crate) q: Column,
    pub(crate) l: Column,
    first_start: u32,
    /// By age at selection; an ultimate table has the one.
    runs: Vec<Option<Run>>,
}

#[derive(Clone, Copy)]
struct Run {
    /// The age whose rate is 1.
    last_age: u32,
    /// Whether that rate is ours.
    closed: bool,
}

/// Where a life stands in a table.
#[derive(Clone)]
pub(crate) struct Position<R> {
    /// The key of its run's first year, or 0 in an ultimate table.
    run: R,
    /// Its age, or in a select table the years since selection.
    pub(crate) years: R,
}

impl<R: Real> Position<R> {
    #[inline]
    pub(crate) fn after(&self, time: &R) -> Self {
        let years = self.years.clone() + time;
        // Nobody is alive by then, and a later key would land in the next run.
        let limit = f64::from(OLDEST_AGE + 2);
        let years = if years.value() > limit { R::from(limit).fixing(&years) } else { years };
        Self { run: self.run.clone(), years }
    }

    /// The key of the year's row, and the part of that year gone, unless that is always 0.
    #[inline]
    pub(crate) fn year_and_part(&self) -> (R, Option<R>) {
        if self.years.is_whole() {
            return (self.run.clone() + self.years.whole(), None);
        }
        let year = self.years.floor();
        (self.run.clone() + &year, Some(self.years.clone() - year))
    }
}

impl TableColumns {
    pub(super) fn new(rates: &Rates) -> Self {
        let group = Group::table(&rates.name);
        if rates.select.is_empty() {
            Self::ultimate(rates, &group)
        } else {
            Self::select(rates, &group)
        }
    }

    fn ultimate(rates: &Rates, group: &Arc<Group>) -> Self {
        let (q, run) = close(rates.first_age, rates.ultimate.iter().cloned());
        let ages = age_column(group, "age", rates.first_age, q.len());
        let q = Column::new(group, rate_heading("q"), Some(&ages), q);
        let l = survivors(group, &ages, &q, rates.radix, |row| row == 0);
        let published = vec![ages.clone(), q.clone()];
        Self {
            published,
            keys: ages.clone(),
            ages,
            q,
            l,
            first_start: rates.first_age,
            runs: vec![Some(run)],
        }
    }

    fn select(rates: &Rates, group: &Arc<Group>) -> Self {
        let selected =
            age_column(group, "age_at_selection", rates.first_select_age, rates.select.len());
        let by_year = |year: usize| {
            let cells =
                rates.select.iter().map(|row| row.get(year).map_or(Column::BLANK, published_rate));
            Column::new(
                group,
                rate_heading(&format!("year_{}", year + 1)),
                Some(&selected),
                cells.collect(),
            )
        };
        let grid: Vec<Column> = (0..rates.select_period()).map(by_year).collect();
        let ultimate_ages = age_column(group, "age", rates.first_age, rates.ultimate.len());
        let cells = rates.ultimate.iter().map(published_rate).collect();
        let ultimate = Column::new(group, rate_heading("q"), Some(&ultimate_ages), cells);

        let (mut keys, mut ages, mut q, mut runs) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for ((row, select), age) in rates.select.iter().enumerate().zip(rates.first_select_age..) {
            if select.is_empty() {
                runs.push(None);
                continue;
            }
            let first_ultimate =
                (age as usize + select.len()).checked_sub(rates.first_age as usize);
            let later = (first_ultimate.unwrap_or(usize::MAX)..ultimate.len())
                .map(|row| ultimate.cell(row));
            let (rates, run) =
                close(age, grid[..select.len()].iter().map(|year| year.cell(row)).chain(later));
            keys.extend(
                (0..rates.len())
                    .map(|years| Quantity::from(KEYS_PER_RUN * f64::from(age) + years as f64)),
            );
            ages.extend((0..rates.len()).map(|years| Quantity::from(age as usize + years)));
            q.extend(rates);
            runs.push(Some(run));
        }
        let heading = Heading::new("key").meaning("1000 × age at selection + years since");
        let keys = Column::new(group, Heading { key_symbol: select_symbol, ..heading }, None, keys);
        let ages = Column::new(group, Heading::new("attained_age"), Some(&keys), ages);
        let q = Column::new(
            group,
            Heading::new("q_select").symbol("q").meaning("death rate"),
            Some(&keys),
            q,
        );
        let l = survivors(group, &keys, &q, rates.radix, |row| {
            keys.values()[row] % KEYS_PER_RUN == 0.0
        });
        let published =
            [selected].into_iter().chain(grid).chain([ultimate_ages, ultimate]).collect();
        Self { published, keys, ages, q, l, first_start: rates.first_select_age, runs }
    }

    #[inline]
    fn is_select(&self) -> bool {
        self.published.len() > 2
    }

    #[inline]
    fn run(&self, age: f64) -> Option<Run> {
        let index = if self.is_select() {
            (age as usize).checked_sub(self.first_start as usize)?
        } else {
            0
        };
        *self.runs.get(index)?
    }

    pub(super) fn starting_ages(&self) -> RangeInclusive<u32> {
        let age = |index: Option<usize>| self.first_start + index.unwrap_or(0) as u32;
        match self.runs[..] {
            [Some(run)] if !self.is_select() => self.first_start..=run.last_age,
            _ => {
                age(self.runs.iter().position(Option::is_some))
                    ..=age(self.runs.iter().rposition(Option::is_some))
            }
        }
    }

    pub(super) fn schedule(&self) -> Schedule {
        let columns = if self.is_select() {
            self.published.clone()
        } else {
            vec![self.ages.clone(), self.q.clone(), self.l.clone()]
        };
        Schedule::of_columns(self.keys.group().clone(), columns)
    }
}

impl LifeTable {
    /// Checks that a life can have this age, `since` years after its selection.
    #[inline]
    pub(crate) fn check_start(&self, age: f64, since: f64) -> Result<()> {
        let columns = self.columns();
        let run = columns.run(age).filter(|_| age >= f64::from(columns.first_start));
        let last_year = |run: Run| match self.assumption() {
            super::FractionalAges::Uniform => age + since < f64::from(run.last_age) + 1.0,
            _ => age + since <= f64::from(run.last_age),
        };
        if since >= 0.0 && run.is_some_and(last_year) && (age.is_whole() || !columns.is_select()) {
            return Ok(());
        }
        self.refuse_start(age, since, run)
    }

    #[cold]
    fn refuse_start(&self, age: f64, since: f64, run: Option<Run>) -> Result<()> {
        let (name, (first, last)) = (self.name(), self.ages().into_inner());
        ensure!(since >= 0.0, "the time since selection is {since}; it must be 0 or more");
        Err(Error::invalid(match (self.is_select(), run) {
            (true, None) => format!(
                "table `{name}` has no lives selected at age {age}; it selects from {first} to \
                 {last}"
            ),
            (true, _) if !age.is_whole() => {
                format!("the age at selection is {age}; table `{name}` needs a whole age")
            }
            (true, Some(run)) => {
                format!("age {} is past the end of table `{name}` at {}", age + since, run.last_age)
            }
            (false, _) => {
                format!(
                    "age {} is outside table `{name}`, which runs from {first} to {last}",
                    age + since
                )
            }
        }))
    }

    #[inline]
    pub(crate) fn position<R: Real>(&self, age: &R, since: &R) -> Position<R> {
        if self.columns().is_select() {
            Position { run: age.whole() * KEYS_PER_RUN, years: since.clone() }
        } else {
            Position { run: R::from(0.0), years: age.clone() + since }
        }
    }

    /// The age, recording that it must stay within the table.
    pub(crate) fn bounded<R: Real>(&self, age: R) -> R {
        let (first, last) = self.ages().into_inner();
        age.clone()
            .given_that(&age, Requirement::Between(first.into(), age.value().max(last.into())))
    }

    /// The survivors at a position, between whole ages too.
    pub(crate) fn survivors<R: Real>(&self, position: &Position<R>) -> R {
        let (columns, (key, part)) = (self.columns(), position.year_and_part());
        let at_start = R::lookup(&columns.l, &key);
        match part {
            Some(part) => {
                at_start * self.assumption().survival(&R::lookup(&columns.q, &key), &part)
            }
            None => at_start,
        }
    }

    /// The age whose rate is 1 for a life that starts at `age`.
    pub(crate) fn last_age(&self, age: f64) -> u32 {
        self.columns().run(age).map_or(0, |run| run.last_age)
    }

    /// The note for a life that starts at `age`, if the table is closed for it.
    pub(crate) fn closing_note_for(&self, age: f64) -> Option<String> {
        self.columns()
            .run(age)
            .filter(|run| run.closed)
            .map(|run| self.note_of_closing_at(run.last_age))
    }
}

/// Rates up to the first that is 1, which is added if there is none, and then the row of no
/// survivors.
fn close(first_age: u32, rates: impl Iterator<Item = Quantity>) -> (Vec<Quantity>, Run) {
    let mut rates = rates.peekable();
    let mut kept: Vec<Quantity> =
        std::iter::from_fn(|| rates.next_if(|q| q.value() < 1.0)).collect();
    let run = Run { last_age: first_age + kept.len() as u32, closed: rates.peek().is_none() };
    let last = Quantity::literal(1.0);
    kept.extend([rates.peek().map_or(last.clone(), |q| last.shaped_by(q)), Quantity::literal(1.0)]);
    (kept, run)
}

/// A rate of 1 decides where the table ends, so it is no input.
fn published_rate(q: &Quantity) -> Quantity {
    if q.is_constant() && q.value() == 1.0 { Quantity::literal(1.0) } else { q.clone() }
}

fn age_column(group: &Arc<Group>, name: &str, first: u32, rows: usize) -> Column {
    Column::new(
        group,
        Heading::new(name).symbol("x"),
        None,
        (first..).take(rows).map(Into::into).collect(),
    )
}

fn rate_heading(name: &str) -> Heading {
    let heading = Heading::new(name).format(Format::Decimals(6));
    Heading {
        input: Some(PROBABILITY),
        ..if name == "q" { heading.meaning("death rate") } else { heading }
    }
}

fn survivors(
    group: &Arc<Group>,
    keys: &Column,
    q: &Column,
    radix: f64,
    starts_run: impl Fn(usize) -> bool,
) -> Column {
    let mut cells: Vec<Quantity> = Vec::with_capacity(q.len());
    for row in 0..q.len() {
        cells.push(if starts_run(row) {
            Quantity::literal(radix)
        } else {
            &cells[row - 1] * (1.0 - q.cell(row - 1))
        });
    }
    Column::new(
        group,
        Heading::new("l").meaning("survivors").format(Format::Decimals(2)),
        Some(keys),
        cells,
    )
}

fn select_symbol(key: f64) -> Symbol {
    selected((key / KEYS_PER_RUN).floor(), key % KEYS_PER_RUN)
}

/// The subscript of a life selected at an age, some years later.
pub(super) fn selected(age: f64, since: f64) -> Symbol {
    let age = Symbol::number(age).between("[", "]");
    if since == 0.0 { age } else { age.then("+", &Symbol::number(since)) }
}
