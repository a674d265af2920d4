//! Tables that declare their own axes: XTbML, and its exports to CSV and Excel.

use super::context::by_age;
use super::evidence::{falls, living, rates_of};
use super::found::{FoundTable, Rate, Scale, TableKind};
use super::frames::group_by;
use super::naming::Named;
use super::series::Point;
use super::vocabulary::{COHORT, DECREMENT};
use crate::error::{Error, Result, ensure};
use crate::import::Sex;
use crate::import::cell::shorten;
use crate::import::parse::{Words, shift};

/// A whole file.
#[derive(Default)]
pub(crate) struct Document {
    /// Under the names that the exports use: `Table Name`, `Content Type`, …
    pub metadata: Vec<(String, String)>,
    pub parts: Vec<Part>,
}

/// One of its tables.
#[derive(Default)]
pub(crate) struct Part {
    pub metadata: Vec<(String, String)>,
    pub axes: Vec<Axis>,
    pub values: Vec<Value>,
    pub range: String,
    pub fault: Option<Error>,
    pub notes: Vec<String>,
}

impl Part {
    /// No one is 1900 years old: such an axis holds years of birth, and the other the ages.
    fn fix_swapped_axes(&mut self) {
        let is_years = |axis: &Axis| axis.meaning() == Meaning::Age && axis.min > Some(1700);
        if let [a, b] = &self.axes[..]
            && (is_years(a) || is_years(b))
        {
            let years = usize::from(is_years(b));
            self.notes.push(format!(
                "by their values, the axes `{}` and `{}` are named the wrong way round",
                a.name, b.name
            ));
            self.axes[years].name = "Year of birth".into();
            self.axes[1 - years].name = "Age".into();
        }
    }

    /// Takes in the `next` part if it only goes on to older ages. An axis has one increment, so an
    /// abridged table comes as several.
    fn absorb(&mut self, next: &mut Part) -> bool {
        let subject = |part: &Part| {
            field(&part.metadata, "Table Description").split("Minimum").next().map(Words::of)
        };
        let last = self.values.last().and_then(|value| value.keys.first().copied());
        // The first years of life are no table by themselves, however they are described.
        let is_same = (subject(self) == subject(next) || last < Some(5)) && next.fault.is_none();
        let ([own], [other], Some(last)) = (&mut self.axes[..], &next.axes[..], last) else {
            return false;
        };
        let follows =
            other.min > Some(last) && other.min <= other.increment.map(|step| last + step.max(5));
        if !(is_same && follows && [&*own, other].iter().all(|axis| axis.meaning() == Meaning::Age))
        {
            return false;
        }
        own.max = other.max;
        own.increment = other.increment.max(own.increment);
        if let (Some((start, _)), Some((_, end))) =
            (self.range.split_once(':'), next.range.split_once(':'))
        {
            self.range = format!("{start}:{end}");
        }
        self.values.append(&mut next.values);
        true
    }
}

#[derive(Default)]
pub(crate) struct Axis {
    pub name: String,
    pub min: Option<i32>,
    pub max: Option<i32>,
    pub increment: Option<i32>,
}

pub(crate) struct Value {
    /// Its place on each axis that is nested.
    pub keys: Vec<i32>,
    pub value: f64,
    /// Its cell, in an export.
    pub cell: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Age,
    Duration,
    Year,
    Other,
}

impl Axis {
    fn meaning(&self) -> Meaning {
        let words = Words::of(&self.name);
        if words.has("age|ages") {
            Meaning::Age
        } else if self.min.is_some_and(|min| min > 1700) {
            Meaning::Year
        } else if words.has("du*|year*|month*|week*|day*|quarter*") {
            Meaning::Duration
        } else {
            Meaning::Other
        }
    }

    fn is_fixed(&self) -> bool {
        self.min.is_some() && self.min == self.max
    }
}

fn field<'a>(metadata: &'a [(String, String)], name: &str) -> &'a str {
    metadata.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map_or("", |(_, value)| value)
}

