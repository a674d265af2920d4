//! The page on which a problem is stated and worked.

use super::{Answer, Declared, PagePart, Prose, Walkthrough};
use crate::error::{Error, Result, ensure};
use crate::quantity::node::Expr;
use crate::quantity::{
    Chart, Diagram, Domain, Format, Given, GivenKind, Quantity, Requirement, Schedule,
};
use std::ops::RangeInclusive;

/// Where a walkthrough states its problem, declares its givens, reasons and answers.
///
/// Text may hold LaTeX between `$` signs, or `$$` for a line of its own. Outside them, `{name}` is
/// the value of a given, a step or an answer of that name, and `\$` is a dollar sign.
/// A mistake in what is written here becomes the error of the whole walkthrough.
///
/// ```
/// use lifesheet::prelude::*;
///
/// let worked = walkthrough("doubling", |page| {
///     page.problem("How long does money take to double at {i}?");
///     let i = page.rate("i", 0.05, "effective rate of interest");
///     page.step(r"The fund grows as $e^{\delta t}$, so it doubles when $\delta t = \ln 2$.");
///     let delta = page.find("delta", (1 + &i).ln());
///     page.answer("years", 2f64.ln() / delta);
///     Ok(())
/// })?;
/// assert_eq!(worked.answer("years")?.to_string(), "years = 14.206699");
/// # Ok::<(), lifesheet::Error>(())
/// ```
pub struct Page {
    pub(super) content: Walkthrough,
    settings: Vec<(String, f64)>,
    /// What `{name}` can stand for, besides the givens.
    pub(super) steps: Vec<(String, Quantity)>,
    /// Schedules whose cells are answers: the block, and the places of those answers.
    pub(super) tabulated: Vec<(usize, Vec<usize>)>,
    fault: Option<Error>,
}

/// What [`Page::show`] takes: a quantity, a schedule, a chart or a diagram, or a reference to one.
pub trait Show: sealed::Show {}

mod sealed {
    pub trait Show {
        fn show_on(&self, page: &mut super::Page);
    }
}

macro_rules! shown_as {
    ($($shown:ident $block:ident),*) => {$(
        impl Show for $shown {}
        impl sealed::Show for $shown {
            fn show_on(&self, page: &mut Page) {
                page.content.blocks.push(PagePart::$block(self.clone()));
            }
        }
    )*};
}
shown_as!(Quantity Working, Schedule Schedule, Chart Chart, Diagram Diagram);

impl<T: Show> Show for &T {}
impl<T: Show> sealed::Show for &T {
    fn show_on(&self, page: &mut Page) {
        (*self).show_on(page);
    }
}

/// The most that [`Page::count`] allows, so that a typing mistake cannot exhaust the memory.
pub(super) const MAX_COUNT: f64 = 100_000.0;

impl Page {
    /// Runs `body` on a fresh page, with `settings` in place of the givens that they name.
    pub(crate) fn work(
        id: &str,
        settings: &[(&str, f64)],
        body: impl FnOnce(&mut Page) -> Result<()>,
    ) -> Result<Self> {
        let mut page = Page {
            content: Walkthrough { id: id.to_owned(), ..Walkthrough::default() },
            settings: settings.iter().map(|(name, value)| ((*name).to_owned(), *value)).collect(),
            steps: Vec::new(),
            tabulated: Vec::new(),
            fault: None,
        };
        let outcome = body(&mut page);
        if let Some(fault) = page.fault.take() {
            return Err(fault);
        }
        outcome?;
        let names = || page.content.givens.iter().map(|given| &given.name);
        if let Some((name, _)) =
            settings.iter().find(|(name, _)| names().all(|known| known != name))
        {
            return Err(Error::unknown("given", name, names()));
        }
        page.find_asked()?;
        page.fill_in()?;
        Ok(page)
    }

