//! Commutation columns: a table and a flat rate, prepared so that a value is a few look-ups.

use super::within_year::WithinYear;
use crate::contract::Frequency;
use crate::interest::{Flat, Interest};
use crate::numeric::SAME_TIME;
use crate::quantity::{Column, Format, Group, Heading, Label, Quantity, Real, Requirement, Symbol};
use crate::survival::{LifeTable, Model, Position};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// Below this range, old ages swamp the columns and their differences lose digits; above it they
/// underflow.
pub(crate) const LIVE_RATES: (f64, f64) = (-0.05, 1.0);

/// A kind of payment that has columns of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Death(Frequency),
    /// In advance.
    Annuity(Frequency),
}

/// Each column is built when it is first needed.
pub(crate) struct Commutation {
    pub(crate) table: LifeTable,
    rate: Flat,
    discounted: OnceLock<Column>,
    sums: OnceLock<Box<Sums>>,
    yearly: OnceLock<Yearly>,
}

/// The columns of yearly payments as plain numbers, side by side for bulk valuation.
struct Yearly {
    rows: Vec<YearlyRow>,
    /// The rows that a new life of each whole age passes through.
    by_age: Vec<Range<usize>>,
}

#[derive(Clone, Copy)]
pub(crate) struct YearlyRow {
    pub(crate) d: f64,
    pub(crate) n: f64,
    pub(crate) m: f64,
}

/// The columns of one kind of payment.
pub(crate) struct Sums {
    kind: Kind,
    within_year: WithinYear,
    /// C or D: the value of each year's payments.
    pub(crate) yearly: Column,
    /// M or N: that of all later years too.
    pub(crate) tail: Column,
    second_tail: OnceLock<Column>,
    /// A list that only grows can be read by many threads without a lock.
    next: OnceLock<Box<Sums>>,
}

impl Commutation {
    pub(super) fn of(model: &Model, interest: &Interest) -> Option<Arc<Self>> {
        let (Model::Table(table), Some(rate)) = (model, interest.flat()) else { return None };
        let (table, rate) = (table.clone(), rate.clone());
        let fits = (LIVE_RATES.0..=LIVE_RATES.1).contains(&rate.i.value());
        fits.then(|| {
            Arc::new(Self {
                table,
                rate,
                discounted: OnceLock::new(),
                sums: OnceLock::new(),
                yearly: OnceLock::new(),
            })
        })
    }

    /// D = vˣ l.
    #[inline]
    pub(crate) fn discounted(&self) -> &Column {
        self.discounted.get_or_init(|| {
            let (columns, rate) = (self.table.columns(), &self.rate);
            let group = Group::new(format!("Commutation columns of `{}`", self.table.name()));
            let v =
                rate.v.clone().requiring(&rate.i, Requirement::Between(LIVE_RATES.0, LIVE_RATES.1));
            let cells =
                (0..columns.l.len()).map(|row| v.pow(columns.ages.cell(row)) * columns.l.cell(row));
            let heading =
                Heading::new("D").meaning("discounted survivors").format(Format::Decimals(4));
            Column::new(&group, heading, Some(&columns.keys), cells.collect())
        })
    }

    #[inline]
    pub(crate) fn sums(&self, kind: Kind) -> &Sums {
        let mut slot = &self.sums;
        loop {
            let sums = slot.get_or_init(|| Box::new(self.build(kind)));
            if sums.kind == kind {
                return sums;
            }
            slot = &sums.next;
        }
    }

    /// The rows that a new life of this whole age passes through, one a year; none if the table has
    /// no such life.
    #[inline]
    pub(crate) fn rows_from(&self, age: usize) -> &[YearlyRow] {
        let yearly = self.yearly.get_or_init(|| self.build_yearly());
        yearly.by_age.get(age).and_then(|rows| yearly.rows.get(rows.clone())).unwrap_or_default()
    }