impl Document {
    pub(crate) fn tables(mut self, sheet: &str) -> Vec<Named> {
        self.parts.iter_mut().for_each(Part::fix_swapped_axes);
        if self.kind() == TableKind::Life {
            self.parts.dedup_by(|next, first| first.absorb(next));
        }
        let mut found: Vec<Found<'_>> = Vec::new();
        for part in &self.parts {
            match self.read(part) {
                Ok(tables) => found
                    .extend(tables.into_iter().map(|(suffix, table)| (part, suffix, Ok(table)))),
                Err(error) => found.push((part, String::new(), Err(error))),
            }
        }
        let found = pair_select(found);
        let title = field(&self.metadata, "Table Name");
        let descriptions: Vec<&str> =
            found.iter().map(|(part, ..)| field(&part.metadata, "Table Description")).collect();
        let several = found.iter().any(|(part, ..)| !std::ptr::eq(*part, found[0].0));
        let sex_of = |text: &str| Sex::named(&Words::of(text), false);
        let mut named = Vec::new();
        for (index, (part, suffix, table)) in found.into_iter().enumerate() {
            let own = if several {
                format!("{}: {}", index + 1, distinctive(descriptions[index], &descriptions))
            } else {
                String::new()
            };
            let name = [title, own.trim_end_matches([':', ' ']), &suffix]
                .iter()
                .filter(|text| !text.is_empty())
                .copied()
                .collect::<Vec<_>>()
                .join(" / ");
            let sex =
                sex_of(&own).or_else(|| sex_of(title)).or_else(|| sex_of(descriptions[index]));
            let table = table.map(|table| {
                let own =
                    part.metadata.iter().filter(|(key, value)| field(&self.metadata, key) != value);
                let metadata = self
                    .metadata
                    .iter()
                    .chain(own)
                    .filter(|(_, value)| !value.is_empty())
                    .cloned()
                    .collect();
                FoundTable { metadata, ..table }
            });
            let range = table.as_ref().map_or(part.range.clone(), |table| table.range.clone());
            named.push(Named {
                name,
                title: None,
                is_ours: false,
                sheet: sheet.to_owned(),
                sex,
                range,
                table,
            });
        }
        named
    }

    fn kind(&self) -> TableKind {
        let content = Words::of(field(&self.metadata, "Content Type"));
        if content.has("projection|improvement") {
            TableKind::Improvement
        } else if content.has("factor*|cost*|premium*") && !content.has("persistency") {
            TableKind::Other
        } else if content.has("mortality|life|cso|cet") || content.as_str().is_empty() {
            TableKind::Life
        } else if content.has(DECREMENT) || content.has("claim*|persistency|adb|ad d") {
            TableKind::Decrement
        } else {
            TableKind::Other
        }
    }

