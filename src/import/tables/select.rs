//! Select grids: a column for each year since selection, and the ultimate rates.

use super::context::{Context, probabilities, survivors};
use super::evidence::{falls, rates_of, value_at};
use super::found::{FoundTable, Rate, TableKind};
use super::naming::Draft;
use super::series::{self, Point, Series};
use super::vocabulary::{DURATION, Measure, ULTIMATE};
use super::{Scale, SelectBy};
use crate::error::advice::SELECT_BY;
use crate::error::{Error, Result};
use crate::import::parse::Words;
use std::collections::BTreeMap;
use std::ops::Range;

/// What the header of a column says of its duration.
#[derive(Clone, Copy, Default)]
struct Heading {
    /// As printed, from 0 or from 1.
    number: Option<u32>,
    is_ultimate: bool,
    /// A number alone, which need not be a duration.
    is_bare: bool,
    by: Option<SelectBy>,
}

impl Heading {
    fn of(series: &Series<'_>) -> Option<Self> {
        let heading = series
            .labels
            .iter()
            .rev()
            .find_map(|label| Self::symbolic(label).or_else(|| Self::worded(label)))?;
        let is_explained = series.labels.iter().any(|label| Words::of(label).has(DURATION));
        Some(Self { is_bare: heading.is_bare && !is_explained, ..heading })
    }

    /// `q[x]`, `q[x]+1`, `q[x-1]+1`, `qx+2`, and the same of l.
    fn symbolic(label: &str) -> Option<Self> {
        let text: String = label
            .to_lowercase()
            .chars()
            .filter(|c| !" _{}(),".contains(*c))
            .map(|c| if "−–".contains(c) { '-' } else { c })
            .collect();
        let rest =
            text.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(['q', 'l'])?;
        let number = match rest.rsplit_once('+') {
            Some((_, number)) => number.trim_end_matches(']').parse().ok()?,
            None if rest == "[x]" => 0,
            None => return None,
        };
        let by = if rest.contains("x-") { SelectBy::Attained } else { SelectBy::Issue };
        let is_ultimate = rest.starts_with("x+");
        (is_ultimate || rest.starts_with("[x")).then_some(Self {
            number: Some(number),
            is_ultimate,
            is_bare: false,
            by: (number > 0).then_some(by),
        })
    }

    /// `3`, `Duration 0`, `year_1`, `Durations 2+`, `Ult.`
    fn worded(label: &str) -> Option<Self> {
        const WORDS: &str = "duration|durations|dur|policy|select|year|years|yr|t|and|or|over|more|\
            later|ult|ultimate|dauer|jahr|duree";
        let words = Words::of(label);
        let (numbers, others): (Vec<&str>, Vec<&str>) =
            words.iter().partition(|word| word.parse::<u8>().is_ok());
        let is_ultimate = words.has(ULTIMATE) && !words.has("select");
        match numbers[..] {
            [number] if others.iter().all(|word| WORDS.split('|').any(|known| known == *word)) => {
                Some(Self {
                    number: number.parse().ok(),
                    is_ultimate: is_ultimate || label.contains('+') || words.has("over|more|later"),
                    is_bare: others.is_empty(),
                    by: None,
                })
            }
            _ => (is_ultimate && others.len() <= 3)
                .then_some(Self { is_ultimate, ..Self::default() }),
        }
    }
}

/// A grid among the series of a frame.
pub(crate) struct Layout {
    /// The select columns, and then the ultimate one if `has_ultimate`.
    pub columns: Range<usize>,
    pub has_ultimate: bool,
    by: Option<SelectBy>,
}

