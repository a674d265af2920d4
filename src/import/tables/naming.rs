//! Names that tell the tables of a file apart, and the sex of each.

use super::context::Margins;
use super::found::{FoundTable, TableKind};
use super::frames::group_by;
use super::vocabulary::{Measure, year};
use crate::error::Result;
use crate::import::Sex;
use crate::import::cell::shorten;
use crate::import::parse::Words;
use std::collections::{HashMap, HashSet};

/// A table, or the reason why a block gave none, with the words that stand round it.
pub(crate) struct Draft {
    pub captions: Vec<String>,
    /// The nearest first.
    pub titles: Vec<String>,
    pub labels: Vec<String>,
    pub range: String,
    pub table: Result<FoundTable>,
}

/// A draft with the part of its name that tells it from the rest of its sheet.
pub(crate) struct Named {
    pub name: String,
    /// What to call it if it is alone in its file.
    pub title: Option<String>,
    /// Whether we wrote its sheet, where the title is its whole name and the tab may be cut short.
    pub is_ours: bool,
    pub sheet: String,
    pub sex: Option<Sex>,
    pub range: String,
    pub table: Result<FoundTable>,
}

impl Draft {
    fn parts(&self, titled: bool) -> Vec<&String> {
        let is_telling = |title: &&String| Sex::named(&Words::of(title), false).is_some();
        let title =
            self.titles.iter().take(3).find(is_telling).or(self.titles.first()).filter(|_| titled);
        let mut parts: Vec<&String> =
            title.into_iter().chain(&self.captions).chain(&self.labels).collect();
        parts.dedup();
        parts
    }
}

pub(crate) fn name(drafts: Vec<Draft>, margins: &Margins) -> Vec<Named> {
    let drafts = merge_improvements(drafts);
    // Titles are long, so they enter the names only where nothing else tells the tables apart.
    let plain: HashSet<Vec<&String>> = drafts.iter().map(|draft| draft.parts(false)).collect();
    let titled = plain.len() < drafts.len();
    let mut counts = HashMap::<String, usize>::new();
    for part in drafts.iter().flat_map(|draft| draft.parts(titled)) {
        *counts.entry(part.clone()).or_default() += 1;
    }
    let has = |list: &str| counts.keys().any(|part| Words::of(part).is(list));
    let beside_h = has("h") && !has("f");
    let beside_y = counts.keys().any(|part| Words::of(part).has("qy|q y|ly|l y"));
    let sex_of = |line: &String| {
        let words = Words::of(line);
        let by_symbol = [("qy|q y|ly|l y", Sex::Female), ("qx|q x|lx|l x", Sex::Male)]
            .into_iter()
            .find(|(list, _)| beside_y && words.has(list));
        let by_letter = [("m", Sex::Male), ("f", Sex::Female)].into_iter().find(|(letter, _)| {
            words.iter().count() == 2
                && words.has(letter)
                && Measure::named(line) != Measure::Central
                && !beside_h
        });
        Sex::named(&words, beside_h).or(by_letter.or(by_symbol).map(|(_, sex)| sex))
    };
    let total = drafts.len();
    let name = |draft: Draft| {
        let own = draft.labels.iter().rev().chain(draft.captions.iter().rev());
        let sex = own
            .chain(draft.titles.iter().take(3))
            .chain([&margins.sheet])
            .chain(&margins.titles)
            .find_map(sex_of);
        let parts = draft
            .parts(titled)
            .into_iter()
            .filter(|part| counts[*part] < total && **part != margins.sheet)
            .map(|part| shorten(without_start(part, &margins.sheet), 48));
        let title = margins
            .titles
            .first()
            .or(draft.titles.last())
            .filter(|title| title.len() > 3)
            .map(|title| shorten(title, 80));
        let name = parts.collect::<Vec<_>>().join(" / ");

        Named {
            name,
            title,
            is_ours: false,
            sheet: margins.sheet.clone(),
            sex,
            range: draft.range,
            table: draft.table,
        }
    };
    drafts.into_iter().map(name).collect()
}

/// `Blue Collar; Males` on the sheet `Blue Collar` is `Males`.
fn without_start<'a>(part: &'a str, start: &str) -> &'a str {
    let rest = part
        .strip_prefix(start)
        .filter(|rest| !start.is_empty() && rest.starts_with([' ', ';', ',', ':']));
    rest.map_or(part, |rest| rest.trim_start_matches([' ', ';', ',', ':', '-']))
}

/// The years of an improvement scale make one table, as those of period tables do not.
fn merge_improvements(mut drafts: Vec<Draft>) -> Vec<Draft> {
    let is_yearly = |draft: &Draft| {
        let Ok(table) = &draft.table else { return false };
        table.kind == TableKind::Improvement && table.rates.iter().any(|rate| rate.year.is_some())
    };
    for draft in drafts.iter_mut().filter(|draft| is_yearly(draft)) {
        draft.labels.retain(|label| year(label).is_none());
        draft.captions.retain(|caption| year(caption).is_none());
    }
    let key = |(index, draft): &(usize, Draft)| {
        if is_yearly(draft) {
            (None, [&draft.titles[..], &draft.captions, &draft.labels].concat())
        } else {
            (Some(*index), Vec::new())
        }
    };
    let merge = |mut all: Draft, next: Draft| {
        if let (Ok(table), Ok(more), Some((start, _)), Some((_, end))) =
            (&mut all.table, next.table, all.range.split_once(':'), next.range.split_once(':'))
        {
            table.rates.extend(more.rates);
            all.range = format!("{start}:{end}");
        }
        all
    };
    let groups = group_by(drafts.into_iter().enumerate(), key);
    groups
        .into_iter()
        .filter_map(|(_, group)| group.into_iter().map(|(_, draft)| draft).reduce(merge))
        .collect()
}

/// Completes the names across the sheets of a file, so that each is unique.
pub(crate) fn complete(all: &mut [Named], file_stem: &str) {
    let has_sheets = all.iter().any(|named| named.sheet != all[0].sheet);
    let titles: Vec<_> =
        all.iter().filter(|named| named.is_ours).map(|named| named.title.clone()).collect();
    for named in all.iter_mut() {
        // A copy of one of our sheets has the same title, and differs only by its tab.
        let is_unique =
            |title: &String| titles.iter().flatten().filter(|other| *other == title).count() == 1;
        if let Some(title) = named
            .title
            .clone()
            .filter(|title| named.is_ours && !title.is_empty() && is_unique(title))
        {
            named.name = title;
            continue;
        }
        let words = Words::of(named.sheet.trim_end_matches(|c: char| c.is_ascii_digit()));
        let is_default = words.is("|sheet|table|tabelle|feuil|hoja|planilha|foglio|blad|data|лист");
        named.name = match (named.name.is_empty(), has_sheets) {
            (true, false) if is_default => {
                named.title.clone().unwrap_or_else(|| file_stem.to_owned())
            }
            (true, _) => named.sheet.clone(),
            (false, true) if named.name != named.sheet => {
                format!("{} / {}", named.sheet, named.name)
            }
            (false, _) => continue,
        };
    }
    let mut counts = HashMap::<String, usize>::new();
    for named in all.iter() {
        *counts.entry(named.name.clone()).or_default() += 1;
    }
    for named in all.iter_mut().filter(|named| counts[&named.name] > 1) {
        named.name = format!("{} ({})", named.name, named.range);
    }
}