    /// The tables of one part, each with what tells it from the others.
    fn read(&self, part: &Part) -> Result<Vec<(String, FoundTable)>> {
        if let Some(fault) = &part.fault {
            return Err(fault.clone());
        }
        ensure!(!part.values.is_empty(), "the table holds no values");
        // An axis with a single value may be declared and yet not nested.
        let depth = part.values[0].keys.len();
        let axes: Vec<&Axis> =
            part.axes.iter().filter(|axis| part.axes.len() == depth || !axis.is_fixed()).collect();
        ensure!(
            part.values.iter().all(|value| value.keys.len() == axes.len()),
            "the table declares {} axes, but its values are nested {depth} deep",
            part.axes.len()
        );
        let position = |meaning| axes.iter().position(|axis| axis.meaning() == meaning);
        let (age, year) = (position(Meaning::Age), position(Meaning::Year));
        let duration = position(Meaning::Duration)
            .filter(|axis| age.is_none() || !axes[*axis].is_fixed() || axes[*axis].min <= Some(1));
        let power: i32 = field(&part.metadata, "Scaling Factor")
            .parse::<f64>()
            .map_or(0, |power| power.clamp(0.0, 9.0) as i32);
        let mut kind = self.kind();
        let mut notes = part.notes.clone();
        let first_year = duration.map_or(1, |axis| {
            part.values.iter().map(|value| value.keys[axis]).min().unwrap_or(1).min(1)
        });
        let is_yearly = duration
            .is_none_or(|axis| !Words::of(&axes[axis].name).has("month*|week*|day*|quarter*"));
        if let Some(axis) = duration.filter(|_| !is_yearly) {
            notes.push(format!("durations are in the file's own unit: {}", axes[axis].name));
        }
        if kind == TableKind::Life && (age.is_none() || !is_yearly) {
            kind = TableKind::Decrement;
        }
        let is_outer = |axis: &usize| {
            ![age, duration].contains(&Some(*axis))
                && !axes[*axis].is_fixed()
                && (Some(*axis) != year || kind != TableKind::Improvement)
        };
        let outer: Vec<usize> = (0..axes.len()).filter(is_outer).collect();
        let label = |value: &&Value| -> Vec<String> {
            outer
                .iter()
                .map(|axis| {
                    if Some(*axis) == year {
                        value.keys[*axis].to_string()
                    } else {
                        format!("{} {}", axes[*axis].name, value.keys[*axis])
                    }
                })
                .collect()
        };
        let is_by_cohort = year.is_some_and(|axis| Words::of(&axes[axis].name).has(COHORT));
        let mut tables = Vec::new();
        for (labels, mut values) in group_by(&part.values, label) {
            values.sort_by_key(|value| {
                [age, duration, year].map(|axis| axis.map(|axis| value.keys[axis]))
            });
            let rate = |value: &&Value| Rate {
                age: age.map(|axis| value.keys[axis].max(0) as u32),
                duration: duration.map(|axis| (value.keys[axis] - first_year + 1) as u32),
                year: year.map(|axis| value.keys[axis]),
                value: shift(value.value, -power),
            };
            let rates = values.iter().map(rate).collect();
            let table = FoundTable {
                notes: notes.clone(),
                scale: Scale::of(power),
                range: part.range.clone(),
                ..FoundTable::new(kind, rates)
            };
            let mut table = check(table, &values, age.map(|axis| axes[axis]))?;
            if table.kind == TableKind::Life && is_by_cohort {
                table.kind = TableKind::Generational;
            }
            tables.push((labels.join(" / "), table));
        }
        Ok(tables)
    }
}