    /// Puts the values in the text. It comes last, since a problem is stated before its givens.
    fn fill_in(&mut self) -> Result<()> {
        let Walkthrough { problem, restated, asked, givens, blocks, .. } = &mut self.content;
        let declared = givens.iter().map(|given| (given.name.clone(), given.quantity.clone()));
        let values: Vec<_> = declared.chain(self.steps.iter().cloned()).collect();
        let reasoning = blocks.iter_mut().filter_map(|block| match block {
            PagePart::Step(prose) | PagePart::Check(prose, _) => Some(prose),
            _ => None,
        });
        let meanings = givens.iter_mut().map(|given| &mut given.meaning);
        let questions = [problem]
            .into_iter()
            .chain(restated)
            .chain(asked.iter_mut().map(|asked| &mut asked.words));
        questions.chain(meanings).chain(reasoning).try_for_each(|prose| prose.fill_in(&values))
    }

    /// Keeps the first mistake for the end, so that authors need no `?` on every line.
    pub(super) fn noting<T: Default>(&mut self, outcome: Result<T>) -> T {
        outcome.unwrap_or_else(|error| {
            self.fault.get_or_insert(error);
            T::default()
        })
    }

    /// States the problem.
    pub fn problem(&mut self, text: &str) {
        self.content.problem = self.noting(Prose::new(text));
    }

    /// Declares a given. It is an input cell in a workbook, and `--set` replaces its value.
    pub fn given(&mut self, name: &str, value: impl Into<f64>, meaning: &str) -> Quantity {
        self.declare(Given::new(name.to_owned(), GivenKind::Input), value.into(), meaning)
    }

    /// Declares a given that is shown as a percentage, and must be above −100%.
    pub fn rate(&mut self, name: &str, value: f64, meaning: &str) -> Quantity {
        let domain = Some(Domain { min: -0.9999, max: f64::INFINITY, whole: false });
        let given = Given {
            domain,
            format: Format::Percent,
            ..Given::new(name.to_owned(), GivenKind::Input)
        };
        let rate = self.declare(given, value, meaning);
        if rate.value() > 1.0 && value <= 1.0 {
            let typed = rate.value();
            self.noting::<()>(Err(Error::ambiguous(format!(
                "{name} = {typed} is over 100%; did you mean {typed}%?"
            ))));
        }
        rate
    }

    /// Declares a given that must lie between 0 and 1.
    pub fn probability(&mut self, name: &str, value: f64, meaning: &str) -> Quantity {
        let domain = Some(Domain { min: 0.0, max: 1.0, whole: false });
        self.declare(
            Given { domain, ..Given::new(name.to_owned(), GivenKind::Input) },
            value,
            meaning,
        )
    }

    fn declare(&mut self, given: Given, value: f64, meaning: &str) -> Quantity {
        let name = given.name.to_string();
        let value =
            self.settings.iter().rfind(|(set, _)| *set == name).map_or(value, |(_, value)| *value);
        let (min, max) =
            given.domain.map_or((f64::NEG_INFINITY, f64::INFINITY), |own| (own.min, own.max));
        let quantity = given.with_value(value);
        let is_new = self.content.givens.iter().all(|known| known.name != name);
        let checked = self.require(is_new, &format!("the given `{name}` is declared twice"));
        let checked =
            checked.and_then(|()| within(&quantity, min, max)).and_then(|()| Prose::new(meaning));
        let meaning = self.noting(checked);
        self.content.givens.push(Declared {
            name,
            quantity: quantity.clone(),
            meaning,
            practice: Vec::new(),
        });
        quantity
    }

    /// Refuses a quantity outside a range, ends included. A given's input cell is limited to it.
    ///
    /// # Errors
    ///
    /// If the quantity is outside the range, or is not finite.
    pub fn limit<T: Into<f64>>(
        &mut self,
        quantity: &Quantity,
        range: RangeInclusive<T>,
    ) -> Result<()> {
        let (min, max) = range.into_inner();
        let (min, max) = (min.into(), max.into());
        self.content
            .conditions
            .push(Quantity::from(0).requiring(quantity, Requirement::Between(min, max)));
        within(quantity, min, max)
    }

    /// Refuses givens that make no sense together, with the message.
    ///
    /// # Errors
    ///
    /// If the condition does not hold.
    pub fn require(&self, holds: bool, message: &str) -> Result<()> {
        ensure!(holds, "{message}");
        Ok(())
    }