/// The runs of columns headed by durations 0, 1, … or 1, 2, …
pub(crate) fn find(series: &[Series<'_>]) -> Vec<Layout> {
    let headings: Vec<Option<Heading>> = series.iter().map(Heading::of).collect();
    let (mut layouts, mut start) = (Vec::new(), 0);
    while start < series.len() {
        let first = headings[start]
            .and_then(|heading| heading.number)
            .filter(|first| *first <= 1)
            .unwrap_or(0);
        let is_next = |(heading, number): &(&Option<Heading>, u32)| {
            heading.is_some_and(|h| h.number == Some(*number) && !h.is_ultimate)
        };
        let count = headings[start..].iter().zip(first..).take_while(is_next).count();
        let run = || headings[start..].iter().take(count + 1).flatten();
        let is_bare = run().take(count).all(|heading| heading.is_bare);
        // After `q[x]` and `q[x-1]+1`, a plain `qx` is the ultimate rate at the row's own age.
        let is_plain = |next: &Series<'_>| {
            next.labels.last().is_some_and(|label| Words::of(label).is("qx|q x|lx|l x"))
        };
        let ends_plain = !is_bare && series.get(start + count).is_some_and(is_plain);
        let has_ultimate = ends_plain
            || headings.get(start + count).copied().flatten().is_some_and(|h| h.is_ultimate);
        let end = start + count + usize::from(has_ultimate);
        let fewest_columns = if is_bare && !has_ultimate { 3 } else { 2 };
        if count > 0 && end - start >= fewest_columns {
            let by = run()
                .find_map(|heading| heading.by)
                .or(ends_plain.then_some(SelectBy::Attained).filter(|_| count == 1));
            layouts.push(Layout { columns: start..end, has_ultimate, by });
            start = end;
        } else {
            start += 1;
        }
    }
    layouts
}

/// Reads a grid. `apart` is a table of ultimate rates elsewhere on the sheet.
pub(crate) fn read(context: &Context<'_>, layout: &Layout, apart: Option<&Series<'_>>) -> Draft {
    let mut columns: Vec<&Series<'_>> =
        context.frame.series[layout.columns.clone()].iter().collect();
    let is_shared =
        |label: &&String| columns[1].labels.contains(label) && !Words::of(label).is(DURATION);
    let labels = columns[0].labels.iter().filter(is_shared).cloned().collect();
    columns.extend(apart);
    context.draft(&columns, labels, table(context, layout, &columns, apart.is_some()))
}

fn table(
    context: &Context<'_>,
    layout: &Layout,
    columns: &[&Series<'_>],
    is_apart: bool,
) -> Result<FoundTable> {
    let Some((ultimate, select)) = columns.split_last() else {
        return Err(Error::invalid("the grid is empty"));
    };
    let mut notes = Vec::new();
    let by = orientation(context, layout, select, ultimate, &mut notes)?;
    if !layout.has_ultimate && !is_apart {
        notes.push("no column is marked as ultimate, so the last is taken as that".to_owned());
    }
    let points = ultimate.points();
    let is_lives =
        matches!(Measure::of(&ultimate.labels), Measure::Survivors | Measure::YearsLived)
            || (falls(&points) && points[0].1 > 1.0);
    let power = if is_lives { 0 } else { context.power(ultimate, &points, &mut notes)? };
    let values = |series: &Series<'_>| {
        if is_lives { series.whole() } else { probabilities(series, &series.whole()?, power) }
    };

    let years = select.len() as u32;
    let offset =
        if by == SelectBy::Issue && !is_apart && !ultimate.has_own_ages { years } else { 0 };
    let later = if is_lives { survivors(ultimate)? } else { values(ultimate)? };
    let later: Vec<Point> = later.into_iter().map(|(age, value)| (age + offset, value)).collect();
    let first_age = select
        .iter()
        .filter_map(|series| series.entries.first())
        .map(|entry| entry.age.start)
        .min()
        .unwrap_or(0);
    let mut grid = BTreeMap::new();
    for (year, series) in (0..).zip(select) {
        for (age, value) in values(series)? {
            let selected = if by == SelectBy::Issue { Some(age) } else { age.checked_sub(year) };
            // A life selected before the first row has no rate for its first year.
            if let Some(selected) = selected
                && selected >= first_age
            {
                grid.insert((selected, year), value);
            }
        }
    }
    let mut rates = Vec::new();
    for (&(age, year), &printed) in &grid {
        let has_hole = !grid.contains_key(&(age, year + 1))
            && grid.range((age, year + 1)..(age + 1, 0)).next().is_some();
        if has_hole {
            return Err(Error::invalid(format!(
                "the select rate of age {age} in year {} is missing",
                year + 2
            ))
            .at_cell(series::range([select[year as usize + 1]])));
        }
        let next = if year + 1 == years {
            value_at(&later, age + years)
        } else {
            grid.get(&(age, year + 1)).copied()
        };
        let value = match next {
            _ if !is_lives => printed,
            Some(next) if (0.0..=printed).contains(&next) && printed > 0.0 => {
                (printed - next) / printed
            }
            Some(next) if next > 0.0 => {
                let row = if by == SelectBy::Issue { age } else { age + year };
                return Err(select[year as usize]
                    .fault(row, &format!("at least the {next} survivors of a year later")));
            }
            _ => continue,
        };
        rates.push(Rate { age: Some(age), duration: Some(year + 1), year: None, value });
    }
    let later = if is_lives { rates_of(&later) } else { later };
    rates.extend(later.iter().map(|(age, value)| Rate {
        age: Some(*age),
        duration: None,
        year: None,
        value: *value,
    }));
    let scale = if is_lives { Scale::Survivors } else { Scale::of(power) };
    Ok(FoundTable { notes, scale, ..FoundTable::new(TableKind::Select, rates) })
}

