//! Exam practice: the exercises asked with freshly drawn givens, and marked.

mod extract;
mod marking;
mod question;
#[cfg(test)]
mod tests;
mod topics;
mod workbook;

pub use topics::topics;

use crate::error::{Error, Result, ensure};
use crate::export::Bundle;
use crate::export::block::Block;
use question::{Part, Question};
use std::fmt;
use std::hash::{BuildHasher, RandomState};
use std::path::Path;
use topics::TOPICS;

const USUAL_COUNT: usize = 10;
const MAX_COUNT: usize = 100;

/// What to practise. The default is ten questions from all topics, with a fresh seed.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PracticeOptions {
    /// One of the [`topics`], an exercise's id or its beginning, or words of a title.
    pub topic: Option<String>,
    /// The same seed draws the same questions, on every platform.
    pub seed: Option<u64>,
    /// How many questions, up to 100. Without it each exercise of the topic is asked once, up to
    /// ten.
    pub count: Option<usize>,
}

/// A run of questions, each of one or more parts, and the score so far.
///
/// ```
/// use lifesheet::practice::{Practice, PracticeOptions};
///
/// let mut options = PracticeOptions::default();
/// options.topic = Some("gerber-3-t04".into());
/// let mut practice = Practice::new(&options)?;
/// println!("{}\n{}", practice.question()?, practice.hint()?);
/// assert!(practice.answer("about a half").is_err());
/// assert!(practice.answer("2")?.to_string().starts_with("Wrong"));
/// assert!(practice.is_over());
/// println!("{}", practice.score());
/// # Ok::<(), lifesheet::Error>(())
/// ```
pub struct Practice {
    seed: u64,
    questions: Vec<Question>,
    /// One for each part that is done, in order.
    outcomes: Vec<Outcome>,
    /// How many hints the open part has had.
    hints: usize,
}

struct Outcome {
    question: usize,
    is_right: bool,
    was_hinted: bool,
}

impl Practice {
    /// Draws the questions.
    ///
    /// # Errors
    ///
    /// If the topic matches no exercise that is set for practice, the count is not from 1 to 100,
    /// or an exercise fails on the givens drawn.
    pub fn new(options: &PracticeOptions) -> Result<Self> {
        let pool = topics::matching(options.topic.as_deref().unwrap_or_default())?;
        let count = options.count.unwrap_or(pool.len().min(USUAL_COUNT));
        ensure!(
            (1..=MAX_COUNT).contains(&count),
            "the count is {count}; it must be from 1 to {MAX_COUNT}"
        );
        // Short enough to copy by hand.
        let seed = options.seed.unwrap_or_else(|| RandomState::new().hash_one(0) % 1_000_000);
        let mut dice = Dice::new(seed);
        let mut questions = Vec::new();
        while questions.len() < count {
            for exercise in
                topics::dealt(&pool, &mut dice).into_iter().take(count - questions.len())
            {
                let givens = question::draw(&exercise.run()?, &mut dice);
                questions.push(Question::new(exercise, &givens)?);
            }
        }
        Ok(Self { seed, questions, outcomes: Vec::new(), hints: 0 })
    }

    /// The seed, with which the same run can be had again.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The number of questions, the seed, and how answers are marked.
    pub fn introduction(&self) -> Bundle {
        Bundle::of(vec![Block::Title(self.heading()), Block::Text(marking::RULE.to_owned())])
    }

    fn heading(&self) -> String {
        let count = self.questions.len();
        format!(
            "Practice: {count} question{}, seed {}",
            if count == 1 { "" } else { "s" },
            self.seed
        )
    }

    /// Whether every part has been answered or skipped.
    pub fn is_over(&self) -> bool {
        self.open().is_err()
    }

    /// The places of the open question, and of the open part in it.
    fn open(&self) -> Result<(usize, usize)> {
        let mut places = (self.questions.iter().enumerate()).flat_map(|(number, question)| {
            (0..question.parts.len()).map(move |part| (number, part))
        });
        places.nth(self.outcomes.len()).ok_or_else(|| Error::invalid("this practice run is over"))
    }

    fn open_part(&self) -> Result<&Part> {
        self.open().map(|(number, part)| &self.questions[number].parts[part])
    }

    /// What is to be answered now: a whole question, or only its next part once it has been begun.
    ///
    /// # Errors
    ///
    /// If the run is over.
    pub fn question(&self) -> Result<Bundle> {
        let (number, part) = self.open()?;
        let (question, mut blocks) = (&self.questions[number], Vec::new());
        if part == 0 {
            let (number, count) = (number + 1, self.questions.len());
            blocks
                .push(Block::Title(format!("Question {number} of {count}: {}", question.title())));
            blocks.extend(question.statement());
        }
        blocks.push(Block::Prose(question.request(part)));
        Ok(Bundle::of(blocks))
    }

