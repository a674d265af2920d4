//! One exercise with drawn givens: what is asked, the hints and the working.

use super::marking::Truth;
use super::topics::Topic;
use super::{Dice, extract};
use crate::error::{Error, Result};
use crate::exercises::Exercise;
use crate::export::Bundle;
use crate::export::block::Block;
use crate::export::block::Rows;
use crate::export::display::Show;
use crate::quantity::node::Expr;
use crate::quantity::{Quantity, Schedule, Step};
use crate::walkthrough::{Answer, Asked, Declared, PagePart, Prose, Span, Walkthrough};

/// A longer schedule or formula is no hint.
const MAX_HINT_ROWS: usize = 12;
const MAX_HINT_FORMULA: usize = 80;

pub(super) struct Question {
    pub(super) topic: &'static Topic,
    /// The page, cut down to what is asked.
    pub(super) page: Walkthrough,
    /// The givens that the question lists.
    pub(super) givens: Vec<Declared>,
    pub(super) extracts: Vec<Schedule>,
    pub(super) parts: Vec<Part>,
}

pub(super) struct Part {
    /// What is wanted, such as "the net premium".
    pub(super) words: Prose,
    pub(super) answer: Quantity,
    pub(super) truth: Truth,
    pub(super) hints: Vec<Vec<Block>>,
}

/// A value for each given that has a range.
pub(super) fn draw(page: &Walkthrough, dice: &mut Dice) -> Vec<(String, f64)> {
    let varied = page.givens.iter().filter(|given| !given.practice.is_empty());
    varied
        .map(|given| (given.name.clone(), given.practice[dice.below(given.practice.len())]))
        .collect()
}

impl Question {
    pub(super) fn new(exercise: &Exercise, givens: &[(String, f64)]) -> Result<Self> {
        let settings: Vec<(&str, f64)> =
            givens.iter().map(|(name, value)| (name.as_str(), *value)).collect();
        let mut page = exercise.run_with(&settings)?;
        let answers: Vec<Quantity> =
            page.asked.iter().map(|asked| asked.quantity.clone()).collect();
        let places: Vec<usize> =
            page.asked.iter().map(|asked| place_of(asked, &page.blocks)).collect::<Result<_>>()?;
        let part = |number: usize| {
            let steps = steps_to(&page.blocks[..places[number]], &places[..number]);
            Part {
                words: page.asked[number].words.clone(),
                answer: answers[number].clone(),
                truth: Truth::of(&answers[number]),
                hints: hints(steps, &answers[number..]),
            }
        };
        let parts = (0..answers.len()).map(part).collect();
        let mut givens = page.givens.clone();
        if let Some(restated) = page.restated.take() {
            givens.retain(|given| restated.values().any(|value| value.id() == given.quantity.id()));
            page.problem = restated;
            page.blocks.truncate(places.iter().max().map_or(0, |last| last + 1));
        }
        page.blocks = working(&page);
        Ok(Self {
            topic: Topic::of(exercise)?,
            extracts: extract::of(&answers),
            page,
            givens,
            parts,
        })
    }

    pub(super) fn title(&self) -> String {
        format!("{} ({})", self.page.title, self.page.id)
    }

    /// The problem, its givens, and what it needs of a life table.
    pub(super) fn statement(&self) -> Vec<Block> {
        let givens =
            self.givens.iter().map(|given| (given.quantity.sides(), given.meaning.clone()));
        let extracts = self.extracts.iter().map(|extract| Block::Grid(extract.clone(), Rows::All));
        let stated = [Block::Prose(self.page.problem.clone()), Block::Givens(givens.collect())];
        stated.into_iter().chain(extracts).collect()
    }

    /// The sentence that asks for one part.
    pub(super) fn request(&self, part: usize) -> Prose {
        let lead = match self.parts.len() {
            1 => "Give ".to_owned(),
            count => format!("Part {} of {count}: give ", part + 1),
        };
        let words = self.parts[part].words.0.iter().cloned();
        Prose([Span::Text(lead)].into_iter().chain(words).chain([Span::Text(".".into())]).collect())
    }

    pub(super) fn working(&self) -> Vec<Block> {
        let title = Block::Title("Working".to_owned());
        [title].into_iter().chain(self.page.blocks.iter().flat_map(PagePart::blocks)).collect()
    }
}

/// The block that shows an answer: its own, or the schedule of which it is a cell.
fn place_of(asked: &Asked, blocks: &[PagePart]) -> Result<usize> {
    let shows_it = |block: &PagePart| match (block, asked.quantity.expr()) {
        (PagePart::Answer(Answer { quantity, .. }) | PagePart::Working(quantity), _) => {
            quantity.id() == asked.quantity.id()
        }
        (PagePart::Schedule(schedule), Some(Expr::Cell(column, _))) => {
            schedule.columns().iter().any(|own| own.id() == column.id())
        }
        _ => false,
    };
    let unseen = || Error::invalid(format!("the answer `{}` is not shown", asked.name));
    blocks.iter().position(shows_it).ok_or_else(unseen)
}

/// The blocks from the first paragraph of reasoning after the earlier answers. If there is none,
/// the last one serves this answer too.
fn steps_to<'a>(before: &'a [PagePart], answered: &[usize]) -> Vec<&'a PagePart> {
    let is_reasoning = |block: &&PagePart| matches!(block, PagePart::Step(_));
    let since = answered.iter().max().map_or(0, |place| place + 1).min(before.len());
    let (earlier, own) = before.split_at(since);
    match own.iter().position(|block| is_reasoning(&block)) {
        Some(first) => own[first..].iter().collect(),
        None => earlier.iter().rfind(is_reasoning).into_iter().chain(own).collect(),
    }
}

/// Each of the steps that gives away none of the `open` answers, and then the formula of the first
/// of them.
fn hints(steps: Vec<&PagePart>, open: &[Quantity]) -> Vec<Vec<Block>> {
    let gives_away = |text: &str| open.iter().any(|answer| Truth::of(answer).is_in(text));
    let is_safe = |shown: &Vec<Block>| !gives_away(&Bundle::of(shown.clone()).to_string());
    let hint = |block: &PagePart| match block {
        // Its own words are the same for every draw.
        PagePart::Step(prose) => {
            prose.values().all(|value| !gives_away(&value.shown())).then(|| block.blocks())
        }
        PagePart::Working(_) => Some(block.blocks()).filter(is_safe),
        PagePart::Answer(answer) => {
            Some(PagePart::Working(answer.quantity.clone()).blocks()).filter(is_safe)
        }
        PagePart::Schedule(schedule) if schedule.rows() <= MAX_HINT_ROWS => {
            Some(block.blocks()).filter(is_safe)
        }
        _ => None,
    };
    let formula = match Step::of(&open[0]) {
        Step { symbol: Some(symbol), formula: Some(formula), substituted: Some(_), .. }
            if formula.text().chars().count() <= MAX_HINT_FORMULA =>
        {
            Some(vec![Block::Equation(vec![symbol, formula], String::new())])
        }
        _ => None,
    };
    steps.into_iter().filter_map(hint).chain(formula).collect()
}

/// The working without its charts. Only what was asked is called an answer.
fn working(page: &Walkthrough) -> Vec<PagePart> {
    let shown = page.blocks.iter().filter_map(|block| match block {
        PagePart::Chart(_) => None,
        PagePart::Answer(answer) if page.asked.iter().all(|asked| asked.name != answer.name) => {
            Some(PagePart::Working(answer.quantity.clone()))
        }
        _ => Some(block.clone()),
    });
    shown.collect()
}
