//! The figures that the books print. They are shown beside ours, and never enter a calculation.

use super::{Answer, Page, PagePart, Walkthrough};
use crate::quantity::number;

/// Up to this many of a schedule's printed figures are listed; more are summed up.
const MAX_LISTED: usize = 6;

/// One row of a chapter's `printed.tsv`.
#[derive(Clone, Copy)]
pub(crate) struct Printed<'a> {
    pub(crate) id: &'a str,
    pub(crate) quantity: &'a str,
    pub(crate) figure: &'a str,
    pub(crate) remark: &'a str,
    /// The kind of difference that the remark explains.
    #[cfg_attr(not(feature = "exercises"), allow(dead_code))]
    pub(crate) difference: Option<Difference>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Difference {
    Error,
    /// Our copy of the text is damaged.
    Scan,
    Rounding,
}

impl<'a> Printed<'a> {
    pub(crate) fn rows(tsv: &'a str) -> impl Iterator<Item = Self> {
        tsv.lines().skip(1).map(|line| {
            let mut fields = line.split('\t');
            let [id, quantity, figure, remark, kind] =
                [(); 5].map(|()| fields.next().unwrap_or_default());
            let difference = match kind {
                "error" => Some(Difference::Error),
                "scan" => Some(Difference::Scan),
                "rounding" => Some(Difference::Rounding),
                _ => None,
            };
            Self { id, quantity, figure, remark, difference }
        })
    }

    /// Whether `value` gives the figure, to within one unit in its last place.
    pub(crate) fn is_near(&self, value: f64) -> bool {
        let decimals = self.figure.split_once('.').map_or(0, |(_, decimals)| decimals.len());
        let unit = 10f64.powi(-(decimals as i32));
        self.figure.parse::<f64>().is_ok_and(|figure| (figure - value).abs() <= unit)
    }
}

impl Page {
    /// Finishes the page, with the book's figures beside the answers. If one differs from ours and
    /// no remark says why, a given has been edited and this is no longer the book's problem.
    pub(crate) fn beside(self, printed: &[Printed]) -> Walkthrough {
        let Page { mut content, mut tabulated, .. } = self;
        let row_of = |answer: &Answer| printed.iter().find(|row| row.quantity == answer.name);
        let is_unexplained = |answer: &Answer| {
            row_of(answer)
                .is_some_and(|row| row.remark.is_empty() && !row.is_near(answer.quantity.value()))
        };
        if content.answers.iter().any(is_unexplained) {
            return content;
        }
        let shown = content.blocks.iter_mut().filter_map(|block| match block {
            PagePart::Answer(answer) => Some(answer),
            _ => None,
        });
        for answer in shown.chain(&mut content.answers) {
            if let Some(row) = row_of(answer) {
                answer.printed = (!row.figure.is_empty()).then(|| row.figure.to_owned());
                answer.remark = (!row.remark.is_empty()).then(|| row.remark.to_owned());
            }
        }
        tabulated.sort();
        for (block, places) in tabulated.into_iter().rev() {
            let remarks = remarks_on(places.into_iter().map(|place| &content.answers[place]));
            content.blocks.splice(block + 1..block + 1, remarks.into_iter().map(PagePart::Remark));
        }
        content
    }
}

/// How the answers in a schedule compare with the book's figures.
fn remarks_on<'a>(answers: impl Iterator<Item = &'a Answer>) -> Vec<String> {
    let printed: Vec<&Answer> = answers.filter(|answer| answer.comparison().is_some()).collect();
    let line = |answer: &Answer| {
        let (ours, theirs) = (number::general(answer.quantity.value()), answer.comparison());
        format!("{} = {ours}. {}", answer.name, theirs.unwrap_or_default())
    };
    if printed.len() <= MAX_LISTED {
        return printed.into_iter().map(line).collect();
    }
    let agreeing = printed.iter().filter(|answer| answer.remark.is_none()).count();
    let verdict = if agreeing == printed.len() { "all".to_owned() } else { agreeing.to_string() };
    let mut lines =
        vec![format!("The book prints {} of these figures, and {verdict} agree.", printed.len())];
    for (position, answer) in
        printed.iter().enumerate().filter(|(_, answer)| answer.remark.is_some())
    {
        let alike = |others: &[&Answer]| {
            others.iter().filter(|other| other.remark == answer.remark).count()
        };
        match (alike(&printed[..position]), alike(&printed[position + 1..])) {
            (0, 0) => lines.push(line(answer)),
            (0, more) => lines.push(format!("{} Likewise {more} more.", line(answer))),
            _ => {}
        }
    }
    lines
}