    /// The next step towards the open part. No hint shows a figure that is still to be answered.
    ///
    /// # Errors
    ///
    /// If the run is over.
    pub fn hint(&mut self) -> Result<Bundle> {
        let hints = &self.open_part()?.hints;
        let Some(hint) = hints.get(self.hints) else {
            return Ok(Bundle::of(vec![Block::Text(
                "There are no more hints for this part.".into(),
            )]));
        };
        let title = Block::Title(format!("Hint {} of {}", self.hints + 1, hints.len()));
        let blocks = [title].into_iter().chain(hint.iter().cloned()).collect();
        self.hints += 1;
        Ok(Bundle::of(blocks))
    }

    /// Marks an answer such as `1,234.5`, `4.5%` or `1/55`, and shows the working after a
    /// question's last part.
    ///
    /// # Errors
    ///
    /// If the run is over, or the text is not a number or can be read in two ways. The part then
    /// stays open.
    pub fn answer(&mut self, text: &str) -> Result<Bundle> {
        let given = self.open_part()?.truth.read(text)?;
        self.close(Some(given))
    }

    /// Gives up the open part, which then counts as not right.
    ///
    /// # Errors
    ///
    /// If the run is over.
    pub fn skip(&mut self) -> Result<Bundle> {
        self.close(None)
    }

    fn close(&mut self, given: Option<f64>) -> Result<Bundle> {
        let ((number, part), truth) = (self.open()?, self.open_part()?.truth);
        let is_right = given.is_some_and(|given| truth.accepts(given));
        let (verdict, lead) = match given {
            None => ("Skipped.", "The".to_owned()),
            Some(_) if is_right => ("Right.", "The".to_owned()),
            Some(given) => ("Wrong.", format!("You gave {}, and the", truth.show(given))),
        };
        let mut blocks = vec![
            Block::Title(verdict.to_owned()),
            Block::Text(format!("{lead} answer is {truth}.")),
        ];
        let was_hinted = std::mem::take(&mut self.hints) > 0;
        self.outcomes.push(Outcome { question: number, is_right, was_hinted });
        let question = &self.questions[number];
        if part + 1 == question.parts.len() {
            let right = self.outcomes.iter().filter(|outcome| outcome.is_right).count();
            blocks.extend(question.working());
            let so_far = Block::Title(format!("So far {right} of {} right.", self.outcomes.len()));
            if !self.is_over() {
                blocks.push(so_far);
            }
        }
        Ok(Bundle::of(blocks))
    }

    /// The score by topic, of the parts that are done.
    pub fn score(&self) -> Bundle {
        if self.outcomes.is_empty() {
            return Bundle::of(vec![Block::Title(format!(
                "Nothing was answered (seed {}).",
                self.seed
            ))]);
        }
        let row = |name: &str, counts: &dyn Fn(&Outcome) -> bool| {
            let count = |also: fn(&Outcome) -> bool| {
                self.outcomes.iter().filter(|outcome| counts(outcome) && also(outcome)).count()
            };
            let figures = [count(|one| one.is_right), count(|_| true), count(|one| one.was_hinted)];
            (figures[1] > 0).then(|| {
                [name.to_owned()].into_iter().chain(figures.map(|n| n.to_string())).collect()
            })
        };
        let by_topic = TOPICS.iter().filter_map(|topic| {
            row(topic.name, &|outcome| self.questions[outcome.question].topic.name == topic.name)
        });
        let rows = by_topic.chain(row("total", &|_| true)).collect();
        let headers = ["topic", "right", "out of", "with hints"].map(str::to_owned).to_vec();
        Bundle::of(vec![
            Block::Title(format!("Score (seed {})", self.seed)),
            Block::List(headers, rows),
        ])
    }

    /// Writes all the questions as a workbook that marks itself, with the solutions on other
    /// sheets.
    ///
    /// # Errors
    ///
    /// If the workbook cannot be built, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        workbook::save(&self.heading(), &self.questions, path.as_ref())
    }
}

impl fmt::Debug for Practice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.heading())
    }
}

/// Draws that are the same whatever the width of `usize`.
struct Dice(fastrand::Rng);

impl Dice {
    fn new(seed: u64) -> Self {
        Self(fastrand::Rng::with_seed(seed))
    }

    fn below(&mut self, count: usize) -> usize {
        self.0.u64(..count as u64) as usize
    }

    fn shuffle<T>(&mut self, all: &mut [T]) {
        (1..all.len()).rev().for_each(|last| all.swap(last, self.below(last + 1)));
    }
}