    fn build_yearly(&self) -> Yearly {
        let rows_of = |age: f64| {
            self.table.check_start(age, 0.0).ok()?;
            let start = self.table.position(&age, &0.0);
            let row = |years: usize| {
                self.discounted().row_of(start.after(&(years as f64)).year_and_part().0)
            };
            let first = row(0)?;
            Some(
                first..first + (0..).take_while(|years| row(*years) == Some(first + years)).count(),
            )
        };
        let oldest =
            self.table.columns().ages.values().iter().fold(0.0, |oldest, age| age.max(oldest));
        let [n, m] = [Kind::Annuity, Kind::Death]
            .map(|kind| self.sums(kind(Frequency::YEARLY)).tail.values());
        let rows = self.discounted().values().iter().zip(n).zip(m);
        Yearly {
            rows: rows.map(|((&d, &n), &m)| YearlyRow { d, n, m }).collect(),
            by_age: (0..=oldest as u32)
                .map(|age| rows_of(age.into()).unwrap_or_default())
                .collect(),
        }
    }

    /// The columns that have been needed so far: those by age, and each group of those within a
    /// year.
    pub(crate) fn built(&self) -> (Vec<Column>, Vec<Vec<Column>>) {
        let mut all: Vec<&Sums> = std::iter::successors(self.sums.get(), |sums| sums.next.get())
            .map(Box::as_ref)
            .collect();
        all.sort_by_key(|sums| sums.kind.rank());
        let mut by_age = vec![self.discounted().clone()];
        by_age.extend(all.iter().flat_map(|sums| [sums.yearly.clone(), sums.tail.clone()]));
        by_age.dedup_by_key(|column| column.id());
        (
            by_age,
            all.iter()
                .map(|sums| sums.within_year.columns().to_vec())
                .filter(|group| !group.is_empty())
                .collect(),
        )
    }

    /// R or S: the tail sums of the tail sums.
    pub(crate) fn second_tail(&self, kind: Kind) -> &Column {
        let sums = self.sums(kind);
        sums.second_tail.get_or_init(|| self.tail_sums(&sums.tail, kind.heading(2)))
    }

    fn build(&self, kind: Kind) -> Sums {
        let (columns, d) = (self.table.columns(), self.discounted());
        let within_year = WithinYear::new(kind, self.table.assumption(), &self.rate);
        let yearly = match kind {
            Kind::Annuity(Frequency::YEARLY) => d.clone(),
            _ => {
                let cell = |row| d.cell(row) * within_year.value(&columns.q.cell(row), &0.into());
                Column::new(
                    d.group(),
                    kind.heading(0),
                    Some(&columns.keys),
                    (0..d.len()).map(cell).collect(),
                )
            }
        };
        let tail = self.tail_sums(&yearly, kind.heading(1));
        Sums {
            kind,
            within_year,
            yearly,
            tail,
            second_tail: OnceLock::new(),
            next: OnceLock::new(),
        }
    }

    fn tail_sums(&self, column: &Column, heading: Heading) -> Column {
        let keys = &self.table.columns().keys;
        let mut cells: Vec<Quantity> = Vec::with_capacity(column.len());
        for row in (0..column.len()).rev() {
            let run_goes_on = keys.values().get(row + 1) == Some(&(keys.values()[row] + 1.0));
            let sum = match cells.last() {
                Some(below) if run_goes_on => column.cell(row) + below,
                _ => column.cell(row),
            };
            cells.push(sum);
        }
        cells.reverse();
        Column::new(column.group(), heading, Some(keys), cells)
    }

    /// The key of a position's year; and, between whole ages, the part of the year gone and its
    /// death rate.
    #[inline]
    fn locate<R: Real>(&self, position: &Position<R>) -> (R, Option<(R, R)>) {
        let (key, part) = position.year_and_part();
        let Some(part) = part else { return (key, None) };
        let key = key.step(|| Label::new("y", "year of age").column("year_now"));
        let part = part.step(|| Label::new("s", "part of that year gone").column("part_now"));
        let q = R::lookup(&self.table.columns().q, &key)
            .step(|| Label::new("q_y", "its death rate").column("q_now"));
        (key, Some((part, q)))
    }

    /// D at a position, between whole ages too.
    #[inline]
    pub(crate) fn discounted_at<R: Real>(&self, position: &Position<R>) -> R {
        let (key, within) = self.locate(position);
        let at_start = R::lookup(self.discounted(), &key);
        let Some((part, q)) = within else { return at_start };
        let value = at_start
            * R::of(&self.rate.v).raised_to(&part)
            * self.table.assumption().survival(&q, &part);
        value.step(|| between_ages(self.discounted(), position, "D_now"))
    }