    /// The plain number, for what cannot stay live in a workbook, such as a closure. The givens
    /// under it are shown there as fixed. Use this, not `value()`, for anything that reaches an
    /// answer.
    pub fn fixed(&mut self, quantity: &Quantity) -> f64 {
        self.content.conditions.push(Quantity::from(0).shaped_by(quantity));
        quantity.value()
    }

    /// As [`fixed`](Self::fixed), for a whole number of rows or terms.
    ///
    /// # Errors
    ///
    /// If the quantity is not a whole number from 0 to 100,000.
    pub fn count(&mut self, quantity: &Quantity) -> Result<usize> {
        within(quantity, 0.0, MAX_COUNT)?;
        ensure!(quantity.value().fract() == 0.0, "{quantity} must be a whole number");
        Ok(self.fixed(quantity) as usize)
    }

    /// Says what is done next, and why.
    pub fn step(&mut self, text: &str) {
        let prose = self.noting(Prose::new(text));
        self.content.blocks.push(PagePart::Step(prose));
    }

    /// Shows a quantity with one line of its working, a schedule or a chart, and hands it back.
    pub fn show<T: Show>(&mut self, shown: T) -> T {
        shown.show_on(self);
        shown
    }

    /// Names an intermediate result, shows it, and hands it back under that name.
    pub fn find(&mut self, name: &str, quantity: impl Into<Quantity>) -> Quantity {
        let step = self.name(name, quantity.into());
        self.show(step)
    }

    pub(super) fn name(&mut self, name: &str, quantity: Quantity) -> Quantity {
        let step = match quantity.expr() {
            Some(Expr::Named(_, label)) if label.name.as_deref() == Some(name) => quantity.clone(),
            // `shown_as` makes a step with no symbol of its own, which would only hide the formula.
            Some(Expr::Named(inner, label))
                if label.name.is_none() && label.symbol.text == "value" =>
            {
                inner.named(name).shown_as(label.format)
            }
            _ => quantity.named(name),
        };
        if let Err(error) = step.clone().finite() {
            self.fault.get_or_insert(error);
        }
        self.steps.push((name.to_owned(), step.clone()));
        step
    }

    /// Shows all the working behind a quantity, with its schedule of payments.
    pub fn explain(&mut self, quantity: &Quantity) {
        let is_just_shown = matches!(
            self.content.blocks.last(),
            Some(PagePart::Working(last) | PagePart::Answer(Answer { quantity: last, .. }))
                if last.id().is_some() && last.id() == quantity.id()
        );
        if !is_just_shown {
            self.show(quantity);
        }
        self.content.blocks.push(PagePart::Explained(quantity.clone()));
    }

    /// Shows that two routes give the same figure. It is an error if they differ in the eighth
    /// digit.
    pub fn check(&mut self, text: &str, one: impl Into<Quantity>, other: impl Into<Quantity>) {
        let mut pair = [one.into(), other.into()];
        // Rounded in different ways, equal figures would not look equal.
        if pair[0].format() != pair[1].format() {
            pair = pair.map(|side| {
                if side.format() == Format::General { side } else { side.shown_as(Format::General) }
            });
        }
        let [a, b] = pair.each_ref().map(Quantity::value);
        let agree = (a - b).abs() <= 1e-8 * a.abs().max(b.abs()) + 1e-11 && (a - b).is_finite();
        let checked = self.require(agree, &format!("the check `{text}` fails: {a} is not {b}"));
        let prose = self.noting(checked.and_then(|()| Prose::new(text)));
        self.content.blocks.push(PagePart::Check(prose, pair));
    }
}

fn within(quantity: &Quantity, min: f64, max: f64) -> Result<()> {
    let (value, format) = (quantity.clone().finite()?.value(), quantity.format());
    ensure!(value >= min, "{quantity} must be at least {}", format.show(min));
    ensure!(value <= max, "{quantity} must be at most {}", format.show(max));
    Ok(())
}