/// Holds the values to what their kind and their axis of ages allow.
fn check(mut table: FoundTable, values: &[&Value], ages: Option<&Axis>) -> Result<FoundTable> {
    let fault = |index: usize, message: String| match &values[index].cell {
        Some(cell) => Error::invalid(message).at_cell(cell),
        None => Error::invalid(format!("{message} (the value at t = {:?})", values[index].keys)),
    };
    let place = |rate: &Rate| (rate.age, rate.duration, rate.year);
    if let Some(index) = table.rates.windows(2).position(|pair| place(&pair[0]) == place(&pair[1]))
    {
        return Err(fault(index + 1, "this entry of the table is given twice".into()));
    }
    if let (Some(declared), Some((_, last))) = (ages.and_then(|axis| axis.max), table.ages())
        && i64::from(last) != i64::from(declared)
    {
        table.notes.push(format!("the ages run to {last}, though the table declares {declared}"));
    }
    let is_select = table.rates.iter().any(|rate| rate.duration.is_some());
    let points: Vec<Point> =
        table.rates.iter().filter_map(|rate| Some((rate.age?, rate.value))).collect();
    let stray = table.rates.iter().position(|rate| !(0.0..=1.0).contains(&rate.value));
    let above_one = table.rates.iter().filter(|rate| rate.value > 1.0).count();
    match (table.kind, stray) {
        (TableKind::Life, Some(_)) if !is_select && above_one > 1 && falls(&points) => {
            let lives = living(&points);
            table.rates = by_age(table.kind, &rates_of(lives), table.rates[0].year).rates;
            table.scale = Scale::Survivors;
            table.survivors = lives.iter().map(|(_, alive)| *alive).collect();
        }
        (TableKind::Life | TableKind::Decrement, Some(_))
            if above_one > 2 || table.kind == TableKind::Decrement =>
        {
            table.kind = TableKind::Other;
            table
                .notes
                .push("the values are not all probabilities, and are given as they stand".into());
        }
        (TableKind::Life, Some(index)) => {
            return Err(fault(
                index,
                format!("expected a rate from 0 to 1, found `{}`", values[index].value),
            ));
        }
        _ => {}
    }
    if table.kind != TableKind::Life {
        return Ok(table);
    }
    if let Some(index) = table.rates.iter().position(|rate| !(0.0..=1.0).contains(&rate.value)) {
        return Err(fault(index, "the survivors rise after this age".into()));
    }
    if is_select {
        let has_hole = |pair: &[Rate]| {
            pair[0].age == pair[1].age && pair[1].duration > pair[0].duration.map(|year| year + 1)
        };
        if let Some(index) = table.rates.windows(2).position(has_hole) {
            return Err(fault(index + 1, "the select rate before this one is missing".into()));
        }
        table.kind = TableKind::Select;
    } else if let Some(index) = points.windows(2).position(|pair| pair[1].0 > pair[0].0 + 1) {
        let increment = ages.and_then(|axis| axis.increment).unwrap_or(1);
        if increment <= 1 {
            return Err(fault(
                index + 1,
                format!("the ages jump from {} to {}", points[index].0, points[index + 1].0),
            ));
        }
        // The format does not say whether such a rate is for one year or for the interval.
        let is_central = points.last().is_some_and(|(age, _)| !age.is_multiple_of(5));
        let is_light = is_central
            || super::evidence::level(&points, increment as u32).is_none_or(|level| level < -0.45);
        if is_light && table.scale != Scale::Survivors {
            table.notes.push(format!(
                "the rates are taken as specimens at ages {increment} apart, so the table cannot \
                 be valued"
            ));
        } else {
            table.kind = TableKind::Abridged;
            table
                .notes
                .push("each rate is taken to cover the whole interval to the next age".into());
        }
    }
    Ok(table)
}

type Found<'a> = (&'a Part, String, Result<FoundTable>);

/// Joins each table by age and duration to the table by age alone that follows it.
fn pair_select(found: Vec<Found<'_>>) -> Vec<Found<'_>> {
    let mut paired: Vec<Found<'_>> = Vec::new();
    for (part, suffix, table) in found {
        let is_open = |select: &FoundTable| {
            select.kind == TableKind::Select
                && select.rates.iter().all(|rate| rate.duration.is_some())
        };
        match (paired.last_mut(), table) {
            (Some((.., Ok(select))), Ok(ultimate))
                if is_open(select) && ultimate.kind == TableKind::Life && suffix.is_empty() =>
            {
                select.rates.extend(ultimate.rates);
                select.notes.extend(ultimate.notes);
                if let (Some((start, corner)), Some((_, end))) =
                    (select.range.split_once(':'), ultimate.range.split_once(':'))
                {
                    let (letters, row) = (
                        corner.trim_end_matches(char::is_numeric),
                        end.trim_start_matches(char::is_alphabetic),
                    );
                    select.range = format!("{start}:{letters}{row}");
                }
            }
            // Half of a pair must not pass for the whole.
            (Some((.., select)), Err(error)) if select.as_ref().is_ok_and(is_open) => {
                *select = Err(error)
            }
            (Some((first, _, Err(_))), Ok(ultimate))
                if first.axes.len() > 1 && ultimate.kind == TableKind::Life => {}
            (_, table) => paired.push((part, suffix, table)),
        }
    }
    paired
}

/// A description without the words at its start that all the descriptions share.
fn distinctive(description: &str, all: &[&str]) -> String {
    let words: Vec<&str> = description.split_whitespace().collect();
    let shared =
        |other: &&str| other.split_whitespace().zip(&words).take_while(|(a, b)| a == *b).count();
    shorten(&words[all.iter().map(shared).min().unwrap_or(0)..].join(" "), 48)
}