    /// M or N at a position, between whole ages too.
    #[inline]
    pub(crate) fn tail_at<R: Real>(&self, kind: Kind, position: &Position<R>) -> R {
        let (sums, (key, within)) = (self.sums(kind), self.locate(position));
        let Some((part, q)) = within else { return R::lookup(&sums.tail, &key) };
        let rest_of_year = R::lookup(self.discounted(), &key) * sums.within_year.value(&q, &part);
        let name = if matches!(kind, Kind::Death(_)) { "M_now" } else { "N_now" };
        (rest_of_year + R::lookup(&sums.tail, &(key + 1.0)))
            .step(|| between_ages(&sums.tail, position, name))
    }

    /// The value at time `now` of level payments from `defer` to `end`, times D at `now`.
    #[inline]
    pub(crate) fn level<R: Real>(
        &self,
        kind: Kind,
        start: &Position<R>,
        now: &R,
        defer: &R,
        end: Option<&R>,
    ) -> R {
        let tail = |time: &R| self.tail_at(kind, &start.after(time));
        let from_now = || {
            let first = if now.is_always_zero() {
                tail(defer)
            } else if defer.is_always_zero() {
                tail(now)
            } else if now.is_whole() && defer.is_whole() {
                tail(&now.at_least(defer))
            } else {
                R::either(&now.below(defer), || tail(defer), || tail(now))
            };
            end.map_or(first.clone(), |end| first - tail(end))
        };
        match end {
            Some(end) if !now.is_always_zero() => {
                R::either(&now.below(end), from_now, || R::from(0.0))
            }
            _ => from_now(),
        }
    }

    /// The value at time `now` of 1 to a survivor at `time`, times D at `now`.
    #[inline]
    pub(crate) fn single<R: Real>(&self, start: &Position<R>, now: &R, time: &R) -> R {
        let value = self.discounted_at(&start.after(time));
        if now.is_always_zero() {
            value
        } else {
            value * (now.clone() - time).below(&R::from(SAME_TIME))
        }
    }
}

fn between_ages<R: Real>(column: &Column, position: &Position<R>, name: &'static str) -> Label {
    let (key, part) = position.year_and_part();
    let symbol = column.row_of(key.value()).map_or(Symbol::default(), |row| column.key_symbol(row));
    let subscript = symbol.then("+", &Symbol::number(part.map_or(0.0, |part| part.value())));
    Label::new(
        column.heading().symbol.clone().sub(&subscript),
        format!("{} between whole ages", column.heading().name),
    )
    .column(name)
}

impl Kind {
    /// The textbook's order: D, N, C and M, then the m-thly columns, then the continuous ones.
    fn rank(self) -> (u32, bool) {
        let (Kind::Death(frequency) | Kind::Annuity(frequency)) = self;
        (
            if let Frequency::PerYear(m) = frequency { m } else { u32::MAX },
            matches!(self, Kind::Death(_)),
        )
    }

    /// The heading of the yearly column, its tail sums, or theirs.
    fn heading(self, level: usize) -> Heading {
        let (letters, frequency, meanings) = match self {
            Kind::Death(frequency) => {
                (["C", "M", "R"], frequency, ["discounted deaths", "sum of C", "sum of M"])
            }
            Kind::Annuity(frequency) => {
                (["D", "N", "S"], frequency, ["discounted payments", "sum of D", "sum of N"])
            }
        };
        let (letter, meaning) = (letters[level], meanings[level]);
        let heading = match frequency {
            Frequency::YEARLY => Heading::new(letter).meaning(meaning),
            Frequency::PerYear(m) => Heading::new(format!("{letter}_{m}"))
                .symbol(Symbol::new(letter).per_year(m))
                .meaning(format!("{meaning}, {m} a year")),
            Frequency::Continuous => Heading::new(format!("{letter}_bar"))
                .symbol(Symbol::spelled(format!("{letter}\u{304}"), format!(r"\bar{{{letter}}}")))
                .meaning(format!("{meaning}, continuous")),
        };
        heading.format(Format::Decimals(4))
    }
}