/// Whether a row follows one life from its issue, or holds the lives of one attained age.
fn orientation(
    context: &Context<'_>,
    layout: &Layout,
    select: &[&Series<'_>],
    last: &Series<'_>,
    notes: &mut Vec<String>,
) -> Result<SelectBy> {
    let header = Words::of(&context.frame.age_header);
    let lines = || context.lines().map(|line| line.replace(' ', "").replace(['−', '–'], "-"));
    let by_header = if header.has("att|attained|reached") {
        Some(SelectBy::Attained)
    } else if header.has("issue|iss|entry|selection|eintrittsalter") {
        Some(SelectBy::Issue)
    } else {
        None
    };
    let by_title = match (
        context.says("attained age*"),
        context.says("issue age*|age at issue|entry age*|age at entry|age at selection"),
    ) {
        _ if lines().any(|line| line.contains("[x-")) => Some(SelectBy::Attained),
        _ if lines().any(|line| line.contains("[x]+"))
            || context.frame.age_header.contains("[x]") =>
        {
            Some(SelectBy::Issue)
        }
        (true, false) => Some(SelectBy::Attained),
        (false, true) => Some(SelectBy::Issue),
        _ => None,
    };
    let stated =
        layout.by.or(by_header).or(last.has_own_ages.then_some(SelectBy::Issue)).or(by_title);
    let name = |by| if by == SelectBy::Issue { "the age at issue" } else { "the attained age" };
    if let Some(chosen) = context.options.select_by {
        if let Some(stated) = stated.filter(|stated| *stated != chosen) {
            notes.push(format!(
                "the file says that each row is {}, but {SELECT_BY} overrules it",
                name(stated)
            ));
        }
        return Ok(chosen);
    }
    if let Some(stated) = stated {
        return Ok(stated);
    }
    // Issue stops at one age and life at another, so the columns end in steps that lean one way.
    let columns = select.iter().copied().chain(Some(last).filter(|_| !layout.has_ultimate));
    let ends: Vec<(u32, u32)> = columns
        .filter_map(|s| Some((s.entries.first()?.age.start, s.entries.last()?.age.start)))
        .collect();
    let all = |step: fn(&[(u32, u32)]) -> bool| ends.len() > 1 && ends.windows(2).all(step);
    let shown =
        if all(|pair| pair[1].1 == pair[0].1 + 1) || all(|pair| pair[1].0 == pair[0].0 + 1) {
            SelectBy::Attained
        } else if ends.len() > 1
            && matches!(ends[..], [.., a, b] if a.1 == b.1 + 1)
            && all(|pair| pair[1].1 <= pair[0].1)
        {
            SelectBy::Issue
        } else {
            let message = format!(
                "nothing says whether the rows of this select table are ages at issue or attained \
                 ages; give {} or {}",
                SELECT_BY.set_to("issue", "SelectBy::Issue"),
                SELECT_BY.set_to("attained", "SelectBy::Attained")
            );
            return Err(Error::ambiguous(message)
                .at_cell(series::range(select.iter().copied().chain([last]))));
        };
    notes.push(format!(
        "by the way the columns end, each row is {}; {SELECT_BY} changes that",
        name(shown)
    ));
    Ok(shown)
}
